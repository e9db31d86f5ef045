"""The strategies are balanced, keep their options and shrink."""

from collections import Counter

import networkx as nx
import pytest
from hypothesis import HealthCheck, find, given, settings

from upe_ref.engines.sweep import sweep
from upe_ref.model.budget import Budget
from upe_ref.model.errors import InputError
from upe_ref.strategies import drawings, instances

SEEDED = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))


@pytest.mark.slow
def test_instances_are_balanced_and_rich():
    seen = Counter()

    @settings(SEEDED, max_examples=150)
    @given(instances())
    def collect(instance):
        skeleton = instance.skeleton
        assert len(instance.drawn.vertices) <= 9 and instance.k <= 3
        seen["all"] += 1
        seen["yes"] += sweep(instance, Budget()) is not None
        seen["ties"] += skeleton.levels < len(skeleton.points)
        seen["cut"] += any(
            True for _ in nx.articulation_points(nx.Graph([e[:2] for e in instance.drawn.edges]))
        )

    collect()
    assert 35 * seen["all"] < 100 * seen["yes"] < 65 * seen["all"]
    assert 2 * min(seen["ties"], seen["cut"]) > seen["all"]


@settings(SEEDED, max_examples=40)
@given(instances(max_vertices=6, max_k=2, ties=False))
def test_the_paper_s_setting(instance):
    graph = nx.Graph(instance.arcs)
    assert instance.skeleton.levels == len(instance.skeleton.points)
    assert len(graph.edges) == len(instance.arcs)
    graph.add_nodes_from(range(instance.node_count))
    assert nx.is_connected(graph)


@pytest.mark.slow
def test_examples_shrink():
    drawing = find(drawings(), lambda each: len(each.edges) >= 2, settings=SEEDED)
    assert len(drawing.vertices) == 3
    assert not find(instances(connected=False), lambda _: True, settings=SEEDED).drawn.vertices


def test_bad_sizes_are_refused():
    with pytest.raises(InputError, match="max_vertices"):
        instances(max_vertices=0)
    with pytest.raises(InputError, match="max_k"):
        instances(max_k=-1)
