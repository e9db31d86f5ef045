"""The items of a file of yEd Live as they are shown: by their view states where a folder is closed."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from upe_ref.formats.editing.appearance import extent
from upe_ref.formats.editing.editor import Item
from upe_ref.formats.editing.graphml import GraphMLEditor
from upe_ref.formats.editing.live_looks import LiveLooks
from upe_ref.formats.editors.live import view_key
from upe_ref.formats.editors.live_geometry import Geometry
from upe_ref.formats.editors.live_pen import LivePen
from upe_ref.formats.editors.looks import Node
from upe_ref.formats.editors.xaml import Value, kind
from upe_ref.formats.graphml_reader import GraphML
from upe_ref.formats.xml_tree import attribute
from upe_ref.model.numbers import MAX_DIGITS
from upe_ref.render.boxes import Block, Connector

_SHAPES = ("Shape", "Rectangle", "Graphviz", "ShinyPlate", "Bevel", "Panel", "Arrow", "Demo", "Flowchart")
CURVES = ("BezierEdgeStyle", "ArcEdgeStyle")


class LiveItems(GraphMLEditor):
    def __init__(self, text: str, file: GraphML) -> None:
        super().__init__(text, file)
        self._pen = LivePen(file.document, self._data)
        self._xaml, self._y = self._pen.live.xaml, self._pen.y
        self._looks, self._geometry = LiveLooks(self._xaml), Geometry(self._xaml, MAX_DIGITS)
        self._edge_label = next((self._labels(e)[0] for e in range(len(self.wires)) if self._labels(e)), None)

    def block(self, node: str) -> Block | None:
        shown = self.nodes[node]
        block = Block(node, *extent(shown.box))
        if min(block.size.real, block.size.imag) <= 0:
            return None
        return self._looks.block(
            self._style(node), self._labels(node), block, shown.group and not shown.closed
        )

    def connector(self, edge: int, line: Sequence[complex]) -> Connector:
        arrows = self.wires[edge].look(*self._ends(edge)).arrows or (False, self._style(edge) is None)
        return self._looks.connector(self._style(edge), self._labels(edge), Connector("", line, arrows))

    def is_curved(self, edge: int) -> bool:
        return kind(self._style(edge)) in CURVES

    def is_model(self, node: str) -> bool:
        return super().is_model(node) and kind(self._style(node)).removesuffix("NodeStyle") in ("", *_SHAPES)

    def _ends(self, edge: int) -> tuple[Node, Node]:
        tail, head = (self.elements[edge].attrib[side] for side in ("source", "target"))
        return self.visible.get(tail) or Node(tail), self.visible.get(head) or Node(head)

    def _state(self, item: Item) -> Element | None:
        """Of a node when it is closed, or of an edge at a folder that is."""
        states = self._xaml.items(self._pen.live.parts(self.elements[item]).get("ViewState"))
        if isinstance(item, int):
            ends = self._ends(item)
            key = view_key(*ends) if any(end.closed for end in ends) else None
            states = [state for state in states if key and attribute(state, "Key") == key]
        return states[0] if states else None

    def _shown_state(self, item: Item) -> Element | None:
        return self._state(item) if isinstance(item, int) or self.nodes[item].closed else None

    def _style(self, item: Item) -> Value:
        own = self._xaml.get(self._shown_state(item), "Style")
        return self._part(item, "Style") if own is None else own

    def _labels(self, item: Item) -> list[Element]:
        state = self._shown_state(item)
        own = [] if state is None else self._xaml.listed(state, "Labels")
        return own or self._xaml.items(self._pen.live.parts(self.elements[item]).get("Labels"))

    def _part(self, item: Item, role: str) -> Value:
        return self._xaml.content(self._pen.live.parts(self.elements[item]).get(role))
