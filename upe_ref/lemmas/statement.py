"""Statements and their findings, running a statement on one case, and adding up the results.

A case *counts* for a statement if the check yields a finding that could have failed. The tally keeps such
cases apart from those that never met the premises, so that "held on 500 cases" means what it says.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import NamedTuple

from upe_ref.instance import Instance
from upe_ref.lemmas.case import Case
from upe_ref.lemmas.sources import SOURCES
from upe_ref.model.budget import OverBudgetError
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown
from upe_ref.paper.s5_regions import Region


class Fails(NamedTuple):
    """The finding that the conclusion is false. The picture of the counterexample shades ``region``."""

    reason: str
    region: Region | None = None
    exhibits: tuple[tuple[str, Instance], ...] = ()
    """Instances derived from the case that complete the evidence, by name. They are saved beside it."""


class Bound(NamedTuple):
    """The finding that ``value`` must be at most ``limit``. Each quantity's largest value is reported."""

    quantity: str
    value: int
    limit: int | None = None
    """With None, the quantity is only measured, and the finding does not make the case count."""
    region: Region | None = None


class Seen(NamedTuple):
    """The finding that an event occurred. The tally counts such cases, but the claim was not tested by it."""

    event: str


Findings = Iterable[bool | Fails | Bound | Seen]
"""A check yields one finding each time that its premises are met. True means that the conclusion holds."""

Check = Callable[[Case], Findings]


@dataclass(frozen=True)
class Statement:
    """A claim, with the check that tests it and the source of the cases to test it on."""

    name: str
    place: str
    """The section and the label where the paper states the claim, or "new" for a claim of ours."""
    claim: str
    source: str = ""
    """The name of the statement's random instances in ``SOURCES``."""
    check: Check | None = None
    broken: tuple[str, Check] | None = None
    """The claim and the check of a false version, which a search must refute. A refuted claim needs none."""
    untestable: str = ""
    """The reason why there is no check, if there is none."""
    revision: int = 1
    """Raise this when the check changes what it tests, so that checkpoints keep the two tallies apart."""

    def broken_version(self) -> Statement:
        """Return the false version as a statement of its own."""
        if self.broken is None:
            raise InputError(f"{self.name} has no broken version")
        claim, check = self.broken
        return replace(self, name=f"{self.name} (broken)", claim=claim, check=check, broken=None)


def conjecture(claim: str, *, cases: str = "faces") -> Callable[[Check], Statement]:
    """Turn a function from a Case to findings into a statement that ``upe lemma search FILE.py`` can test.

    >>> @conjecture("No gate word is longer than 2k.", cases="small")
    ... def at_most_2k(case):
    ...     for face in case.faces:
    ...         for partial in face.partial_solutions:
    ...             yield Bound("letters", len(partial.word), 2 * face.k)
    >>> at_most_2k.name, at_most_2k.source
    ('at_most_2k', 'small')
    """
    if not isinstance(claim, str):
        raise InputError('give the claim in words, as in @conjecture("Gate words are short")')
    if cases not in SOURCES:
        raise InputError(f"there are no cases {shown(cases)}; choose from {', '.join(SOURCES)}")
    return lambda check: Statement(check.__name__, "conjecture", claim, cases, check)


# Tallies


class Extremes(NamedTuple):
    """The largest value of a quantity, and the one that came closest to its limit, each with that limit."""

    largest: int
    limit: int | None
    closest: int
    closest_limit: int | None

    def plus(self, other: Extremes) -> Extremes:
        """Return the extremes over the values behind both operands."""
        large = max(self, other, key=lambda e: (e.largest, -(e.limit or 0)))
        close = max(self, other, key=lambda e: (e.closest - (e.closest_limit or 0), e.closest))
        return Extremes(large.largest, large.limit, close.closest, close.closest_limit)

    def __str__(self) -> str:
        if self.limit is None:
            return f"largest {self.largest}"
        closest = f"; closest {self.closest} of {self.closest_limit}" if self[:2] != self[2:] else ""
        return f"largest {self.largest}, bound {self.limit}{closest}"


_SKIPPED_KEPT = 20
"""For each reason, a tally keeps the numbers of this many skipped cases. More make checkpoints larger."""


class Skipped(NamedTuple):
    """How many cases tested nothing for one reason, and the numbers of the first of them."""

    cases: int
    first: tuple[int, ...]

    def plus(self, later: Skipped) -> Skipped:
        return Skipped(self.cases + later.cases, (self.first + later.first)[:_SKIPPED_KEPT])


@dataclass(frozen=True)
class Tally:
    """What a statement found on a sequence of cases."""

    held: int = 0
    """The number of cases that met the premises and the conclusion."""
    too_large: int = 0
    """The number of cases on which the check ran out of work."""
    bounds: Mapping[str, Extremes] = field(default_factory=dict)
    seen: Mapping[str, int] = field(default_factory=dict)
    """The number of cases in which each event of ``Seen`` occurred."""
    failed_case: int | None = None
    """The number of the first case that refuted the statement, for the given ``reason``."""
    reason: str = ""
    by_k: Mapping[int, int] = field(default_factory=dict)
    """The number of cases that held, for each k."""
    skipped: Mapping[str, Skipped] = field(default_factory=dict)
    """The cases that neither held nor failed, by reason, if the cases or the statement are the user's."""

    def plus(self, later: Tally) -> Tally:
        """Add the tally of later cases. Nothing after the first failure counts, even if workers ran on."""
        if self.failed_case is not None:
            return self
        bounds = dict(self.bounds)
        for quantity, extremes in later.bounds.items():
            bounds[quantity] = bounds.get(quantity, extremes).plus(extremes)
        seen = dict(sorted((Counter(self.seen) + Counter(later.seen)).items()))
        counts = self.held + later.held, self.too_large + later.too_large
        by_k = dict(sorted((Counter(self.by_k) + Counter(later.by_k)).items()))
        skipped = dict(self.skipped)
        for reason, more in later.skipped.items():
            skipped[reason] = skipped.get(reason, Skipped(0, ())).plus(more)
        return Tally(*counts, bounds, seen, later.failed_case, later.reason, by_k, skipped)

    def to_json(self) -> Json:
        bounds = {quantity: extremes._asdict() for quantity, extremes in self.bounds.items()}
        data = asdict(self) | {"bounds": bounds, "by_k": {str(k): count for k, count in self.by_k.items()}}
        return {key: value for key, value in data.items() if key != "skipped" or value}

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
            {
                reason: Skipped(int(count), tuple(map(int, (first, *more))))
                for reason, (count, (first, *more)) in data.get("skipped", {}).items()
            },
        )


def examine(statement: Statement, case: Case, number: int = 0) -> tuple[Tally, Fails | None]:
    """Run a statement on the case with the given number, and return its tally and its first failure."""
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
    """Raise AssertionError if the instance refutes the statement, and otherwise say whether it tested it.

    >>> from upe_ref.model.drawing import Drawing
    >>> @conjecture("Every instance extends.")
    ... def all_extend(case):
    ...     yield case.extendable
    >>> verify(all_extend, Instance(Drawing({}, ()), ("A",)))
    True
    """
    tally, failure = examine(statement, Case(instance))
    if failure:
        raise AssertionError(f"{statement.name}: {tally.reason}")
    return bool(tally.held)


def _in_words(failure: Fails) -> str:
    return f"{failure.reason}, in {failure.region}" if failure.region else str(failure.reason)
