"""All small instances: the dynamic program, the sweep and the checker must agree.

    python -m tests.trials.agreement every 4 4 2      # vertices, grid, k
    python -m tests.trials.agreement frontier 5 4 2

``every`` runs all three on one instance of each class. ``frontier`` runs them on the maximal yeses and the
minimal noes, which fix every other verdict. The search for those asks the dynamic program about further
instances. Its answers there are confirmed too: each yes lies below a certified yes, and each no lies below
none, and so above a certified no.
"""

import argparse
import json
import sys
from collections import Counter
from functools import partial

import checker
from upe_ref import solve
from upe_ref.cli.options import add_parallel_arguments
from upe_ref.generators.exhaustive import Bounds, all_instances, count_classes, frontier
from upe_ref.parallel import ordered_map

SHARDS = 32


class DisagreementError(Exception):
    """The message ends with the instance."""


def agreed_verdict(instance):
    result = solve(instance, engine="dp")
    verdict = "yes" if result.extendable else "no"
    if solve(instance, engine="sweep", decide_only=True).extendable != result.extendable:
        raise _disagreement(f"the dynamic program says {verdict} and the sweep does not", instance)
    report = checker.check(instance.to_json(), result.certificate())
    if report.verdict != verdict:
        raise _disagreement(f"the checker does not confirm the {verdict}: {report.reason}", instance)
    return verdict


def run_every(bounds, shard=0, shards=1):
    counts = Counter(map(agreed_verdict, all_instances(bounds, shard, shards)))
    return Counter(classes=counts.total(), **counts)


def run_frontier(bounds, shard=0, shards=1):
    counts = Counter(classes=count_classes(bounds, shard, shards))

    def decide(instance):
        counts["asked"] += 1
        return solve(instance, engine="dp", decide_only=True).extendable

    for instance, extendable in frontier(bounds, decide, shard, shards):
        verdict = agreed_verdict(instance)
        if (verdict == "yes") != extendable:
            raise _disagreement(f"this is a {verdict}, but the search was told otherwise", instance)
        counts[verdict] += 1
    return counts


RUNS = {"every": run_every, "frontier": run_frontier}


def _disagreement(what, instance):
    return DisagreementError(f"{what}\n{json.dumps(instance.to_json())}")


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("run", choices=RUNS)
    for bound in ("vertices", "grid", "k"):
        parser.add_argument(bound, type=int)
    add_parallel_arguments(parser)
    args = parser.parse_args(arguments)
    run = partial(RUNS[args.run], Bounds(args.vertices, args.grid, args.k), shards=SHARDS)
    total = Counter()
    try:
        with ordered_map(run, range(SHARDS), jobs=args.jobs, scheduler=args.scheduler) as results:
            for done, counts in enumerate(results, 1):
                total += counts
                print(f"{done}/{SHARDS}", dict(total), file=sys.stderr, flush=True)
    except DisagreementError as error:
        print(f"FAILED: {error}")
        return 1
    certified = f"{total['yes'] + total['no']} run and certified ({total['yes']} yes, {total['no']} no)"
    asked = f", {total['asked']} answers in the search" if total["asked"] else ""
    print(f"{total['classes']} classes, {certified}{asked}, no disagreement")
    return 0 if total["classes"] else 1


if __name__ == "__main__":
    sys.exit(main())
