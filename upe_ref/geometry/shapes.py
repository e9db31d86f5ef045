"""Points, rectangles and the outlines of vertices, in floats.

Nothing here depends on which way y grows. "Bottom" always means the least y, also on a screen.
"""

from cmath import exp, pi
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from itertools import pairwise
from math import hypot, inf
from typing import NamedTuple

XY = tuple[float, float]
Segment = tuple[XY, XY]

_ELLIPSE_CORNERS = 48
"""An ellipse counts as a polygon with this many corners, which is off by about 0.2% of the radius."""

_ROUNDING = 1e-9
"""A point that is outside a polygon by less than this fraction of a segment counts as on its border."""


def between(one: XY, other: XY, fraction: float) -> XY:
    """Return the point at this fraction of the way from one point to the other.

    >>> between((0, 0), (4, 2), 0.25)
    (1.0, 0.5)
    """
    return one[0] + fraction * (other[0] - one[0]), one[1] + fraction * (other[1] - one[1])


def translated(point: XY, shift: complex) -> XY:
    return point[0] + shift.real, point[1] + shift.imag


def distance_to_segment(point: complex, start: complex, end: complex) -> float:
    """Return the distance from a point to the nearest point of a segment.

    >>> distance_to_segment(1 + 2j, 0, 4), distance_to_segment(7 + 4j, 0, 4)
    (2.0, 5.0)
    """
    if start == end:
        return abs(point - start)
    along = min(max(((point - start) / (end - start)).real, 0), 1)
    return abs(point - start - along * (end - start))


class Rectangle(NamedTuple):
    """A rectangle with sides parallel to the axes.

    >>> window = Rectangle.around([0, 4 + 2j], margin=1)
    >>> window.low, window.size, window.contains(5 + 3j)
    ((-1-1j), (6+4j), True)
    """

    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def around(points: Iterable[complex], margin: float = 0) -> "Rectangle":
        """Return the bounding box of the points plus a margin. With no points, it is around the origin."""
        return Rectangle.bounding([(point.real, point.imag) for point in points] or [(0.0, 0.0)], margin)

    @staticmethod
    def bounding(points: Iterable[XY], margin: float = 0.0) -> "Rectangle":
        """Return the bounding box of one or more pairs, plus a margin."""
        xs, ys = zip(*points, strict=True)
        return Rectangle(min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin)

    @staticmethod
    def from_corners(low: complex, high: complex) -> "Rectangle":
        return Rectangle(low.real, low.imag, high.real, high.imag)

    @property
    def low(self) -> complex:
        """This is the corner with the least x and the least y."""
        return complex(self.left, self.bottom)

    @property
    def high(self) -> complex:
        """This is the corner with the greatest x and the greatest y."""
        return complex(self.right, self.top)

    @property
    def size(self) -> complex:
        return self.high - self.low

    @property
    def centre(self) -> complex:
        return (self.low + self.high) / 2

    @property
    def long_side(self) -> float:
        return max(self.right - self.left, self.top - self.bottom)

    def box(self) -> "Box":
        left, bottom, right, top = self
        return Box((left + right) / 2, (bottom + top) / 2, right - left, top - bottom)

    def padded(self, margin: float) -> "Rectangle":
        return Rectangle(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def union(self, other: "Rectangle") -> "Rectangle":
        """Return the smallest rectangle that contains both."""
        return Rectangle(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))

    def growth_from(self, smaller: "Rectangle") -> float:
        """Return how far the four sides lie from those of a smaller rectangle, in total."""
        return sum(abs(mine - its) for mine, its in zip(self, smaller, strict=True))

    def contains(self, point: complex) -> bool:
        """Tell whether the point is inside or on the border."""
        return self.left <= point.real <= self.right and self.bottom <= point.imag <= self.top

    def overlaps(self, other: "Rectangle") -> bool:
        """Tell whether each rectangle reaches into the other. Touching borders are not enough."""
        return (
            self.left < other.right
            and other.left < self.right
            and self.bottom < other.top
            and other.bottom < self.top
        )

    def is_apart(self, other: "Rectangle") -> bool:
        """Tell whether the rectangles have no point in common, not even on their borders."""
        return self[2] < other[0] or other[2] < self[0] or self[3] < other[1] or other[3] < self[1]

    def clip(self, start: complex, stop: complex) -> list[complex]:
        """Return the two ends of the part of a segment that is inside, or an empty list."""
        first, last, step = 0.0, 1.0, stop - start
        low, high = self.low - start, self.high - start
        for least, most, speed in ((low.real, high.real, step.real), (low.imag, high.imag, step.imag)):
            if speed:
                enters, leaves = sorted((least / speed, most / speed))
                first, last = max(first, enters), min(last, leaves)
            elif not least <= 0 <= most:
                return []
        # Each end is computed from its own side, so an end that is not cut off keeps its exact value.
        return [start + first * step, stop - (1 - last) * step] if first < last else []

    def clip_polyline(self, line: Sequence[complex]) -> Iterator[list[complex]]:
        """Yield the connected parts of a polyline that are inside.

        >>> list(Rectangle(0, 0, 2, 2).clip_polyline([1, 1 + 1j, 5 + 1j]))
        [[(1+0j), (1+1j), (2+1j)]]
        """
        part: list[complex] = []
        for segment in filter(None, (self.clip(start, stop) for start, stop in pairwise(line))):
            if part and part[-1] != segment[0]:
                yield part
                part = []
            part += segment[1:] if part else segment
        if part:
            yield part


class Outline(Enum):
    """The convex shape of a vertex. The value lists its corners in the square from -1 - i to 1 + i.

    The corners are in the order of increasing angle. Shapes that have a top, such as the triangle, are given
    as they appear on a screen, where y grows downward.
    """

    RECTANGLE = (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j)
    # The same corners in another rotation, since an enum would merge two members with equal values.
    ROUNDED = (1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j)
    ELLIPSE = tuple(exp(2j * pi * step / _ELLIPSE_CORNERS) for step in range(_ELLIPSE_CORNERS))
    DIAMOND = (-1j, 1, 1j, -1)
    HEXAGON = (-0.8 - 1j, 0.8 - 1j, 1, 0.8 + 1j, -0.8 + 1j, -1)
    OCTAGON = (-0.6 - 1j, 0.6 - 1j, 1 - 0.4j, 1 + 0.4j, 0.6 + 1j, -0.6 + 1j, -1 + 0.4j, -1 - 0.4j)
    TRIANGLE = (-1j, 1 + 1j, -1 + 1j)
    PARALLELOGRAM = (-0.8 - 1j, 1 - 1j, 0.8 + 1j, -1 + 1j)
    TRAPEZOID = (-0.5 - 1j, 0.5 - 1j, 1 + 1j, -1 + 1j)

    def __repr__(self) -> str:
        return str(self)

    @property
    def basic(self) -> "Outline":
        """An ellipse and a diamond stand for themselves, and the rectangle stands for every other outline.

        These three look the same in every direction of flow, so they are the ones that a ``Box`` can have.
        """
        return self if self is Outline.ELLIPSE or self is Outline.DIAMOND else Outline.RECTANGLE

    def corners(self, centre: complex, size: complex) -> list[complex]:
        """Return the corners of this outline at the given centre, width and height.

        >>> Outline.DIAMOND.corners(10 + 10j, 4 + 2j)
        [(10+9j), (12+10j), (10+11j), (8+10j)]
        """
        half = size / 2
        return [centre + complex(c.real * half.real, c.imag * half.imag) for c in self.value]


class Box(NamedTuple):
    """A vertex, a label or a frame, given by its centre, its whole size and its outline."""

    x: float
    y: float
    width: float
    height: float
    shape: Outline = Outline.RECTANGLE
    """Only ``shape.basic`` counts. Give any other outline by its ``corners``."""
    corners: Sequence[XY] = ()
    """If these are given, edges end at this convex polygon instead. They are offsets from the centre."""

    def rectangle(self, margin: float = 0.0) -> Rectangle:
        half_width, half_height = self.width / 2 + margin, self.height / 2 + margin
        return Rectangle(self.x - half_width, self.y - half_height, self.x + half_width, self.y + half_height)


def relative_distance(offset: complex, half_size: complex, is_rectangle: bool) -> float:
    """Return the length of an offset from the centre of a rectangle or an ellipse, with 1 for its border.

    >>> relative_distance(6 + 1j, 3 + 2j, is_rectangle=True)
    2.0
    """
    x, y = abs(offset.real) / half_size.real, abs(offset.imag) / half_size.imag
    return max(x, y) if is_rectangle else hypot(x, y)


def chord(corners: Sequence[complex], start: complex, stop: complex) -> tuple[float, float] | None:
    """Return the least and the greatest t for which ``start + t * (stop - start)`` is in a convex polygon.

    The polygon must have an inside, and its corners must be in the order of ``Outline``. The result is None
    if the line misses the polygon, or if the two points are equal. This is Cyrus and Beck's clipping.

    >>> chord(Outline.RECTANGLE.corners(0, 2 + 2j), 0, 4)
    (-0.25, 0.25)
    """
    if start == stop:
        return None
    low, high = -inf, inf
    for a, b in pairwise([*corners, corners[0]]):
        # The point for t is on the inner side of ab if depth + t * gain is not negative.
        depth, gain = (((b - a).conjugate() * offset).imag for offset in (start - a, stop - start))
        if gain > 0:
            low = max(low, -depth / gain)
        elif gain < 0:
            high = min(high, -depth / gain)
        elif depth < 0:
            return None
    return (low, high) if low <= high else None


def from_border(corners: Sequence[complex], line: Sequence[complex]) -> list[complex]:
    """Return a polyline that starts in a convex polygon from the point where it first leaves the polygon.

    A polyline that starts outside, or that never comes out, is returned whole. The polygon is as for
    ``chord``.

    >>> from_border(Outline.RECTANGLE.corners(0, 2 + 2j), [0j, 4 + 0j, 4 + 4j])
    [(1+0j), (4+0j), (4+4j)]
    """
    for index, (start, stop) in enumerate(pairwise(line)):
        inside = chord(corners, start, stop)
        if start != stop and (inside is None or inside[0] > _ROUNDING or inside[1] < 0):
            return list(line[index:])
        if inside and inside[1] < 1:
            return [start + inside[1] * (stop - start), *line[index + 1 :]]
    return list(line)
