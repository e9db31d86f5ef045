"""Section 6.2: one child lies above the strip and one below, and curves may end at the corner."""

from collections import defaultdict
from collections.abc import Iterator

from upe_ref.paper.records import GateWord, Record, Shortness, is_short, merged, outer_bundles
from upe_ref.paper.repairs import Repair
from upe_ref.paper.transitions import Combination, Table, Transition, corner_legs, usable_legs

CHECKS = (
    "the placed set is the disjoint union of the children's",
    "no vertex of the upper child has a bundle in Phi or a letter in the word",
    "the letters of the upper word hold only placed vertices",
    "the links into the upper child's vertices start at placed vertices",
    "a leg that is in Phi and in a bundle of the lower child is in that child's Phi",
    "the corner's letters are vertices of the lower child",
    "the corner's word is short",
    "each of its letters has a leg into the corner",
    "such a leg that is in a bundle of the lower child is in that child's Phi",
    "the routed legs are the children's and the corner's, less those in Phi",
    "the lower word is the reversed upper word, the corner's word and the word",
)


def checks(step: Transition, combination: Combination, record: Record, repairs: Repair) -> Iterator[bool]:
    """In the paper's order."""
    region, face, below = step.region, step.region.face, step.children[1]
    (upper, lower), corner_word = combination
    assert below is not None
    yield upper.placed.isdisjoint(lower.placed) and upper.placed | lower.placed == record.placed
    yield record.pending.isdisjoint(outer_bundles(region, upper.placed)) and all(
        map(upper.placed.isdisjoint, record.word)
    )
    yield all(map(record.placed.issuperset, upper.word))
    yield all(region.predecessors[vertex] <= record.placed for vertex in upper.placed)
    barred = frozenset().union(*(b for b in outer_bundles(below, lower.placed) if b not in lower.pending))
    yield all(map(barred.isdisjoint, record.pending))
    yield all(len(letter) == 1 and letter[0] in lower.placed for letter in corner_word)
    yield is_short(corner_word, face.k)
    legs = corner_legs(step, corner_word)
    yield len(legs) == len(set(corner_word))
    yield barred.isdisjoint(legs)
    yield record.routed == (lower.routed | upper.routed | legs).difference(*record.pending)
    words = upper.word[::-1], lower.word, corner_word, record.word
    first, whole, corner, last = (word[:: -1 if step.mirrored else 1] for word in words)
    if Repair.EMPTY_CORNER_WORD in repairs:
        yield whole == merged(first + corner + last)
    else:
        middle = corner[1:] if first and corner[:1] == first[-1:] else corner
        yield whole == first + middle + (last[1:] if corner and last[:1] == corner[-1:] else last)


def pairs(step: Transition, uppers: Table, lowers: Table) -> Iterator[tuple[Record, Record]]:
    """The pairs that checks 1 and 11 do not rule out: the lower word starts with the upper one."""
    turn = -1 if step.mirrored else 1
    by_word: dict[GateWord, list[Record]] = defaultdict(list)
    for upper in uppers:
        by_word[upper.word[::-turn]].append(upper)
    lengths = sorted(set(map(len, by_word)))
    for lower in lowers:
        word = lower.word[::turn]
        for length in lengths:
            for upper in by_word.get(word[:length], ()) if length <= len(word) else ():
                if upper.placed.isdisjoint(lower.placed):
                    yield upper, lower


def words(
    step: Transition, upper: Record, lower: Record, short: Shortness, *, hopeless_too: bool
) -> Iterator[tuple[GateWord, GateWord]]:
    """The corner's word and the strip's: the rest of the lower word. Neighbours may share a letter.

    A corner's word that fails check 6 or 8 is hopeless.
    """
    turn = -1 if step.mirrored else 1
    word, used = lower.word[::turn], len(upper.word)
    if word[:used] != upper.word[::-turn]:
        return
    letters = {(vertex,) for vertex in usable_legs(step) if vertex in lower.placed}
    for start in range(max(used - 1, 0), used + 1):
        for stop in range(used, len(word) + 1):
            if not hopeless_too and not letters.issuperset(word[start:stop]):
                break
            for rest in range(max(stop - 1, 0), stop + 1):
                yield word[start:stop][::turn], word[rest:][::turn]
