"""GraphML. A GraphML source is added to in its own dialect. Any other gets plain data and yEd's graphics."""

from collections import defaultdict
from itertools import chain, count
from xml.etree.ElementTree import Element, SubElement

from upe_ref.formats.attribute_keys import PLACES
from upe_ref.formats.attributes import Attributes
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Route, Vertex, some
from upe_ref.formats.editors.desktop_pen import DesktopPen
from upe_ref.formats.editors.document import GRAPHML
from upe_ref.formats.editors.keys import Keys, typed
from upe_ref.formats.editors.live import Live
from upe_ref.formats.editors.live_pen import LivePen
from upe_ref.formats.editors.looks import Node, Typed
from upe_ref.formats.editors.scene import shown_as
from upe_ref.formats.graphml_reader import NAMED, GraphML
from upe_ref.formats.printout import NEW_COLOUR, Line, Printout
from upe_ref.formats.rounding import decimal, pair
from upe_ref.formats.values import count_numbers
from upe_ref.formats.xml_tree import serialized, tag, writable
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import Point

EMPTY = f'<graphml xmlns="{GRAPHML}"><graph id="{NAMED}" edgedefault="directed"/></graphml>'
COLOUR = "#{:02X}{:02X}{:02X}".format(*NEW_COLOUR)
LAYOUT = {*PLACES, "lp", "xlp", "head_lp", "tail_lp", "rects", "missing", "label", "bends"}


def write_graphml(printout: Printout) -> str:
    return _Writer(printout).text()


class _Writer:
    def __init__(self, printout: Printout) -> None:
        self._printout, source = printout, printout.source
        self._patching = source.format is Format.GRAPHML
        self._file = file = GraphML(source.document if self._patching else EMPTY)
        self._document = document = file.document
        document.allowed = None
        self._keys, self._visible = Keys(document), shown_as(file.nodes)
        pen = LivePen if isinstance(file.dialect, Live) else DesktopPen
        self._pen = pen(document, self._keys) if file.graphical or not self._patching else None
        self._plain = file.has_places or not file.graphical
        edge_keys = chain.from_iterable(document.values(edge) for edge, _ in document.edges)
        meaning = Attributes(
            Diagram(Format.GRAPHML), chain.from_iterable(n.values for n in file.nodes), edge_keys
        )
        self._names = {"node": meaning.vertex_keys, "edge": meaning.edge_keys}
        self._pairs = [
            name
            for name in map(meaning.vertex_keys.get, ("pos", "position"))
            if name and any(count_numbers(node.values.get(name)) > 1 for node in file.nodes)
        ]
        self._used = {item.get("id") for item, _ in (*document.nodes, *document.edges)}
        self._fresh = (
            n for n in map("n{}".format, count()) if n not in self._used and n not in source.vertices
        )
        self._notes: dict[str, list[object]] = defaultdict(list)

    def text(self) -> str:
        printout, document, ids = self._printout, self._document, {}
        nodes = {node.get("id"): node for node, _ in document.nodes}
        for name, vertex in printout.source.vertices.items():
            old = self._patching and not vertex.added
            node = nodes[vertex.id] if old else self._new_node(name, vertex)
            ids[name] = node.attrib["id"]
            if not (old and vertex.drawn and printout.places[name] == vertex.place):
                self._place(node, name, vertex)
        for line in printout.lines:
            self._write_edge(line, ids[line.link.tail], ids[line.link.head])
        for graph in (part for part in document.root.iter() if tag(part) == "graph"):
            graph.set("edgedefault", "directed")
        for edge, default in document.edges:
            if edge.attrib.pop("directed", "false" if default == "undirected" else "true") in ("false", "0"):
                self._notes["undirected edges were written as directed"].append(
                    Link(edge.attrib["source"], edge.attrib["target"])
                )
        self._keys.settle()
        if tag(document.root) == document.root.tag:
            document.root.set("xmlns", GRAPHML)
        elif "xmlns" not in document.root.attrib:
            document.root.set("xmlns", document.root.tag[1:].rpartition("}")[0])
        texts = (text for part in document.root.iter() for text in (part.text or "", *part.attrib.values()))
        if spelled := [text for text in dict.fromkeys(chain(ids, texts)) if text != writable(text)]:
            self._notes["characters that XML forbids were spelled out"] += spelled
        printout.notes.extend(f"{what}: {some(items)}" for what, items in self._notes.items())
        return serialized(document.root)

    def _new_node(self, name: str, vertex: Vertex) -> Element:
        own = writable(name)
        taken = own in self._used or (own != name and own in self._printout.source.vertices)
        own = next(self._fresh) if taken or (self._patching and self._file.serial) else own
        self._used.add(own)
        node = SubElement(self._document.graph, "node", id=own)
        self._clear(node, False)
        label = name if own != name and vertex.label is None else vertex.label
        self._describe(node, vertex, label, label or name, name not in self._printout.old)
        if self._file.serial and self._file.name_key:
            self._set(node, self._file.name_key, Typed(name))
        return node

    def _write_edge(self, line: Line, tail: str, head: str) -> None:
        link, turned = line.link, False
        if self._patching and link.index is not None:
            edge = self._document.edges[link.index][0]
            if turned := self._visible[edge.attrib["source"]].id != tail:
                edge.attrib |= {"source": edge.attrib["target"], "target": edge.attrib["source"]}
            self._clear(edge, line.new or turned)
            if not (line.new or turned):
                return
            if self._pen:
                self._pen.dress(edge, link.label, self._colour(line.new), None)
        else:
            edge = SubElement(self._document.graph, "edge", source=tail, target=head)
            self._clear(edge, True)
            self._describe(edge, link, link.label, link.label, line.new)
        self._mark(edge, not line.points)
        edge.attrib = {
            name: value for name, value in edge.items() if name not in ("sourceport", "targetport")
        }
        bends = list(line.points[1:-1])
        if self._pen:
            self._pen.route(edge, bends, (self._shown(tail), self._shown(head)), turned)
        if self._plain and bends:
            self._set(edge, "bends", Typed(" ".join(pair(bend, " ") for bend in bends)))

    def _describe(
        self, item: Element, what: Vertex | Link, label: str | None, text: str | None, new: bool
    ) -> None:
        """The graphics come first, since networkx lets them overwrite the plain data before them."""
        native = what.style.native if what.style.format is Format.GRAPHML else None
        if not (self._pen and self._pen.dress(item, text, self._colour(new), native)) and native is not None:
            self._notes["the look that the bigger graph gives could not be kept"].append(text or str(what))
        attributes = what.style.attributes
        if label is not None and self._plain and label != attributes.get(self._file.name_key or "name"):
            self._set(item, "label", Typed(label))
        for name, value in attributes.items():
            if value is None or name in LAYOUT or (isinstance(what, Link) and effect(name, value)):
                continue
            self._keys.set(item, writable(str(name)), typed(value))

    def _place(self, node: Element, name: str, vertex: Vertex) -> None:
        place = self._printout.places.get(name)
        self._mark(node, place is None)
        if self._pen:
            self._pen.dress(node, vertex.label or name, self._colour(name not in self._printout.old), None)
        if place is None:
            return
        if self._pen:
            self._pen.place(node, place)
        for key in self._pairs:
            self._set(node, key, Typed(pair(place)))
        if self._plain and (not self._pairs or {"x", "y"} <= self._names["node"].keys()):
            self._set(node, "x", Typed.of(decimal(place.x, place.w), "double"))
            self._set(node, "y", Typed.of(decimal(place.y, place.w), "double"))

    def _clear(self, item: Element, route: bool) -> None:
        """Blank the data and defaults that would hide an item, leave it undirected or give it a ``route``."""
        for name, value in self._document.values(item).items():
            found = effect(name, value)
            if found and (route or found.hidden or (tag(item) == "edge" and not found.directed)):
                self._keys.set(item, name, Typed(""), widen=True)

    def _mark(self, item: Element, missing: bool) -> None:
        name = self._names[tag(item)].get("missing", "missing")
        old = self._document.values(item).get(name)
        if missing or old is not None:
            numeric = typed(old or "").kind not in ("boolean", "string")
            self._set(item, name, Typed.of(str(int(missing) if numeric else missing).lower(), "boolean"))

    def _set(self, item: Element, meaning: str, value: Typed) -> None:
        """Under the name that the document has for it."""
        self._keys.set(item, self._names[tag(item)].get(meaning, meaning), value, widen=True)

    def _shown(self, name: str) -> Node:
        return self._visible.get(name) or Node(name)

    def _colour(self, new: bool) -> str:
        return COLOUR if self._printout.stands_out(new) else "#50555E"


def effect(name: object, value: object) -> Link | None:
    """What an attribute makes of a straight, directed and visible edge, if that is anything else."""
    diagram = Diagram(Format.GRAPHML, {"a": Vertex("a", Point(0, 0)), "b": Vertex("b", Point(0, 1))})
    try:
        link = Attributes(diagram, (), [name]).link(Link("a", "b"), {name: value})
    except InputError:
        return Link("a", "b")
    return link if diagram.unread or link.route != Route() or not link.directed or link.hidden else None
