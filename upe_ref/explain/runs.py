"""Runs of the dynamic program for the page: one for each face that an answer rests on.

No engine keeps its tables, so they are filled again here, within a fixed amount of work. Of a long run only
the last steps are held, up to the first empty table. Of a wide table only a sample is held, and the counts.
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
from upe_ref.explain.names import counted
from upe_ref.explain.obstacle import Answer
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.setup.faces import CaseTree, Failure
from upe_ref.setup.paths import Path, impossible_path
from upe_ref.setup.strips import Face

MOST_RUNS = 12
MOST_STEPS = 600
"""On the whole page."""

MOST_ROWS = 40
"""Kept records of one step, and again rejections."""

MOST_WORK = 400_000
"""For choosing the faces, and again for the tables, beyond what narrow tables cost."""

_WORK_PER_DRAWN_NODE = 100


class Pair(NamedTuple):
    reason: Reason
    main: DpRecord
    side: DpRecord


class Sample(NamedTuple):
    """Of the table of one step."""

    stage: Stage
    operands: list[Stage]
    kept: list[DpRecord]
    kept_count: int
    rejected: list[Pair | RejectedRecord]
    reasons: Counter[Reason]


class Run(NamedTuple):
    face: Face | None
    schedule: Schedule
    samples: list[Sample]
    unfinished: bool
    """Whether the work ran out."""


@dataclass
class Runs:
    runs: list[Run] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """What is left out, and why."""


def fill_runs(answer: Answer, use_classes: bool, budget: Budget) -> Runs:
    instance = answer.instance
    if not instance.skeleton.connected:
        flaw = "not connected" if instance.drawn.vertices else "empty"
        return _none(f"the drawn part is {flaw}, and the dynamic program needs it connected")
    if impossible_path(instance):
        return _none("the path above settles the answer before any face is tried")
    work = MOST_WORK + _WORK_PER_DRAWN_NODE * len(instance.skeleton.points)
    budget.limit = budget.spent + work
    program = DynamicProgram(instance, budget, Stats(), traced=False, use_classes=use_classes)
    try:
        tasks = _tasks(answer, program)
    except OverBudgetError:
        return _none(f"the dynamic program would need more than {work:,} units of work to reach the answer")
    if not tasks and answer.extension:
        return _none("every missing edge hangs from the drawing or floats beside it, and that always fits")
    if not tasks:
        return _none("no face is a candidate, so none was tried")
    found = Runs()
    if len(tasks) > MOST_RUNS:
        found.remarks.append(
            f"The page leaves out {counted(len(tasks) - MOST_RUNS, 'run')} of {len(tasks):,}."
        )
    tasks = tasks[:MOST_RUNS]
    for face, paths in tasks:
        budget.limit = budget.spent + work // len(tasks)
        found.runs.append(_run(face, program.schedule(face, paths), budget, MOST_STEPS // len(tasks)))
    return found


def _none(reason: str) -> Runs:
    return Runs(remarks=[f"There are no tables: {reason}."])


def _tasks(answer: Answer, program: DynamicProgram) -> list[tuple[Face | None, tuple[Path, ...]]]:
    """What is to be drawn where. If the certificate has tables, these are its failures."""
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
    for case in cases:
        cases += [child for _, child in case.faces] if isinstance(case, CaseTree) else []
    return [(case.face, case.paths) for case in dict.fromkeys(cases) if isinstance(case, Failure)]


def _run(face: Face | None, schedule: Schedule, budget: Budget, most_steps: int) -> Run:
    samples: deque[Sample] = deque(maxlen=most_steps)
    stack: list[StepTable] = []
    failed = False
    try:
        for filled in tables(
            Successors(schedule, budget, traced=False, shortcuts=False), list_rejections=True
        ):
            if failed and len(samples) == most_steps:
                break
            step = filled.stage.step
            operands = [stack.pop() for operand in (step.side, step.main) if operand][::-1]
            stack.append(filled._replace(rejections=None))
            samples.append(_sample(filled, operands))
            failed |= not filled.kept
    except OverBudgetError:
        return Run(face, schedule, list(samples), unfinished=True)
    return Run(face, schedule, list(samples), unfinished=False)


def _sample(filled: StepTable, operands: list[StepTable]) -> Sample:
    """The records that place most come first, and the reasons take turns."""
    by_reason: dict[Reason, list[RejectedPair | RejectedRecord]] = {reason: [] for reason in Reason}
    for entry in filled.rejections or ():
        by_reason[entry.reason].append(entry)
    in_turn = islice(filter(None, chain.from_iterable(zip_longest(*by_reason.values()))), MOST_ROWS)
    rejected = [
        Pair(entry.reason, operands[0].kept[entry.main], operands[1].kept[entry.side])
        if isinstance(entry, RejectedPair)
        else entry
        for entry in in_turn
    ]
    kept = sorted(filled.kept, key=lambda record: -record.placed.bit_count())
    reasons = Counter({reason: len(entries) for reason, entries in by_reason.items() if entries})
    return Sample(
        filled.stage, [operand.stage for operand in operands], kept[:MOST_ROWS], len(kept), rejected, reasons
    )
