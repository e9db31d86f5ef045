"""Where finished shapes and lines meet. This shares nothing with the placing that it judges."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import cos, dist, sin, tau

from upe_ref.layout.site import XY, Box, Shape

Segment = tuple[XY, XY]

_CORNERS = {
    Shape.RECTANGLE: [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)],
    Shape.DIAMOND: [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)],
    Shape.ELLIPSE: [(cos(tau * step / 48), sin(tau * step / 48)) for step in range(48)],
}


def outline(box: Box, margin: float = 0.0) -> list[XY]:
    """A convex polygon, counterclockwise. It is empty if the box has no inside."""
    across, along = box.width / 2 + margin, box.height / 2 + margin
    if min(across, along) <= 0:
        return []
    corners = _CORNERS[box.shape]
    if len(box.outline) > 2 and box.width and box.height:
        corners = [(2 * x / box.width, 2 * y / box.height) for x, y in box.outline]
        if sum(_left_of(side, (0, 0)) for side in pairwise([*corners, corners[0]])) < 0:
            corners.reverse()
    return [(box.x + across * x, box.y + along * y) for x, y in corners]


def inside(segment: Segment, polygon: Sequence[XY]) -> tuple[float, float] | None:
    """The part of a segment in a convex polygon, as shares of the way along it. It may be a single point."""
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
    frame = around(box, margin)
    near = [segment for segment in pairwise(points) if not apart(bounds(segment), frame)]
    polygon = outline(box, margin) if near else []
    return any(inside(segment, polygon) for segment in near)


def holds(box: Box, point: XY, margin: float = 0.0) -> bool:
    return point == (box.x, box.y) or runs_through((point, point), box, margin)


def overlap(one: Box, other: Box) -> bool:
    """Either the border of one meets the other, or it holds the other whole."""
    if apart(around(one), around(other)):
        return False
    border = outline(one) or [(one.x, one.y)]
    return runs_through([*border, border[0]], other) or holds(one, (other.x, other.y))


def meetings(one: Sequence[XY], other: Sequence[XY], slack: float) -> Iterator[Segment]:
    """What two polylines share: stretches, and points as stretches with equal ends. Some come twice."""
    whole = bounds(one, slack)
    near = [(piece, frame) for piece in pairwise(other) if not apart(frame := bounds(piece), whole)]
    for segment in pairwise(one if near else ()):
        own = bounds(segment, slack)
        for piece, frame in near:
            if not apart(own, frame) and (shared := _shared(segment, piece, slack)):
                yield shared


def distance(point: XY, segment: Segment) -> float:
    (ax, ay), (bx, by) = segment
    length = dist(*segment) or 1
    share = ((point[0] - ax) * (bx - ax) + (point[1] - ay) * (by - ay)) / length / length
    return dist(point, part_way(segment, min(max(share, 0), 1)))


def part_way(segment: Segment, share: float) -> XY:
    (ax, ay), (bx, by) = segment
    return ax + share * (bx - ax), ay + share * (by - ay)


def bounds(points: Sequence[XY], margin: float = 0.0) -> Segment:
    xs, ys = zip(*points, strict=True)
    return (min(xs) - margin, min(ys) - margin), (max(xs) + margin, max(ys) + margin)


def around(box: Box, margin: float = 0.0) -> Segment:
    across, along = box.width / 2 + margin, box.height / 2 + margin
    return (box.x - across, box.y - along), (box.x + across, box.y + along)


def apart(one: Segment, other: Segment) -> bool:
    """Of two bounds."""
    (low, high), (other_low, other_high) = one, other
    return (
        high[0] < other_low[0] or other_high[0] < low[0] or high[1] < other_low[1] or other_high[1] < low[1]
    )


def _shared(one: Segment, other: Segment, slack: float) -> Segment | None:
    touching = [end for a, b in ((one, other), (other, one)) for end in a if distance(end, b) <= slack]
    if touching:
        return max(((a, b) for a in touching for b in touching), key=lambda pair: dist(*pair))
    start, stop = _left_of(other, one[0]), _left_of(other, one[1])
    if start * stop < 0 and _left_of(one, other[0]) * _left_of(one, other[1]) < 0:
        place = part_way(one, start / (start - stop))
        return place, place
    return None


def _left_of(line: Segment, point: XY) -> float:
    (ax, ay), (bx, by) = line
    return (bx - ax) * (point[1] - ay) - (by - ay) * (point[0] - ax)
