"""The names of statements: those of the catalogue, and the labels in the paper's LaTeX source."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from functools import partial

from upe_ref.lemmas.case import Case
from upe_ref.lemmas.statement import Fails, Findings, Statement
from upe_ref.lemmas.statements import CATALOGUE
from upe_ref.model.errors import InputError, shown

LABELS: dict[str, list[Statement]] = {}
"""The entries that state what has each label."""
for _statement in CATALOGUE.values():
    for _label in re.findall(r"[a-z]+: ?[\w-]+", _statement.place):
        LABELS.setdefault(_label, []).append(_statement)


def entries(name: str) -> list[Statement]:
    if name in CATALOGUE:
        return [CATALOGUE[name]]
    if name in LABELS:
        return LABELS[name]
    close = get_close_matches(name, [*CATALOGUE, *LABELS])
    advice = f"try {' or '.join(close)}" if close else "see upe lemma list"
    raise InputError(f"there is no statement {shown(name)}; {advice}")


def statement_named(name: str) -> Statement:
    """A label with several testable entries claims them all, and has the cases of the first."""
    parts = [entry for entry in entries(name) if entry.check] or entries(name)[:1]
    if len(parts) == 1:
        return parts[0]
    broken = [part.broken_version() for part in parts if part.broken]
    return Statement(
        name,
        parts[0].place,
        _claims(parts),
        parts[0].source,
        partial(_all_of, parts),
        (_claims(broken), partial(_all_of, broken)) if broken else None,
        revision=sum(part.revision for part in parts),
    )


def _claims(parts: Sequence[Statement]) -> str:
    return " ".join(part.claim for part in parts)


def _all_of(parts: Sequence[Statement], case: Case) -> Findings:
    for part in parts:
        assert part.check
        for finding in part.check(case):
            if isinstance(finding, Fails):
                finding = finding._replace(reason=f"{part.name}: {finding.reason}")
            yield finding
