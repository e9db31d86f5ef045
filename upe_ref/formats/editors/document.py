"""The elements of a GraphML file: keys, data with their defaults, and nested graphs."""

from collections import deque
from collections.abc import Container, Iterator
from xml.etree.ElementTree import Element

from upe_ref.formats.diagram.sizes import check_size
from upe_ref.formats.editors.looks import Typed
from upe_ref.formats.xml_tree import children, parse_xml, tag
from upe_ref.model.errors import InputError, shown

GRAPHML = "http://graphml.graphdrawing.org/xmlns"

_STRUCTURE = ("id", "source", "target", "sourceport", "targetport", "directed")
_GEOMETRY = ("x", "y", "pos", "position", "bends", "missing")
_PARTS = {"graphml": ("graph",), "graph": ("node", "edge"), "node": ("graph",), "edge": ("graph",)}
_NEVER_SKIPPED = ("graph", "node", "edge", "hyperedge", "locator", "include")
_REUSE, _REUSE_EACH = 2_000_000, 10
"""Defaults and shared resources may stand for so many characters, and so many more for each of the file."""
_ELEMENT = 20
"""The characters that an element counts for, besides its text."""


class Document:
    def __init__(self, text: str) -> None:
        self.root = root = parse_xml(text)
        if tag(root) != "graphml":
            raise InputError(f"it is XML, but its root is {shown(tag(root))}, not 'graphml'")
        graphs = list(_parts(root))
        if len(graphs) != 1:
            raise InputError(f"it holds {len(graphs)} graphs; keep one graph to a file")
        self.graph = graphs[0]
        self.nodes: list[tuple[Element, str | None]] = []
        """Each node with the id of the node that holds it."""
        self.edges: list[tuple[Element, str | None]] = []
        """Each edge with the ``edgedefault`` in force for it."""
        self._flatten()
        self.ports = {
            (n.get("id"), port.get("name")): port for n, _ in self.nodes for port in children(n, "port")
        }
        """By the node's id and the port's name."""
        self.keys: dict[str, Element] = {}
        self._defaults: dict[str, dict[str, Element]] = {"graph": {}, "node": {}, "edge": {}, "port": {}}
        for key in children(root, "key"):
            name = key.get("id", "")
            if self.keys.setdefault(name, key).get("attr.name") != key.get("attr.name"):
                raise InputError(f"two keys have the id {shown(name)}")
            for kind, defaults in self._defaults.items():
                if key.get("for", "all") in (kind, "all"):
                    defaults.update((name, default) for default in children(key, "default"))
        self.allowed: int | None = _REUSE + _REUSE_EACH * len(text)
        self._spent = 0
        uses = {"node": len(self.nodes), "edge": len(self.edges), "port": 2 * len(self.edges)}
        for kind, count in uses.items():
            self.spend(count * sum(map(_length, self._defaults[kind].values())))

    def _flatten(self) -> None:
        waiting: deque[tuple[Element, str | None, str | None]] = deque([(self.graph, None, None)])
        while waiting:
            graph, parent, outer = waiting.popleft()
            default = graph.get("edgedefault", "").strip().lower() or outer
            if default not in (None, "directed", "undirected"):
                raise InputError(f"edgedefault is directed or undirected, not {shown(default)}")
            for item in _parts(graph):
                if tag(item) == "node":
                    self.nodes.append((item, parent))
                else:
                    self.edges.append((item, default))
                holder = item.get("id") if tag(item) == "node" else parent
                waiting += ((inner, holder, default) for inner in _parts(item))
            check_size(len(self.nodes) + len(self.edges))

    def spend(self, characters: int) -> None:
        """Count a use of something that is written once, and may be used any number of times."""
        self._spent += characters
        if self.allowed is not None and self._spent > self.allowed:
            raise InputError(
                f"the file's defaults and shared resources stand for more than {self.allowed:,} characters, "
                "which is the limit for a file of its size"
            )

    def name(self, key: str) -> str:
        return (self.keys[key].get("attr.name") if key in self.keys else None) or key

    def data(self, item: Element) -> list[tuple[str, Element]]:
        """The keys and data of an item. Those of its own come after the defaults that they do not replace."""
        own = [(data.get("key", ""), data) for data in children(item, "data")]
        defaults, keys = self._defaults.get(tag(item), {}), {key for key, _ in own}
        if tag(item) == "port":
            self.spend(_ELEMENT * len(item))
        return [*((key, data) for key, data in defaults.items() if key not in keys), *own]

    def values(self, item: Element, but: Container[str] = ()) -> dict[str, str]:
        """The data that are plain text and not empty, by name, and XML attributes that are not GraphML's."""
        values = {
            name: value
            for name, value in item.items()
            if name not in _STRUCTURE and not name.startswith(("{", "xmlns", "yfiles.", "parse."))
        }
        own: dict[str, str] = {}
        for key, data in self.data(item):
            name, text = self.name(key), data.text or ""
            if len(data) or key in but:
                continue
            if tag(data) == "data" and name in _GEOMETRY and own.setdefault(name, text) != text:
                raise InputError(f"it has two values of {shown(name)}")
            kind = self.keys[key].get("attr.type", "string") if key in self.keys else "string"
            values[name] = Typed.of(text, kind)
        return {name: value for name, value in values.items() if value.strip()}


def _length(element: Element) -> int:
    return sum(
        _ELEMENT + len((part.text or "").strip()) + sum(map(len, part.attrib.values()))
        for part in element.iter()
    )


def _parts(element: Element) -> Iterator[Element]:
    """The children that make up the graph. One that belongs elsewhere would be lost, and so is refused."""
    for child in element:
        if tag(child) in _PARTS[tag(element)]:
            yield child
        elif tag(child).lower() in _NEVER_SKIPPED:
            raise InputError(f"it has a <{tag(child)}> inside <{tag(element)}>, which we cannot read")
