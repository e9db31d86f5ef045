"""Records, the table that holds them, and the reasons to reject one (tables.md, section 5).

The paper lists all acceptable records of a step (def:acceptable) and then tests each. That list is
astronomically long, so here a table is generated forward from the records of the operands, and two things
keep it small.

*Dominance.* A record dominates another if it places the same vertices, routes at least the same groups, and
has the same word but for extra offers. Whatever can follow the dominated record can follow the other, so only
the other is kept (Lemma 16).

*Rejection.* ``rejection`` names a reason why a record cannot be completed (Lemma 19). Every reason is a local
fact that the checker confirms. Together they do the work of the paper's conditions on an acceptable record,
and of its lemma that gate words are short. The test is a few operations on bits, because what it needs is
worked out beforehand in three parts: an ``Outlook`` for each step, a ``WordSummary`` for each word, and
``OpenLegs`` for each set of routed groups.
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
    """How a split or a placement changed a word. A placement gives ``word[:stop] + block + word[resume:]``.

    If ``resume < stop``, one letter was parted and occurs on both sides.
    """

    stop: int
    resume: int
    block: GateWord = ()
    vertex: Vertex = -1


class Origin(NamedTuple):
    """The step and the records that a record was made from, which ``backtrace`` needs to draw it."""

    step: int
    main: DpRecord | None = None
    side: DpRecord | None = None
    splice: Splice | None = None
    legs: tuple[int, ...] = ()
    """At a corner, the legs that end there, in the order of the word."""


@dataclass(eq=False, slots=True)
class DpRecord:
    """What the rest of the face needs to know of a partial drawing in a region.

    Records compare by identity.
    """

    placed: Vertices
    routed: Routed
    word: GateWord
    heads: Vertices
    """The vertices that the word's letters head for."""
    origin: Origin | None = None
    dominated: bool = False
    """Set when the table drops the record, so that a place step does not go on extending it."""


class RecordTable:
    """A set of records of which none dominates another.

    Two records are *rivals* if they agree on the placed set and on all letters but offers, and only a rival
    can dominate. Rivals are filed by the length of their word and then by the word, because a word can
    dominate only itself and shorter words.
    """

    def __init__(self) -> None:
        self._rivals: dict[tuple[Vertices, GateWord], dict[int, dict[GateWord, list[DpRecord]]]] = {}

    def add(self, record: DpRecord, without_offers: GateWord) -> bool:
        """Keep the record unless it is dominated, and drop those that it dominates.

        Say whether it was kept.
        """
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
    """Why a combination gives no record. The first three apply to pairs of records, and the rest to one."""

    OVERLAP = "overlap"
    UNROUTED = "unrouted"
    MISMATCH = "mismatch"
    UNPLACED = "unplaced"
    UNREACHABLE = "unreachable"
    STRANDED = "stranded"
    CROSSING = "crossing"
    SEALED = "sealed"


class LiveGroup(NamedTuple):
    """What the rejections need to know of one group of legs. ``vertex`` is a set of one vertex."""

    bit: Routed
    vertex: Vertices
    gates: Gates
    """The gates through which an offer could still route the group. There are none for back legs."""
    back: bool


class Outlook(NamedTuple):
    """What a step knows of the rest of the face. Sets "for both gates" are laid out as in ``reach``."""

    facing: Facing
    seal: bool
    """Whether two curves to one vertex enclose no drawn node.

    That is false only before the split (Lemma 5).
    """
    wanted_ahead: Vertices
    """The vertices that have a leg with a corner ahead, for both gates."""
    allowed_ahead: Vertices
    """The vertices that can still be placed ahead, for both gates."""
    overdue: Vertices
    """The vertices that every record of this step must place."""
    unseen_back: Vertices
    unseen_front: Vertices
    """The vertices with an unseen back leg, and those with an unseen front leg."""
    bound_to_gate: Vertices
    """The vertices with an unseen leg that only one particular gate leads to, for both gates."""
    groups: tuple[LiveGroup, ...]


class WordSummary(NamedTuple):
    """A tidied word, with the facts about it that hold in whatever record it stands."""

    word: GateWord
    without_offers: GateWord
    heads: Vertices
    heads_by_gate: Vertices
    """The vertices that letters head for: at any gate, and for both gates separately."""
    offers: Vertices
    offers_by_gate: Vertices
    """The vertices that have an offer: at any gate, and for both gates separately."""
    sealed: Vertices
    """The vertices B for which the letters of one gate head for A, B, A."""
    crossing: bool
    """Whether four letters head for A, B, A, B."""


class OpenLegs(NamedTuple):
    """The vertices with *open* legs, which are those that a record has still to route."""

    back: Vertices
    """The vertices with an open back leg, which cannot be placed yet."""
    any: Vertices
    unreachable: Vertices
    """The vertices with an open leg that no offer could serve."""
    through_any_gate: Vertices
    """The vertices that need an offer at some gate, once they are placed."""
    through_gate: Vertices
    """The vertices that need an offer at one particular gate, for both gates."""


def read(word: GateWord, heads: Heads, size: int, wanted_ahead: Vertices, seal: bool) -> WordSummary:
    """Tidy a word and summarise it. ``size`` is the number of missing vertices."""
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
    """Find the vertices with a leg that is unseen, or is in a group that is not routed."""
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
    """Return the first reason to reject a record, or None ("Rejections" in tables.md; Lemma 19)."""
    # A vertex has missed the last step at which it is allowed.
    if outlook.overdue & ~placed:
        return Reason.UNPLACED
    # A letter heads for a vertex that cannot lie ahead of its gate.
    if reading.heads & placed or reading.heads_by_gate & ~outlook.allowed_ahead:
        return Reason.UNREACHABLE
    # A placed vertex has an open leg, and no offer that could serve it.
    lacking = legs.through_gate & ~reading.offers_by_gate
    if placed & (legs.unreachable | legs.through_any_gate & ~reading.offers | lacking | lacking >> size):
        return Reason.STRANDED
    # The curves to two vertices alternate, so two of them would cross.
    if reading.crossing:
        return Reason.CROSSING
    # A vertex is shut in by the curves to another, and its open leg cannot get out.
    if reading.sealed & legs.any:
        return Reason.SEALED
    return None
