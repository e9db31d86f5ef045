"""Section 6 of the paper: the records of a step from those of its operands.

``place`` is the paper's non-polar strip, ``cut`` its strip with one child above and one below, and ``join``
its strip with both children on one side. The words that the paper guesses at a drawn vertex inside the last
two are a table of their own here, made by ``corner``.
"""

from collections.abc import Iterator
from itertools import combinations, permutations

from upe_ref.engines.dp.acceptable import Reason
from upe_ref.engines.dp.records import Origin, Record, Routed, Splice
from upe_ref.engines.dp.steps import End, Step
from upe_ref.engines.dp.successors import RejectedPair, Successors
from upe_ref.engines.dp.words import DIVIDER, GateWord, Heads, Match, breaks, match, need
from upe_ref.setup.part import OPPOSITE, Vertex, members


def start(out: Successors) -> None:
    out.add(0, 0, (), Origin(out.stage.step.index))


def corner(out: Successors) -> None:
    """Every ordered subset of the legs that can end here."""
    step, part = out.stage.step, out.part
    usable = part.usable[step.node, step.facing]
    forced = [groups.bit_length() - 1 for groups in out.stage.regrouping.closing]
    free = [index for index in range(len(usable)) if index not in forced]
    for count in range(len(free) + 1):
        for extra in combinations(free, count):
            routed = out.stage.regrouping.apply(sum(1 << index for index in (*forced, *extra))) or 0
            for legs in permutations([usable[index] for index in (*forced, *extra)]):
                out.budget.spend()
                word = tuple([need(part.legs[leg].vertex) for leg in legs])
                out.add(0, routed, word, Origin(step.index, legs=legs))


def join(out: Successors, mains: list[Record], sides: list[Record]) -> None:
    """Both children on one side: the words are concatenated."""
    step = out.stage.step
    for _, _, main, side, routed in _pairs(out, mains, sides):
        word = main.word + side.word if step.end is End.RIGHT else side.word + main.word
        out.add(main.placed | side.placed, routed, word, Origin(step.index, main, side))


def cut(out: Successors, mains: list[Record], sides: list[Record]) -> None:
    """One child above and one below: the side's word takes one end of the main word."""
    step = out.stage.step
    for i, j, main, side, routed in _pairs(out, mains, sides):
        found = None if side.heads & ~main.placed else match_at(step, main, side, out.heads)
        if found:
            word = (
                main.word[found.passed :]
                if step.end is End.LEFT
                else main.word[: len(main.word) - found.passed]
            )
            out.add(main.placed | side.placed, routed, word, Origin(step.index, main, side))
        elif out.rejections is not None:
            out.rejections[RejectedPair(Reason.MISMATCH, i, j)] = None


def match_at(step: Step, main: Record, side: Record, heads: Heads) -> Match | None:
    """Positions count from the step's end. The side faces the other way, so its word runs backward."""
    if step.end is End.LEFT:
        return match(main.word, side.word[::-1], heads, side.placed)
    return match(main.word[::-1], side.word, heads, side.placed)


def place(out: Successors, mains: list[Record]) -> None:
    """A run of non-polar strips: any of the allowed vertices are placed, one after another."""
    stage, part = out.stage, out.part
    step = stage.step
    back_ends = part.front_ends[OPPOSITE[step.facing]]
    by_count: list[list[Record]] = [[] for _ in range(part.size + 1)]
    out.budget.spend(len(mains))
    for main in mains:
        if kept := out.add(main.placed, main.routed, main.word, Origin(step.index, main)):
            by_count[main.placed.bit_count()].append(kept)
    for count, level in enumerate(by_count):
        records = [record for record in level if stage.allowed & ~record.placed and not record.dominated]
        for record in out.beam.to_extend(records) if out.beam else records:
            candidates = stage.allowed & ~record.placed
            word = record.word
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


def _sites(step: Step, record: Record, vertex: Vertex, heads: Heads) -> Iterator[tuple[int, int]]:
    """Where the vertex can go: over the threads that head for it, or anywhere if there are none."""
    word: GateWord = record.word
    start, stop = 0, len(word)
    if step.two_gates:
        divider = word.index(DIVIDER)
        start, stop = (0, divider) if step.end is End.LEFT else (divider + 1, stop)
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
    out: Successors, mains: list[Record], sides: list[Record]
) -> Iterator[tuple[int, int, Record, Record, Routed]]:
    """The pairs that place no vertex twice and leave no closing leg unrouted, with what they route."""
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
