"""The benchmark on sets of small cases: the engines against each other, and the cost of certifying."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import (
    BenchmarkCase,
    Measurement,
    Target,
    mean,
    table,
    time_certifying,
    time_deciding,
    total,
    worst,
)
from upe_ref import Instance

SETS = ("random", "published", "crowded", "winding", "scattered")
_DP_CAP_FACTOR = 100
"""On each case ``dp`` gets this many times the mean time of ``sat``."""


class Times(NamedTuple):
    """The time of each case of a set, for each engine. ``dp`` is empty unless every drawn part is connected.

    ``checking`` is the checker's total time, and ``by_dp`` counts the cases that ``auto`` left to ``dp``.
    """

    dp: list[Measurement]
    sat: list[Measurement]
    auto: list[Measurement]
    certified: list[Measurement]
    checking: float
    by_dp: int

    @property
    def better(self) -> Measurement:
        """The total time of the faster of ``dp`` and ``sat``."""
        return min(total(times) for times in (self.dp, self.sat) if times)


class ProofTimes(NamedTuple):
    """The times that the SAT engine takes to decide a no and to write its clausal proof."""

    name: str
    deciding: Measurement
    writing: Measurement


def measure(folder: Path, every: int) -> list[Target]:
    """Measure one in ``every`` of the cases of each set, print the tables, and return the targets."""
    times, proofs = {}, {}
    for name in SETS:
        lines = (folder / f"{name}.jsonl").read_text().splitlines()[::every]
        cases = [
            BenchmarkCase(c["name"], c["instance"], c["verdict"] == "yes") for c in map(json.loads, lines)
        ]
        times[name] = _time_all(cases)
        proofs[name] = clausal_proofs(cases)
    head = ["Set", "Cases", "sat, ms a case", "dp / sat", "dp decides", "dp is faster on", "auto / better"]
    head += ["auto stays with dp on", "Checked / decided", "Checker's share"]
    table("Small cases", head, (_row(*item) for item in times.items()))
    random, winding = times["random"], times["winding"]
    share = Measurement(100 * sum(time.exact for time in winding.dp) / len(winding.dp))
    return [
        Target("random: solved, certified and checked / decided", _checked_over_decided(random), 5),
        Target("winding: auto / sat", total(winding.auto) / total(winding.sat), 1.5),
        *(
            Target(f"{name}: auto / better engine", total(t.auto) / t.better, 1.5)
            for name, t in times.items()
        ),
        Target(f"winding: % that dp decides in {_DP_CAP_FACTOR} times sat's mean", share, 95, at_least=True),
        *proof_targets("small cases", proofs),
    ]


def _time_all(cases: Sequence[BenchmarkCase]) -> Times:
    """Time the engines in turns, so that a busy machine slows all alike. A first pass caps ``dp``."""
    cap = _DP_CAP_FACTOR * mean([time_deciding(case, "sat") for case in cases]).value
    connected = all(Instance.from_json(case.data).skeleton.connected for case in cases)
    dp, sat, auto, certified, checking, by_dp = [], [], [], [], 0.0, 0
    for case in cases:
        sat.append(time_deciding(case, "sat"))
        dp += [time_deciding(case, "dp", cap)] if connected else []
        auto.append(time_deciding(case, "auto"))
        time, done = time_certifying(case, "auto")
        certified.append(time)
        if done:
            checking, by_dp = checking + done.checking, by_dp + (done.engine == "dp")
    return Times(dp, sat, auto, certified, checking, by_dp)


def _checked_over_decided(times: Times) -> Measurement:
    return total(times.certified) / total(times.auto)


def _row(name: str, times: Times) -> Sequence[object]:
    of_dp: Sequence[object] = ("", "", "")
    if times.dp:
        wins = sum(dp < sat for dp, sat in zip(times.dp, times.sat, strict=True))
        of_dp = total(times.dp) / total(times.sat), sum(time.exact for time in times.dp), wins
    of_auto = total(times.auto) / times.better, times.by_dp, _checked_over_decided(times)
    share = times.checking / total(times.certified).value
    return name, len(times.sat), 1000 * mean(times.sat).value, *of_dp, *of_auto, share


def clausal_proofs(cases: Sequence[BenchmarkCase]) -> list[ProofTimes]:
    """Time the noes that get a clausal proof. The lesser of two runs counts, or noise would set the worst."""
    proofs = []
    for case in (case for case in cases if not case.yes):
        time, first = time_certifying(case, "sat")
        if first is None:
            proofs.append(ProofTimes(case.name, time_deciding(case, "sat"), time))
        elif first.kind == "clauses":
            second = time_certifying(case, "sat")[1] or first
            least = min(first.solving, second.solving), min(first.writing, second.writing)
            proofs.append(ProofTimes(case.name, *map(Measurement, least)))
    return proofs


def proof_targets(title: str, sets: dict[str, list[ProofTimes]]) -> list[Target]:
    """Print the table of clausal proofs, and return the targets for the worst set and the worst case."""
    rows = []
    for name, proofs in sets.items():
        if proofs:
            overall = total(p.writing for p in proofs) / total(p.deciding for p in proofs)
            ratios = {p.writing / p.deciding: p for p in proofs}
            most, above = worst(ratios), sum(ratio.value > 3 for ratio in ratios)
            rows.append((name, len(proofs), overall, above, most, ratios[most].name, ratios[most].writing))
    head = ["Set", "Proofs", "In all", "Above 3", "Worst", "Its name", "Its seconds"]
    table(f"Writing a clausal proof over deciding, {title}", head, rows)
    return [
        Target(f"{title}: clausal proof / decision, worst {what}", worst(measurements), 3)
        for what, measurements in (("set", [row[2] for row in rows]), ("case", [row[4] for row in rows]))
        if measurements
    ]
