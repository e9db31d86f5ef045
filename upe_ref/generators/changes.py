"""Changes to an instance that keep its verdict. Integer coordinates stay integers."""

from collections.abc import Callable, Mapping
from random import Random

from upe_ref.generators.random_instances import fresh_names, mapped
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point


def mirror(source: Random, instance: Instance) -> Instance:
    """Left and right change places."""
    return moved(instance, lambda p: Point(-p.x, p.y, p.w))


def flip(source: Random, instance: Instance) -> Instance:
    """The drawing is turned over and every edge is reversed."""

    def over(point: Point) -> Point:
        return Point(point.x, -point.y, point.w)

    def turned(edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        return tuple(Edge(e.head, e.tail, tuple(map(over, reversed(e.bends)))) for e in edges)

    points = {name: over(point) for name, point in instance.drawn.vertices.items()}
    drawn = Drawing(points, turned(instance.drawn.edges))
    return Instance(drawn, instance.missing_vertices, turned(instance.missing_edges))


def shear(source: Random, instance: Instance) -> Instance:
    """Each point moves sideways in proportion to its height."""
    slope = source.choice((-7, -2, -1, 1, 2, 7))
    return moved(instance, lambda p: Point(p.x + slope * p.y, p.y, p.w))


def rename(source: Random, instance: Instance) -> Instance:
    """The vertices swap names, and vertices and edges are listed in another order."""
    names = [*instance.drawn.vertices, *instance.missing_vertices]
    new = with_names(instance, dict(zip(names, source.sample(names, len(names)), strict=True)))
    points, drawn, vertices, edges = (
        list(new.drawn.vertices.items()),
        list(new.drawn.edges),
        list(new.missing_vertices),
        list(new.missing_edges),
    )
    for listed in (points, drawn, vertices, edges):
        source.shuffle(listed)
    return Instance(Drawing(dict(points), tuple(drawn)), tuple(vertices), tuple(edges))


def subdivide(source: Random, instance: Instance) -> Instance:
    """A new vertex goes on one missing edge, and another on one drawn edge."""
    instance = moved(instance, lambda p: Point.reduced(2 * p.x, 2 * p.y, p.w))
    vertices, edges = instance.missing_vertices, list(instance.missing_edges)
    points, drawn = dict(instance.drawn.vertices), list(instance.drawn.edges)
    unused = (name for name in fresh_names(instance.drawn, len(vertices) + 2) if name not in vertices)
    if edges:
        (tail, head, _), name = edges.pop(source.randrange(len(edges))), next(unused)
        edges += [Edge(tail, name), Edge(name, head)]
        vertices += (name,)
    if drawn:
        edge, name = drawn.pop(source.randrange(len(drawn))), next(unused)
        a, b = instance.drawn.polyline(edge)[:2]
        points[name] = Point.reduced(a.x * b.w + b.x * a.w, a.y * b.w + b.y * a.w, 2 * a.w * b.w)
        drawn += [Edge(edge.tail, name), Edge(name, edge.head, edge.bends)]
    return Instance(Drawing(points, tuple(drawn)), vertices, tuple(edges))


CHANGES: dict[str, Callable[[Random, Instance], Instance]] = {
    change.__name__: change for change in (mirror, flip, shear, rename, subdivide)
}
"""The changes that stay within the paper's problem."""


def double(source: Random, instance: Instance) -> Instance:
    """One edge gets a missing twin, which can always run beside it. There must be an edge."""
    tail, head, _ = source.choice(instance.drawn.edges + instance.missing_edges)
    return Instance(instance.drawn, instance.missing_vertices, (*instance.missing_edges, Edge(tail, head)))


def add_island(source: Random, instance: Instance) -> Instance:
    """G gets another component, a missing path, which always fits beside the rest."""
    old = instance.missing_vertices
    size = 1 + source.randrange(3)
    new = [name for name in fresh_names(instance.drawn, len(old) + size) if name not in old][:size]
    return Instance(instance.drawn, (*old, *new), (*instance.missing_edges, *map(Edge, new, new[1:])))


def moved(instance: Instance, move: Callable[[Point], Point]) -> Instance:
    return Instance(mapped(instance.drawn, move), instance.missing_vertices, instance.missing_edges)


def with_names(instance: Instance, name: Mapping[str, str]) -> Instance:
    def renamed(edges: tuple[Edge, ...]) -> tuple[Edge, ...]:
        return tuple(Edge(name[edge.tail], name[edge.head], edge.bends) for edge in edges)

    points = {name[vertex]: point for vertex, point in instance.drawn.vertices.items()}
    missing = tuple(name[vertex] for vertex in instance.missing_vertices)
    return Instance(Drawing(points, renamed(instance.drawn.edges)), missing, renamed(instance.missing_edges))
