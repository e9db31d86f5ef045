import json
import os
import subprocess
import sys
from pathlib import Path
from signal import SIGALRM, raise_signal
from xml.dom import minidom

import pytest

from tests.building import instance_data
from tests.explain.explaining import FORK, WALLED
from upe_ref.cli import explain
from upe_ref.cli.main import main
from upe_ref.explain.obstacle import ObstacleSearch

EXAMPLES = Path(__file__).parents[2] / "certificates/examples"


@pytest.fixture
def upe(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("no.json").write_text(json.dumps(instance_data(*FORK, "s>B B>a A>a A>b B>b A>c")))

    def run(*arguments):
        return main([str(argument) for argument in arguments]), *capsys.readouterr()

    return run


@pytest.mark.parametrize("engine", ["auto", "dp", "sat", "sweep"])
def test_the_obstacle_is_saved_for_upe_check(upe, engine):
    files = ["--save", "part.json", "cert.json.gz", "--svg", "no.svg", "-o", "no.html"]
    status, out, _ = upe("explain", "no.json", "--engine", engine, *files)
    assert status == 0
    assert out.splitlines()[:3] == [
        "NO",
        "3 of the 6 missing edges already cannot be drawn together:",
        "  'A' -> 'a'",
    ]
    assert json.loads(Path("part.json").read_text()) == instance_data(*FORK, "A>a A>b A>c")
    assert upe("check", "part.json", "cert.json.gz")[0] == 0
    assert minidom.parse("no.svg").documentElement.tagName == "svg"
    assert Path("no.html").read_text().startswith("<!doctype html>")


def test_a_yes(upe):
    status, out, _ = upe("explain", EXAMPLES / "yes.json", "--save", "whole.json", "cert.json")
    assert (status, out.split()[0]) == (0, "YES")
    assert upe("check", "whole.json", "cert.json")[0] == 0
    assert upe("check", EXAMPLES / "yes.json", "cert.json")[0] == 0


def test_json(upe):
    report = json.loads(upe("explain", "no.json", "--json", "-o", "no.html")[1])
    assert (report["verdict"], report["page"], report["svg"]) == ("no", "no.html", None)
    assert (report["obstacle"]["cause"], report["obstacle"]["minimal"]) == ("no-place", True)
    assert report["obstacle"]["edges"][2] == {"index": 5, "from": "A", "to": "c"}


def test_a_graphviz_layout_is_explained_in_its_own_frame(upe):
    Path("old.gv").write_text('digraph { s [pos="1,9"]; a [pos="0,5"]; b [pos="2,0"]; s -> a; s -> b }')
    Path("new.gv").write_text("digraph { s -> a; s -> b; b -> a }")
    status, out, _ = upe("explain", "old.gv", "--graph", "new.gv", "--direction", "down")
    assert status == 0
    assert "'a' would have to be below 'b', but it is drawn above it." in out


def test_no_verdict_in_time_is_unknown(upe):
    edges = " ".join(f"v>A{i} A{i}>B{i} v>B{i} A{i}>C B{i}>C" for i in range(7))
    Path("endless.json").write_text(json.dumps(instance_data({"v": (0, 0)}, "", edges)))
    status, out, err = upe("explain", "endless.json", "--engine", "dp", "--timeout", "0.1", "-o", "page.html")
    assert (status, out, err) == (3, "UNKNOWN\n", "upe: stopped after 0.1 s\n")
    assert not Path("page.html").exists()


@pytest.mark.parametrize("stage", ["shrink", "certify", "confirm"])
def test_an_alarm_after_the_verdict_costs_only_minimality(upe, monkeypatch, stage):
    monkeypatch.setattr(ObstacleSearch, stage, lambda _: raise_signal(SIGALRM))
    monkeypatch.setattr(explain, "fill_runs", lambda *_: raise_signal(SIGALRM))
    status, out, _ = upe("explain", "no.json", "--timeout", "999", "--save", "p", "c", "-o", "no.html")
    assert (status, out.split()[0]) == (0, "NO")
    assert "Not shown to be minimal" in out
    assert "There are no tables: the time ran out." in Path("no.html").read_text()
    assert upe("check", "p", "c")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.json"], "cannot read absent.json"),
        (["no.json", "-o", "no.json"], "named as another format"),
        (["no.json", "--save", "no.json", "cert.json"], "already an input or an output"),
        (["no.json", "--save", "same", "same"], "already an input or an output"),
        (["no.json", "--svg", "nowhere/no.svg"], "its folder does not exist"),
    ],
)
def test_bad_input(upe, arguments, cause):
    status, out, err = upe("explain", *arguments)
    assert (status, out) == (2, "")
    assert cause in err


def test_output_does_not_depend_on_the_hash_seed(tmp_path):
    (tmp_path / "no.json").write_text(json.dumps(instance_data(*WALLED, "s>t a>A A>d b>c s>B B>t a>C b>C")))
    outputs = []
    for seed in "12":
        command = [sys.executable, "-m", "upe_ref", "explain", "no.json", "-o", "h", "--save", "p", "c"]
        environment = os.environ | {"PYTHONHASHSEED": seed}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=True)
        outputs.append([done.stdout, *((tmp_path / name).read_bytes() for name in "hpc")])
    assert outputs[0] == outputs[1]
