"""Small readers of parsed JSON that combine into larger ones. Each error says where in the data it is.

>>> pairs = list_of(object_of({"n": at_least(1)}, "n"))
>>> pairs([{"n": 2, "x-note": "ignored"}], "pairs")
({'n': 2},)
>>> pairs([{"n": 0}], "pairs")
Traceback (most recent call last):
upe_ref.tracing.json_values.MalformedError: pairs[0].n: expected an integer from 1 up, found 0
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Numeral

ValueReader = Callable[[Any, str], Any]
"""A function that takes a JSON value and its path, and returns what the value means or raises."""


class MalformedError(InputError):
    """A trace does not follow the format at the path ``where``."""

    def __init__(self, where: str, fault: str) -> None:
        super().__init__(f"{where.removeprefix('.') or 'the trace'}: {fault}")


def anything(data: Any, where: str) -> Any:
    """Accept any value as it is."""
    return data


def text(data: Any, where: str) -> str:
    """Read a string. The parser keeps some numbers as strings of the class ``Numeral``, which are refused."""
    if not isinstance(data, str) or isinstance(data, Numeral):
        raise MalformedError(where, f"expected a string, found {shown(data)}")
    return data


def at_least(least: int) -> ValueReader:
    """Return a reader of integers from a given one up."""

    def read(data: Any, where: str) -> int:
        if type(data) is not int or data < least:
            raise MalformedError(where, f"expected an integer from {least} up, found {shown(data)}")
        return data

    return read


def one_of(*values: str | bool) -> ValueReader:
    """Return a reader of the given constants. Types are compared too, since 1 equals True in Python."""

    def read(data: Any, where: str) -> Any:
        if not any(type(data) is type(value) and data == value for value in values):
            raise MalformedError(where, f"expected {' or '.join(map(repr, values))}, found {shown(data)}")
        return data

    return read


def or_null(shape: ValueReader) -> ValueReader:
    """Return a reader that also accepts null."""
    return lambda data, where: None if data is None else shape(data, where)


def list_of(
    shape: ValueReader, gather: Callable[[Iterable[Any]], Any] = tuple, length: int | None = None
) -> ValueReader:
    """Return a reader of lists, which reads each item and passes the results to ``gather``."""

    def read(data: Any, where: str) -> Any:
        if not isinstance(data, list | tuple) or length not in (None, len(data)):
            wanted = "a list" if length is None else f"a list of {length}"
            raise MalformedError(where, f"expected {wanted}, found {shown(data)}")
        return gather([shape(item, f"{where}[{index}]") for index, item in enumerate(data)])

    return read


def set_of(shape: ValueReader) -> ValueReader:
    """Return a reader of lists whose order does not matter."""
    return list_of(shape, frozenset)


def members(data: Any, where: str) -> Json:
    """Read an object, and leave its values as they are."""
    if not isinstance(data, dict):
        raise MalformedError(where, f"expected an object, found {shown(data)}")
    return {text(key, where): value for key, value in data.items()}


def object_of(shapes: Mapping[str, ValueReader], *required: str) -> ValueReader:
    """Return a reader of objects with the given fields. Its results list the fields in the given order.

    Fields that start with "x-" are dropped. Any other unknown field is refused, because a misspelt one would
    silently go uncompared.
    """

    def read(data: Any, where: str) -> Json:
        given = {key: value for key, value in members(data, where).items() if not key.startswith("x-")}
        for key in required:
            if key not in given:
                raise MalformedError(where, f"the field {key!r} is missing")
        for key in given:
            if key not in shapes:
                known = f"the fields here are {', '.join(shapes)}, and your own may start with 'x-'"
                raise MalformedError(where, f"there is no field {shown(key)}; {known}")
        return {key: shape(given[key], f"{where}.{key}") for key, shape in shapes.items() if key in given}

    return read
