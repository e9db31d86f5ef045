"""Polylines and cubic Bezier curves, in floats.

A *curve* is a chain of n cubic pieces, given by its 3n + 1 control points. A *polyline* is a list of corners.

The first half of this module takes complex points and serves the readers and writers of files. The second
half takes pairs and serves ``layout``.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from math import ceil, dist, hypot, log10, sqrt

from upe_ref.geometry.shapes import XY, between, distance_to_segment

_MOST_STEPS = 512
"""``flatten`` gives a cubic piece at most this many segments, even if the tolerance asks for more."""

_CHUNK = 256
"""Douglas and Peucker's method can be quadratic, so ``simplify`` gives it this many points at a time."""

_HALVINGS = 24
"""``shortened`` bisects this often, which finds the cut to within 2**-24 of a piece."""

_SAMPLES = 8
"""``sampled`` gives each cubic piece this many segments. More would be smoother, and slower to test."""

_MOST_SUBDIVISIONS = 200
"""``subdivided`` cuts a segment into at most this many parts, however long it is."""


def straight(start: complex, end: complex) -> tuple[complex, complex, complex]:
    """Return the three control points that continue a curve from ``start`` to ``end`` in a straight line."""
    return start, end, end


def decimals(tolerance: float) -> int:
    """Return a number of decimal places at which rounding is negligible beside the tolerance.

    >>> decimals(0.25), decimals(0.001)
    (2, 4)
    """
    return max(0, ceil(-log10(tolerance)) + 1)


def flatten(curve: Sequence[complex], tolerance: float) -> list[complex]:
    """Return a polyline within the tolerance of a curve.

    The ends of the pieces are kept exactly, and the points between them are rounded to a few decimals.

    >>> flatten([0j, 4j, 4 + 4j, 4 + 0j], 2)
    [0j, (2+3j), (4+0j)]
    """
    line, digits = [curve[0]], decimals(tolerance)
    for first in range(0, len(curve) - 1, 3):
        a, b, c, d = curve[first : first + 4]
        if max(distance_to_segment(b, a, d), distance_to_segment(c, a, d)) > tolerance:
            # The second derivative is at most 6 * bend, and a chord over 1 / n of the piece is off by at
            # most an eighth of that, divided by n squared.
            bend = max(abs(a - 2 * b + c), abs(b - 2 * c + d))
            steps = min(ceil(sqrt(0.75 * bend / tolerance)), _MOST_STEPS)
            for step in range(1, steps):
                t, s = step / steps, 1 - step / steps
                point = s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d)
                line.append(complex(round(point.real, digits), round(point.imag, digits)))
        if d != line[-1]:
            line.append(d)
    return line


def first_part(piece: Sequence[complex], t: float) -> list[complex]:
    """Return the control points of a cubic piece up to the parameter t, by de Casteljau's construction.

    >>> first_part([0, 4j, 4 + 4j, 4], 0.5)
    [0, 2j, (1+3j), (2+3j)]
    """
    firsts = []
    while piece:
        firsts.append(piece[0])
        piece = [a + (b - a) * t for a, b in pairwise(piece)]
    return firsts


def shortened(curve: list[complex], length: float) -> list[complex]:
    """Return a curve that stops at this distance from its former end, as it must to fit an arrowhead."""
    if not length:
        return curve
    tip = curve[-1]
    while len(curve) > 4 and abs(curve[-4] - tip) <= length:
        curve = curve[:-3]
    low, high = 0.0, 1.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_far = abs(first_part(curve[-4:], middle)[-1] - tip) > length
        low, high = (middle, high) if is_far else (low, middle)
    return curve[:-4] + first_part(curve[-4:], low)


def simplify(line: Sequence[complex], tolerance: float) -> list[complex]:
    """Return some corners of a polyline, including its ends, that keep it within the tolerance.

    >>> simplify([0, 1 + 0.1j, 2, 2 + 2j], 0.25)
    [0, 2, (2+2j)]
    """

    def farthest(first: int, last: int) -> int | None:
        start, end = line[first], line[last]
        distances = ((distance_to_segment(line[i], start, end), i) for i in range(first + 1, last))
        distance, index = max(distances, default=(0, first))
        return index if distance > tolerance else None

    return [line[index] for index in _douglas_peucker(len(line), farthest, _CHUNK)]


def _douglas_peucker(count: int, farthest: Callable[[int, int], int | None], chunk: int) -> list[int]:
    """Return the indices that the method of Douglas and Peucker (1973) keeps of ``count`` points.

    ``farthest(first, last)`` names the point between two kept ones that is farthest from their segment, or
    None if all are near enough. That point is kept too, and the two halves are treated in the same way.
    Every index that is a multiple of ``chunk`` is kept from the start.
    """
    kept, waiting = [0], [count - 1, *reversed(range(chunk, count - 1, chunk))] if count > 1 else []
    while waiting:
        index = farthest(kept[-1], waiting[-1])
        if index is None:
            kept.append(waiting.pop())
        else:
            waiting.append(index)
    return kept


def simplify_pairs(points: Sequence[XY], tolerance: float) -> list[XY]:
    """Simplify a polyline of pairs like ``simplify``, but in one chunk and always to two points or more."""

    def farthest(first: int, last: int) -> int | None:
        # The distance to the segment is written out, since making room calls this for every edge many times.
        (x, y), (to_x, to_y) = points[first], points[last]
        dx, dy, worst, found = to_x - x, to_y - y, tolerance, None
        for index in range(first + 1, last):
            px, py = points[index][0] - x, points[index][1] - y
            along = min(max((px * dx + py * dy) / (dx * dx + dy * dy or 1), 0), 1)
            if (distance := hypot(px - along * dx, py - along * dy)) > worst:
                worst, found = distance, index
        return found

    if len(points) == 1:
        return [points[0], points[0]]
    return [points[index] for index in _douglas_peucker(len(points), farthest, len(points))]


def arc_lengths(points: Sequence[XY]) -> list[float]:
    """Return the length of a polyline from its first point to each of its points.

    >>> arc_lengths([(0, 0), (3, 4), (3, 6)])
    [0.0, 5.0, 7.0]
    """
    return [0.0, *accumulate(dist(*pair) for pair in pairwise(points))]


def subdivided(points: Sequence[XY], step: float) -> list[XY]:
    """Return the same polyline with more points, about one step apart.

    >>> subdivided([(0, 0), (4, 0)], 2)
    [(0, 0), (2.0, 0.0), (4.0, 0.0)]
    """
    found = [points[0]]
    for one, other in pairwise(points):
        count = min(ceil(dist(one, other) / step), _MOST_SUBDIVISIONS)
        found += [between(one, other, (k + 1) / count) for k in range(count)]
    return found


def sampled(curve: Sequence[XY]) -> list[XY]:
    """Return a polyline with a fixed number of points on each piece of a curve."""
    points = [curve[0]]
    for index in range(0, len(curve) - 3, 3):
        a, b, c, d = (complex(*point) for point in curve[index : index + 4])
        for t in ((k + 1) / _SAMPLES for k in range(_SAMPLES)):
            point = (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d
            points.append((point.real, point.imag))
    return points


def rounded_corner(points: Sequence[XY], index: int, most: float, stub: float) -> list[XY]:
    """Return a cubic piece that can replace one corner of a polyline.

    The piece takes at most the length ``most`` from each of the two segments. It leaves half of an inner
    segment for the next corner. Of an end segment it leaves a straight ``stub`` for an arrowhead, unless
    that is more than three quarters of the segment.
    """
    corner, ends = points[index], []
    for other in (index - 1, index + 1):
        length = dist(corner, points[other])
        free = max(length - stub, length / 4) if other in (0, len(points) - 1) else length / 2
        ends.append(between(corner, points[other], min(free, most) / length if length else 0))
    # These control points make the cubic equal to the parabola whose control point is the corner.
    return [ends[0], between(ends[0], corner, 2 / 3), between(ends[1], corner, 2 / 3), ends[1]]
