"""The report on a finished layout names each crossing and overlap, once."""

from dataclasses import replace

import pytest

from upe_ref.geometry.shapes import Box, Outline
from upe_ref.layout.measures import measure
from upe_ref.layout.problem import (
    AxisMap,
    Cluster,
    EdgePath,
    LayoutProblem,
    NewEdge,
    NewVertex,
    OldEdge,
    Placement,
    Spread,
)

PROBLEM = LayoutProblem(
    {"a": Box(0, 0, 20, 20), "b": Box(0, 200, 20, 20), "c": Box(100, 0, 20, 20, Outline.ELLIPSE)},
    [OldEdge("a", "b", [(0, 10), (0, 100), (0, 190)])],
    {"X": NewVertex(20, 20)},
    [NewEdge("c", "X")],
)


def said(centre, *line, problem=PROBLEM, **more):
    found = measure(problem, Placement({"X": centre}, [EdgePath(line, ())], **more))
    return [str(item).replace("'", "") for item in (*found.crossings, *found.overlaps, *found.intrusions)]


@pytest.mark.parametrize(
    ("centre", "line", "expected"),
    [
        ((100, 100), [(100, 10), (100, 90)], []),
        ((-50, 150), [(100, 10), (0, 100), (-50, 140)], ["c -> X crosses a -> b"]),
        ((50, 150), [(100, 10), (-20, 50), (50, 140)], ["c -> X crosses a -> b"] * 2),
        ((50, 150), [(100, 10), (0, 50), (0, 120), (50, 140)], ["c -> X runs along a -> b"]),
        ((-50, 0), [(90, 0), (-40, 0)], ["c -> X runs through a"]),
        ((5, 100), [(100, 10), (15, 100)], ["a -> b runs through X"]),
        ((15, 205), [(100, 10), (25, 200)], ["X lies on b"]),
        ((118, 18), [(110, 0), (118, 8)], []),
        ((116, 16), [(110, 0), (116, 6)], ["X lies on c"]),
    ],
)
def test_each_fault_is_named_once(centre, line, expected):
    assert said(centre, *line) == expected


def test_a_shared_port_is_no_crossing():
    assert said((50, 100), (0, 10), (50, 90), problem=replace(PROBLEM, new_edges=[NewEdge("a", "X")])) == []


def test_labels_and_foreign_clusters():
    frame = Box(100, 100, 60, 60)
    problem = replace(PROBLEM, labels=[Box(100, 50, 30, 10)], clusters=[Cluster(frame, frozenset("X"))])
    assert said((100, 100), (100, 10), (100, 90), problem=problem) == ["c -> X runs through a label"]
    problem = replace(PROBLEM, clusters=[Cluster(frame, frozenset())])
    assert said((100, 100), (100, 10), (100, 90), problem=problem) == [
        "X lies in a cluster that it does not belong to"
    ]


def test_the_old_drawing_is_measured_where_the_spread_put_it():
    spread = Spread(x=AxisMap([(0, -50), (100, 100)]))
    assert said((0, 100), (100, 10), (10, 100), spread=spread) == []
    assert said((-50, 100), (100, 10), (-40, 100), spread=spread) == ["a -> b runs through X"]


@pytest.mark.parametrize("turned", [1, -1])
def test_a_polygon_is_measured_by_its_own_outline(turned):
    triangle = Box(50, 50, 40, 40, corners=[(-20, -20), (20, -20), (0, 20)][::turned])
    problem = replace(PROBLEM, boxes={**PROBLEM.boxes, "t": triangle})
    assert said((100, 100), (100, 10), (65, 65), (100, 90), problem=problem) == []
    assert said((100, 100), (100, 10), (55, 45), (100, 90), problem=problem) == ["c -> X runs through t"]
