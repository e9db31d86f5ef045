"""The checker's one exception, and the limits that keep a hostile input cheap (docs/limits.md).

A short certificate can ask for an enormous amount of work, so all work is counted against a budget. The
automatic budget grows with the input that has been read, up to a ceiling set by the size of the files.

A limit can only turn acceptance into refusal. So no line that mentions a budget bears on soundness, and a
reader who only doubts soundness can skip them all.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

# Higher values refuse fewer honest certificates, and let a hostile one run for longer. Every check gets the
# base. Each item read, such as an edge, earns more. The total is capped for each byte stored, so that a
# compressed file cannot earn without bound, and it is capped outright.
BASE_WORK = 20_000_000
WORK_PER_ITEM = 1_000
WORK_PER_BYTE = 5_000
MOST_WORK = 4_000_000_000


class Fault(Exception):
    """The certificate is not accepted. The message gives the reason."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Prefix the message of any Fault in the block with the place where it was found."""
    try:
        yield
    except Fault as fault:
        raise Fault(f"{place}: {fault}") from None


class Limits(NamedTuple):
    """The largest input that the checker will take on.

    `max_bytes` bounds a file once it is unpacked, and `max_digits` a number. For `max_work`, "auto" is a
    limit that grows with the input, and None is no limit.
    """

    max_bytes: int = 2**28
    max_digits: int = 100_000
    max_work: int | Literal["auto"] | None = "auto"


class Budget:
    """The work spent and allowed. A unit is about one letter of one record, handled once."""

    def __init__(self, limits: Limits, stored_bytes: int = MOST_WORK) -> None:
        self.limits, self.spent = limits, 0
        self.allowed = BASE_WORK if limits.max_work == "auto" else limits.max_work
        self.ceiling = min(BASE_WORK + WORK_PER_BYTE * stored_bytes, MOST_WORK)

    def earn(self, items: int, each: int = WORK_PER_ITEM) -> None:
        """Let the automatic limit grow with input that has been read. Unknown keys earn nothing."""
        if self.limits.max_work == "auto" and self.allowed is not None:
            self.allowed = min(self.allowed + each * items, self.ceiling)

    def spend(self, work: int) -> None:
        """Count work, and refuse to go on beyond the limit."""
        self.spent += work
        if self.allowed is not None and self.spent > self.allowed:
            raise Fault(f"the check needs more than {self.allowed} units of work; raise --max-work")
