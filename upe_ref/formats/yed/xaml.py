"""The objects in the data of yFiles 3, which are written in XAML.

A property is an XML attribute, or a child ``<Type.Property>``. Its value is text, an object, a constant
``{x:Static y:Type.Name}``, or a reference ``{y:GraphMLReference key}`` to an object that is shared. Each
look-up is charged to the tree, because a small file could refer to a large shared object very many times.
"""

import re
from xml.etree.ElementTree import Element

from upe_ref.diagram.coordinates import parse_pair, parse_pairs, parse_place
from upe_ref.formats.xml_tree import attribute, children, declarations, tag
from upe_ref.formats.yed.graph_file import ORIGIN, NodeBox
from upe_ref.formats.yed.graphml_tree import GraphMLTree
from upe_ref.geometry.exact import shifted
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

_ANCHOR = re.compile(r"(?:node)?(top|bottom)?(left|right|center)?(?:anchored)?")
_SIDES = {"top": -1, "left": -1, "bottom": 1, "right": 1}

XamlValue = Element | str | None
"""A value is an object, a text or nothing. A constant is its name, such as ``VoidEdgeStyle.Instance``."""
NULL = "{x:Null}"
EXTENSION = re.compile(r"\{\s*+(?:[\w.-]++:)?(GraphMLReference|Static|Null)\b\s*+(?:\w++=)?([^\s}]*+)\s*+\}")
_LONGEST_CHAIN = 16


class Xaml:
    """The reader of the objects in one file, which follows references to its shared resources."""

    def __init__(self, tree: GraphMLTree) -> None:
        self._tree, self.namespaces = tree, declarations(tree.root)
        holders = (*children(tree.root, "data"), *children(tree.graph, "data"))
        self.pools = [pool for data in holders for pool in children(data, "SharedData")]
        self.shared = {attribute(item, "Key") or "": item for pool in self.pools for item in pool}

    def content(self, holder: Element | None) -> XamlValue:
        """Return what a ``<data>`` or the element of a property holds."""
        if holder is None:
            return None
        return self._resolved(holder[0]) if len(holder) else holder.text

    def get(self, owner: XamlValue, name: str) -> XamlValue:
        """Return a property. The platforms of yFiles differ in whether its name starts with a capital."""
        if not isinstance(owner, Element):
            return None
        self._tree.spend(3 * (len(owner) + len(owner.attrib)))
        for key, text in owner.items():
            if key.lower() == name.lower():
                return self._resolved(text)
        return self.content(_property(owner, name))

    def text(self, owner: XamlValue, name: str) -> str | None:
        value = self.get(owner, name)
        text = value.text if isinstance(value, Element) else value
        self._tree.spend(len(text or ""))
        return text

    def items(self, holder: XamlValue) -> list[Element]:
        """Return the objects in a list, or in an element that holds them with or without a list."""
        if not isinstance(holder, Element):
            return []
        self._tree.spend(3 * len(holder))
        found = [self._resolved(part) for part in holder if "." not in tag(part)]
        if (
            len(found) == 1
            and isinstance(found[0], Element)
            and tag(found[0]) in ("List", "Array", "ViewState")
        ):
            found = [self._resolved(part) for part in found[0]]
        self._tree.spend(40 * len(found))
        return [part for part in found if isinstance(part, Element)]

    def listed(self, owner: Element, name: str) -> list[Element]:
        """Return the objects in a property that is a list."""
        self._tree.spend(3 * len(owner))
        part = _property(owner, name)
        return self.items(self.get(owner, name) if part is None else part)

    def _resolved(self, value: Element | str) -> XamlValue:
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

    def point(self, owner: XamlValue, name: str) -> Point:
        """Return a property that is a point, with y downward as the file has it."""
        value = self.get(owner, name)
        if isinstance(value, str):
            return parse_pair(self.text(owner, name) or "")
        if value is None:
            raise InputError(f"its {type_name(owner)} has no {name}")
        return self._pair(value, "X", "Y")

    def box(self, value: XamlValue) -> NodeBox | None:
        """Return the box that a rectangle stands for, whether it is an object or text."""
        if isinstance(value, Element):
            if not tag(value).startswith("Rect"):
                raise InputError(f"its geometry is a {shown(tag(value))}, which we cannot read")
            return NodeBox.at(self._pair(value, "X", "Y"), self._pair(value, "Width", "Height"))
        pairs = parse_pairs(value or "")
        if len(pairs) not in (0, 2):
            raise InputError(f"the box {shown(value)} is not x,y,width,height")
        return NodeBox.at(*pairs) if pairs else None

    def port(self, parameter: XamlValue, box: NodeBox) -> Point | None:
        """Return the place of a port on a box, or None if its parameter is of a model that we do not know."""
        if type_name(parameter) == "CompositePortLocationModelParameter":
            parameter = self.get(parameter, "Parameter")
        if not type_name(parameter) or parameter == NULL:
            return box.centre
        if isinstance(parameter, str):
            found = _ANCHOR.fullmatch(parameter.rpartition(".")[2].lower().replace("_", ""))
            return box.port(Point(_SIDES.get(found[2], 0), _SIDES.get(found[1], 0), 2)) if found else None
        offset = ORIGIN if self.get(parameter, "Offset") is None else self.point(parameter, "Offset")
        if type_name(parameter) == "FreeNodePortLocationModelParameter":
            return box.port(shifted(self.point(parameter, "Ratio"), Point(-1, -1, 2)), offset)
        return box.port(offset) if type_name(parameter) == "NodeScaledParameter" else None

    def _pair(self, owner: Element, x: str, y: str) -> Point:
        # XAML leaves out a number that is 0.
        return parse_place(self.text(owner, x) or 0, self.text(owner, y) or 0) or ORIGIN


def type_name(value: XamlValue) -> str:
    """Return the type of an object or of a constant."""
    return tag(value) if isinstance(value, Element) else (value or "").strip().partition(".")[0]


def _property(owner: Element, name: str) -> Element | None:
    return next((part for part in owner if tag(part).lower().endswith(f".{name.lower()}")), None)
