"""The direct search finds tidy extensions, and its failure is never a no."""

import pytest

import upe_ref
from benchmarks.tidiness import bends_per_new_edge, new_length, planted
from tests.layout.drawings import extends, on_a_grid, rotations
from upe_ref import solver
from upe_ref.checking import check_own
from upe_ref.conform import corpus
from upe_ref.generators.families import tube
from upe_ref.instance import Instance
from upe_ref.layout.direct.search import Draft, repair, search
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.setup.arrangement import plan_of
from upe_ref.witness import realize


@pytest.mark.parametrize("family", ["routed", "grown", "sprinkled"])
def test_new_edges_are_short_and_straight(family):
    instance, known = planted(family, 150, 0)
    result = upe_ref.solve(instance)
    assert extends(instance, result.drawing)
    assert result.certificate()["drawing"] == result.drawing.to_json()
    assert new_length(instance, result.drawing) <= 1.5 * new_length(instance, known)
    assert bends_per_new_edge(instance, result.drawing) <= 0.25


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
    monkeypatch.setattr("upe_ref.layout.direct.search._WORK_PER_MISSING", 0)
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


@pytest.mark.slow
def test_the_search_draws_only_what_can_be_drawn():
    found = 0
    for case in list(corpus())[::40]:
        instance = Instance.from_json(case.instance)
        if drawing := search(instance, Budget()):
            assert case.extendable
            assert extends(instance, drawing)
            found += 1
    assert found >= 3


def test_a_repair_widens_its_neighbourhood_past_a_misplaced_vertex():
    drawn = Drawing({"s": Point(0, 0), "t": Point(0, 4)}, ())
    instance = Instance(drawn, tuple("ABC"), tuple(Edge(*ends) for ends in ("sA", "AB", "BC", "Ct")))
    draft = Draft({2: Point(1, 9), 3: Point(1, 10)}, {0: (), 1: ()})
    assert repair(instance, draft, Budget())
    assert extends(instance, draft.drawing(instance))


def test_a_no_is_sought_where_the_search_is_stuck(monkeypatch):
    """Two edges between two pairs of level vertices must cross, and they hang on a large drawing."""
    instance, _ = planted("routed", 150, 0)
    top = max(point.y // point.w for point in instance.drawn.vertices.values())
    square = {name: Point(i % 2, top + 1 + i // 2) for i, name in enumerate(("sw", "se", "nw", "ne"))}
    edges = (Edge("sw", "ne"), Edge("se", "nw"), Edge("sw", "nw"))
    spoiled = Instance(Drawing({**instance.drawn.vertices, **square}, ()), (), instance.missing_edges + edges)
    monkeypatch.setitem(solver.ENGINES, "auto", lambda *_: pytest.fail("the search gave no answer"))
    assert check_own(spoiled, upe_ref.solve(spoiled).certificate()).verdict == "no"


def test_the_search_gives_up_early_on_edges_that_all_cross():
    instance, budget = tube(2500, True), Budget()
    assert search(instance, budget) is None
    assert budget.spent < 5 * len(instance.missing_edges)


def test_the_search_goes_on_without_the_sat_extra(monkeypatch):
    instance, known = planted("routed", 100, 1)
    monkeypatch.delattr("pysat.solvers.Cadical195")
    monkeypatch.setattr(
        "upe_ref.layout.direct.search.search", lambda _, __, stuck: None if stuck([0, 1], 100) else known
    )
    assert upe_ref.solve(instance, decide_only=True).engine == "direct"
