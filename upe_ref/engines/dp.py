"""The paper's algorithm from end to end: set-up, choice of faces, and the dynamic program in each."""

from typing import NamedTuple

from upe_ref.dp.course import Course
from upe_ref.dp.program import complete_record
from upe_ref.dp.records import Record
from upe_ref.dp.trace import trace
from upe_ref.model.arrangement import Arrangement, Sketch
from upe_ref.model.budget import Budget
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan
from upe_ref.model.stats import Stats
from upe_ref.setup.faces import Cases, Component, FaceSearch, Failure
from upe_ref.setup.part import Part
from upe_ref.setup.paths import Path, components, missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.strips.decomposition import Decomposition, Face


class DrawnFace(NamedTuple):
    course: Course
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
        if not self._decomposition.connected:
            flaw = "not connected" if instance.drawn.vertices else "empty"
            raise InputError(f"the drawn part is {flaw}, and the paper's algorithm needs it connected")
        self._reduction = Reduction(missing_paths(instance), self._first_missing)

    def decide(self) -> list[DrawnFace] | Cases | Failure:
        first = self._first_missing
        whole = components(missing_paths(self.instance), first)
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
        sketch = Sketch(self.instance)
        for strip in self._decomposition.strips:
            sketch.left_of(strip.left_wall, strip.right_wall)
        for course, complete in drawn:
            trace(course, complete, sketch)
        arrangement = Arrangement(sketch)
        self._reduction.restore(arrangement)
        return arrangement.plan()

    def course(self, face: Face | None, paths: tuple[Path, ...]) -> Course:
        strips = None if face is None else self._decomposition.faces[face]
        return Course(Part(paths, self._first_missing), strips, self._use_classes)

    def _draw(self, face: Face | None, paths: tuple[Path, ...]) -> DrawnFace | Failure:
        course = self.course(face, paths)
        complete = complete_record(course, self.budget, self._stats, self._traced)
        return DrawnFace(course, complete) if complete else Failure(face, paths)
