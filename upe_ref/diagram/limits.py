"""Limits on what is read, since a few bytes of a file can stand for a very large graph or number.

The limits apply deep inside every reader, so they are not passed from call to call. ``ReadLimits.in_force``
sets them for the current thread, and readers call ``check_size`` and ``max_digits``. The time that another
program may take is set in the same way.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from upe_ref.model.budget import NEVER, Deadline
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import MAX_DIGITS

MAX_BYTES = 1 << 28
"""This is the default limit on the size of a file, after unpacking."""
MAX_ITEMS = 500_000
"""This is the default limit on the vertices and edges together, in a file that is not our JSON."""
_BITS_PER_ITEM = 512
"""A short exponent stands for a long number. All long coordinates together get so many bits for each item."""


class ReadLimits(NamedTuple):
    """The three limits that the commands and the public functions let a user raise."""

    max_digits: int = MAX_DIGITS
    max_bytes: int = MAX_BYTES
    max_items: int = MAX_ITEMS

    @contextmanager
    def in_force(self) -> Iterator[None]:
        token = _account.set(_Account(self))
        try:
            yield
        finally:
            _account.reset(token)


DEFAULT_LIMITS = ReadLimits()


class _Account:
    """The limits in force, and how many bits of long coordinates have been read under them."""

    def __init__(self, limits: ReadLimits) -> None:
        self.limits, self.bits = limits, 0


_account: ContextVar[_Account | None] = ContextVar("account", default=None)


def max_digits() -> int:
    """Return the limit in force on the digits of one number."""
    account = _account.get()
    return account.limits.max_digits if account else MAX_DIGITS


def check_size(items: int, what: str = "vertices and edges", each: int = 1) -> None:
    """Refuse so many items before they are built, if a limit is in force.

    ``each`` of these items are allowed for every vertex or edge that the limit allows.
    """
    account = _account.get()
    if account and items > (limit := account.limits.max_items * each):
        raise InputError(f"it stands for more than {limit:,} {what}; raise the limit with --max-items")


def count_bits(bits: int) -> None:
    """Count a coordinate toward the limit on all long ones together. Ordinary coordinates are free."""
    if bits > _BITS_PER_ITEM // 2 and (account := _account.get()):
        account.bits += bits
        check_size(account.bits, "bits of long coordinates", _BITS_PER_ITEM)


_LEAST_SECONDS = 2.0
"""A drawing cannot be finished without Graphviz, so each call gets this long even after the deadline."""
_FOR_EVER = 10**6
"""The operating system cannot wait for many more seconds than this."""
_deadline = ContextVar("deadline", default=NEVER)


@contextmanager
def programs_until(deadline: Deadline) -> Iterator[None]:
    """Limit the time of the other programs that readers and writers run in the block."""
    token = _deadline.set(deadline)
    try:
        yield
    finally:
        _deadline.reset(token)


def seconds_for_a_program() -> float | None:
    """Return how long a program that starts now may run, or None if there is no limit."""
    left = _deadline.get().left()
    return None if left is None or left > _FOR_EVER else max(left, _LEAST_SECONDS)
