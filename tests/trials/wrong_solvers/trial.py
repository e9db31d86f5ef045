"""Run each wrong solver on its witnesses and on seeded instances, and check what it offers as proof.

    python -m tests.trials.wrong_solvers.trial [--seeds FIRST STOP] [--keep] [BUG ...]

It fails if the checker accepts the certificate of a wrong verdict, or if a witness no longer shows its bug.
The right verdict of a seeded instance is the real solver's, once the checker has confirmed it.
"""

import argparse
import json
import sys
from collections import Counter
from enum import Enum

import checker
from tests.samples import seeded_instances
from tests.trials.wrong_solvers.bugs import BUGS
from tests.trials.wrong_solvers.planting import WrongSolver
from tests.trials.wrong_solvers.witnesses import Case, keep, witnesses
from upe_ref import solve


class Outcome(Enum):
    RIGHT = "right"
    CRASHED = "crashed"
    """Before it had a verdict."""
    UNCERTIFIED = "uncertified"
    """A wrong verdict, and then a crash in place of the certificate."""
    REJECTED = "rejected"
    ACCEPTED = "accepted"


WRONG = (Outcome.UNCERTIFIED, Outcome.REJECTED, Outcome.ACCEPTED)


def outcome(solver, case):
    try:
        if solver.extendable(case.data) == case.extendable:
            return Outcome.RIGHT
    except Exception:
        return Outcome.CRASHED
    certificates = []
    for compact in (False, True) if case.extendable else (False,):
        try:
            certificates.append(solver.certificate(case.data, compact))
        except Exception:
            continue
    if any(checker.check(case.data, certificate).valid for certificate in certificates):
        return Outcome.ACCEPTED
    return Outcome.REJECTED if certificates else Outcome.UNCERTIFIED


def seeded_cases(seeds):
    for seed in seeds:
        for instance in seeded_instances(seed):
            result, data = solve(instance, engine="dp"), instance.to_json()
            if not (report := checker.check(data, result.certificate())):
                raise AssertionError(f"the real solver is not confirmed: {report.reason}\n{json.dumps(data)}")
            yield Case(data, result.extendable)


def try_bug(name, seeded, keeping):
    """The counts of the outcomes, and the faults."""
    solver, stored = WrongSolver(name), witnesses(name)
    counts, faults = Counter(), []
    for index, case in enumerate(stored + seeded):
        found = outcome(solver, case)
        counts[found] += 1
        if found is Outcome.ACCEPTED:
            faults.append(f"{name}: a false certificate was accepted for {json.dumps(case.data)}")
        elif index < len(stored) and found not in WRONG:
            faults.append(f"{name}: witness {index} no longer gets a wrong verdict")
        elif keeping and not stored and found in WRONG and counts[found] == 1:
            keep(name, case, lambda smaller, found=found: outcome(solver, smaller) is found)
    return counts, faults


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("bugs", nargs="*", metavar="BUG", help="default: all")
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 100], metavar=("FIRST", "STOP"))
    parser.add_argument("--keep", action="store_true", help="store witnesses for the bugs that have none")
    args = parser.parse_args(arguments)
    if unknown := [name for name in args.bugs if name not in BUGS]:
        parser.error(f"there is no bug {unknown[0]!r}; choose from {', '.join(BUGS)}")
    seeded = list(seeded_cases(range(*args.seeds)))
    total, faults, harmless = Counter(), [], []
    _print_row("bug", [kind.value for kind in Outcome])
    for name in args.bugs or BUGS:
        counts, found = try_bug(name, seeded, args.keep)
        _print_row(name, [counts[kind] for kind in Outcome])
        total += counts
        faults += found
        if not any(counts[kind] for kind in WRONG):
            harmless.append(name)
    _print_row("total", [total[kind] for kind in Outcome])
    print(f"{len(seeded)} seeded instances. Never changed a verdict: {', '.join(harmless) or 'none'}")
    for fault in faults:
        print(f"FAILED: {fault}")
    return 1 if faults else 0


def _print_row(name, cells):
    print(f"{name:32}", *(f"{cell:>11}" for cell in cells), flush=True)


if __name__ == "__main__":
    sys.exit(main())
