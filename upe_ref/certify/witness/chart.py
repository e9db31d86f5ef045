"""Between exact points and floats of a moderate size, for polishing and for pictures.

The drawing is shifted and scaled in integers first, so coordinates of any length neither overflow nor lose
their differences to a common offset. The scales are powers of two, so every float has an exact point.
"""

from collections.abc import Sequence
from typing import NamedTuple

from upe_ref.certify.witness.grid import difference, magnitude, on_grid, steps
from upe_ref.model.numbers import Point, Ratio, sweep_keys
from upe_ref.model.skeleton import Skeleton

_MOST_OBLONG = 12
"""A drawing is stretched if its sides, with and without outliers, differ by this plus half its points."""


class Box(NamedTuple):
    left: Ratio
    right: Ratio
    bottom: Ratio
    top: Ratio

    @staticmethod
    def around(points: Sequence[Point], outliers: int = 0) -> "Box":
        """The least box that leaves out only so many points on each side."""
        points = points or [Point(0, 0)]
        ys, xs = zip(*sweep_keys(points), strict=True)
        across, up = (sorted(range(len(points)), key=keys.__getitem__) for keys in (xs, ys))
        left, right = (points[across[end]][::2] for end in (outliers, -1 - outliers))
        bottom, top = (points[up[end]][1:] for end in (outliers, -1 - outliers))
        return Box(left, right, bottom, top)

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
    box = Box.around(points)
    numerator, denominator = difference(box.top, box.bottom)
    return [*points, Point.of(difference(box.right, (numerator, 2 * denominator)), box.top)]


class _Axis(NamedTuple):
    origin: int
    """In steps of 2**exponent."""
    exponent: int

    def flat(self, numerator: int, denominator: int) -> float:
        step, parts = on_grid(1, self.exponent)
        return (numerator * parts - self.origin * step * denominator) / (step * denominator)

    def exact(self, value: float) -> Ratio:
        numerator, denominator = value.as_integer_ratio()
        count, parts = on_grid(numerator + self.origin * denominator, self.exponent)
        return count, parts * denominator


class Chart:
    """Coordinates in which the given points lie between 0 and 5."""

    def __init__(self, points: Sequence[Point]) -> None:
        box = Box.around(points)
        width, height = box.sides()
        across, up = magnitude(width), magnitude(height)
        ratio = _MOST_OBLONG + len(points) // 2
        inner = Box.around(points, outliers=len(points) // 4)
        self.stretched = box.is_oblong(ratio) and width != height and inner.is_oblong(ratio)
        """Whether the two axes have different scales."""
        if not self.stretched:
            across = up = max(across, up)
        self._x, self._y = _Axis(steps(box.left, across), across), _Axis(steps(box.bottom, up), up)

    def flat(self, point: Point) -> tuple[float, float]:
        return self._x.flat(point.x, point.w), self._y.flat(point.y, point.w)

    def exact(self, x: float, y: float) -> Point:
        return Point.of(self._x.exact(x), self._y.exact(y))
