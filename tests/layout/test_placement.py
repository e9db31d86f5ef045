"""New boxes and edges keep clear of the old drawing, look like it, and get room if that is asked for."""

from dataclasses import replace
from itertools import combinations, pairwise
from math import dist
from random import Random

import pytest

from tests.layout.problems import boxes_of, is_on_border, problem_of
from upe_ref.geometry.curves import EdgeStyle
from upe_ref.geometry.shapes import Box
from upe_ref.layout.boxes.placement import place
from upe_ref.layout.measures import apply_spread, measure
from upe_ref.layout.problem import Cluster, LayoutProblem, NewEdge, NewVertex, OldEdge, StartLayout

TREE = {"r": (0, 0), "a": (-1, 1), "b": (0, 1), "c": (0, 2)}, "ra rb bc"
RING = (
    {"s": (0, 0), "l": (-0.6, 1), "r": (0.6, 1), "m": (-0.6, 2), "n": (0.6, 2), "t": (0, 3)},
    "sl sr lm rn mt nt",
)


def clean(problem, start=None, **options):
    placement = place(problem, start, **options)
    measures, boxes = measure(problem, placement), boxes_of(apply_spread(problem, placement), placement)
    assert not measures.overlaps and not measures.intrusions
    for edge, route in zip(problem.new_edges, placement.routes, strict=True):
        assert is_on_border(route.points[0], boxes[edge.tail]) and is_on_border(
            route.points[-1], boxes[edge.head]
        )
        assert len(route.curve) % 3 == 1
        assert (route.curve[0], route.curve[-1]) == (route.points[0], route.points[-1])
    return placement, measures


def is_orthogonal(points):
    return all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 1e-6 for a, b in pairwise(points))


def test_a_leaf_joins_its_rank_at_the_spacing_of_the_drawing():
    placement, _ = clean(problem_of(*TREE, "rA cB"))
    assert placement.centres["A"] == pytest.approx((72, 72), abs=1)
    assert placement.centres["B"] == (0, 216)
    assert [len(route.points) for route in placement.routes] == [2, 2]


@pytest.mark.parametrize("style", EdgeStyle)
def test_loops_and_parallel_level_and_backward_edges_are_drawn_apart(style):
    problem = problem_of(*TREE, "aa bc ab cr cA AB BA", style)
    placement, measures = clean(problem)
    assert len(measures.crossings) <= 1
    assert set(measures.backward) == {0, 2, 3, 6}
    assert all(is_orthogonal(route.points) for route in placement.routes) == (style is EdgeStyle.ORTHOGONAL)
    assert placement == place(problem)


def test_a_smooth_edge_goes_round_a_box_without_a_corner():
    placement, measures = clean(problem_of(*TREE, "rc"))
    steps = [complex(*b) - complex(*a) for a, b in pairwise(placement.routes[0].points)]
    assert not measures.crossings and len(steps) > 4
    assert all(abs(a / abs(a) - b / abs(b)) < 0.35 for a, b in pairwise(steps))


def test_a_port_is_kept_and_a_label_is_beside_its_edge():
    problem = replace(problem_of(*TREE, "cA"), new_edges=[NewEdge("c", "A", (30, 14), tail_port=(20, 18))])
    route = clean(problem)[0].routes[0]
    assert route.points[0] == pytest.approx((20, 162))
    assert 10 < dist(route.label, route.points[0]) < 45


def test_a_member_stays_in_its_cluster_and_others_keep_off_it_and_off_labels():
    cluster = Cluster(Box(0, 108, 70, 124), frozenset("bcA"))
    problem = problem_of(*TREE, "bA rB", clusters=[cluster], labels=[Box(-72, 144, 60, 20)])
    placement, _ = clean(problem)
    frame, (x, y) = placement.frames[0], placement.centres["A"]
    assert abs(x - frame.x) + 27 < frame.width / 2 and abs(y - frame.y) + 18 < frame.height / 2
    assert frame.x - frame.width / 2 == -35


def test_a_crossing_is_preferred_to_a_far_face():
    problem = problem_of(*RING, "lA rA", width=120)
    placement, measures = clean(problem, StartLayout({"A": (0, 110)}, {0: [], 1: []}))
    assert len(measures.crossings) == 1 and placement.centres["A"][1] == problem.boxes["m"].y


def test_the_next_row_is_preferred_to_a_crossing():
    problem = problem_of({"a": (-1, 0), "b": (1, 0), "c": (0, 1)}, "ac bc", "aA bA")
    placement, measures = clean(problem, StartLayout({"A": (0, 300)}, {0: [(-90, 150)], 1: [(90, 150)]}))
    assert not measures.crossings and placement.centres["A"][1] == 144


def test_a_long_edge_finds_its_way_across_full_rows():
    places = {f"{x}{y}": (x, y) for x in range(12) for y in range(4)}
    problem = replace(problem_of(places, "", ""), new_edges=[NewEdge("00", "113")])
    assert not clean(problem)[1].backward


@pytest.mark.parametrize("style", [EdgeStyle.SMOOTH, EdgeStyle.ORTHOGONAL])
@pytest.mark.slow
def test_without_room_a_vertex_is_named_and_with_room_made_nothing_crosses(style):
    problem = problem_of(*RING, "lA rA At", style, width=120)
    start = StartLayout({"A": (0, 110)}, {0: [], 1: [], 2: []})
    placement, measures = clean(problem, start, advise=True)
    assert placement.room_would_help
    assert placement.cramped == ["A"] and measures.crossings and placement.spread is None

    placement, measures = clean(problem, start, make_room=True)
    assert not placement.cramped and not measures.crossings
    after = apply_spread(problem, placement)
    for one, other in combinations(problem.boxes, 2):
        for axis in (0, 1):
            old, new = (each.boxes[one][axis] - each.boxes[other][axis] for each in (problem, after))
            assert (old > 0, old < 0) == (new > 0, new < 0) and abs(old) - 1e-9 <= abs(new) < abs(old) + 160
    for route in after.routes:
        assert is_on_border(route.points[0], after.boxes[route.tail])
        assert is_on_border(route.points[-1], after.boxes[route.head])
        assert is_orthogonal(route.points) or style is not EdgeStyle.ORTHOGONAL


def test_a_vertex_that_is_walled_in_by_boxes_gets_out_once_room_is_made():
    boxes = {f"{x}{y}": Box(55 * x, 37 * y, 54, 36) for x in range(3) for y in range(3)}
    problem = LayoutProblem(boxes, [], {"A": NewVertex(54, 36)}, [NewEdge("11", "A")])
    assert place(problem).cramped == ["A"]
    assert clean(problem, make_room=True)[0].spread


def test_room_is_not_made_without_need():
    assert place(problem_of(*TREE, "rA"), make_room=True).spread is None


@pytest.mark.parametrize("scale", [1e-3, 1e5])
def test_the_unit_does_not_matter(scale):
    problem = problem_of(*TREE, "rA")
    problem = LayoutProblem(
        {name: Box(*(scale * value for value in box[:4])) for name, box in problem.boxes.items()},
        [
            route._replace(points=[(scale * x, scale * y) for x, y in route.points])
            for route in problem.routes
        ],
        {"A": NewVertex(54 * scale, 36 * scale)},
        problem.new_edges,
        arrow=10 * scale,
    )
    assert place(problem).centres["A"] == pytest.approx((72 * scale, 72 * scale), rel=0.02)


def test_an_empty_drawing_grows_and_no_time_is_needed():
    placement, measures = clean(problem_of({}, "", "AB AC BD CD"), timeout=0)
    assert not measures.backward and len(placement.centres) == 4


def test_growing_ten_times_stays_clean_and_on_ranks():
    problem, rng = problem_of(*TREE, ""), Random(1)
    for name in "ABCDEFGHIJ":
        edge = NewEdge(rng.choice(sorted(problem.boxes)), name)
        problem = replace(problem, new_vertices={name: NewVertex(54, 36)}, new_edges=[edge])
        placement, measures = clean(problem)
        assert not measures.crossings and placement.centres[name][1] % 72 == 0
        routes = [*problem.routes, OldEdge(edge.tail, name, placement.routes[0].points)]
        problem = replace(problem, boxes=boxes_of(problem, placement), routes=routes)


def test_an_edge_reaches_a_box_that_lies_partly_under_another():
    problem = problem_of({"a": (0, 0), "b": (0.2, 0.15)}, "", "bA")
    assert not clean(problem)[0].cramped
