"""Where to try a box: on the ranks near its neighbours, in the gaps that it fits."""

from bisect import bisect_left, bisect_right
from heapq import nsmallest
from math import inf
from random import Random

from upe_ref.layout.boxes.frames import Frame, Rectangle
from upe_ref.layout.boxes.gaps import gaps
from upe_ref.layout.boxes.spacing import Spacing, ranks
from upe_ref.layout.problem import LayoutProblem
from upe_ref.layout.scene import Bound, Scene
from upe_ref.layout.spots import Place, Spot

_OFF_RANK, _ON_ROW, _STRAY = 2.6, 0.8, 0.2
_RANKS, _GAPS = 3, 4
_WINDOW = 30


class Slots:
    def __init__(self, site: LayoutProblem, spacing: Spacing, extent: Rectangle) -> None:
        self._spacing, self._extent = spacing, extent
        self._ranks, self._rows = ranks(site, spacing)
        after, before = bisect_right(self._ranks, extent.high), bisect_left(self._ranks, extent.low)
        self._beyond = self._ranks[after : after + 1] + self._ranks[max(before - 1, 0) : before]
        self._prices = dict.fromkeys(self._rows, _ON_ROW) | dict.fromkeys(self._ranks, 0.0)

    def price(self, vertex: Spot) -> float:
        """Of being off the ranks, and of making the drawing larger."""
        excess = self._extent.joined(Rectangle.around(vertex)).excess(self._extent)
        return self._prices.get(vertex.y, _OFF_RANK) + _STRAY * excess / vertex.unit

    def places(
        self,
        scene: Scene,
        vertex: Spot,
        ends: list[Spot],
        bounds: tuple[Bound, Bound],
        frames: list[Frame],
        luck: Random,
    ) -> list[Place]:
        unit, node_gap, _, _, clear, touch = self._spacing
        left, low, right, high = min(
            (f.old for f in frames), key=lambda r: r.right - r.left, default=self._extent
        )
        x = sum(end.x for end in ends) / len(ends) if ends else left + luck.random() * (right - left)
        inside = min(max(x, left + vertex.wide + clear), right - vertex.wide - clear)
        heights = self._heights(vertex, ends, *bounds, low + luck.random() * (high - low), luck)
        if frames:
            within = [y for y in self._ranks if max(low, bounds[0].y) < y < min(high, bounds[1].y)]
            heights += luck.sample(within, min(len(within), _RANKS))
        beyond = [y for y in self._beyond if bounds[0].y + touch < y < bounds[1].y - touch]
        heights += beyond if bounds[0].steps == bounds[1].steps == 1 else []
        own = [frame.wire for frame in frames]
        found: dict[Place, None] = {}
        for y in dict.fromkeys(heights):
            probe = Spot(x, y, unit, wide=vertex.wide + touch, tall=vertex.tall + touch)
            free = gaps(
                scene, probe, _WINDOW * unit, (node_gap - touch, max(clear, node_gap * 0.8) - touch), own
            )
            wishes = [(x, _GAPS), (x + unit * luck.gauss(0, 4), 1), *((end.x, 1) for end in ends[:4])]
            for wish, count in wishes + [(inside, _GAPS)] * bool(frames):
                spots = nsmallest(count, [(abs(gap.nearest(wish) - wish), gap.nearest(wish)) for gap in free])
                found.update({Place(at, y, unit): None for _, at in spots})
            found[Place(free[0].nearest(x), y, unit)] = found[Place(free[-1].nearest(x), y, unit)] = None
        return list(found)

    def _heights(
        self, vertex: Spot, ends: list[Spot], floor: Bound, roof: Bound, anywhere: float, luck: Random
    ) -> list[float]:
        """Between the bounds, leaving ranks for the vertices still to come."""
        rank_gap, slack = self._spacing.rank_gap, self._spacing.touch
        step = rank_gap + 2 * vertex.tall
        if floor.y > -inf and roof.y < inf:
            ideal = floor.y + (roof.y - floor.y) * floor.steps / (floor.steps + roof.steps)
        elif floor.y > -inf or roof.y < inf:
            ideal = floor.y + step * floor.steps if roof.y == inf else roof.y - step * roof.steps
        else:
            ideal = anywhere
        first = bisect_right(self._ranks, floor.y + slack) + floor.steps - 1
        fitting = self._ranks[first : max(bisect_left(self._ranks, roof.y - slack) - roof.steps + 1, 0)]
        fitting.sort(key=lambda y: abs(y - ideal))
        heights = fitting[:_RANKS] + luck.sample(fitting[_RANKS : 3 * _RANKS], len(fitting) > _RANKS)
        if floor.y > -inf and roof.y < inf and fitting:
            heights += [min(fitting), max(fitting)]
        others = nsmallest(2, self._rows, key=lambda y: abs(y - ideal))
        others += [e.y + (e.tall + rank_gap + vertex.tall) * (1 if e.y < ideal else -1) for e in ends[:2]]
        others.append(ideal + step * (luck.random() - 0.5))
        heights += [
            y for y in others if floor.y + slack < y < roof.y - slack and floor.steps == roof.steps == 1
        ]
        # A height that misses a rank by a rounding error would pay for it.
        return [
            next((r for r in heights if r in self._prices and abs(r - y) < slack), y)
            for y in (*heights, ideal)
        ]
