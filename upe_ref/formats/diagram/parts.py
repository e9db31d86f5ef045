"""A diagram: a graph with whatever geometry its source gave it, not yet known to be upward or planar.

Coordinates are those of the page: x grows to the right and y to the top, whichever way edges point.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, Self

from upe_ref.formats.diagram.sizes import check_size
from upe_ref.model.drawing import Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point


class Format(Enum):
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
    NETWORKX = "networkx"


@dataclass(frozen=True)
class Style:
    """What a source says of a vertex or an edge besides its geometry. Only writers look at it."""

    format: Format = Format.JSON
    attributes: Mapping[str, Any] = field(default_factory=dict)
    native: Any = None
    """yEd's graphics element, the node of a networkx graph, or an id as JSON has it."""


@dataclass(frozen=True)
class Vertex:
    id: str
    place: Point | None = None
    label: str | None = None
    marked: bool = False
    """Whether it is missing even if it has a place."""
    style: Style = Style()
    added: bool = False
    """Whether it comes from the bigger graph, and so is not in the diagram's document."""
    hidden: bool = False
    """Whether it is invisible. It is then left out of the instance, unless a visible edge ends at it."""

    @property
    def drawn(self) -> bool:
        return self.place is not None and not self.marked


@dataclass(frozen=True)
class Route:
    """The route of an edge between the centres of its ends. With neither stops nor curve it is straight."""

    stops: tuple[Point, ...] = ()
    curve: tuple[complex, ...] = ()
    """The 3n + 1 control points of n cubic Bezier pieces."""
    clipped: tuple[bool, bool] = (False, False)
    """Whether the first and the last point are where the edge visibly ends, at a border or a port."""

    def reversed(self) -> "Route":
        return Route(self.stops[::-1], self.curve[::-1], self.clipped[::-1])


@dataclass(frozen=True)
class Link:
    tail: str
    head: str
    route: Route = Route()
    directed: bool = True
    marked: bool = False
    label: str | None = None
    style: Style = Style()
    index: int | None = None
    """Its number among the edges of the diagram's document. None if it comes from the bigger graph."""
    sketch: tuple[Point, Point] | None = None
    """Where the bigger graph has its ends, which may be all that tells its direction."""
    hidden: bool = False
    """Whether it is invisible, and so to be left out of the instance."""
    ranked: bool = False
    """Whether, being undirected, it runs as it is written if no heights say otherwise, as dot ranks it."""
    either_way: bool = False
    """Whether its bends may be listed from either end, as an undirected graph forgets which came first."""
    arrow_at_tail: bool = False
    """Whether an editor shows its only arrowhead at its tail, so that it seems to run the other way."""

    def reversed(self) -> Self:
        sketch = self.sketch and self.sketch[::-1]
        return replace(self, tail=self.head, head=self.tail, route=self.route.reversed(), sketch=sketch)

    def __str__(self) -> str:
        return (
            str(Edge(self.tail, self.head)) if self.directed else f"{shown(self.tail)} -- {shown(self.head)}"
        )


@dataclass
class Diagram:
    format: Format
    vertices: dict[str, Vertex] = field(default_factory=dict)
    """By name, which is the id unless ``serial``. Links refer to names."""
    links: list[Link] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    document: str = ""
    """The text that was read, for a writer of the same format to add to."""
    native: Any = None
    """The graph as Graphviz has it, if it came in one of Graphviz's formats."""
    y_down: bool = False
    """Whether the source's own y grows to the bottom. Messages quote the source's coordinates."""
    flow: str = "up"
    """The direction to prefer where several fit."""
    flow_stated: bool = False
    """Whether the source names that direction, as ``rankdir`` does. Otherwise it is the format's habit."""
    serial: bool = False
    """Whether ids are serial numbers that the next save may change, so that labels name the vertices."""
    to_scale: bool = False
    """Whether coordinates are in the units that the sizes of vertices are in."""
    slack: float = 0
    """How far a route may run back and still be meant to follow the flow. It scales every repair."""
    grown_by: Format | None = None
    """The format of the bigger graph, if there is one."""
    unread: list[str] = field(default_factory=list)
    """A refusal for each piece of geometry that was not read. A bigger graph may have such, a drawing not."""
    remarks: dict[str, list[object]] = field(default_factory=dict)
    """Notes that are still gathering their items."""

    def add_vertex(self, vertex: Vertex) -> None:
        check_size(len(self.vertices) + len(self.links) + 1)
        if self.vertices.setdefault(vertex.id, vertex) is not vertex:
            raise InputError(f"two vertices have the id {shown(vertex.id)}")

    def add_link(self, link: Link) -> None:
        check_size(len(self.vertices) + len(self.links) + 1)
        self.check_ends(link)
        self.links.append(link)

    def check_ends(self, link: Link) -> None:
        for end in (link.tail, link.head):
            if end not in self.vertices:
                raise InputError(f"edge {link} ends at {shown(end)}, which is not a vertex")

    def is_drawn(self, link: Link) -> bool:
        return not link.marked and self.vertices[link.tail].drawn and self.vertices[link.head].drawn

    def places(self) -> dict[str, Point]:
        """The places of the drawn vertices."""
        return {name: v.place for name, v in self.vertices.items() if v.place and not v.marked}

    def note(self, what: str, items: Sequence[object]) -> None:
        """Say what was done, and to which items, if there are any."""
        if items:
            self.notes.append(f"{what}: {some(items)}")

    def remark(self, what: str, item: object) -> None:
        """``note``, an item at a time."""
        self.remarks.setdefault(what, []).append(item)

    def close_remarks(self) -> None:
        for what in list(self.remarks):
            self.note(what, self.remarks.pop(what))


def some(items: Sequence[object]) -> str:
    """A few of the items, and how many are left.

    >>> some("abcde")
    "'a', 'b', 'c' and 2 more"
    """
    first = ", ".join(shown(item) if isinstance(item, str) else str(item) for item in items[:3])
    return first if len(items) <= 3 else f"{first} and {len(items) - 3} more"
