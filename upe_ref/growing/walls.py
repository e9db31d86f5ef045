"""The lines of an old drawing that a new edge may not meet, on a fine grid.

Each wall lies on an old edge, in a box, or in the short gap between an edge and the box that it ends at. So a
new edge that keeps clear of what is drawn keeps clear of the walls, except within its own two boxes. There it
is taken to run straight to the centre. That is why a box at which a new edge ends holds no wall but *spokes*:
straight lines from its centre to where old edges meet its border. See docs/grow.md for the whole argument.
"""

from collections.abc import Iterator
from itertools import pairwise
from math import floor, log10
from typing import NamedTuple

from upe_ref.geometry.contacts import contains, part_inside, polygon_of
from upe_ref.geometry.shapes import XY, Box, Rectangle, Segment, between
from upe_ref.layout.problem import LayoutProblem, OldEdge
from upe_ref.model.drawing import Edge
from upe_ref.model.numbers import Point

_DIGITS = 9
_GAP = 0.25
"""An edge that stops within this many arrowheads of its box is attached to it."""
_RIM = 0.001
"""The share of a box that counts as its border, so that rounding cannot detach an edge that ends there."""


class Wall(NamedTuple):
    start: Point
    stop: Point
    edge: Edge


class Grid:
    """Integer points that keep the leading digits of the drawing's largest coordinate."""

    def __init__(self, site: LayoutProblem) -> None:
        points = [*(box[:2] for box in site.boxes.values()), *(p for r in site.routes for p in r.points)]
        largest = max((abs(value) for point in points for value in point), default=0) or 1
        self._steps: int = 10 ** min(max(_DIGITS - floor(log10(largest)), 0), 300)

    def point(self, place: XY) -> Point:
        return Point(round(place[0] * self._steps), round(place[1] * self._steps))

    def in_units(self, point: Point) -> Point:
        """From the grid back to the units of the file."""
        return Point.reduced(point.x, point.y, point.w * self._steps)


def old_ends(site: LayoutProblem) -> dict[str, Box]:
    """The old boxes at which new edges end."""
    names = (name for edge in site.new_edges for name in (edge.tail, edge.head))
    return {name: site.boxes[name] for name in names if name in site.boxes}


def walls(site: LayoutProblem, grid: Grid) -> Iterator[Wall]:
    hollows = [
        ((box.x, box.y), polygon, Rectangle.bounding(polygon))
        for box in old_ends(site).values()
        if (polygon := polygon_of(box, -_RIM * min(box.width, box.height)))
    ]
    for route in site.routes:
        segments = [*pairwise(route.points), *_attachments(route, site)]
        for centre, polygon, frame in hollows:
            if segments and not frame.is_apart(
                Rectangle.bounding([end for segment in segments for end in segment])
            ):
                segments = [piece for segment in segments for piece in _spoked(segment, centre, polygon)]
        for start, stop in segments:
            yield Wall(grid.point(start), grid.point(stop), Edge(route.tail, route.head))


def _attachments(route: OldEdge, site: LayoutProblem) -> Iterator[Segment]:
    for name in (route.tail, route.head):
        for end in (*route.points[:1], *route.points[-1:]):
            if (box := site.boxes.get(name)) and contains(box, end, _GAP * site.arrow):
                yield (box.x, box.y), end


def _spoked(segment: Segment, centre: XY, polygon: list[XY]) -> Iterator[Segment]:
    """The segment, with spokes for its part in the polygon."""
    if centre in segment or not (hidden := part_inside(segment, polygon)):
        yield segment
        return
    for end, share, is_outside in zip(segment, hidden, (hidden[0] > 0, hidden[1] < 1), strict=True):
        if is_outside:
            border = between(*segment, share)
            yield from ((end, border), (centre, border))
