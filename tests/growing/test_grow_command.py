"""``upe grow`` on drawings without sizes, which need no Graphviz, and the text of ``--add``."""

import json

import pytest

import checker
import upe_ref
from upe_ref.cli.main import main
from upe_ref.formats.statements import read_statements

CROSSED = {
    "nodes": [
        {"id": 1, "x": 0, "y": 0, "label": "Start here", "weight": 0.5},
        {"id": 2, "x": 1, "y": 0, "label": "twin"},
        {"id": 3, "x": 0, "y": 1, "label": "twin"},
        {"id": 4, "x": 1, "y": 1},
    ],
    "links": [{"source": 1, "target": 4}, {"source": 2, "target": 3}],
}


@pytest.fixture
def old(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "old.json").write_text(json.dumps(CROSSED))
    return tmp_path / "old.json"


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a -> Plan 9 -> x.y-z", [("a", "Plan 9"), ("Plan 9", "x.y-z")]),
        ("a -> b, c -> d", [("a", "b"), ("c", "d")]),
        ('a -> b, c\n# no -> edge\nstd::map -> "x -> y"', [("a", "b"), ("a", "c"), ("std::map", "x -> y")]),
        ("{a b} -> c:p", [("a", "c"), ("b", "c")]),
        ('a -> b [label="x; y -> z]"] b -> c', [("a", "b"), ("b", "c")]),
    ],
)
def test_statements(text, edges):
    diagram = read_statements(text, "std::map".__eq__, True)
    assert [(link.tail, link.head) for link in diagram.edges] == edges


def test_a_crossed_drawing_is_refused_by_solve_and_grown(old, capsys):
    assert main(["solve", "old.json"]) == 2 and "upe grow" in capsys.readouterr().err
    outputs = [word for end in ("json", "gv", "graphml", "tex", "ipe") for word in ("-o", f"done.{end}")]
    assert main(["grow", "old.json", "--add", "Start here -> 5", "--add", "start Here -> 4", *outputs]) == 0
    said = capsys.readouterr().out
    assert said.startswith("GROWN\nadded 2 vertices and 2 edges") and "though there is 'Start here'" in said
    done = json.loads(old.with_name("done.json").read_text())
    assert done["nodes"][:4] == CROSSED["nodes"] and done["links"][2]["target"] == 5
    for end in ("gv", "graphml"):
        assert upe_ref.grow(f"done.{end}", add="4 -> more").to_json()["old"] == {"vertices": 6, "edges": 4}


def test_an_edge_against_the_flow_comes_with_its_proof(old, capsys):
    old.with_name("more.txt").write_text("4 1\n")
    arguments = ["--add", "more.txt", "--direction", "up", "-o", "done.json", "--proofs", "why", "--json"]
    assert main(["grow", "old.json", *arguments]) == 0
    report = json.loads(capsys.readouterr().out)
    assert report["against_flow"] == [["4", "1"]] and report["findings"][0]["unavoidable"]
    assert checker.check_files(*report["proofs"][:2]).verdict == "no"


def test_a_drawing_is_written_when_there_is_no_time(old, capsys):
    assert main(["grow", "old.json", "--add", "1 -> n -> 3", "--timeout", "1e-6", "-o", "done.json"]) == 0
    assert "time ran short" in capsys.readouterr().out
    assert len(json.loads(old.with_name("done.json").read_text())["links"]) == 4


def test_old_points_of_our_json_stay_exact(old):
    drawn = {"vertices": {"s": ["1/3", 0], "t": [0, "22/7"]}, "edges": [{"from": "s", "to": "t"}]}
    data = {"format": "upe-instance/1", "drawn": drawn, "missing": {"vertices": [], "edges": []}}
    upe_ref.grow(upe_ref.Instance.from_json(data), add="s -> n -> t", direction="left").save("done.json")
    vertices = upe_ref.load("done.json").to_json()["drawn"]["vertices"]
    assert vertices.pop("n") and vertices == drawn["vertices"]


@pytest.mark.parametrize(
    ("addition", "cause"),
    [
        ("1 ->", "lacks a name"),
        ("edges.txt", "neither a file"),
        ("twin -> n", "label of 2"),
        ('1 -> "', "closed"),
    ],
)
def test_bad_additions_are_named(old, capsys, addition, cause):
    assert main(["grow", "old.json", "--add", addition, "-o", "done.json"]) == 2
    assert cause in capsys.readouterr().err and not old.with_name("done.json").exists()


def test_an_invisible_vertex_without_a_place_or_an_edge_is_not_drawn(old):
    old.write_text(json.dumps(CROSSED | {"nodes": [*CROSSED["nodes"], {"id": "h", "hidden": True}]}))
    report = upe_ref.grow(old, add="1 -> new").to_json()
    assert report["new"]["vertices"] == ["new"]
    assert "invisible vertices with no visible edge were left out: 'h'" in report["notes"]


def test_a_figure_of_a_drawing_that_is_all_new_highlights_nothing(tmp_path):
    upe_ref.grow(b"a -> b").save(tmp_path / "a.tex", colour=True)
    assert "arc, old" in (tmp_path / "a.tex").read_text()


def test_an_upper_case_gz_is_packed(old):
    upe_ref.grow(old, add="1 -> new").save("new.json.GZ")
    assert (old.parent / "new.json.GZ").read_bytes()[:2] == b"\x1f\x8b"


def test_the_graphics_of_gml_are_not_lost_in_silence(old):
    (old.parent / "a.gml").write_text('graph [ node [ id 1 graphics [ x 0 y 0 w 9 h 9 fill "#ff0000" ] ] ]')
    assert any("GML's graphics" in note for note in upe_ref.save(upe_ref.load("a.gml"), "a.gv"))
