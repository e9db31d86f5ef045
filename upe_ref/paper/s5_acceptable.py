"""Section 5.2 (sub:partialrec), second half: acceptable records, Definition 22 (def:acceptable).

A record is *acceptable* for a strip if it meets the conditions below. Theorem 23 (thm:relevant-records) says
that the record of every clean solution does, and that the acceptable records can be listed in time
k^O(k^3) times a polynomial. So the dynamic program needs to consider no other records.

Conditions 1 to 14 have the paper's numbers. Condition 0 is the definition's opening sentence, and condition
15 is the repair of gap 5. A *leg* is a missing edge with one drawn end, and a *link* has two missing ends.
As everywhere, the region is taken to lie below its gate. The package docstring explains the other names.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, product
from typing import Generic, Literal, NamedTuple, TypeVar

from upe_ref.model.drawing import Edge
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.s5_records import (
    GateWord,
    Record,
    Shortness,
    all_or_none,
    is_short,
    letter_of,
    outer_bundles,
    short_words,
    subsets,
)
from upe_ref.paper.s5_regions import Bundle, Region

_Subject = TypeVar("_Subject")


class NumberedRules(Generic[_Subject]):
    """A list of conditions or checks, each with its number, its wording and its test."""

    def __init__(self) -> None:
        self.wording: dict[int, str] = {}
        """What each rule asks. Messages and certificates/trace.md quote these words."""
        self._tests: list[tuple[int, Callable[[_Subject], bool]]] = []

    def rule(self, number: int, wording: str) -> Callable[[Callable[[_Subject], bool]], None]:
        """Add the decorated function as the test of the next rule."""
        self.wording[number] = wording
        return lambda test: self._tests.append((number, test))

    def violated(self, subject: _Subject) -> Iterator[int]:
        """Yield the numbers of the rules that fail, in order. Each is tested only when it is reached."""
        for number, test in self._tests:
            if not test(subject):
                yield number


class _Candidate(NamedTuple):
    """What a condition is asked about: the region f^s, and the four fields of a record."""

    region: Region
    word: GateWord
    placed: frozenset[str]
    routed: frozenset[Edge]
    pending: frozenset[Bundle]
    unplaced: list[str]
    """The missing vertices that are not in X."""
    outer: dict[str, list[Bundle]]
    """The outer bundles of each missing vertex."""
    repairs: Repair
    short: Shortness


CONDITIONS = NumberedRules[_Candidate]()


@CONDITIONS.rule(0, "Phi holds only outer bundles of placed vertices")
def _condition_0(c: _Candidate) -> bool:
    """Condition 0, the opening of def:acceptable, makes the tuple well formed."""
    return c.pending.issubset(outer_bundles(c.region, c.placed))


@CONDITIONS.rule(1, "the word is short")
def _condition_1(c: _Candidate) -> bool:
    """Condition 1 (def:acceptable-short) comes from Lemma 19 (lem:short-partial-solutions)."""
    return c.short(c.word, c.region.face.k)


@CONDITIONS.rule(2, "the legs at internal vertices are routed")
def _condition_2(c: _Candidate) -> bool:
    """Condition 2 (def:acceptable-internal): an internal vertex can be left only inside the region.

    This is Lemma 14 of 5.2 (lem:respecting-internal-vertices).
    """
    return c.region.internal_legs <= c.routed


@CONDITIONS.rule(3, "no leg at a vertex internal to the rest of the face is routed")
def _condition_3(c: _Candidate) -> bool:
    """Condition 3 (def:respects-internal-outside): such a vertex does not touch the region at all."""
    return c.region.other.internal_legs.isdisjoint(c.routed)


@CONDITIONS.rule(
    4, "a placed vertex's legs are routed where the drawn end is not interesting to the rest of the face"
)
def _condition_4(c: _Candidate) -> bool:
    """Condition 4 (def:acceptable-non-interesting): no curve through the gate could reach that end.

    This is Lemma 16 (lem:respects-non-interesting).
    """
    uninteresting = c.region.other.uninteresting_legs(c.repairs)
    return all(uninteresting[vertex] <= c.routed for vertex in c.placed)


@CONDITIONS.rule(
    5, "an unplaced vertex's legs are not routed where the drawn end is not interesting to the region"
)
def _condition_5(c: _Candidate) -> bool:
    """Condition 5 (def:acceptable-non-interesting-inside): no curve from that end could reach the gate."""
    uninteresting = c.region.uninteresting_legs(c.repairs)
    return all(uninteresting[vertex].isdisjoint(c.routed) for vertex in c.unplaced)


@CONDITIONS.rule(6, "the legs of an enclosed set are routed all or none")
def _condition_6(c: _Candidate) -> bool:
    """Condition 6 (def:acceptable-enclosing) comes from Corollary 21 (lem:respecting-partial-solutions)."""
    return respects_enclosing(c.region, c.placed, c.routed)


def respects_enclosing(region: Region, placed: frozenset[str], routed: frozenset[Edge]) -> bool:
    """Test Definition 20. The enclosed sets of a vertex are those on the side where it does not lie."""
    return all(
        all_or_none(legs, routed)
        for vertex in region.face.missing
        for legs in (region.other if vertex in placed else region).enclosed_legs[vertex]
    )


@CONDITIONS.rule(7, "the legs of an unplaced vertex's inner bundle are routed all or none")
def _condition_7(c: _Candidate) -> bool:
    """Condition 7 (def:acceptable-inner-bundles) is the first half of being clean (def:clean-ps)."""
    return all(all_or_none(bundle, c.routed) for vertex in c.unplaced for bundle in c.region.bundles[vertex])


@CONDITIONS.rule(8, "the links in the word are those from a placed vertex to an unplaced one")
def _condition_8(c: _Candidate) -> bool:
    """Condition 8 (def:acceptable-E-M-2): exactly these links cross the gate."""
    region = c.region
    return {letter for letter in c.word if len(letter) == 2} == {
        letter_of(region.face, link)
        for link in region.face.links
        if region.tail(link) in c.placed and region.head(link) not in c.placed
    }


@CONDITIONS.rule(9, "no leg out of an unplaced vertex is routed")
def _condition_9(c: _Candidate) -> bool:
    """Condition 9 (def:acceptable-not-placed): such a leg would have to cross the gate downward."""
    return all(c.region.outgoing[vertex].isdisjoint(c.routed) for vertex in c.unplaced)


@CONDITIONS.rule(10, "the legs into placed vertices are routed")
def _condition_10(c: _Candidate) -> bool:
    """Condition 10 (def:acceptable-incoming edges): from outside, they would cross the gate downward."""
    return all(c.region.incoming[vertex] <= c.routed for vertex in c.placed)


@CONDITIONS.rule(
    11, "a placed vertex with an unrouted leg outside its outer bundles has its letter in the word"
)
def _condition_11(c: _Candidate) -> bool:
    """Condition 11 (def:acceptable-outgoing-edges): a leg that does not end inside must cross the gate."""
    return all(
        (vertex,) in c.word or c.region.outgoing[vertex].difference(*c.outer[vertex]) <= c.routed
        for vertex in c.placed
    )


@CONDITIONS.rule(12, "the legs of a placed vertex's outer bundle are routed unless it is in Phi")
def _condition_12(c: _Candidate) -> bool:
    """Condition 12 (def:acceptable-outer-bundles-routed): with no curve on the gate, they end inside."""
    return all(bundle in c.pending or bundle <= c.routed for vertex in c.placed for bundle in c.outer[vertex])


@CONDITIONS.rule(13, "a vertex with a bundle in Phi has its letter in the word")
def _condition_13(c: _Candidate) -> bool:
    """Condition 13 (def:acceptable-outer-bundles-letter): a bundle in Phi has a curve on the gate."""
    return all((vertex,) in c.word or c.pending.isdisjoint(c.outer[vertex]) for vertex in c.placed)


@CONDITIONS.rule(
    14, "a placed vertex with its letter in the word has an outgoing leg in no outer bundle outside Phi"
)
def _condition_14(c: _Candidate) -> bool:
    """Condition 14 (def:acceptable-A-letter): a placed vertex's letter stands for a leg that may cross.

    If A is placed and the letter A is in the word, then some leg Av has a curve on the gate. The outer
    bundles that are not in Phi have no curve there. So A must have an outgoing leg that lies in a bundle of
    Phi, or in no outer bundle at all.
    """
    for vertex in c.placed:
        if (vertex,) in c.word:
            off_the_gate = [bundle for bundle in c.outer[vertex] if bundle not in c.pending]
            if not c.region.outgoing[vertex].difference(*off_the_gate):
                return False
    return True


@CONDITIONS.rule(15, "no leg of a bundle in Phi is routed")
def _condition_15(c: _Candidate) -> bool:
    """Condition 15 is ours (gap 5). Without it, exponentially many records can be acceptable for k = 1."""
    return Repair.CONDITION_15 not in c.repairs or all(map(c.routed.isdisjoint, c.pending))


FOURTEEN = ~Repair.CONDITION_15
"""The repairs under which only the paper's 14 conditions apply."""


def violated_conditions(
    region: Region, record: Record, repairs: Repair = FOURTEEN, short: Shortness = is_short
) -> Iterator[int]:
    """Yield the numbers of the conditions that a record violates at the region of a strip, in order."""
    unplaced = [vertex for vertex in region.face.missing if vertex not in record.placed]
    return CONDITIONS.violated(_Candidate(region, *record, unplaced, region.other.bundles, repairs, short))


def is_acceptable(
    region: Region, record: Record, repairs: Repair = FOURTEEN, short: Shortness = is_short
) -> bool:
    """Say whether a record meets all conditions at the region of a strip."""
    return next(violated_conditions(region, record, repairs, short), None) is None


# Listing the acceptable records, as in the proof of Theorem 23 (thm:relevant-records)
#
# Given X, the conditions fix whether most legs are routed. The other legs fall into O(k^2) sets that are
# routed all or none. An *encoding* consists of a short word, X, and one bit for each of these sets.


class EncodingBit(NamedTuple):
    """One bit of an encoding, with the legs that are routed exactly if it is set."""

    component: Literal["a", "b", "c", "Phi", "Psi"]
    """The paper's name for the part of the encoding that holds the bit."""
    legs: frozenset[Edge]


def forced_legs(region: Region, placed: frozenset[str]) -> dict[Edge, bool]:
    """Say of each leg that needs no bit whether it is routed. As in the proof, the last value counts."""
    forced: dict[Edge, bool] = {}
    for vertex in region.face.missing:  # Conditions 9 and 10
        legs = region.incoming if vertex in placed else region.outgoing
        forced |= dict.fromkeys(legs[vertex], vertex in placed)
    forced |= dict.fromkeys(region.internal_legs, True)  # Condition 2
    forced |= dict.fromkeys(region.other.internal_legs, False)  # Condition 3
    for vertex in region.face.missing:  # Conditions 4 and 5
        far = region.other if vertex in placed else region
        forced |= dict.fromkeys(far.uninteresting_legs(REPAIRED)[vertex], vertex in placed)
    return forced


def encoding_bits(region: Region, placed: frozenset[str]) -> Iterator[EncodingBit]:
    """Yield the bits of an encoding. By Claim 25, they cover every leg that is not forced."""
    face = region.face
    for vertex in face.missing:
        far = region.other if vertex in placed else region  # The proof calls this region f^A.
        for other in (other for other in face.missing if other != vertex):
            enclosed = far.enclosed[vertex, other]
            yield EncodingBit("a", far.legs(enclosed, vertex))
            # At most two common neighbours are not enclosed: Observation 7 (obs:large-degree-vertices).
            for drawn in far.external_neighbours(vertex):
                if drawn in face.neighbours[other] and drawn not in enclosed:
                    yield EncodingBit("b", far.legs([drawn], vertex))
            for drawn in far.attached[vertex, other]:
                yield EncodingBit("c", far.legs([drawn], vertex))
        for bundle in far.bundles[vertex]:
            yield EncodingBit("Phi" if vertex in placed else "Psi", bundle)


def decodings(region: Region, placed: frozenset[str]) -> Iterator[tuple[frozenset[Edge], frozenset[Bundle]]]:
    """Yield E^1 and Phi for each value of the bits. An outer bundle is in Phi exactly if it is not routed."""
    forced, outer = forced_legs(region, placed), outer_bundles(region, placed)
    # A later bit overwrites an earlier one, so of the bits with the same legs only the last is needed.
    backward = [bit.legs for bit in encoding_bits(region, placed) if bit.legs][::-1]
    sets = list(dict.fromkeys(backward))[::-1]
    for bits in product((False, True), repeat=len(sets)):
        is_routed = forced | {leg: bit for legs, bit in zip(sets, bits, strict=True) for leg in legs}
        routed = frozenset(leg for leg, bit in is_routed.items() if bit)
        yield routed, frozenset(bundle for bundle in outer if not is_routed[min(bundle)])


def acceptable_records(
    region: Region, repairs: Repair = REPAIRED, short: Shortness = is_short
) -> Iterator[Record]:
    """Yield D_s: decode every encoding, and keep the records that are acceptable (Claim 26).

    No encoding gives a record that violates condition 15, so none is listed even without that repair.
    """
    missing = sorted(region.face.missing)
    words = list(short_words([*combinations(missing, 1), *combinations(missing, 2)], region.face.k, short))
    for placed in map(frozenset, subsets(missing)):
        for (routed, pending), word in product(dict.fromkeys(decodings(region, placed)), words):
            record = Record(word, placed, routed, pending)
            if is_acceptable(region, record, repairs, short):
                yield record
