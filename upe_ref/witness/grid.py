"""Rounding to grids whose step is a power of two, which keeps new coordinates short.

Ratios here are not reduced: each is used once and then rounded.

The extent of a set of points, exactly.
"""

from collections.abc import Sequence
from typing import NamedTuple

from upe_ref.model.numbers import Point, Ratio, sweep_keys
from upe_ref.model.skeleton import Skeleton


def difference(a: Ratio, b: Ratio) -> Ratio:
    return a[0] * b[1] - b[0] * a[1], a[1] * b[1]


def magnitude(length: Ratio) -> int:
    """An exponent e with 2**e < length < 2**(e + 2), for a positive length."""
    return length[0].bit_length() - length[1].bit_length() - 1


def steps(value: Ratio, exponent: int) -> int:
    """The value in steps of 2**exponent, rounded down."""
    numerator, denominator = value
    return (numerator << -exponent) // denominator if exponent < 0 else numerator // (denominator << exponent)


def on_grid(count: int, exponent: int) -> Ratio:
    return (count, 1 << -exponent) if exponent < 0 else (count << exponent, 1)


def part_way(low: Ratio, high: Ratio, part: int, parts: int) -> Ratio:
    """A grid value near low + (high - low) * part / parts. It rises strictly with 0 < part < parts."""
    gap = difference(high, low)
    exponent = magnitude((gap[0], gap[1] * parts)) - 1
    start, stop = steps(low, exponent), steps(high, exponent)
    return on_grid(start + (stop - start) * part // parts, exponent)


def x_at(tail: Point, head: Point, height: Ratio) -> Ratio:
    """Where the line of a rising segment reaches a height."""
    tx, ty, tw = tail
    hx, hy, hw = head
    y, w = height
    return (hx * tw - tx * hw) * y + (tx * hy - hx * ty) * w, (hy * tw - ty * hw) * w


class BoundingBox(NamedTuple):
    left: Ratio
    right: Ratio
    bottom: Ratio
    top: Ratio

    @staticmethod
    def around(points: Sequence[Point], outliers: int = 0) -> "BoundingBox":
        """The least box that leaves out only so many points on each side."""
        points = points or [Point(0, 0)]
        ys, xs = zip(*sweep_keys(points), strict=True)
        across, up = (sorted(range(len(points)), key=keys.__getitem__) for keys in (xs, ys))
        left, right = (points[across[end]][::2] for end in (outliers, -1 - outliers))
        bottom, top = (points[up[end]][1:] for end in (outliers, -1 - outliers))
        return BoundingBox(left, right, bottom, top)

    def is_oblong(self, ratio: int) -> bool:
        """Whether one side is at least this many times as long as the other."""
        width, height = difference(self.right, self.left), difference(self.top, self.bottom)
        short, long = sorted((width[0] * height[1], height[0] * width[1]))
        return long >= ratio * short

    def sides(self) -> tuple[Ratio, Ratio]:
        """Width and height. A side of no length takes that of the other, and a point counts as 4 by 4."""
        width, height = difference(self.right, self.left), difference(self.top, self.bottom)
        longer = width if width[0] else height if height[0] else (4, 1)
        return longer, height if height[0] else longer


def landmarks(skeleton: Skeleton) -> list[Point]:
    """Points whose box gives the proportions of the drawn part.

    These are its nodes. But where no two things are side by side, as in an upright path, the width may be
    mere rounding and is no guide, so one more point makes it at least half the height.
    """
    points, level = skeleton.points, skeleton.level
    if skeleton.levels < len(points) or any(
        level[head] > level[tail] + 1 for tail, head in skeleton.segments
    ):
        return points
    box = BoundingBox.around(points)
    numerator, denominator = difference(box.top, box.bottom)
    return [*points, Point.of(difference(box.right, (numerator, 2 * denominator)), box.top)]
