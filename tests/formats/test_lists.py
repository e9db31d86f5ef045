"""Bare lines of names are read as what they are, or refused; other formats are refused by name."""

import gzip
import io
import json
import pickle
import random
import zipfile

import networkx
import pytest

import upe_ref
from tests.formats.samples import load, noted, write
from upe_ref import InputError

K33 = "1 4 5 6\n2 4 5 6\n3 4 5 6\n"


def edges(instance):
    return sorted(f"{edge.tail}>{edge.head}" for edge in instance.missing_edges)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 3 4\n3\n4\n2 3 4\n", "1>3 1>4 2>3 2>4"),
        ("a b c\nb d\nc d\n", "a>b a>c b>d c>d"),
        ("a,b,c\nb,c\nc\n", "a>b a>c b>c"),
        ("a: b c\nb: c\nc:\n", "a>b a>c b>c"),
        ("a: b\nb: c\n", "a>b b>c"),
        ("a: [b, c]\nb: []\n", "a>b a>c"),
        ("a 2\nb\nc\nb 1\nc\n", "a>b a>c b>c"),
        ("1 2\n2 {}\n3 {'w': 1}\n", "1>2 1>3"),
        ("1 New York\n2 Rome\n3\n#\n1 2 by air\n2 3\n", "New York>Rome Rome>3"),
        ("1 a\n2 b\n#\n2 1\n", "b>a"),
        ("#\n# edges\n#\na b\n#\nb c\n", "a>b b>c"),
        ("1 2 0.5\n2 3 1\n", "1>2 2>3"),
        ("1 2 7\n1 3 9\n", "1>2 1>3"),
        ("a b 1\nb c 2\n", "a>b b>c"),
        ("1 0\n2 0\n", "1>0 2>0"),
        ("graph a\ngraph b\n", "graph>a graph>b"),
    ],
)
def test_readings(tmp_path, text, expected):
    assert " ".join(edges(load(tmp_path, text))) == expected


@pytest.mark.parametrize(
    ("text", "other", "counts"),
    [
        (K33, "adjlist", (3, 9)),
        ("1 2 3\n2 4\n3 4\n", "adjlist", (3, 4)),
        ("r a b\na c\n", "adjlist", (2, 3)),
        ("1 2\n2 3\n3 4\n#\n1 3\n", "tgf", (4, 1)),
    ],
)
def test_two_readings_are_refused_until_one_is_named(tmp_path, text, other, counts):
    with pytest.raises(InputError, match=f"could be .*--graph-format.* {other}"):
        load(tmp_path, text)
    assert tuple(len(edges(load(tmp_path, text, format=kind))) for kind in ("edgelist", other)) == counts
    assert len(edges(load(tmp_path, text, name=f"a.{other}"))) == counts[1]
    empty = '{"nodes": [], "edges": []}'
    assert len(edges(load(tmp_path, empty, text, graph_format=other))) == counts[1]


LIST_WRITERS = {
    "adjlist": networkx.write_adjlist,
    "commas": lambda graph, path: networkx.write_adjlist(graph, path, delimiter=","),
    "multiline": networkx.write_multiline_adjlist,
    "multiline commas": lambda graph, path: networkx.write_multiline_adjlist(graph, path, delimiter=","),
    "edgelist": networkx.write_edgelist,
    "edgelist commas": lambda graph, path: networkx.write_edgelist(graph, path, delimiter=","),
    "bare": lambda graph, path: networkx.write_edgelist(graph, path, data=False),
    "weighted": networkx.write_weighted_edgelist,
    "no header": lambda graph, path: path.write_text("\n".join(networkx.generate_adjlist(graph))),
    "multiline, no header": lambda graph, path: path.write_text(
        "\n".join(networkx.generate_multiline_adjlist(graph))
    ),
    "node-link": lambda graph, path: path.write_text(
        json.dumps(networkx.node_link_data(graph, edges="edges"))
    ),
}


@pytest.mark.parametrize("name", [int, "v{}".format, lambda n: (n // 3, n % 3)], ids=["int", "word", "tuple"])
@pytest.mark.parametrize("writer", LIST_WRITERS)
def test_what_networkx_writes_is_never_another_graph(tmp_path, writer, name):
    chance, read = random.Random(writer), 0
    for _ in range(12):
        order = chance.sample(range(7), chance.randint(3, 7))
        graph = networkx.DiGraph()
        for _ in range(chance.randint(1, 10)):
            tail, head = sorted(chance.sample(range(len(order)), 2))
            graph.add_edge(name(order[tail]), name(order[head]), weight=chance.randint(1, 6), cost=0.5)
        LIST_WRITERS[writer](graph, tmp_path / "a")
        try:
            instance = upe_ref.load(tmp_path / "a")
        except InputError:
            continue
        assert edges(instance) == sorted(f"{tail}>{head}" for tail, head in graph.edges), (
            tmp_path / "a"
        ).read_text()
        read += 1
    unquoted_commas = "commas" in writer and isinstance(name(0), tuple)
    assert unquoted_commas or read >= (5 if (writer, name) == ("weighted", int) else 11)


def spreadsheet():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(zipfile.ZipInfo("xl/workbook.xml"), "")
    return content.getvalue()


GRAPH = networkx.DiGraph([(0, 1), (0, 2), (1, 3)])
OTHERS = [
    ("GEXF", "\n".join(networkx.generate_gexf(GRAPH))),
    ("Pajek", "\n".join(networkx.generate_pajek(GRAPH))),
    ("text tree", "\n".join(networkx.generate_network_text(GRAPH))),
    ("graph6", networkx.to_graph6_bytes(GRAPH.to_undirected())),
    ("graph6", networkx.to_graph6_bytes(GRAPH.to_undirected(), header=False)),
    ("sparse6", networkx.to_sparse6_bytes(GRAPH.to_undirected(), header=False)),
    ("TikZ", networkx.to_latex_raw(GRAPH, {n: (n, n) for n in GRAPH})),
    ("Cytoscape", json.dumps(networkx.cytoscape_data(GRAPH))),
    ("Cytoscape", json.dumps(networkx.cytoscape_data(GRAPH)["elements"])),
    ("adjacency data", json.dumps(networkx.adjacency_data(GRAPH))),
    ("tree data", json.dumps(networkx.tree_data(GRAPH, 0))),
    ("mapping", json.dumps(networkx.to_dict_of_lists(GRAPH))),
    ("pickle", pickle.dumps([1])),
    ("ELK", '{"id": "root", "children": [{"id": "a"}], "edges": []}'),
    ("draw.io", '<mxfile host="app"><diagram/></mxfile>'),
    ("SVG", '<?xml version="1.0"?><!DOCTYPE svg PUBLIC "a" "b"><!-- by dot --><svg/>'),
    ("Mermaid", "graph TD\n A --> B\n"),
    ("Mermaid", "flowchart LR\n A --> B{ok}\n"),
    ("PlantUML", "@startuml\na -> b\n@enduml\n"),
    ("DIMACS", "c x\np edge 2 1\ne 1 2\n"),
    ("Matrix Market", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n"),
    ("LEDA", "LEDA.GRAPH\nvoid\nvoid\n-1\n2\n|{}|\n|{}|\n1\n1 2 0 |{}|\n"),
    ("TLP", '(tlp "2.3"\n(nodes 0 1)\n(edge 0 0 1))'),
    ("matrix", "0 1 1\n0 0 1\n0 0 0\n"),
    ("matrix", "0 1\n0 0\n"),
    ("matrix", "3\n0 2.5 1\n0 0 1\n0 0 0\n"),
    ("matrix", ",a,b,c\na,0,1,1\nb,0,0,1\nc,0,0,0\n"),
    ("table of vertices", "id,x,y\n1,0,0\n2,0,5\n"),
    ("Contest's old text", "# nodes\n3\n0 0\n5 7\n2 9\n# edges\n0 1\n1 2 [4 8]\n"),
    ("METIS", "3 2\n2\n1 3\n2\n"),
    ("their count", "4 3\n1 2\n2 3\n3 4\n"),
    ("spreadsheet", spreadsheet()),
    ("JPEG", b"\xff\xd8\xff\xe0\0\x10JFIF"),
    ("PDF", "%PDF-1.4\n1 0\n"),
]


@pytest.mark.parametrize(("name", "content"), OTHERS, ids=[name for name, _ in OTHERS])
def test_other_formats_are_named(tmp_path, name, content):
    with pytest.raises(InputError, match=f"drawing: it .*{name}"):
        load(tmp_path, content)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a -> b, c\nb -> d\n", "several names"),
        ("a -> b; b -> c\n", "several names"),
        ("a\tb c\nb\td\nc\td\n", "several names"),
        ("a <-> b\nb -> c\n", "not two names"),
        ("a -> b : uses\n", "not two names"),
        ("a <- b\nb <- c\n", "not two names"),
        ("a 2\nb {}\n", "ends before"),
        ("#x\n# GMT Sun Dec 20\n#\nNew York Rome\nRome\n", "'York' has none"),
        ("Source,Target,Type\na,b,Undirected\n", "undirected"),
        ("a b {'directed': False}\n", "undirected"),
        ("a b c\nb a\nc a\n", "undirected"),
        ("My graph\ndigraph G {\na -> b\n}\n", "syntax error"),
        (gzip.compress(b"a b\n" * 99, mtime=0)[:-9], "cannot read"),
    ],
)
def test_no_part_is_taken_for_the_whole(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, text)


def test_names_that_look_alike_are_a_warning(tmp_path):
    assert noted(load(tmp_path, "a end\nEnd b\n"), "different vertices: 'end', 'End'")


def test_a_comment_that_may_be_an_edge_is_a_warning(tmp_path):
    assert noted(load(tmp_path, "a #1\n#1 b\n"), "warning: skipped as comments")


@pytest.mark.parametrize(
    "text",
    [
        "->".join("ab" * 30),
        "a: " + " ".join(map(str, range(60))),
        "a b\n" * 60,
        "".join(f"{n} v\n" for n in range(60)) + "#\n1 2\n",
        json.dumps({"nodes": [{"id": n} for n in range(60)], "edges": []}),
        json.dumps({"nodes": [{"id": n, "x": n, "y": "1e3000"} for n in range(5)], "edges": []}),
    ],
)
def test_the_limit_on_items_can_be_raised(tmp_path, text):
    with pytest.raises(InputError, match="--max-items"):
        load(tmp_path, text, max_items=50)
    assert load(tmp_path, text, max_items=500).node_count > 1


def test_unpacking_stops_early(tmp_path):
    path = write(tmp_path, "a.json.gz", gzip.compress(b"[" + b"[]," * 3_000_000))
    with pytest.raises(InputError, match=r"times its packed size.*--max-bytes"):
        upe_ref.load(path)
