"""Time ``grow`` on a graph with no layout, against adding one box to the finished drawing of that graph.

Run it as: python -m benchmarks.layering
"""

import resource
import subprocess
import sys
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import table

_VERTICES, _SEEDS = 50, range(5)


def unplaced(seed: int, extra_edges: int) -> str:
    """Return GML with sizes and no positions, for a random tree with some more edges."""
    rng = Random(seed)
    edges = {(rng.randrange(max(0, head - 8), head), head) for head in range(1, _VERTICES)}
    while len(edges) < _VERTICES - 1 + extra_edges:
        tail, head = sorted(rng.sample(range(_VERTICES), 2))
        edges.add((tail, head))
    lines = [
        f'node [ id {at} label "v{at}" graphics [ w {rng.choice((60, 120, 200))} h 30 ] ]'
        for at in range(_VERTICES)
    ]
    lines += [f"edge [ source {tail} target {head} ]" for tail, head in sorted(edges)]
    return "graph [ directed 1\n" + "\n".join(lines) + "\n]\n"


def seconds(old: Path, addition: str, done: Path) -> float:
    """Return the CPU time of one whole command, with that of Graphviz."""
    command = [sys.executable, "-m", "upe_ref", "grow", str(old), "--add", addition, "-o", str(done)]
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, check=True, capture_output=True)
    return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)


def row(extra_edges: int) -> tuple[object, ...]:
    ratios = []
    with TemporaryDirectory() as folder:
        bare, layered, grown = (Path(folder, f"{name}.gml") for name in ("bare", "layered", "grown"))
        for seed in _SEEDS:
            bare.write_text(unplaced(seed, extra_edges))
            ratios.append(seconds(bare, "v3 -> first", layered) / seconds(layered, "v20 -> second", grown))
    return _VERTICES - 1 + extra_edges, median(ratios), max(ratios)


if __name__ == "__main__":
    title = f"Laying out {_VERTICES} vertices, over adding one box"
    table(title, ["Edges", "Median", "Most"], [row(extra_edges) for extra_edges in (0, 10, 25)])
