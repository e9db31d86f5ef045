"""The limit on the graph in a file that is not ours, where a few bytes can stand for very many edges.

The limit in force belongs to the thread that is loading. There is none outside ``size_limit``.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from upe_ref.model.errors import InputError

MAX_ITEMS = 500_000
"""The default limit on vertices and edges together."""

_limit: ContextVar[int | None] = ContextVar("max_items", default=None)


@contextmanager
def size_limit(max_items: int) -> Iterator[None]:
    token = _limit.set(max_items)
    try:
        yield
    finally:
        _limit.reset(token)


def check_size(items: int, what: str = "vertices and edges", each: int = 1) -> None:
    """Refuse so many items, before they are built. ``each`` of them are allowed for one vertex or edge."""
    limit = _limit.get()
    if limit is not None and items > limit * each:
        raise InputError(f"it stands for more than {limit * each:,} {what}; raise the limit with --max-items")
