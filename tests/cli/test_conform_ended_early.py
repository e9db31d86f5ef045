"""A run that is ended early reports what it has, and nobody can take that for a pass."""

import json
import os
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.conform.running import CASES, shell, upe, upe_json
from upe_ref.conform.command import SolverCommand
from upe_ref.conform.failures import Shrinker

NAMES = ("step3-fork", "outer-both-sides", "loop")


@pytest.fixture
def files(tmp_path, monkeypatch):
    """A no, a yes and a no."""
    monkeypatch.chdir(tmp_path)
    for name in NAMES:
        (tmp_path / f"{name}.json").write_text(CASES[name].text)
    return [f"{name}.json" for name in NAMES]


def started(*arguments):
    def hear_signals():
        for end in (signal.SIGINT, signal.SIGHUP):
            signal.signal(end, signal.SIG_DFL)

    line = [sys.executable, "-m", "upe_ref", "conform", "--timeout", "300", "--out", "out", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(line, start_new_session=True, preexec_fn=hear_signals, **pipes)


@pytest.mark.parametrize("end", [signal.SIGTERM, signal.SIGHUP, signal.SIGINT], ids=lambda end: end.name)
@pytest.mark.slow
def test_a_signal_leaves_every_report(files, tmp_path, end):
    os.mkfifo("pipe")
    solver = shell('cmp -s "$1" loop.json && exec sleep 300 > pipe; echo no')
    with started("--run", solver, *files) as ours, open("pipe") as pipe:
        if end is signal.SIGHUP:
            ours.stdout.close()
        ours.send_signal(end)
        assert ours.wait(timeout=100) == 3 and pipe.read() == ""
        assert "Traceback" not in ours.stderr.read()
        if end is not signal.SIGHUP:
            first = "INCOMPLETE 1 of 2 cases agree; interrupted while testing, with 1 not run\n"
            assert ours.stdout.readline() == first
    report = json.loads((tmp_path / "out/report.json").read_text())
    assert (report["result"], report["planned"], report["cases"]) == ("INCOMPLETE", 3, 2)
    assert os.path.exists(report["outcomes"][1]["files"]["replay"])
    suite = ElementTree.parse("out/junit.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["3", "1", "1"]
    assert suite.find("testcase/error").get("type") == "incomplete"


@pytest.mark.slow
def test_a_signal_to_the_whole_pool_leaves_no_solver(files):
    os.mkfifo("pipe")
    solver = shell("sleep 0.5; exec sleep 300 > pipe")
    with started("--run", solver, "--jobs", "2", files[0]) as ours, open("pipe") as pipe:
        os.killpg(ours.pid, signal.SIGTERM)
        assert ours.communicate(timeout=100)[0].startswith("INCOMPLETE 0 of 0")
        assert ours.returncode == 3 and pipe.read() == ""


def interrupt(*_):
    raise KeyboardInterrupt


def test_agreement_so_far_is_no_pass(files, capsys, monkeypatch):
    run = SolverCommand.__call__
    monkeypatch.setattr(
        SolverCommand, "__call__", lambda it, case: (interrupt if case.extendable else run)(it, case)
    )
    for cases in (files, ["--fuzz", 600]):
        status, report = upe_json(capsys, "conform", "--run", shell("echo no"), *cases)
        assert (status, report["result"]) == (3, "INCOMPLETE") and report["agreed"] == report["cases"]


def test_an_interrupt_while_shrinking_keeps_the_failures(files, capsys, monkeypatch):
    monkeypatch.setattr(Shrinker, "__call__", interrupt)
    status, printed = upe(capsys, "conform", "--run", shell("echo no"), "--out", "out", *files)
    assert status == 3 and "outer-both-sides (" in printed.out
    assert printed.out.startswith("INCOMPLETE 2 of 3 cases agree; interrupted while shrinking\n")


def test_an_error_midway_keeps_what_came_before(files, tmp_path, capsys):
    (tmp_path / "once").write_text('#!/bin/sh\nrm "$0"; echo no\n')
    (tmp_path / "once").chmod(0o755)
    status, report = upe_json(capsys, "conform", "--run", "./once {instance}", *files)
    assert (status, report["result"], report["agreed"]) == (2, "INCOMPLETE", 1)
    assert "cannot run './once'" in report["stopped"]
