"""Edges with cubic Bezier pieces in exact numbers, and the polylines by which an audit judges them.

Whether an edge rises is decided on the curve itself, from the signs of its derivative.

Whether edges meet is decided on polylines. A piece is halved by de Casteljau's construction until its control
points are within a tolerance of its chord, so every corner of the polyline is exactly on the curve. A piece
lies in the convex hull of its control points. Where the hulls of different edges stay apart and contain no
vertex, flattening therefore neither hides a contact nor invents one. ``flatten_edges`` refines the other
curves a few times, and reports those that it still cannot separate.
"""

from collections.abc import Callable, Iterator, Sequence
from decimal import Context, Decimal
from itertools import islice, pairwise
from math import lcm
from statistics import median_low
from typing import NamedTuple

from upe_ref.geometry.exact import (
    ExactLine,
    Positions,
    deviation,
    distinct,
    polyline_deviation,
    rises,
    shifted,
)
from upe_ref.geometry.intersections import intersections
from upe_ref.model.drawing import Edge
from upe_ref.model.numbers import Point, point_between, turn

_MOST_HALVINGS = 16
"""A piece is halved at most this deep, which bounds its number of parts and the length of their numbers."""

_ROOT_DIGITS = Context(prec=40)
"""The parameters at which a curve turns round are irrational. They are reported to this precision."""

_TOLERANCES_PER_EDGE = 200
"""A curve is first flattened to within the length of a typical edge divided by this number."""

_REFINEMENTS = (1, 10, 100, 1000)
"""The tolerance is divided by each of these in turn, for the curves whose hulls still meet something."""

_MOST_CONTACTS = 2000
"""Refining stops if the hulls have this many contacts, since the edges then most likely do cross."""


class ExactEdge(NamedTuple):
    """An edge as its file has it, without the positions of its two vertices."""

    tail: str
    head: str
    points: ExactLine = ()
    """These are its bends or, if it is ``curved``, the 3n + 1 control points of n cubic pieces."""
    curved: bool = False
    clipped: tuple[bool, bool] = (False, False)
    """These tell whether it visibly ends away from the centre of its tail, and of its head."""

    @property
    def ends(self) -> tuple[str, str]:
        return self.tail, self.head

    def __str__(self) -> str:
        return str(Edge(self.tail, self.head))

    def mapped(self, move: Callable[[Point], Point]) -> "ExactEdge":
        return self._replace(points=tuple(map(move, self.points)))

    def pieces(self, positions: Positions) -> list[ExactLine]:
        """Return its pieces from centre to centre. A straight piece has two points, and any other four."""
        tail, head = positions[self.tail], positions[self.head]
        if not self.curved:
            return list(pairwise(distinct((tail, *self.points, head))))
        # An end that is not clipped is meant to be at the centre, and follows it if the vertex was moved.
        at_centre = {self.points[-i]: end for i, end in enumerate((tail, head)) if not self.clipped[i]}
        points = tuple(at_centre.get(point, point) for point in self.points)
        pieces = [points[first : first + 4] for first in range(0, len(points) - 1, 3)]
        pieces = [(tail, points[0]), *(p[::3] if _is_straight(p) else p for p in pieces), (points[-1], head)]
        return [piece for piece in pieces if len(set(piece)) > 1]

    def flat_pieces(self, positions: Positions, square: Decimal) -> list[ExactLine]:
        """Return its pieces, halved until each is within the tolerance with this square of its chord.

        A curve gets at least two parts, so that no parallel edge can stay inside the hull of one part.
        """
        parts = [part for piece in self.pieces(positions) for part in _halved(piece, square, _MOST_HALVINGS)]
        return list(_split(parts[0], 1, 2)) if [len(part) for part in parts] == [4] else parts

    def polyline(self, positions: Positions, square: Decimal) -> ExactLine:
        """Return a polyline from centre to centre that is within the tolerance with this square."""
        return distinct((positions[self.tail], *(part[-1] for part in self.flat_pieces(positions, square))))

    def non_rising_parts(self, positions: Positions) -> Iterator[tuple[Point, Point]]:
        """Yield the two ends of each maximal part that does not rise.

        >>> hump = ExactEdge("a", "b", (Point(0, 0), Point(0, 4), Point(4, 4), Point(4, 0)), curved=True)
        >>> for start, end in hump.non_rising_parts({"a": Point(0, 0), "b": Point(4, 0)}):
        ...     print(start, end)
        (2, 3) (4, 0)
        """
        pieces = self.pieces(positions) or [(positions[self.tail], positions[self.head])]
        part = None
        for start, end in (found for piece in pieces for found in _non_rising_parts(piece)):
            if part and part[1] != start:
                yield part
                part = None
            part = part[0] if part else start, end
        if part:
            yield part


def _is_straight(piece: ExactLine) -> bool:
    a, b, c, d = piece
    if a == b and c == d:
        return True
    return not turn(a, d, b) and not turn(a, d, c) and not polyline_deviation(piece, (a, d)).square


def _halved(piece: ExactLine, square: Decimal, depth: int) -> list[ExactLine]:
    if len(piece) == 2 or not depth or polyline_deviation(piece, piece[::3]).square <= square:
        return [piece]
    return [part for half in _split(piece, 1, 2) for part in _halved(half, square, depth - 1)]


def _split(piece: ExactLine, numerator: int, denominator: int) -> tuple[ExactLine, ExactLine]:
    """Split a piece at a rational parameter, by de Casteljau's construction."""
    rows = [piece]
    while len(rows[-1]) > 1:
        rows.append(tuple(point_between(a, b, numerator, denominator) for a, b in pairwise(rows[-1])))
    return tuple(row[0] for row in rows), tuple(row[-1] for row in reversed(rows))


def _non_rising_parts(piece: ExactLine) -> list[tuple[Point, Point]]:
    if len(piece) == 2:
        return [] if rises(*piece) else [(piece[0], piece[1])]
    # The derivative of the height is a positive multiple of a (1 - t)^2 + 2 b t (1 - t) + c t^2. The piece
    # rises if that is never negative on [0, 1] and is not zero throughout, which integers decide.
    unit = lcm(*(point.w for point in piece))
    a, b, c = (q.y * (unit // q.w) - p.y * (unit // p.w) for p, q in pairwise(piece))
    if a >= 0 and c >= 0 and (b >= 0 or b * b <= a * c) and (a or b or c):
        return []
    # The roots are rounded, but they serve only to say where the fault is.
    root, lead = _ROOT_DIGITS.sqrt(max(b * b - a * c, 0)), a - 2 * b + c
    if lead:
        roots = [_ROOT_DIGITS.divide(_ROOT_DIGITS.add(a - b, r), lead) for r in (root, root.copy_negate())]
    else:
        roots = [_ROOT_DIGITS.divide(a, 2 * (a - b))] if a != b else []
    inner = [_split(piece, *t.as_integer_ratio())[1][0] for t in sorted(roots) if 0 < t < 1]
    found = [pair for pair in pairwise(distinct((piece[0], *inner, piece[-1]))) if not rises(*pair)]
    return found or [(piece[0], piece[-1])]


class Flattening(NamedTuple):
    """The polylines for the edges of a drawing. The two lists of edges hold indices."""

    lines: list[ExactLine]
    curved: list[int]
    """These edges have a piece that is not straight."""
    close: list[int]
    """These curves come so close to something else that their hulls do not show that they miss it."""
    finest: Decimal
    """This is the tolerance to which the close curves were flattened."""


def first_tolerance(positions: Positions, edges: Sequence[ExactEdge]) -> Decimal:
    """Choose the tolerance with which to start flattening. It has one digit, so that notes can quote it."""
    squares = [deviation(positions[edge.tail], positions[edge.head]).square for edge in edges]
    typical = median_low(list(filter(None, squares)) or [Decimal(1)]).sqrt()
    return Context(prec=1).divide(typical, _TOLERANCES_PER_EDGE)


def flatten_edges(positions: Positions, edges: Sequence[ExactEdge], tolerance: Decimal) -> Flattening:
    """Flatten all edges to within the tolerance, and more finely where a curve is near something else."""
    pieces = [edge.flat_pieces(positions, tolerance * tolerance) for edge in edges]
    curved = [number for number, parts in enumerate(pieces) if any(len(part) > 2 for part in parts)]
    close, finest = curved, tolerance
    for divisor in _REFINEMENTS if curved else ():
        finest = tolerance / divisor
        for number in close if divisor > 1 else ():
            pieces[number] = edges[number].flat_pieces(positions, finest * finest)
        contacts = list(islice(_hull_contacts(positions, edges, pieces, finest), _MOST_CONTACTS))
        if len(contacts) == _MOST_CONTACTS or not (close := sorted(set(close) & set().union(*contacts))):
            break
    lines = [
        distinct((positions[edge.tail], *(part[-1] for part in parts)))
        for edge, parts in zip(edges, pieces, strict=True)
    ]
    return Flattening(lines, curved, close, finest)


def _hull_contacts(
    positions: Positions, edges: Sequence[ExactEdge], pieces: list[list[ExactLine]], tolerance: Decimal
) -> Iterator[set[int]]:
    """Yield sets of edges whose hulls meet each other, or meet a vertex that is not their end."""
    # Each line belongs to an edge, given by its index, or to a vertex, given by its name.
    owned: list[tuple[int | str, ExactLine]] = [
        (number, side) for number, parts in enumerate(pieces) for part in parts for side in _hull_sides(part)
    ]
    # The sweep sees only borders. So a vertex becomes a cross that is too wide to lie inside a hull.
    arm, scale = (2 * tolerance).as_integer_ratio()
    for name, centre in positions.items():
        for x, y in ((arm, 0), (0, arm)):
            owned.append((name, (shifted(centre, Point(-x, -y, scale)), shifted(centre, Point(x, y, scale)))))
    for point, incidences, overlaps in intersections([side for _, side in owned], ()):
        owners = {owned[incidence.line][0] for incidence in incidences}
        numbers = {owner for owner in owners if isinstance(owner, int)}
        if all(point in (positions[edges[n].tail], positions[edges[n].head]) for n in numbers):
            # Edges may meet at a common end, as long as they leave it in different directions.
            pairs = (numbers & {owned[a][0], owned[b][0]} for a, b in overlaps)
            yield from (pair for pair in pairs if len(pair) > 1)
        elif len(numbers) > 1 or any(name not in edges[n].ends for name in owners - numbers for n in numbers):
            yield numbers


def _hull_sides(piece: ExactLine) -> list[ExactLine]:
    """Return polylines inside the convex hull of a piece that cover the border of that hull."""
    if len(piece) == 2:
        return [piece]
    a, b, c, d = piece
    convex = turn(a, b, c) * turn(b, c, d) > 0 and turn(a, d, b) * turn(a, d, c) > 0
    return [distinct(side) for side in ((a, d), *([piece] if convex else [(a, b, d), (a, c, d)]))]
