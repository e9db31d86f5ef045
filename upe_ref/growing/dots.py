"""Drawings without sizes. Their vertices are small discs, in proportion to the typical edge."""

from upe_ref.formats import rounding
from upe_ref.geometry.shapes import Outline
from upe_ref.growing.task import Task
from upe_ref.layout.problem import EdgeStyle, LayoutProblem, NewEdge, NewVertex, OldEdge, Placement
from upe_ref.model.drawing import Drawing, Edge

_USUAL_LENGTH, _DISC, _GAP = 100, 0.07, 0.4


class DotsCanvas:
    kind: str | None = None

    def __init__(self, task: Task) -> None:
        self.site = dots_site(task)

    def write(self, placement: Placement, colour: bool) -> str:
        raise AssertionError("every format is made from the site")


def typical_length(task: Task) -> float:
    edges = tuple(Edge(link.tail, link.head) for link in task.old_links if link.tail != link.head)
    return float(rounding.typical_length(Drawing(task.diagram.places(), edges)) or _USUAL_LENGTH)


def dots_site(task: Task) -> LayoutProblem:
    length = typical_length(task)
    disc = _DISC * length
    curved = 2 * sum(bool(link.route.curve) for link in task.old_links) > len(task.old_links)
    return LayoutProblem(
        {name: task.box(task.centre(name), disc, disc, Outline.ELLIPSE) for name in task.old_vertices},
        [OldEdge(link.tail, link.head, task.points(link)) for link in task.old_links],
        dict.fromkeys(task.new_vertices, NewVertex(disc, disc, Outline.ELLIPSE)),
        [NewEdge(link.tail, link.head) for link in task.new_links],
        style=EdgeStyle.SMOOTH if curved else EdgeStyle.POLYLINE,
        node_gap=_GAP * length,
        arrow=disc,
    )
