"""Where each stroke meets marks, and the edges between those places.

A *visit* is a stretch of a stroke that stays near one mark. A visit becomes a *stop* if a person would say
that the stroke ends at the mark or runs through it, and the part between two successive stops is an edge.
A *position* on a stroke is the number of a piece plus the parameter on that piece.

    The stroke                                               is read as
    ends on the mark, or has a corner on it                  a stop
    ends within ``_SHORT`` of the mark's rim                 a stop, with a warning
    ends within ``_DOUBTFUL`` of the rim                     refused
    passes within ``ON_CENTRE`` of the centre                a stop, with a note
    passes through the mark's ``_CORE`` otherwise            refused
    passes outside that, to within ``_CLOSE`` of the rim     no stop, with a warning

A stroke with no end and no corner at a mark is a *guide line*, such as an axis, and has no stops at all.
All lengths are in points.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil, floor, inf
from typing import NamedTuple

from upe_ref.diagram.model import FLATTENING, Route
from upe_ref.formats.ipe.paths import Piece, Subpath, at
from upe_ref.formats.ipe.view import Arrow, Mark, Shape, Stroke
from upe_ref.geometry.curves import first_part, flatten, shortened, straight
from upe_ref.geometry.exact import distinct
from upe_ref.geometry.rounding import to_complex
from upe_ref.geometry.shapes import Rectangle
from upe_ref.geometry.spatial_index import SpatialIndex, cells_along
from upe_ref.model.errors import InputError
from upe_ref.model.notes import Notes, Verbatim, warning

ON_CENTRE = 0.25
"""Two points look like one if they are this close, which is about half the width of a thin line."""
_TOUCH = 0.5
"""An end or a corner touches a mark if it is this close to the rim."""
_CORE = 2 / 3
"""A line that stays outside this share of a mark's radius only grazes the mark."""
_CLOSE = 1
"""A line that passes this close to a rim seems to touch it at the size of print."""
_SHORT = 3
"""People end a path about this far short of a mark, to keep its arrowhead clear."""
_DOUBTFUL = 10
"""A path that ends this far from a rim may be a careless edge, or no edge."""
_CLEARLY = 2
"""An end belongs to one of two marks only if the other is this many times as far away."""
_VERTEX_SIZE = 40
"""A closed shape up to this width and height may have been meant as a vertex."""
_CELL = 32
"""This is the side of a cell in the index of marks."""
_ONLY_MARKS = "only marks are vertices, so put a mark there and snap the path to it"


class MarkIndex:
    """The marks of a view, indexed by place."""

    def __init__(self, marks: Iterable[Mark] = ()) -> None:
        self._index = SpatialIndex[Mark]()
        for mark in marks:
            self.add(mark)

    def add(self, mark: Mark) -> None:
        x, y = mark.centre.real, mark.centre.imag
        self._index.add(mark, cells_along(_CELL, x, y, x, y, mark.radius, mark.radius))

    def along(self, start: complex, end: complex, gap: float) -> Iterable[Mark]:
        """Return the marks whose rims are within the gap of a segment, and perhaps others."""
        return self._index.within(cells_along(_CELL, start.real, start.imag, end.real, end.imag, gap, gap))

    def near(self, point: complex, gap: float) -> list[Mark]:
        """Return the marks whose rims are within the gap of a point, by the distance of their centres."""
        found = (mark for mark in self.along(point, point, gap) if _gap(point, mark) <= gap)
        return sorted(found, key=lambda mark: abs(point - mark.centre))


def _gap(point: complex, mark: Mark) -> float:
    return abs(point - mark.centre) - mark.radius


class SeenEdge(NamedTuple):
    """An edge as a stroke draws it."""

    tail: Mark
    head: Mark
    route: Route
    directed: bool
    stroke: Stroke

    def line(self) -> list[complex]:
        """Return a polyline that follows the edge from centre to centre."""
        stops, curve = self.route.stops, self.route.curve
        inner = flatten(curve, FLATTENING) if curve else map(to_complex, stops)
        return [self.tail.centre, *inner, self.head.centre]

    def __str__(self) -> str:
        return f"from {self.tail} to {self.head}"


@dataclass(eq=False)
class _Visit:
    mark: Mark
    is_first: bool
    """The visit begins where the stroke does."""
    distance: float = inf
    position: float = 0
    """The stroke comes closest to the mark's centre at this position, and is then at that distance."""
    has_corner: bool = False
    is_end: bool = False


class EdgeFinder:
    """Cuts strokes into edges. ``others`` collects the strokes that give none."""

    def __init__(self, marks: MarkIndex, shapes: Iterable[Shape], notes: Notes) -> None:
        self._marks, self._notes = marks, notes
        self.others: list[Stroke] = []
        self._loose_ends = _Spots()
        self._joints: set[complex] = set()
        self._shapes = SpatialIndex[Rectangle]()
        for box, _ in shapes:
            if box.long_side <= _VERTEX_SIZE:
                x, y, reach = box.centre.real, box.centre.imag, box.long_side / 2 + _SHORT
                self._shapes.add(box, cells_along(_CELL, x, y, x, y, reach, reach))

    def joined(self, strokes: Sequence[Stroke]) -> list[Stroke]:
        """Join the strokes that continue each other where there is no mark, since they look like one."""
        spots, partner = _Spots(), {}
        for number, stroke in enumerate(strokes):
            for side, end in enumerate(() if stroke.closed else stroke.ends):
                if not self._marks.near(end, _SHORT) and not self._shapes_at(end):
                    spots.add(end, (number, side))
        for one, other in (ends for ends in spots.groups() if len(ends) == 2):
            if strokes[one[0]].missing == strokes[other[0]].missing:
                self._joints.add(strokes[one[0]].ends[one[1]])
                self._joints.add(strokes[other[0]].ends[other[1]])
                partner[one], partner[other] = other, one
        # A chain is walked from a free end. What is left after all of those consists of rings.
        starts = [(number, side) for number in range(len(strokes)) for side in (0, 1)]
        chains, done = {}, set()
        for start in sorted(starts, key=partner.__contains__):
            chain, entry = [], start
            while entry[0] not in done:
                done.add(entry[0])
                chain.append(strokes[entry[0]].reversed() if entry[1] else strokes[entry[0]])
                entry = partner.get((entry[0], 1 - entry[1]), entry)
            if chain:
                chains[start[0]] = _chained(chain, start in partner)
        return [chains[number] for number in sorted(chains)]

    def edges(self, stroke: Stroke, passed: Collection[Mark] = ()) -> list[SeenEdge]:
        """Return the edges that a stroke draws. It is known not to stop at the ``passed`` marks."""
        visits = [visit for visit in self._visits(stroke) if visit.mark not in passed]
        ends = [None if stroke.closed else self._end_visit(stroke, side, visits) for side in (0, 1)]
        stops = self._stops(stroke, visits)
        if not stroke.closed:
            self._check_ends(stroke, ends, stops)
        spans = [(a, b, a.position, b.position) for a, b in pairwise(stops)]
        if stroke.closed and (len(stops) > 1 or any(_is_loop(stroke, stop) for stop in stops)):
            spans.append((stops[-1], stops[0], stops[-1].position, stops[0].position + len(stroke.pieces)))
        if not spans:
            self.others.append(stroke)
            if stroke.arrows and not stops:
                self._notes.collect(warning("arrows that join no two marks were left out"), stroke)
            return []
        if len(spans) > 1 and any(arrow.midway for arrow in stroke.arrows):
            raise InputError(
                f"the path {stroke} is several edges with one arrowhead midway; draw each edge on its own"
            )
        self._note_passes(stroke, visits, stops)
        self._check_bends(stroke)
        found = []
        for tail, head, start, end in spans:
            # An arrowhead at an end of the stroke may lie a little beyond the position of the stop.
            low, high = -inf if tail is ends[0] else start, inf if head is ends[1] else end
            route = _route(stroke.pieces, start, end, tail.mark, head.mark)
            arrows = [arrow for arrow in stroke.arrows if low <= arrow.position <= high]
            found.append(self.directed(SeenEdge(tail.mark, head.mark, route, False, stroke), arrows))
        return found

    def directed(self, edge: SeenEdge, arrows: Iterable[Arrow]) -> SeenEdge:
        """Return an edge that runs along its stroke with the direction that these arrowheads give it."""
        ways = {arrow.forward for arrow in arrows}
        if len(ways) == 2:
            self._notes.collect(warning("edges with arrowheads both ways count as undirected"), edge)
        if ways == {False}:
            edge = edge._replace(tail=edge.head, head=edge.tail, route=edge.route.reversed())
        return edge._replace(directed=len(ways) == 1)

    def meets_other(self, stroke: Stroke, marks: Collection[Mark]) -> bool:
        """Tell whether a stroke comes near any mark but these."""
        return any(visit.mark not in marks for visit in self._visits(stroke))

    def _visits(self, stroke: Stroke) -> list[_Visit]:
        """Return the visits of a stroke, in the order of their positions."""
        visits: list[_Visit] = []
        latest: dict[Mark, _Visit] = {}
        for start, end, low, high, corners in _segments(stroke.pieces):
            for mark in self._marks.along(start, end, _SHORT):
                share = min(max(((mark.centre - start) / (end - start)).real, 0), 1) if end != start else 0
                distance = abs(start + share * (end - start) - mark.centre)
                if distance > mark.radius + _SHORT:
                    continue
                if mark not in latest or _gap(start, mark) > _SHORT:
                    latest[mark] = _Visit(mark, not low and _gap(start, mark) <= _SHORT)
                    visits.append(latest[mark])
                visit = latest[mark]
                visit.has_corner |= any(_gap(corner, mark) <= _TOUCH for corner in corners)
                if distance < visit.distance:
                    visit.distance, visit.position = distance, low + share * (high - low)
        # On a closed stroke, a visit that lasts over the starting point has been found twice.
        for visit in list(visits) if stroke.closed else ():
            other = latest[visit.mark]
            if visit.is_first and other is not visit:
                nearer, further = sorted((visit, other), key=lambda visit: visit.distance)
                nearer.has_corner |= further.has_corner
                visits.remove(further)
        return sorted(visits, key=lambda visit: visit.position)

    def _end_visit(self, stroke: Stroke, side: int, visits: list[_Visit]) -> _Visit | None:
        """Return the visit with which a stroke begins, for side 0, or ends."""
        end, visited = stroke.ends[side], {visit.mark for visit in visits}
        near = [mark for mark in self._marks.near(end, _SHORT) if mark in visited]
        if not near:
            return None
        if len(near) > 1 and abs(end - near[1].centre) <= _CLEARLY * abs(end - near[0].centre):
            raise InputError(
                f"a path ends at {at(end)}, between the marks at {near[0]} and {near[1]}; snap it to one"
            )
        visit = [visit for visit in visits if visit.mark is near[0]][-side]
        visit.is_end = True
        return visit

    def _stops(self, stroke: Stroke, visits: list[_Visit]) -> list[_Visit]:
        # The place of a missing mark is a sketch, so it says nothing about a drawn line that runs under it.
        passes = [
            v for v in visits if not (v.is_end or v.has_corner) and (stroke.missing or not v.mark.missing)
        ]
        under = [visit for visit in passes if visit.distance <= _CORE * visit.mark.radius]
        stops = [visit for visit in visits if visit.is_end or visit.has_corner]
        if not stops and not stroke.closed:
            if len(under) > 1:
                what = "lines that run over marks, with no end or corner at any, were not read as edges"
                self._notes.collect(warning(what), stroke)
            return []
        for visit in under if len(stops) + len(under) > 1 else ():
            if visit.distance > ON_CENTRE:
                raise InputError(
                    f"the path {stroke} runs under the mark at {visit.mark}, {visit.distance:.2g} pt from "
                    "its centre; give it a corner there, or move it clear, or make the mark smaller"
                )
        return sorted(stops + under, key=lambda visit: visit.position)

    def _check_ends(self, stroke: Stroke, ends: list[_Visit | None], stops: list[_Visit]) -> None:
        """Refuse an end that may have been meant for a vertex, and warn of one that is left out."""
        loose = [side for side in (0, 1) if ends[side] is None]
        shapes = {side: shape for side in loose for shape in self._shapes_at(stroke.ends[side])}
        missed = {}
        for side in loose:
            near = self._marks.near(stroke.ends[side], _DOUBTFUL)
            if near := [mark for mark in near if not stops or mark is not stops[-side].mark]:
                missed[side] = near[0]
        if stops or len({shapes.get(side) or missed.get(side) for side in loose} - {None}) == 2:
            for side, shape in shapes.items():
                raise InputError(
                    f"a path ends at {at(stroke.ends[side])}, at a shape round {at(shape.centre)} that is "
                    f"not a mark; {_ONLY_MARKS}"
                )
            for side, mark in missed.items():
                raise InputError(
                    f"a path ends at {at(stroke.ends[side])}, {_gap(stroke.ends[side], mark):.2g} pt short "
                    f"of the mark at {mark}; snap it to the mark, or hide it if it is no edge"
                )
        for side in loose if stops else ():
            end = stroke.ends[side]
            if len(self._loose_ends.add(end, (0, side))) > 1:
                raise InputError(
                    f"paths from several marks meet at {at(end)}, where there is no mark; put one there"
                )
            what = warning("lines that lead from a mark to no other were left out")
            self._notes.collect(what, Verbatim(f"from {stops[-side].mark} to {at(end)}"))

    def _check_bends(self, stroke: Stroke) -> None:
        """Refuse a bend that is drawn like a vertex, and warn of one at which a mark may be forgotten."""
        for bend in (to_complex(piece.end) for piece in stroke.pieces if piece.corners[1]):
            if bend in self._joints:
                what = warning("paths that continue each other where there is no mark were read as one")
                self._notes.collect(what, Verbatim(at(bend)))
            if self._marks.near(bend, _SHORT):
                continue
            if any(abs(bend - shape.centre) <= _TOUCH for shape in self._shapes_at(bend)):
                raise InputError(
                    f"a path has a corner at {at(bend)}, in a shape that is not a mark; {_ONLY_MARKS}"
                )

    def _note_passes(self, stroke: Stroke, visits: list[_Visit], stops: list[_Visit]) -> None:
        """Tell the user of each mark at which a stroke with edges could have been read the other way."""
        stopping, collect = set(stops), self._notes.collect
        for visit in visits:
            mark, gap = visit.mark, visit.distance - visit.mark.radius
            if visit not in stopping:
                if gap <= _CLOSE:
                    collect(warning("paths that pass very close to a mark were read as missing it"), mark)
            elif visit.is_end and gap > _TOUCH:
                collect(warning("paths that end just short of a mark were joined to it"), mark)
            elif not visit.is_end and not visit.has_corner:
                what = "paths that run through a mark with no corner there were cut into edges at it"
                collect(warning(what) if stroke.missing or stroke.closed else what, mark)

    def _shapes_at(self, point: complex) -> list[Rectangle]:
        near = self._shapes.within(cells_along(_CELL, point.real, point.imag, point.real, point.imag, 0, 0))
        return [box for box in near if box.padded(_SHORT).contains(point)]


class _Spots:
    """Ends of strokes, grouped by the places at which they look to be."""

    def __init__(self) -> None:
        self._cells: dict[complex, list[tuple[complex, list[tuple[int, int]]]]] = defaultdict(list)

    def add(self, point: complex, end: tuple[int, int]) -> list[tuple[int, int]]:
        """File an end, and return all the ends at its place."""
        cell = complex(floor(point.real), floor(point.imag))
        around = (cell + complex(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1))
        spots = (spot for near in around for spot in self._cells.get(near, ()))
        group = next((ends for place, ends in spots if abs(place - point) <= _TOUCH), [])
        if not group:
            self._cells[cell].append((point, group))
        group.append(end)
        return group

    def groups(self) -> Iterator[list[tuple[int, int]]]:
        return (ends for spots in self._cells.values() for _, ends in spots)


def _is_loop(stroke: Stroke, stop: _Visit) -> bool:
    """Tell whether a closed stroke with one stop is a loop there, and not a small frame round the mark."""
    return stop.has_corner and any(
        _gap(point, stop.mark) > _SHORT for point in Subpath(stroke.pieces).outline()
    )


def _chained(chain: list[Stroke], closed: bool) -> Stroke:
    """Return one stroke for several that follow each other. It counts as painted with the earliest."""
    if len(chain) == 1 and not closed:
        return chain[0]
    pieces: list[Piece] = []
    arrows = []
    for stroke in chain:
        arrows += [arrow._replace(position=arrow.position + len(pieces)) for arrow in stroke.arrows]
        start = pieces[-1].end if pieces else stroke.pieces[0].start
        pieces += [stroke.pieces[0]._replace(start=start), *stroke.pieces[1:]]
    first = min(chain, key=lambda stroke: stroke.order)
    clips = tuple({id(clip): clip for stroke in chain for clip in stroke.clips}.values())
    return replace(first, pieces=pieces, closed=closed, arrows=tuple(arrows), clips=clips, record=None)


def _segments(pieces: Iterable[Piece]) -> Iterator[tuple[complex, complex, float, float, list[complex]]]:
    """Flatten a stroke. Yield the ends of each segment, their positions, and those that are corners."""
    for number, piece in enumerate(pieces):
        samples = piece.samples()
        count = len(samples) - 1
        for step, (start, end) in enumerate(pairwise(samples)):
            corners = [start] * (piece.corners[0] and not step) + [end] * (
                piece.corners[1] and step == count - 1
            )
            yield start, end, number + step / count, number + (step + 1) / count, corners


def _route(pieces: list[Piece], start: float, end: float, tail: Mark, head: Mark) -> Route:
    """Return the route between two positions. On a closed stroke, the second may be in the next round."""
    numbers = range(floor(start), max(ceil(end), floor(start) + 1))
    spanned = [pieces[number % len(pieces)] for number in numbers]
    if not any(piece.controls for piece in spanned):
        points = [spanned[0].start] * (start == numbers[0]) + [piece.end for piece in spanned[:-1]]
        points += [spanned[-1].end] * (end == numbers[-1] + 1)
        # A corner on a mark cannot be seen, so the edge runs to the centre instead.
        inner = [i for i, point in enumerate(points) if _gap(to_complex(point), tail) > _TOUCH]
        points = points[inner[0] :] if inner else []
        while points and _gap(to_complex(points[-1]), head) <= _TOUCH:
            points.pop()
        at_tail = bool(points) and start == numbers[0] and points[0] == spanned[0].start
        at_head = bool(points) and end == numbers[-1] + 1 and points[-1] == spanned[-1].end
        return Route(distinct(points), clipped=(at_tail, at_head))
    curve: list[complex] = []
    for number, piece in zip(numbers, spanned, strict=True):
        low, high = max(start - number, 0), min(end - number, 1)
        part = first_part(piece.cubic(), high) if high < 1 else piece.cubic()
        part = first_part(part[::-1], 1 - low / high)[::-1] if low else part
        curve += (part if piece.controls else [part[0], *straight(part[0], part[3])])[bool(curve) :]
    curve, at_head = _ending_at(curve, head)
    curve, at_tail = _ending_at(curve[::-1], tail)
    return Route(curve=tuple(curve[::-1]), clipped=(at_tail, at_head))


def _ending_at(curve: list[complex], mark: Mark) -> tuple[list[complex], bool]:
    """End a curve at the centre of a mark or, if it misses that, where it comes near. Tell if it misses."""
    off = abs(curve[-1] - mark.centre)
    if off <= ON_CENTRE:
        handle = mark.centre if curve[-2] == curve[-1] else curve[-2]
        return [*curve[:-2], handle, mark.centre], False
    return shortened([*curve, *straight(curve[-1], mark.centre)], max(off, mark.radius) + ON_CENTRE), True
