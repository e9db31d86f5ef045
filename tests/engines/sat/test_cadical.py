"""The binding to CaDiCaL leaves nothing behind."""

import subprocess
import sys

import pytest

PIGEONS = """
import itertools, os, sys
from upe_ref.engines.sat.cadical import Cadical
from upe_ref.model.budget import Budget, OverBudgetError

holes = int(sys.argv[1])
pigeons = [range(1 + p * holes, 1 + (p + 1) * holes) for p in range(holes + 1)]
clauses = [list(pigeon) for pigeon in pigeons]
clauses += [[-a, -b] for hole in zip(*pigeons) for a, b in itertools.combinations(hole, 2)]
budget = Budget()
budget.limit = 2500
try:
    with Cadical(budget, with_proof=True) as solver:
        solver.add(clauses)
        print(solver.solve(holes * (holes + 1)))
except OverBudgetError:
    print("stopped")
os.write(os.open("mine.txt", os.O_WRONLY | os.O_CREAT), b"hello")
"""


@pytest.mark.parametrize(("holes", "outcome"), [(10, "stopped"), (5, "None")])
def test_a_proof_that_is_not_read_goes_into_no_other_file(tmp_path, holes, outcome):
    pytest.importorskip("pysat")
    said = subprocess.check_output([sys.executable, "-c", PIGEONS, str(holes)], cwd=tmp_path, text=True)
    assert (said.strip(), (tmp_path / "mine.txt").read_bytes()) == (outcome, b"hello")
