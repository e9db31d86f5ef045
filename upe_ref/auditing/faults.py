"""Finding the faults of an aligned drawing, under one tolerance.

``Inspection`` takes these steps.

1. It matches each drawn edge of the instance with an edge of the drawing, and measures how far each old
   vertex and edge is off. An edge is unchanged if it follows the instance's polyline, or if it has the same
   points as in the instance's file.
2. It puts back exactly the old parts that are within the tolerance, and leaves everything else alone.
3. It flattens the curves.

The faults are then yielded lazily in three groups: differences from the instance, parts of edges that do not
rise, and contacts (crossings, touchings and overlaps). Distances are kept as their squares throughout.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import combinations, islice, pairwise
from typing import NamedTuple

from upe_ref.auditing.alignment import AlignedDrawing
from upe_ref.auditing.report import Fault, FaultKind, brief_point, full_point
from upe_ref.geometry.exact import (
    Deviation,
    ExactLine,
    Positions,
    deviation,
    distinct,
    format_distance,
    lies_on,
    polyline_deviation,
    rises,
)
from upe_ref.geometry.exact_curves import ExactEdge, first_tolerance, flatten_edges
from upe_ref.geometry.intersections import Incidence, intersections
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import shown
from upe_ref.model.notes import some, warning
from upe_ref.model.numbers import Point, turn

_MOST_CONTACTS = 10_000
"""The warning about old edges as their file shows them looks at no more contacts than this."""

_NEIGHBOURS_COMPARED = 8
"""Among many parallel edges, an old one is compared with this many on either side, and not with all."""

_FINER_FOR_COMPARING = 100
"""A curve is flattened this many times more finely to compare it with an old edge."""
_FINER_FOR_WARNING = 10
"""A curve is flattened this many times more finely in ``_contacts_with_source_edges``."""

_AREA_BITS = 256
"""Areas are rounded to this many binary places, which keeps their numbers short."""

_JOINED = ", where an end was joined to the centre of its vertex"


class Inspection:
    """The faults of a drawing if its old points may be off by the distance whose square is ``allowed``."""

    def __init__(self, aligned: AlignedDrawing, allowed: Decimal) -> None:
        self._aligned, self._allowed, drawn = aligned, allowed, aligned.instance.drawn
        self._positions, self._edges = dict(aligned.positions), list(aligned.edges)
        self._flatness = first_tolerance(self._positions, self._edges)
        """This is the tolerance to which curves are flattened at first."""
        self._moves = {
            name: deviation(aligned.positions[name], old)
            for name, old in drawn.vertices.items()
            if name in aligned.positions
        }
        self._matches = _match_edges(drawn, aligned.source_edges, aligned.edges, self._flatness)
        squares = [off.square for off in (*self._moves.values(), *(match.off for match in self._matches))]
        self.widest = max(squares, default=Decimal(0))
        """This is the square of the greatest distance by which an old part is off."""
        self._put_back = [square for square in squares if 0 < square <= allowed]
        self._positions |= {name: move.wanted for name, move in self._moves.items() if move.square <= allowed}
        self._as_in_source = []
        """These old edges are as in the instance's file, which differs a little from the instance."""
        for old, new, off, against_source in self._matches:
            if off.square <= allowed:
                self._edges[new] = ExactEdge(*drawn.edges[old])
                if against_source and aligned.source_edges[old][:4] != self._edges[new][:4]:
                    self._as_in_source.append(new)
        self._flat = flatten_edges(self._positions, self._edges, self._flatness)

    def drawing(self) -> Drawing:
        """Return the polyline drawing that is judged."""
        pairs = zip(self._edges, self._flat.lines, strict=True)
        return Drawing(self._positions, tuple(Edge(*edge.ends, line[1:-1]) for edge, line in pairs))

    def faults(self) -> Iterator[Fault]:
        """Yield all faults. The sweep for contacts runs only as far as they are asked for."""
        yield from self._differences()
        yield from self._non_rising_parts()
        yield from self._contacts()

    def _differences(self) -> Iterator[Fault]:
        aligned, positions, drawn = self._aligned, self._positions, self._aligned.instance.drawn
        for fault in aligned.faults:
            if fault.kind is FaultKind.MISSING_EDGE and positions.keys() >= set(fault.edges[0]):
                fault = fault._replace(expected=tuple(positions[end] for end in fault.edges[0]))
            yield fault._replace(places=tuple(positions[v] for v in fault.vertices if v in positions))
        for name, (square, found, wanted) in self._moves.items():
            if square > self._allowed:
                what = f"vertex {shown(name)} is at {full_point(aligned.written(found))}"
                message = f"{what}, but {self._in_instance(wanted)}: off by {format_distance(square)}"
                both = found, wanted
                yield Fault(FaultKind.MOVED_VERTEX, message, (name,), places=both, expected=both)
        for old, new, (square, found, wanted), _ in self._matches:
            if square > self._allowed:
                edge, line = self._edges[new], drawn.polyline(drawn.edges[old])
                what = f"it has {self._text(found)} where {self._in_instance(wanted, briefly=True)}"
                message = f"edge {edge} has changed its route: {what}: off by {format_distance(square)}"
                yield Fault(FaultKind.CHANGED_ROUTE, message, (), (edge.ends,), (new,), (found,), line)

    def _non_rising_parts(self) -> Iterator[Fault]:
        for number, edge in enumerate(self._edges):
            for start, end in edge.non_rising_parts(self._positions):
                way = "against" if rises(end, start) else "at right angles to"
                what = f"runs {way} the flow from {self._text(start)} to {self._text(end)}"
                if edge.tail == edge.head or start == end:
                    what = f"starts and ends at {self._text(self._positions[edge.tail])}"
                elif any({start, end} == set(join) for join in self._joins(edge)):
                    what += _JOINED
                message = f"edge {edge} {what}"
                yield Fault(FaultKind.NOT_RISING, message, (), (edge.ends,), (number,), (start, end))

    def _contacts(self) -> Iterator[Fault]:
        """Yield the contacts, and say of each if joining or flattening may have caused it."""
        curved = set(self._flat.curved)
        for fault in _contacts(self._positions, self._edges, self._flat.lines, self._text):
            joins = (join for number in fault.numbers for join in self._joins(self._edges[number]))
            if any(lies_on(fault.places[0], *join) for join in joins):
                fault = fault._replace(message=fault.message + _JOINED)
            elif curved.intersection(fault.numbers):
                remark = f", once flattened to within {self._flat.finest:g}"
                fault = fault._replace(message=fault.message + remark)
            yield fault

    def notes(self, verified: bool) -> Iterator[str]:
        """Yield a sentence for each way in which the judged drawing differs from the file."""
        edges, flat = self._edges, self._flat
        if self._put_back:
            most = format_distance(max(self._put_back))
            yield f"old vertices and routes were put back by at most {most}: {len(self._put_back)} in all"
        if curves := [edges[number] for number in flat.curved]:
            yield f"curves were flattened to within {self._flatness:g}, or more finely: {some(curves)}"
        if verified and (close := [edges[number] for number in flat.close]):
            what = f"curves come within about {flat.finest:g} of something else, and only their polylines"
            yield warning(f"{what} are known to miss it: {some(close)}")
        if joined := [edge for edge in edges if self._joins(edge)]:
            most = format_distance(max(deviation(*join).square for e in joined for join in self._joins(e)))
            yield f"ends were joined to centres by straight pieces of at most {most}: {some(joined)}"
        if short := [edge for edge in joined if self._stops_short(edge)]:
            yield warning(f"edges end further from a vertex than from their other one: {some(short)}")
        if repeating := [edge for edge in edges if not edge.curved and distinct(edge.points) != edge.points]:
            yield f"a bend that is listed twice in a row counts once: {some(repeating)}"
        if self._as_in_source:
            what = (
                "old edges are as in the instance's file, and count as the polylines that were made of them"
            )
            yield f"{what}: {some([edges[number] for number in self._as_in_source])}"
        if verified and (contacts := self._contacts_with_source_edges()):
            what = "new parts miss the instance's polylines, but meet old edges as the file shows them"
            more = f", and {len(contacts) - 1} more" if len(contacts) > 1 else ""
            yield warning(f"{what}: {contacts[0].message}{more}")

    def _contacts_with_source_edges(self) -> list[Fault]:
        """Return the contacts of new parts if old edges keep the shape that they have in the file."""
        old, lines = {match.new for match in self._matches}, list(self._flat.lines)
        nothing_is_new = len(old) == len(lines) and len(self._moves) == len(self._positions)
        if not self._as_in_source or nothing_is_new:
            return []
        square = (self._flatness / _FINER_FOR_WARNING) ** 2
        for number in self._as_in_source:
            lines[number] = self._aligned.edges[number].polyline(self._positions, square)
        found = islice(_contacts(self._positions, self._edges, lines, self._text), _MOST_CONTACTS)
        return [f for f in found if set(f.numbers) - old or any(v not in self._moves for v in f.vertices)]

    def _joins(self, edge: ExactEdge) -> list[tuple[Point, Point]]:
        """Return the segments that were added from the centre of a vertex to a clipped end of the edge."""
        return [(self._positions[end], edge.points[-i]) for i, end in enumerate(edge.ends) if edge.clipped[i]]

    def _stops_short(self, edge: ExactEdge) -> bool:
        """Tell whether a clipped end is nearer to the edge's other vertex than to its own."""
        centres = [self._positions[end] for end in edge.ends]
        return any(
            deviation(tip, own).square > min(deviation(tip, centre).square for centre in centres)
            for own, tip in self._joins(edge)
        )

    def _text(self, point: Point) -> str:
        return brief_point(self._aligned.written(point))

    def _in_instance(self, point: Point, briefly: bool = False) -> str:
        """Quote a point of the instance, and add what it is in the drawing's coordinates if that differs."""
        own, there = self._aligned.source_frame.written(point), self._aligned.written(point)
        text = f"the instance has {(brief_point if briefly else full_point)(own)}"
        return text if own == there else f"{text}, which is {brief_point(there)} here"


class _EdgeMatch(NamedTuple):
    """The index of a drawn edge in the instance, its index in the drawing, and how far it is off."""

    old: int
    new: int
    off: Deviation
    against_source: bool
    """This tells whether it was measured against the instance's file, and not against the polyline."""


def _match_edges(
    drawn: Drawing, source: Sequence[ExactEdge], edges: Sequence[ExactEdge], flatness: Decimal
) -> list[_EdgeMatch]:
    """Match the drawn edges with edges of the drawing. Among parallel edges, the closest pairs go first.

    Vertices are taken to be where the instance has them, so that a moved vertex changes no straight edge.
    """
    groups: dict[tuple[str, str], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for number, old_edge in enumerate(drawn.edges):
        groups[old_edge.tail, old_edge.head][0].append(number)
    for number, edge in enumerate(edges):
        if edge.ends in groups:
            groups[edge.ends][1].append(number)

    def measured(old: int, new: int) -> _EdgeMatch:
        edge, former = edges[new], source[old]
        found = []
        if edge.curved == former.curved and len(edge.points) == len(former.points):
            start = drawn.vertices[edge.tail]
            widest = max(map(deviation, edge.points, former.points), default=deviation(start, start))
            found.append(_EdgeMatch(old, new, widest, True))
        if not found or found[0].off.square:
            wanted = drawn.polyline(drawn.edges[old])
            offs = (
                polyline_deviation(line, wanted) for line in _enclosing_lines(edge, drawn.vertices, flatness)
            )
            found.append(_EdgeMatch(old, new, max(offs), False))
        return min(found, key=lambda match: match.off.square)

    def candidates(olds: list[int], news: list[int]) -> Iterator[tuple[int, int]]:
        if len(news) <= 2 * _NEIGHBOURS_COMPARED:
            yield from ((old, new) for old in olds for new in news)
            return
        # Parallel edges that do not cross are in the order of their signed areas.
        square = flatness * flatness
        ranked = sorted((_area(edges[new].polyline(drawn.vertices, square)), new) for new in news)
        for old in olds:
            lines = {drawn.polyline(drawn.edges[old]), source[old].polyline(drawn.vertices, square)}
            for at in {bisect_left(ranked, (_area(line), 0)) for line in lines}:
                near = ranked[max(at - _NEIGHBOURS_COMPARED, 0) : at + _NEIGHBOURS_COMPARED]
                yield from ((old, new) for _, new in near)

    matches, taken = {}, set()
    for olds, news in groups.values():
        for match in sorted((measured(*pair) for pair in candidates(olds, news)), key=lambda m: m.off.square):
            if match.old not in matches and match.new not in taken:
                matches[match.old] = match
                taken.add(match.new)
        rest = [old for old in olds if old not in matches], [new for new in news if new not in taken]
        matches |= {old: measured(old, new) for old, new in zip(*rest, strict=False)}
    return sorted(matches.values())


def _enclosing_lines(edge: ExactEdge, positions: Positions, flatness: Decimal) -> set[ExactLine]:
    """Return the control polygon of the flattened edge, and the polyline through its points on the curve.

    The curve runs between the two, so both must be near an old edge. The first alone could follow a polyline
    whose corners the curve cuts, and the second alone could hide a bulge.
    """
    parts = edge.flat_pieces(positions, flatness * flatness / _FINER_FOR_COMPARING**2)
    inner = [point for part in parts for point in part[1:]], [part[-1] for part in parts]
    return {(positions[edge.tail], *points, positions[edge.head]) for points in inner}


def _area(line: Sequence[Point]) -> int:
    """Return twice the signed area that a polyline sweeps as seen from the origin, in fixed point."""
    return sum(((a.x * b.y - b.x * a.y) << _AREA_BITS) // (a.w * b.w) for a, b in pairwise(line))


def _contacts(
    positions: Positions, edges: Sequence[ExactEdge], lines: Sequence[ExactLine], text: Callable[[Point], str]
) -> Iterator[Fault]:
    """Yield the crossings, touchings and overlaps of the polylines, from the lowest to the highest.

    Two edges that overlap are reported once, however often they meet after that.
    """
    vertices_at = defaultdict(list)
    for name, position in positions.items():
        vertices_at[position].append(name)
    overlapping: set[tuple[int, int]] = set()

    def fault(kind: FaultKind, what: str, point: Point, names: tuple[str, ...], *numbers: int) -> Fault:
        ends = tuple(edges[number].ends for number in numbers)
        return Fault(kind, f"{what} {text(point)}", names, ends, numbers, (point,))

    def clause(one: int, other: int, plural: str, singular: str) -> str:
        if one == other:
            return f"edge {edges[one]} {singular} itself"
        return f"edges {edges[one]} and {edges[other]} {plural}"

    for point, incidences, overlaps in intersections(lines, vertices_at):
        names = vertices_at.get(point, [])
        for a, b in pairwise(names):
            yield fault(FaultKind.TOUCHING, f"vertices {shown(a)} and {shown(b)} are both at", point, (a, b))
        for one, other in map(sorted, overlaps):
            if (one, other) not in overlapping:
                overlapping.add((one, other))
                what = clause(one, other, "run together", "runs along")
                yield fault(FaultKind.OVERLAP, f"{what} from", point, (), one, other)
        passing = [incidence for incidence in incidences if len(incidence.arms) == 2]
        if names:
            for number, _ in passing:
                what = f"vertex {shown(names[0])} lies on edge {edges[number]} at"
                yield fault(FaultKind.TOUCHING, what, point, (names[0],), number)
            continue
        for first, second in combinations(passing, 2):
            if any(_same_direction(point, a, b) for a in first.arms for b in second.arms):
                overlapping.add((first.line, second.line))
            elif (first.line, second.line) not in overlapping:
                crosses = len({_is_left(first, point, arm) for arm in second.arms}) == 2
                verbs = ("cross", "crosses") if crosses else ("touch", "touches")
                kind = FaultKind.CROSSING if crosses else FaultKind.TOUCHING
                what = clause(first.line, second.line, *verbs)
                yield fault(kind, f"{what} at", point, (), first.line, second.line)


def _same_direction(origin: Point, a: Point, b: Point) -> bool:
    return lies_on(a, origin, b) or lies_on(b, origin, a)


def _is_left(incidence: Incidence, corner: Point, point: Point) -> bool:
    """Tell whether a point is to the left of a polyline where it passes, and perhaps bends at, a corner."""
    before, after = incidence.arms
    sides = turn(before, corner, point) > 0, turn(corner, after, point) > 0
    return all(sides) if turn(before, corner, after) > 0 else any(sides)
