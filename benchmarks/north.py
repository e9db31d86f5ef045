"""Upward planarity of the North DAGs: our decision, and our checked certificate, beside OGDF's decision.

OGDF is asked only about the planar graphs, and the planarity test that picks them is not counted for it.
Times leave out reading the files. A wrong verdict or a rejected certificate ends the run.
"""

import argparse
import csv
import subprocess
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import networkx

import upe_ref
from benchmarks.measuring import (
    BenchmarkCase,
    Measurement,
    Target,
    table,
    time_certifying,
    time_deciding,
    total,
    warm_up,
    worst,
)
from benchmarks.small_cases import clausal_proofs, proof_targets

_TURNS = 20
"""OGDF and our solver take this many turns, so that a busy machine slows both alike."""

_BANDS = ((10, 19), (20, 39), (40, 69), (70, 100))
"""Each row of the table covers the graphs with this range of vertices."""


def measure(folder: Path, verdicts: Path, driver: Path, every: int = 1) -> list[Target]:
    """Measure one in ``every`` of the graphs, print the tables, and return the targets."""
    with verdicts.open(newline="") as file:
        expected = {row["file"]: row["upward_planar"] for row in list(csv.DictReader(file))[::every]}
    graphs = {name: upe_ref.load(folder / name) for name in expected}
    cases = [BenchmarkCase(name, graph.to_json(), expected[name] == "yes") for name, graph in graphs.items()]
    planar = {name for name, graph in graphs.items() if networkx.is_planar(networkx.Graph(graph.arcs))}
    theirs: dict[str, Measurement] = {}
    decided, certified = {}, {}
    kinds: Counter[str] = Counter()
    seconds: dict[str, list[float]] = {}
    for turn in range(_TURNS):
        batch = cases[turn::_TURNS]
        theirs |= _ask_ogdf(driver, [case for case in batch if case.name in planar])
        for case in batch:
            decided[case.name] = time_deciding(case, "auto")
            certified[case.name], done = time_certifying(case, "auto")
            if done:
                kinds[done.kind] += 1
                parts = zip(seconds.get(done.kind, [0.0] * 3), done[-3:], strict=True)
                seconds[done.kind] = [before + more for before, more in parts]

    def between(low: int, high: int) -> list[str]:
        return [name for name in planar if low <= graphs[name].node_count <= high]

    def row(low: int, high: int) -> Sequence[object]:
        if not (names := between(low, high)):
            return f"{low} to {high}", 0
        ogdf = total(theirs[name] for name in names)
        ratios = (total(ours[name] for name in names) / ogdf for ours in (decided, certified))
        wins = (sum(theirs[name] < ours[name] for name in names) for ours in (decided, certified))
        return f"{low} to {high}", len(names), ogdf, *ratios, *wins

    head = ["Vertices", "Graphs", "OGDF, seconds", "Decided / OGDF", "Checked / OGDF"]
    head += ["OGDF beats our decision on", "And our check on"]
    table("The planar North DAGs", head, (row(*band) for band in (*_BANDS, (10, 100))))
    head = ["Certificate", "Graphs", "Solving", "Writing", "Checking"]
    table("All North DAGs, in seconds", head, ((kind, kinds[kind], *seconds[kind]) for kind in kinds))
    times = {"OGDF": theirs, "decided": decided, "checked": certified}
    rows = ((name, len(t), total(t.values()), worst(t.values())) for name, t in times.items())
    table("Totals, in seconds", ["", "Graphs", "In all", "Slowest"], rows)
    ratio = total(certified.values()) / total(theirs.values())
    small_ours, small_theirs = (total(t[name] for name in between(*_BANDS[0])) for t in (certified, theirs))
    proofs = clausal_proofs([case for case in cases if case.name in planar])
    return [
        Target("North: certified and checked / OGDF's decision", ratio, 1),
        Target("North, 10 to 19 vertices: checked / OGDF's decision", small_ours / small_theirs, 1.5),
        *proof_targets("North", {"North": proofs}),
    ]


def _ask_ogdf(driver: Path, cases: Sequence[BenchmarkCase]) -> dict[str, Measurement]:
    """Run ogdf_driver.cpp on the cases, check its verdicts, and return its times."""
    graphs = [upe_ref.Instance.from_json(case.data) for case in cases]
    pairs = [pair for graph in graphs for pair in ((graph.node_count, len(graph.arcs)), *graph.arcs)]
    text = "".join(f"{first} {second}\n" for first, second in pairs)
    output = subprocess.check_output([driver.resolve()], input=text, text=True)
    times = {}
    for case, (verdict, time) in zip(cases, map(str.split, output.splitlines()), strict=True):
        if (verdict == "yes") != case.yes:
            raise SystemExit(f"OGDF says {verdict} to {case.name}, against the verdict on file")
        times[case.name] = Measurement(float(time))
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, help="the folder of GraphML files")
    parser.add_argument("verdicts", type=Path, help="a CSV file with the columns file and upward_planar")
    parser.add_argument("--ogdf", type=Path, required=True, help="ogdf_driver.cpp, compiled")
    args = parser.parse_args()
    warm_up()
    measure(args.graphs, args.verdicts, args.ogdf)


if __name__ == "__main__":
    main()
