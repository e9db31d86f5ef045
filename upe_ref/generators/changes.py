"""Changes to an instance that keep its verdict, so that a changed copy needs no solving.

Each change takes a random generator and an instance, even if it draws nothing, so that callers can pick from
``CHANGES``. Integer coordinates stay integers. The one exception to all this is ``nearly_tied``, which is
meant to change a verdict.

>>> step = Instance(Drawing({"a": Point(0, 0), "b": Point(1, 2)}, (Edge("a", "b"),)))
>>> flip(Random(0), step).to_json()["drawn"]
{'vertices': {'a': [0, 0], 'b': [1, -2]}, 'edges': [{'from': 'b', 'to': 'a'}]}
"""

from collections.abc import Callable, Mapping
from random import Random

from upe_ref.generators.random_instances import fresh_names, mapped
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point, point_between


def mirror(rng: Random, instance: Instance) -> Instance:
    """Exchange left and right."""
    return moved(instance, lambda p: Point(-p.x, p.y, p.w))


def flip(rng: Random, instance: Instance) -> Instance:
    """Turn the drawing upside down and reverse every edge."""

    def upside_down(point: Point) -> Point:
        return Point(point.x, -point.y, point.w)

    def reversed_edges(edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        return tuple(Edge(e.head, e.tail, tuple(map(upside_down, reversed(e.bends)))) for e in edges)

    points = {name: upside_down(point) for name, point in instance.drawn.vertices.items()}
    drawn = Drawing(points, reversed_edges(instance.drawn.edges))
    return Instance(drawn, instance.missing_vertices, reversed_edges(instance.missing_edges))


def shear(rng: Random, instance: Instance) -> Instance:
    """Move each point sideways in proportion to its height."""
    slope = rng.choice((-7, -2, -1, 1, 2, 7))
    return moved(instance, lambda p: Point(p.x + slope * p.y, p.y, p.w))


def rename(rng: Random, instance: Instance) -> Instance:
    """Permute the names of the vertices, and shuffle the lists of vertices and edges."""
    names = [*instance.drawn.vertices, *instance.missing_vertices]
    new = with_names(instance, dict(zip(names, rng.sample(names, len(names)), strict=True)))
    points, drawn, vertices, edges = (
        list(new.drawn.vertices.items()),
        list(new.drawn.edges),
        list(new.missing_vertices),
        list(new.missing_edges),
    )
    for listed in (points, drawn, vertices, edges):
        rng.shuffle(listed)
    return Instance(Drawing(dict(points), tuple(drawn)), tuple(vertices), tuple(edges))


def subdivide(rng: Random, instance: Instance) -> Instance:
    """Put a new vertex on one missing edge, and another on one drawn edge."""
    # After doubling, the midpoint of a segment between integer points is an integer point.
    instance = moved(instance, lambda p: Point.reduced(2 * p.x, 2 * p.y, p.w))
    vertices, edges = instance.missing_vertices, list(instance.missing_edges)
    points, drawn = dict(instance.drawn.vertices), list(instance.drawn.edges)
    unused = (name for name in fresh_names(instance.drawn, len(vertices) + 2) if name not in vertices)
    if edges:
        (tail, head, _), name = edges.pop(rng.randrange(len(edges))), next(unused)
        edges += [Edge(tail, name), Edge(name, head)]
        vertices += (name,)
    if drawn:
        edge, name = drawn.pop(rng.randrange(len(drawn))), next(unused)
        a, b = instance.drawn.polyline(edge)[:2]
        points[name] = point_between(a, b, 1, 2)
        drawn += [Edge(edge.tail, name), Edge(name, edge.head, edge.bends)]
    return Instance(Drawing(points, tuple(drawn)), vertices, tuple(edges))


CHANGES: dict[str, Callable[[Random, Instance], Instance]] = {
    change.__name__: change for change in (mirror, flip, shear, rename, subdivide)
}
"""These changes keep G connected and free of parallel edges, as the paper assumes."""


def double(rng: Random, instance: Instance) -> Instance:
    """Add a missing edge parallel to a random edge, beside which it can always run. G must have an edge."""
    tail, head, _ = rng.choice(instance.drawn.edges + instance.missing_edges)
    return Instance(instance.drawn, instance.missing_vertices, (*instance.missing_edges, Edge(tail, head)))


def add_island(rng: Random, instance: Instance) -> Instance:
    """Add a path of missing vertices as a new component of G. It always fits beside the rest."""
    old = instance.missing_vertices
    size = 1 + rng.randrange(3)
    new = [name for name in fresh_names(instance.drawn, len(old) + size) if name not in old][:size]
    return Instance(instance.drawn, (*old, *new), (*instance.missing_edges, *map(Edge, new, new[1:])))


def nearly_tied(rng: Random, instance: Instance) -> Instance:
    """Make all heights distinct, by amounts far too small for a float. This can turn a no into a yes.

    The coordinates must be integers. Heights are first raised to 1 or more, as floats are finer near 0.
    """
    points = instance.skeleton.points
    lift, fine = 1 - min(point.y for point in points), 10**24
    nudge = dict(zip(points, rng.sample(range(len(points)), len(points)), strict=True))
    return moved(instance, lambda p: Point.reduced(p.x * fine, (p.y + lift) * fine + nudge[p], fine))


def moved(instance: Instance, move: Callable[[Point], Point]) -> Instance:
    """Apply a map to every drawn vertex and bend of an instance."""
    return Instance(mapped(instance.drawn, move), instance.missing_vertices, instance.missing_edges)


def with_names(instance: Instance, name: Mapping[str, str]) -> Instance:
    """Rename the vertices of an instance. The mapping must have every vertex."""

    def renamed(edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        return tuple(Edge(name[edge.tail], name[edge.head], edge.bends) for edge in edges)

    points = {name[vertex]: point for vertex, point in instance.drawn.vertices.items()}
    missing = tuple(name[vertex] for vertex in instance.missing_vertices)
    return Instance(Drawing(points, renamed(instance.drawn.edges)), missing, renamed(instance.missing_edges))
