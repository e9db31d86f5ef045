"""Gates and strips, with equal heights kept.

A horizontal line through a drawn node is cut by the drawing into open intervals. Each interval that ends at
a node is a gate, and the gates cut the plane into trapezoids, the strips. The bottom and the top of a strip
are rows of gates and corners. Without equal heights these are the paper's strips.

This works for any drawing and takes linear time after the sweep. The strips of a face of a connected
drawing form the paper's strip tree if the face is an inner one, and have one cycle if it is the outer one.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from upe_ref.model.skeleton import NO_WALL, Arc, Node, Skeleton

Face = int
"""Faces are numbered in the order of their first strips."""

OUTER_FACE: Face = 0


@dataclass(eq=False, slots=True)
class Strip:
    """A trapezoid. Strips are numbered by the height of their bottom, then from left to right."""

    number: int
    left_wall: Arc
    bottom_level: int
    """-1 for the floor, the strip under the whole drawing."""
    top_level: int
    """``Skeleton.levels`` for the roof, the strip over the whole drawing."""
    right_wall: Arc = NO_WALL
    face: Face = -1
    bottom: list[Gate | Node] = field(default_factory=list, repr=False)
    top: list[Gate | Node] = field(default_factory=list, repr=False)
    """Rows, from left to right. A node in a row is a corner: that node as seen from this strip."""


@dataclass(eq=False, slots=True)
class Gate:
    below: Strip
    above: Strip

    def beyond(self, strip: Strip) -> Strip:
        return self.above if strip is self.below else self.below


class Decomposition:
    """All strips and faces of a drawing."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        self.strips: list[Strip] = []
        self.faces: list[list[Strip]] = []
        self._open: dict[Arc, Strip] = {}
        self._begin(NO_WALL, -1)
        self._cut_plane()
        self._find_faces()

    def _begin(self, left_wall: Arc, level: int) -> Strip:
        strip = self._open[left_wall] = Strip(len(self.strips), left_wall, level, self.skeleton.levels)
        self.strips.append(strip)
        return strip

    def _cut_plane(self) -> None:
        """A run is a maximal sequence of nodes at one height with only gates between them."""
        skeleton = self.skeleton
        below = above = self.strips[0]
        for node in skeleton.order:
            level, left = skeleton.level[node], skeleton.left[node]
            if above.bottom_level != level or above.left_wall != left:  # a new run
                below = self._open.pop(left)
                below.top_level = level
                above = self._begin(left, level)
                _add_gate(below, above)
            below.top.append(node)
            for segment in skeleton.incoming[node]:
                below.right_wall = segment
                below = self._open.pop(segment)
                below.top_level = level
                below.top.append(node)
            above.bottom.append(node)
            for segment in skeleton.outgoing[node]:
                above.right_wall = segment
                above = self._begin(segment, level)
                above.bottom.append(node)
            above.right_wall = below.right_wall
            _add_gate(below, above)

    def _find_faces(self) -> None:
        count = 0
        for first in self.strips:
            if first.face < 0:
                first.face = count
                face = [first]
                for strip in face:
                    for item in strip.top:
                        if type(item) is Gate and item.above.face < 0:
                            item.above.face = count
                            face.append(item.above)
                    for item in strip.bottom:
                        if type(item) is Gate and item.below.face < 0:
                            item.below.face = count
                            face.append(item.below)
                self.faces.append([])
                count += 1
            self.faces[first.face].append(first)


def _add_gate(below: Strip, above: Strip) -> None:
    gate = Gate(below, above)
    below.top.append(gate)
    above.bottom.append(gate)
