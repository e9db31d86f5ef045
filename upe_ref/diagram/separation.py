"""Setting rising lines side by side where they touch, run together or graze each other.

Graphviz often draws edges that coincide for a stretch, which is not planar although it looks so. The repair
has two steps.

1. One sweep over the vertices finds the left-to-right order that the edges must have if each is to pass every
   vertex on the side that it does. The sweep never asks where two edges lie between the heights of vertices,
   so it is blind to edges that touch, or that change places and change back.
2. From left to right, each line gives way to its left neighbours wherever it is not strictly right of them. A
   pass from the right does the same for what could not give way.

A line moves only within its reach, and never across a vertex. So a true crossing stays, and the validation
that follows names it.
"""

from bisect import bisect_left
from collections import defaultdict
from functools import cmp_to_key
from graphlib import TopologicalSorter
from itertools import pairwise

from upe_ref.diagram.polylines import CentreLine, FittedEdge, Landmarks, reaching, side
from upe_ref.geometry.exact import rises
from upe_ref.geometry.rounding import to_complex
from upe_ref.geometry.shapes import distance_to_segment
from upe_ref.model.numbers import Point, meeting_point, sweep_keys


def separate_edges(
    edges: list[FittedEdge], landmarks: Landmarks, steps: int
) -> tuple[list[CentreLine], dict[int, float]]:
    """Return the lines of the edges with gaps of about ``1 / steps``, and the distance for each line that
    moved.
    """
    lines, shifts = [fitted.line for fitted in edges], {}
    pairs = _neighbours(lines)
    for way in (1, -1):
        pushers = defaultdict(list)
        for pusher, number in (pair[::way] for pair in pairs):
            pushers[number].append(pusher)
        for number in TopologicalSorter(pushers).static_order():
            fitted = edges[number]
            for pusher in pushers[number] if fitted.reach else ():
                moved = _give_way(lines[number], lines[pusher], way, steps)
                if not moved or landmarks.separate(fitted.line, moved):
                    continue
                if (shift := _shift(fitted, moved)) <= fitted.reach:
                    lines[number], shifts[number] = moved, shift
    return lines, shifts


def _neighbours(lines: list[CentreLine]) -> list[tuple[int, int]]:
    """Return the pairs of rising lines, by number, that are next to each other at some height, left first."""
    leaving: dict[Point, list[int]] = defaultdict(list)
    arriving: dict[Point, list[int]] = defaultdict(list)
    for number, line in enumerate(lines):
        leaving[line[0]].append(number)
        arriving[line[-1]].append(number)
    places = list(leaving.keys() | arriving.keys())
    from_the_left = cmp_to_key(_compare)
    front: list[int] = []
    pairs: list[tuple[int, int]] = []
    for _, place in sorted(zip(sweep_keys(places), places, strict=True)):
        for number in arriving[place]:
            at = front.index(number)
            del front[at]
            pairs += pairwise(front[max(at - 1, 0) : at + 1])
        at = bisect_left(front, True, key=lambda number: side(lines[number], place) > 0)
        front[at:at] = sorted(leaving[place], key=lambda number: from_the_left(lines[number]))
        pairs += pairwise(front[max(at - 1, 0) : at + len(leaving[place]) + 1])
    return list(dict.fromkeys(pairs))


def _compare(a: CentreLine, b: CentreLine) -> int:
    """Order two lines out of one vertex, by the side on which the longer one passes the head of the other."""
    if a[-1] == b[-1]:
        return (_area(a) > _area(b)) - (_area(a) < _area(b))
    return side(a, b[-1]) if rises(b[-1], a[-1]) else -side(b, a[-1])


def _area(line: CentreLine) -> float:
    """Return twice the area to the left of a line, which orders parallel edges."""
    return sum((a + b).real * (b - a).imag for a, b in pairwise(map(to_complex, line)))


def _give_way(line: CentreLine, wall: CentreLine, way: int, steps: int) -> CentreLine | None:
    """Return the line moved right (``way`` 1) or left (-1) of the wall, or None if it need not move.

    Two polylines are apart everywhere if they are apart at the heights of all the bends of both.
    """
    if line == wall and len(line) == 2:
        (x, y, w), (u, v, z) = line
        return [line[0], _beside(Point.reduced(x * z + u * w, y * z + v * w, 2 * w * z), way, steps), line[1]]
    stuck = [bend for bend in _bends_along(line, wall) if way * side(wall, bend) >= 0]
    poking = [bend for bend in _bends_along(wall, line) if way * side(line, bend) <= 0]
    if not (stuck or poking):
        return None
    moved = list(line)
    for point in (*(_level_with(wall, bend) for bend in stuck), *poking):
        at = reaching(moved, point)
        moved[at : at + (not rises(point, moved[at]))] = [_beside(point, way, steps)]
    return moved


def _bends_along(line: CentreLine, other: CentreLine) -> CentreLine:
    """Return the bends of a line that are strictly between the heights of another line's ends."""
    return [b for b in line[reaching(line, other[0]) : reaching(line, other[-1])] if rises(other[0], b)]


def _level_with(line: CentreLine, point: Point) -> Point:
    at = reaching(line, point)
    return meeting_point(line[at - 1], line[at], point, point._replace(x=point.x + 1))


def _beside(point: Point, way: int, steps: int) -> Point:
    return Point.of((way * (way * point.x * steps // point.w + 1), steps), (point.y, point.w))


def _shift(fitted: FittedEdge, moved: CentreLine) -> float:
    """Return how far a visible bend of either line is from the other line.

    The result is right only if it is within the reach.
    """
    gaps = (
        _gap(bend, other, fitted.reach)
        for bends, other in (({*fitted.visible, *fitted.line}, moved), ({*moved}, fitted.line))
        for bend in bends.difference(other)
        if not fitted.hides(bend)
    )
    return max(gaps, default=0)


def _gap(point: Point, line: CentreLine, reach: float) -> float:
    centre = to_complex(point)
    low = high = reaching(line, point)
    while low > 1 and to_complex(line[low - 1]).imag >= centre.imag - reach:
        low -= 1
    while high < len(line) - 1 and to_complex(line[high]).imag <= centre.imag + reach:
        high += 1
    return min(
        distance_to_segment(centre, *piece) for piece in pairwise(map(to_complex, line[low - 1 : high + 1]))
    )
