"""The printed dynamic program, from the leaves to the root check.

The paper tries every acceptable record against the children's records. That list is too long to write down
even for k = 2, so we propose only the records that the checks could let through, and then apply every check
and all 14 conditions to each. The tables are the same. They are not pruned, so k = 3 is about the limit.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations, permutations, product
from typing import NamedTuple, TypeVar

from upe_ref.model.budget import Budget
from upe_ref.paper import transitions
from upe_ref.paper.acceptable import is_acceptable
from upe_ref.paper.records import GateWord, Letter, Record, is_short, letter_of, merged, outer_bundles
from upe_ref.paper.regions import Region, StripTree
from upe_ref.paper.repairs import Repair
from upe_ref.paper.transitions import Kind, Transition

Table = dict[Record, None]
"""A set of records that keeps its order."""

Shortness = Callable[[GateWord, int], bool]

_Item = TypeVar("_Item")


class Program(NamedTuple):
    repairs: Repair
    budget: Budget
    short: Shortness = is_short

    def tables(self, tree: StripTree) -> dict[Region, Table]:
        """The tree is that of a streamlined face."""
        tables: dict[Region, Table] = {}
        for region in tree.subtrees:
            step = transitions.transition_at(region, self.repairs)
            tables[region] = self.table(step, [tables[c] if c else {Record(): None} for c in step.children])
        return tables

    def table(self, step: Transition, children: Sequence[Table]) -> Table:
        if step.kind is Kind.LEAF:
            return {Record(): None}
        table = dict(children[0]) if step.kind is Kind.NON_POLAR else {}
        for records in product(*children):
            self.budget.spend()
            for corner_word, record in self._proposals(step, records):
                self.budget.spend()
                if (
                    record not in table
                    and passes(step, records, corner_word, record, self.repairs)
                    and self.short(record.word, step.region.face.k)
                    and is_acceptable(step.region, record, self.repairs)
                ):
                    table[record] = None
        return table

    def _proposals(self, step: Transition, records: Sequence[Record]) -> Iterator[tuple[GateWord, Record]]:
        if step.kind is Kind.NON_POLAR:
            yield from (((), record) for record in _placements(step.region, records[0]))
            return
        first, second = records
        if first.placed & second.placed:
            return
        placed = first.placed | second.placed
        bundles = outer_bundles(step.region, placed)
        words = _cuts(step, first, second) if step.kind is Kind.OPPOSITE else self._joins(step, first, second)
        for corner_word, word in words:
            if (legs := transitions.corner_legs(step, corner_word)) is not None:
                for pending in subsets(bundles):
                    routed = (first.routed | second.routed | legs).difference(*pending)
                    yield corner_word, Record(word, placed, routed, frozenset(pending))

    def _joins(self, step: Transition, left: Record, right: Record) -> Iterator[tuple[GateWord, GateWord]]:
        letters = [(v,) for v in transitions.usable_legs(step) if v not in left.placed | right.placed]
        for word in short_words(letters, step.region.face.k, self.short):
            yield word, merged(left.word + word + right.word)


def passes(
    step: Transition, children: Sequence[Record], corner_word: GateWord, record: Record, repairs: Repair
) -> bool:
    """Whether the transition of a strip that is no leaf adds the record, if it is acceptable."""
    if step.kind is Kind.NON_POLAR:
        return record == children[0] or transitions.passes_non_polar(step, children[0], record)
    check = transitions.passes_opposite if step.kind is Kind.OPPOSITE else transitions.passes_same
    return check(step, children[0], children[1], corner_word, record, repairs)


def root_check(tree: StripTree, tables: dict[Region, Table]) -> bool:
    face = tree.face
    return Record((), frozenset(face.missing), frozenset(face.legs)) in tables[tree.subtrees[-1]]


def short_words(letters: Sequence[Letter], k: int, short: Shortness = is_short) -> Iterator[GateWord]:
    words: list[GateWord] = [()]
    for word in words:
        yield word
        words += [(*word, letter) for letter in letters if short((*word, letter), k)]


def subsets(items: Sequence[_Item]) -> Iterator[tuple[_Item, ...]]:
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


def _cuts(step: Transition, upper: Record, lower: Record) -> Iterator[tuple[GateWord, GateWord]]:
    """The lower word in three pieces, of which the first is the upper word. Neighbours may share a letter."""
    turn = -1 if step.mirrored else 1
    word, used = lower.word[::turn], len(upper.word)
    if word[:used] == upper.word[::-turn]:
        for start in range(max(used - 1, 0), used + 1):
            for stop in range(used, len(word) + 1):
                for rest in range(max(stop - 1, 0), stop + 1):
                    yield word[start:stop][::turn], word[rest:][::turn]


def _placements(region: Region, child: Record) -> Iterator[Record]:
    for vertex in region.face.missing:
        if vertex not in child.placed and transitions.is_ready(region, child, vertex):
            word, pending = child.word, child.pending.union(region.other.bundles[vertex])
            gaps = [(word[:place], word[place:]) for place in range(len(word) + 1)]
            gaps += [(word[: place + 1], word[place:]) for place in range(len(word))]
            replaced = transitions.around(word, vertex)
            for (before, after), block in product([replaced] if replaced else gaps, _blocks(region, vertex)):
                yield Record(merged(before + block + after), child.placed | {vertex}, child.routed, pending)


def _blocks(region: Region, vertex: str) -> Iterator[GateWord]:
    """The links out of the vertex in any order, with or without its own letter in each gap."""
    links = [letter_of(region.face, link) for link in region.face.links if region.tail(link) == vertex]
    for order in permutations(links):
        for gaps in subsets(range(len(order) + 1) if region.outgoing[vertex] else ()):
            block = list(order)
            for gap in reversed(gaps):
                block.insert(gap, (vertex,))
            yield tuple(block)
