"""The two frames of coordinates, and the maps between them.

On the *page*, x grows to the right and y to the top, whichever way the edges point. Diagrams are on the page.
A reader or writer whose format has y growing downward converts at once, with ``mirrored``.

In *our frame*, y grows along the edges. Instances, certificates and layout problems are in our frame. The
*direction* of a drawing, or its *flow*, is the way that its edges point on the page. Each map here is exact
and keeps distances.

>>> upward(Point(1, 2), "down"), on_page(Point(1, 2), "right")
(Point(x=1, y=-2, w=1), Point(x=2, y=1, w=1))
"""

from typing import NamedTuple

from upe_ref.geometry.exact import shifted
from upe_ref.geometry.shapes import XY
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

DIRECTIONS = ("up", "down", "right", "left")


def check_direction(direction: str) -> str:
    """Return a direction that a user gave, or raise InputError if it is none of the four."""
    if direction not in DIRECTIONS:
        raise InputError(f"the direction is up, down, left or right, not {shown(direction)}")
    return direction


def upward(point: Point, direction: str) -> Point:
    """Return a point of the page in our frame."""
    x, y, w = point
    across, along = (x, y) if direction in ("up", "down") else (y, x)
    return Point(across, along if direction in ("up", "right") else -along, w)


def on_page(point: Point, direction: str) -> Point:
    """Return a point of our frame on the page."""
    across, along, w = point
    along = along if direction in ("up", "right") else -along
    return Point(across, along, w) if direction in ("up", "down") else Point(along, across, w)


def mirrored(point: Point) -> Point:
    """Convert a point between the page and a file whose y grows to the bottom."""
    return Point(point.x, -point.y, point.w)


class PageMap(NamedTuple):
    """The exact map from the page of a diagram to that of a figure: a shift, a scale for each axis, a shift.

    >>> page_map = PageMap(Point(1, 1), Point(2, 3), Point(10, 10))
    >>> page_map.apply(Point(2, 2)), page_map.undo(Point(12, 13))
    (Point(x=12, y=13, w=1), Point(x=2, y=2, w=1))
    """

    origin: Point = Point(0, 0)
    scale: Point = Point(1, 1)
    margin: Point = Point(0, 0)
    """The origin comes to lie at this point."""

    def apply(self, point: Point) -> Point:
        x, y, w = shifted(point, Point(-self.origin.x, -self.origin.y, self.origin.w))
        return shifted(Point(x * self.scale.x, y * self.scale.y, w * self.scale.w), self.margin)

    def undo(self, point: Point) -> Point:
        x, y, w = self.scale
        return PageMap(self.margin, Point.of((w, x), (w, y)), self.origin).apply(point)


def upward_xy(point: complex, direction: str) -> XY:
    """Do as ``upward`` does, for a point in floats."""
    across, along = turned_size(point.real, point.imag, direction)
    return across, along if direction in ("up", "right") else -along


def page_point(point: XY, direction: str) -> complex:
    """Do as ``on_page`` does, for a point in floats."""
    along = point[1] if direction in ("up", "right") else -point[1]
    return complex(*turned_size(point[0], along, direction))


def turned_size(width: float, height: float, direction: str) -> XY:
    """Return a size on the page in our frame, or the other way round."""
    return (width, height) if direction in ("up", "down") else (height, width)
