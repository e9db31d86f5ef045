"""The table of one step while it is being filled."""

from typing import NamedTuple

from upe_ref.engines.dp.acceptable import OpenLegs, Reading, Reason, open_legs, read, rejection
from upe_ref.engines.dp.records import Origin, Record, Routed, Table
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.words import GateWord
from upe_ref.model.budget import Budget
from upe_ref.setup.part import Facing, Vertices


class RejectedPair(NamedTuple):
    reason: Reason
    main: int
    side: int


class RejectedRecord(NamedTuple):
    reason: Reason
    placed: Vertices
    routed: Routed
    word: GateWord


Rejections = dict[RejectedPair | RejectedRecord, None]
"""An ordered set."""


class Successors:
    """Tidies each successor, and then rejects it, drops it as dominated, or keeps it."""

    def __init__(self, schedule: Schedule, budget: Budget, *, traced: bool, shortcuts: bool) -> None:
        self.schedule, self.part, self.budget = schedule, schedule.part, budget
        self.traced, self.shortcuts = traced, shortcuts
        self._readings_by_outlook: dict[tuple[Facing, Vertices, bool], dict[GateWord, Reading]] = {}

    def begin(self, stage: Stage, rejections: Rejections | None) -> None:
        outlook = stage.outlook
        self.stage, self.table, self.rejections = stage, Table(), rejections
        self.narrowed = False
        """Whether windows were used, which makes the table depend on where the step is."""
        self.heads = self.schedule.heads[outlook.facing]
        self._readings = self._readings_by_outlook.setdefault(
            (outlook.facing, outlook.wanted_ahead, outlook.seal), {}
        )
        self._open_legs: dict[Routed, OpenLegs] = {}

    def open_legs(self, routed: Routed) -> OpenLegs:
        legs = self._open_legs.get(routed)
        if legs is None:
            legs = self._open_legs[routed] = open_legs(self.stage.outlook, routed, self.part.size)
        return legs

    def add(self, placed: Vertices, routed: Routed, word: GateWord, origin: Origin) -> Record | None:
        """The new record, if it is kept for now."""
        outlook, size = self.stage.outlook, self.part.size
        reading = self._readings.get(word)
        if reading is None:
            reading = self._readings[word] = read(word, self.heads, size, outlook.wanted_ahead, outlook.seal)
        reason = rejection(outlook, placed, self.open_legs(routed), reading, size)
        if reason:
            if self.rejections is not None:
                self.rejections[RejectedRecord(reason, placed, routed, reading.word)] = None
            return None
        record = Record(placed, routed, reading.word, reading.heads, origin if self.traced else None)
        return record if self.table.add(record, reading.without_offers) else None
