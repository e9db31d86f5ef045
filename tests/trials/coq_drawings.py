"""Offer true and false drawings to the Coq kernel and to the Python checker. It fails if they ever differ.

    python -m tests.trials.coq_drawings [--seeds FIRST STOP] [FILE ...]

It takes the yeses of the corpus, edits of solved instances, and drawings on a small grid, where points often
share a height or a line. Each FILE is a graph or an instance; if it extends, its drawing and edits are added.
"""

import argparse
import json
import sys
from itertools import chain, pairwise
from random import Random

import upe_ref
from tests.checker.documents import instance, planar_by_all_pairs, yes
from tests.samples import seeded_instances
from tests.trials.coq_agreement import compare, kernel_accepts, report
from tests.trials.forgeries.drawings import edited_drawings
from tests.trials.forgeries.trial import Claim
from upe_ref import solve
from upe_ref.conform import corpus

_BATCH = 200


def corpus_claims():
    for case in corpus(beyond=True):
        if case.extendable:
            yield Claim("corpus", case.instance, json.loads(case.proof))


def edited_claims(seeds):
    for seed in seeds:
        for result in filter(None, map(solve, seeded_instances(seed))):
            drawing = result.certificate()["drawing"]
            for name, data, certificate in edited_drawings(Random(seed), result.instance.to_json(), drawing):
                yield Claim(f"edit: {name}", data, certificate)


def file_claims(paths):
    for path in paths:
        if result := solve(upe_ref.load(path)):
            data, certificate = result.instance.to_json(), result.certificate()
            yield Claim("file", data, certificate)
            edits = list(edited_drawings(Random(0), data, certificate["drawing"]))
            yield Claim("file, edited", *Random(json.dumps(data)).choice(edits)[1:])


def grid_claim(source):
    """Planar but perhaps for its last edge or vertex. What is drawn has other bends along the same curves."""
    size = source.randint(3, 6)
    cells = [(2 * x, 2 * y) for x in range(size) for y in range(size)]
    points = dict(zip("abcdefg", source.sample(cells, source.randint(2, 7)), strict=False))
    lines = []
    for attempt in range(source.randint(1, 25), 0, -1):
        tail, head = sorted(source.sample(list(points), 2), key=lambda name: points[name][1])
        heights = [y for y in range(points[tail][1] + 2, points[head][1], 2) if source.random() < 0.4]
        line = [points[tail], *((source.choice(cells)[0], y) for y in heights), points[head]]
        planar = planar_by_all_pairs(points.values(), [line, *(other for _, _, other in lines)])
        if line[0][1] < line[-1][1] and (planar or attempt == 1):
            lines.append((tail, head, line))

    def edge(tail, head, line):
        middles = [((a + c) // 2, (b + d) // 2) for (a, b), (c, d) in pairwise(line)]
        bends = line[1:-1] + [middle for middle in middles if source.random() < 0.2]
        return {"from": tail, "to": head, "bends": sorted(bends, key=lambda bend: bend[1])}

    fixed = {name: point for name, point in points.items() if source.random() < 0.7}
    drawn = [entry for entry in lines[:-1] if {*entry[:2]} <= {*fixed} and source.random() < 0.6]
    missing = [tail + head for tail, head, line in lines if not any(line is entry[2] for entry in drawn)]
    if source.random() < 0.3:
        points["z"] = (source.randrange(2 * size), source.randrange(2 * size))
    data = instance(fixed, [edge(*entry) for entry in drawn], " ".join(missing))
    data["missing"]["vertices"] = [name for name in points if name not in fixed]
    edges = [edge(*entry) for entry in source.sample(lines, len(lines))]
    return Claim("grid", data, yes({"vertices": points, "edges": edges}))


def run(claims):
    return compare(claims, kernel_accepts, _BATCH)


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 100], metavar=("FIRST", "STOP"))
    parser.add_argument("files", nargs="*", metavar="FILE")
    options = parser.parse_args(arguments)
    seeds = range(*options.seeds)
    grids = (grid_claim(source) for source in map(Random, seeds) for _ in range(30))
    counts, faults = run(chain(corpus_claims(), edited_claims(seeds), grids, file_claims(options.files)))
    return report("drawings", counts, faults)


if __name__ == "__main__":
    sys.exit(main())
