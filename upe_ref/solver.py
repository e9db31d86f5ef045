"""``solve``: choose an engine, decide, and stand ready to certify."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from upe_ref.certify.clauses import clausal_refutation, kuratowski_refutation
from upe_ref.certify.refutation import path_refutation, table_refutation
from upe_ref.engines.auto import drawn_part_is_connected, work_allowed
from upe_ref.engines.dp import DynamicProgram
from upe_ref.engines.sat.cadical import NotInstalledError
from upe_ref.engines.sat.engine import NotPlanar, SatEngine
from upe_ref.engines.sat.formula import TooLargeError
from upe_ref.engines.sweep import sweep
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import Drawing, Json
from upe_ref.model.errors import InputError, UpeError, shown
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan
from upe_ref.model.stats import Stats
from upe_ref.setup.paths import impossible_path

CERTIFICATE_FORMAT = "upe-certificate/1"


@dataclass(frozen=True)
class Options:
    engine: str = "auto"
    decide_only: bool = False
    classes: bool = True


class _Answer(NamedTuple):
    """A verdict, with the means to work out its evidence when it is asked for."""

    engine: str
    plan: Callable[[], Plan] | None = None
    refutation: Callable[[bool], Json] | None = None


class Result:
    """What ``solve`` found. ``extendable``, ``engine``, ``stats``, ``certificate`` and ``svg`` are public."""

    def __init__(self, instance: Instance, options: Options, answer: _Answer, stats: Stats) -> None:
        self.instance, self._options, self._answer = instance, options, answer
        self.extendable: bool = answer.plan is not None
        self.engine: str = answer.engine
        self.stats: Stats = stats

    @collector_paused()
    def certificate(self, *, compact: bool = False) -> Json:
        """JSON-ready data for ``checker.check``. ``compact`` leaves out the rejected combinations."""
        if self.drawing:
            return {"format": CERTIFICATE_FORMAT, "verdict": "yes", "drawing": self.drawing.to_json()}
        if self._options.decide_only or not self._answer.refutation:
            raise UpeError("there is no certificate, because the instance was solved with decide_only")
        return {"format": CERTIFICATE_FORMAT, "verdict": "no", "refutation": self._answer.refutation(compact)}

    def svg(self) -> str:
        """The extension, or else the drawn part with the missing edges as dashed hints."""
        from upe_ref.render.svg import svg

        return svg(self.drawing or self.instance.drawn, self.instance, direction=self.instance.direction)

    _repr_svg_ = svg

    @cached_property
    def plan(self) -> Plan | None:
        return self._answer.plan() if self._answer.plan and not self._options.decide_only else None

    @cached_property
    def drawing(self) -> Drawing | None:
        if self.plan is None:
            return None
        from upe_ref.certify.witness import realize

        return realize(self.instance, self.plan)

    def __bool__(self) -> bool:
        return self.extendable

    def __repr__(self) -> str:
        return f"Result(extendable={self.extendable}, engine={self.engine!r})"


def solve(
    instance: Instance,
    *,
    engine: str = "auto",
    decide_only: bool = False,
    classes: bool = True,
    timeout: float | None = None,
) -> Result:
    """Decide whether the drawn part extends to all of G. This does not run the checker.

    ``classes=False`` does without enclosed sets and bundles, so that a refutation assumes no lemma.
    LimitError is raised if there is no verdict after ``timeout`` seconds.
    """
    if not isinstance(instance, Instance):
        raise InputError("solve takes an Instance; make one with Instance.from_json or upe_ref.load")
    return solve_within(instance, Options(engine, decide_only, classes), Budget(timeout), Stats())


@collector_paused()
def solve_within(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Result:
    """``solve``, for a caller that sets the budget or watches the progress."""
    if options.engine not in ENGINES:
        raise InputError(f"there is no engine {shown(options.engine)}; choose from {', '.join(ENGINES)}")
    answer = ENGINES[options.engine](instance, options, budget, stats)
    stats.work = budget.spent
    budget.lift()
    return Result(instance, options, answer, stats)


def _dp(instance: Instance, options: Options, budget: Budget, stats: Stats) -> _Answer:
    if path := impossible_path(instance):
        return _Answer("dp", refutation=lambda _: path_refutation(path))
    program = DynamicProgram(
        instance, budget, stats, traced=not options.decide_only, use_classes=options.classes
    )
    found = program.decide()
    if isinstance(found, list):
        return _Answer("dp", plan=lambda: program.plan(found))
    return _Answer("dp", refutation=lambda compact: table_refutation(program, found, compact))


def _sat(instance: Instance, options: Options, budget: Budget, stats: Stats) -> _Answer:
    if path := impossible_path(instance):
        return _Answer("sat", refutation=lambda _: path_refutation(path))
    engine = SatEngine(instance, budget)
    found = engine.decide()
    if isinstance(found, list):
        return _Answer("sat", plan=lambda: engine.plan(found))
    if isinstance(found, NotPlanar):
        return _Answer("sat", refutation=lambda _: kuratowski_refutation(instance, found, budget))
    return _Answer("sat", refutation=lambda _: clausal_refutation(instance, found, budget))


def _auto(instance: Instance, options: Options, budget: Budget, stats: Stats) -> _Answer:
    """The dynamic program while it is quick, then SAT, and back again if SAT is not to be had."""
    if not drawn_part_is_connected(instance):
        return _sat(instance, options, budget, stats)
    outer, own = budget.limit, budget.spent + work_allowed(instance)
    if outer is None or own < outer:
        budget.limit = own
    with suppress(OverBudgetError):
        try:
            return _dp(instance, options, budget, stats)
        finally:
            budget.limit = outer
    budget.spend(0)  # It may be the caller's own limit that was reached.
    with suppress(NotInstalledError, TooLargeError):
        return _sat(instance, options, budget, stats)
    return _dp(instance, options, budget, stats)


def _sweep(instance: Instance, options: Options, budget: Budget, stats: Stats) -> _Answer:
    """Brute force leaves no proof of a no, so that comes from the default engine."""

    def refutation(compact: bool) -> Json:
        other = ENGINES["auto"](instance, options, budget, Stats())
        if other.refutation is None:
            raise AssertionError(f"the sweep says no, but the {other.engine} engine says yes")
        return other.refutation(compact)

    plan = sweep(instance, budget)
    return _Answer("sweep", refutation=refutation) if plan is None else _Answer("sweep", plan=lambda: plan)


ENGINES = {"auto": _auto, "dp": _dp, "sat": _sat, "sweep": _sweep}
