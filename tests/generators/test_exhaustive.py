"""The enumeration against a naive one, and the frontier against every verdict."""

from collections import Counter, defaultdict
from itertools import combinations, permutations, product

import pytest

from upe_ref.engines.sweep import sweep
from upe_ref.generators.border import fails_cheap_test
from upe_ref.generators.exhaustive import Bounds, all_instances, count_classes, frontier, small_drawings
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import Point


def extends(instance):
    return sweep(instance, Budget()) is not None


def subsets(items):
    return [chosen for size in range(len(items) + 1) for chosen in combinations(items, size)]


def views(instance):
    """The drawing, as the validating sweep sees it, and the missing edges, under every symmetry."""
    for right, up in product((1, -1), repeat=2):
        points = {v: Point(right * p.x, up * p.y) for v, p in instance.drawn.vertices.items()}
        order = sorted(points, key=lambda v: (points[v].y, points[v].x))
        edges = sorted(
            (Edge(*e[:2][::up]) for e in instance.drawn.edges), key=lambda e: list(map(order.index, e[:2]))
        )
        skeleton = Instance(Drawing({v: points[v] for v in order}, tuple(edges))).skeleton
        seen = repr((skeleton.level, skeleton.segments, skeleton.left, skeleton.outgoing))
        for names in permutations(instance.missing_vertices):
            number = [*order, *names].index
            missing = sorted(tuple(map(number, e[:2][::up])) for e in instance.missing_edges)
            yield (seen, len(names)), tuple(missing)


def naive_classes(vertices, grid, k):
    found = set()
    for size in range(vertices + 1):
        for places in combinations(product(range(grid), repeat=2), size):
            points = {str(i): Point(*place) for i, place in enumerate(places)}
            rising = [Edge(a, b) for a, b in permutations(points, 2) if points[a].y < points[b].y]
            for drawn, missing in product(subsets(rising), ("AB"[:count] for count in range(k + 1))):
                try:
                    drawing = Instance(Drawing(points, drawn)).drawn
                except DrawingError:
                    continue
                pairs = [Edge(*pair) for pair in permutations([*points, *missing], 2)] if k else []
                for edges in subsets([edge for edge in pairs if edge not in drawn]):
                    instance = Instance(drawing, tuple(missing), edges)
                    if instance.k <= k and not (edges and fails_cheap_test(instance)):
                        found.add(min(views(instance)))
    return found


@pytest.mark.parametrize(("vertices", "grid", "k"), [(4, 3, 0), (2, 2, 1), (1, 1, 2)])
def test_each_class_comes_exactly_once(vertices, grid, k):
    bounds = Bounds(vertices, grid, k, connected=False)
    listed = Counter(min(views(instance)) for instance in all_instances(bounds))
    assert listed == Counter(naive_classes(vertices, grid, k))
    assert count_classes(bounds) == len(listed)


def test_connected_drawings_on_three_vertices():
    """A rising path, a fork with tied tips, a fork with untied tips, and a triangle."""
    assert sorted(len(small.drawing.edges) for small in small_drawings(3, 4)) == [2, 2, 2, 3]


def test_shards_share_out_the_instances():
    bounds = Bounds(4, 3, 1)
    parts = [repr(instance) for shard in range(3) for instance in all_instances(bounds, shard, 3)]
    assert sorted(parts) == sorted(map(repr, all_instances(bounds)))
    with pytest.raises(InputError, match="no shard 3"):
        count_classes(bounds, 3, 3)


@pytest.mark.parametrize("bounds", [Bounds(3, 3, 2), Bounds(4, 3, 1)])
@pytest.mark.slow
def test_the_frontier_is_the_maximal_yeses_and_minimal_noes(bounds):
    verdicts = defaultdict(dict)
    for instance in all_instances(bounds):
        verdict = extends(instance)
        for space, edges in views(instance):
            verdicts[space][frozenset(edges)] = verdict
    expected = set()
    for instance in all_instances(bounds):
        space, edges = min(views(instance))
        known, own = verdicts[space], frozenset(edges)
        neighbours = [own ^ {pair} for pair in permutations(range(instance.node_count), 2)]
        beyond = [other for other in neighbours if other in known and (other > own) == known[own]]
        if all(known[other] != known[own] for other in beyond):
            expected.add(((space, edges), known[own]))
    found = [(min(views(instance)), verdict) for instance, verdict in frontier(bounds, extends)]
    assert Counter(found) == Counter(expected)
    assert {verdict for _, verdict in found} == {False, True}
