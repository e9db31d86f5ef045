"""A spatial index: a grid of square cells, each of which lists the items that pass through it.

The caller chooses the side of a cell, and turns each shape into cells with ``cells_along``.

>>> index = SpatialIndex()
>>> index.add("diagonal", cells_along(1.0, 0, 0, 9, 9, 0, 0))
>>> [list(index.within(cells_along(1.0, x, 4.5, x, 4.5, 0.1, 0.1))) for x in (4.5, 8.5)]
[['diagonal'], []]
"""

from collections.abc import Iterable
from math import floor
from typing import Generic, TypeVar

_Item = TypeVar("_Item")

Cells = list[tuple[int, int]] | None
"""Cells are given by column and row. None stands for too many to list, and is treated as all of them."""

_MOST_CELLS = 600
"""A shape that may meet more cells is not filed under any. It is then part of the answer to every query."""

_FEW_ITEMS = 40
"""With at most this many items, it is quicker to look at all of them than to work out cells."""


def cells_along(
    side: float, x0: float, y0: float, x1: float, y1: float, half_width: float, half_height: float
) -> Cells:
    """Return the cells that a rectangle meets as its centre moves from (x0, y0) to (x1, y1)."""
    if y0 > y1:
        x0, y0, x1, y1 = x1, y1, x0, y0
    dx, dy = x1 - x0, y1 - y0
    # The comparison is negated so that an estimate that is not a number also gives None.
    if not (2 * (half_width / side + 1) * (dy + 2 * half_height + side) + abs(dx)) / side < _MOST_CELLS:
        return None
    cells = []
    for row in range(floor((y0 - half_height) / side), floor((y1 + half_height) / side) + 1):
        # The rectangle meets this row while its centre is between these heights above y0.
        enter, leave = row * side - half_height - y0, (row + 1) * side + half_height - y0
        left = x0 + dx * enter / dy if 0 < enter < dy else x0
        right = x0 + dx * leave / dy if 0 < leave < dy else x1
        if left > right:
            left, right = right, left
        for column in range(floor((left - half_width) / side), floor((right + half_width) / side) + 1):
            cells.append((column, row))
    return cells


class SpatialIndex(Generic[_Item]):
    """Items filed under cells.

    Dictionaries serve as ordered sets, so the order of an answer depends only on the calls that were made and
    never on addresses in memory. That keeps sums of floats over an answer reproducible.
    """

    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], dict[_Item, None]] = {}
        self._everywhere: dict[_Item, None] = {}
        self.items: dict[_Item, list[dict[_Item, None]]] = {}
        """This maps each item to the cells that list it."""

    @property
    def is_small(self) -> bool:
        return len(self.items) <= _FEW_ITEMS

    def add(self, item: _Item, cells: Cells) -> None:
        lists = [self._everywhere] if cells is None else [self._cells.setdefault(cell, {}) for cell in cells]
        self.items[item] = lists
        for listed in lists:
            listed[item] = None

    def remove(self, item: _Item) -> None:
        for listed in self.items.pop(item):
            del listed[item]

    def within(self, cells: Cells) -> Iterable[_Item]:
        """Return the items in these cells, and perhaps others."""
        if cells is None:
            return self.items
        found = self._everywhere.copy()
        for listed in map(self._cells.get, cells):
            if listed:
                found.update(listed)
        return found
