"""Converting between exact points and floats of a moderate size, for the searches and for pictures.

A drawing is shifted and scaled in integers first, so that long coordinates neither overflow nor lose their
differences to a common offset. The scales are powers of two, so every float stands for an exact point with
short coordinates.
"""

from collections.abc import Sequence
from math import floor, frexp, ldexp
from typing import NamedTuple

from upe_ref.model.numbers import Point, Ratio
from upe_ref.witness.grid import BoundingBox, magnitude, on_grid, steps

_MOST_OBLONG = 12
"""The axes get different scales if the ratio of the sides is at least this plus half the number of points.

The second term spares a long path, whose proportions are meant. The ratio must also be that large without
the outer quarter of the points on each side, so that one far vertex does not distort the rest.
"""


class _Axis(NamedTuple):
    """An axis whose unit is 2**exponent, and whose origin is a whole number of those units."""

    origin: int
    exponent: int

    def flat(self, numerator: int, denominator: int) -> float:
        step, parts = on_grid(1, self.exponent)
        return (numerator * parts - self.origin * step * denominator) / (step * denominator)

    def exact(self, value: float) -> Ratio:
        numerator, denominator = value.as_integer_ratio()
        count, parts = on_grid(numerator + self.origin * denominator, self.exponent)
        return count, parts * denominator


class Chart:
    """Coordinates in floats, in which the given points lie between 0 and 5.

    >>> chart = Chart([Point(10**400, 0), Point(10**400 + 8, 8)])
    >>> chart.flat(Point(10**400 + 2, 8))
    (0.5, 2.0)
    >>> chart.exact(0.5, 2.0) == Point(10**400 + 2, 8)
    True
    """

    def __init__(self, points: Sequence[Point]) -> None:
        box = BoundingBox.around(points)
        width, height = box.sides()
        x_exponent, y_exponent = magnitude(width), magnitude(height)
        ratio = _MOST_OBLONG + len(points) // 2
        inner = BoundingBox.around(points, outliers=len(points) // 4)
        self.stretched = box.is_oblong(ratio) and width != height and inner.is_oblong(ratio)
        """This tells whether the two axes have different scales."""
        if not self.stretched:
            x_exponent = y_exponent = max(x_exponent, y_exponent)
        self._x = _Axis(steps(box.left, x_exponent), x_exponent)
        self._y = _Axis(steps(box.bottom, y_exponent), y_exponent)

    def flat(self, point: Point) -> tuple[float, float]:
        """Return the floats that are nearest to an exact point, in the chart's coordinates."""
        return self._x.flat(point.x, point.w), self._y.flat(point.y, point.w)

    def exact(self, x: float, y: float) -> Point:
        """Return the point of the drawing that two floats stand for, without rounding."""
        return Point.of(self._x.exact(x), self._y.exact(y))


def snap(value: float, precision: float) -> float:
    """Round to a multiple of the largest power of two within the precision, which keeps exact points short.

    >>> snap(1.3, 0.3)
    1.25
    """
    step = ldexp(0.5, frexp(precision)[1])
    return floor(value / step + 0.5) * step
