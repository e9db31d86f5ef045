"""Every place where polylines meet, by the sweep of Bentley and Ottmann in exact arithmetic.

Points are visited by height and then from left to right, so level and falling pieces need no special case.
The first k meetings of N pieces take O((N + k) log N) comparisons, and no more are made than are asked for.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cmp_to_key
from heapq import heappop, heappush
from itertools import pairwise
from typing import Any, NamedTuple

from upe_ref.model.numbers import Point, meeting_point, sweep_keys, turn


class Visit(NamedTuple):
    """A line at a point, and its nearest corners before and after. It has only one where it ends."""

    line: int
    arms: tuple[Point, ...]


class Meeting(NamedTuple):
    place: Point
    visits: list[Visit]
    overlaps: list[tuple[int, int]]
    """Lines that go on together from here."""


class _Piece(NamedTuple):
    low: Point
    high: Point
    line: int
    start: int


def meetings(lines: Sequence[Sequence[Point]], places: Iterable[Point]) -> Iterator[Meeting]:
    """At the given places, and wherever else there are two visits. No line may repeat a point at once."""
    starting: dict[Point, list[_Piece]] = defaultdict(list)
    for number, line in enumerate(lines):
        for start, (a, b) in enumerate(pairwise(line)):
            low, high = (a, b) if _compare(a, b) < 0 else (b, a)
            starting[low].append(_Piece(low, high, number, start))
    wanted = set(places)
    known = wanted.union(*lines)
    points = list(known)
    corners = [point for _, point in sorted(zip(sweep_keys(points), points, strict=True), reverse=True)]
    crossings: list[Any] = []
    in_order = cmp_to_key(_compare)
    met: list[_Piece] = []
    while corners:
        crossing = crossings and _compare(crossings[0].obj, corners[-1]) < 0
        point = heappop(crossings).obj if crossing else corners.pop()
        start = stop = bisect_left(met, True, key=lambda piece: turn(piece.low, piece.high, point) >= 0)
        while stop < len(met) and turn(met[stop].low, met[stop].high, point) == 0:
            stop += 1
        here = met[start:stop] + starting.get(point, [])
        fan = [piece for piece in here if piece.high != point]
        fan.sort(key=cmp_to_key(_compare_slopes))
        met[start:stop] = fan
        for at in {start, start + len(fan)} - {0, len(met)}:
            place = _crossing(met[at - 1], met[at])
            if place and place not in known:
                known.add(place)
                heappush(crossings, in_order(place))
        visits = _visits(lines, here, point)
        if len(visits) > 1 or point in wanted:
            along = [(a.line, b.line) for a, b in pairwise(fan) if not _compare_slopes(a, b)]
            yield Meeting(point, visits, along)


def _compare(a: Point, b: Point) -> int:
    return a.y * b.w - b.y * a.w or a.x * b.w - b.x * a.w


def _compare_slopes(a: _Piece, b: _Piece) -> int:
    return turn(a.low, a.high, b.high)


def _crossing(one: _Piece, other: _Piece) -> Point | None:
    (a, b), (c, d) = one[:2], other[:2]
    crosses = turn(a, b, c) * turn(a, b, d) < 0 and turn(c, d, a) * turn(c, d, b) < 0
    return meeting_point(a, b, c, d) if crosses else None


def _visits(lines: Sequence[Sequence[Point]], pieces: list[_Piece], point: Point) -> list[Visit]:
    """The two pieces at a bend are one visit."""
    spans = set()
    for _, _, number, start in pieces:
        line = lines[number]
        spans.add((number, start - (line[start] == point), start + 1 + (line[start + 1] == point)))
    return [
        Visit(number, tuple(lines[number][at] for at in ends if 0 <= at < len(lines[number])))
        for number, *ends in sorted(spans)
    ]
