"""From a drawing to rows and back: exact points for whatever has been threaded in, with H left as it was."""

from itertools import groupby, pairwise

from upe_ref.generators.winding_rows import Rows
from upe_ref.model.drawing import Drawing
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, meeting_point, sweep_keys
from upe_ref.model.skeleton import Skeleton

MARGIN = 5
"""The empty rows under H, and over it. One more lies between any two of its heights."""


def rows_of(skeleton: Skeleton) -> Rows:
    return Rows([list(points) for _, points in _lines(skeleton)], skeleton.segments)


def drawing_of(instance: Instance, rows: Rows) -> Drawing:
    """The new items of a row are spread evenly between the old ones. New edges bend in every row."""
    at: dict[tuple[int, int], Point] = {}
    for y, (origin, old) in enumerate(_lines(instance.skeleton)):
        fixed = list(old.values()) or [origin]
        posts, passed = [_shifted(fixed[0], -9, 0), *fixed, _shifted(fixed[-1], 9, 0)], 0
        for is_old, group in groupby(rows.rows[y], old.__contains__):
            run = list(group)
            if is_old:
                passed += len(run)
                continue
            for count, item in enumerate(run, 1):
                at[item, y] = _between(posts[passed], posts[passed + 1], count, len(run) + 1)
    vertices = dict(instance.drawn.vertices)
    for node, name in enumerate(instance.missing_vertices, len(instance.skeleton.points)):
        vertices[name] = at[node, rows.row_of[node]]
    edges = list(instance.drawn.edges)
    for arc, edge in enumerate(instance.missing_edges, rows.walls):
        low, high = (rows.row_of[node] for node in rows.arcs[arc])
        edges.append(edge._replace(bends=tuple(at[~arc, y] for y in range(low + 1, high))))
    return Drawing(vertices, tuple(edges))


def _lines(skeleton: Skeleton) -> list[tuple[Point, dict[int, Point]]]:
    """For each row, some point at its height, and the points of H's items from left to right."""
    points, level = skeleton.points, skeleton.level
    heights = list({level[node]: points[node] for node in skeleton.order}.values())
    inner = [heights[0], *(y for a, b in pairwise(heights) for y in (_between(a, b, 1, 2), b))]
    lines: list[tuple[Point, dict[int, Point]]] = []
    for y, origin in enumerate(inner):
        met = {node: point for node, point in enumerate(points) if 2 * level[node] == y}
        for arc, (tail, head) in enumerate(skeleton.segments):
            if 2 * level[tail] < y < 2 * level[head]:
                met[~arc] = meeting_point(points[tail], points[head], origin, _shifted(origin, 1, 0))
        order = sorted(zip(sweep_keys(list(met.values())), met, strict=True))
        lines.append((origin, {item: met[item] for _, item in order}))
    return [
        *((_shifted(inner[0], 0, y - MARGIN), {}) for y in range(MARGIN)),
        *lines,
        *((_shifted(inner[-1], 0, y + 1), {}) for y in range(MARGIN)),
    ]


def _between(a: Point, b: Point, count: int, parts: int) -> Point:
    """The point that is ``count`` of ``parts`` along the way from a to b."""
    weights = (parts - count) * b.w, count * a.w
    return Point.reduced(*(p * weights[0] + q * weights[1] for p, q in zip(a, b, strict=True)))


def _shifted(point: Point, right: int, up: int) -> Point:
    return Point(point.x + right * point.w, point.y + up * point.w, point.w)
