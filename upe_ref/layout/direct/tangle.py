"""A straight-line drawing in floats that may have faults, kept up to date as nodes move.

Lengths are in units of a typical edge. Segments are filed under the square cells that they pass, so a change
costs as much as there is near it. What floats cannot tell apart counts as a fault.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from math import floor

from upe_ref.model.skeleton import Node

Segment = int

Fault = tuple[Segment, Segment]
"""Two segments that meet, the smaller first, or twice the same if it does not rise."""

_DOUBT = 1e-10


class Tangle:
    """The nodes below ``fixed`` never move. A segment from a node to itself keeps others off that node."""

    def __init__(self, places: list[complex], fixed: int, cell: float, spend: Callable[[int], None]) -> None:
        self.x, self.y = [place.real for place in places], [place.imag for place in places]
        self.fixed, self.spend, self._cell = fixed, spend, cell
        self.ends: list[tuple[Node, Node]] = []
        self.at: list[list[Segment]] = [[] for _ in places]
        """The new segments at each node."""
        self.faults: set[Fault] = set()
        self._met: dict[Segment, set[Segment]] = defaultdict(set)
        self._cells: dict[tuple[int, int], set[Segment]] = defaultdict(set)

    def place(self, node: Node) -> complex:
        return complex(self.x[node], self.y[node])

    def add_node(self, place: complex) -> Node:
        self.x.append(place.real)
        self.y.append(place.imag)
        self.at.append([])
        return len(self.at) - 1

    def add_wall(self, tail: Node, head: Node) -> None:
        """Walls come first, and are known not to meet each other."""
        self.ends.append((tail, head))
        for cell in self._passed(tail, head):
            cell.add(len(self.ends) - 1)

    def add(self, tail: Node, head: Node) -> Segment:
        segment = len(self.ends)
        self.ends.append((tail, head))
        self.at[tail].append(segment)
        self.at[head].append(segment)
        self._enter(segment)
        return segment

    def remove(self, segment: Segment) -> None:
        self._leave(segment)
        for end in self.ends[segment]:
            self.at[end].remove(segment)

    def move(self, node: Node, place: complex) -> None:
        for segment in self.at[node]:
            self._leave(segment)
        self.x[node], self.y[node] = place.real, place.imag
        for segment in self.at[node]:
            self._enter(segment)

    def is_sound(self, segment: Segment) -> bool:
        return not self._met[segment]

    def within(self, left: float, right: float, bottom: float, top: float) -> set[Segment]:
        """The segments in a rectangle, and some near it."""
        size, cells = self._cell, self._cells
        columns, rows = (
            range(floor(a / size), floor(b / size) + 1) for a, b in ((left, right), (bottom, top))
        )
        self.spend(len(columns) * len(rows))
        return set().union(*[cells.get((column, row), ()) for column in columns for row in rows])

    def _passed(self, tail: Node, head: Node) -> Iterator[set[Segment]]:
        size = self._cell
        (y0, x0), (y1, x1) = sorted((self.y[end] / size, self.x[end] / size) for end in (tail, head))
        self.spend(20 + floor(y1 - y0 + abs(x1 - x0)))
        start = x0
        for row in range(floor(y0), floor(y1) + 1):
            stop = x1 if y1 < row + 1 else x0 + (x1 - x0) * (row + 1 - y0) / (y1 - y0)
            for column in range(floor(min(start, stop) - _DOUBT), floor(max(start, stop) + _DOUBT) + 1):
                yield self._cells[column, row]
            start = stop

    def _enter(self, segment: Segment) -> None:
        near: set[Segment] = set()
        for cell in self._passed(*self.ends[segment]):
            near |= cell
            cell.add(segment)
        self.spend(4 * len(near))
        for other in self._meeting(segment, near):
            self._met[segment].add(other)
            self._met[other].add(segment)
            self.faults.add((min(segment, other), max(segment, other)))

    def _leave(self, segment: Segment) -> None:
        for cell in self._passed(*self.ends[segment]):
            cell.discard(segment)
        for other in self._met.pop(segment, ()):
            self._met[other].discard(segment)
            self.faults.discard((min(segment, other), max(segment, other)))

    def _meeting(self, segment: Segment, others: set[Segment]) -> Iterator[Segment]:
        x, y, (a, b) = self.x, self.y, self.ends[segment]
        ax, ay, bx, by = x[a], y[a], x[b], y[b]
        if by <= ay:
            yield segment
        left, right, bottom, top = min(ax, bx), max(ax, bx), min(ay, by), max(ay, by)
        for other in others:
            c, d = self.ends[other]
            cx, cy, dx, dy = x[c], y[c], x[d], y[d]
            if (cy > top and dy > top) or (cy < bottom and dy < bottom) or a == d or b == c:
                continue
            if (cx > right and dx > right) or (cx < left and dx < left):
                continue
            one = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
            two = (bx - ax) * (dy - ay) - (by - ay) * (dx - ax)
            if a == c or b == d:
                if abs(one) + abs(two) < _DOUBT:
                    yield other
            elif not _on_one_side(one, two) and not _on_one_side(
                (dx - cx) * (ay - cy) - (dy - cy) * (ax - cx), (dx - cx) * (by - cy) - (dy - cy) * (bx - cx)
            ):
                yield other


def _on_one_side(one: float, other: float) -> bool:
    return (one > _DOUBT and other > _DOUBT) or (one < -_DOUBT and other < -_DOUBT)
