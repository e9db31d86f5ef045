"""The faster loops fill the tables of the paper's plain loop, and rejections name the right rule."""

from pathlib import Path
from random import Random

import pytest

import upe_ref
from upe_ref.lemmas import Case
from upe_ref.lemmas.sources import SOURCES
from upe_ref.model.budget import Budget
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED, Repair
from upe_ref.paper.s5_acceptable import CONDITIONS
from upe_ref.paper.s5_records import is_linear, is_short
from upe_ref.paper.s6_caching import fast_steps, fast_tables, outline
from upe_ref.paper.s6_candidates import reporting_steps
from upe_ref.paper.s6_program import plain_steps
from upe_ref.paper.s6_transitions import (
    CHECK_WORDING,
    Combination,
    StripKind,
    Violation,
    transition_at,
    violations,
)

ERRATA = Path(__file__).parents[2] / "proofs_notes/errata"
IN_TABLES = (
    Repair.LEAVES,
    Repair.NON_POLAR,
    Repair.EMPTY_CORNER_WORD,
    Repair.INTERESTING_ABOVE,
    Repair.LEFT_WORD,
    Repair.CONDITION_15,
)


def trees(source, seed):
    return [face.tree for face in Case(SOURCES[source](Random(seed))).faces]


def records(steps):
    return {step.region: set(table) for step, table in steps}


def assert_fast_equals_plain(tree, repairs, short):
    plain = list(plain_steps(tree, repairs, Budget(), short))
    assert records(fast_steps(tree, repairs, Budget(), short)) == records(plain)
    return {step.kind for step, table in plain if any(table.values())}


@pytest.mark.parametrize("repairs", [REPAIRED, AS_PRINTED, *(~repair for repair in IN_TABLES)], ids=str)
def test_the_tables_are_those_of_the_plain_loop(repairs):
    """The counterexample of gap 4 has a cut vertex with a leg, so that bundles and Phi matter."""
    (face,) = Case(upe_ref.load(ERRATA / "non-polar-bundles.json")).faces
    kinds = assert_fast_equals_plain(face.tree, repairs, is_short)
    assert len(kinds) == 3 if repairs is REPAIRED else kinds


@pytest.mark.parametrize(
    ("source", "seed", "short"),
    [
        ("small", 1, is_linear),
        ("holes", 0, is_short),
        ("bundles", 2, is_linear),
        pytest.param("tied", 0, is_short, marks=pytest.mark.slow),
    ],
)
def test_the_tables_are_those_of_the_plain_loop_on_planted_instances(source, seed, short):
    kinds = [assert_fast_equals_plain(tree, REPAIRED, short) for tree in trees(source, seed)]
    assert len(set().union(*kinds)) == 3


@pytest.mark.parametrize("repairs", [REPAIRED, AS_PRINTED, Repair.LEAVES, ~Repair.NON_POLAR])
@pytest.mark.parametrize(("source", "seed"), [("small", 0), ("small", 1), ("holes", 0), ("bundles", 2)])
def test_the_tables_are_those_of_the_run_that_reports_rejections(source, seed, repairs):
    rejections = []
    for tree in trees(source, seed):
        reported = reporting_steps(tree, repairs, Budget(), is_linear, rejections.append)
        assert records(fast_steps(tree, repairs, Budget(), is_linear)) == records(reported)
    assert rejections and all(rejection.violation.text(rejection.step.kind) for rejection in rejections)


@pytest.mark.parametrize(("source", "seed"), [("walks", 0), ("walks", 1), ("holes", 1)])
def test_subdivision_vertices_change_nothing_that_the_conditions_read(source, seed):
    regions = [region for tree in trees(source, seed) for region in tree.regions]
    assert regions
    for region in regions:
        face = region.face
        assert region.internal_legs == {leg for leg in face.legs if face.drawn_end(leg) in region.internal}
        for vertex in face.missing:
            assert region.external_neighbours(vertex) == [
                v for v in region.external if v in face.neighbours[vertex]
            ]
        if face.is_non_polar(region.strip):
            assert outline(region, REPAIRED) == outline(region.children[0], REPAIRED)


def test_checks_are_numbered_in_the_order_of_their_texts():
    last = {StripKind.NON_POLAR: 10, StripKind.OPPOSITE: 11, StripKind.SAME: 8}
    assert all("word" in CHECK_WORDING[kind][number] for kind, number in last.items())
    assert list(CONDITIONS.wording) == list(range(16))
    assert [list(CHECK_WORDING[kind]) for kind in last] == [list(range(1, n + 1)) for n in (10, 11, 9)]
    seen = set()
    for tree in trees("bundles", 2):
        for region, table in fast_tables(tree, REPAIRED, Budget(), is_linear).items():
            step = transition_at(region, REPAIRED)
            for record, combination in table.items():
                if isinstance(combination, Combination):
                    assert not list(violations(step, combination, record, REPAIRED))
                    longer = record._replace(word=(("stranger",), *record.word))
                    assert list(violations(step, combination, longer, REPAIRED)) == [
                        Violation("check", last[step.kind])
                    ]
                    seen.add(step.kind)
    assert seen == set(last)
