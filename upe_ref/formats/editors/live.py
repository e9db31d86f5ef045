"""The GraphML of yEd Live and of yFiles 3. Its y grows down, and coordinates are absolute at any depth.

A closed folder, and an edge that ends at one, are shown as their view states say, not as their own data do.
"""

import re
from dataclasses import replace
from typing import NamedTuple
from xml.etree.ElementTree import Element

from upe_ref.formats.diagram.coordinates import (
    parse_coordinate,
)
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.diagram.parts import Route
from upe_ref.formats.editors.document import Document
from upe_ref.formats.editors.live_geometry import Geometry
from upe_ref.formats.editors.looks import Look, Node, Shape
from upe_ref.formats.editors.xaml import NULL, Value, Xaml, kind
from upe_ref.formats.values import word
from upe_ref.formats.xml_tree import attribute
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import MAX_DIGITS, Point

_ROLES = re.compile(r"(Node|Edge|Port)(Geometry|Labels|Style|ViewState|LocationParameter)")
_POLYLINES = ("", "PolylineEdgeStyle", "BpmnEdgeStyle", "DemoEdgeStyle")


class Outfit(NamedTuple):
    """What a writer needs to show an item in another file as it is shown in this one."""

    parts: dict[str, Element]
    size: Point | None
    shared: dict[str, Element]
    namespaces: dict[str, str]


def roles(document: Document) -> dict[str, str]:
    """yFiles' name for each key that is one of its own. It goes by the key's URI, if there is one."""
    found = {}
    for name, key in document.keys.items():
        uri = attribute(key, "attr.uri") or ""
        if "yworks.com" in uri or (_ROLES.fullmatch(document.name(name)) and "attr.type" not in key.attrib):
            found[name] = uri.rpartition("/")[2] or document.name(name)
    return found


def view_key(tail: Node, head: Node) -> str:
    """The key of an edge's view state names its visible ends, and whether each is collapsed or expanded."""
    return "".join(f"{end.id}|{'c' if end.closed else 'x'}|" for end in (tail, head)) + "view"


class Live:
    def __init__(self, document: Document, max_digits: int = MAX_DIGITS) -> None:
        self._document, self._max_digits = document, max_digits
        self.xaml, self.roles = Xaml(document), roles(document)
        self._geometry = Geometry(self.xaml, max_digits)

    def owns(self, key: str, data: Element) -> bool:
        return key in self.roles

    def parts(self, item: Element) -> dict[str, Element]:
        """The item's data by role, without the Node, Edge or Port in front."""
        data = ((self.roles[key], data) for key, data in self._document.data(item) if key in self.roles)
        return {re.sub("^(Node|Edge|Port)", "", role): part for role, part in data}

    def node(self, element: Element, node: Node) -> Node:
        xaml, parts = self.xaml, self.parts(element)
        closed = word(xaml.content(parts.get("Expanded"))) in ("false", "0")
        box, label = (
            self._geometry.box(xaml.content(parts.get("Geometry"))),
            self._label(xaml.items(parts.get("Labels"))),
        )
        for state in xaml.items(parts.get("ViewState"))[:1] if closed else ():
            box = self._geometry.box(xaml.get(state, "Layout")) or box
            label = self._label(xaml.listed(state, "Labels")) or label
        outfit = Outfit({} if node.group else parts, box.size if box else None, xaml.shared, xaml.namespaces)
        return replace(node, box=box, label=label, closed=closed, native=outfit)

    def edge(self, element: Element, tail: Node, head: Node) -> Look:
        xaml, parts = self.xaml, self.parts(element)
        style, label = xaml.content(parts.get("Style")), self._label(xaml.items(parts.get("Labels")))
        key, remark = view_key(tail, head), None
        states = [state for state in xaml.items(parts.get("ViewState")) if attribute(state, "Key") == key]
        if states and (tail.closed or head.closed):
            bends, own = xaml.listed(states[0], "Bends"), xaml.get(states[0], "Style")
            style, label = (
                style if own is None else own,
                self._label(xaml.listed(states[0], "Labels")) or label,
            )
            ports = [
                xaml.get(xaml.get(states[0], f"{e}Port"), "LocationParameter") for e in ("Source", "Target")
            ]
        elif (element.get("source"), element.get("target")) != (tail.id, head.id):
            bends, ports = [], [None, None]
            remark = (
                "warning: edges at closed folders are taken as straight, as the file has no route for them"
            )
        else:
            bends = xaml.items(parts.get("Geometry"))
            if isinstance(text := xaml.content(parts.get("Geometry")), str) and text.strip() not in (
                "",
                NULL,
            ):
                raise InputError("its EdgeGeometry is text, not a list of y:Bend")
            ports = [self._parameter(element, end) for end in ("source", "target")]
        outfit = Outfit(parts, None, xaml.shared, xaml.namespaces)
        look = Look(None, label, self._arrows(style), self._is_invisible(style), outfit, remark)
        if not (tail.box and head.box):
            return replace(look, unread="bends between nodes with no NodeGeometry" if bends else None)
        start, end = self._geometry.port(ports[0], tail.box), self._geometry.port(ports[1], head.box)
        if not (start and end):
            return replace(look, unread=f"a port placed by {shown(kind(ports[1] if start else ports[0]))}")
        line = [start, *(mirrored(self._geometry.point(bend, "Location")) for bend in bends), end]
        shaped = self._shaped(look, style, line, tail.box.centre, head.box.centre)
        unsaid = shaped.route == Route() and "Geometry" not in parts
        return replace(shaped, route=None) if unsaid else shaped

    def _shaped(self, look: Look, style: Value, line: list[Point], tail: Point, head: Point) -> Look:
        name = kind(style)
        if name == "BridgeEdgeStyle":
            return replace(look, unread="a BridgeEdgeStyle")
        if name == "ArcEdgeStyle":
            size, over = parse_coordinate(self.xaml.text(style, "height") or 0, self._max_digits)
            remark = (
                "warning: arcs were taken as parabolas, with a positive height to the left of their course"
            )
            fixed = word(self.xaml.text(style, "fixedHeight")) != "false"
            return replace(look, remark=remark if size else None).arched(line, tail, head, size / over, fixed)
        if name == "ArrowEdgeStyle":
            line = [line[0], line[-1]]
        elif name not in (*_POLYLINES, "BezierEdgeStyle"):
            look = replace(look, remark=f"warning: edges of the style {shown(name)} were taken as polylines")
        return look.along(line, tail, head, Shape.BEZIER if name == "BezierEdgeStyle" else Shape.POLYLINE)

    def _parameter(self, edge: Element, end: str) -> Value:
        name = edge.get(f"{end}port")
        if name is None:
            return None
        if (edge.get(end), name) not in self._document.ports:
            raise InputError(f"its {end} has no port {shown(name)}")
        return self.xaml.content(
            self.parts(self._document.ports[edge.get(end), name]).get("LocationParameter")
        )

    def _arrows(self, style: Value) -> tuple[bool, bool] | None:
        arrows = [self.xaml.get(style, f"{end}Arrow") for end in ("source", "target")]
        types = [self.xaml.text(a, "type") or "default" if isinstance(a, Element) else a for a in arrows]
        at_source, at_target = (word(t).rpartition(".")[2] not in ("", "none", NULL.lower()) for t in types)
        return None if arrows == [None, None] else (at_source, at_target)

    def _is_invisible(self, style: Value) -> bool:
        paint = self.xaml.get(style, "stroke")
        paint = self.xaml.get(paint, "fill") if isinstance(paint, Element) else paint
        clear = isinstance(paint, str) and re.fullmatch(r"#00[0-9a-f]{6}|transparent|\{x:null\}", word(paint))
        return bool(clear) or kind(style) == "VoidEdgeStyle" or word(style).endswith(".void_edge_style")

    def _label(self, labels: list[Element]) -> str | None:
        return next(filter(None, ((self.xaml.text(label, "Text") or "").strip() for label in labels)), None)
