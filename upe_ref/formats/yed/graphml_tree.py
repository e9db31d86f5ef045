"""The structure of a GraphML file: nested graphs, and data whose keys have names, types and defaults."""

import json
import re
from collections import defaultdict, deque
from collections.abc import Container, Iterator
from copy import deepcopy
from decimal import Decimal
from itertools import count
from numbers import Integral, Real
from typing import Any
from xml.etree.ElementTree import Element

from upe_ref.diagram.limits import check_size
from upe_ref.formats.xml_tree import children, parse_xml, tag
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Numeral

GRAPHML = "http://graphml.graphdrawing.org/xmlns"
_STRUCTURE = ("id", "source", "target", "sourceport", "targetport", "directed")
_GEOMETRY = ("x", "y", "pos", "position", "bends", "missing")
_PARTS = {"graphml": ("graph",), "graph": ("node", "edge"), "node": ("graph",), "edge": ("graph",)}
_NEVER_SKIPPED = ("graph", "node", "edge", "hyperedge", "locator", "include")
_REUSE, _REUSE_EACH = 2_000_000, 10
"""Defaults and shared resources may stand for so many characters, and so many more per character read."""
_ELEMENT = 20
"""An element counts for so many characters, besides its text."""

_WHOLE = re.compile(r"[+-]?[0-9]{1,4000}")
_REAL = re.compile(
    r"[+-]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[+-]?[0-9]++)?|inf|infinity|nan)", re.IGNORECASE
)
_FORMS = {"boolean": re.compile("true|false|0|1", re.IGNORECASE), "long": _WHOLE, "double": _REAL}
_FAMILIES = {"boolean": "boolean", "int": "long", "integer": "long", "long": "long", "float": "double"}
_FAMILIES["double"] = "double"


class Typed(str):
    """The text of a value with the name of its GraphML type. Only text keeps a decimal exact."""

    kind = "string"

    @classmethod
    def of(cls, text: str, kind: str) -> "Typed":
        value = cls(text)
        value.kind = kind
        return value


def typed(value: Any) -> Typed:
    """Return a value from any source as GraphML holds it. A list or a mapping becomes JSON."""
    if isinstance(value, Typed):
        return value
    if getattr(value, "shape", None) == ():
        value = value.item()  # numpy's booleans are of no abstract type
    if isinstance(value, bool):
        return Typed.of(str(value).lower(), "boolean")
    if isinstance(value, Numeral | Integral | Real | Decimal) and _REAL.fullmatch(str(value)):
        return Typed.of(str(value), "long" if _WHOLE.fullmatch(str(value)) else "double")
    if isinstance(value, list | dict):
        try:
            return Typed(json.dumps(value, ensure_ascii=False, default=str))
        except (TypeError, ValueError):
            pass
    return Typed(value)


class GraphMLTree:
    """A parsed GraphML file, with its nodes and edges at every depth in two flat lists."""

    def __init__(self, text: str, root: Element | None = None) -> None:
        self.text = text
        self.root = root = parse_xml(text) if root is None else root
        if tag(root) != "graphml":
            raise InputError(f"it is XML, but its root is {shown(tag(root))}, not 'graphml'")
        graphs = list(_parts(root))
        if len(graphs) != 1:
            raise InputError(f"it holds {len(graphs)} graphs; keep one graph to a file")
        self.graph = graphs[0]
        self.nodes: list[tuple[Element, str | None]] = []
        """Each node comes with the id of the node that holds it."""
        self.edges: list[tuple[Element, str | None]] = []
        """Each edge comes with the ``edgedefault`` that is in force for it."""
        self._flatten()
        self.ports = {
            (n.get("id"), port.get("name")): port for n, _ in self.nodes for port in children(n, "port")
        }
        """A port is found by the id of its node and its own name."""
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
        for kind, times in uses.items():
            self.spend(times * sum(map(_length, self._defaults[kind].values())))

    def copy(self) -> "GraphMLTree":
        """Return a tree that can be changed without changing this one."""
        return GraphMLTree(self.text, deepcopy(self.root))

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
        """Return the name of the key with this id."""
        return (self.keys[key].get("attr.name") if key in self.keys else None) or key

    def data(self, item: Element) -> list[tuple[str, Element]]:
        """Return the keys and data of an item. Its own come after the defaults that they do not replace."""
        own = [(data.get("key", ""), data) for data in children(item, "data")]
        defaults, keys = self._defaults.get(tag(item), {}), {key for key, _ in own}
        if tag(item) == "port":
            self.spend(_ELEMENT * len(item))
        return [*((key, data) for key, data in defaults.items() if key not in keys), *own]

    def values(self, item: Element, but: Container[str] = ()) -> dict[str, str]:
        """Return the generic attributes of an item, by name.

        These are its XML attributes that are not GraphML's, and its data that are plain text, not empty, and
        not under one of the keys in ``but``.
        """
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
    """Yield the children that make up the graph.

    One that belongs elsewhere would be lost, and so is refused.
    """
    for child in element:
        if tag(child) in _PARTS[tag(element)]:
            yield child
        elif tag(child).lower() in _NEVER_SKIPPED:
            raise InputError(f"it has a <{tag(child)}> inside <{tag(element)}>, which we cannot read")


class DataWriter:
    """Adds data to a GraphML file, so that every value is of the type that its key declares."""

    def __init__(self, tree: GraphMLTree) -> None:
        self._tree = tree
        self._fresh = (name for name in map("d{}".format, count()) if name not in tree.keys)
        self._named: dict[tuple[str, str], list[Element]] = defaultdict(list)
        for name in [name for name in self._holders() if name not in tree.keys]:
            self._insert(Element("key", {"id": name, "for": "all", "attr.type": "string"}))
        for name, key in tree.keys.items():
            self._named[key.get("for", "all"), key.get("yfiles.type") or tree.name(name)].append(key)

    def set(self, item: Element, name: str, value: Typed, widen: bool = False) -> None:
        """Set a value.

        If its key has another type, a second key is made as in networkx, unless we may ``widen`` the first.
        """
        keys, family = self._find(item, name), _family(value.kind)
        fitting = [key for key in keys if widen or _family(key.get("attr.type")) == family]
        key = (
            fitting[0] if fitting else self._declare(item, name, {"attr.name": name, "attr.type": value.kind})
        )
        others = {other.get("id") for other in keys if other is not key}
        item[:] = [part for part in item if tag(part) != "data" or part.get("key") not in others]
        self._data(item, key).text = value

    def holder(self, item: Element, name: str, declaration: dict[str, str]) -> Element:
        """Return the item's data of this name, which is to hold elements.

        It is declared and added if need be.
        """
        keys = self._find(item, name)
        return self._data(item, keys[0] if keys else self._declare(item, name, declaration))

    def settle(self) -> None:
        """Name every key, and widen the type of each until it holds all of its values."""
        holders = self._holders()
        for name, key in self._tree.keys.items():
            if "yfiles.type" in key.attrib:
                continue
            key.attrib.setdefault("attr.name", name)
            if "attr.type" in key.attrib:
                _widen(key, [data for data in (*holders[name], *children(key, "default")) if not len(data)])

    def _holders(self) -> dict[str, list[Element]]:
        holders = defaultdict(list)
        for item in self._tree.root.iter():
            if tag(item) in ("graphml", "graph", "node", "edge", "port"):
                for data in children(item, "data"):
                    holders[data.get("key", "")].append(data)
        return holders

    def _find(self, item: Element, name: str) -> list[Element]:
        return self._named[tag(item), name] + self._named["all", name]

    def _declare(self, item: Element, name: str, declaration: dict[str, str]) -> Element:
        key = Element("key", {"id": next(self._fresh), "for": tag(item)} | declaration)
        self._named[tag(item), name].append(key)
        self._insert(key)
        return key

    def _insert(self, key: Element) -> None:
        root = self._tree.root
        self._tree.keys[key.attrib["id"]] = key
        root.insert(next(i for i, part in enumerate(root) if tag(part) in ("data", "graph")), key)

    def _data(self, item: Element, key: Element) -> Element:
        data = next((data for data in children(item, "data") if data.get("key") == key.get("id")), None)
        if data is None:
            before = next((i for i, part in enumerate(item) if tag(part) == "graph"), len(item))
            item.insert(before, data := Element("data", key=key.get("id", "")))
        return data


def _family(kind: str | None) -> str:
    return _FAMILIES.get(kind or "", "string")


def _widen(key: Element, holders: list[Element]) -> None:
    """Give a key the narrowest type, of its own, double and string, that holds all of its values."""
    family, texts = _family(key.get("attr.type")), [(data.text or "").strip() for data in holders]
    wider = [kind for kind in (family, "double") if kind in _FORMS and family != "string"]
    kind = next((kind for kind in wider if all(map(_FORMS[kind].fullmatch, filter(None, texts)))), "string")
    if kind != family or kind == "string":
        key.set("attr.type", kind)
    if kind != "string":
        for data, text in zip(holders, texts, strict=True):
            data.text = text
            if tag(data) == "default" and not text:
                key.remove(data)
