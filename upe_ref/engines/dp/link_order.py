"""A shortcut for crowded steps: links and needs lead on, through unplaced vertices, to corners.

Two such routes with no vertex in common do not cross, so their corners are in the order of their letters.
They also bound where the offers between them can end, which ``offer_order`` uses.

This is not in the paper and the checker does not know it, so refutations are made without it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from upe_ref.engines.dp.fences import Fenced, Fences, Targets
from upe_ref.setup.part import Vertices, members

Bounds = tuple[int, int]
"""Of some legs: one ends no earlier than the first position, and one no later than the second."""


class Frame(NamedTuple):
    """What the letters that head for a vertex say of each gap between them."""

    fenced: Fenced
    lowest: list[int]
    highest: list[int]


class _Barred(NamedTuple):
    """Of a letter: what no letter on its left may head for, nor on its right, and the legs it leads to."""

    left: Vertices
    right: Vertices
    low: int
    high: int


class Frames:
    """``anchors`` are the vertices with unseen legs. A route keeps to the ``low`` vertices."""

    def __init__(self, fences: Fences, side: range, anchors: dict[Vertices, Bounds], low: Vertices) -> None:
        self._fences, self._side, self._anchors, self._low = fences, side, anchors, low
        self._anchored = sum(anchors)
        self._frames: dict[tuple[Vertices, Targets], Frame | None] = {}
        self._barred: dict[Vertices, dict[Vertices, _Barred]] = {}
        self._joint: dict[Vertices, Bounds] = {}

    def of(self, free: Vertices, targets: Targets) -> Frame | None:
        """None if the free vertices cannot be drawn beyond a word that has these heads, among any others."""
        key = free, targets
        if key not in self._frames:
            self._frames[key] = self._frame(free, targets)
        return self._frames[key]

    def _frame(self, free: Vertices, targets: Targets) -> Frame | None:
        known = self._barred.setdefault(free, {})
        left = not_right = 0
        for target in targets:
            barred = known.get(target) or known.setdefault(target, self._bar(free & self._low, target))
            if not target & free or left & barred.left or target & not_right:
                return None
            left |= target
            not_right |= barred.right
        fenced = self._fences.fenced(free, targets, self._anchored & free, self._low & free, 0)
        if fenced is None:
            return None
        lowest, highest = [self._side.start], [self._side.stop]
        for from_left, from_right in zip(targets, reversed(targets), strict=True):
            highest.append(min(highest[-1], known[from_left].high))
            lowest.append(max(lowest[-1], known[from_right].low))
        return Frame(fenced, lowest[::-1], highest)

    def _bar(self, free: Vertices, target: Vertices) -> _Barred:
        paths = self._fences.paths(free, target) if target & free else {}
        left = right = 0
        for end, path in paths.items():
            if end in self._anchors:
                low, high = self._anchors[end]
                for component in self._fences.components(free & ~path):
                    other_low, other_high = self._bounds(component)
                    if other_high < low:
                        left |= component
                    if other_low > high:
                        right |= component
        return _Barred(left, right, *self._bounds(sum(paths)))

    def _bounds(self, vertices: Vertices) -> Bounds:
        if vertices not in self._joint:
            each = [self._anchors[1 << vertex] for vertex in members(vertices & self._anchored)]
            self._joint[vertices] = bounds([(self._side.start, self._side.stop), *each])
        return self._joint[vertices]


def bounds(legs: Sequence[Sequence[int]]) -> Bounds:
    """Each leg is given by the positions at which it can end, in order."""
    return max([positions[0] for positions in legs]), min([positions[-1] for positions in legs])
