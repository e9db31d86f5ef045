"""Records and tables.

A record is the paper's gate word, placed set and routed edges. Tables are generated forward from the
operands' records; the paper's list of all acceptable records is never built. A table keeps no record that
another dominates: one that places the same vertices, routes at least as much, and has only more offers.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from upe_ref.engines.dp.words import GateWord, is_subsequence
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


class Table:
    """Records compete only if they agree on the placed set and on all letters but offers.

    Rivals are filed by the length of their word and then by the word, because a word can dominate only itself
    and shorter ones.
    """

    def __init__(self) -> None:
        self._rivals: dict[tuple[Vertices, GateWord], dict[int, dict[GateWord, list[Record]]]] = {}

    def add(self, record: Record, without_offers: GateWord) -> bool:
        """Keep the record unless it is dominated, and drop those that it dominates."""
        word, routed = record.word, record.routed
        by_length = self._rivals.setdefault((record.placed, without_offers), {})
        same_word = by_length.setdefault(len(word), {}).setdefault(word, [])
        for rival in same_word:
            if not routed & ~rival.routed:
                return False
        beaten = [same_word] if same_word else []
        for length, rivals_by_word in by_length.items():
            if length > len(word):
                for other, rivals in rivals_by_word.items():
                    for rival in rivals:
                        if not routed & ~rival.routed and is_subsequence(word, other):
                            return False
            elif length < len(word):
                beaten += [r for other, r in rivals_by_word.items() if r and is_subsequence(other, word)]
        for rivals in beaten:
            for rival in rivals:
                rival.dominated = not rival.routed & ~routed
            rivals[:] = [rival for rival in rivals if not rival.dominated]
        same_word.append(record)
        return True

    def __iter__(self) -> Iterator[Record]:
        for by_length in self._rivals.values():
            for rivals_by_word in by_length.values():
                for rivals in rivals_by_word.values():
                    yield from rivals
