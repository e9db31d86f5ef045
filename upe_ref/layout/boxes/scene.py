"""The price of a spot or a line in a drawing of boxes. It is finite, so there is always a result."""

from dataclasses import replace
from random import Random

from upe_ref.geometry.shapes import XY
from upe_ref.layout.boxes.clashes import Judge
from upe_ref.layout.boxes.frames import Frame, Rectangle, swallows
from upe_ref.layout.boxes.geometry import reach
from upe_ref.layout.boxes.prices import HOPEFUL, looks
from upe_ref.layout.boxes.rails import Rails
from upe_ref.layout.boxes.slots import Slots
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.scene import Bound, Scene, Ways
from upe_ref.layout.spots import Line, Place, Spot, Wire

_TURN = 1.5
_BY_FRAME, _GROWING = 3.0, 1.0


class BoxScene(Scene):
    tolerated, bend_steps, routed_places = 1.3, (0.1,), 4

    def __init__(
        self, spacing: Spacing, slots: Slots, old: list[Spot], frames: list[Frame], bend: float
    ) -> None:
        super().__init__(spacing.unit)
        self.bend = bend
        self.leans: dict[tuple[Spot, Spot], float] = {}
        """How far beside a neighbour a vertex is when the ports of their edge are in line."""
        self.spacing, self.frames, self._slots, self._old = spacing, frames, slots, frozenset(old)
        self.judge = Judge(spacing, {frame.wire: frame.members for frame in frames})

    def place(self, x: float, y: float, precision: float) -> Place:
        return Place(x, y, self.spacing.unit)

    def places(self, vertex: Spot, ends: list[Spot], floor: Bound, roof: Bound, luck: Random) -> list[Place]:
        own = [frame for frame in self.frames if vertex in frame.members]
        ends = [replace(end, x=end.x + self.leans.get((vertex, end), 0.0)) for end in ends]
        return self._slots.places(self, vertex, ends, (floor, roof), own, luck)

    def ways(self, wire: Wire, thorough: bool) -> Ways:
        return Rails(self, self.spacing, wire, thorough)

    def guess(self, wires: list[Wire], limit: float) -> float:
        tariff, self.judge.tariff, price = self.judge.tariff, HOPEFUL, 0.0
        for wire in wires:
            price += self.add_line(wire.tail, wire.head, wire) if price < limit else 0.0
        self.judge.tariff = tariff
        return price

    def line(self, tail: Spot, head: Spot, wire: Wire) -> Line:
        if tail is not wire.tail and head is not wire.head:
            return Line(tail, head, wire)
        ends = self._end(tail, head, wire.ports[0]), self._end(head, tail, wire.ports[1])
        line = Line(tail, head, wire, ends)
        ux, uy = line.dx / line.length, line.dy / line.length
        if tail.is_vertex and not wire.ports[0]:
            line.start = reach(tail, ends[0], ux, uy)
        if head.is_vertex and not wire.ports[1]:
            line.stop -= reach(head, ends[1], -ux, -uy)
        return line

    def _end(self, spot: Spot, other: Spot, port: XY | None) -> XY:
        if spot.is_vertex and port:
            return spot.x + port[0], spot.y + port[1]
        if spot.is_vertex and self.judge.is_orthogonal:
            if abs(other.x - spot.x) < spot.wide:
                return other.x, spot.y
            if abs(other.y - spot.y) < spot.tall:
                return spot.x, other.y
        return spot.x, spot.y

    def spot_price(self, spot: Spot) -> float:
        if not spot.is_vertex:
            return self.bend
        spacing, judge = self.spacing, self.judge
        wide, tall = spot.wide + max(spacing.node_gap, spacing.clear), spot.tall + spacing.rank_gap
        spots, lines = self.near(spot.x, spot.y, wide, tall)
        self.work += 100 + 8 * len(spots)
        price = self._slots.price(spot) + self._frames_price(spot)
        price += sum(judge.boxes(spot, other) for other in spots if other.wide)
        left, low, right, high = Rectangle.around(spot, spacing.clear)
        for line in lines:
            near = line.left < right and line.right > left and line.low < high and line.high > low
            if near and line.wire not in judge.frames:
                self.work += 25
                price += judge.line_and_box(line, spot, is_moved=True)
        return price

    def _frames_price(self, vertex: Spot) -> float:
        price, touch = 0.0, self.spacing.touch
        for frame in self.frames:
            self.work += 40
            before = frame.grown(self)
            if vertex not in frame.members:
                if before.meets(Rectangle.around(vertex, touch)):
                    price += self.judge.fault("pinch", (vertex.x, vertex.y), vertex)
                elif before.meets(Rectangle.around(vertex, 0.7 * self.spacing.clear)):
                    price += _BY_FRAME
            elif (after := frame.grown(self, vertex)) != before:
                price += _GROWING * (1 + 2 * after.excess(before) / vertex.unit)
                if swallows(self, self.frames, frame, before, after):
                    left, low, right, high = frame.old
                    inside = (
                        min(max(vertex.x, left + touch), right - touch),
                        min(max(vertex.y, low + touch), high - touch),
                    )
                    price += self.judge.fault("pinch", inside, vertex)
        return price

    def line_price(self, line: Line) -> float:
        wire, spacing, judge = line.wire, self.spacing, self.judge
        tail, head, shown = wire.tail, wire.head, line.stop - line.start
        starts, stops = line.tail is tail, line.head is head
        is_fixed = tail is head or (tail in self._old and head in self._old)
        price = looks(line, spacing, is_fixed, judge.is_orthogonal) + self.clash(line)
        if shown < 0:
            price += judge.touching(shown, 0, tail if starts else head)
        elif (starts if wire.is_turned else stops) and shown < spacing.arrow * (
            1.2 if starts and stops else 0.5
        ):
            price += judge.fault("pinch", line.at(line.start + shown / 2))
        if head.y - tail.y <= spacing.touch / 8:
            if (starts or stops) and not is_fixed:
                price += judge.fault("against", line.at(line.length / 2)) * (starts + stops) / 2
        elif line.dy < -spacing.touch and not any(wire.ports):
            share = min(-line.dy / (spacing.unit if judge.is_orthogonal else spacing.clear), 1)
            price += share * judge.fault("against", line.at(line.length / 2))
        return price

    def clash(self, line: Line) -> float:
        """The price of what a line does to other things."""
        wire, judge, clear, price = line.wire, self.judge, self.spacing.clear, 0.0
        spots, lines = self.near(line.x, line.y, clear, clear, line.dx, line.dy)
        left, right, low, high = line.left - clear, line.right + clear, line.low - clear, line.high + clear
        work = 100
        for box in spots:
            wide = box.wide
            near = wide and left - wide < box.x < right + wide and low - box.tall < box.y < high + box.tall
            if near and (box is not line.tail or wire.ports[0]) and (box is not line.head or wire.ports[1]):
                work += 25
                price += judge.line_and_box(line, box)
        for other in lines:
            if other.left < right and other.right > left and other.low < high and other.high > low:
                if other.wire is not wire:
                    work += 25
                    price += judge.lines(line, other)
                elif not judge.is_orthogonal and (other.head is line.tail or other.tail is line.head):
                    price += _TURN * (
                        1 - (line.dx * other.dx + line.dy * other.dy) / line.length / other.length
                    )
        self.work += work
        return price
