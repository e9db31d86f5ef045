"""What growing a drawing starts from and ends with, as plain floats.

Everything is in the file's units, and in our frame: y grows along the flow, so a width is measured across the
flow and a height along it.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

XY = tuple[float, float]


class Shape(Enum):
    """What edges end at and keep clear of. Boxes keep clear of each other's whole rectangles."""

    RECTANGLE = "rectangle"
    ELLIPSE = "ellipse"
    DIAMOND = "diamond"


class EdgeStyle(Enum):
    SMOOTH = "smooth"
    POLYLINE = "polyline"
    ORTHOGONAL = "orthogonal"


class Box(NamedTuple):
    """A shape by its centre and its whole size."""

    x: float
    y: float
    width: float
    height: float
    shape: Shape = Shape.RECTANGLE
    outline: Sequence[XY] = ()
    """The corners of a convex polygon, as offsets from the centre, if edges should end there instead."""


class Route(NamedTuple):
    """An old edge, flattened, with its arrowheads. An end that is no old box is ignored."""

    tail: str
    head: str
    points: Sequence[XY]
    curve: Sequence[XY] = ()
    """The 3n + 1 control points of the same, if it is a spline. A spread keeps their number where it can."""


class Cluster(NamedTuple):
    """A frame round some vertices. The members are old and new ones, also those of the clusters inside."""

    box: Box
    members: frozenset[str]


class NewVertex(NamedTuple):
    width: float
    height: float
    shape: Shape = Shape.RECTANGLE
    outline: Sequence[XY] = ()


class NewEdge(NamedTuple):
    """Loops, parallel edges and cycles are allowed."""

    tail: str
    head: str
    label: XY | None = None
    """The width and height of its label."""
    tail_port: XY | None = None
    head_port: XY | None = None
    """A fixed end on the border, as an offset from the centre."""


@dataclass(frozen=True)
class Site:
    boxes: Mapping[str, Box]
    routes: Sequence[Route]
    new_vertices: Mapping[str, NewVertex]
    new_edges: Sequence[NewEdge]
    labels: Sequence[Box] = ()
    clusters: Sequence[Cluster] = ()
    style: EdgeStyle = EdgeStyle.SMOOTH
    node_gap: float | None = None
    """Between the borders of neighbours in a rank. What the file does not state is measured."""
    rank_gap: float | None = None
    """Between the borders of consecutive ranks."""
    arrow: float = 10.0
    """The length of an arrowhead."""


@dataclass(frozen=True)
class Start:
    """A drawing of points in which some of the new edges cross nothing."""

    centres: Mapping[str, XY]
    """Of any of the new vertices."""
    bends: Mapping[int, Sequence[XY]]
    """For each of those edges, by its index among the new ones: its points between the two centres."""
    against: frozenset[int] = frozenset()
    """The new edges that are known to run against the flow."""


@dataclass(frozen=True)
class Stretch:
    """An increasing map of one axis: linear between its knots, and a shift before and after them."""

    knots: Sequence[XY] = ()
    """Pairs of a value and its image."""

    def __call__(self, value: float) -> float:
        if not self.knots:
            return value
        after = bisect_right(self.knots, value, key=lambda knot: knot[0])
        start, image = self.knots[max(after - 1, 0)]
        if not 0 < after < len(self.knots):
            return value + image - start
        stop, next_image = self.knots[after]
        return image + (value - start) * (next_image - image) / (stop - start)


@dataclass(frozen=True)
class Spread:
    """How the old drawing was spread. Boxes and labels keep their sizes, and their centres are mapped."""

    x: Stretch = Stretch()
    y: Stretch = Stretch()

    def __call__(self, point: XY) -> XY:
        return self.x(point[0]), self.y(point[1])

    def box(self, box: Box) -> Box:
        return box._replace(x=self.x(box.x), y=self.y(box.y))

    def frame(self, box: Box) -> Box:
        """The frame of a cluster, which grows."""
        left, low = self((box.x - box.width / 2, box.y - box.height / 2))
        right, high = self((box.x + box.width / 2, box.y + box.height / 2))
        return Box((left + right) / 2, (low + high) / 2, right - left, high - low, box.shape)


class NewRoute(NamedTuple):
    """A new edge from the border of its tail to the border of its head, where the arrow's tip is."""

    points: Sequence[XY]
    """The corners of a polyline. For a smooth edge, the curve flattened."""
    curve: Sequence[XY]
    """The same as 3n + 1 control points of cubic Bezier curves. It ends straight, for an arrowhead."""
    label: XY | None = None
    """The centre of its label."""


@dataclass(frozen=True)
class Placement:
    centres: Mapping[str, XY]
    routes: Sequence[NewRoute]
    """One for each new edge, in their order."""
    cramped: Sequence[str] = ()
    """The vertices for which, or for whose new edges, there was no room."""
    spread: Spread | None = None
    """None if the old drawing stays as it is. Otherwise everything here is in the spread drawing."""
    old_routes: Mapping[int, NewRoute] = field(default_factory=dict)
    """After a spread, the old routes that changed shape, by index. Others shift with their first point."""
    frames: Mapping[int, Box] = field(default_factory=dict)
    """The clusters, by index, whose frames had to grow round new members or with the spread."""
