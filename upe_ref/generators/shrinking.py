"""Greedy shrinking of an instance that shows something, such as a solver's fault.

Each pass proposes small edits, and an edit is kept if the result is valid, strictly simpler and still
interesting. Passes repeat until none helps, so the result is a local minimum, not the smallest there is.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from math import gcd, lcm
from typing import NamedTuple

from upe_ref.generators.changes import with_names
from upe_ref.generators.random_instances import fresh_names
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

_SMALL = 6
"""Every coordinate tries each value below this."""


class _Draft(NamedTuple):
    """The parts of an instance whose drawing may not be upward planar."""

    drawn: Drawing
    vertices: tuple[str, ...]
    edges: tuple[Edge, ...]


def shrink(instance: Instance, still_interesting: Callable[[Instance], bool]) -> Instance:
    """A simpler instance that is still interesting, or else the given one.

    Only ``still_interesting`` keeps H connected, heights distinct or edges from being parallel.
    """
    before = None
    while instance is not before:
        before = instance
        for edits in (_drop_vertices, _drop_edges, _drop_bends, _contract, _rescale, _move_points):
            instance = _apply(edits, instance, still_interesting)
    renamed = _renamed(instance)
    return renamed if renamed != instance and still_interesting(renamed) else instance


def _apply(
    edits: Callable[[Instance], Iterator[_Draft]],
    instance: Instance,
    still_interesting: Callable[[Instance], bool],
) -> Instance:
    """One pass. After a success it goes on from the same place, rather than retry what has just failed."""
    failures = 0
    drafts = edits(instance)
    while (draft := next(drafts, None)) is not None:
        try:
            edited = Instance(*draft)
        except DrawingError:
            edited = instance
        if _size(edited) < _size(instance) and still_interesting(edited):
            instance, drafts = edited, islice(edits(edited), failures, None)
        else:
            failures += 1
    return instance


def _size(instance: Instance) -> tuple[int, int, int, int]:
    points = instance.skeleton.points
    return (
        instance.node_count + len(instance.arcs),
        sum(point.w for point in points),
        sum(min(point.x, point.y) < 0 for point in points),
        sum(abs(point.x) + abs(point.y) for point in points),
    )


def _drop_vertices(instance: Instance) -> Iterator[_Draft]:
    for name in (*instance.missing_vertices, *instance.drawn.vertices):
        yield _merged(instance, name, name)


def _contract(instance: Instance) -> Iterator[_Draft]:
    """Merge a vertex into a neighbour, which shortens a path that cannot be cut."""
    for edge in instance.drawn.edges + instance.missing_edges:
        for gone, kept in ((edge.tail, edge.head), (edge.head, edge.tail)):
            if gone in instance.missing_vertices or edge in instance.drawn.edges:
                yield _merged(instance, gone, kept)


def _merged(instance: Instance, gone: str, kept: str) -> _Draft:
    """Hand a vertex's edges to another and remove it. Merged into itself, it takes its edges with it."""

    def handed(edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        result = []
        for edge in edges:
            tail, head = (kept if end == gone else end for end in (edge.tail, edge.head))
            if gone not in (edge.tail, edge.head) or (gone != kept and tail != head):
                result.append(Edge(tail, head, edge.bends))
        return tuple(result)

    points = {name: point for name, point in instance.drawn.vertices.items() if name != gone}
    vertices = tuple(name for name in instance.missing_vertices if name != gone)
    return _Draft(Drawing(points, handed(instance.drawn.edges)), vertices, handed(instance.missing_edges))


def _drop_edges(instance: Instance) -> Iterator[_Draft]:
    drawn, edges = instance.drawn, instance.missing_edges
    for index in range(len(edges)):
        yield _Draft(drawn, instance.missing_vertices, edges[:index] + edges[index + 1 :])
    for index in range(len(drawn.edges)):
        yield _with_edge(instance, index, ())


def _drop_bends(instance: Instance) -> Iterator[_Draft]:
    for index, edge in enumerate(instance.drawn.edges):
        for bend in edge.bends:
            yield _with_edge(
                instance, index, (edge._replace(bends=tuple(b for b in edge.bends if b != bend)),)
            )


def _with_edge(instance: Instance, index: int, replacement: tuple[Edge, ...]) -> _Draft:
    edges = instance.drawn.edges
    drawn = Drawing(instance.drawn.vertices, edges[:index] + replacement + edges[index + 1 :])
    return _Draft(drawn, instance.missing_vertices, instance.missing_edges)


def _rescale(instance: Instance) -> Iterator[_Draft]:
    """Move all points at once to small integers, after undoing any shear that makes a segment vertical."""
    points = instance.skeleton.points
    common = lcm(*(point.w for point in points))
    xs, ys = [p.x * common // p.w for p in points], [p.y * common // p.w for p in points]
    slopes = [(0, 1)] + [(xs[b] - xs[a], ys[b] - ys[a]) for a, b in instance.skeleton.segments]
    for run, rise in slopes if points else ():
        sheared = [x * rise - y * run for x, y in zip(xs, ys, strict=True)]
        for new_xs in _simpler_axes(sheared):
            for new_ys in (instance.skeleton.level, _tight(ys)):
                yield _at(instance, list(map(Point, new_xs, new_ys)))


def _simpler_axes(values: list[int]) -> Iterator[list[int]]:
    """The values as ranks, rounded to ever finer grids, and exactly."""
    rank = {value: place for place, value in enumerate(sorted(set(values)))}
    yield [rank[value] for value in values]
    values = _tight(values)
    top = max(values)
    for grid in (4, 16, 256, 65536):
        if grid < top:
            yield [(2 * value * grid + top) // (2 * top) for value in values]
    yield values


def _tight(values: list[int]) -> list[int]:
    """The values shifted and scaled to the least natural numbers."""
    least = min(values)
    step = gcd(*(value - least for value in values)) or 1
    return [(value - least) // step for value in values]


def _move_points(instance: Instance) -> Iterator[_Draft]:
    points = instance.skeleton.points
    for node, point in enumerate(points):
        x, y = point.x // point.w, point.y // point.w
        across = [Point(value, y) for value in (*range(_SMALL), x // 2)]
        upright = [Point(x, value) for value in (*range(_SMALL), y // 2)]
        for moved in across + upright:
            yield _at(instance, [*points[:node], moved, *points[node + 1 :]])


def _at(instance: Instance, points: Sequence[Point]) -> _Draft:
    """The instance with its nodes, in the skeleton's numbering, at other points."""
    rest = iter(points)
    vertices = {name: next(rest) for name in instance.drawn.vertices}
    edges = tuple(edge._replace(bends=tuple(islice(rest, len(edge.bends)))) for edge in instance.drawn.edges)
    return _Draft(Drawing(vertices, edges), instance.missing_vertices, instance.missing_edges)


def _renamed(instance: Instance) -> Instance:
    """Drawn vertices become v0, v1, ... from the bottom up, and missing ones A, B, ..."""
    old = list(instance.drawn.vertices)
    rising = [old[node] for node in instance.skeleton.order if node < len(old)]
    name = {vertex: f"v{place}" for place, vertex in enumerate(rising)}
    missing = fresh_names(Drawing({}, ()), len(instance.missing_vertices))
    name.update(zip(instance.missing_vertices, missing, strict=True))
    points = {vertex: instance.drawn.vertices[vertex] for vertex in rising}
    drawn = Drawing(points, instance.drawn.edges)
    return with_names(Instance(drawn, instance.missing_vertices, instance.missing_edges), name)
