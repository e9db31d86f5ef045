"""A difference in a region's lists says which entry it is in, and which part of the definition decides."""

import pytest

import upe_ref
from tests.building import instance_data
from tests.tracing.samples import triangle, with_enclosed_sets
from upe_ref.model.drawing import Edge
from upe_ref.paper.s4_strips import FaceInstance
from upe_ref.paper.s5_regions import StripTree
from upe_ref.tracing.definitions import RegionReasons
from upe_ref.tracing.names import NameScope


def with_an_own_attachment():
    """The walk visits v three times, and v is a neighbour of both A and B."""
    points = {"s": (4, -9), "v": (5, 1), "a": (6, 5), "b": (3, 6), "l": (-30, 2), "r": (40, 3), "t": (4, 30)}
    edges = "v>a v>b s>l s>r l>t r>t s>v"
    return upe_ref.Instance.from_json(instance_data(points, edges, "v>A A>t B>v B>t"))


def regions_of(instance):
    scope = NameScope.of([*instance.drawn.vertices, *instance.missing_vertices])
    return [(region, RegionReasons(region, scope)) for region in StripTree(FaceInstance(instance, 1)).regions]


def test_a_vertex_that_is_its_own_attachment():
    name = {"bottom": "v", "top": "l"}
    strip = {"name": name, "region": {"attached": []}, "rest": {"attached": []}}
    root = {"bottom": "s", "top": "v", "side": "left", "part": "pocket"}
    problem = {"face": {"bottom": "s", "top": "v", "side": "left"}, "root": root, "strips": [strip]}
    theirs = {"format": "upe-trace/1", "problems": [problem]}
    found = upe_ref.trace(with_an_own_attachment(), against=theirs).comparison.difference
    assert found.place.endswith(".attached") and not found.errata
    assert found.what.startswith(
        "only ours has v in the entry of A by B, which lists the external neighbours of A"
    )
    assert found.why.startswith(
        "v is its own B-attachment: it is a neighbour of B, and the walk visits it 3 times"
    )


@pytest.mark.parametrize("instance", [triangle, with_enclosed_sets, with_an_own_attachment])
def test_each_reason_argues_for_our_value(instance):
    """Every vertex and leg is in turn put into or taken out of every list."""
    instance = instance()
    says_yes = {
        "internal": ["every strip"],
        "external": ["is on the outer boundary", "starts the outer boundary"],
        "interesting": ["and an upward curve leads"],
        "enclosed": ["-enclosed: the walk has all"],
        "attached": ["is its own", ", between two visits"],
    }
    for region, reasons in regions_of(instance):
        for field, phrases in says_yes.items():
            ours, items = getattr(region, field), list(instance.drawn.vertices)
            if isinstance(ours, dict):
                items = [(*pair, vertex) for pair in ours for vertex in items]
                ours = [(*pair, vertex) for pair in ours for vertex in ours[pair]]
            for item in items:
                what, why = reasons.difference(field, frozenset(ours) ^ {item}, frozenset(ours))
                assert what.startswith("only ours") == any(p in why for p in phrases) == (item in ours), why
        ours = frozenset(bundle for bundles in region.bundles.values() for bundle in bundles)
        for leg in region.face.legs:
            theirs = frozenset(bundle for bundle in ours if leg not in bundle)
            why = reasons.difference(
                "bundles", ours | {frozenset([leg])} if theirs == ours else theirs, ours
            )[1]
            assert ("is in a bundle" in why) == (theirs != ours) != ("is in no bundle" in why)


def test_names_that_make_no_sense_there():
    (_, reasons), *_ = regions_of(with_enclosed_sets())
    nothing = frozenset()
    assert "does not visit A" in reasons.difference("internal", frozenset("A"), nothing)[1]
    assert "not two different" in reasons.difference("enclosed", frozenset([("A", "s", "b")]), nothing)[1]
    assert (
        "no missing vertex or leg"
        in reasons.difference("bundles", frozenset([frozenset([Edge("s", "?")])]), nothing)[1]
    )
    assert (
        "at place 3, theirs has x and ours has c"
        in reasons.difference("walk", tuple("dxba"), tuple("abce"))[1]
    )
