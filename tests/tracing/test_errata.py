"""A difference names the erratum that explains it, and no other difference does."""

import re

import pytest

import upe_ref
from tests.building import instance_data
from tests.tracing.samples import ROOT, compare, traced, triangle
from upe_ref.paper.repairs import REPAIR_NAMES
from upe_ref.tracing import tracer
from upe_ref.tracing.errata import ERRATA, WORDS_SWITCH

EXAMPLES = {
    "ties": "step3-perturbation",
    "outer-sides": "outer-reduction",
    "slit": "outer-sound",
    "leaves": "program-without-leaves",
    "non-polar": "non-polar-bundles",
    "empty-word": "program-without-empty-word",
    "left-word": "non-polar-bundles",
    "interesting": "program-without-leaves",
}
SLOW = {"outer-sides", "slit", "empty-word", "left-word", "interesting"}


def example(name):
    return upe_ref.load(ROOT / f"proofs_notes/errata/{name}.json")


def silent(instance, **options):
    """The trace of a program that does not say where it follows the print."""
    theirs = upe_ref.trace(instance, **options).to_json(rejected=False)
    return {key: value for key, value in theirs.items() if key not in ("without", "words")}


def keeping(theirs, field):
    for problem in theirs["problems"]:
        problem["strips"] = [{"name": s["name"], field: s[field]} for s in problem["strips"] if field in s]
    return theirs


def difference(instance, theirs, **options):
    return upe_ref.trace(instance, against=theirs, **options).comparison.difference


def with_long_words():
    points = {"s": (0, 0), "r": (8, 3), "t": (0, 8)}
    return upe_ref.Instance.from_json(instance_data(points, "s>r r>t s>t", "s>A s>B A>B B>t A>t"))


def test_every_switch_has_its_erratum_in_the_notes():
    assert list(ERRATA) == [*REPAIR_NAMES, WORDS_SWITCH]
    notes = (ROOT / "proofs_notes/paper-to-code.md").read_text(encoding="utf-8")
    listed = re.findall(r"(?m)^\| (Gap \d|The slip in [\d.]+) \| `([\w-]+)` \|", notes)
    assert {switch: name.lower() for name, switch in listed} == {s: ERRATA[s].name for s in REPAIR_NAMES}
    assert all((ROOT / erratum.page).exists() for erratum in ERRATA.values())


@pytest.mark.parametrize(
    "repair", [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in EXAMPLES]
)
def test_a_step_as_printed_is_named_from_tables_and_verdicts_alone(repair):
    instance = example(EXAMPLES[repair])
    found = difference(instance, keeping(silent(instance, without=[repair]), "table"))
    assert found.errata == (ERRATA[repair].name,) and ERRATA[repair].printed in found.erratum
    assert found.remedy == f"with --without {repair}, the whole trace agrees"


def test_the_printed_list_of_interesting_vertices():
    theirs = keeping(silent(triangle(), without=["interesting"]), "region")
    found = difference(triangle(), theirs)
    assert found.place.endswith("region.interesting") and found.errata == ("the slip in 5.1",)
    stored = keeping(traced(triangle), "region")
    del stored["verdict"], stored["problems"][0]["verdict"]
    assert compare(triangle, stored, without=["interesting"]).agrees


def test_a_record_that_only_condition_15_stops():
    instance = example("encodings-exact")
    theirs = keeping(silent(instance), "table")
    strips, bundle = theirs["problems"][-1]["strips"], [["v", "A"]]
    for strip in strips:
        strip["table"] += [
            r | {"routed": r["routed"] + bundle} for r in strip["table"] if bundle in r["pending"]
        ]
    found = difference(instance, theirs)
    assert "fails condition 15 " in found.why and found.errata == ("gap 5",) and not found.remedy


def test_the_printed_bound_on_words():
    theirs = keeping(silent(with_long_words(), words="printed"), "table")
    theirs["problems"][0]["strips"][3:] = []
    del theirs["verdict"], theirs["problems"][0]["verdict"]
    found = difference(with_long_words(), theirs)
    assert (found.errata, found.remedy) == (
        ("the bound on words",),
        "with --words printed, the whole trace agrees",
    )
    assert not difference(with_long_words(), theirs | {"words": "linear"}).remedy


def test_later_errata_are_followed_to_the_end():
    found = difference(triangle(), silent(triangle(), without=["leaves", "interesting"]))
    assert found.errata == ("gap 3",)
    assert found.remedy.endswith("with --without leaves --without interesting, the whole trace agrees")


def test_a_repair_that_only_they_have():
    found = difference(triangle(), keeping(silent(triangle()), "kind"), without=["leaves"])
    assert found.errata == ("gap 3",) and "theirs departs from the print" in found.erratum
    assert found.remedy == "with neither --without nor --words, the whole trace agrees"


def test_a_fault_of_theirs_is_not_blamed_on_the_paper():
    """Without the repair of the leaves this table would be empty too, but the earlier ones would differ."""
    theirs = keeping(silent(triangle()), "table")
    theirs["problems"][0]["strips"][-1]["table"] = []
    found = difference(triangle(), theirs)
    assert found.place.endswith("table") and (found.errata, found.erratum, found.remedy) == ((), "", "")


def test_what_could_not_be_tried_is_said(monkeypatch):
    monkeypatch.setattr(tracer, "_LEAST_WORK_FOR_ERRATA", 2)
    monkeypatch.setattr(tracer, "_RUNS_FOR_ERRATA", 0)
    result = upe_ref.trace(triangle(), against=silent(triangle(), without=["leaves"]))
    assert not result.comparison.difference.errata
    assert any("too much work" in note and "gap 3" in note for note in result.notes)


def test_a_bare_verdict_is_called_weak_evidence():
    instance = example("program-without-leaves")
    bare = difference(instance, {"format": "upe-trace/1", "verdict": "no"})
    full = difference(instance, silent(instance, without=["leaves"]))
    assert "gap 3" in bare.errata and "a bug would explain it just as well" in bare.remedy
    assert "gap 3" in full.errata and "a bug" not in full.remedy
