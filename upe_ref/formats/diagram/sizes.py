"""The limit on the graph in a file that is not ours, where a few bytes can stand for very many edges.

The limit in force belongs to the thread that is loading. There is none outside ``size_limit``.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from upe_ref.model.errors import InputError

MAX_ITEMS = 500_000
"""The default limit on vertices and edges together."""

_BITS_PER_ITEM = 512
"""A short exponent stands for a long number. Ordinary coordinates do not count."""


@dataclass
class _Allowance:
    items: int
    bits: int = 0


_allowance: ContextVar[_Allowance | None] = ContextVar("allowance", default=None)


@contextmanager
def size_limit(max_items: int) -> Iterator[None]:
    token = _allowance.set(_Allowance(max_items))
    try:
        yield
    finally:
        _allowance.reset(token)


def check_size(items: int, what: str = "vertices and edges", each: int = 1) -> None:
    """Refuse so many items, before they are built. ``each`` of them are allowed for one vertex or edge."""
    allowance = _allowance.get()
    if allowance and items > (limit := allowance.items * each):
        raise InputError(f"it stands for more than {limit:,} {what}; raise the limit with --max-items")


def count_bits(bits: int) -> None:
    """Count a coordinate towards the limit on all long ones together."""
    if bits > _BITS_PER_ITEM // 2 and (allowance := _allowance.get()):
        allowance.bits += bits
        check_size(allowance.bits, "bits of long coordinates", _BITS_PER_ITEM)
