"""GML, as yEd, OGDF, Gephi, Cytoscape, igraph and networkx write it.

The list ``graphics`` has the centre and the size of a node, and the ``Line`` of an edge. Its y grows
downward, except in files from Gephi. A file without graphics may have generic attributes instead.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, ClassVar

from upe_ref.diagram.attributes import PLACES, Values
from upe_ref.diagram.coordinates import parse_coordinate, parse_place, truth, word
from upe_ref.diagram.frames import mirrored
from upe_ref.diagram.limits import check_size
from upe_ref.diagram.looks import NEW_FILL, NEW_HEX, BoxLook, Caption, Conventions, EdgeLook, Pen, point_along
from upe_ref.diagram.model import Diagram, DiagramEdge, Format
from upe_ref.formats.sizes import amount
from upe_ref.formats.yed.gml_syntax import GmlList, GmlSource
from upe_ref.formats.yed.graph_file import (
    ORIGIN,
    Course,
    CurveKind,
    EdgeGraphics,
    FileEdge,
    FileItem,
    FileNode,
    FileOrigin,
    FileWriter,
    GraphFile,
    NodeBox,
    anchored,
    arrows_named,
    as_plain_label,
    from_plain_label,
    outline_named,
    unmarked,
)
from upe_ref.formats.yed.graphml_tree import Typed
from upe_ref.formats.yed.looks import add_looks
from upe_ref.geometry.exact import shifted
from upe_ref.geometry.rounding import to_complex
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.notes import Notes
from upe_ref.model.numbers import Point
from upe_ref.render.boxes import label_size

_DRAWN = ("graphics", "LabelGraphics", "edgeAnchor")
_KINDS = {
    "bezier": CurveKind.BEZIER,
    "arc": CurveKind.ARC,
    "spline": CurveKind.OTHER,
    "quadcurve": CurveKind.OTHER,
}
_OWN = re.compile(r"[xy]|center|[Ll]ine|point|arc[A-Z]\w*|text|content\w+|(?i:image|icon|url|bitmap)\w*")
"""These keys in graphics are an item's own geometry or content, and are not copied from a template."""
_STRUCTURE = ("id", "source", "target", "gid", "isGroup", "graphics", "LabelGraphics", "edgeAnchor")


class GmlFile(GraphFile):
    kind: ClassVar[str | None] = "gml"

    def __init__(self, text: str, top: GmlList) -> None:
        self.text, self.top, graphs = text, top, top.lists("graph")
        if len(graphs) != 1:
            raise InputError(f"it holds {len(graphs)} lists named graph, but GML needs one")
        self.graph = graph = graphs[0]
        _refuse_strays(top, "outside the graph", "graph")
        _refuse_strays(graph, "in the graph", "node", "edge")
        check_size(len(graph.lists("node")) + len(graph.lists("edge")))
        self.directed = truth("directed", graph.text("directed") or top.text("directed"))
        self.creator = word(top.values.get("Creator") or graph.values.get("Creator"))
        self.graphics_down = "gephi" not in self.creator
        nested = "yfiles" in self.creator or graph.text("hierarchic") == "1"
        self._nested = nested or any("isGroup" in node.values for node in graph.lists("node"))
        """Only then is ``gid`` the group of a node, and not some attribute of the user's."""
        self._parents = {node.text("gid") for node in graph.lists("node")} if self._nested else set()
        nodes = [self._node(node) for node in graph.lists("node")]
        edges = [self._edge(edge) for edge in graph.lists("edge")]
        has_places = any(key.lower() in PLACES for node in nodes for key in node.values)
        has_sizes = any(_floats(node.child("graphics"), "w", "h") for node in graph.lists("node"))
        graphical = any(node.box for node in nodes) or (has_sizes and not has_places)
        super().__init__(nodes, edges, graphical, y_down=graphical and self.graphics_down)
        self.lists: dict[FileItem, GmlList] = dict(zip(self.nodes, graph.lists("node"), strict=True))
        self.lists |= dict(enumerate(graph.lists("edge")))
        self.shows_labels, self.serial, self.header = self.y_down, True, graph.plain("node", "edge")
        self.name_key = "name" if "igraph" in self.creator else None

    def new_diagram(self) -> Diagram:
        diagram = Diagram(Format.GML, y_down=self.y_down, flow="down" if self.y_down else "up")
        if self.graph.text("directed") is None and self.top.text("directed") is not None:
            diagram.notes.add("'directed' belongs inside graph [ ], and was read as if it were there")
        return diagram

    def add_looks(self, diagram: Diagram) -> Conventions:
        return add_looks(diagram, self)

    def writer(self, decimals: int) -> FileWriter:
        return GmlWriter(GmlFile(self.text, self.top.copy()), GmlSource(self.text, self.top), decimals)

    def has_graphics(self, item: FileItem) -> bool:
        return "graphics" in self.lists[item].values

    # Geometry.

    def _node(self, node: GmlList) -> FileNode:
        name = node.text("id")
        if name is None:
            raise InputError("a node has no id")
        with blaming(f"node {shown(name)}"):
            _refuse_strays(node, "inside it")
            drawn, values = node.child("graphics"), node.plain("id", "gid", "isGroup", *_DRAWN)
            centre = self._place(drawn) or self._place(drawn.child("center"))
            box = NodeBox(centre, _pair(drawn, "w", "h")) if centre else None
            if (drawn.text("z") or "").strip("+-0."):
                values["z"] = drawn.text("z")
            group = truth("isGroup", node.text("isGroup"))
            closed = truth("closed", drawn.text("closed")) or (name in self._parents and not group)
            hidden, parent = drawn.text("visible") == "0", node.text("gid") if self._nested else None
            unread = next(
                (f"graphics with {shown(key)}" for key in drawn.values if key.lower() in "xy"), None
            )
            return FileNode(name, values, parent, group or closed, closed, box, _label(node), hidden, unread)

    def _edge(self, edge: GmlList) -> FileEdge:
        _refuse_strays(edge, "inside an edge")
        values = edge.plain("id", "source", "target", "Line", *_DRAWN)
        return FileEdge(edge.text("source"), edge.text("target"), self.directed, values)

    def graphics(self, edge: int, source: FileNode, target: FileNode) -> EdgeGraphics:
        own, drawn, tail, head = self.lists[edge], self.lists[edge].child("graphics"), source.box, target.box
        hidden = drawn.text("visible") == "0" or word(drawn.text("stipple")) == "none"
        hidden = hidden or (drawn.text("fill") or "")[7:] == "00"
        graphics, lines = EdgeGraphics(label=_label(own), arrows=_arrows(drawn), hidden=hidden), _lines(own)
        if len(lines) > 1 or any(line is not drawn and line.values.keys() - {"point"} for line in lines):
            return replace(graphics, unread="a Line that is not one list of points")
        listed = [self._place(point) for line in lines for point in line.lists("point")]
        if None in listed:
            raise InputError("a point of its Line has no x and y")
        points, name = list(filter(None, listed)), word(drawn.text("type"))
        if not (tail and head):
            return replace(graphics, unread="a Line between nodes with no graphics" if points else None)
        if not points and name != "arc" and "edgeAnchor" not in own.values:
            return graphics
        line = _from_port_to_port(points, own.child("edgeAnchor"), tail, head)
        if name == "arc" and len(line) != 3:
            fixed = drawn.text("arcType") == "fixedHeight"
            size, over = parse_coordinate(drawn.text("arcHeight" if fixed else "arcRatio") or 0)
            return graphics.arched(line, tail.centre, head.centre, size / over / (1 if fixed else 4), fixed)
        smooth = "1" in (drawn.text("smooth"), drawn.text("spline")) or (name == "bezier" and len(line) != 4)
        kind = CurveKind.OTHER if smooth else _KINDS.get(name, CurveKind.POLYLINE)
        return graphics.along(line, tail.centre, head.centre, kind)

    def _place(self, holder: GmlList) -> Point | None:
        place = parse_place(holder.text("x"), holder.text("y"))
        return mirrored(place) if place and self.graphics_down else place

    # Looks.

    def box_look(self, node: str) -> BoxLook | None:
        own, drawn = self.lists[node], self.lists[node].child("graphics")
        box = BoxLook(self.extent(node)[0], _floats(drawn, "w", "h"))
        if box.short_side <= 0:
            return super().box_look(node)
        captions = []
        for label, caption in _captions(own) if self.shows_labels else ():
            position = label.first("anchor") or ("t" if own.first("isGroup") else "c")
            captions.append(caption.at(anchored(box, caption.size, position, outside=position[:1] in "nsew")))
        fill = "none" if drawn.first("hasFill") == "0" else drawn.first("fill") or "#ffffff"
        colour = "none" if drawn.first("hasOutline") == "0" else drawn.first("outline", "line")
        pen = _pen(colour, drawn.first("outlineWidth", "lineWidth"), drawn.first("outlineStyle", "stipple"))
        shape = outline_named(drawn.first("customconfiguration", "type"))
        return replace(box, outline=shape, fill=fill, pen=pen, captions=captions)

    def edge_look(self, edge: int, line: Sequence[complex]) -> EdgeLook:
        if not self.shows_labels:
            return super().edge_look(edge, line)
        drawn = self.lists[edge].child("graphics")
        pen = _pen(drawn.first("fill"), drawn.first("width", "lineWidth"), drawn.first("style", "stipple"))
        captions = [caption.at(point_along(line, 0.5)) for _, caption in _captions(self.lists[edge])]
        unsaid = False, self.directed and "yfiles" not in self.creator
        return EdgeLook((), _arrows(drawn) or unsaid, pen, captions)

    def is_curved(self, edge: int) -> bool:
        drawn = self.lists[edge].child("graphics")
        return word(drawn.first("type")) in _KINDS or drawn.first("smooth", "spline") == "1"

    def is_template(self, node: str) -> bool:
        return super().is_template(node) and self.lists[node].child("graphics").first("type") != "image"


class GmlWriter(FileWriter):
    file: GmlFile

    def __init__(self, file: GmlFile, source: GmlSource, decimals: int) -> None:
        super().__init__(file, decimals)
        self._source, self._lists = source, file.lists
        self._joined = {(edge.source, edge.target) for edge in file.edges}
        self._anchors = "yfiles" in file.creator or any(
            "edgeAnchor" in e.values for e in file.graph.lists("edge")
        )
        """The file is for yEd, which has ports in ``edgeAnchor``.

        Other programs have them in the ``Line``.
        """
        whole = [int(name) for name in file.nodes if re.fullmatch(r"[0-9]{1,18}", name)]
        self._ids = (
            str(number) for number in count(max(whole, default=-1) + 1) if str(number) not in file.nodes
        )

    def add_node(self, name: str, label: str | None, parent: str | None) -> str:
        own, group = next(self._ids), None if parent is None else self._id(parent)
        names = {"name": name} if self.file.name_key else {}
        names |= self._label(label if self.file.name_key else label or name)
        self._lists[own] = node = GmlList.of({"id": int(own), **names, "gid": group})
        self.file.graph.values.setdefault("node", []).append(node)
        return own

    def add_edge(self, source: str, target: str, label: str | None) -> int:
        edges = self.file.graph.values.setdefault("edge", [])
        self._lists[len(edges)] = GmlList.of(
            {"source": self._id(source), "target": self._id(target), **self._label(label)}
        )
        if (source, target) in self._joined or (not self.file.directed and (target, source) in self._joined):
            self.file.graph.put("multigraph", 1)  # networkx refuses parallel edges without this.
        self._joined.add((source, target))
        edges.append(self._lists[len(edges)])
        return len(edges) - 1

    def _label(self, text: str | None) -> dict[str, str]:
        return {} if text is None else {"label": as_plain_label(text) if self.file.graphical else text}

    def remove(self, items: Sequence[FileItem]) -> None:
        gone, values = {self._lists[item] for item in items}, self.file.graph.values
        for key in values.keys() & {"node", "edge"}:
            values[key] = [item for item in values[key] if item not in gone]

    def values(self, item: FileItem) -> Values:
        return {
            key: value for key, value in self._lists[item].plain("Line", *_STRUCTURE).items() if value != []
        }

    def put(self, item: FileItem, name: str, value: Any, widen: bool = False) -> None:
        if name not in _STRUCTURE and re.fullmatch(r"[A-Za-z][0-9A-Za-z_]*", name):
            self._lists[item].put(name, value)

    def make_directed(self, notes: Notes) -> None:
        if not self.file.directed:
            self.file.graph.put("directed", 1)
            notes.add_about(
                "undirected edges were written as directed",
                [DiagramEdge(str(e.source), str(e.target)) for e in self.file.edges],
            )

    def text(self, notes: Notes) -> str:
        return self._source.text(self.file.top)

    def dress_node(self, node: str, look: BoxLook, highlight: bool) -> None:
        super().dress_node(node, look, highlight)
        if not self.file.graphical or self.file.has_graphics(node):
            return
        drawn = self._copied(look.template, "graphics")
        if look.template is None:
            drawn = {**self.numbers(look.size, "w", "h"), "type": look.outline.basic.name.lower()}
            drawn |= {"fill": look.fill} if _is_colour(look.fill) else {}
        if highlight:
            drawn |= {"fill": NEW_FILL, "line" if "line" in drawn else "outline": NEW_HEX}
        self._dress(node, look.template, {"x": 0, "y": 0} | drawn, highlight)

    def dress_edge(self, edge: int, look: EdgeLook, highlight: bool) -> None:
        super().dress_edge(edge, look, highlight)
        if not self.file.graphical or self.file.has_graphics(edge):
            return
        drawn = self._copied(look.template, "graphics")
        if look.template is None:
            drawn = {"targetArrow": "standard"} if self._anchors else {"arrow": "last"}
            drawn |= {} if look.pen == Pen() else {"fill": look.pen.colour}
        self._dress(edge, look.template, drawn | ({"fill": NEW_HEX} if highlight else {}), highlight)

    def _copied(self, template: FileItem | None, part: str) -> dict[str, Any]:
        """Return one part of the template's graphics, without what is its own."""
        values = {} if template is None else self._lists[template].child(part).plain()
        return {key: value for key, value in values.items() if not _OWN.fullmatch(key) or _is_colour(value)}

    def _dress(
        self, item: FileItem, template: FileItem | None, drawn: dict[str, Any], highlight: bool
    ) -> None:
        own, label = self._lists[item], self._copied(template, "LabelGraphics")
        own.put("graphics", drawn)
        if highlight:
            label.pop("color", None)
        if (
            template is not None
            and "LabelGraphics" in self._lists[template].values
            and (text := own.first("label"))
        ):
            own.put("LabelGraphics", {"text": text} | label)

    def adopt(self, item: FileItem, origin: FileOrigin) -> bool:
        if not (isinstance(origin.file, GmlFile) and self.file.graphical and origin.has_graphics):
            return False
        for part in ("graphics", "LabelGraphics"):
            self._lists[item].put(part, origin.file.lists[origin.item].plain().get(part))
        return True

    def place(self, node: str, centre: Point, size: complex | None = None) -> None:
        super().place(node, centre)
        if self.file.graphical:
            drawn = self._lists[node].part("graphics")
            self._move(drawn.child("center") if "center" in drawn.values else drawn, centre)
            if size and _floats(drawn, "w", "h") and abs(size - _floats(drawn, "w", "h")) > 10**-3:
                drawn.values |= GmlList.of(self.numbers(size, "w", "h")).values

    def straighten(self, edge: int, turn: bool) -> None:
        own, drawn = self._lists[edge], self._lists[edge].child("graphics")
        own.put("edgeAnchor", None)
        for line in _lines(own):
            line.put("point", None)
        if turn:
            own.values["source"], own.values["target"] = own.values["target"], own.values["source"]
            for one, other in (("sourceArrow", "targetArrow"), ("source_arrow", "target_arrow")):
                drawn.values[one], drawn.values[other] = (
                    drawn.values.get(other, []),
                    drawn.values.get(one, []),
                )
            if other_end := {"first": "last", "last": "first"}.get(word(drawn.first("arrow"))):
                drawn.put("arrow", other_end)

    def route(self, edge: int, course: Course) -> None:
        super().route(edge, course)
        if not self.file.graphical:
            return
        own, drawn = self._lists[edge], self._lists[edge].part("graphics")
        bezier = len(course.controls) == 2 and self._anchors and not self.plain
        if bezier or self.file.is_curved(edge):
            drawn.put("type", "bezier" if bezier else "line")
            drawn.values |= {key: [] for key in ("smooth", "spline") if key in drawn.values}
        if course.controls and self._anchors and not bezier:
            drawn.put("smoothBends", 1)
        ends = []
        for side, centre, size, port, was in zip(
            ("Source", "Target"), course.centres, course.sizes, course.ports, self._ports(edge), strict=True
        ):
            if self._anchors and port is not None:
                for axis, share in zip(
                    "xy", (2 * port.real / size.real, -2 * port.imag / size.imag), strict=True
                ):
                    own.part("edgeAnchor").put(axis + side, round(share, 4) + 0.0)
            offset = was if port is None else 0 if self._anchors else port
            ends.append(shifted(centre, self.exact(offset)))
        points, lines = [ends[0], *(course.controls if bezier else course.bends), ends[1]], _lines(own)
        for line in lines:
            line.put("point", None)
        if lines or points != list(course.centres):
            (lines[0] if lines else drawn.part("Line")).put(
                "point", [self._numbers(point) for point in points]
            )
        for label in own.values.get("LabelGraphics", ()):
            label.values |= {key: [] for key in "xy" if key in label.values}

    def move_bends(self, edge: int, move: Callable[[complex], complex]) -> None:
        for bend in (bend for line in _lines(self._lists[edge]) for bend in line.lists("point")):
            if abs(move(self._on_page(bend)) - self._on_page(bend)) > 1e-6:
                self._move(bend, self.exact(move(self._on_page(bend))))

    def _ports(self, edge: int) -> list[complex]:
        """Return the ends that the ``Line`` of an edge lists.

        They are relative to the centres that its nodes had when they were read.
        """
        points = [self._on_page(bend) for line in _lines(self._lists[edge]) for bend in line.lists("point")]
        if not points or edge >= len(self.file.edges):
            return [0, 0]
        boxes = [BoxLook(*self.file.extent(end.id)) for end in self.file.ends(edge)]
        ends = zip(boxes, (points[0], points[-1]), strict=True)
        return [point - box.centre if box.covers(point, slack=0.1) else 0 for box, point in ends]

    def _move(self, holder: GmlList, to: Point) -> None:
        for key, value in self._numbers(to).items():
            if key not in holder.values or amount(holder.first(key)) != float(value):
                holder.put(key, value)

    def _numbers(self, point: Point) -> dict[str, Typed]:
        return self.numbers(mirrored(point) if self.file.graphics_down else point)

    def _on_page(self, holder: GmlList) -> complex:
        point = _floats(holder, "x", "y")
        return point.conjugate() if self.file.graphics_down else point

    def _id(self, node: str) -> Any:
        """Return the id of a node as the file has it, which may be a number or a string."""
        return self._lists[node].values["id"][0]


def _refuse_strays(holder: GmlList, where: str, *expected: str) -> None:
    """Refuse a list that a misplaced bracket has left where no reader would look for it."""
    for key, values in holder.values.items():
        if (
            key.lower() in ("graph", "node", "edge")
            and key not in expected
            and isinstance(values[0], GmlList)
        ):
            raise InputError(f"it has a list {shown(key)} {where}, which we cannot read; check the brackets")


def _lines(edge: GmlList) -> list[GmlList]:
    """Return the lists that hold the points of an edge. Programs differ in where they put them."""
    drawn = edge.child("graphics")
    lines = [*drawn.lists("Line"), *edge.lists("Line"), *[drawn] * ("point" in drawn.values)]
    return lines + [line for line in drawn.values.get("line", ()) if isinstance(line, GmlList)]


def _from_port_to_port(points: list[Point], anchors: GmlList, tail: NodeBox, head: NodeBox) -> list[Point]:
    """Return a ``Line`` with its ends, which it may lack.

    A point in the box of an end is taken for that end.
    """
    if points and _inside(points[0], head) and _inside(points[-1], tail) and not _inside(points[0], tail):
        points.reverse()
    ends = []
    for side, box, at in (("Source", tail, 0), ("Target", head, -1)):
        listed = points.pop(at) if points and _inside(points[at], box) else box.centre
        x, y, w = _pair(anchors, f"x{side}", f"y{side}")
        ends.append(box.port(Point(x, y, 2 * w)) if listed == box.centre else listed)
    return [ends[0], *points, ends[1]]


def _pair(holder: GmlList, x: str, y: str) -> Point:
    return parse_place(holder.text(x) or 0, holder.text(y) or 0) or ORIGIN


def _floats(holder: GmlList, x: str, y: str) -> complex:
    return complex(amount(holder.first(x)), amount(holder.first(y)))


def _inside(point: Point, box: NodeBox) -> bool:
    away, half = to_complex(point) - to_complex(box.centre), to_complex(box.size) / 2
    return abs(away.real) <= half.real * 1.01 and abs(away.imag) <= half.imag * 1.01


def _label(item: GmlList) -> str | None:
    texts = [text for text in item.values.get("label", ()) if isinstance(text, str)]
    return from_plain_label(",".join(texts)) or item.child("LabelGraphics").text("text")


def _arrows(drawn: GmlList) -> tuple[bool, bool] | None:
    """Return which ends have an arrowhead.

    yEd names the shape at each end, Cytoscape numbers it, and other programs list the ends.
    """
    ends = [drawn.text(f"{end}Arrow") or drawn.text(f"{end}_arrow") for end in ("source", "target")]
    if ends == [None, None]:
        return arrows_named(drawn.text("arrow"))
    return word(ends[0]) not in ("", "none", "0"), word(ends[1]) not in ("", "none", "0")


def _captions(item: GmlList) -> list[tuple[GmlList, Caption]]:
    found = []
    for label in [v for v in item.values.get("LabelGraphics", ()) if isinstance(v, GmlList)] or [GmlList()]:
        text = (label.first("text") or item.first("label") or "").strip()
        text = unmarked(text) if text.lower().startswith("<html") else text
        font_size, bold = amount(label.first("fontSize"), 12), "bold" in word(label.first("fontStyle"))
        colour, fill = label.first("color") or "#000000", label.first("fill") or "none"
        if text and label.first("visible") != "0":
            size = label_size(text, font_size, bold)
            found.append((label, Caption(text, 0, size, font_size, colour, bold, fill)))
    return found


def _pen(colour: str | None, width: str | None, style: str | None) -> Pen:
    return Pen(colour or Pen.colour, amount(width, 1), "dash" in word(style) or "dot" in word(style))


def _is_colour(value: object) -> bool:
    """Tell whether a value is a colour, as the ``line`` of a node is in OGDF."""
    return isinstance(value, str) and bool(re.fullmatch(r"#[0-9A-Fa-f]{6,8}", value))
