"""Growing GraphML and GML. Most placements are given, so that only reading and writing are tested."""

from itertools import pairwise
from xml.etree.ElementTree import fromstring

import networkx as nx
import pytest

from tests.formats.yed.samples import FILES, desktop, desktop_edge, desktop_group, desktop_node
from upe_ref.diagram.limits import DEFAULT_LIMITS
from upe_ref.diagram.looks import Highlight
from upe_ref.formats.reading import read_diagram
from upe_ref.formats.writing import write
from upe_ref.geometry.curves import EdgeStyle
from upe_ref.geometry.shapes import Box
from upe_ref.growing.pipeline import grow, with_additions
from upe_ref.layout.diagrams import finished, problem_of
from upe_ref.layout.measures import apply_spread
from upe_ref.layout.problem import AxisMap, EdgePath, Placement, Spread

pytestmark = pytest.mark.filterwarnings("ignore:No key type", "ignore:GraphML port")
every_dialect = pytest.mark.parametrize("name", FILES)
AWKWARD = "a <b> & 'c'"


class Opened:
    """A file with its additions and looks, ready for a placement."""

    def __init__(self, text, *additions, bigger=None):
        old, bigger = read_diagram(text.encode()), bigger and read_diagram(bigger.encode())
        self.diagram = with_additions(old, bigger, additions, "down", DEFAULT_LIMITS)
        self.problem = problem_of(self.diagram)
        self.boxes = {name: vertex.look for name, vertex in self.diagram.vertices.items()}
        self.frames = {group.id: group.frame for group in self.diagram.groups}
        self.edges = [edge.look for edge in self.diagram.edges]

    def write(self, placement, colour):
        highlight = Highlight.ALL if colour else Highlight.NONE
        return write(finished(self.diagram, placement), self.diagram.document.kind, highlight).text


def on_screen(points):
    return [point.conjugate() for point in points]


def line(*points, label=None):
    return EdgePath(points, [points[0], *(p for a, b in pairwise(points) for p in (a, b, b))], label)


def by_networkx(path):
    return nx.read_gml(path) if path.suffix == ".gml" else nx.read_graphml(path)


def is_kept(old, new):
    rest = iter(new)
    return all(letter in rest for letter in old)


def flat(points):
    return pytest.approx([value for point in points for value in point], abs=2e-3)


def below(opened, old, new):
    """A placement with the new vertex under the old one, and an edge with two bends from off its centre."""
    box, size = opened.problem.boxes[old], opened.problem.new_vertices[new]
    x, y, step = box.x + 2 * box.width, box.y + 4 * box.height, box.height
    start = box.x, box.y + box.height / 2
    route = line(start, (box.x + step, y - 2 * step), (x, y - 2 * step), (x, y - size.height / 2))
    return Placement({new: (x, y)}, [route])


@every_dialect
def test_what_is_placed_is_read_back_and_the_old_text_stays(tmp_path, name):
    opened = Opened(FILES[name], f'low -> "{AWKWARD}" [label="x<y"]')
    placement = below(opened, "low", AWKWARD)
    text = opened.write(placement, False)
    assert is_kept(FILES[name], text)
    again = Opened(text)
    (tmp_path / name).write_text(text)
    assert flat([again.problem.boxes[AWKWARD][:2]]) == list(placement.centres[AWKWARD])
    assert [link.label for link in again.diagram.old_edges()] == [None] * 4 + ["x<y"]
    points, placed = again.problem.routes[-1].points, placement.routes[0].points
    assert all(any(flat([point]) == list(bend) for point in points) for bend in placed[1:-1])
    assert by_networkx(tmp_path / name).number_of_edges() == 5


@pytest.mark.parametrize("name", ["desktop.graphml", "live.graphml", "folder.graphml", "yed.gml", "ogdf.gml"])
def test_new_parts_look_like_their_neighbours_and_end_at_their_ports(name):
    opened = Opened(FILES[name], 'low -> "a rather long label"; x')
    long, short = opened.problem.new_vertices.values()
    assert (short.width, short.height, long.height) == (60, 30, 30) and 110 < long.width < 160
    placement = below(opened, "low", "a rather long label")
    placement.centres["x"] = 400, 20
    view = Opened(opened.write(placement, False))
    wide = view.boxes["a rather long label"]
    assert wide.captions[0].centre == pytest.approx(wide.centre, abs=0.01)
    old, new = view.boxes["left"], view.boxes["x"]
    assert (new.fill, new.outline, new.pen) == (old.fill, old.outline, old.pen)
    assert new.captions[0].font_size == old.captions[0].font_size
    first, last = view.edges[0], view.edges[-1]
    assert (last.pen, last.arrows) == (first.pen, (False, True))
    assert flat((p.real, p.imag) for p in on_screen(last.lines[0].points)) == [
        v for p in placement.routes[0].points for v in p
    ]
    coloured = Opened(opened.write(placement, True))
    assert {part.pen.colour.upper() for part in (coloured.edges[-1], coloured.boxes["x"])} == {"#0B6FC2"}
    assert coloured.edges[0].pen == first.pen


def test_no_content_of_a_neighbour_is_copied(tmp_path):
    more = '<y:UML stereotype="secret"><y:MethodLabel>secret</y:MethodLabel></y:UML>'
    more += "<y:NodeLabel>secret</y:NodeLabel>"
    text = desktop(desktop_node("n0", "secret", 0, 0, label='iconData="secret"', more=more))
    opened = Opened(text, "secret -> new")
    assert opened.write(below(opened, "secret", "new"), False).count("secret") == text.count("secret")
    opened = Opened(FILES["plain.graphml"], "low -> new")
    (path := tmp_path / "new.graphml").write_text(opened.write(below(opened, "low", "new"), False))
    assert by_networkx(path).nodes["new"].keys() == {"x", "y", "color"}


def test_an_image_is_no_model():
    text = desktop(desktop_node("n0", "a", 0, 0, more='<y:Image refid="1"/>'))
    opened = Opened(text, "a -> b")
    assert opened.write(below(opened, "a", "b"), False).count("refid") == 1


def test_siblings_outvote_a_hub_and_a_decision_is_no_model():
    hub = desktop_node("n0", "hub", 0, 0, "#FF0000") + desktop_node("n9", "if", 0, -90, shape="diamond")
    leaves = (
        desktop_node(f"n{n}", n, 80 * n, 90, "#00FF00") + desktop_edge("n0", f"n{n}") for n in (1, 2, 3)
    )
    opened = Opened(desktop(hub + "".join(leaves) + desktop_edge("n9", "n0")), "hub -> a; if -> b")
    routes = [line((0, 15), (0, 75)), line((30, -90), (70, -90))]
    view = Opened(opened.write(Placement({"a": (0, 90), "b": (100, -90)}, routes), False))
    assert (view.boxes["a"].fill, view.boxes["b"].fill) == ("#00FF00", "#FF0000")


def test_a_neighbour_swollen_by_its_label_gives_the_usual_width():
    wide = (
        desktop_node("n0", "a", 0, 0, label='x="5" y="6"').replace('"60.0"', '"200"').replace('"40"', '"190"')
    )
    others = desktop_node("n1", "b", 0, 100) + desktop_node("n2", "c", 100, 100)
    opened = Opened(desktop(wide + others), "a -> d")
    assert opened.problem.new_vertices["d"].width == 60


def test_labels_that_stick_out_are_kept_clear():
    label = '<y:EdgeLabel x="5" y="20" width="30" height="10">yes</y:EdgeLabel>'
    nodes = desktop_node("n0", "a", 0, 0) + desktop_node("n1", "b", 0, 100, label='x="10" y="34"')
    opened = Opened(desktop(nodes + desktop_edge("n0", "n1", more=label)), "b -> c")
    assert list(opened.problem.labels) == [Box(0, 128, 40, 18), Box(20, 40, 30, 10)]
    assert opened.problem.new_vertices["c"].height > 70


@pytest.mark.parametrize(
    ("kind", "bends", "style"),
    [
        ("PolyLineEdge", [(0, 50), (100, 50)], EdgeStyle.ORTHOGONAL),
        ("PolyLineEdge", [], EdgeStyle.POLYLINE),
        ("BezierEdge", [(0, 50), (100, 50)], EdgeStyle.SMOOTH),
    ],
)
def test_the_style_of_edges(kind, bends, style):
    nodes = desktop_node("n0", "a", 0, 0) + desktop_node("n1", "b", 100, 100)
    opened = Opened(desktop(nodes + desktop_edge("n0", "n1", bends, kind)))
    assert opened.problem.style is style


INNER = desktop_node("n1::n0", "a", 50, 150) + desktop_node("n1::n1", "b", 150, 150)
GROUPED = desktop_node("n0", "out", 50, 0) + desktop_group("n1", "team", 0, 100, 200, 100, INNER)


@pytest.mark.parametrize(
    ("addition", "frames", "parent"),
    [
        ("a -> new", {0: Box(100, 225, 200, 250)}, "n1"),
        ("a -> new", {}, None),
        ("out -> new; a -> new", {}, None),
    ],
)
def test_a_vertex_joins_the_group_of_its_neighbours_if_it_is_inside(addition, frames, parent):
    opened = Opened(desktop(GROUPED), addition)
    assert ("new" in opened.problem.clusters[0].members) == (addition == "a -> new")
    routes = [line((50, 165), (50, 285))] * len(opened.diagram.new_edges())
    view = Opened(opened.write(Placement({"new": (50, 300)}, routes, frames=frames), False))
    assert view.diagram.document.nodes[view.diagram.vertices["new"].id].parent == parent
    assert view.frames["n1"].size == (200 + 250j if frames else 200 + 100j)


def test_an_old_edge_stays_where_it_is_on_a_frame_that_grows():
    opened = Opened(desktop(GROUPED + desktop_edge("n0", "n1", [(100, 0)])))
    view = Opened(opened.write(Placement({}, [], frames={0: Box(50, 150, 300, 100)}), False))
    assert on_screen(view.edges[0].lines[0].points) == [80, 100, 100 + 100j]


def test_lying_within_a_frame_counts_as_being_in_the_group():
    opened = Opened(desktop(GROUPED + desktop_node("n2", "guest", 100, 180)), "guest -> new")
    assert opened.problem.clusters[0].members == {"a", "b", "guest", "new"}


@every_dialect
def test_everything_old_follows_the_spread(name):
    opened = Opened(FILES[name])
    problem, unit = opened.problem, opened.problem.boxes["top"].x / 150
    spread = Spread(AxisMap([(0, 7 * unit)]), AxisMap([(80 * unit, 80 * unit), (90 * unit, 140 * unit)]))
    routes = {number: line(*map(spread, route.points)) for number, route in enumerate(problem.routes[:2])}
    placement = Placement({}, [], spread=spread, old_routes=routes)
    again = Opened(opened.write(placement, False))
    done = apply_spread(problem, placement)
    assert flat(b[:2] for b in again.problem.boxes.values()) == [
        v for b in done.boxes.values() for v in b[:2]
    ]
    for found, wanted in zip(again.problem.routes, done.routes, strict=True):
        assert all(any(flat([p]) == list(bend) for p in found.points) for bend in wanted.points[1:-1])
        assert found.points[0] == pytest.approx(wanted.points[0], abs=2 * unit)
        assert found.points[-1] == pytest.approx(wanted.points[-1], abs=2 * unit)


def test_a_closed_folder_moves_with_its_content():
    inner = INNER + desktop_edge("n1::n0", "n1::n1", [(100, 180)])
    text = desktop(
        desktop_node("n0", "out", 50, 0) + desktop_group("n1", "team", 0, 100, 200, 100, inner, True)
    )
    opened = Opened(text)
    spread = Spread(y=AxisMap([(20, 20), (30, 80), (140, 190), (141, 500)]))
    text = opened.write(Placement({}, [], spread=spread), False).replace('active="1"', 'active="0"')
    view = Opened(text)
    assert on_screen(
        [view.frames["n1"].centre, view.boxes["a"].centre, view.edges[0].lines[0].points[1]]
    ) == [100 + 200j, 50 + 200j, 100 + 230j]


def test_the_bigger_graph_gives_its_own_look():
    old = desktop_node("n0", "a", 0, 0)
    bigger = desktop(old + desktop_node("n1", "b", 900, 900, "#123456", "ellipse") + desktop_edge("n0", "n1"))
    opened = Opened(desktop(old), bigger=bigger)
    view = Opened(opened.write(below(opened, "a", "b"), False))
    assert (view.boxes["b"].fill, view.boxes["b"].centre) == ("#123456", 120 - 120j)
    assert view.diagram.vertices["b"].style.attributes == {"url": "https://example.org/b"}


@pytest.mark.parametrize(
    ("name", "was", "marked"),
    [
        ("plain.graphml", '<node id="low">', '<node id="low"><data key="missing">true</data>'),
        ("desktop.graphml", '<node id="n3">', '<node id="n3"><data key="missing">true</data>'),
        ("yed.gml", 'label "low"', 'label "low" missing 1'),
        ("networkx.gml", "pos 150 pos -220", ""),
    ],
)
def test_what_the_file_has_as_missing_is_drawn_in_place(tmp_path, name, was, marked):
    (path := tmp_path / name).write_text(FILES[name].replace(was, marked))
    grow(path).save(path)
    after = Opened(path.read_text()).diagram
    assert (len(after.old_vertices()), len(after.old_edges()), after.new_vertices()) == (4, 4, {})


@pytest.mark.slow
@pytest.mark.parametrize("name", ["desktop.graphml", "yed.gml"])
def test_growing_ten_times(tmp_path, name):
    (path := tmp_path / name).write_text(FILES[name])
    names = ["top", "left", "right", "low"]
    for step in range(10):
        before, grown = path.read_text(), grow(path, add=f"{names[step]} -> v{step}")
        grown.save(path)
        names.append(f"v{step}")
        assert grown.overlaps == 0 and is_kept(before, path.read_text())
    assert (len(by_networkx(path)), by_networkx(path).number_of_edges()) == (14, 14)


def test_networkx_opens_parallel_edges_and_accents_in_gml(tmp_path):
    (path := tmp_path / "a.gml").write_text(FILES["yed.gml"])
    grow(path, add='top -> left; low -> "é \\"q\\""').save(path)
    graph = by_networkx(path)
    assert graph.number_of_edges("top", "left") == 2 and 'é "q"' in graph


@pytest.mark.parametrize("old", [nx.DiGraph(), "live.graphml"])
def test_the_picture_marks_what_is_new_and_keeps_text_as_text(tmp_path, old):
    if isinstance(old, str):
        (old := tmp_path / old).write_text(
            FILES["live.graphml"].replace("#FFFFCC00", "red&quot; onload=&quot;x")
        )
    else:
        old.add_nodes_from([("low", {"pos": (0, 1)}), ("top", {"pos": (0, 0)})])
        old.add_edge("top", "low")
    grown = grow(old, add=f'low -> "{AWKWARD}"')
    picture = fromstring(grown.svg())
    assert [g.get("class") for g in picture if g.get("class", "").endswith("new")] == [
        "vertex new",
        "edge new",
    ]
    assert AWKWARD in [part.text for part in picture.iter() if part.tag.endswith("text")]
    assert "onload" not in grown.svg()
    grown.save(path := tmp_path / "out.graphml")
    assert AWKWARD in read_diagram(path).vertices and by_networkx(path)


def test_an_edge_at_a_group_survives_in_dot(tmp_path):
    (path := tmp_path / "old.graphml").write_text(desktop(GROUPED + desktop_edge("n0", "n1")))
    grow(path, add="out -> new").save(tmp_path / "done.gv")
    edges = {(edge.tail, edge.head) for edge in read_diagram(tmp_path / "done.gv").edges}
    assert edges == {("out", "team"), ("out", "new")}


def test_an_edge_of_the_bigger_graph_keeps_a_realizer_that_is_empty():
    old = desktop_node("n0", "a", 0, 0)
    edge = '<edge source="n0" target="n1"><data key="e"><y:PolyLineEdge/></data></edge>'
    opened = Opened(desktop(old), bigger=desktop(old + desktop_node("n1", "b", 900, 900) + edge))
    assert "Arrows" not in opened.write(below(opened, "a", "b"), False)


@pytest.mark.parametrize("name", ["desktop.graphml", "yed.gml"])
def test_a_new_name_is_not_taken_for_html(name):
    typed = "<html><b>bold"
    opened = Opened(FILES[name], f'low -> "{typed}"')
    again = Opened(opened.write(below(opened, "low", typed), False))
    assert again.boxes[typed].captions[0].text.endswith(typed)


def test_titles_that_another_format_lacks_are_named():
    inner = desktop_node("a", "a", 50, 50)
    grown = grow(desktop(desktop_group("g", "Stage", 0, 0, 99, 99, inner)).encode())
    grown.text("geg", False)
    assert "were left out: 'Stage'" in str(grown)
