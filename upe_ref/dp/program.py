"""The dynamic program over one face, from the leaves to the root, and the check at the root."""

from collections.abc import Iterator
from typing import NamedTuple

from upe_ref.dp import outer, transitions
from upe_ref.dp.course import Course, Stage
from upe_ref.dp.records import Record
from upe_ref.dp.steps import Kind
from upe_ref.dp.successors import Rejections, Successors
from upe_ref.model.budget import Budget
from upe_ref.model.stats import Stats


class Filled(NamedTuple):
    """The table of a step."""

    stage: Stage
    kept: list[Record]
    rejections: Rejections | None


def tables(out: Successors, list_rejections: bool = False) -> Iterator[Filled]:
    stack: list[list[Record]] = []
    for stage in out.course.stages():
        out.begin(stage, {} if list_rejections else None)
        match stage.step.kind:
            case Kind.CORNER:
                transitions.corner(out)
            case Kind.JOIN:
                transitions.join(out, stack.pop(-2), stack.pop())
            case Kind.CUT:
                transitions.cut(out, stack.pop(-2), stack.pop())
            case Kind.PLACE:
                transitions.place(out, stack.pop())
            case Kind.START:
                transitions.start(out)
            case Kind.SPLIT:
                outer.split(out, stack.pop())
            case Kind.MERGE:
                outer.merge(out, stack.pop())
        stack.append(list(out.table))
        yield Filled(stage, stack[-1], out.rejections)


def complete_record(course: Course, budget: Budget, stats: Stats, traced: bool) -> Record | None:
    """The root check: a record of the whole face that places every vertex. All legs are closed there."""
    kept: list[Record] = []
    for _, kept, _ in tables(Successors(course, budget, traced=traced, shortcuts=True)):
        stats.count_table(len(kept))
        if not kept:
            break
    return next((record for record in kept if record.placed == course.part.everything), None)
