import doctest
import json
import os
import re
import subprocess
import sys

import pytest

import upe_ref
from tests.building import instance_data
from tests.tracing.samples import ROOT, TRIANGLE, traced, triangle
from upe_ref.cli.main import main
from upe_ref.paper.repairs import REPAIR_NAMES
from upe_ref.tracing import problems
from upe_ref.tracing.limits import SizeLimits

MANUAL = ROOT / "docs/trace.md"
TEXT = MANUAL.read_text(encoding="utf-8")
ERRATA = {
    row[0]: row[1:] for row in re.findall(r"^\| `([\w-]+)` \|.*\| `([\w-]+)` \| (.*) \|$", TEXT, re.MULTILINE)
}
SHOWN = {
    "outer-sides": "no printed mu gives the branch that succeeds: {A, B} in the outer face, tau (A)",
    "leaves": "a leaf has only the empty record",
    "non-polar": "the non-polar (repaired: same-sided) strip",
    "empty-word": "fails check 11 ",
    "left-word": "fails check 4 ",
    "interesting": "fails condition 5 ",
    "condition-15": "routed {v->A}, Phi {{v->A}}) meets all 14 conditions",
}


def upe(capsys, *arguments):
    status = main(["trace", *map(str, arguments)])
    return status, *capsys.readouterr()


def test_the_worked_example(capsys, tmp_path, monkeypatch):
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    monkeypatch.chdir(tmp_path)
    mine, leaf = re.findall(r"```json\n(.*?)```", TEXT, re.DOTALL)
    (tmp_path / "leaf.json").write_text(leaf)
    (tmp_path / "mine.json").write_text(mine)
    sessions = re.findall(r"```console\n\$ upe trace (.*?)\n(.*?)```", TEXT, re.DOTALL)
    assert [upe(capsys, *command.split()) for command, _ in sessions] == [
        (status, shown, "") for status, (_, shown) in zip((0, 1, 1, 0), sessions, strict=True)
    ]
    (tmp_path / "mine.json").write_text('"pending": [[["s", "A"]]]'.join(mine.rsplit('"pending": []', 1)))
    for name in ("mine.json", "ours.json"):
        status, out, _ = upe(capsys, TRIANGLE, "--against", name)
        assert (status, out.split()[0]) == (0, "AGREE")
    failed, attempted = doctest.testfile(str(MANUAL), module_relative=False)
    assert attempted and not failed


@pytest.mark.parametrize("repair", REPAIR_NAMES)
def test_each_erratum_in_one_command(capsys, repair):
    name, effect = ERRATA[repair]
    status, out, _ = upe(capsys, ROOT / f"proofs_notes/errata/{name}.json", "--without", repair)
    assert (status, out.split()[0]) == (0, "UNCERTIFIED") and SHOWN.get(repair, "") in out
    assert re.findall(r"so this (\w+) is wrong", out) == re.findall(r"wrong (\w+)", effect)


def test_uncertified_in_the_file_and_the_report(capsys, tmp_path):
    path = tmp_path / "trace.json"
    _, out, _ = upe(capsys, TRIANGLE, "--without", "leaves", "--without", "slit", "-o", path, "--json")
    for data in (json.loads(out), json.loads(path.read_text())):
        assert (data["verdict"], data["certified"], data["without"]) == ("no", False, ["slit", "leaves"])
    assert data["warning"].startswith("uncertified")
    status, out, _ = upe(capsys, TRIANGLE, "--against", path)
    assert status == 1 and "give --without leaves --without slit" in out
    status, out, _ = upe(capsys, TRIANGLE, "--against", path, "--without", "leaves")
    assert status == 0 and "UNCERTIFIED no" in out


def test_same_bytes_under_another_hash_seed():
    command = [sys.executable, "-m", "upe_ref", "trace", TRIANGLE, "--json"]
    out = subprocess.run(
        command, capture_output=True, check=True, env=os.environ | {"PYTHONHASHSEED": "7"}
    ).stdout
    assert json.dumps(json.loads(out)["trace"]) == json.dumps(traced(triangle))


def test_a_wrong_verdict_is_our_fault(capsys, monkeypatch):
    run = problems.run
    monkeypatch.setattr(problems, "run", lambda *arguments: run(*arguments)._replace(extendable=False))
    status, out, err = upe(capsys, TRIANGLE)
    assert (status, out) == (4, "UNKNOWN\n") and "contradicts a certified yes" in err


@pytest.mark.parametrize(
    ("missing", "limit", "words"),
    [
        ("s>A A>t", ["--max-size", 2000], "strips, which is more than 7"),
        ("s>A s>B A>t B>t A>B", ["--max-size", 80_000], "would exceed 80,000 bytes"),
        (" ".join(f"s>A{i} A{i}>B" for i in range(5)), ["--max-size", 200_000], "more than 3,125 steps"),
        (" ".join(f"s>A{i} A{i}>B" for i in range(9)), ["--timeout", 0.1], "0.1 s"),
    ],
)
def test_limits(capsys, tmp_path, missing, limit, words):
    instance, output = tmp_path / "instance.json", tmp_path / "trace.json"
    instance.write_text(
        json.dumps(instance_data({"s": (0, 0), "r": (2, 1), "t": (0, 2)}, "s>r r>t s>t", missing))
    )
    output.write_text("kept")
    status, out, err = upe(capsys, instance, "-o", output, *limit)
    assert (status, out, output.read_text()) == (3, "UNKNOWN\n", "kept") and words in err


@pytest.mark.parametrize(
    ("missing", "verdict", "refusal"), [("", "yes", None), ("t>A A>s", "no", "G has a directed cycle")]
)
def test_a_verdict_without_any_problem(missing, verdict, refusal):
    instance = upe_ref.Instance.from_json(instance_data({"s": (0, 0), "t": (0, 1)}, "s>t", missing))
    trace = upe_ref.trace(instance).to_json()
    assert (trace["verdict"], trace["refusal"], trace["problems"]) == (verdict, refusal, [])


@pytest.mark.parametrize(
    "options",
    [{"without": ["all"]}, {"wall": "up"}, {"words": 3}, {"root": "s"}, {"ties": ["A"]}, {"max_size": 0}],
)
def test_bad_options(options):
    with pytest.raises(upe_ref.InputError):
        upe_ref.trace(triangle(), **options)


def test_bad_input(capsys, tmp_path):
    path = tmp_path / "file.json"
    path.write_text('{"format": ')
    assert upe(capsys, TRIANGLE, "--against", path)[::2] == (
        2,
        f"upe: {path}: not valid JSON: Expecting value at line 1, column 12\n",
    )
    assert "already an input" in upe(capsys, TRIANGLE, "--against", path, "-o", path)[2]
    path.write_text(json.dumps(instance_data({"s": (0, 0)}, "", "A>B")))
    status, _, err = upe(capsys, path)
    assert status == 2 and "connected" in err


def test_the_records_of_a_problem_are_bounded():
    limits = SizeLimits(6400, None)
    limits.next_table(100)
    with pytest.raises(upe_ref.LimitError, match="more than 100 records"):
        limits.next_table(1)
