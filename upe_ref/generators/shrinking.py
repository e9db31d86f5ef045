"""Greedy shrinking of an instance that shows something of interest, such as a solver's bug.

This is test-case reduction as in delta debugging. Each *pass* proposes small edits of one kind: dropping a
vertex, an edge or a bend, contracting an edge, or making coordinates smaller. An edit is kept if the result
is a valid instance, is strictly simpler by ``_size``, and is still interesting. The passes repeat until none
helps, so the result is a local minimum and need not be the smallest there is.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import gcd, lcm
from typing import NamedTuple

from upe_ref.generators.changes import with_names
from upe_ref.generators.random_instances import fresh_names
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.numbers import Point

_SMALL_VALUES = 6
"""Each coordinate tries every value below this. More values give smaller pictures, and cost more tests."""


_GRID_SIZES = (4, 16, 256, 65536)
"""The grids to which all coordinates of an axis are rounded at once. Coarse ones are tried first."""


class _Proposal(NamedTuple):
    """The parts of an edited instance, whose drawing may not be upward planar."""

    drawn: Drawing
    vertices: tuple[str, ...]
    edges: tuple[Edge, ...]


def shrink(instance: Instance, still_interesting: Callable[[Instance], bool]) -> Instance:
    """Return a simpler instance that is still interesting, or else the given one.

    An edit may disconnect H, make heights equal or make edges parallel. If that is unwanted,
    ``still_interesting`` must refuse it.

    >>> from upe_ref.generators.families import twin
    >>> small = shrink(twin(12, True), lambda instance: bool(instance.drawn.edges))
    >>> small.to_json()["drawn"]["vertices"], small.k
    ({'v0': [0, 0], 'v1': [0, 1]}, 0)
    """
    before = None
    while instance is not before:
        before = instance
        for edits in (_drop_vertices, _drop_edges, _drop_bends, _contract, _rescale, _move_points):
            instance = _run_pass(edits, instance, still_interesting)
    renamed = _renamed(instance)
    return renamed if renamed != instance and still_interesting(renamed) else instance


def _run_pass(
    edits: Callable[[Instance], Iterator[_Proposal]],
    instance: Instance,
    still_interesting: Callable[[Instance], bool],
) -> Instance:
    """Try each edit of one kind. After a success, the edits that have already failed are skipped."""
    failures = 0
    proposals = edits(instance)
    while (proposal := next(proposals, None)) is not None:
        try:
            edited = Instance(*proposal)
        except DrawingError:
            edited = instance
        if _size(edited) < _size(instance) and still_interesting(edited):
            instance, proposals = edited, islice(edits(edited), failures, None)
        else:
            failures += 1
    return instance


def _size(instance: Instance) -> tuple[int, int, int, int]:
    """Measure an instance. The measure falls with every edit that is kept, so shrinking terminates.

    Nodes and edges count first, then denominators, then negative points, and last the size of the numbers.
    """
    points = instance.skeleton.points
    return (
        instance.node_count + len(instance.arcs),
        sum(point.w for point in points),
        sum(min(point.x, point.y) < 0 for point in points),
        sum(abs(point.x) + abs(point.y) for point in points),
    )


def _drop_vertices(instance: Instance) -> Iterator[_Proposal]:
    for name in (*instance.missing_vertices, *instance.drawn.vertices):
        yield _merged(instance, name, name)


def _contract(instance: Instance) -> Iterator[_Proposal]:
    """Propose merging a vertex into a neighbour. This shortens a path that must not be cut."""
    for edge in instance.drawn.edges + instance.missing_edges:
        for gone, kept in ((edge.tail, edge.head), (edge.head, edge.tail)):
            if gone in instance.missing_vertices or edge in instance.drawn.edges:
                yield _merged(instance, gone, kept)


def _merged(instance: Instance, gone: str, kept: str) -> _Proposal:
    """Remove a vertex and give its edges to another. If the two are the same, the edges are removed too."""

    def redirected(edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        result = []
        for edge in edges:
            tail, head = (kept if end == gone else end for end in (edge.tail, edge.head))
            if gone not in (edge.tail, edge.head) or (gone != kept and tail != head):
                result.append(Edge(tail, head, edge.bends))
        return tuple(result)

    points = {name: point for name, point in instance.drawn.vertices.items() if name != gone}
    vertices = tuple(name for name in instance.missing_vertices if name != gone)
    return _Proposal(
        Drawing(points, redirected(instance.drawn.edges)), vertices, redirected(instance.missing_edges)
    )


def _drop_edges(instance: Instance) -> Iterator[_Proposal]:
    drawn, edges = instance.drawn, instance.missing_edges
    for index in range(len(edges)):
        yield _Proposal(drawn, instance.missing_vertices, edges[:index] + edges[index + 1 :])
    for index in range(len(drawn.edges)):
        yield _with_edge(instance, index, ())


def _drop_bends(instance: Instance) -> Iterator[_Proposal]:
    for index, edge in enumerate(instance.drawn.edges):
        for bend in edge.bends:
            yield _with_edge(
                instance, index, (edge._replace(bends=tuple(b for b in edge.bends if b != bend)),)
            )


def _with_edge(instance: Instance, index: int, replacement: tuple[Edge, ...]) -> _Proposal:
    """Replace one drawn edge by the given edges, of which there may be none."""
    edges = instance.drawn.edges
    drawn = Drawing(instance.drawn.vertices, edges[:index] + replacement + edges[index + 1 :])
    return _Proposal(drawn, instance.missing_vertices, instance.missing_edges)


def _rescale(instance: Instance) -> Iterator[_Proposal]:
    """Propose small integers for all points at once, also after each shear that makes a segment vertical."""
    points = instance.skeleton.points
    common = lcm(*(point.w for point in points))
    xs, ys = [p.x * common // p.w for p in points], [p.y * common // p.w for p in points]
    slopes = [(0, 1)] + [(xs[b] - xs[a], ys[b] - ys[a]) for a, b in instance.skeleton.segments]
    for run, rise in slopes if points else ():
        sheared = [x * rise - y * run for x, y in zip(xs, ys, strict=True)]
        for new_xs in _simpler_axes(sheared):
            for new_ys in (instance.skeleton.level, _normalised(ys)):
                yield _with_points(instance, list(map(Point, new_xs, new_ys)))


def _simpler_axes(values: list[int]) -> Iterator[list[int]]:
    """Yield the values as ranks, then rounded to ever finer grids, and last only shifted and scaled."""
    rank = {value: place for place, value in enumerate(sorted(set(values)))}
    yield [rank[value] for value in values]
    values = _normalised(values)
    top = max(values)
    for grid in _GRID_SIZES:
        if grid < top:
            yield [(2 * value * grid + top) // (2 * top) for value in values]
    yield values


def _normalised(values: list[int]) -> list[int]:
    """Shift and scale the values to the least natural numbers."""
    least = min(values)
    step = gcd(*(value - least for value in values)) or 1
    return [(value - least) // step for value in values]


def _move_points(instance: Instance) -> Iterator[_Proposal]:
    """Propose making one coordinate of one point small, or halving it."""
    points = instance.skeleton.points
    for node, point in enumerate(points):
        x, y = point.x // point.w, point.y // point.w
        across = [Point(value, y) for value in (*range(_SMALL_VALUES), x // 2)]
        upright = [Point(x, value) for value in (*range(_SMALL_VALUES), y // 2)]
        for moved in across + upright:
            yield _with_points(instance, [*points[:node], moved, *points[node + 1 :]])


def _with_points(instance: Instance, points: Sequence[Point]) -> _Proposal:
    """Move the vertices and bends to the given points, which are in the order of the skeleton's nodes."""
    rest = iter(points)
    vertices = {name: next(rest) for name in instance.drawn.vertices}
    edges = tuple(edge._replace(bends=tuple(islice(rest, len(edge.bends)))) for edge in instance.drawn.edges)
    return _Proposal(Drawing(vertices, edges), instance.missing_vertices, instance.missing_edges)


def _renamed(instance: Instance) -> Instance:
    """Name the drawn vertices v0, v1, ... from the bottom up, and the missing ones A, B, ..."""
    old = list(instance.drawn.vertices)
    rising = [old[node] for node in instance.skeleton.order if node < len(old)]
    name = {vertex: f"v{place}" for place, vertex in enumerate(rising)}
    missing = fresh_names(Drawing({}, ()), len(instance.missing_vertices))
    name.update(zip(instance.missing_vertices, missing, strict=True))
    points = {vertex: instance.drawn.vertices[vertex] for vertex in rising}
    drawn = Drawing(points, instance.drawn.edges)
    return with_names(Instance(drawn, instance.missing_vertices, instance.missing_edges), name)
