"""Growing Graphviz's drawings, judged on what neato renders."""

import re
import shutil

import networkx
import pytest

import upe_ref
from tests.formats.programs import run
from tests.trials import pipelines, rendered
from upe_ref.diagram.frames import page_point, upward_xy

pytestmark = pytest.mark.skipif(not shutil.which("dot"), reason="dot is not installed")

WHATEVER = """digraph {
    concentrate=true; label=Title; compound=true
    subgraph cluster_a { label=Frame; a [xlabel=aside, shape=doublecircle] }
    c [shape=record, label="<l> left|<r> right"]; i [style=invis]
    a -> a [label=loop]; a -> b [headlabel=h]; b -> c:l; c:r -> d -> e; a -> e; b -> e; e -> b
    a -> i [style=invis]
}"""
TIGHT = "digraph { node [shape=box]; a -> {b c d} -> e; b -> e [label=x]; d -> i [style=invis] }"


@pytest.fixture
def grow(tmp_path):
    def run(text, add=(), laid_out=False, **options):
        path = tmp_path / "old.gv"
        path.write_text(text if laid_out else rendered.dot(text, "-Tdot"))
        grown = upe_ref.grow(path, add=add, **options)
        grown.save(tmp_path / "done.gv")
        return grown, path.read_text(), (tmp_path / "done.gv").read_text()

    return run


def test_a_pipeline_grows_without_overlaps(tmp_path):
    for report, overlaps, faults, _ in pipelines.trial(2, tmp_path):
        assert (report["overlaps"], overlaps, faults) == (0, set(), [])


def test_the_trial_sees_what_is_wrong():
    text = 'digraph { a [pos="0,0"]; b [pos="0,200"]; c [pos="%s"]; a -> b [pos="0,18 0,60 0,100 0,%d"] }'
    clean, pierced, stacked = (
        rendered.render(text % case) for case in [("90,90", 182), ("9,90", 182), ("40,0", 150)]
    )
    assert (rendered.overlaps(clean), rendered.loose_ends(clean, clean.edges)) == (set(), [])
    assert rendered.overlaps(pierced) == {(("a", "b", 0), "c")} and rendered.changed(clean, pierced) == ["c"]
    assert rendered.overlaps(stacked) == {frozenset("ac")} and rendered.loose_ends(stacked, stacked.edges)


def test_nothing_old_changes_whatever_it_is(grow):
    _, old, done = grow(WHATEVER, "c:r -> new [label=why]")
    before, after = rendered.render(old), rendered.render(done)
    assert rendered.changed(before, after) == [] and before.graph["_ldraw_"] == after.graph["_ldraw_"]
    edge = after.edges["c", "new", 0]
    assert edge["_hdraw_"] and "lp=" in done.splitlines()[-2]
    assert rendered.line(edge)[0].real > rendered.centre(after.nodes["c"]).real - 3


def test_what_neato_routes_itself_stays_too(grow):
    text = (
        'graph { splines=true; a [pos="0,0", xlabel=x]; b [pos="0,90"]; c [pos="0,180"]; a -- c [label=y] }'
    )
    _, old, done = grow(text, "a -- n -- c", laid_out=True)
    before, after = rendered.render(old), rendered.render(done)
    was, now = (rendered.line(shown.edges["a", "c", 0]) for shown in (before, after))
    assert max(abs(a - b) for a, b in zip(was, now, strict=True)) < 0.05
    assert before.nodes["a"]["xlp"] == after.nodes["a"]["xlp"] and "_hdraw_" not in after.edges["a", "n", 0]


def test_a_style_that_is_set_on_each_item_is_taken(grow):
    each = "[shape=hexagon, style=filled, fillcolor=gold, width=2, URL=mine]"
    text = f"digraph {{ a {each}; b {each}; c {each}; c [fillcolor=red]; a -> {{b c}} [color=blue] }}"
    after = rendered.render(grow(text, "c -> n; m [shape=box]; b -> m")[2])
    new = after.nodes["n"]
    assert (new["shape"], new["fillcolor"], float(new["width"]), new.get("URL", "")) == (
        "hexagon",
        "gold",
        2,
        "",
    )
    assert after.edges["c", "n", 0]["color"] == "blue" and after.nodes["m"]["shape"] == "box"
    assert rendered.loose_ends(after, after.edges) == []


def test_late_defaults_neither_rename_nor_hide(grow):
    after = rendered.render(
        grow("digraph { s -> a; node [label=TODO]; edge [style=invis]; a -> c }", "a -> n")[2]
    )
    assert after.nodes["n"]["_ldraw_"][-1]["text"] == "n" and after.edges["a", "n", 0]["_draw_"]


def test_frames_hold_their_new_members(grow):
    text = "digraph { { subgraph cluster_o { subgraph cluster_i { node [shape=box]; label=I; a -> b } } } }"
    _, _, done = grow(text, "subgraph cluster_i { n }; a -> n; subgraph cluster_new { p }; b -> p")
    after = rendered.render(done)
    for cluster, name in (("cluster_o", "n"), ("cluster_i", "n"), ("cluster_new", "p")):
        frame = [complex(*point) for point in after.clusters[cluster]["_draw_"][-1]["points"]]
        assert all(rendered.depth(corner, frame) > 4 for corner in rendered.border(after.nodes[name]))
    assert after.nodes["n"]["shape"] == "box"
    left, low, right, high = map(float, done.split('bb="')[1].split('"')[0].split(","))
    corners = [corner for node in after.nodes.values() for corner in rendered.border(node)]
    assert all(left <= corner.real <= right and low <= corner.imag <= high for corner in corners)


@pytest.mark.slow
def test_every_old_coordinate_follows_the_spread(grow):
    grown, old, done = grow(TIGHT, "c -> longer -> e", make_room=True)
    before, after, flow = rendered.render(old), rendered.render(done), grown.diagram.flow
    assert grown.to_json()["moved"]["farthest"] > 0 and "to make room" in str(grown)
    places = [(before.nodes[name]["pos"], after.nodes[name]["pos"]) for name in before.nodes]
    places += [(edge["lp"], after.edges[key]["lp"]) for key, edge in before.edges.items() if edge.get("lp")]
    for pair in places:
        start, end = (rendered.centre({"pos": text}) for text in pair)
        assert abs(page_point(grown.placement.spread(upward_xy(start, flow)), flow) - end) < 0.02
    visible = [key for key, edge in after.edges.items() if "_draw_" in edge]
    assert rendered.loose_ends(after, visible) == [] and not rendered.overlaps(after) - rendered.overlaps(
        before
    )


@pytest.mark.slow
def test_growing_ten_times(grow):
    text = rendered.dot("digraph { rankdir=LR; node [shape=box]; n0 }", "-Tdot")
    before = rendered.render(text)
    for step in range(1, 11):
        text = grow(text, f"n{step // 2} -> n{step}", laid_out=True)[2]
        after = rendered.render(text)
        assert rendered.changed(before, after) == []
        before = after
    assert len(after.nodes) == 11 and not rendered.overlaps(after)


@pytest.mark.parametrize(
    ("text", "note"),
    [("digraph { a -> b }", "no layout"), ('digraph { a [pos="0,1!"]; b [pos="0,0!"]; a -> b }', "inches")],
)
def test_files_that_dot_has_not_laid_out(grow, text, note):
    grown, _, done = grow(text, "a -> c", laid_out=True)
    assert note in str(grown) and not rendered.overlaps(rendered.render(done))


def test_json_of_graphviz_keeps_its_clusters(grow):
    text = "digraph { subgraph cluster_a { label=A; a -> b } }"
    done = grow(rendered.dot(text, "-Tjson"), "b -> c", laid_out=True)[2]
    assert rendered.changed(rendered.render(rendered.dot(text, "-Tdot")), rendered.render(done)) == []


def test_solve_sizes_a_record_as_dot_does_and_gives_it_room(tmp_path):
    text = 'digraph { node [shape=record]; a [label="{apple|{1|2}}"]; a -> b; %s }'
    (tmp_path / "old.gv").write_text(rendered.dot(text % "", "-Tdot"))
    (tmp_path / "new.gv").write_text(bigger := text % 'c [label="{<t> a lemon|{<l> 5|<r> 6}}"]; a -> c')
    upe_ref.save(
        upe_ref.solve(upe_ref.load(tmp_path / "old.gv", graph=tmp_path / "new.gv")), tmp_path / "done.gv"
    )
    after = rendered.render((tmp_path / "done.gv").read_text())
    assert after.nodes["c"]["width"] == rendered.render(rendered.dot(bigger, "-Tdot")).nodes["c"]["width"]
    assert not rendered.overlaps(after)


@pytest.mark.slow
def test_room_is_not_blamed_for_an_unavoidable_crossing(tmp_path):
    """The whole graph is K3,3."""
    (tmp_path / "old.gv").write_text("digraph { a -> {b c d} -> e }")
    report = upe_ref.grow(tmp_path / "old.gv", add=['{b c d} -> "<x & y>"']).to_json()
    assert report["crossings"] and not report["without_room"]
    assert [finding["unavoidable"] for finding in report["findings"]] == [True]


def test_merged_edges_can_be_written_in_another_format(tmp_path):
    fan = "digraph { concentrate=true; a -> b -> c -> d; a -> d; a -> e; c -> e; b -> e }"
    (path := tmp_path / "old.gv").write_text(run("dot", "-Tdot", text=fan))
    assert ";" in "".join(re.findall(r'pos="([^"]*)"', path.read_text()))
    upe_ref.grow(path, add="d -> new").save(tmp_path / "done.graphml")
    assert networkx.read_graphml(tmp_path / "done.graphml").number_of_edges() == 8


def test_a_strict_digraph_stays_strict_with_an_edge_each_way(grow):
    assert grow("strict digraph { a -> b }", "b -> a")[2].startswith("strict")
    assert not grow("strict digraph { a -> b }", "a -> b")[2].startswith("strict")


def test_typed_attributes_that_another_format_cannot_keep_are_named(tmp_path):
    grown = upe_ref.grow(b'{"nodes": [{"id": "a", "x": 0, "y": 0}], "links": []}', add="a -> c [color=red]")
    grown.save(tmp_path / "done.gv")
    assert "attributes were left out: 'color'" in str(grown)


@pytest.mark.parametrize("output", ["-Tdot", "-Tjson0"])
def test_whatever_graphviz_takes_for_a_cluster_is_drawn_as_one(output):
    text = 'digraph { subgraph x { cluster=yes; a [label="subgraph x {"] } {cluster=1; b} {cluster=true; c} }'
    picture = upe_ref.grow(rendered.dot(text, output).encode(), add="c -> n").svg()
    assert picture.count('class="cluster"') == 3 and ">subgraph x {<" in picture
