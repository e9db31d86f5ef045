"""The frames of clusters: members stay inside, and others outside. A frame may grow into free space."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from upe_ref.geometry.shapes import Box
from upe_ref.layout.problem import Cluster
from upe_ref.layout.scene import Scene
from upe_ref.layout.spots import Line, Spot, Wire


class Rectangle(NamedTuple):
    left: float
    low: float
    right: float
    high: float

    @classmethod
    def around(cls, spot: Spot, margin: float = 0.0) -> "Rectangle":
        wide, tall = spot.wide + margin, spot.tall + margin
        return cls(spot.x - wide, spot.y - tall, spot.x + wide, spot.y + tall)

    def meets(self, other: "Rectangle") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.low < other.high
            and other.low < self.high
        )

    def joined(self, other: "Rectangle") -> "Rectangle":
        return Rectangle(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))

    def excess(self, smaller: "Rectangle") -> float:
        return sum(abs(mine - its) for mine, its in zip(self, smaller, strict=True))

    def box(self) -> Box:
        left, low, right, high = self
        return Box((left + right) / 2, (low + high) / 2, right - left, high - low)


class Frame:
    def __init__(self, cluster: Cluster, named: Mapping[str, Spot], new: Sequence[Spot], unit: float) -> None:
        x, y, width, height = cluster.box[:4]
        self.old = Rectangle(x - width / 2, y - height / 2, x + width / 2, y + height / 2)
        self.members = frozenset(named[name] for name in cluster.members if name in named)
        self.margins = {vertex: 0.0 for vertex in new if vertex in self.members}
        """For each new member, how far it stays from this frame."""
        self.wire = Wire([Spot(x, y, unit) for _ in range(5)], is_planar=False)
        self._sides: list[Line] = []
        self._drawn: Rectangle | None = None

    def draw(self, scene: Scene) -> bool:
        """Put the sides where the members need them now, for edges to keep clear of. Whether they moved."""
        if (frame := self.grown(scene)) == self._drawn:
            return False
        self._drawn = left, low, right, high = frame
        corners = (left, low), (right, low), (right, high), (left, high), (left, low)
        scene.lift([], self._sides)
        for spot, corner in zip(self.wire.spots, corners, strict=True):
            spot.x, spot.y = corner
        self._sides = [Line(tail, head, self.wire) for tail, head in pairwise(self.wire.spots)]
        scene.settle([], self._sides)
        return True

    def holds(self, other: "Frame") -> bool:
        return other.members < self.members or (
            other.members == self.members and self._size() >= other._size()
        )

    def _size(self) -> float:
        return self.old.right - self.old.left

    def grown(self, scene: Scene, *more: Spot) -> Rectangle:
        """Round the new members that are present, and round more."""
        frame = self.old
        for vertex, margin in self.margins.items():
            present = vertex in more or vertex in scene.spots.items or vertex in scene.trial_spots
            if present and self.old.joined(Rectangle.around(vertex, margin / 2)) != self.old:
                frame = frame.joined(Rectangle.around(vertex, margin))
        return frame


def swallows(
    scene: Scene, frames: Sequence[Frame], frame: Frame, before: Rectangle, after: Rectangle
) -> bool:
    """Whether growing takes in a vertex, or comes up to a frame, that does not belong."""
    x, y, width, height = after.box()[:4]
    spots, _ = scene.near(x, y, width / 2, height / 2)
    foreign = [Rectangle.around(s, s.unit / 32) for s in spots if s.is_vertex and s not in frame.members]
    others = [other.grown(scene) for other in frames if not other.holds(frame) and not frame.holds(other)]
    gap = frame.wire.tail.unit / 8
    foreign += others + [Rectangle(a - gap, b - gap, c + gap, d + gap) for a, b, c, d in others]
    return any(after.meets(thing) and not before.meets(thing) for thing in foreign)
