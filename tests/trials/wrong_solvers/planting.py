"""A private copy of the solver with one bug in it, which lives beside the real one in the same process.

    >>> WrongSolver("perturbed-ties").extendable(data)  # doctest: +SKIP

No file is changed. The copy is imported through a hook that edits one module's source in memory, and its
modules are in ``sys.modules`` only during a call. So this is not for threads. Instances go in as JSON data,
since the copy has classes of its own.
"""

import signal
import sys
from contextlib import contextmanager, suppress
from importlib import import_module
from importlib.machinery import PathFinder, SourceFileLoader

from tests.trials.wrong_solvers.bugs import BUGS

CPU_SECONDS = 3
"""A bug may send the solver into an endless loop. A call that takes longer raises TimeoutError."""


class StaleBugError(Exception):
    """The solver has changed, and the bug must be rewritten to fit."""


def with_bug(source, bug):
    if (count := source.count(bug.right)) != 1:
        raise StaleBugError(f"{bug.name}: {bug.right!r} occurs {count} times in upe_ref.{bug.module}")
    return source.replace(bug.right, bug.wrong)


class WrongSolver:
    """The dynamic program with the named bug. Its methods raise whatever the bug makes it raise."""

    def __init__(self, name):
        self.bug = BUGS[name]
        self._modules = {}
        with self._active():
            import_module(f"upe_ref.{self.bug.module}")
            self._package = import_module("upe_ref")

    def extendable(self, data, work=None):
        """None if it needs more than this much work."""
        with self._active():
            solver, limits = import_module("upe_ref.solver"), import_module("upe_ref.model.budget")
            instance, budget = self._package.Instance.from_json(data), limits.Budget(work=work)
            with suppress(limits.OverBudgetError):
                return solver.solve_within(
                    instance, solver.Options("dp", True), budget, solver.Stats()
                ).extendable

    def certificate(self, data, compact=False):
        with self._active():
            result = self._package.solve(self._package.Instance.from_json(data), engine="dp")
            return result.certificate(compact=compact)

    def find_spec(self, name, path, target=None):
        """The import hook."""
        if name != f"upe_ref.{self.bug.module}":
            return None
        spec = PathFinder.find_spec(name, path)
        spec.loader = _PlantingLoader(name, spec.origin, self.bug)
        return spec

    @contextmanager
    def _active(self):
        real = _swap_modules(self._modules)
        sys.meta_path.insert(0, self)
        handler = signal.signal(signal.SIGPROF, _give_up)
        signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
            signal.signal(signal.SIGPROF, handler)
            sys.meta_path.remove(self)
            self._modules = _swap_modules(real)


class _PlantingLoader(SourceFileLoader):
    """It neither reads nor writes cached bytecode."""

    def __init__(self, name, path, bug):
        super().__init__(name, path)
        self._bug = bug

    def get_code(self, name):
        return compile(with_bug(self.get_source(name), self._bug), self.path, "exec")


def _swap_modules(modules):
    names = [name for name in sys.modules if name.startswith("upe_ref")]
    removed = {name: sys.modules.pop(name) for name in names}
    sys.modules.update(modules)
    return removed


def _give_up(*_):
    raise TimeoutError(f"no answer after {CPU_SECONDS} s of CPU time")
