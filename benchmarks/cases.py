"""Sets of small cases: the engines against each other, and what a checked certificate adds."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import Figure, Target, mean, table, total, worst
from benchmarks.tasks import Case, certifying, deciding
from upe_ref import Instance

SETS = ("random", "published", "crowded", "winding", "scattered")
_PATIENCE = 100
"""``dp`` gets so many times the mean time of ``sat`` for a case."""


class Times(NamedTuple):
    """Of each case. ``dp`` is empty unless every drawn part is connected."""

    dp: list[Figure]
    sat: list[Figure]
    auto: list[Figure]
    certified: list[Figure]
    checking: float
    by_dp: int

    @property
    def better(self) -> Figure:
        return min(total(times) for times in (self.dp, self.sat) if times)


class Proof(NamedTuple):
    name: str
    deciding: Figure
    writing: Figure


def measure(folder: Path, every: int) -> list[Target]:
    times, proofs = {}, {}
    for name in SETS:
        lines = (folder / f"{name}.jsonl").read_text().splitlines()[::every]
        cases = [Case(c["name"], c["instance"], c["verdict"] == "yes") for c in map(json.loads, lines)]
        times[name] = _in_turns(cases)
        proofs[name] = clausal_proofs(cases)
    head = ["Set", "Cases", "sat, ms a case", "dp / sat", "dp decides", "dp is faster on", "auto / better"]
    head += ["auto stays with dp on", "Checked / decided", "Checker's share"]
    table("Small cases", head, (_row(*item) for item in times.items()))
    random, winding = times["random"], times["winding"]
    share = Figure(100 * sum(time.exact for time in winding.dp) / len(winding.dp))
    return [
        Target("random: solved, certified and checked / decided", _cost_of_trust(random), 5),
        Target("winding: auto / sat", total(winding.auto) / total(winding.sat), 1.5),
        *(
            Target(f"{name}: auto / better engine", total(t.auto) / t.better, 1.5)
            for name, t in times.items()
        ),
        Target(f"winding: % that dp decides in {_PATIENCE} times sat's mean", share, 95, at_least=True),
        *proof_targets("small cases", proofs),
    ]


def _in_turns(cases: Sequence[Case]) -> Times:
    """A first pass of ``sat`` sets the cap for ``dp``."""
    cap = _PATIENCE * mean([deciding(case, "sat") for case in cases]).value
    connected = all(Instance.from_json(case.data).skeleton.connected for case in cases)
    dp, sat, auto, certified, checking, by_dp = [], [], [], [], 0.0, 0
    for case in cases:
        sat.append(deciding(case, "sat"))
        dp += [deciding(case, "dp", cap)] if connected else []
        auto.append(deciding(case, "auto"))
        time, done = certifying(case, "auto")
        certified.append(time)
        if done:
            checking, by_dp = checking + done.checking, by_dp + (done.engine == "dp")
    return Times(dp, sat, auto, certified, checking, by_dp)


def _cost_of_trust(times: Times) -> Figure:
    return total(times.certified) / total(times.auto)


def _row(name: str, times: Times) -> Sequence[object]:
    of_dp: Sequence[object] = ("", "", "")
    if times.dp:
        wins = sum(dp < sat for dp, sat in zip(times.dp, times.sat, strict=True))
        of_dp = total(times.dp) / total(times.sat), sum(time.exact for time in times.dp), wins
    of_auto = total(times.auto) / times.better, times.by_dp, _cost_of_trust(times)
    share = times.checking / total(times.certified).value
    return name, len(times.sat), 1000 * mean(times.sat).value, *of_dp, *of_auto, share


def clausal_proofs(cases: Sequence[Case]) -> list[Proof]:
    """Each time is the less of two, since the worst case would otherwise be one of noise."""
    proofs = []
    for case in (case for case in cases if not case.yes):
        time, first = certifying(case, "sat")
        if first is None:
            proofs.append(Proof(case.name, deciding(case, "sat"), time))
        elif first.kind == "clauses":
            second = certifying(case, "sat")[1] or first
            least = min(first.solving, second.solving), min(first.writing, second.writing)
            proofs.append(Proof(case.name, *map(Figure, least)))
    return proofs


def proof_targets(title: str, sets: dict[str, list[Proof]]) -> list[Target]:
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
        Target(f"{title}: clausal proof / decision, worst {what}", worst(figures), 3)
        for what, figures in (("set", [row[2] for row in rows]), ("case", [row[4] for row in rows]))
        if figures
    ]
