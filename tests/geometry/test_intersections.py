"""The sweep is compared with a test of all pairs of segments, and the audit with the checker."""

from itertools import combinations, pairwise
from random import Random

import checker
from upe_ref import audit
from upe_ref.geometry.exact import distinct, polyline_deviation
from upe_ref.geometry.intersections import intersections
from upe_ref.model.numbers import Point, meeting_point, turn


def holds(a, b, p):
    return not turn(a, b, p) and all(min(a[i], b[i]) * p.w <= p[i] <= max(a[i], b[i]) * p.w for i in (0, 1))


def test_the_sweep_finds_what_all_pairs_find():
    rng = Random(1)
    for _ in range(300):
        corner = lambda: Point(rng.randrange(5), rng.randrange(5))  # noqa: E731
        pieces = [piece for _ in range(7) if len(piece := distinct((corner(), corner()))) == 2]
        places = {point for piece in pieces for point in piece}
        for (a, b), (c, d) in combinations(pieces, 2):
            if (b.x - a.x) * (d.y - c.y) != (b.y - a.y) * (d.x - c.x):
                places |= {p for p in [meeting_point(a, b, c, d)] if holds(a, b, p) and holds(c, d, p)}
        through = {p: [n for n, piece in enumerate(pieces) if holds(*piece, p)] for p in places}
        found = [
            (place, [each.line for each in incidences]) for place, incidences, _ in intersections(pieces, ())
        ]
        assert sorted(found) == sorted((p, lines) for p, lines in through.items() if len(lines) > 1)


def test_the_verdict_is_the_checkers_on_crowded_grids():
    rng, verdicts = Random(2), []
    for _ in range(400):
        vertices = {name: [rng.randrange(4), 2 * rng.randrange(4)] for name in "abcd"}
        edges = []
        for _ in range(3):
            tail, head = sorted(rng.sample("abcd", 2), key=lambda name: vertices[name][1])
            bends = [[rng.randrange(4), vertices[tail][1] + rng.choice([0, 1, 1, 1, 1, 2])]]
            line = [vertices[tail], *bends, vertices[head]]
            bent = rng.random() < 0.5 and all(a != b for a, b in pairwise(line))
            edges.append({"from": tail, "to": head, "bends": bends * bent})
        drawing = {"vertices": vertices, "edges": edges}
        certificate = {"format": "upe-certificate/1", "verdict": "yes", "drawing": drawing}
        found = audit(None, certificate)
        assert (
            found.verified == checker.check(found.instance.to_json(), certificate).valid == (not found.faults)
        )
        verdicts.append(found.verified)
    assert 20 < sum(verdicts) < 380


def test_a_line_that_doubles_back_is_not_close():
    straight = [Point(0, 0), Point(0, 9)]
    assert polyline_deviation([Point(0, 0), Point(0, 2), Point(0, 7), Point(0, 9)], straight).square == 0
    assert polyline_deviation([Point(0, 0), Point(0, 7), Point(0, 2), Point(0, 9)], straight).square >= 25
