"""Records and tables.

A record is the paper's gate word, placed set and routed edges. Tables are generated forward from the
operands' records; the paper's list of all acceptable records is never built. A table keeps no record that
another dominates: one that places the same vertices, routes at least as much, and has only more offers.

Which records are acceptable at a step, and the reason for each that is not.

Every reason is a local fact that the checker confirms. Together they do the work of the paper's conditions
on an acceptable record, and of its lemma that gate words are short.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from upe_ref.engines.dp.reach import Gates
from upe_ref.engines.dp.words import DIVIDER, GateWord, Heads, is_subsequence, nesting, tidy
from upe_ref.setup.part import Facing, Vertex, Vertices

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
    main: DpRecord | None = None
    side: DpRecord | None = None
    splice: Splice | None = None
    legs: tuple[int, ...] = ()


@dataclass(eq=False, slots=True)
class DpRecord:
    placed: Vertices
    routed: Routed
    word: GateWord
    heads: Vertices
    """The vertices that the word's letters head for."""
    origin: Origin | None = None
    dominated: bool = False


class RecordTable:
    """Records compete only if they agree on the placed set and on all letters but offers.

    Rivals are filed by the length of their word and then by the word, because a word can dominate only itself
    and shorter ones.
    """

    def __init__(self) -> None:
        self._rivals: dict[tuple[Vertices, GateWord], dict[int, dict[GateWord, list[DpRecord]]]] = {}

    def add(self, record: DpRecord, without_offers: GateWord) -> bool:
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

    def __iter__(self) -> Iterator[DpRecord]:
        for by_length in self._rivals.values():
            for rivals_by_word in by_length.values():
                for rivals in rivals_by_word.values():
                    yield from rivals


class Reason(StrEnum):
    OVERLAP = "overlap"
    UNROUTED = "unrouted"
    MISMATCH = "mismatch"
    UNPLACED = "unplaced"
    UNREACHABLE = "unreachable"
    STRANDED = "stranded"
    CROSSING = "crossing"
    SEALED = "sealed"


class LiveGroup(NamedTuple):
    bit: Routed
    vertex: Vertices
    gates: Gates
    """The gates through which an offer could still route it: none for legs that lead back."""
    back: bool


class Outlook(NamedTuple):
    """All that a step knows about its gates. Sets "for both gates" are laid out as in ``reach``."""

    facing: Facing
    seal: bool
    wanted_ahead: Vertices
    allowed_ahead: Vertices
    overdue: Vertices
    unseen_back: Vertices
    unseen_front: Vertices
    bound_to_gate: Vertices
    """For both gates: the vertices with an unseen leg that only this gate leads to."""
    groups: tuple[LiveGroup, ...]


class WordSummary(NamedTuple):
    """A tidied word, and what it says whatever record it is in."""

    word: GateWord
    without_offers: GateWord
    heads: Vertices
    heads_by_gate: Vertices
    offers: Vertices
    offers_by_gate: Vertices
    sealed: Vertices
    crossing: bool


class OpenLegs(NamedTuple):
    """The vertices with legs that are still to be routed."""

    back: Vertices
    any: Vertices
    unreachable: Vertices
    through_any_gate: Vertices
    through_gate: Vertices


def read(word: GateWord, heads: Heads, size: int, wanted_ahead: Vertices, seal: bool) -> WordSummary:
    divider = word.index(DIVIDER) if DIVIDER in word else None
    parts = [word] if divider is None else [word[:divider], word[divider + 1 :]]
    letters: list[int] = []
    targets: list[Vertices] = []
    heads_by_gate = offers_by_gate = sealed = 0
    for gate, part in enumerate(parts):
        shift = gate * size
        part = tidy(part, heads, wanted_ahead >> shift, seal)
        letters += (DIVIDER, *part) if gate else part
        start = len(targets)
        for letter in part:
            if letter > 0:
                targets.append(heads[letter])
                heads_by_gate |= heads[letter] << shift
            else:
                offers_by_gate |= 1 << ~letter + shift
        if seal and len(targets) - start > 2:
            sealed |= nesting(targets[start:]) or 0
    everything = (1 << size) - 1
    return WordSummary(
        tuple(letters),
        tuple([letter for letter in letters if letter >= 0]),
        heads_by_gate & everything | heads_by_gate >> size,
        heads_by_gate,
        offers_by_gate & everything | offers_by_gate >> size,
        offers_by_gate,
        sealed,
        len(targets) > 3 and nesting(targets) is None,
    )


def open_legs(outlook: Outlook, routed: Routed, size: int) -> OpenLegs:
    back = unreachable = outlook.unseen_back
    through_any_gate, through_gate = outlook.unseen_front, outlook.bound_to_gate
    for bit, vertex, gates, is_back in outlook.groups:
        if not routed & bit:
            if is_back:
                back |= vertex
            if not gates:
                unreachable |= vertex
            else:
                through_any_gate |= vertex
                if gates.bit_count() == 1:
                    through_gate |= vertex << size * (gates.bit_length() - 1)
    return OpenLegs(back, unreachable | through_any_gate, unreachable, through_any_gate, through_gate)


def rejection(
    outlook: Outlook, placed: Vertices, legs: OpenLegs, reading: WordSummary, size: int
) -> Reason | None:
    if outlook.overdue & ~placed:
        return Reason.UNPLACED
    if reading.heads & placed or reading.heads_by_gate & ~outlook.allowed_ahead:
        return Reason.UNREACHABLE
    lacking = legs.through_gate & ~reading.offers_by_gate
    if placed & (legs.unreachable | legs.through_any_gate & ~reading.offers | lacking | lacking >> size):
        return Reason.STRANDED
    if reading.crossing:
        return Reason.CROSSING
    if reading.sealed & legs.any:
        return Reason.SEALED
    return None
