"""Sections 6.1 to 6.3: the leaves and the three transitions.

An entry for a printed claim has every repair but the one that concerns it, so that faults show one by one.
"""

from collections.abc import Generator, Iterator
from functools import partial

from upe_ref.lemmas.brute.partial import has_clean_partial_solution
from upe_ref.lemmas.case import Case, FaceCase, allowance
from upe_ref.lemmas.statement import Bound, Fails, Findings, Seen, Statement
from upe_ref.model.budget import OverBudgetError
from upe_ref.paper.acceptable import is_acceptable
from upe_ref.paper.program import Table, passes
from upe_ref.paper.records import GateWord, Record, is_linear, spell_edges
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED, Repair
from upe_ref.paper.transitions import StripKind, transition_at

_MOST_RECORDS = 30
"""Of one kind of strip in one face, that are checked for a partial solution."""


def _of_kind(study: FaceCase, kind: StripKind, repairs: Repair) -> Iterator[Region]:
    return (region for region in study.tree.subtrees if transition_at(region, repairs).kind is kind)


def tables_within_reach(
    study: FaceCase, repairs: Repair = REPAIRED
) -> Generator[Seen, None, dict[Region, Table]]:
    """With the printed bound on words if that finishes, and otherwise with the bound of the errata."""
    try:
        return study.tables(repairs)
    except OverBudgetError:
        yield Seen("with words held to 2k - 1 letters")
        return study.tables(repairs, is_linear)


def leaf_records(case: Case) -> Findings:
    for study in case.faces:
        for region in _of_kind(study, StripKind.LEAF, AS_PRINTED):
            yield is_acceptable(region, Record()) or Fails("the empty record is not acceptable", region)


def non_polar_bundles(case: Case, *, repairs: Repair) -> Findings:
    for study in case.faces:
        for region in _of_kind(study, StripKind.NON_POLAR, repairs):
            for vertex, bundles in region.other.bundles.items():
                before = region.children[0].other.bundles[vertex]
                if bundles or before:
                    yield set(bundles) == set(before) or Fails(
                        f"the outer bundles are {[*map(spell_edges, before)]} at the child "
                        f"and {[*map(spell_edges, bundles)]} at the non-polar strip",
                        region,
                    )


def non_polar_acceptable(case: Case, *, repairs: Repair) -> Findings:
    """The records that are copied from a correct table."""
    for study in case.faces:
        tables = yield from tables_within_reach(study)
        for region in _of_kind(study, StripKind.NON_POLAR, repairs):
            for record in tables[region.children[0]]:
                yield is_acceptable(region, record) or Fails(f"{record} is copied but not acceptable", region)


def complete(case: Case, *, kind: StripKind, repairs: Repair) -> Findings:
    for study in case.faces:
        steps = {region: transition_at(region, repairs) for region in _of_kind(study, kind, repairs)}
        seen = set()
        for solution, restrictions in study.clean_solutions:
            for region in (region for region in restrictions if region in steps):
                step, own = steps[region], restrictions[region]
                below = tuple(solution.restrict(child) if child else None for child in step.children)
                if (own, below) not in seen and (own.labels or own.placed):
                    seen.add((own, below))
                    children = [found.record if found else Record() for found in below]
                    words = _stretches((children[-1] if kind is StripKind.OPPOSITE else own.record).word)
                    yield any(passes(step, children, word, own.record, repairs) for word in words) or Fails(
                        f"a clean solution has {own.record} after {' and '.join(map(str, children))}, "
                        "which the checks refuse",
                        region,
                    )


def _stretches(word: GateWord) -> Iterator[GateWord]:
    """Whatever the corner's word is, it is one of these."""
    return (word[start:stop] for stop in range(len(word) + 1) for start in range(stop + 1))


def sound(case: Case, *, kind: StripKind, reversed_words: bool = False) -> Findings:
    for study in case.faces:
        tables = yield from tables_within_reach(study)
        new = [
            (region, record)
            for region in _of_kind(study, kind, REPAIRED)
            for record in tables[region]
            if all(record not in tables[child] for child in region.children)
        ]
        tested = new[:: -max(1, -(-len(new) // _MOST_RECORDS))]
        yield Bound("new records in a face", len(new))
        if len(tested) < len(new):
            yield Seen("checked on a sample only")
        for region, record in tested:
            tried = record._replace(word=record.word[::-1]) if reversed_words else record
            yield has_clean_partial_solution(region, tried, allowance()) or Fails(
                f"no clean partial solution has the record {tried}", region
            )


def _transition(
    name: str, kind: StripKind, section: str, claims: tuple[str, str], fault: Repair
) -> list[Statement]:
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
