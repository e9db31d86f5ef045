"""Constructing a drawing that follows a plan. It is valid by construction, and uses integers throughout.

1. ``place_vertices`` gives each missing vertex a point. Any point at the planned height between the right two
   drawn segments will do, because the edges can bend between any two heights.
2. The drawn part and these points are put into a trapezoidal map.
3. The missing edges are inserted one at a time. The rank of an edge selects the gates that it passes, and
   ``bends_through`` finds a polyline through them.

The edges are inserted in a shuffled order, with a fixed seed, as in Seidel's trapezoidation (1991). A gate is
then crossed by an expected O(log n) edges before it is walled in, which bounds the time for each vertex and
bend. It also keeps the numbers short, since few edges in a row halve the same gap.
"""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from random import Random

from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing
from upe_ref.model.numbers import Point, Ratio, turn
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import Node, Skeleton
from upe_ref.witness.grid import BoundingBox, difference, landmarks, magnitude, on_grid, part_way, steps, x_at
from upe_ref.witness.trapezoids import MapVertex, Passage, cut, decompose, halve, walk

_MARGIN = 8
"""An edge keeps 1/_MARGIN of its narrowest gate clear on each side. Wider margins need more bends."""

_FINENESS = 5
"""A gate is at least 2**_FINENESS grid steps wide. So the margin is at least four steps, of which rounding
uses fewer than two. A finer grid would only make the numbers longer.
"""


def construct(instance: Instance, plan: Plan) -> Drawing:
    """Return the drawn part together with the missing part, drawn as the plan says."""
    drawn, missing, skeleton = instance.drawn, instance.missing_edges, instance.skeleton
    frame = frame_around(landmarks(skeleton))
    placed = zip(instance.missing_vertices, place_vertices(instance, plan, frame), strict=True)
    vertices = {**drawn.vertices, **dict(placed)}

    # A skeleton numbers all vertices before the bends; the plan has the missing vertices last.
    with_vertices = Skeleton(Drawing(vertices, drawn.edges))
    rank, first_bend, first_missing = plan.node_rank, len(drawn.vertices), len(skeleton.points)
    node_rank = rank[:first_bend] + rank[first_missing:] + rank[first_bend:first_missing]
    site_of = dict(zip(vertices, decompose(with_vertices, node_rank, plan.arc_rank, frame), strict=False))

    edges = list(missing)
    rng = Random(0)
    for index in sorted(range(len(edges)), key=lambda _: rng.random()):
        edge = edges[index]
        bends = _insert(
            site_of[edge.tail], site_of[edge.head], plan.arc_rank[len(with_vertices.segments) + index]
        )
        edges[index] = edge._replace(bends=bends)
    return Drawing(vertices, (*drawn.edges, *edges))


def _insert(tail: MapVertex, head: MapVertex, rank: int) -> tuple[Point, ...]:
    """Insert one missing edge into the map, and return its bends."""
    first, passages = walk(tail, head, rank)
    bends = []
    for passage, point in bends_through(tail.point, head.point, passages):
        bends.append(MapVertex(point, rank))
        passage.add(bends[-1])
    if not passages and any(wall.tail is tail and wall.head is head for wall in (first.left, first.right)):
        # The straight line is taken by a parallel edge, and there is no gate to bend in.
        height = part_way(tail.point[1:], head.point[1:], 1, 2)
        x = part_way(first.left.x_at(height), first.right.x_at(height), 1, 2)
        bends.append(MapVertex(Point.of(x, height), rank))
        halve(first, bends[-1])
    for low, high in pairwise((tail, *bends, head)):
        cut(low, high, rank)
    return tuple(bend.point for bend in bends)


def frame_around(points: list[Point]) -> BoundingBox:
    """Return a box that leaves about the drawing's own size free on each side.

    Everything new stays inside.
    """

    def widen(low: Ratio, high: Ratio, size: Ratio) -> tuple[Ratio, Ratio]:
        exponent = magnitude(size) - 1
        pad = steps(size, exponent)
        return on_grid(steps(low, exponent) - pad, exponent), on_grid(steps(high, exponent) + pad, exponent)

    box = BoundingBox.around(points)
    width, height = box.sides()
    return BoundingBox(*widen(box.left, box.right, width), *widen(box.bottom, box.top, height))


def place_vertices(instance: Instance, plan: Plan, frame: BoundingBox) -> list[Point]:
    """Return a point for each missing vertex, in the instance's order.

    One upward sweep over the plan finds, by rank, the two drawn segments that each vertex lies between. The
    space between them is shared evenly among the vertex and the missing edges that pass it.
    """
    skeleton, rank = instance.skeleton, plan.arc_rank
    points, segments = skeleton.points, skeleton.segments
    heights = _heights(instance, plan, frame)
    # Moments order all nodes by height. A missing vertex with h drawn heights below it precedes level h.
    moment = {node: (skeleton.level[node], len(heights)) for node in skeleton.order}
    moment |= {node: (below, index) for index, (node, below) in enumerate(plan.rising)}
    events = [(moment[tail], True, arc) for arc, (tail, _) in enumerate(instance.arcs)]
    events += [(moment[head], False, arc) for arc, (_, head) in enumerate(instance.arcs)]
    events.sort(reverse=True)
    segment_of = dict(zip(rank, segments, strict=False))
    walls: list[int] = []
    crossing: list[int] = []  # ranks on the sweep line: of drawn segments, and of all arcs
    placed: dict[Node, Point] = {}
    for node, _ in plan.rising:
        while events and events[-1][:2] <= (moment[node], False):
            _, starts, arc = events.pop()
            for line in (crossing, walls) if arc < len(segments) else (crossing,):
                if starts:
                    insort(line, rank[arc])
                else:
                    del line[bisect_left(line, rank[arc])]
        height, gap = heights[node], bisect_left(walls, plan.node_rank[node])
        left, right, first, last = frame.left, frame.right, 0, len(crossing)
        if gap > 0:
            tail, head = segment_of[walls[gap - 1]]
            left, first = x_at(points[tail], points[head], height), bisect_right(crossing, walls[gap - 1])
        if gap < len(walls):
            tail, head = segment_of[walls[gap]]
            right, last = x_at(points[tail], points[head], height), bisect_left(crossing, walls[gap])
        before = bisect_left(crossing, plan.node_rank[node]) - first
        placed[node] = Point.of(part_way(left, right, before + 1, last - first + 2), height)
    return [placed[node] for node in range(len(points), instance.node_count)]


def _heights(instance: Instance, plan: Plan, frame: BoundingBox) -> dict[Node, Ratio]:
    """Spread the missing vertices that are planned between two drawn heights evenly between them."""
    skeleton = instance.skeleton
    drawn = {skeleton.level[node]: skeleton.points[node][1:] for node in skeleton.order}
    bounds = [frame.bottom, *drawn.values(), frame.top]
    slots: dict[int, list[Node]] = defaultdict(list)
    for node, below in plan.rising:
        slots[below].append(node)
    return {
        node: part_way(bounds[below], bounds[below + 1], index, len(nodes) + 1)
        for below, nodes in slots.items()
        for index, node in enumerate(nodes, 1)
    }


def bends_through(tail: Point, head: Point, passages: list[Passage]) -> Iterator[tuple[Passage, Point]]:
    """Yield the bends of a polyline through a rising sequence of gates, each with the gate that it lies in.

    Each gate is narrowed to a window, so that later edges find room on both sides. The margin is the same in
    all gates and is set by the narrowest, because margins in proportion would make the edge copy every wiggle
    of its walls. From the last bend, ``apex``, we keep the cone of directions that pass every window so far.
    When the next window lies outside the cone, the edge bends in the window before it. Trapezoids are convex,
    so a line that passes the gates meets nothing else. The time is linear in the number of gates.
    """
    if not passages:
        return
    ends = [passage.ends() for passage in passages]
    exponent = min(magnitude(difference(right, left)) for left, right in ends) - _FINENESS
    gates = [(steps(left, exponent), steps(right, exponent)) for left, right in ends]
    margin = min(stop - start for start, stop in gates) // _MARGIN

    def point(count: int, passage: Passage) -> Point:
        return Point.of(on_grid(count, exponent), passage.height)

    windows = [
        (point(start + margin, passage), point(stop - margin, passage))
        for (start, stop), passage in zip(gates, passages, strict=True)
    ]
    apex, (left, right) = tail, windows[0]
    for passage, (next_left, next_right) in zip(passages, [*windows[1:], (head, head)], strict=True):
        if turn(apex, left, next_right) > 0 or turn(apex, right, next_left) < 0:
            start, stop = (steps(x_at(apex, side, passage.height), exponent) for side in (left, right))
            apex, left, right = point(_round_middle(start, stop), passage), next_left, next_right
            yield passage, apex
            continue
        if turn(apex, left, next_left) < 0:
            left = next_left
        if turn(apex, right, next_right) > 0:
            right = next_right


def _round_middle(start: int, stop: int) -> int:
    """Return an integer between start and stop, near their middle, that has many trailing zero bits."""
    shift = max((stop - start).bit_length() - 3, 0)
    return (start + stop) // 2 >> shift << shift
