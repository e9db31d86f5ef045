"""All solutions in a face: every place for each vertex, every way for each edge, every order on the gates.

Vertices are added one at a time, and a choice is dropped as soon as what is there cannot be drawn. The time
is exponential in k and in the number of legs with a choice.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from upe_ref.lemmas.brute.curves import Curve, Curves, End, Line, Lines, Seats, arrangements
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.paper.faces import Face, gates_of
from upe_ref.paper.records import PartialSolution
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.setup.strips import Strip

Room = Sequence[Strip]
"""The strips that the vertices in one place take, from the lowest up."""

Ways = Sequence[Line]
"""The sets of curves that may stand for one edge."""


@dataclass(frozen=True)
class Solution:
    """A drawing of the missing part, up to deformation."""

    places: dict[str, Strip]
    curves: Line
    lines: Lines

    def crossing(self, region: Region) -> tuple[Edge, ...]:
        """The edges whose curves cross the region's gate, from left to right."""
        return tuple(curve.edge for curve in self.lines.get(region.gate, ()))

    def restrict(self, region: Region) -> PartialSolution:
        inside = region.strips
        return PartialSolution(
            region,
            frozenset(vertex for vertex, strip in self.places.items() if strip in inside),
            self.crossing(region)[:: 1 if region.is_below else -1],
            frozenset(curve.edge for curve in self.curves if corner_of(curve) in inside),
        )


def corner_of(curve: Curve) -> Strip | None:
    """The strip in which a curve leaves its drawn end, if it has one."""
    if isinstance(curve.start.item, int):
        return curve.start.strip
    return curve.end.strip if isinstance(curve.end.item, int) else None


def anywhere(face: Face) -> list[Room]:
    """For baseline solutions: any number of vertices in any strip."""
    return [[strip] * face.k for strip in face.strips]


def non_polar_runs(face: Face, repairs: Repair = REPAIRED) -> list[Room]:
    """For solutions: one vertex to a non-polar strip. In a run of such strips they take the lowest."""
    runs: dict[Strip, list[Strip]] = {}
    for strip in face.strips:
        if face.is_non_polar(strip, repairs):
            runs[strip] = [*runs.pop(gates_of(strip.bottom)[0].below, []), strip]
    return list(runs.values())


def solutions(face: Face, rooms: Sequence[Room], budget: Budget, *, repeats: bool) -> Iterator[Solution]:
    """With ``repeats``, a leg may be drawn several times: once from each of any set of corners."""
    curves = Curves(face)

    def ways(edge: Edge, ends: Mapping[str, End]) -> Ways:
        found = curves.joining(edge, ends)
        most = len(found) if repeats and edge in face.legs else 1
        return [chosen for size in range(most) for chosen in combinations(found, size + 1)]

    return Enumeration(face.missing, face.instance.missing_edges, rooms, ways, budget).run()


def fits(face: Face, budget: Budget) -> bool:
    """Whether there is a baseline solution. The face may be the outer one, and H need not be connected."""
    return next(solutions(face, anywhere(face), budget, repeats=False), None) is not None


class Enumeration(NamedTuple):
    vertices: Sequence[str]
    edges: Sequence[Edge]
    rooms: Sequence[Room]
    ways: Callable[[Edge, Mapping[str, End]], Ways]
    """Asked once the ends of the edge that are among ``vertices`` have their places."""
    budget: Budget

    def run(self) -> Iterator[Solution]:
        loose = [e for e in self.edges if e.tail not in self.vertices and e.head not in self.vertices]
        order = sorted(self.vertices, key=lambda v: -sum(v in (e.tail, e.head) for e in self.edges))
        drafts = self._draw(iter([({}, (), [{}])]), lambda _: [self.ways(edge, {}) for edge in loose])
        for place, vertex in enumerate(order):
            drafts = self._add(drafts, vertex, set(order[place + 1 :]))
        room_at = {room[0]: room for room in self.rooms}
        for seats, curves, found in drafts:
            for lines in found:
                yield _spread(seats, curves, lines, room_at)

    def _add(self, drafts: Iterator["_Draft"], vertex: str, later: set[str]) -> Iterator["_Draft"]:
        edges = [e for e in self.edges if vertex in (e.tail, e.head) and later.isdisjoint((e.tail, e.head))]

        def seated() -> Iterator[_Draft]:
            for seats, curves, found in drafts:
                for room in self.rooms:
                    there = seats.get(room[0], ())
                    for place in range(len(there) + 1) if len(there) < len(room) else ():
                        yield {**seats, room[0]: (*there[:place], vertex, *there[place:])}, curves, found

        def choices(seats: Seats) -> list[Ways]:
            ends = {other: End(strip) for strip, there in seats.items() for other in there}
            found = []
            for edge in edges:
                found.append(self.ways(edge, ends))
                if not found[-1]:
                    break
            return found

        return self._draw(seated(), choices)

    def _draw(self, drafts: Iterator["_Draft"], choices: Callable[[Seats], list[Ways]]) -> Iterator["_Draft"]:
        """Depth first, beginning with all the edges that have only one way."""
        for seats, curves, _ in drafts:
            self.budget.spend()
            open_edges = choices(seats)
            if not all(open_edges):
                continue
            forced = tuple(curve for ways in open_edges if len(ways) == 1 for curve in ways[0])
            open_edges = [ways for ways in open_edges if len(ways) > 1]
            stack = [(curves + forced, 0)]
            while stack:
                drawn, done = stack.pop()
                if found := arrangements(seats, drawn, self.budget):
                    if done == len(open_edges):
                        yield seats, drawn, found
                    else:
                        stack += [(drawn + way, done + 1) for way in reversed(open_edges[done])]


_Draft = tuple[Seats, Line, list[Lines]]


def _spread(seats: Seats, curves: Line, lines: Lines, room_at: Mapping[Strip, Room]) -> Solution:
    """The search keeps a room's vertices in its first strip. This gives each its own."""
    places = {}
    for first, vertices in seats.items():
        for vertex, strip in zip(vertices, room_at[first], strict=False):
            places[vertex] = strip
            if vertex != vertices[-1] and room_at[first][1] is not first:
                lines[gates_of(strip.top)[0]] = lines[vertex]
    return Solution(places, curves, lines)
