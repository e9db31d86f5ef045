"""Yes instances with a large missing part, from an outside generator: solved, certified and checked."""

import subprocess
import sys
from pathlib import Path

from benchmarks.measuring import Figure, Target, mean, table
from benchmarks.probe import Probe, probe

_YARDSTICK = "sprinkled"
_OVER_YARDSTICK = {"islands": None, "grown": 10, "routed": 10, "swayed": 10, "blank": 30}
_GROWING, _GROWTH, _MEGABYTES = ("islands", "grown", "routed"), 30, 4096
_SEEDS, _CAP, _LEEWAY = 3, 90.0, 1.5
"""A measurement is stopped at the leeway times its target, or at the cap."""


def measure(generator: Path, scratch: Path, n: int) -> list[Target]:
    def run(family: str, size: int, seed: int, cap: float) -> Probe:
        path = scratch / f"{family}-{size}-{seed}.json"
        command = [sys.executable, "-B", str(generator), family, str(size), str(seed)]
        path.write_bytes(subprocess.check_output(command))
        return probe("certify", path, True, "auto", min(cap, _CAP))

    runs: dict[str, list[Probe]] = {family: [] for family in (_YARDSTICK, *_OVER_YARDSTICK)}
    for seed in range(_SEEDS):
        runs[_YARDSTICK].append(yardstick := run(_YARDSTICK, n // 10, seed, _CAP))
        for family, bound in _OVER_YARDSTICK.items():
            if all(earlier.time.exact for earlier in runs[family]):
                runs[family].append(
                    run(family, n // 10, seed, _LEEWAY * (bound or 10) * yardstick.time.value)
                )
    small = {family: mean([done.time for done in runs[family]]) for family in runs}
    large = {f: run(f, n, 0, _LEEWAY * _GROWTH * small[f].value) for f in _GROWING}

    rows = []
    for family, time in small.items():
        engines = ", ".join(sorted({done.facts.get("engine", "none") for done in runs[family]}))
        row: list[object] = [f"`{family}`", engines, len(runs[family]), time, time / small[_YARDSTICK]]
        if big := large.get(family):
            row += [big.facts.get("engine", "none"), big.time, big.time / time, big.megabytes]
        rows.append(row)
    head = ["Family", "Engine", "Seeds", "Seconds", f"Over `{_YARDSTICK}`"]
    head += [f"Engine at {n:,}", "Seconds", "Time ratio", "Peak MB"]
    table(f"Large missing parts at n = {n // 10:,}, certified and checked", head, rows)
    targets = [
        Target(f"{family} / {_YARDSTICK} at n = {n // 10:,}", small[family] / small[_YARDSTICK], bound)
        for family, bound in _OVER_YARDSTICK.items()
        if bound
    ]
    for family, (time, megabytes, _) in large.items():
        targets.append(Target(f"{family}, n from {n // 10:,} to {n:,}", time / small[family], _GROWTH))
        peak = Figure(megabytes, time.stopped, time.failure)
        targets.append(Target(f"{family} at n = {n:,}, peak MB", peak, _MEGABYTES))
    return targets
