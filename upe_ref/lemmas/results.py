"""The recorded run that ``upe lemma list`` shows: making it, storing it, and putting it into words.

The run tests all statements and their broken versions on fixed cases. It takes minutes, so it is stored in
results.json, which ``make lemma-table`` writes. A test replays each recorded counterexample.
"""

import json
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from upe_ref import __version__
from upe_ref.lemmas.lookup import Subject
from upe_ref.lemmas.search import CaseSupply, Progress, searching
from upe_ref.lemmas.sources import SOURCES
from upe_ref.lemmas.statement import Statement, Tally
from upe_ref.lemmas.statements import CATALOGUE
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
"""The number of cases to draw from each source, chosen so that 500 meet the premises of each statement.

A source ends early once all its statements are refuted.
"""


class RecordedRun(NamedTuple):
    """The result of one statement, and of its broken version if it has one.

    ``upe lemma search NAME --seed SEED --cases CASES`` gives the tally again, and ``--broken`` the other.
    """

    seed: int
    cases: int
    tally: Tally
    broken: Tally | None
    version: str = __version__
    """The version of this software that made the run."""


def record(
    source: str, seed: int, report: Callable[[Progress], None], *, jobs: int, scheduler: str | None
) -> dict[str, RecordedRun]:
    """Run all statements of one source. They are run together, since they share the work on each case."""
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
    """Return the stored result of each statement, by its name."""
    return {
        name: RecordedRun(
            row["seed"],
            row["cases"],
            Tally.from_json(row["tally"]),
            row["broken"] and Tally.from_json(row["broken"]),
            row["version"],
        )
        for name, row in json.loads(RECORDED.read_text(encoding="utf-8")).items()
    }


def rows_as_text(rows: dict[str, RecordedRun]) -> str:
    """Return the content of results.json. Each statement has one line, which keeps differences readable."""
    lines = [
        f"{json.dumps(name)}: {json.dumps(_row_to_json(rows[name]))}" for name in CATALOGUE if name in rows
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def status(statement: Statement, row: RecordedRun | None) -> str:
    """Return "held", "refuted", "untested" or "not testable"."""
    if statement.untestable:
        return "not testable"
    if row and row.tally.failed_case is not None:
        return "refuted"
    return "held" if row and row.tally.held else "untested"


def listed(statement: Statement, row: RecordedRun | None) -> Json:
    """Return a statement's entry in ``upe lemma list --json``."""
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


def entry(statement: Statement, row: RecordedRun | None) -> str:
    """Return a statement's entry in ``upe lemma list``."""
    outcome, details = status(statement, row), [statement.claim]
    if statement.untestable:
        details.append(f"why: {statement.untestable}")
    elif row and outcome == "refuted":
        details.append(f"by case {row.tally.failed_case} of seed {row.seed}")
    elif row:
        outcome += f" on {row.tally.held} cases" if row.tally.held else ""
        details += [f"seed {row.seed}: {counts(row.tally, row.cases)}", *measures(row.tally)]
    if row and row.broken and statement.broken:
        caught = row.broken.failed_case
        fate = "NOT caught" if caught is None else f"caught by case {caught}"
        details.append(f"broken version, {fate}: {statement.broken[0]}")
    place = "not in the paper" if statement.place == "new" else f"section {statement.place}"
    lines = [textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="    ") for line in details]
    return "\n".join([f"{statement.name}: {outcome} ({place})", *lines])


def counts(tally: Tally, cases: int) -> str:
    """Say in one line how many cases were drawn, held and were too large."""
    return f"{cases} cases drawn, {tally.held} met the premises and held, {tally.too_large} too large"


def measures(tally: Tally) -> list[str]:
    """Return the lines that report a tally's values of k, its bounds and its events."""
    by_k = [f"{count} with k = {k}" for k, count in tally.by_k.items()]
    if unknown := tally.held - sum(tally.by_k.values()):
        by_k.append(f"{unknown} from a checkpoint that did not keep k")
    lines = [
        by_k and f"held on {', '.join(by_k)}",
        *(f"{quantity}: {extremes}" for quantity, extremes in tally.bounds.items()),
        "; ".join(f"{event}: {count}" for event, count in tally.seen.items()),
    ]
    return [line for line in lines if line]
