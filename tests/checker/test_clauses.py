"""Cases of the clausal rules that `make mutation` found missing from tests/engines/sat."""

import pytest

from checker import check
from tests.checker.documents import instance, no

POINTS = {"s": [0, 0], "t": [0, 4], "l": [-1, 1], "r": [4, 1], "q": [3, 3], "u": [9, 3]}
SCENE = instance(POINTS, [{"from": "s", "to": "t", "bends": [[2, 2]]}], "lA AB Bt rC Cq")
CURVES = [{"segment": [0, 0]}, {"segment": [0, 1]}, {"path": [0, 1, 2]}, {"path": [3, 4]}]
LOWER, UPPER, FROM_L, R_TO_Q = range(4)


def is_fact(claim, curves=CURVES, scene=SCENE):
    proof = no("clauses", curves=curves, variables=[claim], inputs=[[1]], steps=[])
    reason = check(scene, proof).reason
    assert "not the empty clause" in reason or "neither rule" in reason
    return "not the empty clause" in reason


@pytest.mark.parametrize(("left", "right"), [(FROM_L, LOWER), (LOWER, R_TO_Q), (UPPER, R_TO_Q)])
def test_an_end_beside_a_segment(left, right):
    assert is_fact(["left", left, right])
    assert not is_fact(["left", right, left])


def test_ends_that_are_one_unit_apart():
    scene = instance({"a": [0, 0], "b": [1, 0]})
    assert is_fact(["left", 0, 1], [{"point": "a"}, {"point": "b"}], scene)
    scene = instance({"s": [0, 0], "t": [1, 2], "p": [1, 1]}, "st")
    assert is_fact(["left", 0, 1], [{"segment": [0, 0]}, {"point": "p"}], scene)


@pytest.mark.parametrize("orders", [("left", "left"), ("below", "left"), ("left", "below")])
def test_a_split_does_not_take_levels_for_curves(orders):
    scene = instance({"s": [0, 0], "p": [1, 1], "t": [0, 2]}, "", "pA st pB")
    curves, variables = [{"path": [edge]} for edge in range(3)], [[orders[0], 0, 1], [orders[1], 1, 2]]
    proof = no("clauses", curves=curves, variables=variables, inputs=[[-1, -2]], steps=[])
    assert ("neither rule" in check(scene, proof).reason) == ("below" in orders)


def test_no_hint_follows_the_conflict():
    parts = {"curves": [{"path": [0]}], "variables": [["below", "A", "B"]], "inputs": [[1]]}
    assert "leaves 0" in check(instance({}, "", "AB"), no("clauses", **parts, steps=[[[1], [0, 0]]])).reason


def test_a_path_rises_to_its_last_vertex():
    assert is_fact(["below", "A", "C"], [{"path": [0, 1]}], instance({}, "", "AB BC"))


@pytest.mark.parametrize(
    ("proof", "reason"),
    [
        (no("clauses", curves=[], variables=[[[], 0, 1]]), "variable 1"),
        (no("clauses", curves=[{"point": []}], variables=[]), "one drawn vertex"),
        (no("clauses", curves=[{"point": "u"}] * 2, variables=[]), "twice"),
        (no("kuratowski", paths=[["s"]]), "two or more"),
        (no("kuratowski", paths=[["s", []]]), "two or more"),
    ],
)
def test_a_fault_is_named(proof, reason):
    assert reason in check(SCENE, proof).reason
