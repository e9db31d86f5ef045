"""Finishing a draft exactly, one place at a time.

The missing vertices round an edge that does not fit are taken out, all else counts as drawn, and the SAT
engine is asked. Its no only says that too little was taken out, so the circle widens.
"""

from itertools import takewhile
from typing import NamedTuple

from upe_ref.engines.interface import Options
from upe_ref.engines.sat import engine as sat
from upe_ref.instance import Instance
from upe_ref.layout.direct.hops import by_hops
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point, Ratio
from upe_ref.model.skeleton import Node
from upe_ref.witness import realize
from upe_ref.witness.grid import BoundingBox, magnitude, on_grid, steps

_RADII = (0, 1, 2, 3, 5, 8)


class Draft(NamedTuple):
    """The missing vertices and edges that have been drawn, by node and by index."""

    points: dict[Node, Point]
    bends: dict[int, tuple[Point, ...]]

    def drawing(self, instance: Instance) -> Drawing:
        names = enumerate(instance.missing_vertices, len(instance.skeleton.points))
        vertices = {name: self.points[node] for node, name in names if node in self.points}
        edges = [instance.missing_edges[i]._replace(bends=self.bends[i]) for i in sorted(self.bends)]
        return Drawing({**instance.drawn.vertices, **vertices}, (*instance.drawn.edges, *edges))


def mend(instance: Instance, draft: Draft, budget: Budget) -> bool:
    """Whether the draft could be completed. It is changed in place."""
    arcs, first = instance.missing_arcs, len(instance.skeleton.points)
    at: dict[Node, list[int]] = {node: [] for node in range(first, instance.node_count)}
    for edge, ends in enumerate(arcs):
        for end in at.keys() & ends:
            at[end].append(edge)

    def near(node: Node) -> list[Node]:
        return [end for edge in at[node] for end in arcs[edge] if end >= first]

    def unjoined(node: Node) -> list[Node]:
        return [end for edge in at[node] if edge not in draft.bends for end in arcs[edge] if end >= first]

    def redrawn_around(edge: int, radius: int) -> bool:
        core = [node for node, _ in by_hops((end for end in arcs[edge] if end >= first), unjoined)]
        circle = [node for node, _ in takewhile(lambda pair: pair[1] <= radius, by_hops(core, near))]
        nodes = sorted(node for node, _ in by_hops(circle, unjoined))
        edges = sorted({edge, *(other for node in nodes for other in at[node])})
        return _redrawn(instance, draft, nodes, edges, budget)

    return all(
        edge in draft.bends or any(redrawn_around(edge, r) for r in (_RADII if max(ends) >= first else (0,)))
        for edge, ends in sorted(enumerate(arcs), key=lambda pair: max(pair[1]) >= first)
    )


def _redrawn(instance: Instance, draft: Draft, nodes: list[Node], edges: list[int], budget: Budget) -> bool:
    budget.spend(2 * len(instance.arcs))
    rest = Draft(dict(draft.points), dict(draft.bends))
    for node in nodes:
        rest.points.pop(node, None)
    for edge in edges:
        rest.bends.pop(edge, None)
    names = tuple(instance.missing_vertices[node - len(instance.skeleton.points)] for node in nodes)
    missing = tuple(instance.missing_edges[edge] for edge in edges)
    part = Instance(_fenced(rest.drawing(instance), names), names, missing)
    answer = sat.answer(part, Options("sat"), budget, Stats())
    if answer.plan is None:
        return False
    drawing = realize(part, answer.plan())
    draft.points.update(zip(nodes, (drawing.vertices[name] for name in names), strict=True))
    draft.bends.update(zip(edges, (edge.bends for edge in drawing.edges[-len(edges) :]), strict=True))
    return True


def _fenced(drawing: Drawing, taken: tuple[str, ...]) -> Drawing:
    """With two edges closely round it. Any extension can be squeezed inside, and then it cannot stray."""
    box = BoundingBox.around(
        [*drawing.vertices.values(), *(bend for edge in drawing.edges for bend in edge.bends)]
    )
    across, up = (magnitude(side) - 4 for side in box.sides())

    def point(x: Ratio, further: int, y: Ratio, higher: int) -> Point:
        return Point.of(on_grid(steps(x, across) + further, across), on_grid(steps(y, up) + higher, up))

    longest = max((*drawing.vertices, *taken), key=len)
    low, high = longest + "0", longest + "1"
    ends = {low: point(box.left, 0, box.bottom, -2), high: point(box.left, 0, box.top, 3)}
    sides = (
        Edge(low, high, (point(x, further, box.bottom, -1), point(x, further, box.top, 2)))
        for x, further in ((box.left, -1), (box.right, 2))
    )
    return Drawing({**drawing.vertices, **ends}, (*drawing.edges, *sides))
