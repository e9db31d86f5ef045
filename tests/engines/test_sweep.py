"""The sweep on instances whose verdict is plain to see, and its plans read back one line at a time."""

from itertools import groupby, pairwise
from random import Random

import pytest

from upe_ref.engines.sweep import sweep
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    random_drawing,
    random_instance,
)
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point, turn

FORK = {"s": (1, 0), "a": (0, 2), "b": (1, 2), "c": (2, 2)}
DIAMOND = {"s": (0, 0), "l": (-2, 2), "r": (2, 2), "t": (0, 4)}


def build(points, drawn, missing):
    """Edges are pairs of letters. Capitals are missing vertices."""
    drawing = Drawing({v: Point(*p) for v, p in points.items()}, tuple(Edge(*e) for e in drawn.split()))
    names = tuple(sorted(set(filter(str.isupper, missing))))
    return Instance(drawing, names, tuple(Edge(*e) for e in missing.split()))


def assert_is_extension(instance, plan):
    skeleton, arcs = instance.skeleton, instance.arcs
    height = {node: (level, instance.node_count) for node, level in enumerate(skeleton.level)}
    height |= {node: (below, place) for place, (node, below) in enumerate(plan.rising)}
    assert sorted(height) == list(range(instance.node_count))
    assert list(plan.rising) == sorted(plan.rising, key=lambda entry: entry[1])
    assert len(set(plan.arc_rank)) == len(arcs)
    assert all(height[tail] < height[head] for tail, head in arcs)
    by_rank = sorted(range(len(arcs)), key=plan.arc_rank.__getitem__)
    for y, group in groupby(sorted(height, key=height.get), key=height.get):
        nodes = list(group)
        passing = [arc for arc in by_rank if height[arcs[arc][0]] < y < height[arcs[arc][1]]]
        gap = {node: sum(plan.arc_rank[arc] < plan.node_rank[node] for arc in passing) for node in nodes}
        if nodes[0] < len(skeleton.points):
            nodes.sort(key=skeleton.order.index)
            assert all(gap[a] <= gap[b] for a, b in pairwise(nodes))
            for node in nodes:
                for place, arc in enumerate(passing):
                    if arc < len(skeleton.segments):
                        on_left = turn(*(skeleton.points[v] for v in (*arcs[arc], node))) < 0
                        assert on_left == (place < gap[node])
        for end in (0, 1):
            places = [
                (passing.index(arc), len(nodes)) if arc in passing else (gap[node], nodes.index(node))
                for arc in by_rank
                if (node := arcs[arc][end]) in nodes or arc in passing
            ]
            assert places == sorted(places)


@pytest.mark.parametrize(
    ("points", "drawn", "missing", "extendable"),
    [
        ({}, "", "", True),
        ({}, "", "AB AC BD CD AD", True),
        ({}, "", "AA", False),
        ({}, "", "AB BC CA", False),
        ({}, "", "AD AE AF BD BE BF CD CE CF", False),
        ({"a": (0, 0), "b": (1, 0)}, "", "ab", False),
        ({"a": (0, 0), "b": (0, 1)}, "ab", "ab ab aA aA Ab", True),
        ({"a": (0, 0), "b": (0, 1)}, "ab", "bA Aa", False),
        (FORK, "sa sb sc", "Aa Ab Ac", False),
        (FORK | {"a": (0, 1)}, "sa sb sc", "Aa Ab Ac", True),
        (FORK, "sa sb sc", "aA bA cA", True),
        ({"a": (0, 0), "b": (1, 0), "c": (0, 1), "d": (1, 1)}, "", "ad bc", False),
        ({"a": (0, 0), "b": (1, 0), "c": (0, 1), "d": (1, 2)}, "", "ad bc", True),
        (DIAMOND | {"i": (0, 1), "o": (3, 3)}, "sl sr lt rt", "io", False),
        (DIAMOND | {"i": (0, 1), "o": (0, 3)}, "sl sr lt rt", "io", True),
    ],
)
def test_verdict(points, drawn, missing, extendable):
    instance = build(points, drawn, missing)
    plan = sweep(instance, Budget())
    assert (plan is not None) == extendable
    if plan:
        assert_is_extension(instance, plan)


def test_plans_are_extensions():
    source = Random(1)
    plans = 0
    for _ in range(200):
        shape, bends, scattered = (
            source.choice(list(DrawingShape)),
            source.random() < 0.5,
            source.random() < 0.5,
        )
        drawing = random_drawing(source, DrawingOptions(6, 4, shape, bends=bends, scattered=scattered))
        instance = random_instance(source, drawing, MissingOptions(2, 3, parallel=True, unattached=True))
        if plan := sweep(instance, Budget()):
            assert_is_extension(instance, plan)
            plans += 1
    assert 100 < plans < 200


def test_a_long_path_needs_no_recursion():
    points = {str(i): Point(i % 2, i) for i in range(3000)}
    drawing = Drawing(points, tuple(Edge(*pair) for pair in pairwise(points)))
    assert sweep(Instance(drawing, (), (Edge("0", "2999"),)), Budget()) is not None


def test_a_spent_budget_is_not_a_no():
    budget = Budget()
    budget.limit = 5
    with pytest.raises(OverBudgetError):
        sweep(build(FORK, "sa sb sc", "Aa Ab Ac"), budget)
