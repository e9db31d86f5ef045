"""Evidence as text for Coq. Nothing here is trusted.

A term is read with the kernel and ListNotations imported, and with N_scope open.
"""

from collections.abc import Iterable
from typing import NamedTuple

from upe_ref.coq.given import integer, listed
from upe_ref.model.instance import Instance


class Evidence(NamedTuple):
    theorem: str
    """The name of a theorem ``forall I e, check I e = true -> extendable I``, or ``~ extendable I``."""
    term: str
    """The ``e`` to give it."""


def number(value: int) -> str:
    """A numeral of any length, in whichever scope is open where it stands."""
    return f"({integer(value)})" if value < 0 else integer(value)


def sequence(items: Iterable[str]) -> str:
    """A list of any length."""
    return listed(list(items), " ")


def numbers(values: Iterable[int]) -> str:
    return sequence(map(number, values))


def vertex_numbers(instance: Instance) -> dict[str, int]:
    """Where each vertex stands in ``given``."""
    return {name: i for i, name in enumerate((*instance.drawn.vertices, *instance.missing_vertices))}
