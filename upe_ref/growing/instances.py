"""The exact instances that stand for a site. Their missing edges are the site's new edges, in their order."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import NamedTuple

from upe_ref.growing.planarizing import Pieces, chains, cut, rising
from upe_ref.growing.walls import Grid, old_ends, walls
from upe_ref.layout.problem import LayoutProblem
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point


class Model(NamedTuple):
    instance: Instance
    landmarks: Mapping[str, tuple[Edge, ...]]
    """The drawn vertices that are not the user's, with the old edges there: two for a crossing, else one."""


def heights_only(site: LayoutProblem) -> Instance:
    """Only the old ends of new edges are drawn. Those at one place are set side by side."""
    grid = Grid(site)
    names: dict[Point, str] = {}
    for name, box in old_ends(site).items():
        point = grid.point((box.x, box.y))
        while point in names:
            point = point._replace(x=point.x + 1)
        names[point] = name
    drawn = Drawing({name: grid.in_units(point) for point, name in names.items()}, ())
    return Instance(drawn, tuple(site.new_vertices), tuple(Edge(e.tail, e.head) for e in site.new_edges))


def with_walls(site: LayoutProblem, against: Collection[int], budget: Budget) -> Model:
    """The whole old drawing. Old vertices at one place become one, and the edges ``against`` are reversed."""
    grid, ends = Grid(site), old_ends(site)
    centres = {name: grid.point((box.x, box.y)) for name, box in site.boxes.items()}
    anchors = {centres[name]: name for name in ends}
    pieces = cut(walls(site, grid), anchors, budget)
    on_walls = {end for piece in pieces for end in piece}
    names = {point: name for name, point in centres.items() if point in on_walls} | anchors
    missing = []
    for index, edge in enumerate(site.new_edges):
        tail, head = (anchors[centres[end]] if end in ends else end for end in (edge.tail, edge.head))
        missing.append(Edge(head, tail) if index in against else Edge(tail, head))
    thinness = 16
    while True:
        budget.spend(len(pieces))
        drawn, landmarks = _drawing(rising(pieces, names, thinness), names, site, grid)
        with suppress(DrawingError):  # A diamond met a wall that is nearly level.
            return Model(Instance(drawn, tuple(site.new_vertices), tuple(missing)), landmarks)
        thinness *= thinness


def _drawing(
    pieces: Pieces, own: Mapping[Point, str], site: LayoutProblem, grid: Grid
) -> tuple[Drawing, dict[str, tuple[Edge, ...]]]:
    edges_at: dict[Point, list[Edge]] = defaultdict(list)
    for piece, edge in pieces.items():
        for end in piece:
            edges_at[end].append(edge)
    lines, names, landmarks = chains(pieces, own), dict(own), {}
    uses: Counter[str] = Counter()
    for point in (end for line in lines for end in (line[0], line[-1]) if end not in names):
        there = tuple(edge for edge, count in Counter(edges_at[point]).items() if count > 1)[:2]
        there = there or (edges_at[point][0],)
        words = " and ".join(f"{edge.tail} -> {edge.head}" for edge in there)
        name = words = f"the crossing of {words}" if len(there) > 1 else f"a point of {words}"
        while name in landmarks or name in site.boxes or name in site.new_vertices:
            uses[words] += 1
            name = f"{words} ({uses[words] + 1})"
        names[point], landmarks[name] = name, there
    edges = (Edge(names[line[0]], names[line[-1]], tuple(map(grid.in_units, line[1:-1]))) for line in lines)
    return Drawing({name: grid.in_units(point) for point, name in names.items()}, tuple(edges)), landmarks
