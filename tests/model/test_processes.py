"""No signal leaves another program running, whenever it comes."""

import os
import signal
import subprocess
import sys

import pytest

from upe_ref.conform.command import run_program
from upe_ref.coq import compiler
from upe_ref.formats.dot import graphviz
from upe_ref.model import processes
from upe_ref.model.budget import NEVER

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
CALLERS = {
    "solver": lambda command: run_program(command, 100),
    "graphviz": lambda command: graphviz._call(command, b""),
    "coq": lambda command: compiler._run(command, None, NEVER),
}


@pytest.mark.parametrize("caller", CALLERS)
def test_a_signal_while_the_child_starts(monkeypatch, caller):
    start, started = subprocess.Popen, []

    def interrupted(*arguments, **options):
        started.append(start(*arguments, **options))
        signal.raise_signal(signal.SIGINT)
        return started[0]

    monkeypatch.setattr(subprocess, "Popen", interrupted)
    with pytest.raises(KeyboardInterrupt):
        CALLERS[caller](["sleep", "100"])
    assert started[0].returncode == -signal.SIGKILL
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_a_signal_while_the_child_is_being_killed(monkeypatch):
    family = processes._family

    def interrupted(leader):
        monkeypatch.setattr(processes, "_family", family)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(processes, "_family", interrupted)
    with pytest.raises(KeyboardInterrupt), processes.child_process(["sleep", "100"]) as child:
        pass
    assert child.wait() == -signal.SIGKILL


def test_a_signal_that_the_caller_survives_leaves_the_child_alone():
    seen = []
    previous = signal.signal(signal.SIGHUP, lambda number, _: seen.append(number))
    try:
        with processes.child_process(["cat"], stdin=subprocess.PIPE) as child:
            signal.raise_signal(signal.SIGHUP)
            child.communicate()
    finally:
        signal.signal(signal.SIGHUP, previous)
    assert (seen, child.returncode) == ([signal.SIGHUP], 0)


@pytest.mark.skipif(not os.path.isdir("/proc/self"), reason="descendants are found through /proc")
def test_a_fatal_signal_ends_the_program_behind_a_wrapper():
    """The output ends only when ``sleep``, which holds it open, is gone."""
    script = f"""from {processes.__name__} import child_process
with child_process(["sh", "-c", "sleep 300 & kill -TERM $PPID; wait"]) as child: child.wait()"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=100)
    assert done.returncode == -signal.SIGTERM
