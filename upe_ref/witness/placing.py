"""Points for the missing vertices.

Any point at the planned height between the right two drawn segments will do, because the edges can bend
between any two heights. One sweep over the plan finds those segments by rank.
"""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict

from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, Ratio
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import Node
from upe_ref.witness.box import Box
from upe_ref.witness.grid import magnitude, on_grid, part_way, steps, x_at


def frame_around(points: list[Point]) -> Box:
    """A box that leaves about the drawing's own size on each side. Everything new stays inside it."""

    def widen(low: Ratio, high: Ratio, size: Ratio) -> tuple[Ratio, Ratio]:
        exponent = magnitude(size) - 1
        pad = steps(size, exponent)
        return on_grid(steps(low, exponent) - pad, exponent), on_grid(steps(high, exponent) + pad, exponent)

    box = Box.around(points)
    width, height = box.sides()
    return Box(*widen(box.left, box.right, width), *widen(box.bottom, box.top, height))


def place_vertices(instance: Instance, plan: Plan, frame: Box) -> list[Point]:
    """The missing vertices in the instance's order. Each leaves room for the edges that pass beside it."""
    skeleton, rank = instance.skeleton, plan.arc_rank
    points, segments = skeleton.points, skeleton.segments
    heights = _heights(instance, plan, frame)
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


def _heights(instance: Instance, plan: Plan, frame: Box) -> dict[Node, Ratio]:
    """The vertices planned between two drawn heights are spread evenly between them."""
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
