"""The table of one step from the tables of its operands (Section 6 of the paper; tables.md, section 5).

There is one function for each kind of step. It generates the step's *successors*, the records that follow
from those of the operands, and hands each to ``Successors.add``, which decides whether to keep it. Lemma 17
argues, kind by kind, that the record of a real extension is never missed.

    place          Section 6.1, a non-polar strip
    cut            Section 6.2, one child above and one below
    join           Section 6.3, both children on the same side
    corner         the words that Sections 6.2 and 6.3 guess at a drawn vertex, as a table of their own
    split, merge   the outer face, in place of Section 7

Section 7 slits the outer face to make it an inner one, but that reduction loses extensions that reach a cut
vertex from both sides (proofs_notes/errata.md). Here the word under the drawing is split in two, one for each
side. Both halves climb with the usual transitions, and are merged over the drawing. Unlike the slit, this
does not double the parameter.

A join or a cut tries every pair of records, and a place step tries every vertex at every place in each word,
with every order of its links. One such combination is the engine's unit of work.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import combinations, permutations
from typing import NamedTuple

from upe_ref.engines.dp.beam import Beam
from upe_ref.engines.dp.lookahead import Fences, Windows
from upe_ref.engines.dp.records import (
    DpRecord,
    OpenLegs,
    Origin,
    Reason,
    RecordTable,
    Routed,
    Splice,
    WordSummary,
    open_legs,
    read,
    rejection,
)
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.steps import Step, WordEnd
from upe_ref.engines.dp.words import DIVIDER, GateWord, Heads, WordMatch, blocks, breaks, match, need
from upe_ref.model.budget import Budget
from upe_ref.setup.part import OPPOSITE, Facing, Vertex, Vertices, members

_CROWDED = 32
"""A step turns on ``lookahead`` after so many successors. Setting it up is wasted on a narrower step."""

_LONG = 200
"""For each so many steps, a face gets one more unit of *patience*, which multiplies ``_CROWDED`` and the
beam's width. In a long face, steps without lookahead can be cached, and a second run costs much.
"""

_MOST_PATIENCE = 8
"""The cap on patience, so that tables do not grow with the size of the face."""

_FEW_LINKS = 3
"""A vertex with more front links than this turns on ``lookahead`` at once, since it has many blocks."""

_WINDOWS_KEPT = 100
"""The lookahead of so many steps is kept for the next run. It saves time there, and costs memory."""


class RejectedPair(NamedTuple):
    """Two records of the operands, given by their indices, that have no successor."""

    reason: Reason
    main: int
    side: int


class RejectedRecord(NamedTuple):
    """A tidied successor that cannot be completed."""

    reason: Reason
    placed: Vertices
    routed: Routed
    word: GateWord


Rejections = dict[RejectedPair | RejectedRecord, None]
"""The rejections of one step, as a set that keeps its order."""


class Successors:
    """Collects the successors of one step at a time: it tidies each, and then rejects, drops or keeps it.

    One object serves a whole run, so that its caches last from step to step. With ``traced``, records note
    their origins. With ``shortcuts``, the beam and the lookahead are used, which a refutation must do
    without.
    """

    def __init__(self, schedule: Schedule, budget: Budget, *, traced: bool, shortcuts: bool) -> None:
        self.schedule, self.part, self.budget = schedule, schedule.part, budget
        self.traced, self.shortcuts = traced, shortcuts
        patience = min(1 + len(schedule.steps) // _LONG, _MOST_PATIENCE)
        self._crowded = patience * _CROWDED
        self.beam = Beam(patience) if shortcuts else None
        self._windows_at: dict[Step, Windows] = {}
        """The lookahead of crowded steps, kept for the next run with a wider beam."""
        self._readings_by_outlook: dict[tuple[Facing, Vertices, bool], dict[GateWord, WordSummary]] = {}

    def begin(self, stage: Stage, rejections: Rejections | None) -> None:
        """Start an empty table for a step. Rejections are noted in ``rejections`` unless that is None."""
        outlook = stage.outlook
        self.stage, self.table, self.rejections = stage, RecordTable(), rejections
        self.windows: Windows | None = None
        """The lookahead of this step, once it is on.

        The table then depends on where in the face the step is.
        """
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
        """Return the blocks to try for a vertex between two pieces of a word.

        ``placed`` includes the vertex.
        """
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

    def add(self, placed: Vertices, routed: Routed, word: GateWord, origin: Origin) -> DpRecord | None:
        """Offer a successor to the table.

        Return its record if it is kept, though a later one may dominate it.
        """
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
        record = DpRecord(placed, routed, reading.word, reading.heads, origin if self.traced else None)
        return record if self.table.add(record, reading.without_offers) else None


def start(out: Successors) -> None:
    """Generate the empty record."""
    out.add(0, 0, (), Origin(out.stage.step.index))


def corner(out: Successors) -> None:
    """Generate a word of needs for every ordered subset of the legs that can end at this corner."""
    step, part = out.stage.step, out.part
    usable = part.usable[step.node, step.facing]
    # A leg that has no other corner in the face must end here.
    forced = [groups.bit_length() - 1 for groups in out.stage.regrouping.closing]
    free = [index for index in range(len(usable)) if index not in forced]
    for count in range(len(free) + 1):
        for extra in combinations(free, count):
            routed = out.stage.regrouping.apply(sum(1 << index for index in (*forced, *extra))) or 0
            for legs in permutations([usable[index] for index in (*forced, *extra)]):
                out.budget.spend()
                word = tuple([need(part.legs[leg].vertex) for leg in legs])
                out.add(0, routed, word, Origin(step.index, legs=legs))


def join(out: Successors, mains: list[DpRecord], sides: list[DpRecord]) -> None:
    """Concatenate the words of each pair of records, whose regions lie side by side."""
    step = out.stage.step
    for _, _, main, side, routed in _pairs(out, mains, sides):
        word = main.word + side.word if step.end is WordEnd.RIGHT else side.word + main.word
        out.add(main.placed | side.placed, routed, word, Origin(step.index, main, side))


def cut(out: Successors, mains: list[DpRecord], sides: list[DpRecord]) -> None:
    """In each pair, match the side's word against one end of the main word, and keep what is left."""
    step = out.stage.step
    for i, j, main, side, routed in _pairs(out, mains, sides):
        # The side's curves lead into the main region, so the vertices that they head for must be placed
        # there.
        found = None if side.heads & ~main.placed else match_at(step, main, side, out.heads)
        if found:
            word = (
                main.word[found.passed :]
                if step.end is WordEnd.LEFT
                else main.word[: len(main.word) - found.passed]
            )
            out.add(main.placed | side.placed, routed, word, Origin(step.index, main, side))
        elif out.rejections is not None:
            out.rejections[RejectedPair(Reason.MISMATCH, i, j)] = None


def match_at(step: Step, main: DpRecord, side: DpRecord, heads: Heads) -> WordMatch | None:
    """Match two words at the step's end, from which the positions in the result are counted.

    The side faces the other way, so its word runs in the opposite direction to the main word.
    """
    if step.end is WordEnd.LEFT:
        return match(main.word, side.word[::-1], heads, side.placed)
    return match(main.word[::-1], side.word, heads, side.placed)


def place(out: Successors, mains: list[DpRecord]) -> None:
    """Place any number of the allowed vertices in one strip, one after another.

    Records are extended in order of how many vertices they place. So by the time that a record's turn comes,
    every record that could dominate it has been made.
    """
    stage, part = out.stage, out.part
    step = stage.step
    back_ends = part.front_ends[OPPOSITE[step.facing]]
    by_count: list[list[DpRecord]] = [[] for _ in range(part.size + 1)]
    out.budget.spend(len(mains))
    for main in mains:
        if kept := out.add(main.placed, main.routed, main.word, Origin(step.index, main)):
            by_count[main.placed.bit_count()].append(kept)
    for count, level in enumerate(by_count):
        records = [record for record in level if stage.allowed & ~record.placed and not record.dominated]
        for record in out.beam.to_extend(records) if out.beam else records:
            candidates = stage.allowed & ~record.placed
            word = record.word
            # Every back edge of a vertex must have started before the vertex is placed.
            for vertex in members(candidates & ~out.open_legs(record.routed).back):
                if back_ends[vertex] & ~record.placed:
                    continue
                placed = record.placed | 1 << vertex
                for stop, resume in _sites(step, record, vertex, out.heads):
                    left, right = word[:stop], word[resume:]
                    blocks = out.blocks(placed, vertex, left, right)
                    if not blocks:
                        out.budget.spend()
                    for block in blocks:
                        out.budget.spend()
                        origin = Origin(step.index, record, splice=Splice(stop, resume, block, vertex))
                        if kept := out.add(placed, record.routed, left + block + right, origin):
                            by_count[count + 1].append(kept)


def _sites(step: Step, record: DpRecord, vertex: Vertex, heads: Heads) -> Iterator[tuple[int, int]]:
    """Yield each (stop, resume) for which the vertex's block can replace ``word[stop:resume]``.

    The vertex takes in all letters that head for it, and only offers may lie between those. If no letter
    heads for it, it can go anywhere at the step's gate.
    """
    word: GateWord = record.word
    start, stop = 0, len(word)
    if step.two_gates:
        divider = word.index(DIVIDER)
        start, stop = (0, divider) if step.end is WordEnd.LEFT else (divider + 1, stop)
    if not record.heads >> vertex & 1:
        yield from breaks(word, start, stop)
        return
    incoming = [index for index, letter in enumerate(word) if heads[letter] == 1 << vertex]
    first, last = incoming[0], incoming[-1]
    if (
        start <= first
        and last < stop
        and sum(letter >= 0 for letter in word[first : last + 1]) == len(incoming)
    ):
        yield first, last + 1


def _pairs(
    out: Successors, mains: list[DpRecord], sides: list[DpRecord]
) -> Iterator[tuple[int, int, DpRecord, DpRecord, Routed]]:
    """Yield the pairs of records that place no vertex twice and leave no closing leg unrouted.

    Each comes as the two indices, the two records, and the groups of this step that the pair routes.
    """
    regroup, rejections = out.stage.regrouping.apply, out.rejections
    regrouped: dict[Routed, Routed | None] = {}
    for j, side in enumerate(sides):
        out.budget.spend(len(mains))
        side_routed = side.routed << out.stage.regrouping.shift
        for i, main in enumerate(mains):
            if main.placed & side.placed:
                reason = Reason.OVERLAP
            else:
                before = main.routed | side_routed
                if before not in regrouped:
                    regrouped[before] = regroup(before)
                routed = regrouped[before]
                if routed is not None:
                    yield i, j, main, side, routed
                    continue
                reason = Reason.UNROUTED
            if rejections is not None:
                rejections[RejectedPair(reason, i, j)] = None


def split(out: Successors, mains: list[DpRecord]) -> None:
    """Part each word in every way between the two sides of the drawing. The right part comes first."""
    for main in mains:
        word = main.word
        out.budget.spend(2 * len(word) + 1)
        for stop, resume in breaks(word, 0, len(word)):
            origin = Origin(out.stage.step.index, main, splice=Splice(stop, resume))
            out.add(main.placed, main.routed, (*word[resume:], DIVIDER, *word[:stop]), origin)


def merge(out: Successors, mains: list[DpRecord]) -> None:
    """Put the two parts of each word together again, over the drawing."""
    out.budget.spend(len(mains))
    for main in mains:
        divider = main.word.index(DIVIDER)
        word = main.word[divider + 1 :] + main.word[:divider]
        out.add(main.placed, main.routed, word, Origin(out.stage.step.index, main))
