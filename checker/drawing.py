"""Drawings, and the sweep that shows one to be upward planar.

The sweep visits the nodes by height, then from left to right, and keeps the segments that it meets in a
sorted list. The first place where planarity fails is either a node, where it is seen on arrival, or a
proper crossing of two segments that were neighbours in the list before. O(N log N) comparisons.
"""

from bisect import bisect_left
from collections.abc import Container
from functools import cmp_to_key
from itertools import pairwise
from math import lcm
from typing import NamedTuple

from checker.geometry import Line, Point, compare, line_through, rise, separates, side
from checker.limits import Budget, Fault
from checker.reading import mapping, number, sequence, show


class Edge(NamedTuple):
    """An edge with its polyline, ends included. A missing edge has no points."""

    tail: str
    head: str
    points: tuple[Point, ...] = ()

    def __str__(self) -> str:
        return f"{show(self.tail)} -> {show(self.head)}"


class Event(NamedTuple):
    """A node as the sweep met it: how many segments pass left of it, end at it and start at it."""

    point: Point
    passing: int
    ending: int
    starting: int


class Drawing(NamedTuple):
    """An upward planar drawing."""

    vertices: dict[str, Point]
    edges: list[Edge]
    events: list[Event]


class Segment(NamedTuple):
    """A straight piece of an edge."""

    line: Line
    low: Point
    high: Point
    edge: int


def read_drawing(data: object, what: str, budget: Budget) -> Drawing:
    """Read a drawing, and refuse it unless it is upward planar."""
    drawing, where = mapping(data, what), what
    vertices: dict[str, Point] = {}
    edges = []
    listed = sequence(drawing.get("edges"), f"{what}.edges")
    try:
        for name, position in mapping(drawing.get("vertices"), "vertices").items():
            where = f"{what}, vertex {show(name)}"
            if not isinstance(name, str):
                raise Fault("an id must be a string")
            vertices[name] = _point(position, budget)
        for count, entry in enumerate(listed):
            where = f"{what}, edge {count}"
            tail, head, _ = read_ends(entry, vertices)
            bends = [_point(bend, budget) for bend in sequence(entry.get("bends", ()), "bends")]
            edges.append(Edge(tail, head, (vertices[tail], *bends, vertices[head])))
            if any(rise(low, high) <= 0 for low, high in pairwise(edges[-1].points)):
                raise Fault(f"{edges[-1]} does not rise strictly")
        where = what
        budget.earn(len(edges))
        return Drawing(vertices, edges, sweep(vertices, edges, budget))
    except Fault as fault:
        raise Fault(f"{where}: {fault}") from None


def read_ends(data: object, vertices: Container[str]) -> Edge:
    """An edge between two of the given vertices."""
    entry = mapping(data, "an edge")
    for key in ("from", "to"):
        if not isinstance(entry.get(key), str) or entry[key] not in vertices:
            raise Fault(f"'{key}' is {show(entry.get(key))}, which is not one of the vertices")
    return Edge(entry["from"], entry["to"])


def _point(data: object, budget: Budget) -> Point:
    across, up = sequence(data, "a point", 2)
    x, y = number(across, budget), number(up, budget)
    w = lcm(x.denominator, y.denominator)
    return x.numerator * (w // x.denominator), y.numerator * (w // y.denominator), w


def sweep(vertices: dict[str, Point], edges: list[Edge], budget: Budget) -> list[Event]:
    """The events of a drawing whose segments rise strictly. Raises a Fault unless it is planar."""

    def name(owner: str | int) -> str:
        return f"vertex {show(owner)}" if isinstance(owner, str) else f"edge {owner} ({edges[owner]})"

    def node(owner: str | int) -> str:
        return name(owner) if isinstance(owner, str) else f"a bend of {name(owner)}"

    owners: dict[Point, str | int] = {}
    nodes: list[tuple[str | int, Point]] = list(vertices.items())
    nodes += [(count, bend) for count, edge in enumerate(edges) for bend in edge.points[1:-1]]
    for owner, point in nodes:
        if point in owners:
            raise Fault(f"{node(owners[point])} and {node(owner)} coincide")
        owners[point] = owner
    leaving: dict[Point, list[Segment]] = {}
    for count, edge in enumerate(edges):
        for low, high in pairwise(edge.points):
            leaving.setdefault(low, []).append(Segment(line_through(low, high), low, high, count))

    events = []
    met: list[Segment] = []
    for point in sorted(owners, key=cmp_to_key(compare)):
        start = stop = bisect_left(met, 0, key=lambda segment: side(segment.line, point))
        while stop < len(met) and side(met[stop].line, point) == 0:
            if met[stop].high != point:
                raise Fault(f"{node(owners[point])} lies on {name(met[stop].edge)}")
            stop += 1
        fan = sorted(leaving.get(point, ()), key=cmp_to_key(_compare_directions))
        for left, right in pairwise(fan):
            if _compare_directions(left, right) == 0:
                raise Fault(f"{name(left.edge)} and {name(right.edge)} overlap")
        met[start:stop] = fan
        for gap in {start, start + len(fan)} - {0, len(met)}:
            left, right = met[gap - 1], met[gap]
            budget.spend(max(map(int.bit_length, left.line)) * max(map(int.bit_length, right.line)) >> 18)
            if separates(left.line, right.low, right.high) and separates(right.line, left.low, left.high):
                raise Fault(f"{name(left.edge)} and {name(right.edge)} cross")
        events.append(Event(point, start, stop - start, len(fan)))
    return events


def _compare_directions(first: Segment, second: Segment) -> int:
    """Negative if the first of two segments from one node leaves further left."""
    return side(first.line, second.high)
