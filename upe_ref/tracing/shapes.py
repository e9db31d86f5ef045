"""Small readers of parsed JSON that combine into larger ones. Each error says where in the data it is."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Numeral

ValueReader = Callable[[Any, str], Any]
"""Takes a value and its place, and returns what it means."""


class MalformedError(InputError):
    def __init__(self, where: str, fault: str) -> None:
        super().__init__(f"{where.removeprefix('.') or 'the trace'}: {fault}")


def anything(data: Any, where: str) -> Any:
    return data


def text(data: Any, where: str) -> str:
    if not isinstance(data, str) or isinstance(data, Numeral):
        raise MalformedError(where, f"expected a string, found {shown(data)}")
    return data


def at_least(least: int) -> ValueReader:
    def read(data: Any, where: str) -> int:
        if type(data) is not int or data < least:
            raise MalformedError(where, f"expected an integer from {least} up, found {shown(data)}")
        return data

    return read


def one_of(*values: str | bool) -> ValueReader:
    def read(data: Any, where: str) -> Any:
        if not any(type(data) is type(value) and data == value for value in values):
            raise MalformedError(where, f"expected {' or '.join(map(repr, values))}, found {shown(data)}")
        return data

    return read


def or_null(shape: ValueReader) -> ValueReader:
    return lambda data, where: None if data is None else shape(data, where)


def list_of(
    shape: ValueReader, gather: Callable[[Iterable[Any]], Any] = tuple, length: int | None = None
) -> ValueReader:
    def read(data: Any, where: str) -> Any:
        if not isinstance(data, list | tuple) or length not in (None, len(data)):
            wanted = "a list" if length is None else f"a list of {length}"
            raise MalformedError(where, f"expected {wanted}, found {shown(data)}")
        return gather([shape(item, f"{where}[{index}]") for index, item in enumerate(data)])

    return read


def set_of(shape: ValueReader) -> ValueReader:
    return list_of(shape, frozenset)


def members(data: Any, where: str) -> Json:
    if not isinstance(data, dict):
        raise MalformedError(where, f"expected an object, found {shown(data)}")
    return {text(key, where): value for key, value in data.items()}


def object_of(shapes: Mapping[str, ValueReader], *required: str) -> ValueReader:
    """An unknown field is refused, because a misspelt one would silently go uncompared."""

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
