"""A *problem* is one run of the dynamic program: missing vertices, a face and perhaps a branch."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from functools import cached_property

from upe_ref.model.drawing import Edge, Json
from upe_ref.paper.choices import WallChoice
from upe_ref.paper.outer import SlitSide
from upe_ref.paper.program import Program
from upe_ref.paper.records import GateWord, Record
from upe_ref.paper.regions import Region
from upe_ref.paper.stages import Attempt, Settings, SetUp
from upe_ref.paper.transitions import Table, Transition
from upe_ref.paper.verdicts import Rejection
from upe_ref.setup.strips import Strip
from upe_ref.tracing.limits import TraceBudget
from upe_ref.tracing.names import branch_roles
from upe_ref.tracing.strips import PiecePosition, cell_name, places

Tables = dict[Region | None, Table]
"""None stands for a dummy child."""


class Problem:
    def __init__(self, set_up: SetUp, attempt: Attempt, wall: WallChoice) -> None:
        self.attempt, self.tree, self.wall = attempt, attempt.tree, wall
        self.roles = branch_roles(set_up, attempt.branch) if attempt.branch else {}

    @cached_property
    def places(self) -> dict[Strip, PiecePosition]:
        return places(self.attempt.face, self.tree.face)

    def name(self, strip: Strip) -> Json:
        cell, part, piece, pieces = self.places[strip]
        return {**cell_name(self.attempt.face, cell), "part": part.value, "piece": piece, "of": pieces}

    def heading(self) -> Json:
        """The fields that say which problem this is."""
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
        self, settings: Settings, allowance: TraceBudget, rejected: Callable[[Rejection], None] | None = None
    ) -> Iterator[tuple[Transition, Tables]]:
        """Each strip but the root, from the leaves, with the tables so far, also past an empty one."""
        allowance.admit(self.tree.face)
        tables: Tables = {None: {Record(): None}}
        for step, table in Program(settings.repairs, allowance, settings.short, rejected).steps(self.tree):
            tables[step.region] = table
            yield step, tables
            allowance.next_table(len(table))


def key_of(attempt: Attempt) -> Hashable:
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
    def edges(legs: frozenset[Edge]) -> frozenset[Edge]:
        return frozenset(Edge(names[leg.tail], names[leg.head]) for leg in legs)

    placed = frozenset(names[vertex] for vertex in record.placed)
    return Record(
        renamed_word(record.word, names), placed, edges(record.routed), frozenset(map(edges, record.pending))
    )
