"""The first speed-up of Section 6: build candidates from the children's records, instead of listing D_s.

Nearly all acceptable records fail the checks with nearly all combinations. The checks leave little freedom:
they determine X and E^1 once the corner word and Phi are chosen, and leave only a few gate words. So we
propose just the records that could pass, and then apply every condition and every check to each. A mistake
here could lose a record, but could never add one. The tables are those of the plain loop in ``s6_program``.

``reporting_steps`` runs the program in this way and tells its caller of each rejected candidate, which a
trace needs. ``s6_caching`` takes the same candidates, but without the *hopeless* ones, which are those that a
cheap test shows to fail.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple

from upe_ref.model.budget import Budget
from upe_ref.paper.repairs import Repair
from upe_ref.paper.s5_records import (
    GateWord,
    Letter,
    Record,
    Shortness,
    letter_of,
    merged,
    outer_bundles,
    subsets,
)
from upe_ref.paper.s5_regions import Region, StripTree
from upe_ref.paper.s6_program import Table, leaves_to_root, unchecked_records
from upe_ref.paper.s6_transitions import (
    Combination,
    StripKind,
    Transition,
    Violation,
    corner_legs,
    split_around,
    usable_legs,
    violations,
)

PLACED_TWICE = Violation("check", 1)
"""What two children's records violate, in either polar transition, if both place the same vertex."""

WORDS_DO_NOT_MATCH = Violation("check", 11)
"""What an opposite-sided strip's children violate if the lower word does not start with the upper one."""


class Rejection(NamedTuple):
    """A candidate that was tried with a combination, and the first rule that it violates."""

    step: Transition
    combination: Combination
    record: Record | None
    """The candidate, or None if the children's records fail whatever the candidate is."""
    violation: Violation


def reporting_steps(
    tree: StripTree, repairs: Repair, budget: Budget, short: Shortness, rejected: Callable[[Rejection], None]
) -> Iterator[tuple[Transition, Table]]:
    """Run the dynamic program on the candidates, and call ``rejected`` for each one that fails."""

    def table_of(step: Transition, children: Sequence[Table]) -> Table:
        table = unchecked_records(step, children)
        for records in product(*children) if children else ():
            budget.spend()
            found = dict.fromkeys(candidates(step, records))
            if not found and step.kind is not StripKind.NON_POLAR:
                reason = PLACED_TWICE if records[0].placed & records[1].placed else WORDS_DO_NOT_MATCH
                rejected(Rejection(step, Combination(records), None, reason))
            for combination, record in found:
                budget.spend()
                if violation := next(violations(step, combination, record, repairs, short), None):
                    rejected(Rejection(step, combination, record, violation))
                else:
                    table.setdefault(record, combination)
        return table

    def candidates(step: Transition, records: tuple[Record, ...]) -> Iterator[tuple[Combination, Record]]:
        if step.kind is StripKind.NON_POLAR:
            for record in non_polar_candidates(step.region, records[0], hopeless_too=True):
                yield Combination(records), record
        elif records[0].placed.isdisjoint(records[1].placed):
            first, second = records
            placed = first.placed | second.placed
            for corner_word, word in polar_words(step, first, second, short, hopeless_too=True):
                budget.spend()
                legs = first.routed | second.routed | corner_legs(step, corner_word)
                for pending in subsets(outer_bundles(step.region, placed)):
                    record = Record(word, placed, legs.difference(*pending), frozenset(pending))
                    yield Combination(records, corner_word), record

    return leaves_to_root(tree, repairs, budget, table_of)


# Non-polar strips


def non_polar_candidates(region: Region, child: Record, *, hopeless_too: bool) -> Iterator[Record]:
    """Yield the records that place one more vertex than the child, in every way that the checks allow.

    Checks 1 to 4 fix all fields but the word. Placing a vertex that fails check 5 or 6 is hopeless.
    """
    for vertex in region.face.missing:
        if vertex in child.placed:
            continue
        if hopeless_too or (
            region.incoming[vertex] <= child.routed and region.predecessors[vertex] <= child.placed
        ):
            word, placed = child.word, child.placed | {vertex}
            pending = child.pending.union(region.other.bundles[vertex])
            if replaced := split_around(word, vertex):
                gaps = [replaced]
            else:  # A source goes between two threads, or else inside a thread, whose letter it doubles.
                gaps = [(word[:place], word[place:]) for place in range(len(word) + 1)]
                gaps += [(word[: place + 1], word[place:]) for place in range(len(word))]
            links = tuple(letter_of(region.face, e) for e in region.face.links if region.tail(e) == vertex)
            blocks = _outgoing_words(vertex, links, bool(region.outgoing[vertex]))
            for (before, after), block in product(gaps, blocks):
                yield Record(merged(before + block + after), placed, child.routed, pending)


@lru_cache(maxsize=256)
def _outgoing_words(vertex: str, links: GateWord, has_legs: bool) -> list[GateWord]:
    """Return each word omega^A that checks 7 and 8 allow for the curves out of a vertex.

    Its links come in any order. If legs leave the vertex too, its own letter is in one or more of the gaps.
    """
    words = []
    for order in permutations(links):
        for gaps in filter(None, subsets(range(len(order) + 1))) if has_legs else [()]:
            word = list(order)
            for gap in reversed(gaps):
                word.insert(gap, (vertex,))
            words.append(tuple(word))
    return words


# Polar strips


def polar_pairs(step: Transition, firsts: Table, seconds: Table) -> Iterator[tuple[Record, Record]]:
    """Yield the pairs of the two children's records that are not hopeless."""
    if step.kind is StripKind.OPPOSITE:
        return _opposite_pairs(step, firsts, seconds)
    return _same_sided_pairs(firsts, seconds)


def polar_words(
    step: Transition, first: Record, second: Record, short: Shortness, *, hopeless_too: bool
) -> Iterator[tuple[GateWord, GateWord]]:
    """Yield each corner word that could go with the two children's records, and the strip's word for it."""
    if step.kind is StripKind.OPPOSITE:
        return _opposite_words(step, first, second, hopeless_too)
    return _same_sided_words(step, first, second, short, hopeless_too)


def _opposite_pairs(step: Transition, uppers: Table, lowers: Table) -> Iterator[tuple[Record, Record]]:
    """Yield the pairs that pass check 1, and whose lower word starts with the reversed upper word."""
    direction = -1 if step.mirrored else 1
    by_word: dict[GateWord, list[Record]] = defaultdict(list)
    for upper in uppers:
        by_word[upper.word[::-direction]].append(upper)
    lengths = sorted(set(map(len, by_word)))
    for lower in lowers:
        word = lower.word[::direction]
        for length in lengths:
            for upper in by_word.get(word[:length], ()) if length <= len(word) else ():
                if upper.placed.isdisjoint(lower.placed):
                    yield upper, lower


def _opposite_words(
    step: Transition, upper: Record, lower: Record, hopeless_too: bool
) -> Iterator[tuple[GateWord, GateWord]]:
    """Cut the lower word into the three words of check 11, and yield the last two.

    A cut may run through a thread, so each of the words may start with the last letter of the one before.
    A corner word that fails check 6 or 8 is hopeless.
    """
    direction = -1 if step.mirrored else 1
    word, used = lower.word[::direction], len(upper.word)
    if word[:used] != upper.word[::-direction]:
        return
    letters = {(vertex,) for vertex in usable_legs(step) if vertex in lower.placed}
    for start in range(max(used - 1, 0), used + 1):
        for stop in range(used, len(word) + 1):
            if not hopeless_too and not letters.issuperset(word[start:stop]):
                break
            for rest in range(max(stop - 1, 0), stop + 1):
                yield word[start:stop][::direction], word[rest:][::direction]


def _same_sided_pairs(lefts: Table, rights: Table) -> Iterator[tuple[Record, Record]]:
    """Yield the pairs that pass checks 1 and 3."""
    by_placed: dict[frozenset[str], list[Record]] = defaultdict(list)
    for left in lefts:
        by_placed[left.placed].append(left)
    for placed, group in by_placed.items():
        fitting = [r for r in rights if placed.isdisjoint(r.placed) and all(map(placed.isdisjoint, r.word))]
        yield from product(group, fitting)


def _same_sided_words(
    step: Transition, left: Record, right: Record, short: Shortness, hopeless_too: bool
) -> Iterator[tuple[GateWord, GateWord]]:
    """Yield each short corner word that checks 5 and 7 allow, with the word that check 8 gives.

    If that word is not short, then the corner word is hopeless, and so is every extension of it.
    """
    k = step.region.face.k
    letters: list[Letter] = [
        (v,) for v in usable_legs(step) if v not in left.placed and v not in right.placed
    ]
    corner_words: list[GateWord] = [()]
    while corner_words:
        corner = corner_words.pop()
        word = merged(left.word + corner + right.word)
        if hopeless_too or short(word, k):
            yield corner, word
            corner_words += [(*corner, letter) for letter in letters if short((*corner, letter), k)]
