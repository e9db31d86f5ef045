"""Every straight-line upward planar drawing on a small grid, one for each class.

Number the vertices by height and then from left to right. A drawing's *pattern* is the rank of each
vertex's height, the edges, and the side on which each edge passes each vertex within its span. The pattern
fixes the left-to-right order of the vertices and edges on every horizontal line. So between two drawings
with one pattern there is a piecewise linear homeomorphism of the plane that keeps horizontal lines
horizontal and in order, and it carries the extensions of one to those of the other. The mirror image does
the same, and so does the flip, which turns the drawing upside down and reverses every edge. Two drawings
are in one class if, after a mirror, a flip, both or neither, they have the same pattern.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.graphs import is_connected
from upe_ref.model.numbers import Point, turn
from upe_ref.model.skeleton import Node, Skeleton

Pair = tuple[Node, Node]
Pattern = tuple[tuple[int, ...], tuple[tuple[Pair, tuple[int, ...]], ...]]


class Symmetry(NamedTuple):
    image: tuple[Node, ...]
    """Where each vertex goes."""
    flips: bool

    def of(self, pair: Pair) -> Pair:
        tail, head = self.image[pair[0]], self.image[pair[1]]
        return (head, tail) if self.flips else (tail, head)


class SmallDrawing(NamedTuple):
    drawing: Drawing
    symmetries: tuple[Symmetry, ...]
    """The mirrors and flips that keep the pattern, the identity among them."""


def small_drawings(vertices: int, grid: int, *, connected: bool = True) -> Iterator[SmallDrawing]:
    """The classes with exactly that many vertices, in a fixed order."""
    seen: set[Pattern] = set()
    for points in _point_sets(vertices, grid):
        views = list(_views(points))
        for pairs in _planar_edge_sets(points):
            if connected and not is_connected(range(vertices), pairs):
                continue
            patterns = [_pattern(moved, [symmetry.of(pair) for pair in pairs]) for symmetry, moved in views]
            if patterns[0] not in seen:
                seen.update(patterns)
                kept = [view[0] for view, other in zip(views, patterns, strict=True) if other == patterns[0]]
                yield SmallDrawing(_drawing(points, pairs), tuple(kept))


def _point_sets(vertices: int, grid: int) -> Iterator[Sequence[Point]]:
    """One set for each pattern of all its rising segments, which decides which of them cross."""
    seen: set[Pattern] = set()
    for points in combinations([Point(x, y) for y, x in product(range(grid), repeat=2)], vertices):
        if _pattern(points, _rising_pairs(points)) not in seen:
            seen.update(_pattern(moved, _rising_pairs(moved)) for _, moved in _views(points))
            yield points


def _views(points: Sequence[Point]) -> Iterator[tuple[Symmetry, list[Point]]]:
    """The points as they are, mirrored, flipped and both, each time renumbered."""
    for up, right in product((1, -1), repeat=2):
        moved = [Point(right * point.x, up * point.y) for point in points]
        ordered = sorted(moved, key=lambda point: (point.y, point.x))
        yield Symmetry(tuple(map(ordered.index, moved)), up < 0), ordered


def _pattern(points: Sequence[Point], pairs: Sequence[Pair]) -> Pattern:
    def sides(tail: Point, head: Point) -> tuple[int, ...]:
        turns = [turn(tail, head, point) for point in points if tail.y < point.y < head.y]
        return tuple((value > 0) - (value < 0) for value in turns)

    heights = sorted({point.y for point in points})
    levels = tuple(heights.index(point.y) for point in points)
    return levels, tuple(((a, b), sides(points[a], points[b])) for a, b in sorted(pairs))


def _rising_pairs(points: Sequence[Point]) -> list[Pair]:
    return [(a, b) for a, b in combinations(range(len(points)), 2) if points[a].y < points[b].y]


def _planar_edge_sets(points: Sequence[Point]) -> list[tuple[Pair, ...]]:
    def is_planar(*pairs: Pair) -> bool:
        try:
            Skeleton(_drawing(points, pairs))
        except DrawingError:
            return False
        return True

    usable = [pair for pair in _rising_pairs(points) if is_planar(pair)]
    sets: list[tuple[Pair, ...]] = [()]
    for index, pair in enumerate(usable):
        friends = {other for other in usable[:index] if is_planar(pair, other)}
        sets += [(*pairs, pair) for pairs in sets if friends.issuperset(pairs)]
    return sets


def _drawing(points: Sequence[Point], pairs: Sequence[Pair]) -> Drawing:
    vertices = {f"v{node}": point for node, point in enumerate(points)}
    return Drawing(vertices, tuple(Edge(f"v{tail}", f"v{head}") for tail, head in pairs))
