"""Everything about a run of the dynamic program that does not depend on records.

A ``Schedule`` gathers the steps of a face, its boundary walk and what ``reach`` derives. Its ``stages``
follow the groups of ``classes`` through the steps, and give each transition the few sets that it needs. This
is the part of a run that the checker derives for itself (tables.md, section 4).
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from upe_ref.engines.dp.classes import FIELD, Classes, Frontier, Regrouping, Tie, tally
from upe_ref.engines.dp.reach import Reach
from upe_ref.engines.dp.records import LiveGroup, Outlook, Routed
from upe_ref.engines.dp.steps import CORNER, PLACE, SPLIT, BoundaryWalk, Step, steps_of
from upe_ref.engines.dp.words import DIVIDER, Heads, link, need, offer
from upe_ref.setup.part import Facing, MissingPart, Vertices
from upe_ref.setup.strips import Strip

_RECENT = 1024
"""So many outlooks and live groups are kept for reuse. More would save little time and cost memory."""


class Stage(NamedTuple):
    """A step, together with all that its transition needs to know."""

    step: Step
    outlook: Outlook
    regrouping: Regrouping
    allowed: Vertices
    """The vertices that may be placed at the step."""
    ties: list[Tie]
    names: list[int]
    """The name, which is the smallest leg, of each group in ``outlook.groups``."""

    def routed_names(self, routed: Routed) -> list[int]:
        """Return the names of the routed groups, as a refutation lists them."""
        return sorted(
            name for name, group in zip(self.names, self.outlook.groups, strict=True) if routed & group.bit
        )


class Schedule:
    """The steps for drawing a missing part in one face, or in the empty plane if ``face`` is None."""

    def __init__(self, part: MissingPart, face: list[Strip] | None, use_classes: bool = True) -> None:
        self.part = part
        self.steps = steps_of(face, part.usable)
        self.walk = BoundaryWalk(part, self.steps)
        self.heads = [_heads(part, facing) for facing in Facing]
        self.reach = Reach(part, self.steps, self.walk)
        self._use_classes = use_classes
        self._all_seen = self._carries = 0
        """``_carries`` has the top bit of each field of ``Frontier.seen``. Adding ``_all_seen`` to the counts
        sets that bit in exactly the fields whose legs have all been seen, so one addition tests them all.
        """
        self._unseen: dict[int, list[Vertices]] = {}
        """The results of ``_unseen_of`` so far."""
        starts, stops = [], []
        for vertex in range(part.size):
            for facing in Facing:
                self._carries += tally(vertex, facing) << FIELD - 1
                self._all_seen -= tally(vertex, facing) * len(part.front_legs[1 - facing][vertex])
            # With two gates, an outgoing leg whose corners all come before the inner side can only be reached
            # through the left gate, and one whose corners all come after it through the right gate (Lemma 19,
            # "stranded"). For each vertex, note the leg for which that happens first.
            legs = filter(None, map(self.walk.corners_of.__getitem__, part.front_legs[Facing.UP][vertex]))
            spans = [(self.walk.position(corners[0]), self.walk.position(corners[-1])) for corners in legs]
            if spans:
                starts.append((-max([start for start, _ in spans]), 1 << vertex + part.size))
                stops.append((min([stop for _, stop in spans]), 1 << vertex))
        self._all_seen += self._carries
        self._bound_left, self._bound_right = _Thresholds(stops), _Thresholds(starts)

    def stages(self) -> Iterator[Stage]:
        """Yield the stage of each step in order. The frontiers of the steps still to be used form a stack."""
        classes = Classes(self.part, self.walk, self.reach, self._use_classes)
        reach, legs, unchanged = self.reach, self.part.legs, Regrouping()
        frontiers: list[Frontier] = []
        for step in self.steps:
            kind, index, facing = step.kind, step.index, step.facing
            if kind is CORNER:
                frontier, regrouping, ties = classes.corner(step)
            elif step.side:
                side = frontiers.pop()
                frontier, regrouping, ties = classes.unite(step, frontiers.pop(), side)
            else:
                frontier, regrouping, ties = frontiers.pop() if step.main else classes.empty(), unchanged, []
            frontiers.append(frontier)
            if kind is not PLACE:  # which has the legs of the step before it
                names, live = [], []
                for group in frontier.groups:
                    names.append(group.legs[0])
                    back = legs[group.legs[0]].facing is facing
                    live.append(_live_group(group.bit, 1 << group.vertex, 0 if back else group.gates, back))
                groups, unseen, bound_to_gate = tuple(live), self._unseen_of(frontier), 0
                if step.two_gates:
                    inner = self.walk.inner_side(step)
                    bound_to_gate = self._bound_left.under(inner.start) | self._bound_right.under(
                        1 - inner.stop
                    )
            outlook = _outlook(
                facing,
                index > 1 or not self.is_floor(step),
                reach.wanted_ahead[index],
                reach.allowed_ahead[index],
                reach.overdue(step),
                unseen[facing],
                unseen[1 - facing],
                bound_to_gate,
                groups,
            )
            yield Stage(step, outlook, regrouping, reach.allowed[index], ties, names)

    def is_floor(self, step: Step) -> bool:
        """Say whether this is one of the two steps that lie under the whole drawing, before the split."""
        return step.index < 2 and len(self.steps) > 2 and self.steps[2].kind is SPLIT

    def _unseen_of(self, frontier: Frontier) -> list[Vertices]:
        """Return, for each facing, the vertices with an unseen leg that leaves its drawn end that way."""
        complete = frontier.seen + self._all_seen & self._carries
        if complete not in self._unseen:
            self._unseen[complete] = [
                sum([1 << v for v in range(self.part.size) if not complete & tally(v, facing) << FIELD - 1])
                for facing in Facing
            ]
        return self._unseen[complete]


class _Thresholds:
    """Distinct bits, each with a number, sorted so that those below any threshold are found by bisection."""

    def __init__(self, numbered: list[tuple[int, int]]) -> None:
        numbered.sort()
        self._numbers = [number for number, _ in numbered]
        self._bits = [0, *accumulate(bit for _, bit in numbered)]

    def under(self, number: int) -> int:
        """Return the union of the bits whose numbers are less than this one."""
        return self._bits[bisect_left(self._numbers, number)]


_outlook, _live_group = lru_cache(_RECENT)(Outlook), lru_cache(_RECENT)(LiveGroup)
"""Along a face the same few values recur, and looking one up is quicker than making it again."""


def _heads(part: MissingPart, facing: Facing) -> Heads:
    """Return the vertex that each letter heads for, in regions with the given facing."""
    heads = {DIVIDER: 0}
    for vertex in range(part.size):
        heads[offer(vertex)], heads[need(vertex)] = 0, 1 << vertex
    for edge, (tail, head) in part.links.items():
        heads[link(edge)] = 1 << (head if facing is Facing.UP else tail)
    return heads
