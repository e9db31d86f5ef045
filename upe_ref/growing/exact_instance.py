"""An exact instance that asks no more than a drawing with boxes and crossings does.

If that instance has no extension, then the new edges cannot be added to the picture without a crossing
either. docs/grow.md has the whole argument. The instance is built in three steps, in integers on a fine grid.

1. **Walls** are the segments that a new edge may not meet. Each lies on an old edge, in a box, or in the
   short gap between an edge and its box, so a new edge that keeps clear of what is drawn keeps clear of the
   walls. The exception is inside its own two boxes, where it is taken to run straight to the centre. So such
   a box holds no wall but *spokes*, which are straight lines from its centre to where old edges meet its
   border.
2. **Cutting.** Walls are cut wherever they meet, and what overlaps is kept once. Each piece is directed
   upward, whichever way its edge ran. A level piece cannot be directed, so it becomes the border of a flat
   *diamond* that has the piece as its diagonal, is thinner than any difference in height, and meets nothing
   else. Rising polylines that avoid the piece avoid a thin enough diamond, and all such diamonds give the
   same verdict. The inside of a diamond is a face that the picture lacks, which can only help a yes.
3. **Joining.** A point with one piece below it and one above becomes a bend, and any other becomes a vertex.

Cutting compares each wall with those that overlap it in height, so it is quadratic at worst. It is charged to
a budget. The missing edges of each instance here are the new edges of the problem, in their order.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import pairwise
from math import floor, log10
from typing import NamedTuple

from upe_ref.geometry.contacts import contains, part_inside, polygon_of
from upe_ref.geometry.shapes import XY, Box, Rectangle, Segment, between
from upe_ref.instance import Instance
from upe_ref.layout.problem import LayoutProblem, OldEdge
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.numbers import Point, meeting_point, sweep_keys, turn

_DIGITS = 9
"""The grid keeps this many digits after the first of the drawing's largest coordinate."""
_GAP = 0.25
"""An edge that stops within this many arrowheads of its box is attached to it."""
_RIM = 0.001
"""This share of a box counts as its border, so that rounding cannot detach an edge that ends there."""

_Pieces = dict[tuple[Point, Point], Edge]
"""These segments meet only at their ends. Each runs from its lower or left end, and names an old edge."""
_PAIRS_PER_UNIT = 100
"""Looking at so many walls that are not near costs one unit of work."""


class _Wall(NamedTuple):
    start: Point
    stop: Point
    edge: Edge


class IntegerGrid:
    """A grid of integer points, to which the floats of a layout problem are rounded."""

    def __init__(self, problem: LayoutProblem) -> None:
        points = [
            *(box[:2] for box in problem.boxes.values()),
            *(p for r in problem.routes for p in r.points),
        ]
        largest = max((abs(value) for point in points for value in point), default=0) or 1
        self._steps: int = 10 ** min(max(_DIGITS - floor(log10(largest)), 0), 300)

    def point(self, place: XY) -> Point:
        return Point(round(place[0] * self._steps), round(place[1] * self._steps))

    def in_units(self, point: Point) -> Point:
        """Return a point of the grid in the units of the file."""
        return Point.reduced(point.x, point.y, point.w * self._steps)


class WalledInstance(NamedTuple):
    """An instance whose drawn part is made of the walls."""

    instance: Instance
    wall_points: Mapping[str, tuple[Edge, ...]]
    """These drawn vertices are not the user's. Each has its old edge, or the two that cross there."""


def heights_only(problem: LayoutProblem) -> Instance:
    """Return the instance in which only the old ends of new edges are drawn.

    Only a cycle or the heights of those ends can make it a no. Ends that are at one place are set side by
    side.
    """
    grid = IntegerGrid(problem)
    names: dict[Point, str] = {}
    for name, box in old_ends(problem).items():
        point = grid.point((box.x, box.y))
        while point in names:
            point = point._replace(x=point.x + 1)
        names[point] = name
    drawn = Drawing({name: grid.in_units(point) for point, name in names.items()}, ())
    return Instance(
        drawn, tuple(problem.new_vertices), tuple(Edge(e.tail, e.head) for e in problem.new_edges)
    )


def with_walls(problem: LayoutProblem, against: Collection[int], budget: Budget) -> WalledInstance:
    """Return the instance with the whole old drawing.

    Ends at one place become one vertex, and the edges ``against`` are reversed.
    """
    grid, ends = IntegerGrid(problem), old_ends(problem)
    centres = {name: grid.point((box.x, box.y)) for name, box in problem.boxes.items()}
    anchors = {centres[name]: name for name in ends}
    pieces = _cut(_walls(problem, grid), anchors, budget)
    on_walls = {end for piece in pieces for end in piece}
    names = {point: name for name, point in centres.items() if point in on_walls} | anchors
    missing = []
    for index, edge in enumerate(problem.new_edges):
        tail, head = (anchors[centres[end]] if end in ends else end for end in (edge.tail, edge.head))
        missing.append(Edge(head, tail) if index in against else Edge(tail, head))
    thinness = 16
    while True:
        budget.spend(len(pieces))
        drawn, wall_points = _drawing(_rising(pieces, names, thinness), names, problem, grid)
        with suppress(DrawingError):  # A diamond met a wall that is nearly level.
            return WalledInstance(Instance(drawn, tuple(problem.new_vertices), tuple(missing)), wall_points)
        thinness *= thinness


def _drawing(
    pieces: _Pieces, own: Mapping[Point, str], problem: LayoutProblem, grid: IntegerGrid
) -> tuple[Drawing, dict[str, tuple[Edge, ...]]]:
    """Join the pieces into a drawing, and name each vertex that is not one of the user's ``own``."""
    edges_at: dict[Point, list[Edge]] = defaultdict(list)
    for piece, edge in pieces.items():
        for end in piece:
            edges_at[end].append(edge)
    lines, names, wall_points = _chains(pieces, own), dict(own), {}
    uses: Counter[str] = Counter()
    for point in (end for line in lines for end in (line[0], line[-1]) if end not in names):
        there = tuple(edge for edge, count in Counter(edges_at[point]).items() if count > 1)[:2]
        there = there or (edges_at[point][0],)
        words = " and ".join(f"{edge.tail} -> {edge.head}" for edge in there)
        name = words = f"the crossing of {words}" if len(there) > 1 else f"a point of {words}"
        while name in wall_points or name in problem.boxes or name in problem.new_vertices:
            uses[words] += 1
            name = f"{words} ({uses[words] + 1})"
        names[point], wall_points[name] = name, there
    edges = (Edge(names[line[0]], names[line[-1]], tuple(map(grid.in_units, line[1:-1]))) for line in lines)
    return Drawing({name: grid.in_units(point) for point, name in names.items()}, tuple(edges)), wall_points


# Step 1: walls.


def old_ends(problem: LayoutProblem) -> dict[str, Box]:
    """Return the old boxes at which new edges end."""
    names = (name for edge in problem.new_edges for name in (edge.tail, edge.head))
    return {name: problem.boxes[name] for name in names if name in problem.boxes}


def _walls(problem: LayoutProblem, grid: IntegerGrid) -> Iterator[_Wall]:
    hollows = [
        ((box.x, box.y), polygon, Rectangle.bounding(polygon))
        for box in old_ends(problem).values()
        if (polygon := polygon_of(box, -_RIM * min(box.width, box.height)))
    ]
    for route in problem.routes:
        segments = [*pairwise(route.points), *_attachments(route, problem)]
        for centre, polygon, frame in hollows:
            if segments and not frame.is_apart(
                Rectangle.bounding([end for segment in segments for end in segment])
            ):
                segments = [piece for segment in segments for piece in _spoked(segment, centre, polygon)]
        for start, stop in segments:
            yield _Wall(grid.point(start), grid.point(stop), Edge(route.tail, route.head))


def _attachments(route: OldEdge, problem: LayoutProblem) -> Iterator[Segment]:
    """Yield the segments that continue an old edge to the centres of its boxes."""
    for name in (route.tail, route.head):
        for end in (*route.points[:1], *route.points[-1:]):
            if (box := problem.boxes.get(name)) and contains(box, end, _GAP * problem.arrow):
                yield (box.x, box.y), end


def _spoked(segment: Segment, centre: XY, polygon: list[XY]) -> Iterator[Segment]:
    """Yield a segment with its part inside a box replaced by spokes."""
    if centre in segment or not (hidden := part_inside(segment, polygon)):
        yield segment
        return
    for end, share, is_outside in zip(segment, hidden, (hidden[0] > 0, hidden[1] < 1), strict=True):
        if is_outside:
            border = between(*segment, share)
            yield from ((end, border), (centre, border))


# Steps 2 and 3: cutting and joining.


def _cut(walls: Iterable[_Wall], points: Iterable[Point], budget: Budget) -> _Pieces:
    """Cut the walls at each other and at the points. All are on the grid."""
    edge_of = {_ordered(start, stop): edge for start, stop, edge in walls if start != stop}
    stops = {segment: set(segment) for segment in (*edge_of, *((point, point) for point in points))}
    passing: list[tuple[int, int, int, tuple[Point, Point]]] = []
    for segment in sorted(stops, key=lambda segment: segment[0].y):
        low, high = segment
        left, right = sorted((low.x, high.x))
        passing = [item for item in passing if item[0] >= low.y]
        near = [other for _, first, last, other in passing if first <= right and left <= last]
        budget.spend(1 + len(near) // 2 + len(passing) // _PAIRS_PER_UNIT)
        for other in near:
            for point in _shared(segment, other):
                stops[segment].add(point)
                stops[other].add(point)
        passing.append((high.y, left, right, segment))
    return {piece: edge for segment, edge in edge_of.items() for piece in pairwise(_sorted(stops[segment]))}


def _rising(pieces: _Pieces, points: Iterable[Point], thinness: int) -> _Pieces:
    """Replace each level piece by a diamond.

    A diamond reaches at most ``1 / thinness`` of the way to the next height.
    """
    heights = _sorted({*points, *(end for piece in pieces for end in piece)})
    # For each height, the exponents of powers of two that are less than the steps to its neighbours.
    gaps: dict[Point, list[int]] = defaultdict(list)
    for low, high in pairwise(heights):
        if gap := high.y * low.w - low.y * high.w:
            for end in (low, high):
                gaps[_height(end)].append(gap.bit_length() - 1 - (low.w * high.w).bit_length())
    result: _Pieces = {}
    for (a, b), edge in pieces.items():
        if a.y * b.w != b.y * a.w:
            result[a, b] = edge
            continue
        x, y, w = a.x * b.w + b.x * a.w, 2 * a.y * b.w, 2 * a.w * b.w
        exponent = min(gaps[_height(a)], default=0)
        reach, parts = w << max(exponent, 0), thinness << max(-exponent, 0)
        below, above = (Point.reduced(x * parts, y * parts + side * reach, w * parts) for side in (-1, 1))
        result |= dict.fromkeys([(below, a), (below, b), (a, above), (b, above)], edge)
    return result


def _chains(pieces: _Pieces, kept: Mapping[Point, object]) -> list[list[Point]]:
    """Join the rising pieces at every point that is not ``kept`` and has one piece on each side."""
    above: dict[Point, list[Point]] = defaultdict(list)
    below: dict[Point, int] = defaultdict(int)
    for low, high in pieces:
        above[low].append(high)
        below[high] += 1
    bends = {point for point in above if len(above[point]) == below[point] == 1 and point not in kept}
    found = [list(piece) for piece in pieces if piece[0] not in bends]
    for line in found:
        while line[-1] in bends:
            line += above[line[-1]]
            if not turn(*line[-3:]):
                del line[-2]
    return found


def _shared(one: tuple[Point, Point], other: tuple[Point, Point]) -> list[Point]:
    """Return the points at which two segments must be cut.

    These are their crossing, or each end of one that lies on the other.
    """
    sides = [turn(*line, end) for line, ends in ((one, other), (other, one)) for end in ends]
    if sides[0] * sides[1] < 0 and sides[2] * sides[3] < 0:
        return [meeting_point(*one, *other)]
    return [
        end
        for end, side, (low, high) in zip((*other, *one), sides, (one, one, other, other), strict=True)
        if not side and (low.y, low.x) <= (end.y, end.x) <= (high.y, high.x)
    ]


def _height(point: Point) -> Point:
    return Point.reduced(0, point.y, point.w)


def _ordered(one: Point, other: Point) -> tuple[Point, Point]:
    return (one, other) if (one.y, one.x) < (other.y, other.x) else (other, one)


def _sorted(points: Iterable[Point]) -> list[Point]:
    listed = list(points)
    return [point for _, point in sorted(zip(sweep_keys(listed), listed, strict=True))]
