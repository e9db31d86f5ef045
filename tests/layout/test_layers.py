"""A drawing with nothing fixed is set in layers, and keeps its embedding."""

from itertools import pairwise

import pytest

import upe_ref
from benchmarks.tidiness import bends_per_new_edge, planted
from tests.layout.drawings import extends, on_a_grid, rotations
from upe_ref.instance import Instance
from upe_ref.layout.layers import layered
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.witness import realize


@pytest.mark.slow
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
