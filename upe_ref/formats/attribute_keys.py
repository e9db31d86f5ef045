"""Which key of a file stands for which meaning, and which look like geometry that we do not read."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from upe_ref.formats.values import count_numbers, word
from upe_ref.model.errors import InputError, shown

Values = Mapping[Any, Any]

PLACES = ("pos", "position", "x", "y")

_AXIS = "(?:pos|position|coord|coordinate|loc|location|cent(?:er|re)|layout|node|graphics|viz|[cfp])"
_UNREAD_AXIS = re.compile(rf"{_AXIS}[xy]|[xy]{_AXIS}?|lat(itude)?|lon(gitude)?|lng|left|top")
_UNREAD_POINTS = re.compile(
    r"(node|vertex|edge|abs|absolute|layout|screen|initial|2d|3d)?"
    r"(pos|positions?|coords?|coordinates?|geometry|layout|route|routing|path|curve|splines?|bends?)(2d|3d)?"
    r"|(bend|way|control|route|routing|path|edge|break|source|target|start)?points?"
    r"|xyz?|loc|location|cent(er|re)|bounds|graphics|viz|sections|line|polyline|vertices|via"
)
_UNREAD_DIRECTION = {
    "direction": ("back", "backward", "backwards", "reverse", "reversed", "both", "none", "undirected", "-1"),
    "arrows": ("from",),
    **dict.fromkeys(("reversed", "reverse", "bidirectional"), ("true", "yes", "1")),
}


def find_keys(keys: Iterable[Any], meanings: tuple[str, ...]) -> dict[str, str]:
    """The key for each meaning. ``X`` stands for ``x`` only if the file has no exact key for a position."""
    alike = defaultdict(list)
    for key in dict.fromkeys(keys):
        if _plain(key) in meanings and key[0] != "_":
            alike[_plain(key)].append(key)
    exact = {meaning for meaning, found in alike.items() if meaning in found}
    if "pos" in exact or exact >= {"x", "y"}:
        alike = defaultdict(list, {m: found for m, found in alike.items() if m in exact or m not in PLACES})
    for meaning, found in alike.items():
        if len(found) > 1 and meaning not in exact and meaning not in ("label", "name", "style", "type"):
            raise InputError(f"{shown(found[0])} and {shown(found[1])} could both mean {meaning}; rename one")
    return {meaning: meaning if meaning in exact else found[0] for meaning, found in alike.items()}


def unread_axes(values: Values) -> str | None:
    """The first of two or more keys that look like one coordinate each, unless they are a spare X and Y."""
    axes = [key for key, v in values.items() if _UNREAD_AXIS.fullmatch(_plain(key)) and count_numbers(v)]
    return str(axes[0]) if len(axes) > 1 and any(_plain(key) not in PLACES for key in axes) else None


def unread_points(values: Values) -> str | None:
    """A key whose name and value both look like a point or a list of points."""
    return next((k for k, v in values.items() if _UNREAD_POINTS.fullmatch(_plain(k)) and _has_point(v)), None)


def check_direction_keys(values: Values) -> None:
    for key, value in values.items():
        if _plain(key) in _UNREAD_DIRECTION and word(value) in _UNREAD_DIRECTION[_plain(key)]:
            advice = "write it from its tail to its head, or with directed=false"
            raise InputError(f"it has {key}={shown(value)}, which we do not read; {advice}")


def _has_point(value: object, depth: int = 6) -> bool:
    """The numbers in a record may be a size or a colour."""
    if not isinstance(value, Mapping):
        return count_numbers(value) > 1
    named = any(_UNREAD_AXIS.fullmatch(_plain(key)) for key in value)
    return named or bool(depth and any(_has_point(part, depth - 1) for part in value.values()))


@lru_cache(maxsize=1024)
def _plain(key: object) -> str:
    return re.sub(r"[\s_.:-]", "", key).lower() if isinstance(key, str) else ""
