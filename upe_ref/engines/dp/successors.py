"""The table of one step while it is being filled."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from upe_ref.engines.dp.acceptable import OpenLegs, Reading, Reason, open_legs, read, rejection
from upe_ref.engines.dp.beam import Beam
from upe_ref.engines.dp.fences import Fences
from upe_ref.engines.dp.offer_order import Windows
from upe_ref.engines.dp.records import Origin, Record, Routed, Table
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.steps import Step
from upe_ref.engines.dp.words import GateWord, blocks
from upe_ref.model.budget import Budget
from upe_ref.setup.part import Facing, Vertex, Vertices

_CROWDED = 32
"""How many successors a step has before its fences and windows are worth working out."""

_LONG = 200
_MOST_PATIENCE = 8
"""A face of many steps waits longer, since steps without windows repeat and a second run is dear."""

_FEW_LINKS = 3
_WINDOWS_KEPT = 100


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
        patience = min(1 + len(schedule.steps) // _LONG, _MOST_PATIENCE)
        self._crowded = patience * _CROWDED
        self.beam = Beam(patience) if shortcuts else None
        self._windows_at: dict[Step, Windows] = {}
        """For the next run, with a wider beam."""
        self._readings_by_outlook: dict[tuple[Facing, Vertices, bool], dict[GateWord, Reading]] = {}

    def begin(self, stage: Stage, rejections: Rejections | None) -> None:
        outlook = stage.outlook
        self.stage, self.table, self.rejections = stage, Table(), rejections
        self.windows: Windows | None = None
        """Once they are used, the table depends on where the step is."""
        self._count = 0
        self._tried: set[tuple[Vertices, Routed, GateWord]] = set()
        self.heads = self.schedule.heads[outlook.facing]
        self._readings = self._readings_by_outlook.setdefault(
            (outlook.facing, outlook.wanted_ahead, outlook.seal), {}
        )
        self._open_legs: dict[Routed, OpenLegs] = {}

    @cached_property
    def _fences(self) -> Fences:
        return Fences(self.part, self.schedule.heads, self.budget)

    def blocks(self, placed: Vertices, vertex: Vertex, left: GateWord, right: GateWord) -> Iterable[GateWord]:
        """What may leave the vertex, which is the last of ``placed``, between two pieces of a word."""
        links = self.part.front_links[self.stage.step.facing][vertex]
        if len(links) > _FEW_LINKS and not self.windows and self.shortcuts:
            self._look_ahead()
        return self.windows.blocks(placed, vertex, left, right) if self.windows else blocks(vertex, links)

    def _look_ahead(self) -> None:
        step = self.stage.step
        self.windows = self._windows_at.get(step) or Windows(self.schedule, step, self._fences)
        if len(self._windows_at) < _WINDOWS_KEPT:
            self._windows_at[step] = self.windows

    def open_legs(self, routed: Routed) -> OpenLegs:
        legs = self._open_legs.get(routed)
        if legs is None:
            legs = self._open_legs[routed] = open_legs(self.stage.outlook, routed, self.part.size)
        return legs

    def add(self, placed: Vertices, routed: Routed, word: GateWord, origin: Origin) -> Record | None:
        """The new record, if it is kept for now."""
        outlook, size = self.stage.outlook, self.part.size
        self._count += 1
        if self._count == self._crowded and self.shortcuts and not self.windows:
            self._look_ahead()
        if self.windows:
            if (placed, routed, word) in self._tried or outlook.overdue & ~placed:
                return None
            self._tried.add((placed, routed, word))
            if (narrowed := self.windows.narrow(placed, word)) is None:
                return None
            word = narrowed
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
