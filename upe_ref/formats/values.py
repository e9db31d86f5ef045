"""The values of attributes, whether a format holds them as text, as JSON or as Python objects."""

import re
from collections.abc import Iterable, Mapping
from numbers import Number, Rational, Real
from typing import Any

from upe_ref.formats.diagram.coordinates import parse_pairs, parse_place
from upe_ref.formats.diagram.sizes import check_size
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

_NUMPY = re.compile(r"\b(?:np\.|numpy\.)?(?:array|float\d+|int\d+)(?=\()")
_SEPARATOR = re.compile(r"[\s,;()\[\]]+")
_NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++|/\d++)?")


def word(value: object) -> str:
    """A value as a keyword. pydot leaves the quotes on."""
    return "" if value is None else str(value).strip().strip('"').lower()


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def truth(key: str, value: object) -> bool:
    if word(value) not in ("true", "yes", "1", "1.0", "false", "no", "0", "0.0", ""):
        raise InputError(f"{key}={shown(value)} is neither true nor false")
    return word(value) in ("true", "yes", "1", "1.0")


def count_numbers(value: object, depth: int = 6) -> int:
    """How many numbers a value holds. Text counts if it is nothing else, but for a shape's name or keys."""
    if isinstance(value, str):
        words = _words(re.sub(r"""^\s*(?i:point|linestring)|["']?\b[xyz]["']?\s*[:=]|[{}]""", " ", value))
        return len(words) if all(map(_NUMBER.fullmatch, words)) else 0
    if isinstance(value, Iterable) and depth:
        parts = value.values() if isinstance(value, Mapping) else value
        return sum(count_numbers(part, depth - 1) for part in parts)
    if hasattr(value, "__geo_interface__"):
        return count_numbers(value.__geo_interface__)
    return int(isinstance(value, Number) and not isinstance(value, bool))


def position(value: Any, max_digits: int) -> tuple[Point | None, object]:
    """The point in ``"x,y"``, ``(x, y)`` or ``{"x": x, "y": y}``, and its third coordinate or None."""
    if isinstance(value, Mapping):
        if value and "x" not in value and "y" not in value:
            raise InputError(f"a position has the keys x and y, not {shown(next(iter(value)))}")
        return place(value.get("x"), value.get("y"), max_digits), value.get("z")
    if not isinstance(value, Iterable):
        raise InputError(f"a position is (x, y), not {shown(value)}")
    parts = _words(value) if isinstance(value, str) else list(value)
    if len(parts) not in (2, 3):
        raise InputError(f"a position is (x, y), not {shown(value)}")
    return place(parts[0], parts[1], max_digits), parts[2] if len(parts) == 3 else None


def place(x: object, y: object, max_digits: int) -> Point | None:
    """numpy's short floats mean what they print."""
    x, y = (str(v) if isinstance(v, Real) and not isinstance(v, Rational) else v for v in (x, y))
    if any(isinstance(v, Iterable) and not isinstance(v, str) for v in (x, y)):
        raise InputError("a coordinate is one number, not a list")
    return parse_place(x, y, max_digits)


def points(key: str, value: Any, max_digits: int) -> tuple[Point, ...]:
    """A list of positions, or their coordinates in one row."""
    if isinstance(value, str):
        groups = re.findall(r"[(\[]([^()\[\]]+)[)\]]", _NUMPY.sub("", value)) or value.split()
        if not (groups and all(len(_words(group)) == 3 for group in groups)):
            return parse_pairs(" ".join(_words(value)), max_digits)
        value = groups
    if not isinstance(value, Iterable):
        raise InputError(f"its {key} must be a list of points, not {shown(value)}")
    items = [value] if isinstance(value, Mapping) else list(value)
    check_size(len(items), "points in one list")
    if len(items) % 2 == 0 and all(count_numbers(v) == 1 and _is_scalar(v) for v in items):
        items = list(zip(items[::2], items[1::2], strict=True))
    found = [position(item, max_digits)[0] for item in items]
    if None in found:
        raise InputError(f"its {key} must be a list of points")
    return tuple(filter(None, found))


def _is_scalar(value: object) -> bool:
    return isinstance(value, str | Number)


def _words(text: str) -> list[str]:
    """Graphviz marks a pinned point with a final ``!``."""
    bare = _NUMPY.sub("", text).strip().strip('"').removesuffix("!")
    return [part for part in _SEPARATOR.split(bare) if part]
