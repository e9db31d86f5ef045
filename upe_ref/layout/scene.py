"""A drawing in floats, with a price on what looks bad.

Every price belongs to one spot or line, or to a pair of them. So the price of a change is found by lifting
the old things out and adding the new ones, each against all that is present, in linear time. A thing that
would break upward planarity has an infinite price. Where floats are too close to tell, exact points decide.
"""

from collections.abc import Callable, Collection
from math import inf, sqrt

from upe_ref.layout.chart import Chart
from upe_ref.layout.spots import Line, Place, Ruler, Spot, snap
from upe_ref.model.numbers import Point, turn

# Distances are in natural lengths. A bend costs about 1.
BEND = 0.9
LENGTH = 0.55
_TURN = 0.6
_STRAY = 0.25
_CROWDING = 6.0
_VERTEX_TO_VERTEX, _VERTEX_TO_LINE, _BEND_TO_LINE = 1.0, 0.55, 0.35
_FLAT, _STEEP_ENOUGH = 1.4, 0.7
_NARROW, _WIDE_ENOUGH = 1.5, 0.5

_DOUBT = 1e-9
"""Far above the rounding error of a determinant of chart coordinates."""


Mark = tuple[int, int]


class Scene:
    """The spots and lines present. Both are stacks, so that a trial is undone by ``rewind``."""

    def __init__(self, chart: Chart, ruler: Ruler, spots: list[Spot], lines: list[Line]) -> None:
        """What is present at the start is the drawn part, near which new vertices should stay."""
        self.chart, self.ruler, self.spots, self.lines = chart, ruler, spots, lines
        xs, ys = [spot.x for spot in spots] or [0.0], [spot.y for spot in spots] or [0.0]
        self.left, self.right, self.bottom, self.top = min(xs), max(xs), min(ys), max(ys)
        self.work = len(spots) ** 2  # what the ruler took
        """Roughly the number of things looked at."""
        self.most_work = inf
        """Past this everything has an infinite price, so that every trial fails at once."""

    def exact(self, spot: Spot) -> Point:
        return spot.point or self.chart.exact(spot.x, spot.y)

    def place(self, x: float, y: float, precision: float) -> Place:
        """A grid point near (x, y)."""
        self.work += 15 + 2 * len(self.ruler.clusters)
        x, y = snap(x, precision), snap(y, precision)
        return Place(x, y, self.ruler.unit_at(x, y))

    def mark(self) -> Mark:
        return len(self.spots), len(self.lines)

    def rewind(self, mark: Mark) -> None:
        del self.spots[mark[0] :], self.lines[mark[1] :]

    def lift(self, spots: Collection[Spot], is_lifted: Callable[[Line], bool]) -> list[Line]:
        """Take out some spots and lines, and return the lines."""
        self.work += 2 * len(self.lines)
        lifted = [line for line in self.lines if is_lifted(line)]
        for line in lifted:
            self.lines.remove(line)
        for spot in spots:
            self.spots.remove(spot)
        return lifted

    def add_spot(self, spot: Spot) -> float:
        if self.work > self.most_work:
            return inf
        x, y, unit = spot.x, spot.y, spot.unit
        self.work += 20 + len(self.lines) + len(self.spots)
        outside = (max(self.left - x, 0, x - self.right) + max(self.bottom - y, 0, y - self.top)) / unit
        price = _STRAY * max(outside / 3, 2 * outside - 1.5) if spot.is_vertex else BEND + _STRAY * outside
        room = unit * _VERTEX_TO_VERTEX
        low, high = y - room, y + room
        for other in self.spots:
            if low < other.y < high:
                dx, dy = other.x - x, other.y - y
                distance = sqrt(dx * dx + dy * dy)
                if distance < _DOUBT and self._doubted(spot) == self._doubted(other):
                    price = inf
                if distance < room and spot.is_vertex and other.is_vertex:
                    wanted = min(room, other.unit * _VERTEX_TO_VERTEX)
                    price += _CROWDING * _shortfall(distance / wanted) if distance < wanted else 0.0
        room = unit * (_VERTEX_TO_LINE if spot.is_vertex else _BEND_TO_LINE)
        low, high, left, right = y - room, y + room, x - room, x + room
        for line in self.lines:
            if line.tail.y < high and line.head.y > low and line.left < right and line.right > left:
                price += self._closeness(spot, line, room)
        self.spots.append(spot)
        return price

    def add_line(self, tail: Spot, head: Spot) -> float:
        """Both ends must be present already."""
        if self.work > self.most_work:
            return inf
        line = Line(tail, head)
        price = self._meetings(line)
        self.lines.append(line)
        if price == inf:
            return inf
        self.work += 20 + len(self.spots)
        length = 2 * line.length / (tail.unit + head.unit)
        price += LENGTH * (sqrt(length * length + 1) - 0.7)
        if (slope := line.dy / line.length) < _STEEP_ENOUGH:
            price += _FLAT * (0.5 + length / 2) * _shortfall(max(slope / _STEEP_ENOUGH, 0.02 + slope))
        reach = _VERTEX_TO_LINE * self.ruler.longest
        low, high, left, right = tail.y - reach, head.y + reach, line.left - reach, line.right + reach
        for spot in self.spots:
            if low < spot.y < high and left < spot.x < right and spot is not tail and spot is not head:
                room = spot.unit * (_VERTEX_TO_LINE if spot.is_vertex else _BEND_TO_LINE)
                price += self._closeness(spot, line, room)
        return price

    def _meetings(self, line: Line) -> float:
        """The price of the angles with the lines that share an end; infinite if it falls or crosses one."""
        tail, head, dx, dy = line.tail, line.head, line.dx, line.dy
        if dy < _DOUBT and (dy < -_DOUBT or not self._rises(tail, head)):
            return inf
        self.work += 20 + len(self.lines)
        low, high, left, right = tail.y, head.y, line.left, line.right  # rounding keeps order
        price = 0.0
        for other in self.lines:
            start, stop = other.tail, other.head
            if start.y > high or stop.y < low or other.left > right or other.right < left:
                continue
            self.work += 4
            if start is tail or stop is head or start is head or stop is tail:
                if start is tail and stop is head:
                    return inf
                cosine = (dx * other.dx + dy * other.dy) / (line.length * other.length)
                if start is head or stop is tail:
                    cosine = -cosine
                    if (head if start is head else tail).is_joint:
                        price += _TURN * sqrt(abs(2 + 2 * cosine))
                if (opening := sqrt(abs(2 - 2 * cosine))) < _WIDE_ENOUGH:
                    price += _NARROW * _shortfall(opening / _WIDE_ENOUGH)
            elif self._parts(line, start, stop) and self._parts(other, tail, head):
                return inf
        return price

    def _parts(self, line: Line, one: Spot, other: Spot) -> bool:
        """Whether two spots are strictly on opposite sides of the line."""
        tail = line.tail
        first = line.dx * (one.y - tail.y) - line.dy * (one.x - tail.x)
        second = line.dx * (other.y - tail.y) - line.dy * (other.x - tail.x)
        if abs(first) > _DOUBT and abs(second) > _DOUBT:
            return first * second < 0
        start, stop = self._doubted(tail), self._doubted(line.head)
        return turn(start, stop, self._doubted(one)) * turn(start, stop, self._doubted(other)) < 0

    def _closeness(self, spot: Spot, line: Line, room: float) -> float:
        self.work += 6
        distance = line.distance(spot)
        if distance >= room:
            return 0.0
        if distance < _DOUBT:
            on_line = turn(*map(self._doubted, (line.tail, line.head, spot))) == 0
            if on_line and self._rises(line.tail, spot) and self._rises(spot, line.head):
                return inf
        return _CROWDING * _shortfall(distance / room)

    def _rises(self, tail: Spot, head: Spot) -> bool:
        low, high = self._doubted(tail), self._doubted(head)
        return low.y * high.w < high.y * low.w

    def _doubted(self, spot: Spot) -> Point:
        """The exact point, with the work that its digits will cause."""
        point = self.exact(spot)
        self.work += 20 + (max(map(int.bit_length, point)) // 150) ** 2
        return point


def _shortfall(share: float) -> float:
    """0 for the whole of what is wanted, 0.5 for a quarter of it, and at most about 30."""
    root = sqrt(share + 0.001)
    return root + 1 / root - 2
