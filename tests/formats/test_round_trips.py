"""One random drawing, written by networkx and by Graphviz in each of their formats, loads as one instance."""

import json
import shutil
import subprocess
from collections import Counter
from math import lcm

import networkx as nx
import pytest
from hypothesis import given, settings

import upe_ref
from upe_ref import InputError, Instance
from upe_ref.model.drawing import Drawing
from upe_ref.model.numbers import Point
from upe_ref.setup.strips import Decomposition
from upe_ref.strategies import instances

INCH = 72


def in_inches(instance):
    """The same instance on whole inches, which every format holds exactly."""
    drawn = instance.drawn
    scale = INCH * lcm(*(point.w for point in instance.skeleton.points))

    def scaled(point):
        return Point(point.x * scale // point.w, point.y * scale // point.w)

    vertices = {name: scaled(point) for name, point in drawn.vertices.items()}
    edges = tuple(edge._replace(bends=tuple(map(scaled, edge.bends))) for edge in drawn.edges)
    return Instance(Drawing(vertices, edges), instance.missing_vertices, instance.missing_edges)


def whole_graph(instance):
    graph = nx.DiGraph(rankdir="BT")
    graph.add_nodes_from((name, {"x": x, "y": y}) for name, (x, y, _) in instance.drawn.vertices.items())
    graph.add_nodes_from(instance.missing_vertices)
    for tail, head, bends in instance.drawn.edges:
        graph.add_edge(tail, head, **{"bends": " ".join(f"{x} {y}" for x, y, _ in bends)} if bends else {})
    graph.add_edges_from((edge[:2] for edge in instance.missing_edges), missing=True)
    return graph


def content(instance):
    """All but the order of the lists."""
    drawn = instance.drawn
    missing = set(instance.missing_vertices), Counter(instance.missing_edges)
    return dict(drawn.vertices), Counter(drawn.edges), missing, instance.direction


def as_json(data_of):
    return lambda graph, path: path.write_text(json.dumps(data_of(graph)))


def write_dot(graph, path):
    pytest.importorskip("pygraphviz")
    nx.nx_agraph.write_dot(graph, path)


WITH_ATTRIBUTES = {
    "graphml": nx.write_graphml_xml,
    "graphml.gz": nx.write_graphml_xml,
    "gml": nx.write_gml,
    "gv": write_dot,
    "json": as_json(lambda graph: nx.node_link_data(graph, edges="edges")),
    "links.json": as_json(lambda graph: nx.node_link_data(graph, edges="links")),
}
GRAPH_ALONE = {
    "edgelist": lambda graph, path: nx.write_edgelist(graph, path, data=False),
    "edges": nx.write_edgelist,
    "adjlist": nx.write_adjlist,
    "multiline.txt": nx.write_multiline_adjlist,
}
NOT_READ = {
    "gexf": (nx.write_gexf, "GEXF"),
    "cyjs": (as_json(nx.cytoscape_data), "Cytoscape"),
    "net": (lambda graph, path: nx.write_pajek(nx.DiGraph(graph.edges), path), "Pajek"),
}
CASES = instances().map(in_inches)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("round-trips")


@pytest.mark.slow
@pytest.mark.parametrize("suffix", WITH_ATTRIBUTES)
@settings(max_examples=15)
@given(CASES)
def test_what_networkx_writes(folder, suffix, instance):
    graph, path = whole_graph(instance), folder / f"whole.{suffix}"
    WITH_ATTRIBUTES[suffix](graph, path)
    assert content(upe_ref.load(path)) == content(Instance.from_networkx(graph)) == content(instance)


@pytest.mark.parametrize("suffix", GRAPH_ALONE)
@settings(max_examples=15)
@given(CASES.filter(lambda instance: instance.missing_edges))
def test_what_networkx_writes_as_the_bigger_graph(folder, suffix, instance):
    old, new = folder / "old.graphml", folder / f"new.{suffix}"
    nx.write_graphml_xml(whole_graph(Instance(instance.drawn)), old)
    GRAPH_ALONE[suffix](nx.DiGraph(whole_graph(instance).edges), new)
    assert content(upe_ref.load(old, graph=new)) == content(instance)


@pytest.mark.parametrize("suffix", NOT_READ)
@settings(max_examples=5)
@given(CASES)
def test_the_other_formats_of_networkx_are_named(folder, suffix, instance):
    write, name = NOT_READ[suffix]
    write(whole_graph(instance), folder / "unnamed")
    with pytest.raises(InputError, match=name):
        upe_ref.load(folder / "unnamed")


def as_dot(drawing):
    """Each piece of an edge is a straight Bezier curve, and vertices are too small to clip it."""
    lines = ["digraph {", "rankdir=BT; node [shape=point, width=0]; edge [arrowhead=none]"]
    lines += [f'"{name}" [pos="{x},{y}"]' for name, (x, y, _) in drawing.vertices.items()]
    for edge in drawing.edges:
        controls = [f"{x},{y}" for x, y, _ in drawing.polyline(edge) for _ in range(3)][1:-1]
        lines.append(f'"{edge.tail}" -> "{edge.head}" [pos="{" ".join(controls)}"]')
    return "\n".join([*lines, "}"])


def shape(instance):
    """What decides the verdict: the order of the vertices, and which of them each face has.

    Graphviz moves the drawing and rounds it, and a spline is traced with bends of our own choice.
    """
    skeleton, names = instance.skeleton, list(instance.drawn.vertices)
    origin = instance.drawn.vertices[min(names)]
    places = {
        name: (round((x / w - origin.x / origin.w) / INCH, 2), round((y / w - origin.y / origin.w) / INCH, 2))
        for name, (x, y, w) in instance.drawn.vertices.items()
    }
    level = {name: skeleton.level[node] for name, node in skeleton.node_of.items()}
    under = {(one, other) for one in names for other in names if level[one] < level[other]}
    faces = Counter(
        frozenset(names[i] for s in face for i in s.bottom + s.top if isinstance(i, int) and i < len(names))
        for face in Decomposition(skeleton).faces
    )
    return places, under, faces, Counter(edge[:2] for edge in instance.drawn.edges), content(instance)[2:]


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("neato"), reason="needs Graphviz's neato")
@settings(max_examples=10)
@given(CASES.filter(lambda instance: instance.drawn.edges))
def test_what_graphviz_writes(folder, instance):
    pytest.importorskip("pygraphviz")
    outputs = ["dot", "gv", "xdot", "xdot1.4", "json", "json0", "plain", "plain-ext"]
    command = ["neato", "-n2", *(word for kind in outputs for word in (f"-T{kind}", f"-o{kind}"))]
    subprocess.run(command, input=as_dot(instance.drawn), text=True, cwd=folder, check=True)
    graph, verdict = nx.DiGraph(whole_graph(instance).edges), upe_ref.solve(instance).extendable
    graph.add_nodes_from(instance.missing_vertices)
    for kind in outputs:
        loaded = upe_ref.load(folder / kind, graph=graph)
        assert (shape(loaded), upe_ref.solve(loaded).extendable) == (shape(instance), verdict), kind
