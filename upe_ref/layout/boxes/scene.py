"""A layout problem as a scene for the local search.

``BoxScene`` adds up the costs of a node or a segment. Unless the work has run out they are finite, so there
is always a result. ``BoxLayout`` builds that scene from a problem, draws the new parts in it, runs the search
and lists the defects that remain.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from math import inf
from random import Random

from upe_ref.geometry.curves import EdgeStyle, simplify_pairs
from upe_ref.geometry.shapes import XY, Box, Rectangle
from upe_ref.layout.boxes.candidates import Ranks
from upe_ref.layout.boxes.clusters import NOWHERE, ClusterFrame, cluster_frames
from upe_ref.layout.boxes.costs import (
    OPTIMISTIC,
    Defect,
    PairCosts,
    distance_to_border,
    responsible,
    shape_cost,
)
from upe_ref.layout.boxes.layering import edges_to_reverse
from upe_ref.layout.boxes.routing import ScanLines
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.local_search import draw_greedily, improve, pulled_tight
from upe_ref.layout.problem import LayoutProblem, OldEdge, Pin, StartLayout
from upe_ref.layout.scene import (
    HeightLimit,
    MovableGraph,
    Position,
    RoutingGraph,
    Scene,
    SceneEdge,
    SceneNode,
    SceneSegment,
    Subgraph,
)
from upe_ref.model.budget import Deadline

_ROUNDED_BEND_COST, _SHARP_BEND_COST = 0.3, 0.6
"""A bend that will be rounded costs less than one that will show as a corner."""

_TURN_COST = 1.5
"""A right angle at a bend costs this much more, and a smaller turn less."""

_NEAR_FRAME = 0.7
"""A vertex within this many clearances of a foreign frame pays half the penalty for crowding."""

_GROWING_COST = 1.0
"""A member pays this for making its frame grow, and twice as much again for each natural length of growth."""

_ROOM_FOR_ARROW, _ROOM_AFTER_BEND = 1.2, 0.5
"""This many arrowheads must be visible of a straight edge, and of the last segment of one with bends."""

_WORK, _WORK_PER_ITEM = 5_000_000, 150_000
"""A full search may use the first amount of work, and the second for each movable vertex and edge."""

_PATIENT_WORK = 800_000
"""Within this much work, a full search goes on even after a round that saved little."""


class BoxScene(Scene):
    """The costs and the candidates in a drawing of boxes. ``old`` lists the vertices that cannot move."""

    straight_enough = 1.3
    bend_steps = (0.1,)
    routed_positions = 4

    def __init__(
        self,
        spacing: Spacing,
        ranks: Ranks,
        old: list[SceneNode],
        frames: list[ClusterFrame],
        bend_cost: float,
    ) -> None:
        super().__init__(spacing.unit)
        self.bend_cost = bend_cost
        self.pins: dict[SceneNode, Pin] = {}
        self.port_offsets: dict[tuple[SceneNode, SceneNode], float] = {}
        """A vertex is this far to the right of a neighbour when the ports of their edge are in line."""
        self.spacing, self.frames, self._ranks, self._old = spacing, frames, ranks, frozenset(old)
        self.pairs = PairCosts(spacing, {frame.edge: frame.members for frame in frames})

    def position(self, x: float, y: float, precision: float) -> Position:
        return Position(x, y, self.spacing.unit)

    def candidates(
        self,
        vertex: SceneNode,
        neighbours: list[SceneNode],
        floor: HeightLimit,
        roof: HeightLimit,
        rng: Random,
    ) -> list[Position]:
        own_frames = [f for f in self.frames if vertex in f.members and f.grown(self) != NOWHERE]
        neighbours = [replace(n, x=n.x + self.port_offsets.get((vertex, n), 0.0)) for n in neighbours]
        pin = self.pins.get(vertex)
        if pin and pin.x is not None:
            return [Position(pin.x, pin.y, vertex.unit)]
        height = pin.y if pin else None
        return self._ranks.candidates(self, vertex, neighbours, (floor, roof), own_frames, rng, height)

    def routing_graph(self, edge: SceneEdge, thorough: bool) -> RoutingGraph:
        return ScanLines(self, self.spacing, edge, thorough)

    def estimate(self, edges: list[SceneEdge], limit: float) -> float:
        penalties, self.pairs.penalties, cost = self.pairs.penalties, OPTIMISTIC, 0.0
        for edge in edges:
            cost += self.push_segment(edge.tail, edge.head, edge) if cost < limit else 0.0
        self.pairs.penalties = penalties
        return cost

    def segment(self, tail: SceneNode, head: SceneNode, edge: SceneEdge) -> SceneSegment:
        """Make a segment. At a vertex it starts from the port, or else is hidden up to the border."""
        if tail is not edge.tail and head is not edge.head:
            return SceneSegment(tail, head, edge)
        ends = self._end(tail, head, edge.ports[0]), self._end(head, tail, edge.ports[1])
        segment = SceneSegment(tail, head, edge, ends)
        ux, uy = segment.dx / segment.length, segment.dy / segment.length
        if tail.is_vertex and not edge.ports[0]:
            segment.start = distance_to_border(tail, ends[0], ux, uy)
        if head.is_vertex and not edge.ports[1]:
            segment.stop -= distance_to_border(head, ends[1], -ux, -uy)
        return segment

    def _end(self, node: SceneNode, other: SceneNode, port: XY | None) -> XY:
        """Return the point at which a segment from the other node ends."""
        if node.is_vertex and port:
            return node.x + port[0], node.y + port[1]
        if node.is_vertex and self.pairs.is_orthogonal:  # It meets the side at a right angle if it can.
            if abs(other.x - node.x) < node.half_outline(0):
                return other.x, node.y
            if abs(other.y - node.y) < node.half_outline(1):
                return node.x, other.y
        return node.x, node.y

    def node_cost(self, node: SceneNode) -> float:
        if not node.is_vertex:
            return self.bend_cost
        if (pin := self.pins.get(node)) and pin.nearest((node.x, node.y)) != (node.x, node.y):
            return inf
        spacing, pairs = self.spacing, self.pairs
        half_width = node.half_width + max(spacing.node_gap, spacing.clearance)
        nodes, segments = self.near(node.x, node.y, half_width, node.half_height + spacing.rank_gap)
        self.work += 100 + 8 * len(nodes)
        cost = self._ranks.cost(node) + self._cluster_cost(node)
        cost += sum(pairs.boxes(node, other) for other in nodes if other.half_width)
        left, bottom, right, top = node.rectangle(spacing.clearance)
        for s in segments:
            if (
                s.left < right
                and s.right > left
                and s.bottom < top
                and s.top > bottom
                and s.edge not in pairs.frames
            ):
                self.work += 25
                cost += pairs.segment_and_box(s, node)
        return cost

    def _cluster_cost(self, vertex: SceneNode) -> float:
        """Return what a vertex pays for being in or near a foreign cluster, or for making its own grow."""
        cost, contact = 0.0, self.spacing.contact
        for frame in self.frames:
            self.work += 40
            before = frame.grown(self)
            if vertex not in frame.members:
                if before.overlaps(vertex.rectangle(contact)):
                    cost += self.pairs.defect("stranger", (vertex.x, vertex.y), vertex)
                elif before.overlaps(vertex.rectangle(_NEAR_FRAME * self.spacing.clearance)):
                    cost += self.pairs.penalties.crowding / 2
            elif (after := frame.grown(self, vertex)) != before:
                if before != NOWHERE:
                    cost += _GROWING_COST * (1 + 2 * after.growth_from(before) / vertex.unit)
                if area := frame.area_taken(self, self.frames, before, after):
                    # The defect is recorded inside the old frame, since that is where room must be made.
                    left, bottom, right, top = (after if frame.old == NOWHERE else frame.old).padded(-contact)
                    inside = min(max(vertex.x, left), right), min(max(vertex.y, bottom), top)
                    cost += self.pairs.defect("stranger", inside, vertex, 1 + area / vertex.unit**2)
        return cost

    def segment_cost(self, segment: SceneSegment) -> float:
        edge, spacing, pairs = segment.edge, self.spacing, self.pairs
        tail, head, visible = edge.tail, edge.head, segment.stop - segment.start
        starts, stops = segment.tail is tail, segment.head is head
        ends_are_fixed = tail is head or (tail in self._old and head in self._old)
        cost = shape_cost(segment, spacing, ends_are_fixed, pairs.is_orthogonal) + self.interference(segment)
        if visible < 0:
            cost += pairs.overlap(visible, 0, tail if starts else head)
        elif (starts if edge.is_reversed else stops) and visible < spacing.arrow * (
            _ROOM_FOR_ARROW if starts and stops else _ROOM_AFTER_BEND
        ):
            cost += pairs.defect("no_room", segment.at(segment.start + visible / 2))
        if head.y - tail.y <= spacing.tolerance:  # The edge as a whole does not rise. Each end pays half.
            if (starts or stops) and not ends_are_fixed:
                cost += pairs.defect("backward", segment.at(segment.length / 2), factor=(starts + stops) / 2)
        elif segment.dy < -spacing.contact and not any(edge.ports):
            fraction = min(-segment.dy / (spacing.unit if pairs.is_orthogonal else spacing.clearance), 1)
            cost += pairs.defect("backward", segment.at(segment.length / 2), factor=fraction)
        return cost

    def interference(self, segment: SceneSegment) -> float:
        """Return the cost of what a segment does to the boxes and the other segments that are present."""
        edge, pairs, clearance, cost = segment.edge, self.pairs, self.spacing.clearance, 0.0
        nodes, segments = self.near(segment.x, segment.y, clearance, clearance, segment.dx, segment.dy)
        left, right = segment.left - clearance, segment.right + clearance
        bottom, top = segment.bottom - clearance, segment.top + clearance
        work = 100
        for box in nodes:
            a = box.half_width
            near = (
                a
                and left - a < box.x < right + a
                and bottom - box.half_height < box.y < top + box.half_height
            )
            # Only a segment from a port can run through the box at its own end.
            if (
                near
                and (box is not segment.tail or edge.ports[0])
                and (box is not segment.head or edge.ports[1])
            ):
                work += 25
                cost += pairs.segment_and_box(segment, box)
        for other in segments:
            if other.left < right and other.right > left and other.bottom < top and other.top > bottom:
                if other.edge is not edge:
                    work += 25
                    cost += pairs.segments(segment, other)
                elif not pairs.is_orthogonal and (other.head is segment.tail or other.tail is segment.head):
                    cosine = (segment.dx * other.dx + segment.dy * other.dy) / segment.length / other.length
                    cost += _TURN_COST * (1 - cosine)
        self.work += work
        return cost


class BoxLayout:
    """A problem with its scene. The old parts are present from the start, and the new ones after ``draw``.

    The edges that ``start`` draws are known to fit without a crossing, so a crossing of theirs is a defect.
    Loops are not searched for, and stay out of the scene until the layout is finished.
    """

    def __init__(self, problem: LayoutProblem, spacing: Spacing, start: StartLayout | None) -> None:
        self.problem, self.spacing, self.start = problem, spacing, start
        self._old = {name: self.node(box, is_vertex=True) for name, box in problem.boxes.items()}
        self.vertices = {
            name: self.node(v.at(0, 0), is_vertex=True) for name, v in problem.new_vertices.items()
        }
        """These are the new vertices, by name."""
        self._named = self._old | self.vertices
        old, new = list(self._old.values()), list(self.vertices.values())
        frames = cluster_frames(problem.clusters, self._named, new, spacing)
        extent = reduce(Rectangle.union, (node.rectangle() for node in old or [SceneNode(0, 0, 0)]))
        bend_cost = _ROUNDED_BEND_COST if problem.style is EdgeStyle.SMOOTH else _SHARP_BEND_COST
        self.scene = BoxScene(spacing, Ranks(problem, spacing, extent), old, frames, bend_cost)
        self.scene.pins = {self.vertices[name]: pin for name, pin in problem.pins.items()}
        for frame in frames:
            frame.update_sides(self.scene)
        self.old_segments = [self.segments_of(edge) for edge in problem.routes]
        labels = [self.node(label, is_vertex=False) for label in problem.labels]
        self.scene.insert(old + labels, [segment for each in self.old_segments for segment in each])
        self.edges: list[SceneEdge] = []
        """These are the new edges in the order of the problem, with the loops."""
        to_reverse = edges_to_reverse(problem, spacing, start)
        for index, edge in enumerate(problem.new_edges):
            ends, ports = [self._named[edge.tail], self._named[edge.head]], (edge.tail_port, edge.head_port)
            if index in to_reverse:
                ends, ports = ends[::-1], ports[::-1]
            self.edges.append(
                SceneEdge(ends, bool(start and index in start.bends), index in to_reverse, ports)
            )
            offset = self.edges[-1].port_offset
            self.scene.port_offsets |= {(ends[1], ends[0]): offset, (ends[0], ends[1]): -offset}
        self.movable = Subgraph(new, [edge for edge in self.edges if edge.tail is not edge.head])
        self._graph = MovableGraph(self.scene, self.movable)

    def node(self, box: Box, is_vertex: bool) -> SceneNode:
        """Make the node for a vertex or a label. Its size is never zero, since the costs divide by it."""
        least = self.spacing.tolerance / 2
        size = max(box.width / 2, least), max(box.height / 2, least)
        return SceneNode(
            box.x, box.y, self.spacing.unit, None, is_vertex, False, *size, box.shape.basic, box.corners
        )

    def bends(self, points: Sequence[XY]) -> list[SceneNode]:
        return [SceneNode(x, y, self.spacing.unit) for x, y in points]

    def segments_of(self, old: OldEdge) -> list[SceneSegment]:
        """Make the segments of an old edge, continued out of sight to the centres of its two boxes."""
        if len(old.points) < 2:
            return []
        nodes = self.bends(simplify_pairs(old.points, self.spacing.tolerance))
        for end, name in ((0, old.tail), (-1, old.head)):
            box = self._old.get(name)
            if box and box.rectangle(self.spacing.arrow).overlaps(nodes[end].rectangle()):
                nodes.insert(len(nodes) if end else 0, box)
        edge = SceneEdge(nodes)
        segments = [SceneSegment(a, b, edge) for a, b in pairwise(nodes) if (a.x, a.y) != (b.x, b.y)]
        for segment in segments:
            if segment.tail.is_vertex or segment.head.is_vertex:
                segment.stop = 0.0
        return segments

    def draw(self, sketch: StartLayout | None = None) -> None:
        """Insert the new parts where the sketch has them, and find positions and routes for the others."""
        centres, bends = (sketch.centres, sketch.bends) if sketch else ({}, {})
        for name, centre in centres.items():
            pin = self.problem.pins.get(name)
            self.vertices[name].x, self.vertices[name].y = pin.nearest(centre) if pin else centre
        absent = [vertex for name, vertex in self.vertices.items() if name not in centres]
        given = {
            edge: bends[index][:: -1 if edge.is_reversed else 1]
            for index, edge in enumerate(self.edges)
            if index in bends
            and edge.tail is not edge.head
            and edge.tail not in absent
            and edge.head not in absent
        }
        for edge, points in given.items():
            edge.nodes = [edge.tail, *self.bends(points), edge.head]
        Subgraph([self.vertices[name] for name in centres], list(given)).insert(self.scene)
        for edge in given:
            self.scene.remove_edge(edge)
            edge.nodes = pulled_tight(self.scene, edge.nodes, edge)
            self.scene.insert_edge(edge)
        rest = Subgraph(absent, [edge for edge in self.movable.edges if edge not in given])
        draw_greedily(self._graph, rest, Random(0), inf)

    def sketch(self) -> StartLayout:
        """Return where the new parts now are, in the form that ``draw`` takes."""
        bends = {
            index: [(bend.x, bend.y) for bend in edge.nodes[1:-1]][:: -1 if edge.is_reversed else 1]
            for index, edge in enumerate(self.edges)
        }
        return StartLayout({name: (vertex.x, vertex.y) for name, vertex in self.vertices.items()}, bends)

    def polish(self, deadline: Deadline, effort: float = 1.0) -> None:
        """Search on all new parts, and then again near defects. ``effort`` scales the amount of work."""
        _search(self._graph, deadline, effort)
        # A list is built so that every frame is updated. Edges must then keep clear of the new sides.
        if any([frame.update_sides(self.scene) for frame in self.scene.frames]):  # noqa: C419
            _search(self._graph, deadline, effort / 2)
        self.repair(deadline, effort / 2)

    def repair(self, deadline: Deadline, effort: float, names: Collection[str] = ()) -> None:
        """Search only on the named vertices or, if there are none, on the vertices and edges with defects."""
        edges = (
            [] if names else [item for item in self.assess(self.movable)[1] if isinstance(item, SceneEdge)]
        )
        names = names or responsible(self.defects(self.movable))
        if names:
            vertices = [vertex for name, vertex in self.vertices.items() if name in names]
            _search(MovableGraph(self.scene, self._graph.subgraph(vertices, edges)), deadline, effort)

    def assess(self, subgraph: Subgraph) -> tuple[float, dict[SceneNode | SceneEdge, list[Defect]]]:
        """Return the cost of a present subgraph, and the defects of those of its items that have any.

        The items are inserted again one by one, so a defect of two items is charged to the later one.
        """
        scene, cost = self.scene, 0.0
        found: dict[SceneNode | SceneEdge, list[Defect]] = {}
        subgraph.remove(scene)
        items: list[SceneNode | SceneEdge] = [*subgraph.vertices, *subgraph.edges]
        for item in items:
            found[item] = scene.pairs.defects = []
            alone = Subgraph([], [item]) if isinstance(item, SceneEdge) else Subgraph([item], [])
            cost += alone.cost(scene)
            alone.insert(scene)
        scene.pairs.defects = None
        return cost, {item: defects for item, defects in found.items() if defects}

    def defects(self, subgraph: Subgraph) -> list[Defect]:
        """List the defects of a present subgraph. They name old vertices only for want of new ones."""
        name_of, found = {node: name for name, node in self._named.items()}, []
        for item, defects in self.assess(subgraph)[1].items():
            ends = [
                name_of[end] for end in ((item.tail, item.head) if isinstance(item, SceneEdge) else (item,))
            ]
            names = tuple([name for name in ends if name in self.vertices] or ends)
            found += [defect._replace(names=names) for defect in defects]
        return found


def _search(graph: MovableGraph, deadline: Deadline, effort: float) -> None:
    work = _WORK + _WORK_PER_ITEM * graph.whole.size
    improve(graph, int(effort * work), int(effort * _PATIENT_WORK), deadline)
