"""The statements of Section 7: the reduction from the outer face, and the main theorem."""

from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise
from math import factorial

from upe_ref.instance import Instance
from upe_ref.lemmas.brute_force import fits
from upe_ref.lemmas.case import WORK_FOR_A_BRANCH, Case, FaceCase, work_budget
from upe_ref.lemmas.statement import Bound, Fails, Findings, Seen, Statement
from upe_ref.model.budget import OverBudgetError
from upe_ref.model.drawing import Edge
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED, Repair
from upe_ref.paper.s2_problem import is_acyclic
from upe_ref.paper.s3_setup import tied_rows
from upe_ref.paper.s4_strips import FaceInstance
from upe_ref.paper.s5_records import is_linear
from upe_ref.paper.s6_program import root_check
from upe_ref.paper.s7_outer import FRAMED_FACE, Branch, OuterReduction


def _fits_outside(case: Case) -> bool | None:
    """Say whether there is a solution in the outer face, or return None if the premises are not met."""
    return case.outer_face.fits if case.outer_face else None


def _reduction(case: Case) -> OuterReduction:
    assert case.induced
    return OuterReduction(case.induced)


def slit(case: Case, *, empty: bool = False) -> Findings:
    """Test Lemma 42 (lem:vertical). ``empty`` wrongly claims that no vertex is needed on the slit.

    The slit is added to G as a missing path. No edge can cross that path, and it can then be straightened.
    """
    if _fits_outside(case):
        reduction = _reduction(case)
        instance = reduction.instance

        def has_slit(order: tuple[str, ...]) -> bool:
            path = [Edge(*pair) for pair in pairwise([reduction.base, *order, reduction.lowest])]
            edges = tuple(dict.fromkeys([*instance.missing_edges, *path]))
            return fits(
                FaceInstance(Instance(reduction.framed, instance.missing_vertices, edges), FRAMED_FACE),
                work_budget(),
            )

        yield (
            fits(next(reduction.branches(AS_PRINTED)).face, work_budget())
            or (not empty and any(map(has_slit, islice(reduction.orders(), 1, None))))
            or Fails("an edge crosses every slit")
        )


def outer_complete(case: Case, *, repairs: Repair) -> Findings:
    """Test Lemma 43: if there is a solution in the outer face, then some branch has one."""
    if _fits_outside(case):
        tried: list[tuple[str, Instance]] = []
        for branch in _reduction(case).branches(repairs):
            if fits(branch.face, work_budget()):
                yield True
                return
            tried.append((f"branch-{len(tried) + 1}", branch.face.instance))
        reason = f"the answer is yes, but all {len(tried)} distinct branches (tau, mu) say no"
        yield Fails(reason, exhibits=tuple(tried))


def complete_repaired(case: Case) -> Findings:
    """Test Lemma 43 with the repairs. Brute force finds a branch, and the paper's program must confirm it."""
    if not _fits_outside(case):
        return
    reduction = _reduction(case)
    found = next((b for b in reduction.branches(REPAIRED) if fits(b.face, work_budget())), None)
    if found is None:
        yield from outer_complete(case, repairs=REPAIRED)
        return
    if found.order and not any(fits(b.face, work_budget()) for b in reduction.branches(~Repair.OUTER_SIDES)):
        yield Seen("needed the repair")
    for vertex in reduction.instance.missing_vertices:
        sizes = Counter(reduction.classes(vertex).values())
        yield Bound("classes of one vertex (4k)", len(sizes), 4 * reduction.instance.k)
        yield Bound("vertices in a class", max(sizes.values(), default=0))
    face_case = FaceCase(found.face, case.free_choices)
    with suppress(OverBudgetError):
        answer = root_check(face_case.tree, face_case.tables(short=is_linear))
        yield answer or Fails("the paper's program says no to a branch that has a solution")
        yield Seen("confirmed by the paper's program")
        if found.order:
            yield Seen("confirmed with a vertex on the slit")


def outer_sound(case: Case, *, repairs: Repair, anchored: bool = True) -> Findings:
    """Test Lemma 44 by its contrapositive: with no solution in the outer face, no branch has one."""
    if _fits_outside(case) is False:
        budget = work_budget()
        for branch in _reduction(case).branches(repairs):
            budget.spend(WORK_FOR_A_BRANCH)
            face = branch.face if anchored else _unanchored(branch)
            says_yes = is_acyclic(face.instance) and fits(face, work_budget())
            yield not says_yes or Fails(
                f"the answer is no, but a branch with tau = ({', '.join(branch.order)}) says yes",
                exhibits=(("branch", face.instance),),
            )


def _unanchored(branch: Branch) -> FaceInstance:
    """Return a wrong version of a branch, without the edges that tie the copies to the slit."""
    instance = branch.face.instance
    return FaceInstance(Instance(instance.drawn, instance.missing_vertices, tuple(branch.edges)), FRAMED_FACE)


def branch_count(case: Case, *, factor: int = 2) -> Findings:
    """Test the two bounds behind Corollary 45 (cor:outer)."""
    if case.outer_face:
        k, budget, branches = case.outer_face.k, work_budget(), 0
        for branch in _reduction(case).branches(AS_PRINTED):
            budget.spend(WORK_FOR_A_BRANCH)
            branches += 1
            yield Bound("missing vertices in a branch (2k)", branch.face.k, factor * k)
        yield Bound("distinct branches (2^(k^2+2k) k!)", branches, 2 ** (k * k + 2 * k) * factorial(k))


def main_theorem(case: Case, *, repairs: Repair) -> Findings:
    """Test Theorem 46 (thm:main): from end to end, the paper's algorithm agrees with the engine ``sweep``."""
    if case.induced and case.induced.k:
        outcome = case.outcome(repairs)
        said, wanted = ("yes" if answer else "no" for answer in (outcome.extendable, case.extendable))
        yield said == wanted or Fails(f"the sweep says {wanted}, and the paper's algorithm says {said}")
        events = {
            said: True,
            "equal heights": tied_rows(case.induced),
            "yes in several faces": len(outcome.matching) > 1,
            "yes in the outer face": any(attempt.branch for attempt in outcome.matching),
            "yes with a vertex on the slit": any(a.branch and a.branch.order for a in outcome.matching),
        }
        yield from (Seen(event) for event, occurred in events.items() if occurred)


STATEMENTS = [
    Statement(
        "slit",
        "7, lem:vertical",
        "Some solution in the outer face meets the slit under the lowest vertex only in missing vertices.",
        "outer",
        slit,
        ("Some solution does not meet the slit at all.", partial(slit, empty=True)),
    ),
    Statement(
        "outer-reduction",
        "7, second lemma",
        "If there is a solution in the outer face, some branch (tau, mu) is a yes instance.",
        "trees",
        partial(outer_complete, repairs=AS_PRINTED),
    ),
    Statement(
        "outer-reduction-repaired",
        "new",
        "If there is a solution in the outer face, some branch is a yes instance, once mu also gives a side "
        "to each class of vertices that both sides reach.",
        "outer",
        complete_repaired,
        ("The printed mu is enough.", partial(outer_complete, repairs=~Repair.OUTER_SIDES)),
        revision=2,
    ),
    Statement(
        "outer-sound",
        "7, third lemma",
        "If some branch is a yes instance, there is a solution in the outer face.",
        "shut",
        partial(outer_sound, repairs=~Repair.SLIT),
        (
            "The two copies of a vertex need not be tied to the slit.",
            partial(outer_sound, repairs=~Repair.SLIT, anchored=False),
        ),
    ),
    Statement(
        "outer-sound-repaired",
        "new",
        "If some branch is a yes instance, there is a solution in the outer face, once each copy of a vertex "
        "on the slit has an edge to the next post.",
        "shut",
        partial(outer_sound, repairs=REPAIRED),
        ("The printed slit is enough.", partial(outer_sound, repairs=~Repair.SLIT)),
    ),
    Statement(
        "outer-branches",
        "7, cor:outer",
        "There are at most 2^(k^2+2k) k! branches, each with at most 2k missing vertices.",
        "outer",
        branch_count,
        ("Each has at most k.", partial(branch_count, factor=1)),
    ),
    Statement(
        "main-theorem",
        "7, thm:main",
        "With the repairs, the paper's algorithm, run from end to end, gives the same verdict as the sweep.",
        "mixed",
        partial(main_theorem, repairs=REPAIRED),
        ("It does so as printed.", partial(main_theorem, repairs=AS_PRINTED)),
    ),
    Statement(
        "main-theorem-time",
        "7, thm:main",
        "The problem can be solved in time k^O(k^3) times a polynomial.",
        untestable="no finite run can contradict a running time with unnamed constants",
    ),
]
