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
        if len(stage.names) > _NARROW or any(len(table) > _NARROW for table in operands):
            return None
        step, part = stage.step, self._part
        needs = tuple([part.legs[leg].vertex for leg in part.usable.get((step.node, step.facing), ())])
        facts = step.kind, step.end, step.two_gates, stage.outlook, stage.regrouping, stage.allowed, needs
        return facts, *map(tuple, operands)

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
