"""Groups of legs, by the paper's enclosed sets and bundles (Section 5.1; tables.md, section 4).

At a step, a leg is *unseen* if none of the corners that it can use is in the region, *closed* if all are, and
otherwise *live*. Only a live leg has a choice: it can be routed inside the region or outside. The paper shows
that the live legs fall into a few classes, each of which some extension routes all alike
(lem:everywhere-clean-solutions). So a record needs one bit for each class, and a record that routes part of a
class is weakened to route none of it.

The paper works out the classes anew at each gate. We keep the live legs in *groups*, each named by its
smallest leg, and *tie* two groups into one when their names are in one class. Legs that are routed alike stay
so as the region grows, until the region gains another corner of one of them (Lemma 14). The exception is a
bundle on the inner side, which is *loose*: it falls apart when its region is the side operand of a cut.

When two regions unite, the legs of the smaller move into the larger, and likewise when two groups are tied.
So a step visits its groups and the legs that it moves, but never all the legs of the region.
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
"""The number of bits for one count of legs in ``Frontier.seen``. No count can fill them."""


class Rule(StrEnum):
    """The reasons for which two legs of one vertex may be tied. ``Classes._class_of`` tests them."""

    BLOCKED = "blocked"
    ENCLOSED = "enclosed"
    BUNDLE = "bundle"


class Tie(NamedTuple):
    """The merging of the groups of two legs, as a refutation lists it."""

    rule: Rule
    leg: int
    other: int


@dataclass(eq=False, slots=True)
class Group:
    """Live legs of one vertex that a record routes all together or not at all."""

    legs: list[int]
    """A heap with the group's name on top.

    A leg that has left the group is dropped when it reaches the top.
    """
    vertex: Vertex
    bit: Routed = 0
    """The group's bit in ``DpRecord.routed``. It is zero while the current step is still making the group."""
    needs: tuple[Routed, ...] = ()
    """The group being made counts as routed if the operands route a group from each of these sets."""
    loose: bool = False
    gates: Gates = 0
    """The gates that the group's smallest leg passes."""


@dataclass(slots=True)
class Frontier:
    """The state of the legs at one step: how many have been seen, and the groups of the live ones."""

    seen: int
    """For each vertex and facing, how many legs have a corner in the region, packed as a sum of ``tally``."""
    group_of: dict[int, Group]
    groups: list[Group]


def tally(vertex: int, facing: int) -> int:
    """Return the count 1 in the field of ``Frontier.seen`` for this vertex and facing."""
    return 1 << FIELD * (2 * vertex + facing)


class Regrouping(NamedTuple):
    """How a step turns the groups that its operands route into the groups that it routes (Lemma 15)."""

    shift: int = 0
    """The side operand's bits are moved up by this much, to lie above those of the main operand.

    A step with g groups always uses the lowest g bits.
    """
    closing: tuple[Routed, ...] = ()
    """For each leg that closes at this step, the operands' groups that could have routed it."""
    unchanged: Routed = -1
    """The groups that keep their bits."""
    made: tuple[tuple[Routed, tuple[Routed, ...]], ...] = ()
    """For each other group, its new bit and its ``Group.needs``."""

    def apply(self, before: Routed) -> Routed | None:
        """Return the groups that the step routes, or None if a leg closes that no operand has routed."""
        for groups in self.closing:
            if not before & groups:
                return None
        after = before & self.unchanged
        for bit, needs in self.made:
            if all(before & groups for groups in needs):
                after |= bit
        return after


class Classes:
    """Follows the live legs from step to step. A step changes and reuses the frontiers of its operands.

    With ``use_lemmas`` false nothing is tied, so a refutation assumes no lemma but may be much larger.
    """

    def __init__(self, part: MissingPart, walk: BoundaryWalk, reach: Reach, use_lemmas: bool) -> None:
        self._part, self._walk, self._reach, self._use_lemmas = part, walk, reach, use_lemmas

    def empty(self) -> Frontier:
        return Frontier(0, {}, [])

    def corner(self, step: Step) -> tuple[Frontier, Regrouping, list[Tie]]:
        """Make a group of each live leg at a corner. The regrouping takes the corner's i-th leg as bit i."""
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
        """Combine the operands of a join or a cut, by rules 1 to 4 under "Groups" in tables.md."""
        shift = len(main.groups)
        for group in side.groups:
            group.bit <<= shift
        if step.kind is CUT and side.groups:
            # Rule 2: a loose group of the side operand falls apart into single legs.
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
            # Rules 3 and 4: a leg that is live in both operands leaves both groups, and either closes or
            # starts a group of its own. It is routed if one operand routes it.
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
        """Drop the empty groups, tie what can be tied, and give each group its bit."""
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
        # There is something to tie only if some vertex has two groups.
        ties = self._tie(step, frontier) if self._use_lemmas and len(groups) > vertices.bit_count() else []
        # A group keeps its bit if that is among the lowest g. The others take the lowest bits that are free.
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
        """Merge the groups of each vertex whose names are in the same class, and return the ties made."""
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
        """Return a key that two groups of a vertex share only if they may be tied, or None for no class.

        A back leg is judged on the inner side and a front leg on the outer side. That is the side across the
        gate from the leg's vertex, if the leg is to cross the gate.
        """
        walk = self._walk
        vertex, node, facing = self._part.legs[group.legs[0]]
        # Lemma 10: the leg cannot cross a gate, so it is routed on the side where its vertex is.
        if not group.gates:
            return Rule.BLOCKED, facing, 0, 0
        side = walk.inner_side(step) if facing is step.facing else walk.outer_side(step)
        first, last = span = walk.span(node, side)
        # Lemma 11 (lem:enclosed-vertices-use-same-side): another vertex has a mark on either side of the
        # leg's drawn end.
        encloser = walk.enclosing_vertex(vertex, span, side)
        if encloser is not None:
            return Rule.ENCLOSED, facing, 0, encloser
        # Lemma 13 (def:bundles-vertices): the legs pass the same single gate, and no mark of another vertex
        # lies between their drawn ends.
        stretch = walk.foreign_marks(vertex, first)
        if group.gates.bit_count() == 1 and stretch == walk.foreign_marks(vertex, last + 1):
            return Rule.BUNDLE, facing, group.gates, stretch
        return None


def _needs(group: Group) -> tuple[Routed, ...]:
    """Return the sets of operand groups that decide whether the group is routed (see ``Group.needs``)."""
    return (group.bit,) if group.bit else group.needs


def _single(frontier: Frontier, leg: int, vertex: Vertex, routed_by: Routed) -> None:
    """Give a leg a group of its own, which is routed if one of the operand groups ``routed_by`` is."""
    frontier.group_of[leg] = group = Group([leg], vertex, 0, (routed_by,))
    frontier.groups.append(group)


def _merge(frontier: Frontier, a: Group, b: Group) -> Group:
    """Move the legs of the smaller group into the larger, which is then routed only if both were."""
    needs = {*_needs(a), *_needs(b)}
    gates = a.gates if a.legs[0] < b.legs[0] else b.gates
    small, large = (a, b) if len(a.legs) < len(b.legs) else (b, a)
    for leg in small.legs:
        if frontier.group_of.get(leg) is small:
            frontier.group_of[leg] = large
            heappush(large.legs, leg)
    large.bit, large.needs, large.gates, large.loose = 0, tuple(sorted(needs)), gates, a.loose or b.loose
    return large
