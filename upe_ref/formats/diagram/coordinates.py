"""Numbers as other programs write them: ``.5``, ``5.`` and ``1.0E7`` as well as what we write."""

import re

from upe_ref.formats.diagram.sizes import check_size, count_bits
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import MAX_DIGITS, Point, Ratio, parse_number

_BARE_POINT = re.compile(r"([+-]?)(?:(\.[0-9]+)|([0-9]+)\.)([eE][+-]?[0-9]+)?")
_SEPARATOR = re.compile(r"[\s,;()\[\]]+")


def parse_coordinate(value: object, max_digits: int = MAX_DIGITS) -> Ratio:
    if isinstance(value, str):
        value = value.strip()
        if found := _BARE_POINT.fullmatch(value):
            value = "{}0{}{}{}".format(*found.groups(""))
    numerator, denominator = parse_number(value, max_digits)
    count_bits(numerator.bit_length() + denominator.bit_length())
    return numerator, denominator


def parse_place(x: object, y: object, max_digits: int = MAX_DIGITS) -> Point | None:
    """The point with these coordinates, or None if there is neither."""
    if x in (None, "") and y in (None, ""):
        return None
    if x in (None, "") or y in (None, ""):
        raise InputError("it has only one of x and y")
    return Point.of(parse_coordinate(x, max_digits), parse_coordinate(y, max_digits))


def parse_pairs(text: str, max_digits: int = MAX_DIGITS) -> tuple[Point, ...]:
    """Points written as x, y, x, y, ... with any of the usual separators."""
    words = _SEPARATOR.split(text)
    check_size(len(words) // 2, "points in one list")
    numbers = [parse_coordinate(word, max_digits) for word in words if word]
    if len(numbers) % 2:
        raise InputError(f"{shown(text)} is not made of pairs x,y")
    return tuple(map(Point.of, numbers[::2], numbers[1::2]))


def parse_pair(text: str, max_digits: int = MAX_DIGITS) -> Point:
    """One point. Graphviz marks a pinned one with a final ``!``."""
    points = parse_pairs(text.strip().removesuffix("!"), max_digits)
    if len(points) != 1:
        raise InputError(f"the position {shown(text)} is not x,y")
    return points[0]


def shifted(point: Point, offset: Point) -> Point:
    return Point.reduced(
        point.x * offset.w + offset.x * point.w, point.y * offset.w + offset.y * point.w, point.w * offset.w
    )


def spot(point: Point) -> complex:
    """The point in floats, for heuristics and display."""
    return complex(point.x / point.w, point.y / point.w)
