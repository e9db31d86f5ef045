"""A spatial index: square cells, each with the things that pass through it."""

from collections.abc import Iterable
from math import floor
from typing import Generic, TypeVar

_Thing = TypeVar("_Thing")

Cells = list[tuple[int, int]] | None
"""None stands for too many to list."""

_MOST_CELLS = 600
_FEW = 40
"""So few things are quicker to look at than to look up."""


def cover(side: float, x0: float, y0: float, x1: float, y1: float, wide: float, tall: float) -> Cells:
    """The cells that a rectangle with these half sides meets as its centre moves along a segment."""
    if y0 > y1:
        x0, y0, x1, y1 = x1, y1, x0, y0
    dx, dy = x1 - x0, y1 - y0
    if not (2 * (wide / side + 1) * (dy + 2 * tall + side) + abs(dx)) / side < _MOST_CELLS:
        return None
    cells = []
    for row in range(floor((y0 - tall) / side), floor((y1 + tall) / side) + 1):
        enter, leave = row * side - tall - y0, (row + 1) * side + tall - y0
        left = x0 + dx * enter / dy if 0 < enter < dy else x0
        right = x0 + dx * leave / dy if 0 < leave < dy else x1
        if left > right:
            left, right = right, left
        for column in range(floor((left - wide) / side), floor((right + wide) / side) + 1):
            cells.append((column, row))
    return cells


class Grid(Generic[_Thing]):
    """Things come out in an order that depends only on the calls, never on their addresses."""

    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], dict[_Thing, None]] = {}
        self._vast: dict[_Thing, None] = {}
        self.things: dict[_Thing, list[dict[_Thing, None]]] = {}
        """Each with the cells that hold it."""

    @property
    def is_small(self) -> bool:
        return len(self.things) <= _FEW

    def add(self, thing: _Thing, cells: Cells) -> None:
        homes = [self._vast] if cells is None else [self._cells.setdefault(cell, {}) for cell in cells]
        self.things[thing] = homes
        for home in homes:
            home[thing] = None

    def remove(self, thing: _Thing) -> None:
        for home in self.things.pop(thing):
            del home[thing]

    def within(self, cells: Cells) -> Iterable[_Thing]:
        """At least the things in these cells."""
        if cells is None:
            return self.things
        found = self._vast.copy()
        for home in map(self._cells.get, cells):
            if home:
                found.update(home)
        return found
