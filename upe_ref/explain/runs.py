"""Runs of the dynamic program, to be shown on the page. A *run* fills the tables for some paths in one face.

A no has a run for each face in which part of the obstacle fails, and a yes has one for each face that takes
missing edges. No engine keeps its tables, so they are filled again here, within a fixed amount of work. Of a
long run we keep only the last steps, up to the first empty table if there is one. Of a wide table we
keep only a sample of the rows, and the full counts.
"""

from collections import Counter, deque
from dataclasses import dataclass, field
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from upe_ref.engines.dp.engine import DynamicProgram
from upe_ref.engines.dp.program import StepTable, tables
from upe_ref.engines.dp.records import DpRecord, Reason
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.transitions import RejectedPair, RejectedRecord, Successors
from upe_ref.explain.obstacle import CheckedAnswer
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.notes import counted
from upe_ref.setup.faces import CaseTree, Failure
from upe_ref.setup.paths import Path, impossible_path
from upe_ref.setup.strips import Face

# Larger limits would show more, on a page that is larger and slower to make. docs/explain.md lists them.
MOST_RUNS = 12
MOST_STEPS = 600
"""The runs of a page share this many steps equally."""

MOST_ROWS = 40
"""A step shows this many kept records, and as many rejections."""

MOST_WORK = 400_000
"""This much work may go to choosing the faces, and as much again to filling the tables."""

_WORK_PER_DRAWN_NODE = 100
"""This is added to ``MOST_WORK`` for each drawn node, so that narrow tables fit at any size."""


class RejectedOperands(NamedTuple):
    """A record from each operand of a step, and the reason why the two have no successor."""

    reason: Reason
    main: DpRecord
    side: DpRecord


class TableSample(NamedTuple):
    """Some rows of the table of one step. ``kept_count`` and ``reasons`` count all rows."""

    stage: Stage
    operands: list[Stage]
    kept: list[DpRecord]
    kept_count: int
    rejected: list[RejectedOperands | RejectedRecord]
    reasons: Counter[Reason]


class TableRun(NamedTuple):
    """One run of the dynamic program. Its face is None for edges that touch nothing drawn."""

    face: Face | None
    schedule: Schedule
    samples: list[TableSample]
    unfinished: bool
    """Whether the work ran out before the last step."""


@dataclass
class TableRuns:
    """The runs of one page."""

    runs: list[TableRun] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """Sentences on what is left out, and why."""


def fill_runs(answer: CheckedAnswer, use_classes: bool, budget: Budget) -> TableRuns:
    """Fill the tables behind an answer. Only the budget's deadline is used; its limit is set here."""
    instance = answer.instance
    if not instance.skeleton.connected:
        flaw = "not connected" if instance.drawn.vertices else "empty"
        return _no_tables(f"the drawn part is {flaw}, and the dynamic program needs it connected")
    if impossible_path(instance):
        return _no_tables("the path above settles the answer before any face is tried")
    work = MOST_WORK + _WORK_PER_DRAWN_NODE * len(instance.skeleton.points)
    budget.limit = budget.spent + work
    program = DynamicProgram(instance, budget, Stats(), traced=False, use_classes=use_classes)
    try:
        tasks = _faces_and_paths(answer, program)
    except OverBudgetError:
        return _no_tables(
            f"the dynamic program would need more than {work:,} units of work to reach the answer"
        )
    if not tasks and answer.extension:
        return _no_tables(
            "every missing edge hangs from the drawing or floats beside it, and that always fits"
        )
    if not tasks:
        return _no_tables("no face is a candidate, so none was tried")
    found = TableRuns()
    if len(tasks) > MOST_RUNS:
        found.remarks.append(
            f"The page leaves out {counted(len(tasks) - MOST_RUNS, 'run')} of {len(tasks):,}."
        )
    tasks = tasks[:MOST_RUNS]
    for face, paths in tasks:
        budget.limit = budget.spent + work // len(tasks)
        found.runs.append(_fill_run(face, program.schedule(face, paths), budget, MOST_STEPS // len(tasks)))
    return found


def _no_tables(reason: str) -> TableRuns:
    return TableRuns(remarks=[f"There are no tables: {reason}."])


def _faces_and_paths(
    answer: CheckedAnswer, program: DynamicProgram
) -> list[tuple[Face | None, tuple[Path, ...]]]:
    """List the face and the paths of each run. If the certificate has tables, these are its failures."""
    refutation, arcs = answer.certificate.get("refutation", {}), answer.instance.missing_arcs
    if "failures" in refutation:
        return [
            (failure["face"], tuple(Path(tuple(p), arcs[p[0]][0], arcs[p[-1]][1]) for p in failure["paths"]))
            for failure in refutation["failures"]
        ]
    found = program.decide()
    if isinstance(found, list) != bool(answer.extension):
        raise AssertionError(f"the dynamic program disagrees with the checked answer of {answer.engine}")
    if isinstance(found, list):
        faces = [schedule.steps[-1].strips[0].face if schedule.part.legs else None for schedule, _ in found]
        return [(face, schedule.part.paths) for face, (schedule, _) in zip(faces, found, strict=True)]
    cases: list[CaseTree | Failure] = [found]
    for case in cases:  # The list grows as it is read, which walks the tree of cases.
        cases += [child for _, child in case.faces] if isinstance(case, CaseTree) else []
    return [(case.face, case.paths) for case in dict.fromkeys(cases) if isinstance(case, Failure)]


def _fill_run(face: Face | None, schedule: Schedule, budget: Budget, most_steps: int) -> TableRun:
    """Fill the tables in order, and keep samples of the last ones."""
    samples: deque[TableSample] = deque(maxlen=most_steps)
    stack: list[StepTable] = []  # The tables that have not yet been used as operands.
    failed = False
    try:
        for filled in tables(
            Successors(schedule, budget, traced=False, shortcuts=False), list_rejections=True
        ):
            if failed and len(samples) == most_steps:  # More would push out what led to the empty table.
                break
            step = filled.stage.step
            operands = [stack.pop() for operand in (step.side, step.main) if operand][::-1]
            stack.append(filled._replace(rejections=None))
            samples.append(_sample(filled, operands))
            failed |= not filled.kept
    except OverBudgetError:
        return TableRun(face, schedule, list(samples), unfinished=True)
    return TableRun(face, schedule, list(samples), unfinished=False)


def _sample(filled: StepTable, operands: list[StepTable]) -> TableSample:
    """Take the kept records that place the most vertices, and rejections for each reason in turn."""
    by_reason: dict[Reason, list[RejectedPair | RejectedRecord]] = {reason: [] for reason in Reason}
    for entry in filled.rejections or ():
        by_reason[entry.reason].append(entry)
    in_turn = islice(filter(None, chain.from_iterable(zip_longest(*by_reason.values()))), MOST_ROWS)
    rejected = [
        RejectedOperands(entry.reason, operands[0].kept[entry.main], operands[1].kept[entry.side])
        if isinstance(entry, RejectedPair)
        else entry
        for entry in in_turn
    ]
    kept = sorted(filled.kept, key=lambda record: -record.placed.bit_count())
    reasons = Counter({reason: len(entries) for reason, entries in by_reason.items() if entries})
    return TableSample(
        filled.stage, [operand.stage for operand in operands], kept[:MOST_ROWS], len(kept), rejected, reasons
    )
