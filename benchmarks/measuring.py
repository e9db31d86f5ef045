"""CPU times under a cap, their ratios, and tables of them."""

from __future__ import annotations

import signal
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from time import process_time
from typing import NamedTuple, TypeVar

from upe_ref import LimitError

Value = TypeVar("Value")

_SECONDS_BETWEEN_LOOKS = 0.02


@dataclass(frozen=True, order=True)
class Figure:
    """A time, or a ratio of times."""

    value: float
    stopped: bool = False
    """Whether the cap was reached, so that the value is only a lower bound."""
    failure: str = ""
    """Why there is no value at all."""

    @property
    def exact(self) -> bool:
        return not self.stopped and not self.failure

    def __truediv__(self, other: Figure) -> Figure:
        failure = self.failure or other.failure or "unfinished" * other.stopped
        return Figure(self.value / other.value, self.stopped, failure)

    def __str__(self) -> str:
        digits = 3 if self.value < 0.1 else 2 if self.value < 10 else 1 if self.value < 100 else 0
        return self.failure or f"{'over ' * self.stopped}{self.value:,.{digits}f}"


def total(figures: Iterable[Figure]) -> Figure:
    parts = list(figures)
    failure = max(part.failure for part in parts)
    return Figure(sum(part.value for part in parts), any(part.stopped for part in parts), failure)


def mean(figures: Sequence[Figure]) -> Figure:
    return total(figures) / Figure(len(figures))


def worst(figures: Iterable[Figure]) -> Figure:
    return max(figures, key=lambda figure: (not figure.exact, figure.value))


class Target(NamedTuple):
    work: str
    figure: Figure
    bound: float
    at_least: bool = False

    @property
    def met(self) -> bool:
        value = self.figure.value
        return self.figure.exact and (value >= self.bound if self.at_least else value <= self.bound)


def timed(function: Callable[[], Value]) -> tuple[float, Value]:
    started = process_time()
    value = function()
    return process_time() - started, value


class _CapReached(BaseException):
    """Nothing that is being measured may catch it."""


def capped(function: Callable[[], Value], cap: float) -> tuple[Figure, Value | None]:
    """The alarm goes by the wall clock, since a timer on CPU time would make ``process_time`` coarse."""
    started = process_time()

    def look(*_: object) -> None:
        if process_time() - started > cap:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise _CapReached

    signal.signal(signal.SIGALRM, look)
    try:
        signal.setitimer(signal.ITIMER_REAL, cap, _SECONDS_BETWEEN_LOOKS)
        seconds, value = timed(function)
        signal.setitimer(signal.ITIMER_REAL, 0)
        return Figure(seconds), value
    except _CapReached:
        return Figure(cap, stopped=True), None
    except (LimitError, MemoryError) as error:
        return Figure(cap, failure="refused" if isinstance(error, LimitError) else "out of memory"), None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n\n| {' | '.join(head)} |\n{'|---' * len(head)}|", flush=True)
    for row in rows:
        cells = (str(Figure(cell) if isinstance(cell, float) else cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)
