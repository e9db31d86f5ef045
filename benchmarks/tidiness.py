"""Measure how well large missing parts are drawn: python -m benchmarks.tidiness [FOLDER]

Each instance is cut from a random straight-line drawing, the *planted* one, with which our answer is
compared. The instances are made here, or are those of the folder: FAMILY-N-SEED.json, each with its planted
drawing as a certificate in FAMILY-N-SEED.planted.json.
"""

import json
import sys
from collections.abc import Iterator
from functools import partial
from heapq import nsmallest
from itertools import pairwise
from math import dist
from pathlib import Path
from random import Random

import upe_ref
from benchmarks.measuring import table, timed
from upe_ref.checking import check_without_limits
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point

FAMILIES = ("routed", "grown", "sprinkled", "blank")
"""These leave out all edges, the top fifth of the vertices, a random tenth of them, or everything."""


def planted(family: str, size: int, seed: int) -> tuple[Instance, Drawing]:
    """Return an instance of the family, and the drawing from which it was cut."""
    rng = Random(seed)
    xs, ys = rng.sample(range(100 * size), size), sorted(rng.sample(range(100 * size), size))
    points = [*map(Point, xs, ys)]
    vertices = {f"v{index}": point for index, point in enumerate(points)}
    edges = [Edge(f"v{tail}", f"v{head}") for tail, head in _gabriel_edges(points) if rng.random() < 0.85]
    names = list(vertices)
    hidden = {
        "routed": set(),
        "grown": set(names[-size // 5 :]),
        "sprinkled": set(rng.sample(names, size // 10)),
        "blank": set(names),
    }[family]
    drawn = [] if family == "routed" else [edge for edge in edges if hidden.isdisjoint(edge[:2])]
    missing = sorted(set(edges) - set(drawn))
    rng.shuffle(missing)
    rng.shuffle(names)
    part = Drawing({name: vertices[name] for name in names if name not in hidden}, tuple(drawn))
    instance = Instance(part, tuple(name for name in names if name in hidden), tuple(missing))
    return instance, Drawing(vertices, (*drawn, *missing))


def new_length(instance: Instance, drawing: Drawing) -> float:
    """Return the total length of the missing edges in the drawing."""
    lines = (drawing.polyline(edge) for edge in drawing.edges[len(instance.drawn.edges) :])
    pieces = (pair for line in lines for pair in pairwise(line))
    return sum(dist((a.x / a.w, a.y / a.w), (b.x / b.w, b.y / b.w)) for a, b in pieces)


def bends_per_new_edge(instance: Instance, drawing: Drawing) -> float:
    new = drawing.edges[len(instance.drawn.edges) :]
    return sum(len(edge.bends) for edge in new) / len(new)


def _gabriel_edges(points: list[Point]) -> Iterator[tuple[int, int]]:
    """Yield near pairs with no other point in the disc on their segment. Such edges never cross."""
    for index, point in enumerate(points):
        squares = [(other.x - point.x) ** 2 + (other.y - point.y) ** 2 for other in points]
        near = nsmallest(16, range(len(points)), key=squares.__getitem__)[1:]
        for far in near:
            end = points[far]
            between = (points[other] for other in near if other != far)
            if far > index and all(
                (point.x - p.x) * (end.x - p.x) + (point.y - p.y) * (end.y - p.y) > 0 for p in between
            ):
                yield index, far


SIZES, SEEDS = (150, 400, 1000), 3


def cases(family: str, size: int, folder: Path | None) -> Iterator[tuple[Instance, Drawing]]:
    """Yield an instance and its planted drawing for each seed, from the folder if there is one."""
    for seed in range(SEEDS):
        if folder is None:
            yield planted(family, size, seed)
            continue
        data, known = (
            json.loads((folder / f"{family}-{size}-{seed}{end}").read_text())
            for end in (".json", ".planted.json")
        )
        whole = {**data, "drawn": known["drawing"], "missing": {"vertices": [], "edges": []}}
        yield Instance.from_json(data), Instance.from_json(whole).drawn


def measure(instance: Instance, known: Drawing) -> tuple[float, float, float, float]:
    """Return our length over the planted one, our bends for each new edge, and the seconds taken."""
    deciding, result = timed(partial(upe_ref.solve, instance))
    drawing_time, drawing = timed(lambda: result.drawing)
    if drawing is None or not check_without_limits(instance, result.certificate()).valid:
        raise AssertionError("a planted instance got no valid drawing")
    ratio = new_length(instance, drawing) / new_length(instance, known)
    return ratio, bends_per_new_edge(instance, drawing), deciding, deciding + drawing_time


def row(family: str, size: int, folder: Path | None) -> tuple[object, ...]:
    ratio, *rest = map(max, zip(*(measure(*case) for case in cases(family, size, folder)), strict=True))
    return family, size, "" if family == "blank" else ratio, *rest


if __name__ == "__main__":
    source = Path(sys.argv[1]) if sys.argv[1:] else None
    head = [
        "Family",
        "n",
        "Length against planted",
        "Bends per new edge",
        "Seconds to decide",
        "With drawing",
    ]
    table(f"The worst of {SEEDS} seeds", head, (row(f, n, source) for f in FAMILIES for n in SIZES))
