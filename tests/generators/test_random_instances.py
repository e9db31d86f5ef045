"""Random drawings, missing parts and borders keep what their options promise."""

from dataclasses import replace
from itertools import product
from random import Random

import networkx as nx
import pytest

from upe_ref.engines.sweep import sweep
from upe_ref.generators.border import border, fails_cheap_test
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    awkward,
    fresh_names,
    random_drawing,
    random_instance,
)
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Skeleton


def extends(instance):
    return sweep(instance, Budget()) is not None


def graph(vertices, edges):
    result = nx.MultiGraph([edge[:2] for edge in edges])
    result.add_nodes_from(vertices)
    return result


def whole_graph(instance):
    drawn = instance.drawn
    return graph([*drawn.vertices, *instance.missing_vertices], drawn.edges + instance.missing_edges)


@pytest.mark.parametrize(
    ("shape", "ties", "bends", "framed"), list(product(DrawingShape, *[(False, True)] * 3))
)
def test_drawings_follow_their_options(shape, ties, bends, framed):
    options = DrawingOptions(7, 5, shape, ties, bends, framed)
    drawings = [random_drawing(Random(seed), options) for seed in range(6)]
    assert drawings[0] == random_drawing(Random(0), options) != drawings[1]
    skeletons = list(map(Skeleton, drawings))
    graphs = [graph(drawing.vertices, drawing.edges) for drawing in drawings]
    assert any(skeleton.levels < len(skeleton.points) for skeleton in skeletons) == ties
    assert any(edge.bends for drawing in drawings for edge in drawing.edges) == bends
    assert all(nx.is_connected(each) and len(each) == 7 + 4 * framed for each in graphs)
    assert all(len(each.edges) == len(each) - 1 + framed for each in graphs) == (
        shape is not DrawingShape.GRAPH
    )


def test_scattered_and_empty_drawings():
    drawings = [random_drawing(Random(seed), DrawingOptions(scattered=True)) for seed in range(5)]
    assert not all(nx.is_connected(graph(drawing.vertices, drawing.edges)) for drawing in drawings)
    assert random_drawing(Random(0), DrawingOptions(0)) == Drawing({}, ())


def test_awkward_numbers_keep_the_drawing_as_it_was():
    for seed in range(20):
        plain = random_drawing(Random(seed), DrawingOptions(shape=DrawingShape.GRAPH, bends=True))
        before, after = Skeleton(plain), Skeleton(awkward(Random(seed), plain))
        assert any(point.w > 1 for point in after.points)
        for part in ("order", "level", "left", "outgoing"):
            assert getattr(before, part) == getattr(after, part)


@pytest.mark.parametrize(("parallel", "unattached"), list(product((False, True), repeat=2)))
def test_missing_parts_follow_their_options(parallel, unattached):
    graphs = []
    for seed in range(30):
        source = Random(seed)
        options = MissingOptions(seed % 5, 6, parallel, unattached)
        instance = random_instance(source, random_drawing(source, DrawingOptions()), options)
        assert instance.k == options.k
        assert nx.is_directed_acyclic_graph(nx.DiGraph(instance.arcs))
        graphs.append(whole_graph(instance))
    assert any(len(nx.Graph(each).edges) < len(each.edges) for each in graphs) == parallel
    assert all(map(nx.is_connected, graphs)) != unattached


def test_fresh_names_avoid_drawn_ones():
    names = fresh_names(Drawing({"B": Point(0, 0)}, ()), 27)
    assert names[:2] + names[-2:] == ("A", "C", "A1", "B1")


def test_a_border_is_one_edge_wide():
    noes = 0
    for seed in range(30):
        source = Random(seed)
        yes, no = border(source, random_drawing(source, DrawingOptions(6, 4)), 2, extends, patience=seed % 2)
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


def test_bad_options_are_refused():
    with pytest.raises(InputError, match="grid"):
        DrawingOptions(grid=1)
    with pytest.raises(InputError, match="degree"):
        MissingOptions(degree=0)
    with pytest.raises(InputError, match="patience"):
        border(Random(0), Drawing({}, ()), -1, extends)
