"""Offering the same claims to the Coq kernel and to the Python checker."""

import json
from collections import Counter, defaultdict
from contextlib import suppress
from itertools import islice

import checker
from upe_ref import InputError, Instance
from upe_ref.coq import batch
from upe_ref.coq.proving import translate


def kernel_accepts(claims):
    """The kernel's answers, with None where the instance is bad or the certificate cannot be written down."""
    goals = {}
    for index, (_, data, certificate) in enumerate(claims):
        with suppress(ValueError, InputError):
            goals[index] = translate(Instance.from_json(data), data, certificate).goal
    answers = dict(zip(goals, batch.accepted(list(goals.values())), strict=True))
    return [answers.get(index) for index in range(len(claims))]


def compare(claims, kernel_accepts, batch_size):
    """For each kind, the counts by the checker's and the kernel's answers, and then where they differ.

    The kernel's answer is None for a claim that cannot be written down, which counts as a refusal.
    """
    counts, faults, claims = defaultdict(Counter), [], iter(claims)
    while some := list(islice(claims, batch_size)):
        for claim, accepted in zip(some, kernel_accepts(some), strict=True):
            valid = checker.check(claim.instance, claim.certificate).valid
            counts[claim.kind][valid, accepted] += 1
            if valid != bool(accepted):
                faults.append(claim)
    return counts, faults


def report(title, counts, faults):
    """Print what `compare` found, and return the exit status."""
    print(f"{title:40} {'offered':>8} {'both accept':>12} {'both refuse':>12} {'unwritable':>12}")
    for kind, count in [*sorted(counts.items()), ("total", sum(counts.values(), Counter()))]:
        cells = (count[True, True], count[False, False], count[False, None])
        print(f"{kind:40} {count.total():8}", *(f"{cell:12}" for cell in cells))
    for claim in faults:
        print(f"FAILED: the kernel and the checker differ on {json.dumps(claim._asdict())}")
    return 1 if faults else 0
