"""``upe solve`` and ``upe convert`` on other people's formats."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import upe_ref
from tests.formats.samples import DOT, EDGES, EXACT, is_sample, write
from upe_ref.cli.main import main

CROSSED = 'digraph { a [pos="0,9"]; b [pos="9,9"]; c [pos="0,0"]; d [pos="9,0"]; a -> d; b -> c }'


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, "old.gv", DOT.replace("top -> new -> end;", ""))
    write(tmp_path, "new.txt", EDGES)


def upe(line):
    return main(line.split())


def test_solve_saves_what_check_needs(capsys):
    assert upe("solve old.gv --graph new.txt -o cert.json --drawing out.gv --drawing out.tex") == 0
    lines = capsys.readouterr().out.splitlines()
    assert (
        lines[0] == "YES" and "note: the drawing flows down" in lines and "wrote cert.instance.json" in lines
    )
    assert upe("check cert.instance.json cert.json") == 0
    assert upe_ref.load("out.gv").k == 0 and "tikzpicture" in Path("out.tex").read_text()


def test_json_is_one_object(capsys):
    assert upe("solve old.gv --graph new.txt -o c.json.gz --json") == 0
    report = json.loads(capsys.readouterr().out)
    assert (report["instance"], report["direction"]) == ("c.instance.json.gz", "down") and report["notes"]
    assert upe("convert old.gv --graph new.txt -o i.json --json") == 0
    assert json.loads(capsys.readouterr().out)["format"] == "json"
    assert is_sample(upe_ref.load("i.json", direction="down"))


def test_our_json_needs_no_second_copy_and_no_heavy_import():
    write(Path(), "i.json", json.dumps(EXACT))
    code = (
        "import sys; from upe_ref.cli.main import main; main(['solve', 'i.json', '-o', 'c.json']);"
        "print({'networkx', 'pygraphviz', 'defusedxml', 'svg.path'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-2:] == ["wrote c.json", "set()"]


@pytest.mark.parametrize(
    "line",
    [
        "solve c.instance.json --graph new.txt -o c.json",
        "solve old.gv --graph c.instance.json -o c.json",
        "solve old.gv --drawing old.gv",
        "solve old.gv --graph new.txt -o new.txt",
        "convert old.gv --graph c.instance.json -o c.instance.json",
    ],
)
def test_no_input_is_overwritten(capsys, line):
    write(Path(), "c.instance.json", json.dumps(EXACT))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert upe(line) == 2 and "already an input" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_no_writes_no_drawing_and_says_so(capsys):
    write(Path(), "new.txt", EDGES + "end top\n")
    assert upe("solve old.gv --graph new.txt --drawing out.gv") == 0
    out = capsys.readouterr().out
    assert out.startswith("NO") and "out.gv was not written" in out and not Path("out.gv").exists()


@pytest.mark.parametrize("line", ["solve x.gv --svg fault.svg", "convert x.gv -o fault.svg"])
def test_a_crossing_is_shown(capsys, line):
    write(Path(), "x.gv", CROSSED)
    assert upe(line) == 2
    said = capsys.readouterr()
    assert not said.out and "cross at (4.5, 4.5)" in said.err and "marked in fault.svg" in said.err
    assert "<svg" in Path("fault.svg").read_text()


def test_convert_takes_a_certificate_in_any_edge_order(capsys):
    upe("solve old.gv --graph new.txt -o c.json --drawing first.gv")
    certificate = json.loads(Path("c.json").read_text())
    certificate["drawing"]["edges"].reverse()
    write(Path(), "c.json", json.dumps(certificate))
    assert upe("convert old.gv --graph new.txt --certificate c.json -o second.gv") == 0
    assert Path("first.gv").read_text() == Path("second.gv").read_text()
    assert upe("convert c.json --direction down -o third.graphml") == 0
    assert upe_ref.load("third.graphml").drawn.vertices == upe_ref.load("first.gv").drawn.vertices
    capsys.readouterr()
    assert upe("convert old.gv --certificate c.json -o fourth.gv") == 2
    assert "not a certificate for this instance" in capsys.readouterr().err


@pytest.mark.slow
def test_output_does_not_depend_on_the_hash_seed():
    outputs = set()
    for seed in "12":
        command = "-m upe_ref solve old.gv --graph new.txt --drawing o.gv --drawing o.graphml --drawing o.ipe"
        environment = os.environ | {"PYTHONHASHSEED": seed}
        done = subprocess.run(
            [sys.executable, *command.split()], capture_output=True, check=True, env=environment
        )
        outputs.add((done.stdout, *(Path(name).read_bytes() for name in ("o.gv", "o.graphml", "o.ipe"))))
    assert len(outputs) == 1
