"""The CPU time of the whole command ``upe prove``, over that of a ``coqc`` that only loads the kernel.

Solving, translating and every run of Coq count. Each measurement is set against the loads just before
and after it. The exit status is 1 if a verdict is not proved or a ratio is above its target.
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

CORPUS_TARGET, FAMILY_TARGET = 5, 100
SMALL, LARGE = 100, 1000


class Scale:
    def __init__(self, folder: Path) -> None:
        self.folder, self.kernel = folder, compiled_kernel()
        (folder / "Load.v").write_text("From Upe Require Import Kernel.\n")
        self.loads = [self.load()]

    def load(self) -> float:
        return _seconds(lambda: compile_file(self.folder / "Load.v", self.kernel))

    def ratio(self, instance: str, extendable: bool) -> float:
        (path := self.folder / "instance.json").write_text(instance)
        seconds = _seconds(lambda: _prove(path, "yes" if extendable else "no"))
        self.loads.append(self.load())
        return seconds / mean(self.loads[-2:])


def _prove(path: Path, verdict: str) -> None:
    done = subprocess.run([sys.executable, "-m", "upe_ref", "prove", path], capture_output=True, text=True)
    if done.returncode or not done.stdout.startswith(f"PROVED {verdict}"):
        raise SystemExit(f"{verdict} was not proved: {done.stdout}{done.stderr}")


def _seconds(run: Callable[[], object]) -> float:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    run()
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def measure_corpus(scale: Scale, every: int) -> bool:
    cases = corpus(beyond=True)
    largest = sorted(cases, key=lambda case: len(case.proof or ""))[-10:]
    ratios = {case.name: scale.ratio(case.text, case.extendable) for case in {*cases[::every], *largest}}
    above = {name: round(ratio, 1) for name, ratio in ratios.items() if ratio > CORPUS_TARGET}
    worst = max(ratios, key=ratios.__getitem__)
    print(f"corpus, {len(ratios)}: median {median(ratios.values()):.1f}, most {ratios[worst]:.1f} ({worst})")
    print(f"above {CORPUS_TARGET}: {above or 'none'}", flush=True)
    return not above


def measure_families(scale: Scale) -> bool:
    print(f"| Family | Verdict | n = {SMALL} | n = {LARGE:,} | Growth |\n|---|---|---|---|---|")
    met = True
    for name, family in FAMILIES.items():
        for yes in (True, False):
            small, large = (scale.ratio(json.dumps(family(n, yes).to_json()), yes) for n in (SMALL, LARGE))
            verdict = "yes" if yes else "no"
            print(f"| `{name}` | {verdict} | {small:.1f} | {large:.1f} | {large / small:.1f} |", flush=True)
            met = met and large <= FAMILY_TARGET
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--every", type=int, default=10, metavar="N", help="every Nth corpus case, and the ten largest"
    )
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        scale = Scale(Path(folder))
        met = [measure_corpus(scale, args.every), measure_families(scale)]
    print(f"loading the kernel: median {median(scale.loads):.2f} s")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
