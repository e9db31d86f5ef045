"""The kernel's checker for drawings, and the translation for it. The long run is trials/coq_drawings.py."""

from copy import deepcopy
from itertools import combinations, islice, pairwise
from random import Random

import pytest

import checker
from tests.checker.documents import edges, instance, yes
from tests.checker.test_checker_drawings import DRAWING, INSTANCE
from tests.coq.programs import needs_coq
from tests.trials import coq_drawings as trial
from tests.trials.forgeries.drawings import EDITS
from tests.trials.forgeries.trial import Claim
from upe_ref import Instance
from upe_ref.coq.drawings import evidence, ranks
from upe_ref.model.numbers import turn
from upe_ref.model.reading import read_drawing

TRUE_CHANGES = [
    ("edges", DRAWING["edges"][::-1]),
    ("edges", 0, "bends", [[-2, 2]]),
    ("edges", 0, "bends", [["-1/3", "1/3"], [-2, 2], [-0.1, 3.9]]),
    ("vertices", "t", ["-0.0", "+40e-1"]),
    ("vertices", "A", ["1/" + "7" * 12000, 2]),
    ("edges", 3, "bends", [[f"{-(2**8200) - 1}/{2**8200}", 2]]),
]
FALSE_CHANGES = [
    ("vertices", "t", ["1e-30", 4]),
    ("vertices", "B", [9, 9]),
    ("vertices", "A", [2, 4]),  # level
    ("vertices", "A", [0, 2]),  # on an edge, and along it
    ("vertices", "A", [-2, 2]),  # on a bend
    ("edges", 0, "bends", []),
    ("edges", 0, "bends", [[-2, "2.000000000000000000000000000001"]]),
    ("edges", 0, "bends", [[-1, 1], [-1, 1], [-2, 2]]),
    ("edges", 0, "bends", [[-1, 1], ["-1/2", "1/2"], [-2, 2]]),  # back and forth on the drawn edge
    ("edges", 3, "bends", [[-1, 3]]),  # touches an edge
    ("edges", 3, "bends", [[1, 2], [3, 3]]),  # crosses one
    ("edges", 3, "bends", [[0, 2], [1, 2]]),
    ("edges", 1, {"from": "A", "to": "s"}),
    ("edges", 3, {"from": "A", "to": "t", "bends": [[2, 3]]}),  # planar, but another graph
    ("edges", DRAWING["edges"][:-1]),
    ("edges", [*DRAWING["edges"], {"from": "s", "to": "t", "bends": [[9, 1]]}]),
]


def changed(*path_and_value):
    *path, key, value = path_and_value
    place = drawing = deepcopy(DRAWING)
    for part in path:
        place = place[part]
    place[key] = value
    return yes(drawing)


def written_claims():
    yield from (Claim("true", INSTANCE, changed(*change)) for change in TRUE_CHANGES)
    yield from (Claim("false", INSTANCE, changed(*change)) for change in FALSE_CHANGES)
    empty, lonely = instance({}), instance({"a": [0, 0]})
    lonely["missing"]["vertices"] = ["A"]
    yield Claim("true", empty, yes(empty["drawn"]))
    yield Claim("true", lonely, yes({"vertices": {"A": [1, 0], "a": [0, 0]}, "edges": []}))
    yield Claim("false", lonely, yes({"vertices": {"A": [0, 0], "a": [0, 0]}, "edges": []}))
    yield Claim("false", lonely, yes({"vertices": {"B": [1, 0], "a": [0, 0]}, "edges": []}))
    yield Claim("false", lonely, yes(lonely["drawn"]))
    yield Claim("false", instance({}, "", "AA"), yes({"vertices": {"A": [0, 0]}, "edges": edges("AA")}))


@needs_coq
def test_the_kernel_and_the_checker_agree():
    source = Random(0)
    grids = [trial.grid_claim(source) for _ in range(25)]
    counts, faults = trial.run([*written_claims(), *grids, *islice(trial.edited_claims([7]), len(EDITS))])
    assert faults == []
    assert set(counts["true"]) == {(True, True)} and set(counts["false"]) == {(False, False)}
    assert set(counts["grid"]) == {(True, True), (False, False)}
    assert sum(kind.startswith("edit") for kind in counts) == len(EDITS)


@pytest.mark.parametrize("answer", [True, False])
def test_the_trial_fails_on_a_kernel_that_does_not_look(monkeypatch, capsys, answer):
    monkeypatch.setattr(trial, "kernel_accepts", lambda claims: [answer] * len(claims))
    monkeypatch.setattr(trial, "corpus_claims", written_claims)
    assert trial.main(["--seeds", "0", "0"]) == 1
    assert "differ" in capsys.readouterr().out


def test_ranks_put_a_vertex_between_what_is_left_and_right_of_it():
    source, compared = Random(1), 0
    for _, data, certificate in (trial.grid_claim(source) for _ in range(500)):
        drawing = read_drawing(certificate["drawing"], "drawing")
        rank = ranks(drawing)
        assert sorted(rank.values()) == list(range(len(drawing.vertices) + len(drawing.edges)))
        if not checker.check(data, certificate):
            continue
        for (one, p), (other, q) in combinations(drawing.vertices.items(), 2):
            assert p.y != q.y or (p.x < q.x) == (rank[one] < rank[other])
        for index, edge in enumerate(drawing.edges):
            for low, high in pairwise(drawing.polyline(edge)):
                for name, point in drawing.vertices.items():
                    if low.y < point.y < high.y:
                        assert (turn(low, high, point) > 0) == (rank[name] < rank[index])
                        compared += 1
    assert compared > 100


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("edges", None), "must be a list"),
        (("edges", 1, "to", "Z"), "'Z', which is not a vertex"),
        (("vertices", "A", [1, "1/0"]), "zero denominator"),
        (("vertices", "A", [1, "1e999999999"]), "digits"),
    ],
)
def test_what_cannot_be_written_down_is_named(change, cause):
    with pytest.raises(ValueError, match=cause):
        evidence(Instance.from_json(INSTANCE), changed(*change))
