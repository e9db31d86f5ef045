"""The free choices that Sections 3 and 4 leave to the reader.

With all repairs, these choices change the tables but not the verdict.
"""

from enum import Enum
from typing import NamedTuple


class WallChoice(Enum):
    """Which wall of a strip streamlining subdivides. The *walls* are the drawn edges on its two sides."""

    LEFT = "left"
    RIGHT = "right"
    ALTERNATE = "alternate"
    """Strips with an even number take the left wall, and the others take the right wall."""

    def is_left(self, strip_number: int) -> bool:
        return self is WallChoice.LEFT or (self is WallChoice.ALTERNATE and strip_number % 2 == 0)


class Choices(NamedTuple):
    """One value for each free choice."""

    root: int = 0
    """The root is this one of ``StripTree.possible_roots``, counted cyclically from the lowest."""
    wall: WallChoice = WallChoice.LEFT
    """This wall of a strip takes its spike or its subdivision vertices."""
    ties: tuple[str, ...] = ()
    """Step 3 puts these vertices lowest in their rows, in this order, and the rest from left to right."""


USUAL_CHOICES = Choices()
