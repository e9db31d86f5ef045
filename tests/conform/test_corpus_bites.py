"""The errata catch the paper's engine without a repair, and each ladder catches the solvers that bound it."""

import pytest

from tests.conform.bounded_solvers import BOUNDED_SOLVERS
from tests.conform.paper_solvers import PAPER_SOLVERS, ROOTS
from tests.conform.running import CASES
from upe_ref import InputError, Instance
from upe_ref.conform import corpus
from upe_ref.conform.recipes import RUNGS
from upe_ref.conform.tags import Tag
from upe_ref.generators.ladders import LADDERS
from upe_ref.model.drawing import Drawing
from upe_ref.paper.choices import Choices

SHOWN_BY = {
    "ties": ("step3-fork", 1),
    "outer-sides": ("outer-both-sides", 1),
    "slit": ("outer-slit", 1),
    "leaves": ("leaf-tip", ROOTS),
    "interesting": ("leaf-tip", ROOTS),
    "non-polar": ("non-polar-bundle", ROOTS),
    "left-word": ("non-polar-bundle", ROOTS),
    "empty-word": ("empty-word", ROOTS),
}


@pytest.mark.parametrize("repair", PAPER_SOLVERS)
def test_the_errata_catch_the_lack_of_each_repair_from_every_root(repair):
    stem, roots = SHOWN_BY[repair]
    cases = [case for case in CASES.values() if Tag.ERRATA in case.tags and case.name.startswith(stem)]
    for root in range(roots):
        assert any(PAPER_SOLVERS[repair](case.instance, Choices(root)) != case.extendable for case in cases)


@pytest.mark.parametrize("quantity", BOUNDED_SOLVERS)
@pytest.mark.parametrize("rung", RUNGS[:3])
def test_a_rung_needs_just_as_much_as_it_says(quantity, rung):
    ladder, solver = BOUNDED_SOLVERS[quantity]
    yes, no = (CASES[f"{ladder}-{rung}-{verdict}"].instance for verdict in ("yes", "no"))
    assert (solver(rung - 1, yes), solver(rung, yes), solver(rung, no)) == (False, True, False)


def test_each_ladder_has_a_bounded_solver():
    assert {ladder for ladder, _ in BOUNDED_SOLVERS.values()} == LADDERS.keys()


@pytest.mark.parametrize("rung", RUNGS)
def test_each_bend_of_the_slalom_counts(rung):
    yes, no = LADDERS["drawn-bends"](rung)
    _, solver = BOUNDED_SOLVERS["bends of a drawn edge"]
    assert (solver(rung - 1, yes.to_json()), solver(rung - 1, no.to_json())) == (False, True)
    slalom, *others = yes.drawn.edges
    for at in range(rung - 1):
        shorter = slalom._replace(bends=slalom.bends[:at] + slalom.bends[at + 1 :])
        with pytest.raises(InputError):
            Instance(Drawing(yes.drawn.vertices, (shorter, *others)))


def test_beside_each_yes_is_a_no_that_differs_in_one_edge_and_passes_the_cheap_tests():
    yeses = [case for tag in (Tag.LADDERS, Tag.WINDING) for case in corpus(tag) if case.extendable]
    for case in yeses:
        near = CASES[case.name.replace("-yes", "-no")]
        yes, no = case.parsed(), near.parsed()
        assert not near.extendable and Tag.EASY_NO not in near.tags
        assert yes.drawn == no.drawn and len(set(no.missing_edges) - set(yes.missing_edges)) == 1


def test_the_winding_cases_have_from_5_to_12_missing_vertices():
    assert {len(case.instance["missing"]["vertices"]) for case in corpus("winding")} == set(range(5, 13))
