"""First places for the missing vertices, with no regard for crossings.

``balancing`` gives each group its rough shape. Short distances in the plane are then made to follow those in
the graph, by the descent of Zheng, Pawar and Goodman (Graph drawing by stochastic gradient descent, 2019).
Each vertex heeds a fixed number of others, so that takes linear time.
"""

from collections.abc import Callable
from graphlib import TopologicalSorter
from itertools import islice
from math import sqrt
from random import Random

from upe_ref.instance import Instance
from upe_ref.layout.direct.balancing import balance
from upe_ref.layout.direct.hops import by_hops
from upe_ref.model.skeleton import Node
from upe_ref.setup.paths import components, missing_ends, missing_paths

_LEAST_RISE, _LONG = 0.25, 3.5
_NEAREST, _ROUNDS, _PACE, _HOLD = 32, 16, 2.0, 0.2
_DETOUR = 0.62
"""How far a long path gets with each edge."""


class Guess:
    def __init__(
        self, instance: Instance, drawn: list[complex], luck: Random, spend: Callable[[int], None]
    ) -> None:
        self._fixed, self._luck, self._spend = len(drawn), luck, spend
        self.places = drawn + [0j] * len(instance.missing_vertices)
        self._below: list[list[Node]] = [[] for _ in self.places]
        self._above: list[list[Node]] = [[] for _ in self.places]
        for tail, head in dict.fromkeys(instance.arcs):
            self._below[head].append(tail)
            self._above[tail].append(head)
        self._near = [below + above for below, above in zip(self._below, self._above, strict=True)]
        loose = [[node] for node in range(len(drawn), len(self.places)) if not self._near[node]]
        for paths in components(missing_paths(instance), len(drawn)):
            if group := missing_ends(paths, len(drawn)):
                balance(self.places, group, [(path.tail, path.head) for path in paths], luck, spend)
                self._relax(group)
                self._make_rise(group)
                if all(min(path.tail, path.head) >= len(drawn) for path in paths):
                    loose.append(group)
        self._shelve(loose)

    def _relax(self, group: list[Node]) -> None:
        places, start = self.places, {v: self.places[v] for v in group}
        springs = [
            (v, u, 1 + _DETOUR * (hops - 1), 1 / hops / hops)
            for v in group
            for u, hops in islice(by_hops([v], self._close_to), 1, _NEAREST)
        ]
        self._luck.shuffle(springs)
        for v in group:
            places[v] += (self._luck.random() - 0.5) / 8
        for done in range(_ROUNDS):
            self._spend(3 * len(springs))
            step = 0.04 + _PACE * (1 - done / _ROUNDS) ** 3
            for v, u, length, weight in springs:
                gap, share = places[v] - places[u], step * weight
                places[v] += gap * ((length / (abs(gap) + 1e-9) - 1) * (share if share < 1 else 1) / 2)
            for v in group:
                places[v] += 1j * _HOLD * (start[v] - places[v]).imag
            springs.reverse()

    def _close_to(self, node: Node) -> list[Node]:
        near, places = self._near[node], self.places
        self._spend(4 + 2 * len(near))
        return [other for other in near if abs(places[other] - places[node]) < _LONG]

    def _make_rise(self, group: list[Node]) -> None:
        """The mean of pushing heads up and pushing tails down, within what the drawn vertices allow."""
        places = self.places
        order = TopologicalSorter({v: [u for u in self._below[v] if u >= self._fixed] for v in group})
        rising = [*order.static_order()]
        pushed: list[dict[Node, float]] = [{}, {}]
        for height, sign, before in zip(pushed, (1, -1), (self._below, self._above), strict=True):
            for v in rising[::sign]:
                floors = [height.get(u, sign * places[u].imag) + _LEAST_RISE for u in before[v]]
                height[v] = max([sign * places[v].imag, *floors])
        for v in group:
            places[v] = complex(places[v].real, (pushed[0][v] - pushed[1][v]) / 2)

    def _shelve(self, groups: list[list[Node]]) -> None:
        """Put the groups that hang on nothing drawn in rows, to the right of all else."""
        places, loose = self.places, {v for group in groups for v in group}
        held = [place for v, place in enumerate(places) if v not in loose] or [0j]
        start = x = max(place.real for place in held) + 2
        y = top = min(place.imag for place in held)
        for group in sorted(groups, key=len, reverse=True):
            if x - start > 2 * sqrt(len(loose)):
                x, y = start, top + 1.5
            corner = complex(min(places[v].real for v in group), min(places[v].imag for v in group))
            for v in group:
                places[v] += complex(x, y) - corner
            x, top = max(places[v].real for v in group) + 1.5, max(top, *(places[v].imag for v in group))
