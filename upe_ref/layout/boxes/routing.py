"""The two graphs in which ``local_search.route`` looks for the path of an edge among boxes.

Both are built lazily, as the search reaches their waypoints. Neither knows what is blocked: a segment through
a box simply has a high cost in the scene.

``ScanLines`` serves smooth and polyline edges. Horizontal lines run just below and just above each row of
boxes. An edge has a waypoint on each line that it passes, in a gap between the things that cross the line, or
in front of a *passage*: a gap between the boxes that stand between this line and the next. Only a few
waypoints on each line are followed up, as in a beam search, so the search gets on even if every way has a
crossing. Those in front of a passage have beams of their own, since the others may be dead ends. So have
those of each *zone*, a part of the way across, since going across is dear but cannot be put off for ever. The
waypoints that are not needed as bends are dropped afterwards.

``OrthogonalGrid`` serves orthogonal edges. Its vertical and horizontal lines run through the ports of the two
ends, and through the channels between other things. A waypoint is a grid point together with the direction in
which it is reached, so that a turn can have a cost.
"""

from bisect import bisect_left, bisect_right, insort
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from math import ceil, isfinite
from typing import NamedTuple

from upe_ref.geometry.shapes import XY, Outline, Rectangle
from upe_ref.layout.boxes.candidates import FreeInterval, free_intervals
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.local_search import pulled_tight
from upe_ref.layout.scene import BEND_COST, LENGTH_COST, Polyline, RoutingGraph, Scene, SceneEdge, SceneNode


class _ScanEffort(NamedTuple):
    """How widely a search on scan lines looks. Larger values find more routes, and take longer."""

    beam: int
    """This many waypoints on each line are followed up."""
    gap_sides: int
    """This many sides of gaps are tried to the left and to the right of going straight on."""
    most_segments: int
    window: float
    """Gaps are sought this many natural lengths beyond the two ends."""


_QUICK_SCAN, _THOROUGH_SCAN = _ScanEffort(3, 2, 2500, 8), _ScanEffort(10, 4, 8000, 30)

_WAYPOINT_COST = 0.03
"""A waypoint costs far less than a bend, since most are dropped. It only favours shorter paths."""

_MOST_LINES, _WIDEST_LINE_GAP = 120, 0.9
"""Scan lines are at most this many natural lengths apart, unless there would be more than about 120."""

_SURROUNDINGS = 3
"""Rows count up to this many natural lengths beside the ends, and a falling route may go as far beyond."""

_HEAD_REACH = 1.2
"""The head can be reached from any scan line within this many natural lengths of its box."""

_ZONE_WIDTH, _MOST_ZONES = 2, 4
"""An edge gets one more zone for each so many natural lengths that it must go across, up to this many."""

_GAP_MARGIN = 1.2
"""A waypoint keeps this many clearances from the sides of its gap, if the gap is wide enough."""


class ScanLines(RoutingGraph):
    """Waypoints in the gaps on horizontal lines, for a smooth or polyline edge."""

    def __init__(self, scene: Scene, spacing: Spacing, edge: SceneEdge, thorough: bool) -> None:
        super().__init__(edge)
        self._scene, self._spacing = scene, spacing
        self._beam, self._gap_sides, self.most_segments, window = _THOROUGH_SCAN if thorough else _QUICK_SCAN
        tail, head = edge.tail, edge.head
        needed_rise = tail.half_height + head.half_height + spacing.clearance
        self._may_fall = head.y - tail.y < needed_rise or any(edge.ports)
        """If the ends leave no room to rise, or have ports, the route may also run level and fall."""
        self._beam *= 2 if self._may_fall else 1
        self._window = abs(head.x - tail.x) / 2 + spacing.unit * window
        self._heights = self._line_heights(spacing.unit * (_SURROUNDINGS if self._may_fall else 0))
        self._gaps: dict[int, tuple[list[FreeInterval], list[float]]] = {}
        """This gives the gaps on each line that has been reached, and their inner bounds in order."""
        self._passages: dict[int, list[FreeInterval]] = {}
        self._waypoints: dict[tuple[int, int], SceneNode] = {}
        self._line_of: dict[SceneNode, int] = {}
        self._beam_of: dict[SceneNode, tuple[int, int | None]] = {}
        """This gives the line of a waypoint and, if the waypoint is in front of a passage, its zone."""
        self._followed: Counter[tuple[int, int | None]] = Counter()
        self._zones = min(1 + int(abs(head.x - tail.x) / spacing.unit / _ZONE_WIDTH), _MOST_ZONES)

    def _line_heights(self, beyond: float) -> list[float]:
        """Choose the heights of the lines, between the ends of the edge and this far beyond them."""
        tail, head, unit, clearance = (
            self.edge.tail,
            self.edge.head,
            self._spacing.unit,
            self._spacing.clearance,
        )
        low, high = min(tail.y, head.y) - beyond, max(tail.y, head.y) + beyond
        half_width, half_height = abs(head.x - tail.x) / 2 + _SURROUNDINGS * unit, (high - low) / 2
        nodes, _ = self._scene.near((tail.x + head.x) / 2, low + half_height, half_width, half_height)
        self._scene.work += 10 * len(nodes)
        sides = sorted(
            {(n.y + s * (n.half_height + clearance), s) for n in nodes if n.is_vertex for s in (-1, 1)}
        )
        wanted = [(tail.y + head.y) / 2] if high - low < 2 * unit else []
        for (y, side), (next_y, next_side) in pairwise([(low, 1), *sides, (high, -1)]):
            if side > next_side:  # The top of one box is followed by the bottom of another.
                wanted += [y, next_y]
        wanted += [tail.y + tail.half_height + clearance, head.y - head.half_height - clearance]
        # Lines that are too close together are dropped, and wide spaces get more.
        heights, finest = [low], (high - low) / _MOST_LINES
        least, most = max(clearance / 2, finest), max(_WIDEST_LINE_GAP * unit, finest)
        for y in [*sorted(y for y in wanted if low < y < high), high]:
            if (rise := y - heights[-1]) > least:
                steps = ceil(rise / most)
                heights += [y - rise * k / steps for k in reversed(range(steps))]
        return [y for y in heights if beyond or low < y < high - least]

    def is_open(self, waypoint: SceneNode) -> bool:
        return waypoint not in self._line_of or self._followed[self._beam_of[waypoint]] < self._beam

    def successors(self, waypoint: SceneNode) -> Iterator[tuple[SceneNode, float]]:
        heights, head = self._heights, self.edge.head
        if waypoint in self._line_of:
            line = self._line_of[waypoint]
            self._followed[self._beam_of[waypoint]] += 1
            lines = [line + 1, line, line - 1] if self._may_fall else [line + 1]
        else:
            # The tail reaches the lines through its box, and the next two beyond.
            above = bisect_right(heights, waypoint.y + waypoint.half_height)
            below = bisect_left(heights, waypoint.y - waypoint.half_height)
            lines = [*range(below - 2 if self._may_fall else bisect_right(heights, waypoint.y), above + 2)]
        near_head = abs(head.y - waypoint.y) < head.half_height + _HEAD_REACH * head.unit
        if near_head or waypoint not in self._line_of or self._line_of[waypoint] >= len(heights) - 2:
            yield head, 0.0
        for line in lines:
            if 0 <= line < len(heights):
                for x in self._choices(waypoint, line, near_head):
                    key = line, round(x / self._spacing.contact)  # Waypoints that would touch are merged.
                    if key not in self._waypoints:
                        self._waypoints[key] = new = SceneNode(x, heights[line], waypoint.unit)
                        is_clear = any(gap.left < x < gap.right for gap in self._passages[line])
                        self._line_of[new], self._beam_of[new] = (
                            line,
                            (line, self._zone(x) if is_clear else None),
                        )
                    yield self._waypoints[key], _WAYPOINT_COST

    def _zone(self, x: float) -> int:
        tail, head = self.edge.tail, self.edge.head
        way = (x - tail.x) / (head.x - tail.x) if self._zones > 1 else 0
        return min(max(int(way * self._zones), 0), self._zones - 1)

    def _choices(self, waypoint: SceneNode, line: int, near_head: bool) -> dict[float, None]:
        """Choose values of x on a line: where the edge ran before, and in the gaps near some targets.

        The targets are straight on, on the way to the head, and, at the end or if the head is far across, in
        line with the head.
        """
        y, edge, head = self._heights[line], self.edge, self.edge.head
        if line not in self._gaps:
            probe = SceneNode((edge.tail.x + head.x) / 2, y, waypoint.unit, half_height=self._spacing.contact)
            margin = _GAP_MARGIN * self._spacing.clearance
            free = free_intervals(self._scene, probe, self._window, (margin, margin))
            self._gaps[line] = free, sorted({x for gap in free for x in gap[2:] if isfinite(x)})
            half_rise = (self._heights[min(line + 1, len(self._heights) - 1)] - y) / 2
            probe = SceneNode(probe.x, y + half_rise, probe.unit, half_height=half_rise)
            self._passages[line] = free_intervals(self._scene, probe, self._window, (margin, None))
        (free, sides), passages = self._gaps[line], self._passages[line]
        is_between = min(waypoint.y, head.y) < y < max(waypoint.y, head.y)
        fraction = (y - waypoint.y) / (head.y - waypoint.y) if is_between else 0.5
        leaving, arriving = (port[0] if port else 0.0 for port in edge.ports)
        start, goal = waypoint.x + leaving * waypoint.is_vertex, head.x + arriving
        targets = [(start, self._gap_sides), (start + fraction * (goal - start), self._gap_sides // 2)]
        former = pairwise(edge.nodes if len(edge.nodes) > 2 else ())
        found = [a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y) for a, b in former if a.y < y <= b.y]
        for x, count in targets + [(goal, self._gap_sides // 2)] * (near_head or self._zones > 1):
            at = bisect_left(sides, x)
            found += sides[max(at - count, 0) : at + count]
            found.append(free[bisect_left(free, x, key=lambda gap: gap.right)].nearest(x))
            found += [x] * any(edge.ports)
            at = bisect_left(passages, x, key=lambda gap: gap.right)
            found += [gap.nearest(x) for gap in passages[max(at - 1, 0) : at + 1]]
        return dict.fromkeys(found)

    def simplified(self, path: Polyline) -> Polyline:
        return pulled_tight(self._scene, path, self.edge)


class _GridEffort(NamedTuple):
    """How widely a search on the orthogonal grid looks. Larger values find more routes, and take longer."""

    most_segments: int
    margin: float
    """The grid reaches this many natural lengths beyond the edge's present course."""
    lines: int
    """The grid has about this many lines on each axis at most."""


_QUICK_GRID, _THOROUGH_GRID = _GridEffort(12_000, 1.5, 60), _GridEffort(120_000, 8, 250)

_PORT_OFFSETS, _MOST_PORT_OFFSET = (0, -0.4, 0.4, -0.75, 0.75, -0.2, 0.2), 0.85
"""An edge may meet a side at these fractions of the way from its middle to a corner, up to the limit."""

_OFF_CENTRE_COST, _OFF_TIP_FACTOR = 0.5, 4
"""A port pays this times its fraction, and this many times as much on an ellipse or a diamond."""

_OFF_MIDDLE_COST = 0.02
"""A turn pays this small cost for being away from the middle height between the ends, which breaks ties."""

_FIRST_LINE, _LEAST_STUB = 1.8, 0.8
"""The grid has a line this many arrowheads from each side of an end. An edge goes straight for the second."""


class _Port(NamedTuple):
    """A way to leave a box: along an axis, in the direction of the sign, with the other coordinate ``at``."""

    axis: int
    sign: int
    at: float
    cost: float


_GridState = tuple[int, int, int, int]
"""A column and a row of the grid, and the axis and the sign of the direction in which they are reached."""


class OrthogonalGrid(RoutingGraph):
    """Waypoints on a grid. ``sideways_cost`` is the cost of a port that does not face along the flow."""

    def __init__(
        self, scene: Scene, spacing: Spacing, edge: SceneEdge, thorough: bool, sideways_cost: float
    ) -> None:
        super().__init__(edge)
        effort = _THOROUGH_GRID if thorough else _QUICK_GRID
        self.most_segments, self._spacing = effort.most_segments, spacing
        self._exits = list(_ports(edge.tail, edge.head, edge.ports[0], sideways_cost))
        self._entries = list(_ports(edge.head, edge.tail, edge.ports[1], sideways_cost))
        margin = spacing.unit * effort.margin + max(max(n.half_width, n.half_height) for n in edge.nodes)
        area = Rectangle.bounding(map(_centre, edge.nodes), margin)
        x, y, width, height = area.box()[:4]
        nodes, segments = scene.near(x, y, width / 2, height / 2)
        boxes = [node for node in nodes if node.half_width]
        walls = [
            {b.x + sign * b.half_width for b in boxes for sign in (-1, 1)} | {s.x for s in segments},
            {b.y + sign * b.half_height for b in boxes for sign in (-1, 1)} | {s.y for s in segments},
        ]
        self._lines = [
            self._coordinates(a, sorted(walls[a]), area[a], area[a + 2], effort.lines) for a in (0, 1)
        ]
        self._waypoints: dict[_GridState, SceneNode] = {}
        self._states: dict[SceneNode, _GridState] = {}
        self._closed: set[tuple[int, int, int]] = set()
        """The search has gone on from these grid points after reaching them along this axis."""

    def _coordinates(
        self, axis: int, walls: list[float], first: float, last: float, most: int
    ) -> list[float]:
        """Choose the grid's values on one axis: those of the ports, then others where none is near."""
        clearance, ends = self._spacing.clearance, (self.edge.tail, self.edge.head)
        values = sorted({port.at for port in self._exits + self._entries if port.axis != axis})
        stub = _FIRST_LINE * self._spacing.arrow
        sides = sorted(_centre(e)[axis] + sign * _half_size(e)[axis] for e in ends for sign in (-1, 1))
        at_ends = [(sides[1] + sides[2]) / 2]
        at_ends += [_centre(e)[axis] + sign * (_half_size(e)[axis] + stub) for e in ends for sign in (-1, 1)]
        widest_first = sorted(pairwise(walls), key=lambda pair: pair[0] - pair[1])
        others = [(a + b) / 2 for a, b in widest_first if b - a > clearance / 2]
        others += [wall + sign * clearance for wall in walls for sign in (-1, 1)] + [first, last]
        for wanted, apart in ((at_ends, clearance / 4), (others, max(clearance / 2, (last - first) / most))):
            for value in wanted:
                at = bisect_left(values, value)
                neighbours = values[max(at - 1, 0) : at + 1]
                if first <= value <= last and all(abs(value - other) > apart for other in neighbours):
                    insort(values, value)
        return values

    def _waypoint(self, indices: list[int], axis: int, sign: int) -> Iterator[SceneNode]:
        """Yield the waypoint for this state, unless the step along the axis has left the grid."""
        if 0 <= indices[axis] < len(self._lines[axis]):
            state = indices[0], indices[1], axis, sign
            if state not in self._waypoints:
                waypoint = SceneNode(self._lines[0][state[0]], self._lines[1][state[1]], self._spacing.unit)
                self._waypoints[state], self._states[waypoint] = waypoint, state
            yield self._waypoints[state]

    def is_open(self, waypoint: SceneNode) -> bool:
        return waypoint not in self._states or self._states[waypoint][:3] not in self._closed

    def successors(self, waypoint: SceneNode) -> Iterator[tuple[SceneNode, float]]:
        tail, head = self.edge.tail, self.edge.head
        if waypoint is tail:
            for axis, sign, at, cost in self._exits:
                start = _centre(tail)[axis] + sign * (
                    _half_size(tail)[axis] + _LEAST_STUB * self._spacing.arrow
                )
                indices = [self._lines[1 - axis].index(at)] * 2
                indices[axis] = bisect_right(self._lines[axis], start) - (sign < 0)
                yield from ((other, cost) for other in self._waypoint(indices, axis, sign))
            return
        column, row, along, heading = self._states[waypoint]
        self._closed.add((column, row, along))
        off_middle = abs(2 * waypoint.y - tail.y - tail.half_height - head.y + head.half_height)
        turn_cost = BEND_COST + _OFF_MIDDLE_COST * off_middle / waypoint.unit
        for axis, sign, at, cost in self._entries:
            is_outside = sign * (_centre(waypoint)[axis] - _centre(head)[axis]) > _half_size(head)[axis]
            if is_outside and _centre(waypoint)[1 - axis] == at and (axis, sign) != (along, heading):
                yield head, cost + turn_cost * (axis != along)
        for axis, sign in ((along, heading), (1 - along, 1), (1 - along, -1)):
            indices = [column, row]
            indices[axis] += sign
            yield from ((other, turn_cost * (axis != along)) for other in self._waypoint(indices, axis, sign))

    def estimate(self, waypoint: SceneNode) -> float:
        head = self.edge.head
        dx, dy = abs(waypoint.x - head.x), abs(waypoint.y - head.y)
        must_turn = dx > head.half_width and dy > head.half_height
        return LENGTH_COST * (dx + dy) / waypoint.unit + BEND_COST * must_turn

    def simplified(self, path: Polyline) -> Polyline:
        """Keep only the corners. A straight edge keeps one waypoint, which says where it meets its boxes."""
        inner, head = path[1:-1], path[-1]
        axes = [self._states[waypoint][2] for waypoint in inner]
        axes.append(int(abs(inner[-1].x - head.x) <= head.half_width))
        corners = [waypoint for waypoint, (one, two) in zip(inner, pairwise(axes), strict=True) if one != two]
        return [path[0], *(corners or inner[:1]), head]


def _centre(node: SceneNode) -> XY:
    return node.x, node.y


def _half_size(node: SceneNode) -> XY:
    return node.half_width, node.half_height


def _ports(box: SceneNode, other: SceneNode, fixed: XY | None, sideways_cost: float) -> Iterator[_Port]:
    """Yield the ways in which an edge to the other box may leave this one: only the fixed port, if any."""
    if fixed:
        axis = int(abs(fixed[1]) / box.half_height >= abs(fixed[0]) / box.half_width)
        yield _Port(axis, 1 if fixed[axis] > 0 else -1, _centre(box)[1 - axis] + fixed[1 - axis], 0.0)
        return
    for axis in (0, 1):
        middle, half = _centre(box)[1 - axis], box.half_outline(1 - axis)
        # Between boxes on the same rank, a port at the side is natural and costs nothing.
        side_cost = sideways_cost * (axis == 0 and abs(other.y - box.y) > box.half_height + other.half_height)
        # Two more ports allow a straight edge: opposite the other's centre, and amid what both boxes span.
        other_middle, other_half = _centre(other)[1 - axis], other.half_outline(1 - axis)
        common = (
            max(middle - half, other_middle - other_half) + min(middle + half, other_middle + other_half)
        ) / 2
        for at in dict.fromkeys(
            [*(middle + offset * half for offset in _PORT_OFFSETS), other_middle, common]
        ):
            if (offset := abs(at - middle) / half) < _MOST_PORT_OFFSET:
                factor = 1 if box.shape is Outline.RECTANGLE else _OFF_TIP_FACTOR
                cost = side_cost + _OFF_CENTRE_COST * offset * factor
                yield from (_Port(axis, sign, at, cost) for sign in (-1, 1))
