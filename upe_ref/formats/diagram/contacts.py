"""Edges that share a port, or whose splines touch or run together, are set side by side there.

Edges that meet take the order in which they part again or, if they never do, the order in which they came.
So two that truly cross at a shared point still cross afterwards. The cost is that of sorting the contacts.
"""

from collections import defaultdict
from functools import cmp_to_key

from upe_ref.formats.diagram.parts import Link
from upe_ref.model.numbers import Point, sweep_keys, turn

_Visit = tuple[int, int]
"""The number of a line, and of a point on it."""


def part(links: list[Link], lines: list[list[Point]], steps: int) -> tuple[list[list[Point]], list[Link]]:
    """The rising lines with their contacts undone by less than 1/steps, and the edges that had any."""
    visits: dict[Point, list[_Visit]] = defaultdict(list)
    for number, (link, line) in enumerate(zip(links, lines, strict=True)):
        for index in range(1, len(line) - 1):
            at_port = (index == 1 and link.route.clipped[0]) or (
                index == len(line) - 2 and link.route.clipped[1]
            )
            if link.route.curve or at_port:
                visits[line[index]].append((number, index))
    places = [place for place, bundle in visits.items() if len(bundle) > 1]
    bundles = [visits[place] for _, place in sorted(zip(sweep_keys(places), places, strict=True))]
    arrival = _ranks(lines, bundles, -1, {})
    parted = [list(line) for line in lines]
    parts = steps * 10 ** len(str(max(map(len, bundles), default=0)))
    for (number, index), rank in _ranks(lines, bundles[::-1], 1, arrival).items():
        x, y, w = lines[number][index]
        parted[number][index] = Point.reduced(x * parts + rank * w, y * parts, w * parts)
    return parted, [links[number] for number in sorted({number for number, _ in arrival})]


def _ranks(
    lines: list[list[Point]], bundles: list[list[_Visit]], way: int, fallback: dict[_Visit, int]
) -> dict[_Visit, int]:
    """The rank from the left of each visit, by where lines come from (``way`` -1) or go to (1)."""
    ranks: dict[_Visit, int] = {}

    def compare(a: _Visit, b: _Visit) -> int:
        next_a, next_b = (a[0], a[1] + way), (b[0], b[1] + way)
        place, toward_a, toward_b = (lines[number][index] for number, index in (a, next_a, next_b))
        if toward_a == toward_b and next_a in ranks and next_b in ranks:
            return ranks[next_a] - ranks[next_b]
        return way * turn(place, toward_a, toward_b) or fallback.get(a, 0) - fallback.get(b, 0)

    for bundle in bundles:
        ranks |= {visit: rank for rank, visit in enumerate(sorted(bundle, key=cmp_to_key(compare)))}
    return ranks
