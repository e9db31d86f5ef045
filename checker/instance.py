"""The instance, and the three simplest proofs: an extension, a cycle and a descent (format.md).

An extension proves a yes. Every edge of an upward drawing rises, so a no is proved by a path that returns to
its start (a *cycle*), or that leads from a drawn vertex to one that is not higher (a *descent*).
"""

from bisect import bisect_left
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from checker.drawing import Drawing, Edge, read_drawing, read_ends
from checker.geometry import rise, straightened
from checker.limits import Budget, Fault, located
from checker.reading import index, mapping, sequence, show


class Instance(NamedTuple):
    """The drawing of H, the ids of all vertices of G in the order given, and the missing edges."""

    drawn: Drawing
    vertices: dict[str, None]
    missing: list[Edge]


def read_instance(data: object, budget: Budget) -> Instance:
    """Read an instance, and refuse it unless it is valid."""
    instance = mapping(data, "the instance")
    if instance.get("format") != "upe-instance/1":
        raise Fault(f"the instance's format must be 'upe-instance/1', not {show(instance.get('format'))}")
    with located("the instance's drawn part"):
        drawn = read_drawing(instance.get("drawn"), budget)
    missing = mapping(instance.get("missing"), "the instance's missing part")
    vertices = dict.fromkeys(drawn.vertices)
    for name in sequence(missing.get("vertices"), "the instance's missing vertices"):
        if not isinstance(name, str) or name in vertices:
            raise Fault(f"the instance's missing vertex {show(name)} needs a string of its own as its id")
        vertices[name] = None
    edges: list[Edge] = []
    for entry in sequence(missing.get("edges"), "the instance's missing edges"):
        with located(f"the instance's missing edge {len(edges)}"):
            edges.append(read_ends(entry, vertices))
            sequence(entry.get("bends", ()), "bends", 0)
    budget.earn(len(edges))
    return Instance(drawn, vertices, edges)


def check_extension(instance: Instance, data: object, budget: Budget) -> None:
    """Confirm that a drawing is upward planar, has exactly G's vertices and edges, and leaves H as it was."""
    with located("the drawing"):
        drawing = read_drawing(data, budget)
    for name in (*instance.vertices, *drawing.vertices):
        if name not in drawing.vertices:
            raise Fault(f"the drawing lacks vertex {show(name)}")
        if name not in instance.vertices:
            raise Fault(f"the drawing has a vertex {show(name)} that the instance lacks")
    for name, point in instance.drawn.vertices.items():
        if drawing.vertices[name] != point:
            raise Fault(f"the drawn vertex {show(name)} has moved")
    wanted = Counter(Edge(edge.tail, edge.head) for edge in (*instance.drawn.edges, *instance.missing))
    found = Counter(Edge(edge.tail, edge.head) for edge in drawing.edges)
    for edge in (*wanted, *found):
        if wanted[edge] != found[edge]:
            raise Fault(f"the drawing has {found[edge]} edges {edge}, and the instance {wanted[edge]}")
    # H is planar, so its edges have different traces, and each one is found in an edge of its own.
    traces = sorted(straightened(edge.points) for edge in drawing.edges)
    for count, edge in enumerate(instance.drawn.edges):
        at = bisect_left(traces, trace := straightened(edge.points))
        if trace not in traces[at : at + 1]:
            raise Fault(f"the drawn edge {count} ({edge}) has moved")


def read_path(instance: Instance, data: object) -> list[Edge]:
    """Read a *path*: a non-empty list of missing edges, each starting where the one before ends."""
    count = len(instance.missing)
    path = [instance.missing[index(edge, count, "missing edge")] for edge in sequence(data, "a path")]
    if not path:
        raise Fault("a path is empty")
    for before, after in pairwise(path):
        if before.head != after.tail:
            raise Fault(f"the path breaks between {before} and {after}")
    return path


def check_cycle(path: list[Edge]) -> None:
    """Confirm that a path ends where it starts."""
    if path[0].tail != path[-1].head:
        raise Fault(f"the cycle starts at {show(path[0].tail)} and ends at {show(path[-1].head)}")


def check_descent(instance: Instance, path: list[Edge]) -> None:
    """Confirm that a path leads from a drawn vertex to one that is not higher."""
    points, tail, head = instance.drawn.vertices, path[0].tail, path[-1].head
    if tail not in points or head not in points:
        raise Fault(f"the descent from {show(tail)} to {show(head)} has an end that is not drawn")
    if rise(points[tail], points[head]) > 0:
        raise Fault(f"the descent from {show(tail)} to {show(head)} rises")
