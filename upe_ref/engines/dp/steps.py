"""The steps of a face, and its boundary walk (tables.md, section 4; Lemma 4).

The steps take the place of the paper's rooted and streamlined strip tree (lem:streamlining). A step stands
for a region of the face, which *faces* up or down: its gate is at its top or at its bottom. A region that
faces down is read turned by 180 degrees, as in the paper, so the same code serves both. A step has a ``main``
and a ``side`` operand, a ``main`` alone, or none:

    start    an empty region
    corner   a tiny region at one corner of a drawn node, where legs can end
    join     two regions that face the same way, side by side under one gate
    place    the main region grows through a strip, in which missing vertices may be placed
    cut      the side region faces the other way, and takes over one end of the main region's gate
    split    under the whole drawing, the gate is parted into one for each side of the drawing
    merge    over the whole drawing, those two gates become one again

A strip is taken from its *back* row to its *front* row, which holds the gate to its parent, the *exit*. The
items of the back row are joined, vertices are placed, and the other items of the front row are cut. The paper
streamlines by subdividing edges; here nothing is subdivided. Subtrees in which no leg can end are left out,
and vertices are placed only before a cut and at the root, because the content of any other strip can slide
through its exit (Lemma 6).

The strips of the outer face have a cycle: the floor, a chain of unbounded strips on each side of the drawing,
and the roof. Its steps have two gates from the split until the merge.

The steps are listed in postfix order, so the steps under any step are an interval of the list. Building the
list takes time linear in the size of the face.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Generator
from dataclasses import dataclass
from enum import IntEnum, StrEnum

from upe_ref.model.skeleton import NO_WALL, Node
from upe_ref.setup.part import OPPOSITE, Facing, MissingPart, Vertex
from upe_ref.setup.strips import OUTER_FACE, Gate, Strip


class StepKind(StrEnum):
    """The kinds of step, by the names that they have in a refutation."""

    START = "start"
    CORNER = "corner"
    JOIN = "join"
    PLACE = "place"
    CUT = "cut"
    SPLIT = "split"
    MERGE = "merge"


class WordEnd(IntEnum):
    """An end of a gate word. At a step with two gates, it also names the gate at that end."""

    LEFT = 0
    RIGHT = 1


START, CORNER, JOIN, PLACE, CUT, SPLIT, MERGE = StepKind
LEFT, RIGHT = WordEnd
"""Loops over all steps use these plain names, since looking up an enum's member is several times slower."""


@dataclass(eq=False, slots=True)
class Step:
    """One node of the tree over which the dynamic program runs."""

    index: int
    kind: StepKind
    facing: Facing
    strips: list[Strip]
    """The strip of the step, and the strips that its word then passes through unchanged."""
    main: Step | None
    side: Step | None
    end: WordEnd
    """The end of the main word at which a join or a cut works.

    With two gates, also the gate of a place step.
    """
    node: Node
    """The drawn node of a corner step."""
    two_gates: bool
    first: int
    """The steps under this one, itself included, have the indices from ``first`` to ``index``."""

    def __repr__(self) -> str:
        return f"Step({self.index}, {self.kind})"


_Row = list[Gate | Node]

_Building = Generator["_Building", Step | None, Step | None]
"""A recursive call, written as a generator so that deep trees cannot overflow Python's stack.

It yields each call that it wants made, and is sent the last step of that call, or None if it made no step.
"""


def steps_of(face: list[Strip] | None, usable: Container[tuple[Node, Facing]]) -> list[Step]:
    """Return the steps of a face, or of the empty plane for None. Only the ``usable`` corners count.

    >>> steps_of(None, ())
    [Step(0, start), Step(1, place)]
    """
    builder = _Builder(usable)
    if face is None:
        building = builder.root(Strip(0, NO_WALL, -1, 0))
    elif face[0].face == OUTER_FACE:
        building = builder.outer_face(face)
    else:
        building = builder.root(face[-1])
    stack, built = [building], None
    while stack:
        try:
            stack.append(stack[-1].send(built))
            built = None
        except StopIteration as stop:
            stack.pop()
            built = stop.value
    return builder.steps


class _Builder:
    """The procedures ``region`` and ``item`` of tables.md, section 4, and the order for the outer face."""

    def __init__(self, usable: Container[tuple[Node, Facing]]) -> None:
        self.steps: list[Step] = []
        self._usable = usable

    def region(self, strip: Strip, exit: Gate | None, facing: Facing) -> _Building:
        """Build the steps of a strip and of everything beyond its gates, other than the exit."""
        back, front = (strip.top[::-1], strip.bottom[::-1]) if facing else (strip.bottom, strip.top)
        middle = len(front) if exit is None else front.index(exit)
        return self._strip(None, strip, facing, back, RIGHT, (front[:middle], front[:middle:-1]))

    def root(self, strip: Strip) -> _Building:
        """Build an inner face from its last strip, which has a place step even if nothing is cut there."""
        step = yield self.region(strip, None, Facing.UP)
        if step is None or step.kind is not CUT or step.strips[0] is not strip:
            step = self._place(step, strip, Facing.UP)
        return step

    def outer_face(self, face: list[Strip]) -> _Building:
        """Climb both chains of unbounded strips. The left chain works at the right end of the word."""
        up = Facing.UP
        floor, *others, roof = face
        step: Step | None = self._add(SPLIT, up, floor, self._place(None, floor, up))
        step = yield self._strip(step, floor, up, [], RIGHT, ([], floor.top[-2:0:-1]), placed=True)
        for strip in others:
            if strip.left_wall == NO_WALL:
                step = yield self._strip(step, strip, up, strip.bottom[1:], RIGHT, ([], strip.top[:0:-1]))
            elif strip.right_wall == NO_WALL:
                step = yield self._strip(step, strip, up, strip.bottom[-2::-1], LEFT, (strip.top[:-1], []))
        step = yield self._strip(step, roof, up, roof.bottom[1:-1], RIGHT, ([], []))
        return self._place(self._add(MERGE, up, roof, step), roof, up)

    def _strip(
        self,
        step: Step | None,
        strip: Strip,
        facing: Facing,
        joins: _Row,
        end: WordEnd,
        cuts: tuple[_Row, _Row],
        placed: bool = False,
    ) -> _Building:
        """Continue from ``step`` through one strip: join some items at ``end``, place, and cut the others.

        ``cuts`` has the items for the left end and those for the right end. ``placed`` says that the strip
        has its place step already.
        """
        if step and not placed:
            step.strips.append(strip)
        for item in joins:
            if isinstance(item, Gate):
                if side := (yield self.region(item.beyond(strip), item, facing)):
                    side.strips.append(strip)
            else:
                side = self._add(CORNER, facing, strip, node=item) if (item, facing) in self._usable else None
            if side:
                step = self._add(JOIN, facing, strip, step, side, end) if step else side
        opposite = OPPOSITE[facing]
        for at in (LEFT, RIGHT):
            for item in cuts[at]:
                if not isinstance(item, Gate) and (item, opposite) not in self._usable:
                    continue
                # The place step must precede the side operand. It is taken back if that turns out empty.
                undo = len(self.steps)
                main = step if placed else self._place(step, strip, facing, at)
                if not isinstance(item, Gate):
                    side = self._add(CORNER, opposite, strip, node=item)
                elif side := (yield self.region(item.beyond(strip), item, opposite)):
                    side.strips.append(strip)
                else:
                    del self.steps[undo:]
                    continue
                step, placed = self._add(CUT, facing, strip, main, side, at), True
        return step

    def _place(self, step: Step | None, strip: Strip, facing: Facing, end: WordEnd = LEFT) -> Step:
        return self._add(PLACE, facing, strip, step or self._add(START, facing, strip), end=end)

    def _add(
        self,
        kind: StepKind,
        facing: Facing,
        strip: Strip,
        main: Step | None = None,
        side: Step | None = None,
        end: WordEnd = LEFT,
        node: Node = -1,
    ) -> Step:
        index = len(self.steps)
        two_gates = kind is SPLIT or (main is not None and main.two_gates and kind is not MERGE)
        step = Step(
            index, kind, facing, [strip], main, side, end, node, two_gates, main.first if main else index
        )
        self.steps.append(step)
        return step


Span = tuple[int, int]
"""The first and the last position of some corners on one side of a step."""


class BoundaryWalk:
    """The corners that legs can use, numbered in their order along the boundary of the face.

    The corners of a step's region are an interval of the walk, its *inner side*, and the others are its
    *outer side*. Lists of positions go twice round the face, which makes the outer side an interval too. So
    each question about a side is a binary search. A *mark* of a missing vertex is a corner that one of its
    legs can use.
    """

    def __init__(self, part: MissingPart, steps: list[Step]) -> None:
        self._size = size = [0] * len(steps)
        self._start = start = [0] * len(steps)
        """For each step, the number of corners in its region, and the position of the first."""
        corners = [step for step in steps if step.kind is CORNER]
        for step in corners:
            size[step.index] = 1
        for step in steps:
            if step.main:
                size[step.index] = size[step.main.index] + (size[step.side.index] if step.side else 0)
        for step in reversed(steps):
            if step.main and step.side:
                first, second = (step.main, step.side) if step.end is RIGHT else (step.side, step.main)
                start[first.index] = here = start[step.index]
                start[second.index] = here + size[first.index]
            elif step.main:
                start[step.main.index] = start[step.index]
        self.length = size[-1]
        self.corners_of: dict[int, list[Step]] = {leg: [] for leg in part.legs}
        """For each leg, the corners that it can use, in the order of the walk."""
        self._visits: dict[Node, list[int]] = defaultdict(list)
        self._marks: list[list[int]] = [[] for _ in range(part.size)]
        self._all_marks: list[int] = []
        """The positions of the corners of each drawn node, of the marks of each vertex, and of all marks."""
        corners.sort(key=self.position)
        for position, corner in enumerate(corners):
            self._visits[corner.node].append(position)
            for leg in part.usable[corner.node, corner.facing]:
                self._marks[part.legs[leg].vertex].append(position)
                self._all_marks.append(position)
                self.corners_of[leg].append(corner)
        for positions in (*self._visits.values(), *self._marks, self._all_marks):
            positions += list(map(self.length.__add__, positions))

    def position(self, corner: Step) -> int:
        return self._start[corner.index]

    def inner_side(self, step: Step) -> range:
        start = self._start[step.index]
        return range(start, start + self._size[step.index])

    def outer_side(self, step: Step) -> range:
        start = self._start[step.index]
        return range(start + self._size[step.index], start + self.length)

    def is_closed(self, leg: int, inner: range) -> bool:
        """Say whether all corners that the leg can use are on the inner side."""
        corners = self.corners_of[leg]
        return self._start[corners[0].index] in inner and self._start[corners[-1].index] in inner

    def span(self, node: Node, side: range) -> Span:
        """Return the first and last position of a drawn node on a side, where it must have a corner."""
        visits = self._visits[node]
        return visits[bisect_left(visits, side.start)], visits[bisect_left(visits, side.stop) - 1]

    def enclosing_vertex(self, vertex: Vertex, span: Span, side: range) -> Vertex | None:
        """Return the first other vertex that has, on this side, a mark before the span and one after it."""
        for other, marks in enumerate(self._marks):
            if other != vertex:
                first, stop = bisect_left(marks, side.start), bisect_left(marks, side.stop)
                if first < stop and marks[first] < span[0] and span[1] < marks[stop - 1]:
                    return other
        return None

    def foreign_marks(self, vertex: Vertex, before: int) -> int:
        """Count the marks of other vertices before a position.

        Passing the end of the walk counts as one more.

        Two positions can be in one bundle only if their counts are equal. The end counts because in the outer
        face a span across it runs round the whole drawing, and missing edges that also wind round the drawing
        cannot be slid out of the bundle's way (see the remark after Lemma 13).
        """
        marks = bisect_left(self._all_marks, before) - bisect_left(self._marks[vertex], before)
        return marks + (before > self.length)
