"""Ranks from left to right for the vertices and edges of a drawing: the hint that Shapes.v asks for.

A sweep holds the segments that cross its line. At a vertex it inserts the vertex and the edges that leave
it into one order, just after the edge on their left. So whatever shares a height is in order, in
O(N log N) comparisons. Unlike ``Skeleton`` it tests nothing, so a false drawing gets ranks too.
"""

from bisect import bisect_left
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from upe_ref.model.drawing import Drawing
from upe_ref.model.numbers import Point, sweep_keys, turn

Shape = str | int
"""The name of a vertex, or the position of an edge."""


class _Segment(NamedTuple):
    low: Point
    high: Point
    edge: int


def ranks(drawing: Drawing) -> dict[Shape, int]:
    """If the drawing is upward planar, what is left of something else at some height has the lower rank."""
    line: list[_Segment] = []
    following: dict[Shape | None, Shape | None] = {None: None}
    for point, vertex, fan in _nodes(drawing):
        start = stop = bisect_left(line, 0, key=lambda segment: turn(segment.low, segment.high, point))
        while stop < len(line) and line[stop].high == point:
            stop += 1
        fan.sort(key=cmp_to_key(_compare_slopes))
        line[start:stop] = fan
        if vertex is not None:
            before = line[start - 1].edge if start else None
            if before not in following:  # a bend lies under the tail of its edge
                before = None
            chain = [before, vertex, *(segment.edge for segment in fan), following[before]]
            following.update(pairwise(chain))
    rank: dict[Shape, int] = {}
    shape = following[None]
    while shape is not None:
        rank[shape] = len(rank)
        shape = following[shape]
    return rank


def _nodes(drawing: Drawing) -> list[tuple[Point, str | None, list[_Segment]]]:
    """The vertices and bends, with the segments that leave them. They come by height, then from the right:
    of two vertices with the same edge on their left, the one inserted later comes first."""
    leaving: dict[str, list[_Segment]] = {name: [] for name in drawing.vertices}
    nodes: list[tuple[Point, str | None, list[_Segment]]] = []
    nodes += [(point, name, leaving[name]) for name, point in drawing.vertices.items()]
    for index, edge in enumerate(drawing.edges):
        first, *rest = (_Segment(low, high, index) for low, high in pairwise(drawing.polyline(edge)))
        leaving[edge.tail].append(first)
        nodes += [(segment.low, None, [segment]) for segment in rest]
    keys = [(y, -x) for y, x in sweep_keys([point for point, _, _ in nodes])]
    return [nodes[i] for i in sorted(range(len(nodes)), key=keys.__getitem__)]


def _compare_slopes(first: _Segment, second: _Segment) -> int:
    return turn(first.low, first.high, second.high)
