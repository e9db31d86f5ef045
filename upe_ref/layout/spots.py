"""The floating-point things that polishing moves, and the natural length at each place.

A drawing may be dense in one part and sparse in another, so lengths are judged locally. The natural length
is one value for the whole drawing, lowered near clusters of drawn vertices and rising with the distance
from them.
"""

from dataclasses import dataclass
from heapq import nsmallest
from math import floor, frexp, ldexp, sqrt
from statistics import median
from typing import NamedTuple

from upe_ref.model.numbers import Point

_CLUSTER = 5
"""So many vertices close together set a length of their own."""

_GROWTH = 0.35
_SMALLEST_SHARE = 1e-5


class Place(NamedTuple):
    x: float
    y: float
    unit: float
    """The natural length here."""
    point: Point | None = None
    """The exact point, unless the floats are exact."""


@dataclass(eq=False, slots=True)
class Spot:
    """A vertex or a bend."""

    x: float
    y: float
    unit: float
    point: Point | None
    is_vertex: bool = False
    is_joint: bool = True
    """Whether just one line comes in and one goes out, so that a turn here shows."""

    @property
    def place(self) -> Place:
        return Place(self.x, self.y, self.unit, self.point)

    def move(self, place: Place) -> None:
        self.x, self.y, self.unit, self.point = place


Polyline = list[Spot]
"""An edge: its tail, its bends and its head. It is changed in place."""


class Line:
    __slots__ = ("dx", "dy", "head", "left", "length", "right", "tail")

    def __init__(self, tail: Spot, head: Spot) -> None:
        self.tail, self.head = tail, head
        self.dx, self.dy = dx, dy = head.x - tail.x, head.y - tail.y
        self.left, self.right = (tail.x, head.x) if dx > 0 else (head.x, tail.x)
        self.length = sqrt(dx * dx + dy * dy) + 1e-30

    def distance(self, spot: Spot) -> float:
        x, y = spot.x - self.tail.x, spot.y - self.tail.y
        along = (x * self.dx + y * self.dy) / self.length
        if along > self.length:
            x, y = x - self.dx, y - self.dy
        elif along > 0:
            return abs(x * self.dy - y * self.dx) / self.length
        return sqrt(x * x + y * y)


class Ruler:
    """The natural length, from the drawn vertices and edges and the number of all vertices."""

    def __init__(self, vertices: list[Spot], edges: list[Polyline], count: int) -> None:
        spots = vertices + [bend for edge in edges for bend in edge[1:-1]]
        self.longest = 1.0
        if len(spots) > 1:
            xs, ys = [spot.x for spot in spots], [spot.y for spot in spots]
            spacing = 0.6 * (max(xs) - min(xs) + max(ys) - min(ys)) / sqrt(count)
            typical = median(distance(edge[0], edge[-1]) for edge in edges) if edges else spacing
            self.longest = sqrt(spacing * min(max(typical, spacing), 3 * spacing))
        self.clusters: list[tuple[complex, float]] = []
        places = [complex(vertex.x, vertex.y) for vertex in vertices]
        for place in places if len(places) >= _CLUSTER else ():
            unit = 0.8 * nsmallest(_CLUSTER, [abs(place - other) for other in places])[-1]
            if unit < 0.9 * self.unit_at(place.real, place.imag):
                self.clusters.append((place, max(unit, _SMALLEST_SHARE * self.longest)))

    def unit_at(self, x: float, y: float) -> float:
        least, place = self.longest, complex(x, y)
        for centre, unit in self.clusters:
            if (here := unit + _GROWTH * abs(place - centre)) < least:
                least = here
        return least


def distance(one: Spot, other: Spot) -> float:
    dx, dy = one.x - other.x, one.y - other.y
    return sqrt(dx * dx + dy * dy)


def span(one: Spot, other: Spot) -> float:
    """The distance in natural lengths."""
    return 2 * distance(one, other) / (one.unit + other.unit)


def snap(value: float, precision: float) -> float:
    """The nearest multiple of the largest power of two that is at most the precision."""
    step = ldexp(0.5, frexp(precision)[1])
    return floor(value / step + 0.5) * step
