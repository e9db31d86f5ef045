"""How an editor shows a node or an edge, whichever dialect says so. Places are on the page, with y upward."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, NamedTuple

from upe_ref.formats.diagram.coordinates import shifted, spot
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.diagram.parts import Route
from upe_ref.model.numbers import Point

ORIGIN = Point(0, 0)


class Typed(str):
    """The text of a value, which is all that keeps a decimal exact, with the name of its GraphML type."""

    kind = "string"

    @classmethod
    def of(cls, text: str, kind: str) -> "Typed":
        value = cls(text)
        value.kind = kind
        return value


class Box(NamedTuple):
    centre: Point
    size: Point

    @staticmethod
    def at(corner: Point, size: Point) -> "Box":
        """From the top left corner, as a file whose y grows down has it."""
        return Box(mirrored(shifted(corner, Point(size.x, size.y, 2 * size.w))), size)

    def corner(self) -> Point:
        return shifted(mirrored(self.centre), Point(-self.size.x, -self.size.y, 2 * self.size.w))

    def port(self, share: Point, offset: Point = ORIGIN) -> Point:
        """The point a share of the size, and then an offset, to the right of the centre and below it."""
        away = Point(share.x * self.size.x, share.y * self.size.y, share.w * self.size.w)
        return shifted(self.centre, mirrored(shifted(away, offset)))


@dataclass(frozen=True)
class Node:
    id: str
    values: Mapping[str, Any] = field(default_factory=dict)
    parent: str | None = None
    group: bool = False
    closed: bool = False
    """Whether it is a folder that hides what it holds."""
    box: Box | None = None
    label: str | None = None
    hidden: bool = False
    native: Any = None
    unread: str | None = None
    """The name of something that looks like a position, and that we cannot read."""


class Shape(Enum):
    """What the points of an edge are."""

    POLYLINE = "bends"
    BEZIER = "control points of cubic pieces"
    ARC = "an apex"
    OTHER = "points of another kind of curve"


@dataclass(frozen=True)
class Look:
    """Of an edge. With no route, generic attributes may give one."""

    route: Route | None = None
    label: str | None = None
    arrows: tuple[bool, bool] | None = None
    """Whether the source and the target have an arrowhead, if the file says."""
    hidden: bool = False
    native: Any = None
    remark: str | None = None
    """What was assumed about the route."""
    unread: str | None = None

    def along(self, line: Sequence[Point], tail: Point, head: Point, shape: Shape) -> "Look":
        """With the route of a line that runs from port to port, between nodes with these centres."""
        clipped = line[0] != tail, line[-1] != head
        if shape is Shape.BEZIER and len(line) % 3 == 1:
            return replace(self, route=Route(curve=tuple(map(spot, line)), clipped=clipped))
        if shape is Shape.ARC and len(line) == 3:
            return self._arc(*map(spot, line), clipped=clipped)
        route = Route(tuple(line[not clipped[0] : len(line) - (not clipped[1])]), clipped=clipped)
        if shape is not Shape.POLYLINE and len(line) > 2:
            remark = "warning: curves were replaced by the polyline through their control points"
            return replace(self, route=route, remark=remark)
        return replace(self, route=route)

    def arched(self, ports: Sequence[Point], tail: Point, head: Point, height: float, fixed: bool) -> "Look":
        """With an arc to the left of its course, whose height is a share of its length unless fixed."""
        start, end = spot(ports[0]), spot(ports[-1])
        if not height or start == end:
            return self.along((ports[0], ports[-1]), tail, head, Shape.POLYLINE)
        apex = (start + end) / 2 + 1j * (end - start) * height / (abs(end - start) if fixed else 1)
        return self._arc(start, apex, end, clipped=(ports[0] != tail, ports[-1] != head))

    def _arc(self, start: complex, apex: complex, end: complex, *, clipped: tuple[bool, bool]) -> "Look":
        curve = start, (4 * apex - end) / 3, (4 * apex - start) / 3, end
        remark = self.remark or "arcs were taken as the parabola through their apex"
        return replace(self, route=Route(curve=curve, clipped=clipped), remark=remark)


class Wire(NamedTuple):
    """An edge as it is written."""

    source: str | None
    target: str | None
    directed: bool
    values: Mapping[str, Any]
    look: Callable[[Node, Node], Look]
    """Given the nodes that it visibly joins."""
