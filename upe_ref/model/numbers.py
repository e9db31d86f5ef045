"""Exact numbers and points, and how they are read from JSON and written to it.

A point is three integers in homogeneous coordinates, so every predicate is a determinant and nothing is ever
divided or rounded. certificates/format.md says how numbers may be written.
"""

import re
import sys
from collections.abc import Sequence
from decimal import Decimal
from math import gcd
from numbers import Rational
from typing import NamedTuple

from upe_ref.model.errors import InputError, shown

MAX_DIGITS = 4000
"""The default limit on the digits of one number, counting those that its exponent stands for."""

Ratio = tuple[int, int]
"""A numerator and a positive denominator."""

_DECIMAL = re.compile(r"([+-]?)([0-9]+)(?:\.([0-9]+))?(?:[eE]([+-]?[0-9]+))?")
_FRACTION = re.compile(r"([+-]?[0-9]+)/([0-9]+)")
_PLAIN = 10**sys.int_info.str_digits_check_threshold
"""Python converts an integer below this bound to text, whatever its cap on digits is set to."""


class Numeral(str):
    """The text of a JSON number, kept as written. It is accepted as a number, but never as a vertex's id."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str.__str__(self)


class Point(NamedTuple):
    """The point (x/w, y/w), with w > 0 and no common factor, so that equal points are equal tuples.

    The slices ``point[::2]`` and ``point[1:]`` are its two coordinates, each as a ``Ratio``.

    >>> Point.of((1, 2), (2, 3))
    Point(x=3, y=4, w=6)
    """

    x: int
    y: int
    w: int = 1

    @staticmethod
    def of(x: Ratio, y: Ratio) -> "Point":
        return Point.reduced(x[0] * y[1], y[0] * x[1], x[1] * y[1])

    @staticmethod
    def reduced(x: int, y: int, w: int) -> "Point":
        common = gcd(x, y, w) if w > 0 else -gcd(x, y, w)
        return Point(x // common, y // common, w // common)

    def to_json(self) -> list[int | str]:
        return [number_to_json(self.x, self.w), number_to_json(self.y, self.w)]

    def __str__(self) -> str:
        return "({}, {})".format(*(f"{Decimal(v) / Decimal(self.w):.10g}" for v in (self.x, self.y)))


def turn(a: Point, b: Point, c: Point) -> int:
    """Return a positive number if c is left of the line from a to b, a negative one if right, and 0 if on it.

    >>> turn(Point(0, 0), Point(0, 1), Point(-1, 5))
    1
    """
    ax, ay, aw = a
    bx, by, bw = b
    cx, cy, cw = c
    return ax * (by * cw - cy * bw) - ay * (bx * cw - cx * bw) + aw * (bx * cy - cx * by)


def meeting_point(a: Point, b: Point, c: Point, d: Point) -> Point:
    """Return the point where the lines ab and cd meet. They must not be parallel."""
    from_a, from_b = turn(c, d, a), turn(c, d, b)
    return Point.reduced(*(q * from_a - p * from_b for p, q in zip(a, b, strict=True)))


def sweep_keys(points: Sequence[Point]) -> list[tuple[int, int]]:
    """Return for each point a pair of integers (y, x), such that the pairs compare exactly as the points do.

    Sorting by such keys is much faster than sorting by a predicate. Distinct ratios with denominators up to
    2**b differ by at least 2**-2b, so rounding down after a shift by 2b bits keeps them apart.
    """
    shift = 2 * (max((p.w for p in points), default=1) - 1).bit_length()
    return [((y << shift) // w, (x << shift) // w) for x, y, w in points]


def parse_number(value: object, max_digits: int = MAX_DIGITS) -> Ratio:
    """Return the exact value of a number as it is written. A float means its shortest decimal form.

    >>> parse_number(0.1), parse_number("-4/6"), parse_number("2e3")
    ((1, 10), (-4, 6), (2000, 1))
    """
    if isinstance(value, Rational) and not isinstance(value, bool):
        return int(value.numerator), int(value.denominator)
    if isinstance(value, float):
        value = float.__repr__(value)
    text = str(value) if isinstance(value, str | Decimal) else ""
    if len(text) > 2 * max_digits + 2:
        raise _too_long(text, max_digits)
    if found := _FRACTION.fullmatch(text):
        if max(map(len, found.groups())) > max_digits:
            raise _too_long(text, max_digits)
        if not found[2].strip("0"):
            raise InputError(f"{shown(text)} has a zero denominator")
        return _integer(found[1]), _integer(found[2])
    if found := _DECIMAL.fullmatch(text):
        sign, whole, part, exponent = found.groups("")
        power = _integer(exponent or "0")
        if len(whole) + len(part) + abs(power) > max_digits:
            raise _too_long(text, max_digits)
        power -= len(part)
        return _integer(sign + whole + part) * 10 ** max(power, 0), 10 ** max(-power, 0)
    raise InputError(f'{shown(value)} is not a number; write an integer, a decimal or "p/q"')


def parse_point(value: object, max_digits: int = MAX_DIGITS) -> Point:
    """Read a point that is given as ``[x, y]``."""
    if not isinstance(value, (list, tuple)) or len(value) != 2:
        raise InputError(f"a point is [x, y], not {shown(value)}")
    x, y = value
    if type(x) is int and type(y) is int:
        return Point(x, y)
    return Point.of(parse_number(x, max_digits), parse_number(y, max_digits))


def point_between(start: Point, end: Point, numerator: int, denominator: int) -> Point:
    """Return the point at the given fraction of the way from ``start`` to ``end``.

    >>> point_between(Point(0, 0), Point(1, 3), 1, 3).to_json()
    ['1/3', 1]
    """
    x, y = (start[i] * end.w * (denominator - numerator) + end[i] * start.w * numerator for i in (0, 1))
    return Point.reduced(x, y, start.w * end.w * denominator)


def number_to_json(numerator: int, denominator: int) -> int | str:
    """Write a ratio as an integer or as "p/q". An integer too long for Python's JSON writer becomes a string.

    >>> number_to_json(6, 3), number_to_json(4, 6)
    (2, '2/3')
    """
    common = gcd(numerator, denominator)
    numerator, denominator = numerator // common, denominator // common
    if denominator == 1:
        return numerator if abs(numerator) < _PLAIN else str(Decimal(numerator))
    return f"{Decimal(numerator)}/{Decimal(denominator)}"


def _integer(text: str) -> int:
    """Read an integer of any length. Long ones go through Decimal, because int() has a cap on digits."""
    return int(text) if len(text) < sys.int_info.str_digits_check_threshold else int(Decimal(text))


def _too_long(text: str, max_digits: int) -> InputError:
    return InputError(f"{shown(text)} has more than {max_digits} digits; raise the limit with --max-digits")
