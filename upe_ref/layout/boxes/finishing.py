"""Turning the polylines of a polished layout into edges in the style of the drawing.

The search works on polylines whatever the style. Finishing then takes these steps.

1. In an orthogonal drawing, every new edge is routed again on the orthogonal grid, near its polyline. In
   other styles, only an edge that still has an overlap is, since the grid also has ways sideways and
   backward.
2. Each loop takes the cheapest of some sizes and sides of its box.
3. In a smooth drawing, each corner is rounded as widely as it can be without coming near anything.
4. Each label goes beside its edge, where it covers least.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from math import dist, inf
from operator import itemgetter
from typing import NamedTuple

from upe_ref.geometry.curves import EdgeStyle, arc_lengths, rounded_corner, sampled, simplify_pairs
from upe_ref.geometry.shapes import XY, Box, between
from upe_ref.layout.boxes.costs import USUAL, Defect, gaps_to_box, responsible
from upe_ref.layout.boxes.routing import OrthogonalGrid
from upe_ref.layout.boxes.scene import BoxLayout, BoxScene
from upe_ref.layout.local_search import pulled_tight, reroute, route
from upe_ref.layout.problem import EdgePath, Placement, StartLayout
from upe_ref.layout.scene import (
    Polyline,
    SceneEdge,
    SceneNode,
    SceneSegment,
    Snapshot,
    Subgraph,
    natural_distance,
)

_COLLINEAR = 1 / 1024
"""A bend within this fraction of the contact distance from a straight line is dropped."""


@dataclass(frozen=True)
class FinishedLayout:
    """A placement, with what is needed to compare it with others or to go on from it."""

    layout: BoxLayout
    sketch: StartLayout
    """This says where the new parts were before they were finished."""
    placement: Placement
    defects: list[Defect]
    crossings: int
    cost: float
    """This adds up the finished layout's defects, and the blemishes of the sketch."""

    @property
    def overlaps(self) -> int:
        return sum(defect.kind == "overlap" for defect in self.defects)

    @property
    def serious_defects(self) -> list[Defect]:
        return [defect for defect in self.defects if defect.is_serious]

    def badness(self) -> tuple[int, float]:
        """Return a key for choosing among layouts: first the overlaps, and then the cost."""
        return self.overlaps, self.cost


def finish(layout: BoxLayout) -> FinishedLayout:
    """Finish a polished layout. Its scene then holds the final edges, so it should not be polished again."""
    scene = layout.scene
    scene.pairs.penalties = USUAL
    sketch, (cost, sketched) = layout.sketch(), layout.assess(layout.movable)
    paths = _paths(layout)
    scene.pairs.crossings = 0
    defects = layout.defects(Subgraph(layout.movable.vertices, layout.edges))
    cost += sum(d.cost for d in defects) - sum(d.cost for each in sketched.values() for d in each)
    cramped = responsible(defect for defect in defects if defect.is_serious)
    grown = {index: frame.grown(scene) for index, frame in enumerate(scene.frames)}
    frames = {index: frame.box() for index, frame in grown.items() if frame != scene.frames[index].old}
    placement = Placement(sketch.centres, paths, cramped, frames=frames)
    return FinishedLayout(layout, sketch, placement, defects, scene.pairs.crossings, cost)


def _paths(layout: BoxLayout) -> list[EdgePath]:
    """Take the four steps, and return the path of each new edge."""
    scene, style = layout.scene, layout.problem.style
    (_make_orthogonal if style is EdgeStyle.ORTHOGONAL else _reroute_overlapping)(layout)
    for edge in layout.edges:
        if edge.tail is edge.head:
            _draw_loop(layout, edge)
    paths = []
    for edge in layout.edges:
        segments = Subgraph([], [edge]).segments(scene)
        first, last = segments[0].at(segments[0].start), segments[-1].at(segments[-1].stop)
        points = [first, *((bend.x, bend.y) for bend in edge.nodes[1:-1]), last]
        points = simplify_pairs(points, layout.spacing.contact * _COLLINEAR)
        path = _smoothed(layout, edge, points) if style is EdgeStyle.SMOOTH else polyline_path(points)
        paths.append(EdgePath(path.points[::-1], path.curve[::-1]) if edge.is_reversed else path)
    return [
        path._replace(label=_place_label(layout, path.points, edge.label)) if edge.label else path
        for edge, path in zip(layout.problem.new_edges, paths, strict=True)
    ]


# Step 1: orthogonal routing.

_MOST_ORDERS, _FEW_EDGES = 3, 12
"""The edges are routed in up to this many orders. With more than a few edges, there are at most two."""

_SIDE_PORT_COST, _UNUSUAL_SIDE_PORT_COST = 0.9, 2.5
"""A port at the side of a box costs the first if some old edge ends at a side, and otherwise the second."""


def _make_orthogonal(layout: BoxLayout) -> None:
    """Route all edges on the grid, one after another and the short ones first, and keep the best order tried.

    If some edges end up with a defect, they go first in the next order. If there are only crossings, the
    reverse order is tried.
    """
    scene, edges = layout.scene, Subgraph([], layout.movable.edges)
    order, polylines = sorted(edges.edges, key=lambda e: natural_distance(e.tail, e.head)), Snapshot(edges)
    results = []
    scene.pairs.is_orthogonal = True
    for _ in range(_MOST_ORDERS):
        edges.remove(scene)
        polylines.restore()
        for edge in order:
            edge.nodes = _orthogonal_route(layout, edge)
            scene.insert_edge(edge)
        scene.pairs.crossings = 0
        cost, defects = layout.assess(Subgraph([], order))
        results.append((cost, Snapshot(edges)))
        if any(defect.is_serious for each in defects.values() for defect in each):
            order.sort(key=lambda edge: edge not in defects)
        elif scene.pairs.crossings and len(results) == 1 and 1 < len(order) <= _FEW_EDGES:
            order.reverse()
        else:
            break
        if len(order) == 1 or (len(order) > _FEW_EDGES and len(results) > 1):
            break
    edges.remove(scene)
    min(results, key=itemgetter(0))[1].restore()
    edges.insert(scene)


def _orthogonal_route(layout: BoxLayout, edge: SceneEdge) -> Polyline:
    """Route an edge that is not present. A thorough search follows a quick one that leaves an overlap."""
    scene, tail, head = layout.scene, edge.tail, edge.head
    # If every search fails, the edge gets two corners, between its ends or else above them.
    if head.y - tail.y > tail.half_height + head.half_height:
        y = (tail.y + head.y) / 2
    else:
        y = head.y + head.half_height + tail.half_height + tail.unit
    best, least = [tail, *layout.bends([(tail.x, y), (head.x, y)]), head], inf
    last_segments = (pair for old in layout.problem.routes for pair in pairwise(old.points[-2:]))
    uses_sides = any(abs(a[0] - b[0]) > abs(a[1] - b[1]) for a, b in last_segments)
    side_cost, overlap_cost = (
        _SIDE_PORT_COST if uses_sides else _UNUSUAL_SIDE_PORT_COST,
        scene.pairs.penalties.overlap,
    )
    for thorough in (False, True):
        if least < overlap_cost:
            break
        grid = OrthogonalGrid(scene, layout.spacing, edge, thorough, side_cost)
        found = route(scene, grid, min(least, overlap_cost))
        if found and (cost := scene.polyline_cost(found, edge)) < least:
            best, least = found, cost
    return best


def _reroute_overlapping(layout: BoxLayout) -> None:
    """Give each edge with an overlap a route from the grid, pulled tight, if that costs less."""
    scene = layout.scene
    for edge, defects in layout.assess(layout.movable)[1].items():
        if isinstance(edge, SceneEdge) and any(defect.kind == "overlap" for defect in defects):
            scene.remove_edge(edge)
            before = scene.polyline_cost(edge.nodes, edge)
            scene.pairs.is_orthogonal = True
            found = _orthogonal_route(layout, edge)
            scene.pairs.is_orthogonal = False
            found = pulled_tight(scene, found, edge)
            if scene.polyline_cost(found, edge) < before:
                edge.nodes = found
            scene.insert_edge(edge)
            reroute(scene, edge, search=False)


# Step 2: loops.

_LOOP_SIZES = (2.4, 1.7, 3.4, 1.1, 4.4, 5.4)
"""A loop reaches this many arrowheads out of its box. Earlier sizes are preferred."""

_LOOP_SIZE_COST, _LOOP_END_COST, _LOOP_SHIFT_COST = 0.3, 1, 2
"""A loop pays for each step down that list, for being above or below its box, and for being off centre."""

_LOOP_HALF_WIDTH = 0.6
"""The two corners of a loop are at most this fraction of its reach from its axis."""

_LOOP_SHIFT = 0.6
"""A loop that is off centre is half as wide, and lies this fraction of the way to a corner of the box."""

_ORTHOGONAL_LOOP_RATE, _WIDEST_LOOP, _WIDEST_SHIFTED_LOOP = 0.25, 0.9, 0.35
"""An orthogonal loop must end on the side of its box. So its half width is the first number times its size,
and at most the second, or the third if it is off centre, all in half sides."""


def _draw_loop(layout: BoxLayout, edge: SceneEdge) -> None:
    """Insert a loop with two corners, in the cheapest of some sizes and positions."""
    box, scene, options = edge.tail, layout.scene, []
    sides, is_orthogonal = ((1, 0), (-1, 0), (0, 1), (0, -1)), scene.pairs.is_orthogonal
    for (rank, size), (sx, sy), shift in product(enumerate(_LOOP_SIZES), sides, (0, -1, 1)):
        reach, half_side = size * layout.spacing.arrow, box.half_height if sx else box.half_width
        half_width = _LOOP_HALF_WIDTH * reach
        if is_orthogonal:
            half_width = min(_ORTHOGONAL_LOOP_RATE * size * half_side, _WIDEST_LOOP * half_side, half_width)
        half_width /= 2 if shift else 1
        if is_orthogonal and shift and half_width > _WIDEST_SHIFTED_LOOP * half_side:
            continue
        x, y = box.x + sx * (box.half_width + reach), box.y + sy * (box.half_height + reach)
        offsets = (_LOOP_SHIFT * shift * half_side + sign * half_width for sign in (1, -1))
        polyline = [box, *layout.bends([(x + abs(sy) * d, y + abs(sx) * d) for d in offsets]), box]
        cost = scene.polyline_cost(polyline, edge) + _LOOP_SIZE_COST * rank
        options.append((cost + _LOOP_END_COST * abs(sy) + _LOOP_SHIFT_COST * abs(shift), polyline))
    edge.nodes = min(options, key=itemgetter(0))[1]
    scene.insert_edge(edge)


# Step 3: curves.

_CORNER_SIZES = (inf, 1.5, 0.8, 0.5, 0.3, 0.18, 0.1, 0.05)
"""A rounded corner takes at most this many natural lengths of its segments. Each is tried in turn."""

_ROUNDING_ALLOWANCE = 0.9
"""Rounding a corner may raise the cost of the worst segment by this much."""

ARROW_STUB = 1.1
"""A curve ends in a straight part of this many arrowheads."""

_NO_LENGTH = 1e-6
"""A straight part of less than this fraction of the distance between the edge's ends is left out."""


class Interference(NamedTuple):
    """What some segments do to the rest of a scene: their defects, their crossings and their highest cost."""

    defects: int
    crossings: int
    worst: float

    @classmethod
    def of(cls, scene: BoxScene, segments: Sequence[SceneSegment]) -> "Interference":
        """Judge segments that are not present."""
        scene.pairs.defects, scene.pairs.crossings = [], 0
        worst = max(map(scene.interference, segments), default=0.0)
        defects, scene.pairs.defects = len(scene.pairs.defects), None
        return cls(defects, scene.pairs.crossings, worst)

    def is_no_worse(self, other: "Interference", allowance: float) -> bool:
        return (
            self.defects <= other.defects
            and self.crossings <= other.crossings
            and self.worst <= other.worst + allowance
        )


def _smoothed(layout: BoxLayout, edge: SceneEdge, points: list[XY]) -> EdgePath:
    """Round the corners of a present edge. A corner stays sharp if every rounding of it would interfere."""
    scene, spacing = layout.scene, layout.spacing
    scene.remove_edge(edge)

    def interference(line: Sequence[XY]) -> Interference:
        return Interference.of(scene, [SceneSegment(a, b, edge) for a, b in pairwise(layout.bends(line))])

    def rounded(index: int) -> list[XY]:
        for size in _CORNER_SIZES:
            piece = rounded_corner(points, index, size * spacing.unit, ARROW_STUB * spacing.arrow)
            sharp = [piece[0], points[index], piece[-1]]
            if interference(sampled(piece)).is_no_worse(interference(sharp), _ROUNDING_ALLOWANCE):
                return piece
        return [points[index]]

    path = path_through(points[0], [rounded(index) for index in range(1, len(points) - 1)], points[-1])
    edge.nodes = [edge.tail, *layout.bends(path.points[1:-1]), edge.head]
    scene.insert_edge(edge)
    return path


def path_through(first: XY, corners: Sequence[Sequence[XY]], last: XY) -> EdgePath:
    """Return the path that runs straight between these corners, each a cubic piece or a single point."""
    points, curve, tolerance = [first], [first], dist(first, last) * _NO_LENGTH
    for piece in (*corners, [last]):
        if dist(curve[-1], piece[0]) > tolerance or len(curve) == 1:
            curve += [between(curve[-1], piece[0], 1 / 3), between(curve[-1], piece[0], 2 / 3), piece[0]]
            points.append(piece[0])
        curve += piece[1:]
        points += sampled(piece)[1:]
    return EdgePath(points, curve)


def polyline_path(points: Sequence[XY]) -> EdgePath:
    """Return the path with these sharp corners.

    >>> polyline_path([(0, 0), (0, 3)]).curve
    [(0, 0), (0.0, 1.0), (0.0, 2.0), (0, 3)]
    """
    return path_through(points[0], [[point] for point in points[1:-1]], points[-1])


# Step 4: labels.

_LABEL_FRACTIONS = (0.5, 0.4, 0.6, 0.3, 0.7, 0.15, 0.85)
"""A label may stand at these fractions of the way along its edge. It pays its distance from the middle."""

_LABEL_ON_BOX_COST = 3
"""A label pays this for each box or label that it covers, and 1 for each edge."""


def _place_label(layout: BoxLayout, points: Sequence[XY], size: XY) -> XY:
    """Insert a label of this size beside a polyline, and return its centre."""
    lengths, options = arc_lengths(points), []
    for fraction, side in product(_LABEL_FRACTIONS, (1, -1)):
        along = fraction * lengths[-1]
        index = next(i for i in range(1, len(points)) if lengths[i] >= along)
        one, two, length = points[index - 1], points[index], lengths[index] - lengths[index - 1] or 1.0
        x, y = between(one, two, (along - lengths[index - 1]) / length)
        nx, ny = side * (two[1] - one[1]) / length, side * (one[0] - two[0]) / length
        offset = (abs(nx) * size[0] + abs(ny) * size[1]) / 2 + layout.spacing.contact
        label = layout.node(Box(x + offset * nx, y + offset * ny, *size), is_vertex=False)
        options.append((_covering_cost(layout.scene, label) + abs(fraction - 0.5), label))
    label = min(options, key=itemgetter(0))[1]
    layout.scene.insert([label], [])
    return label.x, label.y


def _covering_cost(scene: BoxScene, label: SceneNode) -> int:
    nodes, segments = scene.near(label.x, label.y, label.half_width, label.half_height)
    boxes = sum(label.rectangle().overlaps(node.rectangle()) for node in nodes if node.half_width)
    return _LABEL_ON_BOX_COST * boxes + len({s.edge for s in segments if gaps_to_box(s, label, 0)[0] < 0})
