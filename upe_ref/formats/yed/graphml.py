"""Plain GraphML, as networkx, Gephi, OGDF, igraph and Cytoscape write it, with geometry in generic
attributes.

The dialects of yEd build on the two classes here, which do all that has to do with nodes, edges and data.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any, ClassVar, Self
from xml.etree.ElementTree import Element

from upe_ref.diagram.attributes import PLACES, Values
from upe_ref.diagram.coordinates import truth
from upe_ref.diagram.looks import Conventions
from upe_ref.diagram.model import Diagram, DiagramEdge, Format
from upe_ref.formats.xml_tree import XmlSource, children, serialized, tag, writable
from upe_ref.formats.yed.graph_file import EdgeGraphics, FileEdge, FileItem, FileNode, FileWriter, GraphFile
from upe_ref.formats.yed.graphml_tree import GRAPHML, DataWriter, GraphMLTree, Typed, typed
from upe_ref.formats.yed.looks import add_looks
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.notes import Notes

_NAMED = "named"
"""We give this id to a graph whose ids are names, however serial they look."""
BLANK = f'<graphml xmlns="{GRAPHML}"><graph id="{_NAMED}" edgedefault="directed"/></graphml>'


class GraphMLFile(GraphFile):
    kind: ClassVar[str | None] = "graphml"

    def __init__(self, tree: GraphMLTree) -> None:
        self.tree = tree
        self.elements: dict[FileItem, Element] = {node.get("id", ""): node for node, _ in tree.nodes}
        self.elements |= {number: edge for number, (edge, _) in enumerate(tree.edges)}
        nodes = [self._node(element, parent) for element, parent in tree.nodes]
        # Generic positions have y growing upward, even beside yEd's graphics.
        has_places = any(key.lower() in PLACES for node in nodes for key in node.values)
        styled = any(self.has_graphics(node.id) for node in nodes)
        graphical = any(node.box for node in nodes) or (styled and not has_places)
        edges = [self._edge(element, default) for element, default in tree.edges]
        super().__init__(nodes, edges, graphical, y_down=graphical and not has_places)
        self.header = tree.values(tree.graph)
        self.name_key = "name" if not styled and _names_are_data(tree) else None
        pattern = r"n?\d+" if self.name_key else r"n\d+(::n\d+)*"
        self.serial = (
            (graphical or self.name_key is not None)
            and tree.graph.get("id") != _NAMED
            and all(re.fullmatch(pattern, node.id) for node in nodes if not node.group)
        )

    def new_diagram(self) -> Diagram:
        if self.graphical:
            return Diagram(Format.GRAPHML, y_down=True, to_scale=True, flow="down")
        return Diagram(Format.GRAPHML)

    def finish_reading(self, diagram: Diagram) -> None:
        if any(default is None and edge.get("directed") is None for edge, default in self.tree.edges):
            diagram.notes.add("there is no edgedefault, so edges are taken as directed")
        self.tree.allowed = None  # Looks and writing use the same resources a few times more.

    def add_looks(self, diagram: Diagram) -> Conventions:
        return add_looks(diagram, self)

    def copy(self) -> Self:
        tree = self.tree.copy()
        tree.allowed = None
        return type(self)(tree)

    def writer(self, decimals: int) -> FileWriter:
        return GraphMLWriter(self.copy(), decimals)

    def graphics(self, edge: int, source: FileNode, target: FileNode) -> EdgeGraphics:
        element, graphics = self.elements[edge], self._edge_graphics(edge, source, target)
        if graphics.route is not None or graphics.unread:
            return graphics
        for end in ("source", "target"):
            port = self.tree.ports.get((element.get(end), element.get(f"{end}port")))
            if port is not None and any(key.lower() in PLACES for key in self.tree.values(port)):
                return replace(
                    graphics, unread=f"the port {shown(port.get('name'))} with a position of its own"
                )
        return replace(graphics, unread=self._foreign(element))

    def values(self, element: Element) -> dict[str, str]:
        """Return the generic attributes of an element."""
        return self.tree.values(element)

    def _node_graphics(self, element: Element, node: FileNode) -> FileNode:
        """Return the node with what the dialect says of it."""
        return node

    def _edge_graphics(self, edge: int, source: FileNode, target: FileNode) -> EdgeGraphics:
        return EdgeGraphics()

    def _owns(self, key: str, data: Element) -> bool:
        """Tell whether some data are the dialect's graphics."""
        return False

    def _node(self, element: Element, parent: str | None) -> FileNode:
        name = element.get("id")
        if name is None:
            raise InputError("a node has no id")
        with blaming(f"node {shown(name)}"):
            group = bool(children(element, "graph"))
            node = FileNode(name, self.values(element), parent, group, unread=self._foreign(element))
            return self._node_graphics(element, node)

    def _edge(self, element: Element, default: str | None) -> FileEdge:
        source, target = element.get("source"), element.get("target")
        with blaming(f"the edge from {shown(source)} to {shown(target)}"):
            directed = truth("directed", element.get("directed") or default != "undirected")
            return FileEdge(source, target, directed, self.values(element))

    def _foreign(self, item: Element) -> str | None:
        """Name an element that holds coordinates, and that is of no dialect that we know."""
        holders = [data for key, data in self.tree.data(item) if not self._owns(key, data)]
        extras = [part for part in item if tag(part) not in ("data", "desc", "port", "graph")]
        for root in (*extras, *(part for data in holders for part in data)):
            for part in root.iter():
                names = {name.lower() for name in (*part.attrib, *map(tag, part))}
                if names >= {"x", "y"} or names & {"points", "location", "pos"}:
                    return f"coordinates in <{tag(part)}>"
        return None


def _names_are_data(tree: GraphMLTree) -> bool:
    """Tell whether nodes are named by a datum, as in igraph and Cytoscape.

    Their files differ from networkx's in the keys that they declare.
    """
    ids = {key for key in tree.keys if tree.name(key) == "name"}
    return bool(
        ids & {"name", "v_name"} or (ids and {"SUID", "shared name"} & set(map(tree.name, tree.keys)))
    )


class GraphMLWriter(FileWriter):
    file: GraphMLFile

    def __init__(self, file: GraphMLFile, decimals: int) -> None:
        self._tree, self._source = file.tree, XmlSource(file.tree.text, file.tree.root)
        super().__init__(file, decimals)
        self._data, self.elements = DataWriter(file.tree), file.elements
        self._edge_numbers = count(len(file.edges))
        self._used = {element.get("id") for element in self.elements.values()}
        self._labelled = any("label" in node.values for node in file.nodes.values())
        self._spelled: list[str] = []

    def add_node(self, name: str, label: str | None, parent: str | None) -> str:
        file, graph = self.file, self._tree.graph if parent is None else self._inside(parent)
        own = writable(name)
        self._spelled += [name] * (own != name)
        if file.serial or own in self._used or (own != name and own in self.reserved):
            own = self._fresh("n" if parent is None else f"{parent}::n", len(children(graph, "node")))
        self._used.add(own)
        self.elements[own] = self._insert(graph, Element("node", id=own))
        if file.serial and file.name_key:
            self.put(own, file.name_key, name, widen=True)
        if self.plain and (label is not None or self._labelled or (own != name and not file.serial)):
            self.put(own, file.vertex_keys.get("label", "label"), label or name, widen=True)
        return own

    def add_edge(self, source: str, target: str, label: str | None) -> int:
        number, graph, has_edges = next(self._edge_numbers), self._tree.graph, bool(self.file.edges)
        edge = self.elements[number] = self._insert(graph, Element("edge"))
        if has_edges and "id" in self.elements[0].attrib:
            edge.set("id", own := self._fresh("e", len(children(graph, "edge")) - 1))
            self._used.add(own)
        edge.attrib |= {"source": source, "target": target}
        if has_edges and all("directed" in old.attrib for old, _ in self._tree.edges):
            edge.set("directed", self.elements[0].attrib["directed"])
        if label and self.plain:
            self.put(number, self.file.edge_keys.get("label", "label"), label, widen=True)
        return number

    def remove(self, items: Sequence[FileItem]) -> None:
        gone = {self.elements[item] for item in items}
        for graph in [element for element in self._tree.root.iter() if tag(element) == "graph"]:
            graph[:] = [part for part in graph if part not in gone]

    def values(self, item: FileItem) -> Values:
        return self.file.values(self.elements[item])

    def put(self, item: FileItem, name: str, value: Any, widen: bool = False) -> None:
        element = self.elements[item]
        if name in self.values(item):
            element.attrib.pop(name, None)
        if value is None:
            own = [data for data in children(element, "data") if self._tree.name(data.get("key", "")) == name]
            element[:] = [part for part in element if part not in own]
        if value is not None:
            self._data.set(element, writable(name), typed(value), widen)
        elif name in self.values(item):  # A default shows through, and an empty value hides it.
            self._data.set(element, name, Typed(""), widen=True)

    def straighten(self, edge: int, turn: bool) -> None:
        element = self.elements[edge]
        element.attrib = {
            key: value for key, value in element.items() if key not in ("sourceport", "targetport")
        }
        if turn:
            element.attrib |= {"source": element.attrib["target"], "target": element.attrib["source"]}

    def make_directed(self, notes: Notes) -> None:
        for element in self._tree.root.iter():
            if tag(element) == "graph":
                element.set("edgedefault", "directed")
        for number, element in self.elements.items():
            if isinstance(number, int):
                element.attrib.pop("directed", None)
                if number < len(self.file.edges) and not self.file.edges[number].directed:
                    ends = DiagramEdge(element.attrib["source"], element.attrib["target"])
                    notes.collect("undirected edges were written as directed", ends)

    def text(self, notes: Notes) -> str:
        self._data.settle()
        # New elements have no namespace, so GraphML's must be the default one.
        root = self._tree.root
        root.attrib.setdefault("xmlns", root.tag[1:].rpartition("}")[0] or GRAPHML)
        texts = (text for part in root.iter() for text in (part.text or "", *part.attrib.values()))
        spelled = [text for text in dict.fromkeys(chain(self._spelled, texts)) if text != writable(text)]
        notes.add_about("characters that XML forbids were spelled out", spelled)
        return serialized(root) if self._tree.text == BLANK else self._source.text()

    def _inside(self, group: str) -> Element:
        if not children(node := self.elements[group], "graph"):
            node.append(Element("graph", id=f"{group}:", edgedefault="directed"))
        return children(node, "graph")[0]

    def _fresh(self, prefix: str, first: int) -> str:
        names = (f"{prefix}{number}" for number in count(first))
        return next(name for name in names if name not in self._used and name not in self.reserved)

    def _insert(self, graph: Element, item: Element) -> Element:
        """Put an item after the last of its kind, in the namespace of its graph."""
        last = next((at for at in reversed(range(len(graph))) if tag(graph[at]) == item.tag), len(graph))
        item.tag = graph.tag.removesuffix("graph") + item.tag
        graph.insert(last + 1, item)
        return item
