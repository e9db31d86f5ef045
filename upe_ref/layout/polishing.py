"""Making a valid extension pleasant to look at. Its vertices are points, and nothing may cross.

The search of ``local_search`` moves the missing vertices and reroutes the missing edges. This module gives it
a scene with costs on length, bends, flat segments, narrow angles, crowding and distance from the drawn part.
Whatever would break upward planarity has an infinite cost, so the drawing is valid after every move. Where
floats are too close to tell, exact points decide. Finally each new vertex is lined up with others where that
costs little, and the exact sweep confirms the result.

A drawing may be dense in one part and sparse in another, so all lengths are judged against a natural length
that varies with the position: see ``_NaturalLength``.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from heapq import nsmallest
from math import inf, sqrt
from random import Random
from statistics import median

from upe_ref.geometry.exact import rises
from upe_ref.geometry.spatial_index import SpatialIndex, cells_along
from upe_ref.instance import Instance
from upe_ref.layout.chart import Chart, snap
from upe_ref.layout.local_search import NodeTrial, improve
from upe_ref.layout.scene import (
    BEND_COST,
    DETOUR_COST,
    LENGTH_COST,
    HeightLimit,
    MovableGraph,
    Position,
    RoutingGraph,
    Scene,
    SceneEdge,
    SceneNode,
    SceneSegment,
    Subgraph,
    distance,
    natural_distance,
)
from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.numbers import Point, turn
from upe_ref.model.skeleton import Skeleton
from upe_ref.witness.grid import landmarks

_LARGEST_DRAWING, _MOST_MISSING = 20_000, 2000
"""A drawing with more vertices and segments, or more missing vertices and edges, is left as it is."""

_LEAST_WORK, _MOST_WORK, _WORK_PER_MISSING = 10_000_000, 20_000_000, 50_000
"""The search may use this much work for each missing vertex and edge, within the two bounds."""

_PATIENT_WORK = 400_000
"""Within this much work, the search goes on even after a round that saved little."""

_ALIGNING_DIVISOR = 10
"""Lining up may use a further tenth of the search's work."""


def polished(instance: Instance, drawing: Drawing, work: int | None = None) -> Drawing:
    """Return a better-looking extension of the instance, or the given one if the search does not apply.

    The drawing must list the drawn edges first, and then the missing ones in their order.

    >>> from upe_ref.model.drawing import Edge
    >>> drawn = Drawing({"a": Point(0, 0), "b": Point(0, 8)}, ())
    >>> crooked = Drawing(drawn.vertices, (Edge("a", "b", (Point(9, 1), Point(-9, 2))),))
    >>> polished(Instance(drawn, (), (Edge("a", "b"),)), crooked).edges[0].bends
    ()
    """
    missing = len(instance.missing_vertices) + len(instance.missing_edges)
    size = len(drawing.vertices) + sum(len(edge.bends) + 1 for edge in drawing.edges)
    if not 0 < missing <= _MOST_MISSING or size > _LARGEST_DRAWING:
        return drawing
    if work is None:
        work = min(max(_LEAST_WORK, _WORK_PER_MISSING * missing), _MOST_WORK)
    scene = PointScene(instance, drawing)
    improve(MovableGraph(scene, scene.missing), work, _PATIENT_WORK)
    scene.most_work = scene.work + work // _ALIGNING_DIVISOR
    guides = list(scene.drawn.vertices)
    for vertex in scene.missing.vertices:
        _line_up(scene, vertex, guides)
        guides.append(vertex)
    result = scene.drawing()
    try:
        Skeleton(result)
    except DrawingError:
        return drawing
    return result


# The costs. Distances are in natural lengths.

_TURN_COST = 0.6
"""This is the cost of a visible turn, for each unit of distance between the two unit directions."""

_STRAY_COST = 0.25
"""This is the cost of a bend for each unit by which it lies outside the bounding box of the drawn part."""

_NEAR_STRAY_DIVISOR, _FAR_STRAY_FACTOR, _FAR_STRAY_CREDIT = 3, 2, 1.5
"""A vertex pays a third of that for about its first unit outside, since leaves belong there, then double."""

_CROWDING_COST = 6.0
_VERTEX_TO_VERTEX, _VERTEX_TO_SEGMENT, _BEND_TO_SEGMENT = 1.0, 0.55, 0.35
"""Items that are closer than these distances pay the cost of crowding, times ``_shortfall``."""

_LENGTH_CREDIT = 0.7
"""A segment of length l costs in proportion to sqrt(l * l + 1) less this, so shrinking a short one gains
little."""

_FLAT_COST, _STEEP_ENOUGH, _LEAST_SLOPE = 1.4, 0.7, 0.02
"""A segment pays if the sine of its slope is below the second number. The third bounds what it can pay."""

_NARROW_COST, _WIDE_ENOUGH = 1.5, 0.5
"""Two segments with a common end pay if their angle is less than about this many radians."""

_DETOUR_LENGTH = 1.3
"""A route around an obstacle is estimated to be this many times as long as the straight edge."""

_SHORTFALL_FLOOR = 0.001
"""This is added to a ratio in ``_shortfall``, so that the cost stays finite."""

_DOUBT = 1e-9
"""Below this value, exact points decide. It is far above the rounding error of a determinant in a chart."""

_CELL_SIDE = 1.5
"""The cells of the spatial index have this side, in the longest natural length."""


class PointScene(Scene):
    """An extension as a scene, in which the subgraphs ``drawn`` and ``missing`` are present."""

    def __init__(self, instance: Instance, drawing: Drawing) -> None:
        self._instance = instance
        self._chart = chart = Chart(landmarks(instance.skeleton))

        def node(point: Point, is_vertex: bool) -> SceneNode:
            return SceneNode(*chart.flat(point), 0.0, point, is_vertex)

        named = {name: node(point, True) for name, point in drawing.vertices.items()}
        leaving, entering = (Counter(edge[end] for edge in drawing.edges) for end in (0, 1))
        for name, vertex in named.items():
            vertex.shows_turn = leaving[name] == entering[name] == 1
        edges = [
            SceneEdge([named[e.tail], *(node(bend, False) for bend in e.bends), named[e.head]])
            for e in drawing.edges
        ]
        count = len(instance.drawn.edges)
        self.drawn = Subgraph([named[name] for name in instance.drawn.vertices], edges[:count])
        self.missing = Subgraph([named[name] for name in instance.missing_vertices], edges[count:])
        self._drawn_nodes = self.drawn.nodes()
        xs, ys = [n.x for n in self._drawn_nodes] or [0.0], [n.y for n in self._drawn_nodes] or [0.0]
        self._left, self._right, self._bottom, self._top = min(xs), max(xs), min(ys), max(ys)
        self._lengths = _NaturalLength(self.drawn, len(named))
        super().__init__(_CELL_SIDE * self._lengths.longest)
        for subgraph in (self.drawn, self.missing):
            subgraph.insert(self)
            for each in subgraph.nodes():
                each.unit = self._lengths.at(each.x, each.y)

    def drawing(self) -> Drawing:
        """Return the extension as it now is, in exact points."""
        instance = self._instance
        vertices = dict(zip(instance.missing_vertices, map(self.exact, self.missing.vertices), strict=True))
        edges = (
            edge._replace(bends=tuple(map(self.exact, moved.nodes[1:-1])))
            for edge, moved in zip(instance.missing_edges, self.missing.edges, strict=True)
        )
        return Drawing({**instance.drawn.vertices, **vertices}, (*instance.drawn.edges, *edges))

    def exact(self, node: SceneNode) -> Point:
        return node.point or self._chart.exact(node.x, node.y)

    def position(self, x: float, y: float, precision: float) -> Position:
        self.work += 25
        x, y = snap(x, precision), snap(y, precision)
        return Position(x, y, self._lengths.at(x, y))

    def candidates(
        self,
        vertex: SceneNode,
        neighbours: list[SceneNode],
        floor: HeightLimit,
        roof: HeightLimit,
        rng: Random,
    ) -> list[Position]:
        anchors = neighbours or [rng.choice(self._drawn_nodes or [vertex])]
        return _random_positions(self, anchors, floor, roof, rng)

    def routing_graph(self, edge: SceneEdge, thorough: bool) -> RoutingGraph:
        return _WaypointsBesideNodes(self, edge, self._lengths.longest)

    def estimate(self, edges: list[SceneEdge], limit: float) -> float:
        cost, blocked = 0.0, 0
        for edge in edges:
            if cost >= limit:
                return inf
            mark = self.mark()
            detour = DETOUR_COST + _DETOUR_LENGTH * LENGTH_COST * natural_distance(edge.tail, edge.head)
            straight = self.push_segment(edge.tail, edge.head, edge)
            if straight == inf:
                self.rewind(mark)
                blocked += 1
                cost += detour + DETOUR_COST * blocked / 2
            else:
                cost += min(straight, detour + DETOUR_COST)
        # A position that sees none of its neighbours is most likely in a wrong face.
        return inf if blocked and blocked == len(edges) else cost

    def node_cost(self, node: SceneNode) -> float:
        x, y, unit = node.x, node.y, node.unit
        outside = (max(self._left - x, 0, x - self._right) + max(self._bottom - y, 0, y - self._top)) / unit
        if node.is_vertex:
            cost = _STRAY_COST * max(
                outside / _NEAR_STRAY_DIVISOR, _FAR_STRAY_FACTOR * outside - _FAR_STRAY_CREDIT
            )
        else:
            cost = BEND_COST + _STRAY_COST * outside
        room = unit * _VERTEX_TO_VERTEX
        bottom, top = y - room, y + room
        nodes, segments = self.near(x, y, room, room)
        for other in nodes:
            if bottom < other.y < top:
                dx, dy = other.x - x, other.y - y
                apart = sqrt(dx * dx + dy * dy)
                if apart < _DOUBT and self._charged_exact(node) == self._charged_exact(other):
                    cost = inf
                if apart < room and node.is_vertex and other.is_vertex:
                    wanted = min(room, other.unit * _VERTEX_TO_VERTEX)
                    cost += _CROWDING_COST * _shortfall(apart / wanted) if apart < wanted else 0.0
        room = unit * (_VERTEX_TO_SEGMENT if node.is_vertex else _BEND_TO_SEGMENT)
        bottom, top, left, right = y - room, y + room, x - room, x + room
        for s in segments:
            if s.tail.y < top and s.head.y > bottom and s.left < right and s.right > left:
                cost += self._crowding(node, s, room)
        return cost

    def segment_cost(self, segment: SceneSegment) -> float:
        tail, head, reach = segment.tail, segment.head, _VERTEX_TO_SEGMENT * self._lengths.longest
        if segment.dy < _DOUBT and (segment.dy < -_DOUBT or not self._rises(tail, head)):
            return inf
        nodes, segments = self.near(segment.x, segment.y, reach, reach, segment.dx, segment.dy)
        if (cost := self._angles_and_crossings(segment, segments)) == inf:
            return inf
        length = 2 * segment.length / (tail.unit + head.unit)
        cost += LENGTH_COST * (sqrt(length * length + 1) - _LENGTH_CREDIT)
        if (slope := segment.dy / segment.length) < _STEEP_ENOUGH:
            cost += (
                _FLAT_COST * (0.5 + length / 2) * _shortfall(max(slope / _STEEP_ENOUGH, _LEAST_SLOPE + slope))
            )
        bottom, top, left, right = tail.y - reach, head.y + reach, segment.left - reach, segment.right + reach
        for node in nodes:
            if bottom < node.y < top and left < node.x < right and node is not tail and node is not head:
                room = node.unit * (_VERTEX_TO_SEGMENT if node.is_vertex else _BEND_TO_SEGMENT)
                cost += self._crowding(node, segment, room)
        return cost

    def _angles_and_crossings(self, segment: SceneSegment, others: list[SceneSegment]) -> float:
        """Return the cost of the angles with the segments that share an end, or infinity at a crossing."""
        tail, head, dx, dy = segment.tail, segment.head, segment.dx, segment.dy
        # Rounding keeps the order of coordinates, so bounding boxes that are apart in floats really are.
        bottom, top, left, right = tail.y, head.y, segment.left, segment.right
        cost = 0.0
        for other in others:
            start, stop = other.tail, other.head
            if start.y > top or stop.y < bottom or other.left > right or other.right < left:
                continue
            self.work += 4
            if start is tail or stop is head or start is head or stop is tail:
                if start is tail and stop is head:
                    return inf
                # This becomes the cosine of the angle between the two segments at their common end.
                cosine = (dx * other.dx + dy * other.dy) / (segment.length * other.length)
                if start is head or stop is tail:
                    cosine = -cosine
                    if (head if start is head else tail).shows_turn:
                        cost += _TURN_COST * sqrt(abs(2 + 2 * cosine))
                if (opening := sqrt(abs(2 - 2 * cosine))) < _WIDE_ENOUGH:
                    cost += _NARROW_COST * _shortfall(opening / _WIDE_ENOUGH)
            elif self._separates(segment, start, stop) and self._separates(other, tail, head):
                return inf
        return cost

    def _separates(self, segment: SceneSegment, one: SceneNode, other: SceneNode) -> bool:
        """Tell whether two nodes are strictly on opposite sides of the line through a segment."""
        tail = segment.tail
        first = segment.dx * (one.y - tail.y) - segment.dy * (one.x - tail.x)
        second = segment.dx * (other.y - tail.y) - segment.dy * (other.x - tail.x)
        if abs(first) > _DOUBT and abs(second) > _DOUBT:
            return first * second < 0
        start, stop = self._charged_exact(tail), self._charged_exact(segment.head)
        return turn(start, stop, self._charged_exact(one)) * turn(start, stop, self._charged_exact(other)) < 0

    def _crowding(self, node: SceneNode, segment: SceneSegment, room: float) -> float:
        """Return the cost of a node that is near a segment, or infinity if it is inside the segment."""
        self.work += 6
        apart = segment.distance(node)
        if apart >= room:
            return 0.0
        if apart < _DOUBT:
            collinear = turn(*map(self._charged_exact, (segment.tail, segment.head, node))) == 0
            if collinear and self._rises(segment.tail, node) and self._rises(node, segment.head):
                return inf
        return _CROWDING_COST * _shortfall(apart / room)

    def _rises(self, tail: SceneNode, head: SceneNode) -> bool:
        return rises(self._charged_exact(tail), self._charged_exact(head))

    def _charged_exact(self, node: SceneNode) -> Point:
        """Return the exact point, and count the work of multiplying numbers with that many digits."""
        point = self.exact(node)
        self.work += 20 + (max(map(int.bit_length, point)) // 150) ** 2
        return point


def _shortfall(ratio: float) -> float:
    """Return about 0 for all of the wanted distance, 0.5 for a quarter of it, and 30 for none."""
    root = sqrt(ratio + _SHORTFALL_FLOOR)
    return root + 1 / root - 2


# The natural length.

_SPACING_FACTOR = 0.6
"""The spacing of n vertices is taken as this times the width plus the height, divided by the root of n."""

_LONGEST_EDGE = 3
"""The typical drawn edge counts as at least one spacing long, and at most this many."""

_CLUSTER_SIZE, _CLUSTER_RADIUS = 5, 1.2
"""A drawn vertex is the centre of a cluster if this many are near it. The radius is in the longest length."""

_CLUSTER_LENGTH, _CLUSTER_GAIN = 0.8, 0.9
"""A cluster's natural length is the first number times its radius. The cluster is recorded only if that is
less than the second number times the length that holds there already."""

_GROWTH = 0.35
"""The natural length grows at this rate with the distance from a cluster."""

_SHORTEST_LENGTH = 1e-5
"""No natural length is less than this fraction of the longest, so that floats can still resolve it."""


class _NaturalLength:
    """The length that an edge should have, as a function of its position.

    It is ``longest`` in most of the plane: the geometric mean of the spacing of the vertices and the length
    of a typical drawn edge. It is lower at clusters of drawn vertices, and grows with the distance from them.
    """

    def __init__(self, drawn: Subgraph, all_vertices: int) -> None:
        nodes = drawn.nodes()
        self.longest = 1.0
        if len(nodes) > 1:
            xs, ys = [node.x for node in nodes], [node.y for node in nodes]
            spacing = _SPACING_FACTOR * (max(xs) - min(xs) + max(ys) - min(ys)) / sqrt(all_vertices)
            typical = median(distance(e.tail, e.head) for e in drawn.edges) if drawn.edges else spacing
            self.longest = sqrt(spacing * min(max(typical, spacing), _LONGEST_EDGE * spacing))
        self._clusters: SpatialIndex[tuple[complex, float]] = SpatialIndex()
        """Each cluster is a centre with its natural length, filed wherever it gives less than the longest."""
        index: SpatialIndex[SceneNode] = SpatialIndex()
        side, radius = self.longest, _CLUSTER_RADIUS * self.longest
        for vertex in drawn.vertices:
            index.add(vertex, cells_along(side, vertex.x, vertex.y, vertex.x, vertex.y, 0, 0))
        for vertex in drawn.vertices:
            x, y = vertex.x, vertex.y
            near = [distance(vertex, v) for v in index.within(cells_along(side, x, y, x, y, radius, radius))]
            if len(near) < _CLUSTER_SIZE:
                continue
            unit = _CLUSTER_LENGTH * nsmallest(_CLUSTER_SIZE, near)[-1]
            if unit < _CLUSTER_GAIN * self.at(x, y):
                reach = (side - unit) / _GROWTH
                cluster = complex(x, y), max(unit, _SHORTEST_LENGTH * side)
                self._clusters.add(cluster, cells_along(side, x, y, x, y, reach, reach))

    def at(self, x: float, y: float) -> float:
        least, point = self.longest, complex(x, y)
        if self._clusters.items:
            for centre, unit in self._clusters.within(cells_along(least, x, y, x, y, 0, 0)):
                if (here := unit + _GROWTH * abs(point - centre)) < least:
                    least = here
        return least


# The candidates for vertices and bends. Distances are in natural lengths.

_CANDIDATES = 16
"""A reinserted vertex tries this many positions. More would find better ones, and leave fewer rounds."""

_FIRST_REACH, _FURTHER_REACH = 0.6, 2.4
"""The first candidate lies within the first distance of its target. Later ones get up to the second more."""

_COARSE, _FINE, _FINEST = 1 / 16, 1 / 64, 1 / 1024
"""Positions are rounded to one of these precisions. A coarser one gives shorter exact coordinates."""

_OBSTACLES = 20
"""An edge may bend beside this many nodes. The routing graph has up to twice as many waypoints."""

_SIDE_GAP = 0.4
"""A waypoint is this far to the left or right of its node."""

_SEARCH_WIDTH, _SEARCH_OVERHANG = 4, 0.25
"""Nodes count up to the first distance beside the straight edge, and the second below and above it."""


def _random_positions(
    scene: Scene, anchors: list[SceneNode], floor: HeightLimit, roof: HeightLimit, rng: Random
) -> list[Position]:
    """Return random positions near the anchors, at heights that leave room for the edges still to come."""
    mean = sum(node.x for node in anchors) / len(anchors), sum(node.y for node in anchors) / len(anchors)
    positions = []
    for index in range(_CANDIDATES):
        # The target lies between one anchor and the mean of all.
        anchor, pull = anchors[int(rng.random() * len(anchors))], rng.random()
        x, y = anchor.x + pull * (mean[0] - anchor.x), anchor.y + pull * (mean[1] - anchor.y)
        unit = scene.position(x, y, anchor.unit * _COARSE).unit
        rise = min((roof.y - floor.y) / (floor.steps + roof.steps + 1), unit) / 2
        low, high = floor.y + rise * (2 * floor.steps - 1), roof.y - rise * (2 * roof.steps - 1)
        reach = unit * (_FIRST_REACH + _FURTHER_REACH * index / _CANDIDATES)
        y = min(max(y, low), high)
        bottom, top = max(low, y - reach), min(high, y + reach)
        x, y = x + reach * (2 * rng.random() - 1), bottom + (top - bottom) * rng.random()
        positions.append(scene.position(x, y, max(rise / 4, unit * _FINEST)))
    return positions


class _WaypointsBesideNodes(RoutingGraph):
    """The edge's own bends, and points to the left and right of the nodes that are least out of its way.

    Any waypoint may follow any lower one, as in a visibility graph. The scene's costs rule out crossings.
    """

    most_segments = 70

    def __init__(self, scene: Scene, edge: SceneEdge, longest: float) -> None:
        super().__init__(edge)
        tail, head = edge.tail, edge.head
        # The midpoint counts as an obstacle too, so that an edge can bend away from a parallel one.
        middle = SceneNode(*scene.position((tail.x + head.x) / 2, (tail.y + head.y) / 2, tail.unit * _FINE))
        nodes, _ = scene.near(
            tail.x, tail.y, _SEARCH_WIDTH * longest, longest, head.x - tail.x, head.y - tail.y
        )
        scene.work += 10 * len(nodes)
        near = [
            node
            for node in (middle, *nodes)
            if tail.y - _SEARCH_OVERHANG * node.unit < node.y < head.y + _SEARCH_OVERHANG * node.unit
            and node not in (tail, head)
        ]
        self._scene, self._waypoints, self._costs = scene, edge.nodes[1:], {head: 0.0}
        for node in nsmallest(_OBSTACLES, near, key=lambda node: distance(tail, node) + distance(node, head)):
            gap = _SIDE_GAP * node.unit
            # The waypoints keep clear of the heights of both ends, so that no segment is nearly level.
            least_rise = min(gap, (head.y - tail.y) / 3)
            y = min(max(node.y, tail.y + least_rise), head.y - least_rise)
            self._waypoints += [SceneNode(*scene.position(node.x + side, y, gap / 6)) for side in (-gap, gap)]

    def successors(self, waypoint: SceneNode) -> Iterable[tuple[SceneNode, float]]:
        head = self.edge.head
        return [(w, 0.0 if w is head else BEND_COST) for w in self._waypoints if waypoint.y < w.y <= head.y]

    def waypoint_cost(self, waypoint: SceneNode) -> float:
        if waypoint not in self._costs:
            self._costs[waypoint] = self._scene.node_cost(waypoint) - BEND_COST
        return self._costs[waypoint]


# Lining up. Distances are in natural lengths.

_ROW_REACH, _COLUMN_REACH = 0.65, 0.35
"""A vertex moves at most this far to share the height of another vertex, and to share its x."""

_ALIGNMENT_WORTH = 0.35
"""Each of the two moves is made even if it raises the cost by this much."""

_SLIDES = (0, 0.25, -0.25)
"""When a vertex changes its height, it may also slide sideways by one of these distances."""

_MOST_GUIDES, _OFFSET_WEIGHT = 3, 4
"""This many guides are tried. They are ranked by distance, plus the weight times the move that they need."""


def _line_up(scene: PointScene, vertex: SceneNode, guides: list[SceneNode]) -> None:
    """Give a vertex exactly the height of one guide, and then the x of one, where that costs little."""
    trial = NodeTrial(scene, vertex)

    def nearest(offset: Callable[[SceneNode], float], reach: float) -> list[SceneNode]:
        near = [guide for guide in guides if abs(offset(guide)) < reach * vertex.unit]
        return nsmallest(
            _MOST_GUIDES, near, key=lambda g: _OFFSET_WEIGHT * abs(offset(g)) + distance(g, vertex)
        )

    def move(x_from: SceneNode, y_from: SceneNode) -> bool:
        point = Point.of(scene.exact(x_from)[::2], scene.exact(y_from)[1:])
        return trial.move(Position(x_from.x, y_from.y, vertex.unit, point), -_ALIGNMENT_WORTH)

    slid = [
        SceneNode(*scene.position(vertex.x + slide * vertex.unit, vertex.y, vertex.unit * _COARSE))
        for slide in _SLIDES
    ]
    rows = nearest(lambda guide: guide.y - vertex.y, _ROW_REACH)
    any(move(node, guide) for guide in rows for node in slid)
    any(move(guide, vertex) for guide in nearest(lambda guide: guide.x - vertex.x, _COLUMN_REACH))
    trial.finish()
