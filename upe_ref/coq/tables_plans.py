"""The plans of all faces: the hint that tells Plans.v what the strips are and in which order to take them.

A plan follows section 4 of certificates/tables.md, except that it skips nothing and lifts the gate through
every strip. Coq drops what is void for a failure. The plans are written as one program for a stack machine,
operands before their operation, so that no term is deeply nested. The time is linear in the drawing.

For Coq a drawn edge is one wall, however it bends. So only the heights of vertices are levels, and strips
that only a bend separates make one cell. Survey.v numbers the slabs, and TablesUnpacking.v reads the rows.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from upe_ref.model.skeleton import NO_WALL, Arc, Node, Skeleton
from upe_ref.setup.strips import Decomposition, Gate, Strip

Row = Sequence[int]

_FLOOR, _CORNER, _LIFT, _JOIN, _CUT, _SPLIT, _MERGE = range(7)
"""The first number in a row names a constructor of ``plan``."""
_LEFT, _RIGHT = range(2)
_WEST, _EAST = range(2)
"""The numbers of the two objects that lie beyond everything on the left and on the right."""


class _RowItem(NamedTuple):
    """A corner or a gate of a row, with the boundaries on its left and on its right."""

    content: Gate | Node
    left: int
    right: int
    slab: int


class _Operand(NamedTuple):
    """An item that is still to be expanded into the plan of its region, which faces up or down."""

    item: _RowItem
    up: bool


_Task = _Operand | list[int]


def plans_of(skeleton: Skeleton) -> tuple[list[Node], list[Row]]:
    """Return a vertex at each level, and the program that builds the plans of the faces in their order.

    A drawing that is empty or not connected has no faces in a refutation, so it is taken for the empty plane.
    """
    if not skeleton.connected:
        return [], [[_FLOOR], [_LIFT, _LEFT, _WEST, _EAST, 0, 1]]
    planner = _Planner(skeleton)
    return planner.levels, list(planner.program())


def _vertex(node: Node) -> int:
    """Number a drawn vertex as an object."""
    return 2 * node + 2


def _edge(position: int) -> int:
    """Number a drawn edge as an object."""
    return 2 * position + 3


def _before(thing: int) -> int:
    """Number the boundary just left of an object. Halving a boundary gives its object back."""
    return 2 * thing


def _after(thing: int) -> int:
    """Number the boundary just right of an object."""
    return 2 * thing + 1


class _Planner:
    """The strips of a connected drawing, from which the plans are written."""

    def __init__(self, skeleton: Skeleton) -> None:
        self._skeleton = skeleton
        self._decomposition = Decomposition(skeleton)
        at_level = {skeleton.level[node]: node for node in skeleton.order if self._is_vertex(node)}
        self.levels = list(at_level.values())
        # The slab of each level that has a vertex, and of the imagined levels under and over the drawing.
        self._slab = {level: 2 * i - 1 for i, level in enumerate((-1, *at_level, skeleton.levels))}
        # The lowest strip of the cell that holds a strip, and the highest strip over each such lowest one.
        self._lowest: dict[Strip, Strip] = {}
        self._highest: dict[Strip, Strip] = {}
        for strip in self._decomposition.strips:
            match [item for item in strip.bottom if isinstance(item, Gate) or self._is_vertex(item)]:
                case [Gate(below=below)]:
                    self._lowest[strip] = self._lowest[below]
                case _:
                    self._lowest[strip] = strip
            self._highest[self._lowest[strip]] = strip

    def program(self) -> Iterator[Row]:
        """Yield the rows of all faces. A stack stands in for recursion, since a face can be very deep."""
        outer, *inner = self._decomposition.faces
        for root in (self._outer_face(outer), *(self._region(face[-1], None, True) for face in inner)):
            tasks = list(root)[::-1]
            while tasks:
                task = tasks.pop()
                if isinstance(task, _Operand):
                    tasks += reversed(list(self._operand(*task)))
                else:
                    yield task

    def _operand(self, item: _RowItem, up: bool) -> Iterator[_Task]:
        """Yield the plan of a corner, or that of the region beyond a gate up to the far side of the gate."""
        if isinstance(gate := item.content, Gate):
            yield from self._region(gate.below if up else gate.above, gate, up)
            yield self._through_gate(item, _LEFT)
        else:
            yield [_CORNER, gate, *((item.left, item.right) if up else (item.right, item.left))]

    def _region(self, strip: Strip, exit_gate: Gate | None, up: bool) -> Iterator[_Task]:
        """Join the back row of a strip, cross the strip, and cut all of the front row but the exit."""
        bottom, top = self._rows(strip)
        back, front = (bottom, top) if up else (top[::-1], bottom[::-1])
        yield _Operand(back[0], up)
        yield from _attach(_JOIN, _RIGHT, back[1:], up)
        yield self._through_strip(strip, _LEFT)
        leaving = next((i for i, item in enumerate(front) if item.content is exit_gate), len(front))
        yield from _attach(_CUT, _LEFT, front[:leaving], not up)
        yield from _attach(_CUT, _RIGHT, reversed(front[leaving + 1 :]), not up)

    def _outer_face(self, strips: list[Strip]) -> Iterator[_Task]:
        """Go from the floor up both chains of unbounded strips to the roof."""
        floor, *chains, roof = (strip for strip in strips if NO_WALL in (strip.left_wall, strip.right_wall))
        west, *middle, east = self._rows(floor)[1]
        yield from ([_FLOOR], self._through_strip(floor, _LEFT), [_SPLIT, east.left])
        yield from _attach(_CUT, _RIGHT, reversed(middle), False)
        yield from (self._through_gate(west, _RIGHT), self._through_gate(east, _LEFT))
        for strip in chains:
            # Both rows are read from the unbounded gate toward the wall.
            end, step = (_RIGHT, 1) if strip.left_wall == NO_WALL else (_LEFT, -1)
            if self._lowest[strip] is strip:
                yield from _attach(_JOIN, end, self._rows(strip)[0][::step][1:], True)
            if self._highest[self._lowest[strip]] is strip:
                unbounded, *others = self._rows(strip)[1][::step]
                yield self._through_strip(strip, end)
                yield from _attach(_CUT, end, reversed(others), False)
                yield self._through_gate(unbounded, end)
        yield from _attach(_JOIN, _RIGHT, self._rows(roof)[0][1:-1], True)
        yield from ([_MERGE], self._through_strip(roof, _LEFT))

    def _rows(self, strip: Strip) -> tuple[list[_RowItem], list[_RowItem]]:
        """Return the bottom row and the top row of the cell that holds a strip."""
        lowest = self._lowest[strip]
        highest = self._highest[lowest]
        bottom = self._row(strip, lowest.bottom, lowest.bottom_level)
        return bottom, self._row(strip, highest.top, highest.top_level)

    def _row(self, strip: Strip, row: list[Gate | Node], level: int) -> list[_RowItem]:
        """Return the gates of a row and its corners at vertices, from left to right."""
        items = [item for item in row if isinstance(item, Gate) or self._is_vertex(item)]
        left, right = self._walls(strip)
        # Corners and gates alternate, so each inner boundary is beside the vertex of a corner.
        boundaries = [_after(left)]
        for item, following in pairwise(items):
            if not isinstance(item, Gate):
                boundaries.append(_after(_vertex(item)))
            elif not isinstance(following, Gate):
                boundaries.append(_before(_vertex(following)))
        boundaries.append(_before(right))
        slab = self._slab[level]
        return [_RowItem(item, boundaries[i], boundaries[i + 1], slab) for i, item in enumerate(items)]

    def _through_strip(self, strip: Strip, end: int) -> list[int]:
        lowest = self._lowest[strip]
        low, high = self._slab[lowest.bottom_level] + 1, self._slab[self._highest[lowest].top_level]
        return [_LIFT, end, *self._walls(strip), low, high]

    def _through_gate(self, gate: _RowItem, end: int) -> list[int]:
        return [_LIFT, end, gate.left // 2, gate.right // 2, gate.slab, gate.slab + 1]

    def _walls(self, strip: Strip) -> tuple[int, int]:
        """Return the objects on the left and on the right of a strip."""

        def wall(segment: Arc, unbounded: int) -> int:
            return unbounded if segment == NO_WALL else _edge(self._skeleton.edge_of[segment])

        return wall(strip.left_wall, _WEST), wall(strip.right_wall, _EAST)

    def _is_vertex(self, node: Node) -> bool:
        return node < len(self._skeleton.node_of)


def _attach(operation: int, end: int, items: Iterable[_RowItem], up: bool) -> Iterator[_Task]:
    """Join or cut the items one by one at an end of the plan on top of the stack."""
    for item in items:
        yield from (_Operand(item, up), [operation, end])
