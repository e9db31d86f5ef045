"""An edge as its file has it, in exact numbers, and the polyline that it is judged by.

Whether a curve rises is decided on the curve itself. Its polyline joins points that are exactly on it, and
halving goes on until all control points are within a given distance of their chords.
"""

from collections.abc import Callable, Iterator, Mapping
from decimal import Context, Decimal
from itertools import groupby, pairwise
from math import lcm
from typing import NamedTuple

from upe_ref.auditing.gaps import line_gap
from upe_ref.formats.diagram.frames import rises
from upe_ref.model.drawing import Edge
from upe_ref.model.numbers import Point, turn

Line = tuple[Point, ...]
Places = Mapping[str, Point]

_DEEPEST = 16
_FINE = Context(prec=40)


class Shape(NamedTuple):
    tail: str
    head: str
    points: Line = ()
    """Its bends or, if it is ``curved``, the 3n + 1 control points of n cubic pieces."""
    curved: bool = False
    clipped: tuple[bool, bool] = (False, False)
    """Whether it visibly ends away from the centre of its tail, and of its head."""

    @property
    def ends(self) -> tuple[str, str]:
        return self.tail, self.head

    def __str__(self) -> str:
        return str(Edge(self.tail, self.head))

    def mapped(self, move: Callable[[Point], Point]) -> "Shape":
        return self._replace(points=tuple(map(move, self.points)))

    def cubics(self, places: Places) -> list[Line]:
        """Its pieces from centre to centre. A straight one has two points, and any other four."""
        tail, head = places[self.tail], places[self.head]
        if not self.curved:
            return list(pairwise(distinct((tail, *self.points, head))))
        at_centre = {self.points[-i]: end for i, end in enumerate((tail, head)) if not self.clipped[i]}
        points = tuple(at_centre.get(point, point) for point in self.points)
        pieces = [points[first : first + 4] for first in range(0, len(points) - 1, 3)]
        pieces = [(tail, points[0]), *(p[::3] if _is_straight(p) else p for p in pieces), (points[-1], head)]
        return [piece for piece in pieces if len(set(piece)) > 1]

    def halved(self, places: Places, square: Decimal) -> list[Line]:
        """A curve has at least two parts, so that no parallel edge can stay inside its hull."""
        parts = [part for piece in self.cubics(places) for part in _halved(piece, square, _DEEPEST)]
        return list(_split(parts[0], 1, 2)) if [len(part) for part in parts] == [4] else parts

    def line(self, places: Places, square: Decimal) -> Line:
        return distinct((places[self.tail], *(piece[-1] for piece in self.halved(places, square))))

    def setbacks(self, places: Places) -> Iterator[tuple[Point, Point]]:
        """The ends of each stretch that does not rise."""
        pieces = self.cubics(places) or [(places[self.tail], places[self.head])]
        stretch = None
        for start, end in (found for piece in pieces for found in _setbacks(piece)):
            if stretch and stretch[1] != start:
                yield stretch
                stretch = None
            stretch = stretch[0] if stretch else start, end
        if stretch:
            yield stretch


def distinct(line: Line) -> Line:
    return tuple(point for point, _ in groupby(line))


def _is_straight(piece: Line) -> bool:
    a, b, c, d = piece
    if a == b and c == d:
        return True
    return not turn(a, d, b) and not turn(a, d, c) and not line_gap(piece, (a, d)).square


def _halved(piece: Line, square: Decimal, depth: int) -> list[Line]:
    if len(piece) == 2 or not depth or line_gap(piece, piece[::3]).square <= square:
        return [piece]
    return [part for half in _split(piece, 1, 2) for part in _halved(half, square, depth - 1)]


def _split(piece: Line, top: int, bottom: int) -> tuple[Line, Line]:
    """De Casteljau's construction."""

    def between(a: Point, b: Point) -> Point:
        x, y = (a[axis] * b.w * (bottom - top) + b[axis] * a.w * top for axis in (0, 1))
        return Point.reduced(x, y, a.w * b.w * bottom)

    rows = [piece]
    while len(rows[-1]) > 1:
        rows.append(tuple(between(*pair) for pair in pairwise(rows[-1])))
    return tuple(row[0] for row in rows), tuple(row[-1] for row in reversed(rows))


def _setbacks(piece: Line) -> list[tuple[Point, Point]]:
    """The slope of a cubic is a quadratic with the coefficients a, b and c. Its roots only name the place."""
    if len(piece) == 2:
        return [] if rises(*piece) else [(piece[0], piece[1])]
    unit = lcm(*(point.w for point in piece))
    a, b, c = (q.y * (unit // q.w) - p.y * (unit // p.w) for p, q in pairwise(piece))
    if a >= 0 and c >= 0 and (b >= 0 or b * b <= a * c) and (a or b or c):
        return []
    root, lead = _FINE.sqrt(max(b * b - a * c, 0)), a - 2 * b + c
    if lead:
        turns = [_FINE.divide(_FINE.add(a - b, way), lead) for way in (root, root.copy_negate())]
    else:
        turns = [_FINE.divide(a, 2 * (a - b))] if a != b else []
    inner = [_split(piece, *t.as_integer_ratio())[1][0] for t in sorted(turns) if 0 < t < 1]
    found = [pair for pair in pairwise(distinct((piece[0], *inner, piece[-1]))) if not rises(*pair)]
    return found or [(piece[0], piece[-1])]
