"""A shortcut for crowded steps: what is still to be drawn must be planar.

A path of links through unplaced vertices joins two letters of a word and so closes a *fence*. Nothing that
starts between the two letters can meet anything that starts outside them, and the drawing is on one side.

This is not in the paper and the checker does not know it, so refutations are made without it.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from upe_ref.engines.dp.words import GateWord, Heads, link, offer
from upe_ref.model.budget import Budget
from upe_ref.setup.part import OPPOSITE, Facing, Part, Vertex, Vertices, members

_CAPACITY = 1 << 16

Targets = tuple[Vertices, ...]
"""The vertices that the letters of a word head for, in order."""

_Paths = Callable[[Vertices, Vertices], dict[Vertices, Vertices]]

Gaps = int
"""A set of gaps of a word, as bits. Gap i has i letters before it that head for a vertex."""


class Fenced(NamedTuple):
    open: Gaps
    """The gaps from which a curve may reach the drawing."""
    undecided: list[Gaps]
    """The gaps within each fence that may have the drawing on either side."""


class Fences:
    """The links of a part, as an undirected graph."""

    def __init__(self, part: Part, heads: list[Heads], budget: Budget) -> None:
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
        """The blocks whose fences do not cross, without the offers that are fenced off."""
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
    """A shortest path to each vertex that the start reaches through free ones."""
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
    """What the fences through ``free`` vertices say of a word with these heads. None if two must cross.

    The ``anchored`` vertices have a leg to the drawing. A fence through ``low`` vertices alone has the
    drawing outside. The vertices ``behind`` are reached from beyond the ends of the word.
    """
    after = [behind] * len(targets)
    for j in range(len(targets) - 1, 0, -1):
        after[j - 1] = after[j] | targets[j]
    gaps, undecided, before = -1, [], 0
    for i, target in enumerate(targets[:-1]):
        paths, between = paths_from(free, target), 0
        for j in range(i + 1, len(targets)):
            if fence := paths.get(targets[j]):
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
