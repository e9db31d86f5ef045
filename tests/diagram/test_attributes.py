"""An attribute means the same in every format, and geometry that is not read is refused by name."""

import json

import networkx
import pytest

import upe_ref
from tests.formats.samples import load, noted
from upe_ref import InputError, Instance
from upe_ref.model.numbers import Point


def from_json(tmp_path, graph):
    return load(tmp_path, json.dumps(networkx.node_link_data(graph, edges="edges")))


@pytest.fixture(params=["networkx", "node-link"])
def read(request, tmp_path):
    def read(top, edge, kind=networkx.DiGraph):
        graph = kind()
        graph.add_nodes_from([("t", top), ("s", {"x": 0, "y": 0})])
        graph.add_edges_from([("s", "t", edge)])
        return Instance.from_networkx(graph) if request.param == "networkx" else from_json(tmp_path, graph)

    return read


TOP = {"x": 0, "y": 4}


@pytest.mark.parametrize(
    "top",
    [
        {"pos": [0, 4]},
        {"pos": "0,4!"},
        {"pos": "(np.float64(0.0), np.float64(4.0))"},
        {"position": {"x": 0, "y": 4}},
        {"X": 7, "Y": 9, **TOP},
        {**TOP, "z": 0.0, "lat": 1, "lon": 2, "position": "chief"},
    ],
)
def test_positions(read, top):
    instance = read(top, {})
    assert instance.drawn.vertices["t"] == Point(0, 4) and not instance.notes


@pytest.mark.parametrize("top", [{"pos": [0, 4, 1]}, {**TOP, "z": 1}])
def test_a_third_coordinate_is_a_warning(read, top):
    instance = read(top, {})
    assert instance.drawn.vertices["t"] == Point(0, 4) and noted(instance, "warning: the third coordinate")


@pytest.mark.parametrize(
    "edge",
    [
        {"bends": "4 2"},
        {"bends": [4, 2]},
        {"Bends": "[(4, 2)]"},
        {"waypoints": [{"x": 4, "y": 2}]},
        {"points": [[0, 0], [4, 2], [0, 4]]},
        {"bendPoints": [[4, 2]], "points": 5, "path": "/usr"},
        {"path": "M0,0 L4,2 L0,4"},
        {"pos": "0,0 0,0 4,2 4,2 4,2 0,4 0,4"},
    ],
)
def test_routes(read, edge):
    assert read(TOP, edge).drawn.edges[0].bends == (Point(4, 2),)


def test_an_undirected_edge_lists_its_bends_from_either_end(read):
    for bends in ([[1, 1], [2, 3]], [[2, 3], [1, 1]]):
        assert read(TOP, {"bends": bends}, networkx.Graph).drawn.edges[0].bends == (Point(1, 1), Point(2, 3))


@pytest.mark.parametrize(
    ("top", "edge", "key"),
    [
        ({"coords": [0, 4]}, {}, "coords"),
        ({"pos_x": 0, "pos_y": 4}, {}, "pos_x"),
        ({"viz": {"position": {"x": 0, "y": 4}}}, {}, "viz"),
        (TOP, {"sections": [{"bendPoints": [{"x": 4, "y": 2}]}]}, "sections"),
        (TOP, {"controlPoints": [[4, 2]], "bends": []}, "controlPoints"),
        (TOP, {"geometry": "LINESTRING (0 0, 4 2, 0 4)"}, "geometry"),
        (TOP, {"bends": [[4, 2]], "points": [[3, 2]]}, "points"),
        (TOP, {"reversed": True}, "reversed"),
    ],
)
def test_what_is_not_read_is_named(read, top, edge, key):
    with pytest.raises(InputError, match=key):
        read(top, edge)


def test_geometry_does_not_matter_for_what_is_missing(read):
    assert read({"coords": [0, 4], "missing": True}, {"controlPoints": [[4, 2]]}).k == 1
    assert read({"viz": {"color": {"r": 1, "g": 2}}, "repos": [1, 2]}, {}).k == 1


def test_an_invisible_edge_is_left_out(read):
    instance = read(TOP, {"visible": False})
    assert not instance.drawn.edges and instance.k == 0 and noted(instance, "invisible")


def test_tuples_are_named_as_in_networkx(tmp_path):
    graph = networkx.DiGraph([((0, 0), (0, 1.5)), ((0, 0), ("a", (1,)))])
    assert from_json(tmp_path, graph) == upe_ref.Instance.from_networkx(graph)


@pytest.mark.parametrize(
    ("edge", "shows"),
    [
        ({"color": "/x11/transparent"}, False),
        ({"color": "0.5 1 1 0"}, False),
        ({"color": "0 0 0"}, True),
        ({"penwidth": 0, "arrowhead": "none"}, False),
        ({"penwidth": 0}, True),
    ],
)
def test_an_edge_that_draws_nothing_is_left_out(read, edge, shows):
    assert bool(read(TOP, edge).drawn.edges) == shows
