"""How much the engines may do for a growing drawing. Work is counted, so that runs repeat."""

from contextlib import suppress
from time import monotonic
from typing import NamedTuple

from upe_ref.engines.interface import Options
from upe_ref.engines.sat.cadical import NotInstalledError, require_pysat
from upe_ref.model.budget import Budget
from upe_ref.model.errors import LimitError
from upe_ref.model.instance import Instance

WORK = 200_000
"""For each of three stages: making the instance, the maximal part, and the obstacles."""

CANNOT_SAY = (LimitError, NotInstalledError)


class Limits(NamedTuple):
    work: int
    deadline: float | None

    @staticmethod
    def from_now(work: int, timeout: float | None) -> "Limits":
        return Limits(work, None if timeout is None else monotonic() + timeout)

    def budget(self) -> Budget:
        budget = Budget(None if self.deadline is None else self.deadline - monotonic())
        budget.limit = self.work
        return budget


class Allowance:
    """Work that many calls of the engines share. None may take more than half of what is left."""

    def __init__(self, instance: Instance, limits: Limits) -> None:
        self._limits, self._left, self._last = limits, limits.work, Budget()
        self._setting_up = 1 + len(instance.arcs)

    def budget(self) -> Budget:
        self._left -= self._last.spent
        self._last = self._limits._replace(work=self._left // 2).budget()
        self._last.spend(self._setting_up)
        return self._last


def engine_options() -> Options:
    """SAT if it is installed, since the maximal part may need a large k and the drawing may be scattered."""
    with suppress(NotInstalledError):
        require_pysat()
        return Options("sat")
    return Options()
