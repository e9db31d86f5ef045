"""Where to try a box: at a few heights near its ideal one, and at each height in the gaps that it fits.

The heights are mostly ranks (see ``spacing``). The gaps at one height are found by sorting the intervals that
the boxes and segments there block.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Container
from heapq import nsmallest
from math import inf
from random import Random
from typing import NamedTuple

from upe_ref.geometry.shapes import Rectangle
from upe_ref.layout.boxes.clusters import ClusterFrame
from upe_ref.layout.boxes.spacing import Spacing, ranks_and_rows
from upe_ref.layout.problem import LayoutProblem
from upe_ref.layout.scene import HeightLimit, Position, Scene, SceneEdge, SceneNode

_OFF_RANK_COST, _ON_ROW_COST = 2.6, 0.8
"""A box that is on no rank pays the first cost, or only the second if it is level with some old row."""

_OFF_LAYERS_COST, _REGULARITY_POWER = 14.0, 3
"""It pays up to this much more, by this power of the drawing's regularity, as it stands out among layers."""

_ENLARGING_COST = 0.4
"""A box pays this for each natural length by which it reaches beyond the old boxes."""

_RANKS, _ROWS, _GAPS = 3, 2, 4
"""A box tries this many of the nearest ranks and rows, and at each height this many of the nearest gaps."""

_NEIGHBOURS_FOR_X, _NEIGHBOURS_FOR_Y = 4, 2
"""A box also tries to be in line with this many of its neighbours, and one step from this many."""

_WINDOW, _RANDOM_REACH = 30, 4
"""Gaps are sought within the first distance. One is tried at a random distance with the second as its
standard deviation. Both are in natural lengths."""

_EDGE_GAP = 0.8
"""A box likes to stay this fraction of the gap between boxes away from an edge."""


class FreeInterval(NamedTuple):
    """A range of x in which nothing is in the way, and the part of it that also keeps the wanted margins.

    If no part keeps the margins, both inner bounds are the middle of the interval.
    """

    left: float
    right: float
    inner_left: float
    inner_right: float

    def nearest(self, x: float) -> float:
        return min(max(x, self.inner_left), self.inner_right)


def free_intervals(
    scene: Scene,
    probe: SceneNode,
    window: float,
    margins: tuple[float, float | None],
    ignored: Container[SceneEdge] = (),
) -> list[FreeInterval]:
    """Return the ranges in which the probe's centre can be at its height, from left to right.

    The ``margins`` are those to boxes and to segments. If the second is None, only boxes are in the way.
    Only what lies within the ``window`` on either side of the probe is sure to be seen. The first and the
    last interval are unbounded.
    """
    half_width, half_height, y = probe.half_width, probe.half_height, probe.y
    nodes, segments = scene.near(probe.x - window, y, 0, half_height, 2 * window, 0)
    scene.work += 3 * len(segments)
    blocked = [
        (box.x - box.half_width - half_width, box.x + box.half_width + half_width, margins[0])
        for box in nodes
        if box.half_width and abs(box.y - y) < box.half_height + half_height
    ]
    bottom, top = y - half_height, y + half_height
    for s in segments:
        if margins[1] is not None and s.bottom <= top and s.top >= bottom and s.edge not in ignored:
            one, two = s.left, s.right
            if s.dy:
                one = s.x + s.dx * (max(bottom, s.bottom) - s.y) / s.dy
                two = s.x + s.dx * (min(top, s.top) - s.y) / s.dy
            blocked.append((min(one, two) - half_width, max(one, two) + half_width, margins[1]))
    scene.work += 20 * len(blocked)
    # All that has been passed ends at `free`, and with its margins at `inner`.
    found, free, inner = [], -inf, -inf
    for left, right, margin in [*sorted(blocked), (inf, inf, 0.0)]:
        if left > free:
            middle = (free + left) / 2
            bounds = (inner, left - margin) if inner <= left - margin else (middle, middle)
            found.append(FreeInterval(free, left, *bounds))
        free, inner = max(free, right), max(inner, right + margin)
    return found


class Ranks:
    """The heights that suit new boxes, and candidate positions on them. ``extent`` bounds the old boxes."""

    def __init__(self, problem: LayoutProblem, spacing: Spacing, extent: Rectangle) -> None:
        self._spacing, self._extent = spacing, extent
        self._ranks, self._rows, regularity = ranks_and_rows(problem, spacing)
        self._costs = dict.fromkeys(self._rows, _ON_ROW_COST) | dict.fromkeys(self._ranks, 0.0)
        self._levels = sorted(self._costs)
        self._off_cost = _OFF_RANK_COST + _OFF_LAYERS_COST * regularity**_REGULARITY_POWER

    def _next_ranks(self, rectangle: Rectangle) -> list[float]:
        """Return the first rank after a rectangle and the last one before it."""
        after, before = bisect_right(self._ranks, rectangle.top), bisect_left(self._ranks, rectangle.bottom)
        return self._ranks[after : after + 1] + self._ranks[max(before - 1, 0) : before]

    def _snapped(self, y: float) -> float:
        """Return the rank or row that cannot be told from this height, or else the height itself."""
        at = bisect_left(self._levels, y - self._spacing.tolerance)
        return next((level for level in self._levels[at : at + 1] if level < y + self._spacing.tolerance), y)

    def cost(self, vertex: SceneNode) -> float:
        """Return what a vertex pays for being off the ranks, and for making the drawing larger."""
        growth = self._extent.union(vertex.rectangle()).growth_from(self._extent)
        return (
            self._costs.get(self._snapped(vertex.y), self._off_cost) + _ENLARGING_COST * growth / vertex.unit
        )

    def candidates(
        self,
        scene: Scene,
        vertex: SceneNode,
        neighbours: list[SceneNode],
        limits: tuple[HeightLimit, HeightLimit],
        frames: list[ClusterFrame],
        rng: Random,
        height: float | None = None,
    ) -> list[Position]:
        """Propose positions for a vertex of the clusters with these frames, all at ``height`` if it
        is given.
        """
        (unit, node_gap, _, _, clearance, contact, *_), (floor, roof) = self._spacing, limits
        homes = (frame.grown(scene) for frame in frames)
        home = min(homes, key=lambda each: each.right - each.left, default=self._extent)
        if neighbours:
            x = sum(other.x for other in neighbours) / len(neighbours)
        else:
            x = home.left + rng.random() * (home.right - home.left)
        x_at_home = min(
            max(x, home.left + vertex.half_width + clearance), home.right - vertex.half_width - clearance
        )
        anywhere = home.bottom + rng.random() * (home.top - home.bottom)
        heights = self._heights(vertex, neighbours, floor, roof, anywhere, rng)
        if frames:
            within = [y for y in self._ranks if max(home.bottom, floor.y) < y < min(home.top, roof.y)]
            heights += rng.sample(within, min(len(within), _RANKS))
            # A frame that is hemmed in at its sides may have to grow at an end, even against the flow.
            heights += self._next_ranks(home)
        if floor.steps == roof.steps == 1:
            heights += [y for y in self._next_ranks(self._extent) if floor.y + contact < y < roof.y - contact]
        own_frames = [frame.edge for frame in frames]
        margins = node_gap - contact, max(clearance, node_gap * _EDGE_GAP) - contact
        found: dict[Position, None] = {}
        for y in dict.fromkeys(heights) if height is None else [height]:
            probe = SceneNode(
                x, y, unit, half_width=vertex.half_width + contact, half_height=vertex.half_height + contact
            )
            free = free_intervals(scene, probe, _WINDOW * unit, margins, own_frames)
            # Each target is an x, with the number of gaps to try around it.
            targets = [(x, _GAPS), (x + unit * rng.gauss(0, _RANDOM_REACH), 1)]
            targets += [(other.x, 1) for other in neighbours[:_NEIGHBOURS_FOR_X]]
            for target, count in targets + [(x_at_home, _GAPS)] * bool(frames):
                nearest = nsmallest(
                    count, [(abs(gap.nearest(target) - target), gap.nearest(target)) for gap in free]
                )
                found.update({Position(at, y, unit): None for _, at in nearest})
            for outermost in (free[0], free[-1]):
                found[Position(outermost.nearest(x), y, unit)] = None
        return list(found)

    def _heights(
        self,
        vertex: SceneNode,
        neighbours: list[SceneNode],
        floor: HeightLimit,
        roof: HeightLimit,
        anywhere: float,
        rng: Random,
    ) -> list[float]:
        """Choose heights between the limits that leave ranks for the vertices that are still to come."""
        rank_gap, contact = self._spacing.rank_gap, self._spacing.contact
        step = rank_gap + 2 * vertex.half_height
        if floor.y > -inf and roof.y < inf:
            ideal = floor.y + (roof.y - floor.y) * floor.steps / (floor.steps + roof.steps)
        elif floor.y > -inf or roof.y < inf:
            ideal = floor.y + step * floor.steps if roof.y == inf else roof.y - step * roof.steps
        else:
            ideal = anywhere
        first = bisect_right(self._ranks, floor.y + contact) + floor.steps - 1
        fitting = self._ranks[first : max(bisect_left(self._ranks, roof.y - contact) - roof.steps + 1, 0)]
        fitting.sort(key=lambda y: abs(y - ideal))
        # The nearest ranks are joined by a random one from farther away, and by the two extreme ones.
        heights = fitting[:_RANKS] + rng.sample(fitting[_RANKS : 3 * _RANKS], len(fitting) > _RANKS)
        if floor.y > -inf and roof.y < inf and fitting:
            heights += [min(fitting), max(fitting)]
        off_ranks = nsmallest(_ROWS, self._rows, key=lambda y: abs(y - ideal))
        for other in neighbours[:_NEIGHBOURS_FOR_Y]:
            side = 1 if other.y < ideal else -1
            off_ranks.append(other.y + (other.half_height + rank_gap + vertex.half_height) * side)
        off_ranks.append(ideal + step * (rng.random() - 0.5))
        if floor.steps == roof.steps == 1:
            heights += [y for y in off_ranks if floor.y + contact < y < roof.y - contact]
        return [*map(self._snapped, (*heights, ideal))]
