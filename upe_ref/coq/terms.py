"""What the evidence of every kind shares: reading a certificate's lists, and writing terms for Coq.

Coq reads a term with the kernel and ListNotations imported, and with N_scope open, so that a bare numeral is
a binary natural number. Nothing here is trusted.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

from upe_ref.coq.given import integer, listed
from upe_ref.model.instance import Instance

_DIGITS_PER_NUMERAL = 500
"""Longer numerals are read a little faster, but Coq's stack grows with each digit of one."""
_NOT_LAST = str.maketrans("01234567", "89abcdef")


class Evidence(NamedTuple):
    """A certificate as a Coq term, together with the theorem of the kernel that makes a proof of it."""

    theorem: str
    """The name of a theorem ``forall I e, check I e = true -> extendable I``, or ``~ extendable I``."""
    term: str
    """The text of the argument ``e``."""

    @property
    def has_tables(self) -> bool:
        """Tell whether the theorem is in the part of the kernel that checks tables."""
        return self.theorem == "check_tables_sound"


def number(value: int) -> str:
    """Write an integer of any length. Its type is that of the scope that is open where it stands."""
    return f"({integer(value)})" if value < 0 else integer(value)


def sequence(items: Iterable[str]) -> str:
    """Write a list of any length."""
    return listed(list(items), " ")


def numbers(values: Iterable[int]) -> str:
    """Write a list of integers.

    >>> numbers([3, -1])
    '[3; (-1)]'
    """
    return sequence(map(number, values))


def packed_rows(rows: Iterable[Sequence[int]]) -> str:
    """Write rows of natural numbers as the argument of ``unpack_rows`` in Unpacking.v.

    Coq reads this many times faster than a list of lists. Each number is raised by one, and a zero ends the
    row. The numbers are written in octal, with 8 added to every digit but the last.

    >>> packed_rows([[0, 1], [8]])
    '[Unpacking.Digits 0x120910]'
    """
    return sequence(f"Unpacking.Digits 0x{numeral}" for numeral in _numerals(rows))


def _numerals(rows: Iterable[Sequence[int]]) -> Iterator[str]:
    """Yield the digits of the rows, cut between numbers into pieces that Coq's stack can hold."""

    @cache
    def digits(value: int) -> str:
        octal = f"{value:o}"
        return octal[:-1].translate(_NOT_LAST) + octal[-1]

    numeral = ""
    for row in rows:
        for value in (*row, -1):
            numeral += digits(value + 1)
            if len(numeral) >= _DIGITS_PER_NUMERAL:
                yield numeral
                numeral = ""
    if numeral:
        yield numeral


def vertex_numbers(instance: Instance) -> dict[str, int]:
    """Map the id of each vertex to its position in ``given``."""
    return {name: i for i, name in enumerate((*instance.drawn.vertices, *instance.missing_vertices))}


def path_edges(instance: Instance, path: object) -> list[int]:
    """Return the positions in ``given`` of a path's missing edges, which come after the drawn edges there."""
    return [len(instance.drawn.edges) + edge for edge in indices(path, "a path")]


def indices(data: object, what: str, length: int | None = None) -> Sequence[int]:
    """Return the data if it is a JSON array of natural numbers. ``what`` names it in the error."""
    values = entries(data, what, length)
    if any(type(value) is not int or value < 0 for value in values):
        raise ValueError(f"{what} must hold only integers from 0")
    return values


def entries(data: object, what: str, length: int | None = None) -> Sequence[Any]:
    """Return the data if it is a JSON array, and of the right length if a length is given."""
    if not isinstance(data, list | tuple) or length not in (None, len(data)):
        raise ValueError(f"{what} must be a list" + (f" of {length} entries" if length else ""))
    return data
