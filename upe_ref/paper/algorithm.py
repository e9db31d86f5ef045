"""The main theorem: Steps 1 to 3, then Step 4, which runs the dynamic program on one face at a time.

The search ends as soon as the verdict is known. A face is left out for a part if it does not touch all of
the part's drawn neighbours, or has already failed for one of its components. A branch of the outer face is
left out if it has a directed cycle, and the program stops at a table that is empty.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from upe_ref.model.budget import Budget
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.stats import Stats
from upe_ref.paper import steps
from upe_ref.paper.faces import FaceInstance, corners
from upe_ref.paper.outer import Branch, OuterReduction
from upe_ref.paper.premises import connected_pieces, edges_at, is_acyclic, missing_components
from upe_ref.paper.program import Program, root_check
from upe_ref.paper.regions import StripTree
from upe_ref.paper.repairs import Repair
from upe_ref.paper.stages import Attempt, MissingSet, Observer, RunResult, Settings, SetUp
from upe_ref.paper.streamlining import streamline
from upe_ref.setup.strips import OUTER_FACE, Decomposition


def run(
    instance: Instance,
    settings: Settings | None = None,
    budget: Budget | None = None,
    stats: Stats | None = None,
    observer: Observer | None = None,
) -> RunResult:
    """G and H must be connected. ``premises.connected_pieces`` gives such instances."""
    if len(connected_pieces(instance)) != 1 or not instance.drawn.vertices:
        raise InputError("the paper's algorithm needs a connected graph, of which some vertex is drawn")
    settings, observer = settings or Settings(), observer or Observer()
    set_up = prepare(instance, settings)
    observer.set_up(set_up)
    if set_up.refusal:
        return RunResult(set_up, False)
    matching = _Step4(set_up.prepared, settings, budget or Budget(), stats or Stats(), observer).matching()
    return RunResult(set_up, matching is not None, matching or ())


def prepare(instance: Instance, settings: Settings) -> SetUp:
    straight = steps.straighten(instance)
    induced = steps.make_induced(straight)
    simple = Instance(induced.drawn, induced.missing_vertices, tuple(dict.fromkeys(induced.missing_edges)))
    refusal = None if is_acyclic(instance) else "G has a directed cycle"
    if Repair.TIES in settings.repairs:
        return SetUp(instance, straight, induced, steps.stretch_ties(simple, settings.choices.ties), refusal)
    if not refusal and steps.has_level_path(simple):
        refusal = "a directed path joins two vertices of one height"
    return SetUp(instance, straight, induced, steps.perturbation(simple, settings.choices.ties), refusal)


def carry_out(attempt: Attempt, settings: Settings, budget: Budget, stats: Stats, observer: Observer) -> bool:
    """Fill in the attempt's tables, and check the root."""
    budget.spend(len(attempt.tree.face.strips))
    observer.begun(attempt)
    rejected = observer.rejected if observer.reads_rejections else None
    for step, table in Program(settings.repairs, budget, settings.short, rejected).steps(attempt.tree):
        attempt.tables[step.region] = table
        stats.count_table(len(table))
        observer.table(attempt, step, table)
        if not table:
            break
    attempt.succeeded = root_check(attempt.tree, attempt.tables)
    observer.ended(attempt)
    return attempt.succeeded


class _Step4:
    def __init__(
        self, instance: Instance, settings: Settings, budget: Budget, stats: Stats, observer: Observer
    ) -> None:
        self.instance, self.settings, self.budget = instance, settings, budget
        self.stats, self.observer = stats, observer
        self.decomposition = Decomposition(instance.skeleton)
        self.boundaries = [corners(strips) for strips in self.decomposition.faces]
        self.faces = [*range(1, len(self.boundaries)), OUTER_FACE]
        self.tried: dict[tuple[MissingSet, int], Attempt | None] = {}

    def matching(self) -> tuple[Attempt, ...] | None:
        """A face of its own for each part of some partition."""
        found = missing_components(self.instance)
        if not all(any(self._fit([component], face) for face in self.faces) for component in found):
            return None
        for partition in _partitions(found):
            holder: dict[int, list[MissingSet]] = {}
            if all(self._augment(part, holder, set()) for part in partition):
                return tuple(attempt for face, part in holder.items() if (attempt := self._fit(part, face)))
        return None

    def _augment(self, part: list[MissingSet], holder: dict[int, list[MissingSet]], seen: set[int]) -> bool:
        for face in self.faces:
            self.budget.spend()
            if face not in seen and self._fit(part, face):
                seen.add(face)
                if face not in holder or self._augment(holder[face], holder, seen):
                    holder[face] = part
                    return True
        return False

    def _fit(self, members: Sequence[MissingSet], face: int) -> Attempt | None:
        """The attempt that shows these components to be compatible with the face, if they are."""
        part = tuple(chain(*members))
        if (part, face) not in self.tried:
            hopeful = len(members) == 1 or all(self._fit([member], face) for member in members)
            attempts = self._attempts(part, face) if hopeful else ()
            context = self.settings, self.budget, self.stats, self.observer
            self.tried[part, face] = next(
                (attempt for attempt in attempts if carry_out(attempt, *context)), None
            )
        return self.tried[part, face]

    def _attempts(self, part: MissingSet, number: int) -> Iterator[Attempt]:
        self.budget.spend()
        edges, node_of = edges_at(self.instance, part), self.instance.skeleton.node_of
        if any(node_of[end] not in self.boundaries[number] for e in edges for end in e[:2] if end in node_of):
            return
        instance = Instance(self.instance.drawn, part, edges)
        if number != OUTER_FACE:
            yield self._attempt(part, number, None, FaceInstance(instance, number, self.decomposition))
            return
        for branch in OuterReduction(instance).each_branch(self.settings.repairs):
            self.budget.spend()
            if is_acyclic(branch.face.instance):
                yield self._attempt(part, number, branch, branch.face)

    def _attempt(self, part: MissingSet, number: int, branch: Branch | None, face: FaceInstance) -> Attempt:
        choices = self.settings.choices
        return Attempt(part, number, branch, face, StripTree(streamline(face, choices), choices))


def _partitions(items: Sequence[MissingSet]) -> Iterator[list[list[MissingSet]]]:
    """The finest comes first."""
    if not items:
        yield []
        return
    for rest in _partitions(items[:-1]):
        yield [*rest, [items[-1]]]
        for place, part in enumerate(rest):
            yield [*rest[:place], [*part, items[-1]], *rest[place + 1 :]]
