"""Obstacles are minimal by brute force, certified on their own, and found with few calls."""

from dataclasses import replace

import pytest

import checker
from tests.explain.explaining import DIAMOND, FORK, WALLED, explained, instance, searched
from tests.samples import extends, random_border
from upe_ref import Instance
from upe_ref.engines.interface import Options
from upe_ref.explain.obstacle import ObstacleSearch, checked_assumptions
from upe_ref.generators.families import FAMILIES
from upe_ref.model.budget import Budget
from upe_ref.model.errors import LimitError


@pytest.mark.parametrize("engine", ["dp", "sat"])
@pytest.mark.slow
def test_the_sweep_agrees_that_every_edge_is_needed(engine):
    nos = [no for seed in range(30) if (no := random_border(seed)[1])]
    assert len(nos) > 10
    shrunk = 0
    for whole in nos:
        answer = searched(whole, engine).answer
        edges = answer.instance.missing_edges
        assert answer.minimal
        assert edges == tuple(whole.missing_edges[index] for index in answer.edges)
        assert answer.instance.drawn == whole.drawn
        assert checker.check(answer.instance.to_json(), answer.certificate).verdict == "no"
        for gone in range(len(edges)):
            rest = Instance(whole.drawn, answer.instance.missing_vertices, edges[:gone] + edges[gone + 1 :])
            assert extends(rest, "sweep")
        shrunk += len(edges) < len(whole.missing_edges)
    assert shrunk > 5


@pytest.mark.slow
def test_a_thousand_missing_edges_take_few_calls():
    whole = FAMILIES["comb"](500, False)
    search = searched(whole)
    assert len(whole.missing_edges) > 1000
    assert (search.answer.minimal, len(search.answer.edges)) == (True, 4)
    assert search.calls < 25


@pytest.mark.parametrize(("start", "stop"), [("M0", "M0"), ("t", "s"), ("a", "y")])
def test_a_long_path_counts_as_one(start, stop):
    stops = [start, *(f"M{i}" for i in range(1, 400)), stop]
    search = searched(instance(WALLED, " ".join(map("{}>{}".format, stops, stops[1:]))))
    assert (search.answer.minimal, len(search.answer.edges), search.calls) == (True, 400, 3)


def test_parallel_and_pendant_edges_are_not_blamed():
    answer = searched(instance(FORK, "A>a A>a P>A A>b s>Q A>c A>b Z")).answer
    assert (answer.edges, answer.instance.missing_vertices) == ((0, 3, 5), ("A",))


def test_a_limit_at_any_call_leaves_a_true_answer():
    whole = instance(WALLED, "s>t a>A A>d b>c s>B B>t a>C b>C a>d")
    calls = searched(whole).calls
    for allowed in range(1, calls + 1):
        budgets = iter([Budget() for _ in range(allowed)])

        def new_budget(budgets=budgets):
            if budget := next(budgets, None):
                return budget
            raise LimitError("no time")

        search = ObstacleSearch(whole, Options(), checked_assumptions, new_budget)
        for stage in (search.shrink, search.certify, search.confirm):
            try:
                stage()
            except LimitError:
                assert allowed < calls
        assert search.answer.minimal == (allowed == calls)
        assert checker.check(search.answer.instance.to_json(), search.answer.certificate).verdict == "no"


def test_minimality_is_not_claimed_without_shrinking():
    search = ObstacleSearch(instance(FORK, "A>a A>b A>c s>A"), Options(), checked_assumptions, Budget)
    search.certify()
    search.confirm()
    assert not search.answer.minimal


def test_minimality_rests_on_drawings_that_the_checker_saw():
    verdicts = []

    def watching(part, certificate):
        verdicts.append((certificate["verdict"], len(part.missing_edges)))
        return checked_assumptions(part, certificate)

    search = ObstacleSearch(instance(FORK, "A>a A>b A>c s>B"), Options(), watching, Budget)
    search.shrink()
    search.certify()
    search.confirm()
    assert verdicts == [("no", 4), ("no", 3), ("yes", 2), ("yes", 2), ("yes", 2)]


def test_a_restricted_instance_is_like_one_made_anew():
    whole = replace(instance(DIAMOND, "s>A A>t l>B B>r"), direction="left")
    assert whole.missing_arcs
    part, anew = whole.restricted([3, 2]), instance(DIAMOND, "l>B B>r")
    assert (part, part.missing_arcs, part.direction) == (anew, anew.missing_arcs, "left")
    assert explained(part).verdict == "yes"


def test_an_obstacle_among_many_lone_vertices_is_certified_with_all_of_them():
    points = {"a": [0, 0], "b": [1, 0], "c": [0, 2], "d": [1, 2]}
    points |= {name: [x, 1] for x, name in enumerate("efghijklmn", -4)}
    whole = instance((points, ""), "a>c a>d b>c b>d")
    answer = searched(whole).answer
    assert (answer.minimal, answer.edges, answer.instance.drawn) == (True, (1, 2), whole.drawn)
