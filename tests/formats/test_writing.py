"""What we write is read back by us, by Graphviz and by networkx, and the checker accepts what is in it."""

import re
from decimal import Decimal
from xml.etree import ElementTree

import networkx
import pygraphviz
import pytest

import checker
import upe_ref
from tests.formats.samples import DOT, FILES, YED, is_sample, load, write, yed
from tests.formats.yed.samples import EDGES
from tests.formats.yed.samples import FILES as YED_FILES
from upe_ref import Instance
from upe_ref.model.numbers import Point


def saved(tmp_path, instance, name):
    notes = upe_ref.save(upe_ref.solve(instance), tmp_path / name)
    return (tmp_path / name).read_text(), notes


def rendered(text):
    """The graph after neato -n2, and its SVG."""
    graph = pygraphviz.AGraph(string=text)
    picture = ElementTree.fromstring(graph.draw(format="svg", prog="nop2"))
    graph.layout("nop2")
    return graph, [e.text for e in picture.iter() if e.tag.endswith("}text")]


@pytest.mark.parametrize("suffix", ["gv", "graphml"])
@pytest.mark.parametrize("name", FILES)
def test_the_written_drawing_extends_the_old_one(tmp_path, name, suffix):
    instance = load(tmp_path, FILES[name])
    saved(tmp_path, instance, f"out.{suffix}")
    back = upe_ref.load(tmp_path / f"out.{suffix}")
    certificate = {"format": "upe-certificate/1", "verdict": "yes", "drawing": back.drawn.to_json()}
    assert checker.check(instance.to_json(), certificate).valid
    assert back.direction == "down" and back.k == 0


@pytest.mark.parametrize("suffix", ["gv", "graphml"])
@pytest.mark.parametrize("name", FILES)
def test_an_unfinished_instance_survives(tmp_path, name, suffix):
    upe_ref.save(load(tmp_path, FILES[name]), tmp_path / f"out.{suffix}")
    assert is_sample(upe_ref.load(tmp_path / f"out.{suffix}"))


def test_neato_leaves_the_old_part_and_its_attributes(tmp_path):
    edges = "node [shape=box]; subgraph cluster_x { a [label=<<i>A</i>>] } a -> b [color=red]; a -> c"
    old = pygraphviz.AGraph(string=f"digraph {{ {edges} }}")
    old.layout("dot")
    bigger = (
        f'digraph {{ {edges}; {{b c}} -> d [style=dashed]; d [label=<<b>D</b>>]; e [label="<<b>"]; a -> e }}'
    )
    text, _ = saved(tmp_path, load(tmp_path, old.string(), bigger), "out.gv")
    new, texts = rendered(text)
    assert sorted(texts) == ["<<b>", "A", "D", "b", "c"]
    assert all(new.get_node(node).attr["pos"] == node.attr["pos"] for node in old)
    assert all(new.get_edge(*edge).attr["pos"] == edge.attr["pos"] for edge in old.edges())
    assert new.get_edge("a", "b").attr["color"] == "red" and new.get_edge("b", "d").attr["style"] == "dashed"
    assert new.get_subgraph("cluster_x").nodes() == ["a"]


@pytest.mark.parametrize("suffix", ["gv", "graphml"])
def test_marks_are_gone_from_a_finished_drawing(tmp_path, suffix):
    text = DOT.replace(
        "top -> new -> end;", 'node [missing=true]; edge [missing=true]; x [pos="1,1"]; top -> {x end}'
    )
    saved(tmp_path, load(tmp_path, text), f"out.{suffix}")
    back = upe_ref.load(tmp_path / f"out.{suffix}")
    assert back.k == 0 and len(back.drawn.edges) == 5


def test_a_latin1_and_strict_source(tmp_path):
    text = 'strict digraph { charset=latin1; é [pos="0,90"]; b [pos="0,0"]; é -> b }'.encode("latin-1")
    graph, texts = rendered(
        saved(tmp_path, load(tmp_path, text, "é b\né b"), "out.gv")[0].replace('charset=""', "")
    )
    assert sorted(texts) == ["b", "é"] and graph.number_of_edges() == 2


def test_yed_graphics_are_kept_and_new_ids_are_fresh(tmp_path):
    old = yed([("n0", "a", (0, 0)), ("n1", "b", (0, 90))], [("n0", "n1", "")])
    new = yed(
        [("n0", "c", (9, 9)), ("n1", "a", (0, 0)), ("n2", "b", (0, 90))], [("n1", "n2", ""), ("n0", "n2", "")]
    )
    text, _ = saved(tmp_path, load(tmp_path, old, new), "out.graphml")
    graph = networkx.parse_graphml(text)
    assert dict(graph.nodes(data="label")) == {"n0": "a", "n1": "b", "n2": "c"}
    assert set(graph.edges) == {("n0", "n1"), ("n2", "n1")} and text.count("#FFCC00") == 3


def test_networkx_reads_our_graphml(tmp_path):
    for name in ("a.graphml", "a.gv"):
        graph = networkx.parse_graphml(saved(tmp_path, load(tmp_path, FILES[name]), "out.graphml")[0])
        assert (graph.nodes["top"]["x"], graph.nodes["top"]["y"]) == (100, 200) and len(graph.edges) == 5
        assert graph.nodes["top"].get("owner") == ("me" if name == "a.graphml" else None)


NAMES = ['"];x[a="', "\\", "\\N", "a\nb", "<b>&amp;", "\\input{x}%$_^~#", "]]><!--", "node", "\x01", "名"]


def odd_names():
    graph = networkx.DiGraph(("root", name) for name in NAMES)
    return Instance.from_networkx(graph, {"root": (0, 0)} | {n: (i, 1) for i, n in enumerate(NAMES[1:])})


def test_names_stay_text_in_dot(tmp_path):
    graph, texts = rendered(saved(tmp_path, odd_names(), "out.gv")[0].replace("\x01", ""))
    assert (len(graph), graph.number_of_edges()) == (len(NAMES) + 1, len(NAMES))
    assert set(NAMES) - {"a\nb", "\x01"} <= set(texts)


def test_names_stay_text_in_graphml(tmp_path):
    graph = networkx.parse_graphml(saved(tmp_path, odd_names(), "out.graphml")[0])
    assert len(graph) == len(NAMES) + 1 and set(NAMES) - {"\x01"} < set(graph)


@pytest.mark.parametrize("name", ["out.tex", "out.ipe"])
def test_names_stay_text_in_figures(tmp_path, name):
    text, notes = saved(tmp_path, odd_names(), name)
    if name.endswith("ipe"):
        text = " ".join(e.text for e in ElementTree.fromstring(text).iter("text"))
    assert r"\textbackslash{}input\{x\}\%{\char36}\_\textasciicircum{}\textasciitilde{}\#" in text
    assert r"\input" not in text and any("LuaLaTeX" in note for note in notes)


def narrow():
    """A new edge must pass between two vertices that are a 7,000,000th apart."""
    vertices = {"s": ["1/3", 0], "a": ["1/3", 1], "b": ["7000003/21000000", 1], "t": ["1/3", 3]}
    edges = [{"from": tail, "to": head} for tail, head in ("sa", "sb", "at", "bt")]
    missing = {"vertices": ["m"], "edges": [{"from": "a", "to": "m"}, {"from": "b", "to": "m"}]}
    return Instance.from_json(
        {"format": "upe-instance/1", "drawn": {"vertices": vertices, "edges": edges}, "missing": missing}
    )


@pytest.mark.parametrize("suffix", ["gv", "graphml"])
def test_precision_rises_until_the_rounded_drawing_is_valid(tmp_path, suffix):
    _, notes = saved(tmp_path, narrow(), f"out.{suffix}")
    assert int(re.search(r"rounded to (\d+)", " ".join(notes))[1]) > 4
    assert len(upe_ref.load(tmp_path / f"out.{suffix}").drawn.edges) == 6


@pytest.mark.parametrize("name", ["out.tex", "out.ipe"])
@pytest.mark.parametrize("source", [narrow, None])
def test_the_lines_of_a_figure_are_upward_planar_in_the_frame_of_the_source(tmp_path, name, source):
    instance = source() if source else load(tmp_path, YED)
    text, _ = saved(tmp_path, instance, name)
    if name.endswith("ipe"):
        paths = [
            re.findall(r"(\S+) (\S+) [ml]", e.text)
            for e in ElementTree.fromstring(text).find("page").iter("path")
        ]
    else:
        paths = [re.findall(r"\((\S+),(\S+)\)", row) for row in text.splitlines() if r"\draw" in row]
    graph = networkx.MultiDiGraph((path[0], path[-1], {"bends": path[1:-1]}) for path in paths)
    back = Instance.from_networkx(graph, {node: node for node in graph}, direction=instance.direction)
    assert len(back.drawn.edges) == len(instance.drawn.edges) + len(instance.missing_edges)
    assert all(0 <= Decimal(value) < 600 for path in paths for point in path for value in point)


def test_a_tiny_drawing_is_scaled_and_says_so(tmp_path):
    instance = Instance.from_networkx(networkx.DiGraph([(0, 1)]), {0: (0, 0), 1: (0, 0.5)})
    _, notes = saved(tmp_path, instance, "out.gv")
    assert "multiplied by 200" in notes[0]
    assert upe_ref.load(tmp_path / "out.gv").drawn.vertices["1"] == Point(0, 100)


def test_a_distant_drawing_is_moved_and_says_so(tmp_path):
    instance = Instance.from_networkx(networkx.DiGraph([(0, 1)]), {0: (10**20, 0), 1: (10**20 + 1, 50)})
    assert "moved to the origin" in saved(tmp_path, instance, "out.gv")[1][0]
    assert upe_ref.load(tmp_path / "out.gv").drawn.vertices["1"] == Point(1, 50)


def test_save_refuses_what_it_cannot_write(tmp_path):
    cycle = upe_ref.load(write(tmp_path, "cycle.txt", "a b\nb a"))
    for what, name, cause in [
        (upe_ref.solve(cycle), "out.gv", "the answer is no"),
        (cycle, "out.png", "cannot tell which format"),
    ]:
        with pytest.raises(upe_ref.InputError, match=cause):
            upe_ref.save(what, tmp_path / name)
        assert not (tmp_path / name).exists()


def laid_out(text):
    graph = pygraphviz.AGraph(string=text)
    graph.layout("dot")
    return graph.string()


@pytest.mark.parametrize("first", ["certificate", "out.gv", "out.graphml"])
def test_files_and_the_certificate_hold_one_drawing_whichever_comes_first(tmp_path, first):
    """The box of the new vertex has no room where the point was, so the drawing is laid out again."""
    old = laid_out("digraph { a -> b }")
    result = upe_ref.solve(load(tmp_path, old, 'digraph { a -> b; a -> "new node" -> b }'))
    places = []
    for name in (first, "certificate", "out.gv", "out.graphml"):
        if name == "certificate":
            drawing = result.certificate(polish=True)["drawing"]
        else:
            upe_ref.save(result, tmp_path / name)
            drawing = upe_ref.load(tmp_path / name).drawn.to_json()
        places.append(drawing["vertices"])
    assert all(found == places[0] for found in places)


@pytest.mark.parametrize("name", YED_FILES)
@pytest.mark.parametrize("finish", [True, False])
def test_solve_adds_to_a_file_in_its_own_dialect_and_keeps_its_text(tmp_path, name, finish):
    bigger = networkx.DiGraph([*(edge[:2] for edge in EDGES), ("top", "new"), ("new", "low"), ("top", "low")])
    instance = upe_ref.load(write(tmp_path, name, YED_FILES[name]), graph=bigger)
    upe_ref.save(upe_ref.solve(instance) if finish else instance, out := tmp_path / f"out-{name}")
    back = upe_ref.load(out)
    assert " mine" in out.read_text()
    if finish:
        certificate = {"format": "upe-certificate/1", "verdict": "yes", "drawing": back.drawn.to_json()}
        assert checker.check(instance.to_json(), certificate).valid
    else:
        assert back == instance


def test_undirected_gml_is_written_with_the_directions_of_the_instance(tmp_path):
    nodes = "".join(f'node [ id {n} label "{n}" graphics [ x 0 y {90 * n} w 9 h 9 ] ] ' for n in range(2))
    line = "graphics [ Line [ point [ x 40 y 60 ] point [ x 50 y 30 ] ] ]"
    instance = upe_ref.load(write(tmp_path, "a.gml", f"graph [ {nodes} edge [ source 1 target 0 {line} ] ]"))
    assert "written as directed" in upe_ref.save(instance, tmp_path / "out.gml")[0]
    assert upe_ref.load(tmp_path / "out.gml") == instance
    assert list(networkx.read_gml(tmp_path / "out.gml").edges) == [("0", "1")]


def test_gml_is_written_only_from_gml(tmp_path):
    with pytest.raises(upe_ref.InputError, match="only a drawing from GML"):
        upe_ref.save(load(tmp_path, DOT), tmp_path / "out.gml")


def test_a_new_name_from_a_list_stays_text_in_dot(tmp_path):
    instance = load(tmp_path, laid_out("digraph { a -> b }"), "source,target\na,b\nb,C:\\new")
    assert "C:\\new" in rendered(saved(tmp_path, instance, "out.gv")[0])[1]
