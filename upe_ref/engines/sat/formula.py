"""The clauses of one scope, over a vertical order of heights and a left-to-right order of curves.

The *heights* are those of the missing vertices and then the drawn levels, so that ties are exact. The
*curves* are the paths, then the walls, then a point for each drawn node on no wall. Each clause is one of
the two kinds in certificates/clauses.md, with its literals in the order required there. There are a few for
each pair of curves that can share a height. Transitivity among free items is left to ``Order.triangles``.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from upe_ref.engines.sat.heights import Bounds, Overlaps
from upe_ref.engines.sat.orders import Clause, Order
from upe_ref.engines.sat.scopes import Scope
from upe_ref.model.budget import Budget
from upe_ref.model.errors import LimitError
from upe_ref.model.numbers import turn
from upe_ref.model.skeleton import NO_WALL, Skeleton
from upe_ref.setup.strips import Decomposition, Gate


class TooLargeError(LimitError):
    """The formula would compare more pairs than ``Options.max_pairs`` allows."""


class Curve(NamedTuple):
    """Its ends are numbered within the scope, drawn nodes first. A point has one node for both."""

    tail: int
    head: int


class Formula:
    def __init__(self, scope: Scope, whole: Skeleton, max_pairs: int, budget: Budget) -> None:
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
        free, paths = len(scope.missing), len(scope.paths)
        heights = free + skeleton.levels
        self.height = [*(free + level for level in skeleton.level), *range(free)]
        """For each node, its item in the vertical order."""
        self._spans = [(self.height[tail], self.height[head]) for tail, head in self.curves]
        self._bounds = Bounds(free, heights, self._spans[:paths])
        overlaps = Overlaps([*map(self._bounds.range_of, self._spans)], paths)
        if (pairs := len(overlaps) + free * (free - 1) // 2 + free * skeleton.levels) > max_pairs:
            raise TooLargeError(
                f"{paths} missing edges beside {len(scope.walls)} drawn segments are too many for the SAT "
                f"engine: it would compare {pairs:,} pairs, and --max-pairs (max_pairs) is {max_pairs:,}"
            )
        self.below = Order([range(item + 1, heights) for item in range(free)], heights, 1, budget)
        self.left = Order(overlaps.later(), len(self.curves), self.below.next_variable, budget)
        self.variables = self.left.next_variable - 1

    def clauses(self) -> Iterator[Clause]:
        yield from self._rising()
        yield from self._beside_drawn_ends()
        yield from self._between_walls()
        yield from self._passing()

    def _rising(self) -> Iterator[Clause]:
        """Paths rise, and so do the levels. Whatever is above a head is above its tail."""
        below = self.below
        for row in below.precedes[: below.free]:
            for level in range(below.free, below.size - 1):
                yield -row[level], row[level + 1]
        for tail, head in self._spans[: self.left.free]:
            if min(tail, head) < below.free:
                yield (below.precedes[tail][head],)
            if max(tail, head) < below.free:
                under_head = below.precedes[head]
                for other, under_tail in below.precedes[tail].items():
                    if other != head:
                        yield -under_head[other], under_tail

    def _beside_drawn_ends(self) -> Iterator[Clause]:
        """At a drawn end, a path is on a known side of all else that is drawn at that height."""
        level, points, paths = self.skeleton.level, self.skeleton.points, self.left.free
        place = {node: index for index, node in enumerate(self.skeleton.order)}
        for node in sorted({end for curve in self.curves[:paths] for end in curve if end in place}):
            height, is_right = self.height[node], []
            for curve in self.left.precedes[self._at[node][0]]:
                tail, head = self.curves[curve]
                if height in self._spans[curve]:
                    if (tied := tail if self.height[tail] == height else head) != node:
                        is_right.append((curve, place[node] < place[tied]))
                elif curve >= paths and level[tail] < level[node] < level[head]:
                    is_right.append((curve, turn(points[tail], points[head], points[node]) > 0))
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
            before_other = self.left.precedes[other]
            for path, before_one in self.left.precedes[one].items():
                if path < paths and path in before_other:
                    yield before_one, -before_other[path]

    def _passing(self) -> Iterator[Clause]:
        """A curve that passes the height of a node has all the node's curves on one side.

        A ring of implications says so, with one clause for each curve at the node.
        """
        below, left, drawn, at_most = self.below, self.left, len(self.scope.drawn), self._bounds.at_most
        for node, at in enumerate(self._at):
            height, pairs = self.height[node], [*pairwise([*at, at[0]])]
            for curve in left.precedes[at[0]] if len(at) > 1 else ():
                if curve >= left.free and node < drawn:
                    break
                tail, head = self._spans[curve]
                if tail == head or at_most(height, tail) or at_most(head, height):
                    continue
                row, under = left.precedes[curve], below.precedes[height]
                outside = [under[tail]] if tail in under else []
                if head in under:
                    outside.append(-under[head])
                for first, second in pairs:
                    yield row[first], -row[second], *outside
