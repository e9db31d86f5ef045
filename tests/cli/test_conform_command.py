"""``upe conform`` from end to end: reports, saved failures, replay and fuzzing."""

import fnmatch
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import checker
from tests.conform.running import ALWAYS_YES, CASES, FAULTY, ROOT, shell, upe, upe_json
from upe_ref import load
from upe_ref.conform import corpus
from upe_ref.conform.command import CaseResult, SolverCommand
from upe_ref.conform.reference import decide
from upe_ref.conform.tags import Tag


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(name):
    Path(f"{name}.json").write_text(CASES[name].text)
    return f"{name}.json"


def six_noes_and_three_yeses():
    stems = ("step3-one-edge", "step3-fork", "outer-both-sides")
    return [written(stem + change) for stem in stems for change in ("", "-mirror", "-flip")]


def test_our_own_certificates_pass(capsys):
    ours = shlex.join([sys.executable, "-m", "upe_ref", "solve", "{instance}", "-o", "{certificate}"])
    files = map(written, ("step3-fork", "outer-both-sides"))
    status, printed = upe(capsys, "conform", "--run", ours, "--timeout", 300, *files)
    assert (status, printed.out) == (0, "PASSED 2 of 2 cases agree, 2 with a valid certificate\n")


@pytest.mark.slow
def test_the_guide_s_worked_example(capsys):
    """Without the shrinking, which other tests try on quicker solvers."""
    small = ["--tag", "errata", "--max-vertices", 6, "--max-k", 2]
    status, printed = upe(capsys, "conform", "--run", FAULTY, "--timeout", 300, *small)
    session = (ROOT / "docs/conformance.md").read_text().partition("```console\n")[2].partition("```")[0]
    quoted = [line for line in session.splitlines()[1:] if "shrunk" not in line and line != "  ..."]
    assert status == 1 and len(quoted) > 5 and " ".join(map(str, small)) in session
    for line in quoted:
        assert fnmatch.filter(printed.out.splitlines(), line.replace("...", "*")), line
    assert not os.listdir()


@pytest.mark.slow
def test_failures_are_saved_shrunk_and_replayed(capsys):
    status, printed = upe(capsys, "conform", "--run", ALWAYS_YES, *six_noes_and_three_yeses(), "--out", "a b")
    assert status == 1 and printed.out.startswith("FAILED 3 of 9 cases agree")
    assert "Every failing case is tagged: ties" in printed.out
    report = json.loads(Path("a b/report.json").read_text())
    assert report["faults"]["wrong-verdict"] == 6
    (files,) = [entry["files"] for entry in report["shrunk"]]
    assert load(files["instance"]).node_count < 4
    assert checker.check_files(files["instance"], files["certificate"]).verdict == "no"
    assert ElementTree.parse(files["picture"]).getroot().tag.endswith("svg")
    assert upe(capsys, "check", "a b/failures")[1].out.startswith("VERIFIED 7 of 7")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    replay = [os.path.abspath(files["replay"])]
    done = subprocess.run(replay, cwd="a b", env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 1 and "said yes, but the answer is no" in done.stdout


def test_junit_parts_failures_from_errors_and_keeps_output_as_text(capsys):
    script = shell(r"""grep -q '"B"' "$1" || { echo yes; exit; }; printf '\033[2J<x>\377' >&2; exit 1""")
    status, printed = upe(
        capsys, "conform", "--run", script, *six_noes_and_three_yeses(), "--junit", "j.xml", "--json"
    )
    suite = ElementTree.parse("j.xml").find("testsuite")
    assert status == 1 and json.loads(printed.out)["faults"]["crash"] == 3
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["9", "6", "3"]
    assert {each.get("type") for each in suite.iter("failure")} == {"wrong-verdict"}
    assert {each.get("message") for each in suite.iter("error")} == {r"exit status 1: \x1b[2J<x>\udcff"}
    assert "\x1b" not in upe(capsys, "conform", "--run", script, written("outer-both-sides"))[1].out


def test_stopping_early(capsys):
    report = upe_json(capsys, "conform", "--run", shell("exit 1"), "--stop-after", 2)[1]
    assert [entry["name"] for entry in report["outcomes"]] == [case.name for case in corpus()[:2]]


def fuzzed(capsys, *more):
    arguments = ["--fuzz", 600, "--seed", 5, "--skip", "ties,bends", "--stop-after", 1, "--shrink", 600]
    return upe_json(capsys, "conform", "--run", ALWAYS_YES, *arguments, *more)


@pytest.mark.slow
def test_fuzzing_shrinks_within_the_selection_and_jobs_change_nothing(capsys):
    status, report = fuzzed(capsys)
    assert status == 1
    assert not any({"ties", "bends"} & set(entry["tags"]) for entry in report["outcomes"] + report["shrunk"])
    found, shrunk = report["outcomes"][-1]["files"], report["shrunk"][0]["files"]
    assert load(shrunk["instance"]).node_count < load(found["instance"]).node_count
    assert checker.check_files(shrunk["instance"], shrunk["certificate"]).verdict == "no"
    assert fuzzed(capsys, "--jobs", 2) == (status, report)


@pytest.mark.slow
def test_fuzzing_on_a_cluster(capsys):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "protocol": "tcp", "scheduler_port": 0, "dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        on_the_cluster = fuzzed(capsys, "--scheduler", cluster.scheduler_address)
    assert on_the_cluster == fuzzed(capsys)


def test_fuzzing_ends_when_the_time_is_up_and_never_passes_on_nothing(capsys, monkeypatch):
    monkeypatch.setattr(
        SolverCommand,
        "__call__",
        lambda _, case: CaseResult(case, case.judge(decide(case.parsed())), 0, "", ""),
    )
    status, report = upe_json(capsys, "conform", "--run", ALWAYS_YES, "--fuzz", 1e-9, "--beyond")
    assert status == 0 and 0 < report["cases"] <= 4 and not os.listdir()
    never = ["--tag", "several-faces", "--skip", "inner-face"]
    status, printed = upe(capsys, "conform", "--run", ALWAYS_YES, "--fuzz", 1e-9, *never)
    assert status == 3 and "no fresh case" in printed.err


@pytest.mark.slow
def test_the_bounds_choose_from_the_corpus_and_from_files(capsys):
    def sizes(case):
        instance = case.parsed()
        return instance.k, len(instance.drawn.vertices) + len(instance.missing_vertices)

    small = [case.name for case in corpus() if sizes(case)[0] <= 1 and sizes(case)[1] <= 5]
    assert [case.name for case in corpus(max_k=1, max_vertices=5)] == small and "step3-fork" in small
    bounds = ["--max-k", 1, "--max-vertices", 5]
    files = [written("outer-both-sides"), written("step3-fork")]
    for more, names in (([], small), (files, ["step3-fork"])):
        report = upe_json(capsys, "conform", "--run", ALWAYS_YES, *bounds, *more)[1]
        assert [entry["name"] for entry in report["outcomes"]] == names
    assert len(upe(capsys, "generate", "corpus", *bounds)[1].out.splitlines()) == len(small)
    status, printed = upe(capsys, "conform", "--run", ALWAYS_YES, "--max-k", 0, *files)
    assert status == 2 and "no file is within" in printed.err


def test_fuzzing_and_shrinking_keep_to_the_bounds(capsys, monkeypatch):
    seen = []

    def always_yes(_, case):
        seen.append(case)
        return CaseResult(case, case.judge(True), 0, "", "")

    monkeypatch.setattr(SolverCommand, "__call__", always_yes)
    bounds = ["--max-k", 2, "--max-vertices", 7]
    assert upe(capsys, "conform", "--run", ALWAYS_YES, "--fuzz", 600, "--stop-after", 2, *bounds)[0] == 1
    assert any(case.name.endswith("-shrunk") for case in seen)
    assert all(case.parsed().k <= 2 and case.size[0] <= 7 for case in seen)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--tag", "nope"], "no tag 'nope'"),
        (["--max-k", -1], "whole number from 0"),
        (["--max-vertices", 1, "--tag", "errata"], "no case of the corpus"),
        (["--tolerance", "tiny"], "tolerance"),
        (["--tolerance=-1"], "tolerance"),
        (["--seed", 1], "--seed is for --fuzz"),
        (["--fuzz", 1, "--tag", "errata"], "only the corpus"),
        (["--fuzz", 1, "x.json"], "drop"),
        (["x.json"], "cannot read x.json"),
        (["file"], "file: the file is empty"),
        (["--out", "file"], "cannot make the folder"),
        (["--junit", "nowhere/j.xml"], "does not exist"),
    ],
)
def test_bad_use(capsys, arguments, message):
    Path("file").touch()
    status, printed = upe(capsys, "conform", "--run", ALWAYS_YES, *arguments)
    assert status == 2 and message in printed.err and not printed.out


@pytest.mark.slow
def test_listing_the_tags(capsys):
    rows = upe_json(capsys, "conform", "--list-tags")[1]
    assert {row["tag"]: row["cases"] for row in rows} == {tag: len(corpus([tag])) for tag in Tag}


@pytest.mark.slow
def test_stored_scattered_cases_are_reported_without_the_sat_extra(tmp_path):
    script = "import sys; sys.modules['pysat'] = None; from upe_ref.cli.main import main; sys.exit(main())"
    options = ["--run", ALWAYS_YES, "--tag", "scattered", "--stop-after", "1", "--out", "out"]
    done = subprocess.run([sys.executable, "-c", script, "conform", *options], capture_output=True, text=True)
    assert done.returncode == 1 and "replay:" in done.stdout, done.stderr


def test_off_posix_it_says_so(capsys, monkeypatch):
    monkeypatch.delattr(os, "killpg")
    status, printed = upe(capsys, "conform", "--run", ALWAYS_YES)
    assert status == 2 and "needs a POSIX system" in printed.err
    assert upe(capsys, "conform", "--list-tags")[0] == 0


@pytest.mark.parametrize("output", ["report.json", "junit.xml", "failures/step3-fork.svg"])
@pytest.mark.parametrize("alias", [None, os.symlink, os.link])
def test_no_file_in_the_folder_replaces_an_input(capsys, output, alias):
    Path("out/failures").mkdir(parents=True)
    given, output = Path(written("step3-fork")).absolute(), Path("out", output)
    if alias:
        alias(given, output)
    else:
        given = given.rename(output)
    status, printed = upe(capsys, "conform", "--run", ALWAYS_YES, given, "--out", "out")
    assert status == 2 and "already an input" in printed.err
    assert given.read_text() == CASES["step3-fork"].text


@pytest.mark.parametrize(
    ("junit", "status"), [("link", 2), ("out/failures/a", 2), ("yes.sh", 2), ("out/junit.xml", 1)]
)
def test_junit_replaces_neither_a_report_nor_the_solver(capsys, junit, status):
    Path("out/failures").mkdir(parents=True)
    Path("link").symlink_to("out/report.json")
    Path("yes.sh").write_text("echo yes")
    options = ["--out", "out", "--junit", junit, "--shrink", 1e-9, written("step3-fork")]
    assert upe(capsys, "conform", "--run", "sh yes.sh {instance}", *options)[0] == status
    assert Path("yes.sh").read_text() == "echo yes"


def test_no_case_has_the_name_of_what_is_saved_for_another(capsys):
    for name in ("a.json", "a-shrunk.json", "a.cert.cert.json"):
        Path(name).write_text(CASES["step3-fork"].text)
    options = ["--out", "out", "--shrink", 1e-9, "a.json", "a-shrunk.json", "a.cert.cert.json"]
    assert upe(capsys, "conform", "--run", ALWAYS_YES, *options)[0] == 1
    assert {path.stem for path in Path("out/failures").glob("*.sh")} == {"a", "a-shrunk+", "a.cert+"}


def test_own_cases_may_be_a_folder_a_list_or_another_format(capsys):
    Path("mine").mkdir()
    Path(written("step3-fork")).rename("mine/fork.json")
    Path("mine/path.edgelist").write_text("a b\nb c\n")
    Path("more.jsonl").write_text(json.dumps({"name": "a/b", "instance": CASES["step3-fork"].instance}))
    ipe = ROOT / "docs/examples/tutorial.ipe"
    status, report = upe_json(capsys, "conform", "--run", ALWAYS_YES, "mine", "more.jsonl", ipe)
    faults = {outcome["name"]: outcome["fault"] for outcome in report["outcomes"]}
    assert status == 1 and faults == {
        "fork": "wrong-verdict",
        "path.edgelist": None,
        "more.jsonl-1": "wrong-verdict",
        "tutorial.ipe": "wrong-verdict",
    }
