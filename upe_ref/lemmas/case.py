"""What a check is given: an instance, and on demand its faces, strips, regions, solutions and tables.

Each expensive property has a budget of work of its own, and raises OverBudgetError beyond it, which makes the
case *too large* for that check. So whether a case is too large never depends on the clock, or on which other
checks have looked at it. Results are remembered, since the checks of one source share their cases.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from itertools import islice
from random import Random
from typing import Any, TypeVar

from upe_ref.engines.sweep import sweep
from upe_ref.instance import Instance
from upe_ref.lemmas.brute_force import Solution, anywhere, fits, non_polar_runs, solutions
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.drawing import Edge
from upe_ref.paper.algorithm import RunResult, Settings, run
from upe_ref.paper.choices import Choices, WallChoice
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.s2_problem import is_acyclic, meets_premises
from upe_ref.paper.s3_setup import in_general_position, make_induced, straighten
from upe_ref.paper.s4_strips import FaceInstance, all_faces, streamline
from upe_ref.paper.s5_records import PartialSolution, Shortness, is_short
from upe_ref.paper.s5_regions import Region, StripTree
from upe_ref.paper.s6_caching import fast_tables
from upe_ref.paper.s6_program import Table
from upe_ref.paper.s7_outer import Branch, OuterReduction
from upe_ref.setup.strips import Strip

_Value = TypeVar("_Value")

# Larger budgets make fewer cases too large, and searches slower. A change also changes results.json.
_BRUTE_FORCE_WORK = 60_000
TABLE_WORK = 8_000  # For the tables of one face.
_ALGORITHM_WORK = 12_000  # For the paper's algorithm from end to end.
WORK_FOR_A_BRANCH = 200  # Each branch is charged this much, so that hundreds of them are too many.


def work_budget(work: int = _BRUTE_FORCE_WORK) -> Budget:
    """Return a new budget for one expensive computation."""
    return Budget(work=work)


def touches_both_sides(region: Region, legs: Iterable[Edge]) -> bool:
    """Say whether one of these legs, which all end on the region's boundary, could be routed outside it.

    If none could, then a claim that the legs all use one side of the gate holds trivially.
    """
    return any(region.face.drawn_end(leg) not in region.internal for leg in legs)


def extends(instance: Instance) -> bool:
    """Decide an instance with the engine ``sweep``, which is brute force and uses nothing from the paper."""
    return sweep(instance, work_budget()) is not None


class _Memory:
    """Remembers values, and also that a value was too expensive."""

    def __init__(self) -> None:
        self._known: dict[Hashable, Any] = {}

    def recall(self, key: Hashable, compute: Callable[[], _Value]) -> _Value:
        """Return the value under a key. It is computed, or found to be too expensive, only once."""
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
    """An instance to test a statement on.

    ``instance``, ``extendable``, ``faces``, ``outer_face`` and ``all_faces`` are public.

    >>> from upe_ref.model.drawing import Drawing
    >>> from upe_ref.model.numbers import Point
    >>> points = {"s": Point(0, 0), "r": Point(2, 1), "t": Point(0, 2)}
    >>> triangle = Drawing(points, (Edge("s", "r"), Edge("r", "t"), Edge("s", "t")))
    >>> case = Case(Instance(triangle, ("A",), (Edge("s", "A"), Edge("A", "t"))))
    >>> case.extendable, [face.k for face in case.faces]
    (True, [1])
    >>> case.outer_face.fits, [(face.is_outer, face.k) for face in case.all_faces]
    (True, [(False, 1), (True, 1)])
    """

    def __init__(self, instance: Instance, choices: int = 0) -> None:
        super().__init__()
        self.instance, self.choices = instance, choices
        """A number from which the paper's free choices are derived. 0 gives the usual ones."""

    @cached_property
    def free_choices(self) -> Choices:
        """The root, the wall and the order of ties that the number ``choices`` stands for."""
        root, wall = divmod(self.choices, len(WallChoice))
        names = list(self.instance.drawn.vertices) if self.choices else []
        return Choices(root, list(WallChoice)[wall], tuple(Random(self.choices).sample(names, len(names))))

    def outcome(self, repairs: Repair = REPAIRED) -> RunResult:
        """Run the paper's whole algorithm. The instance must meet the paper's premises."""
        settings = Settings(repairs, self.free_choices)
        return self.recall(repairs, lambda: run(self.instance, settings, work_budget(_ALGORITHM_WORK)))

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

    @cached_property
    def outer_face(self) -> "OuterFace | None":
        """The outer face, under the conditions that ``faces`` puts on an inner one, or else None."""
        outer = (face for face in self._faces[:1] if face.adjacent <= face.boundary)
        return next((OuterFace(face, self.free_choices) for face in outer), None)

    @property
    def all_faces(self) -> list["FaceCase"]:
        """The inner faces of ``faces``, followed by the outer face as ``OuterFace.cut_open`` gives it."""
        return [*self.faces, *([self.outer_face.cut_open] if self.outer_face else [])]

    def why_untested(self) -> str:
        """Say why a check that has run on this case had nothing to test.

        A cached property is in ``vars`` once it has been read. So only what the check asked for is blamed.
        """
        asked = vars(self)
        if "induced" in asked and not self.induced:
            if not (self.instance.drawn.vertices and self.instance.skeleton.connected):
                return "the drawn part is empty or not connected"
            if not is_acyclic(self.instance):
                return "the graph has a directed cycle"
            return "the graph is not connected, or has parallel edges"
        if "_faces" in asked and not self._faces:
            return (
                "equal heights; use --source faces, or --stretch-ties for your own cases"
                if self.instance.k
                else "nothing is missing"
            )
        faces = [name for name in ("faces", "outer_face") if name in asked]
        if faces and not any(asked[name] for name in faces):
            if faces == ["faces"] and self.outer_face:
                return "only the outer face touches all drawn neighbours, and it is not in case.faces"
            if faces == ["outer_face"]:
                return "the outer face does not touch all drawn neighbours"
            return "no one face touches all drawn neighbours"
        return "the statement's own premises are not met"

    @cached_property
    def induced(self) -> Instance | None:
        """The instance after Steps 1 and 2, or None if it does not meet the paper's premises."""
        return make_induced(straighten(self.instance)) if meets_premises(self.instance) else None

    @cached_property
    def _faces(self) -> list[FaceInstance]:
        is_ready = self.induced and self.induced.k and in_general_position(self.induced)
        return all_faces(self.induced) if self.induced and is_ready else []


class FaceCase(_Memory):
    """One inner face, streamlined. It may be the face that a branch of Section 7 makes of the outer face.

    ``instance``, ``k``, ``is_outer``, ``slit``, ``strips``, ``regions``, ``fits``, ``solutions`` and
    ``partial_solutions`` are public.
    """

    def __init__(self, original: FaceInstance, choices: Choices, branch: Branch | None = None) -> None:
        super().__init__()
        self.original = original
        """The face before streamlining."""
        self.k, self.choices = original.k, choices
        self.is_outer = branch is not None
        self.slit = branch.order if branch else ()
        """Tau: the missing vertices that the branch puts on the slit, from the bottom up."""

    @cached_property
    def tree(self) -> StripTree:
        """The rooted strip tree of the streamlined face."""
        return StripTree(streamline(self.original, self.choices), self.choices)

    @property
    def instance(self) -> Instance:
        """The streamlined instance."""
        return self.tree.face.instance

    @property
    def strips(self) -> list[Strip]:
        """The strips of the streamlined face, from the bottom up."""
        return self.tree.face.strips

    @property
    def regions(self) -> list[Region]:
        """The one-sided regions on both sides of every gate."""
        return self.tree.regions

    @cached_property
    def distinct_regions(self) -> list[Region]:
        """The regions, except at gates between two non-polar strips, which add only subdivision vertices."""
        face = self.tree.face
        return [
            r for r in self.regions if not (face.is_non_polar(r.strip) and face.is_non_polar(r.other.strip))
        ]

    @property
    def fits(self) -> bool:
        """Whether the missing part can be drawn in this face, by brute force and without streamlining."""
        return self.recall("fits", lambda: fits(self.original, work_budget()))

    @property
    def solutions(self) -> list[Solution]:
        """All solutions, up to deformation and to sliding vertices along a chain of non-polar strips."""
        return self.solutions_with(REPAIRED)

    def solutions_with(self, repairs: Repair) -> list[Solution]:
        """Return all solutions, where the repairs say which strips are non-polar."""
        face = self.tree.face
        locations = non_polar_runs(face, repairs)
        return self.recall(repairs, lambda: list(solutions(face, locations, work_budget(), repeats=True)))

    @property
    def baseline_solutions(self) -> list[Solution]:
        """All baseline solutions of the face before streamlining. They may put vertices into any strips."""
        face = self.original
        return self.recall(
            "baseline", lambda: list(solutions(face, anywhere(face), work_budget(), repeats=True))
        )

    @cached_property
    def restrictions(self) -> list[dict[Region, PartialSolution]]:
        """For each solution, its partial solution at each strip that is polar or holds one of its vertices.

        At any other strip, the partial solution is the same as at the child.
        """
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
        """The *realizable* partial solutions, which are restrictions of solutions (Definition 12 of 5.2)."""
        return list(dict.fromkeys(partial for at in self.restrictions for partial in at.values()))

    @cached_property
    def clean_solutions(self) -> list[tuple[Solution, dict[Region, PartialSolution]]]:
        """The *everywhere clean* solutions (Definition 15 of 5.1), each with its restrictions."""
        unclean = {partial for partial in self.partial_solutions if not partial.is_clean}
        pairs = zip(self.solutions, self.restrictions, strict=True)
        return [(solution, at) for solution, at in pairs if unclean.isdisjoint(at.values())]

    def tables(self, repairs: Repair = REPAIRED, short: Shortness = is_short) -> dict[Region, Table]:
        """Return the tables of the dynamic program. By default, words have the printed bound."""
        return self.recall(
            (repairs, short), lambda: fast_tables(self.tree, repairs, work_budget(TABLE_WORK), short)
        )


class OuterFace(_Memory):
    """The outer face. All its attributes but ``original`` are public.

    Its strips form a cycle round the drawing, so a gate does not cut it into two regions. Regions, bundles
    and records exist only in the inner faces that Section 7 makes of it, with a frame and a slit.
    """

    def __init__(self, original: FaceInstance, choices: Choices) -> None:
        super().__init__()
        self.original, self._choices = original, choices
        self.instance, self.k, self.strips = original.instance, original.k, original.strips

    @property
    def fits(self) -> bool:
        """Whether the missing part can be drawn in the outer face, by brute force and without Section 7."""
        return self.recall("fits", lambda: fits(self.original, work_budget()))

    @property
    def solutions(self) -> list[Solution]:
        """All baseline solutions, which may put vertices into any strips, with each edge drawn once."""
        face = self.original
        return self.recall("all", lambda: list(solutions(face, anywhere(face), work_budget(), repeats=False)))

    @cached_property
    def cut_open(self) -> FaceCase:
        """The branch with nothing on the slit. Its solutions are those that do not meet the slit."""
        branch = OuterReduction(self.instance).branch((), {}, REPAIRED)
        return FaceCase(branch.face, self._choices, branch)

    @property
    def branches(self) -> list[FaceCase]:
        """The face of each branch that has no directed cycle, with the repairs. The first is ``cut_open``."""

        def listed() -> list[FaceCase]:
            budget, faces = work_budget(), [self.cut_open]
            for branch in islice(OuterReduction(self.instance).branches(REPAIRED), 1, None):
                budget.spend(WORK_FOR_A_BRANCH)
                if is_acyclic(branch.face.instance):
                    faces.append(FaceCase(branch.face, self._choices, branch))
            return faces

        return self.recall("branches", listed)
