"""The drawing that the local search changes: nodes, edges and segments in floats, with a cost on bad looks.

A *node* is a vertex, a bend or a label. An *edge* is a list of nodes, and a *segment* joins two consecutive
ones. Distances are measured in *natural lengths*: the length that an edge would ideally have at that
position.

Every cost belongs to one node or segment, or to a pair of them. So the cost of a change is found by removing
the old items and adding the new ones one at a time, each against what is present near it. An item is present
in one of two ways:

    inserted   It is in a spatial index. ``insert`` and ``remove`` are the slow, lasting operations.
    pushed     It is on a stack of items on trial. The ``push`` methods return the cost that an item adds, and
               ``rewind`` drops all that was pushed since a ``mark``.

``Scene`` is abstract. Its subclasses in ``polishing`` and in ``boxes.scene`` set the costs, propose positions
for vertices, and propose the graph in which an edge is routed.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf, sqrt
from random import Random
from typing import NamedTuple

from upe_ref.geometry.shapes import XY, Outline, Rectangle
from upe_ref.geometry.spatial_index import SpatialIndex, cells_along
from upe_ref.model.graphs import reachable
from upe_ref.model.numbers import Point

BEND_COST = 0.9
"""This cost of one bend sets the scale of all others."""

LENGTH_COST = 0.55
"""This is the cost of one natural length of edge. A bend pays if it saves about one and a half of them."""

DETOUR_COST = 3 * BEND_COST
"""This is an estimate of the cost of getting around whatever blocks a straight edge."""

HIGH_COST = 100.0
"""A cost this high means a real defect, such as an overlap, and justifies a long search."""

TINY = 1e-30
"""This is added to a divisor that may be zero."""

_INDEX_MARGIN = 1 / 1024
"""A segment is filed with this margin, as a fraction of a cell, so that rounding loses none of its cells."""


class Position(NamedTuple):
    """Where a node can be."""

    x: float
    y: float
    unit: float
    """This is the natural length at the position."""
    point: Point | None = None
    """This is the exact point, if the floats only approximate it."""


@dataclass(eq=False, slots=True)
class SceneNode:
    """A vertex, a bend or a label. A label has a size and is no vertex. The first fields are a Position."""

    x: float
    y: float
    unit: float
    point: Point | None = None
    is_vertex: bool = False
    shows_turn: bool = True
    """A turn catches the eye if just one segment comes in and one goes out."""
    half_width: float = 0.0
    half_height: float = 0.0
    shape: Outline = Outline.RECTANGLE
    """This is a rectangle, an ellipse or a diamond. If there are ``corners``, edges end there instead."""
    corners: Sequence[XY] = ()
    segments: list["SceneSegment"] = field(default_factory=list, repr=False)
    """These are the inserted segments that end here."""

    @property
    def position(self) -> Position:
        return Position(self.x, self.y, self.unit, self.point)

    def move(self, position: Position) -> None:
        self.x, self.y, self.unit, self.point = position

    def half_outline(self, axis: int) -> float:
        """Return half the size, on an axis, of the outline at which edges end, without any label."""
        whole = self.half_height if axis else self.half_width
        return max(abs(corner[axis]) for corner in self.corners) if self.corners else whole

    def rectangle(self, margin: float = 0.0) -> Rectangle:
        half_width, half_height = self.half_width + margin, self.half_height + margin
        return Rectangle(self.x - half_width, self.y - half_height, self.x + half_width, self.y + half_height)


Polyline = list[SceneNode]
"""A tail, some bends and a head."""


@dataclass(eq=False, slots=True)
class SceneEdge:
    """An edge, listed in the direction in which it should follow the flow."""

    nodes: Polyline
    is_planar: bool = True
    """Two edges that both have this flag are known to fit without crossing each other."""
    is_reversed: bool = False
    """This tells whether the arrow points at the first node."""
    ports: tuple[XY | None, XY | None] = (None, None)
    """These are the fixed ends at the tail and at the head, as offsets from their centres."""
    tail: SceneNode = field(init=False)
    head: SceneNode = field(init=False)

    def __post_init__(self) -> None:
        self.tail, self.head = self.nodes[0], self.nodes[-1]

    @property
    def port_offset(self) -> float:
        """The head is this far to the right of the tail when one port is straight above the other."""
        leaving, arriving = (port[0] if port else 0.0 for port in self.ports)
        return leaving - arriving

    def other_end(self, vertex: SceneNode) -> SceneNode:
        return self.head if self.tail is vertex else self.tail


class SceneSegment:
    """A straight part of an edge, from (x, y) to (x + dx, y + dy), with its bounding box.

    It runs between its two nodes, unless other ``ends`` are given. It is visible from the distance ``start``
    to the distance ``stop`` along it, and hidden by the boxes of its ends elsewhere.
    """

    __slots__ = (
        *("bottom", "dx", "dy", "edge", "head", "left", "length"),
        *("right", "start", "stop", "tail", "top", "x", "y"),
    )

    def __init__(
        self, tail: SceneNode, head: SceneNode, edge: SceneEdge, ends: tuple[XY, XY] | None = None
    ) -> None:
        self.tail, self.head, self.edge = tail, head, edge
        (x, y), (to_x, to_y) = ends or ((tail.x, tail.y), (head.x, head.y))
        self.x, self.y = x, y
        self.dx, self.dy = dx, dy = to_x - x, to_y - y
        self.left, self.right = (x, to_x) if dx > 0 else (to_x, x)
        self.bottom, self.top = (y, to_y) if dy > 0 else (to_y, y)
        self.start = 0.0
        self.stop = self.length = sqrt(dx * dx + dy * dy) + TINY

    def at(self, along: float) -> XY:
        """Return the point at this distance from the first end."""
        return self.x + self.dx * along / self.length, self.y + self.dy * along / self.length

    def distance(self, node: SceneNode) -> float:
        x, y = node.x - self.x, node.y - self.y
        along = (x * self.dx + y * self.dy) / self.length
        if along > self.length:
            x, y = x - self.dx, y - self.dy
        elif along > 0:
            return abs(x * self.dy - y * self.dx) / self.length
        return sqrt(x * x + y * y)


def distance(one: SceneNode, other: SceneNode) -> float:
    dx, dy = one.x - other.x, one.y - other.y
    return sqrt(dx * dx + dy * dy)


def natural_distance(one: SceneNode, other: SceneNode) -> float:
    """Return the distance in natural lengths, taking the mean of those at the two nodes."""
    return 2 * distance(one, other) / (one.unit + other.unit)


class HeightLimit(NamedTuple):
    """A height that a vertex must not reach, and the number of edges that must fit in between."""

    y: float
    steps: int


class RoutingGraph(ABC):
    """The graph in which ``local_search.route`` looks for a path for one edge. Its nodes are *waypoints*."""

    most_segments: int
    """The search gives up after it has worked out the cost of this many segments."""

    def __init__(self, edge: SceneEdge) -> None:
        self.edge = edge

    @abstractmethod
    def successors(self, waypoint: SceneNode) -> Iterable[tuple[SceneNode, float]]:
        """Return the waypoints that may follow, each with a cost beyond that of the segment to it."""

    def is_open(self, waypoint: SceneNode) -> bool:
        """Tell whether the search should still go on from this waypoint."""
        return True

    def waypoint_cost(self, waypoint: SceneNode) -> float:
        """Return a further cost of a waypoint. It takes work to find, so it is asked for late."""
        return 0.0

    def estimate(self, waypoint: SceneNode) -> float:
        """Estimate the cost of the rest of the path, from the waypoint to the head."""
        return LENGTH_COST * natural_distance(waypoint, self.edge.head)

    def simplified(self, path: Polyline) -> Polyline:
        """Return the path without the waypoints that need not be bends."""
        return path


class Scene(ABC):
    """The items that are present, and the cost of adding one more.

    ``work`` counts what has been done, in units of about one item looked at. The amounts that are added to it
    here and in the subclasses are rough weights for the time that each step takes.
    """

    bend_cost = BEND_COST
    straight_enough = 2 * DETOUR_COST
    """An edge is at first left straight if that costs less than this, beyond the cost of its length."""
    bend_steps: tuple[float, ...] = ()
    """The bends of a reinserted edge are also nudged by these steps, before the edge is judged."""
    routed_positions = 2
    """A reinserted vertex has its edges routed from this many of the positions that seem best."""

    def __init__(self, cell_side: float) -> None:
        self._side = cell_side
        self.nodes: SpatialIndex[SceneNode] = SpatialIndex()
        self.segments: SpatialIndex[SceneSegment] = SpatialIndex()
        self.trial_nodes: list[SceneNode] = []
        self.trial_segments: list[SceneSegment] = []
        self.work = 0
        self.most_work = inf
        """Beyond this much work every item has an infinite cost, so that every trial fails at once."""

    @abstractmethod
    def position(self, x: float, y: float, precision: float) -> Position:
        """Return a position that a node may have, within the precision of (x, y)."""

    @abstractmethod
    def candidates(
        self,
        vertex: SceneNode,
        neighbours: list[SceneNode],
        floor: HeightLimit,
        roof: HeightLimit,
        rng: Random,
    ) -> list[Position]:
        """Propose positions for a vertex that has these present neighbours."""

    @abstractmethod
    def routing_graph(self, edge: SceneEdge, thorough: bool) -> RoutingGraph:
        """Propose the graph in which to route an edge that is not present."""

    @abstractmethod
    def node_cost(self, node: SceneNode) -> float:
        """Return the cost that a node would add, by itself and together with what is present."""

    @abstractmethod
    def segment_cost(self, segment: SceneSegment) -> float:
        """Return the cost that a segment would add, by itself and together with what is present."""

    @abstractmethod
    def estimate(self, edges: list[SceneEdge], limit: float) -> float:
        """Push the edges straight, and estimate their cost on good routes. It may stop at the limit."""

    def segment(self, tail: SceneNode, head: SceneNode, edge: SceneEdge) -> SceneSegment:
        return SceneSegment(tail, head, edge)

    def push_node(self, node: SceneNode) -> float:
        cost = self.node_cost(node) if self.work <= self.most_work else inf
        self.trial_nodes.append(node)
        return cost

    def push_segment(self, tail: SceneNode, head: SceneNode, edge: SceneEdge) -> float:
        """Push the segment between two nodes that are present, and return the cost that it adds."""
        segment = self.segment(tail, head, edge)
        cost = self.segment_cost(segment) if self.work <= self.most_work else inf
        self.trial_segments.append(segment)
        return cost

    def push_polyline(self, polyline: Polyline, edge: SceneEdge, limit: float = inf) -> float:
        """Push the bends and segments of an edge whose ends are present, or stop once past the limit."""
        cost = sum(map(self.push_node, polyline[1:-1]), 0.0)
        for tail, head in pairwise(polyline):
            if cost > limit:
                return inf
            cost += self.push_segment(tail, head, edge)
        return cost

    def polyline_cost(self, polyline: Polyline, edge: SceneEdge, limit: float = inf) -> float:
        """Return what ``push_polyline`` would, and leave the scene as it is."""
        mark = self.mark()
        cost = self.push_polyline(polyline, edge, limit)
        self.rewind(mark)
        return cost

    def mark(self) -> tuple[int, int]:
        return len(self.trial_nodes), len(self.trial_segments)

    def rewind(self, mark: tuple[int, int]) -> None:
        del self.trial_nodes[mark[0] :], self.trial_segments[mark[1] :]

    def insert(self, nodes: Iterable[SceneNode], segments: Iterable[SceneSegment]) -> None:
        side, margin = self._side, self._side * _INDEX_MARGIN
        for node in nodes:
            self.work += 30
            x, y = node.x, node.y
            self.nodes.add(node, cells_along(side, x, y, x, y, node.half_width, node.half_height))
        for segment in segments:
            self.work += 60
            x, y = segment.x, segment.y
            self.segments.add(
                segment, cells_along(side, x, y, x + segment.dx, y + segment.dy, margin, margin)
            )
            segment.tail.segments.append(segment)
            segment.head.segments.append(segment)

    def remove(self, nodes: Iterable[SceneNode], segments: Iterable[SceneSegment]) -> None:
        for node in nodes:
            self.nodes.remove(node)
        for segment in segments:
            self.segments.remove(segment)
            segment.tail.segments.remove(segment)
            segment.head.segments.remove(segment)

    def insert_edge(self, edge: SceneEdge) -> None:
        Subgraph([], [edge]).insert(self)

    def remove_edge(self, edge: SceneEdge) -> None:
        Subgraph([], [edge]).remove(self)

    def near(
        self, x: float, y: float, half_width: float, half_height: float, dx: float = 0.0, dy: float = 0.0
    ) -> tuple[list[SceneNode], list[SceneSegment]]:
        """Return the present items that a rectangle meets as it moves by (dx, dy), and perhaps others."""
        few = self.segments.is_small and self.nodes.is_small
        cells = None if few else cells_along(self._side, x, y, x + dx, y + dy, half_width, half_height)
        nodes = [*self.nodes.within(cells), *self.trial_nodes]
        segments = [*self.segments.within(cells), *self.trial_segments]
        self.work += 30 + 5 * len(cells or ()) + len(nodes) + len(segments)
        return nodes, segments


class Subgraph(NamedTuple):
    """Vertices and edges that are removed and inserted together. It includes all edges of its vertices."""

    vertices: list[SceneNode]
    edges: list[SceneEdge]

    @property
    def size(self) -> int:
        return len(self.vertices) + len(self.edges)

    def nodes(self) -> list[SceneNode]:
        return self.vertices + [bend for edge in self.edges for bend in edge.nodes[1:-1]]

    def segments(self, scene: Scene) -> list[SceneSegment]:
        """Make new segments for the edges as they now run."""
        return [scene.segment(tail, head, edge) for edge in self.edges for tail, head in pairwise(edge.nodes)]

    def remove(self, scene: Scene) -> None:
        segments = {s: None for e in self.edges for node in e.nodes[1:] for s in node.segments if s.edge is e}
        scene.remove(self.nodes(), segments)

    def insert(self, scene: Scene) -> None:
        scene.insert(self.nodes(), self.segments(scene))

    def cost(self, scene: Scene) -> float:
        """Return the cost that the subgraph would add to the scene. It must not be present."""
        mark = scene.mark()
        cost = sum(map(scene.push_node, self.vertices))
        cost += sum(scene.push_polyline(edge.nodes, edge) for edge in self.edges)
        scene.rewind(mark)
        return cost


class Snapshot:
    """The positions and the bends that a subgraph has at one moment."""

    def __init__(self, subgraph: Subgraph) -> None:
        self._positions = [(node, node.position) for node in subgraph.nodes()]
        self._polylines = [(edge, list(edge.nodes)) for edge in subgraph.edges]

    def restore(self) -> None:
        """Put the subgraph back as it was. It must not be present."""
        for node, position in self._positions:
            node.move(position)
        for edge, polyline in self._polylines:
            edge.nodes = polyline


class MovableGraph:
    """The vertices and edges of a scene that the search may change."""

    def __init__(self, scene: Scene, whole: Subgraph) -> None:
        self.scene, self.whole = scene, whole
        self.edges_at: dict[SceneNode, list[SceneEdge]] = {vertex: [] for vertex in whole.vertices}
        for edge in whole.edges:
            for end in (edge.tail, edge.head):
                if end in self.edges_at:
                    self.edges_at[end].append(edge)

    def subgraph(self, vertices: list[SceneNode], edges: Sequence[SceneEdge] = ()) -> Subgraph:
        """Return the subgraph with these vertices, all their edges, and the further edges."""
        return Subgraph(
            vertices, [*dict.fromkeys([*(e for v in vertices for e in self.edges_at[v]), *edges])]
        )

    def components(self) -> list[list[SceneNode]]:
        """Return the components on the movable vertices, each in breadth-first order from its last vertex."""

        def neighbours(vertex: SceneNode) -> list[SceneNode]:
            return [end for edge in self.edges_at[vertex] if (end := edge.other_end(vertex)) in self.edges_at]

        found: list[list[SceneNode]] = []
        seen: set[SceneNode] = set()
        for vertex in reversed(self.whole.vertices):
            if vertex not in seen:
                found.append(reachable([vertex], neighbours))
                seen.update(found[-1])
        return found
