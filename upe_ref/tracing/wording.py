"""Problems and the values of fields, in one line each."""

from typing import Any

from upe_ref.model.drawing import Edge, Json
from upe_ref.paper.records import Record, spell
from upe_ref.tracing.fields import StripName

_MOST = 12


def spell_problem(heading: Json) -> str:
    """Of a problem as it was read."""
    missing = spell_value(heading["missing"]) if "missing" in heading else "all missing vertices"
    if "branch" not in heading:
        return f"{missing} in the face of {heading['face']}"
    order, left, right = (heading["branch"][key] for key in ("order", "left", "right"))
    sides = f", left {spell_value(left)}, right {spell_value(right)}" if order else ""
    return f"{missing} in the outer face, tau {spell_value(order)}{sides}"


def spell_value(value: Any) -> str:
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
    return "{" + ", ".join(items[:_MOST] + ["..."] * (len(items) > _MOST)) + "}"


def spell_record(record: Record, fields: tuple[str, ...]) -> str:
    if fields == Record._fields:
        return str(record)
    parts = (
        f"{key} {spell(record.word) if key == 'word' else spell_value(getattr(record, key))}"
        for key in fields
    )
    return f"({', '.join(parts)})"


def contrast(theirs: Any, ours: Any) -> str:
    if not isinstance(ours, frozenset):
        return f"theirs is {spell_value(theirs)}, and ours is {spell_value(ours)}"
    sides = (("theirs", theirs - ours), ("ours", ours - theirs))
    return ", and ".join(f"only {whose} has {spell_value(found)}" for whose, found in sides if found)
