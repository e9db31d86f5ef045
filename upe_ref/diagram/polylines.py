"""From the route of one edge to a polyline that joins two centres and rises strictly, in our frame.

A spline is flattened. The piece between a border and a centre cannot be seen, so it is ours to choose. A
piece that visibly runs level or turns back is altered only if the diagram has slack.

A verdict depends on the drawn edges only through their order, among each other and the vertices, at the
heights of the vertices. So a repair cannot change the verdict unless it carries an edge across a vertex, or a
bend past the height of one. ``Landmarks`` tests for both. It uses floats to pick out the vertices nearby, a
row at a time, and decides exactly which side of the edge each of them is on.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from math import hypot
from statistics import median_low
from typing import NamedTuple

from upe_ref.diagram.frames import mirrored, upward, upward_xy
from upe_ref.diagram.model import Diagram, DiagramEdge
from upe_ref.geometry.curves import decimals, flatten, simplify
from upe_ref.geometry.exact import distinct, rises
from upe_ref.geometry.rounding import exact_point, to_complex
from upe_ref.geometry.shapes import distance_to_segment
from upe_ref.model.numbers import Point, turn

CentreLine = list[Point]
"""This is an edge as a polyline from centre to centre, in our frame."""

_COARSEST = 0.5
"""A spline is never flattened more coarsely than to within this many units."""
_FINER = (1, 16, 256)
"""The tolerance is divided by each of these in turn, until the spline is that far from every other vertex."""
_SHARE = 10
"""Between two ranks, the splines of dot stray from their course by less than their span divided by this."""
_WIDEST = 4
"""A spline may be moved aside by at most this many times the slack."""
_GRAZE = 0.25
"""Edges within this share of the slack of each other look like one line."""
_SWING = 2
"""A spline may swing back by this many times the slack, and is then tilted rather than refused."""


class FittedEdge(NamedTuple):
    """The polyline for one edge, and what had to be done to get it."""

    line: CentreLine
    visible: tuple[Point, Point]
    """The edge comes out of its tail at the first point, and goes into its head at the second."""
    reach: float = 0
    """It may be moved aside this far to make way for another edge."""
    setback: tuple[Point, Point] | None = None
    """This is a piece of the route that does not rise, and that is not ours to repair."""
    tilted: bool = False
    """Some piece that did not rise was made to."""
    doubtful: bool = False
    """It was tilted past the height of another vertex."""
    close: bool = False
    """The spline passes a vertex too closely to tell on which side."""

    def hides(self, point: Point) -> bool:
        """Tell whether the edge passes the height of a point only between a visible end and a centre."""
        return rises(point, self.visible[0]) or rises(self.visible[1], point)


class EdgeFitter:
    """Fits polylines to the drawn edges of a diagram, between places that are in our frame."""

    def __init__(
        self, diagram: Diagram, edges: list[DiagramEdge], places: dict[str, Point], direction: str
    ) -> None:
        self._places, self._direction, self._slack = places, direction, diagram.slack
        self.tolerance = _COARSEST
        """A flattened spline is at most this far from the true one."""
        if any(map(self._is_loose, edges)):
            typical = median_low(abs(to_complex(places[e.head]) - to_complex(places[e.tail])) for e in edges)
            self.tolerance = min(_COARSEST, float(f"{typical / 100:.1g}")) or _COARSEST
        self.graze = max(_GRAZE * diagram.slack, 2 * self.tolerance)
        """Edges that change places while no further apart than this still look like one line."""
        self.steps = 10 ** (decimals(self.tolerance) + 2)
        """Repaired points lie on a grid with this many steps to a unit."""

    @cached_property
    def landmarks(self) -> "Landmarks":
        return Landmarks(self._places.values())

    def fit(self, edge: DiagramEdge) -> FittedEdge:
        tail, head, route = self._places[edge.tail], self._places[edge.head], edge.route
        reach = self.graze if self._is_loose(edge) else 0
        close = False
        if route.curve:
            seen, stops, close = self._flatten(edge)
            stray = self.landmarks.span(tail, head) / _SHARE if self._slack else 0
            reach = max(reach, min(stray, _WIDEST * self._slack))
            setback = _swing(seen, max(_SWING * self._slack, self.tolerance, stray))
            visible = exact_point(seen[0]), exact_point(seen[-1])
        else:
            stops = [upward(stop, self._direction) for stop in route.stops]
            shown = [*distinct([tail] * (not route.clipped[0]) + stops + [head] * (not route.clipped[1]))]
            setback = next((piece for piece in pairwise(shown) if not rises(*piece)), None)
            if setback and self._slack:
                setback = _swing([to_complex(point) for point in shown], self._slack)
            visible = shown[0], shown[-1]
        line = [*distinct([tail, *stops, head])]
        fitted = FittedEdge(line, visible, reach, close=close)
        if setback or not rises(tail, head):
            return fitted._replace(setback=setback or (tail, head))
        return fitted if all(rises(*piece) for piece in pairwise(line)) else self._tilted(fitted)

    def _is_loose(self, edge: DiagramEdge) -> bool:
        """Tell whether the exact course of an edge is open to interpretation."""
        return bool(edge.route.curve or any(edge.route.clipped) or (self._slack and edge.route.stops))

    def _flatten(self, edge: DiagramEdge) -> tuple[list[complex], CentreLine, bool]:
        """Return points all along a spline, the few that become bends, and whether it is ``close``."""
        curve = [complex(*upward_xy(control, self._direction)) for control in edge.route.curve]
        tail, head = to_complex(self._places[edge.tail]), to_complex(self._places[edge.head])
        at_tail, at_head = edge.route.clipped
        for finer in _FINER:
            tolerance = self.tolerance / finer
            seen = flatten(curve, tolerance / 2)
            line = simplify([tail, *seen[not at_tail : len(seen) - (not at_head)], head], tolerance / 2)
            if not (close := self.landmarks.crowd(line, 1.1 * tolerance)):
                break
        return seen, [exact_point(bend) for bend in line[1:-1]], close

    def _tilted(self, fitted: FittedEdge) -> FittedEdge:
        """Fill the dips of a line or else cut its humps, whichever leaves every vertex on its side."""
        old = fitted.line
        for new in (_tilt(old, self.steps), _flipped(_tilt(_flipped(old), self.steps))):
            if not self.landmarks.separate(old, new):
                first, last = (new[old.index(end)] if end in old else end for end in fitted.visible)
                doubtful = self.landmarks.lie_between(old, new)
                return fitted._replace(line=new, visible=(first, last), tilted=True, doubtful=doubtful)
        return fitted._replace(setback=next(piece for piece in pairwise(old) if not rises(*piece)))


def true_bends(line: CentreLine) -> tuple[Point, ...]:
    """Return the bends of a rising line that are not on the segment between their neighbours."""
    return tuple(b for a, b, c in zip(line, line[1:], line[2:], strict=False) if turn(a, b, c))


def _swing(points: list[complex], slack: float) -> tuple[Point, Point] | None:
    """Return the two ends of the deepest fall of a line, if it falls by more than the slack."""
    peaks = accumulate(points, _higher)
    peak, trough = max(zip(peaks, points, strict=True), key=lambda pair: (pair[0] - pair[1]).imag)
    return (exact_point(peak), exact_point(trough)) if (peak - trough).imag > slack else None


def _higher(a: complex, b: complex) -> complex:
    return b if b.imag > a.imag else a


def _tilt(line: CentreLine, steps: int) -> CentreLine:
    """Lift each bend just above the one before, then lower each just below the one after."""
    tail, head, line = line[0], line[-1], list(line)
    while (head.y * tail.w - tail.y * head.w) * steps <= 2 * len(line) * tail.w * head.w:
        steps *= 10
    for i in range(1, len(line) - 1):
        if not rises(line[i - 1], line[i]):
            line[i] = Point.of(line[i][::2], (line[i - 1].y * steps // line[i - 1].w + 1, steps))
    for i in range(len(line) - 2, 0, -1):
        if not rises(line[i], line[i + 1]):
            line[i] = Point.of(line[i][::2], (-(-line[i + 1].y * steps // line[i + 1].w) - 1, steps))
    return line


def _flipped(line: CentreLine) -> CentreLine:
    return [mirrored(point) for point in reversed(line)]


class Landmarks:
    """The drawn vertices, across which no repair may carry an edge."""

    def __init__(self, places: Iterable[Point]) -> None:
        self._rows: dict[float, list[Point]] = defaultdict(list)
        for place in sorted(places, key=_across):
            self._rows[to_complex(place).imag].append(place)
        self._heights = sorted(self._rows)

    def crowd(self, line: Sequence[complex], margin: float) -> bool:
        """Tell whether a vertex other than the ends of a line is within the margin of it."""
        return any(
            distance_to_segment(to_complex(place), *piece) <= margin
            and to_complex(place) not in (line[0], line[-1])
            for piece in pairwise(line)
            for place in self._around(piece, margin)
        )

    def span(self, tail: Point, head: Point) -> float:
        """Return the distance of two vertices, with the widest gap between rows as their difference in
        height.
        """
        start, end = to_complex(tail), to_complex(head)
        gaps = (b - a for a, b in pairwise(self._between(start.imag, end.imag)))
        return hypot(end.real - start.real, max(gaps, default=0))

    def separate(self, old: CentreLine, new: CentreLine) -> bool:
        """Tell whether two lines with the same ends pass a third vertex on different sides.

        Running over that vertex counts too.
        """
        before, after = set(pairwise(old)), set(pairwise(new))
        loops = [*(before - after), *((b, a) for a, b in after - before)]
        corners = [to_complex(point) for piece in loops for point in piece]
        near = self._around(corners, 0) if loops else ()
        return any(_encloses(loops, place) for place in near if place not in (old[0], old[-1]))

    def lie_between(self, old: CentreLine, new: CentreLine) -> bool:
        """Tell whether a bend, in moving to the new line, passed the height of a third vertex."""
        moves = [(a, b) if rises(a, b) else (b, a) for a, b in zip(old, new, strict=True) if a != b]
        return any(
            rises(low, place) and rises(place, high) and place not in (old[0], old[-1])
            for low, high in moves
            for height in self._between(to_complex(low).imag, to_complex(high).imag)
            for place in self._rows[height]
        )

    def _between(self, low: float, high: float) -> list[float]:
        return self._heights[bisect_left(self._heights, low) : bisect_right(self._heights, high)]

    def _around(self, points: Sequence[complex], margin: float) -> Iterator[Point]:
        xs, ys = [s.real for s in points], [s.imag for s in points]
        left, right = min(xs) - margin, max(xs) + margin
        for height in self._between(min(ys) - margin, max(ys) + margin):
            row = self._rows[height]
            yield from row[bisect_left(row, left, key=_across) : bisect_right(row, right, key=_across)]


def side(line: CentreLine, point: Point) -> int:
    """Return a number that is positive for a point left of a rising line, and negative on its right."""
    above = reaching(line, point)
    return turn(line[above - 1], line[above], point)


def reaching(line: CentreLine, point: Point) -> int:
    """Return the index at which the first piece of a rising line that reaches the height of a point ends."""
    return bisect_left(line, True, 1, len(line) - 1, key=lambda bend: not rises(bend, point))


def _across(place: Point) -> float:
    return place.x / place.w


def _encloses(loops: list[tuple[Point, Point]], place: Point) -> bool:
    """Tell whether closed polylines, given as their pieces, wind round a place or run over it."""
    winding = 0
    for a, b in loops:
        sign = turn(a, b, place)
        offsets = ((a[i] * place.w - place[i] * a.w, b[i] * place.w - place[i] * b.w) for i in (0, 1))
        if sign == 0 and all(to_a * to_b <= 0 for to_a, to_b in offsets):
            return True
        way = rises(place, b) - rises(place, a)
        winding += way if way * sign > 0 else 0
    return winding != 0
