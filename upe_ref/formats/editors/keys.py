"""Adding data to a GraphML document, so that every value is of the type that its key declares."""

import json
import re
from collections import defaultdict
from decimal import Decimal
from itertools import count
from numbers import Integral, Real
from typing import Any
from xml.etree.ElementTree import Element

from upe_ref.formats.editors.document import Document
from upe_ref.formats.editors.looks import Typed
from upe_ref.formats.xml_tree import children, tag
from upe_ref.model.numbers import Numeral

_WHOLE = re.compile(r"[+-]?[0-9]{1,4000}")
_REAL = re.compile(
    r"[+-]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[+-]?[0-9]++)?|inf|infinity|nan)", re.IGNORECASE
)
_FORMS = {"boolean": re.compile("true|false|0|1", re.IGNORECASE), "long": _WHOLE, "double": _REAL}
_FAMILIES = {"boolean": "boolean", "int": "long", "integer": "long", "long": "long", "float": "double"}
_FAMILIES["double"] = "double"


def typed(value: Any) -> Typed:
    """A value from any source as GraphML holds it. A list or a mapping becomes JSON."""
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


class Keys:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._fresh = (name for name in map("d{}".format, count()) if name not in document.keys)
        self._named: dict[tuple[str, str], list[Element]] = defaultdict(list)
        for name in [name for name in self._holders() if name not in document.keys]:
            self._insert(Element("key", {"id": name, "for": "all", "attr.type": "string"}))
        for name, key in document.keys.items():
            self._named[key.get("for", "all"), key.get("yfiles.type") or document.name(name)].append(key)

    def set(self, item: Element, name: str, value: Typed, widen: bool = False) -> None:
        """A key of another type gets a second one beside it, as in networkx, unless we may ``widen`` it."""
        keys, family = self._find(item, name), _family(value.kind)
        fitting = [key for key in keys if widen or _family(key.get("attr.type")) == family]
        key = (
            fitting[0] if fitting else self._declare(item, name, {"attr.name": name, "attr.type": value.kind})
        )
        others = {other.get("id") for other in keys if other is not key}
        item[:] = [part for part in item if tag(part) != "data" or part.get("key") not in others]
        self._data(item, key).text = value

    def holder(self, item: Element, name: str, declaration: dict[str, str]) -> Element:
        """The item's data of that name, which is to hold elements. It is declared and added if need be."""
        keys = self._find(item, name)
        return self._data(item, keys[0] if keys else self._declare(item, name, declaration))

    def settle(self) -> None:
        """Name every key, and widen the type of each until it holds all of its values."""
        holders = self._holders()
        for name, key in self._document.keys.items():
            if "yfiles.type" in key.attrib:
                continue
            key.attrib.setdefault("attr.name", name)
            if "attr.type" in key.attrib:
                _widen(key, [data for data in (*holders[name], *children(key, "default")) if not len(data)])

    def _holders(self) -> dict[str, list[Element]]:
        holders = defaultdict(list)
        for item in self._document.root.iter():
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
        root = self._document.root
        self._document.keys[key.attrib["id"]] = key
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
