import doctest
import json
import re
import runpy
from pathlib import Path

import pytest
from hypothesis import given, settings

import checker
import upe_ref
from tests.parallel.local_cluster import local_cluster
from upe_ref.lemmas import Case, results, search, verify
from upe_ref.lemmas.statements import CATALOGUE
from upe_ref.lemmas.strategies import instances_from

EXAMPLE = Path(__file__).parents[2] / "docs/examples/conjectures.py"


def verdict(stem):
    instance, certificate = (json.loads(Path(stem + end).read_text()) for end in (".json", ".cert.json"))
    assert checker.check(instance, certificate).valid
    assert "<svg" in Path(stem + ".svg").read_text()
    return certificate["verdict"]


def conjecture_file(body):
    Path("mine.py").write_text(
        f"from upe_ref.lemmas import *\n\n@conjecture('Mine', cases='any')\ndef mine(case):\n    {body}\n"
    )
    return "mine.py"


def test_list(lemma):
    status, text = lemma("list")
    assert status == 0 and "step3-perturbation: refuted" in text and "bundle-count: held on" in text
    assert [entry["name"] for entry in lemma("list", "--json")[1]] == list(CATALOGUE)


def test_one_entry(lemma):
    status, text = lemma("list", "root-check")
    assert status == 0 and text.startswith("root-check: held") and "\n\n" not in text and "with k = 3" in text
    assert lemma("list", "lem:root_correct") == (0, text)
    assert [e["name"] for e in lemma("list", "lem:streamlining", "--json")[1]] == [
        "streamlining",
        "streamlining-size",
    ]
    assert lemma("list", "root-chek") == (2, "upe: there is no statement 'root-chek'; try root-check\n")


def test_a_label_claims_all_its_entries(lemma):
    assert lemma("search", "streamlining", "--cases", 1)[0] == 0
    assert lemma("search", "lem:streamlining", "--cases", 1, "--no-shrink")[0] == 1
    assert lemma("search", "thm:main", "--cases", 1, "--json")[1]["name"] == "main-theorem"


def test_the_free_choices_vary_and_can_be_fixed(lemma):
    mine = conjecture_file("yield all(face.tree.root is face.tree.possible_roots[0] for face in case.faces)")
    assert lemma("search", mine, "--source", "small", "--cases", 6, "--choices", 0)[0] == 0
    status, report = lemma("search", mine, "--source", "small", "--cases", 6, "--no-shrink", "--json")
    Path("x.json").write_text(json.dumps(report["instance"]))
    again = ["search", mine, "--instance", "x.json", "--no-shrink"]
    assert (status, lemma(*again)[0], lemma(*again, "--choices", report["choices"])[0]) == (1, 0, 1)
    instance = upe_ref.load("x.json")
    assert len({json.dumps(Case(instance, number).faces[0].instance.to_json()) for number in range(3)}) == 3


@pytest.mark.parametrize("seed", [0, 1])
def test_step3_is_refuted_from_scratch(lemma, seed):
    assert lemma("search", "step3-perturbation", "--seed", seed, "-o", "x.json")[0] == 1
    assert (verdict("x"), verdict("x.perturbed")) == ("no", "yes")
    assert len(upe_ref.load("x.json").drawn.vertices) <= 5


@pytest.mark.parametrize("seed", [0, 2])
def test_the_outer_reduction_is_refuted_from_scratch(lemma, seed):
    status, report = lemma("search", "outer-reduction", "--seed", seed, "-o", "x.json", "--json")
    branches = [name.removesuffix(".svg") for name in report["files"] if "branch" in name and "svg" in name]
    assert status == 1 and verdict("x") == "yes"
    assert {verdict(branch) for branch in branches} == {"no"}


def test_exhaustive_search(lemma):
    assert lemma("search", "step3-perturbation", "--exhaustive", 3, 3, 1)[0] == 0
    assert lemma("search", "step3-perturbation", "--exhaustive", 3, 3, 2)[0] == 1


def test_running_out_of_time_is_an_ordinary_end(lemma):
    assert lemma("search", "strip-tree", "--seconds", 0.05)[0] == 0


def test_a_statement_that_met_no_case_is_untested(lemma):
    status, text = lemma("search", "bundle-count", "--source", "trees", "--cases", 5)
    assert status == 0 and text.startswith("UNTESTED")


@pytest.mark.slow
def test_the_result_does_not_depend_on_how_work_is_spread(lemma):
    words = [
        "search",
        conjecture_file("yield Bound('edges', len(case.instance.missing_edges), 12)"),
        "--json",
    ]
    alone = lemma(*words, "--no-shrink")
    assert alone[0] == 1 and alone[1]["held"] > 8
    assert lemma(*words, "--no-shrink", "--jobs", 2) == alone
    with local_cluster() as cluster:
        assert lemma(*words, "--no-shrink", "--scheduler", cluster.scheduler_address) == alone


def test_an_interrupted_search_resumes(lemma, monkeypatch):
    words = ["search", "strip-tree", "--cases", 30, "--json"]
    whole, examine, numbers = lemma(*words), search.examine, []

    def interrupted_once(statement, case, number):
        numbers.append(number)
        if len(numbers) == 14:
            raise KeyboardInterrupt
        return examine(statement, case, number)

    monkeypatch.setattr(search, "examine", interrupted_once)
    assert lemma(*words, "--resume", "state.json")[0] == 3
    assert lemma(*words, "--resume", "state.json") == whole
    assert numbers[14] == 12
    assert "another seed" in lemma(*words, "--resume", "state.json", "--seed", 1)[1]


def test_a_recorded_row_is_what_a_search_gives(lemma, monkeypatch):
    monkeypatch.setitem(results.CASE_COUNTS, "walks", 2)
    assert lemma("record", "--source", "walks", "-o", "rows.json")[0] == 0
    row = json.loads(Path("rows.json").read_text())["bundle-count"]
    assert (
        row["tally"].items() <= lemma("search", "bundle-count", "--cases", row["cases"], "--json")[1].items()
    )


def test_the_worked_example(lemma):
    status, report = lemma("search", f"{EXAMPLE}:at_most_k_times", "--cases", 2, "--json")
    assert status == 0 and report["held"] > 0
    assert lemma("search", f"{EXAMPLE}:never_twice", "--no-shrink", "-o", "twice.json")[0] == 1
    assert verdict("twice") == "yes"
    assert lemma("search", f"{EXAMPLE}:slit_stays_free", "--no-shrink")[0] == 1


def test_the_manual(lemma):
    root = EXAMPLE.parents[2]
    for folder in ("docs", "certificates"):
        Path(folder).symlink_to(root / folder)
    text = (root / "docs/lemmas.md").read_text(encoding="utf-8")
    Path("mine.py").write_text(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1])
    sessions = re.findall(r"```console\n\$ upe lemma (.*?)\n(.*?)```", text, re.DOTALL)
    assert sessions and [lemma(*command.split())[1] for command, _ in sessions] == [s for _, s in sessions]
    failed, attempted = doctest.testfile("docs/lemmas.md", module_relative=False)
    assert attempted and not failed


@settings(max_examples=10)
@given(instances_from("holes"))
def test_a_conjecture_under_hypothesis(instance):
    verify(runpy.run_path(str(EXAMPLE))["at_most_k_times"], instance)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("yield 1 // 0", "mine.py, line 5, on case 0: ZeroDivisionError"),
        ("yield {1}", "must yield True, False"),
        ("return True", "must yield its findings"),
        ("yield (", "SyntaxError"),
        ("raise SystemExit(0)", "SystemExit"),
    ],
)
def test_a_faulty_conjecture_is_bad_input(lemma, body, message):
    status, text = lemma("search", conjecture_file(body))
    assert status == 2 and message in text


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["step3-perturbatoin"], "try step3-perturbation"),
        (["lem:setpu"], "try lem:setup"),
        (["cl:redrawfar"], "cannot be tested"),
        (["main-theorem-time"], "cannot be tested"),
        (["absent.py"], "cannot read"),
        ([EXAMPLE], "several conjectures"),
        (["setup", "--broken"], "no broken version"),
        (["setup", "-o", "nowhere/x.json"], "folder does not exist"),
        (["setup", "--resume", EXAMPLE], "not the checkpoint"),
    ],
)
def test_bad_requests(lemma, words, message):
    status, text = lemma("search", *words)
    assert status == 2 and message in text


def test_a_counterexample_is_not_saved_under_the_name_of_a_figure(lemma):
    assert lemma("search", conjecture_file("yield False"), "-o", "found.tex")[0] == 2
    assert not Path("found.tex").exists()


def test_the_picture_of_a_region_at_fault_names_it_and_shows_no_extension(lemma):
    body = "yield from (Fails('here', face.regions[0]) for face in case.faces)"
    assert (
        lemma("search", conjecture_file(body), "--source", "small", "--no-shrink", "-o", "found.json")[0] == 1
    )
    picture = Path("found.svg").read_text()
    assert "the region at fault" in picture and "missing, not drawn" in picture
