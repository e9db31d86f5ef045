"""GraphML. A GraphML source is added to in its own flavour, plain or yEd's; any other gets both flavours."""

from collections.abc import Mapping
from copy import deepcopy
from itertools import count
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from upe_ref.formats.diagram.coordinates import parse_place, shifted
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.diagram.parts import Format, Link, Vertex
from upe_ref.formats.graphml_reader import Document, graphics
from upe_ref.formats.printout import NEW_COLOUR, Line, Printout
from upe_ref.formats.rounding import decimal, pair
from upe_ref.formats.xml_tree import children, find, tag, writable
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import Point

_GRAPHML, _YED = "http://graphml.graphdrawing.org/xmlns", "http://www.yworks.com/xml/graphml"
_Y = f"{{{_YED}}}"
_EMPTY = '<graphml><graph id="G" edgedefault="directed"/></graphml>'
_COLOUR = "#{:02X}{:02X}{:02X}".format(*NEW_COLOUR)
_LAYOUT = {"pos", "lp", "xlp", "head_lp", "tail_lp", "rects", "missing", "label"}


def write_graphml(printout: Printout) -> str:
    try:
        return _Writer(printout).text()
    except RecursionError:
        raise InputError("the GraphML is nested too deeply to be written") from None


class _Writer:
    def __init__(self, printout: Printout) -> None:
        self._printout, source = printout, printout.source
        self._patching = source.format is Format.GRAPHML
        self._document = document = Document(source.document if self._patching else _EMPTY)
        self._yed = source.y_down or not self._patching
        names = set(document.key_names.values())
        self._plain = not (self._patching and source.y_down) or {"x", "y"} <= names
        self._pos = "pos" in names
        self._keys = {
            (key.get("for", "all"), key.get("yfiles.type") or document.key_names[key.get("id")]): key.get(
                "id", ""
            )
            for key in children(document.root, "key")
        }
        self._used = {element.get("id") for element in document.root.iter()}
        self._serials = {prefix: count() for prefix in "nd"}

    def text(self) -> str:
        printout, document, ids = self._printout, self._document, {}
        nodes = {node.get("id"): node for node in document.nodes}
        for name, vertex in printout.source.vertices.items():
            if self._patching and not vertex.added:
                ids[name], node = vertex.id, nodes[vertex.id]
            else:
                renumber = (self._patching and printout.source.serial) or writable(name) in self._used
                ids[name] = (
                    self._fresh("n")
                    if renumber and (self._patching or name != writable(name))
                    else writable(name)
                )
                self._used.add(ids[name])
                node = SubElement(document.graph, "node", id=ids[name])
                self._describe(
                    node, vertex, name if ids[name] != name and vertex.label is None else vertex.label
                )
            if (
                node.get("id") not in nodes
                or vertex.added
                or not vertex.drawn
                or printout.places[name] != vertex.place
            ):
                self._place(node, name, vertex)
        for line in printout.lines:
            link = line.link
            if self._patching and link.index is not None:
                edge = document.edges[link.index][0]
                if not line.new:
                    continue
            else:
                edge = SubElement(document.graph, "edge")
                self._describe(edge, link, link.label)
            edge.attrib |= {"source": ids[link.tail], "target": ids[link.head]}
            self._route(edge, line)
        document.graph.attrib.setdefault("edgedefault", "directed")
        return self._serialized()

    def _describe(self, item: Element, what: Vertex | Link, label: str | None) -> None:
        if label is not None and self._plain:
            self._set(item, "label", label)
        attributes: Mapping[Any, Any] = what.style.attributes
        for name, value in attributes.items():
            if name not in _LAYOUT and name not in ("x", "y", "bends"):
                self._set(item, str(name), str(value))
        look = what.style.native if what.style.format is Format.GRAPHML else None
        if self._yed and look is not None and all(part.get("refid") is None for part in look.iter()):
            self._data(item, f"{tag(item)}graphics").append(deepcopy(look))

    def _place(self, node: Element, name: str, vertex: Vertex) -> None:
        place = self._printout.places.get(name)
        self._mark(node, place is None)
        if self._yed:
            look = graphics(node)
            if look is None:
                look = SubElement(self._data(node, "nodegraphics"), _Y + "ShapeNode")
                colour = _COLOUR if self._printout.stands_out(name not in self._printout.old) else "#50555E"
                SubElement(look, _Y + "Fill", color=colour)
                label = SubElement(look, _Y + "NodeLabel", modelName="eight_pos", modelPosition="e")
                label.text = writable(name if vertex.label is None else vertex.label)
                SubElement(look, _Y + "Shape", type="ellipse")
            if place:
                box = _first(look, "Geometry", width="10", height="10")
                size = parse_place(box.get("width", 0), box.get("height", 0)) or Point(0, 0)
                x, y, w = shifted(mirrored(place), Point(-size.x, -size.y, 2 * size.w))
                box.attrib |= {"x": decimal(x, w), "y": decimal(y, w)}
        if place and self._pos:
            self._set(node, "pos", pair(place))
        if place and self._plain and (not self._pos or ("node", "x") in self._keys):
            self._set(node, "x", decimal(place.x, place.w), "double")
            self._set(node, "y", decimal(place.y, place.w), "double")

    def _route(self, edge: Element, line: Line) -> None:
        self._mark(edge, not line.points)
        bends = line.points[1:-1]
        if self._yed:
            look = graphics(edge)
            if look is None:
                look = SubElement(self._data(edge, "edgegraphics"), _Y + "PolyLineEdge")
                colour = _COLOUR if self._printout.stands_out(line.new) else "#50555E"
                SubElement(look, _Y + "LineStyle", color=colour, type="line", width="1.0")
                SubElement(look, _Y + "Arrows", source="none", target="standard")
                if line.link.label:
                    SubElement(look, _Y + "EdgeLabel").text = writable(line.link.label)
            look.tag = _Y + "PolyLineEdge"
            look[:] = [part for part in look if tag(part) not in ("Path", "Arc")]
            path = _first(look, "Path", sx="0", sy="0", tx="0", ty="0")
            for x, y, w in map(mirrored, bends):
                SubElement(path, _Y + "Point", x=decimal(x, w), y=decimal(y, w))
        if self._plain and (bends or "bends" in self._document.data(edge)):
            self._set(edge, "bends", " ".join(pair(bend, " ") for bend in bends))

    def _mark(self, item: Element, missing: bool) -> None:
        if missing or "missing" in self._document.data(item):
            self._set(item, "missing", "true" if missing else "false", "boolean")

    def _set(self, item: Element, name: str, value: str, kind: str = "string") -> None:
        self._data(item, name, kind).text = writable(value)

    def _data(self, item: Element, name: str, kind: str | None = None) -> Element:
        """The item's data of that name, declared and added if need be. With no kind it is yEd's graphics."""
        key = self._keys.get((tag(item), name)) or self._keys.get(("all", name))
        if key is None:
            key = self._keys[tag(item), name] = self._fresh("d")
            meaning = {"attr.name": writable(name), "attr.type": kind} if kind else {"yfiles.type": name}
            root = self._document.root
            root.insert(
                list(root).index(self._document.graph),
                Element("key", {"id": key, "for": tag(item)} | meaning),
            )
        found = next((data for data in children(item, "data") if data.get("key") == key), None)
        return SubElement(item, "data", key=key) if found is None else found

    def _fresh(self, prefix: str) -> str:
        taken = self._used, self._printout.source.vertices
        names = (f"{prefix}{number}" for number in self._serials[prefix])
        return next(name for name in names if not any(name in some for some in taken))

    def _serialized(self) -> str:
        """With the customary prefixes, set here since ElementTree's table of them is global."""
        root = self._document.root
        for element in root.iter():
            element.tag = element.tag.removeprefix(f"{{{_GRAPHML}}}").replace(_Y, "y:")
        root.attrib |= {"xmlns": _GRAPHML} | (
            {"xmlns:y": _YED} if any(e.tag[:2] == "y:" for e in root.iter()) else {}
        )
        labels = [(e, e.text) for e in root.iter() if e.tag.endswith("Label")]
        indent(root)
        for element, text in labels:
            element.text = text
        return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode") + "\n"


def _first(look: Element, name: str, **attributes: str) -> Element:
    """The part of that name, put first if there is none."""
    part = find(look, name)
    if part is None:
        look.insert(0, part := Element(_Y + name, attributes))
    return part
