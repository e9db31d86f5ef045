"""The recorded run is true of today's code, and the errata show what they say.

If a change to the cases or the statements breaks these, run `make lemma-table`.
"""

import json
import re
from pathlib import Path

import pytest

import checker
import upe_ref
from upe_ref.lemmas import Case, verify
from upe_ref.lemmas.results import read_rows, status
from upe_ref.lemmas.search import CaseSupply
from upe_ref.lemmas.sources import SOURCES
from upe_ref.lemmas.statement import examine
from upe_ref.lemmas.statements import CATALOGUE, s6_program, s6_transitions

ROWS = read_rows()
NOTES = Path(__file__).parents[2] / "proofs_notes"
INSTANCES = sorted(path for path in (NOTES / "errata").glob("*.json") if ".cert" not in path.name)


def names(wanted):
    return [name for name, statement in CATALOGUE.items() if status(statement, ROWS.get(name)) == wanted]


def test_nothing_is_untested_and_no_repair_is_refuted():
    assert not names("untested")
    assert ROWS.keys() == {name for name, statement in CATALOGUE.items() if statement.check}
    assert not [name for name in names("refuted") if name.endswith("-repaired")]


def test_what_held_rests_on_enough_cases():
    assert not [name for name in names("held") if ROWS[name].tally.held < 500]
    on_tables = [
        s.name for s in (*s6_transitions.STATEMENTS, *s6_program.STATEMENTS) if s.name in names("held")
    ]
    assert {"opposite-sound", "representative", "root-check"} < set(on_tables)
    assert not [name for name in [*on_tables, "main-theorem"] if ROWS[name].tally.by_k[3] < 100]
    assert ROWS["outer-reduction-repaired"].tally.seen["confirmed by the paper's program"] >= 500


def test_few_faces_are_too_large():
    rows = [ROWS[name] for name in names("held") if CATALOGUE[name].source == "faces"]
    assert max(20 * row.tally.too_large - row.cases for row in rows) <= 0


@pytest.mark.parametrize("name", names("refuted") + names("held"))
def test_the_recorded_case_refutes_the_statement_or_its_broken_version(name):
    statement, row = CATALOGUE[name], ROWS[name]
    tally = row.tally
    if tally.failed_case is None:
        statement, tally = statement.broken_version(), row.broken
    case = CaseSupply(statement.source, row.seed).case(tally.failed_case)
    assert examine(statement, case)[0].reason == tally.reason != ""


@pytest.mark.parametrize(
    "source", [s for s in SOURCES if any(CATALOGUE[n].source == s for n in names("held"))]
)
def test_what_held_also_holds_on_other_cases(source):
    cases = [CaseSupply(source, 1).case(number) for number in range(3, 5)]
    statements = [CATALOGUE[name] for name in names("held") if CATALOGUE[name].source == source]
    tallies = [examine(statement, case)[0] for statement in statements for case in cases]
    assert not [tally.reason for tally in tallies if tally.reason]
    assert sum(tally.held for tally in tallies) >= len(statements)


@pytest.mark.parametrize("path", INSTANCES, ids=lambda path: path.stem)
def test_errata_instances(path):
    certificate = json.loads(path.with_suffix(".cert.json").read_text())
    assert checker.check(json.loads(path.read_text()), certificate).valid
    instance = upe_ref.load(path)
    assert certificate["verdict"] == ("yes" if Case(instance).extendable else "no")
    if path.stem in CATALOGUE:
        with pytest.raises(AssertionError, match=path.stem):
            verify(CATALOGUE[path.stem], instance)
        repaired = {"step3-perturbation": "step3-repaired"}.get(path.stem, f"{path.stem}-repaired")
        assert verify(CATALOGUE.get(repaired, CATALOGUE["program-repaired"]), instance)


def test_the_hole_also_changes_the_verdict():
    with pytest.raises(AssertionError, match="program says no"):
        verify(CATALOGUE["program-without-non-polar"], upe_ref.load(NOTES / "errata/non-polar-bundles.json"))


def test_errata_cover_every_refuted_statement():
    text = (NOTES / "errata.md").read_text()
    assert not [name for name in names("refuted") if f"`{name}`" not in text]
    assert all((NOTES / link).exists() for link in re.findall(r"\]\((errata/[^)]+)\)", text))
