"""One look at a drawing under one tolerance: old parts within it are put back, and the rest is left alone."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

from upe_ref.auditing.flattening import fineness, flatten
from upe_ref.auditing.gaps import gap, length
from upe_ref.auditing.placing import Placed
from upe_ref.auditing.planarity import contacts, lies_on
from upe_ref.auditing.report import Fault, Kind, brief, exact
from upe_ref.auditing.routes import match_routes
from upe_ref.auditing.shapes import Shape, distinct
from upe_ref.formats.diagram.frames import rises
from upe_ref.formats.diagram.parts import some
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import shown
from upe_ref.model.numbers import Point

_MOST_CONTACTS = 10_000
_JOINED = ", where an end was joined to the centre of its vertex"


class Inspection:
    def __init__(self, placed: Placed, allowed: Decimal) -> None:
        self._placed, self._allowed, drawn = placed, allowed, placed.instance.drawn
        self._places, self._shapes = dict(placed.places), list(placed.shapes)
        self._within = fineness(self._places, self._shapes)
        self._moves = {
            n: gap(placed.places[n], old) for n, old in drawn.vertices.items() if n in placed.places
        }
        self._matches = match_routes(drawn, placed.filed, placed.shapes, self._within)
        squares = [found.square for found in (*self._moves.values(), *(match.gap for match in self._matches))]
        self.widest = max(squares, default=Decimal(0))
        self._put_back = [square for square in squares if 0 < square <= allowed]
        self._places |= {name: move.wanted for name, move in self._moves.items() if move.square <= allowed}
        self._repaired = []
        """Old edges that are as in the instance's file, which is not quite as in the instance."""
        for old, new, apart, as_filed in self._matches:
            if apart.square <= allowed:
                self._shapes[new] = Shape(*drawn.edges[old])
                if as_filed and placed.filed[old][:4] != self._shapes[new][:4]:
                    self._repaired.append(new)
        self._flat = flatten(self._places, self._shapes, self._within)

    def drawing(self) -> Drawing:
        pairs = zip(self._shapes, self._flat.lines, strict=True)
        return Drawing(self._places, tuple(Edge(*shape.ends, line[1:-1]) for shape, line in pairs))

    def differences(self) -> Iterator[Fault]:
        placed, places, drawn = self._placed, self._places, self._placed.instance.drawn
        for fault in placed.faults:
            if fault.kind is Kind.MISSING_EDGE and places.keys() >= set(fault.edges[0]):
                fault = fault._replace(expected=tuple(places[end] for end in fault.edges[0]))
            yield fault._replace(places=tuple(places[name] for name in fault.vertices if name in places))
        for name, (square, found, wanted) in self._moves.items():
            if square > self._allowed:
                what = f"vertex {shown(name)} is at {exact(placed.written(found))}, but {self._was(wanted)}"
                message = f"{what}: off by {length(square)}"
                yield Fault(
                    Kind.MOVED_VERTEX, message, (name,), places=(found, wanted), expected=(found, wanted)
                )
        for old, new, (square, found, wanted), _ in self._matches:
            if square > self._allowed:
                shape, line = self._shapes[new], drawn.polyline(drawn.edges[old])
                what = f"it has {self._say(found)} where {self._was(wanted, briefly=True)}"
                message = f"edge {shape} has changed its route: {what}: off by {length(square)}"
                yield Fault(Kind.CHANGED_ROUTE, message, (), (shape.ends,), (new,), (found,), line)

    def setbacks(self) -> Iterator[Fault]:
        for number, shape in enumerate(self._shapes):
            for start, end in shape.setbacks(self._places):
                way = "against" if rises(end, start) else "at right angles to"
                what = f"runs {way} the flow from {self._say(start)} to {self._say(end)}"
                if shape.tail == shape.head or start == end:
                    what = f"starts and ends at {self._say(self._places[shape.tail])}"
                elif any({start, end} == set(join) for join in self._joins(shape)):
                    what += _JOINED
                yield Fault(
                    Kind.NOT_RISING, f"edge {shape} {what}", (), (shape.ends,), (number,), (start, end)
                )

    def contacts(self) -> Iterator[Fault]:
        curved = set(self._flat.curved)
        for fault in contacts(self._places, self._shapes, self._flat.lines, self._say):
            joins = (join for number in fault.numbers for join in self._joins(self._shapes[number]))
            if any(lies_on(fault.places[0], *join) for join in joins):
                fault = fault._replace(message=fault.message + _JOINED)
            elif curved.intersection(fault.numbers):
                fault = fault._replace(
                    message=f"{fault.message}, once flattened to within {self._flat.finest:g}"
                )
            yield fault

    def notes(self, verified: bool) -> Iterator[str]:
        shapes, flat = self._shapes, self._flat
        if self._put_back:
            most = length(max(self._put_back))
            yield f"old vertices and routes were put back by at most {most}: {len(self._put_back)} in all"
        if curves := [shapes[number] for number in flat.curved]:
            yield f"curves were flattened to within {self._within:g}, or more finely: {some(curves)}"
        if verified and (close := [shapes[number] for number in flat.close]):
            what = f"curves come within about {flat.finest:g} of something else, and only their polylines"
            yield f"warning: {what} are known to miss it: {some(close)}"
        if joined := [shape for shape in shapes if self._joins(shape)]:
            most = length(max(gap(*join).square for shape in joined for join in self._joins(shape)))
            yield f"ends were joined to centres by straight pieces of at most {most}: {some(joined)}"
        if short := [shape for shape in joined if self._stops_short(shape)]:
            yield f"warning: edges end further from a vertex than from their other one: {some(short)}"
        if repeating := [
            shape for shape in shapes if not shape.curved and distinct(shape.points) != shape.points
        ]:
            yield f"a bend that is listed twice in a row counts once: {some(repeating)}"
        if self._repaired:
            what = (
                "old edges are as in the instance's file, and count as the polylines that were made of them"
            )
            yield f"{what}: {some([shapes[number] for number in self._repaired])}"
        if verified and (grazing := self._grazing()):
            what = "new parts miss the instance's polylines, but meet old edges as the file shows them"
            yield f"warning: {what}: {grazing[0].message}" + f", and {len(grazing) - 1} more" * (
                len(grazing) > 1
            )

    def _grazing(self) -> list[Fault]:
        old, lines = {match.new for match in self._matches}, list(self._flat.lines)
        if not self._repaired or (len(old) == len(lines) and len(self._moves) == len(self._places)):
            return []
        for number in self._repaired:
            lines[number] = self._placed.shapes[number].line(self._places, (self._within / 10) ** 2)
        found = islice(contacts(self._places, self._shapes, lines, self._say), _MOST_CONTACTS)
        return [f for f in found if set(f.numbers) - old or any(n not in self._moves for n in f.vertices)]

    def _joins(self, shape: Shape) -> list[tuple[Point, Point]]:
        return [(self._places[end], shape.points[-i]) for i, end in enumerate(shape.ends) if shape.clipped[i]]

    def _stops_short(self, shape: Shape) -> bool:
        ends = [self._places[end] for end in shape.ends]
        return any(
            gap(tip, end).square > min(gap(tip, e).square for e in ends) for end, tip in self._joins(shape)
        )

    def _say(self, point: Point) -> str:
        return brief(self._placed.written(point))

    def _was(self, point: Point, briefly: bool = False) -> str:
        """The instance's value, and what that comes to in the drawing's coordinates if they differ."""
        own, there = self._placed.source_frame.written(point), self._placed.written(point)
        text = f"the instance has {(brief if briefly else exact)(own)}"
        return text if own == there else f"{text}, which is {brief(there)} here"
