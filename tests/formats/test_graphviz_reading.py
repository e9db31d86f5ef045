"""DOT and Graphviz's other outputs mean what Graphviz draws, or are refused."""

import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import upe_ref
from tests.formats.programs import run
from tests.formats.samples import load, noted, write
from upe_ref import InputError
from upe_ref.cli.interrupts import TimeUp, time_limit
from upe_ref.formats.cgraph import parse
from upe_ref.formats.diagram.coordinates import spot
from upe_ref.formats.diagram.sizes import size_limit
from upe_ref.formats.dot_scan import survey

SOURCE = r"""digraph {
    "a b" [shape=record, label="<p> p q"]; "é\"" [label=<<b>E</b>>]; subgraph cluster_x { "node" }
    "a b":p -> "é\"" -> "node" -> z; "a b" -> z [label="1 2", style="dashed, bold", color="0.5 0.5 0.5"];
    "é\"" -> y [dir=both]; { rank=same; y -> "node" [style=invis] }
}"""


def names(letter, count):
    return " ".join(f"{letter}{i}" for i in range(count))


def ends(instance):
    return sorted(edge[:2] for edge in (*instance.drawn.edges, *instance.missing_edges))


@pytest.mark.parametrize("kind", ["xdot", "json", "json0", "xdot_json", "plain", "plain-ext"])
def test_every_output_gives_the_drawing_of_dot(tmp_path, kind):
    laid_out = run("dot", "-Tdot", text=SOURCE)
    other = run("dot", f"-T{kind}", text=laid_out if kind == "xdot_json" else SOURCE)
    expected, found = load(tmp_path, laid_out), load(tmp_path, other)
    assert ends(found) == ends(expected) and found.direction == "down" and found.k == 0
    for name, place in expected.drawn.vertices.items():
        assert abs(spot(found.drawn.vertices[name]) - spot(place)) < 0.02
    curves = {(link.tail, link.head): link.route.curve for link in found.source.links}
    for link in expected.source.links:
        pairs = zip(link.route.curve, curves[link.tail, link.head], strict=True)
        assert max(abs(a - b) for a, b in pairs) < (2.5 if "plain" in kind else 1e-9)
    assert found.source.vertices['é"'].label == "E"


@pytest.mark.parametrize("kind", ["canon", "dot_json"])
def test_outputs_without_a_layout_give_the_graph(tmp_path, kind):
    instance = load(tmp_path, run("dot", f"-T{kind}", text=SOURCE))
    assert len(instance.missing_vertices) == len(instance.missing_edges) == 5


@pytest.mark.parametrize("kind", ["dot", "json0", "plain"])
def test_merged_edges_are_refused(tmp_path, kind):
    text = run(
        "dot",
        f"-T{kind}",
        text="digraph { concentrate=true; a -> b -> c -> d; a -> {d g}; e -> {b d}; b -> f -> g }",
    )
    with pytest.raises(InputError, match="concentrate=true"):
        load(tmp_path, text)


PLAIN = "graph 1 1 2\nnode a 0 1 .75 .5 a solid ellipse black red\n"
JSON = {"directed": True, "_subgraph_cnt": 0, "objects": [{"_gvid": 0, "name": "a"}]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        pytest.param("digraph {" + names("v", 3000).replace(" ", "->") + "; x->y->x}", "chain", id="chain"),
        pytest.param("digraph {" + "{" * 5000 + "}" * 5001, "nested|copies", id="nesting"),
        ("digraph { a -> b } c -> a", "follows the end"),
        ('digraph { a -> b } "', "follows the end"),
        ("digraph { a -> b; /* c -> a }", "not valid DOT"),
        ("digraph { a -> b @ b -> a }", "not valid DOT"),
        ("digraph { a -> b -> <a> }", "angle brackets"),
        ("graph { a -- b -- c -- a }", "undirected"),
        (PLAIN, "before the line 'stop'"),
        (PLAIN + "stop\n" + PLAIN, "line 4: it follows the end"),
        (PLAIN + "edge a b 4 0 0 0 0 0 0 0 0 solid black\nstop", "'b', which is not a vertex"),
        (PLAIN + "edge a a 4 0 0\nstop", "line 3: .*that many points"),
        (PLAIN.replace("0 1", "0 nan") + "stop", "'nan' is not a number"),
        (json.dumps(JSON | {"edges": [{"tail": 0, "head": 1}]}), "head of edge 0"),
        (json.dumps(JSON | {"_subgraph_cnt": 2}), "_subgraph_cnt"),
        (json.dumps(JSON | {"objects": [3]}), "list of objects"),
    ],
)
def test_no_part_of_a_faulty_file_is_read(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, text)


PLACED = 'a [pos="0,72"]; b [pos="0,0"];'


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ('dim=3; a [pos="0,72,0"]; b [pos="0,0,5"]; a -> b', "third coordinate"),
        (PLACED + "a -> b; b -> a [style=invis]", "invisible"),
        (PLACED + "a -> b [dir=back]", "dir=back"),
        (PLACED + "a:n -> b", "ports"),
        (PLACED + "a -> b; splines=curved", "taken as straight"),
        (PLACED + "a -> b; rotate=90", "rotate"),
        (PLACED + 'a -> b; layers="x:y"', "layers"),
        ("node [width=.5, height=.2];" + PLACED + 'a -> b [pos="0,65 0,60 0,50 0,40"]', "stop short"),
        ('a [x=0, y=72]; b [x=0, y=0]; a -> b [bends="9 30"]', "flow"),
    ],
)
def test_what_bears_on_the_picture_is_read_or_named(tmp_path, text, note):
    instance = load(tmp_path, f"digraph {{ {text} }}")
    assert ends(instance) == [("a", "b")] and instance.k == 0
    assert noted(instance, note)
    assert "bends" not in text or len(instance.drawn.edges[0].bends) == 1


def test_big5(tmp_path):
    instance = load(tmp_path, 'digraph { charset="big-5"; "許" -> b }'.encode("big5"))
    assert ends(instance) == [("許", "b")]


def test_undirected_edges_run_as_dot_ranks_them(tmp_path):
    old = run("dot", "-Tdot", text="graph { rankdir=BT; s -- a; s -- b }")
    instance = load(tmp_path, old, "graph { s -- a; s -- b; a -- t; b -- t }")
    assert ends(instance) == [("a", "t"), ("b", "t"), ("s", "a"), ("s", "b")] and instance.direction == "up"


@pytest.mark.parametrize(
    "body",
    [
        "{a b} -> {c d e} -> f",
        "a, b -> c:p:n, d [x=y] e -> f",
        'subgraph s {a b} subgraph "s" {c} subgraph s {} -> subgraph "" + "s" {}',
        "subgraph s {} -> subgraph s {a b c}",
        'x = y {a {b -> c}} -> {d; e [label=<{<b>}</b>>]} /* -> */ "}" -> 1.5 # -> z\n',
        "NODE [a=b] Edge [c=d] a -> SubGraph {b c}",
    ],
)
def test_the_scan_counts_what_graphviz_builds(body):
    text = f"digraph {{ {body} }}"
    graph = parse(text)
    items = len(graph.nodes) + len(graph.edges)
    with size_limit(items):
        survey(text)
    with size_limit(items - 1), pytest.raises(InputError, match="vertices and edges"):
        survey(text)


HUGE = {
    "product": f"{{{names('a', 5000)}}} -> {{{names('b', 5000)}}}",
    "lists": f"{names('a', 5000).replace(' ', ',')} -> {names('b', 5000).replace(' ', ',')}",
    "reuse": f"subgraph s {{{names('a', 300)}}}" + " subgraph s {} -> subgraph s {}" * 300,
    "nesting": "{" * 1000 + f"{{{names('a', 300)}}} -> {{{names('b', 300)}}}" + "}" * 1000,
    "defaults": f"node [{names('k', 5000).replace(' ', '=1 ')}=1] {names('a', 5000)}",
    "late": f"{names('a', 5000)} z [{names('k', 5000).replace(' ', '=1 ')}=1]",
    "subgraphs": f"{names('k', 5000).replace(' ', '=1 ')}=1" + " {}" * 5000,
    "value": f'edge [pos="{"0,0 " * 4000}"] {{{names("a", 300)}}} -> {{{names("b", 300)}}}',
}


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_small_files_for_huge_graphs_are_refused_under_a_cap_on_memory(tmp_path):
    script = """import resource, sys, upe_ref
resource.setrlimit(resource.RLIMIT_AS, (300 << 20, 300 << 20))
for path in sys.argv[1:]:
    try:
        upe_ref.load(path)
    except upe_ref.InputError as error:
        print(error)"""
    paths = [write(tmp_path, name, f"digraph {{ {body} }}") for name, body in HUGE.items()]
    done = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True, timeout=100)
    assert done.stdout.count("--max-items") == len(HUGE), done.stdout + done.stderr


def test_threads_get_their_own_graphs_and_faults_and_leave_stderr_alone(tmp_path, capfd):
    def attempt(number):
        path = write(
            tmp_path, f"{number}.gv", "digraph {" + "\n" * number + "a -> " + "b" * (number % 2) + "}"
        )
        try:
            return ends(upe_ref.load(path))
        except InputError as error:
            return f"in line {number + 1} " in str(error)

    before = os.fstat(2)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(attempt, range(12))) == [True, [("a", "b")]] * 6
    assert os.path.samestat(before, os.fstat(2)) and capfd.readouterr().err == ""


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs an alarm")
def test_an_alarm_ends_the_parser(monkeypatch):
    started, start = [], subprocess.Popen

    def start_and_ring(*args, **options):
        started.append(start(*args, **options))
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        return started[0]

    monkeypatch.setattr(subprocess, "Popen", start_and_ring)
    with pytest.raises(TimeUp), time_limit(100):
        parse(f"digraph {{ {{{names('a', 700)}}} -> {{{names('b', 700)}}} }}")
    assert started[0].wait() == -signal.SIGKILL
