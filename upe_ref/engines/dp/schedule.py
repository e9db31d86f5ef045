"""Everything about a run of the dynamic program that does not depend on records."""

from collections.abc import Iterator
from typing import NamedTuple

from upe_ref.engines.dp.acceptable import LiveGroup, Outlook
from upe_ref.engines.dp.classes import Classes, Frontier, Regrouping, Tie
from upe_ref.engines.dp.reach import Reach
from upe_ref.engines.dp.records import Routed
from upe_ref.engines.dp.steps import Kind, Step, steps_of
from upe_ref.engines.dp.walk import BoundaryWalk
from upe_ref.engines.dp.words import DIVIDER, Heads, link, need, offer
from upe_ref.setup.part import Facing, Part, Vertices
from upe_ref.setup.strips import Strip


class Stage(NamedTuple):
    """A step with what its transition needs to know."""

    step: Step
    outlook: Outlook
    regrouping: Regrouping
    allowed: Vertices
    ties: list[Tie]
    names: list[int]
    """The name of each of the outlook's groups."""

    def routed_names(self, routed: Routed) -> list[int]:
        return sorted(
            name for name, group in zip(self.names, self.outlook.groups, strict=True) if routed & group.bit
        )


class Schedule:
    """A part in a face, or in the empty plane."""

    def __init__(self, part: Part, face: list[Strip] | None, use_classes: bool = True) -> None:
        self.part = part
        self.steps = steps_of(face, part.usable)
        self.walk = BoundaryWalk(part, self.steps)
        self.heads = [_heads(part, facing) for facing in Facing]
        self.reach = Reach(part, self.steps, self.walk)
        self._use_classes = use_classes
        self._leg_count = [0] * (2 * part.size)
        self._latest_start = [-1] * part.size
        self._earliest_stop = [self.walk.length] * part.size
        for edge, (vertex, _, facing) in part.legs.items():
            self._leg_count[2 * vertex + facing] += 1
            if facing is Facing.DOWN and (corners := self.walk.corners_of[edge]):
                self._latest_start[vertex] = max(self._latest_start[vertex], self.walk.position(corners[0]))
                self._earliest_stop[vertex] = min(
                    self._earliest_stop[vertex], self.walk.position(corners[-1])
                )

    def stages(self) -> Iterator[Stage]:
        classes = Classes(self.part, self.walk, self.reach, self._use_classes)
        frontiers: list[Frontier] = []
        for step in self.steps:
            regrouping, ties = Regrouping(), list[Tie]()
            if step.kind is Kind.START:
                frontier = classes.empty()
            elif step.kind is Kind.CORNER:
                frontier, regrouping, ties = classes.corner(step)
            elif step.side:
                side = frontiers.pop()
                frontier, regrouping, ties = classes.unite(step, frontiers.pop(), side)
            else:
                frontier = frontiers.pop()
            frontiers.append(frontier)
            names = [group.legs[0] for group in frontier.groups]
            yield Stage(
                step, self._outlook(step, frontier), regrouping, self.reach.allowed[step.index], ties, names
            )

    def is_floor(self, step: Step) -> bool:
        """Whether the step lies under the whole drawing, before the split."""
        return step.index < 2 and len(self.steps) > 2 and self.steps[2].kind is Kind.SPLIT

    def _outlook(self, step: Step, frontier: Frontier) -> Outlook:
        part, reach = self.part, self.reach
        unseen = [0, 0]
        for slot, seen in enumerate(frontier.seen):
            if seen < self._leg_count[slot]:
                unseen[slot & 1] |= 1 << (slot >> 1)
        bound_to_gate = 0
        if step.two_gates:
            inner = self.walk.inner_side(step)
            for vertex in range(part.size):
                if self._earliest_stop[vertex] < inner.start:
                    bound_to_gate |= 1 << vertex
                if self._latest_start[vertex] >= inner.stop:
                    bound_to_gate |= 1 << vertex + part.size
        groups = []
        for group in frontier.groups:
            vertex, _, facing = part.legs[group.legs[0]]
            back = facing is step.facing
            groups.append(LiveGroup(group.bit, 1 << vertex, 0 if back else group.gates, back))
        return Outlook(
            step.facing,
            not self.is_floor(step),
            reach.wanted_ahead[step.index],
            reach.allowed_ahead[step.index],
            reach.overdue(step),
            unseen[step.facing],
            unseen[1 - step.facing],
            bound_to_gate,
            tuple(groups),
        )


def _heads(part: Part, facing: Facing) -> Heads:
    heads = {DIVIDER: 0}
    for vertex in range(part.size):
        heads[offer(vertex)], heads[need(vertex)] = 0, 1 << vertex
    for edge, (tail, head) in part.links.items():
        heads[link(edge)] = 1 << (head if facing is Facing.UP else tail)
    return heads
