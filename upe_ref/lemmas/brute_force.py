"""Solutions and partial solutions in a face, by brute force. This is the truth that statements are tested on.

The search backtracks, first over a place for each missing vertex, and then over the curves for each edge.
``arrangements`` then finds all planar orders of the chosen curves. All pruning rests on one fact: erasing
vertices or curves from a drawing leaves a drawing. The time is exponential in k and in the number of legs
that have a choice of curves.

The search uses no lemma, no record and no solver. ``has_clean_partial_solution`` uses a record only to say
what to search for.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain, combinations, combinations_with_replacement, product

from upe_ref.lemmas.arrangements import (
    CurveEnd,
    CurveOrder,
    CurveOrders,
    CurveStore,
    StripCurve,
    VertexPlaces,
    arrangements,
)
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.s4_strips import FaceInstance, gates_of
from upe_ref.paper.s5_records import PartialSolution, Record, outer_bundles
from upe_ref.paper.s5_regions import Region
from upe_ref.setup.strips import Strip

Location = Sequence[Strip]
"""A place for missing vertices: the strips that the first, second and later vertices there get.

The search treats a location as its first strip, so that it does not try all the ways to slide vertices along
a chain of non-polar strips.
"""

CurveSets = Sequence[CurveOrder]
"""The sets of curves that may stand for one edge, with the smaller sets first."""


class Enumeration:
    """The backtracking search for all drawings of some missing vertices and edges.

    ``ways`` gives the choices for an edge. It is called once those ends of the edge that are among
    ``vertices`` have their places.
    """

    def __init__(
        self,
        vertices: Sequence[str],
        edges: Sequence[Edge],
        locations: Sequence[Location],
        ways: Callable[[Edge, Mapping[str, CurveEnd]], CurveSets],
        budget: Budget,
    ) -> None:
        self.locations, self._ways, self._budget = locations, ways, budget
        needs = [(edge, {edge.tail, edge.head}.intersection(vertices)) for edge in edges]
        self._needs = dict(sorted(needs, key=lambda pair: -len(pair[1])))
        """The vertices that each edge waits for. Links come first, since they rule out the most places."""
        self._order = sorted(vertices, key=lambda v: -sum(v in needs for needs in self._needs.values()))
        self._drawable: dict[object, bool] = {}
        self._known_ways: dict[object, CurveSets] = {}
        self._locations_of: dict[str, list[Location]] = {}

    def run(self) -> Iterator[tuple[VertexPlaces, CurveOrder, list[CurveOrders]]]:
        """Yield each choice of places and curves that can be drawn, with all of its arrangements."""
        for vertex in self._order:
            self._locations_of[vertex] = [
                r for r in self.locations if self._can_draw({r[0]: (vertex,)}, {vertex})
            ]
            if not self._locations_of[vertex]:
                return
        self._order.sort(key=lambda vertex: len(self._locations_of[vertex]))
        for placement in self._placements({}, 0):
            yield from ((placement, curves, found) for curves, found in self._draw(placement))

    def _placements(self, placement: VertexPlaces, count: int) -> Iterator[VertexPlaces]:
        """Place the vertices after the first ``count``, in every way that is not seen to fail.

        A new vertex is tested with each earlier one alone, which is often remembered, and then with all.
        """
        if count == len(self._order):
            yield placement
            return
        vertex, before = self._order[count], self._order[:count]
        groups = [*({vertex, other} for other in before), {vertex, *before}]
        groups = [group for group in groups if len(group) < len(self._order)]
        for location in self._locations_of[vertex]:
            there = placement.get(location[0], ())
            for place in range(len(there) + 1) if len(there) < len(location) else ():
                self._budget.spend()
                more = {**placement, location[0]: (*there[:place], vertex, *there[place:])}
                if all(self._can_draw(more, group) for group in groups):
                    yield from self._placements(more, count + 1)

    def _can_draw(self, placement: VertexPlaces, group: set[str]) -> bool:
        """Say whether a group of the placed vertices can be drawn if all other vertices are erased."""
        kept = {s: own for s, there in placement.items() if (own := tuple(v for v in there if v in group))}
        key = frozenset(kept.items())
        if key not in self._drawable:
            self._drawable[key] = next(self._draw(kept), None) is not None
        return self._drawable[key]

    def _draw(self, placement: VertexPlaces) -> Iterator[tuple[CurveOrder, list[CurveOrders]]]:
        """Yield all drawings of the edges whose missing ends all have a place."""
        ends = {vertex: CurveEnd(strip) for strip, there in placement.items() for vertex in there}
        choices = []
        for edge in (edge for edge, needs in self._needs.items() if needs <= ends.keys()):
            key = edge, ends.get(edge.tail), ends.get(edge.head)
            if key not in self._known_ways:
                self._known_ways[key] = self._ways(edge, ends)
            choices.append(self._known_ways[key])
            if not choices[-1]:
                return
        forced = tuple(curve for ways in choices if len(ways) == 1 for curve in ways[0])
        if found := arrangements(placement, forced, self._budget):
            yield from self._extend(placement, forced, found, [ways for ways in choices if len(ways) > 1])

    def _extend(
        self, placement: VertexPlaces, drawn: CurveOrder, found: list[CurveOrders], choices: list[CurveSets]
    ) -> Iterator[tuple[CurveOrder, list[CurveOrders]]]:
        """Draw the remaining edges. Drop the choices that no longer fit, and branch where fewest remain."""
        if not choices:
            yield drawn, found
            return
        fitting: list[dict[CurveOrder, list[CurveOrders]]] = []
        for ways in choices:
            fitting.append(self._fitting(placement, drawn, ways))
            if len(fitting[-1]) < 2:
                break
        fewest = min(fitting, key=len)
        rest = [*(list(ways) for ways in fitting if ways is not fewest), *choices[len(fitting) :]]
        for way, arranged in fewest.items():
            yield from self._extend(placement, drawn + way, arranged, rest)

    def _fitting(
        self, placement: VertexPlaces, drawn: CurveOrder, ways: CurveSets
    ) -> dict[CurveOrder, list[CurveOrders]]:
        """Return the choices for one edge that can be added to the drawn curves, with the arrangements."""
        fitting, failed = {}, list[CurveOrder]()
        for way in ways:
            if not any(set(part).issubset(way) for part in failed):
                if found := arrangements(placement, drawn + way, self._budget):
                    fitting[way] = found
                else:
                    failed.append(way)
        return fitting


# Solutions


@dataclass(frozen=True)
class Solution:
    """A drawing of the missing part, up to deformation."""

    places: dict[str, Strip]
    """The strip of each missing vertex."""
    curves: CurveOrder
    lines: CurveOrders

    def crossing(self, region: Region) -> tuple[Edge, ...]:
        """Return the edges whose curves cross the region's gate, from left to right."""
        return tuple(curve.edge for curve in self.lines.get(region.gate, ()))

    def restrict(self, region: Region) -> PartialSolution:
        """Return the partial solution that this solution induces in a region."""
        inside = region.strips
        return PartialSolution(
            region,
            frozenset(vertex for vertex, strip in self.places.items() if strip in inside),
            self.crossing(region)[:: 1 if region.is_below else -1],
            frozenset([edge for edge, strip in self.corners if strip in inside]),
        )

    @cached_property
    def corners(self) -> frozenset[tuple[Edge, Strip | None]]:
        """The pairs of an edge and a strip in which a curve for it leaves its drawn end. A link has None."""
        return frozenset((curve.edge, corner_of(curve)) for curve in self.curves)


def corner_of(curve: StripCurve) -> Strip | None:
    """Return the strip in which a curve leaves its drawn end, or None if it has no drawn end."""
    if isinstance(curve.start.item, int):
        return curve.start.strip
    return curve.end.strip if isinstance(curve.end.item, int) else None


def anywhere(face: FaceInstance) -> list[Location]:
    """Return the locations for *baseline solutions* (Section 3), which put any vertices into any strip."""
    return [[strip] * face.k for strip in face.strips]


def non_polar_runs(face: FaceInstance, repairs: Repair = REPAIRED) -> list[Location]:
    """Return the locations for *solutions* (Section 4), which give each vertex its own non-polar strip.

    Each maximal chain of non-polar strips is one location, and its vertices take the lowest strips.
    """
    runs: dict[Strip, list[Strip]] = {}
    for strip in face.strips:
        if face.is_non_polar(strip, repairs):
            runs[strip] = [*runs.pop(gates_of(strip.bottom)[0].below, []), strip]
    return list(runs.values())


def solutions(
    face: FaceInstance, locations: Sequence[Location], budget: Budget, *, repeats: bool
) -> Iterator[Solution]:
    """Yield all drawings of the missing part with its vertices at the given locations.

    With ``repeats``, a leg may be drawn several times, as the paper allows, with any set of different curves.
    """
    curves = CurveStore(face)

    def ways(edge: Edge, ends: Mapping[str, CurveEnd]) -> CurveSets:
        found = curves.joining(edge, ends)
        most = len(found) if repeats and edge in face.legs else 1
        return [chosen for size in range(most) for chosen in combinations(found, size + 1)]

    return drawings(Enumeration(face.missing, face.instance.missing_edges, locations, ways, budget))


def fits(face: FaceInstance, budget: Budget) -> bool:
    """Say whether there is a baseline solution. The face may be the outer one, and H may be disconnected."""
    return next(solutions(face, anywhere(face), budget, repeats=False), None) is not None


def drawings(enumeration: Enumeration) -> Iterator[Solution]:
    """Yield each arrangement that an enumeration finds as a ``Solution``."""
    location_at = {location[0]: location for location in enumeration.locations}
    for placement, curves, found in enumeration.run():
        for lines in found:
            yield _spread(placement, curves, lines, location_at)


def _spread(
    placement: VertexPlaces, curves: CurveOrder, lines: CurveOrders, location_at: Mapping[Strip, Location]
) -> Solution:
    """Move the vertices of each location from its first strip, where the search has them, to their own."""
    places = {}
    for first, vertices in placement.items():
        for vertex, strip in zip(vertices, location_at[first], strict=False):
            places[vertex] = strip
            if vertex != vertices[-1] and location_at[first][1] is not first:
                lines[gates_of(strip.top)[0]] = lines[vertex]
    return Solution(places, curves, lines)


# Partial solutions, whether or not they extend to solutions


def partial_solutions(
    region: Region, placed: frozenset[str], finished: Sequence[Edge], labels: Sequence[Edge], budget: Budget
) -> Iterator[PartialSolution]:
    """Yield the partial solutions that place and finish as given, with a curve on the gate for each label.

    ``finished`` and ``labels`` hold legs. The links are added as def:partial-solution demands. If the
    arguments contradict that definition, nothing is yielded, except that ``leaves_no_leg_out`` is not tested.
    """
    face, (curves, runs) = region.face, _prepared(region.face)
    links = [link for link in face.links if link.tail in placed or link.head in placed]
    whole = [*finished, *(link for link in links if link.tail in placed and link.head in placed)]
    labels = [*labels, *(link for link in links if link not in whole)]
    if not _is_allowed(region, placed, whole, labels):
        return

    def ways(edge: Edge, ends: Mapping[str, CurveEnd]) -> CurveSets:
        def at(vertex: str) -> list[CurveEnd]:
            if vertex in ends:
                return [ends[vertex]]
            return [corner for corner in curves.corners(edge) if corner.strip in region.strips]

        gate = [CurveEnd(region.strip, region.gate)]
        cut = []
        if edge in labels:
            cut = curves.of(edge, *((at(edge.tail), gate) if region.is_below else (gate, at(edge.head))))
        full = (
            [(curve,) for curve in curves.of(edge, at(edge.tail), at(edge.head))] if edge in whole else [()]
        )
        copies = combinations_with_replacement(cut, labels.count(edge))
        return [
            one + tuple(replace(c, copy=n) for n, c in enumerate(many)) for many in copies for one in full
        ]

    locations = [inside for run in runs if (inside := [s for s in run if s in region.strips])]
    edges = list(dict.fromkeys([*whole, *labels]))
    for drawing in drawings(Enumeration(sorted(placed), edges, locations, ways, budget)):
        yield drawing.restrict(region)


def has_clean_partial_solution(region: Region, record: Record, budget: Budget) -> bool:
    """Say whether some clean partial solution has the given record.

    Two things keep the search finite. For a placed vertex, it is enough to draw one curve for each of its
    letters, and then to copy that curve with every label that the record allows. For an unplaced vertex, legs
    need to be repeated only as often as the word repeats its letter.
    """
    face, placed = region.face, record.placed
    barred = frozenset().union(*set(outer_bundles(region, placed)) - record.pending)
    offered = {vertex: sorted(region.outgoing[vertex] - barred) for vertex in placed}
    choices = []
    for vertex in face.missing:
        count = record.word.count((vertex,))
        if vertex in placed:
            choices.append([offered[vertex][:1] * count])
        else:
            legs = [leg for leg in face.legs if leg in record.routed and face.missing_end(leg) == vertex]
            choices.append(
                [[*legs, *more] for more in combinations_with_replacement(legs, max(count - 1, 0))]
            )
    finished = [leg for leg in face.legs if leg in record.routed and face.missing_end(leg) in placed]
    for chosen in product(*choices):
        for partial in partial_solutions(region, placed, finished, [*chain(*chosen)], budget):
            copies = [offered.get(region.tail(e), [e]) if e in face.legs else [e] for e in partial.labels]
            copied = partial._replace(labels=tuple(label for copy in copies for label in copy))
            if copied.record == record and copied.is_clean and leaves_no_leg_out(copied):
                return True
    return False


def leaves_no_leg_out(partial: PartialSolution) -> bool:
    """Say whether each leg out of a placed vertex is finished or labels a curve (def:ps-placed-vertices)."""
    outgoing = partial.region.outgoing
    return all(outgoing[vertex] <= partial.routed.union(partial.labels) for vertex in partial.placed)


@lru_cache(maxsize=1)
def _prepared(face: FaceInstance) -> tuple[CurveStore, list[Location]]:
    return CurveStore(face), non_polar_runs(face)


def _is_allowed(region: Region, placed: frozenset[str], whole: list[Edge], labels: list[Edge]) -> bool:
    """Say whether def:partial-solution allows these finished edges and labels with this placed set."""
    unplaced = set(region.face.missing) - placed
    return (
        all(region.incoming[vertex].issubset(whole) for vertex in placed)
        and all(unplaced.isdisjoint((edge.tail, edge.head)) for edge in whole)
        and all(region.tail(edge) not in unplaced and region.head(edge) not in placed for edge in labels)
    )
