"""An unknown total order as one variable per pair, with transitivity left to be added where it fails.

The first items are free, and the others belong to the drawing. Two drawn items get no variable, nor
do two that the caller has no need to compare. Stating transitivity outright would take a clause per triple.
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
    """``precedes[item][other]`` is the literal for "item comes before other", if the two are compared."""

    def __init__(
        self, later: Sequence[Sequence[int]], size: int, first_variable: int, budget: Budget
    ) -> None:
        """``later`` has, for each free item, the later items that it is compared with."""
        self.free, self.size = len(later), size
        self.precedes: list[dict[int, Literal]] = [{} for _ in range(size)]
        self.next_variable = first_variable
        for item, others in enumerate(later):
            budget.spend(1 + len(others) // 50)
            row = self.precedes[item]
            for variable, other in enumerate(others, self.next_variable):
                row[other], self.precedes[other][item] = variable, -variable
            self.next_variable += len(others)

    def pairs(self) -> Iterator[tuple[Literal, int, int]]:
        """Each variable, with the two items that it puts in order."""
        for item, row in enumerate(self.precedes[: self.free]):
            yield from ((literal, item, other) for other, literal in row.items() if literal > 0)

    def sides(self, model: Model, item: int, others: Iterable[int]) -> Sides:
        row, before = self.precedes[item], set(others)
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
