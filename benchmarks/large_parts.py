"""The benchmark on yeses with a large missing part, from an outside generator, certified and checked."""

import subprocess
import sys
from pathlib import Path

from benchmarks.measuring import Measurement, Target, mean, table
from benchmarks.probe import Probe, probe

_REFERENCE = "sprinkled"
_MOST_OVER_REFERENCE = {"islands": None, "grown": 10, "routed": 10, "swayed": 10, "blank": 30}
"""The targets for each family's time over that of the reference family. None means that there is none."""
_GROWING_FAMILIES, _MOST_GROWTH, _MOST_MEGABYTES = ("islands", "grown", "routed"), 30, 4096
"""These families are also run at ten times the size, with targets for the time ratio and the memory."""

_SEEDS, _CAP, _CAP_FACTOR = 3, 90.0, 1.5
"""A measurement is stopped at ``_CAP_FACTOR`` times its target, or after ``_CAP`` seconds."""


def measure(generator: Path, scratch: Path, n: int) -> list[Target]:
    """Measure each family at n / 10, and some at n. Print the table and return the targets."""

    def run(family: str, size: int, seed: int, cap: float) -> Probe:
        path = scratch / f"{family}-{size}-{seed}.json"
        command = [sys.executable, "-B", str(generator), family, str(size), str(seed)]
        path.write_bytes(subprocess.check_output(command))
        return probe("certify", path, True, "auto", min(cap, _CAP))

    runs: dict[str, list[Probe]] = {family: [] for family in (_REFERENCE, *_MOST_OVER_REFERENCE)}
    for seed in range(_SEEDS):
        runs[_REFERENCE].append(reference := run(_REFERENCE, n // 10, seed, _CAP))
        for family, bound in _MOST_OVER_REFERENCE.items():
            if all(earlier.time.exact for earlier in runs[family]):
                runs[family].append(
                    run(family, n // 10, seed, _CAP_FACTOR * (bound or 10) * reference.time.value)
                )
    small = {family: mean([done.time for done in runs[family]]) for family in runs}
    large = {f: run(f, n, 0, _CAP_FACTOR * _MOST_GROWTH * small[f].value) for f in _GROWING_FAMILIES}

    rows = []
    for family, time in small.items():
        engines = ", ".join(sorted({done.facts.get("engine", "none") for done in runs[family]}))
        row: list[object] = [f"`{family}`", engines, len(runs[family]), time, time / small[_REFERENCE]]
        if big := large.get(family):
            row += [big.facts.get("engine", "none"), big.time, big.time / time, big.megabytes]
        rows.append(row)
    head = ["Family", "Engine", "Seeds", "Seconds", f"Over `{_REFERENCE}`"]
    head += [f"Engine at {n:,}", "Seconds", "Time ratio", "Peak MB"]
    table(f"Large missing parts at n = {n // 10:,}, certified and checked", head, rows)
    targets = [
        Target(f"{family} / {_REFERENCE} at n = {n // 10:,}", small[family] / small[_REFERENCE], bound)
        for family, bound in _MOST_OVER_REFERENCE.items()
        if bound
    ]
    for family, (time, megabytes, _) in large.items():
        targets.append(Target(f"{family}, n from {n // 10:,} to {n:,}", time / small[family], _MOST_GROWTH))
        peak = Measurement(megabytes, time.stopped, time.failure)
        targets.append(Target(f"{family} at n = {n:,}, peak MB", peak, _MOST_MEGABYTES))
    return targets
