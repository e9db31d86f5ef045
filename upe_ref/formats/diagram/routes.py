"""From the route of one edge to a polyline that joins centres and rises strictly, in our frame.

Splines are flattened. What the user cannot see is ours to choose: the piece from a border to the centre.
A piece that visibly runs level or turns back is altered only in a diagram that has slack.
"""

from functools import cached_property
from itertools import accumulate, pairwise
from statistics import median_low
from typing import NamedTuple

from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.frames import mirrored, rises, upward, upward_spot
from upe_ref.formats.diagram.landmarks import Landmarks, Line
from upe_ref.formats.diagram.parts import Diagram, Link
from upe_ref.geometry.curves import decimals, flatten, simplify
from upe_ref.model.numbers import Point, parse_point, turn

_COARSEST = 0.5
_FINER = (1, 16, 256)
"""By how much the tolerance is divided, until the spline is further than that from every other vertex."""
_SHARE = 10
"""Between two ranks, dot's splines stray from their course by less than their span divided by this."""
_WIDEST = 4
"""This many times the slack is the most that a spline may move aside."""


class Trace(NamedTuple):
    line: Line
    visible: tuple[Point, Point]
    """Where the edge comes out of its tail, and where it goes into its head."""
    reach: float = 0
    """How far it may move aside for another edge."""
    setback: tuple[Point, Point] | None = None
    """A piece of the route that does not rise and is not ours to mend."""
    tilted: bool = False
    doubtful: bool = False
    """Whether it was tilted past the height of another vertex."""
    close: bool = False
    """Whether the spline passes a vertex too closely to tell on which side."""

    def hides(self, point: Point) -> bool:
        """Whether the edge passes the height of the point only between a visible end and a centre."""
        return rises(point, self.visible[0]) or rises(self.visible[1], point)


class Tracer:
    """Traces the drawn edges of a diagram between places that are in our frame."""

    def __init__(self, diagram: Diagram, links: list[Link], places: dict[str, Point], direction: str) -> None:
        self._places, self._direction, self._slack = places, direction, diagram.slack
        self.tolerance = _COARSEST
        """How far a traced spline may be from the true one."""
        if any(map(self._is_loose, links)):
            typical = median_low(abs(spot(places[e.head]) - spot(places[e.tail])) for e in links)
            self.tolerance = min(_COARSEST, float(f"{typical / 100:.1g}")) or _COARSEST
        self.graze = max(diagram.slack / 4, 2 * self.tolerance)
        """Edges that change places while no further apart than this still look like one line."""
        self.steps = 10 ** (decimals(self.tolerance) + 2)
        """Steps to a unit, on the grid that mended points go to."""

    @cached_property
    def landmarks(self) -> Landmarks:
        return Landmarks(self._places.values())

    def trace(self, link: Link) -> Trace:
        tail, head, route = self._places[link.tail], self._places[link.head], link.route
        reach = self.graze if self._is_loose(link) else 0
        close = False
        if route.curve:
            seen, stops, close = self._flatten(link)
            stray = self.landmarks.span(tail, head) / _SHARE if self._slack else 0
            reach = max(reach, min(stray, _WIDEST * self._slack))
            setback = _swing(seen, max(2 * self._slack, self.tolerance, stray))
            visible = _point(seen[0]), _point(seen[-1])
        else:
            stops = [upward(stop, self._direction) for stop in route.stops]
            shown = _distinct([tail] * (not route.clipped[0]) + stops + [head] * (not route.clipped[1]))
            setback = next((piece for piece in pairwise(shown) if not rises(*piece)), None)
            if setback and self._slack:
                setback = _swing([spot(point) for point in shown], self._slack)
            visible = shown[0], shown[-1]
        line = _distinct([tail, *stops, head])
        trace = Trace(line, visible, reach, close=close)
        if setback or not rises(tail, head):
            return trace._replace(setback=setback or (tail, head))
        return trace if all(rises(*piece) for piece in pairwise(line)) else self._tilted(trace)

    def _is_loose(self, link: Link) -> bool:
        return bool(link.route.curve or any(link.route.clipped) or (self._slack and link.route.stops))

    def _flatten(self, link: Link) -> tuple[list[complex], Line, bool]:
        """Points all along the spline, the few of them that become bends, and whether it is ``close``."""
        curve = [upward_spot(control, self._direction) for control in link.route.curve]
        tail, head = spot(self._places[link.tail]), spot(self._places[link.head])
        at_tail, at_head = link.route.clipped
        for finer in _FINER:
            tolerance = self.tolerance / finer
            seen = flatten(curve, tolerance / 2)
            line = simplify([tail, *seen[not at_tail : len(seen) - (not at_head)], head], tolerance / 2)
            if not (close := self.landmarks.crowd(line, 1.1 * tolerance)):
                break
        return seen, [_point(bend) for bend in line[1:-1]], close

    def _tilted(self, trace: Trace) -> Trace:
        """Dips are filled or else humps are cut, whichever leaves every vertex on its side."""
        old = trace.line
        for new in (_tilt(old, self.steps), _flipped(_tilt(_flipped(old), self.steps))):
            if not self.landmarks.separate(old, new):
                first, last = (new[old.index(end)] if end in old else end for end in trace.visible)
                doubtful = self.landmarks.lie_between(old, new)
                return trace._replace(line=new, visible=(first, last), tilted=True, doubtful=doubtful)
        return trace._replace(setback=next(piece for piece in pairwise(old) if not rises(*piece)))


def corners(line: Line) -> tuple[Point, ...]:
    """The bends of a rising line that are not on the segment between their neighbours."""
    return tuple(b for a, b, c in zip(line, line[1:], line[2:], strict=False) if turn(a, b, c))


def _swing(spots: list[complex], slack: float) -> tuple[Point, Point] | None:
    """The ends of the furthest fall, if that is more than the slack."""
    peaks = accumulate(spots, _higher)
    peak, trough = max(zip(peaks, spots, strict=True), key=lambda pair: (pair[0] - pair[1]).imag)
    return (_point(peak), _point(trough)) if (peak - trough).imag > slack else None


def _higher(a: complex, b: complex) -> complex:
    return b if b.imag > a.imag else a


def _tilt(line: Line, steps: int) -> Line:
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


def _flipped(line: Line) -> Line:
    return [mirrored(point) for point in reversed(line)]


def _distinct(line: Line) -> Line:
    return [line[0], *(b for a, b in pairwise(line) if a != b)] if line else []


def _point(place: complex) -> Point:
    return parse_point((place.real, place.imag))
