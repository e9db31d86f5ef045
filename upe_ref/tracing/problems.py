"""The problems of a trace: building one from its description, and the first run, which lists them.

A *problem* is one run of the dynamic program. It is described by its *heading*, which gives a set of missing
vertices, a face and, for the outer face, a branch. A heading may come from our run or from their trace.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

from upe_ref.instance import Instance
from upe_ref.model.drawing import Edge, Json
from upe_ref.paper.algorithm import Attempt, Observer, Settings, SetUp, run
from upe_ref.paper.choices import WallChoice
from upe_ref.paper.repairs import Repair
from upe_ref.paper.s2_problem import edges_at, missing_components
from upe_ref.paper.s4_strips import FaceInstance, degree, streamline
from upe_ref.paper.s5_records import GateWord, Record
from upe_ref.paper.s5_regions import Region, StripTree
from upe_ref.paper.s6_caching import fast_steps
from upe_ref.paper.s6_candidates import Rejection, reporting_steps
from upe_ref.paper.s6_program import Table
from upe_ref.paper.s6_transitions import Transition
from upe_ref.paper.s7_outer import Branch, OuterReduction, SlitSide
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Strip
from upe_ref.tracing.limits import SizeLimits
from upe_ref.tracing.names import NameScope, PiecePosition, branch_roles, cell_name, places, setup_scope
from upe_ref.tracing.reader import FieldReader, StripName, read_problem

Tables = dict[Region | None, Table]
"""The table of each strip, under its region. None stands for a dummy child."""


class TracedProblem:
    """An attempt of the paper's algorithm, with the names that a trace gives to its vertices and strips."""

    def __init__(self, set_up: SetUp, attempt: Attempt, wall: WallChoice) -> None:
        self.attempt, self.tree, self.wall = attempt, attempt.tree, wall
        self.roles = branch_roles(set_up, attempt.branch) if attempt.branch else {}

    @cached_property
    def places(self) -> dict[Strip, PiecePosition]:
        return places(self.attempt.face, self.tree.face)

    def name(self, strip: Strip) -> Json:
        """Return the name of a strip as a trace writes it."""
        cell, part, piece, pieces = self.places[strip]
        return {**cell_name(self.attempt.face, cell), "part": part.value, "piece": piece, "of": pieces}

    def heading(self) -> Json:
        """Return the fields that say which problem this is."""
        face, branch = self.attempt.face, self.attempt.branch
        if branch is None:
            return {"missing": sorted(self.attempt.part), "face": cell_name(face, face.strips[0])}
        sides = {s.name.lower(): edge_list(e for e in branch.sides if branch.sides[e] is s) for s in SlitSide}
        return {
            "missing": sorted(self.attempt.part),
            "face": "outer",
            "branch": {"order": list(branch.order), **sides},
        }

    def steps(
        self, settings: Settings, limits: SizeLimits, rejected: Callable[[Rejection], None] | None = None
    ) -> Iterator[tuple[Transition, Tables]]:
        """Run the program, and yield each transition with the tables so far, even past an empty table."""
        limits.begin_problem(self.tree.face)
        tables: Tables = {None: {Record(): None}}
        arguments = self.tree, settings.repairs, limits.budget, settings.short
        for step, table in reporting_steps(*arguments, rejected) if rejected else fast_steps(*arguments):
            tables[step.region] = table
            yield step, tables
            limits.next_table(len(table))


def key_of(attempt: Attempt) -> Hashable:
    """Return a key that is equal for two attempts at the same problem, whatever their walls and roots."""
    branch = attempt.branch
    return (
        frozenset(attempt.part),
        attempt.face_number,
        branch and (branch.order, frozenset(branch.sides.items())),
    )


def edge_list(edges: Iterable[Edge]) -> list[list[str]]:
    return sorted([edge.tail, edge.head] for edge in edges)


def renamed_word(word: GateWord, names: Mapping[str, str]) -> GateWord:
    return tuple(tuple(sorted(names[vertex] for vertex in letter)) for letter in word)


def renamed(record: Record, names: Mapping[str, str]) -> Record:
    """Return a record with each vertex replaced by its entry in ``names``."""

    def edges(legs: frozenset[Edge]) -> frozenset[Edge]:
        return frozenset(Edge(names[leg.tail], names[leg.head]) for leg in legs)

    placed = frozenset(names[vertex] for vertex in record.placed)
    return Record(
        renamed_word(record.word, names), placed, edges(record.routed), frozenset(map(edges, record.pending))
    )


class NotFoundError(Exception):
    """Their trace has something that our run cannot have. The arguments are the field, what and why."""


class ProblemFactory:
    """Builds the problems of one prepared instance from their headings."""

    def __init__(self, set_up: SetUp, settings: Settings, limits: SizeLimits) -> None:
        self.set_up, self.settings, self.limits = set_up, settings, limits
        self.scope = setup_scope(set_up)

    def problem(self, theirs: Json) -> TracedProblem:
        """Build the problem for a heading from ``read_problem``, with the wall and the root if stated."""
        prepared, canonical = self.set_up.prepared, self.scope.canonical
        wanted = theirs.get("missing", {canonical[vertex] for vertex in prepared.missing_vertices})
        part = tuple(
            v for found in missing_components(prepared) if canonical[found[0]] in wanted for v in found
        )
        if not part or {canonical[vertex] for vertex in part} != wanted:
            components = [{canonical[v] for v in found} for found in missing_components(prepared)]
            what = "Step 4 puts whole components of the missing vertices in a face"
            raise NotFoundError("missing", what, f"the components are {spell_value(components)}")
        instance = Instance(prepared.drawn, part, edges_at(prepared, part))
        branch = self._branch(instance, theirs["branch"]) if "branch" in theirs else None
        if not branch and theirs["face"] not in self._faces:
            what = f"no inner face has the cell {theirs['face']}"
            raise NotFoundError("face", what, nearest_name(theirs["face"], self._faces))
        number = OUTER_FACE if branch else self._faces[theirs["face"]]
        face = branch.face if branch else FaceInstance(instance, number)
        choices = self.settings.choices
        choices = choices._replace(wall=WallChoice(theirs.get("wall", choices.wall.value)))
        attempt = Attempt(part, number, branch, face, StripTree(streamline(face, choices), choices))
        if "root" in theirs:
            root = self._root(TracedProblem(self.set_up, attempt, choices.wall), theirs["root"])
            attempt.tree = StripTree(attempt.tree.face, choices, root)
        return TracedProblem(self.set_up, attempt, choices.wall)

    def scope_in(self, problem: TracedProblem) -> NameScope:
        """Return the scope of our names inside a problem."""
        return self.scope.in_problem(problem.roles, "")

    @cached_property
    def _faces(self) -> dict[StripName, int]:
        """The number of the inner face that holds each cell."""
        prepared, read = self.set_up.prepared, FieldReader(self.scope).cell
        decomposition = Decomposition(prepared.skeleton)
        any_face = FaceInstance(prepared, OUTER_FACE, decomposition)
        return {
            read(cell_name(any_face, s), ""): s.face for s in decomposition.strips if s.face != OUTER_FACE
        }

    def _branch(self, instance: Instance, theirs: Json) -> Branch:
        """Find the branch among those of our reduction, so that one which no mu gives is noticed."""
        canonical, reduction = self.scope.canonical, OuterReduction(instance)
        self.limits.next_table()
        for order, sides in reduction.guesses(self.settings.repairs):
            self.limits.budget.spend()
            if tuple(canonical[vertex] for vertex in order) == theirs["order"] and all(
                theirs[side.name.lower()]
                == {Edge(canonical[e.tail], canonical[e.head]) for e in sides if sides[e] is side}
                for side in SlitSide
            ):
                return reduction.branch(order, sides, self.settings.repairs)
        why = "tau holds distinct missing vertices of the problem, none with an edge from a drawn vertex"
        if theirs["order"] in (tuple(canonical[vertex] for vertex in order) for order in reduction.orders()):
            why = (
                "each missing edge at a vertex of tau is under one side; an edge to a drawn vertex that only "
                "one side reaches is under that side, and the edges to one class are under the same side"
            )
        raise NotFoundError("branch", "no tau and mu give this order and these sides", why)

    def _root(self, problem: TracedProblem, name: StripName) -> Strip:
        """Find the leaf in the named part, and make sure that it may be the root."""
        read, tree = FieldReader(self.scope_in(problem)).name, problem.tree
        leaves = {read(problem.name(s), "").whole: s for s in tree.face.strips if degree(s) == 1}
        if name.whole not in leaves:
            raise NotFoundError(
                "root", f"the strip tree has no leaf in {name.whole}", nearest_name(name, leaves)
            )
        if Repair.LEAVES in self.settings.repairs and leaves[name.whole] not in tree.possible_roots:
            what = f"{name} has a neighbour of a missing vertex, so it cannot be the root"
            raise NotFoundError("root", what, "the root has no table, so a leg there would never be routed")
        return leaves[name.whole]


class ObservedRun(Observer):
    """A run of the whole algorithm, which finds the verdict and the problems that a trace lists.

    Of a finished problem it keeps only the heading, from which the tree and the tables can be made again.
    """

    def __init__(self, factory: ProblemFactory, theirs: Json) -> None:
        self.factory = factory
        self.tried: list[tuple[Json, bool]] = []
        """The heading of each problem, as ``ProblemFactory.problem`` takes it, and whether it succeeded."""
        self._theirs: dict[Hashable, Json] = {}
        for problem in theirs.get("problems", ()):
            with suppress(NotFoundError):
                self._theirs.setdefault(key_of(factory.problem(problem).attempt), problem)
        self.extendable = run(
            factory.set_up.given, factory.settings, factory.limits.budget, None, self
        ).extendable

    def problems(self) -> Iterator[TracedProblem]:
        """Build each problem of the run again, one at a time."""
        for heading, succeeded in self.tried:
            problem = self.factory.problem(heading)
            problem.attempt.succeeded = succeeded
            yield problem

    def begun(self, attempt: Attempt) -> None:
        """Run a problem that their trace has with their wall and their root."""
        limits = self.factory.limits
        if theirs := self._theirs.get(key_of(attempt)):
            attempt.tree = self.factory.problem(theirs).tree
        limits.begin_problem(attempt.tree.face)
        limits.count_strips(attempt.tree.face)

    def table(self, attempt: Attempt, step: Transition, table: Table) -> None:
        self.factory.limits.next_table(len(table))

    def ended(self, attempt: Attempt) -> None:
        factory = self.factory
        ours = _heading(TracedProblem(factory.set_up, attempt, factory.settings.choices.wall), factory)
        theirs = self._theirs.get(key_of(attempt), {})
        self.tried.append(
            (ours | {key: theirs[key] for key in ("wall", "root") if key in theirs}, attempt.succeeded)
        )
        attempt.tables.clear()


# Problems and values in words


def describe(problem: TracedProblem, factory: ProblemFactory) -> str:
    """Say in one line which of our problems this is."""
    return spell_problem(_heading(problem, factory))


def _heading(problem: TracedProblem, factory: ProblemFactory) -> Json:
    return read_problem(problem.heading(), "", factory.scope)


_MOST_SHOWN = 12
"""A message shows at most this many members of a set."""


def spell_problem(heading: Json) -> str:
    """Say in one line which problem a heading describes, as ``read_problem`` gives it."""
    missing = spell_value(heading["missing"]) if "missing" in heading else "all missing vertices"
    if "branch" not in heading:
        return f"{missing} in the face of {heading['face']}"
    order, left, right = (heading["branch"][key] for key in ("order", "left", "right"))
    sides = f", left {spell_value(left)}, right {spell_value(right)}" if order else ""
    return f"{missing} in the outer face, tau {spell_value(order)}{sides}"


def nearest_name(name: StripName, known: Iterable[StripName]) -> str:
    """Say what a name of a cell or a part lacks, or has too much, to be one of the known names.

    >>> nearest_name(StripName("s", "r"), [StripName("s", "r", "left")])
    'the name lacks its "side": s->r is a drawn edge, so add "side": "left" for the cell on that side of it'
    """
    known = list(known)
    cells = [each for each in known if each[:2] == name[:2]]

    def either(values: Iterable[str]) -> str:
        return " or ".join(f'"{value}"' for value in sorted(set(values)))

    if not cells:
        if any(each[:2] == (name.top, name.bottom) for each in known):
            return 'its "bottom" and its "top" are swapped; heights grow along the edges'
        near = {
            str(StripName(*each[:3])) for each in known if name.bottom == each.bottom or name.top == each.top
        }
        found = f"with this bottom or this top, there are {spell_value(near)}" if near else "none has either"
        return f"a cell is named by the vertices on its bottom and its top line; {found}"
    if parts := [each.part for each in cells if each.side == name.side]:
        return f'in this cell, "part" must be {either(parts)}'
    edge, sides = f"{name.bottom}->{name.top}", either(each.side for each in cells)
    if not cells[0].side:
        return f'leave out "side", since no drawn edge {edge} is a wall of this cell'
    if name.side:
        return f'here "side" must be {sides}, the side of the edge {edge} on which the cell lies'
    remedy = f'add "side": {sides} for the cell on that side of it'
    return f'the name lacks its "side": {edge} is a drawn edge, so {remedy}'


def spell_value(value: Any) -> str:
    """Write the value of a field for a message.

    >>> spell_value(frozenset([Edge("A", "x"), Edge("s", "A")])), spell_value(("A", "B"))
    ('{A->x, s->A}', '(A, B)')
    """
    match value:
        case None:
            return "none"
        case Edge():
            return f"{value.tail}->{value.head}"
        case StripName() | str():
            return str(value)
        case dict():
            return "; ".join(f"{key} {spell_value(each)}" for key, each in value.items()) or "none"
        case tuple():
            return f"({', '.join(map(spell_value, value))})"
    items = sorted(map(spell_value, value))
    return "{" + ", ".join(items[:_MOST_SHOWN] + ["..."] * (len(items) > _MOST_SHOWN)) + "}"
