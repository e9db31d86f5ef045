"""Writing node-link JSON and GEG, and laying out a file that has sizes but no positions."""

import json
from itertools import combinations

import networkx
import pytest

import upe_ref
from tests.building import instance_data
from tests.formats.samples import FILES
from tests.formats.yed import samples as yed
from upe_ref.formats.reading import read_diagram

OTHERS = {name: text for name, text in (FILES | yed.FILES).items() if name != "a.geg"}


@pytest.mark.parametrize("name", OTHERS)
def test_any_drawing_can_be_written_as_geg(tmp_path, name):
    if name.endswith(".gv"):
        pytest.importorskip("pygraphviz")
    old = OTHERS[name].encode()
    grown = upe_ref.grow(old, add=f"{next(iter(read_diagram(old).vertices))} -> fresh")
    grown.save(path := tmp_path / "done.geg")
    data, back = json.loads(path.read_text()), read_diagram(path)
    centres = {node["id"]: "{},{}".format(*node["position"]) for node in data["nodes"]}
    assert all(edge["path"].startswith(f"M{centres[edge['source']]} ") for edge in data["edges"])
    assert len({edge["id"] for edge in data["edges"]}) == len(data["edges"]) and data["graph"]["directed"]
    assert back.format.name == "GEG" and back.places() == grown.diagram.places()
    for ours, theirs in zip(grown.diagram.edges, back.edges, strict=True):
        assert (ours.tail, ours.head) == (theirs.tail, theirs.head)
        assert theirs.route.curve or ours.route.stops == theirs.route.stops


def test_new_items_are_spelled_as_the_old_ones_and_networkx_reads_them():
    graph = networkx.DiGraph([(1, 2, {"Points": [[0, 0], [30, 50], [0, 100]]})])
    networkx.set_node_attributes(graph, {1: [0, 0], 2: [0, 100]}, "pos")
    old = json.dumps(networkx.node_link_data(graph, edges="links")).encode()
    done = json.loads(upe_ref.grow(old, add="1 -> 7; 1 -> 2").text("json", False))
    back = networkx.node_link_graph(done, edges="links")
    assert back[1][7][0]["Points"][-1] == back.nodes[7]["pos"] and len(back[1][2]) == 2


@pytest.mark.parametrize("kind", ["json", "geg"])
def test_an_old_edge_that_making_room_has_reshaped_is_written_as_it_was_measured(kind):
    data = instance_data({"a": (0, 0), "b": (90, 20), "c": (90, 50), "d": (0, 100)}, "a>b b>c c>d a>d", "")
    data["drawn"]["edges"][3]["bends"] = [[-30, 80]]
    grown = upe_ref.grow(json.dumps(data).encode(), add="b -> p -> q -> c", make_room=True)
    back = read_diagram(grown.text(kind, False).encode())
    assert grown.placement.old_routes
    for index, path in grown.placement.old_routes.items():
        bends = [complex(x, y) for x, y in path.points[1:-1]]
        assert back.polyline(back.edges[index])[1:-1] == pytest.approx(bends, abs=0.01)


def test_a_wanted_place_is_in_the_coordinates_of_the_file():
    pytest.importorskip("pygraphviz")
    grown = upe_ref.grow(FILES["a.geg"].encode(), add='n [pos="500,70"]')
    assert json.loads(grown.text("geg", False))["nodes"][-1]["position"] == [500, 70]


NAMES = "root", "one", "two"
GRAPHML_EDGES = '<edge source="root" target="one"/><edge source="root" target="two"/>'
WITHOUT_LAYOUT = {
    "gml": "graph [ directed 1 "
    + "".join(f'node [ id {n} label "{name}" graphics [ w 200 h 30 ] ] ' for n, name in enumerate(NAMES))
    + "edge [ source 0 target 1 ] edge [ source 0 target 2 ] ]",
    "desktop.graphml": yed.desktop(
        "".join(
            f'<node id="{name}"><data key="n"><y:ShapeNode><y:Geometry width="200" height="30"/>'
            "</y:ShapeNode></data></node>"
            for name in NAMES
        )
        + GRAPHML_EDGES
    ),
    "plain.graphml": '<graphml><graph edgedefault="directed">'
    + "".join(f'<node id="{name}" width="200" height="30"/>' for name in NAMES)
    + f"{GRAPHML_EDGES}</graph></graphml>",
    "json": json.dumps(
        {
            "nodes": [{"id": name, "width": 200, "height": 30} for name in NAMES],
            "edges": [{"source": "root", "target": name} for name in NAMES[1:]],
        }
    ),
}


@pytest.mark.parametrize("name", WITHOUT_LAYOUT)
def test_a_file_without_a_layout_is_laid_out_with_its_sizes(tmp_path, name):
    upe_ref.grow(WITHOUT_LAYOUT[name].encode(), add="root -> three").save(path := tmp_path / f"done.{name}")
    boxes = [vertex.box for vertex in upe_ref.grow(path).diagram.old_vertices().values()]
    assert [box.size for box in boxes] == [200 + 30j] * 4
    for one, other in combinations(boxes, 2):
        assert abs((one.centre - other.centre).real) > 200 or abs((one.centre - other.centre).imag) > 30
