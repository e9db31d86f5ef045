"""Every speed target, as ratios of CPU time within one run. See docs/performance.md.

Usage: python -m benchmarks.run [--data FOLDER] [--only SECTION ...] [--plot FILE]

FOLDER holds cases/{random,published,crowded}.jsonl and baseline/{sat,model}.py, which are not part of this
project. The sections that compare with that SAT baseline need it.
"""

import argparse
import json
import resource
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from statistics import median
from time import process_time
from typing import Any, TypeVar

import checker
import upe_ref
from upe_ref.generators.families import FAMILIES
from upe_ref.model.drawing import Json

Value = TypeVar("Value")
Figures = dict[str, float]

ROOT = Path(__file__).parents[1]
KINDS = [(family, verdict) for family in FAMILIES for verdict in ("yes", "no")]


def probe(family: str, sizes: tuple[int, ...], verdict: str, task: str, rounds: int = 3) -> list[Figures]:
    """For each size, the median of each figure. The sizes take turns, because a machine's speed drifts."""

    def once(n: int) -> Figures:
        command = [sys.executable, "-m", "benchmarks.probe", family, str(n), verdict, task]
        figures: Figures = json.loads(subprocess.check_output(command, cwd=ROOT))
        return figures

    by_size = zip(*([once(n) for n in sizes] for _ in range(rounds)), strict=True)
    return [{key: median(run[key] for run in runs) for key in runs[0]} for runs in by_size]


def timed(function: Callable[[], Value]) -> tuple[float, Value]:
    started = process_time()
    value = function()
    return process_time() - started, value


def table(title: str, head: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n\n| {' | '.join(head)} |\n{'|---' * len(head)}|")
    for row in rows:
        cells = (
            f"{cell:.{2 if cell < 10 else 1}f}" if isinstance(cell, float) else str(cell) for cell in row
        )
        print(f"| {' | '.join(cells)} |", flush=True)


def growth() -> None:
    def row(family: str, verdict: str) -> Sequence[object]:
        small, large = probe(family, (1000, 10_000), verdict, "decide", rounds=5)
        ratios = [large[key] / small[key] for key in ("solve", "memory")]
        return f"{family} {verdict}", *ratios, f"{small['widest']}, {large['widest']}", large["solve"]

    head = ["Family", "Time ratio", "Memory ratio", "Widest tables", "Seconds at 10,000"]
    table("Decision, n from 1,000 to 10,000 (target: at most 15)", head, (row(*kind) for kind in KINDS))


def huge() -> None:
    def row(family: str, verdict: str) -> Sequence[object]:
        [figures] = probe(family, (100_000,), verdict, "decide", rounds=1)
        return f"{family} {verdict}", round(figures["peak"]), figures["solve"]

    rows = (row(*kind) for kind in KINDS if kind[0] in ("spine", "comb", "mesh"))
    table("Decision at n = 100,000 (target: under 2,048 MB)", ["Family", "Peak MB", "Seconds"], rows)


def witnesses() -> None:
    def row(family: str) -> Sequence[object]:
        tiny, small, large = probe(family, (50, 500, 5000), "yes", "certify")
        digits = ", ".join(str(figures["digits"]) for figures in (tiny, small, large))
        checking = large["check"] / large["solve"]
        return family, small["bends"], large["solve"] / small["solve"], digits, checking

    head = ["Family", "Bends an edge at 500", "Time ratio", "Extra digits at 50, 500, 5,000", "Check / solve"]
    table("Witness, n from 500 to 5,000 (targets: 4 bends, 30 times)", head, map(row, FAMILIES))


def refutations() -> None:
    def row(family: str) -> Sequence[object]:
        small, large = probe(family, (1000, 10_000), "no", "certify")
        ratios = [large[key] / small[key] for key in ("bytes", "check")]
        return family, *ratios, large["bytes"] / 10**6, large["check"] / large["solve"]

    head = ["Family", "Size ratio", "Checking time ratio", "MB at 10,000", "Check / solve"]
    table("Refutation, n from 1,000 to 10,000 (target: at most 15)", head, map(row, FAMILIES))


def start_up() -> None:
    def cpu(*command: str | Path) -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    upe, examples = Path(sys.executable).with_name("upe"), ROOT / "certificates/examples"
    commands: dict[str, list[str | Path]] = {
        "upe --help": [upe, "--help"],
        "upe check": [upe, "check", examples / "no.json", examples / "no.cert.json"],
    }
    rows = [
        (name, median(cpu(*command) / cpu(sys.executable, "-c", "pass") for _ in range(21)))
        for name, command in commands.items()
    ]
    table("Start-up against a bare Python (target: at most 4)", ["Command", "Ratio"], rows)


def decide(data: Json, engine: str = "dp") -> bool:
    return upe_ref.solve(upe_ref.Instance.from_json(data), engine=engine, decide_only=True).extendable


def baseline(data: Json) -> bool:
    return bool(import_module("sat").solve(import_module("model").Inst.of(data)))


def seconds(solver: Callable[[Json], bool], data: Json, yes: bool, repeats: int = 1) -> float:
    runs = [timed(partial(solver, data)) for _ in range(repeats)]
    if runs[0][1] != yes:
        raise SystemExit(f"wrong verdict on {json.dumps(data)}")
    return min(time for time, _ in runs)


def families_against_sat() -> None:
    def row(family: str, verdict: str) -> Sequence[object]:
        yes = verdict == "yes"
        sizes = (FAMILIES[family](n, yes) for n in range(12, 102, 2))
        instance = min(sizes, key=lambda instance: abs(len(instance.drawn.vertices) - 100))
        data = instance.to_json()
        ratio = seconds(baseline, data, yes) / seconds(decide, data, yes, repeats=3)
        return f"{family} {verdict}", len(instance.drawn.vertices), round(ratio)

    head = ["Family", "Drawn vertices", "Times faster"]
    table("Against the SAT baseline (target: at least 100)", head, (row(*kind) for kind in KINDS))


def cases_against_sat(folder: Path) -> None:
    rows: list[Sequence[object]] = []
    checking: list[float] = []
    for name, engines in (("random", ["dp"]), ("published", ["dp"]), ("crowded", ["dp", "auto"])):
        lines = (folder / f"{name}.jsonl").read_text().splitlines()
        cases = [(case["instance"], case["verdict"] == "yes") for case in map(json.loads, lines)]
        theirs = [seconds(baseline, *case) for case in cases]
        k = max(upe_ref.Instance.from_json(data).k for data, _ in cases)
        for engine in engines:
            ours = [seconds(partial(decide, engine=engine), *case) for case in cases]
            rows.append((name, engine, len(cases), k, sum(ours) / sum(theirs), max(ours) / max(theirs)))
        checking += [check_against_solve(data) for data, _ in cases]
    head = ["Cases", "Engine", "Decided", "Largest k", "Total / baseline's", "Slowest / baseline's slowest"]
    table("Loosely tied vertices (targets: under 1, at most 10)", head, rows)
    title = "Checking against solving with a certificate (target: median at most 1)"
    table(title, ["Cases", "Median", "Worst"], [(len(checking), median(checking), max(checking))])


def check_against_solve(data: Json) -> float:
    def certify() -> Json:
        return upe_ref.solve(upe_ref.Instance.from_json(data), engine="dp").certificate()

    solving, certificate = min((timed(certify) for _ in range(2)), key=lambda run: run[0])
    checks = [timed(partial(checker.check, data, certificate)) for _ in range(2)]
    if not checks[0][1].valid:
        raise SystemExit(f"rejected certificate for {json.dumps(data)}")
    return min(time for time, _ in checks) / solving


def plot(path: Path) -> None:
    matplotlib: Any = import_module("matplotlib")
    matplotlib.rcParams.update({"svg.hashsalt": "upe", "svg.fonttype": "none"})
    figure = import_module("matplotlib.figure").Figure(figsize=(9, 3.6), layout="constrained")
    sizes = (100, 1000, 10_000)
    for axes, verdict in zip(figure.subplots(1, 2, sharey=True), ("yes", "no"), strict=True):
        for family in FAMILIES:
            axes.loglog(
                sizes,
                [run["solve"] for run in probe(family, sizes, verdict, "decide", rounds=3)],
                "o-",
                label=family,
            )
        axes.loglog(sizes, [n / 400 for n in sizes], "k:", label="linear")
        axes.set(title=f"Deciding a {verdict}", xlabel="n", ylabel="CPU seconds")
        axes.label_outer()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, metadata={"Date": None, "Creator": None})
    print(f"\nwrote {path}")


def main() -> None:
    own = {"growth": growth, "witness": witnesses, "refutation": refutations, "start": start_up, "huge": huge}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, metavar="FOLDER")
    parser.add_argument("--only", nargs="+", choices=[*own, "families", "cases"])
    parser.add_argument("--plot", type=Path, metavar="FILE")
    args = parser.parse_args()
    sections: dict[str, Callable[[], None]] = dict(own)
    if args.data is None:
        print("No data folder was given (make bench DATA=FOLDER), so nothing is compared with the baseline.")
    elif not (args.data / "baseline/sat.py").is_file():
        parser.error(f"{args.data} has no baseline/sat.py")
    else:
        sys.path.append(str(args.data / "baseline"))
        sections |= {
            "families": families_against_sat,
            "cases": partial(cases_against_sat, args.data / "cases"),
        }
    for name, section in sections.items():
        if args.only is None or name in args.only:
            section()
    if args.plot:
        plot(args.plot)


if __name__ == "__main__":
    main()
