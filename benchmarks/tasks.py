"""The things that are timed. A wrong verdict or a rejected certificate ends the run."""

from collections.abc import Sequence
from time import process_time
from typing import NamedTuple

import checker
import upe_ref
from benchmarks.measuring import Figure, capped
from upe_ref import Instance
from upe_ref.generators.families import twin
from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import Json

CAP = 20.0
"""Seconds for one small case."""


class Case(NamedTuple):
    name: str
    data: Json
    yes: bool


class Certified(NamedTuple):
    engine: str
    certificate: Json
    solving: float
    writing: float
    checking: float

    @property
    def kind(self) -> str:
        return str(self.certificate.get("refutation", {"kind": "drawing"})["kind"])


def solve(case: Case, instance: Instance, engine: str, decide_only: bool) -> upe_ref.Result:
    result = upe_ref.solve(instance, engine=engine, decide_only=decide_only)
    if result.extendable != case.yes:
        raise SystemExit(f"{engine} gives the wrong verdict on {case.name}")
    return result


def certify(case: Case, instance: Instance, engine: str) -> Certified:
    started = process_time()
    result = solve(case, instance, engine, decide_only=False)
    solved = process_time()
    certificate = result.certificate()
    written = process_time()
    with collector_paused():  # as in the commands
        report = checker.check(case.data, certificate)
    if not report.valid:
        raise SystemExit(f"the certificate for {case.name} is rejected: {report.reason}")
    return Certified(result.engine, certificate, solved - started, written - solved, process_time() - written)


def deciding(case: Case, engine: str, cap: float = CAP) -> Figure:
    """The instance is read afresh, outside the time, so that nothing is cached."""
    instance = Instance.from_json(case.data)
    return capped(lambda: solve(case, instance, engine, decide_only=True), cap)[0]


def certifying(case: Case, engine: str) -> tuple[Figure, Certified | None]:
    instance = Instance.from_json(case.data)
    return capped(lambda: certify(case, instance, engine), CAP)


def warm_up(engines: Sequence[str] = ("dp", "sat")) -> None:
    """So that imports are not timed."""
    for engine in engines:
        for yes in (True, False):
            certifying(Case("twin", twin(12, yes).to_json(), yes), engine)
