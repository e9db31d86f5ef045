"""Heights that differ only by rounding. A tie can change the verdict, so it is never made unasked.

Only vertices matter: moving a bend up or down changes no verdict while the drawing stays upward planar.
"""

from collections import Counter
from statistics import median_low

from upe_ref.formats.diagram.parts import Diagram
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point, parse_number, sweep_keys

Snap = bool | float | str
"""Whether to merge near-ties, or the greatest difference to merge."""

_ROUNDING = 1000
"""Heights are near if they differ by no more than a typical edge's rise divided by this."""


def settle_ties(diagram: Diagram, places: dict[str, Point], snap: Snap) -> None:
    """Merge the near-ties among the places, which are in our frame, or else warn of them."""
    groups = _near_ties(diagram, places, None if isinstance(snap, bool) else _tolerance(snap))
    if snap is False:
        pairs = [_Pair((group[0], group[-1])) for group in groups]
        what = "warning: heights differ by so little that it may be rounding (--snap merges them)"
        diagram.note(what, pairs)
        return
    moved = []
    for group in groups:
        heights = Counter(Point.reduced(0, places[name].y, places[name].w) for name in group)
        _, y, w = min(heights, key=lambda height: (-heights[height], height.w))
        for name in group:
            place = Point.of((places[name].x, places[name].w), (y, w))
            if place != places[name]:
                places[name] = place
                moved.append(name)
    diagram.note("snapped to the height of a vertex nearly level with it", moved)


class _Pair(tuple[str, str]):
    def __str__(self) -> str:
        return " with ".join(map(shown, self))


def _tolerance(snap: float | str) -> Point:
    amount = parse_number(snap)
    if amount[0] < 0:
        raise InputError(f"the distance to snap within is {shown(snap)}, which is negative")
    return Point.of((0, 1), amount)


def _near_ties(diagram: Diagram, places: dict[str, Point], tolerance: Point | None) -> list[list[str]]:
    """Runs of vertices, lowest first, whose heights are not all equal and span at most the tolerance."""
    *keys, (reach, _) = sweep_keys([*places.values(), tolerance or Point(0, 0)])
    height = {name: key[0] for name, key in zip(places, keys, strict=True)}
    if tolerance is None:
        if all(place.y % place.w == 0 for place in places.values()):
            return []
        rises = [abs(height[e.head] - height[e.tail]) for e in diagram.links if diagram.is_drawn(e)]
        spacing = (max(height.values()) - min(height.values())) // len(height)
        reach = median_low(rises or [spacing]) // _ROUNDING
    groups: list[list[str]] = []
    for name in sorted(height, key=height.__getitem__):
        if groups and height[name] - height[groups[-1][0]] <= reach:
            groups[-1].append(name)
        else:
            groups.append([name])
    return [group for group in groups if height[group[0]] != height[group[-1]]]
