"""Section 6.3: both children lie on one side of the strip, and curves may start at the corner between them.

The set that the corner's word defines is printed as one of vertices, and is read as one of legs.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from upe_ref.paper.records import GateWord, Letter, Record, Shortness, is_short, merged, outer_bundles
from upe_ref.paper.repairs import Repair
from upe_ref.paper.transitions import Combination, Table, Transition, corner_legs, usable_legs

CHECKS = (
    "the placed set is the disjoint union of the children's",
    "a bundle with a leg in a child's Phi is in Phi",
    "no vertex of the left child is in a letter of the right word",
    "no vertex of the right child is in a letter of the left word",
    "the corner's letters are vertices that are not placed",
    "the corner's word is short",
    "each of its letters has a leg out of the corner",
    "the word is the left word, the corner's word and the right word",
    "the routed legs are the children's and the corner's, less those in Phi",
)


def checks(step: Transition, combination: Combination, record: Record, repairs: Repair) -> Iterator[bool]:
    """In the paper's order."""
    region, ((left, right), corner_word) = step.region, combination
    yield left.placed.isdisjoint(right.placed) and left.placed | right.placed == record.placed
    was_pending = frozenset().union(*left.pending, *right.pending)
    yield all(b in record.pending for b in outer_bundles(region, record.placed) if b & was_pending)
    yield all(map(left.placed.isdisjoint, right.word))
    yield all(map(right.placed.isdisjoint, left.word if Repair.LEFT_WORD in repairs else right.word))
    yield all(len(letter) == 1 and letter[0] not in record.placed for letter in corner_word)
    yield is_short(corner_word, region.face.k)
    legs = corner_legs(step, corner_word)
    yield len(legs) == len(set(corner_word))
    yield record.word == merged(left.word + corner_word + right.word)
    yield record.routed == (left.routed | right.routed | legs).difference(*record.pending)


def pairs(step: Transition, lefts: Table, rights: Table) -> Iterator[tuple[Record, Record]]:
    """The pairs that checks 1 and 3 do not rule out."""
    by_placed: dict[frozenset[str], list[Record]] = defaultdict(list)
    for left in lefts:
        by_placed[left.placed].append(left)
    for placed, group in by_placed.items():
        fitting = [r for r in rights if placed.isdisjoint(r.placed) and all(map(placed.isdisjoint, r.word))]
        yield from product(group, fitting)


def words(
    step: Transition, left: Record, right: Record, short: Shortness, *, hopeless_too: bool
) -> Iterator[tuple[GateWord, GateWord]]:
    """Each short word that checks 5 and 7 allow at the corner, with the strip's word.

    One that makes the strip's word fail condition 1 is hopeless, and so is every longer one.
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
