"""The SAT solver CaDiCaL. This is the only module that uses python-sat, which is an optional extra.

It calls the C binding directly, which is not documented, so pyproject.toml bounds the version of python-sat.
"""

from collections.abc import Iterable, Sequence
from itertools import islice
from tempfile import TemporaryFile
from typing import Any, Self

from upe_ref.model.budget import Budget
from upe_ref.model.errors import InputError

Literal = int
"""The number of a variable, counted from 1, or its negative for the variable's negation."""
Clause = Sequence[Literal]

Model = Sequence[bool]
"""The value of each literal, indexed by the literal. Python counts the negative indices from the end."""

_OPTIONS = {"lucky": 0, "rephase": 0, "walk": 0, "elim": 0, "stabilizeonly": 1}
"""These options keep each model close to the last, so that fewer rounds of transitivity are needed."""

_BINDING = ("flushpr", *(f"cadical195_{name}" for name in ("add_cl", "del", "model", "solve_lim", "tracepr")))
"""These are the functions of the C binding that this module calls. Older versions lack some of them."""

_CONFLICTS_PER_SLICE = 1000
_CLAUSES_PER_SLICE = 1000
"""The budget is tested after so many conflicts or added clauses.

Smaller slices stop sooner but run slower.
"""
_CLAUSES_PER_UNIT = 10
"""Adding so many clauses counts as one unit of work, as does one conflict."""


class NotInstalledError(InputError):
    """The optional package python-sat is not installed."""


def require_pysat() -> Any:
    """Import and return ``pysat.solvers``, or raise an error that says how to install it."""
    try:
        from pysat import solvers
    except ImportError:
        raise NotInstalledError(
            "the SAT engine, which also takes the drawn parts that are empty or not connected, needs "
            'python-sat: run pip install ".[sat]" in a clone of this project'
        ) from None
    if not hasattr(solvers, "Cadical195") or not all(hasattr(solvers.pysolvers, name) for name in _BINDING):
        raise NotInstalledError(
            "the SAT engine needs python-sat 1.9.dev24, and an older one is installed: "
            'run pip install ".[sat]" in a clone of this project'
        )
    return solvers


class Cadical:
    """CaDiCaL 1.9.5, as a context manager. It runs in slices, so that limits and Ctrl-C can stop it."""

    def __init__(self, budget: Budget, *, with_proof: bool = False) -> None:
        solvers = require_pysat()
        self._budget = budget
        self._binding = solvers.pysolvers
        self._solver = solvers.Cadical195()
        self._solver.configure(_OPTIONS)
        if with_proof:  # The format has to be chosen before the trace starts.
            self._solver.configure({"lrat": 1, "binary": 0})
            self._solver.prfile = TemporaryFile()  # noqa: SIM115 (closed in __exit__)
            self._solver.prfp = self._binding.cadical195_tracepr(self._solver.cadical, self._solver.prfile)
        self.clauses: list[Clause] = []
        """Every clause added so far, in order."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Free the solver, and flush and close the proof's file.

        ``Cadical195.delete`` would close the file but leave its C stream unflushed. At exit, the rest of the
        stream would then be written to whichever file has the same descriptor by that time.
        """
        solver = self._solver
        handle, solver.cadical = solver.cadical, None
        try:
            self._binding.cadical195_del(handle, solver.prfile)
        finally:
            if solver.prfile:
                self._binding.flushpr(solver.prfp)
                solver.prfile.close()

    def add(self, clauses: Iterable[Clause]) -> None:
        remaining = iter(clauses)
        while batch := list(islice(remaining, _CLAUSES_PER_SLICE)):
            self._budget.spend(1 + len(batch) // _CLAUSES_PER_UNIT)
            self.clauses += batch
            add, handle = self._binding.cadical195_add_cl, self._solver.cadical
            for clause in batch:
                add(handle, clause)

    def solve(self, variables: int) -> Model | None:
        """Return a model of so many variables, or None if there is none.

        Unused variables get some value too.
        """
        while True:
            self._solver.conf_budget(_CONFLICTS_PER_SLICE)
            # solve_limited would install a handler for Ctrl-C that jumps out of the solver and stays behind.
            outcome = self._binding.cadical195_solve_lim(self._solver.cadical, [], 0)
            if outcome:
                break
            self._budget.spend(_CONFLICTS_PER_SLICE)
        if outcome < 0:
            return None
        values = [literal > 0 for literal in self._binding.cadical195_model(self._solver.cadical) or ()]
        values += [True] * (variables - len(values))
        return [False, *values, *(not value for value in reversed(values))]

    def proof(self) -> Iterable[bytes]:
        """Return the lines of the proof of unsatisfiability, in the LRAT format."""
        self._binding.flushpr(self._solver.prfp)
        self._solver.prfile.seek(0)
        lines: Iterable[bytes] = self._solver.prfile
        return lines
