"""The left-to-right order that edges must have if they are to pass each vertex on the side that they do.

One sweep over the vertices, which never asks where two edges lie between the heights of vertices. So it is
blind to edges that touch, or that change places and change back. If edges truly cross there is no such order;
the sweep still gives one, which no small repair realises.
"""

from bisect import bisect_left
from collections import defaultdict
from functools import cmp_to_key
from itertools import pairwise

from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.frames import rises
from upe_ref.formats.diagram.landmarks import Line, side
from upe_ref.model.numbers import Point, sweep_keys


def neighbours(lines: list[Line]) -> list[tuple[int, int]]:
    """The numbers of the rising lines that are next to each other at some height, as (left, right)."""
    leaving: dict[Point, list[int]] = defaultdict(list)
    arriving: dict[Point, list[int]] = defaultdict(list)
    for number, line in enumerate(lines):
        leaving[line[0]].append(number)
        arriving[line[-1]].append(number)
    places = list(leaving.keys() | arriving.keys())
    from_the_left = cmp_to_key(_compare)
    front: list[int] = []
    pairs: list[tuple[int, int]] = []
    for _, place in sorted(zip(sweep_keys(places), places, strict=True)):
        for number in arriving[place]:
            at = front.index(number)
            del front[at]
            pairs += pairwise(front[max(at - 1, 0) : at + 1])
        at = bisect_left(front, True, key=lambda number: side(lines[number], place) > 0)
        front[at:at] = sorted(leaving[place], key=lambda number: from_the_left(lines[number]))
        pairs += pairwise(front[max(at - 1, 0) : at + len(leaving[place]) + 1])
    return list(dict.fromkeys(pairs))


def _compare(a: Line, b: Line) -> int:
    """Of two lines out of one vertex, by the side on which the longer passes the head of the other."""
    if a[-1] == b[-1]:
        return (_area(a) > _area(b)) - (_area(a) < _area(b))
    return side(a, b[-1]) if rises(b[-1], a[-1]) else -side(b, a[-1])


def _area(line: Line) -> float:
    return sum((a + b).real * (b - a).imag for a, b in pairwise(map(spot, line)))
