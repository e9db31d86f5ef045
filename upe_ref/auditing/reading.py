"""The drawing under audit in the instance's terms: its frame, its exact edges and its graph."""

from collections import Counter
from typing import NamedTuple

from upe_ref.auditing.report import Fault, FaultKind
from upe_ref.diagram.coordinates import exact_curve
from upe_ref.diagram.frames import mirrored, on_page, upward
from upe_ref.diagram.model import Diagram, DiagramEdge
from upe_ref.geometry.exact import rises
from upe_ref.geometry.exact_curves import ExactEdge
from upe_ref.model.drawing import Edge
from upe_ref.model.errors import shown
from upe_ref.model.numbers import Point


class FileFrame(NamedTuple):
    """The maps between a diagram's coordinates, ours, and those that its file has."""

    direction: str = "up"
    y_down: bool = False
    flipped: bool = False
    """The page is upside down, because the numbers were copied between formats whose y axes differ."""

    def ours(self, point: Point) -> Point:
        return upward(mirrored(point) if self.flipped else point, self.direction)

    def written(self, point: Point) -> Point:
        point = on_page(point, self.direction)
        return mirrored(point) if self.flipped != self.y_down else point


def exact_edge(edge: DiagramEdge, diagram: Diagram, frame: FileFrame) -> ExactEdge:
    """Return a drawn edge in our frame, with any curve kept as a curve."""
    route = edge.route
    points = exact_curve(edge, diagram.vertices[edge.tail].place) if route.curve else route.stops
    exact = ExactEdge(edge.tail, edge.head, points, bool(route.curve), route.clipped).mapped(frame.ours)
    if edge.either_way and points and rises(exact.points[-1], exact.points[0]):
        return exact._replace(points=exact.points[::-1], clipped=exact.clipped[::-1])
    return exact


def compare_graphs(drawing: Diagram, source: Diagram) -> tuple[list[DiagramEdge], list[Fault]]:
    """Return the drawn edges, and each vertex or edge that is missing, extra or reversed, as a fault.

    An undirected edge gets the direction that it has in the instance.
    """
    faults, places = [], drawing.places()
    for name in source.vertices:
        if name not in places:
            vertex = drawing.vertices.get(name)
            why = "is absent" if not vertex else "is marked missing" if vertex.marked else "has no position"
            faults.append(Fault(FaultKind.MISSING_VERTEX, f"vertex {shown(name)} {why}", (name,)))
    for name in drawing.vertices:
        if name not in source.vertices:
            faults.append(
                Fault(FaultKind.EXTRA_VERTEX, f"vertex {shown(name)} is not in the instance", (name,))
            )
    wanted = Counter((edge.tail, edge.head) for edge in source.edges)
    edges: list[DiagramEdge] = []
    left, extra = wanted.copy(), []
    for edge in sorted(drawing.edges, key=lambda edge: not edge.directed):
        if not edge.directed:
            drawing.notes.collect("undirected edges were given the direction that the instance has", edge)
            edge = (
                edge.reversed() if not left[edge.tail, edge.head] and wanted[edge.head, edge.tail] else edge
            )
        if edge.marked and drawing.vertices[edge.tail].drawn and drawing.vertices[edge.head].drawn:
            drawing.notes.collect("edges that are marked missing are not drawn", edge)
            continue
        numbers = (len(edges),) if drawing.is_drawn(edge) else ()
        edges += [edge] * len(numbers)
        if left[edge.tail, edge.head]:
            left[edge.tail, edge.head] -= 1
        else:
            extra.append(((edge.tail, edge.head), numbers))
    drawing.notes.flush()
    for ends, numbers in extra:
        if left[ends[::-1]]:
            left[ends[::-1]] -= 1
            kind, what = FaultKind.REVERSED_EDGE, f"is reversed: the instance has {Edge(ends[1], ends[0])}"
        else:
            kind = FaultKind.EXTRA_EDGE
            what = (
                f"is one too many: the instance has {wanted[ends]}"
                if wanted[ends]
                else "is not in the instance"
            )
        faults.append(Fault(kind, f"edge {Edge(*ends)} {what}", (), (ends,), numbers))
    for ends, count in (+left).items():
        share = f": the drawing has {wanted[ends] - count} of {wanted[ends]}" if wanted[ends] > 1 else ""
        faults.append(Fault(FaultKind.MISSING_EDGE, f"edge {Edge(*ends)} is absent{share}", (), (ends,)))
    return edges, faults
