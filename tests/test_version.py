"""The version has one source, and whatever reports a result names it."""

import json
import re
import tomllib
from pathlib import Path

import pytest

from upe_ref import __version__
from upe_ref.cli.main import main
from upe_ref.coq.folder import common_files

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "certificates/examples"
NO, CERTIFICATE = EXAMPLES / "no.json", EXAMPLES / "no.cert.json"


def test_the_flag(capsys):
    with pytest.raises(SystemExit) as ended:
        main(["--version"])
    assert (ended.value.code, capsys.readouterr().out) == (0, f"upe {__version__}\n")


def test_the_build_and_the_citation_have_the_same_version():
    build = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    assert "version" not in build["project"]
    assert build["tool"]["setuptools"]["dynamic"]["version"] == {"attr": "upe_ref.__version__"}
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert re.findall(r"(?m)^version: (.*)$", citation) == [__version__]


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["solve", NO], 0),
        (["check", NO, CERTIFICATE], 0),
        (["check", EXAMPLES / "yes.json", CERTIFICATE], 1),
        (["check", EXAMPLES], 1),
        (["audit", NO, NO], 1),
        (["explain", NO], 0),
        (["convert", NO, "-o", "no.graphml"], 0),
        (["trace", ROOT / "docs/examples/triangle.json", "-o", "trace.json"], 0),
        (["trace", ROOT / "docs/examples/triangle.json", "--max-size", 9], 3),
        (["lemma", "search", "strip-tree", "--cases", 1], 0),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else None,
)
def test_reports(capsys, tmp_path, monkeypatch, words, status):
    monkeypatch.chdir(tmp_path)
    assert main([*map(str, words), "--json"]) == status
    assert json.loads(capsys.readouterr().out)["version"] == __version__


def test_the_page(tmp_path):
    assert main(["explain", str(NO), "-o", str(tmp_path / "page.html")]) == 0
    assert f"Made by upe {__version__}." in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_proof_folder_has_it_only_in_a_file_of_its_own():
    assert [name for name, text in common_files().items() if f"upe {__version__}" in text] == ["version.txt"]
