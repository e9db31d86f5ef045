"""Adding nodes, edges and data to GraphML of any dialect."""

from itertools import count
from typing import Any
from xml.etree.ElementTree import Element

from upe_ref.formats.editing.editor import Editor, Item
from upe_ref.formats.editing.xml_source import XmlSource
from upe_ref.formats.editors.document import GRAPHML
from upe_ref.formats.editors.keys import Keys, typed
from upe_ref.formats.editors.looks import Typed
from upe_ref.formats.graphml_reader import GraphML
from upe_ref.formats.xml_tree import children, tag, writable


class GraphMLEditor(Editor):
    def __init__(self, text: str, file: GraphML) -> None:
        self._file, self._document = file, file.document
        self._source, self._document.allowed = XmlSource(text, file.document.root), None
        wires = [file.wire(edge, default) for edge, default in file.document.edges]
        super().__init__(file.nodes, wires, file.graphical, file.graphical and not file.has_places)
        self._data = Keys(file.document)
        self.elements: dict[Item, Element] = {node.attrib["id"]: node for node, _ in file.document.nodes}
        self.elements |= {number: edge for number, (edge, _) in enumerate(file.document.edges)}
        self._edges = count(len(wires))
        self._used = {element.get("id") for element in self.elements.values()}

    def add_node(self, name: str, label: str | None, parent: str | None) -> str:
        graph = self._document.graph if parent is None else self._inside(parent)
        own = writable(name)
        if self._file.serial or own in self._used:
            own = self._fresh("n" if parent is None else f"{parent}::n", len(children(graph, "node")))
        self._used.add(own)
        self.elements[own] = self._insert(graph, Element("node", id=own))
        if self._file.serial and self._file.name_key:
            self.put(own, self._file.name_key, name)
        labelled = any("label" in node.values for node in self.nodes.values())
        if self.plain and (label not in (None, name) or labelled or (own != name and not self._file.serial)):
            self.put(own, "label", label or name)
        return own

    def add_edge(self, source: str, target: str, label: str | None) -> int:
        number, graph = next(self._edges), self._document.graph
        edge = self.elements[number] = self._insert(graph, Element("edge"))
        if self.wires and "id" in self.elements[0].attrib:
            edge.set("id", own := self._fresh("e", len(children(graph, "edge")) - 1))
            self._used.add(own)
        edge.attrib |= {"source": source, "target": target}
        if self.wires and all("directed" in old.attrib for old, _ in self._document.edges):
            edge.set("directed", self.elements[0].attrib["directed"])
        if label and self.plain:
            self.put(number, "label", label)
        return number

    def put(self, item: Item, name: str, value: Any) -> None:
        element = self.elements[item]
        if name in self.values(item):
            element.attrib.pop(name, None)
        if value is None:
            own = [data for data in children(element, "data") if self._name(data) == name]
            element[:] = [part for part in element if part not in own]
        if value is not None or name in self._document.values(element):
            geometry = value is None or (isinstance(value, Typed) and value.kind == "double")
            self._data.set(element, writable(name), typed("" if value is None else value), widen=geometry)

    def text(self) -> str:
        self._data.settle()
        if tag(root := self._document.root) == root.tag:
            root.set("xmlns", GRAPHML)
        return self._source.text()

    def _name(self, data: Element) -> str:
        return self._document.name(data.get("key", ""))

    def _inside(self, group: str) -> Element:
        if not children(node := self.elements[group], "graph"):
            node.append(Element("graph", id=f"{group}:", edgedefault="directed"))
        return children(node, "graph")[0]

    def _fresh(self, prefix: str, first: int) -> str:
        return next(name for number in count(first) if (name := f"{prefix}{number}") not in self._used)

    def _insert(self, graph: Element, item: Element) -> Element:
        """After the last of its kind. It is in the namespace of its graph, whatever prefix that has."""
        last = next((at for at in reversed(range(len(graph))) if tag(graph[at]) == item.tag), len(graph))
        item.tag = graph.tag.removesuffix("graph") + item.tag
        graph.insert(last + 1, item)
        return item
