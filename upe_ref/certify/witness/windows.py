"""A polyline with few bends through a rising sequence of gates.

Each gate is narrowed to a window, so that later edges find room on both sides. From the last bend a cone of
directions is kept that passes every window so far. When the next window lies outside the cone, the edge
bends in the window before it. Trapezoids are convex, so a line that meets its gates meets nothing else.
The time is linear in the number of gates.
"""

from collections.abc import Iterator
from typing import NamedTuple

from upe_ref.certify.witness.grid import difference, magnitude, on_grid, steps, x_at
from upe_ref.certify.witness.trapezoids import Passage
from upe_ref.model.numbers import Point, turn

_MARGIN = 8
"""A window leaves out this part of its gate at each end."""

_FINENESS = 5
"""A gate is at least 2**5 grid steps wide. So a margin is four or more, and rounding uses up at most two."""


class _Window(NamedTuple):
    left: Point
    right: Point
    exponent: int
    """Missing the window by 2**exponent still meets the gate."""


def thread(tail: Point, head: Point, passages: list[Passage]) -> Iterator[tuple[Passage, Point]]:
    """The bends, each with the gate that it lies in."""
    if not passages:
        return
    windows = [*map(_window, passages), _Window(head, head, 0)]
    apex = tail
    left, right, exponent = windows[0]
    for passage, window in zip(passages, windows[1:], strict=True):
        veers_left = turn(apex, left, window.right) > 0
        if veers_left or turn(apex, right, window.left) < 0:
            x = x_at(apex, left if veers_left else right, passage.height)
            apex = Point.of(on_grid(steps(x, exponent), exponent), passage.height)
            yield passage, apex
            left, right, exponent = window
            continue
        if turn(apex, left, window.left) < 0:
            left = window.left
        if turn(apex, right, window.right) > 0:
            right = window.right
        exponent = min(exponent, window.exponent)


def _window(passage: Passage) -> _Window:
    left, right = passage.ends()
    exponent = magnitude(difference(right, left)) - _FINENESS
    start, stop = steps(left, exponent), steps(right, exponent)
    margin = (stop - start) // _MARGIN
    low, high = on_grid(start + margin, exponent), on_grid(stop - margin, exponent)
    return _Window(Point.of(low, passage.height), Point.of(high, passage.height), exponent)
