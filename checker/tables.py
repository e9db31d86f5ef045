"""One failure: at every step, no successor has been left out (tables.md, sections 5 and 6).

The successors are generated here, never read. Each must be dominated by a kept record or have a reason to
be rejected. A kept record is a promise to account for its successors too, so keeping one that no drawing
has cannot help a forger. The cost of a step is the number of its successors, whatever the size of the face.
"""

from collections.abc import Iterator
from itertools import permutations, product
from typing import Any

from checker import words
from checker.allowed import Bits, Outlook, bits, look_ahead
from checker.failure import Graph
from checker.groups import Groups, Routed
from checker.limits import Budget, Fault
from checker.reading import index, mapping, sequence, show
from checker.records import Alphabet, Record
from checker.rejections import REASONS, Rejections
from checker.steps import NONE, RIGHT, Step
from checker.strips import DOWN, UP
from checker.walk import Walk
from checker.words import Word

NOTHING: Routed = frozenset()


def check_tables(graph: Graph, steps: list[Step], data: object, budget: Budget) -> set[str]:
    """Confirm the tables of a failure, and return what its ties assume."""
    entries = sequence(data, "steps", len(steps))
    budget.earn(len(steps))
    budget.spend(sum(20 * len(graph.legs_at[step.corner]) for step in steps if step.corner))
    outlook, walk = look_ahead(graph, steps, budget), Walk(graph, steps)
    alphabets = [Alphabet(graph, facing, budget) for facing in (UP, DOWN)]
    split = next((at for at, step in enumerate(steps) if step.kind == "split"), 0)
    assumptions: set[str] = set()
    operands: list[tuple[Groups, list[Record]]] = []
    for at, step in enumerate(steps):
        side_groups, side = operands.pop() if step.side != NONE else (None, [])
        groups, main = operands.pop() if step.main != NONE else (Groups(graph, walk, budget), [])
        try:
            entry = mapping(entries[at], "a step")
            if entry.get("kind") != step.kind:
                raise Fault(f"its kind is given as {show(entry.get('kind'))}")
            assumptions |= groups.advance(at, side_groups, entry.get("ties", ()))
            table = Table(at, groups, outlook, alphabets[step.facing], at < split, main, side)
            table.check(entry)
        except Fault as fault:
            raise Fault(f"step {at} ({step.kind}): {fault}") from None
        operands.append((groups, table.kept))
    everything = bits(range(graph.size))
    for count, (placed, _, _) in enumerate(table.kept):
        if placed == everything:
            raise Fault(f"record {count} of the last step places every vertex")
    return assumptions


class Table:
    """One step with the kept records of its operands."""

    def __init__(
        self,
        at: int,
        groups: Groups,
        outlook: Outlook,
        alphabet: Alphabet,
        before_split: bool,
        main: list[Record],
        side: list[Record],
    ) -> None:
        self.at, self.groups, self.outlook, self.alphabet = at, groups, outlook, alphabet
        self.step, self.graph, self.budget = groups.walk.steps[at], groups.graph, groups.budget
        self.rejections = Rejections(at, groups, outlook, before_split)
        self.main, self.side = main, side
        self.kept: list[Record] = []

    def check(self, entry: dict[str, Any]) -> None:
        """Read the kept records, and confirm the listed rejections and that nothing is left out."""
        for data in sequence(entry.get("kept"), "kept"):
            try:
                self.kept.append(self.alphabet.read(data, self.groups, self.step.two_gates))
            except Fault as fault:
                raise Fault(f"record {len(self.kept)}: {fault}") from None
        distinct = dict.fromkeys(self.kept)
        self.budget.earn(4 * len(distinct))
        for count, data in enumerate(sequence(entry.get("rejected", ()), "rejected")):
            self.budget.earn(1, 50)
            if not self._is_true(data):
                raise Fault(f"rejection {count} ({show(data[0])}) is not true")

        tidy, profile, spend = self.alphabet.tidy, self.alphabet.profile, self.budget.spend
        rivals: dict[tuple[Bits, Word], list[Record]] = {}
        for record in distinct:
            rivals.setdefault((record[0], profile(record[2]).skeleton), []).append(record)
        useful, shut_in = self.outlook.useful[self.at], not self.rejections.before_split
        for placed, routed, untidy in self._successors():
            spend(8 + len(untidy) + len(routed) + self.graph.size)
            word = tidy(untidy, useful, shut_in)
            record = placed, routed, word
            if record in distinct:
                continue
            facts = profile(word)
            for _, rival_routed, rival_word in rivals.get((placed, facts.skeleton), ()):
                spend(2 + (len(rival_word) + len(routed)) // 4)
                if routed <= rival_routed and words.dominates(rival_word, word):
                    break
            else:
                if not any(reason(self.rejections, record, facts) for reason in REASONS.values()):
                    raise Fault(
                        f"the successor {self.alphabet.write(record)} is neither dominated nor rejected"
                    )

    def _is_true(self, data: object) -> bool:
        reason, *about = sequence(data, "a rejection") or [None]
        if len(about) == 1 and isinstance(reason, str) and reason in REASONS:
            record = self.alphabet.read(about[0], self.groups, self.step.two_gates)
            return REASONS[reason](self.rejections, record, self.alphabet.profile(record[2]))
        if len(about) != 2 or reason not in ("overlap", "unrouted", "mismatch"):
            raise Fault(f"a rejection of {len(about) + 1} entries cannot have the reason {show(reason)}")
        placed, routed, word = self.main[index(about[0], len(self.main), "main record")]
        side_placed, side_routed, side_word = self.side[index(about[1], len(self.side), "side record")]
        self.budget.spend(len(routed) + len(word) + len(side_routed) + len(side_word))
        if reason == "overlap":
            return bool(placed & side_placed)
        if reason == "unrouted":
            return self.groups.route(routed, side_routed) is None
        return self._combine(word, side_word, side_placed) is None

    def _successors(self) -> Iterator[Record]:
        kind = self.step.kind
        if kind == "start":
            yield 0, NOTHING, ()
        elif self.step.corner:
            yield from self._corner(self.graph.legs_at[self.step.corner])
        elif kind in ("join", "cut"):
            yield from self._pairs()
        else:
            for placed, before, word in self.main:
                routed = self.groups.route(before, NOTHING) or NOTHING  # No leg closes here.
                for result in words.splits(word) if kind == "split" else (word,):
                    yield placed, routed, words.merge(result) if kind == "merge" else result
            if kind == "place":
                yield from self._placements()

    def _corner(self, legs: list[int]) -> Iterator[Record]:
        """The ordered subsets, without those that need no check of their own.

        One that has only some legs of a vertex gives the same tidied word as one that has them all, and
        routes less. One that starts with an unreachable need or a crossing is rejected however it goes on.
        """
        legs_of: dict[int, list[int]] = {}
        for leg in legs:
            if self.outlook.reachable[self.at][0] >> (vertex := self.graph.legs[leg].vertex) & 1:
                legs_of.setdefault(words.need(vertex), []).append(leg)
        most = frozenset(leg for own in legs_of.values() for leg in own)
        if self.outlook.due[self.at] or self.groups.route(most, NOTHING) is None:
            return  # Every subset leaves a vertex unplaced, or lacks a closed leg.
        pending: list[Word] = [()]
        while pending:
            word = pending.pop()
            self.budget.spend(len(legs) + len(legs_of) * (5 + 2 * len(word)))
            routed = self.groups.route(frozenset(leg for need in set(word) for leg in legs_of[need]), NOTHING)
            if routed is not None:
                yield 0, routed, word
            for need, own in legs_of.items():
                longer = (*word, need)
                fits = word[-1:] != (need,) and word.count(need) < len(own)
                if fits and not words.crossing(longer, self.alphabet.aims):
                    pending.append(longer)

    def _pairs(self) -> Iterator[Record]:
        """Records are bunched by all but their words, so that most rejections are made a bunch at a time."""
        due = self.outlook.due[self.at]
        mains, sides = _bunches(self.main), _bunches(self.side)
        self.budget.spend(len(mains) * len(sides))
        for (placed, ours), (side_placed, theirs) in product(mains.items(), sides.items()):
            if placed & side_placed or due & ~(placed | side_placed):
                continue
            for (before, main_words), (side_before, side_words) in product(ours.items(), theirs.items()):
                self.budget.spend(4 + len(before) + len(side_before))
                routed = self.groups.route(before, side_before)
                if routed is None:
                    continue
                length = len(side_words) * sum(map(len, main_words)) + len(main_words) * sum(
                    map(len, side_words)
                )
                self.budget.spend(2 * len(main_words) * len(side_words) + length // 8)
                for word, side_word in product(main_words, side_words):
                    if (result := self._combine(word, side_word, side_placed)) is not None:
                        yield placed | side_placed, routed, result

    def _combine(self, word: Word, side_word: Word, side_placed: Bits) -> Word | None:
        if self.step.kind == "join":
            return words.join(word, side_word, self.step.end == RIGHT)
        return self.alphabet.cut(word, side_word, self.step.end == RIGHT, side_placed)

    def _placements(self) -> Iterator[Record]:
        facing, allowed = self.step.facing, self.outlook.allowed[self.at]
        for vertex in range(allowed.bit_length()):
            if not allowed >> vertex & 1:
                continue
            prior, back = self.outlook.prior[facing][vertex], self.rejections.back_groups(vertex, facing)
            for placed, routed, word in self.kept:
                self.budget.spend(2 + len(word) + len(routed))
                if placed >> vertex & 1 or prior & ~placed or not back <= routed:
                    continue
                for start, stop in words.slots(word, self.step.gate, vertex, self.alphabet.aims):
                    for links in permutations(self.graph.front_links[facing][vertex]):
                        yield (
                            placed | 1 << vertex,
                            routed,
                            word[:start] + words.block(vertex, links) + word[stop:],
                        )


def _bunches(records: list[Record]) -> dict[Bits, dict[Routed, list[Word]]]:
    bunches: dict[Bits, dict[Routed, list[Word]]] = {}
    for placed, routed, word in records:
        bunches.setdefault(placed, {}).setdefault(routed, []).append(word)
    return bunches
