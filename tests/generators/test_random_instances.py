"""Random drawings, missing parts and borders keep what their options promise."""

from itertools import product
from random import Random

import networkx as nx
import pytest

from tests.generators.graphs import graph, whole_graph
from tests.samples import extends
from upe_ref.generators.border import border
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    awkward,
    fresh_names,
    random_drawing,
    random_instance,
)
from upe_ref.model.drawing import Drawing
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Skeleton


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
        rng = Random(seed)
        options = MissingOptions(seed % 5, 6, parallel, unattached)
        instance = random_instance(rng, random_drawing(rng, DrawingOptions()), options)
        assert instance.k == options.k
        assert nx.is_directed_acyclic_graph(nx.DiGraph(instance.arcs))
        graphs.append(whole_graph(instance))
    assert any(len(nx.Graph(each).edges) < len(each.edges) for each in graphs) == parallel
    assert all(map(nx.is_connected, graphs)) != unattached


def test_fresh_names_avoid_drawn_ones():
    names = fresh_names(Drawing({"B": Point(0, 0)}, ()), 27)
    assert names[:2] + names[-2:] == ("A", "C", "A1", "B1")


def test_bad_options_are_refused():
    with pytest.raises(InputError, match="grid"):
        DrawingOptions(grid=1)
    with pytest.raises(InputError, match="degree"):
        MissingOptions(degree=0)
    with pytest.raises(InputError, match="patience"):
        border(Random(0), Drawing({}, ()), -1, extends)
