"""Every format gives the same instance, however it was saved, or an error that names the cause."""

import gzip
import json
import re
import sys
import unicodedata

import pytest

from tests.formats.samples import DOT, EDGES, EXACT, FILES, GML, GRAPHML, is_sample, load, noted, yed
from upe_ref import InputError
from upe_ref.model.numbers import Point

SAVED = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16 with no mark": lambda text: text.encode("utf-16-be"),
    "latin1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n\n" + text.replace("\n", "\n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}
OLD = DOT.replace("top -> new -> end;", "")


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("name", FILES)
def test_content_decides_however_it_is_saved(tmp_path, name, how):
    instance = load(tmp_path, SAVED[how](FILES[name]))
    assert is_sample(instance)
    assert noted(instance, "Latin-1") == (how == "latin1")


@pytest.mark.parametrize("name", FILES)
def test_content_beats_a_wrong_name(tmp_path, name):
    assert is_sample(load(tmp_path, FILES[name], name="x.gml" if name != "a.gml" else "x.json"))


@pytest.mark.parametrize(
    "bigger", [*FILES.values(), EDGES, json.dumps(EXACT), unicodedata.normalize("NFD", EDGES)]
)
def test_any_format_is_a_bigger_graph(tmp_path, bigger):
    assert is_sample(load(tmp_path, OLD, bigger))


def test_a_declared_encoding_is_used(tmp_path):
    text = GRAPHML.replace("UTF-8", "KOI8-R").replace("café", "мир")
    assert "мир" in load(tmp_path, text.encode("koi8-r")).drawn.vertices
    instance = load(tmp_path, DOT.replace("{", "{ charset=latin1;").encode("latin-1"))
    assert is_sample(instance) and not noted(instance, "Latin-1")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("# comment\n\n" + EDGES.replace("top new", "top new  # why"), None),
        ("Packages of the shop\n" + EDGES, "title"),
        ("source target\n" + EDGES, "header"),
        ("My graph\nFrom,To\n" + EDGES.replace(" ", ","), "'My graph'"),
        ("sep=;\n" + EDGES.replace(" ", " ; "), None),
        (EDGES.replace(" ", "\t"), None),
        (EDGES.replace("\n", " {'weight': 1, 'a': 2}\n"), "columns"),
        ('top -> "café" -> end;\ntop->end\ntop → new → end', None),
        (
            "id,target,source,kind\n" + re.sub(r"(.+) (.+)", r"7,\2,\1,x", EDGES),
            "columns",
        ),
    ],
)
def test_edge_lists(tmp_path, text, note):
    instance = load(tmp_path, OLD, text)
    assert is_sample(instance)
    assert noted(instance, note) if note else not noted(instance, "bigger graph")


def test_a_title_that_looks_like_an_edge_is_pointed_out(tmp_path):
    instance = load(tmp_path, OLD, "My graph\n" + EDGES)
    assert "My" in instance.missing_vertices and noted(instance, "if it is a title")


def test_dot_syntax(tmp_path):
    instance = load(
        tmp_path,
        """/* } */ strict DiGraph {
        subgraph cluster_a { "a \\"b\\"" [pos="0,9", label=<<b>x } y</b>>]}
        节点 [pos="0,0" shape=record label="<p> p|q"]; "a \\"b\\"":s -> 节点:p:n
        { node [missing=true]; c [pos="5,5"] } 节点 -> {c d};
        e [pos="3,1"]; "a \\"b\\"" -> e [missing=true]
        }""",
    )
    assert list(instance.drawn.vertices) == ['a "b"', "节点", "e"]
    assert instance.missing_vertices == ("c", "d")
    assert [edge[:2] for edge in instance.missing_edges] == [('a "b"', "e"), ("节点", "c"), ("节点", "d")]
    assert noted(instance, "clusters")


def test_yed_vertices_match_by_label_when_ids_have_shifted(tmp_path):
    old = yed([("n0", "a", (0, 0)), ("n1", "b", (0, 50))], [("n0", "n1", "")])
    new = yed(
        [("n0", "c", (9, 9)), ("n1", "a", (0, 0)), ("n2", "b", (0, 50))], [("n1", "n2", ""), ("n0", "n2", "")]
    )
    instance = load(tmp_path, old, new)
    assert [edge[:2] for edge in instance.missing_edges] == [("c", "b")] and noted(instance, "by label")
    assert load(tmp_path, old, "n0 n1\nn1 z").missing_edges[0][:2] == ("b", "z")


def test_nested_graphs_and_a_doctype(tmp_path):
    instance = load(
        tmp_path,
        '<!DOCTYPE graphml SYSTEM "none.dtd"><graphml><graph><node id="g"><graph><node id="a"/></graph>'
        '</node><node id="b"/><edge source="a" target="b"/></graph></graphml>',
    )
    assert sorted(instance.missing_vertices) == ["a", "b"] and instance.missing_edges[0][:2] == ("a", "b")
    assert noted(instance, "edgedefault") and noted(instance, "groups")


def test_an_outside_dtd_is_not_read(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ENTITY name "a">')
    text = (
        f'<!DOCTYPE graphml SYSTEM "{tmp_path}/a.dtd"><graphml><graph><node id="x&name;"/></graph></graphml>'
    )
    with pytest.raises(InputError, match="undefined entity"):
        load(tmp_path, text)


def test_gml_anchors_and_lines_without_ends(tmp_path):
    text = GML.replace("Line [ point [ x 100 y -200 ]", "Line [").replace(
        "] ] ] ]", "] ] ] edgeAnchor [ xSource 1 ySource 1 ] ]"
    )
    assert load(tmp_path, text).drawn.edges[2].bends == (Point(115, -185), Point(300, -201, 2))


def test_contest_repeats_count_once(tmp_path):
    data = {"nodes": [{"id": i, "x": 0, "y": i} for i in (0, 1)], "edges": [{"source": 0, "target": 1}] * 2}
    instance = load(tmp_path, json.dumps(data))
    assert len(instance.drawn.edges) == 1 and instance.k == 0 and noted(instance, "count once")


BOMB = '<!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]>'
BOMB += '<graphml><graph><node id="&b;"/></graph></graphml>'


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        ("é a\n".encode() + b"\xe9 b", "line 2 is not UTF-8"),
        (BOMB, "entity"),
        ("<?xml version='1.0'?><svg/>", "'svg'"),
        (GRAPHML[:-30], "not valid XML"),
        (GRAPHML.replace('<node id="new"/>', '<node id="end"/>'), "two vertices have the id 'end'"),
        (GRAPHML.replace('<node id="new"/>', "<hyperedge/>"), "hyperedge"),
        (GRAPHML.replace('<data key="b">0</data>', ""), "node 'end': it has only one of x and y"),
        (GRAPHML.replace("100.<", "1,5<"), "'1,5' is not a number"),
        (GRAPHML.replace("</graphml>", "<graph/></graphml>"), "2 graphs"),
        ("digraph {\n a -> b\n c -> ;\n}", "syntax error in line 3"),
        ("digraph { a }\ndigraph { b }", "line 2 follows the end of the first graph"),
        ('digraph { a [pos="1,2,3,4"] }', "vertex 'a'"),
        ('digraph { a [pos="1e999999,2"] }', "digits"),
        ("digraph { a [missing=perhaps] }", "neither true nor false"),
        ('digraph { "%a" -> b }', "begins with %"),
        (DOT.replace(" 100,0 100,0", " 100,0"), "6 points"),
        (DOT.replace("150,100.5 100,0", "nan,1 100,0"), "not finite"),
        ("graph { a -- b }", "undirected"),
        (GML.replace("directed 1", ""), "directed 1"),
        (GML[:-3], "ends before"),
        (GML.replace("target 3", "target 9"), "'9', which is not a vertex"),
        (FILES["a.geg"].replace("L40,-100", "L40"), "not an SVG path"),
        (FILES["a.geg"].replace("L40,-100", "L70,-150 M60,-140 L40,-100"), "gap"),
        ("a b\nb c d\n", "line 2 is not two names"),
        ('a,b\nb,"c\nd"\n', "line 2 opens a quote"),
        (
            json.dumps(EXACT | {"format": "upe-instance/2"}),
            "^the format is 'upe-instance/2', not 'upe-instance/1'$",
        ),
        (json.dumps({"drawn": {}, "missing": {}}), "^the instance has no 'format'$"),
        (json.dumps(EXACT)[:-1], "^not valid JSON"),
        ("[1, 2]", "^the instance must be an object"),
    ],
)
def test_refusals_name_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, text)


@pytest.mark.parametrize(
    ("bigger", "cause"),
    [
        ("top end\ntop new", "lacks vertex 'café'"),
        (EDGES.replace("top end\n", ""), "lacks edge 'top' -> 'end'$"),
        (EDGES.replace("top end", "end top"), "reversed"),
        ('{"format": 3}', "bigger: the format is 3"),
    ],
)
def test_the_bigger_graph_must_contain_the_drawing(tmp_path, bigger, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, OLD, bigger)


def test_dot_without_pygraphviz_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    with pytest.raises(InputError, match=r"\.\[dot\]"):
        load(tmp_path, DOT)
