"""Adding to a file of yEd Live. A closed folder, and an edge at one, are changed in their view states."""

from collections.abc import Callable
from copy import deepcopy
from itertools import count
from typing import Self
from xml.etree.ElementTree import Element, SubElement

from upe_ref.formats.editing.appearance import extent
from upe_ref.formats.editing.editor import TINT, Course, Item
from upe_ref.formats.editing.live_items import CURVES, LiveItems
from upe_ref.formats.editing.live_looks import pair
from upe_ref.formats.editors.live import Outfit, view_key
from upe_ref.formats.editors.xaml import kind
from upe_ref.formats.graphml_writer import COLOUR
from upe_ref.formats.xml_tree import children, tag
from upe_ref.geometry.shapes import Outline
from upe_ref.render.boxes import Block


class LiveEditor(LiveItems):
    def dress(self, item: Item, model: Item | None, block: Block | None, colour: bool) -> None:
        element, pen = self.elements[item], self._pen
        if any(tag(data) == "data" for data in pen.live.parts(element).values()):
            return
        like = {} if model is None else pen.live.parts(self.elements[model])
        if (order := like.get("zOrder")) is not None:
            element.append(_copy(order))
        if block and block.captions:
            labels = [] if model is None else self._labels(model)
            self._write(item, block.captions[0].text, labels[0] if labels else None, colour)
        if pen.styles and (colour or model is None):
            if block:
                shape = "ROUND_RECTANGLE" if block.outline is Outline.ROUNDED else block.outline.name
                paint = {"fill": TINT, "stroke": COLOUR} if colour else {}
                SubElement(pen.holder(element, "Style"), pen.styles + "ShapeNodeStyle", paint, shape=shape)
            else:
                pen.polyline(pen.holder(element, "Style"), pen.styles, COLOUR if colour else "#000000")
        elif "Style" in like and tag(like["Style"]) == "data":
            pen.holder(element, "Style").extend(map(_copy, like["Style"]))

    def adopt(self, item: Item, other: Self, twin: Item) -> bool:
        parts, xaml = other._pen.live.parts(other.elements[twin]), other._xaml
        outfit = Outfit(parts, None, xaml.shared, xaml.namespaces)
        return "Style" in parts and self._pen.take(self.elements[item], outfit)

    def place(self, node: str, centre: complex, size: complex | None = None) -> None:
        super().place(node, centre)
        size = size or extent(self.nodes[node].box)[1]
        self._set_box(node, centre - size / 2, size, node in self.nodes and self.nodes[node].closed)

    def shift_folded(self, node: str, by: complex) -> None:
        state, closed = self._state(node), self.nodes[node].closed
        if state is not None and (folded := self._geometry.box(self._xaml.get(state, "Layout"))):
            centre, size = extent(self._geometry.box(self._part(node, "Geometry")) if closed else folded)
            self._set_box(node, centre + by - size / 2, size, not closed)

    def route(self, edge: int, course: Course) -> None:
        super().route(edge, course)
        element, pen, style = self.elements[edge], self._pen, self._part(edge, "Style")
        bezier = bool(course.curve) and kind(style) == "BezierEdgeStyle"
        if isinstance(style, Element) and kind(style) in CURVES and not bezier:
            pen.holder(element, "Style")[:] = [_as_polyline(style)]
        for caption in () if self._labels(edge) else course.captions:
            self._write(edge, caption.text, self._edge_label, False)
        points = course.curve if bezier else course.bends
        bends = [Element(self._y + "Bend", Location=self._text(point)) for point in points]
        state, ends = self._state(edge), self._ends(edge)
        if state is None and any(end.closed for end in ends):
            state = pen.state(element, "FoldingEdgeState", view_key(*ends))
            if (holder := pen.live.parts(element).get("Style")) is not None:
                _property(state, "Style").extend(map(_copy, holder))
        if state is not None:
            _property(state, "Bends").extend(bends)
        elif bends or "Geometry" in pen.live.parts(element):
            pen.holder(element, "Geometry")[:] = [listed := Element(pen.x + "List")]
            listed.extend(bends)
        for side, block, port in zip(("source", "target"), course.ends, course.ports, strict=True):
            if port is not None:
                ratio = f"{port.real / block.size.real + 0.5:.6f},{port.imag / block.size.imag + 0.5:.6f}"
                parameter = Element(self._y + "FreeNodePortLocationModelParameter", Ratio=ratio)
                self._port(element, side, state).append(parameter)

    def move_bends(self, edge: int, move: Callable[[complex], complex]) -> None:
        state, own = self._state(edge), self._pen.live.parts(self.elements[edge]).get("Geometry")
        for bend in self._xaml.items(own) if state is None else self._xaml.listed(state, "Bends"):
            at = pair(bend.get("Location"))
            if "Location" in bend.attrib and abs(move(at) - at) > 1e-6:
                bend.set("Location", self._text(move(at)))

    def _port(self, edge: Element, side: str, state: Element | None) -> Element:
        """The holder for the location of a new port at that end."""
        if state is not None:
            port = SubElement(_property(state, f"{side.capitalize()}Port"), self._y + "Port")
            return _property(port, "LocationParameter")
        node = self.elements[edge.attrib[side]]
        taken = {port.get("name") for port in children(node, "port")}
        edge.set(f"{side}port", name := next(f"p{n}" for n in count() if f"p{n}" not in taken))
        at = next((at for at, part in enumerate(node) if tag(part) == "graph"), len(node))
        node.insert(at, port := Element(node.tag.removesuffix("node") + "port", name=name))
        return self._pen.holder(port, "LocationParameter")

    def _set_box(self, node: str, corner: complex, size: complex, folded: bool) -> None:
        if folded and (state := self._state(node)) is not None:
            state[:] = [part for part in state if not tag(part).endswith(".Layout")]
            state.set("Layout", f"{self._text(corner)},{self._text(size)}")
        else:
            numbers = self.pair(corner, "X", "Y") | self.pair(size, "Width", "Height")
            self._pen.holder(self.elements[node], "Geometry")[:] = [Element(self._y + "RectD", numbers)]

    def _write(self, item: Item, text: str, like: Element | None, colour: bool) -> None:
        """A style that reads markup is not copied, since the text is none."""
        listed = SubElement(self._pen.holder(self.elements[item], "Labels"), self._pen.x + "List")
        _property(label := SubElement(listed, self._y + "Label"), "Text").text = text
        plain = kind(self._xaml.get(like, "Style")) in ("DefaultLabelStyle", "LabelStyle") and not colour
        kept = ["LayoutParameter"] * isinstance(item, str) + ["Style"] * plain
        if like is not None:
            label.attrib = {key: value for key, value in like.items() if key in kept}
            label.extend(_copy(part) for part in like if tag(part).removeprefix("Label.") in kept)

    def _text(self, point: complex) -> str:
        return ",".join(self.pair(point).values())


def _property(owner: Element, name: str) -> Element:
    """An empty element for that property, in place of any that it had."""
    owner[:] = [part for part in owner if part.tag != f"{owner.tag}.{name}"]
    return SubElement(owner, f"{owner.tag}.{name}")


def _copy(element: Element) -> Element:
    copy = deepcopy(element)
    copy.tail = None
    return copy


def _as_polyline(style: Element) -> Element:
    """With the same stroke and arrowheads."""
    kept, name = ("stroke", "sourceArrow", "targetArrow"), style.tag.removesuffix(tag(style))
    made = Element(name + "PolylineEdgeStyle", {key: value for key, value in style.items() if key in kept})
    for part in style:
        if (role := tag(part).rpartition(".")[2]) in kept:
            _property(made, role).extend(map(_copy, part))
    return made
