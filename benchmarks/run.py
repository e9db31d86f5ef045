"""Check every speed target, as ratios of CPU time within one run. See docs/performance.md.

The data folder is not part of this project. A section whose files it lacks is left out:
  cases     cases/{random,published,crowded,winding,scattered}.jsonl
  parts     baseline/{planted,spoiled}.py, with the modules that they import
  north     files/north/{north.tar.xz,verdicts.csv}, and --ogdf
"""

import argparse
import gc
import resource
import subprocess
import sys
import tarfile
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import large_parts, north, small_cases
from benchmarks.families import Families
from benchmarks.measuring import Measurement, Target, table, warm_up
from benchmarks.probe import ROOT

Section = Callable[[], list[Target]]

_SECTIONS = ("cases", "north", "growth", "engines", "parts", "explain", "certificates", "start")


def start_up() -> list[Target]:
    """Measure how long the commands take to start, against a bare Python."""

    def cpu(*command: str | Path) -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    def ratio(*command: str | Path) -> Measurement:
        return Measurement(median(cpu(*command) / cpu(sys.executable, "-c", "pass") for _ in range(21)))

    upe, examples = Path(sys.executable).with_name("upe"), ROOT / "certificates/examples"
    check = ratio(upe, "check", examples / "no.json", examples / "no.cert.json")
    return [
        Target("upe --help / a bare Python", ratio(upe, "--help"), 4),
        Target("upe check on a small file / a bare Python", check, 4),
    ]


def sections(args: argparse.Namespace, scratch: Path) -> dict[str, Section]:
    """Return the sections that can be run with the data at hand, by name."""
    n, every = (400, 20) if args.quick else (10_000, 1)
    families = Families(scratch, n, args.plot)
    found: dict[str, Section] = {
        "growth": families.growth,
        "engines": families.engines,
        "explain": families.explaining,
        "certificates": families.certificates,
        "start": start_up,
    }
    if args.data is None:
        return found
    generators, dags = args.data / "baseline", args.data / "files/north"

    def unpacked_north() -> list[Target]:
        with tarfile.open(dags / "north.tar.xz") as files:
            files.extractall(scratch / "north", filter="data")
        return north.measure(scratch / "north", dags / "verdicts.csv", args.ogdf, every)

    if all((args.data / f"cases/{name}.jsonl").is_file() for name in small_cases.SETS):
        found["cases"] = lambda: small_cases.measure(args.data / "cases", every)
    if all((generators / name).is_file() for name in large_parts.GENERATORS.values()):
        found["parts"] = lambda: large_parts.measure(generators, scratch, n)
    if args.ogdf and all((dags / name).is_file() for name in ("north.tar.xz", "verdicts.csv")):
        found["north"] = unpacked_north
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, metavar="FOLDER")
    parser.add_argument("--ogdf", type=Path, metavar="DRIVER", help="ogdf_driver.cpp, compiled")
    parser.add_argument("--only", nargs="+", choices=_SECTIONS, default=_SECTIONS)
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the growth in n")
    parser.add_argument("--quick", action="store_true", help="a trial run on tiny sizes and few cases")
    args = parser.parse_args()
    if args.data and not args.data.is_dir():
        parser.error(f"{args.data} is not a folder")
    warm_up()
    gc.freeze()
    with TemporaryDirectory() as scratch:
        available = sections(args, Path(scratch))
        if lacking := [name for name in args.only if name not in available]:
            print(f"Left out for want of outside data (make bench DATA=FOLDER): {', '.join(lacking)}")
        targets = [target for name in args.only if name in available for target in available[name]()]
    rows = (
        (t.work, t.measurement, f"{'at least ' * t.at_least}{t.bound:g}", "met" if t.met else "MISSED")
        for t in targets
    )
    table("Targets", ["Work", "Figure", "Target", ""], rows)


if __name__ == "__main__":
    main()
