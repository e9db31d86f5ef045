"""The kernel's checkers for cycles, descents, clauses and Kuratowski subgraphs, and the evidence for them.

The long runs are trials/coq_refutations.py and trials/coq_kuratowski.py.
"""

import re
from functools import reduce
from importlib import import_module
from itertools import combinations, product
from pathlib import Path
from random import Random

import pytest

from tests.checker.documents import instance, no
from tests.coq.programs import needs_coq
from tests.trials import coq_refutations as trial
from tests.trials.coq_kuratowski import K5, K33, PRISM, claim, judge
from tests.trials.forgeries.clauses import denying
from tests.trials.forgeries.trial import Claim
from upe_ref import Instance, solve
from upe_ref.coq import refutations
from upe_ref.generators.families import twin

NOTES = Path(__file__).parents[2] / "proofs_notes"
POINTS = {"s": [0, 0], "t": [0, 4], "l": [-1, 1], "r": ["9/2", 1], "p": [3, 2], "q": [3, 3]}
SCENE = instance(POINTS, [{"from": "s", "to": "t", "bends": [[2, 2]]}], "lA AB Bt rC Cq sD Dt")
CURVES = [{"segment": [0, 0]}, {"segment": [0, 1]}, {"path": [0, 1, 2]}, {"path": [3, 4]}, {"point": "p"}]
CURVES += [{"path": [5]}, {"path": [6]}]
LOWER, UPPER, FROM_L, R_TO_Q, POINT, TO_D, FROM_D = range(7)
AT_D = [["left", TO_D, R_TO_Q], ["left", R_TO_Q, FROM_D], ["below", 1, "D"], ["below", "D", 3]]
AT_BEND = [["left", LOWER, R_TO_Q], ["left", R_TO_Q, UPPER]]
TRUE_DENIALS = [
    [["left", LOWER, FROM_L]],  # an end beside a segment
    [["left", R_TO_Q, UPPER]],
    [["left", POINT, UPPER]],  # a point level with a bend
    [["left", R_TO_Q, FROM_L]],  # two level ends
    [["below", 2, 1]],
    [["below", 4, "D"]],
    [["below", "A", 1], ["below", 2, "A"]],
    AT_D,
    AT_BEND,
]
FALSE_DENIALS = [
    [["left", FROM_L, LOWER]],
    [["left", UPPER, POINT]],
    [["left", POINT, R_TO_Q]],  # A path is not known between its ends.
    [["left", R_TO_Q, POINT]],
    [["left", LOWER, UPPER]],  # a common end
    [["below", 3, "D"]],
    [["below", "D", "D"]],
    [["below", 0, 1], ["left", 1, 0]],
    AT_D[:3],
    [*AT_D[:2], AT_D[3]],
    [AT_BEND[0], ["left", R_TO_Q, POINT]],
    [],
]
FALSE_CURVES = [{"point": "p"}, {"point": "A"}, {"segment": [0, 1]}, {"segment": [0, 2]}, {"segment": [1, 0]}]
WALKS = instance({"a": [0, 0], "b": [1, 0], "c": [0, 1]}, "ac", "aA Ab Ac AB BA")


def written_claims():
    yield Claim("true", *denying(SCENE, CURVES, TRUE_DENIALS))
    yield from (Claim("false", *denying(SCENE, CURVES, [denials])) for denials in FALSE_DENIALS)
    yield from (Claim("false", *denying(SCENE, [*CURVES, curve], [])) for curve in FALSE_CURVES)
    for listed in ([[0, 1], [2]], [[0, 3], [4]], [[0, 3], [1]], [[0, 4]], [[]]):
        curves = [{"path": path} for path in listed]
        yield Claim("false", *denying(WALKS, curves, []))
    for kind, path in (("cycle", [3, 4]), ("descent", [0, 1]), ("descent", [0, 3, 4, 1])):
        yield Claim("true", WALKS, no(kind, edges=path))
    for path in ([], [0], [1], [0, 2], [0, 4], [10**30]):
        yield from (Claim("false", WALKS, no(kind, edges=path)) for kind in ("cycle", "descent"))


@needs_coq
def test_the_kernel_and_the_checker_agree():
    source, refuted = Random(0), twin(12, False)
    data, certificate = refuted.to_json(), solve(refuted, engine="sat").certificate()
    edited = trial.edited_claims(source, data, certificate["refutation"])
    claims = [*written_claims(), Claim("true", data, certificate), *edited, *trial.rule_claims(source)]
    counts, faults = trial.run(claims)
    assert faults == []
    assert set(counts["true"]) == {(True, True)} and set(counts["false"]) == {(False, False)}
    assert set(counts["single rules"]) == {(True, True), (False, False)}
    assert set(counts["edit: remove hint"]) == {(False, False)}
    assert set(counts["edit: repeat literal"]) == {(True, True)}


@pytest.mark.parametrize(("answer", "kind"), [(True, "false"), (False, "true"), (None, "true")])
def test_the_trial_finds_a_kernel_that_does_not_look(monkeypatch, answer, kind):
    monkeypatch.setattr(trial, "kernel_accepts", lambda claims: [answer] * len(claims))
    assert {claim.kind for claim in trial.run(written_claims())[1]} == {kind}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"curves": None}, "curves must be a list"),
        ({"curves": [{"point": "Z"}]}, "one path, one segment or one vertex"),
        ({"curves": [{"point": "s", "path": [0]}]}, "one path, one segment or one vertex"),
        ({"curves": [{"path": [-1]}]}, "integers from 0"),
        ({"variables": [["below", "s", "A"]]}, "two heights"),
        ({"variables": [["below", 5, "A"]]}, "two heights"),
        ({"variables": [["below", True, "A"]]}, "two heights"),
        ({"inputs": [[1.0]]}, "only integers"),
        ({"steps": [[[]]]}, "a step must be a list of 2"),
    ],
)
def test_what_cannot_be_written_down_is_named(change, cause):
    parts = {"curves": [], "variables": [], "inputs": [], "steps": []} | change
    with pytest.raises(ValueError, match=cause):
        refutations.clause_evidence(Instance.from_json(SCENE), no("clauses", **parts))


def test_a_negative_number_does_not_name_a_drawn_edge():
    with pytest.raises(ValueError, match="integers from 0"):
        refutations.path_evidence(Instance.from_json(WALKS), no("cycle", edges=[-1]))


@pytest.mark.parametrize("page", ["clauses.md", "soundness.md"])
def test_the_guide_names_functions_and_lemmas_that_exist(page):
    rows = [line for line in (NOTES / page).read_text().splitlines() if line.startswith("|")]
    names = re.findall(r"`(\w+)\.([\w.]+)`", "".join(rows))
    assert len(names) > 30
    for module, name in names:
        if module.islower():
            assert callable(reduce(getattr, name.split("."), import_module(f"checker.{module}")))
        else:
            source = (NOTES / "coq" / f"{module}.v").read_text()
            assert re.search(rf"(Definition|Lemma|Theorem|Corollary) {name}\b", source), (module, name)


TRUE = [K5, K33, ["DXA", *K33[1:]], [*K5, "BXA"]]
FALSE = [
    [],
    K5[1:],
    K33[1:],
    PRISM,
    list(combinations("ABCD", 2)),
    list(product("ABC", "DE")),
    [*K5[1:], K5[1]],
    [*K5, "AXA"],
    [*K33, "AB"],
    ["ACB", *K5[1:]],
    ["AXD", *K33[1:-1], "CXF"],
]


@needs_coq
def test_the_kernel_and_the_checker_agree_on_kuratowski_subgraphs():
    claims = [*map(claim, TRUE + FALSE), claim(K33, K33[1:])]
    assert judge(claims) == [(True, True)] * len(TRUE) + [(False, False)] * (len(FALSE) + 1)


@pytest.mark.parametrize(
    ("paths", "cause"),
    [(None, "a list"), ([["A"]], "two or more"), ([["A", "Z"]], "'Z'"), ([["A", []]], "vertex")],
)
def test_paths_that_cannot_be_written_down_are_named(paths, cause):
    with pytest.raises(ValueError, match=cause):
        refutations.kuratowski_evidence(Instance.from_json(claim(K5)[0]), {"refutation": {"paths": paths}})
