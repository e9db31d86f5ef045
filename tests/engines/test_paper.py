"""The paper's engine against the sweep. Every yes is drawn from the tables and goes through the checker."""

from contextlib import suppress
from dataclasses import replace
from random import Random

import pytest

import checker
from tests.engines.test_sweep import DIAMOND, FORK, build
from upe_ref import solve
from upe_ref.cli.main import main
from upe_ref.engines import paper
from upe_ref.engines.sweep import sweep
from upe_ref.generators.border import Mix, sample_border
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.drawing import Edge
from upe_ref.model.errors import InputError, LimitError, UpeError
from upe_ref.paper import s6_caching
from upe_ref.paper.algorithm import Attempt, Observer, RunResult, Settings, carry_out, prepare, run
from upe_ref.paper.choices import Choices, WallChoice
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.s2_problem import edges_at
from upe_ref.paper.s4_strips import streamline
from upe_ref.paper.s5_regions import StripTree
from upe_ref.paper.s6_candidates import non_polar_candidates
from upe_ref.paper.s7_outer import OuterReduction, SlitSide
from upe_ref.paper.solution import Routing, Unsplitting, plan
from upe_ref.witness import realize

RING = "sl sr lt rt"
KITE = {"s": (0, 0), "l": (-2, 2), "r": (2, 3), "t": (0, 5)}
SMALL = Mix(vertices=(3, 4, 5), k=(1, 2, 2, 3), patience=(0, 1, 3))


def assert_checked(instance, outcome):
    drawing = realize(instance, plan(outcome)).to_json()
    report = checker.check(
        instance.to_json(), {"format": "upe-certificate/1", "verdict": "yes", "drawing": drawing}
    )
    assert report.valid, report.reason


def verdicts_on(seed, work):
    """Those reached within the work, on a yes and a no that differ in one edge."""
    source = Random(seed)
    border = sample_border(source, SMALL, lambda instance: sweep(instance, Budget()) is not None)
    for instance in filter(None, (border.yes, border.no)):
        ties = tuple(source.sample(list(instance.drawn.vertices), 2))
        choices, budget = Choices(source.randrange(8), list(WallChoice)[seed % 3], ties), Budget()
        budget.limit = work
        with suppress(OverBudgetError):
            outcome = run(instance, Settings(choices=choices), budget)
            assert outcome.extendable == (instance is border.yes)
            if outcome.extendable:
                assert_checked(instance, outcome)
            yield outcome.extendable


@pytest.mark.slow
def test_it_agrees_with_the_sweep_whatever_the_free_choices():
    verdicts = [verdict for seed in range(15) for verdict in verdicts_on(seed, 3000)]
    assert verdicts.count(True) >= 8 and verdicts.count(False) >= 2


@pytest.mark.parametrize(
    ("points", "drawn", "missing", "extendable"),
    [
        ({}, "", "", True),
        ({}, "", "AB BC AC DE", True),
        ({}, "", "AB BA", False),
        ({"s": (0, 0)}, "", "As sB AB", True),
        (DIAMOND, RING, "", True),
        (DIAMOND, RING, "sl sl lA lA AB AB", True),
        (DIAMOND, RING, "st AB CB", True),
        (DIAMOND, RING, "lr", False),
        (DIAMOND, RING, "ss", False),
        (DIAMOND, RING, "AA", False),
        (DIAMOND, RING, "sA At lB rB Cl Cr", True),
        (FORK, "sa sb sc", "Aa Ac", True),
        (FORK, "sa sb sc", "Aa Ab Ac", False),
    ],
)
def test_answers_are_certified_also_outside_the_premises(points, drawn, missing, extendable):
    instance = build(points, drawn, missing)
    result = solve(instance, engine="paper")
    assert (result.extendable, result.engine) == (extendable, "paper")
    assert checker.check(instance.to_json(), result.certificate()).valid


def test_an_isolated_missing_vertex_is_drawn():
    instance = replace(build(DIAMOND, RING, "sA"), missing_vertices=("Z", "A"))
    assert checker.check(instance.to_json(), solve(instance, engine="paper").certificate()).valid


def test_a_scattered_drawing_is_refused():
    with pytest.raises(InputError, match="needs a connected drawn part"):
        solve(build(DIAMOND, "sl", "rA"), engine="paper")


@pytest.mark.parametrize(
    ("repair", "points", "drawn", "missing"),
    [(Repair.TIES, FORK, "sa sb sc", "Aa Ab Ac"), (Repair.SLIT, KITE, RING, "Al Ar BA Bs")],
)
def test_without_these_repairs_a_no_becomes_a_yes(repair, points, drawn, missing):
    instance = build(points, drawn, missing)
    assert sweep(instance, Budget()) is None
    assert not run(instance).extendable
    assert run(instance, Settings(~repair)).extendable


@pytest.mark.parametrize("side", SlitSide)
def test_what_hangs_between_a_copy_and_the_slit_is_moved_out(side, monkeypatch):
    """The first of B and C is placed only next to the slit, so that BC passes between it and a copy of A."""
    instance = build(KITE, RING, "Al Ar BA AC BC")
    set_up = prepare(instance, Settings())
    sides = dict.fromkeys(edges_at(instance, "A"), side) | {
        Edge("A", "l"): SlitSide.LEFT,
        Edge("A", "r"): SlitSide.RIGHT,
    }
    branch = OuterReduction(set_up.prepared).branch(("A",), sides, REPAIRED)
    attempt = Attempt(("A", "B", "C"), 0, branch, branch.face, StripTree(streamline(branch.face)))

    copy = list(branch.copies)[side.value]
    fence = {Edge(branch.posts[0], copy), Edge(copy, branch.posts[1])}

    def fenced(region, child, **options):
        for record in non_polar_candidates(region, child, **options):
            (vertex,) = record.placed - child.placed
            if vertex not in "BC" or not child.placed.isdisjoint("BC"):
                yield record
            elif (
                region.is_below == (side is SlitSide.RIGHT)
                and fence & child.routed
                and copy not in child.placed
            ):
                yield from (record for letter in record.word[:1] if vertex in letter)

    monkeypatch.setattr(s6_caching, "non_polar_candidates", fenced)
    assert carry_out(attempt, Settings(), Budget(), Stats(), Observer())
    merger = Unsplitting(branch, Routing(attempt))
    assert merger.host == {"B": copy, "C": copy}
    assert merger.is_left(copy) == (side is SlitSide.LEFT)
    assert_checked(instance, RunResult(set_up, True, (attempt,)))


def test_limits_and_statistics():
    instance = build(KITE, RING, "Al Ar Bl Br")
    result = solve(instance, engine="paper", decide_only=True)
    assert result and 0 < result.stats.widest_table < result.stats.records and result.stats.work
    with pytest.raises(UpeError, match="decide_only"):
        result.certificate()
    with pytest.raises(LimitError):
        solve(instance, engine="paper", timeout=1e-9)
    budget = Budget()
    budget.limit = result.stats.work - 1
    with pytest.raises(OverBudgetError):
        run(instance, budget=budget)


def test_a_wrong_no_is_an_internal_error(monkeypatch, capsys):
    monkeypatch.setattr(paper, "run", lambda piece, **_: run(piece)._replace(extendable=False))
    assert main(["solve", "certificates/examples/yes.json", "--engine", "paper"]) == 4
    assert "the paper engine says no" in capsys.readouterr().err
