"""The one model of a drawing that is not known to be upward or planar.

A diagram is on the page (see ``frames``), and passes through up to three stages.

1. **As read,** it has the graph and the exact geometry of its source. The *old* parts are those that are
   drawn. The *new* parts have no place or route yet, or are marked as missing.
2. **With looks,** it also has sizes, shapes, labels and groups. Only ``grow`` needs these, and finding them
   may mean running Graphviz, so they are added on request by ``Diagram.add_looks``.
3. **Finished,** it has a place for every vertex and a route for every edge, and flags say what is new and
   what has moved. ``Diagram.with_drawing`` finishes it exactly, and ``layout.diagrams`` finishes it with
   looks.

A diagram keeps the parsed file that it came from, as its ``Document``. A writer of the same format adds to
that document, and so keeps whatever the diagram does not model.
"""

from collections.abc import Callable, Container, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, ClassVar, NamedTuple, Self

from upe_ref.diagram.frames import on_page, upward
from upe_ref.diagram.limits import check_size
from upe_ref.diagram.looks import BoxLook, Conventions, EdgeLook, VisibleLine
from upe_ref.geometry.curves import EdgeStyle, flatten
from upe_ref.geometry.rounding import to_complex, typical_length
from upe_ref.geometry.shapes import Outline
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.notes import Notes
from upe_ref.model.numbers import Point

FLATTENING = 0.1
"""Curves are shown to within this many units, which is less than half the width of a line."""
USUAL_EDGE_LENGTH = 100
"""A drawing shows well on a screen if its typical edge has this length, in points."""
_DISC_SIZE, _DISC_GAP = 0.07, 0.4
"""Without sizes, the diameter of a vertex and the gap between two are these shares of the typical edge."""


class Format(Enum):
    """The format that a diagram was read from. The value is what a report calls it."""

    JSON = "our JSON"
    DOT = "DOT"
    GRAPHML = "GraphML"
    GML = "GML"
    GEG = "GEG"
    NODE_LINK = "contest or node-link JSON"
    EDGE_LIST = "an edge list"
    ADJACENCY_LIST = "an adjacency list"
    MULTILINE_LIST = "a multiline adjacency list"
    TGF = "TGF"
    GRAPHVIZ_JSON = "Graphviz's JSON"
    GRAPHVIZ_PLAIN = "Graphviz's plain output"
    IPE = "an Ipe figure"
    NETWORKX = "networkx"

    @property
    def is_graphviz(self) -> bool:
        return self in (Format.DOT, Format.GRAPHVIZ_JSON, Format.GRAPHVIZ_PLAIN)


@dataclass(frozen=True)
class Style:
    """What a source says of a vertex or an edge besides its geometry. Only ``formats`` interprets it."""

    format: Format = Format.JSON
    attributes: Mapping[str, Any] = field(default_factory=dict)
    native: Any = None
    """This is the item in its source: an element, a node of networkx, an id in JSON, or a label in Ipe."""


@dataclass(frozen=True)
class Vertex:
    id: str
    place: Point | None = None
    label: str | None = None
    marked: bool = False
    """The source marks it as missing, so it is not drawn even if it has a place."""
    style: Style = Style()
    added: bool = False
    """It comes from another source, such as the bigger graph, and so is not in the diagram's document."""
    wanted: Point | None = None
    """It is not drawn yet, and its owner wants it at this place."""
    hidden: bool = False
    """It is invisible, and counts only if a visible edge ends at it."""
    look: BoxLook | None = None
    groups: Sequence[str] = ()
    """These are the ids of the groups that a new vertex is to go into, innermost first."""
    new: bool = False
    """It has been given its place by us."""
    moved: bool = False
    """It is old, and its place is no longer the one in the document."""

    @property
    def drawn(self) -> bool:
        return self.place is not None and not self.marked

    @property
    def is_new(self) -> bool:
        return self.new or not self.drawn

    @property
    def centre(self) -> complex:
        """This is the place of a drawn vertex, in floats."""
        assert self.place is not None
        return to_complex(self.place)

    @property
    def box(self) -> BoxLook:
        """This is the look of a vertex in a diagram that has looks."""
        assert self.look is not None
        return self.look


@dataclass(frozen=True)
class Route:
    """The route of an edge between the centres of its ends. With neither stops nor a curve it is straight."""

    stops: tuple[Point, ...] = ()
    """These are the bends of a polyline. In a finished diagram a curve has them too, as an approximation."""
    curve: tuple[complex, ...] = ()
    """These are the 3n + 1 control points of n cubic Bezier pieces."""
    clipped: tuple[bool, bool] = (False, False)
    """These say whether the first and the last point are where the edge visibly ends, short of a centre."""

    def reversed(self) -> "Route":
        return Route(self.stops[::-1], self.curve[::-1], self.clipped[::-1])


@dataclass(frozen=True)
class DiagramEdge:
    """An edge between two vertices of a diagram, which are given by name."""

    tail: str
    head: str
    route: Route = Route()
    directed: bool = True
    marked: bool = False
    """It is missing, even if both its ends are drawn."""
    label: str | None = None
    style: Style = Style()
    index: int | None = None
    """This is its number among the edges of the diagram's document, or None if it comes from elsewhere."""
    turned: bool = False
    """Its source has it from the head to the tail."""
    sketch: tuple[Point, Point] | None = None
    """The bigger graph has its ends at these places, which may be all that tells its direction."""
    hidden: bool = False
    """It is invisible, and so no part of the graph."""
    ranked: bool = False
    """Though undirected, it runs as it is written if no heights say otherwise, because dot ranks it so."""
    either_way: bool = False
    """Its bends may be listed from either end, because an undirected graph forgets which end came first."""
    arrow_at_tail: bool = False
    """Its only arrowhead is at its tail, so that it seems to run the other way."""
    look: EdgeLook | None = None
    new: bool = False
    """It has been given its route by us."""

    @property
    def shown(self) -> EdgeLook:
        """This is the look of an edge in a diagram that has looks."""
        assert self.look is not None
        return self.look

    def reversed(self) -> Self:
        sketch, route = self.sketch and self.sketch[::-1], self.route.reversed()
        return replace(
            self, tail=self.head, head=self.tail, route=route, sketch=sketch, turned=not self.turned
        )

    def __str__(self) -> str:
        return f"{shown(self.tail)} {'->' if self.directed else '--'} {shown(self.head)}"


@dataclass(frozen=True)
class VertexGroup:
    """A set of vertices that is drawn in a frame: a cluster of Graphviz, or an open group of yEd."""

    id: str
    members: tuple[str, ...]
    """These include the members of the groups inside it."""
    frame: BoxLook | None = None
    """Until its members are placed, an added group has a frame at the origin that just holds its title."""
    vertex: str | None = None
    """If an edge ends at the group itself, the group is a vertex too, and has this name."""
    style: Style = Style()
    added: bool = False
    """It comes from another source, and so is not in the diagram's document."""
    resized: bool = False
    """Its frame has grown, round new members or with the whole drawing."""


class Unread(NamedTuple):
    """A piece of geometry that was not understood.

    That is an error in a drawing, but not in a bigger graph.
    """

    message: str
    of_edge: bool = False


class Document:
    """The parsed file behind a diagram. A format with sizes or a writer of its own has a subclass.

    Code outside ``formats`` reaches the parsed file only through these methods.
    """

    kind: ClassVar[str | None] = None
    """The writer of this kind adds to the document, and any other starts afresh."""

    @property
    def has_vertex_defaults(self) -> bool:
        """The attributes of a vertex may be inherited, and so need not have been meant for that vertex."""
        return False

    def settled(self, diagram: "Diagram") -> "Diagram":
        """Return the diagram with whatever geometry the file leaves to its viewer."""
        return diagram

    def without(self, diagram: "Diagram", names: Set[str], edges: Sequence[DiagramEdge]) -> "Diagram":
        """Return the diagram of this file without these vertices and edges.

        The edges include all of theirs.
        """
        gone = {*map(id, edges)}
        vertices = {name: vertex for name, vertex in diagram.vertices.items() if name not in names}
        return replace(diagram, vertices=vertices, edges=[e for e in diagram.edges if id(e) not in gone])

    def add_looks(self, diagram: "Diagram") -> Conventions:
        """Give a look to each visible part of the diagram, old or new.

        By default, vertices are small discs.
        """
        conventions = diagram.disc_conventions()
        for name, vertex in (diagram.old_vertices() | diagram.new_vertices()).items():
            diagram.vertices[name] = replace(vertex, look=disc_look(vertex, conventions))

        def look(edge: DiagramEdge) -> EdgeLook:
            lines = [VisibleLine(diagram.polyline(edge))] if diagram.is_drawn(edge) else []
            return EdgeLook(lines, (False, edge.directed))

        diagram.set_edge_looks(look)
        return conventions

    def estimate_boxes(self, diagram: "Diagram") -> Mapping[str, BoxLook] | None:
        """Return the boxes that a viewer would draw for an exactly finished diagram, if it would draw any."""
        return None


@dataclass
class Diagram:
    """A graph with whatever geometry and looks its source gave it.

    >>> diagram = Diagram(Format.JSON)
    >>> diagram.add_vertex(Vertex("a", Point(0, 0)))
    >>> diagram.add_vertex(Vertex("b"))
    >>> diagram.add_edge(DiagramEdge("a", "b"))
    >>> list(diagram.old_vertices()), [str(edge) for edge in diagram.new_edges()]
    (['a'], ["'a' -> 'b'"])
    """

    format: Format
    vertices: dict[str, Vertex] = field(default_factory=dict)
    """The key is the vertex's name, which is its id unless the diagram is ``serial``."""
    edges: list[DiagramEdge] = field(default_factory=list)
    groups: list[VertexGroup] = field(default_factory=list)
    rows: list[tuple[str, ...]] = field(default_factory=list)
    """The vertices of each of these are meant to be level with each other, as by DOT's ``rank=same``."""
    titles: list[str] = field(default_factory=list)
    """These are the texts of the whole drawing and of its groups, which only its own format keeps."""
    shades: Sequence[Sequence[Sequence[Point]]] = ()
    """A figure shades these areas, each of which is a list of polygons. It cuts them off at its border."""
    notes: Notes = field(default_factory=Notes)
    unread: list[Unread] = field(default_factory=list)
    document: Document = field(default_factory=Document)
    bigger: "Diagram | None" = None
    """This is the bigger graph that was laid over the drawing, if there is one."""
    y_down: bool = False
    """The source's own y grows to the bottom. Messages quote the source's coordinates."""
    flow: str = "up"
    """This is the direction of the drawing. As read, it is only the one to prefer where several fit."""
    flow_stated: bool = False
    """The source names that direction, as ``rankdir`` does. Otherwise it is the habit of the format."""
    recorded: bool = False
    """The source is a figure of ours that still has the exact coordinates and the flow of its instance."""
    serial: bool = False
    """Ids are serial numbers that the next save may change, so vertices are named by their labels."""
    to_scale: bool = False
    """Coordinates are in the same units as the sizes of vertices."""
    slack: float = 0
    """A route may run back this far and still be meant to follow the flow. Every repair scales with it."""
    conventions: Conventions | None = None
    """These come with the looks."""
    motion: Callable[[complex], complex] | None = None
    """Making room has moved the old drawing by this map. A writer applies it to the rest of the file."""
    rescaled: bool = False
    """All coordinates were multiplied by one factor, so no route in the document fits any more."""
    decimals: int = 3
    """A writer rounds the floats in looks to so many places. It writes exact points exactly."""

    @staticmethod
    def of_parts(
        drawn: Drawing, missing_vertices: Iterable[str], missing_edges: Iterable[Edge], direction: str
    ) -> "Diagram":
        """Return the parts of an instance, which need not be valid, on a page with the given flow."""
        diagram = Diagram(Format.JSON, flow=direction)
        for name, point in drawn.vertices.items():
            diagram.add_vertex(Vertex(name, on_page(point, direction)))
        for name in dict.fromkeys(missing_vertices):
            diagram.add_vertex(Vertex(name))
        for tail, head, bends in drawn.edges:
            diagram.add_edge(DiagramEdge(tail, head, Route(tuple(on_page(b, direction) for b in bends))))
        for tail, head, _ in missing_edges:
            diagram.add_edge(DiagramEdge(tail, head, marked=True))
        return diagram

    # Building and pruning.

    def add_vertex(self, vertex: Vertex) -> None:
        check_size(len(self.vertices) + len(self.edges) + 1)
        if self.vertices.setdefault(vertex.id, vertex) is not vertex:
            raise InputError(f"two vertices have the id {shown(vertex.id)}")

    def add_edge(self, edge: DiagramEdge) -> None:
        check_size(len(self.vertices) + len(self.edges) + 1)
        self.check_ends(edge)
        self.edges.append(edge)

    def check_ends(self, edge: DiagramEdge) -> None:
        for end in (edge.tail, edge.head):
            if end not in self.vertices:
                raise InputError(f"edge {edge} ends at {shown(end)}, which is not a vertex")

    def refuse_unread(self) -> None:
        """Raise InputError if some geometry was not understood, since any verdict might then be wrong."""
        if self.unread:
            raise InputError(self.unread[0].message)

    def rename(self, names: Mapping[str, str]) -> None:
        """Give every vertex the name that the mapping has for it."""
        self.vertices = {names[name]: vertex for name, vertex in self.vertices.items()}
        self.edges = [replace(edge, tail=names[edge.tail], head=names[edge.head]) for edge in self.edges]

    def drop_hidden_edges(self) -> None:
        """Leave out the invisible edges, which only steer a layout."""
        self.notes.add_about("invisible edges were left out", [edge for edge in self.edges if edge.hidden])
        self.edges = [edge for edge in self.edges if not edge.hidden]

    def drop_hidden_vertices(self, kept: Container[str] = ()) -> None:
        """Leave out the invisible vertices at which no visible edge ends, except those to be kept."""
        visible = self.visible_vertices()
        gone = [name for name in self.vertices if name not in visible and name not in kept]
        self.notes.add_about("invisible vertices with no visible edge were left out", gone)
        for name in gone:
            del self.vertices[name]
        self.edges = [
            edge for edge in self.edges if edge.tail in self.vertices and edge.head in self.vertices
        ]

    # Questions. Those that return collections take linear time.

    def is_drawn(self, edge: DiagramEdge) -> bool:
        return not edge.marked and self.vertices[edge.tail].drawn and self.vertices[edge.head].drawn

    def is_new(self, edge: DiagramEdge) -> bool:
        return edge.new or not self.is_drawn(edge)

    def places(self) -> dict[str, Point]:
        """Return the places of the drawn vertices."""
        return {name: v.place for name, v in self.vertices.items() if v.place and not v.marked}

    def sketch(self) -> dict[str, Point]:
        """Return the places at which the author of an Ipe figure has sketched missing vertices."""
        sketched = self.vertices.items() if self.format is Format.IPE else ()
        return {name: vertex.place for name, vertex in sketched if vertex.place and vertex.marked}

    def visible_vertices(self) -> dict[str, Vertex]:
        """Return the vertices that can be seen, or at which a visible edge ends."""
        ends = {end for edge in self.edges if not edge.hidden for end in (edge.tail, edge.head)}
        return {name: vertex for name, vertex in self.vertices.items() if not vertex.hidden or name in ends}

    def old_vertices(self) -> dict[str, Vertex]:
        return {name: vertex for name, vertex in self.visible_vertices().items() if not vertex.is_new}

    def new_vertices(self) -> dict[str, Vertex]:
        return {name: vertex for name, vertex in self.vertices.items() if vertex.is_new}

    def old_edges(self) -> list[DiagramEdge]:
        return [edge for edge in self.edges if not edge.hidden and not self.is_new(edge)]

    def new_edges(self) -> list[DiagramEdge]:
        return [edge for edge in self.edges if not edge.hidden and self.is_new(edge)]

    def hollow_vertices(self) -> set[str]:
        """Return the vertices that are frames of groups.

        A frame is no obstacle, unless a new edge ends at it.
        """
        ends = {end for edge in self.new_edges() for end in (edge.tail, edge.head)}
        return {group.vertex for group in self.groups if group.vertex is not None and group.frame} - ends

    def text(self, name: str) -> str:
        """Return the text that a vertex shows."""
        label = self.vertices[name].label
        return name if label is None else label

    def polyline(self, edge: DiagramEdge) -> list[complex]:
        """Return a drawn edge in floats. It reaches the centre at each end that its source does not clip."""
        route = edge.route
        if route.curve:
            return flatten(route.curve, FLATTENING)
        tail, head = (
            [] if clipped else [self.vertices[end].centre]
            for end, clipped in zip((edge.tail, edge.head), route.clipped, strict=True)
        )
        return [*tail, *map(to_complex, route.stops), *head]

    def edge_length(self) -> float | None:
        """Return the typical distance between the two ends of an old edge."""
        edges = tuple(Edge(edge.tail, edge.head) for edge in self.old_edges() if edge.tail != edge.head)
        return float(typical_length(Drawing(self.places(), edges)) or 0) or None

    # Looks.

    def add_looks(self) -> None:
        """Find out how the old parts look, and choose looks for the new ones."""
        self.conventions = self.document.add_looks(self)

    def set_edge_looks(self, look: Callable[[DiagramEdge], EdgeLook]) -> None:
        self.edges = [edge if edge.hidden else replace(edge, look=look(edge)) for edge in self.edges]

    def disc_conventions(self) -> Conventions:
        """Return the conventions for a drawing without sizes, which are in proportion to its edges."""
        length, edges = self.edge_length() or USUAL_EDGE_LENGTH, self.old_edges()
        curved = 2 * sum(bool(edge.route.curve) for edge in edges) > len(edges)
        style = EdgeStyle.SMOOTH if curved else EdgeStyle.POLYLINE
        return Conventions(style, _DISC_SIZE * length, length, node_gap=_DISC_GAP * length)

    # The exact geometry, in our frame.

    def drawing(self, old_only: bool = False) -> Drawing:
        """Return the visible drawn parts as points and polylines, with the old parts first."""
        vertices = self.old_vertices() | ({} if old_only else self.new_vertices())
        edges = self.old_edges() + ([] if old_only else self.new_edges())
        return Drawing(
            {name: upward(v.place, self.flow) for name, v in vertices.items() if v.place and not v.marked},
            tuple(
                Edge(edge.tail, edge.head, tuple(upward(stop, self.flow) for stop in edge.route.stops))
                for edge in edges
                if self.is_drawn(edge)
            ),
        )

    def with_drawing(self, drawing: Drawing) -> "Diagram":
        """Return a copy of the visible parts with other geometry. What the drawing lacks stays missing.

        The drawing has its edges in the order of ``old_edges`` and then ``new_edges``.
        """
        vertices = {}
        for name, vertex in self.vertices.items():
            if name in drawing.vertices:
                place, new = on_page(drawing.vertices[name], self.flow), vertex.is_new
                moved = not new and (vertex.moved or place != vertex.place)
                vertices[name] = replace(vertex, place=place, marked=False, new=new, moved=moved)
            elif vertex.is_new:
                vertices[name] = vertex
        edges = self.old_edges() + self.new_edges()
        for number, (edge, drawn) in enumerate(zip(edges, drawing.edges, strict=False)):
            route = Route(tuple(on_page(bend, self.flow) for bend in drawn.bends))
            edges[number] = replace(edge, route=route, marked=False, new=self.is_new(edge))
        return replace(self, vertices=vertices, edges=edges)


def disc_look(vertex: Vertex, conventions: Conventions) -> BoxLook:
    """Return the look of a vertex in a drawing without sizes."""
    side = _DISC_SIZE * conventions.edge_length
    return BoxLook(vertex.centre if vertex.drawn else 0, complex(side, side), Outline.ELLIPSE)
