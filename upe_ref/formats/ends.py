"""Routes from files that may list an edge's points from either end, with or without the ends themselves."""

from collections.abc import Sequence

from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.parts import Route
from upe_ref.model.numbers import Point

_SAME = 1e-9
"""An end this close to a centre, relative to the edge's length, is that centre in another rounding."""


def full_polyline(points: Sequence[Point], tail: Point, head: Point) -> Route:
    """The route of a polyline whose first and last point are where the edge visibly ends."""
    if _backwards(spot(points[0]), spot(points[-1]), tail, head):
        points = points[::-1]
    at_tail, at_head = _clipped(spot(points[0]), spot(points[-1]), tail, head)
    return Route(tuple(points[not at_tail : len(points) - (not at_head)]), clipped=(at_tail, at_head))


def full_curve(curve: Sequence[complex], tail: Point, head: Point) -> Route:
    """The same for the control points of a chain of cubic pieces."""
    if _backwards(curve[0], curve[-1], tail, head):
        curve = curve[::-1]
    return Route(curve=tuple(curve), clipped=_clipped(curve[0], curve[-1], tail, head))


def _backwards(first: complex, last: complex, tail: Point, head: Point) -> bool:
    start, end = spot(tail), spot(head)
    return abs(first - end) + abs(last - start) < abs(first - start) + abs(last - end)


def _clipped(first: complex, last: complex, tail: Point, head: Point) -> tuple[bool, bool]:
    start, end = spot(tail), spot(head)
    return abs(first - start) > _SAME * abs(end - start), abs(last - end) > _SAME * abs(end - start)
