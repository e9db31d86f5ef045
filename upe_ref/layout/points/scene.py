"""The prices in a drawing of points.

A thing that would break upward planarity has an infinite price. Where floats are too close to tell, exact
points decide.
"""

from math import inf, sqrt
from random import Random

from upe_ref.layout.chart import Chart
from upe_ref.layout.points.proposals import Waypoints, random_places
from upe_ref.layout.points.ruler import Ruler
from upe_ref.layout.scene import BEND, DETOUR, LENGTH, Bound, Scene, Ways
from upe_ref.layout.spots import Line, Place, Spot, Wire, snap, span
from upe_ref.model.numbers import Point, turn

_TURN = 0.6
_STRAY = 0.25
_CROWDING = 6.0
_VERTEX_TO_VERTEX, _VERTEX_TO_LINE, _BEND_TO_LINE = 1.0, 0.55, 0.35
_FLAT, _STEEP_ENOUGH = 1.4, 0.7
_NARROW, _WIDE_ENOUGH = 1.5, 0.5

_DOUBT = 1e-9
"""Far above the rounding error of a determinant of chart coordinates."""


class PointScene(Scene):
    def __init__(self, chart: Chart, ruler: Ruler, drawn: list[Spot]) -> None:
        """New vertices should stay near the drawn spots."""
        super().__init__(1.5 * ruler.longest)
        self.chart, self.ruler, self._drawn = chart, ruler, drawn
        xs, ys = [spot.x for spot in drawn] or [0.0], [spot.y for spot in drawn] or [0.0]
        self.left, self.right, self.bottom, self.top = min(xs), max(xs), min(ys), max(ys)

    def exact(self, spot: Spot) -> Point:
        return spot.point or self.chart.exact(spot.x, spot.y)

    def place(self, x: float, y: float, precision: float) -> Place:
        self.work += 25
        x, y = snap(x, precision), snap(y, precision)
        return Place(x, y, self.ruler.unit_at(x, y))

    def places(self, vertex: Spot, ends: list[Spot], floor: Bound, roof: Bound, luck: Random) -> list[Place]:
        anchors = ends or [luck.choice(self._drawn or [vertex])]
        return random_places(self, anchors, floor, roof, luck)

    def ways(self, wire: Wire, thorough: bool) -> Ways:
        return Waypoints(self, wire, self.ruler.longest)

    def guess(self, wires: list[Wire], limit: float) -> float:
        """Some of the wires must not be blocked."""
        price, blocked = 0.0, 0
        for wire in wires:
            if price >= limit:
                return inf
            mark = self.mark()
            detour = DETOUR + 1.3 * LENGTH * span(wire.tail, wire.head)
            straight = self.add_line(wire.tail, wire.head, wire)
            if straight == inf:
                self.rewind(mark)
                blocked += 1
            price += detour + DETOUR * blocked / 2 if straight == inf else min(straight, detour + DETOUR)
        return inf if blocked and blocked == len(wires) else price

    def spot_price(self, spot: Spot) -> float:
        x, y, unit = spot.x, spot.y, spot.unit
        outside = (max(self.left - x, 0, x - self.right) + max(self.bottom - y, 0, y - self.top)) / unit
        price = _STRAY * max(outside / 3, 2 * outside - 1.5) if spot.is_vertex else BEND + _STRAY * outside
        room = unit * _VERTEX_TO_VERTEX
        low, high = y - room, y + room
        spots, lines = self.near(x, y, room, room)
        for other in spots:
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
        for line in lines:
            if line.tail.y < high and line.head.y > low and line.left < right and line.right > left:
                price += self._closeness(spot, line, room)
        return price

    def line_price(self, line: Line) -> float:
        tail, head, reach = line.tail, line.head, _VERTEX_TO_LINE * self.ruler.longest
        if line.dy < _DOUBT and (line.dy < -_DOUBT or not self._rises(tail, head)):
            return inf
        spots, lines = self.near(line.x, line.y, reach, reach, line.dx, line.dy)
        if (price := self._meetings(line, lines)) == inf:
            return inf
        length = 2 * line.length / (tail.unit + head.unit)
        price += LENGTH * (sqrt(length * length + 1) - 0.7)
        if (slope := line.dy / line.length) < _STEEP_ENOUGH:
            price += _FLAT * (0.5 + length / 2) * _shortfall(max(slope / _STEEP_ENOUGH, 0.02 + slope))
        low, high, left, right = tail.y - reach, head.y + reach, line.left - reach, line.right + reach
        for spot in spots:
            if low < spot.y < high and left < spot.x < right and spot is not tail and spot is not head:
                room = spot.unit * (_VERTEX_TO_LINE if spot.is_vertex else _BEND_TO_LINE)
                price += self._closeness(spot, line, room)
        return price

    def _meetings(self, line: Line, lines: list[Line]) -> float:
        """The price of the angles with the lines that share an end; infinite if it crosses one."""
        tail, head, dx, dy = line.tail, line.head, line.dx, line.dy
        low, high, left, right = tail.y, head.y, line.left, line.right  # rounding keeps order
        price = 0.0
        for other in lines:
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
