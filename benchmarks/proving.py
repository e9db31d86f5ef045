"""Measure the CPU time of the whole command ``upe prove``, in units of a ``coqc`` that only loads the kernel.

Solving, translating and every run of Coq count, but compiling the kernel does not. The unit is measured just
before and just after each run, so that a busy machine affects both alike. It loads Kernel.v alone, also with
``--tables``. The exit status is 1 if a verdict is not proved or a ratio is above its target.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from statistics import mean, median

from upe_ref.conform import corpus
from upe_ref.coq.cache import compiled_kernel
from upe_ref.coq.compiler import compile_file
from upe_ref.generators.families import FAMILIES

SMALL, LARGE = 100, 1000
"""The two sizes at which each family is measured."""
CORPUS_TARGET, FAMILY_TARGET, TABLES_TARGET = 5, 100, 200
"""The largest ratios allowed: on the corpus, on a large family, and on a large family with ``--tables``."""
GROWTH_TARGET = 15
"""The time may grow by this factor from the small size to the large one."""


class ProofTimer:
    """Times runs of ``upe prove``, with a load of the kernel between each run and the next."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.kernel = folder, compiled_kernel()
        (folder / "Load.v").write_text("From Upe Require Import Kernel.\n")
        self.loads = [self._load()]

    def ratio(self, instance: str, extendable: bool, tables: bool = False) -> float:
        """Prove the verdict on an instance in JSON, and return the time in units of a load."""
        (path := self.folder / "instance.json").write_text(instance)
        seconds = _cpu_seconds(lambda: _prove(path, "yes" if extendable else "no", tables))
        self.loads.append(self._load())
        return seconds / mean(self.loads[-2:])

    def _load(self) -> float:
        return _cpu_seconds(lambda: compile_file(self.folder / "Load.v", self.kernel))


def _prove(path: Path, verdict: str, tables: bool) -> None:
    command = [sys.executable, "-m", "upe_ref", "prove", str(path), "--json", *["--tables"] * tables]
    done = subprocess.run(command, capture_output=True, text=True)
    report = {} if done.returncode else json.loads(done.stdout)
    if report.get("verdict") != verdict or (tables and report["kind"] != "tables"):
        raise SystemExit(f"{verdict} was not proved as asked: {done.stdout}{done.stderr}")


def _cpu_seconds(run: Callable[[], object]) -> float:
    """Return the CPU time of the processes that the function starts, and of their children."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    run()
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def measure_corpus(timer: ProofTimer, every: int) -> bool:
    """Print the ratios on a sample of the corpus, and tell whether all meet the target."""
    cases = corpus(beyond=True)
    largest = sorted(cases, key=lambda case: len(case.proof or ""))[-10:]
    ratios = {case.name: timer.ratio(case.text, case.extendable) for case in {*cases[::every], *largest}}
    above = {name: round(ratio, 1) for name, ratio in ratios.items() if ratio > CORPUS_TARGET}
    worst = max(ratios, key=ratios.__getitem__)
    print(f"corpus, {len(ratios)}: median {median(ratios.values()):.1f}, most {ratios[worst]:.1f} ({worst})")
    print(f"above {CORPUS_TARGET}: {above or 'none'}", flush=True)
    return not above


def measure_families(timer: ProofTimer, tables: bool) -> bool:
    """Print the ratios on the five families, and tell whether all meet the targets."""
    print(f"| Family | Verdict | n = {SMALL} | n = {LARGE:,} | Growth |\n|---|---|---|---|---|")
    met = True
    for name, family in FAMILIES.items():
        for yes in (False,) if tables else (True, False):
            instances = (json.dumps(family(n, yes).to_json()) for n in (SMALL, LARGE))
            small, large = (timer.ratio(instance, yes, tables) for instance in instances)
            verdict = "yes" if yes else "no"
            print(f"| `{name}` | {verdict} | {small:.1f} | {large:.1f} | {large / small:.1f} |", flush=True)
            met &= large <= min(TABLES_TARGET if tables else FAMILY_TARGET, GROWTH_TARGET * small)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--every", type=int, default=10, metavar="N", help="every Nth corpus case, and the ten largest"
    )
    parser.add_argument("--tables", action="store_true", help="only the families' noes, with --tables")
    args = parser.parse_args()
    compiled_kernel(tables=args.tables)
    with tempfile.TemporaryDirectory() as folder:
        timer = ProofTimer(Path(folder))
        met = [args.tables or measure_corpus(timer, args.every), measure_families(timer, args.tables)]
    print(f"loading the kernel: median {median(timer.loads):.2f} s")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
