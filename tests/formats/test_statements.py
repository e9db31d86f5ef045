"""What is typed after ``--add`` means what it means in DOT, or is refused."""

import pytest

from upe_ref import InputError
from upe_ref.formats.statements import read_statements

pygraphviz = pytest.importorskip("pygraphviz")


def read(text):
    return read_statements(text, lambda name: False, False)


@pytest.mark.parametrize(
    "text",
    [
        "b -> subgraph { p q }",
        "b -> subgraph s { p -> q } -> r [color=red]",
        "b -> {rank=same; n; m}",
        "{p -> q} -> {r -> s}; t -> u",
        'b -> "n" + "m"',
    ],
)
def test_typed_edges_are_those_of_graphviz(text):
    graph, diagram = pygraphviz.AGraph(string=f"digraph {{ {text} }}"), read(text)
    assert sorted((edge.tail, edge.head) for edge in diagram.edges) == sorted(map(tuple, graph.edges()))
    assert set(diagram.vertices) == set(graph)


def test_what_is_not_read_is_named():
    assert "rank=min" in read("{rank=min; n}; b -> n").notes[0]
    with pytest.raises(InputError, match="several quoted names"):
        read('"a" -> "b" "c" -> "d"')
