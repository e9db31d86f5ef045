"""From a complete record back to the left-to-right order of the curves in its face.

Each record notes the records that it was made from, so a complete record is the root of a tree of
transitions. That tree is replayed from the leaves, with a ``CurveSpan`` for each letter: the first and the
last of the curves that the letter stands for. Whenever two spans are neighbours, or a span is next to a wall,
the ``Sketch`` is told which is on the left.

An offer has no curves of its own until legs are matched with it. So it is bounded by two guides, which are
imaginary curves, and the legs are put between them. The replay takes a few facts for each letter and strip,
however many edges cross a gate. A record may route one leg at several corners; the first of these curves is
the real one, and the others become guides.
"""

from itertools import pairwise
from typing import NamedTuple

from upe_ref.engines.dp.records import DpRecord, Origin, Splice
from upe_ref.engines.dp.schedule import Schedule
from upe_ref.engines.dp.steps import Step, StepKind, WordEnd
from upe_ref.engines.dp.transitions import match_at
from upe_ref.engines.dp.words import DIVIDER, GateWord, Letter, is_link, linked_edge, need
from upe_ref.model.skeleton import NO_WALL, Node
from upe_ref.setup.arrangement import Curve, Sketch
from upe_ref.setup.part import Facing


class CurveSpan(NamedTuple):
    """A letter with its outermost curves, first and last in the direction in which the word is read."""

    letter: Letter
    first: Curve
    last: Curve


def trace(schedule: Schedule, complete: DpRecord, sketch: Sketch) -> None:
    """Add the drawing that a complete record stands for to the sketch. The run must have been traced."""
    for path in schedule.part.paths:
        sketch.ends[sketch.arc(path.edges[0])] = (path.tail, path.head)
    history: list[tuple[DpRecord, Origin]] = []
    pending = [complete]
    while pending:
        record = pending.pop()
        if origin := record.origin:
            history.append((record, origin))
            pending += [operand for operand in (origin.main, origin.side) if operand]
    replay = _Replay(schedule, sketch)
    for record, origin in reversed(history):
        replay.redo(record, origin)
    for slot, nodes in replay.placed.items():
        sketch.rising[slot] += nodes


class _Replay:
    """Repeats transitions in postfix order, on a stack with one list of spans for each pending record."""

    def __init__(self, schedule: Schedule, sketch: Sketch) -> None:
        self._schedule, self._part, self._sketch = schedule, schedule.part, sketch
        self._stack: list[list[CurveSpan]] = []
        self._drawn_legs: set[int] = set()
        self._facing = Facing.UP
        self.placed: dict[int, list[Node]] = {}
        """The vertices placed so far, in the form of ``Sketch.rising``."""

    def redo(self, record: DpRecord, origin: Origin) -> None:
        """Repeat the transition that made the record."""
        step = self._schedule.steps[origin.step]
        self._facing = step.facing
        side = self._stack.pop() if origin.side else []
        spans = self._stack.pop() if origin.main else [self._leg(leg) for leg in origin.legs]
        if step.kind is StepKind.JOIN:
            spans = spans + side if step.end is WordEnd.RIGHT else side + spans
        elif origin.main and origin.side:
            spans = self._cut(step, origin.main, origin.side, spans, side)
        elif origin.splice:
            spans = self._splice(step, spans, origin.splice)
        elif step.kind is StepKind.MERGE:
            divider = [span.letter for span in spans].index(DIVIDER)
            spans = spans[divider + 1 :] + spans[:divider]
        self._line_up(step, spans)
        self._stack.append(_tidied(spans, record.word))

    def _leg(self, leg: int) -> CurveSpan:
        curve = self._sketch.guide() if leg in self._drawn_legs else self._arc(leg)
        self._drawn_legs.add(leg)
        return CurveSpan(need(self._part.legs[leg].vertex), curve, curve)

    def _cut(
        self, step: Step, main: DpRecord, side: DpRecord, ours: list[CurveSpan], theirs: list[CurveSpan]
    ) -> list[CurveSpan]:
        """Lead each need into the offer that it is matched with, and return what is left of the main word."""
        found = match_at(step, main, side, self._schedule.heads[step.facing])
        if found is None:
            raise AssertionError("a kept record came from words that do not match")
        if step.end is WordEnd.LEFT:
            theirs = _turned(theirs)
        else:
            ours = _turned(ours)
            self._facing = Facing(1 - step.facing)
        for i, j in found.pairs:
            if ours[i].letter < 0:
                ours[i] = self._feed(ours[i], theirs[j])
            elif theirs[j].letter < 0:
                theirs[j] = self._feed(theirs[j], ours[i])
        self._facing = step.facing
        return ours[found.passed :] if step.end is WordEnd.LEFT else _turned(ours[found.passed :])

    def _feed(self, offer: CurveSpan, needs: CurveSpan) -> CurveSpan:
        """Lead the curves of a need into the start of an offer, and return the rest of the offer."""
        rest = self._sketch.guide()
        for before, after in ((offer.first, needs.first), (needs.last, rest), (rest, offer.last)):
            self._before(before, after)
        return offer._replace(first=rest)

    def _splice(self, step: Step, spans: list[CurveSpan], splice: Splice) -> list[CurveSpan]:
        """Repeat a split, or the placement of one vertex."""
        left, right = spans[: splice.stop], spans[splice.resume :]
        if splice.resume < splice.stop:
            left[-1], right[0] = self._fork(right[0])
        if step.kind is StepKind.SPLIT:
            if left and right:
                self._before(left[-1].last, right[0].first)
            return [*right, CurveSpan(DIVIDER, NO_WALL, NO_WALL), *left]
        node = self._part.nodes[splice.vertex]
        if node is not None:
            nodes = self.placed.setdefault(step.strips[0].bottom_level + 1, [])
            # A region that faces down places its vertices from the top downward.
            nodes.insert(len(nodes) if step.facing is Facing.UP else 0, node)
        return [*left, *map(self._leaving, splice.block), *right]

    def _fork(self, span: CurveSpan) -> tuple[CurveSpan, CurveSpan]:
        """Part the curves of one letter between two copies of it."""
        if span.letter > 0:  # every real curve of a need keeps to the first half
            copy = self._sketch.guide()
            return span, CurveSpan(span.letter, copy, copy)
        last, first = self._sketch.guide(), self._sketch.guide()
        self._before(span.first, last)
        self._before(first, span.last)
        return span._replace(last=last), span._replace(first=first)

    def _leaving(self, letter: Letter) -> CurveSpan:
        """Return the span of a letter that starts at a newly placed vertex."""
        if is_link(letter):
            arc = self._arc(linked_edge(letter))
            return CurveSpan(letter, arc, arc)
        span = CurveSpan(letter, self._sketch.guide(), self._sketch.guide())
        self._before(span.first, span.last)
        return span

    def _line_up(self, step: Step, spans: list[CurveSpan]) -> None:
        """Tell the sketch the order of the spans, and that they lie between the walls of the step's strips.

        This also holds with two gates, where the drawing is at both ends of the word and the divider is no
        curve.
        """
        for a, b in pairwise(spans):
            self._before(a.last, b.first)
        if spans:
            for strip in step.strips:
                walls = (strip.left_wall, strip.right_wall)
                self._before(walls[step.facing], spans[0].first)
                self._before(spans[-1].last, walls[1 - step.facing])

    def _before(self, first: Curve, second: Curve) -> None:
        """Note that one curve precedes another in reading order, which runs leftward in a down region."""
        self._sketch.left_of(*((first, second) if self._facing is Facing.UP else (second, first)))

    def _arc(self, edge: int) -> Curve:
        return self._sketch.arc(self._part.path_of[edge].edges[0])


def _turned(spans: list[CurveSpan]) -> list[CurveSpan]:
    """Return the spans as they are read from the other side of the gate."""
    return [CurveSpan(letter, last, first) for letter, first, last in reversed(spans)]


def _tidied(spans: list[CurveSpan], word: GateWord) -> list[CurveSpan]:
    """Return the spans of the tidied word.

    An offer that the word lacks ends here, and equal needs are merged.
    """
    kept: list[CurveSpan] = []
    for span in spans:
        if word[len(kept) : len(kept) + 1] == (span.letter,):
            kept.append(span)
        elif span.letter > 0:
            kept[-1] = kept[-1]._replace(last=span.last)
    return kept
