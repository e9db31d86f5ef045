"""An extension in which Graphviz's boxes have room. Floats propose it, and it is validated exactly."""

from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.parts import Format
from upe_ref.formats.dot_graph import DotGraph
from upe_ref.formats.dot_writer import vertices
from upe_ref.formats.printout import lay_out
from upe_ref.geometry.curves import simplify
from upe_ref.geometry.shapes import XY, Box, Outline
from upe_ref.layout.boxes.placement import place
from upe_ref.layout.measures import measure
from upe_ref.layout.problem import (
    EdgePath,
    EdgeStyle,
    LayoutProblem,
    NewEdge,
    NewVertex,
    OldEdge,
    Placement,
    StartLayout,
)
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Skeleton

_MOST_NEW, _MOST_OLD = 30, 1000
"""Vertices and edges, beyond which the drawing stays as it is."""


def with_room_for_boxes(instance: Instance, drawing: Drawing) -> Drawing:
    source, drawn = instance.source, instance.drawn
    new = len(instance.missing_vertices) + len(instance.missing_edges)
    if not (source and source.native and source.to_scale and drawn.vertices):
        return drawing
    if new > _MOST_NEW or len(drawn.vertices) + len(drawn.edges) > _MOST_OLD:
        return drawing
    graph = source.native if source.format is Format.DOT else DotGraph(True, {}, {}, [])
    boxes = {}
    for name, (across, up, is_box) in vertices(lay_out(instance, drawing, "dot"), graph)[1].items():
        width, height = (across, up) if instance.direction in ("up", "down") else (up, across)
        shape = Outline.RECTANGLE if is_box else Outline.ELLIPSE
        boxes[name] = Box(*_floats(drawing.vertices[name]), 2 * width, 2 * height, shape)
    lines = [[*map(_floats, drawing.polyline(edge))] for edge in drawing.edges]
    site = LayoutProblem(
        {name: boxes[name] for name in drawn.vertices},
        [OldEdge(edge.tail, edge.head, line) for edge, line in zip(drawn.edges, lines, strict=False)],
        {name: NewVertex(*boxes[name][2:]) for name in instance.missing_vertices},
        [NewEdge(edge.tail, edge.head) for edge in instance.missing_edges],
        style=EdgeStyle.POLYLINE,
    )
    centres, lines = {name: boxes[name][:2] for name in site.new_vertices}, lines[len(drawn.edges) :]
    before = len(measure(site, Placement(centres, [EdgePath(line, ()) for line in lines])).overlaps)
    if not before:
        return drawing
    placement = place(site, StartLayout(centres, {at: line[1:-1] for at, line in enumerate(lines)}))
    better = _exact(instance, placement)
    try:
        Skeleton(better)
    except DrawingError:
        return drawing
    return better if len(measure(site, placement).overlaps) < before else drawing


def _exact(instance: Instance, placement: Placement) -> Drawing:
    places = {
        **instance.drawn.vertices,
        **{name: _rounded(complex(*at)) for name, at in placement.centres.items()},
    }
    edges = list(instance.drawn.edges)
    for (tail, head, _), route in zip(instance.missing_edges, placement.routes, strict=True):
        line = [spot(places[tail]), *(complex(*point) for point in route.points), spot(places[head])]
        edges.append(Edge(tail, head, tuple(map(_rounded, simplify(line, 0.1)[1:-1]))))
    return Drawing(places, tuple(edges))


def _rounded(point: complex) -> Point:
    return Point.reduced(round(100 * point.real), round(100 * point.imag), 100)


def _floats(point: Point) -> XY:
    return point.x / point.w, point.y / point.w
