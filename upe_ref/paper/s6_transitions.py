"""Sections 6.1 to 6.3: the checks that decide whether a strip's record follows from its children's records.

A strip takes one of three transitions. Seen with its parent above it, they look like this, where the dashes
are gates:

      parent            upper   parent           parent
    ----------         ------u--------       --------------
     non-polar         opposite-sided          same-sided
    ----------         ---------------       ------q-------
       child                lower             left   right

Only a non-polar strip places a missing vertex. In the other two, legs may end at the drawn vertex u or start
at q. We call that vertex the *corner*, and the word of the curves there the *corner word*.

The paper does not number its checks. We number them from 1 in its order, as certificates/trace.md does.
"""

from collections.abc import Iterator
from enum import Enum
from typing import Literal, NamedTuple

from upe_ref.model.drawing import Edge
from upe_ref.paper.repairs import Repair
from upe_ref.paper.s4_strips import gates_of
from upe_ref.paper.s5_acceptable import CONDITIONS, NumberedRules, violated_conditions
from upe_ref.paper.s5_records import GateWord, Record, Shortness, is_short, merged, outer_bundles
from upe_ref.paper.s5_regions import Region
from upe_ref.setup.strips import Gate


class StripKind(Enum):
    """Which transition a strip takes."""

    LEAF = "leaf"
    """The base case. With ``Repair.LEAVES``, a leaf is same-sided instead."""
    NON_POLAR = "non-polar"
    OPPOSITE = "opposite-sided"
    SAME = "same-sided"


class Transition(NamedTuple):
    """One step of the dynamic program: a strip s, with the part that each of its children plays."""

    kind: StripKind
    region: Region
    """The region f^s."""
    children: tuple[Region | None, ...] = ()
    """The regions of the only child, of the upper and the lower, or of the left and the right child.

    None is a *dummy* child, which stands in for a lacking one and has only the empty record.
    """
    corner: str = ""
    """The vertex u or q, which lies between the two gates of one side."""
    mirrored: bool = False
    """Whether the upper child lies to the right of the parent. The paper assumes that it lies to the left."""


class Combination(NamedTuple):
    """What a record is made from: a record of each child, and the corner word omega_u or omega_q."""

    children: tuple[Record, ...]
    corner_word: GateWord = ()


def transition_at(region: Region, repairs: Repair) -> Transition:
    """Choose the transition for the strip at the gate of a region, in a streamlined face."""
    face, strip = region.face, region.strip
    if not region.children and Repair.LEAVES not in repairs:  # Gap 3: as printed, a leaf routes no leg.
        return Transition(StripKind.LEAF, region)
    if face.is_non_polar(strip, repairs):
        return Transition(StripKind.NON_POLAR, region, tuple(region.children))
    top, bottom = region.top_row(strip), region.bottom_row(strip)
    (top_vertex,), (bottom_vertex,) = face.vertices(top), face.vertices(bottom)

    def child(item: Gate | int) -> Region | None:
        is_child = isinstance(item, Gate) and item is not region.gate
        return next(c for c in region.children if c.gate is item) if is_child else None

    # The paper does not say where a dummy child goes. We put it so that a vertex with legs is the corner.
    if len(gates_of(top)) == 2 or top_vertex in face.adjacent:
        mirrored = top[0] is region.gate
        upper, (lower,) = top[-1 if mirrored else 0], gates_of(bottom)
        return Transition(StripKind.OPPOSITE, region, (child(upper), child(lower)), top_vertex, mirrored)
    return Transition(StripKind.SAME, region, (child(bottom[0]), child(bottom[-1])), bottom_vertex)


def usable_legs(step: Transition) -> dict[str, Edge]:
    """Return the legs that can meet the corner within the strip, Au or qA, by their missing end A."""
    region = step.region
    end = region.head if step.kind is StripKind.OPPOSITE else region.tail
    legs = region.face.legs_at.get(step.corner, {})
    return {vertex: leg for vertex, leg in legs.items() if end(leg) == step.corner}


def corner_legs(step: Transition, corner_word: GateWord) -> frozenset[Edge]:
    """Return E^1_u or E^1_q, the legs that a corner word routes. A letter with no usable leg adds none."""
    usable = usable_legs(step)
    return frozenset(usable[letter[0]] for letter in corner_word if letter[0] in usable)


# Section 6.1: a non-polar strip
#
# The strip keeps its child's records unchecked, for the case that it holds no vertex. The checks are for a
# record that places one more vertex A. Claims 30 to 32 prove the transition correct.


class _NonPolar(NamedTuple):
    """What the checks of a non-polar strip are asked about."""

    region: Region
    child: Record
    """R_t in the paper."""
    record: Record
    vertex: str
    """A, the vertex that the record places and the child does not. Only check 1 works without one."""


NON_POLAR_CHECKS = NumberedRules[_NonPolar]()


@NON_POLAR_CHECKS.rule(1, "exactly one more vertex is placed")
def _non_polar_1(c: _NonPolar) -> bool:
    return c.child.placed < c.record.placed and len(c.record.placed - c.child.placed) == 1


@NON_POLAR_CHECKS.rule(2, "all of its outer bundles are in Phi")
def _non_polar_2(c: _NonPolar) -> bool:
    """No leg ends in a non-polar strip, so every leg out of A goes on to the gate."""
    return c.record.pending.issuperset(c.region.other.bundles[c.vertex])


@NON_POLAR_CHECKS.rule(3, "Phi is unchanged for the other vertices")
def _non_polar_3(c: _NonPolar) -> bool:
    """The strip has the outer bundles of its child: Lemma 29 (lem:outer-bundles-non-polar) and gap 4."""
    return c.record.pending.difference(c.region.other.bundles[c.vertex]) == c.child.pending


@NON_POLAR_CHECKS.rule(4, "the routed legs are unchanged")
def _non_polar_4(c: _NonPolar) -> bool:
    """The print compares E^1_t with an undefined E_t. We read that as E^1, as the proofs do."""
    return c.record.routed == c.child.routed


@NON_POLAR_CHECKS.rule(5, "the legs into the new vertex are routed")
def _non_polar_5(c: _NonPolar) -> bool:
    return c.region.incoming[c.vertex] <= c.child.routed


@NON_POLAR_CHECKS.rule(6, "the links into it start at placed vertices")
def _non_polar_6(c: _NonPolar) -> bool:
    return c.region.predecessors[c.vertex] <= c.child.placed


@NON_POLAR_CHECKS.rule(7, "its own letter occurs exactly if a leg leaves it")
def _non_polar_7(c: _NonPolar) -> bool:
    return bool(c.region.outgoing[c.vertex]) == ((c.vertex,) in c.record.word)


@NON_POLAR_CHECKS.rule(8, "the links that leave it, and no others of its links, are in the word")
def _non_polar_8(c: _NonPolar) -> bool:
    successors = c.region.other.predecessors[c.vertex]  # The rest of the face sees every edge reversed.
    return {letter for letter in c.record.word if len(letter) == 2 and c.vertex in letter} == {
        tuple(sorted((c.vertex, head))) for head in successors - c.record.placed
    }


@NON_POLAR_CHECKS.rule(9, "in both words, the letters with it stand together")
def _non_polar_9(c: _NonPolar) -> bool:
    """A curve between two curves that meet at A could not get past A."""
    splits = (split_around(c.child.word, c.vertex), split_around(c.record.word, c.vertex))
    return not any(c.vertex in letter for split in splits if split for letter in split[1])


@NON_POLAR_CHECKS.rule(10, "the words agree apart from those letters")
def _non_polar_10(c: _NonPolar) -> bool:
    old, new = split_around(c.child.word, c.vertex), split_around(c.record.word, c.vertex)
    if old and new:  # Case 1: the curves out of A take the place of the curves into A.
        return old == new
    if old:  # Case 2: A is a sink, and the threads on its two sides may merge above it.
        return c.record.word == merged(old[0] + old[1])
    # Case 3: A is a source, and may split a thread. The print has the undefined omega^1_t omega^2_t here.
    return new is not None and c.child.word == merged(new[0] + new[1])


def split_around(word: GateWord, vertex: str) -> tuple[GateWord, GateWord] | None:
    """Return omega^1 and omega^2, the words before and after the first run of letters with the vertex.

    >>> split_around((("B",), ("A",), ("A", "C"), ("C",)), "A")
    ((('B',),), (('C',),))
    >>> split_around((("B",),), "A") is None
    True
    """
    for start, letter in enumerate(word):
        if vertex in letter:
            stop = start + 1
            while stop < len(word) and vertex in word[stop]:
                stop += 1
            return word[:start], word[stop:]
    return None


# Section 6.2: one child above and one below (fig:children-above-below-illustration)
#
# The curves that rise from the lower child part in three: from left to right they enter the upper child, end
# at the corner u, or go on to the parent. Claims 34 and 35 (clm: opposite-sided) prove this correct.


class _Opposite(NamedTuple):
    """What the checks of an opposite-sided strip are asked about."""

    step: Transition
    upper: Record
    """R_t in the paper."""
    lower: Record
    """R_b in the paper."""
    corner_word: GateWord
    record: Record
    repairs: Repair

    def legs_off_the_lower_gate(self) -> frozenset[Edge]:
        """Return the legs of the lower child's outer bundles that are not in its Phi."""
        below = self.step.children[1]
        assert below is not None, "the lower child is never a dummy"
        bundles = outer_bundles(below, self.lower.placed)
        return frozenset().union(*(bundle for bundle in bundles if bundle not in self.lower.pending))


OPPOSITE_CHECKS = NumberedRules[_Opposite]()


@OPPOSITE_CHECKS.rule(1, "the placed set is the disjoint union of the children's")
def _opposite_1(c: _Opposite) -> bool:
    return c.upper.placed.isdisjoint(c.lower.placed) and c.upper.placed | c.lower.placed == c.record.placed


@OPPOSITE_CHECKS.rule(2, "no vertex of the upper child has a bundle in Phi or a letter in the word")
def _opposite_2(c: _Opposite) -> bool:
    """A curve between the upper child and the parent would have to dip under the corner."""
    has_no_bundle = c.record.pending.isdisjoint(outer_bundles(c.step.region, c.upper.placed))
    return has_no_bundle and all(map(c.upper.placed.isdisjoint, c.record.word))


@OPPOSITE_CHECKS.rule(3, "the letters of the upper word hold only placed vertices")
def _opposite_3(c: _Opposite) -> bool:
    return all(map(c.record.placed.issuperset, c.upper.word))


@OPPOSITE_CHECKS.rule(4, "the links into the upper child's vertices start at placed vertices")
def _opposite_4(c: _Opposite) -> bool:
    return all(c.step.region.predecessors[vertex] <= c.record.placed for vertex in c.upper.placed)


@OPPOSITE_CHECKS.rule(5, "a leg that is in Phi and in a bundle of the lower child is in that child's Phi")
def _opposite_5(c: _Opposite) -> bool:
    """A curve on the parent's gate has come through the lower child's gate."""
    return all(map(c.legs_off_the_lower_gate().isdisjoint, c.record.pending))


@OPPOSITE_CHECKS.rule(6, "the corner's letters are vertices of the lower child")
def _opposite_6(c: _Opposite) -> bool:
    """Checks 6 to 9 are the four properties of the words omega_u that the paper runs through."""
    return all(len(letter) == 1 and letter[0] in c.lower.placed for letter in c.corner_word)


@OPPOSITE_CHECKS.rule(7, "the corner's word is short")
def _opposite_7(c: _Opposite) -> bool:
    return is_short(c.corner_word, c.step.region.face.k)


@OPPOSITE_CHECKS.rule(8, "each of its letters has a leg into the corner")
def _opposite_8(c: _Opposite) -> bool:
    return len(corner_legs(c.step, c.corner_word)) == len(set(c.corner_word))


@OPPOSITE_CHECKS.rule(9, "such a leg that is in a bundle of the lower child is in that child's Phi")
def _opposite_9(c: _Opposite) -> bool:
    return not c.corner_word or c.legs_off_the_lower_gate().isdisjoint(corner_legs(c.step, c.corner_word))


@OPPOSITE_CHECKS.rule(10, "the routed legs are the children's and the corner's, less those in Phi")
def _opposite_10(c: _Opposite) -> bool:
    """This is the equation eq:algorithmic-check."""
    legs = c.lower.routed | c.upper.routed | corner_legs(c.step, c.corner_word)
    return c.record.routed == legs.difference(*c.record.pending)


@OPPOSITE_CHECKS.rule(11, "the lower word is the reversed upper word, the corner's word and the word")
def _opposite_11(c: _Opposite) -> bool:
    """This is eq:word-check-opposite-sided. The upper word is reversed because it reads right to left."""
    words = c.upper.word[::-1], c.corner_word, c.record.word, c.lower.word
    first, corner, last, whole = (word[::-1] for word in words) if c.step.mirrored else words
    if Repair.EMPTY_CORNER_WORD in c.repairs:
        return whole == merged(first + corner + last)
    # The print removes a repeated letter only next to the corner word, and so none if that word is empty.
    middle = corner[1:] if first and corner[:1] == first[-1:] else corner
    return whole == first + middle + (last[1:] if corner and last[:1] == corner[-1:] else last)


# Section 6.3: both children on the same side
#
# The curves of the left child, those that start at the corner q, and those of the right child go on to the
# parent side by side. Claims 37 and 38 prove this correct.


class _SameSided(NamedTuple):
    """What the checks of a same-sided strip are asked about."""

    step: Transition
    left: Record
    """R_l in the paper."""
    right: Record
    """R_r in the paper."""
    corner_word: GateWord
    record: Record
    repairs: Repair


SAME_SIDED_CHECKS = NumberedRules[_SameSided]()


@SAME_SIDED_CHECKS.rule(1, "the placed set is the disjoint union of the children's")
def _same_sided_1(c: _SameSided) -> bool:
    return c.left.placed.isdisjoint(c.right.placed) and c.left.placed | c.right.placed == c.record.placed


@SAME_SIDED_CHECKS.rule(2, "a bundle with a leg in a child's Phi is in Phi")
def _same_sided_2(c: _SameSided) -> bool:
    """A curve on a child's gate cannot end in this strip, so it goes on to the parent's gate."""
    on_a_gate = frozenset().union(*c.left.pending, *c.right.pending)
    bundles = outer_bundles(c.step.region, c.record.placed)
    return all(bundle in c.record.pending for bundle in bundles if bundle & on_a_gate)


@SAME_SIDED_CHECKS.rule(3, "no vertex of the left child is in a letter of the right word")
def _same_sided_3(c: _SameSided) -> bool:
    """A curve from one child to the other would have to rise over the corner and fall again."""
    return all(map(c.left.placed.isdisjoint, c.right.word))


@SAME_SIDED_CHECKS.rule(4, "no vertex of the right child is in a letter of the left word")
def _same_sided_4(c: _SameSided) -> bool:
    """This mirrors check 3. The print has the right word here as well, which the errata list as a slip."""
    word = c.left.word if Repair.LEFT_WORD in c.repairs else c.right.word
    return all(map(c.right.placed.isdisjoint, word))


@SAME_SIDED_CHECKS.rule(5, "the corner's letters are vertices that are not placed")
def _same_sided_5(c: _SameSided) -> bool:
    """Checks 5 to 7 are the three properties of the words omega_q that the paper branches over."""
    return all(len(letter) == 1 and letter[0] not in c.record.placed for letter in c.corner_word)


@SAME_SIDED_CHECKS.rule(6, "the corner's word is short")
def _same_sided_6(c: _SameSided) -> bool:
    return is_short(c.corner_word, c.step.region.face.k)


@SAME_SIDED_CHECKS.rule(7, "each of its letters has a leg out of the corner")
def _same_sided_7(c: _SameSided) -> bool:
    return len(corner_legs(c.step, c.corner_word)) == len(set(c.corner_word))


@SAME_SIDED_CHECKS.rule(8, "the word is the left word, the corner's word and the right word")
def _same_sided_8(c: _SameSided) -> bool:
    return c.record.word == merged(c.left.word + c.corner_word + c.right.word)


@SAME_SIDED_CHECKS.rule(9, "the routed legs are the children's and the corner's, less those in Phi")
def _same_sided_9(c: _SameSided) -> bool:
    """This is eq:alg-check-same-side-proof. The print defines E^1_q as vertices, and uses it as legs."""
    legs = c.left.routed | c.right.routed | corner_legs(c.step, c.corner_word)
    return c.record.routed == legs.difference(*c.record.pending)


# Applying the checks


def failed_checks(
    step: Transition, combination: Combination, record: Record, repairs: Repair
) -> Iterator[int]:
    """Yield the numbers of the checks that fail when the record is to be made from the combination."""
    if step.kind is StripKind.NON_POLAR:
        (child,) = combination.children
        vertex = min(record.placed - child.placed, default="")
        for number in NON_POLAR_CHECKS.violated(_NonPolar(step.region, child, record, vertex)):
            yield number
            if number == 1:  # The other checks speak of the one new vertex.
                return
        return
    (first, second), corner_word = combination
    if step.kind is StripKind.OPPOSITE:
        yield from OPPOSITE_CHECKS.violated(_Opposite(step, first, second, corner_word, record, repairs))
    else:
        yield from SAME_SIDED_CHECKS.violated(_SameSided(step, first, second, corner_word, record, repairs))


def passes(step: Transition, combination: Combination, record: Record, repairs: Repair) -> bool:
    """Say whether the record passes every check with the combination. The strip must not be a ``LEAF``."""
    return next(failed_checks(step, combination, record, repairs), None) is None


CHECK_WORDING = {
    StripKind.NON_POLAR: NON_POLAR_CHECKS.wording,
    StripKind.OPPOSITE: OPPOSITE_CHECKS.wording,
    StripKind.SAME: SAME_SIDED_CHECKS.wording,
}
"""What each check asks, by the kind of strip and the check's number."""


class Violation(NamedTuple):
    """A condition or a check that fails."""

    rule: Literal["condition", "check"]
    number: int

    def text(self, kind: StripKind) -> str:
        """Return what the rule asks at a strip of the given kind."""
        return (CHECK_WORDING[kind] if self.rule == "check" else CONDITIONS.wording)[self.number]


def violations(
    step: Transition, combination: Combination, record: Record, repairs: Repair, short: Shortness = is_short
) -> Iterator[Violation]:
    """Yield all that stops a record. The conditions come first, as only acceptable records are checked."""
    for number in violated_conditions(step.region, record, repairs, short):
        yield Violation("condition", number)
    for number in failed_checks(step, combination, record, repairs):
        yield Violation("check", number)
