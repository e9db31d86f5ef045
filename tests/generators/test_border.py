"""The yes and the no of a border differ in one edge, and the no is never an easy one."""

from dataclasses import replace
from random import Random

import networkx as nx
import pytest

from tests.generators.graphs import whole_graph
from upe_ref.engines.sweep import sweep
from upe_ref.generators.border import border, fails_cheap_test
from upe_ref.generators.random_instances import (
    DrawingOptions,
    random_drawing,
)
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point


def extends(instance):
    return sweep(instance, Budget()) is not None


@pytest.mark.slow
def test_a_border_is_one_edge_wide():
    noes = 0
    for seed in range(30):
        rng = Random(seed)
        yes, no = border(rng, random_drawing(rng, DrawingOptions(6, 4)), 2, extends, patience=seed % 2)
        assert extends(yes) and yes.k <= 2 and nx.is_connected(whole_graph(yes))
        if no:
            assert replace(no, missing_edges=no.missing_edges[:-1]) == yes
            assert not extends(no) and not fails_cheap_test(no) and no.k <= 2
            noes += 1
    assert noes >= 15


def test_an_undecided_edge_is_not_a_no():
    def give_up(instance):
        raise OverBudgetError

    assert border(Random(0), random_drawing(Random(0), DrawingOptions()), 2, give_up).no is None


@pytest.mark.parametrize(
    ("edges", "fails"),
    [
        ("aA Ac", False),
        ("AA", True),
        ("AB BA", True),
        ("aA Ab", True),
        ("cA Aa", True),
        ("aA bA cA aB bB cB aC bC cC", True),
    ],
)
def test_cheap_tests(edges, fails):
    drawing = Drawing({"a": Point(0, 0), "b": Point(1, 0), "c": Point(0, 1)}, ())
    instance = Instance(drawing, ("A", "B", "C"), tuple(Edge(*edge) for edge in edges.split()))
    assert fails_cheap_test(instance) == fails
