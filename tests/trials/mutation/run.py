"""`make mutation`: every mutant of the checker must fail a test, or have its reason in survivors.txt.

    python -m tests.trials.mutation.run [MODULE ...]

The tests are collected and run once, which shows the functions that each of them calls. For each mutant a
forked child swaps that one function's code in memory and runs those tests up to the first failure, the most
successful killers first. It also fails if a listed survivor no longer exists or no longer survives.
"""

import gc
import inspect
import os
import resource
import signal
import sys
import time
from collections import Counter, defaultdict
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

import checker
from tests.trials.mutation.mutants import mutants

HERE = Path(__file__).parent
SOURCE = Path(checker.__file__).parent
KILLERS = ["checker", "engines/sat/test_forgeries.py"]
NOT_KILLERS = ["checker/test_forgeries.py", "checker/test_bad_input.py"]
"""Short versions of other trials."""
# These test something else than the checker in this process, or are too slow to run for every survivor.
LEFT_OUT = ["optimised", "schema", "the_solver", "a_solver", "sympy_geometry", "notes"]


def explained():
    """Survivors with their reasons. In the file, a reason is a line with `#` above the mutants it covers."""
    reasons, reason = {}, None
    for line in (HERE / "survivors.txt").read_text().splitlines():
        if line.startswith("#") or not line:
            reason = line
        elif reason:
            reasons[line] = reason
        else:
            raise ValueError(f"no reason stands above {line}")
    return reasons


class Trial:
    """A pytest plugin that takes over the running of the tests."""

    def __init__(self, candidates):
        self.candidates, self.survivors = candidates, None
        self.callers, self.seconds, self.kills = defaultdict(list), {}, defaultdict(Counter)
        self.is_child = False

    def pytest_runtest_makereport(self, call):
        if self.is_child and call.excinfo:
            os._exit(1)

    def pytest_runtestloop(self, session):
        self.items = [item for item in session.items if not any(word in item.nodeid for word in LEFT_OUT)]
        for number in range(len(self.items)):
            self.survey(number)
        gc.freeze()
        self.survivors = [mutant for mutant in self.candidates if self.survives(mutant)]
        return True

    def survey(self, number):
        called, start = set(), time.process_time()
        forget_results()
        sys.settrace(lambda frame, *_: called.add(frame.f_code))
        reports = runtestprotocol(self.items[number], log=False)
        sys.settrace(None)
        if not all(report.passed for report in reports):
            pytest.exit(f"{self.items[number].nodeid} fails without a mutation")
        self.seconds[number] = time.process_time() - start
        for code in called:
            self.callers[code].append(number)

    def survives(self, mutant):
        module = import_module(f"checker.{mutant.module}")
        function = reduce(getattr, mutant.function.split("."), module)
        function = inspect.unwrap(getattr(function, "fget", function))
        kills = self.kills[function]
        order = sorted(self.callers[function.__code__], key=lambda n: self.seconds[n] / (0.01 + kills[n]))
        code, (reading, writing) = mutant.compiled(), os.pipe()
        if not (child := os.fork()):
            try:
                self.is_child, function.__code__ = True, code
                forget_results()
                resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
                for number in order:
                    os.write(writing, b".")
                    signal.setitimer(signal.ITIMER_PROF, 2 + 5 * self.seconds[number])
                    runtestprotocol(self.items[number], log=False)
                os._exit(0)
            finally:
                os._exit(1)
        os.close(writing)
        with open(reading, "rb") as pipe:
            started = len(pipe.read())
        if os.waitpid(child, 0)[1]:
            kills[order[started - 1]] += 1
            return False
        print(f"\nsurvives: {mutant}", end="", file=sys.stderr, flush=True)
        return True


def forget_results():
    for value in vars(checker.words).values():
        getattr(value, "cache_clear", bool)()


def main(modules):
    paths = [path for path in sorted(SOURCE.glob("*.py")) if not modules or path.stem in modules]
    trial = Trial([mutant for path in paths for mutant in mutants(path)])
    killers = [str(HERE.parents[1] / killer) for killer in KILLERS]
    killers += [f"--ignore={HERE.parents[1] / name}" for name in NOT_KILLERS]
    pytest.main(["-qq", "--capture=sys", "-p", "no:cacheprovider", *killers], plugins=[trial])
    if trial.survivors is None or not trial.candidates:
        return 2
    found = set(map(str, trial.survivors))
    listed = {name for name in explained() if not modules or name.split(".")[0] in modules}
    for label, names in (("UNEXPLAINED", found - listed), ("LISTED, BUT NO SURVIVOR", listed - found)):
        print(*(f"\n{label} {name}" for name in sorted(names)), sep="", end="")
    total = len(trial.candidates)
    print(f"\n{total} mutants: {total - len(found)} killed, {len(found & listed)} explained survivors")
    return int(found != listed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
