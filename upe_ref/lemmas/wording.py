"""The list and the tallies in words."""

import textwrap

from upe_ref.lemmas.results import RecordedRun, status
from upe_ref.lemmas.statement import Statement
from upe_ref.lemmas.tally import Tally


def entry(statement: Statement, row: RecordedRun | None) -> str:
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
    return f"{cases} cases drawn, {tally.held} met the premises and held, {tally.too_large} too large"


def measures(tally: Tally) -> list[str]:
    by_k = [f"{count} with k = {k}" for k, count in tally.by_k.items()]
    if unknown := tally.held - sum(tally.by_k.values()):
        by_k.append(f"{unknown} from a checkpoint that did not keep k")
    lines = [
        by_k and f"held on {', '.join(by_k)}",
        *(f"{quantity}: {extremes}" for quantity, extremes in tally.bounds.items()),
        "; ".join(f"{event}: {count}" for event, count in tally.seen.items()),
    ]
    return [line for line in lines if line]
