"""Refutations by clauses and by Kuratowski subgraphs that must be refused."""

import json
import re
from copy import deepcopy
from itertools import combinations, pairwise, permutations
from pathlib import Path
from random import Random

import jsonschema
import pytest

import checker
from checker.instance import read_instance
from checker.limits import Budget as CheckerBudget
from checker.limits import Fault
from checker.orders import Orders
from tests.checker.documents import instance, no
from tests.engines.sat.cases import extends, refuted, twins
from upe_ref import Instance, solve
from upe_ref.engines.sat import formula
from upe_ref.engines.sat.cadical import Cadical
from upe_ref.model.budget import Budget

CERTIFICATES = Path(__file__).parents[3] / "certificates"
K33 = [[a, b] for a in "ABC" for b in "DEF"]


def check(data, proof, **options):
    return checker.check(data, no(**proof), **options)


def drop_clause(proof, number):
    """Remove a clause and its uses, so that the other hints still name the same clauses."""
    inputs = len(proof["inputs"])
    del proof["inputs" if number < inputs else "steps"][number if number < inputs else number - inputs]
    for step in proof["steps"]:
        step[1] = [hint - (hint > number) for hint in step[1] if hint != number]


def remove_input(source, proof):
    drop_clause(proof, source.randrange(len(proof["inputs"])))


def remove_step(source, proof):
    drop_clause(proof, len(proof["inputs"]) + source.randrange(len(proof["steps"])))


def remove_hint(source, proof):
    hints = source.choice(proof["steps"])[1]
    del hints[source.randrange(len(hints))]


def hint_at_itself(source, proof):
    step = source.randrange(len(proof["steps"]))
    proof["steps"][step][1] = [len(proof["inputs"]) + step]


def negate_input_literal(source, proof):
    clause = source.choice(proof["inputs"])
    clause[source.randrange(len(clause))] *= -1


def negate_step_literal(source, proof):
    clause = source.choice([clause for clause, _ in proof["steps"] if clause] or proof["inputs"])
    clause[source.randrange(len(clause))] *= -1


FORGERIES = [
    remove_input,
    remove_step,
    remove_hint,
    hint_at_itself,
    negate_input_literal,
    negate_step_literal,
]


def test_genuine_proofs_are_valid_and_fit_the_schema():
    schema = json.loads((CERTIFICATES / "schemas/certificate.schema.json").read_text())
    validator = jsonschema.Draft202012Validator(schema)
    assert len(refuted()) > 25
    for data, proof, _ in refuted():
        report = check(data, proof)
        assert (report.verdict, report.assumptions) == ("no", ())
    for proof in [*(proof for _, proof, _ in refuted()[::5]), {"kind": "kuratowski", "paths": K33}]:
        validator.validate(no(**proof))


def test_the_example_in_the_specification():
    blocks = re.findall(r"```json\n(.*?)```", (CERTIFICATES / "clauses.md").read_text(), re.DOTALL)
    assert check(*map(json.loads, blocks))


@pytest.mark.parametrize("forge", FORGERIES)
def test_damaged_proofs(forge):
    source = Random(forge.__name__)
    for data, proof, _ in refuted() * 4:
        forge(source, forged := deepcopy(proof))
        assert not check(data, forged), (data, forged)


def test_no_proof_fits_the_twin_that_extends():
    """The twin lacks the last edge, so it gets a harmless one with that number."""
    for _, proof, twin in refuted():
        assert not check(twin, proof)
        for edge in twin["missing"]["edges"]:
            doubled = deepcopy(twin)
            doubled["missing"]["edges"].append(edge)
            assert not check(doubled, proof)


def test_no_proof_survives_a_move_that_makes_room():
    source, extendable = Random(0), 0
    for data, proof, _ in refuted() * 6:
        moved = deepcopy(data)
        if vertices := moved["drawn"]["vertices"]:
            vertices[source.choice(list(vertices))][1] = f"{source.randint(-1, 9)}/2"
            if report := check(moved, proof):
                assert not extends(Instance.from_json(moved), "sweep")
            elif report.reason.startswith("clause"):
                extendable += extends(Instance.from_json(moved))
    assert extendable > 3


def test_a_false_input_clause():
    for _, _, twin in refuted():
        if len(heights := twin["missing"]["vertices"][:2]) == 2:
            variables = [["below", *heights]]
            for inputs, hints in (([[1], [-1]], [0, 1]), ([[]], [0])):
                proof = {"curves": [], "variables": variables, "inputs": inputs, "steps": [[[], hints]]}
                assert "neither rule" in check(twin, {"kind": "clauses", **proof}).reason


def test_proofs_from_a_solver_that_mistakes_left_for_right(monkeypatch):
    extendable = [twins("connected", seed).yes for seed in range(30)]
    turn = formula.turn
    monkeypatch.setattr(formula, "turn", lambda *points: -turn(*points))
    wrong = [result for yes in extendable if not (result := solve(yes, engine="sat"))]
    assert len(wrong) > 3
    assert not any(checker.check(result.instance.to_json(), result.certificate()) for result in wrong)


def everything_the_rules_allow(data):
    """Each accepted clause among all short cycles, and all splits with any of their premises."""
    parsed = Instance.from_json(data)
    names = dict(enumerate(parsed.skeleton.level)) | dict(
        enumerate(parsed.missing_vertices, len(parsed.skeleton.level))
    )
    heights = list(dict.fromkeys(names.values()))
    edges = data["drawn"]["edges"]
    curves = [
        {"segment": [e, i]} for e, edge in enumerate(edges) for i in range(len(edge.get("bends", ())) + 1)
    ]
    curves += [{"path": [edge]} for edge in range(len(parsed.missing_edges))]
    variables = [["below", *pair] for pair in combinations(heights, 2)]
    variables += [["left", *pair] for pair in combinations(range(len(curves)), 2)]
    budget = CheckerBudget(checker.Limits(max_work=None))
    orders = Orders(read_instance(data, budget), curves, variables, budget)
    denial = {claim: -literal for literal, claim in orders.claims.items()}
    candidates = [[literal] for literal in orders.claims]
    for order, items in (("below", heights), ("left", range(len(curves)))):
        for a, b, c in permutations(items, 3):
            two = [denial[order, a, b], denial[order, b, c]]
            candidates += [two, [*two, denial[order, c, a]]]
            for height in heights if order == "left" and {*parsed.arcs[a]} & {*parsed.arcs[c]} else ():
                tail, head = (names[end] for end in parsed.arcs[b])
                if height not in (tail, head):
                    under, over = denial["below", tail, height], denial["below", height, head]
                    candidates += [[*two, under], [*two, over], [*two, under, over]]
    for clause in candidates:
        try:
            orders.confirm(clause)
        except Fault:
            continue
        yield clause


@pytest.mark.slow
def test_the_rules_refute_exactly_the_instances_with_no_extension():
    small = [(data, twin) for data, _, twin in refuted() if len(Instance.from_json(data).arcs) <= 12]
    assert len(small) >= 10
    for pair in small[::2]:
        for data, extendable in zip(pair, (False, True), strict=True):
            with Cadical(Budget()) as cadical:
                cadical.add(everything_the_rules_allow(data))
                assert bool(cadical.solve(0)) == extendable


SCENE = instance(
    {"a": [0, 0], "b": [0, 4], "c": [1, 2], "d": [2, 2], "e": [-1, 4], "f": [3, 6]},
    "ab",
    "cA dA AB BC Bf ae af cf ef",
)
WALL, CA, DA, AB, BC, BF, AE, AF, CF, POINT_D, POINT_F = range(11)
CURVES = [{"segment": [0, 0]}, *({"path": [edge]} for edge in range(8)), {"point": "d"}, {"point": "f"}]


def reason(claims, curves=CURVES):
    """Why the clause that denies all the claims is not a refutation."""
    clause = [-variable for variable in range(1, len(claims) + 1)]
    proof = {"kind": "clauses", "curves": curves, "variables": claims, "inputs": [clause], "steps": []}
    return check(SCENE, proof).reason


def left(first, second):
    return ["left", first, second]


def below(first, second):
    return ["below", first, second]


@pytest.mark.parametrize(
    ("claims", "follows"),
    [
        ([below("B", "A")], True),
        ([below("A", "B")], False),
        ([below("C", "A")], False),
        ([below("A", 0), below(2, "A")], True),
        ([below("A", 2), below(0, "A")], False),
        ([below("A", "C"), below("C", 2), below(2, "A")], True),
        ([below("A", "C"), below("C", 2)], False),
        ([below(0, 1), left(1, 0)], False),
        ([left(CA, WALL)], True),
        ([left(WALL, CA)], False),
        ([left(DA, CA)], True),
        ([left(CA, DA)], False),
        ([left(POINT_D, CF)], True),
        ([left(WALL, AE)], True),
        ([left(CA, CF)], False),
        ([left(CF, CA)], False),
        ([left(CA, AF)], False),
        ([left(AF, CA)], False),
        ([left(POINT_F, WALL)], False),
        ([left(WALL, POINT_F)], False),
        ([left(CA, AF), left(AF, CF)], True),
        ([left(CA, AF), left(AE, CF)], False),
        ([left(CA, AF), left(AF, DA)], False),
        ([left(CA, AF), left(AF, DA), below(0, "A")], False),
        ([left(CA, AF), left(AF, DA), below("A", 3)], False),
        ([left(CA, AF), left(AF, DA), below(0, "A"), below("A", 3)], True),
        ([left(CA, AF), left(AF, BC), below(0, "A"), below("A", 3)], False),
        ([left(CA, AF), left(AF, BC), below(0, "B"), below("B", 3)], False),
        ([left(BF, AF), left(AF, CF)], False),
        ([left(AE, AF), left(AF, WALL)], False),
        ([below(CA, 3), below(3, DA), below(2, "A")], False),
    ],
)
def test_rules(claims, follows):
    assert ("not the empty clause" if follows else "neither rule") in reason(claims)


@pytest.mark.parametrize(
    "variable",
    [
        below("A", "A"),
        below("a", "A"),
        below(4, "A"),
        below(True, "A"),
        left(0, 11),
        left("A", 0),
        ["up", 0, 1],
    ],
)
def test_bad_variables(variable):
    assert reason([variable]).startswith("variable 1")


@pytest.mark.parametrize(
    ("curves", "fault"),
    [
        ([{"path": [0]}, {"path": [0]}], "twice"),
        ([{"segment": [0, 0]}, {"segment": [0, 0]}], "twice"),
        ([{"point": "a"}, {"point": "a"}], "twice"),
        ([{"path": [0, 2, 3]}], "neither rule"),
        ([{"path": [0, 2]}, {"path": [1]}], "inner vertex 'A'"),
        ([{"path": [2, 3]}, {"path": [4]}], "inner vertex 'B'"),
        ([{"path": [5, 8]}], "inner vertex 'e'"),
        ([{"path": [0, 3]}], "breaks"),
        ([{"segment": [0, 1]}], "no segment"),
        ([{"segment": [-1, 0]}], "no drawn edge"),
        ([{"point": "A"}], "one drawn vertex"),
        ([{"point": "a", "path": [0]}], "one drawn vertex"),
    ],
)
def test_bad_curves(curves, fault):
    assert fault in reason([], curves)


def test_a_segment_says_nothing_beyond_its_ends():
    for height in (-1, 0, 1, 2, 3):
        data = instance({"a": [0, 0], "b": [0, 2], "p": [1, height]}, "ab")
        curves = [{"segment": [0, 0]}, {"point": "p"}]
        proof = {"kind": "clauses", "curves": curves, "variables": [left(0, 1)], "inputs": [[1]], "steps": []}
        assert ("neither rule" in check(data, proof).reason) == (height in (-1, 3))


def test_paths_may_not_cross_at_a_vertex():
    proof = {"kind": "clauses", "curves": [{"path": [0, 1]}, {"path": [2, 3]}], "variables": []}
    assert "inner vertex 'X'" in check(instance({}, "", "AX XB CX XD"), proof).reason


@pytest.mark.parametrize(
    ("inputs", "steps", "fault"),
    [
        ([], [], "not the empty clause"),
        ([[1]], [[[], []]], "no conflict"),
        ([[1]], [[[], [0]]], "no conflict"),
        ([[1]], [[[], [0, 0]]], "no conflict"),
        ([[1, -1]], [[[], [0, 0]]], "leaves 2"),
        ([[1]], [[[1], [0, 0]]], "leaves 0"),
        ([[1]], [[[], [-1]]], "no earlier clause"),
        ([[1]], [[[0], [0]]], "no literal"),
        ([[True]], [], "no literal"),
    ],
)
def test_bad_steps(inputs, steps, fault):
    proof = {"curves": [{"path": [0]}], "variables": [below("A", "B")], "inputs": inputs, "steps": steps}
    assert fault in check(instance({}, "", "AB"), {"kind": "clauses", **proof}).reason


def test_hints_at_a_long_clause_are_charged():
    steps = [[[1] * 1000, [0]], *[[[1], [1]]] * 1000]
    proof = {"curves": [{"path": [0]}], "variables": [below("A", "B")], "inputs": [[1]], "steps": steps}
    limits = checker.Limits(max_work=100_000)
    assert "--max-work" in check(instance({}, "", "AB"), {"kind": "clauses", **proof}, limits=limits).reason


def kuratowski(paths, edges=None):
    edges = edges or " ".join(a + b for path in paths for a, b in pairwise(path))
    return check(instance({}, "", edges), {"kind": "kuratowski", "paths": paths})


def test_kuratowski_subgraphs():
    k5 = [list(pair) for pair in combinations("ABCDE", 2)]
    prism = [list(pair) for pair in ("AB", "BC", "AC", "DE", "EF", "DF", "AD", "BE", "CF")]
    assert kuratowski(k5) and kuratowski(K33) and kuratowski([list("DXA"), *K33[1:]])
    for forged in (
        k5[1:],
        K33[1:],
        prism,
        [list(pair) for pair in combinations("ABCD", 2)],
        [[a, b] for a in "ABC" for b in "DE"],
        [*k5[1:], k5[1]],
        [list("ACB"), *k5[1:]],
        [list("AXD"), *K33[1:-1], list("CXF")],
    ):
        assert not kuratowski(forged), forged
    assert "no edge" in kuratowski(K33, " ".join(map("".join, K33[1:]))).reason
