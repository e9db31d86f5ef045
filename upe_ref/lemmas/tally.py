"""Running a statement on one case, and adding up the outcomes in a way that depends only on their order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import NamedTuple

from upe_ref.lemmas.case import Case
from upe_ref.lemmas.statement import Bound, Fails, Seen, Statement
from upe_ref.model.budget import OverBudgetError
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance


class Extremes(NamedTuple):
    """The largest value of a quantity, and the one that came closest to its limit, each with that limit."""

    largest: int
    limit: int | None
    closest: int
    closest_limit: int | None

    def plus(self, other: Extremes) -> Extremes:
        large = max(self, other, key=lambda e: (e.largest, -(e.limit or 0)))
        close = max(self, other, key=lambda e: (e.closest - (e.closest_limit or 0), e.closest))
        return Extremes(large.largest, large.limit, close.closest, close.closest_limit)

    def __str__(self) -> str:
        if self.limit is None:
            return f"largest {self.largest}"
        closest = f"; closest {self.closest} of {self.closest_limit}" if self[:2] != self[2:] else ""
        return f"largest {self.largest}, bound {self.limit}{closest}"


@dataclass(frozen=True)
class Tally:
    held: int = 0
    """Cases that met the premises and the conclusion."""
    too_large: int = 0
    bounds: Mapping[str, Extremes] = field(default_factory=dict)
    seen: Mapping[str, int] = field(default_factory=dict)
    failed_case: int | None = None
    reason: str = ""
    by_k: Mapping[int, int] = field(default_factory=dict)
    """The cases that held, by their k."""

    def plus(self, later: Tally) -> Tally:
        """Nothing after the first failure counts."""
        if self.failed_case is not None:
            return self
        bounds = dict(self.bounds)
        for quantity, extremes in later.bounds.items():
            bounds[quantity] = bounds.get(quantity, extremes).plus(extremes)
        seen = dict(sorted((Counter(self.seen) + Counter(later.seen)).items()))
        counts = self.held + later.held, self.too_large + later.too_large
        by_k = dict(sorted((Counter(self.by_k) + Counter(later.by_k)).items()))
        return Tally(*counts, bounds, seen, later.failed_case, later.reason, by_k)

    def to_json(self) -> Json:
        bounds = {quantity: extremes._asdict() for quantity, extremes in self.bounds.items()}
        return asdict(self) | {"bounds": bounds, "by_k": {str(k): count for k, count in self.by_k.items()}}

    @staticmethod
    def from_json(data: Json) -> Tally:
        return Tally(
            int(data["held"]),
            int(data["too_large"]),
            {quantity: Extremes(**extremes) for quantity, extremes in data["bounds"].items()},
            {event: int(count) for event, count in data["seen"].items()},
            None if data["failed_case"] is None else int(data["failed_case"]),
            str(data["reason"]),
            {int(k): int(count) for k, count in data.get("by_k", {}).items()},
        )


def examine(statement: Statement, case: Case, number: int = 0) -> tuple[Tally, Fails | None]:
    """The tally of one case, and its first failure."""
    assert statement.check
    met, bounds, seen = False, dict[str, Extremes](), {}
    try:
        findings = statement.check(case)
        if not isinstance(findings, Iterable) or isinstance(findings, Fails | Bound):
            raise InputError(f"{statement.name} must yield its findings, not return {shown(findings)}")
        for finding in findings:
            if isinstance(finding, Seen):
                seen[finding.event] = 1
                continue
            if isinstance(finding, Bound):
                quantity, value, limit, region = finding
                extremes = Extremes(value, limit, value, limit)
                bounds[quantity] = bounds.get(quantity, extremes).plus(extremes)
                if limit is None:
                    continue
                finding = value <= limit or Fails(f"{quantity}: {value} is more than {limit}", region)
            if finding is False:
                finding = Fails("the conclusion is false")
            if isinstance(finding, Fails):
                return Tally(failed_case=number, reason=_in_words(finding)), finding
            if finding is not True:
                raise InputError(
                    f"{statement.name} must yield True, False, Fails or Bound, not {shown(finding)}"
                )
            met = True
    except OverBudgetError:
        return Tally(too_large=1), None
    return Tally(1, 0, bounds, seen, by_k={case.instance.k: 1}) if met else Tally(), None


def verify(statement: Statement, instance: Instance) -> bool:
    """Raise AssertionError if the instance refutes the statement, and otherwise say whether it tested it."""
    tally, failure = examine(statement, Case(instance))
    if failure:
        raise AssertionError(f"{statement.name}: {tally.reason}")
    return bool(tally.held)


def _in_words(failure: Fails) -> str:
    return f"{failure.reason}, in {failure.region}" if failure.region else str(failure.reason)
