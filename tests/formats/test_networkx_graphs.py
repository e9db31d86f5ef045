"""networkx graphs, in and out."""

from decimal import Decimal
from numbers import Real

import networkx
import pytest

import upe_ref
from tests.formats.samples import DOT, is_sample, noted, write
from upe_ref import InputError, Instance
from upe_ref.model.numbers import Point

POS = {1: (0, 2), (2, "x"): (-1, 1), 4: (0, 0)}
DIAMOND = [(1, (2, "x")), ((2, "x"), 4), (1, 3), (3, 4)]


def test_a_mapping_an_attribute_and_a_bigger_graph_agree():
    whole = networkx.DiGraph(DIAMOND)
    instance = Instance.from_networkx(whole, POS)
    assert instance.missing_vertices == ("3",) and instance.direction == "down"
    assert (
        Instance.from_networkx(whole.subgraph(POS), POS, graph=whole).missing_edges == instance.missing_edges
    )
    networkx.set_node_attributes(whole, POS, "at")
    assert Instance.from_networkx(whole, "at") == instance
    networkx.set_node_attributes(whole, {node: {"x": x, "y": y} for node, (x, y) in POS.items()})
    assert Instance.from_networkx(whole) == instance


def test_the_drawing_comes_back_with_the_same_nodes_in_the_same_frame():
    graph = networkx.DiGraph(DIAMOND)
    graph.nodes[1]["owner"] = "me"
    result = upe_ref.solve(Instance.from_networkx(graph, POS))
    done = upe_ref.to_networkx(result)
    assert set(done.edges) == set(DIAMOND) and done.nodes[1]["owner"] == "me"
    assert {node: data["pos"] for node, data in done.nodes(data=True) if not data["new"]} == POS
    assert 0 < done.nodes[3]["pos"][1] < 2


def test_a_result_is_shown_in_the_frame_of_its_source():
    from upe_ref.render.picture import Picture

    result = upe_ref.solve(Instance.from_networkx(networkx.DiGraph(DIAMOND), POS))
    assert result._repr_svg_() == Picture(result.drawing, result.instance, direction="down").svg()
    assert result.svg() != Picture(result.drawing, result.instance).svg()


class Single:
    """Like numpy.float32: a Real that is no float and prints its shortest form."""

    def __str__(self):
        return "0.1"


Real.register(Single)


@pytest.mark.parametrize(
    "value", [(0.1, 2), [Decimal("0.1"), "2"], "0.1,2!", '"0.1,2"', iter([Single(), 2.0])]
)
def test_positions(value):
    assert Instance.from_networkx(networkx.empty_graph(1), {0: value}).drawn.vertices["0"] == Point(1, 20, 10)


def test_nodes_that_print_alike_stay_apart():
    instance = Instance.from_networkx(networkx.DiGraph([(1, "1"), ("1", frozenset("ba"))]))
    assert instance.missing_vertices == ("1 (int)", "1", "{a, b}")


def test_parallel_edges_are_all_kept():
    graph = networkx.MultiDiGraph([(0, 1), (0, 1), (0, 1, {"bends": [(1, 1)]}), (0, 1, {"missing": True})])
    instance = Instance.from_networkx(graph, {0: (0, 0), 1: (0, 2)})
    assert (len(instance.drawn.edges), len(instance.missing_edges)) == (2, 2) and noted(
        instance, "earlier one"
    )
    assert upe_ref.to_networkx(upe_ref.solve(instance)).number_of_edges() == 4


def test_an_undirected_graph_is_directed_by_height():
    graph = networkx.Graph([(1, 0, {"bends": [(1, 1), (1, 2)]})])
    (edge,) = Instance.from_networkx(graph, {0: (0, 0), 1: (0, 3)}).drawn.edges
    assert edge == ("0", "1", (Point(1, 1), Point(1, 2)))


def test_a_file_grows_by_a_networkx_graph(tmp_path):
    path = write(tmp_path, "a.gv", DOT.replace("top -> new -> end;", ""))
    edges = [("top", "café"), ("café", "end"), ("top", "end"), ("top", "new"), ("new", "end")]
    assert is_sample(upe_ref.load(path, graph=networkx.DiGraph(edges)))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([(0, 1)],), "a networkx graph is needed"),
        ((networkx.DiGraph(), networkx.DiGraph()), "graph="),
        ((networkx.path_graph(2), {0: (0, 0)}), "undirected"),
        ((networkx.path_graph(2), {0: (0, 0, 0, 0)}), "node '0'"),
        ((networkx.path_graph(2), {0: (0, float("nan"))}), "not a number"),
        ((networkx.path_graph(2), {0: 5}), r"is \(x, y\)"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Instance.from_networkx(*arguments)
