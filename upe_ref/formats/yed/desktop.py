"""The GraphML of yEd for the desktop, and of yFiles 2.

All the graphics of an item are in one element, which yFiles calls its *realizer*. A group has two: one for
when it is open, and one for when it is closed. Labels are placed from the top left corner of their node, or
from the point where their edge comes out of its source.
"""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement

from upe_ref.diagram.coordinates import parse_coordinate, parse_place
from upe_ref.diagram.frames import mirrored
from upe_ref.diagram.looks import NEW_FILL, NEW_HEX, BoxLook, Caption, EdgeLook, Pen, point_along
from upe_ref.formats.sizes import amount
from upe_ref.formats.xml_tree import children, find, tag
from upe_ref.formats.yed.graph_file import (
    ORIGIN,
    Course,
    CurveKind,
    EdgeGraphics,
    FileItem,
    FileNode,
    FileOrigin,
    FileWriter,
    NodeBox,
    anchored,
    as_plain_label,
    from_plain_label,
    outline_named,
    unmarked,
)
from upe_ref.formats.yed.graphml import BLANK, GraphMLFile, GraphMLWriter
from upe_ref.formats.yed.graphml_tree import GraphMLTree
from upe_ref.geometry.rounding import to_complex
from upe_ref.geometry.shapes import Outline
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point
from upe_ref.render.boxes import label_size

_YED = "http://www.yworks.com/xml/graphml"
_Y = f"{{{_YED}}}"
_KINDS = {"PolyLineEdge": CurveKind.POLYLINE, "GenericEdge": CurveKind.POLYLINE}
_KINDS |= {"BezierEdge": CurveKind.BEZIER, "ArcEdge": CurveKind.ARC}
_CURVES = ("BezierEdge", "ArcEdge", "SplineEdge", "QuadCurveEdge")
_NO_CONTENT = {"Geometry", "Fill", "BorderStyle", "Shape", "DropShadow", "StyleProperties", "UML"}
_NO_CONTENT |= {"LineStyle", "Arrows", "BendStyle"}
"""These parts of a realizer are copied from a template."""
_CONTENT = ("stereotype", "constraint", "iconData", "image", "hasText")
"""These attributes are never copied."""
_FONT = ("fontFamily", "fontSize", "fontStyle", "textColor", "backgroundColor")


class DesktopFile(GraphMLFile):
    def __init__(self, tree: GraphMLTree) -> None:
        super().__init__(tree)
        self.places_edge_labels = True

    def writer(self, decimals: int) -> FileWriter:
        return DesktopWriter(self.copy(), decimals) if self.graphical else super().writer(decimals)

    def realizer(self, item: FileItem) -> Element:
        """Return the realizer that shows an item, or an empty element if it has none."""
        found = (_active(data) for _, data in reversed(self.tree.data(self.elements[item])))
        return next((realizer for realizer in found if realizer is not None), Element(""))

    def has_graphics(self, item: FileItem) -> bool:
        return bool(self.realizer(item).tag)

    def _owns(self, key: str, data: Element) -> bool:
        return any(map(is_realizer, data))

    def _node_graphics(self, element: Element, node: FileNode) -> FileNode:
        realizer = self.realizer(node.id)
        state, geometry = find(realizer, "State"), find(realizer, "Geometry")
        closed = element.get("yfiles.foldertype") == "folder"
        if state is not None and "closed" in state.attrib:
            closed = state.get("closed") == "true"
        corner = None if geometry is None else parse_place(geometry.get("x"), geometry.get("y"))
        box = NodeBox.at(corner, _pair(geometry, "width", "height")) if corner else None
        return replace(node, box=box, closed=closed and node.group, label=_label(realizer))

    def _edge_graphics(self, edge: int, source: FileNode, target: FileNode) -> EdgeGraphics:
        realizer = self.realizer(edge)
        path, arc, line = find(realizer, "Path"), find(realizer, "Arc"), _part(realizer, "LineStyle")
        hidden = line.get("hasColor") == "false" or line.get("color", "")[7:] == "00"
        graphics = EdgeGraphics(label=_label(realizer), arrows=_arrows(realizer), hidden=hidden)
        if path is None and arc is None:
            return graphics
        stops = [
            mirrored(_pair(point, "x", "y", None)) for point in children(_part(realizer, "Path"), "Point")
        ]
        tail, head = source.box, target.box
        if not (tail and head):
            return replace(graphics, unread="a y:Path between nodes with no y:Geometry" if stops else None)
        start, end = tail.port(ORIGIN, _pair(path, "sx", "sy")), head.port(ORIGIN, _pair(path, "tx", "ty"))
        if arc is not None and len(stops) != 1:
            fixed = arc.get("type") == "fixedHeight"
            size, over = parse_coordinate(arc.get("height" if fixed else "ratio", 0))
            return graphics.arched(
                (start, end), tail.centre, head.centre, size / over / (1 if fixed else 4), fixed
            )
        kind = _KINDS.get(tag(realizer), CurveKind.OTHER)
        kind = CurveKind.OTHER if kind is CurveKind.BEZIER and len(stops) != 2 else kind
        return graphics.along((start, *stops, end), tail.centre, head.centre, kind)

    def box_look(self, node: str) -> BoxLook | None:
        if not self.graphical:
            return super().box_look(node)
        realizer = self.realizer(node)
        box = BoxLook(self.extent(node)[0], _size(_part(realizer, "Geometry")))
        if box.short_side <= 0:
            return None
        captions = []
        for label in _labels(realizer):
            caption = _caption(label)
            if "x" in label.attrib:
                centre = box.centre + _offset(label) + (caption.size - box.size).conjugate() / 2
            else:
                outside = label.get("modelName") in ("sides", "corners", "eight_pos", "sandwich")
                centre = anchored(box, caption.size, label.get("modelPosition", "c"), outside)
            captions.append(caption.at(centre))
        paint = _part(realizer, "Fill")
        clear = paint.get("transparent") == "true" or paint.get("hasColor") == "false"
        shape = outline_named(_part(realizer, "Shape").get("type", realizer.get("configuration")))
        fill, pen = "none" if clear else paint.get("color", "#CCCCFF"), _pen(_part(realizer, "BorderStyle"))
        return replace(box, outline=shape, fill=fill, pen=pen, captions=captions)

    def edge_look(self, edge: int, line: Sequence[complex]) -> EdgeLook:
        realizer = self.realizer(edge)
        if not (self.graphical and len(realizer)):
            return super().edge_look(edge, line)
        captions = []
        for label in _labels(realizer):
            caption = _caption(label)
            centre = line[0] + _offset(label) + caption.size.conjugate() / 2
            captions.append(caption.at(centre if "x" in label.attrib else point_along(line, 0.5)))
        return EdgeLook((), _arrows(realizer) or (False, False), _pen(_part(realizer, "LineStyle")), captions)

    def is_curved(self, edge: int) -> bool:
        return self.graphical and tag(self.realizer(edge)) in _CURVES

    def is_template(self, node: str) -> bool:
        realizer = self.realizer(node)
        drawn = tag(realizer) in ("ShapeNode", "GenericNode", "UMLClassNode", "UMLNoteNode")
        return super().is_template(node) and (not self.graphical or (drawn and _is_portable(realizer)))


class DesktopWriter(GraphMLWriter):
    file: DesktopFile

    def __init__(self, file: DesktopFile, decimals: int) -> None:
        super().__init__(file, decimals)
        if _YED not in file.tree.root.attrib.values():
            file.tree.root.attrib.setdefault("xmlns:y", _YED)
        known = (label for edge in range(len(file.edges)) for label in _labels(file.realizer(edge)))
        self._font = {key: value for key, value in next(known, Element("")).items() if key in _FONT}

    @staticmethod
    def blank(decimals: int, plain: bool) -> "DesktopWriter":
        """Return a writer for a new file. With ``plain``, it also writes generic attributes, for networkx."""
        file = DesktopFile(GraphMLTree(BLANK))
        file.graphical = True
        writer = DesktopWriter(file, decimals)
        writer.plain = plain
        return writer

    def add_group(self, name: str, parent: str | None) -> str:
        """Add an open group, and return its id."""
        node = self.add_node(name, None, parent)
        self.elements[node].set("yfiles.foldertype", "group")
        realizer = SubElement(self._holder(node), _Y + "GroupNode")
        SubElement(realizer, _Y + "Fill", hasColor="false", transparent="true")
        SubElement(realizer, _Y + "BorderStyle", color="#000000", type="line", width="1.0")
        return node

    def dress_node(self, node: str, look: BoxLook, highlight: bool) -> None:
        realizer = self._dress(node, look.template, _plain_node(look))
        if realizer is None:
            return
        for geometry in children(realizer, "Geometry"):
            geometry.attrib |= self.numbers(look.size, "width", "height")
        if look.captions:
            self._write(_ensured(realizer, "NodeLabel"), look.captions[0], _top_left(look.centre, look.size))
        if highlight:
            _highlight(_ensured(realizer, "BorderStyle"))
            _ensured(realizer, "Fill").attrib = {"color": NEW_FILL, "transparent": "false"}
            _ensured(realizer, "NodeLabel").set("textColor", "#000000")

    def dress_edge(self, edge: int, look: EdgeLook, highlight: bool) -> None:
        realizer = self._dress(edge, look.template, _plain_edge(look))
        if realizer is not None and highlight:
            _highlight(_ensured(realizer, "LineStyle"))

    def _dress(self, item: FileItem, template: FileItem | None, plain: Element) -> Element | None:
        """Give an item that has no realizer a copy of the template's, without its content."""
        if len(holder := self._holder(item)):
            return None
        like = (
            plain
            if template is None or not len(self.file.realizer(template))
            else self.file.realizer(template)
        )
        curved = tag(like) in _CURVES
        realizer = SubElement(
            holder, _Y + "PolyLineEdge" if curved else like.tag, {} if curved else like.attrib
        )
        label = [*_labels(like), *children(like, "NodeLabel")][:1] if isinstance(item, str) else []
        realizer.extend(deepcopy(part) for part in like if tag(part) in _NO_CONTENT or part in label)
        for part in realizer.iter():
            part.text = part.tail = None
            part.attrib = {key: value for key, value in part.items() if key not in _CONTENT}
        return realizer

    def adopt(self, item: FileItem, origin: FileOrigin) -> bool:
        realizer = origin.file.realizer(origin.item) if isinstance(origin.file, DesktopFile) else Element("")
        if able := bool(realizer.tag) and _is_portable(realizer):
            self._holder(item).append(copy := deepcopy(realizer))
            copy.tail = None
        return able

    def place(self, node: str, centre: Point, size: complex | None = None) -> None:
        super().place(node, centre)
        if not len(realizer := self.file.realizer(node)):
            return
        geometry = _first(realizer, "Geometry")
        was = _pair(geometry, "width", "height")
        box = self.box_at(centre, size, was)
        if box.size != was:
            geometry.attrib |= self.numbers(box.size, "width", "height")
            for label in _labels(realizer) if was.x and was.y else ():
                self._follow(label, to_complex(was), size or 0)
        for key, value in self.numbers(box.corner()).items():
            if key not in geometry.attrib or amount(geometry.get(key)) != float(value):
                geometry.set(key, value)

    def move_other_state(self, node: str, step: complex) -> None:
        for data in children(self.elements[node], "data"):
            choices = find(data, "Realizers")
            for realizer in () if choices is None else choices:
                for geometry in children(realizer, "Geometry") if realizer is not _active(data) else ():
                    geometry.attrib |= self._point(_offset(geometry) + step)

    def straighten(self, edge: int, turn: bool) -> None:
        super().straighten(edge, turn)
        realizer = self.file.realizer(edge)
        if realizer.tag:
            realizer.tag, realizer.attrib = _Y + "PolyLineEdge", {}
            realizer[:] = [part for part in realizer if tag(part) in ("LineStyle", "Arrows", "EdgeLabel")]
        for arrows in children(realizer, "Arrows") if turn else ():
            arrows.attrib = {"source": arrows.get("target", "none"), "target": arrows.get("source", "none")}

    def route(self, edge: int, course: Course) -> None:
        super().route(edge, course)
        self.dress_edge(edge, EdgeLook(), highlight=False)
        # The desktop has Bezier edges of one piece. A longer curve becomes a polyline with smoothed bends.
        realizer, bezier = self.file.realizer(edge), len(course.controls) == 2 and not self.plain
        if bezier or tag(realizer) in _CURVES:
            realizer.tag, realizer.attrib = _Y + ("BezierEdge" if bezier else "PolyLineEdge"), {}
            realizer[:] = [part for part in realizer if tag(part) not in ("Arc", "BendStyle")]
        if course.controls and not bezier:
            _ensured(realizer, "BendStyle").set("smoothed", "true")
        path = _first(realizer, "Path", sx="0.0", sy="0.0", tx="0.0", ty="0.0")
        for side, port in zip("st", course.ports, strict=True):
            path.attrib |= {} if port is None else self._point(port, f"{side}x", f"{side}y")
        points = course.controls if bezier else course.bends
        path[:] = [Element(_Y + "Point", {**self.numbers(mirrored(point))}) for point in points]
        own = _labels(realizer)
        for label, caption in zip(own, course.captions, strict=False):
            if "x" in label.attrib:
                label.attrib |= self._point(_top_left(caption.centre, caption.size) - course.start)
        for caption in () if own else course.captions:
            free = self._font | {"modelName": "free", "modelPosition": "anywhere"}
            at = next((at for at, part in enumerate(realizer) if tag(part) == "BendStyle"), len(realizer))
            realizer.insert(at, label := Element(_Y + "EdgeLabel", free))
            self._write(label, caption, course.start)

    def move_bends(self, edge: int, move: Callable[[complex], complex]) -> None:
        for path in children(self.file.realizer(edge), "Path"):
            for bend in children(path, "Point"):
                if abs(move(_offset(bend)) - _offset(bend)) > 1e-6:
                    bend.attrib |= self._point(move(_offset(bend)))

    def _follow(self, label: Element, was: complex, size: complex) -> None:
        """Keep a label to its side, or to the middle, of a box that is resized."""
        if label.get("autoSizePolicy") == "node_width":
            label.set("width", self.numbers(size)["x"])
        elif "x" in label.attrib:
            caption = Caption(
                "", _top_left(0, was) + _offset(label) + _size(label).conjugate() / 2, _size(label)
            )
            caption = BoxLook(0, was, captions=[caption]).resized(size).captions[0]
            label.attrib |= self._point(_top_left(caption.centre, caption.size) - _top_left(0, size))

    def _write(self, label: Element, caption: Caption, origin: complex) -> None:
        label.text = as_plain_label(caption.text)
        label.attrib |= self._point(_top_left(caption.centre, caption.size) - origin)
        label.attrib |= self.numbers(caption.size, "width", "height") | {"visible": "true"}

    def _point(self, point: complex, x: str = "x", y: str = "y") -> Mapping[str, str]:
        return self.numbers(point.conjugate(), x, y)

    def _holder(self, item: FileItem) -> Element:
        """Return the ``<data>`` that holds the realizer of an item, or that is to hold it."""
        element, name = self.elements[item], f"{tag(self.elements[item])}graphics"
        holder = next((data for data in children(element, "data") if _active(data) is not None), None)
        return self._data.holder(element, name, {"yfiles.type": name}) if holder is None else holder


def is_realizer(element: Element) -> bool:
    return "yworks.com/xml/graphml" in element.tag and tag(element).endswith(("Node", "Edge"))


def _active(data: Element) -> Element | None:
    """Return the realizer in some data. Of the two that a group has, this is the one that shows it."""
    look = next(filter(is_realizer, data), None)
    for choices in () if look is None else children(look, "Realizers"):
        number = choices.get("active", "0").strip()
        if number not in map(str, range(len(choices))):
            raise InputError(f"y:Realizers has active={shown(number)}, but holds {len(choices)}")
        return choices[int(number)]
    return look


def _is_portable(look: Element) -> bool:
    """Tell whether a realizer can be copied.

    An image stays in its file's resources, and a group has content.
    """
    return all(part.get("refid") is None and tag(part) != "State" for part in look.iter())


def _pair(element: Element | None, x: str, y: str, default: int | None = 0) -> Point:
    """Return two attributes exactly, as the file has them."""
    if element is None:
        return ORIGIN
    if point := parse_place(element.get(x, default), element.get(y, default)):
        return point
    raise InputError(f"its y:{tag(element)} lacks {x} and {y}")


def _offset(element: Element) -> complex:
    """Return the x and y of an element on the page, in floats."""
    return complex(amount(element.get("x")), -amount(element.get("y")))


def _size(element: Element) -> complex:
    return complex(amount(element.get("width")), amount(element.get("height")))


def _top_left(centre: complex, size: complex) -> complex:
    return centre - size.conjugate() / 2


def _label(realizer: Element) -> str | None:
    """Return the first text that any label has, even one that is hidden."""
    labels = (part for part in realizer.iter() if tag(part) in ("NodeLabel", "EdgeLabel"))
    return next(filter(None, (from_plain_label((label.text or "").strip()) for label in labels)), None)


def _arrows(realizer: Element) -> tuple[bool, bool] | None:
    arrows = find(realizer, "Arrows")
    return (
        None
        if arrows is None
        else (arrows.get("source", "none") != "none", arrows.get("target", "none") != "none")
    )


def _labels(look: Element) -> list[Element]:
    """Return the labels of a realizer that show something."""
    own = (part for part in look if tag(part) in ("NodeLabel", "EdgeLabel"))
    return [label for label in own if (label.text or "").strip() and label.get("visible") != "false"]


def _caption(label: Element) -> Caption:
    text = (label.text or "").strip()
    text = unmarked(text) if text.lower().startswith("<html") else text
    font_size, bold = amount(label.get("fontSize"), 12), "bold" in label.get("fontStyle", "")
    size = _size(label) or label_size(text, font_size, bold)
    colour, fill = label.get("textColor", "#000000"), label.get("backgroundColor", "none")
    return Caption(text, 0, size, font_size, colour, bold, fill)


def _pen(style: Element) -> Pen:
    colour = "none" if style.get("hasColor") == "false" else style.get("color", Pen.colour)
    return Pen(colour, amount(style.get("width"), 1), style.get("type", "line") != "line")


def _part(look: Element, name: str) -> Element:
    """Return the part of a realizer with this name, or an empty element."""
    found = next(iter(children(look, name)), find(look, name))
    return Element(name) if found is None else found


def _first(look: Element, name: str, **attributes: str) -> Element:
    """Return the part of a realizer with this name, which is put first if there is none."""
    part = find(look, name)
    if part is None:
        look.insert(0, part := Element(_Y + name, attributes))
    return part


def _ensured(look: Element, name: str) -> Element:
    """Return the part of a realizer with this name, which is put last if there is none."""
    return parts[0] if (parts := children(look, name)) else SubElement(look, _Y + name)


def _highlight(line: Element) -> None:
    line.attrib = {"color": NEW_HEX, "type": line.get("type", "line"), "width": "2.0"}


def _plain_node(look: BoxLook) -> Element:
    """Return a realizer for a node with no template."""
    realizer = Element(_Y + "ShapeNode")
    SubElement(
        realizer,
        _Y + "Fill",
        color=look.fill.upper() if look.fill[:1] == "#" else "#FFFFFF",
        transparent="false",
    )
    SubElement(realizer, _Y + "BorderStyle", color="#000000", type="line", width="1.0")
    inside = all(look.covers(caption.centre) for caption in look.captions)
    model, position = ("internal", "c") if inside else ("eight_pos", "e")
    SubElement(realizer, _Y + "NodeLabel", modelName=model, modelPosition=position)
    shape = "roundrectangle" if look.outline is Outline.ROUNDED else look.outline.name.lower()
    SubElement(realizer, _Y + "Shape", type=shape)
    return realizer


def _plain_edge(look: EdgeLook) -> Element:
    """Return a realizer for an edge with no template."""
    realizer = Element(_Y + "PolyLineEdge")
    SubElement(realizer, _Y + "LineStyle", color=look.pen.colour, type="line", width="1.0")
    SubElement(realizer, _Y + "Arrows", source="none", target="standard")
    return realizer
