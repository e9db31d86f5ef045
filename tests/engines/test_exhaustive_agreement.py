"""The exhaustive runs at small bounds, and that they notice a party that disagrees."""

import pytest

import checker
from tests.trials import agreement
from upe_ref.engines import sweep
from upe_ref.generators.exhaustive import Bounds, count_classes


@pytest.mark.parametrize("bounds", [Bounds(2, 2, 2), Bounds(3, 3, 1)])
def test_every_instance(bounds):
    counts = agreement.run_every(bounds)
    assert counts["yes"] + counts["no"] == count_classes(bounds) > 0


@pytest.mark.parametrize("bounds", [Bounds(3, 3, 2), Bounds(4, 3, 1)])
def test_the_frontier(bounds):
    counts = agreement.run_frontier(bounds)
    assert counts["yes"] and counts["no"]
    assert counts["yes"] + counts["no"] < counts["classes"]


@pytest.mark.parametrize("run", agreement.RUNS)
def test_a_run_fails_on_any_disagreement(run, monkeypatch, capsys):
    arguments = [run, "2", "2", "1"]
    assert agreement.main(arguments) == 0
    with monkeypatch.context() as patch:
        patch.setattr(sweep, "sweep", lambda *_: None)
        assert agreement.main(arguments) == 1
        assert "the sweep does not" in capsys.readouterr().out
    monkeypatch.setattr(checker, "check", lambda *_: checker.Report(False, "a reason"))
    assert agreement.main(arguments) == 1
    assert "the checker does not confirm the yes: a reason" in capsys.readouterr().out
