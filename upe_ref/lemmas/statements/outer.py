"""Section 7: the outer face."""

from collections import Counter
from functools import partial
from itertools import islice, pairwise
from math import factorial

from upe_ref.lemmas.brute.solutions import fits
from upe_ref.lemmas.case import Case, allowance
from upe_ref.lemmas.statement import Bound, Fails, Findings, Seen, Statement
from upe_ref.model.drawing import Edge
from upe_ref.model.instance import Instance
from upe_ref.paper.faces import Face
from upe_ref.paper.outer import Reduction


def _fits_outside(case: Case) -> bool | None:
    """None if the case does not meet the premises."""
    face = case.outer_face
    return None if face is None else case.recall("outer", lambda: fits(face, allowance()))


def _reduction(case: Case) -> Reduction:
    assert case.induced
    return Reduction(case.induced)


def slit(case: Case, *, empty: bool = False) -> Findings:
    """The slit is added to G as a missing path, which no edge can cross and which can be straightened."""
    if _fits_outside(case):
        reduction = _reduction(case)
        instance = reduction.instance

        def has_slit(order: tuple[str, ...]) -> bool:
            path = [Edge(*pair) for pair in pairwise([reduction.base, *order, reduction.lowest])]
            edges = tuple(dict.fromkeys([*instance.missing_edges, *path]))
            return fits(Face(Instance(reduction.framed, instance.missing_vertices, edges), 1), allowance())

        yield (
            fits(next(reduction.branches()), allowance())
            or (not empty and any(map(has_slit, islice(reduction.orders(), 1, None))))
            or Fails("an edge crosses every slit")
        )


def complete(case: Case, *, repaired: bool) -> Findings:
    if _fits_outside(case):
        reduction = _reduction(case)
        tried: list[tuple[str, Instance]] = []
        for face in reduction.branches(repaired=repaired):
            if fits(face, allowance()):
                yield True
                break
            tried.append((f"branch-{len(tried) + 1}", face.instance))
        else:
            reason = f"the answer is yes, but all {len(tried)} distinct branches (tau, mu) say no"
            yield Fails(reason, exhibits=tuple(tried))
        if repaired and not any(fits(face, allowance()) for face in reduction.branches()):
            yield Seen("needed the repair")
        for vertex in reduction.instance.missing_vertices if repaired else ():
            sizes = Counter(reduction.classes(vertex).values())
            yield Bound("classes of one vertex (4k)", len(sizes), 4 * reduction.instance.k)
            yield Bound("vertices in a class", max(sizes.values(), default=0))


def sound(case: Case, *, anchored: bool = True) -> Findings:
    """Tried on no instances. The repaired branches include the printed ones."""
    if _fits_outside(case) is False:
        for face in _reduction(case).branches(repaired=True, anchored=anchored):
            yield not fits(face, allowance()) or Fails("the answer is no, but a branch says yes")


def branch_count(case: Case, *, factor: int = 2) -> Findings:
    if case.outer_face:
        k, budget, branches = case.outer_face.k, allowance(), 0
        for face in _reduction(case).branches():
            budget.spend(200)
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
        partial(complete, repaired=False),
    ),
    Statement(
        "outer-reduction-repaired",
        "new",
        "If there is a solution in the outer face, some branch is a yes instance, once mu also gives a side "
        "to each class of vertices that both sides reach.",
        "outer",
        partial(complete, repaired=True),
        ("The printed mu is enough.", partial(complete, repaired=False)),
    ),
    Statement(
        "outer-sound",
        "7, third lemma",
        "If some branch is a yes instance, there is a solution in the outer face.",
        "outer",
        sound,
        ("The two copies of a vertex need not be tied to the slit.", partial(sound, anchored=False)),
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
        "The problem can be solved in time k^O(k^3) times a polynomial.",
        untestable="it is a running time; the entries above test the parts of the algorithm",
    ),
]
