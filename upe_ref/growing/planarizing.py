"""From any walls to an upward planar drawing that is in the way of the same rising curves, in integers.

Walls are cut wherever they meet, and what overlaps is kept once. Each piece is then directed upward,
whichever way its edge ran. A point with one piece below it and one above becomes a bend, and any other a
vertex.

A level piece cannot be directed. It becomes the border of a flat diamond that has the piece as its diagonal,
is thinner than any difference in height, and meets nothing else. All such diamonds give the same orders of
heights and of walls, and so the same verdict. Rising polylines that avoid the piece avoid a thin enough
diamond, so a no holds for the piece too. The inside of a diamond is a face that the drawing lacks, which can
only help a yes.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise

from upe_ref.growing.walls import Wall
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.model.numbers import Point, meeting_point, sweep_keys, turn

Pieces = dict[tuple[Point, Point], Edge]
"""Segments that meet only at their ends, lower or else left end first, each with one of its old edges."""

_PAIRS_PER_UNIT = 100


def cut(walls: Iterable[Wall], points: Iterable[Point], budget: Budget) -> Pieces:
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


def rising(pieces: Pieces, points: Iterable[Point], thinness: int) -> Pieces:
    """With diamonds for level pieces. They reach at most 1 / ``thinness`` of the way to the next height."""
    heights = _sorted({*points, *(end for piece in pieces for end in piece)})
    # For each height, the exponents of powers of two that are less than the steps to its neighbours.
    gaps: dict[Point, list[int]] = defaultdict(list)
    for low, high in pairwise(heights):
        if gap := high.y * low.w - low.y * high.w:
            for end in (low, high):
                gaps[_height(end)].append(gap.bit_length() - 1 - (low.w * high.w).bit_length())
    result: Pieces = {}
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


def chains(pieces: Pieces, kept: Mapping[Point, object]) -> list[list[Point]]:
    """The rising pieces, joined at every point that is not ``kept`` and has one on each side."""
    above: dict[Point, list[Point]] = defaultdict(list)
    below: dict[Point, int] = defaultdict(int)
    for low, high in pieces:
        above[low].append(high)
        below[high] += 1
    bends = {point for point in above if len(above[point]) == below[point] == 1 and point not in kept}
    found = [list(piece) for piece in pieces if piece[0] not in bends]
    for chain in found:
        while chain[-1] in bends:
            chain += above[chain[-1]]
            if not turn(*chain[-3:]):
                del chain[-2]
    return found


def _shared(one: tuple[Point, Point], other: tuple[Point, Point]) -> list[Point]:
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
