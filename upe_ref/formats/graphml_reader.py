"""GraphML: plain, with data named x, y and bends, or with yEd's graphics, where y grows downward."""

import re
from collections import deque
from dataclasses import replace
from xml.etree.ElementTree import Element

from upe_ref.formats.diagram.coordinates import parse_pair, parse_pairs, parse_place, shifted, spot
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.diagram.growth import name_by_labels
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Style, Vertex, is_marked
from upe_ref.formats.xml_tree import children, find, parse_xml, tag
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

GEOMETRY = {"x", "y", "pos", "bends", "missing"}
"""The names of the data that we interpret."""


class Document:
    """The elements of a GraphML file, with nested graphs flattened."""

    def __init__(self, text: str) -> None:
        self.root = root = parse_xml(text)
        if tag(root) != "graphml":
            raise InputError(f"it is XML, but its root is {shown(tag(root))}, not 'graphml'")
        graphs = children(root, "graph")
        if len(graphs) != 1:
            raise InputError(f"it holds {len(graphs)} graphs; keep one graph to a file")
        self.graph = graphs[0]
        self.nodes: list[Element] = []
        self.edges: list[tuple[Element, str | None]] = []
        """Each edge with the ``edgedefault`` in force for it."""
        waiting = deque([(self.graph, self.graph.get("edgedefault"))])
        while waiting:
            graph, default = waiting.popleft()
            for item in graph:
                if tag(item) == "node":
                    self.nodes.append(item)
                elif tag(item) == "edge":
                    self.edges.append((item, default))
                elif tag(item) in ("hyperedge", "locator"):
                    raise InputError(f"it has a {tag(item)}, which we cannot read")
                waiting += ((inner, inner.get("edgedefault", default)) for inner in children(item, "graph"))
        keys = children(root, "key")
        self.key_names = {key.get("id"): _known(key.get("attr.name") or key.get("id", "")) for key in keys}
        self._defaults = {
            kind: {
                self.key_names[key.get("id")]: default.text or ""
                for key in keys
                for default in children(key, "default")
                if key.get("for", "all") in (kind, "all")
            }
            for kind in ("node", "edge")
        }

    def data(self, item: Element) -> dict[str, str]:
        """The data of a node or an edge that are plain text and not empty, by name."""
        values = dict(self._defaults[tag(item)])
        for data in children(item, "data"):
            if len(data) == 0:
                values[self.key_names.get(data.get("key")) or _known(data.get("key", ""))] = data.text or ""
        return {name: value for name, value in values.items() if value.strip()}


def graphics(item: Element) -> Element | None:
    """yEd's description of how a node or an edge looks."""
    return next((e for data in children(item, "data") for e in data if "yworks.com" in e.tag), None)


def read_graphml(text: str, max_digits: int) -> Diagram:
    document = Document(text)
    diagram = Diagram(Format.GRAPHML, document=text)
    ends = {edge.get(end) for edge, _ in document.edges for end in ("source", "target")}
    groups = []
    for node in document.nodes:
        name = node.get("id")
        if name is None:
            raise InputError("a node has no id")
        if children(node, "graph") and name not in ends:
            groups.append(_text(graphics(node), "NodeLabel") or name)
            continue
        try:
            diagram.add_vertex(_vertex(name, document.data(node), graphics(node), diagram, max_digits))
        except InputError as error:
            raise InputError(f"node {shown(name)}: {error}") from None
    for index, (edge, default) in enumerate(document.edges):
        if edge.get("source") is None or edge.get("target") is None:
            raise InputError(f"edge number {index + 1} lacks a source or a target")
        directed = edge.get("directed", "false" if default == "undirected" else "true") not in ("false", "0")
        link = Link(edge.attrib["source"], edge.attrib["target"], directed=directed, index=index)
        diagram.add_link(link)
        try:
            diagram.links[-1] = _described(link, document.data(edge), graphics(edge), diagram, max_digits)
        except InputError as error:
            raise InputError(f"edge {link}: {error}") from None
    if diagram.y_down and all(re.fullmatch(r"n\d+(::n\d+)*", name) for name in diagram.vertices):
        name_by_labels(diagram)
    if any(default is None and edge.get("directed") is None for edge, default in document.edges):
        diagram.notes.append("there is no edgedefault, so edges are taken as directed")
    diagram.note("groups are not vertices, and their borders are no obstacle to new edges", groups)
    looks = [(link, link.style.native) for link in diagram.links if link.style.native is not None]
    curved = [e for e, look in looks if tag(look) in _CURVED and e.route.stops and diagram.is_drawn(e)]
    diagram.note("curves were replaced by the polyline through their control points", curved)
    backed = [link for link, look in looks if _points_back(find(look, "Arrows"))]
    diagram.note("edges run from source to target, although their arrow is at the source", backed)
    return diagram


_CURVED = {"ArcEdge", "BezierEdge", "QuadCurveEdge", "SplineEdge"}


def _known(name: str) -> str:
    return name.lower() if name.lower() in (*GEOMETRY, "label") else name


def _vertex(
    name: str, data: dict[str, str], look: Element | None, diagram: Diagram, max_digits: int
) -> Vertex:
    box = find(look, "Geometry")
    if box is not None and (corner := parse_place(box.get("x"), box.get("y"), max_digits)):
        diagram.y_down, diagram.to_scale, diagram.flow = True, True, "down"
        width, height, w = parse_place(box.get("width", 0), box.get("height", 0), max_digits) or Point(0, 0)
        place: Point | None = mirrored(shifted(corner, Point(width, height, 2 * w)))
    elif "pos" in data:
        place = parse_pair(data["pos"], max_digits)
    else:
        place = parse_place(data.get("x"), data.get("y"), max_digits)
    label = _text(look, "NodeLabel") or data.get("label")
    return Vertex(name, place, label, is_marked(data.get("missing")), _style(data, look))


def _described(
    link: Link, data: dict[str, str], look: Element | None, diagram: Diagram, max_digits: int
) -> Link:
    tail, head = diagram.vertices[link.tail].place, diagram.vertices[link.head].place
    route, path = Route(parse_pairs(data.get("bends", ""), max_digits)), find(look, "Path")
    if look is not None and path is not None and tail and head:
        points = (
            parse_place(point.get("x"), point.get("y"), max_digits) for point in children(path, "Point")
        )
        stops = [mirrored(point) for point in points if point]
        start, end = (
            shifted(centre, mirrored(parse_place(path.get(x, 0), path.get(y, 0), max_digits) or Point(0, 0)))
            for centre, x, y in ((tail, "sx", "sy"), (head, "tx", "ty"))
        )
        clipped = start != tail, end != head
        route = Route((*[start] * clipped[0], *stops, *[end] * clipped[1]), clipped=clipped)
        if curve := _bezier(tag(look), [spot(point) for point in (start, *stops, end)]):
            route = Route(curve=curve, clipped=clipped)
    label = _text(look, "EdgeLabel") or data.get("label")
    return replace(
        link, route=route, marked=is_marked(data.get("missing")), label=label, style=_style(data, look)
    )


def _bezier(kind: str, points: list[complex]) -> tuple[complex, ...]:
    """A Bezier edge with two control points, or an arc as the parabola through its apex."""
    if kind == "BezierEdge" and len(points) == 4:
        return tuple(points)
    if kind == "ArcEdge" and len(points) == 3:
        start, apex, end = points
        return start, (4 * apex - end) / 3, (4 * apex - start) / 3, end
    return ()


def _style(data: dict[str, str], look: Element | None) -> Style:
    return Style(Format.GRAPHML, {k: v for k, v in data.items() if k not in (*GEOMETRY, "label")}, look)


def _text(look: Element | None, name: str) -> str | None:
    texts = ((e.text or "").strip() for e in (() if look is None else look.iter()) if tag(e) == name)
    return next(filter(None, texts), None)


def _points_back(arrows: Element | None) -> bool:
    return arrows is not None and arrows.get("target") == "none" and arrows.get("source", "none") != "none"
