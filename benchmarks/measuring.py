"""Timing the solver: CPU times under a cap, their ratios, the tasks that are timed, and tables of results.

A wrong verdict or a rejected certificate ends the whole run, so no time is reported for a wrong answer.
"""

from __future__ import annotations

import signal
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from time import process_time
from typing import NamedTuple, TypeVar

import checker
import upe_ref
from upe_ref import Instance, LimitError
from upe_ref.generators.families import twin
from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import Json

_Value = TypeVar("_Value")

_POLL_SECONDS = 0.02
"""Once the wall clock has passed a cap, the CPU time is looked at this often."""


@dataclass(frozen=True, order=True)
class Measurement:
    """A time, a ratio of times or another measured number, which may be only a bound or may have failed."""

    value: float
    stopped: bool = False
    """Whether the cap was reached, so that the value is only a lower bound."""
    failure: str = ""
    """Why there is no value at all, if that is so."""

    @property
    def exact(self) -> bool:
        return not self.stopped and not self.failure

    def __truediv__(self, other: Measurement) -> Measurement:
        failure = self.failure or other.failure or "unfinished" * other.stopped
        return Measurement(self.value / other.value, self.stopped, failure)

    def __str__(self) -> str:
        digits = 3 if self.value < 0.1 else 2 if self.value < 10 else 1 if self.value < 100 else 0
        return self.failure or f"{'over ' * self.stopped}{self.value:,.{digits}f}"


def total(measurements: Iterable[Measurement]) -> Measurement:
    parts = list(measurements)
    failure = max(part.failure for part in parts)
    return Measurement(sum(part.value for part in parts), any(part.stopped for part in parts), failure)


def mean(measurements: Sequence[Measurement]) -> Measurement:
    return total(measurements) / Measurement(len(measurements))


def worst(measurements: Iterable[Measurement]) -> Measurement:
    """Return the greatest measurement. One that is not exact counts as worse than any that is."""
    return max(measurements, key=lambda measurement: (not measurement.exact, measurement.value))


class Target(NamedTuple):
    """A measurement with the bound that it is to meet. ``work`` says what was measured."""

    work: str
    measurement: Measurement
    bound: float
    at_least: bool = False

    @property
    def met(self) -> bool:
        value = self.measurement.value
        return self.measurement.exact and (value >= self.bound if self.at_least else value <= self.bound)


def timed(function: Callable[[], _Value]) -> tuple[float, _Value]:
    """Return the CPU seconds that a call takes, and its result."""
    started = process_time()
    value = function()
    return process_time() - started, value


class _CapReached(BaseException):
    """The CPU time is used up. As a BaseException, this passes through the code that is being measured."""


def capped(function: Callable[[], _Value], cap: float) -> tuple[Measurement, _Value | None]:
    """Time a call, and stop it after ``cap`` seconds of CPU. The result is None if it did not finish.

    The alarm goes by the wall clock, since a timer on CPU time would make ``process_time`` coarse.
    """
    started = process_time()

    def check_time(*_: object) -> None:
        if process_time() - started > cap:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise _CapReached

    signal.signal(signal.SIGALRM, check_time)
    try:
        signal.setitimer(signal.ITIMER_REAL, cap, _POLL_SECONDS)
        seconds, value = timed(function)
        signal.setitimer(signal.ITIMER_REAL, 0)
        return Measurement(seconds), value
    except _CapReached:
        return Measurement(cap, stopped=True), None
    except (LimitError, MemoryError) as error:
        return Measurement(cap, failure="refused" if isinstance(error, LimitError) else "out of memory"), None
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


def table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print(f"\n{title}\n\n| {' | '.join(head)} |\n{'|---' * len(head)}|", flush=True)
    for row in rows:
        cells = (str(Measurement(cell) if isinstance(cell, float) else cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)


_CAP = 20.0
"""A small case gets this many seconds."""


class BenchmarkCase(NamedTuple):
    """An instance as JSON data, with its known verdict."""

    name: str
    data: Json
    yes: bool


class CertifiedRun(NamedTuple):
    """The certificate of a case, and the CPU seconds of solving, of writing it and of checking it."""

    engine: str
    certificate: Json
    solving: float
    writing: float
    checking: float

    @property
    def kind(self) -> str:
        return str(self.certificate.get("refutation", {"kind": "drawing"})["kind"])


def solve(case: BenchmarkCase, instance: Instance, engine: str, decide_only: bool) -> upe_ref.Result:
    """Solve a case, and end the run if the verdict is wrong."""
    result = upe_ref.solve(instance, engine=engine, decide_only=decide_only)
    if result.extendable != case.yes:
        raise SystemExit(f"{engine} gives the wrong verdict on {case.name}")
    return result


def certify(case: BenchmarkCase, instance: Instance, engine: str) -> CertifiedRun:
    """Solve a case, write its certificate and check that. The run ends if the checker rejects it."""
    started = process_time()
    result = solve(case, instance, engine, decide_only=False)
    solved = process_time()
    certificate = result.certificate()
    written = process_time()
    with collector_paused():  # The commands check with the garbage collector paused too.
        report = checker.check(case.data, certificate)
    if not report.valid:
        raise SystemExit(f"the certificate for {case.name} is rejected: {report.reason}")
    return CertifiedRun(
        result.engine, certificate, solved - started, written - solved, process_time() - written
    )


def time_deciding(case: BenchmarkCase, engine: str, cap: float = _CAP) -> Measurement:
    """Time the bare verdict. The instance is read afresh, outside the time, so that nothing is cached."""
    instance = Instance.from_json(case.data)
    return capped(lambda: solve(case, instance, engine, decide_only=True), cap)[0]


def time_certifying(case: BenchmarkCase, engine: str) -> tuple[Measurement, CertifiedRun | None]:
    """Time solving, writing the certificate and checking it."""
    instance = Instance.from_json(case.data)
    return capped(lambda: certify(case, instance, engine), _CAP)


def warm_up(engines: Sequence[str] = ("dp", "sat")) -> None:
    """Run each engine once, so that its imports are not timed later."""
    for engine in engines:
        for yes in (True, False):
            time_certifying(BenchmarkCase("twin", twin(12, yes).to_json(), yes), engine)
