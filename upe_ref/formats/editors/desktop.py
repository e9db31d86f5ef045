"""The GraphML of yEd for the desktop and of yFiles 2, with one realizer to an item. Its y grows down."""

from dataclasses import replace
from xml.etree.ElementTree import Element

from upe_ref.formats.diagram.coordinates import parse_coordinate, parse_place
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.editors.document import Document
from upe_ref.formats.editors.looks import ORIGIN, Box, Look, Node, Shape
from upe_ref.formats.xml_tree import children, find, tag
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import MAX_DIGITS, Point

_SHAPES = {"PolyLineEdge": Shape.POLYLINE, "GenericEdge": Shape.POLYLINE}
_SHAPES |= {"BezierEdge": Shape.BEZIER, "ArcEdge": Shape.ARC}


class Desktop:
    def __init__(self, document: Document, max_digits: int = MAX_DIGITS) -> None:
        self._document, self._max_digits = document, max_digits

    def owns(self, key: str, data: Element) -> bool:
        return any(_is_realizer(part) for part in data)

    def node(self, element: Element, node: Node) -> Node:
        look = self.realizer(element)
        state, box = find(look, "State"), find(look, "Geometry")
        closed = element.get("yfiles.foldertype") == "folder"
        if state is not None and "closed" in state.attrib:
            closed = state.get("closed") == "true"
        corner = None if box is None else parse_place(box.get("x"), box.get("y"), self._max_digits)
        placed = Box.at(corner, self._pair(box, "width", "height")) if corner else None
        return replace(node, box=placed, closed=closed and node.group, label=_label(look), native=look)

    def edge(self, element: Element, tail: Node, head: Node) -> Look:
        realizer = self.realizer(element)
        if realizer is None:
            return Look()
        line, arrows, path, arc = (find(realizer, name) for name in ("LineStyle", "Arrows", "Path", "Arc"))
        look = Look(label=_label(realizer), native=realizer)
        if line is not None:
            look = replace(look, hidden=line.get("hasColor") == "false" or line.get("color", "")[7:] == "00")
        if arrows is not None:
            at_source, at_target = (arrows.get(end, "none") != "none" for end in ("source", "target"))
            look = replace(look, arrows=(at_source, at_target))
        if path is None and arc is None:
            return look
        points = [] if path is None else children(path, "Point")
        stops = [mirrored(self._pair(point, "x", "y", None)) for point in points]
        if not (tail.box and head.box):
            return replace(look, unread="a y:Path between nodes with no y:Geometry" if stops else None)
        start = tail.box.port(ORIGIN, self._pair(path, "sx", "sy"))
        end = head.box.port(ORIGIN, self._pair(path, "tx", "ty"))
        if arc is not None and len(stops) != 1:
            fixed = arc.get("type") == "fixedHeight"
            size, over = parse_coordinate(arc.get("height" if fixed else "ratio", 0), self._max_digits)
            height = size / over / (1 if fixed else 4)
            return look.arched((start, end), tail.box.centre, head.box.centre, height, fixed)
        shape = _SHAPES.get(tag(realizer), Shape.OTHER)
        shape = Shape.OTHER if shape is Shape.BEZIER and len(stops) != 2 else shape
        return look.along((start, *stops, end), tail.box.centre, head.box.centre, shape)

    def realizer(self, item: Element) -> Element | None:
        for _, data in reversed(self._document.data(item)):
            if (look := active(data)) is not None:
                return look
        return None

    def _pair(self, element: Element | None, x: str, y: str, default: int | None = 0) -> Point:
        if element is None:
            return ORIGIN
        if point := parse_place(element.get(x, default), element.get(y, default), self._max_digits):
            return point
        raise InputError(f"its y:{tag(element)} lacks {x} and {y}")


def _is_realizer(element: Element) -> bool:
    return "yworks.com/xml/graphml" in element.tag and tag(element).endswith(("Node", "Edge"))


def active(data: Element) -> Element | None:
    """A group has a realizer for when it is open and one for when it is closed."""
    look = next(filter(_is_realizer, data), None)
    for choices in () if look is None else children(look, "Realizers"):
        number = choices.get("active", "0").strip()
        if number not in map(str, range(len(choices))):
            raise InputError(f"y:Realizers has active={shown(number)}, but holds {len(choices)}")
        return choices[int(number)]
    return look


def _label(look: Element | None) -> str | None:
    labels = (e for e in (() if look is None else look.iter()) if tag(e) in ("NodeLabel", "EdgeLabel"))
    return next(filter(None, ((label.text or "").strip() for label in labels)), None)
