"""``upe audit`` on files and folders."""

import json

import pytest

from tests.auditing.test_audit import THIRDS, dot
from upe_ref.cli.main import main


@pytest.fixture
def upe(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.json").write_text(json.dumps(THIRDS.to_json()))
    (tmp_path / "a.drawn.gv").write_bytes(dot(x=(3.3333333333333335, 4)))
    return lambda line: (main(line.split()), capsys.readouterr().out)


def test_only_a_pass_leaves_a_certificate(upe, tmp_path):
    status, out = upe("audit a.json a.drawn.gv -o c.json --svg p.svg")
    assert status == 1 and out.startswith("REJECTED\n") and "--tolerance 1.7e-16" in out
    assert (tmp_path / "p.svg").exists() and not (tmp_path / "c.json").exists()
    assert upe("audit a.json --tolerance 1e-9 a.drawn.gv -o c.json")[1].startswith("VERIFIED\n")
    assert upe("check a.json c.json")[0] == 0
    assert upe("audit a.drawn.gv -o d.json")[0] == upe("check d.instance.json d.json")[0] == 0
    assert upe("audit a.json a.drawn.gv -o a.drawn.gv")[0] == 2


def test_json_has_the_values(upe):
    (fault,) = json.loads(upe("audit a.json a.drawn.gv --json")[1])["faults"]
    assert (fault["kind"], fault["vertices"], fault["points"][1]) == ("moved-vertex", ["x"], ["10/3", 4])


def test_folders(upe, tmp_path):
    assert upe("audit .")[0] == 1 and upe("audit . --tolerance 1e-9")[0] == 0
    (tmp_path / "out").mkdir()
    assert upe("audit . out")[0] == 2
    (tmp_path / "a.drawn.gv").rename(tmp_path / "out/a.gv")
    assert upe("audit . out --tolerance 1e-9")[0] == upe("audit a.json out --tolerance 1e-9")[0] == 0
    (tmp_path / "out/b.gv").write_text("digraph {")
    status, out = upe("audit . out --tolerance 1e-9 --json")
    assert status == 1 and json.loads(out)["counts"] == {"VERIFIED": 1, "UNPAIRED": 1}
    assert upe("audit a.json out --tolerance 1e-9")[0] == 2


def test_our_certificates_beside_the_instances_are_no_instances(upe, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "a.drawn.gv").rename(tmp_path / "out/a.gv")
    assert upe("solve a.json -o a.cert.json")[0] == 0
    status, out = upe("audit . out --tolerance 1e-9 --json")
    report = json.loads(out)
    assert (status, report["counts"], report["skipped"]) == (0, {"VERIFIED": 1}, ["a.cert.json"])
