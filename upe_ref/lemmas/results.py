"""The recorded run behind ``upe lemma list``: all statements and broken versions, on fixed cases."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from upe_ref.lemmas.search import CaseSupply, Progress, searching
from upe_ref.lemmas.sources import SOURCES
from upe_ref.lemmas.statement import Statement
from upe_ref.lemmas.statements import CATALOGUE
from upe_ref.lemmas.subjects import Subject
from upe_ref.lemmas.tally import Tally
from upe_ref.model.drawing import Json

RECORDED = Path(__file__).with_name("results.json")

CASE_COUNTS = dict.fromkeys(SOURCES, 600) | {
    "any": 1400,
    "holes": 3000,
    "bundles": 1500,
    "faces": 870,
    "tied": 790,
    "walks": 620,
    "tables": 612,
    "outer": 800,
    "shut": 530,
    "mixed": 620,
}
"""Enough for 500 cases to meet the premises. A source ends early once all its statements are refuted."""


class RecordedRun(NamedTuple):
    """``upe lemma search NAME --seed SEED --cases CASES`` gives the tally again; ``--broken`` the other."""

    seed: int
    cases: int
    tally: Tally
    broken: Tally | None


def record(
    source: str, seed: int, report: Callable[[Progress], None], *, jobs: int, scheduler: str | None
) -> dict[str, RecordedRun]:
    """The statements that share a source are run together, since they share most of the work."""
    statements = [statement for statement in CATALOGUE.values() if statement.source == source]
    subjects = [Subject(statement.name) for statement in statements]
    subjects += [Subject(statement.name, broken=True) for statement in statements if statement.broken]
    progress, stop = Progress(0, (Tally(),) * len(subjects)), CASE_COUNTS[source]
    with searching(
        subjects, CaseSupply(source, seed), progress, stop, jobs=jobs, scheduler=scheduler
    ) as steps:
        for progress in steps:
            report(progress)
    tallies = dict(zip(subjects, progress.tallies, strict=True))
    return {
        s.name: RecordedRun(seed, stop, tallies[Subject(s.name)], tallies.get(Subject(s.name, broken=True)))
        for s in statements
    }


def read_rows() -> dict[str, RecordedRun]:
    return {
        name: RecordedRun(
            row["seed"],
            row["cases"],
            Tally.from_json(row["tally"]),
            row["broken"] and Tally.from_json(row["broken"]),
        )
        for name, row in json.loads(RECORDED.read_text(encoding="utf-8")).items()
    }


def rows_as_text(rows: dict[str, RecordedRun]) -> str:
    """JSON, with a line for each statement."""
    lines = [
        f"{json.dumps(name)}: {json.dumps(_row_to_json(rows[name]))}" for name in CATALOGUE if name in rows
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def status(statement: Statement, row: RecordedRun | None) -> str:
    if statement.untestable:
        return "not testable"
    if row and row.tally.failed_case is not None:
        return "refuted"
    return "held" if row and row.tally.held else "untested"


def listed(statement: Statement, row: RecordedRun | None) -> Json:
    return {
        "name": statement.name,
        "place": statement.place,
        "claim": statement.claim,
        "status": status(statement, row),
        "why_not_testable": statement.untestable or None,
        "broken_claim": statement.broken[0] if statement.broken else None,
        "source": statement.source or None,
        "run": row and _row_to_json(row),
    }


def _row_to_json(row: RecordedRun) -> Json:
    return row._asdict() | {"tally": row.tally.to_json(), "broken": row.broken and row.broken.to_json()}
