"""Where a point of a drawing is on the screen. Places are complex numbers, in pixels, with y downward."""

from collections import Counter
from collections.abc import Sequence
from math import sqrt
from typing import NamedTuple

from upe_ref.layout.chart import Chart
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

_AXES = {"up": (1, -1j), "down": (1, 1j), "right": (-1j, 1), "left": (-1j, -1)}
"""For each direction of flow, the screen directions of growing x and of growing y."""

_NEIGHBOUR_PIXELS = 56
_PIXELS_PER_ROOT = 120
"""The long side of a picture is about this times the square root of its number of points."""

_USUAL_SIDE, _LONGEST_SIDE = 640, 2400
_SAMPLE = 60
_KNOT_PIXELS, _SMALLEST_KNOT = 30, 4


class Window(NamedTuple):
    """A rectangle, by its top left and bottom right corners."""

    low: complex
    high: complex

    @staticmethod
    def around(places: Sequence[complex], margin: float = 0) -> "Window":
        xs, ys = [place.real for place in places] or [0.0], [place.imag for place in places] or [0.0]
        return Window(
            complex(min(xs) - margin, min(ys) - margin), complex(max(xs) + margin, max(ys) + margin)
        )

    @property
    def size(self) -> complex:
        return self.high - self.low

    @property
    def centre(self) -> complex:
        return (self.low + self.high) / 2

    @property
    def long_side(self) -> float:
        return max(self.size.real, self.size.imag)

    def holds(self, place: complex) -> bool:
        return self.low.real <= place.real <= self.high.real and self.low.imag <= place.imag <= self.high.imag

    def clip(self, start: complex, stop: complex) -> list[complex]:
        """The ends of the part of a segment that is inside, or nothing."""
        first, last, step = 0.0, 1.0, stop - start
        low, high = self.low - start, self.high - start
        for least, most, speed in ((low.real, high.real, step.real), (low.imag, high.imag, step.imag)):
            if speed:
                enters, leaves = sorted((least / speed, most / speed))
                first, last = max(first, enters), min(last, leaves)
            elif not least <= 0 <= most:
                return []
        return [start + first * step, stop - (1 - last) * step] if first < last else []


class Screen:
    """The affine map from the drawing to the screen.

    ``knot`` lists the vertices, by index, of a cluster that is too tight to read at this scale.
    """

    def __init__(self, vertices: Sequence[Point], others: Sequence[Point], direction: str) -> None:
        if direction not in _AXES:
            raise InputError(f"the direction is up, down, left or right, not {shown(direction)}")
        self._across, self._up = _AXES[direction]
        self._chart = Chart([*vertices, *others])
        self.stretched = self._chart.stretched
        self._scale = 1.0
        dots, rest = list(map(self, vertices)), list(map(self, others))
        scale = readable_scale(dots, rest)
        self.knot = _knot([dot * scale for dot in dots])
        if tied := set(self.knot[1:]):
            scale = readable_scale([dot for index, dot in enumerate(dots) if index not in tied], rest)
        self._scale = scale

    def __call__(self, point: Point) -> complex:
        x, y = self._chart.flat(point)
        return complex(x * self._across + y * self._up) * self._scale


def readable_scale(dots: list[complex], rest: list[complex]) -> float:
    """A scale at which the closer dots stand clear of each other, within limits on the size of the whole."""
    side = Window.around(dots + rest).long_side
    if not side:
        return 1.0
    nearest = sorted(
        min((abs(dot - other) for other in dots if other != dot), default=side)
        for dot in dots[:: len(dots) // _SAMPLE + 1]
    )
    wanted = _NEIGHBOUR_PIXELS * side / nearest[len(nearest) // 4]
    usual = _PIXELS_PER_ROOT * sqrt(len(dots) + len(rest) / 2)
    return min(max(wanted, min(usual, _USUAL_SIDE)), 1.8 * usual, _LONGEST_SIDE) / side


def _knot(dots: list[complex]) -> list[int]:
    """The dots around the fullest cell of a grid, if they are a good part of all and floats can part them."""
    cells = [(dot.real // _KNOT_PIXELS, dot.imag // _KNOT_PIXELS) for dot in dots]
    if not cells:
        return []
    centre = dots[cells.index(Counter(cells).most_common(1)[0][0])]
    knot = [index for index, dot in enumerate(dots) if abs(dot - centre) < _KNOT_PIXELS]
    large = max(_SMALLEST_KNOT, len(dots) / 5) <= len(knot) < len(dots)
    return knot if large and Window.around([dots[index] for index in knot]).long_side > 1e-8 else []
