"""`python -m tests.checker.timing`: CPU time to check a refutation, against that to find and write it."""

import time
from statistics import median

import checker
import upe_ref
from tests.samples import random_border
from upe_ref.generators.families import twin


def seconds(instance):
    """Both sides start from the JSON-ready instance."""
    data, start = instance.to_json(), time.process_time()
    certificate = upe_ref.solve(upe_ref.Instance.from_json(data), engine="dp").certificate()
    solved = time.process_time()
    assert checker.check(data, certificate)
    return solved - start, time.process_time() - solved


if __name__ == "__main__":
    pairs = [seconds(no) for seed in range(200) if (no := random_border(seed).no)]
    solving, checking = (1000 * median(column) for column in zip(*pairs, strict=True))
    print(f"median of {len(pairs)} small refutations: {solving:.1f} ms to solve, {checking:.1f} ms to check")
    for size in (1000, 4000):
        print("twin, n = {}: {:.1f} s to solve, {:.1f} s to check".format(size, *seconds(twin(size, False))))
