"""Offering the same claims to the Coq kernel and to the Python checker."""

from collections import Counter, defaultdict
from itertools import islice

import checker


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
