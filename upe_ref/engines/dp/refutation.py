"""The refutation of a no, as certificates/tables.md specifies it.

Deciding keeps no tables. Those of the failures that the case tree uses are filled again here.
"""

from contextlib import suppress

from upe_ref.engines.dp.engine import DynamicProgram
from upe_ref.engines.dp.program import Filled, tables
from upe_ref.engines.dp.records import Routed
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.successors import RejectedPair, Successors
from upe_ref.engines.dp.words import GateWord, spell
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.drawing import Json
from upe_ref.setup.faces import Cases, Failure
from upe_ref.setup.part import Vertices, members
from upe_ref.setup.strips import Face

_CHEAP_WORK_PER_STEP = 40


def table_refutation(program: DynamicProgram, root: Cases | Failure, compact: bool) -> Json:
    number: dict[Failure, int] = {}
    nodes = [root]
    cases: list[Json] = []
    for node in nodes:
        if isinstance(node, Failure):
            cases.append({"failure": number.setdefault(node, len(number))})
        else:
            faces = [[face, len(nodes) + index] for index, (face, _) in enumerate(node.faces)]
            cases.append({"component": node.component, "faces": faces})
            nodes += [child for _, child in node.faces]
    return {"kind": "tables", "cases": cases, "failures": [_failure(program, f, compact) for f in number]}


def _failure(program: DynamicProgram, failure: Failure, compact: bool) -> Json:
    """With all its paths if their tables are narrow, and otherwise with its core."""
    budget, schedule = program.budget, program.schedule(failure.face, failure.paths)
    with suppress(OverBudgetError), budget.at_most(_CHEAP_WORK_PER_STEP * len(schedule.steps)):
        return _tables(failure.face, schedule, budget, compact)
    budget.spend(0)  # It may be the caller's own limit that was reached.
    return _tables(failure.face, program.schedule(failure.face, program.core(failure)), budget, compact)


def _tables(face: Face | None, schedule: Schedule, budget: Budget, compact: bool) -> Json:
    out = Successors(schedule, budget, traced=False, shortcuts=False)
    return {
        "face": face,
        "paths": [list(path.edges) for path in schedule.part.paths],
        "steps": [_step(filled) for filled in tables(out, list_rejections=not compact)],
    }


def _step(filled: Filled) -> Json:
    stage, kept, rejections = filled
    step: Json = {"kind": stage.step.kind.value}
    if stage.ties:
        step["ties"] = [[rule.value, leg, other] for rule, leg, other in stage.ties]
    step["kept"] = [_record(stage, record.placed, record.routed, record.word) for record in kept]
    if rejections:
        step["rejected"] = [
            [entry.reason.value, entry.main, entry.side]
            if isinstance(entry, RejectedPair)
            else [entry.reason.value, _record(stage, entry.placed, entry.routed, entry.word)]
            for entry in rejections
        ]
    return step


def _record(stage: Stage, placed: Vertices, routed: Routed, word: GateWord) -> list[object]:
    return [list(members(placed)), stage.routed_names(routed), [spell(letter) for letter in word]]
