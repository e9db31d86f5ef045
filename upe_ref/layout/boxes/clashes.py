"""The prices of what two things in a drawing of boxes do to each other.

A line runs from centre to centre, and only its part outside the two boxes shows. Crossings are counted on the
whole of it, so that no edge gets from one face to another by passing under a box.
"""

from collections.abc import Mapping

from upe_ref.geometry.shapes import XY, Box
from upe_ref.layout.boxes.geometry import clearance, meeting
from upe_ref.layout.boxes.prices import USUAL, Fault
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.spots import Line, Spot, Wire

_CROWDED, _ALONG, _NEAR, _GRAZING = 6.0, 12.0, 1.0, 3.0
_ON_LABEL, _THROUGH_LABEL = 30.0, 6.0


class Judge:
    def __init__(self, spacing: Spacing, frames: Mapping[Wire, frozenset[Spot]]) -> None:
        """``frames`` has the members of each cluster, by the wire round it."""
        self._spacing, self.frames = spacing, frames
        self.tariff, self.is_orthogonal = USUAL, False
        self.faults: list[Fault] | None = None
        """While this is a list, pricing adds to it."""
        self.crossings = 0
        """How many have been priced."""

    def fault(self, kind: str, at: XY, box: Spot | None = None) -> float:
        price: float = getattr(self.tariff, kind)
        if price and self.faults is not None:
            size = (2 * box.wide, 2 * box.tall) if box else (self._spacing.clear, self._spacing.clear)
            self.faults.append(Fault(kind, Box(*at, *size)))
        return price

    def touching(self, gap: float, least: float, box: Spot) -> float:
        """More for a deeper overlap, so that small steps lead out of it."""
        if gap >= least:
            return 0.0
        return self.fault("overlap", (box.x, box.y), box) * (1 + (least - gap) / self._spacing.unit)

    def snug(self, gap: float, box: Spot) -> float:
        return self.fault("snug", (box.x, box.y), box) if gap < 0.7 * self._spacing.clear else 0.0

    def boxes(self, vertex: Spot, other: Spot) -> float:
        spacing = self._spacing
        beside = abs(other.x - vertex.x) - other.wide - vertex.wide
        above = abs(other.y - vertex.y) - other.tall - vertex.tall
        gap = max(beside, above)
        if not other.is_vertex:
            return _ON_LABEL * (gap < spacing.touch)
        share = max(beside / spacing.node_gap, above / spacing.rank_gap / 0.8, 0)
        if share >= 1:
            return 0.0
        price = _CROWDED * (1 - share) * (1.3 - share)
        return price + self.touching(gap, spacing.touch, vertex) + self.snug(gap, vertex)

    def line_and_box(self, line: Line, box: Spot, is_moved: bool = False) -> float:
        """``is_moved`` says that it is the box that is on trial."""
        wire, clear, touch = line.wire, self._spacing.clear, self._spacing.touch
        gap, loose = clearance(line, box, clear)
        if loose >= clear:
            return 0.0
        share = min(max((gap + loose) / 2 / clear, 0), 1)
        close = (1 - share) * (1 - share) * (min(2 * line.length / box.unit, 1) if self.is_orthogonal else 1)
        if not box.is_vertex:
            return _THROUGH_LABEL if gap < touch / 4 else close
        if box is line.tail or box is line.head:
            return self.touching(gap, -touch, box)
        if box is wire.tail or box is wire.head:
            return close + self.touching(gap, -touch / 16, box)
        return (
            self.tariff.close * close
            + self.touching(gap, touch, box)
            + (self.snug(gap, box) if is_moved else 0.0)
        )

    def lines(self, line: Line, other: Line) -> float:
        clear, touch = self._spacing.clear, self._spacing.touch
        if not (met := meeting(line, other, clear)):
            return 0.0
        at, along, nearest, farthest = met
        wire, ends = line.wire, (other.wire.tail, other.wire.head)
        price = (
            _ALONG * along / self._spacing.unit * (1 - (nearest + farthest) / 2 / clear) ** 2
            if along
            else 0.0
        )
        if (members := self.frames.get(other.wire)) is not None:
            return price + self.tariff.frame * (
                at is not None and wire.tail not in members and wire.head not in members
            )
        if (farthest < touch / 4 and along > 2 * touch) or (
            self.is_orthogonal and farthest < 0.75 * touch < along
        ):
            price += self.fault("overlap", line.at((line.start + line.stop) / 2))
        slack = touch / 64
        if (
            at is None
            or (at <= line.start + slack and line.tail in ends)
            or (at >= line.stop - slack and line.head in ends)
        ):
            return price + _NEAR * max(1 - nearest / clear, 0) ** 2 + _GRAZING * max(1 - nearest / touch, 0)
        self.crossings += 1
        if wire.is_planar and other.wire.is_planar:
            return price + self.fault("breach", line.at(at))
        return price + self.tariff.crossing
