"""``upe check`` on folders."""

import gzip
import subprocess
import sys

import pytest

from tests.conform.running import CASES, ROOT, upe, upe_json

NO, YES = CASES["step3-fork"], CASES["outer-both-sides"]
GOOD = {"a.json": NO.text, "a.cert.json": NO.proof}


def fill(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())


@pytest.mark.parametrize(
    ("more", "status", "line"),
    [
        ({"sub/a.instance.json": YES.text, "sub/a.cert.json.gz": YES.proof}, 0, "VERIFIED 2 of 2"),
        ({"notes\x1b.txt": ""}, 0, r"notes\x1b.txt: not checked"),
        ({"b.json": YES.text, "b.cert.json": NO.proof}, 1, "rejected b.cert.json"),
        ({"a.cert.json.gz": YES.proof}, 1, "rejected a.cert.json.gz"),
        ({"b.json": YES.text}, 1, "unpaired b.json: has no certificate"),
        ({"sub/a.cert.json": NO.proof}, 1, "unpaired sub/a.cert.json: has no instance"),
        ({"b.json": YES.text, "b.cert.json": "{"}, 2, "unreadable b.cert.json"),
    ],
)
def test_one_folder(capsys, tmp_path, monkeypatch, more, status, line):
    fill(tmp_path, GOOD | more)
    monkeypatch.chdir(tmp_path)
    found, printed = upe(capsys, "check", ".")
    assert found == status and line in printed.out
    assert printed.out.split()[0] == ("REJECTED" if status else "VERIFIED")


@pytest.mark.parametrize("files", [{}, {"a.txt": ""}, {"a.json": NO.text}])
def test_a_folder_without_a_pair_does_not_pass(capsys, tmp_path, files):
    fill(tmp_path, files)
    status, printed = upe(capsys, "check", tmp_path)
    assert status == 2 and printed.out.startswith("REJECTED there is no pair")


@pytest.mark.parametrize("second", ["out", "in/out"])
def test_two_folders(capsys, tmp_path, second):
    fill(tmp_path / "in", {"a.json": NO.text, "b.json": YES.text})
    fill(tmp_path / second, {"a.json": NO.proof, "b.cert.json": YES.proof})
    status, report = upe_json(capsys, "check", tmp_path / "in", tmp_path / second)
    assert status == 0 and [entry["verdict"] for entry in report["files"]] == ["no", "yes"]


def test_links_are_followed_once_and_a_broken_one_is_named(capsys, tmp_path):
    fill(tmp_path / "elsewhere", GOOD)
    (tmp_path / "in").mkdir()
    (tmp_path / "in/linked").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "in/loop").symlink_to(tmp_path / "in")
    assert upe(capsys, "check", tmp_path / "in")[1].out.startswith("VERIFIED 1 of 1")
    (tmp_path / "in/b.json").symlink_to("nowhere")
    status, printed = upe(capsys, "check", tmp_path / "in")
    assert status == 2 and "b.json: not a regular file" in printed.out


def test_limits_and_misuse(capsys, tmp_path):
    fill(tmp_path, GOOD)
    instance, certificate = tmp_path / "a.json", tmp_path / "a.cert.json"
    assert upe(capsys, "check", tmp_path, tmp_path)[0] == 0
    assert upe(capsys, "check", instance, "--json", certificate)[0] == 0
    for arguments in (
        [tmp_path, "--max-bytes", 9],
        [instance],
        [tmp_path, certificate],
        [instance, tmp_path],
    ):
        assert upe(capsys, "check", *arguments)[0] == 2


def test_checking_two_files_loads_neither_the_bulk_check_nor_the_solver(tmp_path):
    fill(tmp_path, GOOD)
    script = "import sys; from upe_ref.cli.main import main; main(); print(*sys.modules)"
    arguments = [sys.executable, "-c", script, "check", tmp_path / "a.json", tmp_path / "a.cert.json"]
    words = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split()
    assert words[0] == "VERIFIED"
    ours = {word for word in words if word.startswith("upe_ref")}
    assert ours == {
        "upe_ref",
        "upe_ref.cli",
        "upe_ref.cli.main",
        "upe_ref.cli.options",
        "upe_ref.cli.check",
        "upe_ref.cli.interrupts",
    }
