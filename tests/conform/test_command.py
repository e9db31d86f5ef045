"""Running another solver: each way to go wrong has its own name, and nothing is left running."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile

import pytest

from tests.conform.running import CASES, shell
from upe_ref import InputError
from upe_ref.conform.case import SolverFault
from upe_ref.conform.command import SolverCommand

NO, YES = CASES["step3-fork"], CASES["outer-both-sides"]
FORGED = '{"format": "upe-certificate/1", "verdict": "no", "refutation": {"kind": "cycle", "edges": [0]}}'


def run(line, case=NO, timeout=60):
    return SolverCommand(line, timeout)(case).judgement


@pytest.mark.parametrize(
    ("output", "fault"),
    [
        ("no", None),
        ("\ufeff\r\n NO \r\nengine dp\r\n", None),
        (NO.proof, None),
        ("no\n" + NO.proof, None),
        ("yes", SolverFault.WRONG_VERDICT),
        ("yes\n" + NO.proof, SolverFault.WRONG_VERDICT),
        (YES.proof, SolverFault.WRONG_VERDICT),
        (FORGED, SolverFault.INVALID_CERTIFICATE),
        ("no\n" + FORGED, SolverFault.INVALID_CERTIFICATE),
        ('{"verdict": "no"}', SolverFault.INVALID_CERTIFICATE),
        ("", SolverFault.UNREADABLE_OUTPUT),
        ("no such file", SolverFault.UNREADABLE_OUTPUT),
        ("UNKNOWN", SolverFault.UNREADABLE_OUTPUT),
        ("no\nyes", SolverFault.UNREADABLE_OUTPUT),
        (NO.proof[:-9], SolverFault.UNREADABLE_OUTPUT),
    ],
    ids=lambda value: ascii(value)[:24],
)
def test_what_is_printed(output, fault):
    finding = run(shell('printf %s "$2"', output))
    assert finding.fault is fault
    assert finding.certified == (fault is None and "{" in output)


@pytest.mark.parametrize(
    ("script", "fault", "detail"),
    [
        ("echo no; echo oops >&2; exit 7", SolverFault.CRASH, "exit status 7: oops"),
        ("kill -TERM $$", SolverFault.CRASH, "signal"),
        (r"printf '\377\000'", SolverFault.UNREADABLE_OUTPUT, "printed"),
        (r"printf '{\377'", SolverFault.UNREADABLE_OUTPUT, "byte 1"),
    ],
)
def test_what_else_goes_wrong(script, fault, detail):
    finding = run(shell(script))
    assert finding.fault is fault and detail in finding.detail


@pytest.mark.parametrize(
    ("script", "fault"),
    [
        ('printf %s "$3" > "$2"', None),
        ('printf %s "$3" | gzip > "$2"; echo done', None),
        ('printf %s "$4" > "$2"; echo no', SolverFault.INVALID_CERTIFICATE),
        ('echo [] > "$2"', SolverFault.UNREADABLE_OUTPUT),
        ("echo no", SolverFault.UNREADABLE_OUTPUT),
    ],
)
def test_a_certificate_in_a_file(script, fault):
    assert run(shell(script, "{certificate}", NO.proof, FORGED)).fault is fault


def test_a_solver_that_edits_its_input_is_checked_against_the_original():
    loop = CASES["loop"]
    script = shell('printf %s "$2" > "$1"; printf %s "$3"', loop.text, loop.proof)
    assert run(script).fault is SolverFault.INVALID_CERTIFICATE


def test_no_shell_sees_the_file_name(tmp_path, monkeypatch):
    folder = tmp_path / "a b; $(touch seen) '"
    folder.mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    assert run(shell('grep -q upe-instance "$1" && echo no')).fault is None
    assert list(tmp_path.rglob("*")) == [folder]


def test_endless_output_is_cut_off(monkeypatch):
    monkeypatch.setattr("upe_ref.conform.command.MAX_OUTPUT", 1000)
    assert "more than" in run(shell("while :; do echo no; done")).detail


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solver", "needs {instance}"),
        ("solver '{instance}", "no closing quotation"),
        ("solver < {instance}", "no shell"),
        ("./no-such-solver {instance}", "cannot run './no-such-solver'"),
    ],
)
def test_a_bad_command_is_not_the_fault_of_the_solver(line, message):
    with pytest.raises(InputError, match=message):
        run(line)


@pytest.fixture
def pipe(tmp_path):
    """The solver's children hold it open, so its end of file shows that all of them are gone."""
    os.mkfifo(tmp_path / "pipe")
    with subprocess.Popen(["cat", tmp_path / "pipe"], stdout=subprocess.PIPE) as reader:
        yield tmp_path / "pipe", reader
        reader.kill()


@pytest.mark.parametrize("wrapper", ["", "timeout 300", "setsid"])
def test_a_timeout_ends_the_children(pipe, wrapper):
    if wrapper and not (os.path.isdir("/proc/self") and shutil.which(wrapper.split()[0])):
        pytest.skip("children outside the process group are found through /proc")
    name, reader = pipe
    finding = run(shell(f'exec > "$2"; echo no; {wrapper} sleep 300 & wait', name), timeout=1)
    assert finding.fault is SolverFault.TIMEOUT
    assert reader.communicate(timeout=100)[0] == b"no\n"


def test_a_child_that_outlives_the_solver_stalls_nothing_and_is_ended(pipe):
    name, reader = pipe
    assert run(shell('exec 3> "$2"; sleep 300 & echo no', name)).fault is None
    assert reader.communicate(timeout=100)[0] == b""


@pytest.mark.slow
def test_ending_us_ends_the_solver(pipe):
    name, reader = pipe
    line = shell('exec > "$2"; sleep 1; echo started; sleep 300', name)
    arguments = [sys.executable, "-m", "upe_ref", "conform", "--run", line, "--timeout", "300"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE) as ours:
        assert reader.stdout.readline() == b"started\n"
        ours.send_signal(signal.SIGTERM)
        assert b"Traceback" not in ours.communicate()[1]
    assert ours.returncode == 3
    assert reader.wait(timeout=100) == 0
