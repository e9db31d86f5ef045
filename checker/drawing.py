"""Drawings, and the sweep that shows one to be upward planar (format.md; Lemma 2).

A *node* is a vertex or a bend, and a *segment* is the straight piece of an edge between two nodes. The sweep
is that of Shamos and Hoey. It visits the nodes by height and then from left to right, and keeps the segments
that cross the sweep line in a list `met`, from left to right. The first place where planarity fails is either
a node, where the fault is seen on arrival, or a proper crossing of two segments that were neighbours in the
list before. So the list is sorted for as long as no fault has been found.

The sweep takes O(N log N) comparisons for N nodes and segments. Points are sorted and never hashed, since
anyone can choose integers whose hashes collide.
"""

from bisect import bisect_left
from collections.abc import Container
from functools import cmp_to_key
from itertools import pairwise
from typing import NamedTuple

from checker.geometry import Line, Point, compare, line_through, point_at, rise, separates, side
from checker.limits import Budget, Fault, located
from checker.reading import mapping, number, sequence, show


class Edge(NamedTuple):
    """An edge with its polyline, ends included. A missing edge has no points."""

    tail: str
    head: str
    points: tuple[Point, ...] = ()

    def __str__(self) -> str:
        return f"{show(self.tail)} -> {show(self.head)}"


class Event(NamedTuple):
    """A node of the sweep, with the numbers of segments that pass left of it, end at it and start at it."""

    point: Point
    owner: str | int  # the id of a vertex, or the number of a bend's edge
    passing: int
    ending: int
    starting: int


class Drawing(NamedTuple):
    """An upward planar drawing, with the events of its sweep in order."""

    vertices: dict[str, Point]
    edges: list[Edge]
    events: list[Event]


class Segment(NamedTuple):
    """A straight piece of the edge with the number `edge`."""

    line: Line
    low: Point
    high: Point
    edge: int


def read_drawing(data: object, budget: Budget) -> Drawing:
    """Read a drawing, and refuse it unless it is upward planar."""

    def point(position: object) -> Point:
        x, y = sequence(position, "a point", 2)
        return point_at(number(x, budget), number(y, budget))

    drawing = mapping(data, "it")
    vertices: dict[str, Point] = {}
    edges: list[Edge] = []
    for name, position in mapping(drawing.get("vertices"), "vertices").items():
        with located(f"vertex {show(name)}"):
            if not isinstance(name, str):
                raise Fault("an id must be a string")
            vertices[name] = point(position)
    for entry in sequence(drawing.get("edges"), "edges"):
        with located(f"edge {len(edges)}"):
            tail, head, _ = read_ends(entry, vertices)
            bends = map(point, sequence(entry.get("bends", ()), "bends"))
            edges.append(Edge(tail, head, (vertices[tail], *bends, vertices[head])))
    budget.earn(len(edges))
    return Drawing(vertices, edges, sweep(vertices, edges, budget))


def read_ends(data: object, vertices: Container[str]) -> Edge:
    """Read the tail and the head of an edge, which must be among the given vertices."""
    entry = mapping(data, "an edge")
    for key in ("from", "to"):
        if not isinstance(entry.get(key), str) or entry[key] not in vertices:
            raise Fault(f"'{key}' is {show(entry.get(key))}, which is not one of the vertices")
    return Edge(entry["from"], entry["to"])


def sweep(vertices: dict[str, Point], edges: list[Edge], budget: Budget) -> list[Event]:
    """Return the events of a drawing, or raise a Fault if it is not upward planar."""

    def name(owner: str | int, part: str = "") -> str:
        return f"vertex {show(owner)}" if isinstance(owner, str) else f"{part}edge {owner} ({edges[owner]})"

    leaving: dict[str, list[Segment]] = {vertex: [] for vertex in vertices}
    nodes: list[tuple[Point, str | int, list[Segment]]] = [(vertices[v], v, leaving[v]) for v in vertices]
    for count, edge in enumerate(edges):
        for low, high in pairwise(edge.points):
            budget.spend(_effort(low, high))
            if rise(low, high) <= 0:
                raise Fault(f"edge {count}: {edge} does not rise strictly")
        first, *rest = (Segment(line_through(*ends), *ends, count) for ends in pairwise(edge.points))
        leaving[edge.tail].append(first)
        nodes += [(segment.low, count, [segment]) for segment in rest]
    in_order = cmp_to_key(compare)
    nodes.sort(key=lambda node: in_order(node[0]))
    for (point, owner, _), (following, other, _) in pairwise(nodes):
        if point == following:
            raise Fault(f"{name(owner, 'a bend of ')} and {name(other, 'a bend of ')} coincide")

    events = []
    met: list[Segment] = []
    for point, owner, fan in nodes:
        # The segments through the node will be met[start:stop], and each of them must end there.
        start = stop = bisect_left(met, 0, key=lambda segment: side(segment.line, point))
        while stop < len(met) and side(met[stop].line, point) == 0:
            if met[stop].high != point:
                raise Fault(f"{name(owner, 'a bend of ')} lies on {name(met[stop].edge)}")
            stop += 1
        # The segments that start at the node take their place, from left to right.
        fan.sort(key=cmp_to_key(_compare_directions))
        for left, right in pairwise(fan):
            if _compare_directions(left, right) == 0:
                raise Fault(f"{name(left.edge)} and {name(right.edge)} overlap")
        budget.spend((len(met) - stop) >> 9)  # The rest of the list moves.
        met[start:stop] = fan
        # Only the segments on the two sides of the change have become neighbours.
        for gap in sorted({start, start + len(fan)} - {0, len(met)}):
            left, right = met[gap - 1], met[gap]
            budget.spend(_effort(left.line, right.line))
            if separates(left.line, right.low, right.high) and separates(right.line, left.low, left.high):
                raise Fault(f"{name(left.edge)} and {name(right.edge)} cross")
        events.append(Event(point, owner, start, stop - start, len(fan)))
    return events


def _compare_directions(first: Segment, second: Segment) -> int:
    """Compare two segments that start at one node.

    The result is negative if the first leaves further left.
    """
    return side(first.line, second.high)


def _effort(first: Point, second: Point) -> int:
    """Estimate the work of multiplying the numbers of two points or lines."""
    return max(map(int.bit_length, first)) * max(map(int.bit_length, second)) >> 17
