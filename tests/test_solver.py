import json
import sys
from pathlib import Path

import pytest

import checker
import upe_ref
from tests.building import certified, instance_data
from upe_ref.engines.dp import transitions
from upe_ref.generators.families import FAMILIES

ERRATA = [
    json.loads(line) for line in (Path(__file__).parents[0] / "data/errata.jsonl").read_text().splitlines()
]
EDGE = {"s": (0, 0), "t": (0, 1)}
DIAMOND = {"s": (0, 0), "l": (-1, 1), "r": (1, 2), "t": (0, 3)}, "s>l s>r l>t r>t"
K33 = " ".join(f"{a}>{b}" for a in "ABC" for b in "XYZ")


@pytest.mark.parametrize("engine", ["dp", "sweep", "auto"])
@pytest.mark.parametrize("case", ERRATA, ids=lambda case: case["name"])
def test_the_steps_that_fail_as_printed(case, engine):
    assert certified(case["instance"], engine=engine).extendable == (case["verdict"] == "yes")


@pytest.mark.parametrize(
    ("points", "drawn", "missing", "extendable"),
    [
        (EDGE, "s>t", "", True),
        ({"v": (0, 0)}, "", "", True),
        ({"v": (0, 0)}, "", "A>v v>B A>B A>C C>v C>B", True),
        (EDGE, "s>t", "s>t s>t s>A s>A A>t", True),
        (EDGE, "s>t", "A B C>D", True),
        (EDGE, "s>t", "A>B A>C A>D B>C B>D C>D s>E", True),
        (EDGE, "s>t", K33, False),
        (EDGE, "s>t", "A>A", False),
        (EDGE, "s>t", "s>s", False),
        (EDGE, "s>t", "s>A A>B B>C C>A C>t", False),
        (EDGE, "s>t", "t>A A>B B>s", False),
        (*DIAMOND, "l>r s>t", True),
        (*DIAMOND, "l>r s>t s>A l>A A>t r>A", False),
    ],
)
def test_small_instances(points, drawn, missing, extendable):
    assert certified(instance_data(points, drawn, missing)).extendable == extendable


@pytest.mark.parametrize(("points", "flaw"), [({}, "empty"), (EDGE, "not connected")])
def test_the_dp_needs_a_connected_drawing(points, flaw):
    with pytest.raises(upe_ref.InputError, match=flaw):
        certified(instance_data(points, "", "A>B"))


@pytest.mark.parametrize("yes", [True, False])
@pytest.mark.parametrize("family", FAMILIES)
def test_tables_do_not_grow_with_n(family, yes, monkeypatch):
    monkeypatch.setattr(transitions, "_MOST_PATIENCE", 1)  # so that both sizes get the same shortcuts
    small = certified(FAMILIES[family](50, yes).to_json())
    large = upe_ref.solve(FAMILIES[family](400, yes), engine="dp", decide_only=True)
    assert small.extendable == large.extendable == yes
    assert large.stats.widest_table == small.stats.widest_table > 0


def test_without_classes_tables_grow_and_nothing_is_assumed():
    data = FAMILIES["twin"](20, False).to_json()
    with_classes, without = certified(data), certified(data, classes=False)
    assert without.stats.widest_table > with_classes.stats.widest_table
    assert "enclosed-sets" in checker.check(data, with_classes.certificate()).assumptions
    assert not checker.check(data, without.certificate()).assumptions


def test_a_compact_refutation_differs_only_in_its_rejections():
    data = FAMILIES["twin"](12, False).to_json()
    result = certified(data)
    full, compact = result.certificate(), result.certificate(compact=True)
    listed = [
        step.pop("rejected", []) for failure in full["refutation"]["failures"] for step in failure["steps"]
    ]
    assert any(listed)
    assert full == compact
    assert checker.check(data, compact).valid


@pytest.mark.parametrize("yes", [True, False])
@pytest.mark.slow
def test_deep_instances_need_no_deep_stack(yes):
    assert certified(FAMILIES["tail"](sys.getrecursionlimit() + 200, yes).to_json()).extendable == yes


def test_many_components_in_faces_of_their_own_do_not_multiply():
    """Each rung can go inside or outside. The last is part of a K5, whatever the others chose."""
    rungs = 40
    points = {"a0": (0, 0)}
    drawn, missing = [], []
    for i in range(rungs):
        points |= {f"l{i}": (-1, 3 * i + 1), f"r{i}": (1, 3 * i + 2), f"a{i + 1}": (0, 3 * i + 3)}
        drawn.append(f"a{i}>l{i} a{i}>r{i} l{i}>a{i + 1} r{i}>a{i + 1}")
        missing.append(f"a{i}>a{i + 1}")
    missing.append(f"l{i}>r{i} a{i}>X l{i}>X X>r{i} X>a{i + 1}")
    result = certified(instance_data(points, " ".join(drawn), " ".join(missing)))
    assert not result.extendable
    assert len(result.certificate()["refutation"]["cases"]) < rungs


def test_deciding_gives_no_certificate():
    result = upe_ref.solve(FAMILIES["twin"](12, False), decide_only=True)
    with pytest.raises(upe_ref.UpeError, match="decide_only"):
        result.certificate()


def test_a_limit_is_not_a_verdict():
    with pytest.raises(upe_ref.LimitError):
        upe_ref.solve(FAMILIES["twin"](12, False), engine="dp", timeout=1e-9)


@pytest.mark.slow
def test_only_a_drawing_that_is_asked_for_is_polished():
    instance = FAMILIES["spine"](12, True)
    result = upe_ref.solve(instance)
    plain = result.certificate()
    shown = result.drawing.to_json()
    assert checker.check(instance.to_json(), plain).valid and plain["drawing"] != shown
    assert result.certificate()["drawing"] == shown
    assert upe_ref.solve(instance).certificate(polish=True)["drawing"] == shown
