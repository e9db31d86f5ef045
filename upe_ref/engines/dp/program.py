"""The dynamic program over one face, from the leaves to the root, and the check at the root."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from upe_ref.engines.dp import outer, transitions
from upe_ref.engines.dp.records import Record
from upe_ref.engines.dp.repeats import Repeats
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.steps import Kind
from upe_ref.engines.dp.successors import Rejections, Successors
from upe_ref.model.budget import Budget
from upe_ref.model.stats import Stats

_TRANSITIONS: dict[Kind, Callable[..., None]] = {
    Kind.START: transitions.start,
    Kind.CORNER: transitions.corner,
    Kind.JOIN: transitions.join,
    Kind.PLACE: transitions.place,
    Kind.CUT: transitions.cut,
    Kind.SPLIT: outer.split,
    Kind.MERGE: outer.merge,
}


class Filled(NamedTuple):
    """The table of a step."""

    stage: Stage
    kept: list[Record]
    rejections: Rejections | None


def tables(out: Successors, list_rejections: bool = False) -> Iterator[Filled]:
    repeats = Repeats(out.part) if out.shortcuts and not out.traced and not list_rejections else None
    stack: list[list[Record]] = []
    for stage in out.schedule.stages():
        step = stage.step
        operands = [stack.pop(-2), stack.pop()] if step.side else [stack.pop()] if step.main else []
        question = repeats and repeats.question(stage, operands)
        rejections: Rejections | None = {} if list_rejections else None
        if repeats and (known := repeats.known.get(question)):
            out.budget.spend(known.work)
            kept = known.kept
        else:
            spent = out.budget.spent
            out.begin(stage, rejections)
            _TRANSITIONS[step.kind](out, *operands)
            kept = out.beam.to_keep(list(out.table)) if out.beam else list(out.table)
            if repeats and question and not out.windows:
                kept = repeats.remember(question, kept, out.budget.spent - spent)
        stack.append(kept)
        yield Filled(stage, kept, rejections)


def complete_record(schedule: Schedule, budget: Budget, stats: Stats, traced: bool) -> Record | None:
    """The root check: a record of the whole face that places every vertex. All legs are closed there."""
    out = Successors(schedule, budget, traced=traced, shortcuts=True)
    while True:
        kept: list[Record] = []
        for _, kept, _ in tables(out):
            stats.count_table(len(kept))
            if not kept:
                break
        complete = next((record for record in kept if record.placed == schedule.part.everything), None)
        if complete or not (out.beam and out.beam.losses):
            return complete
        out.beam.widen()
