"""The paper's algorithm from end to end: set-up, choice of faces, and the dynamic program in each."""

from typing import NamedTuple

from upe_ref.engines.dp.backtrace import trace
from upe_ref.engines.dp.program import complete_record
from upe_ref.engines.dp.records import Record
from upe_ref.engines.dp.schedule import Schedule
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan
from upe_ref.model.stats import Stats
from upe_ref.setup.arrangement import Arrangement, Sketch
from upe_ref.setup.faces import Cases, Component, FaceSearch, Failure
from upe_ref.setup.part import Part
from upe_ref.setup.paths import Path, components, missing_ends, missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.setup.strips import Decomposition, Face

_LEAST_TRIAL = 5000
_FEW_PATHS = 64


class DrawnFace(NamedTuple):
    schedule: Schedule
    complete: Record


class DynamicProgram:
    """For an instance with no impossible path. ``traced`` keeps what ``plan`` needs."""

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

    def decide(self) -> list[DrawnFace] | Cases | Failure:
        first = self._first_missing
        whole = components(self._paths, first)
        name_of = {path.edges[0]: group[0].edges[0] for group in whole for path in group}
        attached, drawn = [], []
        for paths in components(self._reduction.paths, first):
            if any(min(path.tail, path.head) < first for path in paths):
                attached.append(Component(name_of[paths[0].edges[0]], tuple(paths)))
            elif isinstance(found := self._draw(None, tuple(paths)), Failure):
                return found
            else:
                drawn.append(found)
        faces = FaceSearch(self._decomposition, attached, self._draw).run()
        return drawn + faces if isinstance(faces, list) else faces

    def plan(self, drawn: list[DrawnFace]) -> Plan:
        """Components that are attached to nothing come first, and so lie under all the others."""
        sketch = Sketch(self.instance, self._decomposition.strips)
        for schedule, complete in drawn:
            trace(schedule, complete, sketch)
        arrangement = Arrangement(sketch)
        self._reduction.restore(arrangement)
        return arrangement.plan()

    def schedule(self, face: Face | None, paths: tuple[Path, ...]) -> Schedule:
        strips = None if face is None else self._decomposition.faces[face]
        return Schedule(Part(paths, self._first_missing), strips, self._use_classes)

    def core(self, failure: Failure) -> tuple[Path, ...]:
        """Fewer paths that still fail. That keeps the refutation of a failure with wide tables small.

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
                if self._fails_within(failure.face, fewer, _LEAST_TRIAL + 2 * self._work.get(failure, 0)):
                    paths = fewer
        return paths

    def _fails_within(self, face: Face | None, paths: tuple[Path, ...], work: int) -> bool:
        budget = Budget()
        budget.limit = work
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
