"""Fresh cases have true verdicts, keep to the tags and sizes asked for, and catch a faulty solver."""

import json
import runpy

import pytest

from tests.conform.running import ALWAYS_YES, ROOT
from upe_ref import InputError
from upe_ref.conform.command import SolverCommand
from upe_ref.conform.fuzzer import Fuzzer
from upe_ref.conform.reference import certified
from upe_ref.conform.tags import BEYOND, Selection, Tag


def cases(numbers, **choice):
    fuzzer = Fuzzer(None, Selection.of(**choice), seed=0)
    return [case for number in numbers for case in fuzzer.cases(number)], fuzzer.selection


@pytest.mark.slow
def test_every_fourth_round_winds_unless_that_is_ruled_out():
    (case,), _ = cases([3])
    assert "winding" in case.tags and case.extendable and case.proof and case.k >= 5
    for choice in ({"skip": ["winding"]}, {"max_k": 4}, {"max_vertices": 11}):
        made, _ = cases([3], **choice)
        assert made and not any("winding" in case.tags for case in made)


def test_winding_cases_keep_to_tags_and_sizes():
    made, selection = cases(range(3), tags=["winding"], skip=["ties", "bends"], max_k=6, max_vertices=16)
    assert len(made) == 3 and all(case.chosen_by(selection) for case in made)
    with pytest.raises(InputError, match="k of 5 or more"):
        cases([], tags=["winding"], max_k=4)


@pytest.mark.parametrize("bound", [{"max_k": 0}, {"max_k": 1}, {"max_vertices": 1}, {"max_vertices": 6}])
def test_tight_bounds_still_get_cases_in_every_round(bound):
    for number in range(4):
        made, selection = cases([number], **bound)
        assert any(selection.fits(case.k, case.size[0]) for case in made)


@pytest.mark.parametrize("tags", [[], *([tag] for tag in sorted(BEYOND - {Tag.CYCLE}))], ids=str)
@pytest.mark.slow
def test_fresh_cases_have_the_tags_asked_for_and_true_verdicts(tags):
    selection = Selection.of(tags)
    fuzzer = Fuzzer(SolverCommand(ALWAYS_YES, 1), selection, 0)
    cases = [case for number in range(3) for case in fuzzer.cases(number) if selection.admits(case.tags)]
    assert {json.loads(certified(case).proof)["verdict"] for case in cases} == {"yes", "no"}


def test_fuzzing_catches_the_guide_s_faulty_solver():
    faulty = runpy.run_path(str(ROOT / "docs/examples/faulty_solver.py"))["extendable"]
    fuzzer = Fuzzer(None, Selection.of(skip=["winding"]), seed=0)
    cases = (case for number in range(40) for case in fuzzer.cases(number))
    assert any(faulty(json.loads(case.text)) != case.extendable for case in cases)
