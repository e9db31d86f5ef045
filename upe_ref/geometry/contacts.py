"""Whether finished boxes and polylines meet, in floats.

These tests judge what the search of ``layout.boxes`` has produced. The search has its own, faster geometry
and must not import this module, so that a mistake in one of the two does not hide itself.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import dist

from upe_ref.geometry.shapes import XY, Box, Rectangle, Segment, between

_HALVINGS = 16
"""``up_to_box`` bisects this often, which finds the border to within 2**-16 of a segment."""


def polygon_of(box: Box, margin: float = 0.0) -> list[XY]:
    """Return the outline of a box, grown by the margin, as a counterclockwise convex polygon.

    The list is empty if the box has no inside.
    """
    half_width, half_height = box.width / 2 + margin, box.height / 2 + margin
    if min(half_width, half_height) <= 0:
        return []
    if len(box.corners) > 2 and box.width and box.height:
        corners = [(2 * x / box.width, 2 * y / box.height) for x, y in box.corners]
        if sum(_left_of(side, (0, 0)) for side in pairwise([*corners, corners[0]])) < 0:
            corners.reverse()
    else:
        corners = [(corner.real, corner.imag) for corner in box.shape.basic.value]
    return [(box.x + half_width * x, box.y + half_height * y) for x, y in corners]


def part_inside(segment: Segment, polygon: Sequence[XY]) -> tuple[float, float] | None:
    """Return the part of a segment in a counterclockwise convex polygon, as fractions of the way along it.

    Unlike ``shapes.chord``, this accepts a segment that is a single point.

    >>> part_inside(((-4, 0), (4, 0)), polygon_of(Box(0, 0, 4, 4)))
    (0.25, 0.75)
    """
    first, last = 0.0, 1.0
    for side in pairwise([*polygon, *polygon[:1]]):
        start, stop = _left_of(side, segment[0]), _left_of(side, segment[1])
        if start < 0 and stop < 0:
            return None
        if start < 0:
            first = max(first, start / (start - stop))
        elif stop < 0:
            last = min(last, start / (start - stop))
    return (first, last) if polygon and first <= last else None


def runs_through(points: Sequence[XY], box: Box, margin: float = 0.0) -> bool:
    """Tell whether a polyline meets a box that is grown by the margin."""
    bounds = box.rectangle(margin)
    near = [segment for segment in pairwise(points) if not Rectangle.bounding(segment).is_apart(bounds)]
    polygon = polygon_of(box, margin) if near else []
    return any(part_inside(segment, polygon) for segment in near)


def contains(box: Box, point: XY, margin: float = 0.0) -> bool:
    """Tell whether a point is in a box that is grown by the margin. A box of no size contains its centre."""
    return point == (box.x, box.y) or runs_through((point, point), box, margin)


def overlap(one: Box, other: Box) -> bool:
    """Tell whether two boxes have a point in common.

    >>> overlap(Box(0, 0, 4, 4), Box(3, 3, 4, 4)), overlap(Box(0, 0, 4, 4), Box(5, 0, 4, 4))
    (True, False)
    """
    if one.rectangle().is_apart(other.rectangle()):
        return False
    # Either the border of the first box meets the second box, or the first contains the second whole.
    border = polygon_of(one) or [(one.x, one.y)]
    return runs_through([*border, border[0]], other) or contains(one, (other.x, other.y))


def up_to_box(line: list[XY], box: Box) -> list[XY]:
    """Return a polyline without the part at its end that is inside the box."""
    while len(line) > 2 and contains(box, line[-2]):
        line = line[:-1]
    outside, inside = line[-2:]
    for _ in range(_HALVINGS if contains(box, inside) and not contains(box, outside) else 0):
        middle = (outside[0] + inside[0]) / 2, (outside[1] + inside[1]) / 2
        outside, inside = (outside, middle) if contains(box, middle) else (middle, inside)
    return [*line[:-1], inside]


def common_parts(one: Sequence[XY], other: Sequence[XY], tolerance: float) -> Iterator[Segment]:
    """Yield the segments that two polylines have in common, up to the tolerance.

    A single point comes as a segment with equal ends. A part may come more than once.

    >>> list(common_parts([(0, 0), (2, 2)], [(0, 2), (2, 0)], 0.01))
    [((1.0, 1.0), (1.0, 1.0))]
    """
    whole = Rectangle.bounding(one, tolerance)
    near = [(s, bounds) for s in pairwise(other) if not (bounds := Rectangle.bounding(s)).is_apart(whole)]
    for segment in pairwise(one if near else ()):
        own = Rectangle.bounding(segment, tolerance)
        for candidate, bounds in near:
            if not own.is_apart(bounds) and (common := _common_part(segment, candidate, tolerance)):
                yield common


def distance(point: XY, segment: Segment) -> float:
    """Return the distance from a point to a segment, both given by pairs."""
    (ax, ay), (bx, by) = segment
    length = dist(*segment) or 1
    along = ((point[0] - ax) * (bx - ax) + (point[1] - ay) * (by - ay)) / length / length
    return dist(point, between(*segment, min(max(along, 0), 1)))


def _common_part(one: Segment, other: Segment, tolerance: float) -> Segment | None:
    touching = [end for a, b in ((one, other), (other, one)) for end in a if distance(end, b) <= tolerance]
    if touching:
        return max(((a, b) for a in touching for b in touching), key=lambda pair: dist(*pair))
    start, stop = _left_of(other, one[0]), _left_of(other, one[1])
    if start * stop < 0 and _left_of(one, other[0]) * _left_of(one, other[1]) < 0:
        crossing = between(*one, start / (start - stop))
        return crossing, crossing
    return None


def _left_of(line: Segment, point: XY) -> float:
    """Return twice the signed area of the triangle, which is positive if the point is left of the line."""
    (ax, ay), (bx, by) = line
    return (bx - ax) * (point[1] - ay) - (by - ay) * (point[0] - ax)
