"""The construction gives a drawing that the checker accepts, with few bends and short numbers."""

from dataclasses import replace
from itertools import pairwise

import pytest

from tests.witness.measure import bends, digits, new_edges, verify
from tests.witness.plans import AWKWARD, distorted, random_case
from upe_ref import solve
from upe_ref.generators.families import FAMILIES
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.model.plan import Plan
from upe_ref.witness import realize

UPRIGHT = Drawing({"s": Point(0, 0), "t": Point(0, 1)}, (Edge("s", "t"),))


@pytest.mark.slow
def test_random_plans_are_realized_around_the_untouched_drawn_part():
    for seed in range(300):
        instance, plan = random_case(seed)
        drawing = realize(instance, plan)
        verify(instance, drawing)
        assert list(drawing.vertices) == [*instance.drawn.vertices, *instance.missing_vertices]
        assert drawing.edges[: len(instance.drawn.edges)] == instance.drawn.edges
        assert [e._replace(bends=()) for e in new_edges(instance, drawing)] == list(instance.missing_edges)


@pytest.mark.parametrize("name", AWKWARD)
def test_numbers_that_floats_cannot_hold(name):
    for seed in range(15):
        instance, plan = random_case(seed)
        instance = distorted(instance, AWKWARD[name])
        verify(instance, realize(instance, plan))


def test_nothing_at_all():
    assert realize(Instance(Drawing({}, ())), Plan((), (), ())) == Drawing({}, ())


def test_many_edges_parallel_to_a_drawn_one_get_one_bend_each():
    instance = Instance(UPRIGHT, (), (Edge("s", "t"),) * 1000)
    drawing = realize(instance, Plan((), (500, *range(500), *range(501, 1001)), (0, 0)))
    verify(instance, drawing)
    assert bends(instance, drawing) == 1000
    assert digits(drawing) <= 12


def test_a_long_missing_path_between_two_heights_has_short_numbers():
    names = tuple(f"m{i}" for i in range(1000))
    instance = Instance(UPRIGHT, names, tuple(Edge(*pair) for pair in pairwise(("s", *names, "t"))))
    plan = Plan(tuple((2 + i, 1) for i in range(1000)), tuple(range(1002)), (1,) * 1002)
    drawing = realize(instance, plan)
    verify(instance, drawing)
    assert bends(instance, drawing) == 0
    assert digits(drawing) <= 5


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in ("comb", "spine"))) for name in FAMILIES]
)
def test_families_have_few_bends_and_digits(name):
    instance = FAMILIES[name](500, True)
    drawing = realize(instance, solve(instance).plan)
    verify(instance, drawing)
    assert bends(instance, drawing) <= 3 * len(instance.missing_edges)
    assert digits(drawing) <= digits(instance.drawn) + 10


def test_a_plan_that_misleads_an_edge_is_not_taken_for_a_drawing():
    points = {"s": Point(0, 0), "t": Point(0, 3), "a": Point(-1, 1), "b": Point(1, 2)}
    instance = Instance(Drawing(points, (Edge("s", "t"),)), (), (Edge("s", "b"),))
    plan = Plan((), (1, 2), (1, 1, 0, 2))
    verify(instance, realize(instance, plan))
    with pytest.raises(ValueError, match="past its head"):
        realize(instance, replace(plan, arc_rank=(1, 0)))
