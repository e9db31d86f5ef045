"""Reading a trace, whole or partial, into values that can be compared with ``==``.

Vertices become their canonical names, lists without an order become sets, and records become ``Record``s. The
comparison sends our own entries through the same readers, so both sides are normalised in one way.
"""

from typing import Any, Literal, NamedTuple

from upe_ref.instance import Instance, read_instance
from upe_ref.model.drawing import Edge, Json
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import sweep_keys
from upe_ref.paper.choices import WallChoice
from upe_ref.paper.repairs import REPAIR_NAMES
from upe_ref.paper.s5_records import Letter, Record
from upe_ref.paper.s6_transitions import StripKind, Violation
from upe_ref.tracing.json_values import (
    MalformedError,
    ValueReader,
    anything,
    at_least,
    list_of,
    members,
    object_of,
    one_of,
    or_null,
    set_of,
    text,
)
from upe_ref.tracing.names import CHILDREN, FORMAT, STREAMLINING, CellPart, NameScope


class StripName(NamedTuple):
    """The name of a strip, or of a cell if only the first three fields are given. ``names`` defines them."""

    bottom: str
    top: str
    side: str = ""
    part: str = CellPart.WHOLE.value
    piece: int = 0
    of: int = 0
    """The number of pieces in the part. If this and ``piece`` are 0, the piece nearest the root is meant."""

    @property
    def whole(self) -> "StripName":
        """The name without the number of the piece, which identifies the part."""
        return self._replace(piece=0, of=0)

    def __str__(self) -> str:
        cell = f"{self.bottom}..{self.top}" + (f" {self.side}" if self.side else "")
        part = "" if self.part == CellPart.WHOLE.value else f", {self.part}"
        return cell + part + (f", piece {self.piece} of {self.of}" if self.of else "")


class ListedTable(NamedTuple):
    """A table whose records give only some ``fields``. Their other fields are left empty."""

    fields: tuple[str, ...]
    records: frozenset[Record]


class FieldReader:
    """The readers for a strip's entry and for all that it holds, with the vertex names of one scope."""

    def __init__(self, scope: NameScope) -> None:
        self.vertex = scope.vertex
        self.edge = list_of(self.vertex, lambda ends: Edge(*ends), 2)
        self._word, bundles = list_of(self._letter), set_of(set_of(self.edge))
        self._record = {
            "word": self._word,
            "placed": set_of(self.vertex),
            "routed": set_of(self.edge),
            "pending": bundles,
        }
        self._cell: dict[str, ValueReader] = {
            "bottom": self.vertex,
            "top": self.vertex,
            "side": one_of("left", "right"),
        }
        vertices = list_of(self.vertex, lambda found: frozenset(found) - {STREAMLINING})
        of_pair = {"of": self.vertex, "by": self.vertex, "vertices": vertices}
        by_pair = list_of(
            object_of(of_pair, *of_pair),
            lambda entries: frozenset((e["of"], e["by"], v) for e in entries for v in e["vertices"]),
        )
        region = object_of(
            {
                "walk": list_of(
                    self.vertex, lambda walk: _either_way(tuple(v for v in walk if v != STREAMLINING))
                ),
                **dict.fromkeys(("internal", "external", "interesting"), vertices),
                **dict.fromkeys(("enclosed", "attached"), by_pair),
                "bundles": bundles,
            }
        )
        self._strip = {
            "name": self.name,
            "parent": or_null(self.name),
            "children": _by_role(or_null(self.name)),
            "kind": one_of("root", *(kind.value for kind in StripKind)),
            "lies": one_of("below", "above"),
            "gate": list_of(list_of(anything, length=2), length=2),
            "region": region,
            "rest": region,
            "table": self._table,
            "rejected": list_of(self._rejection),
        }

    def strip(self, data: Any, where: str) -> Json:
        """Read a strip's entry. The result also has the entry's path, under the key "where"."""
        return {**object_of(self._strip, "name")(data, where), "where": where.removeprefix(".")}

    def cell(self, data: Any, where: str) -> StripName:
        """Read the name of a cell."""
        return StripName(**object_of(self._cell, "bottom", "top")(data, where))

    def name(self, data: Any, where: str) -> StripName:
        """Read the name of a strip."""
        more = {"part": one_of(*(part.value for part in CellPart)), "piece": at_least(1), "of": at_least(1)}
        name = StripName(**object_of(self._cell | more, "bottom", "top")(data, where))
        if name.piece > name.of or (name.of and not name.piece):
            raise MalformedError(where, "'piece' and 'of' come together, and 'piece' is at most 'of'")
        return name

    def _letter(self, data: Any, where: str) -> Letter:
        if not isinstance(data, list | tuple):
            return (self.vertex(data, where),)
        if len(data) not in (1, 2):
            raise MalformedError(where, "a letter has one vertex or two")
        return tuple(list_of(self.vertex, sorted)(data, where))

    def _whole_record(self, data: Any, where: str) -> Record:
        return Record(**object_of(self._record, *Record._fields)(data, where))

    def _table(self, data: Any, where: str) -> ListedTable:
        records = list_of(object_of(self._record))(data, where)
        fields = tuple(records[0]) if records else Record._fields
        for index, record in enumerate(records):
            if not record or tuple(record) != fields:
                raise MalformedError(
                    f"{where}[{index}]", "a table's records all have the same fields, one or more"
                )
        return ListedTable(fields, frozenset(Record(**record) for record in records))

    def _rejection(self, data: Any, where: str) -> Json:
        """Read a rejection. The result also has the rule that is said to fail, under the key "violation"."""
        shapes = {
            "children": _by_role(self._whole_record),
            "corner": self._word,
            "record": or_null(self._whole_record),
            "condition": at_least(0),
            "check": at_least(1),
        }
        rejection: Json = object_of(shapes, "children", "record")(data, where)
        if ("condition" in rejection) == ("check" in rejection):
            raise MalformedError(where, "a rejection has either a 'condition' or a 'check'")
        rule: Literal["check", "condition"] = "check" if "check" in rejection else "condition"
        return rejection | {"violation": Violation(rule, rejection[rule])}


def _by_role(shape: ValueReader) -> ValueReader:
    """Return a reader of an object with one value for each child of a strip."""

    def read(data: Any, where: str) -> Json:
        children: Json = object_of({role: shape for roles in CHILDREN.values() for role in roles})(
            data, where
        )
        if tuple(children) not in CHILDREN.values():
            raise MalformedError(
                where, "the children are 'only', or 'upper' and 'lower', or 'left' and 'right'"
            )
        return children

    return read


def _either_way(walk: tuple[str, ...]) -> tuple[str, ...]:
    """Return a walk or its reverse, whichever is smaller, since a trace may give either."""
    return min(walk, walk[::-1])


_MAX_DIGITS = 100_000
"""Coordinates in a set-up may be this long. Step 3 makes them several times as long as the instance's."""
_VERDICT, _WALL = one_of("yes", "no"), one_of(*(wall.value for wall in WallChoice))


def read_trace(data: object, instance: Instance) -> Json:
    """Read a parsed trace of the instance. A malformed one raises InputError, with the path of the fault."""
    if "format" not in members(data, ""):
        raise MalformedError("", "the field 'format' is missing")
    assert isinstance(data, dict)
    one_of(FORMAT)(data["format"], "format")
    scope = NameScope.of([*instance.drawn.vertices, *instance.missing_vertices])
    scope = scope.after_setup(data.get("names", {}), "names")
    shapes = {
        "format": anything,
        "verdict": _VERDICT,
        "certified": one_of(True, False),
        "warning": text,
        "without": set_of(one_of(*REPAIR_NAMES)),
        "words": one_of("linear", "printed"),
        "wall": _WALL,
        "ties": list_of(scope.vertex),
        "names": anything,
        "setup": lambda setup, where: read_setup(setup, where, scope),
        "refusal": or_null(text),
        "problems": list_of(lambda problem, where: read_problem(problem, where, scope)),
    }
    trace: Json = object_of(shapes)(data, "")
    return trace


def read_setup(data: Any, where: str, scope: NameScope) -> Json:
    """Read the instance after Steps 1 to 3. Of its coordinates, only the order of the heights is kept."""
    try:
        drawing, vertices, edges = read_instance(data, _MAX_DIGITS)
    except InputError as error:
        raise MalformedError(where, str(error)) from None

    def canonical_edges(found: tuple[Edge, ...]) -> frozenset[Edge]:
        return frozenset(Edge(scope.vertex(e.tail, where), scope.vertex(e.head, where)) for e in found)

    rising = sorted(zip(sweep_keys(list(drawing.vertices.values())), drawing.vertices, strict=True))
    return {
        "drawn edges": canonical_edges(drawing.edges),
        "missing vertices": frozenset(scope.vertex(vertex, where) for vertex in vertices),
        "missing edges": canonical_edges(edges),
        "heights": tuple(scope.vertex(vertex, where) for _, vertex in rising),
    }


def read_problem(data: Any, where: str, outer: NameScope) -> Json:
    """Read a problem. Its own names hold within it, except in the fields that say which problem it is."""
    before = FieldReader(outer)
    inside = FieldReader(outer.in_problem(members(data, where).get("names", {}), f"{where}.names"))
    branch = {"order": list_of(before.vertex), "left": set_of(before.edge), "right": set_of(before.edge)}
    shapes = {
        "missing": set_of(before.vertex),
        "face": lambda face, at: (
            one_of("outer")(face, at) if isinstance(face, str) else before.cell(face, at)
        ),
        "branch": object_of(branch, *branch),
        "names": anything,
        "edges": set_of(inside.edge),
        "wall": _WALL,
        "root": inside.name,
        "streamlined": members,
        "verdict": _VERDICT,
        "strips": list_of(inside.strip),
    }
    problem: Json = object_of(shapes, "face")(data, where)
    if (problem["face"] == "outer") != ("branch" in problem):
        raise MalformedError(where, "a problem has a 'branch' exactly if its face is 'outer'")
    return problem | {"where": where.removeprefix(".")}
