"""The drawn vertices, as what no repair may carry an edge across.

A verdict depends on the edges only through their order, among each other and the vertices, at the heights of
vertices. Floats pick the vertices in a box, a row at a time; which side one is on is decided exactly.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from math import hypot

from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.frames import rises
from upe_ref.geometry.shapes import distance_to_segment
from upe_ref.model.numbers import Point, turn

Line = list[Point]
"""An edge from centre to centre, in our frame."""


class Landmarks:
    def __init__(self, places: Iterable[Point]) -> None:
        self._rows: dict[float, list[Point]] = defaultdict(list)
        for place in sorted(places, key=_across):
            self._rows[spot(place).imag].append(place)
        self._heights = sorted(self._rows)

    def crowd(self, line: Sequence[complex], margin: float) -> bool:
        """Whether a vertex other than its ends is within the margin of the line."""
        return any(
            distance_to_segment(spot(place), *piece) <= margin and spot(place) not in (line[0], line[-1])
            for piece in pairwise(line)
            for place in self._around(piece, margin)
        )

    def span(self, tail: Point, head: Point) -> float:
        """The distance of two vertices, if only the widest gap between the heights of vertices counts."""
        start, end = spot(tail), spot(head)
        gaps = (b - a for a, b in pairwise(self._between(start.imag, end.imag)))
        return hypot(end.real - start.real, max(gaps, default=0))

    def separate(self, old: Line, new: Line) -> bool:
        """Whether two lines with the same ends pass a third vertex on different sides, or run over it."""
        before, after = set(pairwise(old)), set(pairwise(new))
        loops = [*(before - after), *((b, a) for a, b in after - before)]
        corners = [spot(point) for piece in loops for point in piece]
        near = self._around(corners, 0) if loops else ()
        return any(_encloses(loops, place) for place in near if place not in (old[0], old[-1]))

    def lie_between(self, old: Line, new: Line) -> bool:
        """Whether a bend, in moving to its namesake, passed the height of a vertex other than the ends."""
        moves = [(a, b) if rises(a, b) else (b, a) for a, b in zip(old, new, strict=True) if a != b]
        return any(
            rises(low, place) and rises(place, high) and place not in (old[0], old[-1])
            for low, high in moves
            for height in self._between(spot(low).imag, spot(high).imag)
            for place in self._rows[height]
        )

    def _between(self, low: float, high: float) -> list[float]:
        return self._heights[bisect_left(self._heights, low) : bisect_right(self._heights, high)]

    def _around(self, spots: Sequence[complex], margin: float) -> Iterator[Point]:
        xs, ys = [s.real for s in spots], [s.imag for s in spots]
        left, right = min(xs) - margin, max(xs) + margin
        for height in self._between(min(ys) - margin, max(ys) + margin):
            row = self._rows[height]
            yield from row[bisect_left(row, left, key=_across) : bisect_right(row, right, key=_across)]


def side(line: Line, point: Point) -> int:
    """Positive if the point is left of a rising line that reaches its height, and negative if right of it."""
    above = reaching(line, point)
    return turn(line[above - 1], line[above], point)


def reaching(line: Line, point: Point) -> int:
    """Where the first piece of a rising line that reaches the height of the point ends, or else the last."""
    return bisect_left(line, True, 1, len(line) - 1, key=lambda bend: not rises(bend, point))


def _across(place: Point) -> float:
    return place.x / place.w


def _encloses(loops: list[tuple[Point, Point]], place: Point) -> bool:
    """Whether closed polylines, given as their pieces, wind round the place or run over it."""
    winding = 0
    for a, b in loops:
        sign = turn(a, b, place)
        offsets = ((a[i] * place.w - place[i] * a.w, b[i] * place.w - place[i] * b.w) for i in (0, 1))
        if sign == 0 and all(to_a * to_b <= 0 for to_a, to_b in offsets):
            return True
        way = rises(place, b) - rises(place, a)
        winding += way if way * sign > 0 else 0
    return winding != 0
