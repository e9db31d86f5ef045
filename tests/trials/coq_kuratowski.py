"""Offer true and false Kuratowski subgraphs to the kernel and the Python checker. It fails if they differ.

python -m tests.trials.coq_kuratowski [COUNT]
"""

import sys
from collections import Counter
from itertools import combinations, pairwise, product
from random import Random

import checker
from tests.checker.documents import no
from upe_ref import Instance
from upe_ref.coq import batch, refutations

K5 = list(combinations("ABCDE", 2))
K33 = list(product("ABC", "DEF"))
PRISM = ["AB", "BC", "AC", "DE", "EF", "DF", "AD", "BE", "CF"]
SHAPES = [K5, K33] * 4 + [PRISM, list(combinations("ABCD", 2)), list(combinations("ABCDEF", 2))]


def claim(paths, arcs=None):
    """The graph is that of the paths unless it is given. Its first edge is drawn."""
    arcs = [pair for path in paths for pair in pairwise(path)] if arcs is None else arcs
    drawn = [(a, b) for a, b in arcs[:1] if a != b]
    points = {name: [0, y] for arc in drawn for y, name in enumerate(arc)}
    names = sorted({name for path in (*paths, *arcs) for name in path} - set(points))
    edges = [{"from": a, "to": b} for a, b in arcs]
    data = {
        "format": "upe-instance/1",
        "drawn": {"vertices": points, "edges": edges[: len(drawn)]},
        "missing": {"vertices": names, "edges": edges[len(drawn) :]},
    }
    return data, no("kuratowski", paths=[list(path) for path in paths])


def random_claim(source):
    """A subdivided shape in any order and direction, with at most one edit of the paths or of the graph."""
    fresh = (f"v{i}" for i in range(99))
    paths = [[a, *(next(fresh) for _ in range(source.randrange(3))), b] for a, b in source.choice(SHAPES)]
    paths = [path[:: source.choice([1, -1])] for path in source.sample(paths, len(paths))]
    first, edit = paths[0], source.randrange(9)
    if edit == 0:
        paths.pop()
    elif edit == 1:
        first.insert(1, source.choice(source.choice(paths)))
    elif edit == 2:
        first[-1] = source.choice("ABCDEFG")
    elif edit == 3:
        paths.append(first[::-1])
    elif edit == 4:
        paths.append([source.choice("ABCDEF"), next(fresh), source.choice("ABCDEF")])
    arcs = [pair[:: source.choice([1, -1])] for path in paths for pair in pairwise(path)]
    return claim(paths, source.sample(arcs, len(arcs) - (edit == 5)))


def judge(claims):
    """For each claim, what the Python checker and the kernel say."""
    cases = [
        batch.Goal(data, False, refutations.kuratowski_evidence(Instance.from_json(data), c))
        for data, c in claims
    ]
    return list(zip((checker.check(*pair).valid for pair in claims), batch.accepted(cases), strict=True))


def main(count=1000):
    source, outcomes = Random(0), Counter()
    for start in range(0, count, 250):
        outcomes.update(judge([random_claim(source) for _ in range(min(250, count - start))]))
    true, false = outcomes[True, True], outcomes[False, False]
    print(f"both accept {true}, both refuse {false}, they differ on {count - true - false}")
    return int(true + false != count or not true or not false)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
