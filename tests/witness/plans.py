"""Instances with a known plan: complete drawings with parts taken out."""

from graphlib import TopologicalSorter
from itertools import pairwise
from random import Random

from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.numbers import Point
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import Skeleton


def random_drawing(rng: Random, size: int, side: int) -> Drawing:
    """Points on a small grid, so that ties abound, and whichever random edges fit."""
    cells = rng.sample([Point(x, y) for x in range(side) for y in range(side)], size)
    drawing = Drawing({f"v{i}": Point(2 * x, 2 * y) for i, (x, y, _) in enumerate(cells)}, ())
    for _ in range(rng.choice([1, 3, 8]) * size if size > 1 else 0):
        tail, head = sorted(rng.sample(list(drawing.vertices), 2), key=lambda v: drawing.vertices[v].y)
        heights = range(drawing.vertices[tail].y + 1, drawing.vertices[head].y)
        chosen = sorted(rng.sample(heights, min(len(heights), rng.choice([0, 0, 1, 2]))))
        edge = Edge(tail, head, tuple(Point(rng.randint(-2, 2 * side), y) for y in chosen))
        bigger = Drawing(drawing.vertices, (*drawing.edges, edge))
        try:
            Skeleton(bigger)
        except DrawingError:
            continue
        drawing = bigger
    return drawing


def take_out(whole: Drawing, vertices: list[str], edges: set[int]) -> tuple[Instance, Plan]:
    """The instance that lacks these vertices and edges, and the plan that puts them back."""
    gone = [i for i, e in enumerate(whole.edges) if i in edges or e.tail in vertices or e.head in vertices]
    kept = [i for i in range(len(whole.edges)) if i not in gone]
    drawn = Drawing(
        {name: point for name, point in whole.vertices.items() if name not in vertices},
        tuple(whole.edges[i] for i in kept),
    )
    instance = Instance(drawn, tuple(vertices), tuple(whole.edges[i]._replace(bends=()) for i in gone))

    full = Skeleton(whole)
    node_at = {point: node for node, point in enumerate(full.points)}
    nodes = [node_at[point] for point in instance.skeleton.points] + [full.node_of[v] for v in vertices]
    arcs = [("segment", s) for i in kept for s, edge in enumerate(full.edge_of) if edge == i]
    arcs += [("edge", i) for i in gone]
    item = [("edge", edge) if edge in gone else ("segment", s) for s, edge in enumerate(full.edge_of)]

    order = TopologicalSorter(dict.fromkeys(arcs + [("node", node) for node in nodes], ()))
    line = []
    for node in full.order:
        start = line.index(full.left[node]) + 1 if full.left[node] >= 0 else 0
        stop = start + len(full.incoming[node])
        if node in nodes:
            for segment in line[:start]:
                order.add(("node", node), item[segment])
            for segment in line[stop:]:
                order.add(item[segment], ("node", node))
        line[start:stop] = full.outgoing[node]
        for left, right in pairwise(line):
            order.add(item[right], item[left])
    rank = {thing: index for index, thing in enumerate(order.static_order())}

    levels = {full.level[node] for node in nodes[: len(instance.skeleton.points)]}
    missing = sorted(
        range(len(instance.skeleton.points), len(nodes)), key=lambda node: full.level[nodes[node]]
    )
    rising = tuple((node, sum(level < full.level[nodes[node]] for level in levels)) for node in missing)
    return instance, Plan(rising, tuple(rank[a] for a in arcs), tuple(rank["node", node] for node in nodes))


def random_case(seed: int) -> tuple[Instance, Plan]:
    """The vertices to be taken out are first lifted a little, each to a height of its own."""
    rng = Random(seed)
    whole = random_drawing(rng, rng.randint(0, 12), rng.choice([4, 5, 9]))
    share = rng.choice([0, 0.2, 0.5, 1])
    vertices = [name for name in whole.vertices if rng.random() < share]
    lifted = dict(whole.vertices)
    for lift, name in enumerate(vertices, 1):
        x, y, _ = lifted[name]
        lifted[name] = Point.of((x, 1), (y * 10**6 + lift, 10**6))
    edges = {index for index in range(len(whole.edges)) if rng.random() < 0.4}
    return take_out(Drawing(lifted, whole.edges), vertices, edges)


BIG = 10**1000
AWKWARD = {
    "huge": lambda x, y, w: (x * BIG, y * BIG, w),
    "tiny": lambda x, y, w: (x, y, w * (BIG + 1)),
    "far away": lambda x, y, w: (x + w * BIG, y - w * BIG, w),
    "flat": lambda x, y, w: (x * BIG, y, w),
    "sheared": lambda x, y, w: (x + y * BIG, y, w),
}
"""Maps of the plane that keep every plan valid."""


def distorted(instance: Instance, change) -> Instance:
    def move(point):
        return Point.reduced(*change(*point))

    drawn = Drawing(
        {name: move(point) for name, point in instance.drawn.vertices.items()},
        tuple(edge._replace(bends=tuple(map(move, edge.bends))) for edge in instance.drawn.edges),
    )
    return Instance(drawn, instance.missing_vertices, instance.missing_edges)
