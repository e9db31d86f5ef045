"""Strict JSON, the shapes of its values, and numbers as exact ratios of integers."""

import json
import os
import re
from collections.abc import Sequence
from math import gcd
from typing import Any, NamedTuple

from checker.limits import Budget, Fault

CHUNK = 600  # Python converts this many digits at once, however low its cap is set.
NUMBER = re.compile(r"([+-]?)([0-9]+)(?:/([0-9]+)|(?:\.([0-9]+))?(?:[eE]([+-]?)([0-9]+))?)")


class Numeral:
    """A JSON number kept as it was written, because `float` would round it or `int` refuse it."""

    def __init__(self, text: str) -> None:
        self.text = text


class Ratio(NamedTuple):
    """A number in lowest terms, with a positive denominator."""

    numerator: int
    denominator: int


def load(path: str | os.PathLike[str], max_bytes: int) -> object:
    """The JSON value in a file, which may be gzipped and in any encoding that JSON allows."""
    content = bytearray()
    with open(path, "rb") as file:
        read = file.read
        if file.peek(2)[:2] == b"\x1f\x8b":
            import gzip

            read = gzip.GzipFile(fileobj=file).read
        while block := read(2**20):
            content += block
            if len(content) > max_bytes:
                raise Fault(f"it holds more than {max_bytes} bytes; raise --max-bytes")
    try:
        return json.loads(
            content,
            object_pairs_hook=_object,
            parse_int=lambda text: int(text) if len(text) <= CHUNK else Numeral(text),
            parse_float=Numeral,
            parse_constant=_constant,
        )
    except RecursionError:
        raise Fault("it is nested too deeply") from None


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = {}
    for key, value in pairs:
        if key in members:
            raise Fault(f"the key {show(key)} is repeated")
        members[key] = value
    return members


def _constant(name: str) -> None:
    raise Fault(f"{name} is not a number")


def show(value: object) -> str:
    """A value for a message: short, on one line and in printable ASCII."""
    if isinstance(value, str):
        return ascii(value[:60]) + "..." * (len(value) > 60)
    if value is None or (isinstance(value, int) and value.bit_length() < 64):
        return json.dumps(value)
    return show(value.text) if isinstance(value, Numeral) else f"a value of type {type(value).__name__}"


def mapping(value: object, what: str) -> dict[Any, Any]:
    """A JSON object."""
    if not isinstance(value, dict):
        raise Fault(f"{what} must be an object, not {show(value)}")
    return value


def sequence(value: object, what: str, length: int | None = None) -> Sequence[Any]:
    """A JSON array, of the given length if there is one."""
    if not isinstance(value, (list, tuple)):
        raise Fault(f"{what} must be a list, not {show(value)}")
    if length is not None and len(value) != length:
        raise Fault(f"{what} must have {length} entries, not {len(value)}")
    return value


def index(value: object, count: int, what: str) -> int:
    """The number of one of `count` things."""
    if type(value) is not int or not 0 <= value < count:
        raise Fault(f"there is no {what} {show(value)}")
    return value


def number(value: object, budget: Budget) -> Ratio:
    """The exact value of a coordinate. Its size is tested before it is computed."""
    if type(value) is int:
        _admit(value.bit_length() * 3 // 10, value.bit_length() * 3 // 10, budget)
        return Ratio(value, 1)
    text = value.text if isinstance(value, Numeral) else value
    text = float.__repr__(text) if isinstance(text, float) else text
    parts = NUMBER.fullmatch(text) if isinstance(text, str) else None
    if parts is None:
        raise Fault(f"{show(text)} is not a number")
    sign, whole, divisor, decimals, exponent_sign, exponent = parts.groups("")
    shift = int(exponent_sign + (exponent.lstrip("0")[:CHUNK] or "0"))
    _admit(max(len(whole) + len(decimals) + abs(shift), len(divisor)), parts.end(), budget)
    shift -= len(decimals)
    numerator = _integer(whole + decimals) * 10 ** max(shift, 0)
    denominator = _integer(divisor or "1") * 10 ** max(-shift, 0)
    if denominator == 0:
        raise Fault(f"{show(text)} has a zero denominator")
    common = gcd(numerator, denominator)
    return Ratio((-numerator if sign == "-" else numerator) // common, denominator // common)


def _admit(digits: int, written: int, budget: Budget) -> None:
    if digits > budget.limits.max_digits:
        raise Fault(f"a number has more than {budget.limits.max_digits} digits; raise --max-digits")
    budget.earn(1 + written // 4)
    budget.spend(digits * digits // 2000)


def _integer(digits: str) -> int:
    value = 0
    for start in range(0, len(digits), CHUNK):
        chunk = digits[start : start + CHUNK]
        value = value * 10 ** len(chunk) + int(chunk)
    return value
