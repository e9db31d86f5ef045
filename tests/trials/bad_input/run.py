"""`make fuzz`: many damaged files, then costly and large ones under caps. Fails if any goes wrong.

python -m tests.trials.bad_input.run [--trials N] [--seed N] [NAME ...]
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from tests.trials.bad_input import capped, fuzz, kinds


def fuzzing(trials, seed):
    tally, pairs = Counter(), fuzz.seeds()
    with tempfile.TemporaryDirectory() as folder:
        for number in range(seed, seed + trials):
            try:
                tally[fuzz.trial(Random(number), pairs, Path(folder))] += 1
            except Exception as error:
                tally["FAILED"] += 1
                print(f"FAILED with --seed {number} --trials 1: {error!r}"[:400])
    print(f"{trials} damaged files:", ", ".join(f"{count} {word}" for word, count in sorted(tally.items())))
    return not tally["FAILED"]


def expect(name, outcome, status, words=""):
    passed = outcome.status == status and words in outcome.output
    cost = f"{outcome.seconds:6.1f} s {outcome.megabytes:5} MB"
    print(
        f"{name:40} {cost}  {'ok' if passed else f'FAILED ({outcome.status}): {outcome.output}'}", flush=True
    )
    return passed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("names", nargs="*", help="only these of the costly and large files")
    args = parser.parse_args()
    results = [fuzzing(args.trials, args.seed)]
    for make in kinds.COSTLY + kinds.LARGE:
        if make.__name__ in args.names or not args.names:
            name, files = make.__name__, make()
            if make in kinds.COSTLY:
                results.append(expect(f"refuse {name}", capped.check(*files, seconds=60), 1, "--max-work"))
            else:
                caps = {"seconds": 600, "gigabytes": 8} if make is kinds.long_path else {"seconds": 60}
                results.append(expect(f"verify {name}", capped.check(*files, **caps), 0))
                results.append(expect(f"load {name}", capped.load(files[0], **caps), 0))
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
