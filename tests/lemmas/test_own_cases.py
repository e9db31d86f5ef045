"""``--instances``, and ``search_lemma`` in Python."""

import gzip
import inspect
import json
import shutil
from pathlib import Path

import pytest

import upe_ref
from tests.building import instance_data
from tests.parallel.local_cluster import local_cluster
from upe_ref.cli.main import main
from upe_ref.lemmas import conjecture, counterexample, search_lemma

TRIANGLE = {"s": (0, 0), "r": (2, 1), "t": (0, 2)}, "s>r r>t s>t"
INSIDE = instance_data(*TRIANGLE, "s>A A>t")
FORK = instance_data({"s": (0, 0), "a": (-1, 1), "b": (0, 1), "c": (1, 1)}, "s>a s>b s>c", "A>a A>b A>c")
SKIPPED = {
    "empty or not connected": instance_data({"s": (0, 0), "t": (0, 1)}, "", "s>A A>t"),
    "directed cycle": instance_data(*TRIANGLE, "t>A A>s"),
    "graph is not connected": instance_data(*TRIANGLE, "A>B"),
    "nothing is missing": instance_data(*TRIANGLE, ""),
    "equal heights": FORK,
    "only the outer face": instance_data({"s": (0, 0), "t": (0, 1)}, "s>t", "s>A A>t"),
}


def lines(name, *rows):
    Path(name).write_text("".join(f"{row if isinstance(row, str) else json.dumps(row)}\n" for row in rows))
    return name


def conjecture_file(body):
    Path("mine.py").write_text(
        f"from upe_ref.lemmas import *\n@conjecture('Mine')\ndef mine(case):\n    {body}\n"
    )
    return "mine.py"


def test_a_folder_in_several_formats(lemma):
    Path("mine/deeper").mkdir(parents=True)
    lines("mine/a.json", INSIDE)
    lines("mine/case.json", {"instance": INSIDE})
    Path("mine/deeper/b.json.gz").write_bytes(gzip.compress(json.dumps(INSIDE).encode()))
    lines("mine/c.jsonl", INSIDE, "", {"name": "second", "verdict": "yes", "instance": INSIDE})
    assert main(["convert", "mine/a.json", "-o", "mine/a.graphml"]) == 0
    assert main(["solve", "mine/a.json", "-o", "mine/a.cert.json", "--svg", "mine/a.svg"]) == 0
    report = search_lemma("strip-tree", instances=Path("mine"))
    assert (report["available"], report["held"], report["skipped"]) == (6, 6, {})
    assert list(report["passed_over"].values()) == [["mine/a.svg"], ["mine/a.cert.json"]]
    status, text = lemma("search", "strip-tree", "--instances", "mine")
    assert status == 0 and "6 of 6 cases tried: 6 held, 0 skipped\n" in text
    assert "passed over 1: a certificate (mine/a.cert.json)" in text
    assert lemma("search", "strip-tree", "--instance", "mine/a.graphml", "--json")[1]["held"] == 1


def test_each_skipped_case_has_its_reason(lemma):
    cases = lines("cases.jsonl", *SKIPPED.values(), INSIDE, FORK)
    report = lemma("search", "strip-tree", "--instances", cases, "--json")[1]
    assert (report["cases"], report["held"]) == (8, 1)
    for number, (words, (reason, skipped)) in enumerate(
        zip(SKIPPED, report["skipped"].items(), strict=True), 1
    ):
        assert words in reason and skipped["first"][0] == f"cases.jsonl, line {number}"
    text = lemma("search", "strip-tree", "--instances", cases)[1]
    assert "1 held, 7 skipped" in text and "(cases.jsonl, line 5 and 1 more)" in text
    for body, words in (("yield from ()", "own premises"), ("raise OverBudgetError", "too large")):
        mine = conjecture_file(f"from upe_ref.model.budget import OverBudgetError; {body}")
        ((reason, skipped),) = lemma("search", mine, "--instances", cases, "--json")[1]["skipped"].items()
        assert words in reason and skipped["cases"] == 8


def test_stretching_ties_keeps_the_answer(lemma):
    mine = conjecture_file("yield from (not face.fits and not case.extendable for face in case.all_faces)")
    words = ["search", mine, "--instances", lines("fork.jsonl", FORK), "--json"]
    assert lemma(*words)[1]["status"] == "untested"
    report = lemma(*words, "--stretch-ties")[1]
    assert report["held"] == 1 and "stretched" in report["notes"]["fork.jsonl, line 1"][0]


def test_a_counterexample_is_named_shrunk_and_saved(lemma):
    larger = instance_data({**TRIANGLE[0], "u": (0, 3)}, "s>r r>t s>t t>u", "t>A A>s")
    cases = lines("cases.jsonl", INSIDE, {"name": "two\nlines", "instance": larger}, FORK)
    words = ["search", conjecture_file("yield case.extendable"), "--instances", cases]
    status, text = lemma(*words, "-o", "found.json")
    assert status == 1 and "from case 1 (cases.jsonl, line 2, 'two\\nlines'), after it held on 1" in text
    assert len(upe_ref.load("found.json").drawn.vertices) < 4
    assert (
        lemma(*words, "--no-shrink", "--json")[1]["instance"] == upe_ref.Instance.from_json(larger).to_json()
    )
    words[1] = conjecture_file("yield 1 // (len(case.instance.missing_edges) - 3) < 0")
    assert "mine.py, line 4, on cases.jsonl, line 3: ZeroDivisionError" in lemma(*words)[1]


def test_a_counterexample_is_reported_even_if_no_engine_can_certify_it(lemma, monkeypatch):
    def refuse(*_, **__):
        raise upe_ref.InputError("the engine is not installed")

    monkeypatch.setattr(counterexample, "solve", refuse)
    mine = conjecture_file("yield False")
    status, text = lemma(
        "search", mine, "--instance", lines("x.json", FORK), "--no-shrink", "-o", "found.json"
    )
    assert status == 1 and text.endswith(
        "no certificate or picture: the engine is not installed\nwrote found.json\n"
    )


def test_a_checkpoint_knows_its_cases_by_their_content(lemma):
    cases = lines("cases.jsonl", FORK, INSIDE, FORK, INSIDE)
    words = ["search", "strip-tree", "--json", "--instances"]
    assert lemma(*words, cases, "--resume", "state", "--cases", 3)[1]["held"] == 1
    moved = shutil.move(cases, "moved.jsonl")
    assert lemma(*words, moved, "--resume", "state") == lemma(*words, moved)
    state = Path("state").read_text()
    for supply in (["--instances", lines(cases, INSIDE, FORK, FORK, INSIDE)], ["--cases", 9]):
        status, text = lemma("search", "strip-tree", "--resume", "state", *supply)
        assert (status, Path("state").read_text()) == (2, state) and "on other instances" in text
    Path("state").write_text(state.replace("[0,2]", "[0,7]"))
    assert "not the checkpoint" in lemma("search", "strip-tree", "--resume", "state", "--instances", moved)[1]


@pytest.mark.slow
def test_workers_give_the_same_report(lemma):
    cases = lines("cases.jsonl", *SKIPPED.values(), *[INSIDE, FORK] * 9)
    words = ["search", "strip-tree", "--instances", cases, "--json"]
    assert lemma(*words, "--jobs", 2) == lemma(*words)
    with local_cluster() as cluster:
        assert lemma(*words, "--scheduler", cluster.scheduler_address) == lemma(*words)


def test_all_bad_input_is_named_before_any_test(lemma):
    Path("mine").mkdir()
    lines("mine/a.jsonl", INSIDE, '{"format": ', {"name": "x", "instance": {}}, "[]")
    lines("mine/b.json", instance_data({"s": (0, 1), "t": (0, 0)}, "s>t", ""))
    lines("mine/c.graphml", "<graphml>")
    status, text = lemma("search", conjecture_file("raise SystemExit"), "--instances", "mine")
    places = [
        "a.jsonl, line 2: not valid JSON",
        "a.jsonl, line 3: ",
        "a.jsonl, line 4: ",
        "b.json: ",
        "c.graphml: ",
    ]
    assert status == 2 and text.startswith("upe: 5 instances cannot be read") and "line 1," not in text
    for line, place in zip(text.splitlines()[1:], places, strict=True):
        assert line.startswith(f"  mine/{place}") and line.count("mine/") == 1
    text = lemma("search", "strip-tree", "--instances", lines("many.jsonl", *["7"] * 50))[1]
    assert text.startswith("upe: more than 10 instances") and len(text.splitlines()) == 11


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--instances", "absent"], "upe: cannot read absent"),
        (["--instances", "empty"], "empty holds no instance"),
        (["--instance", "empty"], "see --instances"),
        (["--stretch-ties"], "and there are none"),
        (["--instances", "x.json", "--max-bytes", 9], "upe: x.json holds more than 9 bytes"),
        (["--instances", ".", "-o", "x.json"], "already an input"),
        (
            ["--instances", ".", "-o", "fork.json", "--no-shrink"],
            "fork.perturbed.json is already an input",
        ),
    ],
)
def test_bad_requests(lemma, words, message):
    Path("empty").mkdir()
    lines("x.json", FORK)
    lines("fork.perturbed.json", INSIDE)
    status, text = lemma("search", "step3-perturbation", *words)
    assert status == 2 and message in text
    assert sorted(path.name for path in Path().iterdir()) == ["empty", "fork.perturbed.json", "x.json"]


@conjecture("Every instance extends.")
def all_extend(case):
    yield case.extendable


def test_python_takes_a_conjecture_itself(lemma):
    report = search_lemma(all_extend, instances=lines("cases.jsonl", INSIDE, FORK), no_shrink=True)
    assert (report["status"], report["origin"]) == ("refuted", "cases.jsonl, line 2")
    assert search_lemma("strip-tree", cases=2) == lemma("search", "strip-tree", "--cases", 2, "--json")[1]


def test_each_flag_is_a_keyword(capsys):
    with pytest.raises(SystemExit):
        main(["lemma", "search", "--help"])
    words = capsys.readouterr().out.split("options:")[1].split()
    flags = {word[2:].strip(",)").replace("-", "_") for word in words if word.startswith("--")}
    assert flags - {"help", "json"} == set(inspect.signature(search_lemma).parameters) - {"name"}


@pytest.mark.parametrize(
    "options",
    [
        {"jobs": 2},
        {"resume": "state"},
        {"source": "none"},
        {"source": "any", "instances": "x.json"},
        {"exhaustive": (3, 3)},
        {"cases": 0},
        {"instance": "x.json", "output": "x.json"},
    ],
)
def test_bad_keywords(lemma, options):
    lines("x.json", FORK)
    with pytest.raises(upe_ref.InputError):
        search_lemma(all_extend, **options)
