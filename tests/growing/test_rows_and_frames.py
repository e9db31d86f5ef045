"""New parts follow the rows of the old drawing, and the old drawing keeps its frames and its structure."""

import shutil
from itertools import combinations, product

import networkx
import pytest

import upe_ref
from tests.formats.yed.samples import desktop, desktop_edge
from upe_ref.formats.reading import read_diagram

pytestmark = pytest.mark.skipif(not shutil.which("dot"), reason="dot is not installed")

TREE = b"digraph { r -> {a b c}; a -> x; b -> y; c -> w }"
STEPS = b"digraph { rankdir=%s; node [shape=box, width=2]; check -> build -> ship }"


def boxes(grown, kind="dot"):
    """The rectangles of the vertices and of the frames in the written file, as they are read back."""
    diagram = read_diagram(grown.text(kind, False).encode())
    diagram.add_looks()
    found = {name: vertex.box.rectangle() for name, vertex in diagram.vertices.items()}
    return found, [group.frame.rectangle() for group in diagram.groups if group.frame]


def yed(nodes, edges):
    """A file of yEd with nodes given by their left, top, width and height."""
    text = "".join(
        f'<node id="{name}"><data key="n"><y:ShapeNode><y:Geometry x="{x}" y="{y}" width="{w}" height="{h}"/>'
        f"<y:NodeLabel>{name}</y:NodeLabel></y:ShapeNode></data></node>"
        for name, (x, y, w, h) in nodes.items()
    )
    return desktop(text + "".join(desktop_edge(*edge) for edge in edges.split())).encode()


@pytest.mark.parametrize(("make_room", "crossings"), [(False, 1), (True, 0)])
def test_a_new_vertex_is_on_the_next_row_and_near_its_neighbours(make_room, crossings):
    grown = upe_ref.grow(TREE, add="a -> n; b -> n", make_room=make_room)
    at = {name: box.centre for name, box in boxes(grown)[0].items()}
    assert at["n"].imag == at["x"].imag and abs(at["n"] - at["x"]) < 80
    assert (grown.crossings, grown.to_json()["make_room_helps"]) == (crossings, not make_room)


@pytest.mark.parametrize("rankdir", [b"TB", b"LR"])
@pytest.mark.parametrize("path", [["sign"], ["sign", "seal"]])
def test_rows_are_opened_for_steps_in_place_of_an_edge(rankdir, path):
    names = ["check", *path, "build", "ship"]
    grown = upe_ref.grow(
        STEPS % rankdir, add=" -> ".join(names[:-1]), remove="check -> build", make_room=True
    )
    at = [boxes(grown)[0][name].centre for name in names[:2] + names[-2:]]
    assert at[1] - at[0] == pytest.approx(at[3] - at[2], abs=0.5)
    assert not grown.to_json()["without_room"]


def test_a_squeezed_step_is_named_with_its_remedy():
    report = str(upe_ref.grow(STEPS % b"TB", add="check -> sign -> build"))
    assert "found no room for 'sign'; --make-room" in report


def test_making_room_is_not_advised_where_it_changes_nothing():
    """The owner has put the new box on an old one, and a spread takes that place along."""
    grown = upe_ref.grow(b"digraph { a -> b }", add='n [pos="27,18"]', timeout=20)
    assert grown.overlaps and "--make-room" not in str(grown)


@pytest.mark.slow
def test_an_edge_follows_the_flow_even_at_the_price_of_crossings():
    old = b"digraph { a -> {c d e}; b -> {e f}; c -> {e f}; d -> {f g}; e -> f }"
    assert not upe_ref.grow(old, add="c -> n; d -> n; n -> g").to_json()["against_flow"]


@pytest.mark.parametrize("dimension", [3, pytest.param(4, marks=pytest.mark.slow)])
def test_the_hasse_diagram_of_a_cube_stays_graded(dimension):
    words = ["v" + "".join(bits) for bits in product("01", repeat=dimension)]
    covers = [(a, b) for a, b in combinations(words, 2) if sum(map(str.__ne__, a, b)) == 1]
    old, new = ("; ".join(f"{a} -> {b}" for a, b in covers if b[1] == bit) for bit in "01")
    grown = upe_ref.grow(f"digraph {{ rankdir=BT; {old} }}".encode(), add=new)
    rows = {(name.count("1"), box.centre.imag) for name, box in boxes(grown)[0].items()}
    assert len(rows) == dimension + 1 and not grown.overlaps


@pytest.mark.parametrize("rankdir", ["TB", "LR"])
def test_a_new_cluster_with_a_long_title_takes_in_no_stranger(rankdir):
    old = f"digraph {{ rankdir={rankdir}; r -> {{a b}}; a -> x; b -> y }}".encode()
    grown = upe_ref.grow(old, add='subgraph cluster_n { label="A rather long title"; n; m }; a -> n -> m')
    found, [frame] = boxes(grown)
    assert {name for name, box in found.items() if box.overlaps(frame)} == {"n", "m"}
    assert frame.union(found["n"]).union(found["m"]) == frame and frame.size.real > 100


@pytest.mark.parametrize("add", ["b -> n -> c", "a -> n -> b"])
def test_boxes_stay_inside_a_plain_rectangle_that_is_drawn_round_them(add):
    nodes = {"f": (-10, -10, 100, 110), "a": (0, 0, 80, 30), "b": (0, 60, 80, 30), "c": (0, 130, 80, 30)}
    grown = upe_ref.grow(yed(nodes, "ab bc"), add=add, make_room=True)
    found = boxes(grown, "graphml")[0]
    inside = {name for name in "abcn" if found["f"].union(found[name]) == found["f"]}
    assert inside == {"a", "b", *("n" if add.startswith("a") else "")}
    assert grown.to_json()["moved"] and not grown.overlaps


def test_boxes_that_touch_move_as_one():
    nodes = {"p": (0, 0, 40, 30), "q": (40, 10, 60, 30), "c": (0, 70, 40, 30), "d": (60, 70, 40, 30)}
    grown = upe_ref.grow(yed(nodes, "pc qd"), add="p -> n -> d; q -> m -> c", make_room=True)
    found = boxes(grown, "graphml")[0]
    assert grown.to_json()["moved"] and found["q"].centre - found["p"].centre == 50 - 10j


@pytest.mark.parametrize("sizes", ["graphics [ w 200 h 30 ]", "width 200 height 30"])
def test_a_graph_with_sizes_and_no_layout_gets_layers(sizes):
    nodes = "".join(f'node [ id {at} label "{name}" {sizes} ]' for at, name in enumerate("rab"))
    old = f"graph [ directed 1 {nodes} edge [ source 0 target 1 ] edge [ source 0 target 2 ] ]"
    grown = upe_ref.grow(old.encode(), add="r -> c; c -> c")
    graph = networkx.parse_gml(grown.text("gml", False))
    at = {name: values.get("graphics", values) for name, values in graph.nodes.items()}
    assert at["a"]["y"] == at["b"]["y"] == at["c"]["y"] != at["r"]["y"]
    assert all(abs(at[one]["x"] - at[other]["x"]) > 200 for one, other in combinations("abc", 2))
    assert at["c"].get("w", at["c"].get("width")) == 200 and not grown.overlaps


def test_a_graph_with_no_layout_is_still_drawn_without_graphviz(monkeypatch):
    monkeypatch.setattr("upe_ref.formats.dot.graphviz.find_spec", lambda name: None)
    monkeypatch.setenv("PATH", "")
    grown = upe_ref.grow(networkx.DiGraph(["ra", "rb"]), add="a -> c")
    assert (grown.crossings, grown.overlaps) == (0, 0) and "with Graphviz installed" in str(grown)


def test_a_flow_chart_that_runs_down_and_sideways_flows_down():
    nodes = {"a": (0, 0), "b": (0, 80), "c": (150, 0), "d": (150, 80), "e": (300, 80)}
    old = yed({name: (*place, 80, 30) for name, place in nodes.items()}, "ab ac bd de cd")
    assert upe_ref.grow(old, add="b -> n").to_json()["direction"] == "down"


def test_a_new_edge_has_the_usual_arrowhead_though_its_siblings_lack_one():
    old = b"digraph { r -> {a b c}; a -> x [dir=none]; a -> y [dir=none] }"
    [edge] = upe_ref.grow(old, add="a -> n").diagram.new_edges()
    assert edge.look.template.get("dir", "forward") in ("", "forward")


def test_a_vertex_outside_the_clusters_does_not_take_a_look_that_they_give():
    old = b"digraph { subgraph cluster_a { style=filled; node [color=white]; a -> b } }"
    assert "white" not in upe_ref.grow(old, add="b -> n").diagram.vertices["n"].look.template.values()


@pytest.mark.slow
def test_a_frame_stays_off_its_neighbours_even_if_an_edge_must_run_backward():
    clusters = " ".join(f"subgraph cluster_{x} {{ {x}1 -> {x}2 }}" for x in "abc")
    old = f"digraph {{ {clusters} a1 -> b2; b1 -> c2 }}".encode()
    grown = upe_ref.grow(old, add="subgraph cluster_b { n }; b1 -> n -> b2")
    found, frames = boxes(grown)
    assert not any(one.overlaps(other) for one, other in combinations(frames, 2))
    assert frames[1].union(found["n"]) == frames[1]


@pytest.mark.slow
def test_the_label_of_an_old_loop_stays_with_it_when_room_is_made():
    old = b'digraph { rankdir=LR; a -> a [label="again and again"]; a -> b; x -> y; a -> y [style=invis] }'
    offsets = []
    for make_room in (False, True):
        grown = upe_ref.grow(old, add="a -> n -> b", make_room=make_room)
        diagram = read_diagram(grown.text("dot", False).encode())
        diagram.add_looks()
        offsets.append(diagram.edges[0].look.captions[0].centre - diagram.vertices["a"].centre)
    assert grown.to_json()["moved"] and offsets[0] == pytest.approx(offsets[1], abs=0.02)


def test_new_edges_reach_a_new_box_whose_label_stands_beside_it():
    nodes = {"a": (0, 0, 16, 16), "b": (-60, 80, 16, 16), "c": (60, 80, 16, 16)}
    old = yed(nodes, "ab ac").replace(b"<y:NodeLabel>", b'<y:NodeLabel modelName="sides" modelPosition="w">')
    diagram = upe_ref.grow(old, add="a long name -> a; a long name -> another one").diagram
    for edge in diagram.new_edges():
        points = edge.look.lines[0].points
        assert diagram.vertices[edge.tail].box.covers(points[0], slack=0.01)
        assert diagram.vertices[edge.head].box.covers(points[-1], slack=0.01)
