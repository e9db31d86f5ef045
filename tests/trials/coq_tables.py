"""Offer true and false tables to the Coq kernel and to the Python checker. It fails if they ever differ.

    python -m tests.trials.coq_tables [--seeds FIRST STOP]

It takes the stored tables, the forgeries of `make forgeries`, whatever the planted bugs of
`make wrong-solvers` write, and true tables with one edit.

Two fields of a step only explain it: `kind` and `rejected`. The Python checker refuses a false one, but the
kernel works both out for itself and does not read them. So they are put right before the comparison.
"""

import argparse
import json
import re
import sys
from contextlib import suppress
from copy import deepcopy
from itertools import chain
from pathlib import Path
from random import Random
from unittest.mock import patch

import checker
from checker.groups import tie_holds
from tests.checker.forger import forge
from tests.trials.coq_agreement import compare, kernel_accepts, report
from tests.trials.forgeries import trial as forgeries
from tests.trials.forgeries.trial import Claim
from tests.trials.wrong_solvers.bugs import BUGS
from tests.trials.wrong_solvers.planting import WrongSolver
from tests.trials.wrong_solvers.witnesses import witnesses
from upe_ref.conform import corpus
from upe_ref.coq.proving import kind_of

TESTS = Path(__file__).parents[1]
RULES = ("blocked", "enclosed", "bundle")
_BATCH = 200
_SHARE_OF_TWINS = 0.3
"""True tables offered for an edited instance would otherwise outnumber all other claims."""
_WRONG_KIND = re.compile(r"failure (\d+): step (\d+) \((\w+)\): its kind is given as")


def stored_claims():
    for line in (TESTS / "checker/data/stored.jsonl").read_text().splitlines():
        row = json.loads(line)
        yield Claim("stored", row["instance"], row["certificate"])


def round_the_drawing():
    """These tables refute an instance that extends, and break no rule but the last condition on a bundle."""
    paths = (TESTS / f"checker/data/round-the-drawing{end}.json" for end in ("", ".forged"))
    return Claim("round the drawing", *(json.loads(path.read_text()) for path in paths))


def planted_claims(source, stored):
    """What each wrong solver writes for the instances on which it errs, and for a few true noes."""
    for name in BUGS:
        solver = WrongSolver(name)
        instances = [("planted bug, wrong verdict", case.data) for case in witnesses(name) if case.extendable]
        instances += [("planted bug, right verdict", claim.instance) for claim in source.sample(stored, 3)]
        for kind, data in instances:
            try:
                certificate = solver.certificate(data, compact=True)
            except Exception:  # A bug may crash the solver, which then has nothing to offer.
                continue
            yield Claim(kind, data, certificate)


# Each edit changes one step in place. It may raise IndexError or ValueError if the step does not suit it.


def remove_a_record(source, step, _):
    step["kept"].pop(source.randrange(len(step["kept"])))


def repeat_a_record(source, step, _):
    step["kept"].append(source.choice(step["kept"]))


def remove_a_letter(source, step, _):
    word = source.choice(step["kept"])[2]
    word.remove(source.choice([letter for letter in word if letter != "|"]))


def reverse_a_word(source, step, _):
    source.choice([word for _, _, word in step["kept"] if word != word[::-1]]).reverse()


def route_less(source, step, _):
    source.choice([routed for _, routed, _ in step["kept"] if routed]).pop()


def remove_a_tie(source, step, _):
    step.get("ties", []).pop(source.randrange(len(step.get("ties", []))))


def change_a_rule(source, step, _):
    tie = source.choice(step.get("ties", []))
    tie[0] = source.choice([rule for rule in RULES if rule != tie[0]])


def add_a_tie(source, step, edges):
    step.setdefault("ties", []).append([source.choice(RULES), *source.sample(range(edges), 2)])


EDITS = (
    *(remove_a_record, repeat_a_record, remove_a_letter, reverse_a_word, route_less),
    *(remove_a_tie, change_a_rule, add_a_tie),
)


def edited_claims(source, claim):
    """The true tables with each edit made at the first step, in a random order, that suits it."""
    for edit in EDITS:
        certificate = deepcopy(claim.certificate)
        failures = certificate["refutation"]["failures"]
        steps = [(step, len(failure["paths"])) for failure in failures for step in failure["steps"]]
        for step, edges in source.sample(steps, len(steps)):
            with suppress(IndexError, ValueError):
                edit(source, step, edges)
                yield Claim(f"edit: {edit.__name__.replace('_', ' ')}", claim.instance, certificate)
                break


def with_all_ties(source, claim):
    """The same cases, with tables that make every tie that the rules allow and not only the solver's."""
    certificate = deepcopy(claim.certificate)
    failures = certificate["refutation"]["failures"]
    failures[:] = [forge(claim.instance, failure["face"], source)[0] for failure in failures]
    return Claim("all ties", claim.instance, certificate)


def with_a_false_tie(source, claim):
    """Like `with_all_ties`, but one tie of two live legs of one vertex may break its rule."""
    lies = []

    def holds(walk, at, rule, first, second):
        if tie_holds(walk, at, rule, first, second):
            return True
        one_vertex = walk.graph.legs[first].vertex == walk.graph.legs[second].vertex
        if not lies and one_vertex and source.random() < 0.1:
            lies.append((walk, at, rule, first, second))
        return (walk, at, rule, first, second) in lies

    with patch("checker.groups.tie_holds", holds), patch("tests.checker.forger.tie_holds", holds):
        return with_all_ties(source, claim)._replace(kind="all ties, and a false one")


def with_ties(claims):
    """The claims whose tables have both a tie and a record, since the edits need those."""
    for claim in claims:
        steps = list(steps_of(claim.certificate)) if kind_of(claim.certificate) == "tables" else []
        if any(step.get("ties") for step in steps) and any(step["kept"] for step in steps):
            yield claim


def seeded_claims(seeds):
    in_corpus = (Claim("corpus", case.instance, json.loads(case.proof)) for case in corpus(max_vertices=20))
    true = list(with_ties(chain(stored_claims(), in_corpus)))
    for seed in seeds:
        source = Random(seed)
        for claim in source.sample(true, 3):
            yield from edited_claims(source, claim)
            yield with_all_ties(source, claim)
            yield with_a_false_tie(source, claim)
        for claim in forgeries.seeded_claims([seed]):
            if claim.kind.startswith("refutation"):
                yield claim._replace(kind=claim.kind.replace("refutation", "forgery"))
            elif source.random() < _SHARE_OF_TWINS:
                yield claim._replace(kind="edit: the instance")


def steps_of(certificate):
    return (step for failure in certificate["refutation"]["failures"] for step in failure["steps"])


def without_explanations(claim):
    """Take out the lists `rejected`, and give each step the `kind` that the Python checker expects."""
    certificate = deepcopy(claim.certificate)
    for step in steps_of(certificate):
        step.pop("rejected", None)
    while wrong := _WRONG_KIND.match(checker.check(claim.instance, certificate).reason):
        certificate["refutation"]["failures"][int(wrong[1])]["steps"][int(wrong[2])]["kind"] = wrong[3]
    return claim._replace(certificate=certificate)


def run(claims):
    chosen = (without_explanations(claim) for claim in claims if kind_of(claim.certificate) == "tables")
    return compare(chosen, kernel_accepts, _BATCH)


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 30], metavar=("FIRST", "STOP"))
    seeds, stored = range(*parser.parse_args(arguments).seeds), list(stored_claims())
    claims = chain(stored, [round_the_drawing()], planted_claims(Random(0), stored), seeded_claims(seeds))
    return report("tables", *run(claims))


if __name__ == "__main__":
    sys.exit(main())
