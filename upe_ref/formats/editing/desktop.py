"""Adding to a file of yEd for the desktop."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from typing import Self
from xml.etree.ElementTree import Element, SubElement

from upe_ref.formats.editing.appearance import extent
from upe_ref.formats.editing.desktop_looks import edge_connector, labels, node_block, point
from upe_ref.formats.editing.editor import TINT, Course, Item
from upe_ref.formats.editing.graphml import GraphMLEditor
from upe_ref.formats.editors.desktop import Desktop, active
from upe_ref.formats.editors.desktop_pen import DesktopPen, Y, first, is_portable
from upe_ref.formats.graphml_reader import GraphML
from upe_ref.formats.graphml_writer import COLOUR
from upe_ref.formats.xml_tree import children, find, tag
from upe_ref.geometry.shapes import Outline
from upe_ref.render.boxes import Block, Caption, Connector

_CURVES = ("BezierEdge", "ArcEdge", "SplineEdge", "QuadCurveEdge")
_NO_CONTENT = {"Geometry", "Fill", "BorderStyle", "Shape", "DropShadow", "StyleProperties", "UML"}
_NO_CONTENT |= {"LineStyle", "Arrows", "BendStyle"}
_CONTENT = ("stereotype", "constraint", "iconData", "image", "hasText")
_FONT = ("fontFamily", "fontSize", "fontStyle", "textColor", "backgroundColor")


class DesktopEditor(GraphMLEditor):
    def __init__(self, text: str, file: GraphML) -> None:
        super().__init__(text, file)
        self._pen, self._reader = DesktopPen(file.document, self._data), Desktop(file.document)
        known = (label for edge in range(len(self.wires)) for label in labels(self._look(edge)))
        self._font = {key: value for key, value in next(known, Element("")).items() if key in _FONT}

    def block(self, node: str) -> Block | None:
        look = self._look(node)
        box = find(look, "Geometry")
        centre, size = extent(self.nodes[node].box, 0 if box is None else point(box, "width", "height"))
        return node_block(look, Block(node, centre, size)) if min(size.real, size.imag) > 0 else None

    def connector(self, edge: int, line: Sequence[complex]) -> Connector:
        look = self._look(edge)
        return edge_connector(look, line) if len(look) else super().connector(edge, line)

    def is_curved(self, edge: int) -> bool:
        return tag(self._look(edge)) in _CURVES

    def is_model(self, node: str) -> bool:
        look = self._look(node)
        drawn = tag(look) in ("ShapeNode", "GenericNode", "UMLClassNode", "UMLNoteNode")
        return super().is_model(node) and drawn and is_portable(look)

    def dress(self, item: Item, model: Item | None, block: Block | None, colour: bool) -> None:
        if len(holder := self._pen.holder(self.elements[item])):
            return
        like = Element("") if model is None else self._look(model)
        like = like if len(like) else _default(block)
        curved = tag(like) in _CURVES
        look = SubElement(holder, Y + "PolyLineEdge" if curved else like.tag, {} if curved else like.attrib)
        label = [*labels(like), *children(like, "NodeLabel")][:1] if block else []
        look.extend(deepcopy(part) for part in like if tag(part) in _NO_CONTENT or part in label)
        for part in look.iter():
            part.text = part.tail = None
            part.attrib = {key: value for key, value in part.items() if key not in _CONTENT}
        if block:
            first(look, "Geometry").attrib |= self.pair(block.size, "width", "height")
        if block and block.captions:
            self._write(_ensured(look, "NodeLabel"), block.captions[0], block.centre - block.size / 2)
        if colour:
            line = _ensured(look, "BorderStyle" if block else "LineStyle")
            line.attrib = {"color": COLOUR, "type": line.get("type", "line"), "width": "2.0"}
        if colour and block:
            _ensured(look, "Fill").attrib = {"color": TINT, "transparent": "false"}
            _ensured(look, "NodeLabel").set("textColor", "#000000")

    def adopt(self, item: Item, other: Self, twin: Item) -> bool:
        look = other._look(twin)
        return bool(len(look)) and is_portable(look) and self._pen.dress(self.elements[item], "", "", look)

    def place(self, node: str, centre: complex, size: complex | None = None) -> None:
        super().place(node, centre)
        if not len(look := self._look(node)):
            return
        box = first(look, "Geometry")
        was = point(box, "width", "height")
        if size is not None and abs(size - was) > 1e-3:
            box.attrib |= self.pair(size, "width", "height")
            for label in labels(look) if was.real and was.imag else ():
                self._follow(label, was, size)
        for key, value in self.pair(centre - (size or was) / 2).items():
            if key not in box.attrib or self.number(point(box, key).real) != value:
                box.set(key, value)

    def shift_folded(self, node: str, by: complex) -> None:
        for data in children(self.elements[node], "data"):
            choices = find(data, "Realizers")
            for look in () if choices is None else choices:
                for box in children(look, "Geometry") if look is not active(data) else ():
                    box.attrib |= self.pair(point(box) + by)

    def route(self, edge: int, course: Course) -> None:
        super().route(edge, course)
        if not len(self._look(edge)):
            self.dress(edge, None, None, False)
        look, bezier = self._look(edge), len(course.curve) == 2 and not self.plain
        if bezier or tag(look) in _CURVES:
            look.tag, look.attrib = Y + ("BezierEdge" if bezier else "PolyLineEdge"), {}
            look[:] = [part for part in look if tag(part) not in ("Arc", "BendStyle")]
        if course.curve and not bezier:
            _ensured(look, "BendStyle").set("smoothed", "true")
        path = first(look, "Path", sx="0.0", sy="0.0", tx="0.0", ty="0.0")
        for side, port in zip("st", course.ports, strict=True):
            path.attrib |= {} if port is None else self.pair(port, f"{side}x", f"{side}y")
        path[:] = [Element(Y + "Point", self.pair(at)) for at in (course.curve if bezier else course.bends)]
        own = labels(look)
        for label, caption in zip(own, course.captions, strict=False):
            if "x" in label.attrib:
                label.attrib |= self.pair(caption.centre - caption.size / 2 - course.start)
        for caption in () if own else course.captions:
            free = self._font | {"modelName": "free", "modelPosition": "anywhere"}
            at = next((at for at, part in enumerate(look) if tag(part) == "BendStyle"), len(look))
            look.insert(at, label := Element(Y + "EdgeLabel", free))
            self._write(label, caption, course.start)

    def move_bends(self, edge: int, move: Callable[[complex], complex]) -> None:
        for path in children(self._look(edge), "Path"):
            for bend in children(path, "Point"):
                if abs(move(point(bend)) - point(bend)) > 1e-6:
                    bend.attrib |= self.pair(move(point(bend)))

    def make_group(self, node: str) -> None:
        """Of a new node that has no look yet."""
        self.elements[node].set("yfiles.foldertype", "group")
        look = SubElement(self._pen.holder(self.elements[node]), Y + "GroupNode")
        SubElement(look, Y + "Fill", hasColor="false", transparent="true")
        SubElement(look, Y + "BorderStyle", color="#000000", type="line", width="1.0")

    def _follow(self, label: Element, was: complex, size: complex) -> None:
        """A label keeps to its side, or to the middle, of a box that is resized."""
        middle = point(label) + point(label, "width", "height") / 2
        if label.get("autoSizePolicy") == "node_width":
            label.set("width", self.number(size.real))
        elif "x" in label.attrib:
            shares = middle.real / was.real, middle.imag / was.imag
            across, down = (min(max(round(2 * share), 0), 2) / 2 for share in shares)
            step = complex(across * (size - was).real, down * (size - was).imag)
            label.attrib |= self.pair(point(label) + step)

    def _write(self, label: Element, caption: Caption, origin: complex) -> None:
        label.text = caption.text
        label.attrib |= self.pair(caption.centre - caption.size / 2 - origin)
        label.attrib |= self.pair(caption.size, "width", "height") | {"visible": "true"}

    def _look(self, item: Item) -> Element:
        look = self._reader.realizer(self.elements[item])
        return Element("") if look is None else look


def _default(block: Block | None) -> Element:
    if block is None:
        look = Element(Y + "PolyLineEdge")
        SubElement(look, Y + "LineStyle", color="#000000", type="line", width="1.0")
        SubElement(look, Y + "Arrows", source="none", target="standard")
        return look
    look = Element(Y + "ShapeNode")
    SubElement(look, Y + "Fill", color="#FFFFFF", transparent="false")
    SubElement(look, Y + "BorderStyle", color="#000000", type="line", width="1.0")
    inside = all(block.covers(caption.centre) for caption in block.captions)
    SubElement(look, Y + "NodeLabel", modelName="internal" if inside else "free").set(
        "modelPosition", "c" if inside else "anywhere"
    )
    shape = "roundrectangle" if block.outline is Outline.ROUNDED else block.outline.name.lower()
    SubElement(look, Y + "Shape", type=shape)
    return look


def _ensured(look: Element, name: str) -> Element:
    return parts[0] if (parts := children(look, name)) else SubElement(look, Y + name)
