"""Planted drawings that wind round H."""

import json

import networkx as nx
import pytest

import checker
from upe_ref import InputError
from upe_ref.conform.reference import planted_certificate_text, tags_of
from upe_ref.generators.winding import AIMS, MISSING, winding


def has_ring(planted):
    """Whether two paths of missing vertices have the same ends and pass all of H on either side."""
    rows, first = planted.rows, len(planted.instance.skeleton.points)
    links = {~arc: ends for arc, ends in enumerate(rows.arcs) if min(ends) >= first}
    y, place = rows.position(0)
    graph, sides = nx.DiGraph(list(links.values())), []
    for part in (rows.rows[y][: place // 2], rows.rows[y][place // 2 :]):
        ends = [links.get(item, (item, item)) for item in part if item in links or item in graph]
        below = {node for tail, _ in ends for node in (tail, *nx.ancestors(graph, tail))}
        above = {node for _, head in ends for node in (head, *nx.descendants(graph, head))}
        sides.append((below, above))
    heights = [rows.row_of[node] for node in range(first)]
    low, high = ({rows.row_of[node] for node in left & right} for left, right in zip(*sides, strict=True))
    return min(low) < min(heights) and max(high) > max(heights)


@pytest.mark.parametrize(("seed", "aim"), list(enumerate(AIMS)))
def test_the_drawing_is_a_certificate_and_goes_round(seed, aim):
    missing = MISSING[seed % len(MISSING)]
    planted = winding(seed, aim=aim, missing=missing, bends=seed % 2 == 1, awkward=seed % 3 == 2)
    assert (
        checker.check(planted.instance.to_json(), json.loads(planted_certificate_text(planted))).verdict
        == "yes"
    )
    assert planted.aim == aim and len(planted.instance.missing_vertices) == missing
    assert has_ring(planted)
    assert tags_of(planted.instance).isdisjoint({"scattered", "disconnected", "parallel-edges"})


def test_a_seed_gives_one_instance_within_the_bounds():
    first, again, other = (winding(seed, drawn=8, chords=0, ties=False).instance for seed in (1, 1, 2))
    assert first == again != other
    assert len(first.drawn.vertices) == 8 and tags_of(first).isdisjoint({"chords", "ties", "bends"})


@pytest.mark.parametrize("wrong", [{"aim": "ring"}, {"missing": 4}, {"missing": 13}, {"drawn": 0}])
def test_impossible_requests_are_refused(wrong):
    with pytest.raises(InputError):
        winding(0, **wrong)
