"""The statements on Section 6 as a whole: the tables, the root check, and the verdict in one face."""

from functools import partial

from upe_ref.instance import Instance
from upe_ref.lemmas.case import TABLE_WORK, Case, work_budget
from upe_ref.lemmas.statement import Bound, Fails, Findings, Seen, Statement
from upe_ref.lemmas.statements.s6_transitions import tables_within_reach
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED, Repair
from upe_ref.paper.s2_problem import missing_components
from upe_ref.paper.s4_strips import all_faces, degree
from upe_ref.paper.s5_records import GateWord, Shortness, is_linear, is_short
from upe_ref.paper.s5_regions import StripTree
from upe_ref.paper.s6_caching import fast_tables
from upe_ref.paper.s6_program import root_check


def representative(case: Case, *, repairs: Repair = REPAIRED) -> Findings:
    """Test Theorem 28 (thm:dp-algorithm): the tables hold the records of all everywhere clean solutions."""
    for face_case in case.faces:
        tables = yield from tables_within_reach(face_case, repairs)
        for found in dict.fromkeys(found for _, at in face_case.clean_solutions for found in at.values()):
            yield found.record in tables[found.region] or Fails(
                f"the table lacks {found.record}", found.region
            )


def root(case: Case, *, placed_is_enough: bool = False) -> Findings:
    """Test Lemma 40 (lem:root_correct)."""
    for face_case in case.faces:
        tables = yield from tables_within_reach(face_case)
        answer = root_check(face_case.tree, tables)
        yield Seen(f"{'yes' if face_case.fits else 'no'} with k = {face_case.k}")
        if placed_is_enough:
            answer = any(len(record.placed) == face_case.k for table in tables.values() for record in table)
        yield answer == face_case.fits or Fails(f"the root check says {'yes' if answer else 'no'} wrongly")


def program(case: Case, *, repairs: Repair, short: Shortness = is_short) -> Findings:
    """Test Theorem 41 (thm:main_face): the program's verdict is that of brute force and of ``solve``."""
    for face_case in case.faces:
        tables = face_case.tables(repairs, short)
        answer = root_check(face_case.tree, tables)
        yield Bound("records in a table", max(map(len, tables.values())))
        yield Seen(f"{'yes' if face_case.fits else 'no'} with k = {face_case.k}")
        yield answer == face_case.fits or Fails(
            f"brute force says {'yes' if face_case.fits else 'no'} in face {face_case.original.number}, "
            f"and the dynamic program says {'yes' if answer else 'no'}"
        )
        if answer or _has_one_face(face_case.original.instance):
            from upe_ref.solver import solve

            yield Seen("also compared with upe solve")
            yield answer == solve(case.instance, decide_only=True).extendable or Fails("upe solve disagrees")


def any_root(case: Case) -> Findings:
    """Test roots that a leg touches. The other entries vary the root only among the leaves that none does."""
    for face_case in case.faces:
        face = face_case.tree.face
        for leaf in (strip for strip in face.strips if degree(strip) == 1 and face.neighbours_on(strip)):
            tree = StripTree(face, root=leaf)
            answer = root_check(tree, fast_tables(tree, REPAIRED, work_budget(TABLE_WORK)))
            yield answer == face_case.fits or Fails(
                f"with the root at {face.neighbours_on(leaf)[0]}, the program's verdict is wrong"
            )


def _has_one_face(instance: Instance) -> bool:
    """Say whether each component can lie in only one face, so that ``solve`` answers the same question."""
    faces = all_faces(instance)
    needs = [{v for own in part for v in faces[0].neighbours[own]} for part in missing_components(instance)]
    return all(sum(drawn <= face.boundary for face in faces) == 1 for drawn in needs)


def _without_repeats(word: GateWord, k: int) -> bool:
    """Say whether a word is short in a sense that is too strict, for a broken version."""
    return len(set(word)) == len(word) and is_short(word, k)


STATEMENTS = [
    Statement(
        "representative",
        "6, thm:dp-algorithm",
        "Each table of the repaired program holds the record of every everywhere clean solution.",
        "tables",
        representative,
        ("So does each table of the printed program.", partial(representative, repairs=AS_PRINTED)),
    ),
    Statement(
        "root-check",
        "6.4, lem:root_correct",
        "There is a solution exactly if a representative at the root holds the complete record.",
        "tables",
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
        "any-root",
        "4, choice of the root",
        "Any leaf will do as the root of the repaired program, even one whose tip has a missing neighbour.",
        "small",
        any_root,
    ),
    Statement(
        "program-repaired",
        "new",
        "With all repairs, the dynamic program agrees with brute force and with upe solve.",
        "tables",
        partial(program, repairs=REPAIRED),
        ("It agrees without them.", partial(program, repairs=AS_PRINTED)),
    ),
    Statement(
        "program-linear",
        "new",
        "The repaired program is still right if it keeps only words of at most 2k - 1 letters with no ABAB.",
        "tables",
        partial(program, repairs=REPAIRED, short=is_linear),
        (
            "It is right if no word may repeat a letter.",
            partial(program, repairs=REPAIRED, short=_without_repeats),
        ),
    ),
]
