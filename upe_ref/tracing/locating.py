"""Making the problem that a trace speaks of, with the free choices that it states."""

from functools import cached_property

from upe_ref.model.drawing import Edge, Json
from upe_ref.model.instance import Instance
from upe_ref.paper.choices import WallChoice
from upe_ref.paper.faces import FaceInstance, degree
from upe_ref.paper.outer import Branch, OuterReduction, SlitSide
from upe_ref.paper.premises import edges_at, missing_components
from upe_ref.paper.regions import StripTree
from upe_ref.paper.repairs import Repair
from upe_ref.paper.stages import Attempt, Settings, SetUp
from upe_ref.paper.streamlining import streamline
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Strip
from upe_ref.tracing.fields import FieldReader, StripName
from upe_ref.tracing.limits import TraceBudget
from upe_ref.tracing.names import NameScope, setup_scope
from upe_ref.tracing.problem import Problem
from upe_ref.tracing.strips import cell_name


class NotFoundError(Exception):
    """Their trace has something that our run cannot have. The arguments are its field and the reason."""


class Locator:
    def __init__(self, set_up: SetUp, settings: Settings, allowance: TraceBudget) -> None:
        self.set_up, self.settings, self.allowance = set_up, settings, allowance
        self.scope = setup_scope(set_up)

    def problem(self, theirs: Json) -> Problem:
        """With their wall and their root, where they state them."""
        prepared, meanings = self.set_up.prepared, self.scope.meanings
        wanted = theirs.get("missing", {meanings[vertex] for vertex in prepared.missing_vertices})
        part = tuple(
            v for found in missing_components(prepared) if meanings[found[0]] in wanted for v in found
        )
        if not part or {meanings[vertex] for vertex in part} != wanted:
            raise NotFoundError("missing", "Step 4 puts whole components of the missing vertices in a face")
        instance = Instance(prepared.drawn, part, edges_at(prepared, part))
        branch = self._branch(instance, theirs["branch"]) if "branch" in theirs else None
        if not branch and theirs["face"] not in self._faces:
            raise NotFoundError("face", f"no inner face has the cell {theirs['face']}")
        number = OUTER_FACE if branch else self._faces[theirs["face"]]
        face = branch.face if branch else FaceInstance(instance, number)
        choices = self.settings.choices
        choices = choices._replace(wall=WallChoice(theirs.get("wall", choices.wall.value)))
        attempt = Attempt(part, number, branch, face, StripTree(streamline(face, choices), choices))
        if "root" in theirs:
            root = self._root(Problem(self.set_up, attempt, choices.wall), theirs["root"])
            attempt.tree = StripTree(attempt.tree.face, choices, root)
        return Problem(self.set_up, attempt, choices.wall)

    def scope_in(self, problem: Problem) -> NameScope:
        return self.scope.in_problem(problem.roles, "")

    @cached_property
    def _faces(self) -> dict[StripName, int]:
        prepared, read = self.set_up.prepared, FieldReader(self.scope).cell
        decomposition = Decomposition(prepared.skeleton)
        any_face = FaceInstance(prepared, OUTER_FACE, decomposition)
        return {
            read(cell_name(any_face, s), ""): s.face for s in decomposition.strips if s.face != OUTER_FACE
        }

    def _branch(self, instance: Instance, theirs: Json) -> Branch:
        meanings, reduction = self.scope.meanings, OuterReduction(instance)
        self.allowance.next_table()
        for order, sides in reduction.each_choice(self.settings.repairs):
            self.allowance.spend()
            if tuple(meanings[vertex] for vertex in order) == theirs["order"] and all(
                theirs[side.name.lower()]
                == {Edge(meanings[e.tail], meanings[e.head]) for e in sides if sides[e] is side}
                for side in SlitSide
            ):
                return reduction.branch(order, sides, self.settings.repairs)
        raise NotFoundError("branch", "no tau and mu give this order and these sides")

    def _root(self, problem: Problem, name: StripName) -> Strip:
        read, tree = FieldReader(self.scope_in(problem)).name, problem.tree
        for leaf in (strip for strip in tree.face.strips if degree(strip) == 1):
            if read(problem.name(leaf), "").whole == name.whole:
                if Repair.LEAVES in self.settings.repairs and leaf not in tree.possible_roots:
                    raise NotFoundError(
                        "root", f"{name} has a neighbour of a missing vertex, so it cannot be the root"
                    )
                return leaf
        raise NotFoundError("root", f"the strip tree has no leaf in {name.whole}")
