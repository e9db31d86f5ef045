"""What a statement is, and what it can find on a case."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from upe_ref.lemmas.case import Case
from upe_ref.lemmas.sources import SOURCES
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance
from upe_ref.paper.regions import Region


class Fails(NamedTuple):
    """The conclusion is false. The gate of ``region`` is marked in the picture."""

    reason: str
    region: Region | None = None
    exhibits: tuple[tuple[str, Instance], ...] = ()
    """Named instances derived from the case, which are saved beside it."""


class Bound(NamedTuple):
    """``value`` must be at most ``limit``. The largest value for each ``quantity`` is reported."""

    quantity: str
    value: int
    limit: int | None = None
    """None only measures, and does not make the case count."""
    region: Region | None = None


class Seen(NamedTuple):
    """Counts the cases in which something occurred. It does not make the case count."""

    event: str


Findings = Iterable[bool | Fails | Bound | Seen]
"""One for each time that the premises are met. A case with none is not counted."""

Check = Callable[[Case], Findings]


@dataclass(frozen=True)
class Statement:
    name: str
    place: str
    """Where the paper states it. Ours begin with "new"."""
    claim: str
    source: str = ""
    check: Check | None = None
    broken: tuple[str, Check] | None = None
    """A false version, which a search must catch. A refuted statement needs none."""
    untestable: str = ""
    """Why there is no check."""
    revision: int = 1
    """Goes up when the check comes to test something else, so that checkpoints keep the tallies apart."""

    def broken_version(self) -> "Statement":
        if self.broken is None:
            raise InputError(f"{self.name} has no broken version")
        claim, check = self.broken
        return replace(self, name=f"{self.name} (broken)", claim=claim, check=check, broken=None)


def conjecture(claim: str, *, cases: str = "faces") -> Callable[[Check], Statement]:
    """Turn a function from a Case to findings into a statement that ``upe lemma search FILE.py`` can test."""
    if not isinstance(claim, str):
        raise InputError('give the claim in words, as in @conjecture("Gate words are short")')
    if cases not in SOURCES:
        raise InputError(f"there are no cases {shown(cases)}; choose from {', '.join(SOURCES)}")
    return lambda check: Statement(check.__name__, "conjecture", claim, cases, check)
