"""Upward planarity of the North DAGs: certified answers, and the decision beside OGDF's.

One planarity test, timed once, stands in front of both deciders and counts for both. Times are CPU times and
leave out reading the files. The exit status is 1 if a verdict differs or a certificate is rejected.
"""

import argparse
import csv
import json
import subprocess
from collections import Counter
from pathlib import Path
from time import process_time
from typing import NamedTuple

import networkx

import checker
import upe_ref
from upe_ref import Instance


class Outcome(NamedTuple):
    verdict: str
    seconds: float


def certify(graphs: dict[str, Instance]) -> dict[str, Outcome]:
    outcomes = {}
    kinds: Counter[str] = Counter()
    largest = 0
    for name, instance in graphs.items():
        started = process_time()
        certificate = upe_ref.solve(instance).certificate()
        report = checker.check(instance.to_json(), certificate)
        outcomes[name] = Outcome(report.verdict or f"rejected: {report.reason}", process_time() - started)
        kinds[certificate["refutation"]["kind"] if "refutation" in certificate else "drawing"] += 1
        largest = max(largest, len(json.dumps(certificate)))
    print(f"certificates: {dict(kinds)}, the largest of {largest} bytes")
    return outcomes


def decide(instance: Instance) -> Outcome:
    started = process_time()
    extendable = upe_ref.solve(instance, decide_only=True).extendable
    return Outcome("yes" if extendable else "no", process_time() - started)


def ask_ogdf(driver: Path, graphs: dict[str, Instance]) -> dict[str, Outcome]:
    pairs = [pair for g in graphs.values() for pair in ((g.node_count, len(g.arcs)), *g.arcs)]
    text = "".join(f"{first} {second}\n" for first, second in pairs)
    output = subprocess.run([driver.resolve()], input=text, stdout=subprocess.PIPE, text=True, check=True)
    answers = (line.split() for line in output.stdout.splitlines())
    return {
        name: Outcome(verdict, float(time)) for name, (verdict, time) in zip(graphs, answers, strict=True)
    }


def summarize(title: str, outcomes: dict[str, Outcome], expected: dict[str, str]) -> float:
    """Print one line and return the total time. Stops at a wrong verdict."""
    for name, outcome in outcomes.items():
        if outcome.verdict != expected[name]:
            raise SystemExit(f"{title}, {name}: {outcome.verdict}, but {expected[name]} is expected")
    total = sum(outcome.seconds for outcome in outcomes.values())
    slowest = max(outcomes, key=lambda name: outcomes[name].seconds)
    verdicts = Counter(outcome.verdict for outcome in outcomes.values())
    print(
        f"{title}: {verdicts['yes']} yes, {verdicts['no']} no, {total:.2f} s, "
        f"slowest {outcomes[slowest].seconds:.2f} s ({slowest})",
        flush=True,
    )
    return total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, help="the folder of GraphML files")
    parser.add_argument("verdicts", type=Path, help="a CSV file with the columns file and upward_planar")
    parser.add_argument("--ogdf", type=Path, metavar="DRIVER", help="ogdf_driver.cpp, compiled")
    parser.add_argument("--decide-only", action="store_true", help="make and check no certificates")
    args = parser.parse_args()
    with args.verdicts.open(newline="") as file:
        expected = {row["file"]: row["upward_planar"] for row in csv.DictReader(file)}
    graphs = {name: upe_ref.load(args.graphs / name) for name in expected}

    started = process_time()
    planar = {name: graph for name, graph in graphs.items() if networkx.is_planar(networkx.Graph(graph.arcs))}
    filtering = process_time() - started
    print(f"planarity filter: {len(planar)} of {len(graphs)} pass, {filtering:.2f} s")
    ours = summarize("decision", {name: decide(graph) for name, graph in planar.items()}, expected)
    if args.ogdf:
        theirs = summarize("OGDF", ask_ogdf(args.ogdf, planar), expected)
        ratio = (ours + filtering) / (theirs + filtering)
        print(f"our time over OGDF's: {ratio:.3f} with the filter, {ours / theirs:.3f} without")
    if not args.decide_only:
        summarize("solved and checked", certify(graphs), expected)


if __name__ == "__main__":
    main()
