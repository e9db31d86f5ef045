"""The ways of a smooth or polyline edge among boxes.

Level rails run just below and just above each row of boxes. An edge stops on each rail that it passes, in a
gap between the things that cross there. Only so many stops are followed up on each rail, so the search gets
on even if every way has a crossing. The stops that are not needed are dropped afterwards.
"""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from math import ceil, isfinite

from upe_ref.layout.boxes.gaps import Gap, gaps
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.routing import pulled
from upe_ref.layout.scene import Scene, Ways
from upe_ref.layout.spots import Polyline, Spot, Wire

_STOP = 0.03
_MOST_RAILS = 120


class Rails(Ways):
    def __init__(self, scene: Scene, spacing: Spacing, wire: Wire, thorough: bool) -> None:
        super().__init__(wire)
        self._scene, self._spacing = scene, spacing
        self._beam, self._choice, self.most_lines = (16, 4, 6000) if thorough else (3, 2, 700)
        tail, head = wire.tail, wire.head
        self._is_free = head.y - tail.y < tail.tall + head.tall + spacing.clear or any(wire.ports)
        """Whether the route may also run level and fall."""
        self._beam *= 2 if self._is_free else 1
        self._window = abs(head.x - tail.x) / 2 + spacing.unit * (30 if thorough else 8)
        self._heights = self._rails(spacing.unit * (3 if self._is_free else 0))
        self._gaps: dict[int, tuple[list[Gap], list[float]]] = {}
        self._stops: dict[tuple[int, int], Spot] = {}
        self._rail: dict[Spot, int] = {}
        self._followed: Counter[int] = Counter()

    def _rails(self, beyond: float) -> list[float]:
        tail, head, unit, clear = self.wire.tail, self.wire.head, self._spacing.unit, self._spacing.clear
        low, high = min(tail.y, head.y) - beyond, max(tail.y, head.y) + beyond
        wide, tall = abs(head.x - tail.x) / 2 + 3 * unit, (high - low) / 2
        spots, _ = self._scene.near((tail.x + head.x) / 2, low + tall, wide, tall)
        self._scene.work += 10 * len(spots)
        sides = sorted({(b.y + s * (b.tall + clear), s) for b in spots if b.is_vertex for s in (-1, 1)})
        wanted = [(tail.y + head.y) / 2] if high - low < 2 * unit else []
        for (y, side), (next_y, next_side) in pairwise([(low, 1), *sides, (high, -1)]):
            if side > next_side:  # a channel between rows
                wanted += [y, next_y]
        wanted += [tail.y + tail.tall + clear, head.y - head.tall - clear]
        heights = [low]
        least, most = max(clear / 2, (high - low) / _MOST_RAILS), max(0.9 * unit, (high - low) / _MOST_RAILS)
        for y in [*sorted(y for y in wanted if low < y < high), high]:
            if (rise := y - heights[-1]) > least:
                steps = ceil(rise / most)
                heights += [y - rise * k / steps for k in reversed(range(steps))]
        return [y for y in heights if beyond or low < y < high - least]

    def is_open(self, stop: Spot) -> bool:
        return stop not in self._rail or self._followed[self._rail[stop]] < self._beam

    def onward(self, stop: Spot) -> Iterator[tuple[Spot, float]]:
        heights, head = self._heights, self.wire.head
        if stop in self._rail:
            rail = self._rail[stop]
            self._followed[rail] += 1
            rails = [rail + 1, rail, rail - 1] if self._is_free else [rail + 1]
        else:
            above, below = bisect_right(heights, stop.y + stop.tall), bisect_left(heights, stop.y - stop.tall)
            rails = [*range(below - 2 if self._is_free else bisect_right(heights, stop.y), above + 2)]
        near = abs(head.y - stop.y) < head.tall + 1.2 * head.unit
        if near or stop not in self._rail or self._rail[stop] >= len(heights) - 2:
            yield head, 0.0
        for rail in rails:
            if 0 <= rail < len(heights):
                for x in self._choices(stop, rail, near):
                    key = rail, round(x / self._spacing.touch)
                    if key not in self._stops:
                        self._stops[key] = Spot(x, heights[rail], stop.unit)
                        self._rail[self._stops[key]] = rail
                    yield self._stops[key], _STOP

    def _choices(self, stop: Spot, rail: int, near: bool) -> dict[float, None]:
        """Straight on, towards the head, where the wire ran before, and in the gaps beside those."""
        y, head, margin = self._heights[rail], self.wire.head, 1.2 * self._spacing.clear
        if rail not in self._gaps:
            probe = Spot((self.wire.tail.x + head.x) / 2, y, stop.unit, tall=self._spacing.touch)
            free = gaps(self._scene, probe, self._window, (margin, margin))
            self._gaps[rail] = free, sorted({x for gap in free for x in gap[2:] if isfinite(x)})
        free, marks = self._gaps[rail]
        share = (y - stop.y) / (head.y - stop.y) if min(stop.y, head.y) < y < max(stop.y, head.y) else 0.5
        leaving, arriving = (port[0] if port else 0.0 for port in self.wire.ports)
        start, goal = stop.x + leaving * stop.is_vertex, head.x + arriving
        wishes = [(start, self._choice), (start + share * (goal - start), self._choice // 2)]
        found = [
            a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)
            for a, b in pairwise(self.wire.spots)
            if a.y < y <= b.y
        ] * (len(self.wire.spots) > 2)
        for x, count in wishes + [(goal, self._choice // 2)] * near:
            at = bisect_left(marks, x)
            found += marks[max(at - count, 0) : at + count]
            found.append(free[bisect_left(free, x, key=lambda gap: gap.right)].nearest(x))
            found += [x] * any(self.wire.ports)
        return dict.fromkeys(found)

    def tidied(self, path: Polyline) -> Polyline:
        return pulled(self._scene, path, self.wire)
