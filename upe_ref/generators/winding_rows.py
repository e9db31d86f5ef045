"""An upward planar drawing as rows, into which rising edges can be threaded by any route that is free.

A row lists from left to right what a horizontal line meets: nodes, and ``~arc`` for an arc that passes.
A *place* in a row is 2i + 1 for its item i, and 2i for the gap before that. Arcs run straight from row to
row, so two of them cross just if their places swap.
"""

from collections.abc import Iterator
from itertools import accumulate
from random import Random
from typing import NamedTuple

from upe_ref.model.skeleton import Arc, Node

UP, DOWN = 1, -1


class Spot(NamedTuple):
    row: int
    place: int


class Corner(NamedTuple):
    """Where edges leave a node upward or downward, with ``walls`` segments of H on their left."""

    node: Node
    way: int
    walls: int


class Route(NamedTuple):
    """It is good until the rows change. ``gaps`` has a place for each row between its ends."""

    start: Corner
    end: Corner
    gaps: tuple[int, ...]


class Rows:
    def __init__(self, rows: list[list[int]], segments: list[tuple[Node, Node]]) -> None:
        self.rows, self.arcs, self.walls = rows, list(segments), len(segments)
        self.row_of = {item: y for y, row in enumerate(rows) for item in row if item >= 0}
        self._strands: dict[tuple[int, int], list[tuple[int, int, Arc]]] = {}
        self._windows: dict[tuple[int, int], list[range]] = {}

    def spot(self, node: Node) -> Spot:
        return Spot(self.row_of[node], 2 * self.rows[self.row_of[node]].index(node) + 1)

    def add_node(self, gap: Spot) -> Node:
        node = len(self.row_of)
        self.row_of[node] = gap.row
        self._insert(gap, node)
        return node

    def add_arc(self, route: Route) -> None:
        node, way, _ = route.start
        for count, place in enumerate(route.gaps, 1):
            self._insert(Spot(self.row_of[node] + way * count, place), ~len(self.arcs))
        self.arcs.append((node, route.end.node) if way == UP else (route.end.node, node))
        self._forget(self.row_of[node])

    def fan(self, node: Node, way: int) -> list[Arc]:
        """The arcs that leave a node this way, from left to right."""
        row, place = self.spot(node)
        band = self._band(row, way) if 0 <= row + way < len(self.rows) else []
        return [arc for here, _, arc in band if here == place]

    def routes(self, source: Random, start: Spot, way: int) -> Iterator[Route]:
        """A random route for each pair of corners that one can join. From a gap, the first corner is void."""
        node = self.rows[start.row][start.place // 2] if start.place % 2 else -1
        heads: dict[tuple[int, int], tuple[int, ...]] = {(0, start.place): ()}
        for y in range(start.row, len(self.rows) - 1 if way == UP else 0, way):
            band, windows, row = self._band(y, way), self._reach(y, way), self.rows[y + way]
            walls = [(here, there) for here, there, arc in band if arc < self.walls]
            onward: dict[tuple[int, int], tuple[int, ...]] = {}
            found: dict[tuple[Corner, Corner], tuple[int, ...]] = {}
            for (left, place), gaps in source.sample(list(heads.items()), len(heads)):
                for target in windows[place]:
                    if not gaps:
                        left = sum(here == place and there < target for here, there in walls)
                    if target % 2 == 0:
                        onward.setdefault((left, target), (*gaps, target))
                    elif (end := row[target // 2]) >= 0:
                        passed = sum(there == target and here < place for here, there in walls)
                        found.setdefault((Corner(node, way, left), Corner(end, -way, passed)), gaps)
            yield from (Route(*corners, gaps) for corners, gaps in found.items())
            if not (heads := onward):
                return

    def _insert(self, gap: Spot, item: int) -> None:
        self.rows[gap.row].insert(gap.place // 2, item)
        self._forget(gap.row)

    def _forget(self, y: int) -> None:
        for key in ((y, UP), (y, DOWN), (y - 1, UP), (y + 1, DOWN)):
            self._strands.pop(key, None)
            self._windows.pop(key, None)

    def _band(self, y: int, way: int) -> list[tuple[int, int, Arc]]:
        """The arcs from a row to the next, from left to right, each after its places in the two."""
        if (y, way) not in self._strands:
            low, high = ({x: 2 * i + 1 for i, x in enumerate(self.rows[z])} for z in sorted((y, y + way)))
            ends = [
                (low.get(~arc) or low.get(tail), high.get(~arc) or high.get(head), arc)
                for arc, (tail, head) in enumerate(self.arcs)
            ]
            self._strands[y, way] = sorted(
                (a, b, arc) if way == UP else (b, a, arc) for a, b, arc in ends if a and b
            )
        return self._strands[y, way]

    def _reach(self, y: int, way: int) -> list[range]:
        """For each place of a row, the places in the next that it can be joined to."""
        if (y, way) not in self._windows:
            count = 2 * len(self.rows[y]) + 1
            least, most = [0] * count, [2 * len(self.rows[y + way])] * count
            for here, there, _ in self._band(y, way):
                least[here + 1], most[here - 1] = there, min(most[here - 1], there)
            bounds = zip(accumulate(least, max), list(accumulate(most[::-1], min))[::-1], strict=True)
            self._windows[y, way] = [range(low, high + 1) for low, high in bounds]
        return self._windows[y, way]
