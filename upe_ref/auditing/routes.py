"""Which edge of the drawing is which drawn edge of the instance, and how far it is from it.

A drawn edge is unchanged if it follows the instance's polyline, or has the points of the instance's file.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from upe_ref.auditing.gaps import Gap, gap, line_gap
from upe_ref.auditing.shapes import Line, Places, Shape
from upe_ref.model.drawing import Drawing
from upe_ref.model.numbers import Point

_RIVALS = 8
"""Among many parallel edges, one that has changed is compared with this many on either side."""


class Match(NamedTuple):
    old: int
    new: int
    gap: Gap
    as_filed: bool
    """Whether the gap is to the edge in the instance's file, and not to the polyline that was made of it."""


def match_routes(
    drawn: Drawing, filed: Sequence[Shape], shapes: Sequence[Shape], within: Decimal
) -> list[Match]:
    """Ends are taken to be where the instance has them, so that a moved vertex changes no straight edge."""
    groups: dict[tuple[str, str], tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for number, edge in enumerate(drawn.edges):
        groups[edge.tail, edge.head][0].append(number)
    for number, shape in enumerate(shapes):
        if shape.ends in groups:
            groups[shape.ends][1].append(number)

    def measured(old: int, new: int) -> Match:
        shape, former = shapes[new], filed[old]
        found = []
        if shape.curved == former.curved and len(shape.points) == len(former.points):
            start = drawn.vertices[shape.tail]
            widest = max(map(gap, shape.points, former.points), default=gap(start, start))
            found.append(Match(old, new, widest, True))
        if not found or found[0].gap.square:
            line = _outline(shape, drawn.vertices, within)
            found.append(Match(old, new, line_gap(line, drawn.polyline(drawn.edges[old])), False))
        return min(found, key=lambda match: match.gap.square)

    matches, taken = {}, set()
    for olds, news in groups.values():
        rivals = _rivals(olds, news, drawn, filed, shapes, within)
        for match in sorted((measured(*pair) for pair in rivals), key=lambda match: match.gap.square):
            if match.old not in matches and match.new not in taken:
                matches[match.old] = match
                taken.add(match.new)
        rest = [old for old in olds if old not in matches], [new for new in news if new not in taken]
        matches |= {old: measured(old, new) for old, new in zip(*rest, strict=False)}
    return sorted(matches.values())


def _outline(shape: Shape, places: Places, within: Decimal) -> Line:
    """Through the control points of the flattened curve, so that a slight bulge is not taken for none."""
    parts = shape.halved(places, within * within / 10**4)
    return (places[shape.tail], *(point for part in parts for point in part[1:]), places[shape.head])


def _rivals(
    olds: list[int],
    news: list[int],
    drawn: Drawing,
    filed: Sequence[Shape],
    shapes: Sequence[Shape],
    within: Decimal,
) -> Iterator[tuple[int, int]]:
    """Edges that do not cross are in the order of the areas to their left."""
    if len(news) <= 2 * _RIVALS:
        yield from ((old, new) for old in olds for new in news)
        return
    ranked = sorted((_area(shapes[new].line(drawn.vertices, within * within)), new) for new in news)
    for old in olds:
        lines = {drawn.polyline(drawn.edges[old]), filed[old].line(drawn.vertices, within * within)}
        for at in {bisect_left(ranked, (_area(line), 0)) for line in lines}:
            yield from ((old, new) for _, new in ranked[max(at - _RIVALS, 0) : at + _RIVALS])


def _area(line: Sequence[Point]) -> int:
    """In units of 2**-256."""
    pieces = pairwise(line)
    return sum(((a.x * b.y - b.x * a.y) << 256) // (a.w * b.w) for a, b in pieces)
