"""The strips and faces of a connected drawing (tables.md, section 1; Lemma 4).

The drawing cuts the horizontal line through a node into intervals, and each that ends at a node is a *gate*.
The drawing and the gates cut the plane into trapezoids, the *strips*. The bottom and the top of a strip are
each a *row* of *items*: gates, and nodes, which are there called *corners*. A *face* is a set of strips that
are connected by gates. The strips of an inner face form a tree. Those of the outer face have one cycle: the
*floor* under the drawing, a *chain* of unbounded strips on each side, and the *roof* over it.

All this is built in linear time from the counts in the sweep's events. No row is stored: an item knows its
strip, and a position that grows from left to right within its row. Each face is rooted once, so that a
failure has only to climb from its own corners to the root.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from checker.drawing import Drawing
from checker.geometry import rise

UP, DOWN = 0, 1  # An item of a bottom row faces up, and an item of a top row faces down.
FLOOR = OUTER_FACE = 0


class End(NamedTuple):
    """A drawn end of a missing edge, with the way that the edge leaves it: UP from a tail, DOWN from a head.

    The edge can use just those corners of the vertex that face the same way.
    """

    vertex: str
    facing: int


class Item(NamedTuple):
    """A corner or a gate in a row.

    Its content is the end that can use the corner, or the strip beyond the gate.
    """

    position: int
    facing: int
    strip: int
    content: End | int


class Strips:
    """The strips of a drawing that is connected and not empty."""

    def __init__(self, drawing: Drawing) -> None:
        self.corners: dict[End, dict[int, list[Item]]] = {}  # by end, then by face
        self.entrance: dict[int, Item] = {}  # the gate to a strip, as an item of its parent
        self.left_chain: set[int] = set()  # the strips with no left wall
        self._cycle: set[int] = set()  # the floor, both chains and the roof
        self.roots: list[int] = []  # the last strip of each face
        self._gates: list[list[Item]] = [[]]
        corners = self._cut_plane(drawing)
        face_of = self._root_faces()
        for end, items in corners.items():
            by_face = self.corners[end] = {}
            for item in items:
                by_face.setdefault(face_of[item.strip], []).append(item)

    def _cut_plane(self, drawing: Drawing) -> dict[End, list[Item]]:
        """Replay the sweep to make the strips and their gates, and return the corners of each end.

        At each node, `below` lists the strips that touch it from below, and `above` those that touch it from
        above, from left to right.
        """
        corners = {}
        current = [FLOOR]  # the strip in each gap between the segments that the sweep meets
        below: list[int] = []
        for count, (previous, event) in enumerate(pairwise(drawing.events[:1] + drawing.events)):
            gap, position = event.passing, 2 * count
            level = count and rise(previous.point, event.point) == 0
            if not level:
                self.left_chain.add(current[0])
                self._cycle |= {current[0], current[-1]}
            if level and previous.passing + previous.starting == gap:
                below, above = [below[-1]], [current[gap]]  # The gate from the previous node ends here.
            else:
                below, above = [current[gap]], [self._add_strip()]
                self._add_gate(position - 1, below[0], above[0])
            below += current[gap + 1 : gap + 1 + event.ending]
            above += [self._add_strip() for _ in range(event.starting)]
            self._add_gate(position + 1, below[-1], above[-1])
            current[gap : gap + 1 + event.ending] = above
            if isinstance(event.owner, str):
                for facing, strips in ((UP, above), (DOWN, below)):
                    end = End(event.owner, facing)
                    corners[end] = [Item(position, facing, strip, end) for strip in strips]
        self.left_chain.add(current[0])
        self._cycle.add(current[0])
        return corners

    def _add_strip(self) -> int:
        self._gates.append([])
        return len(self._gates) - 1

    def _add_gate(self, position: int, below: int, above: int) -> None:
        self._gates[below].append(Item(position, DOWN, below, above))
        self._gates[above].append(Item(position, UP, above, below))

    def _root_faces(self) -> dict[int, int]:
        """Root the outer face at its cycle and every other face at its last strip.

        Return each strip's face.
        """
        root_of: dict[int, int] = {}
        roof = len(self._gates) - 1
        for root in range(roof, -1, -1):
            if root in root_of:
                continue
            found = list(self._cycle) if root == roof else [root]
            root_of.update(dict.fromkeys(found, root))
            for strip in found:
                for gate in self._gates[strip]:
                    if isinstance(gate.content, int) and gate.content not in root_of:
                        root_of[gate.content] = root
                        self.entrance[gate.content] = gate
                        found.append(gate.content)
        self.roots = list(dict.fromkeys(root_of[strip] for strip in range(roof + 1)))
        faces = {root: face for face, root in enumerate(self.roots)}
        return {strip: faces[root] for strip, root in root_of.items()}

    def counted_items(self, face: int, ends: list[End]) -> dict[int, list[Item]]:
        """Return the items of a face that *count*, by strip and from left to right.

        These are the corners of the given ends, and the gates that lead from the root toward such a corner.
        tables.md calls the other items void.
        """
        items: dict[int, list[Item]] = defaultdict(list)
        pending = [corner for end in ends for corner in self.corners[end].get(face, ())]
        for item in pending:
            if item.strip not in items and item.strip in self.entrance:
                pending.append(self.entrance[item.strip])
            items[item.strip].append(item)
        return {strip: sorted(found) for strip, found in items.items()}
