"""Rising lines that touch, run together or graze each other are set side by side.

Their order is settled first. Then, from left to right, each line gives way to its left neighbours wherever it
is not strictly right of them; a pass from the right does the same for what could not give way. A move is made
only if it is within the line's reach and carries the line across no vertex. So a true crossing stays, for the
validation to name.
"""

from collections import defaultdict
from graphlib import TopologicalSorter
from itertools import pairwise

from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.frames import rises
from upe_ref.formats.diagram.landmarks import Landmarks, Line, reaching, side
from upe_ref.formats.diagram.order import neighbours
from upe_ref.formats.diagram.routes import Trace
from upe_ref.geometry.shapes import distance_to_segment
from upe_ref.model.numbers import Point, meeting_point


def untangle(traces: list[Trace], landmarks: Landmarks, steps: int) -> tuple[list[Line], dict[int, float]]:
    """The lines of the traces, with gaps of about 1/steps, and how far each one went that moved."""
    lines, shifts = [trace.line for trace in traces], {}
    pairs = neighbours(lines)
    for way in (1, -1):
        pushers = defaultdict(list)
        for pusher, number in (pair[::way] for pair in pairs):
            pushers[number].append(pusher)
        for number in TopologicalSorter(pushers).static_order():
            trace = traces[number]
            for pusher in pushers[number] if trace.reach else ():
                moved = _give_way(lines[number], lines[pusher], way, steps)
                if not moved or landmarks.separate(trace.line, moved):
                    continue
                if (shift := _shift(trace, moved)) <= trace.reach:
                    lines[number], shifts[number] = moved, shift
    return lines, shifts


def _give_way(line: Line, wall: Line, way: int, steps: int) -> Line | None:
    """The line kept right (``way`` 1) or left (-1) of the wall at all bends of both. None if it is so."""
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


def _bends_along(line: Line, other: Line) -> Line:
    """The bends of the line that are strictly between the heights of the other's ends."""
    return [b for b in line[reaching(line, other[0]) : reaching(line, other[-1])] if rises(other[0], b)]


def _level_with(line: Line, point: Point) -> Point:
    at = reaching(line, point)
    return meeting_point(line[at - 1], line[at], point, point._replace(x=point.x + 1))


def _beside(point: Point, way: int, steps: int) -> Point:
    return Point.of((way * (way * point.x * steps // point.w + 1), steps), (point.y, point.w))


def _shift(trace: Trace, moved: Line) -> float:
    """How far a visible bend of either line is from the other line, at most. Exact only within the reach."""
    gaps = (
        _gap(bend, other, trace.reach)
        for bends, other in (({*trace.visible, *trace.line}, moved), ({*moved}, trace.line))
        for bend in bends.difference(other)
        if not trace.hides(bend)
    )
    return max(gaps, default=0)


def _gap(point: Point, line: Line, reach: float) -> float:
    centre = spot(point)
    low = high = reaching(line, point)
    while low > 1 and spot(line[low - 1]).imag >= centre.imag - reach:
        low -= 1
    while high < len(line) - 1 and spot(line[high]).imag <= centre.imag + reach:
        high += 1
    return min(distance_to_segment(centre, *piece) for piece in pairwise(map(spot, line[low - 1 : high + 1])))
