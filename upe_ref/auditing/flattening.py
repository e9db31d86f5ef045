"""Flattening curves finely enough that no contact is hidden or invented, or else saying where one may be.

A piece of a curve lies in the hull of its control points. Where the hulls of different edges stay apart and
hold no vertex, the curves are as far from meeting as their polylines. Other curves are flattened more finely.
"""

from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from itertools import islice
from statistics import median_low
from typing import NamedTuple

from upe_ref.auditing.gaps import gap
from upe_ref.auditing.meetings import meetings
from upe_ref.auditing.shapes import Line, Places, Shape, distinct
from upe_ref.formats.diagram.coordinates import shifted
from upe_ref.model.numbers import Point, turn

_COARSE = 200
"""A curve is first flattened to within a typical edge's length divided by this."""
_FINER = (1, 10, 100, 1000)
_MOST_CONTACTS = 2000


class Flat(NamedTuple):
    lines: list[Line]
    curved: list[int]
    close: list[int]
    """The curves that come too close to something else to tell from their hulls that they miss it."""
    finest: Decimal
    """The distance within which those are flattened."""


def fineness(places: Places, shapes: Sequence[Shape]) -> Decimal:
    squares = [gap(places[shape.tail], places[shape.head]).square for shape in shapes]
    typical = median_low(list(filter(None, squares)) or [Decimal(1)]).sqrt()
    return Context(prec=1).divide(typical, _COARSE)


def flatten(places: Places, shapes: Sequence[Shape], within: Decimal) -> Flat:
    pieces = [shape.halved(places, within * within) for shape in shapes]
    curved = [number for number, parts in enumerate(pieces) if any(len(part) > 2 for part in parts)]
    close, finest = curved, within
    for finer in _FINER if curved else ():
        finest = within / finer
        for number in close if finer > 1 else ():
            pieces[number] = shapes[number].halved(places, finest * finest)
        touching = list(islice(_touching(places, shapes, pieces, finest), _MOST_CONTACTS))
        if len(touching) == _MOST_CONTACTS or not (close := sorted(set(close) & set().union(*touching))):
            break
    lines = [
        distinct((places[shape.tail], *(part[-1] for part in parts)))
        for shape, parts in zip(shapes, pieces, strict=True)
    ]
    return Flat(lines, curved, close, finest)


def _touching(
    places: Places, shapes: Sequence[Shape], pieces: list[list[Line]], within: Decimal
) -> Iterator[set[int]]:
    """Edges whose hulls meet. Each vertex has a cross that is too wide to lie inside a hull."""
    owned: list[tuple[int | str, Line]] = [
        (number, side) for number, parts in enumerate(pieces) for part in parts for side in _sides(part)
    ]
    top, bottom = (2 * within).as_integer_ratio()
    for name, place in places.items():
        for x, y in ((top, 0), (0, top)):
            owned.append((name, (shifted(place, Point(-x, -y, bottom)), shifted(place, Point(x, y, bottom)))))
    for place, visits, along in meetings([side for _, side in owned], ()):
        owners = {owned[visit.line][0] for visit in visits}
        edges = {owner for owner in owners if isinstance(owner, int)}
        if all(place in (places[shapes[n].tail], places[shapes[n].head]) for n in edges):
            pairs = (edges & {owned[a][0], owned[b][0]} for a, b in along)
            yield from (pair for pair in pairs if len(pair) > 1)
        elif len(edges) > 1 or any(name not in shapes[n].ends for name in owners - edges for n in edges):
            yield edges


def _sides(piece: Line) -> list[Line]:
    """Lines that hold the border of the hull."""
    if len(piece) == 2:
        return [piece]
    a, b, c, d = piece
    convex = turn(a, b, c) * turn(b, c, d) > 0 and turn(a, d, b) * turn(a, d, c) > 0
    return [distinct(side) for side in ((a, d), *([piece] if convex else [(a, b, d), (a, c, d)]))]
