"""Prove recorded verdicts in Coq. It fails unless each is proved as recorded.

    python -m tests.trials.coq_verdicts [PATH ...] [--each N] [--tables]

A PATH is `errata` (the examples of proofs_notes/errata), `corpus`, a .jsonl file of cases, or a folder of the
North DAGs with its verdicts.csv. The default is the first two, proved from their stored certificates.
With --tables, only the noes that the dp engine refutes by tables are taken, and Coq checks those tables.
"""

import argparse
import csv
import json
import sys
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import upe_ref
from upe_ref.conform import corpus
from upe_ref.coq.proving import kind_of, prove_all
from upe_ref.engines.interface import Options
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.stats import Stats
from upe_ref.solver import solve_within

ERRATA = Path(__file__).parents[2] / "proofs_notes/errata"
BATCH = 100
DP_WORK = 500_000


class Recorded(NamedTuple):
    name: str
    verdict: str
    data: dict
    certificate: dict | None = None


def errata():
    for path in sorted(ERRATA.glob("*.cert.json")):
        name, certificate = path.name.removesuffix(".cert.json"), json.loads(path.read_text())
        data = json.loads((ERRATA / f"{name}.json").read_text())
        yield Recorded(name, certificate["verdict"], data, certificate)


def stored():
    for case in corpus(beyond=True):
        yield Recorded(case.name, case.verdict, case.instance, json.loads(case.proof))


def lines(path):
    for line in path.read_text().splitlines():
        row = json.loads(line, parse_float=str)
        yield Recorded(row["name"], row["verdict"], row["instance"])


def north(folder, each):
    """At most so many graphs with each kind of certificate, spread evenly over the list."""
    kinds = {}
    with (folder / "verdicts.csv").open(newline="") as file:
        for row in csv.DictReader(file):
            instance = upe_ref.load(next(folder.rglob(row["file"])))
            certificate = upe_ref.solve(instance).certificate()
            case = Recorded(row["file"], row["upward_planar"], instance.to_json(), certificate)
            kinds.setdefault(kind_of(certificate), []).append(case)
    for cases in kinds.values():
        count = min(each or len(cases), len(cases))
        yield from (cases[i * len(cases) // count] for i in range(count))


def cases_of(name, each):
    if name in ("errata", "corpus"):
        return errata() if name == "errata" else stored()
    return north(Path(name), each) if Path(name).is_dir() else lines(Path(name))


def by_tables(cases):
    """The noes that have tables: the stored ones if there are any, and otherwise those of the dp engine."""
    for case in (case for case in cases if case.verdict == "no"):
        if case.certificate is None or kind_of(case.certificate) in ("clauses", "kuratowski"):
            instance = upe_ref.Instance.from_json(case.data)
            if not instance.skeleton.connected:
                continue
            try:
                result = solve_within(instance, Options("dp"), Budget(work=DP_WORK), Stats())
            except OverBudgetError:
                print(
                    f"{case.name}: left out, since dp needs more than {DP_WORK:,} units of work", flush=True
                )
                continue
            case = case._replace(certificate=result.certificate(compact=True))
        if kind_of(case.certificate) == "tables":
            yield case


def run(cases, tables=False):
    kinds, faults = Counter(), []
    while batch := list(islice(cases, BATCH)):
        proofs = prove_all(((case.data, case.certificate) for case in batch), tables=tables)
        for case, proof in zip(batch, proofs, strict=True):
            if proof.verdict == case.verdict:
                kinds[proof.kind] += 1
            else:
                faults.append(f"{case.name}: {case.verdict} is recorded, but: {proof.reason}")
    return kinds, faults


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("paths", nargs="*", metavar="PATH", default=["errata", "corpus"])
    parser.add_argument("--each", type=int, metavar="N", help="North DAGs of each kind (default: all)")
    parser.add_argument("--tables", action="store_true", help="have Coq check the tables of the noes")
    args, failed = parser.parse_args(argv), False
    for name in args.paths:
        cases = cases_of(name, args.each)
        kinds, faults = run(by_tables(cases) if args.tables else cases, args.tables)
        print(f"{name}: {kinds.total()} proved {dict(sorted(kinds.items()))}", *faults, sep="\n", flush=True)
        failed = failed or bool(faults) or not kinds
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
