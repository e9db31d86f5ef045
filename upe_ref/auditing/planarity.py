"""The crossings, touchings and overlaps of a drawing, from the lowest to the highest."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from upe_ref.auditing.meetings import Visit, meetings
from upe_ref.auditing.report import Fault, Kind
from upe_ref.auditing.shapes import Line, Shape
from upe_ref.model.errors import shown
from upe_ref.model.numbers import Point, turn


def contacts(
    places: Mapping[str, Point], shapes: Sequence[Shape], lines: Sequence[Line], say: Callable[[Point], str]
) -> Iterator[Fault]:
    """Two edges that overlap are reported once, however often they meet."""
    standing = defaultdict(list)
    for name, place in places.items():
        standing[place].append(name)
    overlapping: set[tuple[int, int]] = set()

    def fault(kind: Kind, what: str, place: Point, names: tuple[str, ...], *numbers: int) -> Fault:
        edges = tuple(shapes[number].ends for number in numbers)
        return Fault(kind, f"{what} {say(place)}", names, edges, numbers, (place,))

    def both(one: int, other: int, plural: str, singular: str) -> str:
        if one == other:
            return f"edge {shapes[one]} {singular} itself"
        return f"edges {shapes[one]} and {shapes[other]} {plural}"

    for place, visits, overlaps in meetings(lines, standing):
        names = standing.get(place, [])
        for a, b in pairwise(names):
            yield fault(Kind.TOUCHING, f"vertices {shown(a)} and {shown(b)} are both at", place, (a, b))
        for one, other in map(sorted, overlaps):
            if (one, other) not in overlapping:
                overlapping.add((one, other))
                what = both(one, other, "run together", "runs along")
                yield fault(Kind.OVERLAP, f"{what} from", place, (), one, other)
        passing = [visit for visit in visits if len(visit.arms) == 2]
        if names:
            for number, _ in passing:
                what = f"vertex {shown(names[0])} lies on edge {shapes[number]} at"
                yield fault(Kind.TOUCHING, what, place, (names[0],), number)
            continue
        for first, second in combinations(passing, 2):
            if any(_same_way(place, a, b) for a in first.arms for b in second.arms):
                overlapping.add((first.line, second.line))
            elif (first.line, second.line) not in overlapping:
                crosses = len({_is_left(first, place, arm) for arm in second.arms}) == 2
                what = both(
                    first.line, second.line, *(("cross", "crosses") if crosses else ("touch", "touches"))
                )
                kind = Kind.CROSSING if crosses else Kind.TOUCHING
                yield fault(kind, f"{what} at", place, (), first.line, second.line)


def _same_way(place: Point, a: Point, b: Point) -> bool:
    return lies_on(a, place, b) or lies_on(b, place, a)


def lies_on(point: Point, a: Point, b: Point) -> bool:
    between = ((a[i] * point.w - point[i] * a.w) * (b[i] * point.w - point[i] * b.w) <= 0 for i in (0, 1))
    return not turn(a, b, point) and all(between)


def _is_left(visit: Visit, place: Point, point: Point) -> bool:
    before, after = visit.arms
    sides = turn(before, place, point) > 0, turn(place, after, point) > 0
    return all(sides) if turn(before, place, after) > 0 else any(sides)
