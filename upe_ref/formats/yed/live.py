"""The GraphML of yEd Live, and of yFiles 3.

The graphics of an item are spread over several data, each with a *role* such as Geometry, Labels or Style,
and are written in XAML. Coordinates are absolute at any depth of groups. A closed folder, and an edge that
ends at one, are shown as their *view states* say, and not as their own data do. The sizes of labels are
estimated.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import chain, count
from xml.etree.ElementTree import Element, SubElement

from upe_ref.diagram.coordinates import parse_coordinate, word
from upe_ref.diagram.frames import mirrored
from upe_ref.diagram.looks import NEW_FILL, NEW_HEX, BoxLook, Caption, EdgeLook, Pen, point_along
from upe_ref.diagram.model import Route
from upe_ref.formats.sizes import amount
from upe_ref.formats.xml_tree import attribute, children, tag
from upe_ref.formats.yed.graph_file import (
    Course,
    CurveKind,
    EdgeGraphics,
    FileItem,
    FileNode,
    FileOrigin,
    FileWriter,
    NodeBox,
    anchored,
    outline_named,
    unmarked,
)
from upe_ref.formats.yed.graphml import GraphMLFile, GraphMLWriter
from upe_ref.formats.yed.graphml_tree import GraphMLTree
from upe_ref.formats.yed.xaml import EXTENSION, NULL, Xaml, XamlValue, type_name
from upe_ref.geometry.rounding import to_complex
from upe_ref.geometry.shapes import Outline
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import Topic, warning
from upe_ref.model.numbers import Point
from upe_ref.render.boxes import label_size

_ROLES = re.compile(r"(Node|Edge|Port)(Geometry|Labels|Style|ViewState|LocationParameter)")
_POLYLINES = ("", "PolylineEdgeStyle", "BpmnEdgeStyle", "DemoEdgeStyle")

_CURVES = ("BezierEdgeStyle", "ArcEdgeStyle")
_SHAPES = ("Shape", "Rectangle", "Graphviz", "ShinyPlate", "Bevel", "Panel", "Arrow", "Demo", "Flowchart")
"""The styles of nodes that begin so draw a shape, and have no content such as an image."""
_COMMON = "http://www.yworks.com/xml/yfiles-common/"


def key_roles(tree: GraphMLTree) -> dict[str, str]:
    """Return the role of each key that is one of yFiles' own. That goes by the key's URI, if it has one."""
    found = {}
    for name, key in tree.keys.items():
        uri = attribute(key, "attr.uri") or ""
        if "yworks.com" in uri or (_ROLES.fullmatch(tree.name(name)) and "attr.type" not in key.attrib):
            found[name] = uri.rpartition("/")[2] or tree.name(name)
    return found


def _view_key(tail: FileNode, head: FileNode) -> str:
    """Return the key of an edge's view state.

    The key names the edge's visible ends, and says whether each is collapsed.
    """
    return "".join(f"{end.id}|{'c' if end.closed else 'x'}|" for end in (tail, head)) + "view"


class LiveFile(GraphMLFile):
    def __init__(self, tree: GraphMLTree) -> None:
        self.xaml, self.roles = Xaml(tree), key_roles(tree)
        super().__init__(tree)

    def writer(self, decimals: int) -> FileWriter:
        return LiveWriter(self.copy(), decimals) if self.graphical else super().writer(decimals)

    def values(self, element: Element) -> dict[str, str]:
        return self.tree.values(element, self.roles)

    def has_graphics(self, item: FileItem) -> bool:
        return isinstance(item, str) or "Style" in self.parts(self.elements[item])

    def _owns(self, key: str, data: Element) -> bool:
        return key in self.roles

    # The parts of an item, as it is shown.

    def parts(self, element: Element) -> dict[str, Element]:
        """Return the data of an element by their roles, without the Node, Edge or Port in front."""
        data = ((self.roles[key], data) for key, data in self.tree.data(element) if key in self.roles)
        return {re.sub("^(Node|Edge|Port)", "", role): part for role, part in data}

    def part(self, item: FileItem, role: str) -> XamlValue:
        return self.xaml.content(self.parts(self.elements[item]).get(role))

    def ends(self, edge: int) -> tuple[FileNode, FileNode]:
        # The element is asked, since a writer may have added the edge or turned it round.
        source, target = (self.elements[edge].attrib[side] for side in ("source", "target"))
        return self.shown.get(source) or FileNode(source), self.shown.get(target) or FileNode(target)

    def state(self, item: FileItem) -> Element | None:
        """Return the view state of a node for when it is closed, or of an edge at a folder that is closed."""
        states = self.xaml.items(self.parts(self.elements[item]).get("ViewState"))
        if isinstance(item, int):
            ends = self.ends(item)
            closed = any(end.closed for end in ends)
            states = [state for state in states if closed and attribute(state, "Key") == _view_key(*ends)]
        return states[0] if states else None

    def style(self, item: FileItem) -> XamlValue:
        own = self.xaml.get(self._shown_state(item), "Style")
        return self.part(item, "Style") if own is None else own

    def labels(self, item: FileItem) -> list[Element]:
        state = self._shown_state(item)
        own = [] if state is None else self.xaml.listed(state, "Labels")
        return own or self.xaml.items(self.parts(self.elements[item]).get("Labels"))

    def _shown_state(self, item: FileItem) -> Element | None:
        return self.state(item) if isinstance(item, int) or self._is_closed(item) else None

    def _is_closed(self, node: str) -> bool:
        return word(self.part(node, "Expanded")) in ("false", "0")

    def _label(self, item: FileItem) -> str | None:
        """Return the first text that the item shows, or else that it would show if it were not folded."""
        labels = chain(self.labels(item), self.xaml.items(self.parts(self.elements[item]).get("Labels")))
        return next(filter(None, ((self.xaml.text(label, "Text") or "").strip() for label in labels)), None)

    # Geometry.

    def _node_graphics(self, element: Element, node: FileNode) -> FileNode:
        box = self.xaml.box(self.part(node.id, "Geometry"))
        box = self.xaml.box(self.xaml.get(self._shown_state(node.id), "Layout")) or box
        return replace(node, box=box, label=self._label(node.id), closed=self._is_closed(node.id))

    def _edge_graphics(self, edge: int, source: FileNode, target: FileNode) -> EdgeGraphics:
        xaml, element, state, style = self.xaml, self.elements[edge], self.state(edge), self.style(edge)
        graphics = EdgeGraphics(None, self._label(edge), self._arrows(style), self._is_invisible(style))
        geometry = self.parts(element).get("Geometry")
        if state is not None:
            bends = xaml.listed(state, "Bends")
            ports = [
                xaml.get(xaml.get(state, f"{end}Port"), "LocationParameter") for end in ("Source", "Target")
            ]
        elif (element.get("source"), element.get("target")) != (source.id, target.id):
            bends, ports = [], [None, None]
            text = "edges at closed folders are taken as straight, as the file has no route for them"
            graphics = replace(graphics, note=warning(text, Topic.EXACT_ONLY))
        else:
            bends, content = xaml.items(geometry), xaml.content(geometry)
            if isinstance(content, str) and content.strip() not in ("", NULL):
                raise InputError("its EdgeGeometry is text, not a list of y:Bend")
            ports = [self._port_parameter(element, end) for end in ("source", "target")]
        if not (source.box and target.box):
            return replace(graphics, unread="bends between nodes with no NodeGeometry" if bends else None)
        start, end = xaml.port(ports[0], source.box), xaml.port(ports[1], target.box)
        if not (start and end):
            return replace(
                graphics, unread=f"a port placed by {shown(type_name(ports[1] if start else ports[0]))}"
            )
        line = [start, *(mirrored(xaml.point(bend, "Location")) for bend in bends), end]
        graphics = self._shaped(graphics, style, line, source.box.centre, target.box.centre)
        return replace(graphics, route=None) if graphics.route == Route() and geometry is None else graphics

    def _shaped(
        self, graphics: EdgeGraphics, style: XamlValue, line: list[Point], tail: Point, head: Point
    ) -> EdgeGraphics:
        """Add the route that a style makes of the ports and bends."""
        name = type_name(style)
        if name == "BridgeEdgeStyle":
            return replace(graphics, unread="a BridgeEdgeStyle")
        if name == "ArcEdgeStyle":
            size, over = parse_coordinate(self.xaml.text(style, "height") or 0)
            note = warning("arcs were taken as parabolas, with a positive height to the left of their course")
            fixed = word(self.xaml.text(style, "fixedHeight")) != "false"
            return replace(graphics, note=note if size else None).arched(line, tail, head, size / over, fixed)
        if name == "ArrowEdgeStyle":
            line = [line[0], line[-1]]
        elif name not in (*_POLYLINES, "BezierEdgeStyle"):
            graphics = replace(
                graphics, note=warning(f"edges of the style {shown(name)} were taken as polylines")
            )
        return graphics.along(
            line, tail, head, CurveKind.BEZIER if name == "BezierEdgeStyle" else CurveKind.POLYLINE
        )

    def _port_parameter(self, edge: Element, end: str) -> XamlValue:
        name = edge.get(f"{end}port")
        if name is None:
            return None
        if (edge.get(end), name) not in self.tree.ports:
            raise InputError(f"its {end} has no port {shown(name)}")
        return self.xaml.content(self.parts(self.tree.ports[edge.get(end), name]).get("LocationParameter"))

    def _arrows(self, style: XamlValue) -> tuple[bool, bool] | None:
        arrows = [self.xaml.get(style, f"{end}Arrow") for end in ("source", "target")]
        types = [self.xaml.text(a, "type") or "default" if isinstance(a, Element) else a for a in arrows]
        at_source, at_target = (word(t).rpartition(".")[2] not in ("", "none", NULL.lower()) for t in types)
        return None if arrows == [None, None] else (at_source, at_target)

    def _is_invisible(self, style: XamlValue) -> bool:
        paint = self.xaml.get(style, "stroke")
        paint = self.xaml.get(paint, "fill") if isinstance(paint, Element) else paint
        clear = isinstance(paint, str) and re.fullmatch(r"#00[0-9a-f]{6}|transparent|\{x:null\}", word(paint))
        return bool(clear) or type_name(style) == "VoidEdgeStyle" or word(style).endswith(".void_edge_style")

    # Looks.

    def box_look(self, node: str) -> BoxLook | None:
        if not self.graphical:
            return super().box_look(node)
        xaml, style, box = self.xaml, self.style(node), BoxLook(*self.extent(node))
        if box.short_side <= 0:
            return None
        is_frame = self.nodes[node].group and not self.nodes[node].closed
        rounded = "round" if amount(xaml.text(style, "cornerSize")) else type_name(style)
        shape = outline_named(xaml.text(style, "shape") or xaml.text(style, "type") or rounded)
        paint = xaml.get(style, "contentAreaFill" if type_name(style) == "GroupNodeStyle" else "fill")
        fill = self._colour(paint, "none" if is_frame else "#ffffff")
        captions = [
            c.at(self._on_node(parameter, c.size, box, is_frame)) for parameter, c in self._captions(node)
        ]
        return replace(box, outline=shape, fill=fill, pen=self._pen(style), captions=captions)

    def edge_look(self, edge: int, line: Sequence[complex]) -> EdgeLook:
        if not self.graphical:
            return super().edge_look(edge, line)
        style = self.style(edge)
        captions = [
            caption.at(point_along(line, amount(self.xaml.text(parameter, "Ratio"), 0.5)))
            for parameter, caption in self._captions(edge)
        ]
        return EdgeLook((), self._arrows(style) or (False, style is None), self._pen(style), captions)

    def is_curved(self, edge: int) -> bool:
        return self.graphical and type_name(self.style(edge)) in _CURVES

    def is_template(self, node: str) -> bool:
        is_shape = type_name(self.style(node)).removesuffix("NodeStyle") in ("", *_SHAPES)
        return super().is_template(node) and (is_shape or not self.graphical)

    def _on_node(self, parameter: XamlValue, size: complex, box: BoxLook, is_frame: bool) -> complex:
        """Return the centre of a label of this size, which a layout parameter places on a box."""
        xaml = self.xaml
        if xaml.get(parameter, "LayoutRatio") is not None:
            share, own = (
                _floats(xaml.text(parameter, f"{of}Ratio")) - (0.5 + 0.5j) for of in ("Layout", "Label")
            )
            away = _times(share, box.size) - _times(own, size)
            offset = _floats(xaml.text(parameter, "LayoutOffset")) - _floats(
                xaml.text(parameter, "LabelOffset")
            )
            return box.centre + away.conjugate() + offset.conjugate()
        position = parameter if isinstance(parameter, str) else xaml.text(parameter, "Position")
        position = (position or ("top" if is_frame else "center")).rpartition(".")[2]
        return anchored(box, size, position, outside=type_name(parameter).startswith("Exterior"))

    def _captions(self, item: FileItem) -> Iterator[tuple[XamlValue, Caption]]:
        """Yield the layout parameter of each label that has a text, and its caption at the origin."""
        xaml = self.xaml
        for label in self.labels(item):
            style, text = xaml.get(label, "Style"), (xaml.text(label, "Text") or "").strip()
            text, font = unmarked(text) if "Markup" in type_name(style) else text, xaml.get(style, "font")
            font_size = amount(xaml.text(font, "fontSize") or xaml.text(style, "textSize"), 12)
            bold = "bold" in word(xaml.text(font, "fontWeight"))
            size = _floats(xaml.text(label, "PreferredSize")) or label_size(text, font_size, bold)
            colour = self._colour(xaml.get(style, "textFill"), "#000000")
            fill = self._colour(xaml.get(style, "backgroundFill"), "none")
            parameter = xaml.get(label, "LayoutParameter")
            inner = xaml.get(parameter, "Parameter")
            if text:
                yield (
                    parameter if inner is None else inner,
                    Caption(text, 0, size, font_size, colour, bold, fill),
                )

    def _pen(self, style: XamlValue) -> Pen:
        stroke = self.xaml.get(style, "stroke")
        dashes = self.xaml.get(stroke, "dashStyle")
        dashed = dashes is not None and "solid" not in word(dashes)
        return Pen(self._colour(stroke, Pen.colour), amount(self.xaml.text(stroke, "thickness"), 1), dashed)

    def _colour(self, paint: XamlValue, default: str) -> str:
        """Return the colour of a stroke, a fill or a colour object. yFiles writes the opacity first."""
        for name in ("fill", "color", "value"):
            inner = self.xaml.get(paint, name)
            paint = paint if inner is None else inner
        if not isinstance(paint, str):
            return default
        if found := re.fullmatch(r"#(\w\w)(\w{6})", paint):
            return f"#{found[2]}{found[1]}"
        return "none" if paint == NULL else word(paint).rpartition(".")[2].replace("_", "")


class LiveWriter(GraphMLWriter):
    """Writes in the namespaces that the file already uses, since they tell its version of yFiles."""

    file: LiveFile

    def __init__(self, file: LiveFile, decimals: int) -> None:
        super().__init__(file, decimals)
        self._xaml = file.xaml
        self._key_names = {role: file.tree.name(key) for key, role in file.roles.items()}
        self._y, self._x = self._namespace("y", ""), self._namespace("x", "markup/")
        styles = (uri for uri in file.xaml.namespaces.values() if "yfiles-for-html/" in uri)
        self._styles = next((f"{{{uri}}}" for uri in styles if uri.endswith("/xaml")), None)
        """This is the namespace of the styles. Without one, we cannot make up a style."""
        self._edge_label = next(
            (label for edge in range(len(file.edges)) for label in file.labels(edge)), None
        )
        self._imported: dict[tuple[Xaml, str], str] = {}
        self._resource_keys = (key for key in map(str, count(1)) if key not in file.xaml.shared)

    def dress_node(self, node: str, look: BoxLook, highlight: bool) -> None:
        if not self._start_dressing(node, look.template):
            return
        if look.captions:
            labels = [] if look.template is None else self.file.labels(look.template)
            self._add_label(node, look.captions[0].text, labels[0] if labels else None, highlight)
        if self._styles and (highlight or look.template is None):
            shape = "ROUND_RECTANGLE" if look.outline is Outline.ROUNDED else look.outline.name
            paint = (
                {"fill": NEW_FILL, "stroke": NEW_HEX}
                if highlight
                else {"fill": look.fill}
                if look.fill[:1] == "#"
                else {}
            )
            SubElement(self._holder(node, "Style"), self._styles + "ShapeNodeStyle", paint, shape=shape)
        else:
            self._copy_style(node, look.template)

    def dress_edge(self, edge: int, look: EdgeLook, highlight: bool) -> None:
        if not self._start_dressing(edge, look.template):
            return
        if self._styles and (highlight or look.template is None):
            self._polyline(edge, self._styles, NEW_HEX if highlight else look.pen.colour)
        else:
            self._copy_style(edge, look.template)

    def _start_dressing(self, item: FileItem, template: FileItem | None) -> bool:
        """Tell whether an item has no graphics of its own yet. If so, put it at the depth of its template."""
        if any(tag(data) == "data" for data in self.file.parts(self.elements[item]).values()):
            return False
        if (
            template is not None
            and (order := self.file.parts(self.elements[template]).get("zOrder")) is not None
        ):
            self.elements[item].append(_copy(order))
        return True

    def _copy_style(self, item: FileItem, template: FileItem | None) -> None:
        style = None if template is None else self.file.parts(self.elements[template]).get("Style")
        if style is not None and tag(style) == "data":
            self._holder(item, "Style").extend(map(_copy, style))

    def adopt(self, item: FileItem, origin: FileOrigin) -> bool:
        other = origin.file
        if not isinstance(other, LiveFile) or (
            isinstance(origin.item, str) and other.nodes[origin.item].group
        ):
            return False
        # The other file's prefixes are declared here too, unless they stand for another version of yFiles.
        declared = {f"xmlns:{prefix}": uri for prefix, uri in other.xaml.namespaces.items() if prefix}
        parts, root = other.parts(other.elements[origin.item]), self._tree.root
        if "Style" not in parts or any(root.get(name, uri) != uri for name, uri in declared.items()):
            return False
        root.attrib |= declared
        for role in [role for role in ("Labels", "Style") if len(parts.get(role, ()))]:
            self._holder(item, role).extend(self._imported_copy(part, other.xaml) for part in parts[role])
        return True

    def place(self, node: str, centre: Point, size: complex | None = None) -> None:
        super().place(node, centre)
        old = self.file.nodes.get(node) or FileNode(node)
        self._set_box(node, self.box_at(centre, size, old.box and old.box.size), old.closed)

    def move_other_state(self, node: str, step: complex) -> None:
        closed, folded = (
            self.file.nodes[node].closed,
            self._xaml.box(self._xaml.get(self.file.state(node), "Layout")),
        )
        box = self._xaml.box(self.file.part(node, "Geometry")) if closed else folded
        if folded and box:
            self._set_box(node, NodeBox(self.exact(to_complex(box.centre) + step), box.size), not closed)

    def straighten(self, edge: int, turn: bool) -> None:
        super().straighten(edge, turn)
        style, state = self.file.part(edge, "Style"), self.file.state(edge)
        if isinstance(style, Element) and (turn or type_name(style) != "PolylineEdgeStyle"):
            self._polyline(edge, self._styles or style.tag.removesuffix(tag(style)), Pen.colour)
        if state is not None:
            self._new_edge_state(edge)

    def route(self, edge: int, course: Course) -> None:
        super().route(edge, course)
        element, style = self.elements[edge], self.file.part(edge, "Style")
        bezier = bool(course.controls) and type_name(style) == "BezierEdgeStyle"
        if isinstance(style, Element) and type_name(style) in _CURVES and not bezier:
            self._holder(edge, "Style")[:] = [_as_polyline(style)]
        for caption in () if self.file.labels(edge) else course.captions:
            self._add_label(edge, caption.text, self._edge_label, False)
        points = course.controls if bezier else course.bends
        bends = [Element(self._y + "Bend", Location=self._text(mirrored(point))) for point in points]
        state = self.file.state(edge)
        if state is None and any(end.closed for end in self.file.ends(edge)):
            state = self._new_edge_state(edge)
        if state is not None:
            _property(state, "Bends").extend(bends)
        elif bends or "Geometry" in self.file.parts(element):
            self._holder(edge, "Geometry")[:] = [listed := Element(self._x + "List")]
            listed.extend(bends)
        for side, size, port in zip(("source", "target"), course.sizes, course.ports, strict=True):
            if port is not None:
                ratio = f"{port.real / size.real + 0.5:.6f},{0.5 - port.imag / size.imag:.6f}"
                self._port(element, side, state).append(
                    Element(self._y + "FreeNodePortLocationModelParameter", Ratio=ratio)
                )

    def move_bends(self, edge: int, move: Callable[[complex], complex]) -> None:
        state, own = self.file.state(edge), self.file.parts(self.elements[edge]).get("Geometry")
        for bend in self._xaml.items(own) if state is None else self._xaml.listed(state, "Bends"):
            at = _floats(bend.get("Location")).conjugate()
            if "Location" in bend.attrib and abs(move(at) - at) > 1e-6:
                bend.set("Location", self._text(move(at).conjugate()))

    def _new_edge_state(self, edge: int) -> Element:
        """Give an edge a view state with its own style and no route, in place of any for the same folders."""
        key, holder = _view_key(*self.file.ends(edge)), self._holder(edge, "ViewState")
        states = Element(self._y + "ViewState")
        state = SubElement(states, self._y + "FoldingEdgeState", {self._x + "Key": key})
        states.extend(old for old in self._xaml.items(holder) if attribute(old, "Key") != key)
        holder[:] = [states]
        if (style := self.file.parts(self.elements[edge]).get("Style")) is not None:
            _property(state, "Style").extend(map(_copy, style))
        return state

    def _port(self, edge: Element, side: str, state: Element | None) -> Element:
        """Give an edge a new port at one end, and return the element that is to hold its location."""
        if state is not None:
            port = SubElement(_property(state, f"{side.capitalize()}Port"), self._y + "Port")
            return _property(port, "LocationParameter")
        node = self.elements[edge.attrib[side]]
        taken = {port.get("name") for port in children(node, "port")}
        edge.set(f"{side}port", name := next(f"p{n}" for n in count() if f"p{n}" not in taken))
        at = next((at for at, part in enumerate(node) if tag(part) == "graph"), len(node))
        node.insert(at, port := Element(node.tag.removesuffix("node") + "port", name=name))
        return self._holder_in(port, "LocationParameter")

    def _set_box(self, node: str, box: NodeBox, folded: bool) -> None:
        if folded and (state := self.file.state(node)) is not None:
            state[:] = [part for part in state if not tag(part).endswith(".Layout")]
            state.set("Layout", f"{self._text(box.corner())},{self._text(box.size)}")
        else:
            numbers = {**self.numbers(box.corner(), "X", "Y"), **self.numbers(box.size, "Width", "Height")}
            self._holder(node, "Geometry")[:] = [Element(self._y + "RectD", {**numbers})]

    def _add_label(self, item: FileItem, text: str, like: Element | None, highlight: bool) -> None:
        """Add a label like another. A style that reads markup is not copied, since the text is not markup."""
        label = SubElement(SubElement(self._holder(item, "Labels"), self._x + "List"), self._y + "Label")
        _property(label, "Text").text = text
        plain = (
            type_name(self._xaml.get(like, "Style")) in ("DefaultLabelStyle", "LabelStyle") and not highlight
        )
        kept = ["LayoutParameter"] * isinstance(item, str) + ["Style"] * plain
        if like is not None:
            label.attrib = {key: value for key, value in like.items() if key in kept}
            label.extend(_copy(part) for part in like if tag(part).removeprefix("Label.") in kept)

    def _polyline(self, edge: int, namespace: str, colour: str) -> None:
        self._holder(edge, "Style")[:] = [style := Element(namespace + "PolylineEdgeStyle")]
        if namespace == self._styles:
            style.set("stroke", colour)
            SubElement(_property(style, "targetArrow"), namespace + "Arrow", type="TRIANGLE", fill=colour)

    def _text(self, point: Point | complex) -> str:
        return ",".join(self.numbers(point).values())

    def _holder(self, item: FileItem, role: str) -> Element:
        return self._holder_in(self.elements[item], role)

    def _holder_in(self, element: Element, role: str) -> Element:
        """Return the ``<data>`` of an element for a role, which is declared and added if need be."""
        role = role if role == "SharedData" else tag(element).capitalize() + role
        uri = f"{_COMMON}2.0/{'folding/1.1/' if role.endswith('ViewState') else ''}{role}"
        declaration = {"attr.name": role, self._y + "attr.uri": uri}
        holder = self._data.holder(element, self._key_names.get(role, role), declaration)
        self.file.roles[holder.attrib["key"]] = role
        return holder

    def _namespace(self, prefix: str, path: str) -> str:
        uri = next((uri for uri in self._xaml.namespaces.values() if uri[:-3] == _COMMON + path), None)
        if uri is None:
            self._tree.root.attrib.setdefault(f"xmlns:{prefix}", uri := f"{_COMMON}{path}3.0")
        return f"{{{uri}}}"

    def _imported_copy(self, element: Element, other: Xaml) -> Element:
        """Copy an element of another file.

        The shared resources that it uses come along once, under new keys.
        """
        waiting = [copy := deepcopy(element)]
        while waiting:
            for part in waiting.pop().iter():
                for name, value in part.items():
                    found = EXTENSION.fullmatch(value)
                    key = (
                        value
                        if name == "ResourceKey"
                        else found[2]
                        if found and found[1] == "GraphMLReference"
                        else None
                    )
                    if key is None or key not in other.shared:
                        continue
                    if (other, key) not in self._imported:
                        self._imported[other, key] = next(self._resource_keys)
                        waiting.append(self._share(deepcopy(other.shared[key]), self._imported[other, key]))
                    before, _, after = value.rpartition(key)
                    part.set(name, before + self._imported[other, key] + after)
        return copy

    def _share(self, resource: Element, key: str) -> Element:
        if not self._xaml.pools:
            self._xaml.pools.append(
                SubElement(self._holder_in(self._tree.root, "SharedData"), self._y + "SharedData")
            )
        resource.set(next(name for name in resource.attrib if name.rpartition("}")[2] == "Key"), key)
        self._xaml.pools[0].append(resource)
        self._xaml.shared[key] = resource
        return resource


def _property(owner: Element, name: str) -> Element:
    """Return an empty element for a property of an object, in place of any that it had."""
    owner[:] = [part for part in owner if part.tag != f"{owner.tag}.{name}"]
    return SubElement(owner, f"{owner.tag}.{name}")


def _copy(element: Element) -> Element:
    copy = deepcopy(element)
    copy.tail = None
    return copy


def _as_polyline(style: Element) -> Element:
    """Return a style for a polyline with the stroke and the arrowheads of another style."""
    kept, name = ("stroke", "sourceArrow", "targetArrow"), style.tag.removesuffix(tag(style))
    made = Element(name + "PolylineEdgeStyle", {key: value for key, value in style.items() if key in kept})
    for part in style:
        if (role := tag(part).rpartition(".")[2]) in kept:
            _property(made, role).extend(map(_copy, part))
    return made


def _floats(text: str | None) -> complex:
    """Read ``x,y`` in floats, with y as the file has it."""
    x, _, y = (text or "").partition(",")
    return complex(amount(x), amount(y))


def _times(a: complex, b: complex) -> complex:
    return complex(a.real * b.real, a.imag * b.imag)
