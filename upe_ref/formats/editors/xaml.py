"""The objects in the data of yFiles 3, which are written in XAML.

A property is an XML attribute or a child ``<Type.Property>``. Its value is text, an object, a constant
``{x:Static y:Type.Name}``, or a reference ``{y:GraphMLReference key}`` to an object that is shared.
"""

import re
from xml.etree.ElementTree import Element

from upe_ref.formats.editors.document import Document
from upe_ref.formats.xml_tree import attribute, children, declarations, tag
from upe_ref.model.errors import InputError, shown

Value = Element | str | None
"""A constant is its name, such as ``VoidEdgeStyle.Instance``."""

NULL = "{x:Null}"
EXTENSION = re.compile(r"\{\s*+(?:[\w.-]++:)?(GraphMLReference|Static|Null)\b\s*+(?:\w++=)?([^\s}]*+)\s*+\}")
_LONGEST_CHAIN = 16


class Xaml:
    def __init__(self, document: Document) -> None:
        self._document, self.namespaces = document, declarations(document.root)
        holders = (*children(document.root, "data"), *children(document.graph, "data"))
        self.pools = [pool for data in holders for pool in children(data, "SharedData")]
        self.shared = {attribute(item, "Key") or "": item for pool in self.pools for item in pool}

    def content(self, holder: Element | None) -> Value:
        """What a ``<data>`` or a property's element holds."""
        if holder is None:
            return None
        return self._resolved(holder[0]) if len(holder) else holder.text

    def get(self, owner: Value, name: str) -> Value:
        """A property. The platforms of yFiles differ in whether its name starts with a capital."""
        if not isinstance(owner, Element):
            return None
        self._document.spend(3 * (len(owner) + len(owner.attrib)))
        for key, text in owner.items():
            if key.lower() == name.lower():
                return self._resolved(text)
        return self.content(_property(owner, name))

    def text(self, owner: Value, name: str) -> str | None:
        value = self.get(owner, name)
        text = value.text if isinstance(value, Element) else value
        self._document.spend(len(text or ""))
        return text

    def items(self, holder: Value) -> list[Element]:
        """The objects in a list, or in an element that holds them with or without a list round them."""
        if not isinstance(holder, Element):
            return []
        self._document.spend(3 * len(holder))
        found = [self._resolved(part) for part in holder if "." not in tag(part)]
        if (
            len(found) == 1
            and isinstance(found[0], Element)
            and tag(found[0]) in ("List", "Array", "ViewState")
        ):
            found = [self._resolved(part) for part in found[0]]
        self._document.spend(40 * len(found))
        return [part for part in found if isinstance(part, Element)]

    def listed(self, owner: Element, name: str) -> list[Element]:
        """The objects in a property that is a list."""
        self._document.spend(3 * len(owner))
        part = _property(owner, name)
        return self.items(self.get(owner, name) if part is None else part)

    def _resolved(self, value: Element | str) -> Value:
        for _ in range(_LONGEST_CHAIN):
            if isinstance(value, Element):
                what, key = tag(value), value.get("ResourceKey") or value.get("Member") or ""
            elif found := EXTENSION.fullmatch(value):
                what, key = found[1], found[2]
            else:
                return value.removeprefix("{}")
            if what in ("Null", "Static"):
                return NULL if what == "Null" else key.rpartition(":")[2]
            if what != "GraphMLReference":
                return value
            if key not in self.shared:
                raise InputError(f"it refers to the shared resource {shown(key)}, which the file lacks")
            value = self.shared[key]
        raise InputError(
            f"its shared resources refer to each other in a circle, or over {_LONGEST_CHAIN} deep"
        )


def kind(value: Value) -> str:
    """The type of an object or of a constant."""
    return tag(value) if isinstance(value, Element) else (value or "").strip().partition(".")[0]


def _property(owner: Element, name: str) -> Element | None:
    return next((part for part in owner if tag(part).lower().endswith(f".{name.lower()}")), None)
