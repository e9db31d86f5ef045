"""What ``grow`` reports is true of the drawing that it writes, and nothing is read or lost in silence."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import upe_ref
from upe_ref.cli.main import main
from upe_ref.formats.reading import read_diagram
from upe_ref.formats.statements import read_statements
from upe_ref.geometry.shapes import Box
from upe_ref.layout.measures import measure
from upe_ref.layout.problem import Cluster, EdgePath, LayoutProblem, NewEdge, Placement

TRIANGLE = Path(__file__).parents[2] / "docs/examples/triangle.json"
CHAIN = b"digraph { a -> b -> c }"
needs_dot = pytest.mark.skipif(not shutil.which("dot"), reason="dot is not installed")


def written(grown, kind="dot"):
    return read_diagram(grown.text(kind, False).encode())


@pytest.mark.parametrize(
    ("head_y", "line", "backward"),
    [
        (100, [(0, 10), (50, -20), (100, 90)], [0]),
        (-5, [(10, -8), (90, 3)], []),
        (100, [(0, 10), (0, 50), (100, 50), (100, 90)], []),
        (0, [(10, 0), (90, 0)], [0]),
    ],
)
def test_an_edge_is_against_the_flow_by_its_route_and_not_by_its_ends(head_y, line, backward):
    boxes = {"a": Box(0, 0, 20, 20), "b": Box(100, head_y, 20, 20)}
    problem = LayoutProblem(boxes, [], {}, [NewEdge("a", "b")])
    assert measure(problem, Placement({}, [EdgePath(line, ())])).backward == backward


@pytest.mark.parametrize(
    ("width", "overlaps"),
    [
        (80, []),
        (160, ["'b' has its frame under that of 'a'"]),
        (220, ["'b' is now under the frame of a cluster that it is not in"]),
    ],
)
def test_a_frame_that_grows_over_a_stranger_is_an_overlap(width, overlaps):
    boxes = {"a": Box(0, 0, 20, 20), "b": Box(100, 0, 20, 20)}
    clusters = [Cluster(Box(box.x, 0, 60, 60), frozenset(name)) for name, box in boxes.items()]
    problem = LayoutProblem(boxes, [], {}, [], clusters=clusters)
    found = measure(problem, Placement({}, [], frames={0: Box(0, 0, width, 60)}))
    assert [*map(str, found.overlaps)] == overlaps


@pytest.mark.parametrize(
    ("colour", "hidden"),
    [
        ("transparent", True),
        ("#ff000000", True),
        ("invis:none", True),
        ("red:invis", False),
        ("#000000", False),
    ],
)
def test_an_edge_whose_colour_draws_nothing_is_invisible(colour, hidden):
    assert read_diagram(f'digraph {{ a -> b [color="{colour}"] }}'.encode()).edges[0].hidden == hidden


@needs_dot
def test_no_crossing_is_told_twice():
    old = b"digraph { a -> b -> e -> f; a -> e; a -> f; b -> f; c -> e; d -> e; d -> f }"
    said = [found["text"] for found in upe_ref.grow(old, add="c -> n; d -> n; n -> f").to_json()["findings"]]
    facts = [sentence for text in said for sentence in text.split(". ") if " crosses " in sentence]
    assert facts and len(set(facts)) == len(facts)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("b -> n;  // why\n/* a -> b\n */ a -> m  # why", ["'b' -> 'n'", "'a' -> 'm'"]),
        ("b ->\n  n\n  -> m", ["'b' -> 'n'", "'n' -> 'm'"]),
        ("C# -> Room #12 -> http://a/b", ["'C#' -> 'Room #12'", "'Room #12' -> 'http://a/b'"]),
        ("a -> b /* c */ [label=x] // d", ["'a' -> 'b'"]),
        ('"a // b" -> "-->"', ["'a // b' -> '-->'"]),
    ],
)
def test_typed_edges_have_the_comments_and_line_breaks_of_dot(text, edges):
    diagram = read_statements(text, lambda name: False, False)
    assert [*map(str, diagram.edges)] == edges
    assert set(diagram.vertices) == {end for edge in diagram.edges for end in (edge.tail, edge.head)}


@pytest.mark.parametrize("text", ["b --> n", "a -> b; n <- b", "a <-> b", "a ->> b", "a -> b /* open"])
def test_what_is_no_arrow_is_refused(text):
    with pytest.raises(upe_ref.InputError, match=r"is not an arrow|never closed"):
        read_statements(text, lambda name: False, False)


@pytest.mark.parametrize(
    ("content", "note"), [(b"s -> \xd2\xe5", "read as Latin-1"), (b"New edges\ns n\n", "'New edges'")]
)
def test_the_notes_on_a_file_of_additions_are_kept(tmp_path, content, note):
    (tmp_path / "more.txt").write_bytes(content)
    assert note in str(upe_ref.grow(TRIANGLE, add=tmp_path / "more.txt"))


def test_a_file_of_additions_that_cannot_be_decoded_is_named(tmp_path):
    (tmp_path / "more.txt").write_bytes("s -> é".encode() + b"\xff")
    with pytest.raises(upe_ref.InputError, match=r"more\.txt: line 1"):
        upe_ref.grow(TRIANGLE, add=tmp_path / "more.txt")


def test_the_first_line_of_an_old_label_is_not_taken_for_a_new_name_in_silence():
    old = {"nodes": [{"id": 1, "x": 0, "y": 0, "label": "store\nv3"}], "links": []}
    assert "though there is 'store v3'" in str(upe_ref.grow(json.dumps(old).encode(), add="cache -> store"))


@needs_dot
@pytest.mark.parametrize("name", [r"C:\new\Table", "R&amp;D"])
def test_a_new_name_shows_as_it_was_typed(name, tmp_path):
    (tmp_path / "more.csv").write_text(f"source,target\nc,{name}\n")
    assert written(upe_ref.grow(CHAIN, add=tmp_path / "more.csv")).text(name) == name


@needs_dot
def test_graphviz_json_keeps_a_plain_label_and_any_cluster():
    source = b'digraph { subgraph Cluster_A { label=Stage; a [label="close </b>"] } a -> b }'
    old = subprocess.run(["dot", "-Tjson0"], input=source, capture_output=True, check=True).stdout
    picture = upe_ref.grow(old, add="b -> n").svg()
    assert "close &lt;/b&gt;" in picture and ">Stage<" in picture


@needs_dot
def test_titles_that_another_format_lacks_are_named():
    grown = upe_ref.grow(b"digraph { label=Title; subgraph cluster_a { label=Stage; a } }", add="a -> n")
    grown.text("graphml", False)
    assert "were left out: 'Title', 'Stage'" in str(grown)


def test_json_keeps_its_header_its_edge_ids_and_its_undirected_edges():
    old = {
        "graph": {"directed": False, "title": "mine"},
        "nodes": [{"id": "hi", "position": [0, 0]}, {"id": "lo", "position": [0, 100]}],
        "edges": [{"id": "e1", "source": "hi", "target": "lo", "weight": 0.5, "path": "M0,0 L0,100"}],
    }
    done = json.loads(upe_ref.grow(json.dumps(old).encode(), add="lo -- n -- hi").text("json", False))
    assert (done["graph"], done["nodes"][:2], done["edges"][:1]) == (old["graph"], old["nodes"], old["edges"])


@needs_dot
@pytest.mark.parametrize("make_room", [False, True])
def test_a_new_vertex_obeys_its_rank_and_its_place(make_room):
    done = written(
        upe_ref.grow(CHAIN, add='a -> n; {rank=same; c; n}; m [pos="200,18!"]; b -> m', make_room=make_room)
    )
    assert done.vertices["n"].centre.imag == done.vertices["c"].centre.imag
    assert done.vertices["m"].centre == 200 + 18j


def test_a_rank_is_obeyed_in_a_drawing_of_another_format():
    done = written(upe_ref.grow(TRIANGLE, add="s -> n; {rank=same; t; n}"), "json")
    assert done.vertices["n"].centre.imag == done.vertices["t"].centre.imag


@needs_dot
def test_a_rank_that_cannot_be_obeyed_gets_a_warning():
    assert "these are not level" in str(upe_ref.grow(CHAIN, add="{rank=same; a; c; n}"))


@needs_dot
def test_the_edges_of_a_dragged_vertex_are_routed_again():
    laid_out = subprocess.run(["dot"], input=CHAIN, capture_output=True, check=True).stdout
    grown = upe_ref.grow(laid_out.replace(b'pos="27,18"', b'pos="227,18"'), add="a -> n")
    assert "routed again: 'b' -> 'c'" in str(grown)
    (edge,) = (edge for edge in written(grown).edges if edge.head == "c")
    assert abs(edge.route.curve[-1] - (227 + 18j)) < 30


@needs_dot
def test_an_empty_cluster_gets_a_frame_round_its_new_member_alone():
    old = b"digraph { subgraph cluster_e { label=later } a -> b }"
    done = written(upe_ref.grow(old, add="subgraph cluster_e { n }; a -> n"))
    left, bottom, right, top = map(float, done.groups[0].style.attributes["bb"].split(","))
    inside = [
        n for n, v in done.vertices.items() if left < v.centre.real < right and bottom < v.centre.imag < top
    ]
    assert inside == ["n"]


@needs_dot
def test_a_new_vertex_is_blank_among_blank_ones_and_unlike_a_start_or_an_end():
    blank = b'digraph { node [label="", shape=circle, width=.2]; a -> {b c} -> d }'
    assert written(upe_ref.grow(blank, add="a -> middle -> d")).text("middle") == ""
    special = (
        b"digraph { s [shape=Mdiamond]; t [shape=Msquare]; subgraph cluster_a { p -> q } s -> p; q -> t }"
    )
    assert "shape" not in written(upe_ref.grow(special, add="s -> x -> t")).vertices["x"].style.attributes


@needs_dot
def test_what_is_grown_from_a_file_placed_by_hand_passes_the_audit(tmp_path):
    (old := tmp_path / "old.gv").write_text('digraph { a [pos="0,0"]; b [pos="120,-2"]; a -> b }')
    upe_ref.grow(old).save(tmp_path / "done.gv")
    assert main(["audit", str(old), str(tmp_path / "done.gv")]) == 0


def test_proofs_never_replace_an_input(tmp_path):
    old = shutil.copy(TRIANGLE, tmp_path / "1.instance.json")
    command = [
        "grow",
        str(old),
        "--add",
        "t -> s",
        "--proofs",
        str(tmp_path),
        "-o",
        str(tmp_path / "done.json"),
    ]
    assert main(command) == 2 and old.read_bytes() == TRIANGLE.read_bytes()


@pytest.mark.parametrize("name", ["page.pdf", "page.svg", "page.gv"])
def test_a_page_is_not_written_under_the_name_of_another_format(name, tmp_path):
    assert main(["explain", str(TRIANGLE), "-o", str(tmp_path / name)]) == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"graph [ node [ id 0 graphics [ x 0 y 1e308 w 8 h 3 ] ] ]", "too large"),
        (b'dag {\nRain [pos="0.1,0.5"]\nRain -> Mud\n}', "dagitty"),
    ],
)
def test_a_refusal_names_its_cause(content, cause):
    with pytest.raises(upe_ref.InputError, match=cause):
        upe_ref.grow(content, add="0 -> n")


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Put a script in the place of ``dot``."""

    def install(script):
        (tmp_path / "dot").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "dot").chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    return install


@needs_dot
def test_a_dot_that_ends_its_lines_as_on_windows(stand_in):
    stand_in(f"""'{shutil.which("dot")}' "$@" | sed 's/$/\\r/'""")
    long_edge = b"digraph { a -> b -> c -> d -> e -> f; a -> f; b -> f; a -> e }"
    assert upe_ref.grow(long_edge, add="f -> n").overlaps == 0


@pytest.mark.slow
def test_the_timeout_bounds_graphviz(stand_in):
    stand_in("exec sleep 600")
    with pytest.raises(upe_ref.LimitError, match="Graphviz did not finish"):
        upe_ref.grow(CHAIN, add="c -> n", timeout=0.1)


@pytest.mark.slow
def test_sigterm_ends_graphviz_too(stand_in, tmp_path):
    stand_in(f"echo $$ > '{tmp_path}/started'; mv '{tmp_path}/started' '{tmp_path}/pid'; exec sleep 600")
    (tmp_path / "old.gv").write_bytes(CHAIN)
    command = [sys.executable, "-m", "upe_ref", "grow", "old.gv", "--add", "c -> n", "-o", "done.gv"]
    with subprocess.Popen(command, cwd=tmp_path) as process:
        while not (tmp_path / "pid").exists() and process.poll() is None:
            time.sleep(0.05)
        time.sleep(0.2)
        process.send_signal(signal.SIGTERM)
    assert process.returncode == 3
    status = Path(f"/proc/{(tmp_path / 'pid').read_text().strip()}/status")
    assert not status.exists() or "zombie" in status.read_text()
