"""The prices in a drawing of boxes. All are finite, so there is always a result.

A line runs from centre to centre, and only its part outside the two boxes shows. Crossings are counted on the
whole of it, so that no edge gets from one face to another by passing under a box.
"""

from random import Random

from upe_ref.layout.boxes.frames import Frame, Rectangle, swallows
from upe_ref.layout.boxes.geometry import clearance, meeting, reach
from upe_ref.layout.boxes.prices import HOPEFUL, USUAL, Fault, own_price
from upe_ref.layout.boxes.rails import Rails
from upe_ref.layout.boxes.slots import Slots
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.scene import Bound, Scene, Ways
from upe_ref.layout.site import XY, Box
from upe_ref.layout.spots import Line, Place, Spot, Wire

_BEND, _TURN = 0.7, 1.5
_CROWDED, _CLOSE, _ALONG, _NEAR, _GRAZING = 6.0, 3.0, 12.0, 1.0, 3.0
_ON_LABEL, _THROUGH_LABEL = 30.0, 6.0
_OVER_FRAME, _GROWING, _MISPLACED = 1.2, 1.0, 250.0


class BoxScene(Scene):
    def __init__(self, spacing: Spacing, slots: Slots, old: list[Spot], frames: list[Frame]) -> None:
        super().__init__(spacing.unit)
        self.spacing, self.frames, self._slots, self._old = spacing, frames, slots, frozenset(old)
        self._framed = {frame.wire: frame.members for frame in frames}
        self.tariff, self.is_orthogonal = USUAL, False
        self.faults: list[Fault] | None = None
        """While this is a list, pricing adds to it."""
        self.crossings = 0
        """How many have been priced."""

    def place(self, x: float, y: float, precision: float) -> Place:
        return Place(x, y, self.spacing.unit)

    def places(self, vertex: Spot, ends: list[Spot], floor: Bound, roof: Bound, luck: Random) -> list[Place]:
        own = [frame for frame in self.frames if vertex in frame.members]
        return self._slots.places(self, vertex, ends, (floor, roof), own, luck)

    def ways(self, wire: Wire, thorough: bool) -> Ways:
        return Rails(self, self.spacing, wire, thorough)

    def guess(self, wires: list[Wire], limit: float) -> float:
        tariff, self.tariff, price = self.tariff, HOPEFUL, 0.0
        for wire in wires:
            price += self.add_line(wire.tail, wire.head, wire) if price < limit else 0.0
        self.tariff = tariff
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
        if spot.is_vertex and self.is_orthogonal:
            if abs(other.x - spot.x) < spot.wide:
                return other.x, spot.y
            if abs(other.y - spot.y) < spot.tall:
                return spot.x, other.y
        return spot.x, spot.y

    def spot_price(self, spot: Spot) -> float:
        if not spot.is_vertex:
            return _BEND
        _, across, along, _, clear, touch = self.spacing
        along *= 0.8
        wide, tall = spot.wide + max(across, clear), spot.tall + max(along, clear)
        spots, lines = self.near(spot.x, spot.y, wide, tall)
        price = self._slots.price(spot) + self._frames_price(spot)
        for other in spots:
            if other.wide:
                beside = abs(other.x - spot.x) - other.wide - spot.wide
                above = abs(other.y - spot.y) - other.tall - spot.tall
                if not other.is_vertex:
                    price += _ON_LABEL * (max(beside, above) < touch)
                elif (share := max(beside / across, above / along)) < 1:
                    price += _CROWDED * (1 - max(share, 0)) * (1.3 - max(share, 0))
                    price += self._overlap(max(beside, above), touch, spot)
        left, low, right, high = Rectangle.around(spot, clear)
        for line in lines:
            near = line.left < right and line.right > left and line.low < high and line.high > low
            if near and line.wire not in self._framed:
                price += self._passing(line, spot)
        return price

    def _frames_price(self, vertex: Spot) -> float:
        price = 0.0
        for frame in self.frames:
            self.work += 20
            before = frame.grown(self)
            if vertex not in frame.members:
                if before.meets(Rectangle.around(vertex, self.spacing.touch)):
                    price += _MISPLACED + self._fault(False, vertex.x, vertex.y, vertex)
                elif before.meets(Rectangle.around(vertex, self.spacing.clear * 0.7)):
                    price += _CLOSE
            elif (after := frame.grown(self, vertex)) != before:
                price += _GROWING * (1 + 2 * after.excess(before) / vertex.unit)
                if swallows(self, self.frames, frame, before, after):
                    left, low, right, high = frame.old
                    x = min(max(vertex.x, left + self.spacing.touch), right - self.spacing.touch)
                    y = min(max(vertex.y, low + self.spacing.touch), high - self.spacing.touch)
                    price += _MISPLACED + self._fault(False, x, y, vertex)
        return price

    def line_price(self, line: Line) -> float:
        wire = line.wire
        is_fixed = wire.tail is wire.head or (wire.tail in self._old and wire.head in self._old)
        price = own_price(line, self.spacing, is_fixed, self.is_orthogonal)
        if line.stop < line.start:
            price += self._overlap(line.stop - line.start, 0, line.tail if line.tail.is_vertex else line.head)
        return price + self.clash(line)

    def clash(self, line: Line) -> float:
        """The price of what a line does to other things."""
        wire, clear, price = line.wire, self.spacing.clear, 0.0
        spots, lines = self.near(line.x, line.y, clear, clear, line.dx, line.dy)
        self.work += 100
        left, right, low, high = line.left - clear, line.right + clear, line.low - clear, line.high + clear
        for box in spots:
            wide = box.wide
            if wide and left - wide < box.x < right + wide and low - box.tall < box.y < high + box.tall:
                if box is not wire.tail and box is not wire.head:
                    price += self._passing(line, box)
                elif (box is not line.tail or wire.ports[0]) and (box is not line.head or wire.ports[1]):
                    price += self._overlap(clearance(line, box, 0)[0], -self.spacing.touch, box)
        for other in lines:
            if other.left < right and other.right > left and other.low < high and other.high > low:
                if other.wire is not wire:
                    price += self._meeting(line, other)
                elif not self.is_orthogonal and (other.head is line.tail or other.tail is line.head):
                    price += _TURN * (
                        1 - (line.dx * other.dx + line.dy * other.dy) / line.length / other.length
                    )
        return price

    def _passing(self, line: Line, box: Spot) -> float:
        self.work += 25
        clear, touch = self.spacing.clear, self.spacing.touch
        gap, loose = clearance(line, box, clear)
        if loose >= clear:
            return 0.0
        close: float = (1 - min(max((gap + loose) / 2 / clear, 0), 1)) ** 2
        if not box.is_vertex:
            return _THROUGH_LABEL if gap < touch / 4 else close
        return _CLOSE * close + self._overlap(gap, touch, box)

    def _meeting(self, line: Line, other: Line) -> float:
        self.work += 25
        unit, _, _, _, clear, touch = self.spacing
        if not (met := meeting(line, other, clear)):
            return 0.0
        at, along, nearest, farthest = met
        wire, ends = line.wire, (other.wire.tail, other.wire.head)
        price = _ALONG * along / unit * (1 - (nearest + farthest) / 2 / clear) ** 2 if along else 0.0
        if (members := self._framed.get(other.wire)) is not None:
            foreign = at is not None and wire.tail not in members and wire.head not in members
            return price + _OVER_FRAME * foreign
        if farthest < touch / 4 and along > 2 * touch:
            price += self.tariff.overlap + self._fault(True, *line.at((line.start + line.stop) / 2))
        slack = touch / 64
        if (
            at is None
            or (at <= line.start + slack and line.tail in ends)
            or (at >= line.stop - slack and line.head in ends)
        ):
            return price + _NEAR * max(1 - nearest / clear, 0) ** 2 + _GRAZING * max(1 - nearest / touch, 0)
        self.crossings += 1
        if wire.is_planar and other.wire.is_planar:
            return price + self.tariff.breach + self._fault(False, *line.at(at))
        return price + self.tariff.crossing

    def _overlap(self, gap: float, least: float, box: Spot) -> float:
        if gap >= least:
            return 0.0
        return self.tariff.overlap * (1 + (least - gap) / self.spacing.unit) + self._fault(
            True, box.x, box.y, box
        )

    def _fault(self, is_overlap: bool, x: float, y: float, box: Spot | None = None) -> float:
        """Note a fault, which adds nothing to the price."""
        if self.faults is not None:
            size = (2 * box.wide, 2 * box.tall) if box else (self.spacing.clear, self.spacing.clear)
            self.faults.append(Fault(is_overlap, Box(x, y, *size)))
        return 0.0
