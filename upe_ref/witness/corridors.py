"""A polyline with few bends through a rising sequence of gates.

Each gate is narrowed to a window, so that later edges find room on both sides. The margin is the same in
all gates and is set by the narrowest: margins in proportion would make the edge copy every wiggle of its
walls. From the last bend a cone of directions is kept that passes every window so far. When the next
window lies outside the cone, the edge bends in the window before it. Trapezoids are convex, so a line that
meets its gates meets nothing else. The time is linear in the number of gates.
"""

from collections.abc import Iterator

from upe_ref.model.numbers import Point, turn
from upe_ref.witness.grid import difference, magnitude, on_grid, steps, x_at
from upe_ref.witness.trapezoids import Passage

_MARGIN = 8
"""The margin is this part of the narrowest gate."""

_FINENESS = 5
"""A gate is at least 2**5 grid steps wide. So the margin is four or more, and rounding uses less than two."""


def thread(tail: Point, head: Point, passages: list[Passage]) -> Iterator[tuple[Passage, Point]]:
    """The bends, each with the gate that it lies in."""
    if not passages:
        return
    ends = [passage.ends() for passage in passages]
    exponent = min(magnitude(difference(right, left)) for left, right in ends) - _FINENESS
    gates = [(steps(left, exponent), steps(right, exponent)) for left, right in ends]
    margin = min(stop - start for start, stop in gates) // _MARGIN

    def point(count: int, passage: Passage) -> Point:
        return Point.of(on_grid(count, exponent), passage.height)

    windows = [
        (point(start + margin, passage), point(stop - margin, passage))
        for (start, stop), passage in zip(gates, passages, strict=True)
    ]
    apex, (left, right) = tail, windows[0]
    for passage, (next_left, next_right) in zip(passages, [*windows[1:], (head, head)], strict=True):
        if turn(apex, left, next_right) > 0 or turn(apex, right, next_left) < 0:
            start, stop = (steps(x_at(apex, side, passage.height), exponent) for side in (left, right))
            apex, left, right = point(_round_middle(start, stop), passage), next_left, next_right
            yield passage, apex
            continue
        if turn(apex, left, next_left) < 0:
            left = next_left
        if turn(apex, right, next_right) > 0:
            right = next_right


def _round_middle(start: int, stop: int) -> int:
    """An integer from start to stop, near their middle, with many trailing zero bits."""
    shift = max((stop - start).bit_length() - 3, 0)
    return (start + stop) // 2 >> shift << shift
