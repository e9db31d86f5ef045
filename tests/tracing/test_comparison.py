import json
import random
import re
from contextlib import contextmanager

import pytest

import upe_ref
from tests.building import instance_data
from tests.tracing.samples import ROOT, compare, traced, triangle, with_enclosed_sets, with_fresh_names
from upe_ref.paper import algorithm, s4_strips
from upe_ref.paper.choices import WallChoice
from upe_ref.tracing import problems
from upe_ref.tracing.errata import ErratumSearch

ORDERED = {"word", "corner", "walk", "ties", "order", "names", "setup", "streamlined", "gate"}
EMPTY = {"word": [], "placed": [], "routed": [], "pending": []}


@pytest.fixture(autouse=True)
def without_the_search_for_errata(monkeypatch):
    """It repeats each comparison many times, and has its own tests."""
    monkeypatch.setattr(ErratumSearch, "diagnosis", lambda *_: None)


def shuffled(data, rng):
    if isinstance(data, dict):
        keys = rng.sample(list(data), len(data))
        return {key: data[key] if key in ORDERED else shuffled(data[key], rng) for key in keys}
    if isinstance(data, list) and not (len(data) == 2 and isinstance(data[0], str)):
        return [shuffled(item, rng) for item in rng.sample(data, len(data))]
    return data


@contextmanager
def subdividing(monkeypatch, wall):
    """As a program would that does not subdivide the walls on which it puts the spikes."""

    def streamline(face, choices):
        return s4_strips._subdivide(s4_strips._add_spikes(face, choices.wall), wall)

    with monkeypatch.context() as patch:
        for module in (algorithm, problems):
            patch.setattr(module, "streamline", streamline)
        yield


def fork(trace):
    """Of the triangle: it has two children, two records and many rejections."""
    return trace["problems"][0]["strips"][-4]


def only(trace, strips):
    problem = {key: value for key, value in trace["problems"][-1].items() if key not in ("verdict", "edges")}
    return {"format": trace["format"], "names": trace["names"], "problems": [problem | {"strips": strips}]}


@pytest.mark.parametrize(
    ("instance", "wall", "other", "root"),
    [
        (triangle, "left", WallChoice.RIGHT, 1),
        (with_enclosed_sets, "right", WallChoice.LEFT, 0),
        (with_fresh_names, "right", WallChoice.ALTERNATE, -1),
    ],
)
def test_another_program_agrees(monkeypatch, instance, wall, other, root):
    """It has other choices, other subdivided walls, other fresh names and another order of lists."""
    with subdividing(monkeypatch, other):
        ties = list(instance().drawn.vertices)[::-1]
        theirs = upe_ref.trace(instance(), wall=wall, root=root, ties=ties).to_json()
    text = re.sub(r'"(bend|top|frame|M)(\d)"', r'"\2 \1"', json.dumps(theirs))
    theirs = shuffled(json.loads(text), random.Random(0))
    comparison = compare(instance, theirs)
    assert comparison.difference is None
    strips = sum(len(problem["strips"]) for problem in theirs["problems"])
    assert comparison.compared["tables"] > strips // 2 and comparison.compared["rejections"]


def test_free_choices_change_the_trace_and_are_taken_from_it():
    usual = traced(with_fresh_names)
    assert usual["ties"] == ["a", "b"]
    theirs = upe_ref.trace(with_fresh_names(), root=1, wall="right", ties=["b"], words="printed").to_json(
        rejected=False
    )
    assert theirs["ties"] == ["b", "a"] and theirs["problems"][0]["root"] != usual["problems"][0]["root"]
    assert upe_ref.trace(with_fresh_names(), against=theirs).to_json(rejected=False) == theirs
    del theirs["ties"]
    assert compare(with_fresh_names, {key: theirs[key] for key in ("format", "names", "setup")}).agrees


def test_one_table_alone():
    trace = traced(triangle)
    for strip in trace["problems"][0]["strips"][:-1:6]:
        theirs = only(trace, [{"name": strip["name"], "table": strip["table"][:-1]}])
        assert compare(triangle, theirs).difference.record == strip["table"][-1]


@pytest.mark.parametrize("field", ["walk", "internal", "external", "interesting", "enclosed", "bundles"])
@pytest.mark.parametrize("side", ["region", "rest"])
def test_regions_are_compared(field, side):
    instance = triangle if field == "bundles" else with_enclosed_sets
    trace = traced(instance)
    strip = next(strip for strip in trace["problems"][-1]["strips"] if strip.get(side, {}).get(field))
    theirs = only(trace, [{"name": strip["name"], side: {field: strip[side][field][1:]}}])
    assert compare(instance, theirs).difference.place == f"problems[0].strips[0].{side}.{field}"


def swap(children):
    children["upper"], children["lower"] = children["lower"], children["upper"]


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        (lambda t: t.update(verdict="no"), "verdict", "ours is yes"),
        (lambda t: t.update(refusal="a cycle"), "refusal", "ours is none"),
        (lambda t: t["setup"]["missing"]["edges"].pop(), "setup", "only ours has {A->x}"),
        (lambda t: t["problems"][0].update(verdict="no"), "problems[0].verdict", "ours is yes"),
        (lambda t: t["problems"][0]["edges"].pop(), "edges", "only ours has {s->A}"),
        (lambda t: t["problems"][0].update(missing=["s"]), "missing", "whole components"),
        (lambda t: t["problems"][0]["face"].update(side="right"), "face", "no inner face"),
        (lambda t: t["problems"][0]["root"].update(part="tip"), "root", "has a neighbour"),
        (lambda t: t["problems"][0]["root"].update(part="base"), "root", "no leaf"),
        (lambda t: t["problems"][0]["strips"][-1].update(table=[]), "table", "is the root"),
        (lambda t: fork(t)["name"].update(top="x"), "name", "no such strip"),
        (lambda t: fork(t)["name"].update(piece=2, of=2), "name", "at least k + 2"),
        (lambda t: fork(t).update(kind="non-polar"), "kind", "ours is opposite-sided"),
        (lambda t: fork(t).update(parent=None), "parent", "pocket"),
        (lambda t: fork(t).update(lies="above"), "lies", "ours is below"),
        (lambda t: swap(fork(t)["children"]), "children", "beside"),
        (lambda t: fork(t)["table"].pop(0), "table", "passes every check with the upper child's"),
        (lambda t: fork(t)["table"].append(EMPTY), "table", "fails condition 2"),
        (lambda t: fork(t)["table"].append(EMPTY | {"placed": ["s"]}), "table", "no missing vertex or leg"),
        (lambda t: fork(t)["rejected"][0].update(condition=6), "rejected[0]", "fails only condition 5"),
        (lambda t: fork(t)["rejected"][-1].update(check=4), "]", "fails only check 1"),
    ],
)
def test_a_change_is_found(change, place, words):
    theirs = traced(triangle)
    change(theirs)
    difference = compare(triangle, theirs).difference
    assert difference.place.endswith(place) and words in difference.what + difference.why
    assert difference.why


@pytest.mark.parametrize(
    ("change", "place", "words"),
    [
        (
            lambda p: p["face"].pop("side"),
            "face",
            'lacks its "side": s->r is a drawn edge, so add "side": "left"',
        ),
        (lambda p: p["root"].pop("side"), "root", 'lacks its "side"'),
        (lambda p: p["strips"][-4]["name"].pop("side"), "name", 'lacks its "side"'),
        (lambda p: p["strips"][-4]["parent"].pop("side"), "parent", 'lacks its "side"'),
        (lambda p: p["strips"][-4]["children"]["lower"].pop("side"), "children", 'lacks its "side"'),
        (lambda p: p["face"].update(side="right"), "face", '"side" must be "left"'),
        (lambda p: p["face"].update(bottom="r", top="x"), "face", 'leave out "side"'),
        (lambda p: p["face"].update(bottom="r", top="s"), "face", "are swapped"),
        (lambda p: p["face"].update(top="t"), "face", "there are {s..r left, x..t left, x..t right}"),
        (lambda p: p["root"].pop("part"), "root", '"part" must be "pocket" or "tip"'),
    ],
)
def test_a_wrong_name_says_what_is_missing(change, place, words):
    theirs = traced(triangle)
    change(theirs["problems"][0])
    difference = compare(triangle, theirs).difference
    assert difference.place.endswith(place) and words in difference.why


def test_an_acceptable_record_is_refused_by_a_check():
    trace = traced(triangle)
    strip = next(strip for strip in trace["problems"][0]["strips"] if strip["name"]["bottom"] == "r")
    strip["table"].append({"word": ["A"], "placed": ["A"], "routed": [["A", "x"]], "pending": [[["s", "A"]]]})
    assert "fails check 1 " in compare(triangle, trace).difference.why


def test_the_difference_nearest_the_leaves_comes_first():
    theirs = traced(triangle)
    strips = theirs["problems"][0]["strips"]
    fork(theirs)["table"] = strips[0]["table"] = []
    strips.reverse()
    assert compare(triangle, theirs).difference.place == f"problems[0].strips[{len(strips) - 1}].table"


def test_some_fields_of_records():
    trace = traced(triangle)
    strip = {"name": fork(trace)["name"], "table": [{"word": []}, {"word": [["A"]]}]}
    assert compare(triangle, only(trace, [strip])).compared == {"tables": 1, "records": 2}
    strip["table"].pop()
    assert compare(triangle, only(trace, [strip])).difference.record == {"word": ["A"]}


def test_a_branch_that_our_search_did_not_try():
    instance = upe_ref.load(ROOT / "proofs_notes/errata/program-without-leaves.json")
    branch = {"order": [], "left": [], "right": []}
    theirs = {"format": "upe-trace/1", "problems": [{"face": "outer", "branch": branch, "verdict": "no"}]}
    assert upe_ref.trace(instance, against=theirs).comparison.agrees
    branch["order"] = ["A"]
    assert upe_ref.trace(instance, against=theirs).comparison.difference.place == "problems[0].branch"


def test_nothing_compared_is_no_agreement():
    trace = traced(triangle)
    name = fork(trace)["name"]
    pocket = {"name": trace["problems"][0]["strips"][2]["name"] | {"piece": 1, "of": 1}, "table": []}
    for strips in ([], [{"name": name, "rejected": [], "region": {}, "x-table": []}], [pocket]):
        with pytest.raises(upe_ref.InputError, match="nothing to compare"):
            compare(triangle, only(trace, strips))


def test_a_foot_that_cuts_off_a_new_leaf(monkeypatch):
    """The spike right of the edge As stands on the wall of the cell A..B, whose lower half becomes a leaf."""
    points = {
        "A": (0, -12),
        "r": (12, -1),
        "B": (1, 0),
        "s": (4, 1),
        "l": (-12, 2),
        "v": (2, 3),
        "t": (0, 12),
    }
    data = instance_data(points, "A>r r>t A>l l>t A>s s>v B>v", "A>X X>B")
    instance = upe_ref.Instance.from_json(data)
    with subdividing(monkeypatch, WallChoice.RIGHT):
        theirs = upe_ref.trace(instance).to_json(rejected=False)
    cell = [strip for strip in theirs["problems"][0]["strips"] if strip["name"]["top"] == "B"]
    assert [strip["kind"] for strip in cell if strip["name"]["bottom"] == "A"][:2] == ["same-sided"] * 2
    assert upe_ref.trace(instance, against=theirs).comparison.difference is None
