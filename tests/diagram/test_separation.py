"""What may be moved to make a drawing valid, and what may not."""

from pathlib import Path
from random import Random

import pytest

import upe_ref
from tests.formats.samples import load, noted, yed
from tests.trials.dot_trees import by_library, tree
from upe_ref.diagram.polylines import side
from upe_ref.model.drawing import DrawingError
from upe_ref.model.numbers import Point

STAR = Path(__file__).with_name("data") / "wide-star.gv"


def dot(places, *edges):
    """An edge is its two names and its bends. With bends it is written as a spline of straight pieces."""
    statements = ["rankdir=BT", *(f'{name} [pos="{x},{y}"]' for name, (x, y) in places.items())]
    for (tail, head), *bends in edges:
        controls = [f"{x},{y}" for x, y in (places[tail], *bends, places[head]) for _ in range(3)][1:-1]
        statements.append(f"{tail} -> {head}" + f' [pos="{" ".join(controls)}"]' * bool(bends))
    return f"digraph {{ {'; '.join(statements)} }}"


def passes(instance, number, name):
    drawn = instance.drawn
    return "right" if side(list(drawn.polyline(drawn.edges[number])), drawn.vertices[name]) > 0 else "left"


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "rankdir"), [(8, "TB"), (58, "BT"), (84, "LR"), (108, "LR"), (374, "RL")])
def test_trees_whose_splines_stray(tmp_path, seed, rankdir):
    text = tree(seed, rankdir)
    instance = load(tmp_path, by_library(text))
    assert len(instance.drawn.edges) == text.count("->") and not instance.missing_edges


def test_a_wide_star():
    instance = upe_ref.load(STAR)
    assert noted(instance, "side by side") and upe_ref.solve(instance).extendable


def test_a_true_crossing_is_named_and_not_the_grazes_below_it(tmp_path):
    places = {"v": (0, 0), "a": (-90, 200), "b": (90, 200), "c": (20, 150), "d": (120, 200)}
    text = dot(places, ("va", (1, 50)), ("vb", (-1, 50), (60, 140), (60, 190)), ("cd",))
    with pytest.raises(DrawingError, match=r"'c' -> 'd' and edge 'v' -> 'b' cross at \(60, 170\)"):
        load(tmp_path, text)


def test_a_graze_round_a_vertex_is_a_crossing(tmp_path):
    places, edges = {"v": (0, 0), "a": (-90, 200), "b": (90, 200)}, [("va", (1, 50)), ("vb", (-1, 50))]
    assert noted(load(tmp_path, dot(places | {"w": (9, 50)}, *edges)), "graze")
    with pytest.raises(DrawingError, match="cross"):
        load(tmp_path, dot(places | {"w": (0, 50)}, *edges))


def test_splines_that_change_places_in_sight_get_a_warning_or_are_refused(tmp_path):
    def text(bulge):
        places = {"a": (0, 0), "b": (0, 300), "c": (10, 0), "d": (10, 300)}
        return dot(places, ("ab", (10 + bulge, 150)), ("cd", (10, 100)))

    assert not noted(load(tmp_path, text(4)), "warning: splines")
    assert noted(load(tmp_path, text(20)), "warning: splines that change places")
    with pytest.raises(DrawingError, match="cross"):
        load(tmp_path, text(40))


@pytest.mark.parametrize("way", [1, -1])
def test_a_spline_gives_way_to_an_exact_edge(tmp_path, way):
    places = {"a": (0, 0), "b": (0, 99), "c": (20 * way, 0), "d": (20 * way, 99)}
    exact, spline = load(tmp_path, dot(places, ("ab",), ("cd", (-2 * way, 50)))).drawn.edges
    assert exact.bends == () and spline.bends == (Point(way, 500000, 10000),)


def test_flattening_keeps_a_lone_vertex_on_its_side(tmp_path):
    text = 'digraph { a [pos="0,0"]; b [pos="0,99"]; v [pos="0.05,50"]; a -> b [pos="0,0 .2,33 .2,66 0,99"] }'
    assert passes(load(tmp_path, text, direction="up"), 0, "v") == "right"
    assert noted(load(tmp_path, text.replace("0.05,", "0.1501,"), direction="up"), "too closely")


@pytest.mark.parametrize(("x", "expected"), [(15, "left"), (45, "right")])
def test_tilting_keeps_a_vertex_in_a_swing_on_its_side_and_warns(tmp_path, x, expected):
    instance = load(tmp_path, dot({"a": (0, 0), "b": (60, 99), "v": (x, 50)}, ("ab", (0, 55), (60, 45))))
    assert passes(instance, 0, "v") == expected and noted(instance, "warning: tilted past")


def test_a_swing_round_two_vertices_is_refused(tmp_path):
    places = {"a": (0, 0), "b": (60, 99), "v": (15, 50), "w": (45, 50)}
    with pytest.raises(DrawingError, match="against the flow"):
        load(tmp_path, dot(places, ("ab", (0, 55), (60, 45))))


def test_orthogonal_edges_that_share_a_bus(tmp_path):
    xs = (-200, -100, 100, 200)
    nodes = [("n", "root", (0, 0)), *((f"n{x}", f"at {x}", (x, 100)) for x in xs)]
    path = '<y:Path sx="0" sy="10" tx="0" ty="-10"><y:Point x="0" y="50"/><y:Point x="{}" y="50"/></y:Path>'
    instance = load(tmp_path, yed(nodes, [("n", f"n{x}", path.format(x)) for x in xs]))
    assert noted(instance, "tilted") and noted(instance, "side by side") and not noted(instance, "warning")


@pytest.mark.slow
def test_whatever_is_accepted_passes_each_vertex_as_the_file_does(tmp_path):
    """The drawings are so small that nearly any move is within reach."""
    source, repaired = Random(1), 0
    for _ in range(30):
        places = {name: (source.randrange(5), 0 if name in "ab" else 8) for name in "abcd"}
        places |= {name: (source.randrange(5) + 0.5, 4) for name in "vw"}
        middles = [source.randrange(6) for _ in range(2)]
        bends = [[(source.randrange(5), 2), (x, 4), (source.randrange(5), 6)] for x in middles]
        try:
            instance = load(tmp_path, dot(places, ("ac", *bends[0]), ("bd", *bends[1])))
        except DrawingError:
            continue
        repaired += noted(instance, "side by side")
        for number, x in enumerate(middles):
            for name in "vw":
                assert passes(instance, number, name) == ("right" if x > places[name][0] else "left")
    assert repaired >= 3
