"""Lookahead for crowded steps: dropping the records whose remainder cannot be drawn without crossings.

Beyond the gates of a step lies a disc, whose rim is the word and the outer side of the boundary walk. The
*free* vertices, which a record has not placed, must be drawn in that disc together with the rest of every
curve. Three tests use this, each argued in the section of its name in proofs_notes/shortcuts.md:

- *Fences.* A path of links through free vertices that joins the heads of two letters closes a *fence*.
  Nothing that starts between the two letters can meet anything that starts outside them, and the drawn part
  is on one side only.
- *Routes.* A *route* leads from a letter through free vertices and an unseen leg to a corner. Two routes with
  no vertex in common do not cross, so their corners come in the order of their letters.
- *Windows.* From right to left, the curves of a word end at later and later corners. So the routes and the
  offers on either side of an offer bound the positions at which it can end, its *window*.

``Windows`` is the entry point, and uses the other two. An offer that is fenced off, or has no corner in its
window, is dropped. A record is rejected if two fences or routes must cross, or if an unseen leg has no corner
in any window of its vertex.

None of this is in the paper and the checker does not know it, so refutations are made without it. A single
vertex is given throughout as a set with one bit. The tests take time polynomial in the length of the word and
the number of vertices, and their results are cached.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from upe_ref.engines.dp.reach import LEG_SAMPLE
from upe_ref.engines.dp.schedule import Schedule
from upe_ref.engines.dp.steps import Step
from upe_ref.engines.dp.words import GateWord, Heads, Letter, link, offer
from upe_ref.model.budget import Budget
from upe_ref.setup.part import OPPOSITE, Facing, MissingPart, Vertex, Vertices, members

_CAPACITY = 1 << 16
"""The size of each cache of ``Fences``. A larger one repeats fewer searches and takes more memory."""

Targets = tuple[Vertices, ...]
"""The vertices that the needs and links of a word head for, in order."""

_Paths = Callable[[Vertices, Vertices], dict[Vertices, Vertices]]

Gaps = int
"""A set of gaps of a word, as bits. Gap i has i needs and links before it."""


class Fenced(NamedTuple):
    """What the fences of a word say about its gaps."""

    open: Gaps
    """The gaps from which a curve may reach the drawn part."""
    undecided: list[Gaps]
    """For each fence that could have the drawn part on either side, the gaps within it."""


class Fences:
    """Cached searches in the undirected graph of the links. One object serves all steps of a face."""

    def __init__(self, part: MissingPart, heads: list[Heads], budget: Budget) -> None:
        self._part, self._heads, self._budget = part, heads, budget
        neighbours = {1 << v: up | down for v, (up, down) in enumerate(zip(*part.front_ends, strict=True))}
        self._with_legs = [sum([1 << v for v, legs in enumerate(each) if legs]) for each in part.front_legs]
        self.capped: Vertices = self._with_legs[Facing.UP]
        """The vertices with a directed path to a drawn vertex. They lie under the drawing's highest point."""
        queue = list(members(self.capped))
        for vertex in queue:
            queue += members(part.front_ends[Facing.DOWN][vertex] & ~self.capped)
            self.capped |= part.front_ends[Facing.DOWN][vertex]
        remembered = lru_cache(_CAPACITY)
        self.paths = remembered(partial(_paths, neighbours))
        self.components = remembered(partial(_components, self.paths))
        self.fenced = remembered(partial(_fenced, self.paths, self.components))
        self._blocks: dict[tuple[Vertex, Facing], list[GateWord]] = {}

    def blocks(self, vertex: Vertex, facing: Facing) -> list[GateWord]:
        """Return the blocks of a vertex whose fences do not cross, without the offers that are fenced off.

        An order of links is ruled out with any of its subsequences, so the orders are built one link at a
        time.
        """
        if (vertex, facing) in self._blocks:
            return self._blocks[vertex, facing]
        part, heads, bit = self._part, self._heads[facing], 1 << vertex
        free, behind = part.everything ^ bit, part.front_ends[OPPOSITE[facing]][vertex]
        anchored = self._with_legs[Facing.UP] | self._with_legs[Facing.DOWN]
        low = free if self._with_legs[OPPOSITE[facing]] & bit else 0
        orders: dict[GateWord, Gaps] = {(): -1}
        for edge in part.front_links[facing][vertex]:
            shorter, orders = orders, {}
            for order in shorter:
                self._budget.spend(len(order) + 1)
                for at in range(len(order) + 1):
                    longer = (*order[:at], link(edge), *order[at:])
                    if found := self.fenced(
                        free, tuple(map(heads.__getitem__, longer)), anchored, low, behind
                    ):
                        orders[longer] = found.open
        blocks = self._blocks[vertex, facing] = []
        for order, gaps in orders.items():
            offers = gaps if self._with_legs[facing] & bit else 0
            block = [offer(vertex)] * (offers & 1)
            for gap, letter in enumerate(order, 1):
                block += [letter, offer(vertex)] if offers >> gap & 1 else [letter]
            blocks.append(tuple(block))
        return blocks


def _paths(neighbours: dict[Vertices, Vertices], free: Vertices, start: Vertices) -> dict[Vertices, Vertices]:
    """Map each vertex that the start reaches through free ones to the vertices of a shortest path to it."""
    paths, queue = {start: start}, [start]
    free &= ~start
    for vertex in queue:
        new = neighbours[vertex] & free
        free ^= new
        while new:
            other = new & -new
            new ^= other
            paths[other] = paths[vertex] | other
            queue.append(other)
    return paths


def _components(paths: _Paths, free: Vertices) -> list[Vertices]:
    """Return the connected components of the free vertices."""
    components = []
    while free:
        components.append(sum(paths(free, free & -free)))
        free ^= components[-1]
    return components


def _fenced(
    paths_from: _Paths,
    components: Callable[[Vertices], list[Vertices]],
    free: Vertices,
    targets: Targets,
    anchored: Vertices,
    low: Vertices,
    behind: Vertices,
) -> Fenced | None:
    """Work out the fences of a word with these targets. Return None if they cannot all be respected.

    Fences run through ``free`` vertices. The ``anchored`` vertices have a leg to the drawn part. A fence
    through ``low`` vertices alone cannot pass over the drawn part, which is therefore outside it. The
    vertices ``behind`` are reached from beyond the ends of the word.
    """
    after = [behind] * len(targets)
    for j in range(len(targets) - 1, 0, -1):
        after[j - 1] = after[j] | targets[j]
    gaps, undecided, before = -1, [], 0
    for i, target in enumerate(targets[:-1]):
        paths, between = paths_from(free, target), 0
        for j in range(i + 1, len(targets)):
            if fence := paths.get(targets[j]):
                # ``holds`` will say that the drawn part is inside the fence, and ``shuts_out`` that it is
                # outside.
                around, holds, shuts_out = before | after[j], False, not fence & ~low
                for component in components(free & ~fence):
                    if component & between:
                        if component & around:
                            return None
                        holds = holds or bool(component & anchored)
                    elif component & around and component & anchored:
                        shuts_out = True
                within = (2 << j) - (2 << i)
                if holds and shuts_out:
                    return None
                if holds or shuts_out:
                    gaps &= within if holds else ~within
                else:
                    undecided.append(within)
            between |= targets[j]
        before |= target
    return Fenced(gaps, undecided)


EndBounds = tuple[int, int]
"""A summary (low, high) of some legs: one must end at position low or later, and one at high or earlier."""


class GapLimits(NamedTuple):
    """What the needs and links of a word imply for a curve that starts in each gap between them."""

    fenced: Fenced
    lowest: list[int]
    highest: list[int]
    """For each gap, the earliest and the latest position at which such a curve can end."""


class _RouteLimits(NamedTuple):
    """What the routes of one letter imply for the others."""

    left: Vertices
    right: Vertices
    """The vertices that no letter on its left may head for, and those that no letter on its right may."""
    low: int
    high: int
    """The ``EndBounds`` of all legs that its routes lead to."""


class Routes:
    """The routes at one step.

    ``anchors`` maps each vertex that has unseen legs to their bounds. A route keeps to the ``low`` vertices.
    """

    def __init__(
        self, fences: Fences, side: range, anchors: dict[Vertices, EndBounds], low: Vertices
    ) -> None:
        self._fences, self._side, self._anchors, self._low = fences, side, anchors, low
        self._anchored = sum(anchors)
        self._known: dict[tuple[Vertices, Targets], GapLimits | None] = {}
        self._route_limits: dict[Vertices, dict[Vertices, _RouteLimits]] = {}
        self._joint: dict[Vertices, EndBounds] = {}

    def gap_limits(self, free: Vertices, targets: Targets) -> GapLimits | None:
        """Return the limits for a word with these targets, or None if the free vertices cannot be drawn.

        None also rules out every word that has these targets as a subsequence.
        """
        key = free, targets
        if key not in self._known:
            self._known[key] = self._work_out(free, targets)
        return self._known[key]

    def _work_out(self, free: Vertices, targets: Targets) -> GapLimits | None:
        known = self._route_limits.setdefault(free, {})
        left = not_right = 0
        for target in targets:
            route = known.get(target) or known.setdefault(
                target, self._limits_of_route(free & self._low, target)
            )
            if not target & free or left & route.left or target & not_right:
                return None
            left |= target
            not_right |= route.right
        fenced = self._fences.fenced(free, targets, self._anchored & free, self._low & free, 0)
        if fenced is None:
            return None
        lowest, highest = [self._side.start], [self._side.stop]
        for from_left, from_right in zip(targets, reversed(targets), strict=True):
            highest.append(min(highest[-1], known[from_left].high))
            lowest.append(max(lowest[-1], known[from_right].low))
        return GapLimits(fenced, lowest[::-1], highest)

    def _limits_of_route(self, free: Vertices, target: Vertices) -> _RouteLimits:
        """Take a shortest route from the target to each anchor, and compare it with those that avoid it."""
        paths = self._fences.paths(free, target) if target & free else {}
        left = right = 0
        for end, path in paths.items():
            if end in self._anchors:
                low, high = self._anchors[end]
                for component in self._fences.components(free & ~path):
                    other_low, other_high = self._bounds(component)
                    if other_high < low:
                        left |= component
                    if other_low > high:
                        right |= component
        return _RouteLimits(left, right, *self._bounds(sum(paths)))

    def _bounds(self, vertices: Vertices) -> EndBounds:
        if vertices not in self._joint:
            each = [self._anchors[1 << vertex] for vertex in members(vertices & self._anchored)]
            self._joint[vertices] = bounds([(self._side.start, self._side.stop), *each])
        return self._joint[vertices]


def bounds(legs: Sequence[Sequence[int]]) -> EndBounds:
    """Summarise some legs, each given as the sorted positions at which it can end."""
    return max([positions[0] for positions in legs]), min([positions[-1] for positions in legs])


class Windows:
    """The lookahead of one step. Positions are those of the boundary walk, on the step's outer side."""

    def __init__(self, schedule: Schedule, step: Step, fences: Fences) -> None:
        part, walk = schedule.part, schedule.walk
        floor = schedule.is_floor(step)
        at = schedule.steps[step.index + 1] if floor else step  # the floor leads to both gates of the split
        self._side = side = range(walk.length) if floor else walk.outer_side(step)
        self._fences, self._everything, self._heads = fences, part.everything, schedule.heads[step.facing]
        self._facing = step.facing
        self._corners: dict[Letter, list[int]] = {}
        """For the offer of each vertex with few legs, the positions of the corners that it can reach."""
        self._unseen: dict[Letter, list[list[int]]] = {}
        """The same positions, listed separately for each unseen leg of the vertex."""
        self._bounds: dict[Letter, EndBounds] = {}
        self._blocks: dict[tuple[Vertices, Vertex], list[GateWord]] = {}
        anchors: dict[Vertices, EndBounds] = {}

        def positions(corners: list[Step]) -> list[int]:
            return sorted([p if p >= side.start else p + walk.length for p in map(walk.position, corners)])

        def is_unseen(leg: int) -> bool:
            return not any(step.first <= corner.index <= step.index for corner in walk.corners_of[leg])

        for vertex, legs in enumerate(part.front_legs[step.facing]):
            sample = legs[:LEG_SAMPLE] + part.front_legs[1 - step.facing][vertex][:LEG_SAMPLE]
            if ends := [p for leg in sample if is_unseen(leg) and (p := positions(walk.corners_of[leg]))]:
                anchors[1 << vertex] = bounds(ends)
            if len(legs) > LEG_SAMPLE:
                continue
            corners, unseen = [], []
            for leg in legs:
                ahead = positions([c for c in walk.corners_of[leg] if schedule.reach.passed_gates([c], at)])
                corners += ahead
                if ahead and is_unseen(leg):
                    unseen.append(ahead)
            self._corners[offer(vertex)], self._unseen[offer(vertex)] = sorted(corners), unseen
            if unseen:
                self._bounds[offer(vertex)] = bounds(unseen)
        self._routes = Routes(fences, side, anchors, fences.capped if floor else part.everything)

    def blocks(self, placed: Vertices, vertex: Vertex, left: GateWord, right: GateWord) -> list[GateWord]:
        """Return the blocks that are worth trying for a vertex between two pieces of a word."""
        if (placed, vertex) not in self._blocks:
            planar = self._fences.blocks(vertex, self._facing)
            self._blocks[placed, vertex] = [block for block in planar if self._gap_limits(placed, block)]
        blocks = self._blocks[placed, vertex]
        if len(blocks) > 1:
            # Every block has all the links. If one link alone does not fit here, then no block does.
            for letter in blocks[0]:
                if letter > 0 and not self._gap_limits(placed, (*left, letter, *right)):
                    return []
        return blocks

    def _gap_limits(self, placed: Vertices, word: GateWord) -> GapLimits | None:
        heads = self._heads
        return self._routes.gap_limits(
            self._everything ^ placed, tuple([heads[each] for each in word if each > 0])
        )

    def narrow(self, placed: Vertices, word: GateWord) -> GateWord | None:
        """Return the word without its useless offers, or None if the record cannot be completed."""
        limits = self._gap_limits(placed, word)
        if limits is None:
            return None
        gaps, gap = limits.fenced.open, 0
        offers: list[tuple[int, Letter, int]] = []
        gaps_of: dict[Letter, int] = {}
        for index, letter in enumerate(word):
            if letter > 0:
                gap += 1
            elif letter:
                offers.append((index, letter, gap))
                if letter in self._bounds:
                    gaps_of[letter] = gaps_of.get(letter, 0) | 1 << gap
        # A vertex with an unseen leg must use one of its offers. If all its offers are on one side of a
        # fence, then so is the drawn part.
        for within in limits.fenced.undecided:
            for own in gaps_of.values():
                if not own & gaps & within:
                    gaps &= ~within
                elif not own & gaps & ~within:
                    gaps &= within
        windows = self._windows([each for each in offers if gaps >> each[2] & 1], limits)
        for letter in gaps_of:
            own_windows = [window for index, window in windows.items() if word[index] == letter]
            for positions in self._unseen[letter]:
                for window in own_windows:
                    if _meets(positions, window):
                        break
                else:
                    return None
        return tuple([letter for index, letter in enumerate(word) if letter >= 0 or index in windows])

    def _windows(
        self, offers: list[tuple[int, Letter, int]], limits: GapLimits
    ) -> dict[int, tuple[int, int]]:
        """Return the windows that hold a corner for their offer, by the offer's index in the word.

        Each offer is given as its index, its letter and its gap. One pass from the left finds the upper
        bounds, and one from the right the lower bounds.
        """
        first = {letter: index for index, letter, _ in reversed(offers)}
        last = {letter: index for index, letter, _ in offers}
        highest, high = [], self._side.stop
        for index, letter, gap in offers:
            highest.append(min(high, limits.highest[gap]))
            if last[letter] == index and letter in self._bounds:
                high = min(high, self._bounds[letter][1])
        low, windows = self._side.start, {}
        for index, letter, gap in reversed(offers):
            window = max(low, limits.lowest[gap]), highest.pop()
            if letter not in self._corners or _meets(self._corners[letter], window):
                windows[index] = window
            if first[letter] == index and letter in self._bounds:
                low = max(low, self._bounds[letter][0])
        return windows


def _meets(positions: list[int], window: tuple[int, int]) -> bool:
    """Say whether one of the sorted positions lies in the window, ends included."""
    index = bisect_left(positions, window[0])
    return index < len(positions) and positions[index] <= window[1]
