"""Small refutations written out from the specification, and ways to spoil them."""

import json
from copy import deepcopy
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from checker import Limits, check
from tests.checker.documents import instance, no, yes

DIAMOND = {"s": [0, 0], "l": [-2, 1], "r": [2, 3], "t": [0, 4]}
SIDES = "sl sr lt rt"
EMPTY = [[], [], []]


def step(kind, *kept, **rest):
    return {"kind": kind, "kept": list(kept), **rest}


# Two missing vertices on a cycle: neither can be placed first.
PLANE = no(
    "tables",
    cases=[{"failure": 0}],
    failures=[{"face": None, "paths": [[0], [1]], "steps": [step("start", EMPTY), step("place", EMPTY)]}],
)

# No place reaches all three level tips from below, so A is allowed nowhere and every table is empty.
FORK = instance({"s": [1, 0], "a": [0, 1], "b": [1, 1], "c": [2, 1]}, "sa sb sc", "Aa Ab Ac")
FORK_KINDS = (
    "start place split place corner cut place corner cut start place corner cut corner cut join "
    "start place corner cut corner cut join merge place"
)
FORK_PROOF = no(
    "tables",
    cases=[{"component": 0, "faces": [[0, 1]]}, {"failure": 0}],
    failures=[{"face": 0, "paths": [[0], [1], [2]], "steps": [step(kind) for kind in FORK_KINDS.split()]}],
)

# The true tables of s -> A -> t in the diamond's inner face. They end in a complete record.
CHORD = instance(DIAMOND, SIDES, "sA At")
CHORD_STEPS = [
    step("corner", [[], [], ["n0"]]),
    step("place", [[], [], ["n0"]], [[0], [], ["o0"]]),
    step("corner", [[], [], ["n0"]]),
    step("cut", [[0], [], []]),
]


def chord_failure(steps):
    failure = {"face": 1, "paths": [[0], [1]], "steps": steps}
    return check(CHORD, no("tables", cases=[{"failure": 0}], failures=[failure]))


def test_cycles_and_descents():
    data = instance({"a": [0, 0], "b": [1, 0], "c": [0, 1]}, "", "aA Ab Ac AB BA cc")
    for kind, path in (("cycle", [3, 4]), ("cycle", [5]), ("descent", [0, 1]), ("descent", [0, 3, 4, 1])):
        assert check(data, no(kind, edges=path)).verdict == "no"
    for kind in ("cycle", "descent", "other"):
        for path in ([], [3], [0, 2], [0], [1], [0, 5], [-1], [6], [False, True], [5.0], "5", None):
            assert not check(data, no(kind, edges=path))


def test_a_failure_in_the_plane_needs_no_connected_drawing():
    assert check(instance({"a": [0, 0], "b": [1, 0]}, "", "AB BA"), PLANE)
    assert "neither dominated nor rejected" in check(instance({}, "", "AB AB"), PLANE).reason
    assert "has a drawn end" in check(instance({"a": [0, 0]}, "", "aA aA"), PLANE).reason


def test_a_component_without_candidates_needs_a_connected_drawing():
    proof = no("tables", cases=[{"component": 0, "faces": []}], failures=[])
    assert check(instance(DIAMOND | {"x": [0, 1], "y": [9, 9]}, SIDES + " sx ry", "xy"), proof)
    assert not check(instance(DIAMOND | {"x": [0, 1], "y": [9, 9]}, SIDES + " sx", "xy"), proof)
    assert "are [0, 1]" in check(CHORD, proof).reason


def test_the_fork_is_refuted_only_while_its_tips_are_level():
    assert check(FORK, FORK_PROOF).verdict == "no"
    for tip in "abc":
        raised = deepcopy(FORK)
        raised["drawn"]["vertices"][tip][1] = "1.000000000000000000000000000001"
        assert not check(raised, FORK_PROOF)


def test_true_tables_of_a_yes_end_in_a_complete_record():
    assert chord_failure(CHORD_STEPS).reason == "failure 0: record 0 of the last step places every vertex"


@pytest.mark.parametrize(("at", "record"), [(0, 0), (1, 0), (1, 1), (2, 0), (3, 0)])
def test_a_record_that_is_left_out_is_found(at, record):
    steps = deepcopy(CHORD_STEPS)
    gone = json.dumps(steps[at]["kept"].pop(record))
    assert f"step {at} ({steps[at]['kind']}): the successor {gone} is neither" in chord_failure(steps).reason


@pytest.mark.parametrize(
    ("at", "key", "value", "reason"),
    [
        (0, "kept", [[[], [], ["n0", "n0"]]], "neither dominated"),
        (1, "kept", [[[], [], ["n0"]], [[0], [], []]], "neither dominated"),
        (0, "kept", [[[1], [], []]], "no vertex 1"),
        (0, "kept", [[[False], [], []]], "no vertex false"),
        (0, "kept", [[[], [0], ["n0"]]], "no group is named 0"),
        (0, "kept", [[[], [], ["e0"]]], "no letter 'e0'"),
        (0, "kept", [[[], [], ["n0", "|"]]], "divider"),
        (0, "kept", [[[], []]], "3 entries"),
        (0, "kept", [[[], [], [["n0"]]]], "no letter"),
        (0, "kept", [[[], [[]], []]], "no group is named"),
        (0, "kept", [[["0"], [], []]], "no vertex '0': write a JSON integer"),
        (0, "kind", "start", "its kind"),
        (0, "ties", [["blocked", 0, 1]], "two live legs"),
        (3, "rejected", [["mismatch", 1, 0]], "is not true"),
        (3, "rejected", [["overlap", 1, 0]], "is not true"),
        (3, "rejected", [["unrouted", 1, 0]], "is not true"),
        (3, "rejected", [["mismatch", 2, 0]], "no main record 2"),
        (3, "rejected", [["mismatch", 0, 0], ["unplaced", EMPTY]], "places every vertex"),
        (1, "rejected", [["overlap", 0, 0]], "no side record"),
        *(
            (3, "rejected", [entry], "cannot have the reason")
            for entry in ([], ["read", EMPTY], ["unplaced", EMPTY, 0], ["other", 0, 0], ["mismatch", 0, 0, 0])
        ),
        *(
            (1, "rejected", [[reason, [[0], [], ["o0"]]]], "is not true")
            for reason in ("unplaced", "unreachable", "stranded", "crossing", "sealed")
        ),
    ],
)
def test_a_spoilt_step_is_named(at, key, value, reason):
    steps = deepcopy(CHORD_STEPS)
    steps[at][key] = value
    assert reason in chord_failure(steps).reason


@pytest.mark.parametrize(
    ("cases", "reason"),
    [
        ([], "no cases"),
        ([{"failure": 0}], "not assigned"),
        ([{"component": 0, "faces": []}], "candidates"),
        ([{"component": 0, "faces": [[0, 1], [0, 2]]}, {"failure": 0}, {"failure": 0}], "candidates"),
        ([{"component": 0, "faces": [[0, 0]]}], "must come later"),
        ([{"component": 0, "faces": [[False, 1]]}, {"failure": 0}], "candidates"),
        ([{"component": False, "faces": [[0, 1]]}, {"failure": 0}], "new component"),
        ([{"component": 0, "faces": [[0, 1]]}, {"failure": 0, "component": 0}], "either a failure or"),
        ([{"component": 1, "faces": [[0, 1]]}, {"failure": 0}], "new component"),
        (
            [{"component": 0, "faces": [[0, 1]]}, {"component": 0, "faces": [[0, 2]]}, {"failure": 0}],
            "new comp",
        ),
        ([{"component": 0, "faces": [[0, 1]]}, {"failure": 1}], "no failure 1"),
        ([{"component": 0, "faces": [[0, 1]]}, {"failure": 0}, {"failure": 0}], "child of no earlier"),
    ],
)
def test_a_spoilt_tree_is_named(cases, reason):
    proof = deepcopy(FORK_PROOF)
    proof["refutation"]["cases"] = cases
    assert reason in check(FORK, proof).reason


@pytest.mark.parametrize(
    ("paths", "reason"),
    [
        ([[0], [0]], "twice"),
        ([[0, 1], [2]], "inner vertex 'A'"),
        ([[1, 3]], "inner vertex 't'"),
        ([[0, 1], [4]], "inner vertex 'A'"),
        ([[]], "empty"),
    ],
)
def test_paths_must_be_disjoint(paths, reason):
    proof = no("tables", cases=[{"failure": 0}], failures=[{"face": 1, "paths": paths, "steps": []}])
    assert reason in check(instance(DIAMOND, SIDES, "sA At Ar tB lA"), proof).reason


def test_a_tie_must_meet_its_rule():
    for rule, valid in (("blocked", True), ("bundle", False), ("enclosed", False), ("other", False)):
        proof = deepcopy(FORK_PROOF)
        proof["refutation"]["failures"][0]["steps"][8]["ties"] = [[rule, 0, 2]]
        assert check(FORK, proof).valid == valid


@pytest.mark.parametrize(
    ("ties", "reason"),
    [
        ([["blocked", 0, 9]], "two live legs"),
        ([["blocked", False, 2]], "two live legs"),
        ([["blocked", 0, 0]], "cannot be tied"),
        ([["blocked", 0, 2], ["blocked", 2, 0]], "cannot be tied"),
    ],
)
def test_a_tie_needs_live_legs_in_two_groups(ties, reason):
    proof = deepcopy(FORK_PROOF)
    proof["refutation"]["failures"][0]["steps"][8]["ties"] = ties
    assert reason in check(FORK, proof).reason


def test_nothing_is_sealed_before_the_split():
    data = instance(FORK["drawn"]["vertices"], "sa sb sc", "Aa Ab Ac Ba")
    for at, word in enumerate((["n1", "n0", "n1"], ["n1", "n0", "n1"], ["n1", "n0", "n1", "|"])):
        proof = deepcopy(FORK_PROOF)
        (failure,) = proof["refutation"]["failures"]
        failure["paths"].append([3])
        failure["steps"][at]["rejected"] = [["sealed", [[], [], word]]]
        assert ("is not true" in check(data, proof).reason) == (at < 2)
    steps = [step("corner", rejected=[["sealed", [[], [], ["n1", "n0", "n1"]]]]), *CHORD_STEPS[1:]]
    proof = no("tables", cases=[], failures=[{"face": 1, "paths": [[0], [1], [2]], "steps": steps}])
    assert "neither dominated" in check(instance(DIAMOND, SIDES, "sA At sB"), proof).reason


@pytest.mark.parametrize(
    ("faces", "reason"),
    [
        ([[0, 3], [1, 3]], "case 3 must come later"),
        ([[0, 1], [1, 3]], "case 1 must come later"),
        ([[0, 3], ["1", 4]], "candidates"),
        ([["0", 3], [1, 4]], "candidates"),
    ],
)
def test_each_branch_has_a_face_and_a_later_child_of_its_own(faces, reason):
    leaf = {"failure": 0}
    proof = deepcopy(PLANE)
    proof["refutation"]["cases"] = [
        {"component": 2, "faces": [[0, 2], [1, 4]]},
        leaf,
        {"component": 3, "faces": faces},
        leaf,
        leaf,
    ]
    assert reason in check(instance(DIAMOND, SIDES, "AB BA st st"), proof).reason


def test_a_face_needs_a_connected_drawing():
    assert (
        "not connected" in check(instance(FORK["drawn"]["vertices"], "sa sb", "Aa Ab Ac"), FORK_PROOF).reason
    )


def test_a_descent_has_drawn_ends():
    for missing in ("aA", "Aa"):
        assert "not drawn" in check(instance({"a": [0, 0]}, "", missing), no("descent", edges=[0])).reason


def test_a_corner_with_many_legs_is_skipped_if_no_order_of_them_can_survive():
    many = " ".join("s" + name for name in "BCDEFGHIJKLM")
    failure = {"face": 1, "paths": [[edge] for edge in range(13)], "steps": [step("corner"), step("place")]}
    proof = no("tables", cases=[], failures=[failure])
    assert check(instance(DIAMOND, SIDES, many + " As"), proof).reason == "there are no cases"


def test_factorial_corners_and_blocks_are_refused_at_the_first_gap():
    names = "ABCDEFGHIJKLMNOP"
    corner = instance(DIAMOND, SIDES, " ".join("s" + name for name in names))
    blocks = instance({}, "", " ".join("Z" + name for name in names))
    paths = [[edge] for edge in range(len(names))]
    for data, face, steps in (
        (corner, 1, [step("corner"), step("place")]),
        (blocks, None, [step("start", EMPTY), step("place", EMPTY)]),
    ):
        proof = no(
            "tables", cases=[{"failure": 0}], failures=[{"face": face, "paths": paths, "steps": steps}]
        )
        assert "neither dominated" in check(data, proof, limits=Limits(max_work=100_000)).reason


def test_the_work_limit_names_its_flag():
    assert "raise --max-work" in check(FORK, FORK_PROOF, limits=Limits(max_work=1000)).reason
    assert check(FORK, FORK_PROOF, limits=Limits(max_work=None))


def test_the_schemas_tell_good_shapes_from_bad():
    folder = Path(__file__).parents[2] / "certificates" / "schemas"
    schemas = [
        json.loads((folder / f"{name}.schema.json").read_text()) for name in ("instance", "certificate")
    ]
    for schema in schemas:
        Draft202012Validator.check_schema(schema)
    instances, certificates = map(Draft202012Validator, schemas)
    assert instances.is_valid(FORK)
    assert not instances.is_valid(instance({"a": ["1/0", 0]}))
    chord = no("tables", cases=[{"failure": 0}], failures=[{"face": 1, "paths": [[0]], "steps": CHORD_STEPS}])
    assert all(
        map(certificates.is_valid, (FORK_PROOF, PLANE, chord, yes(FORK["drawn"]), no("cycle", edges=[0])))
    )
    assert not any(map(certificates.is_valid, (yes(None), no("cycle", edges=[]), no("tables", cases=[]))))
