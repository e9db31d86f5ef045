"""The page's data is that of the certificate, and stays small whatever the instance."""

import re
from collections import Counter

import pytest

from tests.explain.explaining import DIAMOND, FORK, WALLED, explained, instance, page_of, runs_on
from tests.samples import random_border
from upe_ref.engines.dp.records import Reason
from upe_ref.explain import page, runs
from upe_ref.generators.families import FAMILIES


def test_the_tables_are_those_of_the_certificate():
    compared = 0
    for seed in range(25):
        if no := random_border(seed)[1]:
            explanation = explained(no, "dp")
            failures = explanation.answer.certificate["refutation"].get("failures", [])
            for run, failure in zip(runs_on(page_of(explanation)), failures, strict=True):
                assert run["face"] == failure["face"]
                assert any("cannot be drawn" in step.get("outcome", "") for step in run["steps"])
                for shown, step in zip(run["steps"], failure["steps"], strict=True):
                    assert (shown["kind"], shown["keptCount"]) == (step["kind"], len(step["kept"]))
                    assert shown["reasons"] == Counter(entry[0] for entry in step.get("rejected", []))
                    compared += 1
    assert compared > 200


def test_every_reason_has_its_words():
    told = {}
    for seed in range(40):
        html = page_of(explained(random_border(seed)[0], "dp"))
        for run in runs_on(html):
            assert "can be drawn here" in run["steps"][-1]["outcome"]
            told |= {row["reason"]: row["why"] for step in run["steps"] for row in step["rejected"]}
        if len(told) == len(Reason):
            break
    assert set(told) == set(Reason)
    assert len(set(told.values())) == len(Reason)


@pytest.mark.parametrize("upside_down", [False, True])
def test_words_run_from_left_to_right(upside_down):
    """The tooth a is left of b, in a pocket that faces down, or up."""
    points = {"s": (0, -9), "p": (-20, 0), "l": (-10, 10), "m": (0, 0), "r": (10, 12)}
    points |= {"a": (-14, 3), "b": (-8, 3), "q": (12, 6)}
    drawn, missing = "s>p p>l m>l m>r s>q q>r a>l b>l", "s>a s>b"
    if upside_down:
        points = {name: (x, -y) for name, (x, y) in points.items()}
        drawn, missing = drawn[::-1], missing[::-1]
    (run,) = runs_on(page_of(explained(instance((points, drawn), missing))))
    join = next(step for step in run["steps"] if step["kind"] == "join")
    orders = {re.sub("[^ab]", "", "".join(name for _, name in record["word"])) for record in join["kept"]}
    assert "ab" in orders
    assert "ba" not in orders


@pytest.mark.parametrize(
    ("drawn", "missing", "why"),
    [
        (({"a": (0, 0), "b": (1, 1)}, ""), "a>b", "the drawn part is not connected"),
        (({}, ""), "A>B", "the drawn part is empty"),
        (DIAMOND, "t>s", "the path above settles the answer"),
        (WALLED, "x>d", "no face is a candidate"),
        (DIAMOND, "s>A", "every missing edge hangs from the drawing"),
    ],
)
def test_a_page_without_tables_says_why(drawn, missing, why):
    explanation = explained(instance(drawn, missing))
    html = page_of(explanation)
    assert f"There are no tables: {why}" in html
    assert runs_on(html) == []
    assert html.count('<path class="strip ') == len(explanation.decomposition.strips)


@pytest.mark.parametrize("missing", ["a>d b>c", "a>d s>c"])
def test_an_answer_of_the_sat_engine_gets_tables_too(missing):
    html = page_of(explained(instance(WALLED, missing), "sat"))
    assert "Engine sat" in html
    assert all(run["steps"] for run in runs_on(html)) and runs_on(html)


@pytest.mark.slow
def test_a_large_instance_gives_a_page_that_says_what_it_left_out():
    html = page_of(explained(FAMILIES["comb"](700, True)))
    (run,) = runs_on(html)
    assert len(html) < 1_500_000
    assert len(run["steps"]) == runs.MOST_STEPS
    assert re.fullmatch(r"Of [\d,]+ steps, the page holds those from [\d,]+ to [\d,]+\.", run["remark"])
    assert all(f'data-strip="{step["strip"]}"' in html for step in run["steps"][-100:])
    assert re.search(r"The picture leaves out [\d,]+ vertices and [\d,]+ edges\.", html)


CROWD = " ".join(f"s>{name} l>{name}" for name in "ABCD")


def test_wide_tables_are_sampled_within_the_room(monkeypatch):
    explanation = explained(instance(DIAMOND, CROWD), "sat")
    steps = [step for run in runs_on(page_of(explanation)) for step in run["steps"]]
    assert max(step["keptCount"] for step in steps) > runs.MOST_ROWS == max(len(s["kept"]) for s in steps)
    monkeypatch.setattr(page, "MOST_BYTES", 2000)
    fewer = [step for run in runs_on(page_of(explanation)) for step in run["steps"]]
    assert [step["keptCount"] for step in fewer] == [step["keptCount"] for step in steps]
    assert 0 < sum(len(step["kept"] + step["rejected"]) for step in fewer) < 40


def test_the_work_on_tables_is_limited(monkeypatch):
    monkeypatch.setattr(runs, "MOST_WORK", 0)
    monkeypatch.setattr(runs, "_WORK_PER_DRAWN_NODE", 1)
    assert "would need more than 4 units of work" in page_of(explained(instance(DIAMOND, CROWD), "sat"))
    (run,) = runs_on(page_of(explained(instance(WALLED, "a>d b>c"), "dp")))
    assert "more work than the page allows" in run["remark"]
    assert not any("outcome" in step for step in run["steps"])


def test_runs_beyond_the_first_are_counted(monkeypatch):
    monkeypatch.setattr(runs, "MOST_RUNS", 1)
    html = page_of(explained(instance(WALLED, "a>d x>c b>y")))
    assert len(runs_on(html)) == 1
    assert "The page leaves out 2 runs of 3." in html


def test_a_long_name_does_not_make_a_long_page():
    name = "n" * 1_000_000
    assert len(page_of(explained(instance(FORK, f"{name}>a {name}>b {name}>c")))) < 100_000
