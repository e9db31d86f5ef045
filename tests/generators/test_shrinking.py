"""Shrinking ends at a small, plain instance that is still interesting."""

from dataclasses import replace
from random import Random

from upe_ref.engines.sweep import sweep
from upe_ref.generators.border import border, fails_cheap_test
from upe_ref.generators.families import FAMILIES
from upe_ref.generators.random_instances import DrawingOptions, random_drawing
from upe_ref.generators.shrinking import shrink
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing


def extends(instance):
    return sweep(instance, Budget()) is not None


def is_hard_no(instance):
    return not fails_cheap_test(instance) and not extends(instance)


def test_hard_noes_become_small_and_plain():
    shrunk = 0
    for seed in range(12):
        rng = Random(seed)
        drawing = random_drawing(rng, DrawingOptions(7, bends=True, awkward=True))
        if no := border(rng, drawing, 2, extends).no:
            small = shrink(no, is_hard_no)
            assert is_hard_no(small) and small.node_count < no.node_count
            assert all(p.w == 1 and 0 <= p.x < 20 and 0 <= p.y < 20 for p in small.skeleton.points)
            for edge in small.missing_edges:
                assert extends(replace(small, missing_edges=tuple(set(small.missing_edges) - {edge})))
            shrunk += 1
    assert shrunk >= 6


def test_a_path_that_must_stay_whole_is_contracted():
    def keeps_the_path(instance):
        vertices = instance.drawn.vertices
        return "p0" in vertices and "p11" in vertices and len(instance.drawn.edges) == len(vertices) - 1

    assert list(shrink(FAMILIES["spine"](12, True), keeps_the_path).drawn.vertices) == ["p0", "p11"]


def test_the_extremes():
    instance = FAMILIES["twin"](12, False)
    assert shrink(instance, lambda _: True) == Instance(Drawing({}, ()))
    assert shrink(instance, lambda _: False) is instance


def test_names_become_plain():
    small = shrink(FAMILIES["mesh"](12, True), lambda each: each.k > 0 and len(each.drawn.edges) > 0)
    assert (list(small.drawn.vertices), small.missing_vertices) == (["v0", "v1"], ("A",))
