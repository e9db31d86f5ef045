"""Polylines and the cubic Bezier curves made from them."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import ceil, dist, hypot

from upe_ref.geometry.shapes import XY
from upe_ref.layout.problem import EdgePath

_PIECES = 8


def between(one: XY, other: XY, share: float) -> XY:
    return one[0] + share * (other[0] - one[0]), one[1] + share * (other[1] - one[1])


def moved(point: XY, shift: complex) -> XY:
    return point[0] + shift.real, point[1] + shift.imag


def lengths(points: Sequence[XY]) -> list[float]:
    """From the first point to each."""
    return [0.0, *accumulate(dist(*pair) for pair in pairwise(points))]


def simplified(points: Sequence[XY], slack: float) -> list[XY]:
    """Douglas and Peucker's choice of points, which strays no farther than the slack."""
    kept, waiting = [0], [len(points) - 1]
    while waiting:
        first, last = kept[-1], waiting[-1]
        (x, y), (to_x, to_y) = points[first], points[last]
        dx, dy, worst, at = to_x - x, to_y - y, slack, None
        for index in range(first + 1, last):
            px, py = points[index][0] - x, points[index][1] - y
            share = min(max((px * dx + py * dy) / (dx * dx + dy * dy or 1), 0), 1)
            if (off := hypot(px - share * dx, py - share * dy)) > worst:
                worst, at = off, index
        if at is None:
            kept.append(waiting.pop())
        else:
            waiting.append(at)
    return [points[index] for index in kept]


def subdivided(points: Sequence[XY], step: float) -> list[XY]:
    """With more points, about a step apart; long segments get a bounded number."""
    found = [points[0]]
    for one, other in pairwise(points):
        count = min(ceil(dist(one, other) / step), 200)
        found += [between(one, other, (k + 1) / count) for k in range(count)]
    return found


def flattened(curve: Sequence[XY]) -> list[XY]:
    points = [curve[0]]
    for index in range(0, len(curve) - 3, 3):
        a, b, c, d = (complex(*point) for point in curve[index : index + 4])
        for t in ((k + 1) / _PIECES for k in range(_PIECES)):
            at = (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
            points.append((at.real, at.imag))
    return points


def arc(points: Sequence[XY], index: int, most: float, stub: float) -> list[XY]:
    """The curve for a corner. It takes at most so much of each side, and leaves a stub at an end."""
    corner, ends = points[index], []
    for other in (index - 1, index + 1):
        length = dist(corner, points[other])
        free = max(length - stub, length / 4) if other in (0, len(points) - 1) else length / 2
        ends.append(between(corner, points[other], min(free, most) / length if length else 0))
    return [ends[0], between(ends[0], corner, 2 / 3), between(ends[1], corner, 2 / 3), ends[1]]


def joined(first: XY, arcs: Sequence[Sequence[XY]], last: XY) -> EdgePath:
    """The route through these arcs, straight in between."""
    points, curve, slack = [first], [first], dist(first, last) * 1e-6
    for piece in (*arcs, [last]):
        if dist(curve[-1], piece[0]) > slack or len(curve) == 1:
            curve += [between(curve[-1], piece[0], 1 / 3), between(curve[-1], piece[0], 2 / 3), piece[0]]
            points.append(piece[0])
        curve += piece[1:]
        points += flattened(piece)[1:]
    return EdgePath(points, curve)


def angular(points: Sequence[XY]) -> EdgePath:
    return joined(points[0], [[point] for point in points[1:-1]], points[-1])
