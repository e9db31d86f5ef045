"""The main theorem, Theorem 46 (thm:main): the whole algorithm, from an instance to a verdict.

Steps 1 to 3 prepare the instance. Step 4 then asks whether a set of missing vertices fits into a face. For an
inner face, the dynamic program answers on the streamlined face (Theorem 41, thm:main_face). For the outer
face, it runs once for each branch of Section 7 (Corollary 45, cor:outer). We call each run of the program an
*attempt*. The time is k^O(k^3) times a polynomial.

The search ends as soon as the verdict is known, and skips attempts that must fail. Each such shortcut has a
comment, and proofs_notes/paper-to-code.md lists them.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.errors import InputError
from upe_ref.paper.choices import USUAL_CHOICES, Choices
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.s2_problem import MissingSet, connected_pieces, edges_at, is_acyclic, missing_components
from upe_ref.paper.s3_setup import (
    assign_faces,
    has_level_path,
    make_induced,
    perturb,
    safe_scale,
    straighten,
    stretch_ties,
    tied_rows,
)
from upe_ref.paper.s4_strips import FaceInstance, corners, streamline
from upe_ref.paper.s5_records import Shortness, is_linear
from upe_ref.paper.s5_regions import Region, StripTree
from upe_ref.paper.s6_caching import fast_steps
from upe_ref.paper.s6_program import Table, root_check
from upe_ref.paper.s6_transitions import Transition
from upe_ref.paper.s7_outer import Branch, OuterReduction
from upe_ref.setup.strips import OUTER_FACE, Decomposition


class Settings(NamedTuple):
    """Which version of the algorithm runs. The defaults are those of the engine ``paper``."""

    repairs: Repair = REPAIRED
    choices: Choices = USUAL_CHOICES
    short: Shortness = is_linear
    """The bound on gate words. The default is our sharper bound, and the printed one is ``is_short``."""


class SetUp(NamedTuple):
    """The instance as it was given, and after each of Steps 1 to 3."""

    given: Instance
    straight: Instance
    induced: Instance
    prepared: Instance
    """The instance after Step 3, in which parallel missing edges are also taken only once."""
    refusal: str | None
    """The reason why the answer is no before any face is tried, if there is one."""


@dataclass(eq=False)
class Attempt:
    """One run of the dynamic program: for some missing vertices, in an inner face or in a branch."""

    part: MissingSet
    face_number: int
    """The number of the face in the prepared drawing. The outer face is 0."""
    branch: Branch | None
    face: FaceInstance
    """The face before streamlining. ``tree.face`` is the face after it."""
    tree: StripTree
    tables: dict[Region, Table] = field(default_factory=dict)
    succeeded: bool = False


class RunResult(NamedTuple):
    """The verdict of a run, with all that ``solution.plan`` needs to draw a yes."""

    set_up: SetUp
    extendable: bool
    matching: tuple[Attempt, ...] = ()
    """For a yes, the successful attempt of each part of the partition."""


class Observer:
    """Follows a run as it happens. These methods do nothing, and a subclass overrides those that it needs."""

    def begun(self, attempt: Attempt) -> None:
        """An attempt is about to start. The observer may still replace its tree."""

    def table(self, attempt: Attempt, step: Transition, table: Table) -> None:
        """The table of one strip is finished."""

    def ended(self, attempt: Attempt) -> None:
        """The root has been checked, and ``attempt.succeeded`` holds the result."""


def run(
    instance: Instance,
    settings: Settings | None = None,
    budget: Budget | None = None,
    stats: Stats | None = None,
    observer: Observer | None = None,
) -> RunResult:
    """Decide an instance in which G and H are connected. ``connected_pieces`` makes such instances.

    In the counterexample of gap 1, A must reach three vertices of one height, which is impossible:

    >>> from upe_ref.model.drawing import Drawing, Edge
    >>> from upe_ref.model.numbers import Point
    >>> points = {"s": Point(0, 0), "a": Point(-1, 1), "b": Point(0, 1), "c": Point(1, 1)}
    >>> fork = Drawing(points, tuple(Edge("s", head) for head in "abc"))
    >>> instance = Instance(fork, ("A",), tuple(Edge("A", head) for head in "abc"))
    >>> run(instance).extendable, run(instance, Settings(~Repair.TIES)).extendable
    (False, True)
    """
    if len(connected_pieces(instance)) != 1 or not instance.drawn.vertices:
        raise InputError("the paper's algorithm needs a connected graph, of which some vertex is drawn")
    settings, budget = settings or Settings(), budget or Budget()
    set_up = prepare(instance, settings)
    if set_up.refusal:
        return RunResult(set_up, False)
    solver = _FaceSolver(set_up.prepared, settings, budget, stats or Stats(), observer or Observer())
    assignment = assign_faces(missing_components(set_up.prepared), solver.faces, solver.solve, budget)
    if assignment is None:
        return RunResult(set_up, False)
    return RunResult(set_up, True, tuple(solver.successes[part, face] for face, part in assignment.items()))


def prepare(instance: Instance, settings: Settings) -> SetUp:
    """Carry out Steps 1 to 3 of Section 3."""
    straight = straighten(instance)
    induced = make_induced(straight)
    # The paper's graphs are simple. Parallel edges can be drawn side by side, so one of them is enough.
    simple = Instance(induced.drawn, induced.missing_vertices, tuple(dict.fromkeys(induced.missing_edges)))
    refusal = None if is_acyclic(instance) else "G has a directed cycle"
    if Repair.TIES in settings.repairs:  # Gap 1
        prepared = stretch_ties(simple, settings.choices.ties)
    else:
        if not refusal and has_level_path(simple):
            refusal = "a directed path joins two vertices of one height"
        prepared = perturb(simple, tied_rows(simple, settings.choices.ties), safe_scale(simple))
    return SetUp(instance, straight, induced, prepared, refusal)


def carry_out(attempt: Attempt, settings: Settings, budget: Budget, stats: Stats, observer: Observer) -> bool:
    """Fill in the tables of an attempt, and say whether it passes the check at the root."""
    budget.spend(len(attempt.tree.face.strips))
    observer.begun(attempt)
    for step, table in fast_steps(attempt.tree, settings.repairs, budget, settings.short):
        attempt.tables[step.region] = table
        stats.count_table(len(table))
        observer.table(attempt, step, table)
        if not table:  # Every table between here and the root would be empty too.
            break
    attempt.succeeded = root_check(attempt.tree, attempt.tables)
    observer.ended(attempt)
    return attempt.succeeded


class _FaceSolver:
    """Decides UPEF and UPEF-Outer for Step 4, and keeps the attempts that succeed."""

    def __init__(
        self, instance: Instance, settings: Settings, budget: Budget, stats: Stats, observer: Observer
    ) -> None:
        self._instance, self._settings, self._budget = instance, settings, budget
        self._stats, self._observer = stats, observer
        self._decomposition = Decomposition(instance.skeleton)
        self._boundaries = [corners(strips) for strips in self._decomposition.faces]
        self.faces = [*range(1, len(self._boundaries)), OUTER_FACE]
        """The faces in the order to try them. The outer face is last, as its branches cost the most."""
        self.successes: dict[tuple[MissingSet, int], Attempt] = {}

    def solve(self, part: MissingSet, number: int) -> bool:
        """Say whether the missing vertices of a part can be drawn in the face with the given number."""
        choices = self._settings.choices
        for branch, face in self._inner_faces(part, number):
            attempt = Attempt(part, number, branch, face, StripTree(streamline(face, choices), choices))
            if carry_out(attempt, self._settings, self._budget, self._stats, self._observer):
                self.successes[part, number] = attempt
                return True
        return False

    def _inner_faces(self, part: MissingSet, number: int) -> Iterator[tuple[Branch | None, FaceInstance]]:
        """Yield instances of UPEF, one of which is a yes exactly if the part fits into the face."""
        self._budget.spend()
        edges, node_of = edges_at(self._instance, part), self._instance.skeleton.node_of
        neighbours = (node_of[end] for edge in edges for end in (edge.tail, edge.head) if end in node_of)
        if not self._boundaries[number].issuperset(neighbours):  # Some leg could never be routed.
            return
        instance = Instance(self._instance.drawn, part, edges)
        if number != OUTER_FACE:
            yield None, FaceInstance(instance, number, self._decomposition)
            return
        for branch in OuterReduction(instance).branches(self._settings.repairs):
            self._budget.spend()
            if is_acyclic(branch.face.instance):  # The order of tau may contradict a path in G.
                yield branch, branch.face
