"""A drawing with every bend made a vertex (Step 1 of the paper), and the sweep that validates it.

A *node* is a vertex or a bend, and a *segment* is the straight piece of an edge between two nodes. The
*level* of a node is the number of distinct heights below it. Equal heights are kept as they are, because the
paper's Step 3, which perturbs them, can change the answer (proofs_notes/errata.md).

The sweep is that of Shamos and Hoey, and takes O(N log N) comparisons for N nodes and segments. It visits the
nodes by height and then from left to right, and keeps a list ``line`` of the segments that cross the sweep
line, from left to right. The two segments of the lowest crossing become neighbours in that list before the
sweep passes the crossing, so only new neighbours are tested.
"""

from bisect import bisect_left
from functools import cached_property, cmp_to_key
from itertools import pairwise
from typing import NoReturn

from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.errors import shown
from upe_ref.model.graphs import is_connected
from upe_ref.model.numbers import Point, meeting_point, sweep_keys, turn

Node = int
"""The number of a node: drawn vertices in the instance's order, then bends, then missing vertices."""

Arc = int
"""The number of a segment or a missing edge: the drawn segments edge by edge, then the missing edges."""

NO_WALL: Arc = -1
"""Stands for a segment where there is none, as on the left of the whole drawing."""

_NEAR = 4
"""The next node is first sought within so many segments of the last.

A wider search hits more often, but each try costs more.
"""


class Skeleton:
    """An upward planar drawing as nodes and segments, with the orders that the sweep found.

    The constructor raises DrawingError if the drawing is not upward planar.

    >>> from upe_ref.model.drawing import Edge
    >>> bent = Edge("s", "t", (Point(1, 1),))
    >>> skeleton = Skeleton(Drawing({"s": Point(0, 0), "t": Point(0, 2)}, (bent,)))
    >>> skeleton.segments, skeleton.level
    ([(0, 2), (2, 1)], [0, 2, 1])
    """

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        self.node_of: dict[str, Node] = {name: i for i, name in enumerate(drawing.vertices)}
        self.points: list[Point] = list(drawing.vertices.values())
        self.segments: list[tuple[Node, Node]] = []
        self.edge_of: list[int] = []
        """For each segment, the index of the drawn edge that it is part of."""
        for index, edge in enumerate(drawing.edges):
            tail = self.node_of[edge.tail]
            for bend in edge.bends:
                self.edge_of.append(index)
                self.segments.append((tail, len(self.points)))
                tail = len(self.points)
                self.points.append(bend)
            self.segments.append((tail, self.node_of[edge.head]))
            self.edge_of.append(index)
        count = len(self.points)
        self.order: list[Node] = []
        """The nodes by height, then from left to right."""
        self.level: list[int] = [0] * count
        """For each node, how many distinct heights lie below it."""
        self.levels = 0
        """The number of distinct heights."""
        self.incoming: list[list[Arc]] = [[] for _ in range(count)]
        self.outgoing: list[list[Arc]] = [[] for _ in range(count)]
        """For each node, the segments that end at it and those that start at it, from left to right."""
        self.left: list[Arc] = [NO_WALL] * count
        """For each node, the nearest segment on its left that goes on above the node's height."""
        self._rank_heights()
        self._sweep()

    @cached_property
    def connected(self) -> bool:
        """Whether the drawing has exactly one component. The empty drawing has none."""
        return is_connected(range(len(self.points)), self.segments)

    def _rank_heights(self) -> None:
        """Sort the nodes and find their levels.

        Refuse a segment that does not rise, and nodes that coincide.
        """
        keys = sweep_keys(self.points)
        self.order = sorted(range(len(keys)), key=keys.__getitem__)
        for before, node in pairwise(self.order):
            self.level[node] = self.level[before] + (keys[before][0] != keys[node][0])
        self.levels = self.level[self.order[-1]] + 1 if keys else 0
        for arc, (tail, head) in enumerate(self.segments):
            if self.level[tail] >= self.level[head]:
                stretch = f"from {self.points[tail]} to {self.points[head]}"
                self._fault(f"{self._edge(arc)} does not rise {stretch}", [arc], self.points[tail])
            self.outgoing[tail].append(arc)
        for before, node in pairwise(self.order):
            if keys[before] == keys[node]:
                place = self.points[node]
                self._fault(f"{self._node(before)} and {self._node(node)} are both at {place}", [], place)

    def _sweep(self) -> None:
        points = self.points
        ends = [(points[tail], points[head]) for tail, head in self.segments]

        def compare_slopes(a: Arc, b: Arc) -> int:
            return turn(*ends[a], ends[b][1])

        by_slope = cmp_to_key(compare_slopes)
        entering = {head: arc for arc, (_, head) in enumerate(self.segments)}
        line: list[Arc] = []
        start = 0
        for node in self.order:
            point = points[node]
            # The segments that end at the node will be line[start:stop]. No other may pass through it.
            start = stop = _locate(line, ends, point, start, entering.get(node))
            while stop < len(line) and self.segments[line[stop]][1] == node:
                stop += 1
            if stop < len(line) and turn(*ends[line[stop]], point) == 0:
                arc = line[stop]
                self._fault(f"{self._node(node)} lies on {self._edge(arc)} at {point}", [arc], point)
            outgoing = self.outgoing[node]
            # Two segments are so common that it pays to order them without a sort.
            if len(outgoing) == 2 and (order := compare_slopes(*outgoing)):
                if order > 0:
                    outgoing.reverse()
            elif len(outgoing) > 1:
                outgoing.sort(key=by_slope)
                for a, b in pairwise(outgoing):
                    if compare_slopes(a, b) == 0:
                        self._fault(f"{self._edge(a)} and {self._edge(b)} overlap at {point}", [a, b], point)
            self.incoming[node] = line[start:stop]
            line[start:stop] = outgoing
            if start:
                self.left[node] = line[start - 1]
            for gap in (start, start + len(outgoing)) if outgoing else (start,):
                if 0 < gap < len(line):
                    self._refuse_crossing(line[gap - 1], line[gap])

    def _refuse_crossing(self, left: Arc, right: Arc) -> None:
        """Test two neighbours on the line.

        They cross if they have changed sides at the lower of their heads.
        """
        (a, b), (c, d) = self.segments[left], self.segments[right]
        if b == d:
            return
        points = self.points
        if self.level[b] <= self.level[d]:
            crossed = turn(points[c], points[d], points[b]) < 0
        else:
            crossed = turn(points[a], points[b], points[d]) > 0
        if crossed:
            place = meeting_point(points[a], points[b], points[c], points[d])
            self._fault(f"{self._edge(left)} and {self._edge(right)} cross at {place}", [left, right], place)

    def _edge(self, arc: Arc) -> str:
        return f"edge {self._drawing.edges[self.edge_of[arc]]}"

    def _node(self, node: Node) -> str:
        if node < len(self.node_of):
            return f"vertex {shown(list(self.node_of)[node])}"
        return f"a bend of {self._edge(self.outgoing[node][0])}"

    def _fault(self, what: str, arcs: list[Arc], place: Point) -> NoReturn:
        edges = tuple(self.edge_of[arc] for arc in arcs)
        raise DrawingError(f"the drawn part is not upward planar: {what}", self._drawing, edges, place)


def _locate(
    line: list[Arc], ends: list[tuple[Point, Point]], point: Point, near: int, entering: Arc | None
) -> int:
    """Count the segments of the line that pass strictly left of the point.

    The answer is often close to the last one, ``near``, so that neighbourhood is searched first. If it holds
    ``entering``, a segment known to end at the point, one predicate is enough.
    """
    low, high = near - _NEAR if near > _NEAR else 0, near + _NEAR
    if entering is not None and entering in line[low:high]:
        found = line.index(entering, low)
        while found and ends[line[found - 1]][1] is point:
            found -= 1
        if not found or turn(*ends[line[found - 1]], point) < 0:
            return found

    def side(arc: Arc) -> int:
        tail, head = ends[arc]
        return turn(tail, head, point)

    high = min(high, len(line))
    found = bisect_left(line, 0, low, high, key=side)
    if found == low:
        return bisect_left(line, 0, 0, low, key=side)
    return bisect_left(line, 0, high, key=side) if found == high else found
