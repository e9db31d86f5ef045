"""The backtracking behind brute force: first a seat for each vertex, and then a way for each edge.

All pruning rests on one fact: what is left of a drawing when vertices or curves are erased is a drawing.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence

from upe_ref.lemmas.brute.curves import CurveEnd, CurveOrder, CurveOrders, Seats, arrangements
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.setup.strips import Strip

Room = Sequence[Strip]
"""The strips that the vertices in one place take, from the lowest up."""

Ways = Sequence[CurveOrder]
"""The sets of curves that may stand for one edge, the smaller first."""


class Enumeration:
    """``ways`` is asked once the ends of the edge that are among ``vertices`` have their places."""

    def __init__(
        self,
        vertices: Sequence[str],
        edges: Sequence[Edge],
        rooms: Sequence[Room],
        ways: Callable[[Edge, Mapping[str, CurveEnd]], Ways],
        budget: Budget,
    ) -> None:
        self.rooms, self._ways, self._budget = rooms, ways, budget
        needs = [(edge, {edge.tail, edge.head}.intersection(vertices)) for edge in edges]
        self._needs = dict(sorted(needs, key=lambda pair: -len(pair[1])))
        """Links come first, since they rule out most pairs of seats."""
        self._order = sorted(vertices, key=lambda v: -sum(v in needs for needs in self._needs.values()))
        self._drawable: dict[object, bool] = {}
        self._known_ways: dict[object, Ways] = {}
        self._rooms_of: dict[str, list[Room]] = {}

    def run(self) -> Iterator[tuple[Seats, CurveOrder, list[CurveOrders]]]:
        """Each choice of seats and curves, with its arrangements. The seats are in rooms' first strips."""
        for vertex in self._order:
            self._rooms_of[vertex] = [r for r in self.rooms if self._can_draw({r[0]: (vertex,)}, {vertex})]
            if not self._rooms_of[vertex]:
                return
        self._order.sort(key=lambda vertex: len(self._rooms_of[vertex]))
        for seats in self._seatings({}, 0):
            yield from ((seats, curves, found) for curves, found in self._draw(seats))

    def _seatings(self, seats: Seats, count: int) -> Iterator[Seats]:
        """A new vertex is tried with each other one, and then with all."""
        if count == len(self._order):
            yield seats
            return
        vertex, before = self._order[count], self._order[:count]
        groups = [*({vertex, other} for other in before), {vertex, *before}]
        groups = [group for group in groups if len(group) < len(self._order)]
        for room in self._rooms_of[vertex]:
            there = seats.get(room[0], ())
            for place in range(len(there) + 1) if len(there) < len(room) else ():
                self._budget.spend()
                more = {**seats, room[0]: (*there[:place], vertex, *there[place:])}
                if all(self._can_draw(more, group) for group in groups):
                    yield from self._seatings(more, count + 1)

    def _can_draw(self, seats: Seats, group: set[str]) -> bool:
        kept = {s: own for s, there in seats.items() if (own := tuple(v for v in there if v in group))}
        key = frozenset(kept.items())
        if key not in self._drawable:
            self._drawable[key] = next(self._draw(kept), None) is not None
        return self._drawable[key]

    def _draw(self, seats: Seats) -> Iterator[tuple[CurveOrder, list[CurveOrders]]]:
        """The edges that need no other vertex than these."""
        ends = {vertex: CurveEnd(strip) for strip, there in seats.items() for vertex in there}
        choices = []
        for edge in (edge for edge, needs in self._needs.items() if needs <= ends.keys()):
            key = edge, ends.get(edge.tail), ends.get(edge.head)
            if key not in self._known_ways:
                self._known_ways[key] = self._ways(edge, ends)
            choices.append(self._known_ways[key])
            if not choices[-1]:
                return
        forced = tuple(curve for ways in choices if len(ways) == 1 for curve in ways[0])
        if found := arrangements(seats, forced, self._budget):
            yield from self._extend(seats, forced, found, [ways for ways in choices if len(ways) > 1])

    def _extend(
        self, seats: Seats, drawn: CurveOrder, found: list[CurveOrders], choices: list[Ways]
    ) -> Iterator[tuple[CurveOrder, list[CurveOrders]]]:
        """Drop the ways that no longer fit, and branch on an edge with the fewest."""
        if not choices:
            yield drawn, found
            return
        fitting: list[dict[CurveOrder, list[CurveOrders]]] = []
        for ways in choices:
            fitting.append(self._fitting(seats, drawn, ways))
            if len(fitting[-1]) < 2:
                break
        fewest = min(fitting, key=len)
        rest = [*(list(ways) for ways in fitting if ways is not fewest), *choices[len(fitting) :]]
        for way, arranged in fewest.items():
            yield from self._extend(seats, drawn + way, arranged, rest)

    def _fitting(self, seats: Seats, drawn: CurveOrder, ways: Ways) -> dict[CurveOrder, list[CurveOrders]]:
        fitting, failed = {}, list[CurveOrder]()
        for way in ways:
            if not any(set(part).issubset(way) for part in failed):
                if found := arrangements(seats, drawn + way, self._budget):
                    fitting[way] = found
                else:
                    failed.append(way)
        return fitting
