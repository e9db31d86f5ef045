"""Gates, strips and faces (Section 4 of the paper; certificates/tables.md, section 1).

The drawing cuts the horizontal line through a node into open intervals. Each interval that ends at a node is
a *gate*. The drawing and the gates cut the plane into trapezoids, the *strips*, and the segments on the left
and right of a strip are its *walls*. The bottom and the top of a strip are each a *row* of gates and nodes,
and a node in a row is called a *corner*. If no two nodes have the same height, these are the paper's strips.
A *face* is a set of strips that are connected by gates.

This works for any drawing, and takes linear time after the sweep of ``Skeleton``. If the drawing is
connected, the strips of an inner face form the paper's strip tree, and those of the outer face have exactly
one cycle.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from upe_ref.model.skeleton import NO_WALL, Arc, Node, Skeleton

Face = int
"""The number of a face. Faces are numbered in the order of their first strips."""

OUTER_FACE: Face = 0


@dataclass(eq=False, slots=True)
class Strip:
    """A trapezoid. Strips are numbered by the height of their bottom, then from left to right."""

    number: int
    left_wall: Arc
    bottom_level: int
    """The level of the bottom row. It is -1 for the *floor*, the strip under the whole drawing."""
    top_level: int
    """The level of the top row.

    It is ``Skeleton.levels`` for the *roof*, the strip over the whole drawing.
    """
    right_wall: Arc = NO_WALL
    face: Face = -1
    bottom: list[Gate | Node] = field(default_factory=list, repr=False)
    top: list[Gate | Node] = field(default_factory=list, repr=False)
    """The two rows, each from left to right."""


@dataclass(eq=False, slots=True)
class Gate:
    """A horizontal opening between two strips."""

    below: Strip
    above: Strip

    def beyond(self, strip: Strip) -> Strip:
        """Return the strip on the other side of the gate."""
        return self.above if strip is self.below else self.below


class Decomposition:
    """All strips and faces of a drawing.

    A single edge has the floor under it, the roof over it and a strip on each side, all in one face:

    >>> from upe_ref.model.drawing import Drawing, Edge, Point
    >>> edge = Skeleton(Drawing({"s": Point(0, 0), "t": Point(0, 1)}, (Edge("s", "t"),)))
    >>> [[strip.number for strip in face] for face in Decomposition(edge).faces]
    [[0, 1, 2, 3]]
    """

    def __init__(self, skeleton: Skeleton) -> None:
        self.skeleton = skeleton
        self.strips: list[Strip] = []
        self.faces: list[list[Strip]] = []
        self._open: dict[Arc, Strip] = {}
        """The strips that the sweep has begun and not yet ended, by their left walls."""
        self._begin(NO_WALL, -1)
        self._cut_plane()
        self._find_faces()

    def _begin(self, left_wall: Arc, level: int) -> Strip:
        strip = self._open[left_wall] = Strip(len(self.strips), left_wall, level, self.skeleton.levels)
        self.strips.append(strip)
        return strip

    def _cut_plane(self) -> None:
        """Replay the sweep, ending the strips under each node and beginning those over it.

        Nodes of one height with only gates between them form a *run*, and share the strips between them.
        ``below`` and ``above`` are the two strips at the gate on the right of the last node.
        """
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
        """Search across the gates from each strip that has no face yet. Faces list their strips by number."""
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
