"""The drawing under audit, as a reader found it, and the frame that it is in."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from upe_ref.formats.diagram.coordinates import parse_pairs, spot
from upe_ref.formats.diagram.frames import mirrored, on_page, rises, upward
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Vertex
from upe_ref.formats.reading import Foreign, blaming, read_file
from upe_ref.geometry.exact import ExactLine, deviation
from upe_ref.geometry.exact_curves import ExactEdge
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point, parse_point
from upe_ref.model.reading import read_drawing, read_instance

CERTIFICATE = "upe-certificate/1"


class Frame(NamedTuple):
    """Between a diagram's coordinates, ours, and those that its file has."""

    direction: str = "up"
    y_down: bool = False
    flipped: bool = False
    """Whether the page is upside down, as the numbers were copied between formats whose y axes differ."""

    def ours(self, point: Point) -> Point:
        return upward(mirrored(point) if self.flipped else point, self.direction)

    def written(self, point: Point) -> Point:
        point = on_page(point, self.direction)
        return mirrored(point) if self.flipped != self.y_down else point


def read_diagram(
    drawing: Any, stated: str | None, max_digits: int, max_bytes: int, max_items: int
) -> Diagram:
    """From a path, the bytes of a file, parsed JSON or a networkx graph."""
    if isinstance(drawing, bytes):
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "drawing")).write_bytes(drawing)
            try:
                return read_diagram(path, stated, max_digits, max_bytes, max_items)
            except InputError as error:
                raise InputError(str(error).replace(str(path), "the drawing")) from None
    name, content = "the drawing", drawing
    if isinstance(drawing, str | os.PathLike):
        name, content = str(drawing), read_file(drawing, max_digits, max_bytes, max_items, stated, blame=True)
    elif hasattr(drawing, "is_directed"):
        from upe_ref.formats.networkx_reader import graph_diagram, node_names

        content = Foreign(graph_diagram(drawing, "pos", node_names(drawing)))
    with blaming(name):
        diagram = content.diagram if isinstance(content, Foreign) else _own(content, max_digits)
        if diagram.unread:
            raise InputError(diagram.unread[0])
    diagram.close_remarks()
    diagram.note("invisible edges were left out", [link for link in diagram.links if link.hidden])
    diagram.links = [link for link in diagram.links if not link.hidden]
    return diagram


def _own(data: Any, max_digits: int) -> Diagram:
    """A certificate or an instance, which need not be valid. Its coordinates are ours already."""
    parts: tuple[Drawing, tuple[str, ...], tuple[Edge, ...]]
    if isinstance(data, dict) and data.get("format") == CERTIFICATE:
        if (verdict := data.get("verdict")) != "yes":
            raise InputError(f"its verdict is {shown(verdict)}, so it holds no drawing; use upe check")
        parts = read_drawing(data.get("drawing"), "drawing", max_digits), (), ()
    else:
        parts = read_instance(data, max_digits)
    diagram, (drawing, vertices, edges) = Diagram(Format.JSON), parts
    for name, place in (*drawing.vertices.items(), *dict.fromkeys(vertices).items()):
        diagram.add_vertex(Vertex(name, place))
    for number, (tail, head, bends) in enumerate((*drawing.edges, *edges)):
        diagram.add_link(Link(tail, head, Route(bends), marked=number >= len(drawing.edges)))
    return diagram


def shape_of(link: Link, diagram: Diagram, frame: Frame) -> ExactEdge:
    """A drawn link in our frame."""
    route = link.route
    points = _controls(link, diagram) if route.curve else route.stops
    shape = ExactEdge(link.tail, link.head, points, bool(route.curve), route.clipped).mapped(frame.ours)
    if link.either_way and points and rises(shape.points[-1], shape.points[0]):
        return shape._replace(points=shape.points[::-1], clipped=shape.clipped[::-1])
    return shape


def along_flow(link: Link, diagram: Diagram, frame: Frame) -> Link:
    tail, head = (diagram.vertices[end].place for end in (link.tail, link.head))
    backwards = not link.directed and tail and head and rises(frame.ours(head), frame.ours(tail))
    return replace(link.reversed() if backwards else link, directed=True)


def _controls(link: Link, diagram: Diagram) -> ExactLine:
    """The reader keeps doubles. A spline of Graphviz is read again, with all its digits."""
    doubles = tuple(parse_point((control.real, control.imag)) for control in link.route.curve)
    text = link.style.attributes.get("pos") if link.style.format is Format.DOT else None
    try:
        words = str(text).replace("\\\n", "").replace(";", " ").split()
        tips = {word[0]: parse_pairs(word[2:]) for word in words if word[:2] in ("s,", "e,")}
        points = parse_pairs(" ".join(word for word in words if word[:2] not in ("s,", "e,")))
    except InputError:
        return doubles
    points = (*tips["s"] * 2, *points[:1], *points) if "s" in tips else points
    points = (*points, *points[-1:], *tips["e"] * 2) if "e" in tips else points
    tail = diagram.vertices[link.tail].place
    fitting = [way for way in (points, points[::-1]) if tuple(map(spot, way)) == link.route.curve]
    return min(fitting, key=lambda way: deviation(way[0], tail or way[0]).square, default=doubles)
