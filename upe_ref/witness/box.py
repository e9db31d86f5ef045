"""The extent of a set of points, exactly."""

from collections.abc import Sequence
from typing import NamedTuple

from upe_ref.model.numbers import Point, Ratio, sweep_keys
from upe_ref.model.skeleton import Skeleton
from upe_ref.witness.grid import difference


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
