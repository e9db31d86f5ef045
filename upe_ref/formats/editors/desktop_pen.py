"""Writing realizers for yEd on the desktop."""

from copy import deepcopy
from xml.etree.ElementTree import Element, SubElement

from upe_ref.formats.diagram.coordinates import parse_place
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.editors.desktop import active
from upe_ref.formats.editors.document import Document
from upe_ref.formats.editors.keys import Keys
from upe_ref.formats.editors.looks import ORIGIN, Box, Node
from upe_ref.formats.rounding import decimal
from upe_ref.formats.xml_tree import children, find, tag
from upe_ref.model.numbers import Point

YED = "http://www.yworks.com/xml/graphml"
Y = f"{{{YED}}}"


class DesktopPen:
    def __init__(self, document: Document, keys: Keys) -> None:
        self._keys = keys
        if YED not in document.root.attrib.values():
            document.root.attrib.setdefault("xmlns:y", YED)

    def dress(self, item: Element, label: str | None, colour: str, native: object) -> bool:
        """Give an item a look if it has none. Returns whether it got the bigger graph's, ``native``."""
        holder = self.holder(item)
        if len(holder):
            return False
        if isinstance(native, Element) and is_portable(native):
            holder.append(deepcopy(native))
            holder[0].tail = None
            return True
        if tag(item) == "node":
            look = SubElement(holder, Y + "ShapeNode")
            SubElement(look, Y + "Fill", color=colour)
            SubElement(look, Y + "NodeLabel", modelName="eight_pos", modelPosition="e").text = label
            SubElement(look, Y + "Shape", type="ellipse")
        else:
            look = SubElement(holder, Y + "PolyLineEdge")
            SubElement(look, Y + "LineStyle", color=colour, type="line", width="1.0")
            SubElement(look, Y + "Arrows", source="none", target="standard")
            if label:
                SubElement(look, Y + "EdgeLabel").text = label
        return False

    def place(self, node: Element, place: Point) -> None:
        box = first(self._look(node), "Geometry", width="10", height="10")
        x, y, w = Box(place, parse_place(box.get("width", 0), box.get("height", 0)) or ORIGIN).corner()
        box.attrib |= {"x": decimal(x, w), "y": decimal(y, w)}

    def route(self, edge: Element, bends: list[Point], ends: tuple[Node, Node], turned: bool) -> None:
        """``turned`` says that source and target have changed places."""
        look = self._look(edge)
        look.tag, look.attrib = Y + "PolyLineEdge", {}
        look[:] = [part for part in look if tag(part) in ("LineStyle", "Arrows", "EdgeLabel")]
        path = first(look, "Path", sx="0", sy="0", tx="0", ty="0")
        for x, y, w in map(mirrored, bends):
            SubElement(path, Y + "Point", x=decimal(x, w), y=decimal(y, w))
        for arrows in children(look, "Arrows") if turned else ():
            arrows.attrib = {"source": arrows.get("target", "none"), "target": arrows.get("source", "none")}

    def holder(self, item: Element) -> Element:
        own = (data for data in children(item, "data") if active(data) is not None)
        name = f"{tag(item)}graphics"
        holder = next(own, None)
        return self._keys.holder(item, name, {"yfiles.type": name}) if holder is None else holder

    def _look(self, item: Element) -> Element:
        holder = self.holder(item)
        look = active(holder)
        return holder[0] if look is None else look


def is_portable(look: Element) -> bool:
    """A picture stays behind in its file's resources, and a group's content in its graph."""
    return all(part.get("refid") is None and tag(part) != "State" for part in look.iter())


def first(look: Element, name: str, **attributes: str) -> Element:
    """The part of that name, put first if there is none."""
    part = find(look, name)
    if part is None:
        look.insert(0, part := Element(Y + name, attributes))
    return part
