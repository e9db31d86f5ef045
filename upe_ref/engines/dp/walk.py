"""The boundary walk of a face, reduced to the corners that a leg can use.

The walk of every region is an interval of it, so each question about a side of a gate is a binary search.
Lists of positions go twice round the face, which makes the outer side an interval too.
"""

from bisect import bisect_left
from collections import defaultdict

from upe_ref.engines.dp.steps import CORNER, RIGHT, Step
from upe_ref.model.skeleton import Node
from upe_ref.setup.part import Part, Vertex

Span = tuple[int, int]
"""The first and the last position of something on one side of a gate."""


class BoundaryWalk:
    def __init__(self, part: Part, steps: list[Step]) -> None:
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
