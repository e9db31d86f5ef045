"""Removing the crossings of a drawing by local search.

A ``Tangle`` is a straight-line drawing in floats that may have *conflicts*: two segments that meet, or one
that does not rise. It keeps its set of conflicts up to date as nodes move. Segments are filed under the cells
of a grid, so a change costs only as much as there is near it. What floats cannot tell apart is a conflict.

``Untangler`` moves the ends of conflicting segments, each to the best of some random positions. A position is
judged by the weights of the conflicts that it leaves, and by a rough measure of looks that keeps the drawing
from collapsing. A conflict that stays gets heavier, until other conflicts are accepted in its place. This is
the breakout method of Morris (1993). A conflict that stays for long earns one of its edges a bend.

Pendant trees always fit somewhere. They are added last, so that they do not hold back the vertices that they
hang on.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from math import floor, inf, sqrt
from random import Random

from upe_ref.layout.chart import snap
from upe_ref.model.skeleton import Arc, Node

Conflict = tuple[Arc, Arc]
"""The indices of two segments that meet, the smaller first, or twice that of one that does not rise."""

_DOUBT = 1e-10
"""A determinant below this counts as zero."""

# The search.
_CANDIDATES = 20
"""A node in conflict tries this many positions. In a pass over all nodes, each tries half as many."""

_JUMP_REACH, _PASS_REACH, _BEND_REACH = 1.2, 0.7, 0.1
"""Candidates lie this far from their target: for a node in conflict, in a pass, and for a new bend."""

_SHRINKING, _LEAST_REACH = 0.7, 0.01
"""A leaf that does not fit tries again with its reach times the first number, down to the second."""

_NEAREST_SCATTER, _FURTHER_SCATTER, _SCATTER_PRECISION = 0.1, 0.9, 1 / 32
"""Each candidate uses a random part of the reach, and is rounded to the third number times that part."""

_FIRST_WEIGHT, _WEIGHT_STEP, _STRICT_WEIGHT = 3.0, 2.0, 1e6
"""A conflict starts with the first weight and gains the second in each round. The third forbids new ones."""

_BEND_WEIGHT, _LONG_SEGMENT, _MOST_BENDS = 20.0, 2.0, 4
"""A conflict earns a bend at this weight, and sooner for a longer segment. An edge gets only so many."""

_FINAL_PASSES = 3
"""At the end, this many passes over all nodes improve the looks."""

_HOPELESS = 2
"""The search gives up if there are this many conflicts for each missing edge."""

_SAMPLE = 250
"""It gives up at once if the edges between drawn vertices have as many, once so many are added."""

_PATIENCE = 60
"""The search gives up after this many rounds in a row without a new lowest number of conflicts."""

# The measure of looks.
_LENGTH_COST = 0.5
"""This is the cost of a segment for each unit by which it is much longer than 1."""

_FLAT_COST, _STEEP_ENOUGH, _LEAST_SLOPE = 0.2, 0.35, 0.04
"""A segment pays if the sine of its slope is below about the second number. The third bounds the cost."""

_FALLING_COST = 8 * _FLAT_COST
"""A segment that does not rise pays this beyond its conflict. It is just more than any flat one pays."""

_CROWDING_COST, _CROWDING_FLOOR = 0.25, 0.001
"""Having the fraction f of the wanted room costs the first number times 1 / (f + the second) - 1."""

_NODE_ROOM, _NODE_ROOM_WEIGHT, _SEGMENT_ROOM = 0.45, 1.5, 0.3
"""The moved node wants the first distance from segments, with this weight. Its own segments want the last
distance from other nodes."""


class Tangle:
    """A straight-line drawing with its conflicts. Nodes with an index below ``fixed`` never move.

    ``spend`` is called with the number of elementary steps taken.
    """

    def __init__(
        self, positions: list[complex], fixed: int, cell_side: float, spend: Callable[[int], None]
    ) -> None:
        self.x, self.y = [p.real for p in positions], [p.imag for p in positions]
        self.fixed, self.spend, self._side = fixed, spend, cell_side
        self.ends: list[tuple[Node, Node]] = []
        """This gives the tail and the head of each segment. The index of a removed one is not used again."""
        self.segments_at: list[list[Arc]] = [[] for _ in positions]
        """This lists the segments at each node, other than obstacles."""
        self.conflicts: set[Conflict] = set()
        self._partners: dict[Arc, set[Arc]] = defaultdict(set)
        # Sets of integers make this grid faster than geometry's spatial index, and their order is fixed too.
        self._cells: dict[tuple[int, int], set[Arc]] = defaultdict(set)

    def position(self, node: Node) -> complex:
        return complex(self.x[node], self.y[node])

    def other_end(self, segment: Arc, node: Node) -> Node:
        return sum(self.ends[segment]) - node

    def add_node(self, position: complex) -> Node:
        self.x.append(position.real)
        self.y.append(position.imag)
        self.segments_at.append([])
        return len(self.segments_at) - 1

    def add_obstacle(self, tail: Node, head: Node) -> None:
        """Add a segment that never moves. Obstacles come first, and are known not to meet each other.

        An obstacle from a node to itself keeps other segments off that node.
        """
        self.ends.append((tail, head))
        for cell in self._cells_along(tail, head):
            cell.add(len(self.ends) - 1)

    def add(self, tail: Node, head: Node) -> Arc:
        segment = len(self.ends)
        self.ends.append((tail, head))
        self.segments_at[tail].append(segment)
        self.segments_at[head].append(segment)
        self._file(segment)
        return segment

    def remove(self, segment: Arc) -> None:
        self._unfile(segment)
        for end in self.ends[segment]:
            self.segments_at[end].remove(segment)

    def move(self, node: Node, position: complex) -> None:
        for segment in self.segments_at[node]:
            self._unfile(segment)
        self.x[node], self.y[node] = position.real, position.imag
        for segment in self.segments_at[node]:
            self._file(segment)

    def has_conflict(self, segment: Arc) -> bool:
        return bool(self._partners[segment])

    def within(self, left: float, right: float, bottom: float, top: float) -> set[Arc]:
        """Return the segments that meet a rectangle, and some that are near it."""
        side, cells = self._side, self._cells
        columns, rows = (
            range(floor(a / side), floor(b / side) + 1) for a, b in ((left, right), (bottom, top))
        )
        self.spend(len(columns) * len(rows))
        return set().union(*[cells.get((column, row), ()) for column in columns for row in rows])

    def _cells_along(self, tail: Node, head: Node) -> Iterator[set[Arc]]:
        side = self._side
        (y0, x0), (y1, x1) = sorted((self.y[end] / side, self.x[end] / side) for end in (tail, head))
        self.spend(20 + floor(y1 - y0 + abs(x1 - x0)))
        start = x0
        for row in range(floor(y0), floor(y1) + 1):
            stop = x1 if y1 < row + 1 else x0 + (x1 - x0) * (row + 1 - y0) / (y1 - y0)
            for column in range(floor(min(start, stop) - _DOUBT), floor(max(start, stop) + _DOUBT) + 1):
                yield self._cells[column, row]
            start = stop

    def _file(self, segment: Arc) -> None:
        """Enter a segment in its cells, and record its conflicts."""
        near: set[Arc] = set()
        for cell in self._cells_along(*self.ends[segment]):
            near |= cell
            cell.add(segment)
        self.spend(4 * len(near))
        for other in self._conflicting(segment, near):
            self._partners[segment].add(other)
            self._partners[other].add(segment)
            self.conflicts.add((min(segment, other), max(segment, other)))

    def _unfile(self, segment: Arc) -> None:
        for cell in self._cells_along(*self.ends[segment]):
            cell.discard(segment)
        for other in self._partners.pop(segment, ()):
            self._partners[other].discard(segment)
            self.conflicts.discard((min(segment, other), max(segment, other)))

    def _conflicting(self, segment: Arc, others: set[Arc]) -> Iterator[Arc]:
        """Yield the other segments that meet this one, and the segment itself if it does not rise."""
        x, y, (a, b) = self.x, self.y, self.ends[segment]
        ax, ay, bx, by = x[a], y[a], x[b], y[b]
        if by <= ay:
            yield segment
        left, right, bottom, top = min(ax, bx), max(ax, bx), min(ay, by), max(ay, by)
        for other in others:
            c, d = self.ends[other]
            cx, cy, dx, dy = x[c], y[c], x[d], y[d]
            # Consecutive segments cannot overlap unless one of them falls, which is a conflict already.
            if (cy > top and dy > top) or (cy < bottom and dy < bottom) or a == d or b == c:
                continue
            if (cx > right and dx > right) or (cx < left and dx < left):
                continue
            side_of_c = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
            side_of_d = (bx - ax) * (dy - ay) - (by - ay) * (dx - ax)
            if a == c or b == d:
                if abs(side_of_c) + abs(side_of_d) < _DOUBT:
                    yield other
            elif not _same_sign(side_of_c, side_of_d) and not _same_sign(
                (dx - cx) * (ay - cy) - (dy - cy) * (ax - cx), (dx - cx) * (by - cy) - (dy - cy) * (bx - cx)
            ):
                yield other


def _same_sign(one: float, other: float) -> bool:
    return (one > _DOUBT and other > _DOUBT) or (one < -_DOUBT and other < -_DOUBT)


class _Weights(dict[Conflict, float]):
    """The weights of the conflicts that have been made heavier. All others have the ``usual`` weight."""

    def __init__(self, usual: float) -> None:
        super().__init__()
        self.usual = usual


_STRICT = _Weights(_STRICT_WEIGHT)


class Untangler:
    """The search that adds the missing edges, given as ``arcs``, to a tangle that has its obstacles."""

    def __init__(self, tangle: Tangle, arcs: Sequence[tuple[Node, Node]], rng: Random) -> None:
        self._tangle, self._rng = tangle, rng
        self.polylines = [[*arc] for arc in arcs]
        """This lists the nodes of each missing edge, from its tail to its head."""
        self._segments: list[list[Arc]] = [[] for _ in arcs]
        self._edge_of: dict[Arc, int] = {}
        self._weights = _Weights(_FIRST_WEIGHT)

    def run(self, out_of_work: Callable[[], bool]) -> bool:
        """Add all edges and remove as many conflicts as possible, until ``out_of_work`` says to stop.

        Return False if the search gave up before all edges were added.
        """
        tangle, pendant = self._tangle, self._pendant_edges()
        fixed_edges = their_conflicts = 0
        for edge, ends in enumerate(self.polylines):
            if edge not in pendant:
                before = len(tangle.conflicts)
                self._draw(edge, ends)
                if max(ends) < tangle.fixed:
                    fixed_edges += 1
                    their_conflicts += len(tangle.conflicts) - before
                    if fixed_edges >= _SAMPLE and their_conflicts >= _HOPELESS * fixed_edges:
                        return False
        self._pass_over_nodes()
        self._remove_conflicts(out_of_work)
        for edge, leaf in reversed(pendant.items()):
            self._draw(edge, self.polylines[edge])
            self._place_leaf(leaf)
        self._remove_conflicts(out_of_work)
        self._weights = _STRICT
        for _ in range(_FINAL_PASSES):
            self._pass_over_nodes()
        return True

    def edges_in_conflict(self) -> set[int]:
        return {
            self._edge_of[s] for conflict in self._tangle.conflicts for s in conflict if s in self._edge_of
        }

    def _draw(self, edge: int, polyline: list[Node]) -> None:
        for segment in self._segments[edge]:
            self._tangle.remove(segment)
        self.polylines[edge] = polyline
        self._segments[edge] = [self._tangle.add(tail, head) for tail, head in pairwise(polyline)]
        self._edge_of.update(dict.fromkeys(self._segments[edge], edge))

    def _pass_over_nodes(self) -> None:
        """Let every movable node try some positions near its own."""
        tangle = self._tangle
        for node in range(tangle.fixed, len(tangle.segments_at)):
            if tangle.segments_at[node]:
                here = tangle.position(node)
                candidates = [_scatter(here, _PASS_REACH, self._rng) for _ in range(_CANDIDATES // 2)]
                _move_to_best(tangle, node, candidates, self._weights)

    def _remove_conflicts(self, out_of_work: Callable[[], bool]) -> None:
        """Run rounds of the breakout method. In a round, each node jumps at most once for a conflict."""
        tangle, rng, hopeless = self._tangle, self._rng, _HOPELESS * len(self.polylines)
        fewest, idle = len(tangle.conflicts), 0
        while 0 < len(tangle.conflicts) < hopeless and idle < _PATIENCE and not out_of_work():
            moved: set[Node] = set()
            for conflict in sorted(tangle.conflicts):
                ends = [end for segment in conflict for end in tangle.ends[segment] if end >= tangle.fixed]
                for node in sorted(ends, key=lambda _: rng.random()):
                    if conflict in tangle.conflicts and node not in moved and tangle.segments_at[node]:
                        moved.add(node)
                        self._jump(node)
                if conflict in tangle.conflicts:
                    self._weights[conflict] = self._weights.get(conflict, _FIRST_WEIGHT) + _WEIGHT_STEP
                    self._add_bend(conflict, at_once=not ends)
            fewest, idle = (
                (len(tangle.conflicts), 0) if len(tangle.conflicts) < fewest else (fewest, idle + 1)
            )

    def _jump(self, node: Node) -> None:
        """Let a node try positions around itself, its neighbours and their mean, and between those."""
        tangle, rng = self._tangle, self._rng
        ends = [tangle.position(tangle.other_end(segment, node)) for segment in tangle.segments_at[node]]
        centres = [tangle.position(node), sum(ends) / len(ends), *ends]
        candidates = []
        for _ in range(_CANDIDATES):
            one, other, fraction = rng.choice(centres), rng.choice(centres), rng.random()
            candidates.append(_scatter(one + fraction * fraction * (other - one), _JUMP_REACH, rng))
        _move_to_best(tangle, node, candidates, self._weights)

    def _place_leaf(self, leaf: Node) -> None:
        """Try positions ever closer to the leaf's neighbour, since there must be room close enough to it."""
        tangle, segment = self._tangle, self._tangle.segments_at[leaf][0]
        anchor, reach = tangle.position(tangle.other_end(segment, leaf)), _JUMP_REACH
        while reach == _JUMP_REACH or (reach > _LEAST_REACH and tangle.has_conflict(segment)):
            _move_to_best(
                tangle, leaf, [_scatter(anchor, reach, self._rng) for _ in range(_CANDIDATES)], _STRICT
            )
            reach *= _SHRINKING

    def _add_bend(self, conflict: Conflict, *, at_once: bool) -> None:
        """Give a bend to the longer of two crossing segments, if their conflict has become heavy enough."""
        tangle = self._tangle
        lengths = [
            (abs(tangle.position(tangle.ends[s][0]) - tangle.position(tangle.ends[s][1])), s)
            for s in conflict
            if s in self._edge_of and len(self._segments[self._edge_of[s]]) <= _MOST_BENDS
        ]
        length, segment = max(lengths, default=(0, 0))
        is_due = at_once or self._weights[conflict] * max(1, length / _LONG_SEGMENT) > _BEND_WEIGHT
        if length and is_due and conflict[0] != conflict[1]:
            edge = self._edge_of[segment]
            polyline, index = self.polylines[edge], self._segments[edge].index(segment) + 1
            middle = sum(map(tangle.position, tangle.ends[segment])) / 2
            bend = tangle.add_node(_scatter(middle, _BEND_REACH, self._rng))
            self._draw(edge, [*polyline[:index], bend, *polyline[index:]])
            self._jump(bend)

    def _pendant_edges(self) -> dict[int, Node]:
        """Map each edge of a pendant tree to its outer end, from the leaves inward."""
        edges_at: list[set[int]] = [set() for _ in self._tangle.segments_at]
        for edge, ends in enumerate(self.polylines):
            for end in ends:
                edges_at[end].add(edge)
        pendant, queue = {}, [*range(self._tangle.fixed, len(edges_at))]
        for node in queue:
            if node >= self._tangle.fixed and len(edges_at[node]) == 1:
                edge = edges_at[node].pop()
                pendant[edge], inner = node, sum(self.polylines[edge]) - node
                edges_at[inner].remove(edge)
                queue.append(inner)
        return pendant


def _scatter(centre: complex, reach: float, rng: Random) -> complex:
    """Return a random position with short coordinates within the reach, more often near the centre."""
    reach *= _NEAREST_SCATTER + _FURTHER_SCATTER * rng.random()
    x, y = centre.real + reach * (2 * rng.random() - 1), centre.imag + reach * (2 * rng.random() - 1)
    return complex(snap(x, reach * _SCATTER_PRECISION), snap(y, reach * _SCATTER_PRECISION))


def _move_to_best(tangle: Tangle, node: Node, candidates: list[complex], weights: _Weights) -> None:
    """Move a node to the cheapest of the candidates, if that is better than staying."""
    candidates = [tangle.position(node), *candidates]
    xs, ys = [c.real for c in candidates], [c.imag for c in candidates]
    left, right = min(xs) - _NODE_ROOM, max(xs) + _NODE_ROOM
    bottom, top = min(ys) - _NODE_ROOM, max(ys) + _NODE_ROOM
    spokes, x, y = [], tangle.x, tangle.y
    for segment in tangle.segments_at[node]:
        far = tangle.other_end(segment, node)
        near = tangle.within(min(left, x[far]), max(right, x[far]), min(bottom, y[far]), max(top, y[far]))
        tangle.spend(len(near) * (8 + len(candidates) // 2))
        spokes.append(_Spoke(tangle, node, segment, near, weights))
    around = [tangle.ends[segment] for segment in tangle.within(left, right, bottom, top)]
    obstacles = [(x[a], y[a], x[b] - x[a], y[b] - y[a]) for a, b in around if a != node != b]
    obstacles += [(spoke.x, spoke.y, 0, 0) for spoke in spokes]
    least, best = inf, 0
    # The cheap terms come first, and the others are skipped once a candidate has lost.
    for index, (px, py) in enumerate(zip(xs, ys, strict=True)):
        cost = 0.0
        for spoke in spokes:
            cost += spoke.shape_cost(px, py)
        for spoke in spokes:
            if cost < least:
                cost += spoke.crossing_cost(px, py)
        if cost < least:
            cost += _nearness_cost(obstacles, px, py)
        if cost < least and (cost := cost + sum([spoke.grazing_cost(px, py) for spoke in spokes])) < least:
            least, best = cost, index
    if best:
        tangle.move(node, candidates[best])


class _Spoke:
    """One segment at a node that is about to move, prepared for judging many positions of the node.

    All that is near is stored relative to the far end of the segment, which is at (x, y). As seen from there,
    each other segment casts a *shadow*, and the spoke meets that segment just if the node lies in its shadow.
    """

    def __init__(self, tangle: Tangle, node: Node, segment: Arc, near: set[Arc], weights: _Weights) -> None:
        x, y, (tail, head) = tangle.x, tangle.y, tangle.ends[segment]
        far, self._sign = (tail, 1) if head == node else (head, -1)
        self.x, self.y = fx, fy = x[far], y[far]
        usual = weights.usual
        self._falling_weight = weights.get((segment, segment), usual)
        self._shadows = []
        """A shadow has two ends in counterclockwise order, their determinant, and the conflict's weight."""
        nodes = set()
        for other in near:
            a, b = tangle.ends[other]
            nodes.add(a)
            nodes.add(b)
            if a != node != b:
                ax, ay, bx, by = x[a] - fx, y[a] - fy, x[b] - fx, y[b] - fy
                if area := ax * by - ay * bx:
                    weight = weights.get((segment, other) if segment < other else (other, segment), usual)
                    self._shadows.append(
                        (ax, ay, bx, by, area, weight) if area > 0 else (bx, by, ax, ay, -area, weight)
                    )
        self._points = [(x[other] - fx, y[other] - fy) for other in sorted(nodes - {node, far})]

    def shape_cost(self, x: float, y: float) -> float:
        """Return the cost of the spoke's length and slope, if the node is at (x, y)."""
        dx, rise = x - self.x, self._sign * (y - self.y)
        length = sqrt(dx * dx + rise * rise)
        cost = _LENGTH_COST * (sqrt(1 + (length - 1) * (length - 1)) - 1)
        if rise <= 0:
            return cost + self._falling_weight * (1 - rise) + _FALLING_COST
        return cost + _FLAT_COST * max(0.0, _STEEP_ENOUGH / (rise / length + _LEAST_SLOPE) - 1)

    def crossing_cost(self, x: float, y: float) -> float:
        """Return the total weight of the shadows in which (x, y) lies."""
        x, y = x - self.x, y - self.y
        return sum(
            [
                weight
                for ax, ay, bx, by, area, weight in self._shadows
                if ax * y >= ay * x and x * by >= y * bx and (by - ay) * x - (bx - ax) * y >= area
            ]
        )

    def grazing_cost(self, x: float, y: float) -> float:
        """Return the cost of the other nodes that the spoke passes closely, if the node is at (x, y)."""
        x, y = x - self.x, y - self.y
        square = x * x + y * y
        room = _SEGMENT_ROOM * sqrt(square)  # It is compared with determinants, so it has the same factor.
        return sum(
            [
                _crowding_cost(abs(px * y - py * x) / room)
                for px, py in self._points
                if -room < px * y - py * x < room and 0 < px * x + py * y <= square
            ]
        )


def _nearness_cost(segments: list[tuple[float, float, float, float]], x: float, y: float) -> float:
    """Return the cost of the segment that is nearest to (x, y). Each is given by its start and its vector."""
    least = _NODE_ROOM * _NODE_ROOM
    for ax, ay, dx, dy in segments:
        px, py = x - ax, y - ay
        if (along := px * dx + py * dy) > 0:
            fraction = along / square if along < (square := dx * dx + dy * dy) else 1
            px, py = px - fraction * dx, py - fraction * dy
        if (square := px * px + py * py) < least:
            least = square
    return _NODE_ROOM_WEIGHT * _crowding_cost(sqrt(least) / _NODE_ROOM)


def _crowding_cost(fraction: float) -> float:
    """Return about 0 for all of the wanted room, and about 250 for none."""
    return _CROWDING_COST * (1 / (fraction + _CROWDING_FLOOR) - 1)
