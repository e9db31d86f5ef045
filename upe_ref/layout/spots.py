"""The floating-point things that polishing moves."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import floor, frexp, ldexp, sqrt
from typing import NamedTuple

from upe_ref.geometry.shapes import XY, Outline
from upe_ref.model.numbers import Point


class Place(NamedTuple):
    x: float
    y: float
    unit: float
    """The natural length here."""
    point: Point | None = None
    """The exact point, unless the floats are exact."""


@dataclass(eq=False, slots=True)
class Spot:
    """A vertex, a bend, or a label: that has a size and is no vertex."""

    x: float
    y: float
    unit: float
    point: Point | None = None
    is_vertex: bool = False
    is_joint: bool = True
    """Whether just one line comes in and one goes out, so that a turn here shows."""
    wide: float = 0.0
    tall: float = 0.0
    """Half the width and half the height."""
    shape: Outline = Outline.RECTANGLE
    outline: Sequence[XY] = ()
    lines: list["Line"] = field(default_factory=list, repr=False)
    """Those that end here and are settled in the scene."""

    @property
    def place(self) -> Place:
        return Place(self.x, self.y, self.unit, self.point)

    def move(self, place: Place) -> None:
        self.x, self.y, self.unit, self.point = place


Polyline = list[Spot]
"""A tail, some bends and a head."""


@dataclass(eq=False, slots=True)
class Wire:
    """An edge, in the direction of the flow."""

    spots: Polyline
    is_planar: bool = True
    """Whether it must not cross another of which this holds."""
    is_turned: bool = False
    """Whether its arrow points at the first spot."""
    ports: tuple[XY | None, XY | None] = (None, None)
    tail: Spot = field(init=False)
    head: Spot = field(init=False)

    def __post_init__(self) -> None:
        self.tail, self.head = self.spots[0], self.spots[-1]

    @property
    def lean(self) -> float:
        """How far to the right of the tail the head is when the two ports are in line."""
        leaving, arriving = (port[0] if port else 0.0 for port in self.ports)
        return leaving - arriving

    def far_end(self, vertex: Spot) -> Spot:
        return self.head if self.tail is vertex else self.tail


class Line:
    """A straight piece of a wire, from (x, y) by (dx, dy). It shows from ``start`` to ``stop`` along it."""

    __slots__ = (
        *("dx", "dy", "head", "high", "left", "length", "low"),
        *("right", "start", "stop", "tail", "wire", "x", "y"),
    )

    def __init__(self, tail: Spot, head: Spot, wire: Wire, ends: tuple[XY, XY] | None = None) -> None:
        self.tail, self.head, self.wire = tail, head, wire
        (x, y), (to_x, to_y) = ends or ((tail.x, tail.y), (head.x, head.y))
        self.x, self.y = x, y
        self.dx, self.dy = dx, dy = to_x - x, to_y - y
        self.left, self.right = (x, to_x) if dx > 0 else (to_x, x)
        self.low, self.high = (y, to_y) if dy > 0 else (to_y, y)
        self.start = 0.0
        self.stop = self.length = sqrt(dx * dx + dy * dy) + 1e-30

    def at(self, along: float) -> XY:
        return self.x + self.dx * along / self.length, self.y + self.dy * along / self.length

    def distance(self, spot: Spot) -> float:
        x, y = spot.x - self.x, spot.y - self.y
        along = (x * self.dx + y * self.dy) / self.length
        if along > self.length:
            x, y = x - self.dx, y - self.dy
        elif along > 0:
            return abs(x * self.dy - y * self.dx) / self.length
        return sqrt(x * x + y * y)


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
