"""Grow seeded random pipelines that dot has drawn, and measure what `neato -n2` renders.

    python -m tests.trials.pipelines [--seeds FIRST STOP] [--keep FOLDER]

It fails unless all get a drawing with the old part intact, 80% have no new overlap, and all have none with
--make-room.
"""

import argparse
import sys
import tempfile
from collections import Counter
from itertools import combinations
from pathlib import Path
from random import Random
from statistics import median
from time import process_time

import upe_ref
from tests.trials import rendered

RANKDIRS = ("TB", "BT", "LR", "RL")
_VERBS = "Fetch Clean Merge Sort Train Check Pack Publish Normalise Deduplicate".split()  # noqa: SIM905
_NOUNS = ["", "logs", "the data", "samples", "customer records", r"the model\nand its weights"]


def pipeline(seed):
    """The old graph and the bigger one. A new step is a source, a sink, or lies between two old steps."""
    source = Random(seed)
    count, added = source.randint(5, 16), source.randint(1, 3)
    edges = {(source.randrange(max(0, step - 4), step), step) for step in range(1, count)}
    edges |= {tuple(sorted(source.sample(range(count), 2))) for _ in range(source.randint(0, count // 3))}
    order, more = list(range(count)), []
    for step in range(count, count + added):
        at = source.randint(0, len(order))
        before, after = order[max(0, at - 5) : at], order[at : at + 5]
        tails = source.sample(before, min(len(before), source.choice((0, 1, 1, 1, 2))))
        heads = source.sample(after, min(len(after), source.choice((0, 1, 1))))
        more += [(tail, step) for tail in tails or ([] if heads else before[-1:])]
        more += [(step, head) for head in heads or ([] if before else after[:1])]
        order.insert(at, step)
    labels = [f"{source.choice(_VERBS)} {source.choice(_NOUNS)}".strip() for _ in order]
    shape = source.choice(("shape=box", "shape=box", "shape=box, style=rounded", "shape=ellipse"))

    def text(steps, links):
        lines = [f"rankdir={RANKDIRS[seed % 4]}", f"node [{shape}]"]
        lines += [f's{step} [label="{labels[step]}"]' for step in range(steps)]
        return "digraph {\n" + ";\n".join(lines + [f"s{tail} -> s{head}" for tail, head in links]) + "\n}\n"

    return text(count, sorted(edges)), text(count + added, sorted(edges) + more)


def broken(before, after, wanted, spread):
    """What must never happen, in words."""
    if after.nodes.keys() != wanted.nodes.keys() or after.edges.keys() != wanted.edges.keys():
        yield "it is not the bigger graph"
    for name, node in after.nodes.items():
        if any(
            abs(float(node[side]) - float(wanted.nodes[name][side])) > 0.02 for side in ("width", "height")
        ):
            yield f"{name} is not of the size that dot gives it"
    yield from (f"{edge} has a loose end" for edge in rendered.loose_ends(after, after.edges))
    if not spread:
        yield from (f"{item} has changed" for item in rendered.changed(before, after))
    for a, b in combinations(before.nodes, 2):
        old, new = (
            rendered.centre(each.nodes[a]) - rendered.centre(each.nodes[b]) for each in (before, after)
        )
        if any((x > 0, x < 0) != (y > 0, y < 0) for x, y in ((old.real, new.real), (old.imag, new.imag))):
            yield f"{a} and {b} have changed their order"


def trial(seed, folder):
    """Without and with room made: the report, the new overlaps, what is broken, and the seconds of CPU."""
    small, bigger = pipeline(seed)
    old, graph = Path(folder, f"{seed}.gv"), Path(folder, f"{seed}.bigger.gv")
    old.write_text(rendered.dot(small, "-Tdot"))
    graph.write_text(bigger)
    before, wanted = rendered.render(old.read_text()), rendered.render(rendered.dot(bigger, "-Tdot"))
    known = rendered.overlaps(before)
    for room in (False, True):
        done, started = Path(folder, f"{seed}.{'room' if room else 'done'}.gv"), process_time()
        grown = upe_ref.grow(old, graph=graph, make_room=room)
        grown.save(done)
        report, seconds, after = grown.to_json(), process_time() - started, rendered.render(done.read_text())
        faults = list(broken(before, after, wanted, room and report["moved"]))
        yield report, rendered.overlaps(after) - known, faults, seconds


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", nargs=2, type=int, default=(10000, 10080), metavar=("FIRST", "STOP"))
    parser.add_argument("--keep", metavar="FOLDER", help="leave the files there")
    args = parser.parse_args(arguments)
    seeds, tallies, times = range(*args.seeds), (Counter(), Counter()), []
    with tempfile.TemporaryDirectory() as scratch:
        for seed in seeds:
            for room, (report, overlaps, faults, seconds) in enumerate(trial(seed, args.keep or scratch)):
                times.append(seconds)
                tallies[room].update(
                    {
                        "drawn and intact": not faults,
                        "no overlap": not overlaps,
                        "no crossing (as reported)": not report["crossings"],
                        "nothing moved": not report["moved"],
                    }
                )
                if faults or overlaps:
                    print(f"seed {seed}{' --make-room' * room}:", *faults, *overlaps, flush=True)
    for title, tally in zip(("as it is", "--make-room"), tallies, strict=True):
        print(f"{title}, of {len(seeds)}:", ", ".join(f"{what} {+count}" for what, count in tally.items()))
    print(f"seconds of CPU, without Graphviz's: median {median(times):.2f}, most {max(times):.2f}")
    intact = all(tally["drawn and intact"] == len(seeds) for tally in tallies)
    clean = tallies[0]["no overlap"] >= 0.8 * len(seeds) and tallies[1]["no overlap"] == len(seeds)
    return 0 if intact and clean else 1


if __name__ == "__main__":
    sys.exit(main())
