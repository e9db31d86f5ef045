"""The strip tree of a face, rooted and streamlined into steps with at most two operands.

The paper streamlines by subdividing edges. Here nothing is subdivided: a row is taken one item at a time,
and parts of the tree where no missing edge can end are left out. Vertices are placed only before a cut and
at the root, because whatever lies in any other strip can slide through the gate to its parent.

A region that faces down is read turned by 180 degrees, as in the paper, so one code serves both.
The outer face has a cycle instead of a root path, and its steps have two gates between SPLIT and MERGE.
"""

from __future__ import annotations

from collections.abc import Container, Generator
from dataclasses import dataclass
from enum import IntEnum, StrEnum

from upe_ref.model.skeleton import NO_WALL, Node
from upe_ref.setup.part import OPPOSITE, Facing
from upe_ref.setup.strips import OUTER_FACE, Gate, Strip


class Kind(StrEnum):
    START = "start"
    CORNER = "corner"
    JOIN = "join"
    PLACE = "place"
    CUT = "cut"
    SPLIT = "split"
    MERGE = "merge"


class End(IntEnum):
    """An end of a gate word. With two gates, it also names the gate at that end."""

    LEFT = 0
    RIGHT = 1


@dataclass(eq=False, slots=True)
class Step:
    index: int
    kind: Kind
    facing: Facing
    strips: list[Strip]
    """The strip of the step, and those that its word then passes through unchanged."""
    main: Step | None
    side: Step | None
    end: End
    node: Node
    """The drawn vertex of a corner."""
    two_gates: bool
    first: int
    """The steps under this one are those from ``first`` to ``index``."""

    def __repr__(self) -> str:
        return f"Step({self.index}, {self.kind})"


_Building = Generator["_Building", Step | None, Step | None]
"""Yields a piece to be built first and is sent its last step, so that deep trees need no recursion."""


def steps_of(face: list[Strip] | None, usable: Container[tuple[Node, Facing]]) -> list[Step]:
    """The steps of a face, or of the empty plane, operands first."""
    builder = _Builder(usable)
    if face is None:
        building = builder.region(Strip(0, NO_WALL, -1, 0), None, Facing.UP)
    elif face[0].face == OUTER_FACE:
        building = builder.outer_face(face)
    else:
        building = builder.region(face[-1], None, Facing.UP)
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
        back, front = (
            (strip.bottom, strip.top) if facing is Facing.UP else (strip.top[::-1], strip.bottom[::-1])
        )
        step = yield from self._join_all(None, strip, back, End.RIGHT, facing)
        middle = len(front) if exit is None else front.index(exit)
        cuts = [(item, End.LEFT) for item in front[:middle]] + [
            (item, End.RIGHT) for item in front[:middle:-1]
        ]
        step = yield from self._cut_all(step, strip, cuts, facing)
        if exit is None and (step is None or step.kind is not Kind.CUT or step.strips[0] is not strip):
            step = self._place(step, strip, facing)
        return step

    def outer_face(self, face: list[Strip]) -> _Building:
        up = Facing.UP
        floor, *others, roof = face
        step: Step | None = self._add(Kind.SPLIT, up, floor, self._place(None, floor, up))
        for item in floor.top[-2:0:-1]:
            if side := (yield from self._item(item, floor, Facing.DOWN)):
                step = self._add(Kind.CUT, up, floor, step, side, End.RIGHT)
        for strip in others:
            if strip.left_wall == NO_WALL:
                end, bottom, top = End.RIGHT, strip.bottom[1:], strip.top[:0:-1]
            elif strip.right_wall == NO_WALL:
                end, bottom, top = End.LEFT, strip.bottom[-2::-1], strip.top[:-1]
            else:
                continue
            step = yield from self._join_all(step, strip, bottom, end, up)
            step = yield from self._cut_all(step, strip, [(item, end) for item in top], up)
        step = yield from self._join_all(step, roof, roof.bottom[1:-1], End.RIGHT, up)
        return self._place(self._add(Kind.MERGE, up, roof, step), roof, up)

    def _join_all(
        self, step: Step | None, strip: Strip, row: list[Gate | Node], end: End, facing: Facing
    ) -> _Building:
        if step:
            step.strips.append(strip)
        for item in row:
            if side := (yield from self._item(item, strip, facing)):
                step = self._add(Kind.JOIN, facing, strip, step, side, end) if step else side
        return step

    def _cut_all(
        self, step: Step | None, strip: Strip, cuts: list[tuple[Gate | Node, End]], facing: Facing
    ) -> _Building:
        placed = False
        for item, end in cuts:
            undo = len(self.steps)
            main = step if placed else self._place(step, strip, facing, end)
            if side := (yield from self._item(item, strip, OPPOSITE[facing])):
                step, placed = self._add(Kind.CUT, facing, strip, main, side, end), True
            else:
                del self.steps[undo:]
        return step

    def _item(self, item: Gate | Node, strip: Strip, facing: Facing) -> _Building:
        if isinstance(item, Gate):
            step = yield self.region(item.beyond(strip), item, facing)
            if step:
                step.strips.append(strip)
            return step
        return self._add(Kind.CORNER, facing, strip, node=item) if (item, facing) in self._usable else None

    def _place(self, step: Step | None, strip: Strip, facing: Facing, end: End = End.LEFT) -> Step:
        return self._add(Kind.PLACE, facing, strip, step or self._add(Kind.START, facing, strip), end=end)

    def _add(
        self,
        kind: Kind,
        facing: Facing,
        strip: Strip,
        main: Step | None = None,
        side: Step | None = None,
        end: End = End.LEFT,
        node: Node = -1,
    ) -> Step:
        index = len(self.steps)
        two_gates = kind is Kind.SPLIT or (main is not None and main.two_gates and kind is not Kind.MERGE)
        step = Step(
            index, kind, facing, [strip], main, side, end, node, two_gates, main.first if main else index
        )
        self.steps.append(step)
        return step
