"""`python -m tests.trials.attack [DRAWINGS]`: no choice of ties may lose a solution.

Legs are added to a face, most of them at cut vertices, while tables without ties still end in a
complete record. After each, the forger ties all that it can, and its tables must end in one too.
"""

import json
import sys
from collections import Counter
from itertools import pairwise
from random import Random
from types import SimpleNamespace

from tests.checker.documents import edges, instance, planar_by_all_pairs
from tests.checker.forger import forge

NO_TIES = SimpleNamespace(sample=lambda *_: [])


def spine_with_twigs(rng):
    """A path that can be passed on both sides, in the open or in a frame, and sometimes upside down."""
    points = {name: (rng.randint(4, 6), y) for y, name in enumerate("abcdef")}
    pairs = [*pairwise(points)]
    if rng.random() < 0.6:
        points |= {"l": (0, 1), "r": (10, 1), "m": (0, 7), "q": (10, 7), "t": (5, 9)}
        pairs += ["al", "ar", "lm", "rq", "mt", "qt"][: rng.randint(4, 6)]
        points = {name: point for name, point in points.items() if any(name in pair for pair in pairs)}
    for name in "uvwxyz":
        grown = points | {name: (rng.randrange(11), rng.randrange(9))}
        low, high = sorted((name, rng.choice(list(points))), key=lambda end: grown[end][1])
        lines = [(grown[tail], grown[head]) for tail, head in (*pairs, (low, high))]
        if grown[low][1] < grown[high][1] and planar_by_all_pairs(grown.values(), lines):
            points, pairs = grown, [*pairs, (low, high)]
    turn = rng.choice((1, -1))
    points = {name: (x, turn * y) for name, (x, y) in points.items()}
    return instance(points, " ".join("".join(pair[::turn]) for pair in pairs)), turn


def attack(rng, tally):
    data, turn = spine_with_twigs(rng)
    data["missing"]["vertices"], drawn = [*"ABC"], data["drawn"]
    face = len(drawn["edges"]) - len(drawn["vertices"]) + 1
    for name in rng.choices([*"abcdef" * 2, *drawn["vertices"]], k=16):
        (leg,) = edges((name + rng.choice("AAABBC"))[:: turn * rng.choice((1, 1, 1, -1))])
        if leg not in data["missing"]["edges"]:
            data["missing"]["edges"].append(leg)
            if not forge(data, face, NO_TIES)[1]:
                data["missing"]["edges"].pop()
                continue
            failure, complete = forge(data, face, rng)
            tally.update(["faces", *(tie[0] for step in failure["steps"] for tie in step["ties"])])
            if not complete:
                tally["FALSE REFUTATIONS"] += 1
                print(json.dumps({"instance": data, "failure": failure}))


if __name__ == "__main__":
    counts = Counter()
    for seed in range(int(sys.argv[1]) if sys.argv[1:] else 1000):
        attack(Random(seed), counts)
    print(dict(counts))
    sys.exit("FALSE REFUTATIONS" in counts)
