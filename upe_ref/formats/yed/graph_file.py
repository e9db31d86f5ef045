"""What GraphML and GML have in common: a file of nodes and edges, and a writer that changes a copy of it.

The two base classes here know only generic attributes. A dialect adds its graphics by overriding them. A node
is named by its id, and an edge by its number in the file. An edge has a *source* and a *target* as the file
has them, which need not be the tail and the head that it gets in the diagram.

Places are on the page, although graphics have y growing downward. Each dialect converts as it reads and
writes.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Sequence, Set
from dataclasses import dataclass, field, replace
from enum import Enum
from html import unescape
from itertools import chain
from typing import Any, NamedTuple

from upe_ref.diagram.attributes import PLACES, Effect, Values, edge_keys_of, effect_of, vertex_keys_of
from upe_ref.diagram.coordinates import count_numbers, word
from upe_ref.diagram.frames import mirrored
from upe_ref.diagram.looks import NEW_HEX, BoxLook, Caption, EdgeLook, Pen
from upe_ref.diagram.model import Diagram, DiagramEdge, Document, Route
from upe_ref.formats.sizes import amount, generic_size
from upe_ref.formats.xml_tree import MAX_DEPTH
from upe_ref.formats.yed.graphml_tree import Typed, typed
from upe_ref.geometry.exact import shifted
from upe_ref.geometry.rounding import decimal, exact_point, to_complex
from upe_ref.geometry.shapes import Outline
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import Notes, warning
from upe_ref.model.numbers import Point

FileItem = str | int
"""An item is a node, by its id, or an edge, by its number."""
ORIGIN = Point(0, 0)
_LOOK = re.compile(
    r"(node|edge)?_?(shape|(fill|font|stroke|border)?_?(colou?r)?|[rgbwh]|size|width|height|font(name|size)"
    r"|penwidth|thickness|arrow|stroke(type|width)|fill(bg|pattern))"
)
"""In a file without graphics, a generic attribute with such a name is part of an item's look."""

_OUTLINES = {
    "round|terminator|pill|shinyplate|bevel": Outline.ROUNDED,
    r"ellipse|oval|circle|start[12]|onpagereference|event|\.attribute": Outline.ELLIPSE,
    "diamond|decision|rhomb|gateway|relationship": Outline.DIAMOND,
    "hexagon|preparation": Outline.HEXAGON,
    "octagon": Outline.OCTAGON,
    "^triangle$": Outline.TRIANGLE,
    r"^parallelogram$|flowchart\.data$": Outline.PARALLELOGRAM,
    "^trapez(oid|e|ium)?$": Outline.TRAPEZOID,
}
_JOINER = "\N{WORD JOINER}"
_BREAK = re.compile(r"<br\b[^<>]*>|</(?:p|h\d|li|tr|div)>", re.IGNORECASE)

_SIDES = {"north|top": 1j, "south|bottom": -1j, "west|left": -1, "east|right": 1}
_LETTERS = {"n": 1j, "t": 1j, "s": -1j, "b": -1j, "w": -1, "l": -1, "e": 1, "r": 1}
_ARROWS = {"none": (False, False), "first": (True, False), "last": (False, True), "both": (True, True)}
_LAYOUT = {*PLACES, "lp", "xlp", "head_lp", "tail_lp", "rects", "missing", "label", "bends"}
"""These attributes are not passed on from another file, since we write them ourselves or they are outdated.
"""


class NodeBox(NamedTuple):
    """The exact box of a node, by its centre on the page and its size."""

    centre: Point
    size: Point

    @staticmethod
    def at(corner: Point, size: Point) -> "NodeBox":
        """Return the box with this top left corner, which has y growing downward as graphics do."""
        return NodeBox(mirrored(shifted(corner, Point(size.x, size.y, 2 * size.w))), size)

    def corner(self) -> Point:
        """Return the top left corner, with y growing downward."""
        return shifted(mirrored(self.centre), Point(-self.size.x, -self.size.y, 2 * self.size.w))

    def port(self, share: Point, offset: Point = ORIGIN) -> Point:
        """Return the point that is a share of the size, and then an offset, from the centre.

        Both are measured to the right and downward.
        """
        away = Point(share.x * self.size.x, share.y * self.size.y, share.w * self.size.w)
        return shifted(self.centre, mirrored(shifted(away, offset)))


@dataclass(frozen=True)
class FileNode:
    """A node as its file has it. It becomes a vertex, unless it is a group or lies in a closed folder."""

    id: str
    values: Values = field(default_factory=dict)
    """These are its generic attributes."""
    parent: str | None = None
    group: bool = False
    closed: bool = False
    """It is a folder, that is, a group that is shown as one box and hides what it holds."""
    box: NodeBox | None = None
    label: str | None = None
    hidden: bool = False
    unread: str | None = None
    """This names something that looks like a position, and that we cannot read."""


class FileEdge(NamedTuple):
    source: str | None
    target: str | None
    directed: bool
    values: Values


class CurveKind(Enum):
    """What the points of an edge are."""

    POLYLINE = "bends"
    BEZIER = "control points of cubic pieces"
    ARC = "an apex"
    OTHER = "points of another kind of curve"


@dataclass(frozen=True)
class EdgeGraphics:
    """What the graphics of an edge say of its geometry. With no route, generic attributes may give one."""

    route: Route | None = None
    label: str | None = None
    arrows: tuple[bool, bool] | None = None
    """These say whether the source and the target have an arrowhead, if the file says so at all."""
    hidden: bool = False
    note: str | None = None
    """This says what was assumed about the route."""
    unread: str | None = None

    def along(self, line: Sequence[Point], tail: Point, head: Point, kind: CurveKind) -> "EdgeGraphics":
        """Add the route of a line that runs from port to port, between nodes with these centres."""
        clipped = line[0] != tail, line[-1] != head
        if kind is CurveKind.BEZIER and len(line) % 3 == 1:
            return replace(self, route=Route(curve=tuple(map(to_complex, line)), clipped=clipped))
        if kind is CurveKind.ARC and len(line) == 3:
            return self._arc(*map(to_complex, line), clipped=clipped)
        route = Route(tuple(line[not clipped[0] : len(line) - (not clipped[1])]), clipped=clipped)
        if kind is not CurveKind.POLYLINE and len(line) > 2:
            note = warning("curves were replaced by the polyline through their control points")
            return replace(self, route=route, note=note)
        return replace(self, route=route)

    def arched(
        self, ports: Sequence[Point], tail: Point, head: Point, height: float, fixed: bool
    ) -> "EdgeGraphics":
        """Add an arc to the left of the edge's course.

        Its height is a share of its length, unless it is fixed.
        """
        start, end = to_complex(ports[0]), to_complex(ports[-1])
        if not height or start == end:
            return self.along((ports[0], ports[-1]), tail, head, CurveKind.POLYLINE)
        apex = (start + end) / 2 + 1j * (end - start) * height / (abs(end - start) if fixed else 1)
        return self._arc(start, apex, end, clipped=(ports[0] != tail, ports[-1] != head))

    def _arc(
        self, start: complex, apex: complex, end: complex, *, clipped: tuple[bool, bool]
    ) -> "EdgeGraphics":
        curve = start, (4 * apex - end) / 3, (4 * apex - start) / 3, end
        note = self.note or "arcs were taken as the parabola through their apex"
        return replace(self, route=Route(curve=curve, clipped=clipped), note=note)


class FileOrigin(NamedTuple):
    """The item of a file that a vertex or an edge was read from. This is the ``native`` of its style."""

    file: "GraphFile"
    item: FileItem

    @property
    def has_graphics(self) -> bool:
        return self.file.has_graphics(self.item)


class GraphFile(Document, ABC):
    """A parsed file of GraphML or GML, which is never changed."""

    read: Callable[[str], Diagram]
    """This is the reader that made the file, for a text with changes."""

    def __init__(
        self, nodes: Sequence[FileNode], edges: list[FileEdge], graphical: bool, y_down: bool
    ) -> None:
        self.nodes, self.edges, self.shown = {node.id: node for node in nodes}, edges, _shown_as(nodes)
        """For each node, ``shown`` has the outermost closed folder round it, or else the node itself."""
        self.graphical = graphical
        """The file's geometry is in graphics, and not only in generic attributes."""
        self.y_down = y_down
        """The y of its generic attributes grows downward."""
        self.shows_labels = graphical
        """Its labels have sizes in the units of its positions."""
        self.places_edge_labels = False
        self.serial = False
        """Its ids are serial numbers, so vertices are named by ``name_key`` or else by their labels."""
        self.name_key: str | None = None
        self.header: Values = {}
        """These are the attributes of the whole graph."""
        self.vertex_keys = vertex_keys_of(key for node in nodes for key in node.values)
        self.edge_keys = edge_keys_of(key for edge in edges for key in edge.values)

    @abstractmethod
    def new_diagram(self) -> Diagram:
        """Return an empty diagram with the habits of this file, and any notes on the file as a whole."""

    @abstractmethod
    def graphics(self, edge: int, source: FileNode, target: FileNode) -> EdgeGraphics:
        """Return the geometry of an edge, given the nodes at which it is seen to end."""

    @abstractmethod
    def writer(self, decimals: int) -> "FileWriter":
        """Return a writer that works on a copy of this file, and rounds floats to so many places."""

    def without(self, diagram: Diagram, names: Set[str], edges: Sequence[DiagramEdge]) -> Diagram:
        ids = {diagram.vertices[name].id for name in names}
        if groups := [
            name for name in names if (n := self.nodes[diagram.vertices[name].id]).group and not n.closed
        ]:
            raise InputError(f"cannot remove {shown(min(groups))}: it is an open group")
        # A folder goes with its content.
        nodes = {node for node, outer in self.shown.items() if outer.id in ids}
        cut = {at for at, edge in enumerate(self.edges) if {edge.source, edge.target} & nodes}
        writer = self.writer(diagram.decimals)
        writer.remove([*nodes, *cut.union(edge.index for edge in edges if edge.index is not None)])
        return self.read(writer.text(diagram.notes))

    def finish_reading(self, diagram: Diagram) -> None:
        """Add any notes that come after those on the items."""

    def has_graphics(self, item: FileItem) -> bool:
        return False

    def box_look(self, node: str) -> BoxLook | None:
        """Return the look of a node, or None if the file gives it no size."""
        values = {key.lower(): value for key, value in self.nodes[node].values.items()}
        radius = amount(values.get("size"))
        size, shape = generic_size(values, radius), values.get("shape", "ellipse" if radius else "")
        fill = str(values.get("fill", values.get("color", "#ffffff")))
        return BoxLook(0, size, outline_named(shape), fill) if size else None

    def edge_look(self, edge: int, line: Sequence[complex]) -> EdgeLook:
        """Return the pen, arrowheads and labels of an edge that is seen along this line, from its source."""
        colour = str(self.edges[edge].values.get("color", Pen.colour))
        return EdgeLook(arrows=(False, self.edges[edge].directed), pen=Pen(colour))

    def is_curved(self, edge: int) -> bool:
        return False

    def is_template(self, node: str) -> bool:
        """Tell whether the look of a node can be given to another without any of its content."""
        return not self.nodes[node].group

    def ends(self, edge: int) -> tuple[FileNode, FileNode]:
        """Return the nodes at which an edge is seen to end."""
        return self.shown[str(self.edges[edge].source)], self.shown[str(self.edges[edge].target)]

    def extent(self, node: str) -> tuple[complex, complex]:
        """Return the centre and the size of a node in floats, which are 0 if it has no box."""
        box = self.nodes[node].box
        return (to_complex(box.centre), to_complex(box.size)) if box else (0, 0)


class Course(NamedTuple):
    """How an edge is to run, from its source to its target."""

    centres: tuple[Point, Point]
    bends: Sequence[Point]
    sizes: tuple[complex, complex] = (0, 0)
    ports: tuple[complex | None, complex | None] = (None, None)
    """These are given from the centres.

    None leaves a port as it is, which for a new edge is at the centre.
    """
    start: complex = 0
    """The edge comes out of its source here. Its labels are placed from this point."""
    captions: Sequence[Caption] = ()
    controls: Sequence[Point] = ()
    """For a smooth edge, these are the inner control points of the Bezier curve that the bends are close to.
    """


class FileWriter(ABC):
    """Changes a copy of a file, as its own program would, and prints it with the rest of its text kept."""

    def __init__(self, file: GraphFile, decimals: int) -> None:
        self.file, self.decimals = file, decimals
        self.reserved: Container[str] = ()
        """No id that is made up may be one of these, since a vertex of that name may still come."""
        self._positions = {
            key: value
            for node in file.nodes.values()
            for meaning, key in file.vertex_keys.items()
            if meaning in PLACES and count_numbers(value := node.values.get(key)) > (meaning[0] == "p")
        }
        """For each generic attribute that holds positions, this has one of its values as an example."""
        self.plain = bool(self._positions) or not file.graphical
        """Geometry is written as generic attributes, whether or not it is also written as graphics."""

    @abstractmethod
    def add_node(self, name: str, label: str | None, parent: str | None) -> str:
        """Add a node for the vertex of this name, inside a group if one is given, and return its id."""

    @abstractmethod
    def add_edge(self, source: str, target: str, label: str | None) -> int:
        """Add an edge, and return its number."""

    @abstractmethod
    def remove(self, items: Sequence[FileItem]) -> None:
        """Take nodes and edges out of the file. Nothing but ``text`` may be called afterwards."""

    @abstractmethod
    def values(self, item: FileItem) -> Values:
        """Return the generic attributes that an item has now, including any defaults."""

    @abstractmethod
    def put(self, item: FileItem, name: str, value: Any, widen: bool = False) -> None:
        """Set a generic attribute, or with None take it away.

        With ``widen``, its declared type may change.
        """

    @abstractmethod
    def straighten(self, edge: int, turn: bool) -> None:
        """Make an old edge run from centre to centre, and with ``turn`` from its target to its source."""

    @abstractmethod
    def make_directed(self, notes: Notes) -> None:
        """Declare all edges directed."""

    @abstractmethod
    def text(self, notes: Notes) -> str:
        """Return the changed file."""

    def dress_node(self, node: str, look: BoxLook, highlight: bool) -> None:
        """Give a node that has no graphics yet a look.

        Whatever a look leaves open comes from its template.
        """
        self._dress_plainly(node, look.template, highlight)

    def dress_edge(self, edge: int, look: EdgeLook, highlight: bool) -> None:
        """Do as ``dress_node`` does, for an edge."""
        self._dress_plainly(edge, look.template, highlight)

    def adopt(self, item: FileItem, origin: FileOrigin) -> bool:
        """Give a new item all the graphics that it has in another file. Return whether that could be done."""
        return False

    def place(self, node: str, centre: Point, size: complex | None = None) -> None:
        """Put a node in its place, and change its size if one is given."""
        x, y = self._generic(centre)
        for key, like in (self._positions or ({"x": 0, "y": 0} if self.plain else {})).items():
            pair = [x, y] if isinstance(like, list) else {"x": x, "y": y} if isinstance(like, dict) else None
            self.put(node, key, {"x": x, "y": y}.get(key.lower(), pair or f"{x},{y}"), widen=True)

    def route(self, edge: int, course: Course) -> None:
        self.clear(edge, Effect.ROUTES)
        # Generic attributes have no ports, so a port becomes a bend.
        tail, head = (
            [self.exact(to_complex(centre) + port)] if port and not self.file.graphical else []
            for centre, port in zip(course.centres, course.ports, strict=True)
        )
        if self.plain and (bends := [*tail, *course.bends, *head]):
            text = " ".join(chain.from_iterable(map(self._generic, bends)))
            self.put(edge, self.file.edge_keys.get("bends", "bends"), text, widen=True)

    def move_bends(self, edge: int, move: Callable[[complex], complex]) -> None:  # noqa: B027
        """Move the points in the graphics of an edge, whatever kind of curve they stand for."""

    def move_other_state(self, node: str, step: complex) -> None:  # noqa: B027
        """Move the box that a group has in the state, open or closed, that it is not in."""

    def describe(self, item: FileItem, attributes: Values) -> None:
        """Pass on the attributes that an item has in its own source, except those about geometry."""
        for name, value in attributes.items():
            if not (value is None or name in _LAYOUT or (isinstance(item, int) and effect_of(name, value))):
                self.put(item, str(name), value)

    def mark(self, item: FileItem, missing: bool) -> None:
        """Mark an item as missing, or overrule any such mark that it has."""
        key = (self.file.vertex_keys if isinstance(item, str) else self.file.edge_keys).get(
            "missing", "missing"
        )
        old = self.values(item).get(key)
        if missing or old is not None:
            is_number = typed(old or "").kind not in ("boolean", "string")
            self.put(
                item,
                key,
                Typed.of(str(int(missing) if is_number else missing).lower(), "boolean"),
                widen=True,
            )

    def clear(self, item: FileItem, *effects: Effect) -> None:
        """Take away the attributes of an item, or override the defaults, that have one of these effects."""
        for name, value in self.values(item).items():
            if effect_of(name, value) in effects:
                self.put(item, name, None)

    def exact(self, point: complex) -> Point:
        return exact_point(point, self.decimals)

    def numbers(self, point: Point | complex, x: str = "x", y: str = "y") -> dict[str, Typed]:
        """Return two numbers under their keys, spelled as yEd does.

        Floats are rounded, and a Point is not.
        """
        point = point if isinstance(point, Point) else self.exact(point)
        texts = (decimal(value, point.w) for value in point[:2])
        return {
            key: Typed.of(text if "." in text else f"{text}.0", "double")
            for key, text in zip((x, y), texts, strict=True)
        }

    def box_at(self, centre: Point, size: complex | None, old: Point | None) -> NodeBox:
        """Return the box for ``place``. It keeps its old size exactly, unless that is to change."""
        if old and (size is None or abs(size - to_complex(old)) <= 10**-3):
            return NodeBox(centre, old)
        return NodeBox(centre, self.exact(size or 0))

    def _generic(self, point: Point) -> tuple[Typed, ...]:
        return tuple(self.numbers(mirrored(point) if self.file.y_down else point).values())

    def _dress_plainly(self, item: FileItem, template: FileItem | None, highlight: bool) -> None:
        if self.file.graphical:
            return
        for name, value in () if template is None else self.values(template).items():
            if _LOOK.fullmatch(name.lower()):
                self.put(item, name, value)
        if highlight:
            self.put(item, "color", NEW_HEX)


def _shown_as(nodes: Sequence[FileNode]) -> dict[str, FileNode]:

    by_id: dict[str, FileNode] = {}
    for node in nodes:
        if by_id.setdefault(node.id, node) is not node:
            raise InputError(f"two vertices have the id {shown(node.id)}")
    visible = dict(by_id)
    for node in nodes:
        outer, depth = node, 0
        while outer.parent in by_id:
            outer, depth = by_id[outer.parent], depth + 1
            if depth > MAX_DEPTH:
                raise InputError(f"node {shown(node.id)} is in a circle of groups, or in over {MAX_DEPTH}")
            if outer.closed:
                visible[node.id] = outer
    return visible


# The words and numbers that files use for looks. One that makes no sense is the default, as it is in yEd.


def arrows_named(value: object) -> tuple[bool, bool] | None:
    """Return which ends have an arrowhead, by the attribute ``arrow`` of GML and OGDF."""
    return _ARROWS.get(word(value))


def outline_named(name: object) -> Outline:
    return next((o for words, o in _OUTLINES.items() if re.search(words, word(name))), Outline.RECTANGLE)


def as_plain_label(text: str) -> str:
    """Return a label that yEd shows as it is.

    One that would be taken for HTML gets an invisible first sign.
    """
    return _JOINER + text if text.lstrip().lower().startswith("<html") else text


def from_plain_label(label: str) -> str:
    """Undo ``as_plain_label``."""
    return rest if as_plain_label(rest := label.removeprefix(_JOINER)) == label else label


def unmarked(markup: str) -> str:
    """Return roughly the text that some HTML shows."""
    lines = (unescape(re.sub(r"<[^<>]*>", "", line)).split() for line in _BREAK.split(markup))
    return "\n".join(" ".join(words) for words in lines if words)


def anchored(box: BoxLook, size: complex, position: str, outside: bool) -> complex:
    """Return the centre of a label at a side or a corner of a box, such as ``nw``, ``t`` or ``SouthEast``."""
    position = word(position)
    if len(position) <= 2:
        side = complex(sum(_LETTERS.get(letter, 0) for letter in position))
    else:
        side = complex(sum(step for words, step in _SIDES.items() if re.search(words, position)))
    reach = (box.size + (size if outside else -size)) / 2
    return box.centre + complex(side.real * reach.real, side.imag * reach.imag)
