"""The SAT engine against the sweep and the dynamic program, with every certificate checked."""

from random import Random

import pytest

from tests.checker.documents import instance as document
from tests.engines.sat.cases import certified_verdict, drawing, extends, twins
from upe_ref import Instance, solve
from upe_ref.engines.sat.cadical import NotInstalledError, require_pysat
from upe_ref.engines.sat.scopes import scopes
from upe_ref.generators.families import FAMILIES
from upe_ref.generators.random_instances import MissingOptions, random_instance
from upe_ref.setup.paths import missing_paths
from upe_ref.setup.strips import Decomposition

FORK = {"s": [1, 0], "a": [0, 2], "b": [1, 2], "c": [2, 2]}
DIAMOND = {"s": [0, 0], "l": [-2, 2], "r": [2, 2], "t": [0, 4]}


def assert_all_agree(instance):
    verdict = certified_verdict(instance)
    assert extends(instance, "sweep") == verdict, instance.to_json()
    if instance.skeleton.connected:
        assert extends(instance, "dp") == verdict, instance.to_json()
    return verdict


@pytest.mark.parametrize(
    ("points", "drawn", "missing", "extendable"),
    [
        ({}, "", "", True),
        ({}, "", "AA", False),
        ({}, "", "AD AE AF BD BE BF CD CE CF", False),
        ({}, "", "AC AD AE BC BD BE CF DF EF", False),
        ({"a": [0, 0], "b": [1, 0]}, "", "ab", False),
        (FORK, "sa sb sc", "Aa Ab Ac", False),
        (FORK | {"a": [0, 1]}, "sa sb sc", "Aa Ab Ac", True),
        ({"a": [0, 0], "b": [1, 0], "c": [0, 1], "d": [1, 1]}, "", "ad bc", False),
        ({"a": [0, 0], "b": [1, 0], "c": [0, 1], "d": [1, 2]}, "", "ad bc", True),
        (DIAMOND | {"i": [0, 1], "o": [3, 3]}, "sl sr lt rt", "io", False),
        (DIAMOND | {"i": [0, 1], "o": [0, 3], "p": [0, 2], "q": [5, 2]}, "sl sr lt rt", "io st st", True),
    ],
)
def test_verdict(points, drawn, missing, extendable):
    assert assert_all_agree(Instance.from_json(document(points, drawn, missing))) == extendable


@pytest.mark.parametrize(
    ("kind", "count"),
    [("connected", 30), pytest.param("scattered", 30, marks=pytest.mark.slow), ("empty", 10)],
)
def test_twins_on_the_border(kind, count):
    pairs = [twins(kind, seed) for seed in range(count)]
    assert all(assert_all_agree(yes) for yes, _ in pairs)
    noes = [no for _, no in pairs if no]
    assert len(noes) >= count // 4
    assert not any(assert_all_agree(no) for no in noes)


@pytest.mark.parametrize("kind", [pytest.param("connected", marks=pytest.mark.slow), "scattered"])
def test_random_instances_with_parallel_and_unattached_parts(kind):
    source = Random(kind)
    verdicts = []
    for _ in range(150):
        options = MissingOptions(source.randint(1, 3), 3, parallel=True, unattached=True)
        verdicts.append(assert_all_agree(random_instance(source, drawing(source, kind), options)))
    assert 15 < sum(verdicts) < 145


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("extendable", [True, False])
def test_families(family, extendable):
    assert certified_verdict(FAMILIES[family](12, extendable)) == extendable


def test_only_the_faces_that_matter_are_encoded():
    instance = FAMILIES["mesh"](900, True)
    found = list(scopes(Decomposition(instance.skeleton), missing_paths(instance)))
    assert len(found) > 1
    assert max(len(scope.walls) for scope in found) < len(instance.skeleton.segments) // 20


def test_a_zigzag_subdivision_of_k33_has_a_short_proof():
    """Its clauses alone keep the solver busy for a very long time."""
    inner = iter("GHIJKLMNOPQRSTUVWX")
    edges = [f"{a}{x} {y}{x} {y}{b}" for a in "ABC" for b in "DEF" for x, y in [(next(inner), next(inner))]]
    instance = Instance.from_json(document({}, "", " ".join(edges)))
    assert not certified_verdict(instance)
    assert [len(path) for path in solve(instance).certificate()["refutation"]["paths"]] == [4] * 9


@pytest.mark.parametrize("absent", ["pysat.solvers.Cadical195", "pysolvers.flushpr"])
def test_a_python_sat_that_is_too_old_is_named(absent, monkeypatch):
    monkeypatch.delattr(absent)
    with pytest.raises(NotInstalledError, match=r"needs python-sat 1\.9"):
        require_pysat()
