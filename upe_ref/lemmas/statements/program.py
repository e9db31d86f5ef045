"""Section 6: the three transitions, the root check, and the whole dynamic program.

An entry for a printed claim has every repair but the one that concerns it, so that faults show one by one.
"""

from collections.abc import Iterator
from functools import partial

from upe_ref.lemmas.brute.partial import has_clean_partial_solution
from upe_ref.lemmas.case import Case, FaceCase, allowance
from upe_ref.lemmas.statement import Bound, Fails, Findings, Seen, Statement
from upe_ref.model.instance import Instance
from upe_ref.paper.acceptable import is_acceptable
from upe_ref.paper.faces import all_faces
from upe_ref.paper.program import Shortness, passes, root_check
from upe_ref.paper.records import GateWord, Record, is_linear, is_short, spell_edges
from upe_ref.paper.regions import Region
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED, Repair
from upe_ref.paper.transitions import Kind, transition_at

_SAMPLE = 6
"""How many records of one kind of strip are checked for a partial solution, in each face."""


def _of_kind(study: FaceCase, kind: Kind, repairs: Repair) -> Iterator[Region]:
    return (region for region in study.tree.subtrees if transition_at(region, repairs).kind is kind)


def leaf_records(case: Case) -> Findings:
    for study in case.faces:
        for region in _of_kind(study, Kind.LEAF, AS_PRINTED):
            yield is_acceptable(region, Record()) or Fails("the empty record is not acceptable", region)


def non_polar_bundles(case: Case, *, repairs: Repair) -> Findings:
    for study in case.faces:
        for region in _of_kind(study, Kind.NON_POLAR, repairs):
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
        tables = study.tables()
        for region in _of_kind(study, Kind.NON_POLAR, repairs):
            for record in tables[region.children[0]]:
                yield is_acceptable(region, record) or Fails(f"{record} is copied but not acceptable", region)


def complete(case: Case, *, kind: Kind, repairs: Repair) -> Findings:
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
                    words = _stretches((children[-1] if kind is Kind.OPPOSITE else own.record).word)
                    yield any(passes(step, children, word, own.record, repairs) for word in words) or Fails(
                        f"a clean solution has {own.record} after {' and '.join(map(str, children))}, "
                        "which the checks refuse",
                        region,
                    )


def _stretches(word: GateWord) -> Iterator[GateWord]:
    """Whatever the corner's word is, it is one of these."""
    return (word[start:stop] for stop in range(len(word) + 1) for start in range(stop + 1))


def sound(case: Case, *, kind: Kind, reversed_words: bool = False) -> Findings:
    for study in case.faces:
        tables = study.tables()
        new = [
            (region, record)
            for region in _of_kind(study, kind, REPAIRED)
            for record in tables[region]
            if all(record not in tables[child] for child in region.children)
        ]
        for region, record in new[:: -(len(new) // _SAMPLE + 1)]:
            tried = record._replace(word=record.word[::-1]) if reversed_words else record
            yield has_clean_partial_solution(region, tried, allowance()) or Fails(
                f"no clean partial solution has the record {tried}", region
            )


def representative(case: Case, *, repairs: Repair = REPAIRED) -> Findings:
    for study in case.faces:
        tables = study.tables(repairs)
        for found in dict.fromkeys(found for _, at in study.clean_solutions for found in at.values()):
            yield found.record in tables[found.region] or Fails(
                f"the table lacks {found.record}", found.region
            )


def root(case: Case, *, placed_is_enough: bool = False) -> Findings:
    for study in case.faces:
        tables = study.tables()
        answer = root_check(study.tree, tables)
        yield Seen("yes" if study.fits else "no")
        if placed_is_enough:
            answer = any(len(record.placed) == study.k for table in tables.values() for record in table)
        yield answer == study.fits or Fails(f"the root check says {'yes' if answer else 'no'} wrongly")


def program(case: Case, *, repairs: Repair, short: Shortness = is_short) -> Findings:
    for study in case.faces:
        tables = study.tables(repairs, short)
        answer = root_check(study.tree, tables)
        yield Bound("records in a table", max(map(len, tables.values())))
        yield Seen(f"{'yes' if study.fits else 'no'} with k = {study.k}")
        yield answer == study.fits or Fails(
            f"brute force says {'yes' if study.fits else 'no'} in face {study.original.number}, "
            f"and the dynamic program says {'yes' if answer else 'no'}"
        )
        if answer or _has_one_face(study.original.instance):
            from upe_ref.solver import solve

            yield Seen("also compared with upe solve")
            yield answer == solve(case.instance, decide_only=True).extendable or Fails("upe solve disagrees")


def _has_one_face(instance: Instance) -> bool:
    """Whether no other face could take a part, so that the solver answers the same question."""
    part = {vertex: {vertex} for vertex in instance.missing_vertices}
    faces = all_faces(instance)
    for link in faces[0].links:
        joined = part[link.tail] | part[link.head]
        part.update(dict.fromkeys(joined, joined))
    needs = [{drawn for vertex in group for drawn in faces[0].neighbours[vertex]} for group in part.values()]
    return all(sum(drawn <= face.boundary for face in faces) == 1 for drawn in needs)


def _without_repeats(word: GateWord, k: int) -> bool:
    return len(set(word)) == len(word) and is_short(word, k)


def _transition(
    name: str, kind: Kind, section: str, numbers: tuple[int, int], fault: Repair
) -> list[Statement]:
    claim = f"The {kind.value} transition keeps the record of every everywhere clean solution."
    printed = partial(complete, kind=kind, repairs=~fault)
    return [
        Statement(f"{name}-complete", f"{section}, claim {numbers[0]}", claim, "bundles", printed),
        Statement(
            f"{name}-complete-repaired",
            "new",
            f"The repaired {kind.value} transition keeps the record of every everywhere clean solution.",
            "bundles",
            partial(complete, kind=kind, repairs=REPAIRED),
            ("So does the printed one.", printed),
        ),
        Statement(
            f"{name}-sound",
            f"{section}, claim {numbers[1]}",
            f"Each record that the repaired {kind.value} transition adds has a clean partial solution.",
            "small",
            partial(sound, kind=kind),
            ("So is that record with its word reversed.", partial(sound, kind=kind, reversed_words=True)),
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
        "small",
        partial(non_polar_acceptable, repairs=REPAIRED),
        (
            "So is one that any non-polar strip copies.",
            partial(non_polar_acceptable, repairs=~Repair.NON_POLAR),
        ),
    ),
    *_transition("non-polar", Kind.NON_POLAR, "6.1", (2, 3), Repair.NON_POLAR),
    *_transition("opposite", Kind.OPPOSITE, "6.2", (1, 2), Repair.EMPTY_CORNER_WORD),
    *_transition("same-side", Kind.SAME, "6.3", (1, 2), Repair.LEFT_WORD),
    Statement(
        "representative",
        "6, thm:dp-algorithm",
        "Each table of the repaired program holds the record of every everywhere clean solution.",
        "small",
        representative,
        ("So does each table of the printed program.", partial(representative, repairs=AS_PRINTED)),
    ),
    Statement(
        "root-check",
        "6.4, lem:root_correct",
        "There is a solution exactly if a representative at the root holds the complete record.",
        "small",
        root,
        ("Any record with all vertices placed, at any strip, will do.", partial(root, placed_is_enough=True)),
    ),
    Statement(
        "printed-program",
        "6.4, thm:main_face",
        "The dynamic program as printed agrees with brute force and with upe solve.",
        "small",
        partial(program, repairs=AS_PRINTED),
    ),
    *(
        Statement(
            f"program-without-{name}",
            "new",
            f"The dynamic program is right with every repair but the one on {what}.",
            "holes" if repair is Repair.NON_POLAR else "small",
            partial(program, repairs=~repair),
        )
        for name, what, repair in (
            ("leaves", "leaves", Repair.LEAVES),
            ("non-polar", "non-polar strips", Repair.NON_POLAR),
            ("empty-word", "the empty word at a corner", Repair.EMPTY_CORNER_WORD),
            ("interesting", "interesting vertices", Repair.INTERESTING_ABOVE),
            ("left-word", "the left child's word", Repair.LEFT_WORD),
        )
    ),
    Statement(
        "program-repaired",
        "new",
        "With all five repairs, the dynamic program agrees with brute force and with upe solve.",
        "crowded",
        partial(program, repairs=REPAIRED),
        ("It agrees without them.", partial(program, repairs=AS_PRINTED)),
    ),
    Statement(
        "program-linear",
        "new",
        "The repaired program is still right if it keeps only words of at most 2k - 1 letters with no ABAB.",
        "crowded",
        partial(program, repairs=REPAIRED, short=is_linear),
        (
            "It is right if no word may repeat a letter.",
            partial(program, repairs=REPAIRED, short=_without_repeats),
        ),
    ),
    Statement(
        "transition-times",
        "6.1, claim 4; 6.2 and 6.3, claim 3",
        "Each transition takes time k^O(k^3) times a polynomial.",
        untestable="no finite run can contradict a running time with unnamed constants",
    ),
]
