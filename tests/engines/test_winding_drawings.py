"""A small run of ``make winding``: the engines and the pinned tables, with many missing vertices."""

from collections import Counter
from random import Random

import pytest

from checker import groups
from tests.trials import winding as trial
from tests.trials.winding_pinned import survives
from tests.trials.winding_slips import SLIPS, slipped
from tests.trials.wrong_solvers.planting import WrongSolver
from upe_ref.generators.winding import AIMS, winding


@pytest.mark.slow
def test_no_engine_and_no_rule_loses_a_planted_drawing():
    counts = Counter()
    for seed, aim in enumerate(("blocked", "enclosed", "bundle", "unreachable", "sealed")):
        assert not list(trial.faults(winding(seed, aim=aim, missing=5), Random(seed), counts))
    assert counts["dp yes"] >= 4 and counts["sat yes"] == counts["pinned yes"] == 5
    assert counts["slip no"] and counts["bundle ties"] and counts["enclosed ties"]


def test_the_search_finds_the_bundle_that_ran_round_the_drawing():
    """No stored case helps. The same fault in the checker shows in its pinned tables."""
    wrong = WrongSolver("bundle-round-the-drawing")
    drawings = (winding(seed, aim="bundle-round", missing=5) for seed in range(6))
    planted = next(each for each in drawings if trial.hunt(wrong, each, Counter()))
    assert trial.verdict(planted.instance, "dp") is survives(planted, None) is True
    with slipped("bundle-round"):
        assert survives(planted, None) is False


@pytest.mark.parametrize("aim", AIMS)
def test_a_slip_fits_the_checker_and_is_taken_back(aim):
    function = SLIPS[aim][0]
    sound = function.__code__
    with slipped(aim):
        assert function.__code__ is not sound
    assert function.__code__ is sound


def test_the_trial_reports_a_rule_that_loses_a_drawing(monkeypatch):
    monkeypatch.setattr(groups.Groups, "route", lambda *_: None)
    found = trial.faults(winding(0, aim="blocked", missing=5), Random(0), Counter())
    assert next(found)[0] == "pinned says no"
