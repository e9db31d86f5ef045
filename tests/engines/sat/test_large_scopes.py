"""What keeps large pieces cheap: fewer pairs, a search for an embedding, and few planarity tests."""

from itertools import combinations
from random import Random

import networkx
import pytest

from tests.checker.documents import instance as document
from tests.engines.sat.cases import certified_verdict, extends, twins
from upe_ref import Instance, solve
from upe_ref.engines.sat import engine
from upe_ref.engines.sat.embedding import UpwardOrders, orders_from_embedding
from upe_ref.engines.sat.formula import Overlaps
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.setup.paths import Path


def lattice(seed, side, share):
    """Part of a triangulated grid whose rows are a little uneven, with its vertices from the lowest."""
    rng = Random(seed)
    height = {(x, y): y + rng.random() for x in range(side) for y in range(side)}
    steps = [((x, y), (x + a, y + b)) for x, y in height for a, b in ((1, 0), (0, 1), (1, 1))]
    pairs = [sorted(step, key=height.get) for step in steps if step[1] in height and rng.random() < share]
    rng.shuffle(pairs)
    return [*map(str, sorted(height, key=height.get))], tuple(Edge(str(a), str(b)) for a, b in pairs)


def blank(names, edges):
    return Instance(Drawing({}, ()), tuple(names), tuple(edges))


def test_overlaps_are_the_pairs_that_meet():
    rng = Random(0)
    for _ in range(200):
        ranges = [sorted(rng.choices(range(6), k=2)) for _ in range(8)]
        free = rng.randint(0, 8)
        meet = [(a, b) for a, b in combinations(range(8), 2) if ranges[a][0] <= ranges[b][1]]
        meet = [(a, b) for a, b in meet if ranges[b][0] <= ranges[a][1] and a < free]
        found = Overlaps(ranges, free)
        assert [(a, b) for a, later in enumerate(found.later()) for b in later] == meet
        assert len(found) == len(meet)


def test_placed_vertices_need_far_fewer_pairs_than_all():
    names, edges = lattice(0, 12, 0.6)
    rng = Random(0)
    points = {name: Point(rng.randrange(1000), y) for y, name in enumerate(names)}
    instance = Instance(Drawing(points, ()), (), edges)
    assert solve(instance, engine="sat", max_pairs=len(edges) ** 2 // 6).extendable
    assert certified_verdict(instance)


@pytest.mark.parametrize("seed", range(6))
def test_a_large_blank_piece_is_drawn_from_an_embedding(seed):
    instance = blank(*lattice(seed, 14, 0.5 + seed / 20))
    assert solve(instance, engine="sat", max_pairs=3000).extendable
    assert certified_verdict(instance)


def test_the_formula_decides_when_no_embedding_is_found(monkeypatch):
    pairs = [twins("empty", seed) for seed in range(10)]
    monkeypatch.setattr(engine, "_LARGE_FROM", 1)
    assert all(certified_verdict(yes) for yes, _ in pairs)
    assert {certified_verdict(no) for _, no in pairs if no} == {False}
    assert not extends(Instance.from_json(document({}, "", "AC AD AE BC BD BE CF DF EF")))


def test_the_search_and_the_formula_agree_on_octahedra():
    names, verdicts = range(6), set()
    for seed in range(12):
        order = Random(seed).sample(names, 6)
        arcs = [(a, b) for a, b in combinations(order, 2) if a + b != 5]
        instance = blank(map(str, names), (Edge(str(a), str(b)) for a, b in arcs))
        found = orders_from_embedding([Path((e,), *arc) for e, arc in enumerate(arcs)], Budget())
        assert (found is not None) == extends(instance)
        verdicts.add(found is not None)
    assert verdicts == {True, False}


def test_orders_that_cross_or_fall_are_no_drawing():
    left, middle, right = Path((0,), 0, 2), Path((1,), 1, 3), Path((2,), 0, 3)
    assert UpwardOrders([0, 1, 2, 3], [left, middle, right]).is_drawing()
    assert not UpwardOrders([1, 0, 2, 3], [left, middle, right]).is_drawing()
    assert not UpwardOrders([0, 1, 3, 2], [middle, left, right]).is_drawing()
    assert not UpwardOrders([2, 0, 1, 3], [left, middle, right]).is_drawing()


def test_kuratowski_subgraphs_of_random_graphs():
    sizes = set()
    for seed in range(60):
        graph = networkx.gnm_random_graph(5 + seed % 20, 10 + 2 * (seed % 20), seed)
        if not networkx.is_planar(graph):
            instance = blank(map(str, graph), (Edge(str(min(e)), str(max(e))) for e in graph.edges))
            assert not certified_verdict(instance)
            sizes.add(len(solve(instance, engine="sat").certificate()["refutation"].get("paths", ())))
    assert sizes >= {9, 10}
