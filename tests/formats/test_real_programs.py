"""neato -n2, pdflatex and ipetoipe open what we write, and show what we computed."""

import json
from xml.etree import ElementTree

import networkx
import pytest

import upe_ref
from tests.formats.programs import need_tikz, run
from tests.formats.samples import load
from upe_ref.geometry.rounding import to_complex

OLD, BIGGER = "s -> a; s -> b; a -> t; b -> t", "s a\ns b\na t\nb t\ns x\nx t\ns a\nu v"
NAMES = ["%b", "_%b", "b\\", "b\\\\", '\\"', "a\nb", "\\N", "&lt;<b>", "node", "\\input{x}%$_^~#", "]]><!--"]
NAMES += ["łąka", "Þorp", "e\u0301ħ«€", "αλΩ", "Жук", "名", "😀", "!`--''", "w" * 20_000]


def finished(tmp_path, instance, name="out.gv"):
    result = upe_ref.solve(instance)
    notes = upe_ref.save(result, tmp_path / name)
    return (tmp_path / name).read_text(), notes


def shown(text):
    """The nodes and the edges as neato draws them."""
    data = json.loads(run("neato", "-n2", "-Tjson", text=text))
    return {node["name"]: node for node in data["objects"][data["_subgraph_cnt"] :]}, data["edges"]


def assert_shown_as_written(tmp_path, text):
    back, (nodes, edges) = load(tmp_path, text), shown(text)
    places = {name: complex(*map(float, node["pos"].split(","))) for name, node in nodes.items()}
    assert all(abs(places[name] - to_complex(v.place)) < 0.02 for name, v in back.source.vertices.items())
    curves = [
        [complex(*point) for point in command["points"]]
        for edge in edges
        for command in edge.get("_draw_", [])
        if command["op"] == "b"
    ]
    assert len(curves) == len(back.drawn.edges) and back.k == 0
    for link in back.source.edges:
        ours = link.route.curve
        assert not ours or any(all(min(abs(p - q) for q in ours) < 0.1 for p in curve) for curve in curves)
    return back


@pytest.mark.parametrize(
    "attributes",
    [
        "layout=dot",
        "overlap=scale, scale=2, normalize=true, mode=hier, inputscale=3, dim=3",
        'splines=none, concentrate=true, ratio=3, pack=true, size="9,9"',
        "splines=ortho, overlap=false, rankdir=LR",
    ],
)
def test_attributes_of_the_graph_do_not_move_the_drawing(tmp_path, attributes):
    old = run("dot", "-Txdot", text=f"strict digraph {{ {OLD} }}").rstrip().removesuffix("}")
    instance = load(tmp_path, f"{old} graph [{attributes}] }}", BIGGER)
    text, notes = finished(tmp_path, instance)
    back = assert_shown_as_written(tmp_path, text)
    assert len(back.drawn.edges) == 8 and instance.drawn.vertices.items() <= back.drawn.vertices.items()
    assert any("would alter" in note for note in notes) and "_draw_" not in text


@pytest.mark.parametrize("kind", ["json", "plain"])
def test_graphviz_s_other_outputs_keep_their_splines_and_shapes(tmp_path, kind):
    instance = load(tmp_path, run("dot", f"-T{kind}", text=f"digraph {{ a [shape=box]; {OLD} }}"), BIGGER)
    text, _ = finished(tmp_path, instance)
    back = assert_shown_as_written(tmp_path, text)
    assert set(instance.drawn.edges) <= set(back.drawn.edges) and shown(text)[0]["a"]["shape"] == "box"


def test_generic_geometry_is_written_as_pos(tmp_path):
    old = 'digraph { a [x=0, y=90]; b [pos="(0, 0)"]; a -> b [bends="40 45"]; i [style=invis] }'
    text, _ = finished(tmp_path, load(tmp_path, old))
    assert len(assert_shown_as_written(tmp_path, text).drawn.edges[0].bends) == 1


LATE = 'digraph { s -> a; %s node [label="TODO", shape=box]; edge [style=invis, dir=back]; a -> c }'


@pytest.mark.parametrize("bigger", [LATE % "s -> x;", "s a\ns x\nx c"])
@pytest.mark.parametrize("laid_out", [True, False])
def test_late_defaults_stay_with_the_items_that_had_them(tmp_path, bigger, laid_out):
    placed = (LATE % "").replace("}", 's [pos="0,180"]; a [pos="0,90"]; c [pos="0,0"] }')
    old = run("dot", "-Tdot", text=LATE % "") if laid_out else placed
    nodes, edges = shown(finished(tmp_path, load(tmp_path, old, bigger))[0])
    texts = {name: node["_ldraw_"][-1]["text"] for name, node in nodes.items()}
    assert texts == {"s": "s", "a": "a", "c": "TODO", "x": "x"} and not nodes["x"].get("shape")
    assert ["_hdraw_" in edge for edge in edges].count(False) == 1


def star():
    graph = networkx.DiGraph(("root", name) for name in NAMES)
    return upe_ref.Instance.from_networkx(graph, {"root": (0, 0)} | {n: (i, 9) for i, n in enumerate(NAMES)})


def test_names_that_dot_cannot_hold_keep_their_labels_and_get_a_note(tmp_path):
    text, notes = finished(tmp_path, star())
    picture = ElementTree.fromstring(run("neato", "-n2", "-Tsvg", text=text))
    assert set(NAMES) - {e.text for e in picture.iter() if e.tag.endswith("}text")} == {"a\nb"}
    back = load(tmp_path, text)
    assert set(NAMES) - set(back.drawn.vertices) == {"%b", "b\\", '\\"'}
    assert len(back.drawn.vertices) == len(NAMES) + 1 and any("cannot hold" in note for note in notes)


@pytest.mark.slow
def test_pdflatex_sets_any_label(tmp_path):
    need_tikz()
    _, notes = finished(tmp_path, star(), "figure.tex")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{figure}\end{document}"
    )
    log = run("pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex", folder=tmp_path)
    assert "Missing character" not in log + (tmp_path / "paper.log").read_text(errors="replace")
    assert any("LuaLaTeX" in note for note in notes) and any("cut to" in note for note in notes)
    assert "[U+540D]" in run("pdftotext", "paper.pdf", "-", folder=tmp_path)


@pytest.mark.slow
def test_ipe_sets_any_label(tmp_path, monkeypatch):
    need_tikz()  # The same packages bring the fonts that Ipe's labels need.
    monkeypatch.setenv("IPELATEXDIR", str(tmp_path / "latex"))
    finished(tmp_path, star(), "figure.ipe")
    run("ipetoipe", "-pdf", "figure.ipe", folder=tmp_path)
    assert "[U+540D]" in run("pdftotext", "figure.pdf", "-", folder=tmp_path)
