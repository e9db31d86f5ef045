"""Plain GraphML from the programs that write it, and ours as networkx reads it."""

import json
from pathlib import Path

import networkx
import pytest

import upe_ref
from tests.formats.samples import GRAPHML, is_sample, load, noted, write
from upe_ref import InputError, Instance

DATA = Path(__file__).parents[1] / "data"


def text_of(graph):
    return "\n".join(networkx.generate_graphml(graph))


def finished(tmp_path, instance):
    """As networkx reads it, and the notes. We must read the same drawing."""
    path = tmp_path / "out.graphml"
    notes = upe_ref.save(upe_ref.solve(instance), path)
    back = upe_ref.load(path)
    assert back.k == 0 and len(back.drawn.edges) == len(instance.drawn.edges) + len(instance.missing_edges)
    return networkx.read_graphml(path), back, notes


def test_a_key_that_resembles_x_does_not_override_it(tmp_path):
    text = GRAPHML.replace('attr.name="owner"', 'attr.name="X"').replace(">me<", ">7<")
    assert is_sample(load(tmp_path, text))


def test_coordinates_are_written_under_the_keys_that_the_file_has(tmp_path):
    text = GRAPHML.replace('name="x"', 'name="X"').replace('name="y"', 'name="Y"')
    assert finished(tmp_path, load(tmp_path, text))[0].nodes["new"].keys() == {"X", "Y"}


@pytest.mark.parametrize("key", ["name", "v_name"])
def test_cytoscape_and_igraph_keep_names_in_data(tmp_path, key):
    nodes = "".join(f'<node id="{i}"><data key="{key}">{n}</data></node>' for i, n in ((72, "a"), (73, "b")))
    text = (
        f'<graphml><key id="{key}" for="node" attr.name="name" attr.type="string"/>'
        f'<graph edgedefault="directed">{nodes}<edge source="72" target="73"/></graph></graphml>'
    )
    graph, back, _ = finished(tmp_path, load(tmp_path, text, "a b\nb c\n"))
    assert list(back.drawn.vertices) == [name for _, name in graph.nodes(data="name")] == ["a", "b", "c"]


def test_a_key_of_whole_numbers_is_widened(tmp_path):
    graph, *_ = finished(tmp_path, upe_ref.load(DATA / "long-key.graphml"))
    assert graph.nodes["s"]["y"] == 0 < graph.nodes["m"]["y"] < 1 == graph.nodes["t"]["y"]


VALUES = {"flag": True, "count": 3, "share": 2.0, "digits": "7", "text": "a\r\n <b>"}


def types(values):
    return {key: (values[key], type(values[key])) for key in VALUES}


@pytest.mark.parametrize("source", ["networkx", "graphml", "json", "gml"])
def test_attributes_keep_their_types(tmp_path, source):
    values = VALUES | {"flag": 1} if source == "gml" else VALUES
    values = values | {"text": "a\n <b>"} if source == "graphml" else values
    old, new = networkx.DiGraph(), networkx.DiGraph()
    old.add_node("a", x=0, y=0, flag="maybe", count=0.5, share=1, digits=7, text=False)
    new.add_nodes_from(["a", ("b", values)])
    new.add_edge("a", "b", **values)
    texts = {"graphml": text_of(new), "gml": "\n".join(networkx.generate_gml(new))}
    texts["json"] = json.dumps(networkx.node_link_data(new))
    bigger = write(tmp_path, "new", texts[source]) if source in texts else new
    graph, *_ = finished(tmp_path, upe_ref.load(write(tmp_path, "old", text_of(old)), graph=bigger))
    assert types(graph.nodes["b"]) == types(graph.edges["a", "b"]) == types(values)
    assert types(graph.nodes["a"]) == types(old.nodes["a"])


def test_names_that_look_serial_or_that_xml_forbids(tmp_path):
    graph = networkx.DiGraph([("n0", "n1")])
    graph.nodes["n0"]["label"] = "start"
    assert list(finished(tmp_path, Instance.from_networkx(graph, {}))[1].drawn.vertices) == ["n0", "n1"]
    graph = networkx.DiGraph([("\x01", "\\x01", {"\x02": "\ufffe"})])
    found, _, notes = finished(tmp_path, Instance.from_networkx(graph, {}))
    assert len(found) == 2 and any("XML forbids" in note for note in notes)


def test_mixed_edges_are_written_as_they_were_directed(tmp_path):
    text = GRAPHML.replace('source="top" target="end"', 'source="end" target="top" directed="false"')
    instance = load(tmp_path, text.replace("150 100.5", "150 50 160 150"))
    graph, back, _ = finished(tmp_path, instance)
    assert graph.has_edge("top", "end") and set(instance.drawn.edges) < set(back.drawn.edges)
    assert not noted(back, "undirected")


def test_a_default_route_does_not_reach_new_edges(tmp_path):
    text = (DATA / "long-key.graphml").read_text()
    key = '<key id="b" for="edge" attr.name="bends" attr.type="string"><default>9 0.5</default></key><graph '
    _, back, _ = finished(tmp_path, load(tmp_path, text.replace("<graph ", key), "s t\ns m\nm t\nt u\n"))
    assert sum(bend.x == 9 * bend.w for edge in back.drawn.edges for bend in edge.bends) == 1


NEW = '<node id="new"/>'
DEFAULTS = "".join(f'<key id="k{i}"><default>{"v" * 99}</default></key>' for i in range(500))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GRAPHML.replace("</graph>", '</graph><edge source="end" target="top"/>'), "<edge> inside <graphml>"),
        (GRAPHML.replace(NEW, '<node id="new"><node id="in"/></node>'), "<node> inside <node>"),
        (GRAPHML.replace(NEW, '<node id="new"><data key="d"><at x="1" y="2"/></data></node>'), "in <at>"),
        (GRAPHML.replace('target="café"/>', 'target="café"><via x="1" y="2"/></edge>'), "in <via>"),
        (GRAPHML.replace('target="café"', 'target="café" directed="perhaps"'), "neither true nor false"),
        (GRAPHML.replace('"directed"', '"mixed"'), "edgedefault"),
        (GRAPHML.replace('id="d"', 'id="a"'), "two keys have the id 'a'"),
        (GRAPHML.replace('key="d">me', 'key="a">5'), "two values of 'x'"),
        (GRAPHML + "<graphml/>", "not valid XML"),
        ("<graphml>" + '<graph><node id="a">' * 10_000, "the limit"),
        (f"<graphml>{DEFAULTS}<graph>{NEW * 5000}</graph></graphml>", "the limit"),
    ],
    ids=range(11),
)
def test_refusals(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        load(tmp_path, text)


def test_a_key_that_was_never_declared(tmp_path):
    text = GRAPHML.replace('target="café"/>', 'target="café"><data key="missing">true</data></edge>')
    assert finished(tmp_path, load(tmp_path, text))[0].edges["top", "café"]["missing"] == "false"
