"""Section 5.2: what is true of realizable partial solutions, and the acceptable records."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations
from math import comb

from upe_ref.lemmas.brute.partial import partial_solutions
from upe_ref.lemmas.case import Case, allowance
from upe_ref.lemmas.statement import Bound, Fails, Findings, Statement
from upe_ref.model.drawing import Edge
from upe_ref.paper.acceptable import conditions, is_acceptable, respects_enclosing, side
from upe_ref.paper.encodings import decode_all
from upe_ref.paper.program import subsets
from upe_ref.paper.records import (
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
)
from upe_ref.paper.regions import Bundle, Region
from upe_ref.paper.repairs import REPAIRED, Repair


def _realizable(case: Case) -> Iterator[PartialSolution]:
    return (found for study in case.faces for found in study.partial_solutions)


def _placed_sets(case: Case) -> Iterator[tuple[Region, frozenset[str]]]:
    """At each polar strip that is no leaf, with each set of missing vertices."""
    for study in case.faces:
        for region in study.tree.subtrees:
            if region.children and not region.face.is_non_polar(region.strip):
                yield from ((region, frozenset(placed)) for placed in subsets(region.face.missing))


def bundles_persist(case: Case, *, excused: bool = True) -> Findings:
    for region in (region for study in case.faces for region in study.tree.subtrees):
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
    for region, _, _, routed in _realizable(case):
        vertices = region.occurrences if whole_boundary else region.internal
        if legs := frozenset(leg for leg in region.face.legs if region.face.drawn_end(leg) in vertices):
            yield legs <= routed or Fails(f"{spell_edges(legs - routed)} is not routed", region)


def _respects_non_interesting(found: PartialSolution, *, interesting_too: bool = False) -> Findings:
    region, face = found.region, found.region.face
    for vertex in sorted(found.placed):
        for drawn in face.neighbours[vertex]:
            if drawn in region.occurrences and (interesting_too or drawn not in region.other.interesting):
                yield face.leg_between[drawn, vertex] in found.routed or Fails(
                    f"a partial solution places {vertex} and does not route its edge with {drawn}", region
                )


def non_interesting(case: Case) -> Findings:
    """Tried on the partial solutions that place one vertex and send all its outgoing edges to the gate."""
    for region, placed in _placed_sets(case):
        for vertex in placed if len(placed) == 1 else ():
            into, out = sorted(region.incoming[vertex]), sorted(region.outgoing[vertex])
            if found := next(partial_solutions(region, placed, into, out, allowance()), None):
                yield from _respects_non_interesting(found)


def non_interesting_realizable(case: Case, *, interesting_too: bool = False) -> Findings:
    for found in _realizable(case):
        yield from _respects_non_interesting(found, interesting_too=interesting_too)


def short_length(case: Case, *, slack: int = 0) -> Findings:
    """No table is read. The words come from brute force, and the longest is padded while it stays short."""
    for study in case.faces:
        k, missing = study.k, sorted(study.original.missing)
        limit = comb(k, 2) + k * (k + comb(k, 2)) + slack
        if word := max((found.word for found in study.partial_solutions), key=len, default=()):
            yield Bound("letters in a realizable word", len(word), limit)
            letters = [*combinations(missing, 1), *combinations(missing, 2)]
            while len(word) <= limit and (longer := _padded(word, letters, k)):
                word = longer
            yield Bound("letters in a padded word", len(word), limit)


def _padded(word: GateWord, letters: Sequence[Letter], k: int) -> GateWord | None:
    """A short word with one letter more. The rarest letters are tried first."""
    for letter in sorted(letters, key=word.count):
        for place in range(len(word) + 1):
            if is_short(longer := (*word[:place], letter, *word[place:]), k):
                return longer
    return None


def short_words(case: Case, *, once: bool = False) -> Findings:
    for found in _realizable(case):
        word, k = found.word, found.region.face.k
        if singles := [word.count(letter) for letter in word if len(letter) == 1]:
            yield is_short(word, k) or Fails(f"{spell(word)} is not short", found.region)
            yield Bound(
                "repeats of a letter (k + C(k,2))", max(singles), 1 if once else k + comb(k, 2), found.region
            )


def linear_words(case: Case, *, slack: int = 0) -> Findings:
    for found in _realizable(case):
        if word := found.word:
            yield Bound("letters (2k - 1)", len(word), 2 * found.region.face.k - 1 + slack, found.region)
            yield Bound("longest alternation", longest_alternation(word), 3, found.region)


def enclosing(case: Case, *, external: bool = False) -> Findings:
    for region, placed, _, routed in _realizable(case):
        for vertex in region.face.missing:
            far = region.other if vertex in placed else region
            if external:
                legs = far.legs(far.external_neighbours(vertex), vertex)
                yield all_or_none(legs, routed) or Fails(f"{spell_edges(legs)} is split", region)
            elif any(
                len(legs) > 1 and far.shares_an_end(legs) for legs in side(far, REPAIRED).enclosed[vertex]
            ):
                yield respects_enclosing(region, placed, routed) or Fails("an enclosed set is split", region)


def acceptable_records(case: Case, *, repairs: Repair = REPAIRED, unclean_too: bool = False) -> Findings:
    for found in _realizable(case):
        if unclean_too or found.is_clean:
            record = found.record
            failed = [
                at + 1 for at, holds in enumerate(conditions(found.region, record, repairs)) if not holds
            ]
            yield not failed or Fails(f"the record {record} violates the conditions {failed}", found.region)


def encodings_total(case: Case, *, attachments: bool = True) -> Findings:
    for region, placed in _placed_sets(case):
        values, _ = next(decode_all(region, placed, attachments=attachments))
        unset = [leg for leg in region.face.legs if leg not in values]
        yield not unset or Fails(f"{spell_edges(unset)} gets no value", region)


def encodings_exact(case: Case, *, fifteenth: bool) -> Findings:
    """Against every set of routed edges that the conditions on internal vertices leave open."""
    budget = allowance()
    for region, placed in _placed_sets(case):
        face, inside = region.face, side(region, REPAIRED).internal
        undecided = [leg for leg in face.legs if leg not in inside | side(region.other, REPAIRED).internal]
        if not any(face.drawn_end(leg) != region.walk[0] for leg in undecided):
            continue
        decoded = {
            (frozenset(leg for leg in values if values[leg]), pending)
            for values, pending in decode_all(region, placed)
        }
        yield Bound("encodings for one word and placed set", len(decoded))
        for pending in map(frozenset, subsets(outer_bundles(region, placed))):
            for more in subsets(undecided):
                budget.spend()
                record = _most_lenient(region, placed, inside.union(more), pending)
                if not (fifteenth and any(b & record.routed for b in pending)) and is_acceptable(
                    region, record
                ):
                    yield (record.routed, pending) in decoded or Fails(
                        f"the record {record} is acceptable, but no encoding gives it", region
                    )


def _most_lenient(
    region: Region, placed: frozenset[str], routed: frozenset[Edge], pending: frozenset[Bundle]
) -> Record:
    """With a word that is acceptable if any is: the crossing links, and all that condition 14 allows."""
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
        short_words,
        ("It repeats no letter.", partial(short_words, once=True)),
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
        partial(acceptable_records, repairs=~Repair.INTERESTING_ABOVE),
    ),
    Statement(
        "acceptable-records-repaired",
        "new",
        "The record of a clean realizable partial solution is acceptable, if interesting vertices above a "
        "gate need not be external.",
        "faces",
        acceptable_records,
        ("The partial solution need not be clean.", partial(acceptable_records, unclean_too=True)),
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
