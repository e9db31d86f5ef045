"""A shortcut for deciding: along a long face the same step meets the same tables again and again.

A transition is a function of its operands and of what its stage knows, and none of that names a drawn vertex.
So narrow tables are remembered. Records that note their origin cannot be shared, so only deciding does this.
"""

from collections.abc import Hashable
from typing import NamedTuple

from upe_ref.engines.dp.records import Record
from upe_ref.engines.dp.schedule import Stage
from upe_ref.setup.part import Part

_NARROW = 64
_CAPACITY = 2000


class Known(NamedTuple):
    kept: list[Record]
    work: int
    """What it cost. Charging that again keeps budgets the same with and without this shortcut."""


class Repeats:
    def __init__(self, part: Part) -> None:
        self._part = part
        self.known: dict[Hashable, Known] = {}
        self._by_content: dict[Hashable, list[Record]] = {}

    def question(self, stage: Stage, operands: list[list[Record]]) -> Hashable | None:
        """All that the step's table depends on, or None if that is too much to keep."""
        step, outlook, regrouping, allowed, _, names = stage
        if len(names) > _NARROW:
            return None
        if not operands:
            legs = self._part.legs
            needs = [legs[leg].vertex for leg in self._part.usable.get((step.node, step.facing), ())]
            return step.kind, outlook, regrouping, *needs
        main, side = operands[0], operands[-1]
        if len(main) > _NARROW or len(side) > _NARROW:
            return None
        return step.kind, step.end, step.two_gates, outlook, regrouping, allowed, len(main), *main, *side

    def remember(self, question: Hashable, kept: list[Record], work: int) -> list[Record]:
        """Records compare by identity, so equal tables are made one table, which is returned."""
        if len(kept) > _NARROW:
            return kept
        if len(self.known) == _CAPACITY:
            self.known.clear()
            self._by_content.clear()
        kept = self._by_content.setdefault(tuple([(r.placed, r.routed, r.word) for r in kept]), kept)
        self.known[question] = Known(kept, work)
        return kept
