"""The statements of Sections 6.1 to 6.3: the leaves and the three transitions.

A transition is *complete* if it keeps the record of every everywhere clean solution, and *sound* if each
record that it adds belongs to a clean partial solution. An entry for a printed claim runs with every repair
but the one that concerns it, so that the faults show one at a time.
"""

from collections.abc import Generator, Iterator
from functools import partial

from upe_ref.lemmas.brute_force import has_clean_partial_solution
from upe_ref.lemmas.case import Case, FaceCase, work_budget
from upe_ref.lemmas.statement import Bound, Fails, Findings, Seen, Statement
from upe_ref.model.budget import OverBudgetError
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED, Repair
from upe_ref.paper.s5_acceptable import is_acceptable
from upe_ref.paper.s5_records import Record, is_linear, spell_edges, subwords
from upe_ref.paper.s5_regions import Region
from upe_ref.paper.s6_program import Table
from upe_ref.paper.s6_transitions import Combination, StripKind, Transition, passes, transition_at

_MOST_RECORDS = 30
"""Soundness is tested on at most this many records for each kind of strip in a face, as each is a search."""


def _of_kind(face_case: FaceCase, kind: StripKind, repairs: Repair) -> Iterator[Region]:
    return (region for region in face_case.tree.subtrees if transition_at(region, repairs).kind is kind)


def tables_within_reach(
    face_case: FaceCase, repairs: Repair = REPAIRED
) -> Generator[Seen, None, dict[Region, Table]]:
    """Return the tables under the printed bound on words, or under our bound if that takes too much work.

    Call this with ``yield from``, so that the tally counts how often the second happens.
    """
    try:
        return face_case.tables(repairs)
    except OverBudgetError:
        yield Seen("with words held to 2k - 1 letters")
        return face_case.tables(repairs, is_linear)


def leaf_records(case: Case) -> Findings:
    """Test the base case of Section 6, which gap 3 refutes."""
    for face_case in case.faces:
        for region in _of_kind(face_case, StripKind.LEAF, AS_PRINTED):
            yield is_acceptable(region, Record()) or Fails("the empty record is not acceptable", region)


def non_polar_bundles(case: Case, *, repairs: Repair) -> Findings:
    """Test Lemma 29 (lem:outer-bundles-non-polar)."""
    for face_case in case.faces:
        for region in _of_kind(face_case, StripKind.NON_POLAR, repairs):
            for vertex, bundles in region.other.bundles.items():
                before = region.children[0].other.bundles[vertex]
                if bundles or before:
                    yield set(bundles) == set(before) or Fails(
                        f"the outer bundles are {[*map(spell_edges, before)]} at the child "
                        f"and {[*map(spell_edges, bundles)]} at the non-polar strip",
                        region,
                    )


def non_polar_acceptable(case: Case, *, repairs: Repair) -> Findings:
    """Test Claim 30, the first of Section 6.1, on the records that are copied from a correct table."""
    for face_case in case.faces:
        tables = yield from tables_within_reach(face_case)
        for region in _of_kind(face_case, StripKind.NON_POLAR, repairs):
            for record in tables[region.children[0]]:
                yield is_acceptable(region, record) or Fails(f"{record} is copied but not acceptable", region)


def complete(case: Case, *, kind: StripKind, repairs: Repair) -> Findings:
    """Test that the checks let each everywhere clean solution through. No table is needed for this."""
    for face_case in case.faces:
        steps = {region: transition_at(region, repairs) for region in _of_kind(face_case, kind, repairs)}
        seen = set()
        for solution, restrictions in face_case.clean_solutions:
            for region in (region for region in restrictions if region in steps):
                step, own = steps[region], restrictions[region]
                below = tuple(solution.restrict(child) if child else None for child in step.children)
                if (own, below) not in seen and (own.labels or own.placed):
                    seen.add((own, below))
                    children = tuple(found.record if found else Record() for found in below)
                    yield _follows(step, children, own.record, repairs) or Fails(
                        f"a clean solution has {own.record} after {' and '.join(map(str, children))}, "
                        "which the checks refuse",
                        region,
                    )


def _follows(step: Transition, children: tuple[Record, ...], record: Record, repairs: Repair) -> bool:
    """Say whether the transition makes an acceptable record from these children, with some corner word."""
    if step.kind is StripKind.NON_POLAR and record == children[0]:
        return True
    # The corner word is part of the word that it merges into.
    words = subwords((children[-1] if step.kind is StripKind.OPPOSITE else record).word)
    return any(passes(step, Combination(children, word), record, repairs) for word in words)


def sound(case: Case, *, kind: StripKind, reversed_words: bool = False) -> Findings:
    """Test that each record which a strip has and its children lack belongs to a clean partial solution."""
    for face_case in case.faces:
        tables = yield from tables_within_reach(face_case)
        new = [
            (region, record)
            for region in _of_kind(face_case, kind, REPAIRED)
            for record in tables[region]
            if all(record not in tables[child] for child in region.children)
        ]
        # The sample is evenly spaced, and starts with the last record, which is nearest to the root.
        tested = new[:: -max(1, -(-len(new) // _MOST_RECORDS))]
        yield Bound("new records in a face", len(new))
        if len(tested) < len(new):
            yield Seen("checked on a sample only")
        for region, record in tested:
            tried = record._replace(word=record.word[::-1]) if reversed_words else record
            yield has_clean_partial_solution(region, tried, work_budget()) or Fails(
                f"no clean partial solution has the record {tried}", region
            )


def _transition(
    name: str, kind: StripKind, section: str, claims: tuple[str, str], fault: Repair
) -> list[Statement]:
    """Return a transition's three entries: complete without the repair ``fault``, complete, and sound."""
    claim = f"The {kind.value} transition keeps the record of every everywhere clean solution."
    printed = partial(complete, kind=kind, repairs=~fault)
    return [
        Statement(f"{name}-complete", f"{section}, claim {claims[0]}", claim, "bundles", printed),
        Statement(
            f"{name}-complete-repaired",
            "new",
            f"The repaired {kind.value} transition keeps the record of every everywhere clean solution.",
            "tables",
            partial(complete, kind=kind, repairs=REPAIRED),
            ("So does the printed one.", printed),
        ),
        Statement(
            f"{name}-sound",
            f"{section}, claim {claims[1]}",
            f"Each record that the repaired {kind.value} transition adds has a clean partial solution. "
            f"(Of more than {_MOST_RECORDS} in a face, at most {_MOST_RECORDS} are tested, evenly spaced.)",
            "tables",
            partial(sound, kind=kind),
            ("So is that record with its word reversed.", partial(sound, kind=kind, reversed_words=True)),
            revision=2,
        ),
    ]


STATEMENTS = [
    Statement(
        "leaf-records",
        "4 and 6, base case",
        "After streamlining, the empty record is acceptable at every leaf.",
        "small",
        leaf_records,
    ),
    Statement(
        "non-polar-bundles",
        "6.1, lem:outer-bundles-non-polar",
        "A non-polar strip has the same outer bundles as its child.",
        "walks",
        partial(non_polar_bundles, repairs=~Repair.NON_POLAR),
    ),
    Statement(
        "non-polar-bundles-repaired",
        "new",
        "A strip between two subdivision vertices has the same outer bundles as its child.",
        "walks",
        partial(non_polar_bundles, repairs=REPAIRED),
        ("So has every non-polar strip.", partial(non_polar_bundles, repairs=~Repair.NON_POLAR)),
    ),
    Statement(
        "non-polar-acceptable",
        "6.1, claim 1",
        "A record that a non-polar strip copies from its child is still acceptable.",
        "small",
        partial(non_polar_acceptable, repairs=~Repair.NON_POLAR),
    ),
    Statement(
        "non-polar-acceptable-repaired",
        "new",
        "A record that a strip between two subdivision vertices copies from its child is still acceptable.",
        "tables",
        partial(non_polar_acceptable, repairs=REPAIRED),
        (
            "So is one that any non-polar strip copies.",
            partial(non_polar_acceptable, repairs=~Repair.NON_POLAR),
        ),
    ),
    *_transition("non-polar", StripKind.NON_POLAR, "6.1", ("2", "3"), Repair.NON_POLAR),
    *_transition(
        "opposite", StripKind.OPPOSITE, "6.2", ("1", "2, clm: opposite-sided"), Repair.EMPTY_CORNER_WORD
    ),
    *_transition("same-side", StripKind.SAME, "6.3", ("1", "2"), Repair.LEFT_WORD),
    Statement(
        "transition-times",
        "6.1, claim 4; 6.2 and 6.3, claim 3",
        "Each transition takes time k^O(k^3) times a polynomial.",
        untestable="no finite run can contradict a running time with unnamed constants",
    ),
]
