"""What becomes of the old edges when the old drawing is spread to make room.

A spread moves the centres of the boxes, but the boxes keep their sizes. So an edge cannot simply be mapped:
its ends must move with their boxes. There are two stages.

While room is being sought, ``SpreadDrawing`` *carries* each edge. It maps many points along the edge, and
blends in the shifts of the boxes near the ends. The result keeps to the same side of the other boxes, but may
have kinks.

For the final spread, ``reshaped_edges`` tries some neater versions of each edge, from the most like the
original to the least. It takes the first that interferes with the rest no more than the carried edge does.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import dist, inf

from upe_ref.geometry.curves import (
    EdgeStyle,
    arc_lengths,
    rounded_corner,
    sampled,
    simplify_pairs,
    subdivided,
)
from upe_ref.geometry.shapes import XY, between, translated
from upe_ref.layout.boxes.costs import gaps_to_box
from upe_ref.layout.boxes.finishing import ARROW_STUB, Interference, path_through, polyline_path
from upe_ref.layout.boxes.scene import BoxLayout
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.problem import EdgePath, LayoutProblem, OldEdge, Spread
from upe_ref.layout.scene import SceneEdge, SceneNode, SceneSegment

_END_REACH = 2
"""An end belongs to its box, and a spline's first joint to its arrowhead, within this many arrowheads."""

_SAME_SHIFT = 1e-6
"""Two shifts count as equal if they differ by less than this fraction of the contact distance."""

_RESHAPING_ALLOWANCE = 2.0
"""A neater version may raise the cost of the edge's worst segment by this much."""

_MOST_HANDLE_GROWTH = 3
"""A handle of a spline gains at most this many times its length on each axis."""


class SpreadDrawing:
    """An old drawing before a spread, as ``old``, and after it with its edges carried, as ``problem``."""

    def __init__(self, old: LayoutProblem, spacing: Spacing, spread: Spread) -> None:
        self.old, self.spacing, self._spread = old, spacing, spread
        self._obstacles = {
            (x, y): SceneNode(*spread((x, y)), 0)
            for edge in old.routes
            for x, y in edge.points[1:-1]
            if old.style is EdgeStyle.POLYLINE
        }
        """A straight edge must keep its side of these bends and boxes, listed by their old positions."""
        for x, y, width, height, shape, _ in old.boxes.values():
            self._obstacles[x, y] = SceneNode(
                *spread((x, y)), 0, half_width=width / 2, half_height=height / 2, shape=shape.basic
            )
        self.problem = replace(
            old,
            boxes={name: spread.box(box) for name, box in old.boxes.items()},
            routes=[OldEdge(edge.tail, edge.head, self._carried(edge)) for edge in old.routes],
            labels=[spread.box(label) for label in old.labels],
            pins={name: spread.pin(pin) for name, pin in old.pins.items()},
            clusters=[cluster._replace(box=spread.frame(cluster.box)) for cluster in old.clusters],
        )

    def shift(self, point: XY) -> complex:
        return complex(*self._spread(point)) - complex(*point)

    def end_shifts(self, edge: OldEdge) -> list[complex]:
        """Return the shifts of the two ends. An end that is at its box moves as the box does."""
        shifts, reach = [], _END_REACH * self.spacing.arrow
        for name, (x, y) in ((edge.tail, edge.points[0]), (edge.head, edge.points[-1])):
            box = self.old.boxes.get(name)
            if box and abs(x - box.x) < box.width / 2 + reach and abs(y - box.y) < box.height / 2 + reach:
                x, y = box.x, box.y
            shifts.append(self.shift((x, y)))
        return shifts

    def keeps_shape(self, edge: OldEdge) -> bool:
        """Tell whether the spread only shifts the edge as a whole."""
        if len(edge.points) < 2:
            return True
        first, *others = [*map(self.shift, edge.points), *self.end_shifts(edge)]
        return all(abs(shift - first) < self.spacing.contact * _SAME_SHIFT for shift in others)

    def is_orthogonal(self, edge: OldEdge) -> bool:
        """Tell whether an edge is meant to be orthogonal. One straight segment may be so by chance."""
        slant, style = self.spacing.contact / 2, self.old.style
        corners = simplify_pairs(edge.points, self.spacing.tolerance)
        if style is EdgeStyle.SMOOTH or (style is EdgeStyle.POLYLINE and len(corners) == 2):
            return False
        return all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < slant for a, b in pairwise(corners))

    def _carried(self, edge: OldEdge) -> Sequence[XY]:
        if self.keeps_shape(edge):
            return [self._spread(point) for point in edge.points]
        first, last = self.end_shifts(edge)
        corners = simplify_pairs(edge.points, self.spacing.tolerance)
        if edge.tail == edge.head and first == last:
            return [translated(point, first) for point in edge.points]
        if self.is_orthogonal(edge):
            return self._carried_orthogonal(corners, first, last)
        ends = translated(corners[0], first), translated(corners[-1], last)
        if len(corners) == 2 and self.old.style is not EdgeStyle.SMOOTH and self._stays_straight(edge, ends):
            return ends
        points = subdivided(edge.points, self.spacing.clearance / 2)
        lengths = arc_lengths(points)
        # The correction that keeps an end at its box fades out over half a natural length.
        fade = min(lengths[-1], self.spacing.unit / 2) or 1.0
        first, last = first - self.shift(points[0]), last - self.shift(points[-1])
        shifts = [
            self.shift(point) + first * max(1 - s / fade, 0) + last * max(1 - (lengths[-1] - s) / fade, 0)
            for point, s in zip(points, lengths, strict=True)
        ]
        return simplify_pairs(list(map(translated, points, shifts)), self.spacing.tolerance)

    def _stays_straight(self, edge: OldEdge, ends: tuple[XY, XY]) -> bool:
        """Tell whether the segment between the new ends meets no box, and no obstacle changes sides."""
        old, new = _segment(edge.points[0], edge.points[-1]), _segment(*ends)
        own = [self.old.boxes[name][:2] for name in edge[:2] if name in self.old.boxes]
        for (x, y), node in self._obstacles.items():
            if 0 < (x - old.x) * old.dx + (y - old.y) * old.dy < old.length**2 and (x, y) not in own:
                side_before = (x - old.x) * old.dy - (y - old.y) * old.dx
                side_after = (node.x - new.x) * new.dy - (node.y - new.y) * new.dx
                has_size = node.half_width and node.half_height
                if side_before * side_after < 0 or (has_size and gaps_to_box(new, node, inf)[0] < 0):
                    return False
        return True

    def _carried_orthogonal(self, corners: list[XY], first: complex, last: complex) -> list[XY]:
        """Map the corners, and move each end segment with its end. A straight edge gets a step if it must."""
        is_vertical = [abs(a[1] - b[1]) > abs(a[0] - b[0]) for a, b in pairwise(corners)]
        if len(corners) == 2:
            middle = between(corners[0], corners[1], 0.5)
            corners = [corners[0], middle, middle, corners[1]]
        points = [
            translated(corners[0], first),
            *map(self._spread, corners[1:-1]),
            translated(corners[-1], last),
        ]
        for end, inner in ((0, 1), (-1, -2)):
            (x, y), (inner_x, inner_y) = points[end], points[inner]
            points[inner] = (x, inner_y) if is_vertical[end] else (inner_x, y)
        return simplify_pairs(points, self.spacing.tolerance)


def _segment(one: XY, other: XY) -> SceneSegment:
    edge = SceneEdge([SceneNode(*one, 0), SceneNode(*other, 0)])
    return SceneSegment(edge.tail, edge.head, edge)


def reshaped_edges(drawing: SpreadDrawing, layout: BoxLayout) -> dict[int, EdgePath]:
    """Return the final path of each old edge that changes shape, by its index.

    The layout must be one of the spread drawing. Its scene gets the final paths in place of the carried ones.
    """
    scene, found = layout.scene, {}
    for index, edge in enumerate(drawing.old.routes):
        if not drawing.keeps_shape(edge):
            scene.remove([], segments := layout.old_segments[index])
            carried = Interference.of(scene, segments)
            for version in _versions(drawing, edge, drawing.problem.routes[index].points):
                found[index], segments = version, layout.segments_of(edge._replace(points=version.points))
                if Interference.of(scene, segments).is_no_worse(carried, _RESHAPING_ALLOWANCE):
                    break
            scene.insert([], segments)
    return found


def _versions(drawing: SpreadDrawing, edge: OldEdge, carried: Sequence[XY]) -> Iterator[EdgePath]:
    """Yield versions of an edge: with its own control points moved, then simplified from the carried one."""
    if not drawing.is_orthogonal(edge):
        controls, (first, last) = edge.curve or edge.points, drawing.end_shifts(edge)
        lengths = arc_lengths(controls)
        # Here the shift changes evenly from that of one end to that of the other.
        evenly = [
            translated(point, first + (last - first) * s / (lengths[-1] or 1.0))
            for point, s in zip(controls, lengths, strict=True)
        ]
        if edge.curve:
            yield from (EdgePath(sampled(curve), curve) for curve in (evenly, _mapped_spline(drawing, edge)))
        else:
            inner = [translated(point, drawing.shift(point)) for point in controls[1:-1]]
            yield from map(polyline_path, ([evenly[0], *inner, evenly[-1]], evenly))
        clearance, contact, stub = (
            drawing.spacing.clearance,
            drawing.spacing.contact,
            ARROW_STUB * drawing.spacing.arrow,
        )
        for tolerance, size in (
            (2 * clearance, inf),
            (clearance, inf),
            (contact, inf),
            (drawing.spacing.tolerance, clearance),
        ):
            points = simplify_pairs(carried, tolerance)
            if drawing.old.style is EdgeStyle.SMOOTH:
                corners = [rounded_corner(points, i, size, stub) for i in range(1, len(points) - 1)]
                yield path_through(points[0], corners, points[-1])
            else:
                yield polyline_path(points)
    yield polyline_path(carried)


def _mapped_spline(drawing: SpreadDrawing, edge: OldEdge) -> list[XY]:
    """Map the joints of a spline. Both handles of a joint are stretched alike, so the curve stays smooth."""
    joints = edge.curve[::3]
    shifts = [drawing.shift(joint) for joint in joints]
    for end, inner, shift in zip((0, -1), (1, -2), drawing.end_shifts(edge), strict=True):
        shifts[end] = shift
        if len(joints) > 2 and dist(joints[end], joints[inner]) < _END_REACH * drawing.spacing.arrow:
            shifts[inner] = shift  # This piece is an arrowhead, which keeps its length.
    curve = []
    for index, (x, y) in enumerate(edge.curve):
        at = round(index / 3)
        before, after = max(at - 1, 0), min(at + 1, len(joints) - 1)
        # A handle grows at the rate at which the joints on either side move apart.
        gain, extent = shifts[after] - shifts[before], complex(*joints[after]) - complex(*joints[before])
        x_rate, y_rate = (
            min(max(g / e, 0), _MOST_HANDLE_GROWTH) if e else 0
            for g, e in ((gain.real, extent.real), (gain.imag, extent.imag))
        )
        growth = complex(x_rate * (x - joints[at][0]), y_rate * (y - joints[at][1]))
        curve.append(translated((x, y), shifts[at] + growth))
    return curve
