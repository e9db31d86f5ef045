"""Adding to GML, with or without ``graphics``."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, Self

from upe_ref.formats.editing.appearance import extent
from upe_ref.formats.editing.editor import TINT, Course, Editor, Item
from upe_ref.formats.editing.gml_looks import edge_connector, first, node_block, point
from upe_ref.formats.editing.gml_source import GmlSource, listed, put
from upe_ref.formats.gml import Reader
from upe_ref.formats.gml_syntax import List
from upe_ref.formats.graphml_writer import COLOUR
from upe_ref.formats.values import truth, word
from upe_ref.model.numbers import MAX_DIGITS
from upe_ref.render.boxes import Block, Connector

_CURVES = ("bezier", "arc", "spline", "quadcurve")
_OWN = re.compile(r"[xy]|center|[Ll]ine|point|arc[A-Z]\w*|text|content\w+|(?i:image|icon|url|bitmap)\w*")
_STRUCTURE = ("id", "source", "target", "gid", "isGroup", "graphics", "LabelGraphics", "edgeAnchor")


class GmlEditor(Editor):
    def __init__(self, text: str) -> None:
        self._source = GmlSource(text)
        top = self._source.top
        self._graph = graph = top.lists("graph")[0]
        self._creator = word(top.values.get("Creator") or graph.values.get("Creator"))
        reader = Reader(graph, self._creator, MAX_DIGITS)
        directed = truth("directed", graph.text("directed") or top.text("directed"))
        nodes = [reader.node(node) for node in graph.lists("node")]
        wires = [reader.wire(edge, directed) for edge in graph.lists("edge")]
        graphical = any(node.box for node in nodes)
        super().__init__(nodes, wires, graphical, graphical and reader.y_down)
        self.shows_labels = self._y_down
        self._items: dict[Item, List] = dict(zip(self.nodes, graph.lists("node"), strict=True))
        self._items |= dict(enumerate(graph.lists("edge")))
        self._directed, self._joined = directed, {(wire.source, wire.target) for wire in wires}
        self._anchors = "yfiles" in self._creator or any(
            "edgeAnchor" in e.values for e in graph.lists("edge")
        )
        whole = [int(name) for name in self.nodes if re.fullmatch(r"[0-9]{1,18}", name)]
        self._ids = (str(n) for n in count(max(whole, default=-1) + 1) if str(n) not in self.nodes)

    def add_node(self, name: str, label: str | None, parent: str | None) -> str:
        own, group = next(self._ids), None if parent is None else self._items[parent].values["id"][0]
        names = {"name": name, "label": label} if "igraph" in self._creator else {"label": label or name}
        self._items[own] = node = listed({"id": int(own), **names, "gid": group})
        self._graph.values.setdefault("node", []).append(node)
        return own

    def add_edge(self, source: str, target: str, label: str | None) -> int:
        """networkx wants to be told of parallel edges."""
        edges = self._graph.values.setdefault("edge", [])
        ends = {"source": self._items[source].values["id"][0], "target": self._items[target].values["id"][0]}
        self._items[len(edges)] = edge = listed({**ends, "label": label})
        if (source, target) in self._joined or (not self._directed and (target, source) in self._joined):
            put(self._graph, "multigraph", 1)
        self._joined.add((source, target))
        edges.append(edge)
        return len(edges) - 1

    def put(self, item: Item, name: str, value: Any) -> None:
        if name not in _STRUCTURE and re.fullmatch(r"[A-Za-z][0-9A-Za-z_]*", name):
            put(self._items[item], name, value)

    def text(self) -> str:
        return self._source.text()

    def block(self, node: str) -> Block | None:
        size = point(self._items[node].child("graphics"), "w", "h")
        if min(size.real, size.imag) <= 0:
            return super().block(node)
        block = node_block(self._items[node], Block(node, extent(self.nodes[node].box)[0], size))
        return block if self.shows_labels else replace(block, captions=())

    def connector(self, edge: int, line: Sequence[complex]) -> Connector:
        wire = self.wires[edge]
        arrows = wire.look(self.visible[str(wire.source)], self.visible[str(wire.target)]).arrows
        unsaid = False, wire.directed and "yfiles" not in self._creator
        drawn = edge_connector(self._items[edge], line, arrows or unsaid)
        return drawn if self.shows_labels else super().connector(edge, line)

    def is_curved(self, edge: int) -> bool:
        drawn = self._items[edge].child("graphics")
        return word(first(drawn, "type")) in _CURVES or first(drawn, "smooth", "spline") == "1"

    def is_model(self, node: str) -> bool:
        return super().is_model(node) and first(self._items[node].child("graphics"), "type") != "image"

    def dress(self, item: Item, model: Item | None, block: Block | None, colour: bool) -> None:
        super().dress(item, model, block, colour)
        own = self._items[item]
        if not self.graphical or "graphics" in own.values:
            return
        like = List() if model is None else self._items[model]
        drawn, label = (
            {k: v for k, v in like.child(part).plain().items() if not _OWN.fullmatch(k) or _is_colour(v)}
            for part in ("graphics", "LabelGraphics")
        )
        if model is None and not block:
            drawn = {"targetArrow": "standard"} if self._anchors else {"arrow": "last"}
        if colour:
            border = "line" if "line" in drawn else "outline"
            drawn |= {"fill": TINT, border: COLOUR} if block else {"fill": COLOUR}
            label.pop("color", None)
        put(own, "graphics", ({"x": 0, "y": 0} if block else {}) | drawn)
        if "LabelGraphics" in like.values and (text := first(own, "label")):
            put(own, "LabelGraphics", {"text": text} | label)

    def adopt(self, item: Item, other: Self, twin: Item) -> bool:
        if able := self.graphical and "graphics" in other._items[twin].values:
            for part in ("graphics", "LabelGraphics"):
                put(self._items[item], part, other._items[twin].plain().get(part))
        return able

    def place(self, node: str, centre: complex, size: complex | None = None) -> None:
        super().place(node, centre)
        if self.graphical:
            drawn = self._part(node, "graphics")
            self._move(drawn.child("center") if "center" in drawn.values else drawn, centre)
            if size and point(drawn, "w", "h") and abs(size - point(drawn, "w", "h")) > 1e-3:
                drawn.values |= listed(self.pair(size, "w", "h")).values

    def route(self, edge: int, course: Course) -> None:
        super().route(edge, course)
        if not self.graphical:
            return
        own, drawn = self._items[edge], self._part(edge, "graphics")
        bezier = len(course.curve) == 2 and self._anchors and not self.plain
        if bezier or self.is_curved(edge):
            put(drawn, "type", "bezier" if bezier else "line")
            drawn.values |= {key: [] for key in ("smooth", "spline") if key in drawn.values}
        if course.curve and self._anchors and not bezier:
            put(drawn, "smoothBends", 1)
        ends = []
        for side, block, port, was in zip(
            ("Source", "Target"), course.ends, course.ports, self._ports(edge), strict=True
        ):
            if self._anchors and port is not None:
                share = [2 * port.real / block.size.real, 2 * port.imag / block.size.imag]
                for axis, value in zip("xy", share, strict=True):
                    put(self._part(edge, "edgeAnchor"), axis + side, round(value, 4) + 0.0)
            ends.append(block.centre + (was if port is None else 0 if self._anchors else port))
        points = [ends[0], *(course.curve if bezier else course.bends), ends[1]]
        for line in self._lines(edge):
            put(line, "point", None)
        if self._lines(edge) or points != [block.centre for block in course.ends]:
            line = next(iter(self._lines(edge)), None) or self._child(drawn, "Line")
            put(line, "point", [self.pair(self._flipped(at)) for at in points])
        for label in own.values.get("LabelGraphics", ()):
            label.values |= {key: [] for key in "xy" if key in label.values}

    def move_bends(self, edge: int, move: Callable[[complex], complex]) -> None:
        for bend in (bend for line in self._lines(edge) for bend in line.lists("point")):
            self._move(bend, move(self._flipped(point(bend))))

    def _ports(self, edge: int) -> list[complex]:
        """From the centres as they were read, the ends that a ``Line`` lists."""
        points = [self._flipped(point(bend)) for line in self._lines(edge) for bend in line.lists("point")]
        if not points or edge >= len(self.wires):
            return [0, 0]
        wire = self.wires[edge]
        blocks = [Block("", *extent(self.visible[str(end)].box)) for end in (wire.source, wire.target)]
        ends = zip(blocks, (points[0], points[-1]), strict=True)
        return [at - block.centre if block.covers(at, slack=0.1) else 0 for block, at in ends]

    def _lines(self, edge: int) -> list[List]:
        own, drawn = self._items[edge], self._items[edge].child("graphics")
        found = [v for holder in (drawn, own) for key in ("Line", "line") for v in holder.values.get(key, ())]
        return [line for line in found if isinstance(line, List)] + [drawn] * ("point" in drawn.values)

    def _move(self, holder: List, to: complex) -> None:
        for key, value in self.pair(self._flipped(to)).items():
            if key not in holder.values or self.number(point(holder, key).real) != value:
                put(holder, key, value)

    def _flipped(self, at: complex) -> complex:
        """Between the screen and the graphics."""
        return at if self._y_down else at.conjugate()

    def _part(self, item: Item, key: str) -> List:
        return self._child(self._items[item], key)

    def _child(self, holder: List, key: str) -> List:
        if not any(isinstance(value, List) for value in holder.values.get(key, ())):
            put(holder, key, {})
        return holder.child(key)


def _is_colour(value: object) -> bool:
    """OGDF's ``line`` is the colour of a border."""
    return isinstance(value, str) and bool(re.fullmatch(r"#[0-9A-Fa-f]{6,8}", value))
