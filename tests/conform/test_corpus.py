"""The stored corpus is certified, and is what the guide says."""

import json
from collections import Counter
from hashlib import sha256

import pytest

import checker
from tests.conform.running import CASES, ROOT
from upe_ref import InputError, Instance, solve
from upe_ref.conform import corpus
from upe_ref.conform.reference import tags_of
from upe_ref.conform.tags import BEYOND, ORIGINS, Tag
from upe_ref.paper.s2_problem import meets_premises

OF_OUR_PROGRAM = {Tag.BUNDLES, Tag.ENCLOSED_SETS}


@pytest.mark.parametrize("case", CASES.values(), ids=str)
def test_certificate_verdict_and_tags(case):
    report = checker.check(case.instance, json.loads(case.proof))
    assert report.verdict == case.verdict, report.reason
    instance = Instance.from_json(case.instance)
    engine = "auto" if case.tags & {Tag.SCATTERED, Tag.NOTHING_DRAWN} else "dp"
    if instance.k <= 5 or case.tags.isdisjoint({Tag.LADDERS, Tag.WINDING}):  # a rebuild solves the rest
        assert solve(instance, engine=engine, decide_only=True).extendable == case.extendable
    assert tags_of(instance) - OF_OUR_PROGRAM == case.tags - ORIGINS - OF_OUR_PROGRAM
    assert meets_premises(instance) == case.tags.isdisjoint(BEYOND)


def test_the_make_up_of_the_default_set():
    cases = corpus()
    noes = [case for case in cases if not case.extendable]
    assert len(cases) >= 300
    assert 2 * len(noes) == len(cases)
    assert 100 * sum(Tag.EASY_NO in case.tags for case in noes) <= 15 * len(noes)
    assert all(case.tags.isdisjoint(BEYOND) for case in cases)


def test_cases_are_small_distinct_and_in_order():
    cases = corpus(beyond=True)
    assert len(CASES) == len({case.text for case in cases}) == len(cases)
    sizes = [case.size for case in cases]
    assert sizes == sorted(sizes) and sizes[-1][0] <= 40


def test_every_tag_is_in_use_with_both_verdicts():
    uses = Counter((tag, case.extendable) for case in CASES.values() for tag in case.tags)
    lacking = {(tag, verdict) for tag in Tag for verdict in (True, False) if not uses[tag, verdict]}
    assert lacking <= {(Tag.EASY_NO, True), (Tag.CYCLE, True), (Tag.NEAR_TIES, False), (Tag.SEARCHED, False)}


def test_the_errata_are_in_it():
    for row in map(json.loads, (ROOT / "tests/data/errata.jsonl").read_text().splitlines()):
        case = CASES[row["name"]]
        assert (case.instance, case.verdict) == (row["instance"], row["verdict"])


def test_released_cases_keep_their_names_instances_and_tags():
    def digest(case):
        content = json.dumps([case.verdict, sorted(case.tags), case.instance])
        return sha256(content.encode()).hexdigest()[:12]

    released = dict(map(str.split, (ROOT / "tests/data/released_cases.txt").read_text().splitlines()))
    assert len(released) >= 508
    assert {name: digest(CASES[name]) for name in released} == released


def test_every_kind_of_certificate_is_in_the_default_set_but_a_cycle():
    def kinds(cases):
        return {json.loads(case.proof)["refutation"]["kind"] for case in cases if not case.extendable}

    assert kinds(corpus()) == {"descent", "tables", "clauses", "kuratowski"}
    assert "cycle" in kinds(corpus("cycle"))
    assert any('"rejected"' in case.proof for case in corpus())


def test_near_ties_become_ties_as_floats():
    for case in corpus("near-ties"):
        heights = [point.y / point.w for point in case.parsed().skeleton.points]
        assert Tag.TIES not in case.tags and len(set(heights)) < len(heights)


def test_tables_grow_only_without_classes():
    """The noes show it. A yes is found in a beam, which caps its tables."""

    def widths(classes):
        chosen = [case.parsed() for case in corpus("growing-tables") if not case.extendable]
        return [
            solve(each, engine="dp", decide_only=True, classes=classes).stats.widest_table for each in chosen
        ]

    small, medium, large = widths(False)
    assert small < medium < large and len(set(widths(True))) == 1


def test_choosing_by_tags():
    chosen = corpus(["bends", "inner-face"], skip=["ties"])
    assert all({"bends", "inner-face"} <= case.tags and "ties" not in case.tags for case in chosen)
    assert all(case.tags & BEYOND == {"scattered"} for case in corpus("scattered"))
    assert len(corpus("ties")) + len(corpus(skip="ties")) == len(corpus()) < len(CASES)


@pytest.mark.parametrize(
    ("tags", "skip", "message"),
    [(["tie"], [], "no tag 'tie'"), (["ties"], ["ties"], "both"), (["errata", "figures"], [], "no case")],
)
def test_a_choice_that_would_test_nothing_is_refused(tags, skip, message):
    with pytest.raises(InputError, match=message):
        corpus(tags, skip=skip)


def test_verify_takes_every_form_of_a_right_answer():
    case = CASES["step3-fork"]
    for answer in (False, "no", "NO", json.loads(case.proof)):
        assert case.verify(answer) is None


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (True, "wrong-verdict"),
        ("yes", "wrong-verdict"),
        ({"verdict": "yes"}, "wrong-verdict"),
        ({"verdict": "no"}, "invalid-certificate"),
        ({"verdict": []}, "invalid-certificate"),
        (None, "unreadable-output"),
        (0, "unreadable-output"),
        ("unknown", "unreadable-output"),
    ],
)
def test_verify_names_the_fault(answer, fault):
    with pytest.raises(AssertionError, match=f"step3-fork: {fault}"):
        CASES["step3-fork"].verify(answer)
