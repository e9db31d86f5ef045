"""The shapes of a strip's fields, down to records and names."""

from typing import Any, Literal, NamedTuple

from upe_ref.model.drawing import Edge, Json
from upe_ref.paper.records import Letter, Record
from upe_ref.paper.transitions import StripKind
from upe_ref.paper.verdicts import Violation
from upe_ref.tracing.names import STREAMLINING, NameScope
from upe_ref.tracing.shapes import (
    MalformedError,
    ValueReader,
    anything,
    at_least,
    list_of,
    object_of,
    one_of,
    or_null,
    set_of,
)
from upe_ref.tracing.strips import CellPart
from upe_ref.tracing.writing import CHILDREN


class StripName(NamedTuple):
    bottom: str
    top: str
    side: str = ""
    part: str = CellPart.WHOLE.value
    piece: int = 0
    of: int = 0
    """Both are 0 for the piece nearest the root."""

    @property
    def whole(self) -> "Name":
        return self._replace(piece=0, of=0)

    def __str__(self) -> str:
        cell = f"{self.bottom}..{self.top}" + (f" {self.side}" if self.side else "")
        part = "" if self.part == CellPart.WHOLE.value else f", {self.part}"
        return cell + part + (f", piece {self.piece} of {self.of}" if self.of else "")


class ListedTable(NamedTuple):
    """A table, of whose records only some fields may be given. The others are empty."""

    fields: tuple[str, ...]
    records: frozenset[Record]


class FieldReader:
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
            lambda all_: frozenset(tuple(s.values()) for s in all_ if s["vertices"]),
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
        return {**object_of(self._strip, "name")(data, where), "where": where.removeprefix(".")}

    def cell(self, data: Any, where: str) -> StripName:
        return StripName(**object_of(self._cell, "bottom", "top")(data, where))

    def name(self, data: Any, where: str) -> StripName:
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
        return rejection | {"failure": Violation(rule, rejection[rule])}


def _by_role(shape: ValueReader) -> ValueReader:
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
    """Where a walk starts depends on the wall that holds the gate's vertex."""
    return min(walk, walk[::-1])
