"""Predicates and distances on exact points.

A distance is seldom rational, so it is kept as its square. The square is worked out in integers and then
rounded up to 60 digits, so it is zero only if the distance is.
"""

from collections.abc import Mapping, Sequence
from decimal import ROUND_CEILING, Context, Decimal
from itertools import groupby
from typing import NamedTuple

from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point, Ratio, parse_number, point_between, turn

ExactLine = tuple[Point, ...]
"""The corners of a polyline, or the control points of a curve."""

Positions = Mapping[str, Point]
"""The point of each vertex, by its name."""

_ROUND_UP = Context(prec=60, rounding=ROUND_CEILING, Emax=10**9, Emin=-(10**9))
_TWO_DIGITS = Context(prec=2, rounding=ROUND_CEILING, Emax=10**9, Emin=-(10**9))


def rises(low: Point, high: Point) -> bool:
    """Tell whether the second point is strictly higher than the first."""
    return low.y * high.w < high.y * low.w


def shifted(point: Point, offset: Point) -> Point:
    return Point.reduced(
        point.x * offset.w + offset.x * point.w, point.y * offset.w + offset.y * point.w, point.w * offset.w
    )


def lies_on(point: Point, a: Point, b: Point) -> bool:
    """Tell whether the point is on the segment from a to b, whose ends count."""
    between = ((a[i] * point.w - point[i] * a.w) * (b[i] * point.w - point[i] * b.w) <= 0 for i in (0, 1))
    return not turn(a, b, point) and all(between)


def distinct(line: Sequence[Point]) -> ExactLine:
    """Return the line with each run of equal points reduced to one."""
    return tuple(point for point, _ in groupby(line))


class Deviation(NamedTuple):
    """A point that was found, the point where it should be, and the square of their distance."""

    square: Decimal
    found: Point
    wanted: Point


def deviation(found: Point, wanted: Point) -> Deviation:
    """Measure the distance between two points.

    >>> deviation(Point(0, 0), Point(3, 4)).square
    Decimal('25')
    """
    x, y, w = _vector(found, wanted)
    return Deviation(_ROUND_UP.divide(x * x + y * y, w * w), found, wanted)


def polyline_deviation(found: Sequence[Point], wanted: Sequence[Point]) -> Deviation:
    """Return an upper bound on the Frechet distance of two polylines with one start, in linear time.

    Two walkers go along the polylines and never step back. In each step, one walks to its next corner and
    the other to the nearest point that is still ahead on its current segment. The step that leaves them
    closer is taken, and the result is their greatest distance. So a polyline that doubles back along the
    other is not close to it, although all of its points are.
    """
    # Each walker is on the segment that ends at its corner `ahead`, and has `passed` a fraction of it.
    lines, ahead, passed = (found, wanted), [1, 1], [(0, 1), (0, 1)]
    widest = deviation(found[-1], wanted[-1])
    while ahead[0] < len(found) or ahead[1] < len(wanted):
        moves = []
        for side, other in ((0, 1), (1, 0)):
            if ahead[side] < len(lines[side]):
                corner, segment = lines[side][ahead[side]], lines[other][ahead[other] - 1 : ahead[other] + 1]
                fraction, partner = _nearest(corner, segment[0], segment[-1], passed[other])
                apart = deviation(partner, corner) if side else deviation(corner, partner)
                moves.append((apart, side, fraction))
        apart, side, fraction = min(moves)
        ahead[side] += 1
        passed[side], passed[1 - side] = (0, 1), fraction
        widest = max(widest, apart)
    return widest


def parse_tolerance(value: object) -> Decimal:
    """Read a tolerance that a user gave, and return its square.

    >>> parse_tolerance("1/2")
    Decimal('0.25')
    """
    try:
        numerator, denominator = parse_number(value)
    except InputError as error:
        raise InputError(f"the tolerance: {error}") from None
    if numerator < 0:
        raise InputError(f"the tolerance is {shown(value)}, which is negative")
    return _ROUND_UP.divide(numerator * numerator, denominator * denominator)


def format_distance(square: Decimal) -> str:
    """Write the distance that has this square, rounded up to two digits.

    >>> [format_distance(Decimal(square)) for square in ("2", "1e-32", "90000")]
    ['1.5', '1e-16', '300']
    """
    root = _TWO_DIGITS.plus(_ROUND_UP.sqrt(square))
    if _ROUND_UP.multiply(root, root) < square:  # Decimal's sqrt rounds to nearest in every context.
        root = _TWO_DIGITS.next_plus(root)
    root = root.normalize(_TWO_DIGITS)
    return f"{root:f}" if -5 < root.adjusted() < 9 else f"{root:e}"


def _vector(start: Point, end: Point) -> tuple[int, int, int]:
    """Return ``end - start`` in homogeneous coordinates that are not reduced."""
    return end.x * start.w - start.x * end.w, end.y * start.w - start.y * end.w, start.w * end.w


def _nearest(point: Point, start: Point, end: Point, least: Ratio) -> tuple[Ratio, Point]:
    """Find the nearest point of a segment that is at least the fraction ``least`` along it.

    The result is the fraction at which that point lies, and the point.
    """
    if start == end:
        return least, start
    (x, y, w), (to_x, to_y, to_w) = _vector(start, end), _vector(start, point)
    top, bottom = (x * to_x + y * to_y) * w, (x * x + y * y) * to_w
    top, bottom = least if top * least[1] < least[0] * bottom else (min(top, bottom), bottom)
    return (top, bottom), point_between(start, end, top, bottom)
