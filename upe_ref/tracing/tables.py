"""Comparing one strip's table and rejections with another program's."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from upe_ref.model.drawing import Json
from upe_ref.paper.records import Record
from upe_ref.paper.transitions import Combination
from upe_ref.tracing.fields import ListedTable
from upe_ref.tracing.names import NameScope
from upe_ref.tracing.problem import renamed
from upe_ref.tracing.reasons import Reasons
from upe_ref.tracing.wording import spell_record
from upe_ref.tracing.writing import CHILDREN, record_entry, record_order

_FOREIGN = "it names something that is no missing vertex or leg of this problem"


class Mismatch(NamedTuple):
    field: str
    what: str
    why: str = ""
    record: Json | None = None


def table_mismatch(theirs: ListedTable, reasons: Reasons, scope: NameScope) -> Mismatch | None:
    """At the simplest record that only one side has."""
    ours: dict[Record, Record] = {}
    for record in reasons.tables[reasons.step.region]:
        meant = renamed(record, scope.meanings)
        ours.setdefault(Record(**{field: getattr(meant, field) for field in theirs.fields}), record)
    if not (odd := theirs.records.symmetric_difference(ours)):
        return None
    first = min(odd, key=record_order)
    if first in ours:
        whose, why = "ours", reasons.derived(ours[first])
    elif theirs.fields != Record._fields:
        whose, why = "theirs", "none of our records has these fields; give all four to learn the check"
    else:
        known = _in_our_names(first, reasons, scope)
        whose, why = "theirs", reasons.lacking(known) if known else _FOREIGN
    more = f"; the tables differ in {len(odd)} records" * (len(odd) > 1)
    entry = {field: value for field, value in record_entry(first).items() if field in theirs.fields}
    return Mismatch("table", f"only {whose} has {spell_record(first, theirs.fields)}{more}", why, entry)


def rejection_mismatches(theirs: tuple[Json, ...], reasons: Reasons, scope: NameScope) -> Iterator[Mismatch]:
    """Programs try other combinations in other orders, so we judge theirs. Any true number will do."""
    kind = reasons.step.kind
    for index, rejection in enumerate(theirs):
        field, meant, claim = f"rejected[{index}]", rejection["record"], rejection["failure"]
        what = f"they reject {meant or 'these children'} by {claim.rule} {claim.number}"
        entry = meant and record_entry(meant)
        if not CHILDREN[kind] or tuple(rejection["children"]) != CHILDREN[kind]:
            yield Mismatch(field, what, f"the strip is {kind.value}, and has other children", entry)
            continue
        corner = rejection.get("corner", ())
        given = [*rejection["children"].values(), meant or Record(), Record(corner)]
        known = [ours for each in given if (ours := _in_our_names(each, reasons, scope))]
        if len(known) < len(given):
            yield Mismatch(field, what, _FOREIGN, entry)
            continue
        *children, record, at_corner = known
        combination = Combination(tuple(children), at_corner.word)
        failed = reasons.failed(combination, meant and record)
        if claim not in failed:
            found = f"fails only {reasons.spell_failures(failed)}" if failed else "fails nothing"
            yield Mismatch(field, what, f"with {reasons.spell(combination)} it {found}", entry)


def _in_our_names(record: Record, reasons: Reasons, scope: NameScope) -> Record | None:
    with suppress(KeyError):
        if reasons.is_known(ours := renamed(record, scope.names)):
            return ours
    return None
