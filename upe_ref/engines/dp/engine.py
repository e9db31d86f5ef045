"""The engine ``dp`` from end to end: the set-up, the choice of faces, and the evidence for either verdict.

This is the algorithm of the paper's main theorem (thm:main). After the reduction, ``FaceSearch`` assigns the
components of the missing part to faces, and asks the dynamic program whether some paths fit into one face.
For a yes, ``backtrace`` turns the complete records into a plan. For a no, the failed search is the case tree
of the refutation (tables.md, section 2). Deciding keeps no tables, so those of the failures in that tree are
filled again, this time without shortcuts, and written out (tables.md, section 6).
"""

from contextlib import suppress
from typing import NamedTuple

from upe_ref.engines.dp.backtrace import trace
from upe_ref.engines.dp.program import StepTable, complete_record, tables
from upe_ref.engines.dp.records import DpRecord, Routed
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.transitions import RejectedPair, Successors
from upe_ref.engines.dp.words import GateWord, spell
from upe_ref.engines.interface import Answer, Options
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError
from upe_ref.model.plan import Plan
from upe_ref.setup.arrangement import Arrangement, Sketch
from upe_ref.setup.faces import CaseTree, Component, FaceSearch, Failure
from upe_ref.setup.part import MissingPart, Vertices, members
from upe_ref.setup.paths import Path, components, impossible_path, missing_ends, missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.setup.strips import Decomposition, Face

_CHEAP_WORK_PER_STEP = 40
"""A failure whose tables cost more than this for each step is shrunk to a core before it is written.
Shrinking takes time, but can make the refutation far smaller.
"""

_LEAST_TRIAL = 5000
"""Each trial in the search for a core may take this much work, and ``_TRIAL_FACTOR`` times what the failure
took. More patience finds smaller cores, more slowly.
"""

_TRIAL_FACTOR = 2

_FEW_PATHS = 64
"""Single paths are tried for leaving out only if a failure has at most so many, as each costs a run."""


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    """Decide by the dynamic program, which raises InputError if the drawn part is empty or not connected."""
    if path := impossible_path(instance):
        return Answer("dp", refutation=lambda _: path.refutation())
    program = DynamicProgram(
        instance, budget, stats, traced=not options.decide_only, use_classes=options.classes
    )
    found = program.decide()
    if isinstance(found, list):
        return Answer("dp", plan=lambda: program.plan(found))
    return Answer("dp", refutation=lambda compact: table_refutation(program, found, compact))


class DrawnFace(NamedTuple):
    """A face that can be drawn, with the complete record that shows it."""

    schedule: Schedule
    complete: DpRecord


class DynamicProgram:
    """The algorithm for an instance that has no impossible path.

    Only if it is ``traced`` can it give a plan.
    """

    def __init__(
        self, instance: Instance, budget: Budget, stats: Stats, *, traced: bool, use_classes: bool
    ) -> None:
        self.instance, self.budget, self._stats = instance, budget, stats
        self._traced, self._use_classes = traced, use_classes
        self._first_missing = len(instance.skeleton.points)
        self._decomposition = Decomposition(instance.skeleton)
        if not instance.skeleton.connected:
            flaw = "not connected" if instance.drawn.vertices else "empty"
            raise InputError(f"the drawn part is {flaw}, and the paper's algorithm needs it connected")
        self._paths = missing_paths(instance)
        self._reduction = Reduction(self._paths, self._first_missing)
        self._work: dict[Failure, int] = {}

    def decide(self) -> list[DrawnFace] | CaseTree | Failure:
        """Return the faces of an extension, or else the case tree or single failure that refutes it."""
        first = self._first_missing
        whole = components(self._paths, first)
        name_of = {path.edges[0]: group[0].edges[0] for group in whole for path in group}
        attached, drawn = [], []
        for paths in components(self._reduction.paths, first):
            if any(min(path.tail, path.head) < first for path in paths):
                attached.append(Component(name_of[paths[0].edges[0]], tuple(paths)))
            # A component with no drawn end fits into any free space, so it is drawn in the empty plane.
            elif isinstance(found := self._draw(None, tuple(paths)), Failure):
                return found
            else:
                drawn.append(found)
        faces = FaceSearch(self._decomposition, attached, self._draw).run()
        return drawn + faces if isinstance(faces, list) else faces

    def plan(self, drawn: list[DrawnFace]) -> Plan:
        """Turn the result of ``decide`` into a plan.

        Components with no drawn end lie under all the others.
        """
        sketch = Sketch(self.instance, self._decomposition.strips)
        for schedule, complete in drawn:
            trace(schedule, complete, sketch)
        arrangement = Arrangement(sketch)
        self._reduction.restore(arrangement)
        return arrangement.plan()

    def schedule(self, face: Face | None, paths: tuple[Path, ...]) -> Schedule:
        strips = None if face is None else self._decomposition.faces[face]
        return Schedule(MissingPart(paths, self._first_missing), strips, self._use_classes)

    def core(self, failure: Failure) -> tuple[Path, ...]:
        """Return a *core* of a failure: fewer paths that still fail, and so have narrower tables.

        Each missing vertex is left out in turn, and then each path if there are few. A trial that costs much
        more than the failure did is given up.
        """
        paths = failure.paths
        trials = [
            {edge for path in paths if vertex in (path.tail, path.head) for edge in path.edges}
            for vertex in missing_ends(paths, self._first_missing)
        ]
        trials += [set(path.edges) for path in paths] if len(paths) <= _FEW_PATHS else []
        for gone in trials:
            rest = [path for path in paths if gone.isdisjoint(path.edges)]
            if len(rest) < len(paths):
                fewer = tuple(Reduction(rest, self._first_missing).paths)
                work = _LEAST_TRIAL + _TRIAL_FACTOR * self._work.get(failure, 0)
                if self._fails_within(failure.face, fewer, work):
                    paths = fewer
        return paths

    def _fails_within(self, face: Face | None, paths: tuple[Path, ...], work: int) -> bool:
        budget = Budget(work=work)
        try:
            return complete_record(self.schedule(face, paths), budget, Stats(), traced=False) is None
        except OverBudgetError:
            return False

    def _draw(self, face: Face | None, paths: tuple[Path, ...]) -> DrawnFace | Failure:
        schedule, spent = self.schedule(face, paths), self.budget.spent
        if complete := complete_record(schedule, self.budget, self._stats, self._traced):
            return DrawnFace(schedule, complete)
        failure = Failure(face, paths)
        self._work[failure] = self.budget.spent - spent
        return failure


def table_refutation(program: DynamicProgram, root: CaseTree | Failure, compact: bool) -> Json:
    """Write the refutation of kind "tables". The case tree is listed breadth first, and each failure once."""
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
    """Write the tables of a failure: with all its paths if that is cheap, and otherwise with its core."""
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


def _step(filled: StepTable) -> Json:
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
