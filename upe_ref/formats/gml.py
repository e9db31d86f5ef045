"""GML, as yEd, OGDF, Gephi, Cytoscape, igraph and networkx write it. ``graphics`` has the centre."""

from dataclasses import replace
from functools import partial

from upe_ref.formats.diagram.coordinates import parse_coordinate, parse_place, spot
from upe_ref.formats.diagram.frames import mirrored
from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.diagram.sizes import check_size
from upe_ref.formats.editors.looks import ORIGIN, Box, Look, Node, Shape, Wire
from upe_ref.formats.editors.scene import Scene, arrows_named
from upe_ref.formats.gml_syntax import List, parse_gml
from upe_ref.formats.values import truth, word
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

_DRAWN = ("graphics", "LabelGraphics", "edgeAnchor")
_SHAPES = {"bezier": Shape.BEZIER, "arc": Shape.ARC, "spline": Shape.OTHER, "quadcurve": Shape.OTHER}


def read_gml(text: str, max_digits: int) -> Diagram:
    top, diagram = parse_gml(text), Diagram(Format.GML, document=text)
    graphs = top.lists("graph")
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs)} lists named graph, but GML needs one")
    graph = graphs[0]
    _refuse_strays(top, "outside the graph", "graph")
    _refuse_strays(graph, "in the graph", "node", "edge")
    check_size(len(graph.lists("node")) + len(graph.lists("edge")))
    if graph.text("directed") is None and top.text("directed") is not None:
        diagram.notes.append("'directed' belongs inside graph [ ], and was read as if it were there")
    directed = truth("directed", graph.text("directed") or top.text("directed"))
    creator = word(top.values.get("Creator") or graph.values.get("Creator"))
    reader = Reader(graph, creator, max_digits)
    nodes = [reader.node(node) for node in graph.lists("node")]
    if reader.y_down and any(node.box for node in nodes):
        diagram.y_down, diagram.flow = True, "down"
    wires = [reader.wire(edge, directed) for edge in graph.lists("edge")]
    scene = Scene(diagram, nodes, wires, max_digits, diagram.y_down)
    scene.add_vertices()
    scene.rename("name" if "igraph" in creator else None)
    scene.add_links(graph.plain("node", "edge"))
    return diagram


def _refuse_strays(holder: List, where: str, *expected: str) -> None:
    """A misplaced bracket leaves part of the graph where no reader looks."""
    for key, values in holder.values.items():
        if key.lower() in ("graph", "node", "edge") and key not in expected and isinstance(values[0], List):
            raise InputError(f"it has a list {shown(key)} {where}, which we cannot read; check the brackets")


class Reader:
    def __init__(self, graph: List, creator: str, max_digits: int) -> None:
        self._max_digits = max_digits
        self.y_down = "gephi" not in creator
        nested = "yfiles" in creator or graph.text("hierarchic") == "1"
        self._nested = nested or any("isGroup" in node.values for node in graph.lists("node"))
        self._parents = {node.text("gid") for node in graph.lists("node")} if self._nested else set()

    def node(self, node: List) -> Node:
        name = node.text("id")
        if name is None:
            raise InputError("a node has no id")
        try:
            _refuse_strays(node, "inside it")
            look, values = node.child("graphics"), node.plain("id", "gid", "isGroup", *_DRAWN)
            centre = self._place(look) or self._place(look.child("center"))
            box = Box(centre, self._pair(look, "w", "h")) if centre else None
            if (look.text("z") or "").strip("+-0."):
                values["z"] = look.text("z")
            group = truth("isGroup", node.text("isGroup"))
            closed = truth("closed", look.text("closed")) or (name in self._parents and not group)
            hidden = look.text("visible") == "0"
            parent = node.text("gid") if self._nested else None
            unread = next((f"graphics with {shown(key)}" for key in look.values if key.lower() in "xy"), None)
            return Node(
                name, values, parent, group or closed, closed, box, _label(node), hidden, unread=unread
            )
        except InputError as error:
            raise InputError(f"node {shown(name)}: {error}") from None

    def wire(self, edge: List, directed: bool) -> Wire:
        _refuse_strays(edge, "inside an edge")
        values = edge.plain("id", "source", "target", "Line", *_DRAWN)
        return Wire(edge.text("source"), edge.text("target"), directed, values, partial(self._look, edge))

    def _look(self, edge: List, tail: Node, head: Node) -> Look:
        drawn = edge.child("graphics")
        hidden = drawn.text("visible") == "0" or word(drawn.text("stipple")) == "none"
        hidden = hidden or (drawn.text("fill") or "")[7:] == "00"
        look = Look(label=_label(edge), arrows=_arrows(drawn), hidden=hidden)
        lines = [*drawn.lists("Line"), *edge.lists("Line"), *[drawn] * ("point" in drawn.values)]
        lines += [line for line in drawn.values.get("line", ()) if isinstance(line, List)]
        if len(lines) > 1 or any(line is not drawn and line.values.keys() - {"point"} for line in lines):
            return replace(look, unread="a Line that is not one list of points")
        listed = [self._place(point) for line in lines for point in line.lists("point")]
        if None in listed:
            raise InputError("a point of its Line has no x and y")
        points, kind = list(filter(None, listed)), word(drawn.text("type"))
        if not (tail.box and head.box):
            return replace(look, unread="a Line between nodes with no graphics" if points else None)
        if not points and kind != "arc" and "edgeAnchor" not in edge.values:
            return look
        line = self._from_port_to_port(points, edge.child("edgeAnchor"), tail.box, head.box)
        if kind == "arc" and len(line) != 3:
            fixed = drawn.text("arcType") == "fixedHeight"
            size, over = parse_coordinate(
                drawn.text("arcHeight" if fixed else "arcRatio") or 0, self._max_digits
            )
            return look.arched(
                line, tail.box.centre, head.box.centre, size / over / (1 if fixed else 4), fixed
            )
        smooth = "1" in (drawn.text("smooth"), drawn.text("spline")) or (kind == "bezier" and len(line) != 4)
        shape = Shape.OTHER if smooth else _SHAPES.get(kind, Shape.POLYLINE)
        return look.along(line, tail.box.centre, head.box.centre, shape)

    def _from_port_to_port(self, points: list[Point], anchors: List, tail: Box, head: Box) -> list[Point]:
        """A ``Line`` may or may not list the ends. A point in the box of an end is taken for that end."""
        if points and _inside(points[0], head) and _inside(points[-1], tail) and not _inside(points[0], tail):
            points.reverse()
        ends = []
        for side, box, at in (("Source", tail, 0), ("Target", head, -1)):
            listed = points.pop(at) if points and _inside(points[at], box) else box.centre
            x, y, w = self._pair(anchors, f"x{side}", f"y{side}")
            ends.append(box.port(Point(x, y, 2 * w)) if listed == box.centre else listed)
        return [ends[0], *points, ends[1]]

    def _place(self, holder: List) -> Point | None:
        place = parse_place(holder.text("x"), holder.text("y"), self._max_digits)
        return mirrored(place) if place and self.y_down else place

    def _pair(self, holder: List, x: str, y: str) -> Point:
        return parse_place(holder.text(x) or 0, holder.text(y) or 0, self._max_digits) or ORIGIN


def _inside(point: Point, box: Box) -> bool:
    away, half = spot(point) - spot(box.centre), spot(box.size) / 2
    return abs(away.real) <= half.real * 1.01 and abs(away.imag) <= half.imag * 1.01


def _label(item: List) -> str | None:
    texts = [text for text in item.values.get("label", ()) if isinstance(text, str)]
    return ",".join(texts) or item.child("LabelGraphics").text("text")


def _arrows(drawn: List) -> tuple[bool, bool] | None:
    """yEd names the shape at each end, Cytoscape numbers it, and others say which ends have one."""
    ends = [drawn.text(f"{end}Arrow") or drawn.text(f"{end}_arrow") for end in ("source", "target")]
    if ends == [None, None]:
        return arrows_named(drawn.text("arrow"))
    return word(ends[0]) not in ("", "none", "0"), word(ends[1]) not in ("", "none", "0")
