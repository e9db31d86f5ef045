"""Section 7: the outer face."""

from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise
from math import factorial

from upe_ref.lemmas.brute.solutions import fits
from upe_ref.lemmas.case import Case, FaceCase, allowance
from upe_ref.lemmas.statement import Bound, Fails, Findings, Seen, Statement
from upe_ref.model.budget import OverBudgetError
from upe_ref.model.drawing import Edge
from upe_ref.model.instance import Instance
from upe_ref.paper.faces import FaceInstance
from upe_ref.paper.outer import OuterReduction
from upe_ref.paper.premises import is_acyclic
from upe_ref.paper.program import root_check
from upe_ref.paper.records import is_linear
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED, Repair

_WORK_FOR_A_BRANCH = 200


def _fits_outside(case: Case) -> bool | None:
    """None if the case does not meet the premises."""
    face = case.outer_face
    return None if face is None else case.recall("outer", lambda: fits(face, allowance()))


def _reduction(case: Case) -> OuterReduction:
    assert case.induced
    return OuterReduction(case.induced)


def slit(case: Case, *, empty: bool = False) -> Findings:
    """The slit is added to G as a missing path, which no edge can cross and which can be straightened."""
    if _fits_outside(case):
        reduction = _reduction(case)
        instance = reduction.instance

        def has_slit(order: tuple[str, ...]) -> bool:
            path = [Edge(*pair) for pair in pairwise([reduction.base, *order, reduction.lowest])]
            edges = tuple(dict.fromkeys([*instance.missing_edges, *path]))
            return fits(
                FaceInstance(Instance(reduction.framed, instance.missing_vertices, edges), 1), allowance()
            )

        yield (
            fits(next(reduction.branches()), allowance())
            or (not empty and any(map(has_slit, islice(reduction.orders(), 1, None))))
            or Fails("an edge crosses every slit")
        )


def complete(case: Case, *, repairs: Repair) -> Findings:
    if _fits_outside(case):
        tried: list[tuple[str, Instance]] = []
        for branch in _reduction(case).each_branch(repairs):
            if fits(branch.face, allowance()):
                yield True
                return
            tried.append((f"branch-{len(tried) + 1}", branch.face.instance))
        reason = f"the answer is yes, but all {len(tried)} distinct branches (tau, mu) say no"
        yield Fails(reason, exhibits=tuple(tried))


def complete_repaired(case: Case) -> Findings:
    """Brute force finds the branch, and the paper's program must agree on it."""
    if not _fits_outside(case):
        return
    reduction = _reduction(case)
    found = next((b for b in reduction.each_branch(REPAIRED) if fits(b.face, allowance())), None)
    if found is None:
        yield from complete(case, repairs=REPAIRED)
        return
    if found.order and not any(fits(b.face, allowance()) for b in reduction.each_branch(~Repair.OUTER_SIDES)):
        yield Seen("needed the repair")
    for vertex in reduction.instance.missing_vertices:
        sizes = Counter(reduction.classes(vertex).values())
        yield Bound("classes of one vertex (4k)", len(sizes), 4 * reduction.instance.k)
        yield Bound("vertices in a class", max(sizes.values(), default=0))
    study = FaceCase(found.face, case.free_choices)
    with suppress(OverBudgetError):
        answer = root_check(study.tree, study.tables(short=is_linear))
        yield answer or Fails("the paper's program says no to a branch that has a solution")
        yield Seen("confirmed by the paper's program")
        if found.order:
            yield Seen("confirmed with a vertex on the slit")


def sound(case: Case, *, repairs: Repair, anchored: bool = True) -> Findings:
    """Tried on no instances."""
    if _fits_outside(case) is False:
        budget = allowance()
        for branch in _reduction(case).each_branch(repairs, anchored=anchored):
            budget.spend(_WORK_FOR_A_BRANCH)
            says_yes = is_acyclic(branch.face.instance) and fits(branch.face, allowance())
            yield not says_yes or Fails(
                f"the answer is no, but a branch with tau = ({', '.join(branch.order)}) says yes",
                exhibits=(("branch", branch.face.instance),),
            )


def branch_count(case: Case, *, factor: int = 2) -> Findings:
    if case.outer_face:
        k, budget, branches = case.outer_face.k, allowance(), 0
        for face in _reduction(case).branches():
            budget.spend(_WORK_FOR_A_BRANCH)
            branches += 1
            yield Bound("missing vertices in a branch (2k)", face.k, factor * k)
        yield Bound("distinct branches (2^(k^2+2k) k!)", branches, 2 ** (k * k + 2 * k) * factorial(k))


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
        partial(complete, repairs=AS_PRINTED),
    ),
    Statement(
        "outer-reduction-repaired",
        "new",
        "If there is a solution in the outer face, some branch is a yes instance, once mu also gives a side "
        "to each class of vertices that both sides reach.",
        "outer",
        complete_repaired,
        ("The printed mu is enough.", partial(complete, repairs=~Repair.OUTER_SIDES)),
        revision=2,
    ),
    Statement(
        "outer-sound",
        "7, third lemma",
        "If some branch is a yes instance, there is a solution in the outer face.",
        "shut",
        partial(sound, repairs=~Repair.SLIT),
        (
            "The two copies of a vertex need not be tied to the slit.",
            partial(sound, repairs=~Repair.SLIT, anchored=False),
        ),
    ),
    Statement(
        "outer-sound-repaired",
        "new",
        "If some branch is a yes instance, there is a solution in the outer face, once each copy of a vertex "
        "on the slit has an edge to the next post.",
        "shut",
        partial(sound, repairs=REPAIRED),
        ("The printed slit is enough.", partial(sound, repairs=~Repair.SLIT)),
    ),
    Statement(
        "outer-branches",
        "7, cor:outer",
        "There are at most 2^(k^2+2k) k! branches, each with at most 2k missing vertices.",
        "outer",
        branch_count,
        ("Each has at most k.", partial(branch_count, factor=1)),
    ),
]
