"""From the routes of a diagram to polylines that join centres and rise strictly, in our frame.

Splines are flattened. What the user cannot see is ours to choose: the piece from a border to the centre.
A polyline that visibly runs level or turns back is never altered.
"""

from itertools import accumulate, pairwise
from statistics import median_low
from typing import NamedTuple

from upe_ref.formats.diagram import coordinates
from upe_ref.formats.diagram.curves import decimals, flatten, simplify
from upe_ref.formats.diagram.frames import rises, upward, upward_spot
from upe_ref.formats.diagram.parts import Diagram, Link
from upe_ref.model.numbers import Point, parse_point, turn

_COARSEST = 0.5
_FINER = 64


class Trace(NamedTuple):
    line: list[Point]
    """From centre to centre."""
    setback: tuple[Point, Point] | None = None
    """A piece of the route that does not rise and is not ours to mend."""
    tilted: bool = False


class Tracer:
    """Traces the drawn edges of a diagram between places that are in our frame."""

    def __init__(self, diagram: Diagram, links: list[Link], places: dict[str, Point], direction: str) -> None:
        self._places, self._direction = places, direction
        self.tolerance = _COARSEST
        """How far a traced spline may be from the true one."""
        if any(link.route.curve or any(link.route.clipped) for link in links):
            typical = median_low(
                abs(coordinates.spot(places[e.head]) - coordinates.spot(places[e.tail])) for e in links
            )
            self.tolerance = min(_COARSEST, float(f"{typical / 100:.1g}")) or _COARSEST
        self._slack = max(diagram.slack, self.tolerance)
        self.steps = 10 ** decimals(self.tolerance / _FINER)
        """Steps to a unit, on the grid that mended points go to."""

    def trace(self, link: Link, fine: bool = False) -> Trace:
        """``fine`` follows a spline much more closely, at the price of more bends."""
        tail, head, route = self._places[link.tail], self._places[link.head], link.route
        setback = None
        if route.curve:
            stops, setback = self._flatten(link, fine)
        else:
            stops = [upward(stop, self._direction) for stop in route.stops]
            seen = _distinct([tail] * (not route.clipped[0]) + stops + [head] * (not route.clipped[1]))
            setback = next((piece for piece in pairwise(seen) if not rises(*piece)), None)
        line = _distinct([tail, *stops, head])
        if setback or not rises(tail, head):
            return Trace(line, setback or (tail, head))
        if all(rises(*piece) for piece in pairwise(line)):
            return Trace(line)
        return Trace(self._tilt(line), tilted=True)

    def is_hidden(self, link: Link, place: Point) -> bool:
        """Whether the edge passes the height of the place only between a visible end and a centre."""
        route = link.route
        if not any(route.clipped):
            return False
        ends = [_point(route.curve[i]) if route.curve else route.stops[i] for i in (0, -1)]
        first, last = (upward(end, self._direction) for end in ends)
        return (route.clipped[0] and rises(place, first)) or (route.clipped[1] and rises(last, place))

    def _flatten(self, link: Link, fine: bool) -> tuple[list[Point], tuple[Point, Point] | None]:
        tolerance = self.tolerance / (_FINER if fine else 2)
        spots = flatten([upward_spot(spot, self._direction) for spot in link.route.curve], tolerance)
        peaks = accumulate(spots, _higher)
        peak, trough = max(zip(peaks, spots, strict=True), key=lambda pair: (pair[0] - pair[1]).imag)
        setback = (_point(peak), _point(trough)) if (peak - trough).imag > self._slack else None
        at_tail, at_head = link.route.clipped
        spots = spots[not at_tail : len(spots) - (not at_head)]
        if not fine:
            centres = coordinates.spot(self._places[link.tail]), coordinates.spot(self._places[link.head])
            spots = simplify([centres[0], *spots, centres[1]], tolerance)[1:-1]
        return [_point(spot) for spot in spots], setback

    def _tilt(self, line: list[Point]) -> list[Point]:
        """Lift each bend just above the one before, then lower each just below the one after."""
        steps = self.steps
        while (line[-1].y * line[0].w - line[0].y * line[-1].w) * steps <= 2 * len(line) * line[0].w * line[
            -1
        ].w:
            steps *= 10
        for i in range(1, len(line) - 1):
            if not rises(line[i - 1], line[i]):
                line[i] = Point.of(line[i][::2], (line[i - 1].y * steps // line[i - 1].w + 1, steps))
        for i in range(len(line) - 2, 0, -1):
            if not rises(line[i], line[i + 1]):
                line[i] = Point.of(line[i][::2], (-(-line[i + 1].y * steps // line[i + 1].w) - 1, steps))
        return line


def corners(line: list[Point]) -> tuple[Point, ...]:
    """The bends of a rising line that are not on the segment between their neighbours."""
    return tuple(b for a, b, c in zip(line, line[1:], line[2:], strict=False) if turn(a, b, c))


def _higher(a: complex, b: complex) -> complex:
    return b if b.imag > a.imag else a


def _distinct(line: list[Point]) -> list[Point]:
    return [line[0], *(b for a, b in pairwise(line) if a != b)] if line else []


def _point(spot: complex) -> Point:
    return parse_point((spot.real, spot.imag))
