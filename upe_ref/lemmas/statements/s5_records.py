"""The statements of Section 5.2: realizable partial solutions, acceptable records and their encodings."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from math import comb

from upe_ref.lemmas.brute_force import partial_solutions
from upe_ref.lemmas.case import Case, touches_both_sides, work_budget
from upe_ref.lemmas.statement import Bound, Fails, Findings, Statement
from upe_ref.model.drawing import Edge
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.s5_acceptable import (
    FOURTEEN,
    decodings,
    encoding_bits,
    forced_legs,
    is_acceptable,
    respects_enclosing,
    violated_conditions,
)
from upe_ref.paper.s5_records import (
    GateWord,
    Letter,
    PartialSolution,
    Record,
    all_or_none,
    is_short,
    letter_of,
    longest_alternation,
    outer_bundles,
    spell,
    spell_edges,
    subsets,
)
from upe_ref.paper.s5_regions import Bundle, Region


def _realizable(case: Case) -> Iterator[PartialSolution]:
    return (found for face_case in case.faces for found in face_case.partial_solutions)


def _placed_sets(case: Case) -> Iterator[tuple[Region, frozenset[str]]]:
    """Yield the region of each polar strip that is no leaf, with each set of missing vertices."""
    for face_case in case.faces:
        for region in face_case.tree.subtrees:
            if region.children and not region.face.is_non_polar(region.strip):
                yield from ((region, frozenset(placed)) for placed in subsets(region.face.missing))


def bundles_persist(case: Case, *, excused: bool = True) -> Findings:
    """Test Lemma 9 of 5.2 (lem:outer-bundles-behaviour)."""
    for region in (region for face_case in case.faces for region in face_case.tree.subtrees):
        for child in (child for child in region.children if child.is_below == region.is_below):
            for vertex, bundles in child.other.bundles.items():
                for leg in sorted(frozenset().union(*bundles).difference(*region.other.bundles[vertex])):
                    drawn = region.face.drawn_end(leg)
                    yield (
                        drawn in region.internal
                        or (excused and drawn not in region.other.interesting)
                        or Fails(f"{drawn} is no longer {vertex}-bundled", region)
                    )


def internal_vertices(case: Case, *, whole_boundary: bool = False) -> Findings:
    """Test Lemma 14 of 5.2 (lem:respecting-internal-vertices)."""
    for region, _, _, routed in _realizable(case):
        vertices = region.occurrences if whole_boundary else region.internal
        if legs := frozenset(leg for leg in region.face.legs if region.face.drawn_end(leg) in vertices):
            yield legs <= routed or Fails(f"{spell_edges(legs - routed)} is not routed", region)


def _respects_non_interesting(found: PartialSolution, *, interesting_too: bool = False) -> Findings:
    """Find whether a partial solution meets Definition 15 of 5.2."""
    region, face = found.region, found.region.face
    for vertex in sorted(found.placed):
        for drawn in face.neighbours[vertex]:
            if drawn in region.occurrences and (interesting_too or drawn not in region.other.interesting):
                yield face.leg_between[drawn, vertex] in found.routed or Fails(
                    f"a partial solution places {vertex} and does not route its edge with {drawn}", region
                )


def non_interesting(case: Case) -> Findings:
    """Test Lemma 16 (lem:respects-non-interesting) as printed, for partial solutions that need not extend.

    We try those that place one vertex and send all of its outgoing edges to the gate.
    """
    for region, placed in _placed_sets(case):
        for vertex in placed if len(placed) == 1 else ():
            into, out = sorted(region.incoming[vertex]), sorted(region.outgoing[vertex])
            if found := next(partial_solutions(region, placed, into, out, work_budget()), None):
                yield from _respects_non_interesting(found)


def non_interesting_realizable(case: Case, *, interesting_too: bool = False) -> Findings:
    """Test Lemma 16 for realizable partial solutions, as its proof has it."""
    for found in _realizable(case):
        yield from _respects_non_interesting(found, interesting_too=interesting_too)


def short_length(case: Case, *, slack: int = 0) -> Findings:
    """Test Observation 18 (obs:short-words-cubic).

    The words come from brute force. They are far below the bound, so the longest is then padded for as long
    as it stays short.
    """
    for face_case in case.faces:
        k, missing = face_case.k, sorted(face_case.original.missing)
        limit = comb(k, 2) + k * (k + comb(k, 2)) + slack
        if word := max((found.word for found in face_case.partial_solutions), key=len, default=()):
            yield Bound("letters in a realizable word", len(word), limit)
            letters = [*combinations(missing, 1), *combinations(missing, 2)]
            while len(word) <= limit and (longer := _padded(word, letters, k)):
                word = longer
            yield Bound("letters in a padded word", len(word), limit)


def _padded(word: GateWord, letters: Sequence[Letter], k: int) -> GateWord | None:
    """Return a short word with one more letter, if there is one. The rarest letters are tried first."""
    for letter in sorted(letters, key=word.count):
        for place in range(len(word) + 1):
            if is_short(longer := (*word[:place], letter, *word[place:]), k):
                return longer
    return None


def words_are_short(case: Case, *, once: bool = False) -> Findings:
    """Test Lemma 19 (lem:short-partial-solutions)."""
    for found in _realizable(case):
        word, k = found.word, found.region.face.k
        if singles := [word.count(letter) for letter in word if len(letter) == 1]:
            yield is_short(word, k) or Fails(f"{spell(word)} is not short", found.region)
            yield Bound(
                "repeats of a letter (k + C(k,2))", max(singles), 1 if once else k + comb(k, 2), found.region
            )


def linear_words(case: Case, *, slack: int = 0) -> Findings:
    """Test our sharper bound on gate words, from proofs_notes/sharper-bounds.md."""
    for found in _realizable(case):
        if word := found.word:
            yield Bound("letters (2k - 1)", len(word), 2 * found.region.face.k - 1 + slack, found.region)
            yield Bound("longest alternation", longest_alternation(word), 3, found.region)


def enclosing(case: Case, *, external: bool = False) -> Findings:
    """Test Corollary 21 (lem:respecting-partial-solutions)."""
    for region, placed, _, routed in _realizable(case):
        for vertex in region.face.missing:
            far = region.other if vertex in placed else region
            if external:
                legs = far.legs(far.external_neighbours(vertex), vertex)
                yield all_or_none(legs, routed) or Fails(f"{spell_edges(legs)} is split", region)
            elif any(len(legs) > 1 and touches_both_sides(far, legs) for legs in far.enclosed_legs[vertex]):
                yield respects_enclosing(region, placed, routed) or Fails("an enclosed set is split", region)


def records_are_acceptable(case: Case, *, repairs: Repair = REPAIRED, unclean_too: bool = False) -> Findings:
    """Test the first part of Theorem 23 (thm:relevant-records)."""
    for found in _realizable(case):
        if unclean_too or found.is_clean:
            record = found.record
            failed = list(violated_conditions(found.region, record, repairs))
            yield not failed or Fails(f"the record {record} violates the conditions {failed}", found.region)


def encodings_total(case: Case, *, attachments: bool = True) -> Findings:
    """Test Claim 25: every leg is forced, or gets its value from a bit. The bits c are for attachments."""
    for region, placed in _placed_sets(case):
        bits = [bit for bit in encoding_bits(region, placed) if attachments or bit.component != "c"]
        unset = set(region.face.legs).difference(forced_legs(region, placed), *(bit.legs for bit in bits))
        yield not unset or Fails(f"{spell_edges(unset)} gets no value", region)


def encodings_exact(case: Case, *, fifteenth: bool) -> Findings:
    """Test Claim 26: every acceptable record comes from an encoding. ``fifteenth`` adds condition 15.

    We try every Phi, with every set of routed legs that conditions 2 and 3 leave open.
    """
    budget = work_budget()
    for region, placed in _placed_sets(case):
        face, inside = region.face, region.internal_legs
        undecided = [leg for leg in face.legs if leg not in inside | region.other.internal_legs]
        if not any(face.drawn_end(leg) != region.walk[0] for leg in undecided):
            continue
        decoded = set(decodings(region, placed))
        yield Bound("encodings for one word and placed set", len(decoded))
        for pending in map(frozenset, subsets(outer_bundles(region, placed))):
            for more in subsets(undecided):
                budget.spend()
                record = _most_lenient(region, placed, inside.union(more), pending)
                if is_acceptable(region, record, REPAIRED if fifteenth else FOURTEEN):
                    yield (record.routed, pending) in decoded or Fails(
                        f"the record {record} is acceptable, but no encoding gives it", region
                    )


def _most_lenient(
    region: Region, placed: frozenset[str], routed: frozenset[Edge], pending: frozenset[Bundle]
) -> Record:
    """Complete a record with a word that makes it acceptable if any word does.

    The word has the links that cross the gate, and every letter of a placed vertex that condition 14 allows.
    """
    face, barred = region.face, set(outer_bundles(region, placed)) - pending
    links = [e for e in face.links if region.tail(e) in placed and region.head(e) not in placed]
    offers = [(vertex,) for vertex in sorted(placed) if region.outgoing[vertex].difference(*barred)]
    return Record((*(letter_of(face, link) for link in links), *offers), placed, routed, pending)


STATEMENTS = [
    Statement(
        "bundles-persist",
        "5.2, lem:outer-bundles-behaviour",
        "Toward the root, a vertex leaves the outer bundles only by becoming internal or not interesting.",
        "walks",
        bundles_persist,
        ("Only by becoming internal.", partial(bundles_persist, excused=False)),
    ),
    Statement(
        "internal-vertices",
        "5.2, lem:respecting-internal-vertices",
        "A realizable partial solution routes every edge at an internal vertex.",
        "faces",
        internal_vertices,
        ("It routes every edge at its boundary.", partial(internal_vertices, whole_boundary=True)),
    ),
    Statement(
        "non-interesting",
        "5.2, lem:respects-non-interesting",
        "Every partial solution routes the edges from placed vertices that cannot be drawn beyond the gate.",
        "small",
        non_interesting,
    ),
    Statement(
        "non-interesting-repaired",
        "new",
        "Every realizable partial solution routes the edges that cannot be drawn beyond the gate.",
        "faces",
        non_interesting_realizable,
        ("It routes those that can, too.", partial(non_interesting_realizable, interesting_too=True)),
    ),
    Statement(
        "short-length",
        "5.2, obs:short-words-cubic",
        "A short word has at most C(k,2) + k(k + C(k,2)) letters.",
        "faces",
        short_length,
        ("It has fewer.", partial(short_length, slack=-1)),
        revision=2,
    ),
    Statement(
        "short-words",
        "5.2, lem:short-partial-solutions",
        "The gate word of a realizable partial solution is short.",
        "faces",
        words_are_short,
        ("It repeats no letter.", partial(words_are_short, once=True)),
    ),
    Statement(
        "linear-words",
        "new",
        "The gate word of a realizable partial solution has at most 2k - 1 letters, and no ABAB.",
        "faces",
        linear_words,
        ("It has at most 2k - 2.", partial(linear_words, slack=-1)),
    ),
    Statement(
        "respects-enclosing",
        "5.2, lem:respecting-partial-solutions",
        "A realizable partial solution routes all or none of an enclosed set.",
        "faces",
        enclosing,
        ("It routes all or none of the edges to external vertices.", partial(enclosing, external=True)),
    ),
    Statement(
        "acceptable-records",
        "5.2, thm:relevant-records",
        "The record of a clean realizable partial solution is acceptable.",
        "faces",
        partial(records_are_acceptable, repairs=~Repair.INTERESTING_ABOVE),
    ),
    Statement(
        "acceptable-records-repaired",
        "new",
        "The record of a clean realizable partial solution is acceptable, if interesting vertices above a "
        "gate need not be external.",
        "faces",
        records_are_acceptable,
        ("The partial solution need not be clean.", partial(records_are_acceptable, unclean_too=True)),
    ),
    Statement(
        "encodings-total",
        "5.2, claim in thm:relevant-records",
        "An encoding says of every edge whether it is routed.",
        "walks",
        encodings_total,
        ("It needs no bits for attachments.", partial(encodings_total, attachments=False)),
    ),
    Statement(
        "encodings-exact",
        "5.2, claim in thm:relevant-records",
        "Every acceptable record comes from an encoding.",
        "small",
        partial(encodings_exact, fifteenth=False),
    ),
    Statement(
        "encodings-exact-repaired",
        "new",
        "Every acceptable record in which no edge of a bundle in Phi is routed comes from an encoding.",
        "small",
        partial(encodings_exact, fifteenth=True),
        ("The 14 conditions are enough.", partial(encodings_exact, fifteenth=False)),
    ),
    Statement(
        "record-count",
        "5.2, thm:relevant-records; 6, cor:size-of-representative",
        "There are k^O(k^3) encodings, and so as many acceptable records and records in a table.",
        untestable="the constant is not given; encodings-exact-repaired and program-repaired report sizes",
    ),
]
