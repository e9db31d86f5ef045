"""The graph helpers against networkx, on random graphs with loops and parallel edges."""

from itertools import count, islice, pairwise
from random import Random

import networkx
import pytest

from upe_ref.model.graphs import breadth_first, components, find_cycle, is_connected, reachable, successors


@pytest.mark.parametrize("size", range(1, 8))
def test_they_agree_with_networkx(size):
    rng = Random(size)
    for _ in range(40):
        vertices = rng.sample(range(size), size)
        edges = [(rng.choice(vertices), rng.choice(vertices)) for _ in range(rng.randrange(size + 2))]
        graph = networkx.DiGraph(edges)
        graph.add_nodes_from(vertices)

        pieces = [sorted(piece, key=vertices.index) for piece in networkx.weakly_connected_components(graph)]
        assert components(vertices, edges) == sorted(pieces, key=lambda piece: vertices.index(piece[0]))
        assert is_connected(vertices, edges) == (len(pieces) == 1)

        heads = successors(edges).__getitem__
        distances = dict(breadth_first([0], heads))
        assert distances == networkx.single_source_shortest_path_length(graph, 0)
        assert reachable([0, 0], heads) == list(distances)

        cycle = find_cycle(edges)
        assert (cycle is None) == networkx.is_directed_acyclic_graph(graph)
        assert cycle is None or (cycle[0] == cycle[-1] and set(pairwise(cycle)) <= set(edges))


def test_the_search_is_lazy():
    endless = breadth_first([0], lambda vertex: [vertex + 1])
    assert list(islice(endless, 3)) == list(zip(range(3), count()))
