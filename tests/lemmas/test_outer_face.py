"""What a conjecture sees of the outer face."""

import upe_ref
from tests.building import instance_data
from upe_ref.lemmas import Case, conjecture, search_lemma

DIAMOND = {"t": (0, 0), "a": (-2, 1), "c": (2, 2), "u": (0, 3)}, "t>a t>c a>u c>u"


def case_of(missing):
    return Case(upe_ref.Instance.from_json(instance_data(*DIAMOND, missing)))


def test_faces_keeps_to_the_inner_ones():
    case = case_of("t>A A>u")
    assert [face.is_outer for face in case.faces] == [False]
    assert case.all_faces == [*case.faces, *case.outer_face.branches]
    assert case.all_faces[-1].is_outer and case.all_faces[-1].partial_solutions
    # A can lie in any strip beside the diamond, but not under or over it.
    assert {solution.places["A"] for solution in case.outer_face.solutions} == set(
        case.outer_face.strips[1:-1]
    )


def test_a_solution_that_must_meet_the_slit():
    outer = case_of("A>a A>c A>t").outer_face
    assert outer.fits and not outer.cut_open.fits and not outer.cut_open.solutions
    assert {(branch.slit, branch.k) for branch in outer.branches if branch.fits} == {(("A",), 2)}


def test_the_example_of_gap_7_fits_in_no_branch():
    outer = case_of("A>a A>c X>A X>t").outer_face
    assert not outer.fits and not outer.solutions and not any(branch.fits for branch in outer.branches)


def test_a_conjecture_on_faces_is_told_why_it_met_so_few():
    def on(attribute):
        check = conjecture("Mine", cases="trees")(
            lambda case: (face.k > 0 for face in getattr(case, attribute))
        )
        return search_lemma(check, cases=4)

    assert on("all_faces")["held"] == 4
    ((reason, skipped),) = on("faces")["skipped"].items()
    assert "only the outer face" in reason and skipped["first"] == [f"case {number}" for number in range(4)]
