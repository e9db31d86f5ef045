"""Recognising a drawing that was scaled or shifted as a whole.

This only proposes a map. Undoing it is exact, keeps a drawing upward planar or not, and every old point is
compared afterwards. A map must fit ten times better than a simpler one, so that it does not absorb a fault.
"""

from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from heapq import nlargest
from statistics import median_low
from typing import NamedTuple

from upe_ref.auditing.gaps import gap
from upe_ref.formats.diagram.coordinates import shifted
from upe_ref.model.numbers import Point, Ratio

_SAMPLE = 40
_BETTER = 10**2
_MISS, _NEAR, _ROUNDING = 20**2, 100**2, 1000**2
"""The squares of the extent over the error of a near miss, of a map that fits, and of mere rounding."""

Pair = tuple[Point, Point]
"""A drawn vertex in the instance, and in the drawing."""


class Similarity(NamedTuple):
    """From the instance to the drawing: a positive scale, and then a shift."""

    scale: Ratio = (1, 1)
    shift: Point = Point(0, 0)

    def apply(self, point: Point) -> Point:
        top, bottom = self.scale
        return shifted(Point(point.x * top, point.y * top, point.w * bottom), self.shift)

    def undo(self, point: Point) -> Point:
        (top, bottom), (x, y, w) = self.scale, shifted(point, _opposite(self.shift))
        return Point.reduced(x * bottom, y * bottom, w * top)


def extent(points: Sequence[Point]) -> Decimal:
    """The square of a distance that is at least half the diameter, or 1 for a single point."""
    return max((gap(points[0], point).square for point in points), default=None) or Decimal(1)


def is_near(square: Decimal, points: Sequence[Point]) -> bool:
    return square * _MISS <= extent(points)


def fit(pairs: Sequence[Pair]) -> Similarity:
    """The simplest map that explains where most drawn vertices are."""
    best = Similarity()
    if all(old == new for old, new in pairs):
        return best
    pairs = pairs[:: len(pairs) // _SAMPLE + 1]
    size, most = extent([old for old, _ in pairs]), min(len(pairs) - 1, max(2, len(pairs) // 2))

    def errors(guess: Similarity) -> list[Decimal]:
        return sorted(gap(guess.undo(new), old).square for old, new in pairs)

    least = errors(best)
    for guess in _guesses(pairs):
        found, settled = errors(guess), least[-1] * _ROUNDING <= size
        is_exact = not found[-1] and (len(pairs) > 2 or not settled)
        if is_exact or (not settled and found[most] * _BETTER < least[most] and found[most] * _NEAR <= size):
            best, least = guess, found
        if not least[-1]:
            break
    return best


def _guesses(pairs: Sequence[Pair]) -> Iterator[Similarity]:
    """Short numbers come first."""
    ratios = []
    for old, new in pairs[:: len(pairs) // 4 + 1]:
        for far_old, far_new in nlargest(3, pairs, key=lambda pair: gap(pair[0], old).square):
            before, after = shifted(far_old, _opposite(old)), shifted(far_new, _opposite(new))
            axis = abs(before.y) > abs(before.x)
            if before[axis] * after[axis] > 0:
                ratios.append(_lowest(abs(after[axis]) * before.w, abs(before[axis]) * after.w))
    short = [_rounded(ratio, digits) for digits in (2, 4) for ratio in ratios]
    for scale in dict.fromkeys([(1, 1), *short, *ratios]):
        yield Similarity(scale)
        offsets = [shifted(new, _opposite(Similarity(scale).apply(old))) for old, new in pairs]
        x, y = (_median([(offset[axis], offset.w) for offset in offsets]) for axis in (0, 1))
        yield Similarity(scale, Point.of(_rounded(x, 6), _rounded(y, 6)))
        yield Similarity(scale, Point.of(x, y))


def _opposite(point: Point) -> Point:
    return Point(-point.x, -point.y, point.w)


def _lowest(top: int, bottom: int) -> Ratio:
    return Point.reduced(top, 0, bottom)[::2]


def _rounded(ratio: Ratio, digits: int) -> Ratio:
    return Context(prec=digits).divide(*ratio).as_integer_ratio()


def _median(ratios: list[Ratio]) -> Ratio:
    return median_low((Context(prec=60).divide(*ratio), ratio) for ratio in ratios)[1]
