"""The direct search, and the layers of a drawing with nothing fixed."""

from itertools import pairwise
from random import Random

import pytest

import upe_ref
from benchmarks.tidiness import bends_per_new_edge, new_length, planted
from upe_ref import solver
from upe_ref.checking import check_without_limits
from upe_ref.conform import corpus
from upe_ref.instance import Instance
from upe_ref.layout.direct.mending import Draft, mend
from upe_ref.layout.direct.search import search
from upe_ref.layout.layered import layered
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Skeleton
from upe_ref.setup.arrangement import plan_of
from upe_ref.witness import realize


def extends(instance, drawing):
    certificate = {"format": "upe-certificate/1", "verdict": "yes", "drawing": drawing.to_json()}
    return check_without_limits(instance, certificate).valid


def on_a_grid(seed):
    """A drawing with many equal heights and lone vertices, and an instance cut from it."""
    luck = Random(seed)
    vertices = {f"{x},{y}": Point(x, y) for x in range(4) for y in range(4) if luck.random() < 0.8}
    edges = []
    for _ in range(25):
        edge = Edge(*luck.sample(sorted(vertices), 2))
        try:
            Skeleton(Drawing(vertices, (*edges, edge)))
        except upe_ref.InputError:
            continue
        edges.append(edge)
    kept = {name: point for name, point in vertices.items() if luck.random() < 0.6}
    new = {name: point for name, point in vertices.items() if name not in kept}
    drawn = [edge for edge in edges if kept.keys() >= {*edge[:2]} and luck.random() < 0.6]
    missing = [edge for edge in edges if edge not in drawn]
    instance = Instance(Drawing(kept, tuple(drawn)), tuple(new), tuple(missing))
    return instance, Drawing(kept | new, (*drawn, *missing))


def rotations(drawing):
    skeleton = Skeleton(drawing)
    sides = (skeleton.incoming, skeleton.outgoing)
    return [
        [skeleton.edge_of[arc] for arc in arcs] for side in sides for arcs in side[: len(drawing.vertices)]
    ]


@pytest.mark.parametrize("family", ["routed", "grown", "sprinkled"])
def test_new_edges_are_short_and_straight(family):
    instance, known = planted(family, 150, 0)
    result = upe_ref.solve(instance)
    assert extends(instance, result.drawing)
    assert result.certificate()["drawing"] == result.drawing.to_json()
    assert new_length(instance, result.drawing) <= 1.5 * new_length(instance, known)
    assert bends_per_new_edge(instance, result.drawing) <= 0.25


def test_with_nothing_drawn_the_vertices_stand_in_even_layers():
    instance, _ = planted("blank", 80, 0)
    drawing = upe_ref.solve(instance).drawing
    heights = sorted({point.y for point in drawing.vertices.values()})
    assert extends(instance, drawing)
    assert len(heights) <= 30
    assert len({high - low for low, high in pairwise(heights)}) == 1
    assert bends_per_new_edge(instance, drawing) <= 0.25


def test_layers_keep_the_embedding():
    for seed in range(40):
        _, drawing = on_a_grid(seed)
        result = layered(drawing)
        assert result is not drawing
        assert rotations(result) == rotations(drawing)


def test_parallel_edges_get_a_layer_to_bend_in():
    instance = Instance(Drawing({}, ()), ("a", "b"), (Edge("a", "b"),) * 3)
    drawing = realize(instance, upe_ref.solve(instance).plan)
    result = layered(drawing)
    assert result is not drawing
    assert sorted(len(edge.bends) for edge in result.edges) == [0, 1, 1]


def test_a_plan_is_read_from_a_drawing_with_equal_heights():
    for seed in range(100):
        instance, drawing = on_a_grid(seed)
        again = realize(instance, plan_of(instance, drawing))
        assert extends(instance, again)
        assert rotations(again) == rotations(drawing)


def test_the_search_answers_what_is_too_large_for_a_formula():
    instance, _ = planted("routed", 100, 1)
    result = upe_ref.solve(instance, decide_only=True, max_pairs=5)
    assert (result.extendable, result.engine, result.drawing) == (True, "direct", None)
    assert extends(instance, realize(instance, upe_ref.solve(instance).plan))
    with pytest.raises(upe_ref.LimitError):
        upe_ref.solve(instance, engine="sat", max_pairs=5)


def test_a_failed_search_is_not_a_no(monkeypatch):
    monkeypatch.setattr("upe_ref.layout.direct.search._WORK_PER_NEW_THING", 0)
    monkeypatch.setattr("upe_ref.layout.direct.search._WORK_PER_ARC", 0)
    monkeypatch.setattr(solver, "_SEARCH_FIRST", 1)
    result = upe_ref.solve(planted("grown", 60, 0)[0], decide_only=True)
    assert result.extendable
    assert result.engine != "direct"


def test_the_search_keeps_the_limit_of_its_caller():
    budget = Budget()
    budget.limit = 10
    with pytest.raises(OverBudgetError):
        solver.solve_within(planted("blank", 110, 0)[0], solver.Options(), budget, Stats())
    assert budget.spent < 500


def test_the_search_draws_only_what_can_be_drawn():
    found = 0
    for case in list(corpus())[::40]:
        instance = Instance.from_json(case.instance)
        if drawing := search(instance, Budget()):
            assert case.extendable
            assert extends(instance, drawing)
            found += 1
    assert found >= 3


def test_mending_widens_its_circle_past_a_misplaced_vertex():
    drawn = Drawing({"s": Point(0, 0), "t": Point(0, 4)}, ())
    instance = Instance(drawn, tuple("ABC"), tuple(Edge(*ends) for ends in ("sA", "AB", "BC", "Ct")))
    draft = Draft({2: Point(1, 9), 3: Point(1, 10)}, {0: (), 1: ()})
    assert mend(instance, draft, Budget())
    assert extends(instance, draft.drawing(instance))
