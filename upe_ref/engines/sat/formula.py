"""The formula of one scope, over a vertical order of heights and a left-to-right order of curves.

The *heights* are those of the missing vertices, followed by the drawn levels, so that drawn nodes of equal
height stay equal. The *curves* are the paths, then the drawn segments (*walls*), then a point for each drawn
node on no segment. In both orders the first items are *free*, and the others belong to the drawn part.

``Order`` has the variables of one order. ``HeightBounds`` and ``Overlaps`` find the pairs of curves that can
share a height, since only those need a variable (Lemma 2). ``Formula`` writes a few clauses for each such
pair. ``Assignment`` reads a model, and finds the clauses of transitivity that it violates (Lemma 3).

Every clause fits one of the two rules in certificates/clauses.md, section 3, and has its literals in the
order required there. So a refutation can quote the clauses as they are.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

from upe_ref.engines.sat.cadical import Clause, Literal, Model
from upe_ref.engines.sat.scopes import Scope
from upe_ref.model.budget import Budget
from upe_ref.model.errors import LimitError
from upe_ref.model.numbers import turn
from upe_ref.model.skeleton import NO_WALL, Skeleton
from upe_ref.setup.arrangement import Sketch
from upe_ref.setup.strips import Decomposition, Gate

PAIRS_PER_UNIT = 50
"""Numbering or reading the variables of so many pairs counts as one unit of work."""


class Sides(NamedTuple):
    """The items that a model puts before and after a free item."""

    before: set[int]
    after: set[int]


class Order:
    """An unknown total order on ``size`` items, with one variable for each pair that is compared.

    ``precedes[item][other]`` is the literal for "item comes before other". Two drawn items get no variable,
    and neither do two items that the caller has no need to compare.
    """

    def __init__(
        self, later: Sequence[Sequence[int]], size: int, first_variable: int, budget: Budget
    ) -> None:
        """Number the variables. ``later`` lists, for each free item, the later items to compare it with."""
        self.free, self.size = len(later), size
        self.precedes: list[dict[int, Literal]] = [{} for _ in range(size)]
        self.next_variable = first_variable
        for item, others in enumerate(later):
            budget.spend(1 + len(others) // PAIRS_PER_UNIT)
            row = self.precedes[item]
            for variable, other in enumerate(others, self.next_variable):
                row[other], self.precedes[other][item] = variable, -variable
            self.next_variable += len(others)

    def pairs(self) -> Iterator[tuple[Literal, int, int]]:
        """Yield each variable with the two items that it puts in order."""
        for item, row in enumerate(self.precedes[: self.free]):
            yield from ((literal, item, other) for other, literal in row.items() if literal > 0)

    def sides(self, model: Model, item: int, others: Iterable[int]) -> Sides:
        """Sort some items that are compared with ``item`` by whether the model puts them before or after."""
        row, before = self.precedes[item], set(others)
        after = {other for other in before if model[row[other]]}
        return Sides(before - after, after)

    def triangles(self, sides: Sequence[Sides]) -> Iterator[Clause]:
        """Yield clauses of transitivity that a model violates, given the sides of every free item.

        For each two free items that lie on a cycle of three, one such cycle is forbidden.
        """
        for item, (before, after) in enumerate(sides):
            row = self.precedes[item]
            for second in sorted(after):
                if second < self.free and (closing := before & sides[second].after):
                    third = min(closing)
                    yield -row[second], -self.precedes[second][third], row[third]


HeightSpan = tuple[int, int]
"""The heights of a curve's tail and head, as items of the vertical order."""


class HeightBounds:
    """What the paths alone imply about heights, since each path rises (Lemma 2).

    Of the ``size`` heights, the first ``free`` are missing vertices, and the others are the levels from the
    lowest up. The *floor* of a height is the highest level from which paths lead to it, and its *ceiling* is
    the lowest level that paths lead to from it.
    """

    def __init__(self, free: int, size: int, paths: Sequence[HeightSpan]) -> None:
        self._floor = [-1] * free + [*range(free, size)]
        self._ceiling = [size] * free + [*range(free, size)]
        self._reached = [1 << item for item in range(free)] + [0] * (size - free)
        """For each free height, the set of free heights that paths lead to from it, as bits."""
        sorter: TopologicalSorter[int] = TopologicalSorter()
        for tail, head in paths:
            sorter.add(head, tail)
        rank = {item: place for place, item in enumerate(sorter.static_order())}
        rising = sorted(paths, key=lambda span: rank[span[0]])
        for tail, head in rising:
            self._floor[head] = max(self._floor[head], self._floor[tail])
        for tail, head in reversed(rising):
            self._ceiling[tail] = min(self._ceiling[tail], self._ceiling[head])
            if tail < free:
                self._reached[tail] |= self._reached[head]

    def at_most(self, lower: int, upper: int) -> bool:
        """Say whether ``lower`` is no higher than ``upper`` in every order in which the paths rise."""
        return self._ceiling[lower] <= self._floor[upper] or self._reached[lower] >> upper & 1 == 1

    def range_of(self, span: HeightSpan) -> HeightSpan:
        """Return two levels between which a curve stays.

        They may lie beyond the lowest and the highest level.
        """
        return self._floor[span[0]], self._ceiling[span[1]]


class Overlaps:
    """The pairs of closed ranges that meet, of which at least one is among the first ``free``.

    ``len`` counts the pairs without listing them, so that too large a formula is refused before it is built.
    """

    def __init__(self, ranges: Sequence[HeightSpan], free: int) -> None:
        self._ranges, self._free = ranges, free

    def __len__(self) -> int:
        return sum(stop - start for _, _, start, stop in self._slices())

    def later(self) -> list[list[int]]:
        """Return for each free item the later items that it meets, in order."""
        later: list[list[int]] = [[] for _ in range(self._free)]
        for item, others, start, stop in self._slices():
            for other in others[start:stop]:
                if other < item:
                    later[other].append(item)
                else:
                    later[item].append(other)
        return [sorted(items) for items in later]

    def _slices(self) -> Iterator[tuple[int, list[int], int, int]]:
        """Yield each item with a list, and the slice of that list that the item meets.

        When the items are sorted by their lower ends, each meets an unbroken run of those that follow it.
        """
        low = [low for low, _ in self._ranges].__getitem__
        every = sorted(range(len(self._ranges)), key=low)
        free, passed = [item for item in every if item < self._free], 0
        for place, item in enumerate(every, 1):
            passed += item < self._free
            others, start = (every, place) if item < self._free else (free, passed)
            yield item, others, start, bisect_right(others, self._ranges[item][1], start, key=low)


class TooLargeError(LimitError):
    """The formula would compare more pairs than ``Options.max_pairs`` allows."""


def refuse_too_large(scope: Scope, pairs: int, max_pairs: int) -> None:
    if pairs > max_pairs:
        raise TooLargeError(
            f"{len(scope.paths)} missing edges beside {len(scope.walls)} drawn segments are too many for the "
            f"SAT engine: it would compare {pairs:,} pairs, and --max-pairs (max_pairs) is {max_pairs:,}"
        )


class CurveEnds(NamedTuple):
    """The ends of a curve, numbered within the scope with the drawn nodes first. A point has equal ends."""

    tail: int
    head: int


class Formula:
    """The variables and clauses of a scope."""

    def __init__(self, scope: Scope, whole: Skeleton, budget: Budget) -> None:
        self.scope = scope
        self.skeleton = skeleton = scope.skeleton(whole)
        number = {node: index for index, node in enumerate((*scope.drawn, *scope.missing))}
        self.curves = [CurveEnds(number[path.tail], number[path.head]) for path in scope.paths]
        self.curves += [CurveEnds(*segment) for segment in skeleton.segments]
        self.curves += [
            CurveEnds(v, v) for v in skeleton.order if not skeleton.incoming[v] + skeleton.outgoing[v]
        ]
        self._at: list[list[int]] = [[] for _ in number]
        """For each node, the curves that end at it."""
        for index, curve in enumerate(self.curves):
            for node in {*curve}:
                self._at[node].append(index)
        free, paths = len(scope.missing), len(scope.paths)
        heights = free + skeleton.levels
        self.height = [*(free + level for level in skeleton.level), *range(free)]
        """For each node, its item in the vertical order."""
        self._spans = [(self.height[tail], self.height[head]) for tail, head in self.curves]
        self._bounds = HeightBounds(free, heights, self._spans[:paths])
        self._overlaps = Overlaps([*map(self._bounds.range_of, self._spans)], paths)
        self.pairs = len(self._overlaps) + free * (free - 1) // 2 + free * skeleton.levels
        """The number of variables. They are quick to count, and are made only when first used."""
        self._budget = budget

    @cached_property
    def below(self) -> Order:
        """The vertical order."""
        free = len(self.scope.missing)
        heights = free + self.skeleton.levels
        return Order([range(item + 1, heights) for item in range(free)], heights, 1, self._budget)

    @cached_property
    def left(self) -> Order:
        """The horizontal order."""
        return Order(self._overlaps.later(), len(self.curves), self.below.next_variable, self._budget)

    def clauses(self) -> Iterator[Clause]:
        """Yield all clauses but those of transitivity among free items, which are added as needed."""
        yield from self._rising()
        yield from self._beside_drawn_ends()
        yield from self._between_walls()
        yield from self._passing()

    def _rising(self) -> Iterator[Clause]:
        """State that levels and paths rise, and that whatever is above a path's head is above its tail."""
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
        """State on which side a path is, at a drawn end, of everything else that is drawn at that height."""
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
        """State that a path left of a drawn curve is also left of that curve's right neighbour."""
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
        """State that a curve which passes the height of a node has all the node's curves on one side.

        This is the rule "Split". It is written as a ring of implications, one for each curve at the node.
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


class Assignment:
    """A model of a formula, read as two orders. Either they are an extension, or they violate transitivity.

    Only curves that share a height in the model are compared. The heights of a curve are an interval, so if
    these comparisons have a cycle, they have a cycle of three curves. Reading a model takes one step and one
    intersection of sets for each variable.
    """

    def __init__(self, formula: Formula, model: Model, budget: Budget) -> None:
        self._formula, self._budget = formula, budget
        below, curves = formula.below, formula.curves
        self._vertical = [below.sides(model, item, below.precedes[item]) for item in range(below.free)]
        rank = [len(sides.before) for sides in self._vertical]
        rank += [
            level - below.free + sum(level in sides.after for sides in self._vertical)
            for level in range(below.free, below.size)
        ]
        self._rank = [rank[item] for item in formula.height]
        spans = [(self._rank[tail], self._rank[head], tail, head) for tail, head in curves]
        self._horizontal: list[Sides] = []
        for path, (bottom, top, start, end) in enumerate(spans[: formula.left.free]):
            row = formula.left.precedes[path]
            budget.spend(1 + len(row) // PAIRS_PER_UNIT)
            alongside = [
                curve
                for curve in row
                for low, high, tail, head in (spans[curve],)
                if low <= top and bottom <= high and tail != end and head != start
            ]
            self._horizontal.append(formula.left.sides(model, path, alongside))

    def violated(self) -> list[Clause]:
        """Return clauses of transitivity that the model violates. If there are none, it is an extension."""
        formula = self._formula
        return [*formula.below.triangles(self._vertical), *formula.left.triangles(self._horizontal)]

    def draw(self, sketch: Sketch) -> None:
        """Add the scope's paths to the sketch.

        A missing vertex goes just above the highest level under it.
        """
        scope, level = self._formula.scope, sketch.instance.skeleton.level
        nodes = [*scope.drawn, *scope.missing]
        levels_below = 0
        for _, node in sorted(zip(self._rank, nodes, strict=True)):
            if node < len(level):
                levels_below = level[node] + 1
            else:
                sketch.rising[levels_below].append(node)
        names = [*(sketch.arc(path.edges[0]) for path in scope.paths), *scope.walls]
        names += [sketch.point(nodes[point.tail]) for point in self._formula.curves[len(names) :]]
        for name, path, (before, after) in zip(names, scope.paths, self._horizontal, strict=False):
            sketch.ends[name] = path.tail, path.head
            for curve in sorted(before):
                if curve >= len(scope.paths):  # Another path has this one among those after it.
                    sketch.left_of(names[curve], name)
            for curve in sorted(after):
                sketch.left_of(name, names[curve])
