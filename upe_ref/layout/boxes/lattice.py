"""The ways of an orthogonal edge: upright and level lines through the channels between things."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from upe_ref.geometry.shapes import XY, Outline
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.scene import BEND, LENGTH, Scene, Ways
from upe_ref.layout.spots import Polyline, Spot, Wire

_SHARES = (0, -0.4, 0.4, -0.75, 0.75, -0.2, 0.2)
_OFF_CENTRE, _OFF_MIDDLE = 0.5, 0.02


class _Port(NamedTuple):
    """Leaving along an axis, in the direction of the sign, with the other coordinate at ``at``."""

    axis: int
    sign: int
    at: float
    price: float


class Lattice(Ways):
    def __init__(self, scene: Scene, spacing: Spacing, wire: Wire, thorough: bool, sideways: float) -> None:
        """``sideways`` is the price of a port that does not face along the flow."""
        super().__init__(wire)
        self.most_lines = 120_000 if thorough else 12_000
        self._spacing = spacing
        self._exits = list(_ports(wire.tail, wire.head, wire.ports[0], sideways))
        self._entries = list(_ports(wire.head, wire.tail, wire.ports[1], sideways))
        margin = spacing.unit * (8 if thorough else 1.5) + max(max(s.wide, s.tall) for s in wire.spots)
        xs, ys = [spot.x for spot in wire.spots], [spot.y for spot in wire.spots]
        spans = [(min(values) - margin, max(values) + margin) for values in (xs, ys)]
        (left, right), (low, high) = spans
        spots, lines = scene.near((left + right) / 2, (low + high) / 2, (right - left) / 2, (high - low) / 2)
        walls = [
            {s.x + sign * s.wide for s in spots if s.wide for sign in (-1, 1)} | {n.x for n in lines},
            {s.y + sign * s.tall for s in spots if s.wide for sign in (-1, 1)} | {n.y for n in lines},
        ]
        self._lines = [self._axis(a, sorted(walls[a]), *spans[a], 250 if thorough else 60) for a in (0, 1)]
        self._stops: dict[tuple[int, int, int, int], Spot] = {}
        self._keys: dict[Spot, tuple[int, int, int, int]] = {}
        self._closed: set[tuple[int, int, int]] = set()

    def _axis(self, axis: int, walls: list[float], first: float, last: float, most: int) -> list[float]:
        """The values of one coordinate: those of the ports, and then others where none is near yet."""
        clear, ends = self._spacing.clear, (self.wire.tail, self.wire.head)
        values = sorted({port.at for port in self._exits + self._entries if port.axis != axis})
        stub = 1.8 * self._spacing.arrow
        sides = sorted(_centre(e)[axis] + sign * _size(e)[axis] for e in ends for sign in (-1, 1))
        wanted = [(sides[1] + sides[2]) / 2]
        wanted += [_centre(e)[axis] + sign * (_size(e)[axis] + stub) for e in ends for sign in (-1, 1)]
        channels = sorted(pairwise(walls), key=lambda pair: pair[0] - pair[1])
        wanted += [(a + b) / 2 for a, b in channels if b - a > clear / 2]
        wanted += [wall + sign * clear for wall in walls for sign in (-1, 1)] + [first, last]
        for index, value in enumerate(wanted):
            apart = clear / 4 if index < 5 else max(clear / 2, (last - first) / most)
            at = bisect_left(values, value)
            if first <= value <= last and all(
                abs(value - v) > apart for v in values[max(at - 1, 0) : at + 1]
            ):
                insort(values, value)
        return values

    def _stop(self, indices: list[int], axis: int, sign: int) -> Iterator[Spot]:
        if 0 <= indices[axis] < len(self._lines[axis]):
            key = indices[0], indices[1], axis, sign
            if key not in self._stops:
                self._stops[key] = Spot(self._lines[0][key[0]], self._lines[1][key[1]], self._spacing.unit)
                self._keys[self._stops[key]] = key
            yield self._stops[key]

    def is_open(self, stop: Spot) -> bool:
        return stop not in self._keys or self._keys[stop][:3] not in self._closed

    def onward(self, stop: Spot) -> Iterator[tuple[Spot, float]]:
        if stop not in self._keys:
            for axis, sign, at, price in self._exits:
                start = _centre(stop)[axis] + sign * (_size(stop)[axis] + 0.8 * self._spacing.arrow)
                indices = [self._lines[1 - axis].index(at)] * 2
                indices[axis] = bisect_right(self._lines[axis], start) - (sign < 0)
                yield from ((other, price) for other in self._stop(indices, axis, sign))
            return
        column, row, along, heading = self._keys[stop]
        self._closed.add((column, row, along))
        tail, head = self.wire.tail, self.wire.head
        turn = BEND + _OFF_MIDDLE * abs(2 * stop.y - tail.y - tail.tall - head.y + head.tall) / stop.unit
        for axis, sign, at, price in self._entries:
            outside = sign * (_centre(stop)[axis] - _centre(head)[axis]) > _size(head)[axis]
            if outside and _centre(stop)[1 - axis] == at and (axis, sign) != (along, heading):
                yield head, price + turn * (axis != along)
        for axis, sign in ((along, heading), (1 - along, 1), (1 - along, -1)):
            indices = [column, row]
            indices[axis] += sign
            yield from ((other, turn * (axis != along)) for other in self._stop(indices, axis, sign))

    def remaining(self, stop: Spot) -> float:
        head = self.wire.head
        across, along = abs(stop.x - head.x), abs(stop.y - head.y)
        return LENGTH * (across + along) / stop.unit + BEND * (across > head.wide and along > head.tall)

    def tidied(self, path: Polyline) -> Polyline:
        """Only the corners; or one stop, which says where a straight edge runs."""
        stops, head = path[1:-1], path[-1]
        axes = [self._keys[stop][2] for stop in stops] + [int(abs(stops[-1].x - head.x) <= head.wide)]
        corners = [stop for stop, (one, two) in zip(stops, pairwise(axes), strict=True) if one != two]
        return [path[0], *(corners or stops[:1]), head]


def _centre(spot: Spot) -> XY:
    return spot.x, spot.y


def _size(spot: Spot) -> XY:
    return spot.wide, spot.tall


def _ports(box: Spot, other: Spot, fixed: XY | None, sideways: float) -> Iterator[_Port]:
    if fixed:
        axis = int(abs(fixed[1]) / box.tall >= abs(fixed[0]) / box.wide)
        yield _Port(axis, 1 if fixed[axis] > 0 else -1, _centre(box)[1 - axis] + fixed[1 - axis], 0.0)
        return
    for axis in (0, 1):
        middle, half = _centre(box)[1 - axis], _size(box)[1 - axis]
        side = sideways * (axis == 0 and abs(other.y - box.y) > box.tall + other.tall)
        facing, reach = _centre(other)[1 - axis], _size(other)[1 - axis]
        shared = (max(middle - half, facing - reach) + min(middle + half, facing + reach)) / 2
        for at in dict.fromkeys([*(middle + share * half for share in _SHARES), facing, shared]):
            if (share := abs(at - middle) / half) < 0.85:
                price = side + _OFF_CENTRE * share * (1 if box.shape is Outline.RECTANGLE else 4)
                yield from (_Port(axis, sign, at, price) for sign in (-1, 1))
