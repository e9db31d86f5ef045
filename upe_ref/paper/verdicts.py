"""Whether a transition adds a record and, if not, the conditions and checks that stop it."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from upe_ref.paper import non_polar, opposite, same_sided
from upe_ref.paper.acceptable import CONDITIONS, conditions
from upe_ref.paper.records import GateWord, Record, Shortness, is_short, outer_bundles
from upe_ref.paper.repairs import Repair
from upe_ref.paper.transitions import Combination, StripKind, Transition

CHECKS = {
    StripKind.NON_POLAR: non_polar.CHECKS,
    StripKind.OPPOSITE: opposite.CHECKS,
    StripKind.SAME: same_sided.CHECKS,
}
"""What each check asks. The paper does not number them; we do, from 1, in its order."""

_CHECKERS: dict[StripKind, Callable[[Transition, Combination, Record, Repair], Iterator[bool]]] = {
    StripKind.NON_POLAR: non_polar.checks,
    StripKind.OPPOSITE: opposite.checks,
    StripKind.SAME: same_sided.checks,
}


class Violation(NamedTuple):
    rule: Literal["condition", "check"]
    number: int

    def text(self, kind: StripKind) -> str:
        """What was asked."""
        if self.rule == "check":
            return CHECKS[kind][self.number - 1]
        return ("Phi holds only outer bundles of placed vertices", *CONDITIONS)[self.number]


class Rejection(NamedTuple):
    step: Transition
    combination: Combination
    record: Record | None
    """None if the children's records fail whatever the record."""
    failure: Violation


def violations(
    step: Transition, combination: Combination, record: Record, repairs: Repair, short: Shortness = is_short
) -> Iterator[Violation]:
    """The conditions come first, since the paper offers only acceptable records to the checks."""
    if not record.pending.issubset(outer_bundles(step.region, record.placed)):
        yield Violation("condition", 0)
    for number, holds in enumerate(conditions(step.region, record, repairs, short), 1):
        if not holds:
            yield Violation("condition", number)
    for number, holds in enumerate(_CHECKERS[step.kind](step, combination, record, repairs), 1):
        if not holds:
            yield Violation("check", number)


def passes(
    step: Transition, children: Sequence[Record], corner_word: GateWord, record: Record, repairs: Repair
) -> bool:
    """Whether the transition of a strip that is no leaf adds the record, if it is acceptable."""
    if step.kind is StripKind.NON_POLAR and record == children[0]:
        return True
    return all(_CHECKERS[step.kind](step, Combination(tuple(children), corner_word), record, repairs))
