"""Put planted winding drawings to the engines, and to the checker's tables pinned to each drawing.

    python -m tests.trials.winding [--seeds FIRST STOP] [--aim AIM ...] [--bug BUG]

Each drawing is a checked yes, so any no is a fault, and so are pinned tables with no complete record. With
one more edge, the engines must agree. With the aim's rule made too eager, the pinned tables must lose some
drawing, or else the aim is off. --bug asks a wrong solver instead, and succeeds if that says no.
"""

import argparse
import json
import sys
from collections import Counter
from itertools import permutations
from random import Random

import checker
from tests.trials.winding_pinned import survives
from tests.trials.winding_slips import slipped
from tests.trials.wrong_solvers.bugs import BUGS
from tests.trials.wrong_solvers.planting import WrongSolver
from upe_ref import Instance
from upe_ref.conform.reference import planted_certificate_text
from upe_ref.engines.interface import Options
from upe_ref.generators.border import fails_cheap_test
from upe_ref.generators.winding import AIMS, winding
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.drawing import Edge
from upe_ref.solver import solve_within

WORK = {"dp": 40_000, "sat": 200_000, "pinned": 2_000_000}
"""A timeout is counted in work, so that a run repeats."""

WORDS = {True: "yes", False: "no", None: "timeout"}


def verdict(instance, engine):
    """The verdict with its certificate checked, or None after a timeout."""
    budget = Budget()
    budget.limit = WORK[engine]
    try:
        result = solve_within(instance, Options(engine), budget, Stats())
    except OverBudgetError:
        return None
    report = checker.check(instance.to_json(), result.certificate(compact=True))
    assert report.valid, f"{engine}: {report.reason}: {json.dumps(instance.to_json())}"
    return result.extendable


def crowded(instance, source):
    """With one more edge that no cheap test refuses, if one of a few is so. It may be a yes or a no."""
    present = {edge[:2] for edge in instance.drawn.edges + instance.missing_edges}
    pairs = permutations([*instance.drawn.vertices, *instance.missing_vertices], 2)
    for pair in source.sample([pair for pair in pairs if pair not in present], 40):
        grown = Instance(instance.drawn, instance.missing_vertices, (*instance.missing_edges, Edge(*pair)))
        if not fails_cheap_test(grown):
            return grown
    return None


def faults(planted, source, counts):
    """Yield each fault with its instance."""
    planted_certificate_text(planted)
    instance = planted.instance
    counts[f"{len(instance.missing_vertices):2} missing vertices"] += 1
    found = {engine: verdict(instance, engine) for engine in ("dp", "sat")}
    found["pinned"] = survives(planted, WORK["pinned"], counts)
    counts.update(f"{judge} {WORDS[answer]}" for judge, answer in found.items())
    yield from ((f"{judge} says no", instance) for judge, answer in found.items() if answer is False)
    if found["pinned"]:
        with slipped(planted.aim):
            counts[f"slip {WORDS[survives(planted, WORK['pinned'])]}"] += 1
    if found["dp"] and (grown := crowded(instance, source)):
        answers = {verdict(grown, engine) for engine in ("dp", "sat")}
        counts[f"one more edge: {WORDS[None if None in answers else min(answers)]}"] += 1
        if answers == {True, False}:
            yield "the engines disagree", grown


def hunt(solver, planted, counts):
    """Whether the wrong solver says no. The checker must not believe it."""
    planted_certificate_text(planted)
    data = planted.instance.to_json()
    try:
        answer = solver.extendable(data, WORK["dp"])
    except Exception:  # A bug may crash the solver, or send it into a loop.
        counts["crashed"] += 1
        return False
    counts[WORDS[answer]] += 1
    if answer is not False:
        return False
    try:
        certificate = solver.certificate(data, compact=True)
    except Exception as error:
        counts["refutation timeout" if isinstance(error, TimeoutError) else "refutation crashed"] += 1
    else:
        assert not checker.check(data, certificate).valid, f"a false no was accepted: {json.dumps(data)}"
        counts["refutation rejected"] += 1
    return True


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 15], metavar=("FIRST", "STOP"))
    parser.add_argument("--aim", nargs="+", choices=AIMS, default=list(AIMS), metavar="AIM")
    parser.add_argument("--bug", choices=BUGS, metavar="BUG")
    args = parser.parse_args(arguments)
    solver, total, failed = args.bug and WrongSolver(args.bug), Counter(), False
    for aim in args.aim:
        counts = Counter()
        for seed in range(*args.seeds):
            planted = winding(seed, aim=aim)
            if not solver:
                for fault, instance in faults(planted, Random(seed), counts):
                    print(f"FAILED: {aim}, seed {seed}: {fault}: {json.dumps(instance.to_json())}")
                    failed = True
            elif hunt(solver, planted, counts):
                print(f"A wrong no: upe generate winding --aim {aim} --seed {seed}")
        if not solver and not counts["slip no"]:
            print(f"FAILED: no drawing aimed at {aim} shows its rule made too eager")
            failed = True
        _print(
            aim, {name: count for name, count in counts.items() if solver or "no" in name or "out" in name}
        )
        total += counts
    _print("total", total)
    return int(not total["no"] if solver else failed)


def _print(title, counts):
    print(f"{title:13}", "; ".join(f"{name} {count}" for name, count in sorted(counts.items())), flush=True)


if __name__ == "__main__":
    sys.exit(main())
