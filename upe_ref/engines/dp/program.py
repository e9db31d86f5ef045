"""The dynamic program over one face: the loop over its steps, and the check at the root.

``tables`` is the loop. Steps come in postfix order, so the tables of a step's operands are the top of a
stack, and no others are kept. ``complete_record`` decides a face with that loop, and ``TableCache`` lets it
skip steps that it has seen before.
"""

from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple

from upe_ref.engines.dp import transitions
from upe_ref.engines.dp.records import DpRecord
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.steps import StepKind
from upe_ref.engines.dp.transitions import Rejections, Successors
from upe_ref.model.budget import Budget, Stats
from upe_ref.setup.part import MissingPart

_NARROW = 64
"""A step is cached only if its tables and its groups number at most this. Wider steps rarely repeat."""

_CAPACITY = 2000
"""The cache is emptied when it holds so many steps, which bounds its memory."""

_TRANSITIONS: dict[StepKind, Callable[..., None]] = {
    StepKind.START: transitions.start,
    StepKind.CORNER: transitions.corner,
    StepKind.JOIN: transitions.join,
    StepKind.PLACE: transitions.place,
    StepKind.CUT: transitions.cut,
    StepKind.SPLIT: transitions.split,
    StepKind.MERGE: transitions.merge,
}


class StepTable(NamedTuple):
    """The records that a step keeps and, if they were asked for, the combinations that it rejects."""

    stage: Stage
    kept: list[DpRecord]
    rejections: Rejections | None


def tables(out: Successors, list_rejections: bool = False) -> Iterator[StepTable]:
    """Fill the table of each step of ``out.schedule``, and yield them in order."""
    cache = TableCache(out.part) if out.shortcuts and not out.traced and not list_rejections else None
    stack: list[list[DpRecord]] = []
    for stage in out.schedule.stages():
        step = stage.step
        operands = [stack.pop(-2), stack.pop()] if step.side else [stack.pop()] if step.main else []
        key = cache and cache.key(stage, operands)
        rejections: Rejections | None = {} if list_rejections else None
        if cache and (known := cache.known.get(key)):
            out.budget.spend(known.work)
            kept = known.kept
        else:
            spent = out.budget.spent
            out.begin(stage, rejections)
            _TRANSITIONS[step.kind](out, *operands)
            kept = out.beam.to_keep(list(out.table)) if out.beam else list(out.table)
            if cache and key and not out.windows:
                kept = cache.remember(key, kept, out.budget.spent - spent)
        stack.append(kept)
        yield StepTable(stage, kept, rejections)


def complete_record(schedule: Schedule, budget: Budget, stats: Stats, traced: bool) -> DpRecord | None:
    """Return a record of the whole face that places every vertex, or None if the face cannot be drawn.

    This is the paper's check at the root (lem:root_correct). Every leg is closed at the last step, so any
    record there has routed them all.
    """
    out = Successors(schedule, budget, traced=traced, shortcuts=True)
    while True:
        kept: list[DpRecord] = []
        for _, kept, _ in tables(out):
            stats.count_table(len(kept))
            if not kept:
                break
        complete = next((record for record in kept if record.placed == schedule.part.everything), None)
        # Finding nothing proves a no only if the beam left nothing out.
        if complete or not (out.beam and out.beam.losses):
            return complete
        out.beam.widen()


class CachedTable(NamedTuple):
    kept: list[DpRecord]
    work: int
    """The work that the table cost.

    It is charged again, so that the cache changes no decision of a budget.
    """


class TableCache:
    """A memory of narrow tables, for long faces in which the same step meets the same operands many times.

    A transition is a function of its operands and its stage, and neither names a drawn node
    (proofs_notes/shortcuts.md, "Repeated steps"). Records that note their origins cannot be shared between
    steps, so only a run that just decides uses the cache.
    """

    def __init__(self, part: MissingPart) -> None:
        self._part = part
        self.known: dict[Hashable, CachedTable] = {}
        self._by_content: dict[Hashable, list[DpRecord]] = {}

    def key(self, stage: Stage, operands: list[list[DpRecord]]) -> Hashable | None:
        """Return all that the step's table depends on, or None if that is too much to keep."""
        step, outlook, regrouping, allowed, _, names = stage
        if len(names) > _NARROW:
            return None
        if not operands:
            legs = self._part.legs
            needs = [legs[leg].vertex for leg in self._part.usable.get((step.node, step.facing), ())]
            return step.kind, outlook, regrouping, *needs
        main, side = operands[0], operands[-1]
        if len(main) > _NARROW or len(side) > _NARROW:
            return None
        return step.kind, step.end, step.two_gates, outlook, regrouping, allowed, len(main), *main, *side

    def remember(self, key: Hashable, kept: list[DpRecord], work: int) -> list[DpRecord]:
        """Store a table, and return the list to use in its place.

        Keys compare records by identity, so tables with equal contents must become one and the same list.
        """
        if len(kept) > _NARROW:
            return kept
        if len(self.known) == _CAPACITY:
            self.known.clear()
            self._by_content.clear()
        kept = self._by_content.setdefault(tuple([(r.placed, r.routed, r.word) for r in kept]), kept)
        self.known[key] = CachedTable(kept, work)
        return kept
