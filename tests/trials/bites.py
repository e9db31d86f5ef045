"""Does the default corpus catch each faulty solver? This prints the table, and fails if one gets through.

    python -m tests.trials.bites [--learn]

A planted bug is known to change a verdict if tests/trials/wrong_solvers holds a witness for it. Only
wrong verdicts count as catching it, not crashes. With --learn, the witnesses of the bugs that get through are
added to certificates/corpus/searched.jsonl; then run `make corpus`.
"""

import argparse
import json
from pathlib import Path
from typing import NamedTuple

from tests.conform.paper_solvers import PAPER_SOLVERS
from tests.trials.wrong_solvers.bugs import BUGS
from tests.trials.wrong_solvers.planting import WrongSolver
from tests.trials.wrong_solvers.witnesses import witnesses
from upe_ref.conform import Case, corpus
from upe_ref.conform.reference import decide
from upe_ref.conform.stored import SEARCHED
from upe_ref.conform.tags import Tag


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


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--learn", action="store_true")
    learn, cases = parser.parse_args().learn, corpus()
    if control := [case.name for case in cases if decide(case.parsed()) != case.extendable]:
        print(f"Left out, because our solver is WRONG on them with no bug planted: {', '.join(control)}\n")
        cases = [case for case in cases if case.name not in control]
    caught, missed, unknown = [], [], []
    solvers = PAPER_SOLVERS | {name: WrongSolver(name).extendable for name in BUGS}
    print(
        "| Faulty solver | Wrong verdicts | On cases not `searched` | Crashes or timeouts | Smallest case |"
    )
    print("|---|--:|--:|--:|---|")
    for name, extendable in solvers.items():
        wrong, crashes = bite(extendable, cases)
        known = name in PAPER_SOLVERS or witnesses(name)
        (caught if wrong else missed if known else unknown).append(name)
        unaided = sum(Tag.SEARCHED not in case.tags for case in wrong)
        smallest = wrong[0].name if wrong else "MISSED" if known else "none is known to change the verdict"
        print(f"| {name} | {len(wrong)} | {unaided} | {crashes} | {smallest} |", flush=True)
    print(f"\n{len(cases)} cases: {len(caught)} caught, {len(missed)} missed, {len(unknown)} with no witness")
    for name in missed if learn else ():
        with Path("certificates/corpus", SEARCHED).open("a") as file:
            for case in witnesses(name):
                print(json.dumps(without_twins(case.data), separators=(",", ":")), file=file)
    return 1 if missed or control else 0


if __name__ == "__main__":
    raise SystemExit(main())
