"""Polylines close to Bezier curves, in floats. Whatever comes of them is validated exactly afterwards."""

from collections.abc import Sequence
from math import ceil, log10, sqrt

_MOST_PIECES = 512
_CHUNK = 256
"""Douglas and Peucker's method can be quadratic, so it gets at most this many points at a time."""


def straight(start: complex, end: complex) -> tuple[complex, complex, complex]:
    """The three control points that continue a curve at ``start`` in a straight line."""
    return start, end, end


def flatten(curve: Sequence[complex], tolerance: float) -> list[complex]:
    """A polyline within the tolerance of a chain of cubic pieces. The ends of pieces are kept as they are."""
    line, digits = [curve[0]], decimals(tolerance)
    for first in range(0, len(curve) - 1, 3):
        a, b, c, d = curve[first : first + 4]
        if max(distance(b, a, d), distance(c, a, d)) > tolerance:
            bend = max(abs(a - 2 * b + c), abs(b - 2 * c + d))
            pieces = min(ceil(sqrt(0.75 * bend / tolerance)), _MOST_PIECES)
            for step in range(1, pieces):
                t, s = step / pieces, 1 - step / pieces
                spot = s * s * (s * a + 3 * t * b) + t * t * (3 * s * c + t * d)
                line.append(complex(round(spot.real, digits), round(spot.imag, digits)))
        if d != line[-1]:
            line.append(d)
    return line


def simplify(line: Sequence[complex], tolerance: float) -> list[complex]:
    """Some of the points, the ends among them, such that no other is further away than the tolerance."""
    last = len(line) - 1
    spans = [(first, min(first + _CHUNK, last)) for first in range(0, last, _CHUNK)]
    kept = {last, *(first for first, _ in spans)}
    while spans:
        low, high = spans.pop()
        away = ((distance(line[i], line[low], line[high]), i) for i in range(low + 1, high))
        gap, furthest = max(away, default=(0, low))
        if gap > tolerance:
            kept.add(furthest)
            spans += [(low, furthest), (furthest, high)]
    return [line[index] for index in sorted(kept)]


def decimals(tolerance: float) -> int:
    """Enough decimal places for rounding to be negligible beside the tolerance."""
    return max(0, ceil(-log10(tolerance)) + 1)


def distance(spot: complex, start: complex, end: complex) -> float:
    if start == end:
        return abs(spot - start)
    along = min(max(((spot - start) / (end - start)).real, 0), 1)
    return abs(spot - start - along * (end - start))
