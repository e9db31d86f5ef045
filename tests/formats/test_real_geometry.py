"""Directions, splines, ports, faults and near-ties."""

import json
import pickle
import random
from itertools import pairwise

import pygraphviz
import pytest

import upe_ref
from tests.formats.samples import load, noted, yed
from upe_ref.formats.diagram.frames import DIRECTIONS, on_page, upward, upward_spot
from upe_ref.geometry.curves import flatten, simplify
from upe_ref.model.drawing import DrawingError
from upe_ref.model.numbers import Point

RANKDIR = {"TB": "down", "BT": "up", "LR": "right", "RL": "left"}


def laid_out(text):
    graph = pygraphviz.AGraph(string=text)
    graph.layout("dot")
    return graph.string()


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_frames_agree(direction):
    point = upward(Point(2, 7), direction)
    assert on_page(point, direction) == Point(2, 7)
    assert upward_spot(2 + 7j, direction) == complex(point.x, point.y)


@pytest.mark.parametrize("splines", ["true", "polyline", "ortho"])
@pytest.mark.parametrize("rankdir", RANKDIR)
def test_a_dot_layout_without_crossings_is_accepted(tmp_path, rankdir, splines):
    edges = "a -> b -> c -> d; a -> d; b -> e; c -> f; c -> f; e [label=a_long_name]"
    instance = load(tmp_path, laid_out(f"digraph {{ rankdir={rankdir}; splines={splines}; {edges} }}"))
    assert instance.direction == RANKDIR[rankdir]
    assert len(instance.drawn.edges) == 7 and noted(instance, "flattened") and noted(instance, "joined")


def test_a_straight_spline_has_no_bends(tmp_path):
    edge = 'a -> b [pos="e,15.1,20 45,60.1 38,50.6 30,40.1 21,28"]'
    assert load(tmp_path, f'digraph {{ a [pos="60,80"]; b [pos="0,0"]; {edge} }}').drawn.edges[0].bends == ()


def test_flattening_stays_within_its_tolerance():
    rng = random.Random(1)
    for _ in range(20):
        a, b, c, d = (complex(rng.uniform(0, 300), rng.uniform(0, 300)) for _ in range(4))
        line = simplify(flatten([a, b, c, d], 0.25), 0.25)
        for t in (step / 50 for step in range(51)):
            spot = (1 - t) ** 3 * a + 3 * t * (1 - t) ** 2 * b + 3 * t * t * (1 - t) * c + t**3 * d
            shares = [(p, q, min(max(((spot - p) / (q - p)).real, 0), 1)) for p, q in pairwise(line)]
            assert min(abs(spot - p - share * (q - p)) for p, q, share in shares) <= 0.5


def test_curves_that_run_close_are_traced_closely(tmp_path):
    """The vertex is inside the bulge of the curve, but outside its coarse polyline."""
    nodes = [
        {"id": n, "position": p}
        for n, p in {"a": [0, 0], "b": [0, -100], "v": [0.1, -50], "w": [-9, -60]}.items()
    ]
    edges = [{"source": "a", "target": "b", "path": "M0,0 Q0.3,-50 0,-100"}, {"source": "v", "target": "w"}]
    instance = load(tmp_path, json.dumps({"nodes": nodes, "edges": edges}))
    assert instance.drawn.edges[0].bends and noted(instance, "undirected")


def test_an_svg_arc(tmp_path):
    nodes = [{"id": "a", "position": [0, 0]}, {"id": "b", "position": [0, -100]}]
    edges = [{"source": "b", "target": "a", "path": "M0,-100 A50,50 0 0 1 0,0"}]
    (edge,) = load(tmp_path, json.dumps({"nodes": nodes, "edges": edges})).drawn.edges
    assert edge[:2] == ("a", "b") and len(edge.bends) > 5
    assert all(abs(abs(complex(x / w, y / w - 50)) - 50) < 0.1 and x > 0 for x, y, w in edge.bends)


def test_shared_and_sideways_ports(tmp_path):
    nodes = [("n0", "a", (0, 0)), ("n1", "b", (40, 80)), ("n2", "c", (-40, 80)), ("n3", "d", (90, 80))]
    below, beside = '<y:Path sx="0" sy="10" tx="0" ty="-10"/>', '<y:Path sx="15" sy="0" tx="0" ty="0"/>'
    instance = load(tmp_path, yed(nodes, [("n0", "n1", below), ("n0", "n2", below), ("n0", "n3", beside)]))
    assert noted(instance, "side by side") and noted(instance, "tilted")


def trunk(left_goes, right_goes):
    def edge(tail, head, start, end):
        return (
            f'{tail} -> {head} [pos="{start},90 {start},90 0,60 0,60 0,60 0,30 0,30 0,30 {end},0 {end},0"];'
        )

    places = 'a [pos="-20,90"]; b [pos="20,90"]; c [pos="-20,0"]; d [pos="20,0"];'
    return f"digraph {{ {places} {edge('a', *left_goes)} {edge('b', *right_goes)} }}"


def test_splines_that_run_together_are_parted_unless_they_cross(tmp_path):
    assert noted(load(tmp_path, trunk(("c", -20, -20), ("d", 20, 20))), "side by side")
    with pytest.raises(DrawingError, match="cross"):
        load(tmp_path, trunk(("d", -20, 20), ("c", 20, -20)))


@pytest.mark.parametrize("arrow", ["v -> {}", "{} -> v"])
def test_splines_may_graze_at_their_common_end_but_not_cross_in_plain_sight(tmp_path, arrow):
    def text(swing):
        edges = (
            f'{arrow.format(name)} [pos="0,200 0,200 {x},150 {x},150 {x},150 {end},0 {end},0"];'
            for name, x, end in (("a", swing, -90), ("b", -swing, 90))
        )
        return f'digraph {{ v [pos="0,200"]; a [pos="-90,0"]; b [pos="90,0"]; {" ".join(edges)} }}'

    instance = load(tmp_path, text(1))
    assert noted(instance, "graze") and not noted(instance, "warning")
    assert [
        all(bend.x * side >= -bend.w for bend in edge.bends)
        for edge, side in zip(instance.drawn.edges, (-1, 1), strict=True)
    ] == [True, True]
    with pytest.raises(DrawingError, match="cross"):
        load(tmp_path, text(20))


SQUARE = [("n0", "a", (0, 0)), ("n1", "b", (60, 0)), ("n2", "c", (0, 80)), ("n3", "d", (60, 80))]


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([("n0", "n3", ""), ("n1", "n2", "")], r"edge 'a' -> 'd' and edge 'b' -> 'c' cross at \(30, 40\)"),
        (
            [("n0", "n2", ""), ("n0", "n3", ""), ("n3", "n1", "")],
            r"'d' -> 'b' runs against the flow from \(60, 80\) to \(60, 0\)",
        ),
        (
            [("n0", "n2", ""), ("n1", "n3", ""), ("n0", "n1", "")],
            r"right angles to the flow from \(0, 0\) to \(60, 0\)",
        ),
        ([("n0", "n2", ""), ("n1", "n1", "")], "'b' -> 'b' is a loop"),
    ],
)
def test_faults_are_named_in_the_coordinates_of_the_file(tmp_path, edges, message):
    with pytest.raises(DrawingError, match=message) as caught:
        load(tmp_path, yed(SQUARE, edges))
    assert pickle.loads(pickle.dumps(caught.value)).direction == "down"


def test_a_spline_that_swings_far_back_is_refused(tmp_path):
    with pytest.raises(DrawingError, match="against the flow"):
        load(tmp_path, 'digraph { a [pos="0,99"]; b [pos="0,0"]; a -> b [pos="0,99 50,-200 90,300 0,0"] }')


def test_direction_overrides(tmp_path):
    text = yed(SQUARE, [("n0", "n3", "")])
    assert noted(load(tmp_path, text), "flows down; right fits as well")
    assert load(tmp_path, text, direction="right").drawn.vertices["d"] == Point(-80, 60)
    with pytest.raises(DrawingError):
        load(tmp_path, text, direction="up")
    with pytest.raises(upe_ref.InputError, match="not 'north'"):
        load(tmp_path, text, direction="north")


def test_a_near_tie_decides_the_verdict_and_is_merged_only_on_request(tmp_path):
    places = 's [pos="0,0"]; a [pos="-9,50"]; b [pos="9,50.00001"]'
    text = f"digraph {{ {places}; s -> {{a b}}; a -> b [missing=true] }}"
    loose = load(tmp_path, text)
    assert upe_ref.solve(loose).extendable and noted(loose, "warning: heights")
    snapped = load(tmp_path, text, snap=True)
    assert snapped.drawn.vertices["b"] == Point(9, 50) and noted(snapped, "snapped")
    assert not upe_ref.solve(snapped).extendable
    assert load(tmp_path, text, snap="1e-6") == loose
    wider = text.replace("50.00001", "52.5")
    assert not noted(load(tmp_path, wider), "warning") and load(tmp_path, wider, snap=2.5) == snapped
