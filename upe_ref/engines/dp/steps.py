"""The strip tree of a face, rooted and streamlined into steps with at most two operands.

The paper streamlines by subdividing edges. Here nothing is subdivided: a row is taken one item at a time,
and parts of the tree where no missing edge can end are left out. Vertices are placed only before a cut and
at the root, because whatever lies in any other strip can slide through the gate to its parent.

A region that faces down is read turned by 180 degrees, as in the paper, so one code serves both.
The outer face has a cycle instead of a root path, and its steps have two gates between SPLIT and MERGE.

The boundary walk of a face, reduced to the corners that a leg can use.

The walk of every region is an interval of it, so each question about a side of a gate is a binary search.
Lists of positions go twice round the face, which makes the outer side an interval too.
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
    START = "start"
    CORNER = "corner"
    JOIN = "join"
    PLACE = "place"
    CUT = "cut"
    SPLIT = "split"
    MERGE = "merge"


class WordEnd(IntEnum):
    """An end of a gate word. With two gates, it also names the gate at that end."""

    LEFT = 0
    RIGHT = 1


START, CORNER, JOIN, PLACE, CUT, SPLIT, MERGE = StepKind
LEFT, RIGHT = WordEnd
"""For the loops over all steps: looking a member up in its class takes several times as long."""


@dataclass(eq=False, slots=True)
class Step:
    index: int
    kind: StepKind
    facing: Facing
    strips: list[Strip]
    """The strip of the step, and those that its word then passes through unchanged."""
    main: Step | None
    side: Step | None
    end: WordEnd
    node: Node
    """The drawn vertex of a corner."""
    two_gates: bool
    first: int
    """The steps under this one are those from ``first`` to ``index``."""

    def __repr__(self) -> str:
        return f"Step({self.index}, {self.kind})"


_Row = list[Gate | Node]

_Building = Generator["_Building", Step | None, Step | None]
"""Yields a piece to be built first and is sent its last step, so that deep trees need no recursion."""


def steps_of(face: list[Strip] | None, usable: Container[tuple[Node, Facing]]) -> list[Step]:
    """The steps of a face, or of the empty plane, operands first."""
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
    def __init__(self, usable: Container[tuple[Node, Facing]]) -> None:
        self.steps: list[Step] = []
        self._usable = usable

    def region(self, strip: Strip, exit: Gate | None, facing: Facing) -> _Building:
        back, front = (strip.top[::-1], strip.bottom[::-1]) if facing else (strip.bottom, strip.top)
        middle = len(front) if exit is None else front.index(exit)
        return self._strip(None, strip, facing, back, RIGHT, (front[:middle], front[:middle:-1]))

    def root(self, strip: Strip) -> _Building:
        step = yield self.region(strip, None, Facing.UP)
        if step is None or step.kind is not CUT or step.strips[0] is not strip:
            step = self._place(step, strip, Facing.UP)
        return step

    def outer_face(self, face: list[Strip]) -> _Building:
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
        """Join some items at one end, place unless that is done, and cut the others, which are by End."""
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
"""The first and the last position of something on one side of a gate."""


class BoundaryWalk:
    def __init__(self, part: MissingPart, steps: list[Step]) -> None:
        self._size = size = [0] * len(steps)
        self._start = start = [0] * len(steps)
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
        """The corners that each leg can use, in the order of the walk."""
        self._visits: dict[Node, list[int]] = defaultdict(list)
        self._marks: list[list[int]] = [[] for _ in range(part.size)]
        self._all_marks: list[int] = []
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
        corners = self.corners_of[leg]
        return self._start[corners[0].index] in inner and self._start[corners[-1].index] in inner

    def span(self, node: Node, side: range) -> Span:
        """Of a drawn vertex that the side visits."""
        visits = self._visits[node]
        return visits[bisect_left(visits, side.start)], visits[bisect_left(visits, side.stop) - 1]

    def enclosing_vertex(self, vertex: Vertex, span: Span, side: range) -> Vertex | None:
        """The first other vertex with a neighbour on this side before the span and one after it."""
        for other, marks in enumerate(self._marks):
            if other != vertex:
                first, stop = bisect_left(marks, side.start), bisect_left(marks, side.stop)
                if first < stop and marks[first] < span[0] and span[1] < marks[stop - 1]:
                    return other
        return None

    def foreign_marks(self, vertex: Vertex, before: int) -> int:
        """How often the walk has met a leg of another vertex, or its own end, before this position.

        The end counts because a bundle must not span it. In the outer face such a span runs round the whole
        drawing, and missing edges that wind round the drawing too cannot be slid out of the bundle's way.
        """
        marks = bisect_left(self._all_marks, before) - bisect_left(self._marks[vertex], before)
        return marks + (before > self.length)
