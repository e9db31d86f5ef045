"""The three transitions. Each function says whether a record passes every printed check, in their order.

Three misprints name nothing that exists, and are read as the proofs use them: the check on the routed edges
and the first half of case 3 in the non-polar transition, and the set of edges at the same-sided corner.
"""

from enum import Enum
from typing import NamedTuple

from upe_ref.model.drawing import Edge
from upe_ref.paper.faces import gates_of
from upe_ref.paper.records import GateWord, Record, is_short, letter_of, merged, outer_bundles
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import Repair
from upe_ref.setup.strips import Gate


class Kind(Enum):
    LEAF = "leaf"
    NON_POLAR = "non-polar"
    OPPOSITE = "opposite-sided"
    SAME = "same-sided"


class Transition(NamedTuple):
    kind: Kind
    region: Region
    children: tuple[Region | None, ...] = ()
    """The only child; the upper and the lower; or the left and the right. None is a dummy."""
    corner: str = ""
    """The vertex between the two gates of one side."""
    mirrored: bool = False
    """Whether the upper child lies right of the parent."""


def transition_at(region: Region, repairs: Repair) -> Transition:
    face, strip = region.face, region.strip
    front, back = region.front(strip), region.back(strip)
    (front_vertex,), (back_vertex,) = face.vertices(front), face.vertices(back)

    def child(item: Gate | int) -> Region | None:
        is_child = isinstance(item, Gate) and item is not region.gate
        return next(c for c in region.children if c.gate is item) if is_child else None

    if not region.children and Repair.LEAVES not in repairs:
        return Transition(Kind.LEAF, region)
    if face.is_non_polar(strip, repairs):
        return Transition(Kind.NON_POLAR, region, tuple(region.children))
    if len(gates_of(front)) == 2 or front_vertex in face.adjacent:
        mirrored = front[0] is region.gate
        upper, (lower,) = front[-1 if mirrored else 0], gates_of(back)
        return Transition(Kind.OPPOSITE, region, (child(upper), child(lower)), front_vertex, mirrored)
    return Transition(Kind.SAME, region, (child(back[0]), child(back[-1])), back_vertex)


def is_ready(region: Region, child: Record, vertex: str) -> bool:
    """The non-polar checks on the edges into the new vertex."""
    links = [link for link in region.face.links if region.head(link) == vertex]
    return region.incoming[vertex] <= child.routed and all(region.tail(e) in child.placed for e in links)


def passes_non_polar(step: Transition, child: Record, record: Record) -> bool:
    region = step.region
    if not child.placed < record.placed or len(record.placed - child.placed) != 1:
        return False
    (vertex,) = record.placed - child.placed
    own = set(region.other.bundles[vertex])
    onward = [
        e for e in region.face.links if region.tail(e) == vertex and region.head(e) not in record.placed
    ]
    if not (
        own <= record.pending
        and record.pending - own == child.pending
        and record.routed == child.routed
        and is_ready(region, child, vertex)
        and bool(region.outgoing[vertex]) == ((vertex,) in record.word)
        and {a for a in record.word if len(a) == 2 and vertex in a}
        == {letter_of(region.face, e) for e in onward}
    ):
        return False
    old, new = around(child.word, vertex), around(record.word, vertex)
    if old and new:
        return old == new and not any(vertex in letter for letter in old[0] + old[1])
    if old:
        return not any(vertex in letter for letter in old[1]) and record.word == merged(old[0] + old[1])
    return bool(new and not any(vertex in a for a in new[1]) and child.word == merged(new[0] + new[1]))


def around(word: GateWord, vertex: str) -> tuple[GateWord, GateWord] | None:
    """What comes before and after the first run of letters with the vertex, if there is one."""
    start = next((place for place, letter in enumerate(word) if vertex in letter), None)
    if start is None:
        return None
    stop = next((place for place in range(start, len(word)) if vertex not in word[place]), len(word))
    return word[:start], word[stop:]


def passes_opposite(
    step: Transition, upper: Record, lower: Record, corner_word: GateWord, record: Record, repairs: Repair
) -> bool:
    region, face, below = step.region, step.region.face, step.children[1]
    assert below is not None
    bundled = {leg: bundle for bundle in outer_bundles(below, lower.placed) for leg in bundle}
    legs = corner_legs(step, corner_word)
    pending_legs = {leg for bundle in record.pending for leg in bundle if region.tail(leg) in lower.placed}
    return (
        upper.placed.isdisjoint(lower.placed)
        and upper.placed | lower.placed == record.placed
        and record.pending.isdisjoint(outer_bundles(region, upper.placed))
        and all(upper.placed.isdisjoint(letter) for letter in record.word)
        and all(record.placed.issuperset(letter) for letter in upper.word)
        and all(
            region.tail(link) in record.placed for link in face.links if region.head(link) in upper.placed
        )
        and all(bundled[leg] in lower.pending for leg in pending_legs if leg in bundled)
        and all(len(letter) == 1 and letter[0] in lower.placed for letter in corner_word)
        and is_short(corner_word, face.k)
        and legs is not None
        and all(bundled[leg] in lower.pending for leg in legs if leg in bundled)
        and record.routed == (lower.routed | upper.routed | legs) - pending_legs
        and _words_agree(step, upper.word, lower.word, corner_word, record.word, repairs)
    )


def _words_agree(
    step: Transition, upper: GateWord, lower: GateWord, corner: GateWord, word: GateWord, repairs: Repair
) -> bool:
    if step.mirrored:
        upper, lower, corner, word = upper[::-1], lower[::-1], corner[::-1], word[::-1]
    first = upper[::-1]
    if Repair.EMPTY_CORNER_WORD in repairs:
        return lower == merged(first + corner + word)
    middle = corner[1:] if first and corner[:1] == first[-1:] else corner
    last = word[1:] if corner and word[:1] == corner[-1:] else word
    return lower == first + middle + last


def passes_same(
    step: Transition, left: Record, right: Record, corner_word: GateWord, record: Record, repairs: Repair
) -> bool:
    region = step.region
    was_pending = frozenset().union(*left.pending, *right.pending)
    legs = corner_legs(step, corner_word)
    second_word = left.word if Repair.LEFT_WORD in repairs else right.word
    return (
        left.placed.isdisjoint(right.placed)
        and left.placed | right.placed == record.placed
        and all(b in record.pending for b in outer_bundles(region, record.placed) if b & was_pending)
        and all(left.placed.isdisjoint(letter) for letter in right.word)
        and all(right.placed.isdisjoint(letter) for letter in second_word)
        and all(len(letter) == 1 and letter[0] not in record.placed for letter in corner_word)
        and is_short(corner_word, region.face.k)
        and legs is not None
        and record.word == merged(left.word + corner_word + right.word)
        and record.routed == (left.routed | right.routed | legs).difference(*record.pending)
    )


def corner_legs(step: Transition, corner_word: GateWord) -> frozenset[Edge] | None:
    """The legs that a word at the corner routes, or None if one of its letters has no leg that fits."""
    usable = usable_legs(step)
    if any(letter[0] not in usable or len(letter) == 2 for letter in corner_word):
        return None
    return frozenset(usable[letter[0]] for letter in corner_word)


def usable_legs(step: Transition) -> dict[str, Edge]:
    """By missing end: the legs into an opposite-sided corner, or out of a same-sided one."""
    region = step.region
    end = region.head if step.kind is Kind.OPPOSITE else region.tail
    return {region.face.missing_end(leg): leg for leg in region.face.legs if end(leg) == step.corner}
