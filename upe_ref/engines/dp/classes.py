"""Enclosed sets and bundles: the idea that keeps tables small when many edges are missing.

A leg whose drawn end lies on both sides of a gate is live: it can be routed inside the region or outside.
The paper shows that live legs fall into a few classes, each of which a suitable solution routes all alike.
A record that routes part of a class is weakened to route none of it.

The paper works out the classes anew at each gate. We keep the live legs in groups, with one bit of a record
for each, and tie two groups together when their smallest legs are in one class. Legs that are routed alike
stay so as the region grows, until one is met again. The exception is a bundle of the inner side, which is
*loose*: it falls apart when its region is cut into another. So a step costs time in k, not in n.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from enum import StrEnum
from heapq import heappop, heappush
from typing import NamedTuple

from upe_ref.engines.dp.reach import Gates, Reach
from upe_ref.engines.dp.records import Routed
from upe_ref.engines.dp.steps import CUT, BoundaryWalk, Step
from upe_ref.setup.part import Facing, MissingPart, Vertex

FIELD = 32
"""The bits for one count of legs."""


class Rule(StrEnum):
    BLOCKED = "blocked"
    ENCLOSED = "enclosed"
    BUNDLE = "bundle"


class Tie(NamedTuple):
    rule: Rule
    leg: int
    other: int


@dataclass(eq=False, slots=True)
class Group:
    legs: list[int]
    """A heap, with the group's name on top. Legs that have left are dropped when they surface."""
    vertex: Vertex
    bit: Routed = 0
    """Zero while the group is being made."""
    needs: tuple[Routed, ...] = ()
    """While it is being made: it is routed if the operands route a group from each of these sets."""
    loose: bool = False
    gates: Gates = 0
    """The gates that its name passes."""


@dataclass(slots=True)
class Frontier:
    """The legs of a region."""

    seen: int
    """How many legs have a corner in the region, for each vertex and facing, as a sum of ``tally``."""
    group_of: dict[int, Group]
    groups: list[Group]


def tally(vertex: int, facing: int) -> int:
    """One, in a field of the vertex and facing that no count of legs fills."""
    return 1 << FIELD * (2 * vertex + facing)


class Regrouping(NamedTuple):
    """How a step turns the groups that its operands route into its own."""

    shift: int = 0
    """The side's bits go this far above the main operand's. A step's own g groups have the lowest g bits."""
    closing: tuple[Routed, ...] = ()
    """For each leg that closes, the groups that could have routed it."""
    unchanged: Routed = -1
    made: tuple[tuple[Routed, tuple[Routed, ...]], ...] = ()

    def apply(self, before: Routed) -> Routed | None:
        """None if a leg closes unrouted."""
        for groups in self.closing:
            if not before & groups:
                return None
        after = before & self.unchanged
        for bit, needs in self.made:
            if all(before & groups for groups in needs):
                after |= bit
        return after


class Classes:
    """Follows the live legs from step to step. The operands' frontiers are used up."""

    def __init__(self, part: MissingPart, walk: BoundaryWalk, reach: Reach, use_lemmas: bool) -> None:
        self._part, self._walk, self._reach, self._use_lemmas = part, walk, reach, use_lemmas

    def empty(self) -> Frontier:
        return Frontier(0, {}, [])

    def corner(self, step: Step) -> tuple[Frontier, Regrouping, list[Tie]]:
        """The regrouping takes the corner's legs as bits, in their order."""
        frontier, closing, inner = self.empty(), [], self._walk.inner_side(step)
        for index, leg in enumerate(self._part.usable[step.node, step.facing]):
            vertex = self._part.legs[leg].vertex
            frontier.seen += tally(vertex, step.facing)
            if self._walk.is_closed(leg, inner):
                closing.append(1 << index)
            else:
                _single(frontier, leg, vertex, 1 << index)
        return self._finish(step, frontier, closing)

    def unite(self, step: Step, main: Frontier, side: Frontier) -> tuple[Frontier, Regrouping, list[Tie]]:
        shift = len(main.groups)
        for group in side.groups:
            group.bit <<= shift
        if step.kind is CUT and side.groups:
            for group in [group for group in side.groups if group.loose]:
                for leg in group.legs:
                    if side.group_of.get(leg) is group:
                        _single(side, leg, group.vertex, group.bit)
        small, large = (side, main) if len(side.group_of) <= len(main.group_of) else (main, side)
        large.seen += small.seen
        large.groups += small.groups
        closing, inner = [], self._walk.inner_side(step)
        for leg, group in small.group_of.items():
            twin = large.group_of.pop(leg, None)
            if twin is None:
                large.group_of[leg] = group
                continue
            vertex, _, facing = self._part.legs[leg]
            large.seen -= tally(vertex, facing)
            either = _needs(group)[0] | _needs(twin)[0]
            if self._walk.is_closed(leg, inner):
                closing.append(either)
            else:
                _single(large, leg, vertex, either)
        return self._finish(step, large, closing, shift)

    def _finish(
        self, step: Step, frontier: Frontier, closing: list[Routed], shift: int = 0
    ) -> tuple[Frontier, Regrouping, list[Tie]]:
        groups, group_of, vertices = [], frontier.group_of, 0
        for group in frontier.groups:
            legs = group.legs
            while legs and group_of.get(legs[0]) is not group:
                heappop(legs)
            if legs:
                group.gates = self._reach.passed_gates(self._walk.corners_of[legs[0]], step)
                groups.append(group)
                vertices |= 1 << group.vertex
        frontier.groups = groups
        ties = self._tie(step, frontier) if self._use_lemmas and len(groups) > vertices.bit_count() else []
        beyond, unchanged = 1 << len(frontier.groups), 0
        for group in frontier.groups:
            if group.bit < beyond:
                unchanged |= group.bit
        taken, made = unchanged, []
        for group in frontier.groups:
            if not 0 < group.bit < beyond:
                needs = _needs(group)
                group.bit = ~taken & taken + 1
                taken |= group.bit
                made.append((group.bit, needs))
        return frontier, Regrouping(shift, tuple(closing), unchanged, tuple(made)), ties

    def _tie(self, step: Step, frontier: Frontier) -> list[Tie]:
        by_vertex: dict[int, list[Group]] = {}
        for group in frontier.groups:
            by_vertex.setdefault(group.vertex, []).append(group)
        ties, frontier.groups = [], []
        for groups in by_vertex.values():
            if len(groups) == 1:
                frontier.groups += groups
                continue
            holder: dict[Hashable, Group] = {}
            for group in groups:
                found = self._class_of(step, group)
                if found is None:
                    frontier.groups.append(group)
                elif found not in holder:
                    holder[found] = group
                else:
                    rule, facing = found[0], found[1]
                    ties.append(Tie(rule, holder[found].legs[0], group.legs[0]))
                    holder[found] = _merge(frontier, holder[found], group)
                    holder[found].loose |= rule is Rule.BUNDLE and facing is step.facing
            frontier.groups += holder.values()
        return ties

    def _class_of(self, step: Step, group: Group) -> tuple[Rule, Facing, Gates, int] | None:
        """The class of the group's name, on the side where its vertex would not be placed."""
        walk = self._walk
        vertex, node, facing = self._part.legs[group.legs[0]]
        if not group.gates:
            return Rule.BLOCKED, facing, 0, 0
        side = walk.inner_side(step) if facing is step.facing else walk.outer_side(step)
        first, last = span = walk.span(node, side)
        encloser = walk.enclosing_vertex(vertex, span, side)
        if encloser is not None:
            return Rule.ENCLOSED, facing, 0, encloser
        stretch = walk.foreign_marks(vertex, first)
        if group.gates.bit_count() == 1 and stretch == walk.foreign_marks(vertex, last + 1):
            return Rule.BUNDLE, facing, group.gates, stretch
        return None


def _needs(group: Group) -> tuple[Routed, ...]:
    return (group.bit,) if group.bit else group.needs


def _single(frontier: Frontier, leg: int, vertex: Vertex, routed_by: Routed) -> None:
    frontier.group_of[leg] = group = Group([leg], vertex, 0, (routed_by,))
    frontier.groups.append(group)


def _merge(frontier: Frontier, a: Group, b: Group) -> Group:
    needs = {*_needs(a), *_needs(b)}
    gates = a.gates if a.legs[0] < b.legs[0] else b.gates
    small, large = (a, b) if len(a.legs) < len(b.legs) else (b, a)
    for leg in small.legs:
        if frontier.group_of.get(leg) is small:
            frontier.group_of[leg] = large
            heappush(large.legs, leg)
    large.bit, large.needs, large.gates, large.loose = 0, tuple(sorted(needs)), gates, a.loose or b.loose
    return large
