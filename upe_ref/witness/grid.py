"""Exact arithmetic on coordinates: rounding to grids, and bounding boxes.

New coordinates are rounded to a grid whose step is a power of two, and as coarse as the free space allows.
That keeps the numbers short. Ratios here are not reduced, because each is used once and then rounded.
"""

from collections.abc import Sequence
from typing import NamedTuple

from upe_ref.model.numbers import Point, Ratio, sweep_keys
from upe_ref.model.skeleton import Skeleton


def difference(a: Ratio, b: Ratio) -> Ratio:
    return a[0] * b[1] - b[0] * a[1], a[1] * b[1]


def magnitude(length: Ratio) -> int:
    """Return an exponent e with 2**e < length < 2**(e + 2), for a positive length."""
    return length[0].bit_length() - length[1].bit_length() - 1


def steps(value: Ratio, exponent: int) -> int:
    """Return how many steps of 2**exponent make up the value, rounded down."""
    numerator, denominator = value
    return (numerator << -exponent) // denominator if exponent < 0 else numerator // (denominator << exponent)


def on_grid(count: int, exponent: int) -> Ratio:
    """Return the value of so many steps of 2**exponent."""
    return (count, 1 << -exponent) if exponent < 0 else (count << exponent, 1)


def part_way(low: Ratio, high: Ratio, part: int, parts: int) -> Ratio:
    """Return a grid value near low + (high - low) * part / parts.

    For 0 < part < parts the values lie strictly between low and high, and rise strictly with ``part``.

    >>> part_way((0, 1), (1, 1), 1, 3)
    (2, 8)
    """
    gap = difference(high, low)
    exponent = magnitude((gap[0], gap[1] * parts)) - 1
    start, stop = steps(low, exponent), steps(high, exponent)
    return on_grid(start + (stop - start) * part // parts, exponent)


def x_at(tail: Point, head: Point, height: Ratio) -> Ratio:
    """Return the x-coordinate at which the line through a rising segment reaches a height."""
    tx, ty, tw = tail
    hx, hy, hw = head
    y, w = height
    return (hx * tw - tx * hw) * y + (tx * hy - hx * ty) * w, (hy * tw - ty * hw) * w


class BoundingBox(NamedTuple):
    """An upright rectangle with exact sides."""

    left: Ratio
    right: Ratio
    bottom: Ratio
    top: Ratio

    @staticmethod
    def around(points: Sequence[Point], outliers: int = 0) -> "BoundingBox":
        """Return the smallest box round the points, leaving out up to ``outliers`` of them on each side."""
        points = points or [Point(0, 0)]
        ys, xs = zip(*sweep_keys(points), strict=True)
        across, up = (sorted(range(len(points)), key=keys.__getitem__) for keys in (xs, ys))
        left, right = (points[across[end]][::2] for end in (outliers, -1 - outliers))
        bottom, top = (points[up[end]][1:] for end in (outliers, -1 - outliers))
        return BoundingBox(left, right, bottom, top)

    def is_oblong(self, ratio: int) -> bool:
        """Say whether one side is at least ``ratio`` times as long as the other."""
        width, height = difference(self.right, self.left), difference(self.top, self.bottom)
        short, long = sorted((width[0] * height[1], height[0] * width[1]))
        return long >= ratio * short

    def sides(self) -> tuple[Ratio, Ratio]:
        """Return the width and height. A side of length 0 takes the other's length, and a point is 4 by 4."""
        width, height = difference(self.right, self.left), difference(self.top, self.bottom)
        longer = width if width[0] else height if height[0] else (4, 1)
        return longer, height if height[0] else longer


def landmarks(skeleton: Skeleton) -> list[Point]:
    """Return points whose bounding box gives the proportions of the drawn part.

    These are the nodes of the drawn part. If no horizontal line meets the drawing twice, as in an upright
    path, the width may be mere rounding and is no guide. One more point then makes the width at least half
    the height.
    """
    points, level = skeleton.points, skeleton.level
    if skeleton.levels < len(points) or any(
        level[head] > level[tail] + 1 for tail, head in skeleton.segments
    ):
        return points
    box = BoundingBox.around(points)
    numerator, denominator = difference(box.top, box.bottom)
    return [*points, Point.of(difference(box.right, (numerator, 2 * denominator)), box.top)]
