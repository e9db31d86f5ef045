"""How far a point or a polyline is from where it should be. Distances are kept as their squares.

A square is worked out in integers and rounded up to 60 digits, so it is zero only if the distance is.
"""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Context, Decimal
from typing import NamedTuple

from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point, Ratio, parse_number

_UP = Context(prec=60, rounding=ROUND_CEILING, Emax=10**9, Emin=-(10**9))
_SHORT = Context(prec=2, rounding=ROUND_CEILING, Emax=10**9, Emin=-(10**9))


class Gap(NamedTuple):
    square: Decimal
    found: Point
    wanted: Point


def parse_tolerance(value: object) -> Decimal:
    """The square of a tolerance."""
    try:
        top, bottom = parse_number(value)
    except InputError as error:
        raise InputError(f"the tolerance: {error}") from None
    if top < 0:
        raise InputError(f"the tolerance is {shown(value)}, which is negative")
    return _UP.divide(top * top, bottom * bottom)


def length(square: Decimal) -> str:
    """The distance, rounded up to two digits.

    >>> length(Decimal(2)), length(Decimal("1e-32")), length(Decimal(90000))
    ('1.5', '1e-16', '300')
    """
    root = _SHORT.plus(_UP.sqrt(square))
    root = (_SHORT.next_plus(root) if _UP.multiply(root, root) < square else root).normalize(_SHORT)
    return f"{root:f}" if -5 < root.adjusted() < 9 else f"{root:e}"


def gap(found: Point, wanted: Point) -> Gap:
    x, y, w = _step(found, wanted)
    return Gap(_UP.divide(x * x + y * y, w * w), found, wanted)


def line_gap(found: Sequence[Point], wanted: Sequence[Point]) -> Gap:
    """The widest gap in a walk along both polylines that never steps back, in linear time.

    It bounds their Frechet distance from above, so a line that doubles back on the other is not close to it.
    """
    lines, ahead, passed = (found, wanted), [1, 1], [(0, 1), (0, 1)]
    widest = gap(found[-1], wanted[-1])
    while ahead[0] < len(found) or ahead[1] < len(wanted):
        moves = []
        for side, other in ((0, 1), (1, 0)):
            if ahead[side] < len(lines[side]):
                corner, piece = lines[side][ahead[side]], lines[other][ahead[other] - 1 : ahead[other] + 1]
                share, partner = _nearest(corner, piece[0], piece[-1], passed[other])
                moves.append((gap(partner, corner) if side else gap(corner, partner), side, share))
        step, side, share = min(moves)
        ahead[side] += 1
        passed[side], passed[1 - side] = (0, 1), share
        widest = max(widest, step)
    return widest


def _step(start: Point, end: Point) -> tuple[int, int, int]:
    return end.x * start.w - start.x * end.w, end.y * start.w - start.y * end.w, start.w * end.w


def _nearest(point: Point, start: Point, end: Point, least: Ratio) -> tuple[Ratio, Point]:
    """The nearest point of a segment that is at least so far along it, and how far along that is."""
    if start == end:
        return least, start
    (x, y, w), (to_x, to_y, to_w) = _step(start, end), _step(start, point)
    top, bottom = (x * to_x + y * to_y) * w, (x * x + y * y) * to_w
    top, bottom = least if top * least[1] < least[0] * bottom else (min(top, bottom), bottom)
    across, along = start.x * end.w * bottom + x * top, start.y * end.w * bottom + y * top
    return (top, bottom), Point.reduced(across, along, w * bottom)
