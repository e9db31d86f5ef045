"""Reading input that may be hostile: strict JSON, the shapes of its values, and exact numbers.

No value is used before one of `mapping`, `sequence`, `index` and `number`, or a test on the spot, has
confirmed its type. A number becomes a ratio of two integers and is never rounded (format.md; Lemma 1).
"""

import json
import os
import re
from collections.abc import Sequence
from decimal import Decimal
from gzip import GzipFile
from io import BytesIO
from typing import Any

from checker.limits import Budget, Fault

NUMBER = re.compile(r"([+-]?[0-9]+)(?:/([0-9]+)|(?:\.([0-9]+))?(?:[eE]([+-]?)([0-9]+))?)")


class Numeral:
    """A JSON number kept as it was written, because `float` would round it or `int` would refuse it."""

    def __init__(self, text: str) -> None:
        self.text = text


def load(path: str | os.PathLike[str], max_bytes: int) -> tuple[object, int]:
    """Return the JSON value in a file, and the file's size.

    It may be gzipped, and in any encoding of JSON.
    """
    with open(path, "rb") as file:
        content = stored = _read(file, max_bytes)
    if stored.startswith(b"\x1f\x8b"):
        content = _read(GzipFile(fileobj=BytesIO(stored)), max_bytes)
    try:
        hooks: dict[str, Any] = {"parse_int": _whole, "parse_float": Numeral, "parse_constant": _constant}
        return json.loads(content, object_pairs_hook=_object, **hooks), len(stored)
    except json.JSONDecodeError as error:
        raise Fault(f"it is not valid JSON: {error}") from None
    except RecursionError:
        raise Fault("it is nested too deeply") from None


def _read(file: Any, max_bytes: int) -> bytearray:
    content = bytearray()
    while block := file.read(2**20):
        content += block
        if len(content) > max_bytes:
            raise Fault(f"it holds more than {max_bytes} bytes; raise --max-bytes")
    return content


def _whole(text: str) -> int | Numeral:
    """Read an integer. A long one stays text until its size has been tested against the limit."""
    return int(text) if len(text) < 600 else Numeral(text)


def _constant(name: str) -> None:
    raise Fault(f"{name} is not a number")


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Build an object. A repeated key is refused, since other readers might take another of its values."""
    members = {}
    for key, value in pairs:
        if key in members:
            raise Fault(f"the key {show(key)} is repeated")
        members[key] = value
    return members


def show(value: object) -> str:
    """Format a value for a message: short, on one line and in printable ASCII."""
    if isinstance(value, str):
        return ascii(value[:60]) + "..." * (len(value) > 60)
    if value is None or (isinstance(value, int) and value.bit_length() < 64):
        return json.dumps(value)
    return show(value.text) if isinstance(value, Numeral) else f"a value of type {type(value).__name__}"


def mapping(value: object, what: str) -> dict[Any, Any]:
    """Return the value if it is a JSON object. `what` names it in the message if it is not."""
    if not isinstance(value, dict):
        raise Fault(f"{what} must be an object, not {show(value)}")
    return value


def sequence(value: object, what: str, length: int | None = None) -> Sequence[Any]:
    """Return the value if it is a JSON array, of the given length if there is one."""
    if not isinstance(value, (list, tuple)):
        raise Fault(f"{what} must be a list, not {show(value)}")
    if length is not None and len(value) != length:
        raise Fault(f"{what} must have {length} entries, not {len(value)}")
    return value


def index(value: object, count: int, what: str) -> int:
    """Return the value if it is an integer from 0 to `count` - 1. A Boolean does not count as an integer."""
    if type(value) is not int or not 0 <= value < count:
        raise Fault(f"there is no {what} {show(value)}" + ": write a JSON integer" * (type(value) is not int))
    return value


def number(value: object, budget: Budget) -> tuple[int, int]:
    """Return the numerator and the positive denominator of a coordinate. Its size is tested first."""
    if type(value) is int:
        _admit(digits := value.bit_length() * 3 // 10, digits, budget)
        return value, 1
    text = value.text if isinstance(value, Numeral) else value
    text = float.__repr__(text) if isinstance(text, float) else text
    parts = NUMBER.fullmatch(text) if isinstance(text, str) else None
    if parts is None:
        raise Fault(f"{show(text)} is not a number")
    whole, divisor, decimals, exponent_sign, exponent = parts.groups("")
    shift = int(exponent_sign + (exponent.lstrip("0")[:600] or "0"))
    _admit(max(len(whole.lstrip("+-")) + len(decimals) + abs(shift), len(divisor)), parts.end(), budget)
    # Decimal only gets round Python's cap on the digits that `int` reads. Nothing is rounded.
    numerator, denominator = int(Decimal(whole + decimals)), int(Decimal(divisor or "1"))
    if denominator == 0:
        raise Fault(f"{show(text)} has a zero denominator")
    return numerator * 10 ** max(shift, 0), denominator * 10 ** (len(decimals) + max(-shift, 0))


def _admit(digits: int, written: int, budget: Budget) -> None:
    """Refuse a number with too many digits, and otherwise charge for converting it."""
    if digits > budget.limits.max_digits:
        raise Fault(f"a number has more than {budget.limits.max_digits} digits; raise --max-digits")
    budget.earn(1 + written // 4)
    budget.spend(digits * digits // 2000)
