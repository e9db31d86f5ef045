"""The benchmark on the five families at fixed k: growth in n, the engines, certificates and explaining."""

import json
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks.measuring import BenchmarkCase, Measurement, Target, mean, table, time_deciding, total, worst
from benchmarks.probe import Probe, probe
from upe_ref.generators.families import FAMILIES

KINDS = [(family, yes) for family in FAMILIES for yes in (True, False)]

_CAP, _ROUNDS = 60.0, 2
"""A probe gets this many seconds, and growth is averaged over this many rounds. More take longer."""

_CAP_FACTOR = 20
"""``sat`` gets this many times what ``dp`` took, and ``explain`` as many times what n / 10 took."""


class Families:
    """The measurements at the sizes n / 100, n / 10 and n. Each prints a table and returns its targets."""

    def __init__(self, scratch: Path, n: int, picture: Path | None) -> None:
        self._scratch, self._picture = scratch, picture
        self._tiny, self._small, self._large = max(12, n // 100), n // 10, n
        self._span = f"n from {self._small:,} to {self._large:,}"

    def growth(self) -> list[Target]:
        """Measure how ``dp`` grows with n. The sizes take turns, so that noise affects all alike."""
        sizes, rows, curves = (self._tiny, self._small, self._large), [], {}
        for kind in KINDS:
            rounds = [[self._probe("decide", kind, n, "dp") for n in sizes] for _ in range(_ROUNDS)]
            tiny, small, large = (mean([p.time for p in run]) for run in zip(*rounds, strict=True))
            curves[kind] = [tiny.value, small.value, large.value]
            widest = ", ".join(str(run.facts.get("widest")) for run in rounds[0][1:])
            rows.append((_name(kind), large / small, widest, large, rounds[0][2].megabytes))
        head = ["Family", "Time ratio", "Widest table", "Seconds", "Peak MB"]
        table(f"Deciding with dp, {self._span}", head, rows)
        if self._picture:
            _plot(self._picture, sizes, curves)
        return [Target(f"families: dp, {self._span}, worst", worst(row[1] for row in rows), 15)]

    def engines(self) -> list[Target]:
        """Compare ``sat`` and ``auto`` with ``dp``."""

        def ratios(family: str, n: int, rounds: int) -> tuple[Measurement, Measurement]:
            cases = [BenchmarkCase(family, FAMILIES[family](n, yes).to_json(), yes) for yes in (True, False)]
            dp, auto, sat = [], [], []
            for case in cases * rounds:
                dp.append(time_deciding(case, "dp"))
                auto.append(time_deciding(case, "auto"))
                sat.append(time_deciding(case, "sat", _CAP_FACTOR * dp[-1].value))
            return total(sat) / total(dp), total(auto) / min(total(dp), total(sat))

        sizes = ((self._tiny, 3), (self._small, 1))
        rows = {name: [r for n, rounds in sizes for r in ratios(name, n, rounds)] for name in FAMILIES}
        head = ["Family", *(f"{what} at {n:,}" for n, _ in sizes for what in ("sat / dp", "auto / better"))]
        table("The engines on the families, yes and no", head, ((name, *row) for name, row in rows.items()))
        most = worst(ratio for row in rows.values() for ratio in row[1::2])
        return [Target("families: auto / better engine, worst", most, 1.5)]

    def certificates(self) -> list[Target]:
        """Measure how certificates and their checking grow with n. There is no target for this."""
        sizes = (self._small // 2, self._large // 2)

        def row(kind: tuple[str, bool]) -> Sequence[object]:
            small, large = (self._probe("certify", kind, n, "dp") for n in sizes)
            if not (facts := large.facts) or not small.facts:
                return _name(kind), large.time / small.time
            checking = facts["checking"] / (facts["solving"] + facts["writing"])
            size = facts["bytes"] / small.facts["bytes"], facts["bytes"] / 10**6
            looks = facts.get("bends", ""), facts.get("digits", "")
            return _name(kind), large.time / small.time, checking, *size, *looks

        head = ["Family", "Time ratio", "Check / solve", "Size ratio", "MB", "Bends an edge", "Extra digits"]
        table(f"Certified by dp and checked, n from {sizes[0]:,} to {sizes[1]:,}", head, map(row, KINDS))
        return []

    def explaining(self) -> list[Target]:
        """Measure how ``upe explain`` grows with n."""
        rows = []
        for kind in KINDS:
            small = self._probe("page", kind, self._small, "auto")
            large = self._probe("page", kind, self._large, "auto", _CAP_FACTOR * small.time.value)
            calls = ", ".join(str(run.facts.get("calls")) for run in (small, large))
            page = large.facts.get("bytes", 0) / 10**6
            rows.append((_name(kind), large.time / small.time, small.time, large.time, calls, page))
        head = ["Family", "Time ratio", "Seconds, small", "Seconds, large", "Solver calls", "Page, MB"]
        table(f"upe explain with its page, {self._span}", head, rows)
        return [Target(f"families: upe explain, {self._span}, worst", worst(row[1] for row in rows), 15)]

    def _probe(self, task: str, kind: tuple[str, bool], n: int, engine: str, cap: float = _CAP) -> Probe:
        family, yes = kind
        if not (path := self._scratch / f"{family}-{yes}-{n}.json").exists():
            path.write_text(json.dumps(FAMILIES[family](n, yes).to_json()))
        return probe(task, path, yes, engine, cap)


def _name(kind: tuple[str, bool]) -> str:
    return f"`{kind[0]}` {'yes' if kind[1] else 'no'}"


def _plot(path: Path, sizes: Sequence[int], curves: dict[tuple[str, bool], list[float]]) -> None:
    matplotlib: Any = import_module("matplotlib")
    matplotlib.rcParams.update({"svg.hashsalt": "upe", "svg.fonttype": "none"})
    figure = import_module("matplotlib.figure").Figure(figsize=(9, 3.6), layout="constrained")
    slope = 2 * max(curve[-1] for curve in curves.values()) / sizes[-1]
    for axes, yes in zip(figure.subplots(1, 2, sharey=True), (True, False), strict=True):
        for family in FAMILIES:
            axes.loglog(sizes, curves[family, yes], "o-", label=family)
        axes.loglog(sizes, [slope * n for n in sizes], "k:", label="linear")
        axes.set(title=f"Deciding a {'yes' if yes else 'no'}", xlabel="n", ylabel="CPU seconds")
        axes.label_outer()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, metadata={"Date": None, "Creator": None})
