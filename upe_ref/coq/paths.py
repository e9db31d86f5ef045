"""A cycle or a descent as evidence for ``check_cycle`` or ``check_descent`` in Paths.v."""

from collections.abc import Sequence
from typing import Any

from upe_ref.coq.terms import Evidence, numbers
from upe_ref.model.drawing import Json
from upe_ref.model.instance import Instance


def evidence(instance: Instance, certificate: Json) -> Evidence:
    """Raises ValueError if the edges are not a list of numbers."""
    refutation = certificate["refutation"]
    theorem = {"cycle": "check_cycle_sound", "descent": "check_descent_sound"}[refutation["kind"]]
    return Evidence(theorem, numbers(path_edges(instance, refutation.get("edges"))))


def path_edges(instance: Instance, path: object) -> list[int]:
    """Where the missing edges of a path stand in ``given``."""
    return [len(instance.drawn.edges) + edge for edge in indices(path, "a path")]


def indices(data: object, what: str, length: int | None = None) -> Sequence[int]:
    """A JSON array of integers from 0."""
    values = entries(data, what, length)
    if any(type(value) is not int or value < 0 for value in values):
        raise ValueError(f"{what} must hold only integers from 0")
    return values


def entries(data: object, what: str, length: int | None = None) -> Sequence[Any]:
    """A JSON array, of the given length if there is one."""
    if not isinstance(data, list | tuple) or length not in (None, len(data)):
        raise ValueError(f"{what} must be a list" + (f" of {length} entries" if length else ""))
    return data
