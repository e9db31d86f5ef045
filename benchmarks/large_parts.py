"""The benchmark on large missing parts: ``upe solve`` on yeses and noes, and ``upe explain`` on the noes.

Two outside generators make the instances. ``planted.py`` cuts a yes from a random drawing, and ``spoiled.py``
adds one edge that makes it a no. Our own family ``tube`` adds a no whose obstacles are long and thin.
"""

import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.measuring import Measurement, Target, mean, table, worst
from benchmarks.probe import Probe, probe
from upe_ref.generators.families import tube

GENERATORS = {True: "planted.py", False: "spoiled.py"}
"""The outside generator for each verdict."""

Kind = tuple[str, bool]
"""A family and a verdict."""

_REFERENCE, _TUBE = ("sprinkled", True), ("tube", False)
_FAMILIES = ("islands", "grown", "routed", "swayed", "blank")
_KINDS = [_REFERENCE, *((family, yes) for yes in (True, False) for family in _FAMILIES), _TUBE]

_MOST_OVER_REFERENCE, _MOST_FOR_EXPLAINING, _MOST_MEGABYTES = 10, 3, 4096
"""The targets: solving over solving the reference, explaining over solving, and the peak memory."""

_SEEDS, _CAP = 3, 200.0
"""The smaller size is averaged over this many seeds. A measurement is stopped after this many seconds."""


def measure(generators: Path, scratch: Path, n: int) -> list[Target]:
    """Measure each kind at n / 10 and at n. Print the tables and return the targets."""
    return [*_at_size(generators, scratch, n // 10, _SEEDS), *_at_size(generators, scratch, n, 1)]


def _at_size(generators: Path, scratch: Path, n: int, seeds: int) -> Iterator[Target]:
    solved: dict[Kind, list[Probe]] = defaultdict(list)
    explained: dict[Kind, list[Probe]] = defaultdict(list)
    path = scratch / "large-part.json"
    for seed in range(seeds):
        for kind in _KINDS:
            path.write_text(_instance(generators, kind, n, seed))
            solved[kind].append(probe("solve", path, kind[1], "auto", _CAP))
            if not kind[1] and kind != _TUBE:
                explained[kind].append(probe("explain", path, False, "auto", _CAP))
    rows = []
    for kind, runs in solved.items():
        name, time = f"`{kind[0]}` {'yes' if kind[1] else 'no'}", _mean_time(runs)
        ratio, peak = time / _mean_time(solved[_REFERENCE]), worst(map(_peak, runs))
        engines = ", ".join(sorted({run.facts.get("engine", "none") for run in runs}))
        explaining = _mean_time(explained[kind]) / time if kind in explained else ""
        rows.append((name, engines, time, ratio, peak, explaining))
        if kind != _REFERENCE:
            yield Target(f"{name} / `{_REFERENCE[0]}` at n = {n:,}", ratio, _MOST_OVER_REFERENCE)
        if isinstance(explaining, Measurement):
            yield Target(f"{name} at n = {n:,}: upe explain / upe solve", explaining, _MOST_FOR_EXPLAINING)
    yield Target(f"large parts at n = {n:,}, peak MB", worst(row[4] for row in rows), _MOST_MEGABYTES)
    head = ["Instance", "Engine", "Seconds", f"Over `{_REFERENCE[0]}`", "Peak MB", "Explain / solve"]
    table(f"Large missing parts at n = {n:,}, from the file to the checked answer", head, rows)


def _instance(generators: Path, kind: Kind, n: int, seed: int) -> str:
    """Return an instance as JSON text. ``tube`` is the same for every seed."""
    if kind == _TUBE:
        return json.dumps(tube(n, False).to_json())
    command = [sys.executable, "-B", str(generators / GENERATORS[kind[1]]), kind[0], str(n), str(seed)]
    return subprocess.check_output(command, text=True)


def _mean_time(runs: Sequence[Probe]) -> Measurement:
    return mean([run.time for run in runs])


def _peak(run: Probe) -> Measurement:
    return Measurement(run.megabytes, run.time.stopped, run.time.failure)
