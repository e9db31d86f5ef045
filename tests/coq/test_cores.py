"""A no from the tables becomes a refutation of the whole instance that Coq can check."""

import sys

import pytest

import checker
from tests.checker.documents import instance, no
from upe_ref import InputError, Instance, LimitError, solve
from upe_ref.coq.cores import provable
from upe_ref.generators.families import FAMILIES
from upe_ref.model.budget import Deadline

TABLES = no("tables", cases=[], failures=[])


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_is_refuted_by_a_few_of_its_edges(family):
    whole = FAMILIES[family](24, False)
    tables = solve(whole, engine="dp").certificate()
    assert tables["refutation"]["kind"] == "tables"
    certificate = provable(whole, tables)
    assert checker.check(whole.to_json(), certificate).verdict == "no"
    used = [edge for curve in certificate["refutation"]["curves"] for edge in curve.get("path", ())]
    assert len(used) <= 8 < len(whole.missing_edges)


@pytest.mark.parametrize(
    ("missing", "kind"),
    [
        ("aX " + " ".join(low + high for low in "ABC" for high in "DEF"), "kuratowski"),
        ("aX XY AB BA", "cycle"),
        ("aX XY bA Aa", "descent"),
    ],
)
def test_a_core_may_fail_for_a_simpler_reason(missing, kind):
    data = instance({"a": [0, 0], "b": [0, 1]}, "ab", missing)
    certificate = provable(Instance.from_json(data), TABLES)
    assert certificate["refutation"]["kind"] == kind
    assert checker.check(data, certificate).verdict == "no"


def test_other_kinds_are_left_alone():
    whole = FAMILIES["twin"](12, True)
    for certificate in (solve(whole).certificate(), no("cycle", edges=[0]), {"verdict": "no"}):
        assert provable(whole, certificate) is certificate


def test_false_tables_are_named():
    with pytest.raises(InputError, match="has an extension"):
        provable(FAMILIES["twin"](12, True), TABLES)


def test_without_the_extra_the_tables_are_kept(monkeypatch):
    monkeypatch.setitem(sys.modules, "pysat", None)
    assert provable(FAMILIES["twin"](12, False), TABLES) is TABLES


def test_the_deadline():
    with pytest.raises(LimitError, match="in the time allowed"):
        provable(FAMILIES["twin"](12, False), TABLES, Deadline.after(-1))
