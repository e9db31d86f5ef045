"""Polishing keeps the drawing valid, makes it plainer, and does a bounded amount of work."""

from math import dist

import pytest

from tests.witness.measure import bends, verify
from tests.witness.plans import AWKWARD, distorted, random_case
from upe_ref import solve
from upe_ref.generators.families import twin
from upe_ref.instance import Instance
from upe_ref.layout import polishing
from upe_ref.layout.polishing import PointScene
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.witness import realize


def polish(instance, plan, work=None):
    return polishing.polished(instance, realize(instance, plan), work)


@pytest.fixture
def unguarded(monkeypatch):
    """Turn off the final sweep, so that a fault in the search shows instead of being discarded."""
    monkeypatch.setattr(polishing, "Skeleton", lambda drawing: None)


def extend(points, drawn, vertices, missing):
    """Solve and polish an instance whose edges are two letters each. Return floats, and the bends."""
    drawing = Drawing(
        {name: Point(*at) for name, at in points.items()}, tuple(Edge(*e) for e in drawn.split())
    )
    instance = Instance(drawing, tuple(vertices), tuple(Edge(*edge) for edge in missing.split()))
    drawing = polish(instance, solve(instance).plan)
    verify(instance, drawing)
    return {name: (x / w, y / w) for name, (x, y, w) in drawing.vertices.items()}, bends(instance, drawing)


@pytest.mark.slow
def test_the_search_itself_stays_valid_and_removes_bends(unguarded):
    before = after = 0
    for seed in range(35):
        instance, plan = random_case(seed)
        drawing = polish(instance, plan)
        verify(instance, drawing)
        before += bends(instance, realize(instance, plan))
        after += bends(instance, drawing)
    assert after < 0.7 * before


@pytest.mark.parametrize("name", AWKWARD)
def test_the_search_stays_valid_where_floats_fail(unguarded, name):
    for seed in range(8):
        instance, plan = random_case(seed)
        instance = distorted(instance, AWKWARD[name])
        verify(instance, polish(instance, plan, 500_000))


def test_a_faulty_search_is_discarded(monkeypatch):
    monkeypatch.setattr(PointScene, "segment_cost", lambda self, segment: -abs(segment.dx))
    instance = twin(12, True)
    plan = solve(instance).plan
    assert polish(instance, plan) == realize(instance, plan)


@pytest.mark.parametrize("limit", [3_000, 30_000, 300_000])
def test_work_is_bounded_and_stopping_anywhere_is_safe(unguarded, monkeypatch, limit):
    scenes = []
    monkeypatch.setattr(polishing, "PointScene", lambda *args: scenes.append(PointScene(*args)) or scenes[-1])
    instance = twin(30, True)
    verify(instance, polish(instance, solve(instance).plan, limit))
    assert limit < scenes[0].work < limit + 100_000


def test_the_result_is_the_same_each_time():
    instance, plan = random_case(5)
    assert polish(instance, plan) == polish(instance, plan) != realize(instance, plan)


def test_a_vertex_joined_to_all_corners_of_a_diamond_goes_to_its_middle():
    corners = {"s": (0, -10), "l": (-10, -3), "r": (10, 3), "t": (0, 10)}
    places, bend_count = extend(corners, "sl sr lt rt", "A", "sA lA Ar At")
    assert bend_count == 0
    assert dist(places["A"], (0, 0)) < 2


def test_a_new_leaf_of_a_tree_is_level_with_the_others():
    places, bend_count = extend({"r": (0, 0), "a": (-10, 10), "b": (0, 10)}, "ra rb", "A", "rA")
    assert bend_count == 0
    assert places["A"][1] == 10
    assert 5 < places["A"][0] < 15


def test_a_slight_kink_in_an_upright_path_does_not_set_the_width():
    places, _ = extend({"s": (0, 0), "m": (1, 1000), "t": (0, 2000)}, "sm mt", "A", "sA At")
    assert abs(places["A"][0]) > 200


def test_lengths_are_judged_locally():
    cluster = {"a": (0, 0), "b": (-1, 1), "c": (1, 1), "d": (-2, 2), "e": (2, 2)}
    places, _ = extend({"s": (0, -5000), **cluster}, "sa ab ac bd ce", "A", "dA eA")
    assert 1 < dist(places["A"], places["d"]) < 10


def test_isolated_vertices_stay_near_and_apart():
    places, _ = extend({"s": (0, 0), "t": (0, 10)}, "st", "ABC", "")
    for name in "ABC":
        assert 3 < min(dist(places[name], place) for other, place in places.items() if other != name) < 20
