"""Winding drawings in ``--fuzz`` and ``upe generate``, and fresh cases within bounds on their size."""

import pytest

import checker
from tests.conform.running import upe
from upe_ref import InputError
from upe_ref.conform.fuzzer import Fuzzer
from upe_ref.conform.tags import Selection


def cases(numbers, **choice):
    fuzzer = Fuzzer(None, Selection.of(**choice), seed=0)
    return [case for number in numbers for case in fuzzer.cases(number)], fuzzer.selection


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


def test_generate_writes_the_planted_drawing_as_the_certificate(capsys, tmp_path):
    arguments = ["--aim", "crossing", "--missing", 9, "--seed", 2, "--folder", tmp_path, "--certificates"]
    assert upe(capsys, "generate", "winding", *arguments)[0] == 0
    name = tmp_path / "winding-2-crossing"
    assert checker.check_files(f"{name}.json", f"{name}.cert.json").verdict == "yes"
    status, printed = upe(capsys, "generate", "winding", "--missing", 4)
    assert status == 2 and "5 to 12 missing vertices" in printed.err
