"""Every point at which polylines meet, by the sweep of Bentley and Ottmann (1979) in exact arithmetic.

The sweep visits points by height and then from left to right, so horizontal and falling segments need no
special case. It keeps:

    corners     the corners and requested points that are still to come, sorted with the next one last
    crossings   a heap of the crossings that have been found ahead of the sweep line
    active      the segments that the sweep line meets, from left to right

Two segments are tested for a crossing when they become neighbours in ``active``. The first k intersections of
N segments take O((N + k) log N) comparisons. They are yielded as they are found, so a caller that wants only
a few does not pay for the rest.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cmp_to_key
from heapq import heappop, heappush
from itertools import pairwise
from typing import Any, NamedTuple

from upe_ref.model.numbers import Point, meeting_point, sweep_keys, turn


class Incidence(NamedTuple):
    """One passage of a polyline through a point."""

    line: int
    """This is the index of the polyline."""
    arms: tuple[Point, ...]
    """These are its nearest corners before and after the point. There is only one where the polyline ends."""


class Intersection(NamedTuple):
    point: Point
    incidences: list[Incidence]
    overlaps: list[tuple[int, int]]
    """These pairs of polylines run on together from the point."""


class _Segment(NamedTuple):
    """The segment from corner ``start`` of polyline ``line`` to its next corner, in the sweep's order."""

    low: Point
    high: Point
    line: int
    start: int


def intersections(lines: Sequence[Sequence[Point]], points: Iterable[Point]) -> Iterator[Intersection]:
    """Yield each of the given points, and every other point with two or more incidences, from the lowest up.

    No polyline may have the same point twice in a row.

    >>> cross = [[Point(0, 0), Point(1, 1)], [Point(1, 0), Point(0, 1)]]
    >>> [found.point.to_json() for found in intersections(cross, ())]
    [['1/2', '1/2']]
    """
    starting: dict[Point, list[_Segment]] = defaultdict(list)
    for number, line in enumerate(lines):
        for start, (a, b) in enumerate(pairwise(line)):
            low, high = (a, b) if _compare(a, b) < 0 else (b, a)
            starting[low].append(_Segment(low, high, number, start))
    requested = set(points)
    known = requested.union(*lines)
    listed = list(known)
    corners = [point for _, point in sorted(zip(sweep_keys(listed), listed, strict=True), reverse=True)]
    crossings: list[Any] = []
    in_order = cmp_to_key(_compare)
    active: list[_Segment] = []
    while corners:
        is_crossing = crossings and _compare(crossings[0].obj, corners[-1]) < 0
        point = heappop(crossings).obj if is_crossing else corners.pop()
        # The active segments through the point are consecutive. Those that go on, and those that start here,
        # take their place in the order of their slopes.
        start = stop = bisect_left(active, True, key=lambda s: turn(s.low, s.high, point) >= 0)
        while stop < len(active) and turn(active[stop].low, active[stop].high, point) == 0:
            stop += 1
        here = active[start:stop] + starting.get(point, [])
        leaving = [segment for segment in here if segment.high != point]
        leaving.sort(key=cmp_to_key(_compare_slopes))
        active[start:stop] = leaving
        for index in {start, start + len(leaving)} - {0, len(active)}:
            crossing = _crossing(active[index - 1], active[index])
            if crossing and crossing not in known:
                known.add(crossing)
                heappush(crossings, in_order(crossing))
        incidences = _incidences(lines, here, point)
        if len(incidences) > 1 or point in requested:
            overlaps = [(a.line, b.line) for a, b in pairwise(leaving) if not _compare_slopes(a, b)]
            yield Intersection(point, incidences, overlaps)


def _compare(a: Point, b: Point) -> int:
    return a.y * b.w - b.y * a.w or a.x * b.w - b.x * a.w


def _compare_slopes(a: _Segment, b: _Segment) -> int:
    """Order two segments through one point from left to right, as they leave that point."""
    return turn(a.low, a.high, b.high)


def _crossing(one: _Segment, other: _Segment) -> Point | None:
    """Return the point where two segments cross properly. Any other contact involves a known corner."""
    (a, b), (c, d) = one[:2], other[:2]
    crosses = turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0
    return meeting_point(a, b, c, d) if crosses else None


def _incidences(lines: Sequence[Sequence[Point]], segments: list[_Segment], point: Point) -> list[Incidence]:
    """Group the segments through a point into incidences. The two segments at a bend make one."""
    spans = set()
    for _, _, number, start in segments:
        line = lines[number]
        spans.add((number, start - (line[start] == point), start + 1 + (line[start + 1] == point)))
    return [
        Incidence(number, tuple(lines[number][at] for at in ends if 0 <= at < len(lines[number])))
        for number, *ends in sorted(spans)
    ]
