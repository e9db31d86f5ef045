"""Does the default corpus catch each faulty solver? This prints tables, and fails if one gets through.

    python -m tests.trials.bites [errata] [ladders] [bugs] [--learn]

A planted bug is known to change a verdict if tests/trials/wrong_solvers holds a witness for it. Only
wrong verdicts count as catching it, not crashes. With --learn, the witnesses of the bugs that get through are
added to certificates/corpus/searched.jsonl; then run `make corpus`.
"""

import argparse
import json
from functools import partial
from pathlib import Path
from typing import NamedTuple

from tests.conform.bounded_solvers import BOUNDED_SOLVERS
from tests.conform.paper_solvers import PAPER_SOLVERS, ROOTS
from tests.trials.wrong_solvers.bugs import BUGS
from tests.trials.wrong_solvers.planting import WrongSolver
from tests.trials.wrong_solvers.witnesses import witnesses
from upe_ref.conform import Case, corpus
from upe_ref.conform.corpus_files import SEARCHED
from upe_ref.conform.recipes import RUNGS
from upe_ref.conform.reference import decide
from upe_ref.conform.tags import Tag
from upe_ref.engines.interface import Options
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.paper.choices import Choices, WallChoice
from upe_ref.solver import solve_within

MOST_WORK = 20_000
MOST_SWEPT = 5
"""The sweep tries all orders of the edges out of a vertex, and three ladders have one for each rung."""


class Bite(NamedTuple):
    wrong: list[Case]
    crashes: int


def bite(extendable, cases):
    wrong, crashes = [], 0
    for case in cases:
        try:
            if case.judge(extendable(case.instance)).fault:
                wrong.append(case)
        except Exception:
            crashes += 1
    return Bite(wrong, crashes)


def without_twins(data):
    """The default set has no parallel edges, so a missing edge that repeats another is subdivided."""
    vertices, edges = list(data["missing"]["vertices"]), []
    taken = [(edge["from"], edge["to"]) for edge in data["drawn"]["edges"]]
    for edge in data["missing"]["edges"]:
        if (edge["from"], edge["to"]) in taken:
            vertices.append(f"twin{len(vertices)}")
            edges += [edge | {"to": vertices[-1]}, edge | {"from": vertices[-1]}]
        else:
            taken.append((edge["from"], edge["to"]))
            edges.append(edge)
    return data | {"missing": {"vertices": vertices, "edges": edges}}


def errata():
    """Each root and wall is a solver of its own. Only errata are run, since the paper's engine is slow."""
    cases, passed = corpus("errata"), True
    choices = [Choices(root, wall) for root in range(ROOTS) for wall in WallChoice]
    print("| Repair left out | Wrong verdicts | Choices of root and wall caught | Smallest case |")
    print("|---|--:|--:|---|")
    for name, solver in PAPER_SOLVERS.items():
        wrong = bite(solver, cases).wrong
        likely_first = sorted(cases, key=lambda case: (case.parsed().k, case not in wrong))
        caught = sum(any(solver(c.instance, each) != c.extendable for c in likely_first) for each in choices)
        smallest = wrong[0].name if wrong else "MISSED"
        print(f"| {name} | {len(wrong)} | {caught} of {len(choices)} | {smallest} |", flush=True)
        passed &= caught == len(choices)
    return passed


def ladders():
    """A rung bites if the bound just below it gives a wrong no, and its own bound is right on both cases."""
    cases, passed = {case.name: case.instance for case in corpus("ladders")}, True
    print(f"| Bounded | {' | '.join(f'Rung {rung}' for rung in RUNGS)} |\n|---|{'---|' * len(RUNGS)}")
    for quantity, (ladder, solver) in BOUNDED_SOLVERS.items():
        cells = []
        for rung in RUNGS:
            if rung > MOST_SWEPT and not ladder.endswith("bends"):
                cells.append("not run")
                continue
            yes, no = (cases[f"{ladder}-{rung}-{verdict}"] for verdict in ("yes", "no"))
            bites = not solver(rung - 1, yes) and solver(rung, yes) and not solver(rung, no)
            cells.append("bites" if bites else "MISSED")
        print(f"| {quantity} | {' | '.join(cells)} |", flush=True)
        passed &= "MISSED" not in cells
    return passed


def within_reach(case):
    budget = Budget()
    budget.limit = MOST_WORK
    try:
        solve_within(case.parsed(), Options("dp", decide_only=True, classes=True), budget, Stats())
    except OverBudgetError:
        return False
    return True


def bugs(learn):
    cases = list(filter(within_reach, corpus()))
    print(f"{len(corpus()) - len(cases)} cases are left out, as too slow for the engine that has the bugs.\n")
    if control := [case.name for case in cases if decide(case.parsed()) != case.extendable]:
        print(f"Left out, because our solver is WRONG on them with no bug planted: {', '.join(control)}\n")
        cases = [case for case in cases if case.name not in control]
    caught, missed, unknown = [], [], []
    solvers = {name: WrongSolver(name).extendable for name in BUGS}
    print(
        "| Faulty solver | Wrong verdicts | On cases not `searched` | Crashes or timeouts | Smallest case |"
    )
    print("|---|--:|--:|--:|---|")
    for name, extendable in solvers.items():
        wrong, crashes = bite(extendable, cases)
        known = witnesses(name)
        (caught if wrong else missed if known else unknown).append(name)
        unaided = sum(Tag.SEARCHED not in case.tags for case in wrong)
        smallest = wrong[0].name if wrong else "MISSED" if known else "none is known to change the verdict"
        print(f"| {name} | {len(wrong)} | {unaided} | {crashes} | {smallest} |", flush=True)
    print(f"\n{len(cases)} cases: {len(caught)} caught, {len(missed)} missed, {len(unknown)} with no witness")
    for name in missed if learn else ():
        with Path("certificates/corpus", SEARCHED).open("a") as file:
            for case in witnesses(name):
                print(json.dumps(without_twins(case.data), separators=(",", ":")), file=file)
    return not missed and not control


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", help="all three unless some are named")
    parser.add_argument("--learn", action="store_true")
    options = parser.parse_args()
    parts = {"errata": errata, "ladders": ladders, "bugs": partial(bugs, options.learn)}
    if unknown := set(options.parts) - parts.keys():
        parser.error(f"there is no part {min(unknown)}; choose from {', '.join(parts)}")
    passed = True
    for part in options.parts or parts:
        passed &= parts[part]()
        print()
    return 0 if passed else 1


if __name__ == "__main__":
    raise SystemExit(main())
