"""Offer cycles, descents and clauses to the Coq kernel and to the Python checker. It fails if they differ.

    python -m tests.trials.coq_refutations [--seeds FIRST STOP] [FILE ...]

It takes the noes of the corpus, with cores in place of tables, whatever the checker's own tests offer to the
checker, and seeded forgeries. Each FILE is a graph or an instance; its refutation, if any, is added.
"""

import argparse
import json
import sys
from copy import deepcopy
from itertools import chain, pairwise
from pathlib import Path
from random import Random
from unittest.mock import patch

import pytest

import upe_ref
from checker import verify
from tests.checker.documents import instance, no
from tests.engines.sat.cases import twins
from tests.engines.sat.test_sat_forgeries import FORGERIES
from tests.trials.coq_agreement import compare, kernel_accepts, report
from tests.trials.forgeries.clauses import EDITS, completed, single_rules
from tests.trials.forgeries.trial import Claim
from tests.trials.forgeries.twins import near_twins
from upe_ref import Instance, solve
from upe_ref.conform import corpus
from upe_ref.coq.cores import provable

_BATCH = 300
_KINDS = ("cycle", "descent", "clauses")
_TESTS = [
    "engines/sat/test_sat_forgeries.py",
    "checker/test_checker_clausal.py",
    "checker/test_checker_refutations.py::test_cycles_and_descents",
    "checker/test_checker_refutations.py::test_a_descent_has_drawn_ends",
]


def kind_of(certificate):
    return certificate.get("refutation", {}).get("kind")


def corpus_claims():
    for case in corpus(beyond=True):
        if not case.extendable:
            stored = json.loads(case.proof)
            certificate = provable(Instance.from_json(case.instance), stored)
            yield Claim(f"corpus: {kind_of(stored)}", case.instance, certificate)


def recorded_claims():
    """Many of them lack the empty clause and test one rule by the checker's reason, so they are completed."""
    offered, check = {}, verify._check

    def record(data, certificate, budget):
        found = check(data, certificate, budget)
        if "--max-work" not in found.reason:
            offered[json.dumps([data, certificate])] = None
        return found

    with patch.object(verify, "_check", record):
        if pytest.main(["-q", *(str(Path(__file__).parents[1] / name) for name in _TESTS)]):
            raise SystemExit("the checker's own tests fail")
    for data, certificate in map(json.loads, offered):
        yield Claim("the checker's tests", data, certificate)
        if kind_of(certificate) == "clauses":
            yield Claim("the checker's tests, completed", *completed(data, certificate["refutation"]))


def rule_claims(source):
    return (Claim("single rules", *pair) for pair in single_rules(source))


def edited_claims(source, data, proof):
    for edit in (*FORGERIES, *EDITS):
        edit(source, edited := deepcopy(proof))
        yield Claim(f"edit: {edit.__name__.replace('_', ' ')}", data, no(**edited))
    for _, twin in source.sample(near := list(near_twins(source, data)), min(4, len(near))):
        yield Claim("edit: the instance", twin, no(**proof))


def path_claims(source):
    """A walk, now and then with a wrong edge in it, offered as both kinds."""
    walk = source.choices("abcAB", k=source.randint(2, 4))
    missing = " ".join(map("".join, pairwise(walk)))
    data = instance({"a": [0, 0], "b": [1, 0], "c": [0, "1/3"]}, "ac", missing)
    edges = [edge if source.random() < 0.9 else source.randrange(4) for edge in range(len(walk) - 1)]
    return (Claim(f"walk as a {kind}", data, no(kind, edges=edges)) for kind in ("cycle", "descent"))


def seeded_claims(seeds):
    for seed in seeds:
        source = Random(seed)
        yield from chain(rule_claims(source), rule_claims(source), *(path_claims(source) for _ in range(3)))
        if refuted := twins(("connected", "scattered")[seed % 2], seed).no:
            certificate = solve(refuted, engine="sat").certificate()
            if kind_of(certificate) == "clauses":
                yield Claim("solved", refuted.to_json(), certificate)
                yield from edited_claims(source, refuted.to_json(), certificate["refutation"])


def file_claims(files):
    for file in files:
        if not (result := solve(upe_ref.load(file))):
            yield Claim("file", result.instance.to_json(), provable(result.instance, result.certificate()))


def run(claims):
    chosen = (claim for claim in claims if kind_of(claim.certificate) in _KINDS)
    return compare(chosen, kernel_accepts, _BATCH)


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 100], metavar=("FIRST", "STOP"))
    parser.add_argument("files", nargs="*", metavar="FILE")
    options = parser.parse_args(arguments)
    seeded = seeded_claims(range(*options.seeds))
    counts, faults = run(chain(recorded_claims(), corpus_claims(), seeded, file_claims(options.files)))
    return report("refutations", counts, faults)


if __name__ == "__main__":
    sys.exit(main())
