"""A file that is open for adding to. By itself it knows only generic attributes; dialects add their graphics.

A node is named by its id and an edge by its number in the file. Places are on the screen, with y downward.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple, Self

from upe_ref.formats.attribute_keys import PLACES
from upe_ref.formats.attributes import Attributes
from upe_ref.formats.diagram.parts import Diagram, Format, Link, Vertex
from upe_ref.formats.editing.appearance import amount, outline
from upe_ref.formats.editors.looks import Node, Typed, Wire
from upe_ref.formats.editors.scene import shown_as
from upe_ref.formats.graphml_writer import COLOUR, LAYOUT, effect
from upe_ref.formats.values import count_numbers
from upe_ref.render.boxes import Block, Caption, Connector, Pen

Item = str | int
TINT = "#D6E9F8"
"""The fill of a new vertex that is to stand out."""

_LOOK = re.compile(
    r"(node|edge)?_?(shape|(fill|font|stroke|border)?_?(colou?r)?|[rgbwh]|size|width|height|font(name|size)"
    r"|penwidth|thickness|arrow|stroke(type|width)|fill(bg|pattern))"
)


class Course(NamedTuple):
    """How an edge is to run, from its source to its target."""

    ends: tuple[Block, Block]
    ports: tuple[complex | None, complex | None]
    """From the centres. None leaves a port as it is, which for a new edge is at the centre."""
    bends: Sequence[complex]
    start: complex
    """Where it comes out of its source."""
    captions: Sequence[Caption] = ()
    curve: Sequence[complex] = ()
    """For a smooth edge, the inner control points of the Bezier curve that the bends are close to."""


class Editor(ABC):
    def __init__(self, nodes: Sequence[Node], wires: list[Wire], graphical: bool, y_down: bool) -> None:
        """``y_down`` is about generic coordinates."""
        self.nodes, self.wires, self.visible = {node.id: node for node in nodes}, wires, shown_as(nodes)
        self.graphical, self._y_down, self.digits = graphical, y_down, 3
        self.shows_labels = graphical
        """Whether labels have a size in the units of positions."""
        vertex_keys, edge_keys = (chain.from_iterable(i.values for i in items) for items in (nodes, wires))
        meaning = Attributes(Diagram(Format.GRAPHML), vertex_keys, edge_keys)
        self._vertex_keys, self._edge_keys = meaning.vertex_keys, meaning.edge_keys
        self._positions = {
            key: value
            for node in nodes
            for name, key in meaning.vertex_keys.items()
            if name in PLACES and count_numbers(value := node.values.get(key)) > (name[0] == "p")
        }
        """For each key that holds positions, one of its values."""
        self.plain = bool(self._positions) or not graphical

    @abstractmethod
    def add_node(self, name: str, label: str | None, parent: str | None) -> str: ...

    @abstractmethod
    def add_edge(self, source: str, target: str, label: str | None) -> int: ...

    @abstractmethod
    def put(self, item: Item, name: str, value: Any) -> None:
        """Set a generic attribute, or with None take it away."""

    @abstractmethod
    def text(self) -> str: ...

    def block(self, node: str) -> Block | None:
        """How a node looks, at the origin if it has no place. None if the file gives it no size."""
        values = {key.lower(): value for key, value in self.values(node).items()}
        side = 2 * amount(values.get("size"))
        width, height = (amount(values.get(key, values.get(key[0])), side) for key in ("width", "height"))
        shape = outline(values.get("shape", "ellipse" if side else ""))
        fill = str(values.get("fill", values.get("color", "#ffffff")))
        return Block(node, 0, complex(width, height), shape, fill) if min(width, height) > 0 else None

    def connector(self, edge: int, line: Sequence[complex]) -> Connector:
        """How an edge looks that is seen along that line."""
        colour = str(self.values(edge).get("color", Pen.colour))
        return Connector("", line, (False, self.wires[edge].directed), Pen(colour))

    def is_curved(self, edge: int) -> bool:
        return False

    def is_model(self, node: str) -> bool:
        """Whether its look can be given to another without any of its content."""
        return not self.nodes[node].group

    def dress(self, item: Item, model: Item | None, block: Block | None, colour: bool) -> None:
        """Give a new item the look of a model, and a node the size and the caption of the block."""
        if model is not None and not self.graphical:
            for name, value in self.values(model).items():
                if _LOOK.fullmatch(name.lower()):
                    self.put(item, name, value)
        if colour and not self.graphical:
            self.put(item, "color", COLOUR)

    def adopt(self, item: Item, other: Self, twin: Item) -> bool:
        """Give a new item all the graphics that it has in another file, if it has any and that can be."""
        return False

    def describe(self, item: Item, what: Vertex | Link) -> None:
        for name, value in what.style.attributes.items():
            if not (value is None or name in LAYOUT or (isinstance(what, Link) and effect(name, value))):
                self.put(item, str(name), value)

    def unmark(self, item: Item) -> None:
        key = (self._vertex_keys if isinstance(item, str) else self._edge_keys).get("missing")
        if key in self.values(item):
            self.put(item, str(key), None)

    def place(self, node: str, centre: complex, size: complex | None = None) -> None:
        x, y = self._generic(centre)
        for key, like in (self._positions or ({"x": 0, "y": 0} if self.plain else {})).items():
            pair = [x, y] if isinstance(like, list) else {"x": x, "y": y} if isinstance(like, dict) else None
            self.put(node, key, {"x": x, "y": y}.get(key.lower(), pair or f"{x},{y}"))

    def shift_folded(self, node: str, by: complex) -> None:  # noqa: B027
        """Move the box that a group has in the state that it is not in."""

    def route(self, edge: int, course: Course) -> None:
        for name, value in self.values(edge).items():
            if (found := effect(name, value)) and found.directed and not found.hidden:
                self.put(edge, name, None)
        tail, head = (
            [block.centre + port] if port and not self.graphical else []
            for block, port in zip(course.ends, course.ports, strict=True)
        )
        if self.plain and (bends := [*tail, *course.bends, *head]):
            numbers = chain.from_iterable(map(self._generic, bends))
            self.put(edge, self._edge_keys.get("bends", "bends"), " ".join(numbers))

    def move_bends(self, edge: int, move: Callable[[complex], complex]) -> None:  # noqa: B027
        """Those of the graphics, whatever kind of curve they stand for."""

    def values(self, item: Item) -> Mapping[str, Any]:
        """As they were read."""
        if isinstance(item, int):
            return self.wires[item].values if item < len(self.wires) else {}
        return self.nodes[item].values if item in self.nodes else {}

    def number(self, value: float) -> Typed:
        text = f"{round(value, self.digits) + 0.0:.{self.digits}f}".rstrip("0")
        return Typed.of(text + "0" * text.endswith("."), "double")

    def pair(self, point: complex, x: str = "x", y: str = "y") -> dict[str, str]:
        return {x: self.number(point.real), y: self.number(point.imag)}

    def _generic(self, point: complex) -> tuple[Typed, Typed]:
        return self.number(point.real), self.number(point.imag if self._y_down else -point.imag)
