"""Limits on the time and the work of a search.

A ``Deadline`` is a moment on the clock, and a ``Budget`` is a deadline together with a count of work. Where
the program chooses between methods, it goes by the work and never by the clock, so that the same input gives
the same output on every machine.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import NamedTuple

from upe_ref.model.errors import LimitError


class OverBudgetError(LimitError):
    """The work allowed is used up. A caller with another way to go on catches this."""


class Deadline(NamedTuple):
    """The moment at which to give up. ``Deadline()`` never comes.

    >>> Deadline.after(None).left(), Deadline.after(60).passed(), Deadline.after(-1).passed()
    (None, False, True)
    """

    end: float | None = None
    """The moment, as a value of ``time.monotonic``."""

    @staticmethod
    def after(seconds: float | None) -> "Deadline":
        """Return the deadline that is so many seconds from now, or ``NEVER`` for None."""
        return Deadline(None if seconds is None else monotonic() + seconds)

    def left(self) -> float | None:
        """Return the seconds that remain, which are negative after the deadline, or None for ``NEVER``."""
        return None if self.end is None else self.end - monotonic()

    def passed(self) -> bool:
        return self.end is not None and monotonic() > self.end

    def share(self, fraction: float) -> "Deadline":
        """Return an earlier deadline, which allows the given fraction of the time that remains."""
        left = self.left()
        return self if left is None else Deadline.after(left * fraction)


NEVER = Deadline()


class Budget:
    """The time and the work that a search may use. The search calls ``spend`` in its inner loops.

    ``spend`` raises LimitError after ``timeout`` seconds, and OverBudgetError after ``work`` units of work.

    >>> budget = Budget(work=10)
    >>> budget.child(work=3).spend(4)
    Traceback (most recent call last):
    upe_ref.model.budget.OverBudgetError: no verdict within 3 units of work
    >>> budget.spent
    4
    """

    def __init__(self, timeout: float | None = None, *, work: int | None = None) -> None:
        self.spent = 0
        self.limit = work
        """The largest value that ``spent`` may reach, or None if the work is not limited."""
        self._timeout = timeout
        self._end = Deadline.after(timeout).end

    @property
    def deadline(self) -> Deadline:
        return Deadline(self._end)

    def spend(self, work: int = 1) -> None:
        """Count some work, and raise if a limit has been passed. ``spend(0)`` only tests the limits."""
        self.spent += work
        if self._end is not None and monotonic() > self._end:
            raise LimitError(f"no verdict within {self._timeout:g} s")
        if self.limit is not None and self.spent > self.limit:
            raise OverBudgetError(f"no verdict within {self.limit} units of work")

    def child(self, *, share: float = 1, work: int | None = None) -> "Budget":
        """Return a budget for one part of the search, with a share of the time left and a bound on its work.

        The child counts from zero. What it spends is also charged to this budget, whose limits still hold.
        """
        left = self.deadline.left()
        return _ChildBudget(self, None if left is None or share >= 1 else left * share, work)

    @contextmanager
    def at_most(self, work: int) -> Iterator[None]:
        """Limit the work done inside a ``with`` block. Unlike ``child``, this makes ``spend`` no slower."""
        outer, own = self.limit, self.spent + work
        self.limit = own if outer is None else min(outer, own)
        try:
            yield
        finally:
            self.limit = outer

    def lift(self) -> None:
        """Remove both limits. They bound the search for a verdict, not the evidence that is built later."""
        self.limit = self._end = None


class _ChildBudget(Budget):
    """A budget whose work also counts against its parent's."""

    def __init__(self, parent: Budget, timeout: float | None, work: int | None) -> None:
        super().__init__(timeout, work=work)
        self._parent = parent

    @property
    def deadline(self) -> Deadline:
        return self._parent.deadline if self._end is None else Deadline(self._end)

    def spend(self, work: int = 1) -> None:
        self._parent.spend(work)
        super().spend(work)
