"""Yes instances cut from a random straight-line drawing, with which an answer can be compared."""

from collections.abc import Iterator
from heapq import nsmallest
from itertools import pairwise
from math import dist
from random import Random

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

FAMILIES = ("routed", "grown", "sprinkled", "blank")
"""Missing are all edges, the top fifth, a random tenth of the vertices, or everything."""


def planted(family: str, size: int, seed: int) -> tuple[Instance, Drawing]:
    luck = Random(seed)
    xs, ys = luck.sample(range(100 * size), size), sorted(luck.sample(range(100 * size), size))
    points = [*map(Point, xs, ys)]
    vertices = {f"v{index}": point for index, point in enumerate(points)}
    edges = [Edge(f"v{tail}", f"v{head}") for tail, head in _gabriel(points) if luck.random() < 0.85]
    names = list(vertices)
    hidden = {
        "routed": set(),
        "grown": set(names[-size // 5 :]),
        "sprinkled": set(luck.sample(names, size // 10)),
        "blank": set(names),
    }[family]
    drawn = [] if family == "routed" else [edge for edge in edges if hidden.isdisjoint(edge[:2])]
    missing = sorted(set(edges) - set(drawn))
    luck.shuffle(missing)
    luck.shuffle(names)
    part = Drawing({name: vertices[name] for name in names if name not in hidden}, tuple(drawn))
    instance = Instance(part, tuple(name for name in names if name in hidden), tuple(missing))
    return instance, Drawing(vertices, (*drawn, *missing))


def new_length(instance: Instance, drawing: Drawing) -> float:
    lines = (drawing.polyline(edge) for edge in drawing.edges[len(instance.drawn.edges) :])
    pieces = (pair for line in lines for pair in pairwise(line))
    return sum(dist((a.x / a.w, a.y / a.w), (b.x / b.w, b.y / b.w)) for a, b in pieces)


def bends_per_new_edge(instance: Instance, drawing: Drawing) -> float:
    new = drawing.edges[len(instance.drawn.edges) :]
    return sum(len(edge.bends) for edge in new) / len(new)


def _gabriel(points: list[Point]) -> Iterator[tuple[int, int]]:
    """Near pairs with no other point in the disc between them. Such edges never cross."""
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
