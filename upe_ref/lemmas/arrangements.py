"""Upward curves through the strips of a face, and every planar way to draw a set of them.

Up to deformation, a curve is determined by its ends and the strips that it passes. Given the curves and the
places of the missing vertices, all that is left to choose is the order in which curves leave each vertex, and
the gap between curves in which each missing source lies. ``arrangements`` sweeps the strips from the bottom
up, keeps a list of all partial drawings, and branches on those choices. A drawing is dropped when two of its
curves reach the top of a strip in the wrong order. The time is exponential in the degrees.

This module is part of the brute force, and so uses no lemma, no record and no solver.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, product
from operator import attrgetter
from typing import NamedTuple

from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.drawing import Edge
from upe_ref.paper.s4_strips import FaceInstance, gates_of
from upe_ref.setup.strips import Gate, Strip

_MOST_FANS = 2000
"""A case is too large if the curves at one vertex have more orders. More would test more cases, slowly."""


class CurveEnd(NamedTuple):
    """The place where a curve starts or ends."""

    strip: Strip
    item: Gate | int | None = None
    """The gate or the drawn vertex on the strip's boundary, or None for a missing vertex inside the strip."""


@dataclass(frozen=True, eq=False)
class StripCurve:
    """An upward curve for a missing edge, up to deformation. Curves are compared by identity."""

    edge: Edge
    start: CurveEnd
    end: CurveEnd
    exits: dict[Strip, int]
    """For each strip passed, from the bottom up, the position in its top row where the curve leaves it."""
    copy: int = 0
    """A number that tells apart curves that are otherwise the same. The lower number runs on the left."""


CurveOrder = tuple[StripCurve, ...]
"""Some curves, from left to right."""

CurveOrders = dict[Gate | str, CurveOrder]
"""A drawing: the curves on each gate, and those just above each missing vertex. Empty ones may be absent."""

VertexPlaces = Mapping[Strip, Sequence[str]]
"""The missing vertices in each strip, from the bottom up."""


class CurveStore:
    """Makes the curves of a face, each only once, so that the caches below can go by identity."""

    def __init__(self, face: FaceInstance) -> None:
        self.face = face
        self._paths: dict[Strip, dict[Strip, list[tuple[Gate, ...]]]] = {}
        self._made: dict[tuple[Edge, CurveEnd, CurveEnd], list[StripCurve]] = {}
        self._corners: dict[tuple[str, bool], list[CurveEnd]] = defaultdict(list)
        for strip in face.strips:
            for row, is_tail in ((strip.bottom, True), (strip.top, False)):
                for item in row:
                    if not isinstance(item, Gate):
                        self._corners[face.names[item], is_tail].append(CurveEnd(strip, item))

    def corners(self, leg: Edge) -> list[CurveEnd]:
        """Return the places where a leg can leave its drawn end."""
        vertex = self.face.drawn_end(leg)
        return self._corners[vertex, vertex == leg.tail]

    def joining(self, edge: Edge, places: Mapping[str, CurveEnd]) -> list[StripCurve]:
        """Return every curve for an edge whose missing ends have the given places."""
        tails, heads = ([places[end]] if end in places else self.corners(edge) for end in edge[:2])
        return self.of(edge, tails, heads)

    def of(self, edge: Edge, starts: Sequence[CurveEnd], ends: Sequence[CurveEnd]) -> list[StripCurve]:
        """Return every curve for an edge from one of the starts to one of the ends."""
        return [curve for start in starts for end in ends for curve in self._between(edge, start, end)]

    def _between(self, edge: Edge, start: CurveEnd, end: CurveEnd) -> list[StripCurve]:
        if (edge, start, end) not in self._made:
            last = {} if end.item is None else {end.strip: end.strip.top.index(end.item)}
            self._made[edge, start, end] = [
                StripCurve(edge, start, end, {gate.below: gate.below.top.index(gate) for gate in path} | last)
                for path in self._paths_from(start.strip).get(end.strip, ())
            ]
        return self._made[edge, start, end]

    def _paths_from(self, first: Strip) -> dict[Strip, list[tuple[Gate, ...]]]:
        """Return the gates of each upward path from a strip, under the strip where the path ends."""
        if first not in self._paths:
            paths = self._paths[first] = {}
            stack: list[tuple[Strip, tuple[Gate, ...]]] = [(first, ())]
            while stack:
                strip, path = stack.pop()
                paths.setdefault(strip, []).append(path)
                stack += [(gate.above, (*path, gate)) for gate in gates_of(strip.top)]
        return self._paths[first]


def arrangements(placement: VertexPlaces, curves: Sequence[StripCurve], budget: Budget) -> list[CurveOrders]:
    """Return every planar way to draw the curves, with the missing vertices at the given places."""
    starting: dict[CurveEnd | str, list[StripCurve]] = defaultdict(list)
    ending: dict[str, set[StripCurve]] = defaultdict(set)
    strips = set(placement)
    for curve in curves:
        starting[curve.edge.tail if curve.start.item is None else curve.start].append(curve)
        strips.update(curve.exits)
        if curve.end.item is None:
            ending[curve.edge.head].add(curve)
    # Choices arise only in busy strips. Elsewhere curves may end or part, which can only drop drawings.
    busy = {end.strip for end in starting if isinstance(end, CurveEnd)}.union(placement)
    eventful = busy.union(curve.end.strip for curve in curves)
    found: list[CurveOrders] = [{}]
    for strip in sorted(strips, key=attrgetter("number")):
        if strip not in eventful and (passage := _passage(strip)):
            for lines in found:
                lines[passage[1]] = lines[passage[0]]
            continue
        budget.spend(len(found))
        if strip in busy:
            found = [
                lines
                for before in found
                for line, lines in _through(strip, placement.get(strip, ()), before, starting, ending, budget)
                if _leave(strip, line, lines)
            ]
        else:
            found = [lines for lines in found if _leave(strip, _entering(strip, lines), lines)]
        if not found:
            break
    return found


@lru_cache(maxsize=256)
def _passage(strip: Strip) -> tuple[Gate, Gate] | None:
    """Return the bottom gate and the top gate of a strip, if it has exactly one of each."""
    entries, exits = gates_of(strip.bottom), gates_of(strip.top)
    return (entries[0], exits[0]) if len(entries) == len(exits) == 1 else None


def _entering(strip: Strip, lines: CurveOrders) -> CurveOrder:
    """Return the curves that enter a strip through its bottom gates."""
    return sum([lines.get(item, ()) for item in strip.bottom if isinstance(item, Gate)], ())


def _through(
    strip: Strip,
    vertices: Sequence[str],
    before: CurveOrders,
    starting: Mapping[CurveEnd | str, list[StripCurve]],
    ending: Mapping[str, set[StripCurve]],
    budget: Budget,
) -> list[tuple[CurveOrder, CurveOrders]]:
    """Return each order in which curves can reach the top of a busy strip, with the drawing so far."""
    ways: list[tuple[CurveOrder, CurveOrders]] = [((), dict(before))]
    for item in strip.bottom:
        if new := starting.get(CurveEnd(strip, item)):
            budget.spend(len(ways) * len(_fans(tuple(new))))
            ways = [
                (line + fan, lines | ({item: fan} if isinstance(item, Gate) else {}))
                for line, lines in ways
                for fan in _fans(tuple(new))
            ]
        elif isinstance(item, Gate):
            ways = [(line + before.get(item, ()), lines) for line, lines in ways]
    for vertex in vertices:
        budget.spend(len(ways) * len(_fans(tuple(starting.get(vertex, ())))))
        ways = [
            (after, lines | {vertex: after})
            for line, lines in ways
            for after in _meet(strip, line, ending.get(vertex, set()), tuple(starting.get(vertex, ())))
        ]
    return ways


def _meet(
    strip: Strip, line: CurveOrder, incoming: set[StripCurve], outgoing: CurveOrder
) -> Iterator[CurveOrder]:
    """Yield each order just above a missing vertex, where its outgoing curves replace its incoming ones.

    The incoming curves must lie side by side. A source has none, and so can lie in any gap.
    """
    for gap in range(len(line) - len(incoming) + 1):
        if incoming.issuperset(line[gap : gap + len(incoming)]):
            left, right = line[:gap], line[gap + len(incoming) :]
            pairs = chain(product(left, outgoing), product(outgoing, right))
            if not any(_must_cross(first, second, strip) for first, second in pairs):
                yield from (left + fan + right for fan in _fans(outgoing))


def _leave(strip: Strip, line: CurveOrder, lines: CurveOrders) -> bool:
    """Enter the curves on the strip's top gates into ``lines``, or return False if two would cross."""
    if any(strip not in curve.exits for curve in line):
        return False
    exits = [curve.exits[strip] for curve in line]
    if exits != sorted(exits):
        return False
    for place, item in enumerate(strip.top):
        if isinstance(item, Gate) and place in exits:
            start = exits.index(place)
            lines[item] = line[start : start + exits.count(place)]
    return True


@lru_cache(maxsize=4096)
def _fans(curves: CurveOrder) -> list[CurveOrder]:
    """Return the *fans* of curves with one start: the orders in which no two cross where their ways part."""
    fans: list[CurveOrder] = [()]
    for curve in curves:
        fans = [
            (*fan[:place], curve, *fan[place:])
            for fan in fans
            for place in range(len(fan) + 1)
            if all(_may_be_left(other, curve) for other in fan[:place])
            and all(_may_be_left(curve, other) for other in fan[place:])
        ]
        if len(fans) > _MOST_FANS:
            raise OverBudgetError("too many orders of the curves at one vertex")
    return fans


@lru_cache(maxsize=4096)
def _may_be_left(left: StripCurve, right: StripCurve) -> bool:
    """Say whether, of two curves with one start, the first can leave it to the left of the second."""
    exits = zip(left.exits.values(), right.exits.values(), strict=False)
    in_order = left.edge != right.edge or left.copy <= right.copy
    return next((mine < other for mine, other in exits if mine != other), in_order)


@lru_cache(maxsize=4096)
def _must_cross(left: StripCurve, right: StripCurve, strip: Strip) -> bool:
    """Say whether two curves that pass a strip in this order later part in the opposite order."""
    for above, place in left.exits.items():
        if above.number >= strip.number and (other := right.exits.get(above, -1)) != place:
            return 0 <= other < place
    return False
