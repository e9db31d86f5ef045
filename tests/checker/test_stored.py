"""Refutations that the solver wrote, and tables that a forger makes with every tie that is allowed."""

import json
from pathlib import Path
from random import Random

import pytest

from checker import check
from tests.checker.documents import no
from tests.checker.forger import forge

DATA = Path(__file__).parent / "data"
STORED = [json.loads(line) for line in (DATA / "stored.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("case", STORED, ids=lambda case: case["name"])
def test_a_stored_refutation_is_accepted_with_the_assumptions_of_its_ties(case):
    failures = case["certificate"]["refutation"]["failures"]
    rules = {tie[0] for failure in failures for step in failure["steps"] for tie in step.get("ties", ())}
    assumed = tuple(
        name for rule, name in (("bundle", "bundles"), ("enclosed", "enclosed-sets")) if rule in rules
    )
    report = check(case["instance"], case["certificate"])
    assert report[2:] == (assumed, "no", False)
    assert report.valid
    assert ("assuming" in report.reason) == bool(assumed)


def test_a_kept_record_that_routes_less_does_not_dominate():
    spoilt = 0
    for case in json.loads(json.dumps(STORED)):
        steps = [
            step for failure in case["certificate"]["refutation"]["failures"] for step in failure["steps"]
        ]
        if routed := [names for step in steps for _, names, _ in step["kept"] if names]:
            routed[0].pop()
            assert "neither dominated" in check(case["instance"], case["certificate"]).reason
            spoilt += 1
    assert spoilt > 10


@pytest.mark.parametrize("seed", range(3))
def test_no_choice_of_ties_refutes_the_instance_that_winds_round_its_drawing(seed):
    data = json.loads((DATA / "round-the-drawing.json").read_text())
    failure, complete = forge(data, 0, Random(seed))
    assert complete
    assert any(step["ties"] for step in failure["steps"])
    assert "places every vertex" in check(data, no("tables", cases=[], failures=[failure])).reason
