"""Carrying the old routes along with a spread, their ends fixed to their boxes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from math import dist, inf

from upe_ref.layout.boxes.curves import angular, arc, between, flattened, joined, simplified, subdivided
from upe_ref.layout.boxes.finishing import Harm
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.site import XY, EdgeStyle, NewRoute, Route, Site, Spread


class Carrier:
    def __init__(self, site: Site, spacing: Spacing, spread: Spread) -> None:
        self._site, self._spacing, self._spread = site, spacing, spread
        self.site = replace(
            site,
            boxes={name: spread.box(box) for name, box in site.boxes.items()},
            routes=[Route(route.tail, route.head, self._bent(route)) for route in site.routes],
            labels=[spread.box(label) for label in site.labels],
            clusters=[cluster._replace(box=spread.frame(cluster.box)) for cluster in site.clusters],
        )
        """Its routes follow the map closely, so they pass every box on the same side. They may have kinks."""

    def routes(self, stage: Stage) -> dict[int, NewRoute]:
        """For each route that changes shape, the version most like the old one that does no more harm."""
        scene, found = stage.scene, {}
        for index, route in enumerate(self._site.routes):
            if len(route.points) < 2 or self._is_shifted(route):
                continue
            scene.lift([], stage.old_lines[index])
            harm = Harm.of(scene, stage.old_lines[index])
            for found[index] in self._versions(route, self.site.routes[index].points):
                lines = stage.lines_of(route._replace(points=found[index].points))
                if Harm.of(scene, lines).is_within(harm, 2.0):
                    break
            scene.settle([], lines)
        return found

    def _shift(self, point: XY) -> complex:
        return complex(*self._spread(point)) - complex(*point)

    def _end_shifts(self, route: Route) -> list[complex]:
        """An end moves as its box does, if it is at its box."""
        shifts, slack = [], 2 * self._spacing.arrow
        for name, (x, y) in ((route.tail, route.points[0]), (route.head, route.points[-1])):
            box = self._site.boxes.get(name)
            if box and abs(x - box.x) < box.width / 2 + slack and abs(y - box.y) < box.height / 2 + slack:
                x, y = box.x, box.y
            shifts.append(self._shift((x, y)))
        return shifts

    def _is_shifted(self, route: Route) -> bool:
        first, *others = [*map(self._shift, route.points), *self._end_shifts(route)]
        return all(abs(shift - first) < self._spacing.touch * 1e-6 for shift in others)

    def _is_orthogonal(self, route: Route) -> bool:
        slack = self._spacing.touch / 2
        corners = simplified(route.points, slack / 4)
        square = all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < slack for a, b in pairwise(corners))
        return (
            square
            and self._site.style is not EdgeStyle.SMOOTH
            and (len(corners) > 2 or self._site.style is EdgeStyle.ORTHOGONAL)
        )

    def _bent(self, route: Route) -> Sequence[XY]:
        if len(route.points) < 2 or self._is_shifted(route):
            return [self._spread(point) for point in route.points]
        first, last = self._end_shifts(route)
        if route.tail == route.head:
            return [_moved(point, first) for point in route.points]
        if self._is_orthogonal(route):
            return self._square(simplified(route.points, self._spacing.touch / 8), first, last)
        points = subdivided(route.points, self._spacing.clear / 2)
        lengths = _lengths(points)
        fade = min(lengths[-1], self._spacing.unit / 2) or 1.0
        first, last = first - self._shift(points[0]), last - self._shift(points[-1])
        moved = [
            _moved(
                p, self._shift(p) + first * max(1 - s / fade, 0) + last * max(1 - (lengths[-1] - s) / fade, 0)
            )
            for p, s in zip(points, lengths, strict=True)
        ]
        return simplified(moved, self._spacing.touch / 8)

    def _square(self, corners: list[XY], first: complex, last: complex) -> list[XY]:
        """The segment at an end moves with that end. A straight route whose ends part gets a step."""
        upright = [int(abs(a[1] - b[1]) > abs(a[0] - b[0])) for a, b in pairwise(corners)]
        if len(corners) == 2:
            middle = between(corners[0], corners[1], 0.5)
            corners = [corners[0], middle, middle, corners[1]]
        points = [_moved(corners[0], first), *map(self._spread, corners[1:-1]), _moved(corners[-1], last)]
        for end, inner, is_upright in ((0, 1, upright[0]), (-1, -2, upright[-1])):
            (x, y), (inner_x, inner_y) = points[end], points[inner]
            points[inner] = (x, inner_y) if is_upright else (inner_x, y)
        return simplified(points, self._spacing.touch / 8)

    def _versions(self, route: Route, bent: Sequence[XY]) -> Iterator[NewRoute]:
        spacing, (first, last) = self._spacing, self._end_shifts(route)
        if self._is_orthogonal(route):
            yield angular(bent)
            return
        controls = route.curve or route.points
        lengths = _lengths(controls)
        evenly = [first + (last - first) * length / (lengths[-1] or 1.0) for length in lengths]
        anchors = [3 * round(k / 3) if route.curve else k for k in range(len(controls))]
        ends = {0: first, len(controls) - 1: last}
        if route.curve and len(controls) > 4:  # the arrowhead stays whole
            ends |= {
                k: shift
                for end, shift in ends.items()
                for k in (end - 3, end + 3)
                if k in anchors and dist(controls[k], controls[end]) < 2 * spacing.arrow
            }
        mapped = [ends.get(k, self._shift(controls[k])) for k in anchors]
        for shifts in (evenly, mapped):
            moved = list(map(_moved, controls, shifts))
            yield NewRoute(flattened(moved), moved) if route.curve else angular(moved)
            if route.tail == route.head:
                return
        for slack, cut in (
            (spacing.clear, inf),
            (spacing.touch, spacing.unit / 2),
            (spacing.touch / 8, spacing.touch),
        ):
            points = simplified(bent, slack)
            arcs = [arc(points, index, cut, 1.1 * spacing.arrow) for index in range(1, len(points) - 1)]
            yield (
                joined(points[0], arcs, points[-1])
                if self._site.style is EdgeStyle.SMOOTH
                else angular(points)
            )


def _moved(point: XY, shift: complex) -> XY:
    return point[0] + shift.real, point[1] + shift.imag


def _lengths(points: Sequence[XY]) -> list[float]:
    return [0.0, *accumulate(dist(*pair) for pair in pairwise(points))]
