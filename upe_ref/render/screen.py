"""Where a point of a drawing is on the screen. Positions are complex numbers, in pixels, with y downward."""

from collections.abc import Sequence
from math import sqrt

from upe_ref.certify.witness.chart import Chart
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

_AXES = {"up": (1, -1j), "down": (1, 1j), "right": (-1j, 1), "left": (-1j, -1)}
"""For each direction of flow, the screen directions of growing x and of growing y."""

_NEIGHBOUR_PIXELS = 56
_SHORTEST_SIDE, _LONGEST_SIDE = 120, 2400
_SAMPLE = 60


class Screen:
    """A scale at which the closer vertices stand clear of each other, within limits on the whole."""

    def __init__(self, vertices: Sequence[Point], others: Sequence[Point], direction: str) -> None:
        if direction not in _AXES:
            raise InputError(f"the direction is up, down, left or right, not {shown(direction)}")
        self._across, self._up = _AXES[direction]
        self._chart = Chart([*vertices, *others])
        self.stretched = self._chart.stretched
        self._scale = 1.0
        places = [self(point) for point in (*vertices, *others)]
        low, high = corners(places)
        side = max((high - low).real, (high - low).imag) or 1.0
        least = _SHORTEST_SIDE * sqrt(len(places))
        wanted = _NEIGHBOUR_PIXELS * side / max(_close_distance(places[: len(vertices)]), side * 1e-6)
        self._scale = min(max(wanted, min(least, 640)), 1.5 * least, _LONGEST_SIDE) / side

    def __call__(self, point: Point) -> complex:
        x, y = self._chart.flat(point)
        return complex(x * self._across + y * self._up) * self._scale


def corners(places: Sequence[complex]) -> tuple[complex, complex]:
    """The top left and the bottom right corner of the box around some places."""
    xs, ys = [place.real for place in places] or [0.0], [place.imag for place in places] or [0.0]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _close_distance(places: Sequence[complex]) -> float:
    """The lower quartile of the distance to the nearest other place, from a sample."""
    nearest = sorted(
        min((abs(place - other) for other in places if other != place), default=1.0)
        for place in places[:: len(places) // _SAMPLE + 1]
    )
    return nearest[len(nearest) // 4] if nearest else 1.0
