"""Limits on a search. Work is counted, not timed, so that a budget never makes output irreproducible."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic

from upe_ref.model.errors import LimitError


class OverBudgetError(LimitError):
    """The work allowed is used up. A caller with another way to go on catches this."""


class Budget:
    """Engines call ``spend`` in their inner loops."""

    def __init__(self, timeout: float | None = None) -> None:
        self.spent = 0
        self.limit: int | None = None
        self._timeout = timeout
        self._deadline = None if timeout is None else monotonic() + timeout

    def spend(self, work: int = 1) -> None:
        self.spent += work
        if self._deadline is not None and monotonic() > self._deadline:
            raise LimitError(f"no verdict within {self._timeout:g} s")
        if self.limit is not None and self.spent > self.limit:
            raise OverBudgetError(f"no verdict within {self.limit} units of work")

    @contextmanager
    def at_most(self, work: int) -> Iterator[None]:
        """A further limit on the work of one block."""
        outer, own = self.limit, self.spent + work
        self.limit = own if outer is None else min(outer, own)
        try:
            yield
        finally:
            self.limit = outer

    def lift(self) -> None:
        """The limits are on reaching a verdict, not on evidence that is asked for later."""
        self.limit = self._deadline = None
