"""The program's short cuts leave its tables as they are, and its rejections name the right rule."""

from random import Random

import pytest

from upe_ref.lemmas import Case
from upe_ref.lemmas.sources import SOURCES
from upe_ref.model.budget import Budget
from upe_ref.paper.acceptable import CONDITIONS, conditions
from upe_ref.paper.acceptors import outline
from upe_ref.paper.program import Program
from upe_ref.paper.records import Record, is_linear
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED, Repair
from upe_ref.paper.transitions import Combination, StripKind, transition_at
from upe_ref.paper.verdicts import CHECKS, Violation, violations


def trees(source, seed):
    return [face.tree for face in Case(SOURCES[source](Random(seed))).faces]


@pytest.mark.parametrize("repairs", [REPAIRED, AS_PRINTED, Repair.LEAVES, ~Repair.NON_POLAR])
@pytest.mark.parametrize(("source", "seed"), [("small", 0), ("small", 1), ("holes", 0), ("bundles", 2)])
def test_the_tables_are_those_of_the_run_that_reports_rejections(source, seed, repairs):
    rejections = []
    for tree in trees(source, seed):
        plain = Program(repairs, Budget(), is_linear, rejections.append).tables(tree)
        quick = Program(repairs, Budget(), is_linear).tables(tree)
        assert {region: set(table) for region, table in quick.items()} == {
            region: set(table) for region, table in plain.items()
        }
    assert rejections and all(rejection.failure.text(rejection.step.kind) for rejection in rejections)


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
    assert all("word" in CHECKS[kind][number - 1] for kind, number in last.items())
    seen = set()
    for tree in trees("bundles", 2):
        assert len(list(conditions(tree.regions[0], Record(), REPAIRED))) == len(CONDITIONS) == 15
        for region, table in Program(REPAIRED, Budget(), is_linear).tables(tree).items():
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
