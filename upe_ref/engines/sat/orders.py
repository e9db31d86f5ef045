"""An unknown total order as one variable per pair, with transitivity left to be added where it fails.

The first items are free, and the others belong to the drawing. Two drawn items get no variable, so there
are free * all variables, where stating transitivity outright would take free * all^2 clauses.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from upe_ref.model.budget import Budget

Literal = int
Clause = Sequence[Literal]

Model = Sequence[bool]
"""The value of each literal. The negative ones index from the end."""


class Sides(NamedTuple):
    """The items that a model puts before and after a free item."""

    before: set[int]
    after: set[int]


class Order:
    """``precedes[item][other]`` is the literal for "item comes before other", for a free item."""

    def __init__(self, free: int, size: int, first_variable: int, budget: Budget) -> None:
        self.free, self.size = free, size
        self.precedes: list[list[Literal]] = []
        self.next_variable = first_variable
        for item in range(free):
            budget.spend(1 + size // 100)
            later = range(self.next_variable, self.next_variable + size - item - 1)
            self.precedes.append([*(-row[item] for row in self.precedes), 0, *later])
            self.next_variable = later.stop

    def literal(self, item: int, other: int) -> Literal:
        """For two different items, of which at least one is free."""
        return self.precedes[item][other] if item < self.free else -self.precedes[other][item]

    def pairs(self) -> Iterator[tuple[Literal, int, int]]:
        """Each variable, with the two items that it puts in order."""
        for item, row in enumerate(self.precedes):
            for other in range(item + 1, self.size):
                yield row[other], item, other

    def sides(self, model: Model, item: int, others: Iterable[int]) -> Sides:
        row, before = self.precedes[item], set(others) - {item}
        after = {other for other in before if model[row[other]]}
        return Sides(before - after, after)

    def triangles(self, sides: Sequence[Sides]) -> Iterator[Clause]:
        """For two free items on a cycle of three, a clause that forbids one such cycle."""
        for item, (before, after) in enumerate(sides):
            row = self.precedes[item]
            for second in sorted(after):
                if second < self.free and (closing := before & sides[second].after):
                    third = min(closing)
                    yield -row[second], -self.precedes[second][third], row[third]
