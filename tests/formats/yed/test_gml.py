"""GML from the programs that write it."""

from pathlib import Path

import networkx
import pytest

import upe_ref
from tests.formats.samples import GML, content, load, noted
from upe_ref import InputError
from upe_ref.model.numbers import Point

DATA = Path(__file__).parents[1] / "data"
TWO = "node [ id 0 graphics [ x 0 y 0 w 9 h 9 ] ] node [ id 1 graphics [ x 0 y 100 w 9 h 9 ] ]"


@pytest.mark.parametrize("name", ["bends", "mixed", "directed-outside"])
def test_yes(name):
    assert upe_ref.solve(upe_ref.load(DATA / f"{name}.gml")).extendable


@pytest.mark.parametrize("bends", ["4 2", [4, 2], [{"x": 4, "y": 2}]])
def test_networkx_attributes_mean_what_they_do_in_graphml(tmp_path, bends):
    graph = networkx.read_gml(DATA / "bends.gml")
    networkx.write_graphml(graph, tmp_path / "a.graphml")
    graph.edges["s", "t"]["bends"] = bends
    networkx.write_gml(graph, tmp_path / "a.gml")
    assert content(upe_ref.load(tmp_path / "a.gml")) == content(upe_ref.load(tmp_path / "a.graphml"))


def test_escapes_and_entities(tmp_path):
    text = (DATA / "quoted.gml").read_text()
    for variant in (text, text.partition("\n")[2]):
        assert load(tmp_path, variant).missing_vertices == ('say "hi"', "C:\\x")
    names = ("C:\\", '"\\\\"', "&copy2;", "\x80")
    networkx.write_gml(networkx.empty_graph(names), tmp_path / "a.gml")
    assert upe_ref.load(tmp_path / "a.gml").missing_vertices == names


def test_igraph_names_its_vertices_by_name(tmp_path):
    text = 'Creator "igraph version 0.10" graph [ node [ id 0 name "a" label "A" ] node [ id 1 name "b" ] ]'
    assert load(tmp_path, text).missing_vertices == ("a", "b")


@pytest.mark.parametrize(
    "arrow", ['arrow "first"', 'sourceArrow "standard"', "source_arrow 3 target_arrow 0"]
)
def test_one_arrowhead_directs_an_undirected_edge(tmp_path, arrow):
    text = f"graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 graphics [ {arrow} ] ] ]"
    assert load(tmp_path, text).missing_edges[0][:2] == ("1", "0")
    directed = load(tmp_path, text.replace("graph [", "graph [ directed 1"))
    assert directed.missing_edges[0][:2] == ("0", "1") and noted(directed, "warning: edges run")


@pytest.mark.parametrize(
    ("graphics", "widest"),
    [
        ('type "arc" arcType "fixedHeight" arcHeight -20', -20),
        ('type "bezier" Line [ point [ x 40 y 30 ] point [ x 40 y 70 ] ]', 30),
        ("Line [ point [ x 0 y 100 ] point [ x 9 y 70 ] point [ x 40 y 30 ] point [ x 0 y 0 ] ]", 40),
    ],
)
def test_routes(tmp_path, graphics, widest):
    text = f"graph [ directed 1 {TWO} edge [ source 0 target 1 graphics [ {graphics} ] ] ]"
    found = load(tmp_path, text).drawn.edges[0].bends
    assert max((p.x / p.w for p in found), key=abs) == pytest.approx(widest, abs=0.5)


def test_a_folder_hides_its_content(tmp_path):
    text = f"graph [ hierarchic 1 directed 1 {TWO} node [ id 2 gid 1 ] edge [ source 0 target 2 ] ]"
    instance = load(tmp_path, text)
    assert instance.drawn.vertices == {"0": Point(0, 0), "1": Point(0, 100)} and instance.k == 0
    assert load(tmp_path, text.replace("hierarchic 1", "")).missing_vertices == ("2",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GML + "edge [ source 2 target 0 ]", "'edge' outside the graph"),
        (GML.replace('"new" ]', '"new"') + "]", "'edge' inside it"),
        (GML.replace("edge [ source 3", "Edge [ source 3"), "'Edge' in the graph"),
        (GML.replace("directed 1", "directed 2"), "neither true nor false"),
        (GML.replace("source 3", "source 3 source 1"), "'source' is given twice"),
        (GML.replace("directed 1", "directed 1 edge 5"), "followed by a list"),
        (GML.replace('"new"', '"new'), "not valid GML"),
        (GML.replace("x 150 y -100.5", ""), "has no x and y"),
        (GML.replace("x 100 y 0", "X 100 Y 0"), "graphics with 'X'"),
        ("graph [ hierarchic 1 node [ id 0 gid 1 ] node [ id 1 gid 0 ] ]", "circle"),
        ("graph [ " + "a [ " * 10_000, "the limit"),
    ],
    ids=range(11),
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, text)
