"""What Sections 3 and 4 leave to the reader. With the repairs, only the tables depend on these choices."""

from enum import Enum
from typing import NamedTuple


class WallChoice(Enum):
    LEFT = "left"
    RIGHT = "right"
    ALTERNATE = "alternate"
    """Left and right in turn, by the strips' numbers."""

    def is_left(self, strip_number: int) -> bool:
        return self is WallChoice.LEFT or (self is WallChoice.ALTERNATE and strip_number % 2 == 0)


class Choices(NamedTuple):
    root: int = 0
    """Which of the leaves without a neighbour of a missing vertex, counted cyclically from the lowest."""
    wall: WallChoice = WallChoice.LEFT
    """The wall of a strip that takes its spike or its subdivision vertices."""
    ties: tuple[str, ...] = ()
    """Step 3 puts these vertices lowest in their rows, in this order, and the rest from left to right."""


USUAL_CHOICES = Choices()
