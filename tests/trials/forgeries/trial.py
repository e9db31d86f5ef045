"""Offer forged certificates to the checker. It fails if a false claim is accepted.

    python -m tests.trials.forgeries.trial [--seeds FIRST STOP]

An edited certificate may still be true, so the checker never judges its own answers. A drawing is true if
the all-pairs test says so, and the checker must then accept it. A no is false if some drawing passes that
test or if the sweep finds an extension.
"""

import argparse
import json
import sys
from collections import Counter, defaultdict
from dataclasses import replace
from random import Random
from typing import NamedTuple

import checker
from tests.samples import extends, seeded_instances
from tests.trials.forgeries.all_pairs import is_extension
from tests.trials.forgeries.drawings import edited_drawings
from tests.trials.forgeries.refutations import forged_refutations
from tests.trials.forgeries.twins import near_twins
from tests.trials.wrong_solvers.witnesses import witnesses
from upe_ref import InputError, Instance, solve
from upe_ref.engines.sweep import sweep
from upe_ref.generators.exhaustive import Bounds, frontier
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.drawing import Edge

_SWEEP_WORK = 1000


class Claim(NamedTuple):
    kind: str
    instance: dict
    certificate: dict


def claims_about(source, instance):
    data, result = instance.to_json(), solve(instance, engine="dp")
    genuine = result.certificate(compact=source.random() < 0.5)
    if result.extendable:
        for name, edited, certificate in edited_drawings(source, data, genuine["drawing"]):
            yield Claim(f"drawing: {name}", edited, certificate)
        for name, certificate in forged_refutations(source, instance):
            yield Claim(f"refutation: {name}", data, certificate)
    else:
        kind = "tables" if genuine["refutation"]["kind"] == "tables" else "path"
        for name, twin in near_twins(source, data):
            yield Claim(f"twin of {kind}: {name}", twin, genuine)


def seeded_claims(seeds):
    """Random instances seldom hang on a tie or a class, so each seed also takes two that are known to."""
    delicate = [Instance.from_json(case.data) for case in witnesses()]
    tied = [case.instance for case in frontier(Bounds(4, 3, 1), extends) if not case.extendable]
    for seed in seeds:
        source = Random(seed)
        instances = [*seeded_instances(seed), delicate[-seed % len(delicate)], source.choice(tied)]
        yes = instances[0]
        if seed % 4 == 0 and yes.missing_edges:
            tail, head, _ = source.choice(yes.missing_edges)
            instances.append(replace(yes, missing_edges=(*yes.missing_edges, Edge(head, tail))))
        for instance in instances:
            yield from claims_about(source, instance)


def is_true(claim, accepted):
    """None for a rejected no on which the sweep would take long."""
    if claim.certificate["verdict"] == "yes":
        return is_extension(claim.instance, claim.certificate["drawing"])
    try:
        instance = Instance.from_json(claim.instance)
    except InputError:
        return False
    if _has_confirmed_drawing(instance):
        return False
    budget = Budget()
    budget.limit = None if accepted else _SWEEP_WORK
    try:
        return sweep(instance, budget) is None
    except OverBudgetError:
        return None


def _has_confirmed_drawing(instance):
    try:
        result = solve(instance, engine="dp")
    except InputError:  # the drawn part is not connected
        return False
    return result.extendable and is_extension(instance.to_json(), result.certificate()["drawing"])


def run(claims):
    """For each kind, the counts by truth and acceptance, and then the faults."""
    counts, faults = defaultdict(Counter), []
    for claim in claims:
        accepted = checker.check(claim.instance, claim.certificate).valid
        true = is_true(claim, accepted)
        counts[claim.kind][true, accepted] += 1
        if accepted and not true:
            faults.append(f"a false claim was accepted: {json.dumps(claim._asdict())}")
        elif true and not accepted and claim.certificate["verdict"] == "yes":
            faults.append(f"a true drawing was rejected: {json.dumps(claim._asdict())}")
    return counts, faults


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 100], metavar=("FIRST", "STOP"))
    seeds = range(*parser.parse_args(arguments).seeds)
    counts, faults = run(seeded_claims(seeds))
    _print_row("forgery", ("offered", "false", "false accepted", "true accepted"))
    for kind, count in [*sorted(counts.items()), ("total", sum(counts.values(), Counter()))]:
        false = count[False, False] + count[False, True]
        _print_row(kind, (count.total(), false, count[False, True], count[True, True]))
    for fault in faults:
        print(f"FAILED: {fault}")
    return 1 if faults or not counts else 0


def _print_row(name, cells):
    print(f"{name:42}", *(f"{cell:>14}" for cell in cells))


if __name__ == "__main__":
    sys.exit(main())
