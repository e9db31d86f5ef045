"""The natural length at each place.

A drawing may be dense in one part and sparse in another, so lengths are judged locally. The natural length
is one value for the whole drawing, lowered near clusters of drawn vertices and rising with the distance
from them.
"""

from heapq import nsmallest
from math import sqrt
from statistics import median

from upe_ref.geometry.spatial_index import SpatialIndex, cells_along
from upe_ref.layout.spots import Polyline, Spot, distance

_CLUSTER = 5
"""So many vertices close together set a length of their own."""

_GROWTH = 0.35
_SMALLEST_SHARE = 1e-5


class Ruler:
    """The natural length, from the drawn vertices and edges and the number of all vertices."""

    def __init__(self, vertices: list[Spot], edges: list[Polyline], count: int) -> None:
        spots = vertices + [bend for edge in edges for bend in edge[1:-1]]
        self.longest = 1.0
        if len(spots) > 1:
            xs, ys = [spot.x for spot in spots], [spot.y for spot in spots]
            spacing = 0.6 * (max(xs) - min(xs) + max(ys) - min(ys)) / sqrt(count)
            typical = median(distance(edge[0], edge[-1]) for edge in edges) if edges else spacing
            self.longest = sqrt(spacing * min(max(typical, spacing), 3 * spacing))
        self._clusters: SpatialIndex[tuple[complex, float]] = SpatialIndex()
        index: SpatialIndex[Spot] = SpatialIndex()
        side = self.longest
        for vertex in vertices:
            index.add(vertex, cells_along(side, vertex.x, vertex.y, vertex.x, vertex.y, 0, 0))
        for vertex in vertices:
            x, y = vertex.x, vertex.y
            near = [
                distance(vertex, v)
                for v in index.within(cells_along(side, x, y, x, y, 1.2 * side, 1.2 * side))
            ]
            if len(near) >= _CLUSTER and (unit := 0.8 * nsmallest(_CLUSTER, near)[-1]) < 0.9 * self.unit_at(
                x, y
            ):
                reach = (side - unit) / _GROWTH
                cluster = complex(x, y), max(unit, _SMALLEST_SHARE * side)
                self._clusters.add(cluster, cells_along(side, x, y, x, y, reach, reach))

    def unit_at(self, x: float, y: float) -> float:
        least, place = self.longest, complex(x, y)
        if self._clusters.items:
            for centre, unit in self._clusters.within(cells_along(least, x, y, x, y, 0, 0)):
                if (here := unit + _GROWTH * abs(place - centre)) < least:
                    least = here
        return least
