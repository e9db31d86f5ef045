"""Every bug still fits the solver, shows on its witnesses, and is caught by the checker."""

import json
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import checker
from tests.samples import extends
from tests.trials.wrong_solvers import trial
from tests.trials.wrong_solvers.bugs import BUGS
from tests.trials.wrong_solvers.planting import StaleBugError, WrongSolver, with_bug
from tests.trials.wrong_solvers.trial import Outcome
from tests.trials.wrong_solvers.witnesses import witnesses
from upe_ref import Instance

SLOW = {"bundle-round-the-drawing", "three-edges-are-a-series"}


@pytest.mark.parametrize("bug", BUGS.values(), ids=BUGS)
def test_the_substitution_applies_exactly_once(bug):
    source = Path(find_spec(f"upe_ref.{bug.module}").origin).read_text()
    changed = with_bug(source, bug)
    assert changed != source
    compile(changed, bug.name, "exec")
    for stale in (source.replace(bug.right, ""), source + source):
        with pytest.raises(StaleBugError):
            with_bug(stale, bug)


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in BUGS if witnesses(name)],
)
def test_a_wrong_verdict_is_never_certified(name):
    solver = WrongSolver(name)
    for case in witnesses(name):
        assert trial.outcome(solver, case) in (Outcome.REJECTED, Outcome.UNCERTIFIED)
        instance = Instance.from_json(case.data)
        assert extends(instance, "sweep") == extends(instance, "dp") == case.extendable


def test_the_trial_fails_if_the_checker_accepts_anything(monkeypatch, capsys):
    arguments = ["--seeds", "0", "1", "dominance-as-subsequence"]
    assert trial.main(arguments) == 0
    monkeypatch.setattr(checker, "check", lambda *_: checker.Report(True, ""))
    assert trial.main(arguments) == 1
    assert "a false certificate was accepted" in capsys.readouterr().out


def test_the_trial_fails_if_a_witness_shows_nothing(monkeypatch, capsys):
    name = "perturbed-ties"
    monkeypatch.setitem(BUGS, name, BUGS[name]._replace(wrong=BUGS[name].right))
    assert trial.main(["--seeds", "0", "0", name]) == 1
    assert "no longer gets a wrong verdict" in capsys.readouterr().out


def test_a_wrong_solver_as_a_command(tmp_path):
    name = "split-keeps-offers-whole"
    instance, certificate = tmp_path / "instance.json", tmp_path / "certificate.json"
    instance.write_text(json.dumps(witnesses(name)[0].data))
    command = [sys.executable, "-m", "tests.trials.wrong_solvers.solve", name, instance, "-o", certificate]
    assert subprocess.check_output(command, cwd=Path(__file__).parents[3], text=True) == "no\n"
    report = checker.check_files(instance, certificate)
    assert not report.valid and not report.unreadable
