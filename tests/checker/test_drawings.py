"""Yes certificates. tests/trials/kernels compares the sweep with other methods."""

from copy import deepcopy

import pytest

from checker import check
from tests.checker.documents import edges, instance, no, yes

DRAWN = [{"from": "s", "to": "t", "bends": [[-1, 1], [-2, 2]]}]
INSTANCE = instance({"s": [0, 0], "t": [0, 4]}, DRAWN, "sA At st")
DRAWING = {"vertices": {"s": [0, 0], "t": [0, 4], "A": [2, 2]}, "edges": DRAWN + edges("sA At st")}


def edited(*changes):
    drawing = deepcopy(DRAWING)
    for *path, key, value in changes:
        place = drawing
        for part in path:
            place = place[part]
        place[key] = value
    return check(INSTANCE, yes(drawing))


@pytest.mark.parametrize(
    "change",
    [
        ("edges", DRAWING["edges"][::-1]),
        ("edges", 0, "bends", [[-2, 2]]),
        ("edges", 0, "bends", [["-1/3", "1/3"], [-2, 2], [-0.1, 3.9]]),
        ("vertices", "t", ["-0.0", "+40e-1"]),
        ("vertices", "A", ["1e-30", 2]),
        ("vertices", "A", ["1/" + "7" * 12000, 2]),
    ],
)
def test_an_extension_is_accepted_however_it_is_written(change):
    report = edited(change)
    assert (report.valid, report.verdict, report.assumptions) == (True, "yes", ())


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (("vertices", "t", ["1e-30", 4]), "vertex 't' has moved"),
        (("edges", 0, "bends", [[-2, "2.000000000000000000000000000001"]]), "edge 0 ('s' -> 't') has moved"),
        (("vertices", "B", [9, 9]), "has a vertex 'B'"),
        (("vertices", "A", [2, 4]), "'A' -> 't' does not rise"),
        (("vertices", "A", [0, 2]), "overlap"),
        (("vertices", "A", [-2, 2]), "vertex 'A' and a bend of edge 0 ('s' -> 't') coincide"),
        (("vertices", "B", [0, 1]), "vertex 'B' lies on edge 3"),
        (("edges", 3, "bends", [[-1, 3]]), "a bend of edge 3 ('s' -> 't') lies on edge 0"),
        (("edges", 3, "bends", [[1, 2], [3, 3]]), "edge 3 ('s' -> 't') and edge 2 ('A' -> 't') cross"),
        (("edges", 3, "bends", [[0, 2], [1, 2]]), "does not rise"),
        (("edges", DRAWING["edges"][:-1]), "1 edges 's' -> 't', and the instance 2"),
        (("edges", [*DRAWING["edges"], {"from": "s", "to": "t", "bends": [[9, 1]]}]), "3 edges"),
        (("edges", 1, {"from": "A", "to": "s"}), "does not rise"),
        (("edges", 1, "to", "Z"), "'to' is 'Z'"),
        (("edges", 1, "to", []), "'to' is a value of type list"),
        (("edges", 1, "to", None), "'to' is null"),
        (("vertices", 7, [9, 9]), "an id must be a string"),
        (("edges", None), "must be a list"),
    ],
)
def test_a_fault_is_named(change, reason):
    report = edited(change)
    assert not report
    assert report.verdict is None
    assert reason in report.reason


def test_a_drawn_edge_is_not_found_in_another_with_the_same_start():
    points = {"s": [0, 0], "t": [0, 2], "u": [1, 2]}
    drawing = {"vertices": points, "edges": [{"from": "s", "to": "t", "bends": [[-1, 1]]}, *edges("su")]}
    assert "has moved" in check(instance(points, "st su"), yes(drawing)).reason


def test_an_isolated_missing_vertex_must_be_drawn():
    lonely = instance({})
    assert check(lonely, yes(lonely["drawn"]))
    lonely["missing"]["vertices"] = ["A"]
    assert "lacks vertex 'A'" in check(lonely, yes(lonely["drawn"])).reason


def test_no_certificate_is_valid_for_a_bad_instance():
    crossed = instance({"a": [0, 0], "b": [1, 0], "c": [0, 1], "d": [1, 1]}, "ad bc", "AA")
    twice, bent = instance({"a": [0, 0]}, "", "AA"), instance({}, "", "AA")
    twice["missing"]["vertices"].append("a")
    numbered = instance({}, "", "AA")
    numbered["missing"]["vertices"].append(1)
    bent["missing"]["edges"][0]["bends"] = [[0, 0]]
    for bad in (crossed, twice, bent, numbered, instance({}, "", "AA") | {"format": "upe-instance/2"}):
        assert check(bad, no("cycle", edges=[0])).reason.startswith("the instance's")
