"""The costs in a drawing of boxes: of one segment by itself, and of what two items do to each other.

There are two scales. A blemish, such as a bend or a narrow passage, costs a few units, and its constant is in
this module. A *defect*, such as an overlap, mostly costs hundreds. Its cost is in a table of ``Penalties``,
which the search exchanges from one phase to the next, and it is recorded so that room can be made for it.

A segment at the end of an edge runs to the centre of a box, and only its part outside the box is visible.
Crossings are counted on the whole segment, so that no edge gets from one face to another by passing under a
box. The geometric tests at the end of this module run in the innermost loop, and are written out for speed.
"""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from math import hypot, inf, sqrt
from typing import Literal, NamedTuple

from upe_ref.geometry.shapes import XY, Box, Outline
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.scene import LENGTH_COST, TINY, SceneEdge, SceneNode, SceneSegment

DefectKind = Literal["overlap", "avoidable_crossing", "backward", "no_room", "stranger"]


class Penalties(NamedTuple):
    """The cost of each kind of defect, and of the blemishes that an estimate should count for less."""

    overlap: float
    """A box touches a box or an edge, or an edge runs on top of an edge."""
    avoidable_crossing: float
    """Two edges cross although a drawing with points for vertices keeps them apart."""
    backward: float
    """An edge could follow the flow, and does not."""
    no_room: float
    """An arrowhead has no room."""
    stranger: float
    """The frame of a cluster takes in a box or a frame that does not belong to it."""
    crossing: float = 5.0
    """Any other two edges cross."""
    grazing: float = 3.0
    """An edge passes a box closely."""
    frame_crossing: float = 4.0
    """An edge crosses the frame of a cluster that has neither of its ends."""
    crowding: float = 6.0
    """Two boxes are closer together than is usual in the drawing."""


USUAL = Penalties(overlap=2000.0, avoidable_crossing=9.0, backward=500.0, no_room=250.0, stranger=1000.0)
"""An overlap hides what a crossing only blurs. A crossing is worth a place a row or two farther away."""

PROBING = USUAL._replace(grazing=0.3, crowding=0.0)
"""These penalties show where a shrunk box would go if the gap there were widened."""

KEEP_FACES = Penalties(
    overlap=200.0, avoidable_crossing=20_000.0, backward=50_000.0, no_room=150.0, stranger=150.0
)
"""These penalties work the overlaps out of a drawing without moving anything to another face."""

OPTIMISTIC = Penalties(
    overlap=0.6,
    avoidable_crossing=5.0,
    backward=500.0,
    no_room=100.0,
    stranger=1000.0,
    crossing=3.0,
    grazing=0.6,
    frame_crossing=0.3,
)
"""These penalties estimate from a straight edge, since a route may get around what is in the way."""


class Defect(NamedTuple):
    kind: DefectKind
    where: Box
    """This part of the drawing would have to be larger."""
    cost: float
    names: tuple[str, ...] = ()
    """These vertices are held responsible."""

    @property
    def is_serious(self) -> bool:
        """A crossing may be the price of a good place, but any other defect is worth almost any remedy."""
        return self.kind != "avoidable_crossing"


def responsible(defects: Iterable[Defect]) -> list[str]:
    """List the vertices that are held responsible for any of the defects."""
    return [*dict.fromkeys(name for defect in defects for name in defect.names)]


_NEGLIGIBLE = 1 / 64
"""Positions that differ by less than this fraction of the contact distance count as equal."""

_FALLING_COST, _FALLING_RATE = 3.0, 3
"""A falling segment of a rising edge pays this, and that many times as much again for each natural length."""

_FLAT_COST, _STEEP_ENOUGH = 0.7, 0.5
"""A segment pays up to this for each natural length if the sine of its slope is below the second number."""

_SHORT_END_COST, _HEAD_LENGTH, _TAIL_LENGTH = 6.0, 1.6, 0.8
"""An end segment pays up to this if less of it is visible than these lengths, in arrowheads."""

_OBLIQUE_COST, _SQUARE_ENOUGH, _OBLIQUE_PORT_COST = 2.0, 0.4, 8.0
"""An edge pays up to the first cost if the sine of its angle with a rectangle's side is below the second
number. At a port, it pays up to the third for any angle but a right one."""

_SQUEEZED_COST, _SLANTED_COST = 3.0, 0.2
"""An edge pays up to the first cost if its boxes leave no room for an arrow, and the second if slanted."""

_FAR_COST = 3.0
"""An edge whose ends are farther apart than the drawing's ``reach`` pays this for each further reach."""


def shape_cost(segment: SceneSegment, spacing: Spacing, ends_are_fixed: bool, is_orthogonal: bool) -> float:
    """Return the cost of a segment's length and slope, and of the way in which it meets the box at an end.

    ``ends_are_fixed`` says that no move can change where the edge's tail is relative to its head.
    """
    edge, length = segment.edge, segment.length / spacing.unit
    cost, rise = LENGTH_COST * length, edge.head.y - edge.tail.y
    starts, stops = segment.tail is edge.tail, segment.head is edge.head
    if rise > spacing.tolerance:
        if segment.dy < 0:
            cost += _FALLING_COST * (1 - _FALLING_RATE * segment.dy / spacing.unit)
        if not is_orthogonal and (slope := abs(segment.dy) / segment.length) < _STEEP_ENOUGH:
            cost += _FLAT_COST * length * (1 - slope / _STEEP_ENOUGH) ** 2
    if starts or stops:
        wanted = spacing.arrow * (_HEAD_LENGTH if (starts if edge.is_reversed else stops) else _TAIL_LENGTH)
        if (visible := max(segment.stop - segment.start, 0)) < wanted:
            cost += _SHORT_END_COST * (1 - visible / wanted)
        ends = (edge.tail, segment.start, edge.ports[0]), (edge.head, segment.stop, edge.ports[1])
        for end, along, port in ends:
            if end in (segment.tail, segment.head) and end.shape is Outline.RECTANGLE:
                x, y = segment.at(along)
                at_a_side = abs(x - end.x) * end.half_height > abs(y - end.y) * end.half_width
                sine = abs(segment.dx if at_a_side else segment.dy) / segment.length
                if port:
                    cost += _OBLIQUE_PORT_COST * (1 - sine)
                else:
                    cost += _OBLIQUE_COST * max(1 - sine / _SQUARE_ENOUGH, 0)
        if not ends_are_fixed:
            # These costs belong to the whole edge, so each of its two ends pays half.
            squeeze = max(1 - rise / (edge.tail.half_height + edge.head.half_height + spacing.arrow), 0)
            slants = abs(edge.head.x - edge.tail.x - edge.port_offset) > spacing.contact * _NEGLIGIBLE
            far = max(spacing.span(edge.tail.rectangle(), edge.head.rectangle()) / spacing.reach - 1, 0)
            whole = _SQUEEZED_COST * squeeze + _SLANTED_COST * slants + _FAR_COST * far
            cost += (starts + stops) / 2 * whole
    return cost


_CROWDING_ROOT = 1.3
"""Boxes with the fraction f of their gap pay the penalty times (1 - f) (root - f), which pushes up to 1."""

_ENOUGH_RANK_GAP = 0.8
"""One box above another needs only this fraction of the usual gap between ranks."""

_BOX_ON_LABEL_COST, _EDGE_ON_LABEL_COST = 30.0, 14.0

_FRAME_FACTORS = (1, 0, 5)
"""Crossing a frame counts this many times if the frame holds none of the edge's ends, one, or both."""

_PARALLEL_COST = 12.0
"""Two edges pay up to this for each natural length on which they run within the clearance of each other."""

_NEAR_COST, _TOUCHING_COST = 1.0, 3.0
"""Two edges that do not cross pay up to the first within the clearance, and the second more if they touch."""

_ON_TOP, _DEPTH_IN_OWN_BOX = 1 / 4, 1 / 16
"""An edge lies on a label or on another edge within the first distance. It may cut into the box at one of its
ends by the second. Both are in contact distances."""

_ORTHOGONAL_OVERLAP = 0.75
"""Orthogonal edges overlap if they are this near, and for this long, in contact distances."""


class PairCosts:
    """The costs of pairs of items under the current ``penalties``, and a record of the defects among them.

    ``frames`` gives the members of each cluster, by the edge that forms its frame.
    """

    def __init__(self, spacing: Spacing, frames: Mapping[SceneEdge, frozenset[SceneNode]]) -> None:
        self._spacing, self.frames = spacing, frames
        self.penalties, self.is_orthogonal = USUAL, False
        self.defects: list[Defect] | None = None
        """While this is a list, every defect that is charged is appended to it."""
        self.crossings = 0
        """This counts the crossings that have been charged."""

    def defect(self, kind: DefectKind, at: XY, box: SceneNode | None = None, factor: float = 1.0) -> float:
        """Return the penalty for a defect. It is recorded with the size of the box, or of the clearance."""
        cost: float = factor * getattr(self.penalties, kind)
        if cost and self.defects is not None:
            clearance = self._spacing.clearance
            size = (2 * box.half_width, 2 * box.half_height) if box else (clearance, clearance)
            self.defects.append(Defect(kind, Box(*at, *size), cost))
        return cost

    def overlap(self, gap: float, least: float, box: SceneNode) -> float:
        """Charge an overlap if the gap is too small. A deeper one costs more, so nudges lead out of it."""
        if gap >= least:
            return 0.0
        return self.defect("overlap", (box.x, box.y), box, 1 + (least - gap) / self._spacing.unit)

    def boxes(self, vertex: SceneNode, other: SceneNode) -> float:
        """Return the cost of a vertex beside a vertex or a label. Both count as their whole rectangles."""
        spacing = self._spacing
        beside = abs(other.x - vertex.x) - other.half_width - vertex.half_width
        above = abs(other.y - vertex.y) - other.half_height - vertex.half_height
        gap = max(beside, above)
        if not other.is_vertex:
            return _BOX_ON_LABEL_COST * (gap < spacing.contact)
        fraction = max(beside / spacing.node_gap, above / spacing.rank_gap / _ENOUGH_RANK_GAP, 0)
        if fraction >= 1:
            return 0.0
        cost = self.penalties.crowding * (1 - fraction) * (_CROWDING_ROOT - fraction)
        return cost + self.overlap(gap, spacing.contact, vertex)

    def segment_and_box(self, segment: SceneSegment, box: SceneNode) -> float:
        """Return the cost of a segment beside a box."""
        edge, clearance, contact = segment.edge, self._spacing.clearance, self._spacing.contact
        gap, rectangle_gap = gaps_to_box(segment, box, clearance)
        if rectangle_gap >= clearance:
            return 0.0
        fraction = min(max((gap + rectangle_gap) / 2 / clearance, 0), 1)
        closeness = (1 - fraction) * (1 - fraction)
        if self.is_orthogonal:  # The grid cuts one passage into many short segments, which share its cost.
            closeness *= min(2 * segment.length / box.unit, 1)
        if not box.is_vertex:
            return _EDGE_ON_LABEL_COST if gap < contact * _ON_TOP else closeness
        if box is segment.tail or box is segment.head:
            return self.overlap(gap, -contact, box)
        if box is edge.tail or box is edge.head:
            return closeness + self.overlap(gap, -contact * _DEPTH_IN_OWN_BOX, box)
        return self.penalties.grazing * closeness + self.overlap(gap, contact, box)

    def segments(self, segment: SceneSegment, other: SceneSegment) -> float:
        """Return the cost of a segment beside or across a segment of another edge, or the side of a frame."""
        clearance, contact = self._spacing.clearance, self._spacing.contact
        if not (approach := _approach(segment, other, clearance)):
            return 0.0
        crossing, length, nearest, farthest = approach
        edge, ends, cost = segment.edge, (other.edge.tail, other.edge.head), 0.0
        if length:
            cost = (
                _PARALLEL_COST * length / self._spacing.unit * (1 - (nearest + farthest) / 2 / clearance) ** 2
            )
        if (members := self.frames.get(other.edge)) is not None:
            factor = _FRAME_FACTORS[(edge.tail in members) + (edge.head in members)]
            return cost + self.penalties.frame_crossing * factor * (crossing is not None)
        if (farthest < contact * _ON_TOP and length > 2 * contact) or (
            self.is_orthogonal and farthest < _ORTHOGONAL_OVERLAP * contact < length
        ):
            cost += self.defect("overlap", segment.at((segment.start + segment.stop) / 2))
        # Two edges may cross out of sight, inside a box at which both end.
        tolerance = contact * _NEGLIGIBLE
        if (
            crossing is None
            or (crossing <= segment.start + tolerance and segment.tail in ends)
            or (crossing >= segment.stop - tolerance and segment.head in ends)
        ):
            near, touching = max(1 - nearest / clearance, 0) ** 2, max(1 - nearest / contact, 0)
            return cost + _NEAR_COST * near + _TOUCHING_COST * touching
        self.crossings += 1
        if edge.is_planar and other.edge.is_planar:
            return cost + self.defect("avoidable_crossing", segment.at(crossing))
        return cost + self.penalties.crossing


def distance_to_border(box: SceneNode, inner: XY, ux: float, uy: float) -> float:
    """Return how far the border of a box is from a point inside it, in the direction of a unit vector."""
    x, y = inner[0] - box.x, inner[1] - box.y
    a, b = box.half_width, box.half_height
    if not box.corners and box.shape is Outline.RECTANGLE:
        across = (a - (x if ux > 0 else -x)) / abs(ux) if ux else inf
        return min(across, (b - (y if uy > 0 else -y)) / abs(uy) if uy else across, 2 * (a + b))
    if not box.corners and box.shape is Outline.ELLIPSE:
        # Scaled to the unit circle, the distance is the larger root of a quadratic.
        x, y, ux, uy = x / a, y / b, ux / a, uy / b
        square, mixed = ux * ux + uy * uy + TINY, x * ux + y * uy
        return (sqrt(max(mixed * mixed + square * (1 - x * x - y * y), 0)) - mixed) / square
    corners = box.corners or ((a, 0), (0, b), (-a, 0), (0, -b))
    farthest = 0.0
    for (px, py), (qx, qy) in pairwise((*corners, corners[0])):
        side_of_p, side_of_q = (px - x) * uy - (py - y) * ux, (qx - x) * uy - (qy - y) * ux
        if side_of_p * side_of_q <= 0 and side_of_p != side_of_q:
            t = side_of_p / (side_of_p - side_of_q)
            farthest = max(farthest, (px + t * (qx - px) - x) * ux + (py + t * (qy - py) - y) * uy)
    return farthest


def gaps_to_box(segment: SceneSegment, box: SceneNode, enough: float) -> tuple[float, float]:
    """Estimate the gaps from the visible part of a segment to the shape of a box, and to its rectangle.

    A gap is negative if the segment reaches inside. It is the widest gap along a few separating axes, so it
    is never too large. If the rectangle is far ``enough``, its gap is returned for both.
    """
    a, b, nx, ny = box.half_width, box.half_height, segment.dy / segment.length, -segment.dx / segment.length
    # Relative to the centre of the box, the visible part runs from (x, y) by (run, rise).
    x, y = segment.x - ny * segment.start - box.x, segment.y + nx * segment.start - box.y
    visible = segment.stop - segment.start
    run, rise = -ny * visible, nx * visible
    outer = max(
        abs(x * nx + y * ny) - a * abs(nx) - b * abs(ny),
        abs(x + run / 2) - abs(run) / 2 - a,
        abs(y + rise / 2) - abs(rise) / 2 - b,
    )
    if outer >= enough or box.shape is Outline.RECTANGLE:
        return outer, outer
    # With the box scaled to a square, the point of the segment nearest to its centre gives one more axis.
    px, py, dx, dy = x / a, y / b, run / a, rise / b
    t = min(max(-(px * dx + py * dy) / (dx * dx + dy * dy + TINY), 0), 1)
    nx, ny = (px + t * dx) / a, (py + t * dy) / b
    extent = hypot(nx * a, ny * b) if box.shape is Outline.ELLIPSE else max(abs(nx * a), abs(ny * b))
    if not (norm := hypot(nx, ny)):
        return outer, outer
    return max(outer, (x * nx + y * ny + min(run * nx + rise * ny, 0) - extent) / norm), outer


class _Approach(NamedTuple):
    """How one segment comes near another."""

    crossing: float | None
    """The two cross at this distance along the first, which may be inside a box."""
    length: float = 0.0
    """Their visible parts run near each other for this length."""
    nearest: float = inf
    farthest: float = inf
    """These are the least and the greatest distance between them over that length."""


_CROSSING_SHIFT = 1e-9
"""Crossings are shifted by this fraction of ``near``, so that one at a bend counts for just one segment."""


def _approach(segment: SceneSegment, other: SceneSegment, near: float) -> _Approach | None:
    """Describe how another segment crosses this one or runs within the distance ``near`` beside it."""
    ux, uy = segment.dx / segment.length, segment.dy / segment.length
    x, y = other.x - segment.x, other.y - segment.y
    # At the parameter t, the other segment is side + t * drift beside this one and ahead + t * advance along.
    side, drift = x * uy - y * ux, other.dx * uy - other.dy * ux
    end_side = side + drift
    if (side > near and end_side > near) or (side < -near and end_side < -near):
        return None
    ahead, advance = x * ux + y * uy, other.dx * ux + other.dy * uy
    crossing = None
    if (side > 0) != (end_side > 0):
        along = ahead - advance * side / drift
        if 0 < along - near * _CROSSING_SHIFT <= segment.length:
            crossing = along
    # The visible range of t is clipped to the strip beside the visible part of this segment.
    first, last = other.start / other.length, other.stop / other.length
    for value, change, least, most in (
        (ahead, advance, segment.start, segment.stop),
        (side, drift, -near, near),
    ):
        if change:
            enter, leave = (least - value) / change, (most - value) / change
            if change < 0:
                enter, leave = leave, enter
            first, last = enter if enter > first else first, leave if leave < last else last
        elif not least <= value <= most:
            last = first
    if first >= last:
        return None if crossing is None else _Approach(crossing)
    one, two = side + drift * first, side + drift * last
    nearest = 0.0 if one * two <= 0 else min(abs(one), abs(two))
    return _Approach(crossing, abs(advance) * (last - first), nearest, max(abs(one), abs(two)))
