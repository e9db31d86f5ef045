"""Carrying an old drawing along with a spread, the ends of its routes fixed to their boxes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf

from upe_ref.geometry.shapes import XY
from upe_ref.layout.boxes.curves import between, lengths, moved, simplified, subdivided
from upe_ref.layout.boxes.geometry import clearance
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.problem import EdgeStyle, LayoutProblem, OldEdge, Spread
from upe_ref.layout.spots import Line, Spot, Wire


class Carrier:
    def __init__(self, site: LayoutProblem, spacing: Spacing, spread: Spread) -> None:
        self.old, self.spacing, self._spread = site, spacing, spread
        self._landmarks = {
            (x, y): Spot(*spread((x, y)), 0)
            for r in site.routes
            for x, y in r.points[1:-1]
            if site.style is EdgeStyle.POLYLINE
        }
        for x, y, width, height, shape, _ in site.boxes.values():
            self._landmarks[x, y] = Spot(*spread((x, y)), 0, wide=width / 2, tall=height / 2, shape=shape)
        self.site = replace(
            site,
            boxes={name: spread.box(box) for name, box in site.boxes.items()},
            routes=[OldEdge(route.tail, route.head, self._carried(route)) for route in site.routes],
            labels=[spread.box(label) for label in site.labels],
            clusters=[cluster._replace(box=spread.frame(cluster.box)) for cluster in site.clusters],
        )
        """Its routes pass every box on the same side as before. They may have kinks."""

    def shift(self, point: XY) -> complex:
        return complex(*self._spread(point)) - complex(*point)

    def end_shifts(self, route: OldEdge) -> list[complex]:
        """An end moves as its box does, if it is at its box."""
        shifts, slack = [], 2 * self.spacing.arrow
        for name, (x, y) in ((route.tail, route.points[0]), (route.head, route.points[-1])):
            box = self.old.boxes.get(name)
            if box and abs(x - box.x) < box.width / 2 + slack and abs(y - box.y) < box.height / 2 + slack:
                x, y = box.x, box.y
            shifts.append(self.shift((x, y)))
        return shifts

    def keeps_shape(self, route: OldEdge) -> bool:
        if len(route.points) < 2:
            return True
        first, *others = [*map(self.shift, route.points), *self.end_shifts(route)]
        return all(abs(shift - first) < self.spacing.touch * 1e-6 for shift in others)

    def is_orthogonal(self, route: OldEdge) -> bool:
        slack, style = self.spacing.touch / 2, self.old.style
        corners = simplified(route.points, slack / 4)
        if style is EdgeStyle.SMOOTH or (style is EdgeStyle.POLYLINE and len(corners) == 2):
            return False
        return all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < slack for a, b in pairwise(corners))

    def _carried(self, route: OldEdge) -> Sequence[XY]:
        if self.keeps_shape(route):
            return [self._spread(point) for point in route.points]
        first, last = self.end_shifts(route)
        corners = simplified(route.points, self.spacing.touch / 8)
        if route.tail == route.head and first == last:
            return [moved(point, first) for point in route.points]
        if self.is_orthogonal(route):
            return self._square(corners, first, last)
        ends = moved(corners[0], first), moved(corners[-1], last)
        if len(corners) == 2 and self.old.style is not EdgeStyle.SMOOTH and self._stays_straight(route, ends):
            return ends
        points = subdivided(route.points, self.spacing.clear / 2)
        along = lengths(points)
        fade = min(along[-1], self.spacing.unit / 2) or 1.0
        first, last = first - self.shift(points[0]), last - self.shift(points[-1])
        shifts = [
            self.shift(point) + first * max(1 - s / fade, 0) + last * max(1 - (along[-1] - s) / fade, 0)
            for point, s in zip(points, along, strict=True)
        ]
        return simplified(list(map(moved, points, shifts)), self.spacing.touch / 8)

    def _stays_straight(self, route: OldEdge, ends: tuple[XY, XY]) -> bool:
        """Whether the line between the new ends touches no box, and nothing changes sides."""
        old, new = _line(route.points[0], route.points[-1]), _line(*ends)
        own = [self.old.boxes[name][:2] for name in route[:2] if name in self.old.boxes]
        for (x, y), spot in self._landmarks.items():
            if 0 < (x - old.x) * old.dx + (y - old.y) * old.dy < old.length**2 and (x, y) not in own:
                before = (x - old.x) * old.dy - (y - old.y) * old.dx
                after = (spot.x - new.x) * new.dy - (spot.y - new.y) * new.dx
                if before * after < 0 or (spot.wide and spot.tall and clearance(new, spot, inf)[0] < 0):
                    return False
        return True

    def _square(self, corners: list[XY], first: complex, last: complex) -> list[XY]:
        """The segment at an end moves with that end. A straight route whose ends part gets a step."""
        upright = [abs(a[1] - b[1]) > abs(a[0] - b[0]) for a, b in pairwise(corners)]
        if len(corners) == 2:
            middle = between(corners[0], corners[1], 0.5)
            corners = [corners[0], middle, middle, corners[1]]
        points = [moved(corners[0], first), *map(self._spread, corners[1:-1]), moved(corners[-1], last)]
        for end, inner in ((0, 1), (-1, -2)):
            (x, y), (inner_x, inner_y) = points[end], points[inner]
            points[inner] = (x, inner_y) if upright[end] else (inner_x, y)
        return simplified(points, self.spacing.touch / 8)


def _line(one: XY, other: XY) -> Line:
    wire = Wire([Spot(*one, 0), Spot(*other, 0)])
    return Line(wire.tail, wire.head, wire)
