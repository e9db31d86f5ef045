"""The dynamic program against brute force, which shares no logic with it."""

import os
from collections import Counter
from itertools import pairwise
from random import Random

import pytest
from hypothesis import given, settings

import checker
import upe_ref
from tests.building import certified
from tests.samples import seeded_instances
from upe_ref.engines.dp import beam, transitions
from upe_ref.generators.border import border
from upe_ref.generators.families import FAMILIES
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    random_drawing,
    random_instance,
)
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.strategies import instances

SCALE = int(os.environ.get("UPE_TEST_SCALE", "1"))


def by_sweep(instance):
    return upe_ref.solve(instance, engine="sweep", decide_only=True).extendable


def by_dp(instance, **options):
    return upe_ref.solve(instance, engine="dp", decide_only=True, **options).extendable


@settings(max_examples=150 * SCALE)
@given(instances(parallel=True))
@pytest.mark.slow
def test_verdicts_agree_and_are_certified(instance):
    assert certified(instance.to_json()).extendable == by_dp(instance, classes=False) == by_sweep(instance)


@pytest.mark.slow
def test_looking_up_repeated_steps_changes_nothing():
    """Only a run that decides looks them up."""
    samples = [family(30, yes) for family in FAMILIES.values() for yes in (True, False)]
    for instance in samples + [each for seed in range(20 * SCALE) for each in seeded_instances(seed)]:
        deciding, drawing = (upe_ref.solve(instance, engine="dp", decide_only=only) for only in (True, False))
        assert (deciding.extendable, deciding.stats) == (drawing.extendable, drawing.stats)


@pytest.mark.slow
def test_classes_lose_no_extension():
    """Long paths and trees share many vertices between the sides of a gate, which is what makes classes."""
    assumed = Counter()
    for seed in range(40 * SCALE):
        source = Random(seed)
        options = DrawingOptions(
            10, shape=source.choice([DrawingShape.PATH, DrawingShape.ZIGZAG]), framed=seed % 2 == 0
        )
        no = border(source, random_drawing(source, options), 2, by_dp, patience=6).no
        if no is not None:
            assert not by_dp(no, classes=False), seed
            assumed.update(checker.check(no.to_json(), certified(no.to_json()).certificate()).assumptions)
    assert assumed["bundles"] and assumed["enclosed-sets"]


@pytest.mark.slow
def test_windows_lose_no_extension(monkeypatch):
    """Windows and fences are for crowded steps, so they are switched on at every step here, and then off."""
    spared = 0
    for seed in range(300 * SCALE):
        source = Random(seed)
        drawing = random_drawing(source, DrawingOptions(8, framed=seed % 3 == 0))
        instance = random_instance(source, drawing, MissingOptions(k=4, degree=2 + seed % 2))
        results = []
        monkeypatch.setattr(beam, "_FIRST_WIDTH", 10**9)
        for crowded in (1, 0):
            monkeypatch.setattr(transitions, "_CROWDED", crowded)
            results.append(upe_ref.solve(instance, engine="dp", decide_only=True))
        assert results[0].extendable == results[1].extendable, seed
        spared += results[0].stats.records < results[1].stats.records
    assert spared > 10


def test_a_beam_that_finds_nothing_is_no_verdict(monkeypatch):
    """The narrowest beam often loses every extension at first."""
    widened = 0
    for seed in range(60 * SCALE):
        source = Random(seed)
        drawing = random_drawing(source, DrawingOptions(8, framed=seed % 3 == 0))
        instance = random_instance(source, drawing, MissingOptions(k=4, degree=2))
        monkeypatch.setattr(beam, "_FIRST_WIDTH", 10**9)
        whole = upe_ref.solve(instance, engine="dp", decide_only=True)
        monkeypatch.setattr(beam, "_FIRST_WIDTH", 1)
        narrow = certified(instance.to_json())
        assert narrow.extendable == whole.extendable, seed
        widened += narrow.extendable and narrow.stats.tables > whole.stats.tables
    assert widened


def test_a_zigzag_path_attached_only_at_its_ends_is_quick():
    path = "sABCDEFGHIt"
    for parity in (0, 1):
        edges = tuple(Edge(*pair[:: 1 if i % 2 == parity else -1]) for i, pair in enumerate(pairwise(path)))
        drawn = Drawing({"s": Point(0, 0), "t": Point(0, 4)}, (Edge("s", "t"),))
        result = certified(upe_ref.Instance(drawn, tuple(path[1:-1]), edges).to_json())
        assert result.extendable and result.stats.work < 30_000
