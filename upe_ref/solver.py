"""``solve``: choose an engine, decide, and stand ready to certify."""

from collections.abc import Callable
from functools import cached_property

from upe_ref.certify.refutation import path_refutation, table_refutation
from upe_ref.engines.dp import DynamicProgram
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing, Json
from upe_ref.model.errors import InputError, UpeError, shown
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan
from upe_ref.model.stats import Stats
from upe_ref.setup.paths import impossible_path

CERTIFICATE_FORMAT = "upe-certificate/1"


class Result:
    def __init__(
        self,
        instance: Instance,
        engine: str,
        stats: Stats,
        extendable: bool,
        plan: Plan | None,
        refute: Callable[[bool], Json] | None,
    ) -> None:
        self.instance, self.engine, self.stats, self.extendable = instance, engine, stats, extendable
        self.plan, self._refute = plan, refute

    @cached_property
    def drawing(self) -> Drawing | None:
        from upe_ref.certify.witness import realize

        return realize(self.instance, self.plan) if self.plan else None

    def certificate(self, *, compact: bool = False) -> Json:
        if self.drawing:
            return {"format": CERTIFICATE_FORMAT, "verdict": "yes", "drawing": self.drawing.to_json()}
        if self._refute:
            return {"format": CERTIFICATE_FORMAT, "verdict": "no", "refutation": self._refute(compact)}
        raise UpeError("no certificate")


def solve(
    instance: Instance,
    *,
    engine: str = "auto",
    decide_only: bool = False,
    classes: bool = True,
    timeout: float | None = None,
) -> Result:
    budget, stats = Budget(timeout), Stats()
    if engine not in ("auto", "dp"):
        raise InputError(f"there is no engine {shown(engine)}")
    program = DynamicProgram(instance, budget, stats, traced=not decide_only, use_classes=classes)
    if path := impossible_path(instance):
        return Result(instance, "dp", stats, False, None, lambda _: path_refutation(path))
    found = program.decide()
    stats.work = budget.spent
    if isinstance(found, list):
        return Result(instance, "dp", stats, True, None if decide_only else program.plan(found), None)
    return Result(
        instance, "dp", stats, False, None, lambda compact: table_refutation(program, found, compact)
    )
