"""Removing the faults of a tangle by local search.

The ends of faulty segments move to better places. A fault that stays gets heavier, until other faults are
accepted in its place: the breakout method of Morris (1993). One that stays long earns its edge a bend.
Pendant trees always fit, so they are hung in last, and do not hold back the vertices that they hang on.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from random import Random

from upe_ref.layout.direct.moving import Weights, improve, scatter
from upe_ref.layout.direct.tangle import Fault, Segment, Tangle
from upe_ref.model.skeleton import Node

_PLACES, _LONG = 20, 2.0
_WEIGHT, _HEAVIER, _BEND_WEIGHT, _MOST_BENDS = 3.0, 2.0, 20.0, 4
_STRICT, _SETTLING = Weights(1e6), 3
_HOPELESS = 2
"""With so many faults for each edge, the search does not go on."""

_PATIENCE = 60
"""The search ends after so many rounds in a row in which the faults were no fewer than ever before."""


class Untangling:
    def __init__(self, tangle: Tangle, arcs: Sequence[tuple[Node, Node]], luck: Random) -> None:
        self.tangle, self._luck = tangle, luck
        self.routes = [[*arc] for arc in arcs]
        """The nodes of each missing edge."""
        self._segments: list[list[Segment]] = [[] for _ in arcs]
        self._edge_of: dict[Segment, int] = {}
        self._weights = Weights(_WEIGHT)
        self._vertices = len(tangle.at)

    def run(self, tired: Callable[[], bool]) -> None:
        pendant = self._pendant()
        for edge in range(len(self.routes)):
            if edge not in pendant:
                self._lay(edge, self.routes[edge])
        self._settle()
        self._untangle(tired)
        for edge, leaf in reversed(pendant.items()):
            self._lay(edge, self.routes[edge])
            self._hang(leaf)
        self._untangle(tired)
        self._weights = _STRICT
        for _ in range(_SETTLING):
            self._settle()

    def faulty(self) -> set[int]:
        return {self._edge_of[s] for fault in self.tangle.faults for s in fault if s in self._edge_of}

    def _lay(self, edge: int, route: list[Node]) -> None:
        for segment in self._segments[edge]:
            self.tangle.remove(segment)
        self.routes[edge] = route
        self._segments[edge] = [self.tangle.add(tail, head) for tail, head in pairwise(route)]
        self._edge_of.update(dict.fromkeys(self._segments[edge], edge))

    def _settle(self) -> None:
        for node in range(self.tangle.fixed, len(self.tangle.at)):
            if self.tangle.at[node]:
                here = self.tangle.place(node)
                places = [scatter(here, 0.7, self._luck) for _ in range(_PLACES // 2)]
                improve(self.tangle, node, places, self._weights)

    def _untangle(self, tired: Callable[[], bool]) -> None:
        tangle, luck = self.tangle, self._luck
        fewest, idle = len(tangle.faults), 0
        while 0 < len(tangle.faults) < _HOPELESS * len(self.routes) and idle < _PATIENCE and not tired():
            moved: set[Node] = set()
            for fault in sorted(tangle.faults):
                ends = [end for segment in fault for end in tangle.ends[segment] if end >= tangle.fixed]
                for node in sorted(ends, key=lambda _: luck.random()):
                    if fault in tangle.faults and node not in moved and tangle.at[node]:
                        moved.add(node)
                        self._jump(node)
                if fault in tangle.faults:
                    self._weights[fault] = self._weights.get(fault, _WEIGHT) + _HEAVIER
                    self._bend(fault, at_once=not ends)
            fewest, idle = (len(tangle.faults), 0) if len(tangle.faults) < fewest else (fewest, idle + 1)

    def _jump(self, node: Node) -> None:
        tangle, luck = self.tangle, self._luck
        ends = [tangle.place(sum(tangle.ends[segment]) - node) for segment in tangle.at[node]]
        centres = [tangle.place(node), sum(ends) / len(ends), *ends]
        places = []
        for _ in range(_PLACES):
            one, other, share = luck.choice(centres), luck.choice(centres), luck.random()
            places.append(scatter(one + share * share * (other - one), 1.2, luck))
        improve(tangle, node, places, self._weights)

    def _hang(self, leaf: Node) -> None:
        """Look ever closer to the leaf's neighbour, where there has to be room."""
        tangle, segment = self.tangle, self.tangle.at[leaf][0]
        anchor, reach = tangle.place(sum(tangle.ends[segment]) - leaf), 1.2
        while reach > 1 or (reach > 0.01 and not tangle.is_sound(segment)):
            places = [scatter(anchor, reach, self._luck) for _ in range(_PLACES)]
            improve(tangle, leaf, places, _STRICT)
            reach *= 0.7

    def _bend(self, fault: Fault, *, at_once: bool) -> None:
        """Give a bend to the longer of the segments. The longer it is, the sooner."""
        tangle = self.tangle
        spans = [
            (abs(tangle.place(tangle.ends[s][0]) - tangle.place(tangle.ends[s][1])), s)
            for s in fault
            if s in self._edge_of and len(self._segments[self._edge_of[s]]) <= _MOST_BENDS
        ]
        length, segment = max(spans, default=(0, 0))
        due = at_once or self._weights[fault] * max(1, length / _LONG) > _BEND_WEIGHT
        if length and due and fault[0] != fault[1]:
            edge = self._edge_of[segment]
            route, index = self.routes[edge], self._segments[edge].index(segment) + 1
            middle = sum(map(tangle.place, tangle.ends[segment])) / 2
            bend = tangle.add_node(scatter(middle, 0.1, self._luck))
            self._lay(edge, [*route[:index], bend, *route[index:]])
            self._jump(bend)

    def _pendant(self) -> dict[int, Node]:
        """The edges of pendant trees, each with its outer end, from the leaves inward."""
        at: list[set[int]] = [set() for _ in range(self._vertices)]
        for edge, route in enumerate(self.routes):
            for end in route:
                at[end].add(edge)
        pendant, queue = {}, [*range(self.tangle.fixed, self._vertices)]
        for node in queue:
            if node >= self.tangle.fixed and len(at[node]) == 1:
                edge = at[node].pop()
                pendant[edge] = node
                queue.append(sum(self.routes[edge]) - node)
                at[queue[-1]].remove(edge)
        return pendant
