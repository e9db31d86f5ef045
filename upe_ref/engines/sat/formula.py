"""The clauses of one scope, over a vertical order of heights and a left-to-right order of curves.

The *heights* are those of the missing vertices and then the drawn levels, so that ties are exact. The
*curves* are the paths, then the walls, then a point for each drawn node on no wall. Each clause is one of
the two kinds in certificates/clauses.md, with its literals in the order required there. With m paths and n
walls there are O(m (m + n)) of them, as the transitivity of two free items is left to ``Orders.lacking``.
"""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from upe_ref.engines.sat.orders import Clause, Literal, Order
from upe_ref.engines.sat.scopes import Scope
from upe_ref.model.budget import Budget
from upe_ref.model.errors import LimitError
from upe_ref.model.numbers import turn
from upe_ref.model.skeleton import NO_WALL, Skeleton
from upe_ref.setup.strips import Decomposition, Gate

MOST_PAIRS = 4_000_000
"""Each pair of a free item and any item takes up to a kilobyte of clauses."""


class TooLargeError(LimitError):
    """The formula would not fit in a few gigabytes."""


class Curve(NamedTuple):
    """Its ends are numbered within the scope, drawn nodes first. A point has one node for both."""

    tail: int
    head: int


class Formula:
    def __init__(self, scope: Scope, whole: Skeleton, budget: Budget) -> None:
        self.scope = scope
        self.skeleton = skeleton = scope.skeleton(whole)
        number = {node: index for index, node in enumerate((*scope.drawn, *scope.missing))}
        self.curves = [Curve(number[path.tail], number[path.head]) for path in scope.paths]
        self.curves += [Curve(*segment) for segment in skeleton.segments]
        self.curves += [
            Curve(v, v) for v in skeleton.order if not skeleton.incoming[v] + skeleton.outgoing[v]
        ]
        self._at: list[list[int]] = [[] for _ in number]
        for index, curve in enumerate(self.curves):
            for node in {*curve}:
                self._at[node].append(index)
        free = len(scope.missing)
        if len(scope.paths) * len(self.curves) + free * (free + skeleton.levels) > MOST_PAIRS:
            raise TooLargeError(
                f"{len(scope.paths)} missing edges beside {len(scope.walls)} drawn segments are too many "
                "for the SAT engine"
            )
        self.height = [*(free + level for level in skeleton.level), *range(free)]
        """For each node, its item in the vertical order."""
        self.below = Order(free, free + skeleton.levels, 1, budget)
        self.left = Order(len(scope.paths), len(self.curves), self.below.next_variable, budget)
        self.variables = self.left.next_variable - 1

    def clauses(self) -> Iterator[Clause]:
        yield from self._rising()
        yield from self._beside_drawn_ends()
        yield from self._between_walls()
        yield from self._passing()

    def _rising(self) -> Iterator[Clause]:
        """Paths rise, and so do the levels. Whatever is above a head is above its tail."""
        below = self.below
        for row in below.precedes:
            for lower, upper in pairwise(row[below.free :]):
                yield -lower, upper
        for tail, head in self._spans():
            if min(tail, head) < below.free:
                yield (below.literal(tail, head),)
            if max(tail, head) < below.free:
                for under_tail, under_head in zip(below.precedes[tail], below.precedes[head], strict=True):
                    if under_tail and under_head:
                        yield -under_head, under_tail

    def _beside_drawn_ends(self) -> Iterator[Clause]:
        """At a drawn end, a path is on a known side of all else that is drawn at that height."""
        level, points, paths = self.skeleton.level, self.skeleton.points, self.left.free
        place = {node: index for index, node in enumerate(self.skeleton.order)}
        for node in sorted({end for curve in self.curves[:paths] for end in curve if end in place}):
            tied = [other for other in place if level[other] == level[node] and other != node]
            is_right = [(curve, place[node] < place[other]) for other in tied for curve in self._at[other]]
            is_right += [
                (wall, turn(points[tail], points[head], points[node]) > 0)
                for wall, (tail, head) in enumerate(self.skeleton.segments, paths)
                if level[tail] < level[node] < level[head]
            ]
            for path in self._at[node]:
                if path < paths:
                    row = self.left.precedes[path]
                    yield from ((row[curve] if right else -row[curve],) for curve, right in is_right)

    def _between_walls(self) -> Iterator[Clause]:
        """A path left of a drawn curve is left of that curve's right neighbour."""
        skeleton, paths = self.skeleton, self.left.free
        neighbours: list[tuple[int, int]] = []
        for strip in Decomposition(skeleton).strips:
            left, right = ([paths + w] if w != NO_WALL else [] for w in (strip.left_wall, strip.right_wall))
            nodes = [self._at[node][-1] for node in strip.bottom if not isinstance(node, Gate)]
            points = [index for index in nodes if self.curves[index].tail == self.curves[index].head]
            neighbours += pairwise(left + points + right)
        for one, other in pairwise(skeleton.order):
            if skeleton.level[one] == skeleton.level[other]:
                neighbours.append((self._at[one][-1], self._at[other][-1]))
        for one, other in dict.fromkeys(neighbours):
            for row in self.left.precedes:
                yield -row[one], row[other]

    def _passing(self) -> Iterator[Clause]:
        """A curve that passes the height of a node has all the node's curves on one side."""
        below, left, drawn = self.below, self.left, len(self.scope.drawn)
        bounds = _Bounds(below, self._spans())
        spans = [(self.height[tail], self.height[head]) for tail, head in self.curves]
        for node, at in enumerate(self._at):
            height, pairs = self.height[node], list(pairwise(at))
            for curve, (tail, head) in enumerate(spans[: left.free] if node < drawn else spans):
                if tail == head or bounds.at_most(height, tail) or bounds.at_most(head, height):
                    continue
                outside: list[Literal] = [
                    below.literal(upper, lower)
                    for lower, upper in ((tail, height), (height, head))
                    if min(lower, upper) < below.free
                ]
                for first, second in pairs:
                    one, other = left.literal(curve, first), left.literal(curve, second)
                    yield one, -other, *outside
                    yield other, -one, *outside

    def _spans(self) -> list[tuple[int, int]]:
        return [(self.height[tail], self.height[head]) for tail, head in self.curves[: self.left.free]]


class _Bounds:
    """What the paths alone say about heights. It only serves to leave out clauses that always hold."""

    def __init__(self, below: Order, spans: list[tuple[int, int]]) -> None:
        levels = range(below.free, below.size)
        self._floor = [-1] * below.free + [*levels]
        self._ceiling = [below.size] * below.free + [*levels]
        self._reached = [{item} for item in range(below.size)]
        sorter: TopologicalSorter[int] = TopologicalSorter()
        for tail, head in spans:
            sorter.add(head, tail)
        rank = {item: place for place, item in enumerate(sorter.static_order())}
        rising = sorted(spans, key=lambda span: rank[span[0]])
        for tail, head in rising:
            self._floor[head] = max(self._floor[head], self._floor[tail])
        for tail, head in reversed(rising):
            self._ceiling[tail] = min(self._ceiling[tail], self._ceiling[head])
            self._reached[tail] |= self._reached[head]

    def at_most(self, lower: int, upper: int) -> bool:
        return self._ceiling[lower] <= self._floor[upper] or upper in self._reached[lower]
