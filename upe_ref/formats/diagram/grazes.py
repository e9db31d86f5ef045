"""Splines with a common end that change places close to it, while they still look like one line.

dot leaves such crossings in layouts that it counts as having none. The two edges exchange their pieces
between the vertex and the crossing: the ink stays the same, and they only touch. Only neighbours around
a vertex are compared, and only until they are visibly apart.
"""

from collections import defaultdict
from functools import cmp_to_key
from math import hypot

from upe_ref.formats.diagram.frames import mirrored, rises
from upe_ref.formats.diagram.parts import Link
from upe_ref.model.numbers import Point, meeting_point, turn

_Line = list[Point]


def uncross(links: list[Link], lines: list[_Line], width: float) -> tuple[list[_Line], list[Link]]:
    """The rising lines without the crossings of lines at most ``width`` apart, and the edges that had any."""
    changed: set[int] = set()
    for ends in ([link.tail for link in links], [link.head for link in links]):
        fans = defaultdict(list)
        for number, link in enumerate(links):
            if link.route.curve:
                fans[ends[number]].append(number)
        lines = list(lines)
        for fan in fans.values():
            changed |= _comb(fan, lines, width)
        lines = [[mirrored(point) for point in reversed(line)] for line in lines]
    return lines, [links[number] for number in sorted(changed)]


def _comb(fan: list[int], lines: list[_Line], width: float) -> set[int]:
    """Sort the lines out of one vertex from left to right, by exchanges of neighbours."""
    direction = cmp_to_key(_compare)
    fan.sort(key=lambda number: direction(lines[number]))
    changed, at = set(), 1
    while at < len(fan):
        left, right = fan[at - 1], fan[at]
        place = _graze(lines[left], lines[right], width)
        if place is None:
            at += 1
            continue
        below = [[point for point in lines[number] if rises(point, place)] for number in (right, left)]
        for number, start in zip((left, right), below, strict=True):
            lines[number] = [*start, place, *(point for point in lines[number] if rises(place, point))]
        fan[at - 1], fan[at] = right, left
        changed |= {left, right}
        at = max(at - 1, 1)
    return changed


def _compare(a: _Line, b: _Line) -> int:
    """By the directions in which they first part."""
    for index in range(1, min(len(a), len(b))):
        if a[index] != b[index]:
            return turn(a[index - 1], a[index], b[index])
    return 0


def _graze(left: _Line, right: _Line, width: float) -> Point | None:
    """Where the left line first passes to the right of the other, unless they are wide apart before that."""
    i = j = 1
    while i < len(left) and j < len(right):
        a, b, c, d = left[i - 1], left[i], right[j - 1], right[j]
        start, end, lower, sign = (c, d, b, 1) if rises(b, d) else (a, b, d, -1)
        gap = sign * turn(start, end, lower)
        if gap < 0:
            return meeting_point(a, b, c, d)
        length = hypot(end.x / end.w - start.x / start.w, end.y / end.w - start.y / start.w)
        if gap / (start.w * end.w * lower.w) > width * length:
            return None
        i, j = i + (not rises(d, b)), j + (not rises(b, d))
    return None
