"""Finding what another trace speaks of: its problems, with their free choices, and its strips."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from upe_ref.model.drawing import Edge, Json
from upe_ref.model.instance import Instance
from upe_ref.paper.choices import Wall
from upe_ref.paper.faces import Face, degree, gates_of
from upe_ref.paper.outer import Branch, Reduction, Side
from upe_ref.paper.premises import components, edges_at
from upe_ref.paper.regions import StripTree
from upe_ref.paper.repairs import Repair
from upe_ref.paper.stages import Attempt, Settings, SetUp
from upe_ref.paper.streamlining import streamline
from upe_ref.paper.transitions import Kind, transition_at
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Strip
from upe_ref.tracing.fields import Fields, Name
from upe_ref.tracing.limits import Allowance
from upe_ref.tracing.names import Scope, setup_scope
from upe_ref.tracing.problem import Problem
from upe_ref.tracing.strips import Part, cell_name


class NotFoundError(Exception):
    """Their trace has something that our run cannot have. The arguments are its field and the reason."""


class Locator:
    def __init__(self, set_up: SetUp, settings: Settings, allowance: Allowance) -> None:
        self.set_up, self.settings, self.allowance = set_up, settings, allowance
        self.scope = setup_scope(set_up)

    def problem(self, theirs: Json) -> Problem:
        """With their wall and their root, where they state them."""
        prepared, meanings = self.set_up.prepared, self.scope.meanings
        wanted = theirs.get("missing", {meanings[vertex] for vertex in prepared.missing_vertices})
        part = tuple(v for found in components(prepared) if meanings[found[0]] in wanted for v in found)
        if not part or {meanings[vertex] for vertex in part} != wanted:
            raise NotFoundError("missing", "Step 4 puts whole components of the missing vertices in a face")
        instance = Instance(prepared.drawn, part, edges_at(prepared, part))
        branch = self._branch(instance, theirs["branch"]) if "branch" in theirs else None
        if not branch and theirs["face"] not in self._faces:
            raise NotFoundError("face", f"no inner face has the cell {theirs['face']}")
        number = OUTER_FACE if branch else self._faces[theirs["face"]]
        face = branch.face if branch else Face(instance, number)
        choices = self.settings.choices
        choices = choices._replace(wall=Wall(theirs.get("wall", choices.wall.value)))
        attempt = Attempt(part, number, branch, face, StripTree(streamline(face, choices), choices))
        if "root" in theirs:
            root = self._root(Problem(self.set_up, attempt, choices.wall), theirs["root"])
            attempt.tree = StripTree(attempt.tree.face, choices, root)
        return Problem(self.set_up, attempt, choices.wall)

    def scope_in(self, problem: Problem) -> Scope:
        return self.scope.in_problem(problem.roles, "")

    @cached_property
    def _faces(self) -> dict[Name, int]:
        prepared, read = self.set_up.prepared, Fields(self.scope).cell
        decomposition = Decomposition(prepared.skeleton)
        any_face = Face(prepared, OUTER_FACE, decomposition)
        return {
            read(cell_name(any_face, s), ""): s.face for s in decomposition.strips if s.face != OUTER_FACE
        }

    def _branch(self, instance: Instance, theirs: Json) -> Branch:
        meanings, reduction = self.scope.meanings, Reduction(instance)
        self.allowance.next_table()
        for order, sides in reduction.each_choice(self.settings.repairs):
            self.allowance.spend()
            if tuple(meanings[vertex] for vertex in order) == theirs["order"] and all(
                theirs[side.name.lower()]
                == {Edge(meanings[e.tail], meanings[e.head]) for e in sides if sides[e] is side}
                for side in Side
            ):
                return reduction.branch(order, sides, self.settings.repairs)
        raise NotFoundError("branch", "no tau and mu give this order and these sides")

    def _root(self, problem: Problem, name: Name) -> Strip:
        read, tree = Fields(self.scope_in(problem)).name, problem.tree
        for leaf in (strip for strip in tree.face.strips if degree(strip) == 1):
            if read(problem.name(leaf), "").whole == name.whole:
                if Repair.LEAVES in self.settings.repairs and leaf not in tree.possible_roots:
                    raise NotFoundError(
                        "root", f"{name} has a neighbour of a missing vertex, so it cannot be the root"
                    )
                return leaf
        raise NotFoundError("root", f"the strip tree has no leaf in {name.whole}")


class Counterpart(NamedTuple):
    strip: Strip | None
    loose: bool = False
    """Whether it only has the same regions and the same table, and may take another transition."""


class Pieces:
    """Our pieces of each part, from the one farthest from the root."""

    def __init__(self, problem: Problem, fields: Fields, repairs: Repair) -> None:
        tree = self._tree = problem.tree
        self._kinds = {region.strip: transition_at(region, repairs).kind for region in tree.subtrees}
        self._rising = {region.strip: region.is_below for region in tree.subtrees}
        self._rising[tree.root] = bool(gates_of(tree.root.bottom))
        self._parts: dict[Name, list[Strip]] = defaultdict(list)
        for strip in self._rising:
            self._parts[fields.name(problem.name(strip), "").whole].append(strip)

    def counterpart(self, name: Name, kind: str | None) -> Counterpart:
        """Each inner piece can place one more vertex, so that after k of them the table no longer changes."""
        if name.whole not in self._parts:
            raise NotFoundError("name", "our face has no such strip")
        ours, k = self._parts[name.whole], self._tree.face.k
        if name.of not in (0, len(ours)) and min(name.of, len(ours)) < k + 2:
            if name.part == Part.POCKET.value:
                return Counterpart(None)
            raise NotFoundError("name", f"streamlining cuts this part into at least k + 2 = {k + 2} pieces")
        passed = name.piece - 1 if self._rising[ours[0]] else name.of - name.piece
        if not name.of or passed == name.of - 1:
            return Counterpart(ours[-1])
        strip = ours[min(passed, len(ours) - 2)]
        meets_a_foot = any(self._kinds[inner] is not Kind.NON_POLAR for inner in ours[1:-1])
        displaced = meets_a_foot and kind not in (None, self._kinds[strip].value)
        return Counterpart(strip, passed > k and (name.of != len(ours) or displaced))
