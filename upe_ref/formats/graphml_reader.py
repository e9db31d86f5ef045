"""GraphML: plain, with generic data such as x, y and bends, or in one of yEd's dialects."""

import re
from dataclasses import replace
from functools import partial
from xml.etree.ElementTree import Element

from upe_ref.formats.attribute_keys import PLACES
from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.editors.desktop import Desktop
from upe_ref.formats.editors.document import Document
from upe_ref.formats.editors.live import Live, roles
from upe_ref.formats.editors.looks import Look, Node, Wire
from upe_ref.formats.editors.scene import Scene
from upe_ref.formats.values import truth
from upe_ref.formats.xml_tree import children, tag
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import MAX_DIGITS

NAMED = "named"
"""The id that we give to a graph whose ids are names, however serial they look."""


def read_graphml(text: str, max_digits: int) -> Diagram:
    file = GraphML(text, max_digits)
    document, diagram = file.document, Diagram(Format.GRAPHML, document=text)
    if file.graphical:
        diagram.y_down, diagram.to_scale, diagram.flow = True, True, "down"
    wires = [file.wire(edge, default) for edge, default in document.edges]
    scene = Scene(diagram, file.nodes, wires, max_digits, file.graphical and not file.has_places)
    scene.add_vertices()
    if file.serial:
        scene.rename(file.name_key)
    scene.add_links(document.values(document.graph))
    if any(default is None and edge.get("directed") is None for edge, default in document.edges):
        diagram.notes.append("there is no edgedefault, so edges are taken as directed")
    return diagram


class GraphML:
    """A document, with its dialect and its nodes."""

    def __init__(self, text: str, max_digits: int = MAX_DIGITS) -> None:
        self.document = document = Document(text)
        live = {"NodeGeometry", "NodeLabels", "NodeStyle"} & set(roles(document).values())
        self.dialect = Live(document, max_digits) if live else Desktop(document, max_digits)
        self.nodes = [self._node(element, parent) for element, parent in document.nodes]
        self.has_places = any(key.lower() in PLACES for node in self.nodes for key in node.values)
        """Whether there are generic positions. Their y grows upward, also beside yEd's graphics."""
        styled = any(node.native is not None for node in self.nodes)
        self.graphical = any(node.box for node in self.nodes) or (styled and not self.has_places)
        self.name_key = "name" if not styled and _names_are_data(document) else None
        pattern = r"n?\d+" if self.name_key else r"n\d+(::n\d+)*"
        self.serial = (
            (self.graphical or self.name_key is not None)
            and document.graph.get("id") != NAMED
            and all(re.fullmatch(pattern, node.id) for node in self.nodes if not node.group)
        )

    def wire(self, edge: Element, default: str | None) -> Wire:
        source, target = edge.get("source"), edge.get("target")
        try:
            directed = truth("directed", edge.get("directed") or default != "undirected")
            return Wire(source, target, directed, self._values(edge), partial(self._look, edge))
        except InputError as error:
            raise InputError(f"the edge from {shown(source)} to {shown(target)}: {error}") from None

    def _node(self, element: Element, parent: str | None) -> Node:
        name = element.get("id")
        if name is None:
            raise InputError("a node has no id")
        try:
            group = bool(children(element, "graph"))
            node = Node(name, self._values(element), parent, group, unread=self._foreign(element))
            return self.dialect.node(element, node)
        except InputError as error:
            raise InputError(f"node {shown(name)}: {error}") from None

    def _values(self, item: Element) -> dict[str, str]:
        own = self.dialect.roles if isinstance(self.dialect, Live) else ()
        return self.document.values(item, own)

    def _look(self, edge: Element, tail: Node, head: Node) -> Look:
        look = self.dialect.edge(edge, tail, head)
        if look.route is not None or look.unread:
            return look
        for end in ("source", "target"):
            port = self.document.ports.get((edge.get(end), edge.get(f"{end}port")))
            if port is not None and any(key.lower() in PLACES for key in self.document.values(port)):
                return replace(look, unread=f"the port {shown(port.get('name'))} with a position of its own")
        return replace(look, unread=self._foreign(edge))

    def _foreign(self, item: Element) -> str | None:
        """An element of no dialect that we know, which holds coordinates."""
        holders = [data for key, data in self.document.data(item) if not self.dialect.owns(key, data)]
        extras = [part for part in item if tag(part) not in ("data", "desc", "port", "graph")]
        for root in (*extras, *(part for data in holders for part in data)):
            for part in root.iter():
                names = {name.lower() for name in (*part.attrib, *map(tag, part))}
                if names >= {"x", "y"} or names & {"points", "location", "pos"}:
                    return f"coordinates in <{tag(part)}>"
        return None


def _names_are_data(document: Document) -> bool:
    """igraph and Cytoscape number their nodes. Unlike networkx's, their keys have ids that tell them."""
    ids = {key for key in document.keys if document.name(key) == "name"}
    return bool(
        ids & {"name", "v_name"} or (ids and {"SUID", "shared name"} & set(map(document.name, document.keys)))
    )
