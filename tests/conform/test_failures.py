"""Shrinking a failure keeps to its time and to the kind of fault."""

from tests.conform.running import ALWAYS_YES, CASES, shell
from upe_ref import LimitError
from upe_ref.conform import corpus
from upe_ref.conform.case import SolverFault
from upe_ref.conform.command import SolverCommand
from upe_ref.conform.failures import Shrinker
from upe_ref.conform.tags import Selection


def test_our_own_deciding_counts_against_the_time_for_shrinking(monkeypatch):
    def out_of_time(*_, timeout, **options):
        assert 0 < timeout <= 600
        raise LimitError("time is up")

    command = SolverCommand(ALWAYS_YES, 60)
    first = command(CASES["step3-fork"])
    monkeypatch.setattr("upe_ref.conform.failures.solve", out_of_time)
    assert Shrinker(command, Selection.of(), 600)(first) == first


def test_shrinking_keeps_the_kind_of_fault():
    command = SolverCommand(shell("""grep -q bends "$1" && exit 1; echo what"""), 60)
    first = command(corpus(["bends"])[0])
    shrunk = Shrinker(command, Selection.of(), 600)(first)
    assert shrunk.judgement.fault is SolverFault.CRASH and shrunk.case.size == (2, 1)
