"""The input and the output of the layout for ``upe grow``: a drawing with boxes, and what to add to it.

Everything is in floats and in the units of the user's file. The frame is ours: y grows along the flow, so a
width is measured across the flow and a height along it. The parts that the drawing already has are *old*, and
the parts to be added are *new*.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from upe_ref.geometry.curves import EdgeStyle
from upe_ref.geometry.shapes import XY, Box, Outline, Rectangle


class OldEdge(NamedTuple):
    """An edge of the old drawing. A ``tail`` or ``head`` that names no old box is ignored."""

    tail: str
    head: str
    points: Sequence[XY]
    """This is the edge as a polyline, up to the tips of its arrowheads."""
    curve: Sequence[XY] = ()
    """A spline also gives its 3n + 1 control points. Making room keeps their number where it can."""


class Cluster(NamedTuple):
    """A frame around some vertices. The members are old and new ones, including those of nested clusters."""

    box: Box | None
    """A new cluster has only new members, and no frame yet."""
    members: frozenset[str]
    title_room: Rectangle = Rectangle(0, 0, 0, 0)
    """For the sake of the title, each side of the frame stays this much farther from a new member."""


class NewVertex(NamedTuple):
    """A vertex to be placed. The fields are those of a ``Box`` without its centre."""

    width: float
    height: float
    shape: Outline = Outline.RECTANGLE
    corners: Sequence[XY] = ()

    def at(self, x: float, y: float) -> Box:
        return Box(x, y, *self)


class NewEdge(NamedTuple):
    """An edge to be routed. Loops, parallel edges and cycles are allowed."""

    tail: str
    head: str
    label: XY | None = None
    """This is the width and the height of its label."""
    tail_port: XY | None = None
    head_port: XY | None = None
    """A port is a fixed end on the border of a box, given as an offset from the centre."""


class Pin(NamedTuple):
    """The height at which a new vertex must be, and perhaps also its x."""

    x: float | None
    y: float

    def nearest(self, point: XY) -> XY:
        """Return the nearest point that the pin allows."""
        return point[0] if self.x is None else self.x, self.y


@dataclass(frozen=True)
class LayoutProblem:
    """An old drawing, given by ``boxes``, ``routes``, ``labels`` and ``clusters``, and the new parts."""

    boxes: Mapping[str, Box]
    routes: Sequence[OldEdge]
    new_vertices: Mapping[str, NewVertex]
    new_edges: Sequence[NewEdge]
    labels: Sequence[Box] = ()
    clusters: Sequence[Cluster] = ()
    style: EdgeStyle = EdgeStyle.SMOOTH
    node_gap: float | None = None
    """This is the distance between the borders of neighbours in a rank. If it is None, it is measured."""
    rank_gap: float | None = None
    """This is the least distance between the borders of consecutive ranks. It is also measured."""
    arrow: float = 10.0
    """This is the length of an arrowhead."""
    pins: Mapping[str, Pin] = field(default_factory=dict)
    """These new vertices must be where their pins say, whatever that costs."""


@dataclass(frozen=True)
class StartLayout:
    """Positions and bends from which the search can start. The sizes of the boxes need not fit them.

    The exact solver supplies one, in which the edges that have ``bends`` cross nothing.
    """

    centres: Mapping[str, XY]
    """Any of the new vertices may have a centre."""
    bends: Mapping[int, Sequence[XY]]
    """This maps the index of a new edge to its points between the two centres."""
    against: frozenset[int] = frozenset()
    """These new edges are known to run against the flow."""


@dataclass(frozen=True)
class AxisMap:
    """An increasing map of one axis, which is linear between its knots and a shift before and after them.

    >>> widen = AxisMap([(0, 0), (10, 30)])
    >>> widen(-5), widen(5), widen(20)
    (-5, 15.0, 40)
    """

    knots: Sequence[XY] = ()
    """Each knot is a value and its image. They are in increasing order."""

    def __call__(self, value: float) -> float:
        if not self.knots:
            return value
        after = bisect_right(self.knots, value, key=lambda knot: knot[0])
        start, image = self.knots[max(after - 1, 0)]
        if not 0 < after < len(self.knots):
            return value + image - start
        stop, next_image = self.knots[after]
        return image + (value - start) * (next_image - image) / (stop - start)

    def then(self, second: "AxisMap") -> "AxisMap":
        """Return the map that applies this one and then the second."""
        inverse = AxisMap([(image, value) for value, image in self.knots])
        values = sorted({value for value, _ in self.knots} | {inverse(value) for value, _ in second.knots})
        return AxisMap([(value, second(self(value))) for value in values])


@dataclass(frozen=True)
class Spread:
    """A map of the plane that pulls the old drawing apart to make room, and keeps its order on both axes."""

    x: AxisMap = AxisMap()
    y: AxisMap = AxisMap()

    def __call__(self, point: XY) -> XY:
        return self.x(point[0]), self.y(point[1])

    def then(self, second: "Spread") -> "Spread":
        """Return the map that applies this one and then the second."""
        return Spread(self.x.then(second.x), self.y.then(second.y))

    def growth(self) -> float:
        """Return how much wider and how much higher this makes the plane, together."""
        ends = [(axis.knots[0], axis.knots[-1]) for axis in (self.x, self.y) if axis.knots]
        return sum((last[1] - first[1]) - (last[0] - first[0]) for first, last in ends)

    def pin(self, pin: Pin) -> Pin:
        """Map a pin, which keeps its place among the old parts."""
        return Pin(None if pin.x is None else self.x(pin.x), self.y(pin.y))

    def box(self, box: Box) -> Box:
        """Map a vertex or a label, which keeps its size."""
        return box._replace(x=self.x(box.x), y=self.y(box.y))

    def frame(self, box: Box | None) -> Box | None:
        """Map the frame of a cluster, if it has one. A frame grows with the drawing."""
        if box is None:
            return None
        left, bottom, right, top = box.rectangle()
        return Rectangle(*self((left, bottom)), *self((right, top))).box()._replace(shape=box.shape)


class EdgePath(NamedTuple):
    """The course of an edge from the border of its tail to the tip of its arrowhead."""

    points: Sequence[XY]
    """These are the corners of a polyline. For a smooth edge, they are points on the curve."""
    curve: Sequence[XY]
    """This is the same course as 3n + 1 Bezier control points. It ends straight, to fit an arrowhead."""
    label: XY | None = None
    """This is the centre of its label."""


@dataclass(frozen=True)
class Placement:
    """The solution of a ``LayoutProblem``."""

    centres: Mapping[str, XY]
    routes: Sequence[EdgePath]
    """There is one path for each new edge, in their order."""
    cramped: Sequence[str] = ()
    """There was no room for these vertices, or for their new edges."""
    room_would_help: bool = False
    """The old drawing was not to be spread, but a spread that gives a better drawing was found."""
    spread: Spread | None = None
    """This is None if the old drawing stays as it is. Otherwise all other fields refer to the spread one."""
    old_routes: Mapping[int, EdgePath] = field(default_factory=dict)
    """These old edges, by index, changed shape in the spread. The others shift with their first point."""
    frames: Mapping[int, Box] = field(default_factory=dict)
    """These clusters, by index, have frames that are new, or that grew round new members or in a spread."""
