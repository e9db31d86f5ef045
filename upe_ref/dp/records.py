"""Records and tables.

A record is the paper's gate word, placed set and routed edges. Tables are generated forward from the
operands' records; the paper's list of all acceptable records is never built. A table keeps no record that
another dominates: one that places the same vertices, routes at least as much, and has only more offers.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from upe_ref.dp.words import GateWord, is_subsequence
from upe_ref.setup.part import Vertex, Vertices

Routed = int
"""A set of groups of legs, as the bits that ``classes`` gives them."""


class Splice(NamedTuple):
    """How a word was made from ``word``: ``word[:stop] + block + word[resume:]``."""

    stop: int
    resume: int
    block: GateWord = ()
    vertex: Vertex = -1


class Origin(NamedTuple):
    """Where a record came from, for drawing it later."""

    step: int
    main: Record | None = None
    side: Record | None = None
    splice: Splice | None = None
    legs: tuple[int, ...] = ()


@dataclass(eq=False, slots=True)
class Record:
    placed: Vertices
    routed: Routed
    word: GateWord
    heads: Vertices
    """The vertices that the word's letters head for."""
    origin: Origin | None = None
    dominated: bool = False

    def dominates(self, routed: Routed, word: GateWord) -> bool:
        """For the same placed set, and a word with the same letters apart from offers."""
        return not routed & ~self.routed and (word == self.word or is_subsequence(word, self.word))


class Table:
    def __init__(self) -> None:
        self._rivals: dict[tuple[Vertices, GateWord], list[Record]] = {}

    def add(self, record: Record, without_offers: GateWord) -> bool:
        """Keep the record unless it is dominated, and drop those that it dominates."""
        rivals = self._rivals.setdefault((record.placed, without_offers), [])
        beaten = False
        for rival in rivals:
            if rival.dominates(record.routed, record.word):
                return False
            if record.dominates(rival.routed, rival.word):
                beaten = rival.dominated = True
        if beaten:
            rivals[:] = [rival for rival in rivals if not rival.dominated]
        rivals.append(record)
        return True

    def __iter__(self) -> Iterator[Record]:
        for rivals in self._rivals.values():
            yield from rivals
