"""All solutions in a face: every place for each vertex, every way for each edge, every order on the gates.

The time is exponential in k and in the number of legs with a choice.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from upe_ref.lemmas.brute.curves import CurveEnd, CurveOrder, CurveOrders, CurveStore, Seats, StripCurve
from upe_ref.lemmas.brute.enumeration import Enumeration, Room, Ways
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.paper.faces import FaceInstance, gates_of
from upe_ref.paper.records import PartialSolution
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.setup.strips import Strip


@dataclass(frozen=True)
class Solution:
    """A drawing of the missing part, up to deformation."""

    places: dict[str, Strip]
    curves: CurveOrder
    lines: CurveOrders

    def crossing(self, region: Region) -> tuple[Edge, ...]:
        """The edges whose curves cross the region's gate, from left to right."""
        return tuple(curve.edge for curve in self.lines.get(region.gate, ()))

    def restrict(self, region: Region) -> PartialSolution:
        inside = region.strips
        return PartialSolution(
            region,
            frozenset(vertex for vertex, strip in self.places.items() if strip in inside),
            self.crossing(region)[:: 1 if region.is_below else -1],
            frozenset([edge for edge, strip in self.corners if strip in inside]),
        )

    @cached_property
    def corners(self) -> frozenset[tuple[Edge, Strip | None]]:
        """Each edge, with each strip in which a curve for it leaves its drawn end."""
        return frozenset((curve.edge, corner_of(curve)) for curve in self.curves)


def corner_of(curve: StripCurve) -> Strip | None:
    """The strip in which a curve leaves its drawn end, if it has one."""
    if isinstance(curve.start.item, int):
        return curve.start.strip
    return curve.end.strip if isinstance(curve.end.item, int) else None


def anywhere(face: FaceInstance) -> list[Room]:
    """For baseline solutions: any number of vertices in any strip."""
    return [[strip] * face.k for strip in face.strips]


def non_polar_runs(face: FaceInstance, repairs: Repair = REPAIRED) -> list[Room]:
    """For solutions: one vertex to a non-polar strip. In a run of such strips they take the lowest."""
    runs: dict[Strip, list[Strip]] = {}
    for strip in face.strips:
        if face.is_non_polar(strip, repairs):
            runs[strip] = [*runs.pop(gates_of(strip.bottom)[0].below, []), strip]
    return list(runs.values())


def solutions(
    face: FaceInstance, rooms: Sequence[Room], budget: Budget, *, repeats: bool
) -> Iterator[Solution]:
    """With ``repeats``, a leg may be drawn several times: once from each of any set of corners."""
    curves = CurveStore(face)

    def ways(edge: Edge, ends: Mapping[str, CurveEnd]) -> Ways:
        found = curves.joining(edge, ends)
        most = len(found) if repeats and edge in face.legs else 1
        return [chosen for size in range(most) for chosen in combinations(found, size + 1)]

    return drawings(Enumeration(face.missing, face.instance.missing_edges, rooms, ways, budget))


def fits(face: FaceInstance, budget: Budget) -> bool:
    """Whether there is a baseline solution. The face may be the outer one, and H need not be connected."""
    return next(solutions(face, anywhere(face), budget, repeats=False), None) is not None


def drawings(enumeration: Enumeration) -> Iterator[Solution]:
    room_at = {room[0]: room for room in enumeration.rooms}
    for seats, curves, found in enumeration.run():
        for lines in found:
            yield _spread(seats, curves, lines, room_at)


def _spread(seats: Seats, curves: CurveOrder, lines: CurveOrders, room_at: Mapping[Strip, Room]) -> Solution:
    """The search keeps a room's vertices in its first strip. This gives each its own."""
    places = {}
    for first, vertices in seats.items():
        for vertex, strip in zip(vertices, room_at[first], strict=False):
            places[vertex] = strip
            if vertex != vertices[-1] and room_at[first][1] is not first:
                lines[gates_of(strip.top)[0]] = lines[vertex]
    return Solution(places, curves, lines)
