"""Between exact points and floats of a moderate size, for polishing and for pictures.

The drawing is shifted and scaled in integers first, so coordinates of any length neither overflow nor lose
their differences to a common offset. The scales are powers of two, so every float has an exact point.
"""

from collections.abc import Sequence
from typing import NamedTuple

from upe_ref.model.numbers import Point, Ratio
from upe_ref.witness.grid import BoundingBox, magnitude, on_grid, steps

_MOST_OBLONG = 12
"""A drawing is stretched if its sides, with and without outliers, differ by this plus half its points."""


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
        box = BoundingBox.around(points)
        width, height = box.sides()
        across, up = magnitude(width), magnitude(height)
        ratio = _MOST_OBLONG + len(points) // 2
        inner = BoundingBox.around(points, outliers=len(points) // 4)
        self.stretched = box.is_oblong(ratio) and width != height and inner.is_oblong(ratio)
        """Whether the two axes have different scales."""
        if not self.stretched:
            across = up = max(across, up)
        self._x, self._y = _Axis(steps(box.left, across), across), _Axis(steps(box.bottom, up), up)

    def flat(self, point: Point) -> tuple[float, float]:
        return self._x.flat(point.x, point.w), self._y.flat(point.y, point.w)

    def exact(self, x: float, y: float) -> Point:
        return Point.of(self._x.exact(x), self._y.exact(y))
