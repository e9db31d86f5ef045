"""GML, as yEd, OGDF, Gephi and networkx write it. In ``graphics``, x and y are the centre and y grows down.

networkx's parser is not used: it rounds coordinates to floats, refuses parallel edges that are not announced,
and forgets which end of an undirected edge its bends start from.
"""

import html
import re
from dataclasses import replace
from typing import Any

from upe_ref.formats.diagram.coordinates import parse_pair, parse_place, spot
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.diagram.growth import name_by_labels
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Style, Vertex, is_marked
from upe_ref.formats.ends import full_polyline
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_USED = {"id", "label", "source", "target", "missing", "x", "y", "pos", "gid"}


class _List:
    """A GML list: keys, each with its values in order. A value is a string or another list."""

    def __init__(self) -> None:
        self.values: dict[str, list[Any]] = {}

    def lists(self, key: str) -> list["_List"]:
        return [value for value in self.values.get(key, ()) if isinstance(value, _List)]

    def child(self, key: str) -> "_List":
        return next(iter(self.lists(key)), _List())

    def text(self, key: str) -> str | None:
        texts = [value for value in self.values.get(key, ()) if isinstance(value, str)]
        return ",".join(texts) if texts else None

    def place(self, max_digits: int) -> Point | None:
        return parse_place(self.text("x"), self.text("y"), max_digits)

    def label(self) -> str | None:
        return self.text("label") or self.child("LabelGraphics").text("text")

    def style(self) -> Style:
        texts = {key: self.text(key) for key in self.values if key not in _USED}
        return Style(Format.GML, {key: text for key, text in texts.items() if text})


def read_gml(text: str, max_digits: int) -> Diagram:
    graphs = _parse(text).lists("graph")
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs)} lists named graph, but GML needs one")
    graph, diagram = graphs[0], Diagram(Format.GML)
    ends = {edge.text(end) for edge in graph.lists("edge") for end in ("source", "target")}
    boxes, groups = {}, []
    for node in graph.lists("node"):
        name = node.text("id")
        if name is None:
            raise InputError("a node has no id")
        if node.text("isGroup") == "1" and name not in ends:
            groups.append(node.label() or name)
            continue
        try:
            look, pos = node.child("graphics"), node.text("pos")
            if place := look.place(max_digits):
                place, diagram.y_down, diagram.flow = mirrored(place), True, "down"
            place = place or (parse_pair(pos, max_digits) if pos else node.place(max_digits))
            boxes[name] = spot(
                parse_place(look.text("w") or 0, look.text("h") or 0, max_digits) or Point(0, 0)
            )
            diagram.add_vertex(
                Vertex(name, place, node.label(), is_marked(node.text("missing")), node.style())
            )
        except InputError as error:
            raise InputError(f"node {shown(name)}: {error}") from None
    for index, edge in enumerate(graph.lists("edge")):
        tail, head = edge.text("source"), edge.text("target")
        if tail is None or head is None:
            raise InputError(f"edge number {index + 1} lacks a source or a target")
        link = Link(
            tail, head, Route(), graph.text("directed") == "1", False, edge.label(), edge.style(), index
        )
        diagram.add_link(link)
        try:
            route = _route(edge, link, diagram, boxes, max_digits)
            diagram.links[-1] = replace(link, route=route, marked=is_marked(edge.text("missing")))
        except InputError as error:
            raise InputError(f"edge {link}: {error}") from None
    name_by_labels(diagram)
    diagram.note("groups are not vertices, and their borders are no obstacle to new edges", groups)
    kinds = (edge.child("graphics").text("type") or "line" for edge in graph.lists("edge"))
    curved = [e for e, kind in zip(diagram.links, kinds, strict=True) if kind != "line" and e.route.stops]
    diagram.note("curves were replaced by the polyline through their control points", curved)
    return diagram


def _route(edge: _List, link: Link, diagram: Diagram, boxes: dict[str, complex], max_digits: int) -> Route:
    """A ``Line`` may or may not list the ends. A point in the box of an end is taken for that end."""
    tail, head = diagram.vertices[link.tail].place, diagram.vertices[link.head].place
    listed = (point.place(max_digits) for point in edge.child("graphics").child("Line").lists("point"))
    points = [mirrored(point) for point in listed if point]
    if not (tail and head):
        return Route()
    anchors = edge.child("edgeAnchor")
    for side, name, centre, at in (("Source", link.tail, tail, 0), ("Target", link.head, head, -1)):
        box = boxes[name] / 2
        away = spot(points[at]) - spot(centre) if points else None
        if away is not None and abs(away.real) <= box.real * 1.01 and abs(away.imag) <= box.imag * 1.01:
            if points[at] != centre:
                continue
            del points[at]
        share = spot(parse_place(anchors.text(f"x{side}") or 0, anchors.text(f"y{side}") or 0) or Point(0, 0))
        port = spot(centre) + complex(share.real * box.real, -share.imag * box.imag)
        end = parse_place(round(port.real, 6), round(port.imag, 6)) if share else None
        points.insert(len(points) if at else 0, end or centre)
    return full_polyline(points, tail, head) if len(points) > 1 else Route()


def _parse(text: str) -> _List:
    open_lists, key = [_List()], None
    for token in _TOKEN.finditer(text):
        word = token[0]
        if word[0] == "#":
            continue
        if key is None and word == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif key is None and (word[0].isalpha() or word[0] == "_"):
            key = word
        elif key is None or word == "]" or (word[0] == '"' and word.count('"') == 1):
            wanted = "a key" if key is None else f"a value for {shown(key)}"
            line = text.count("\n", 0, token.start()) + 1
            raise InputError(f"not valid GML: line {line} has {shown(word)} where {wanted} belongs")
        else:
            value = _List() if word == "[" else re.sub(r"&#?\w+;", _character, word.strip('"'))
            open_lists[-1].values.setdefault(key, []).append(value)
            if isinstance(value, _List):
                open_lists.append(value)
            key = None
    if key is not None or len(open_lists) > 1:
        raise InputError("not valid GML: the file ends before its last list does")
    return open_lists[0]


def _character(entity: re.Match[str]) -> str:
    return html.unescape(entity[0])
