"""The solution behind a root record, read back from the tables.

Going down the tree gives one record for each strip, and so a word on each gate and at each corner. An
occurrence of a letter is a *thread*. In a strip, the threads of the bottom and the top are joined as the
checks matched the words. Each missing edge then follows the threads from a missing end to its other end.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, product
from typing import NamedTuple

from upe_ref.model.drawing import Edge
from upe_ref.model.skeleton import Arc
from upe_ref.paper.faces import StripRow
from upe_ref.paper.program import final_record
from upe_ref.paper.records import GateWord, Letter, letter_of
from upe_ref.paper.repairs import REPAIRED
from upe_ref.paper.stages import Attempt
from upe_ref.paper.transitions import Combination, transition_at
from upe_ref.setup.strips import Gate, Strip

SweepLine = list[Arc | Edge | str]
"""Walls, missing edges and vertices on a horizontal line, from left to right."""


class GateThread(NamedTuple):
    where: Gate | tuple[Strip, str]
    """A gate, or a vertex as a corner of a strip."""
    place: int
    letter: Letter


class Routing:
    """Of an attempt that succeeded with all repairs."""

    def __init__(self, attempt: Attempt) -> None:
        self.face = face = attempt.tree.face
        self.strip_of: dict[str, Strip] = {}
        """Where each missing vertex lies."""
        self._words: dict[Gate | tuple[Strip, str], GateWord] = defaultdict(tuple)
        self._above: dict[GateThread, list[GateThread]] = defaultdict(list)
        self._below: dict[GateThread, list[GateThread]] = defaultdict(list)
        self._edges: dict[GateThread, list[Edge]] = defaultdict(list)
        self._choose_records(attempt)
        placed_in = {strip: vertex for vertex, strip in self.strip_of.items()}
        for strip in face.strips:
            self._join(strip, placed_in.get(strip))
        left = set(face.instance.missing_edges)
        for vertex, strip in self.strip_of.items():
            self._follow(vertex, self._threads(strip, strip.top), self._above, left)
            self._follow(vertex, self._threads(strip, strip.bottom), self._below, left)
        if left:
            raise AssertionError(f"the records do not route {min(left)}")

    def lines(self, strip: Strip) -> Iterator[SweepLine]:
        """Along the bottom and the top, and just inside them."""
        for row in (strip.bottom, strip.top):
            items: SweepLine = []
            for item in row:
                items += (
                    self._on(self._threads(strip, [item]))
                    if isinstance(item, Gate)
                    else [self.face.names[item]]
                )
            yield walled(strip, row, items)
            yield [strip.left_wall, *self._on(self._threads(strip, row)), strip.right_wall]

    def line_through(self, vertex: str) -> SweepLine:
        strip = self.strip_of[vertex]
        rows = (self._threads(strip, row) for row in (strip.bottom, strip.top))
        threads = next(row for row in rows if any(vertex in thread.letter for thread in row))
        line: SweepLine = [strip.left_wall]
        for is_own, run in groupby(threads, lambda thread: vertex in thread.letter):
            line += [vertex] if is_own else self._on(list(run))
        return [*line, strip.right_wall]

    def _choose_records(self, attempt: Attempt) -> None:
        chosen = {attempt.tree.subtrees[-1]: final_record(attempt.tree)}
        for region in reversed(attempt.tree.subtrees):
            record, step = chosen[region], transition_at(region, REPAIRED)
            children, corner_word = attempt.tables[region][record] or Combination((record,))
            chosen.update((child, own) for child, own in zip(step.children, children, strict=True) if child)
            turn = 1 if region.is_below else -1
            self._words[region.gate] = record.word[::turn]
            self._words[region.strip, step.corner] = corner_word[::turn]
            for vertex in record.placed.difference(*(child.placed for child in children)):
                self.strip_of[vertex] = region.strip

    def _threads(self, strip: Strip, row: StripRow) -> list[GateThread]:
        places = [item if isinstance(item, Gate) else (strip, self.face.names[item]) for item in row]
        return [GateThread(where, *entry) for where in places for entry in enumerate(self._words[where])]

    def _on(self, threads: Sequence[GateThread]) -> list[Edge]:
        return [edge for thread in threads for edge in self._edges[thread]]

    def _join(self, strip: Strip, vertex: str | None) -> None:
        """Without the letters of the vertex placed here, both rows spell one word. Runs of a letter match."""
        rows = (
            [t for t in self._threads(strip, row) if vertex not in t.letter]
            for row in (strip.bottom, strip.top)
        )
        bottom, top = ([list(run) for _, run in groupby(row, lambda thread: thread.letter)] for row in rows)
        for lows, highs in zip(bottom, top, strict=True):
            for low, high in (
                zip(lows, highs, strict=True) if len(lows) == len(highs) else product(lows, highs)
            ):
                self._above[low].append(high)
                self._below[high].append(low)

    def _follow(
        self, vertex: str, row: list[GateThread], onward: dict[GateThread, list[GateThread]], left: set[Edge]
    ) -> None:
        """Depth first from the left, so edges that share a thread are found in their order on it."""
        links = {letter_of(self.face, link): link for link in self.face.links}
        stack = [thread for thread in reversed(row) if vertex in thread.letter]
        before: dict[GateThread, GateThread | None] = dict.fromkeys(stack)
        while stack:
            thread = stack.pop()
            fresh = [after for after in reversed(onward[thread]) if after not in before]
            before.update(dict.fromkeys(fresh, thread))
            stack += fresh
            if isinstance(thread.where, Gate):
                edge = None if onward[thread] else links.get(thread.letter)
            else:
                edge = self.face.leg_between[thread.where[1], vertex]
            if edge is not None and edge in left:
                left.remove(edge)
                passed: GateThread | None = thread
                while passed:
                    self._edges[passed].append(edge)
                    passed = before[passed]


def walled(strip: Strip, row: StripRow, items: SweepLine) -> SweepLine:
    """The line along a row, with the walls that do not end on it."""
    is_open = [bool(row) and isinstance(row[end], Gate) for end in (0, -1)]
    return [*[strip.left_wall] * is_open[0], *items, *[strip.right_wall] * is_open[1]]
