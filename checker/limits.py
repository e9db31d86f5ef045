"""The one exception, and the limits that keep a hostile input cheap: see docs/limits.md.

A limit can only turn acceptance into refusal, so nothing here bears on soundness.
"""

from typing import Literal, NamedTuple

BASE_WORK = 20_000_000
WORK_PER_ITEM = 1_000


class Fault(Exception):
    """The reason why a certificate is not accepted."""


class Limits(NamedTuple):
    """What the checker will take on. For `max_work`, "auto" grows with the input and None is no limit."""

    max_bytes: int = 2**28
    max_digits: int = 100_000
    max_work: int | Literal["auto"] | None = "auto"


class Budget:
    """The work that is left. A unit is about one letter of one record, handled once."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.allowed = BASE_WORK if limits.max_work == "auto" else limits.max_work
        self.spent = 0

    def earn(self, items: int, each: int = WORK_PER_ITEM) -> None:
        """Let the automatic limit grow with input that has been read. Unknown keys earn nothing."""
        if self.limits.max_work == "auto" and self.allowed is not None:
            self.allowed += each * items

    def spend(self, work: int) -> None:
        """Count work, and refuse to go on beyond the limit."""
        self.spent += work
        if self.allowed is not None and self.spent > self.allowed:
            raise Fault(f"the check needs more than {self.allowed} units of work; raise --max-work")
