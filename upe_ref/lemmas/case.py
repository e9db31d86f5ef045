"""What a statement is given: an instance, and on demand its faces, strips, regions and solutions.

Each expensive property has an allowance of work of its own, so whether a case is too large never depends on
the clock, or on which other statements have looked at it.
"""

from collections.abc import Callable, Hashable
from functools import cached_property
from random import Random
from typing import Any, TypeVar

from upe_ref.engines.sweep import sweep
from upe_ref.lemmas.brute.solutions import Solution, anywhere, fits, non_polar_runs, solutions
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.instance import Instance
from upe_ref.paper.algorithm import run
from upe_ref.paper.choices import Choices, WallChoice
from upe_ref.paper.faces import FaceInstance, all_faces
from upe_ref.paper.program import Program, Shortness, Table
from upe_ref.paper.records import PartialSolution, is_short
from upe_ref.paper.regions import Region, StripTree
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.stages import RunResult, Settings
from upe_ref.paper.steps import in_general_position, make_induced, meets_premises, straighten
from upe_ref.paper.streamlining import streamline
from upe_ref.setup.strips import Strip

_Value = TypeVar("_Value")

_WORK = 60_000
TABLE_WORK = 8_000
_ALGORITHM_WORK = 12_000


def allowance(work: int = _WORK) -> Budget:
    budget = Budget()
    budget.limit = work
    return budget


def extends(instance: Instance) -> bool:
    """By the brute-force sweep."""
    return sweep(instance, allowance()) is not None


class _Memory:
    """Remembers values, and also that a value was too expensive."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Any] = {}

    def recall(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        if key not in self._known:
            try:
                self._known[key] = compute()
            except OverBudgetError as error:
                self._known[key] = error.with_traceback(None)
        value: _Value = self._known[key]
        if isinstance(value, OverBudgetError):
            raise OverBudgetError(*value.args)
        return value


class Case(_Memory):
    """``instance``, ``extendable`` and ``faces`` are public."""

    def __init__(self, instance: Instance, choices: int = 0) -> None:
        super().__init__()
        self.instance, self.choices = instance, choices
        """The number of the free choices. 0 gives the usual ones."""

    @cached_property
    def free_choices(self) -> Choices:
        root, wall = divmod(self.choices, len(WallChoice))
        names = list(self.instance.drawn.vertices) if self.choices else []
        return Choices(root, list(WallChoice)[wall], tuple(Random(self.choices).sample(names, len(names))))

    def outcome(self, repairs: Repair = REPAIRED) -> RunResult:
        """Of the paper's algorithm. The instance must meet its premises."""
        settings = Settings(repairs, self.free_choices)
        return self.recall(repairs, lambda: run(self.instance, settings, allowance(_ALGORITHM_WORK)))

    @property
    def extendable(self) -> bool:
        """The verdict, by brute force."""
        return self.recall("verdict", lambda: extends(self.instance))

    @cached_property
    def faces(self) -> list["FaceCase"]:
        """The inner faces that touch every drawn neighbour, after Steps 1 and 2.

        There are none unless the instance meets the paper's premises, has no equal heights, and k > 0.
        """
        return [
            FaceCase(face, self.free_choices) for face in self._faces[1:] if face.adjacent <= face.boundary
        ]

    @property
    def outer_face(self) -> FaceInstance | None:
        """Under the same conditions."""
        return next((face for face in self._faces[:1] if face.adjacent <= face.boundary), None)

    @cached_property
    def induced(self) -> Instance | None:
        """The instance after Steps 1 and 2, if it meets the paper's premises."""
        return make_induced(straighten(self.instance)) if meets_premises(self.instance) else None

    @cached_property
    def _faces(self) -> list[FaceInstance]:
        is_ready = self.induced and self.induced.k and in_general_position(self.induced)
        return all_faces(self.induced) if self.induced and is_ready else []


class FaceCase(_Memory):
    """One inner face, streamlined.

    ``instance``, ``k``, ``strips``, ``regions``, ``solutions`` and ``partial_solutions`` are public.
    """

    def __init__(self, original: FaceInstance, choices: Choices) -> None:
        super().__init__()
        self.original = original
        """Before streamlining."""
        self.k, self.choices = original.k, choices

    @cached_property
    def tree(self) -> StripTree:
        return StripTree(streamline(self.original, self.choices), self.choices)

    @property
    def instance(self) -> Instance:
        return self.tree.face.instance

    @property
    def strips(self) -> list[Strip]:
        return self.tree.face.strips

    @property
    def regions(self) -> list[Region]:
        """Both sides of every gate."""
        return self.tree.regions

    @cached_property
    def distinct_regions(self) -> list[Region]:
        """Without the gates inside a run of non-polar strips, whose walks only gain subdivision vertices."""
        face = self.tree.face
        return [
            r for r in self.regions if not (face.is_non_polar(r.strip) and face.is_non_polar(r.other.strip))
        ]

    @property
    def fits(self) -> bool:
        """Whether the missing part can be drawn in this face, by brute force and without streamlining."""
        return self.recall("fits", lambda: fits(self.original, allowance()))

    @property
    def solutions(self) -> list[Solution]:
        """All of them, up to sliding vertices along a run of non-polar strips."""
        return self.solutions_with(REPAIRED)

    def solutions_with(self, repairs: Repair) -> list[Solution]:
        face = self.tree.face
        rooms = non_polar_runs(face, repairs)
        return self.recall(repairs, lambda: list(solutions(face, rooms, allowance(), repeats=True)))

    @property
    def baseline_solutions(self) -> list[Solution]:
        """Of the face before streamlining."""
        face = self.original
        return self.recall(
            "baseline", lambda: list(solutions(face, anywhere(face), allowance(), repeats=True))
        )

    @cached_property
    def restrictions(self) -> list[dict[Region, PartialSolution]]:
        """Each solution at each strip, but for non-polar strips that hold no vertex and so change nothing."""
        face = self.tree.face
        polar = {region for region in self.tree.subtrees if not face.is_non_polar(region.strip)}
        found = []
        for solution in self.solutions:
            used = set(solution.places.values())
            regions = [region for region in self.tree.subtrees if region in polar or region.strip in used]
            found.append({region: solution.restrict(region) for region in regions})
        return found

    @cached_property
    def partial_solutions(self) -> list[PartialSolution]:
        """The realizable ones, each once."""
        return list(dict.fromkeys(partial for at in self.restrictions for partial in at.values()))

    @cached_property
    def clean_solutions(self) -> list[tuple[Solution, dict[Region, PartialSolution]]]:
        """Those that are everywhere clean, with their restrictions."""
        unclean = {partial for partial in self.partial_solutions if not partial.is_clean}
        pairs = zip(self.solutions, self.restrictions, strict=True)
        return [(solution, at) for solution, at in pairs if unclean.isdisjoint(at.values())]

    def tables(self, repairs: Repair = REPAIRED, short: Shortness = is_short) -> dict[Region, Table]:
        return self.recall(
            (repairs, short), lambda: Program(repairs, allowance(TABLE_WORK), short).tables(self.tree)
        )
