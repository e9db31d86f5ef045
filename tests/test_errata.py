"""The pictures of the errata show what the notes say, and the notes' own figures are right."""

import re
from itertools import combinations, pairwise, permutations
from pathlib import Path

import pytest
from sympy import Rational

import checker
import upe_ref
from proofs_notes.errata.pictures import FOLDER, scenes, trapezoids
from upe_ref.cli.main import main
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point, turn
from upe_ref.paper.repairs import AS_PRINTED, REPAIR_NAMES, REPAIRED
from upe_ref.paper.s4_strips import all_faces
from upe_ref.paper.s5_acceptable import is_acceptable
from upe_ref.paper.s5_records import Record
from upe_ref.paper.s5_regions import StripTree
from upe_ref.paper.s7_outer import OuterReduction

SCENES = scenes()
PAGES = [FOLDER.parent / name for name in ("errata.md", "outer-face.md", "sharper-bounds.md")]


def exact(point):
    return Rational(point.x, point.w), Rational(point.y, point.w)


def holds(region, point):
    return any(
        exact(corners[0])[1] <= exact(point)[1] <= exact(corners[2])[1]
        and all(turn(a, b, point) >= 0 for a, b in pairwise([*corners, corners[0]]))
        for corners in trapezoids(region)
    )


def on_gate(scene):
    """The curves that meet the gate, from left to right."""
    (left, height), (right, _) = sorted(map(exact, scene.region.gate_ends))
    met = {
        (x + (x2 - x) * (height - y) / (y2 - y), curve.tail + curve.head)
        for curve in scene.curves
        for (x, y), (x2, y2) in pairwise(map(exact, scene.drawing.polyline(curve)))
        if y <= height <= y2
    }
    return [name for x, name in sorted(met) if left < x < right]


def bundles(region, vertex):
    return [sorted(map(region.face.drawn_end, bundle)) for bundle in region.bundles[vertex]]


def test_the_pictures_are_those_of_the_scenes_and_all_are_shown():
    shown = set(re.findall(r"\]\(errata/([^)]+)\.svg\)", PAGES[0].read_text()))
    assert shown == SCENES.keys() == {path.stem for path in FOLDER.glob("*.svg")}
    assert not [name for name, scene in SCENES.items() if scene.svg() != (FOLDER / f"{name}.svg").read_text()]


@pytest.mark.parametrize("name", SCENES)
def test_each_scene_is_upward_planar_and_draws_its_instance(name):
    scene = SCENES[name]
    edges = tuple(Edge(curve.tail, curve.head) for curve in scene.curves)
    drawn = Instance(scene.instance.drawn, tuple(scene.places), edges)
    certificate = {"format": "upe-certificate/1", "verdict": "yes", "drawing": scene.drawing.to_json()}
    assert checker.check(drawn.to_json(), certificate).valid
    dashed = {scene.instance.missing_edges[at] for at in scene.data.get("dashed", ())}
    labels = {Edge(edge.tail.strip("()"), edge.head) for edge in edges}
    assert labels | dashed == set(scene.instance.missing_edges)


def test_every_perturbation_of_the_fork_extends():
    fork = SCENES["step3-perturbation"].instance
    for heights in permutations((20, 21, 22)):
        moved = {v: Point(fork.drawn.vertices[v].x * 10, y, 10) for v, y in zip("abc", heights, strict=True)}
        drawing = Drawing({**fork.drawn.vertices, **moved}, fork.drawn.edges)
        assert upe_ref.solve(Instance(drawing, fork.missing_vertices, fork.missing_edges)).drawing


def test_the_edges_leave_the_slit_on_both_sides():
    scene = SCENES["outer-reduction"]
    apex, lowest = scene.places["A"], scene.drawing.vertices["t"]
    sides = {c.head: turn(apex, lowest, scene.drawing.polyline(c)[1]) for c in scene.curves if c.tail == "A"}
    assert exact(apex)[0] == exact(lowest)[0] and sides["a"] > 0 > sides["c"]


def test_the_pictured_branch_is_a_printed_one():
    names = {"frame1": "b", "slit1": "v", "LEFT1": "Al", "RIGHT1": "Ar"}
    printed = [
        {Edge(names.get(e.tail, e.tail), names.get(e.head, e.head)) for e in b.face.instance.missing_edges}
        for b in OuterReduction(SCENES["outer-sound"].instance).branches(AS_PRINTED)
    ]
    assert set(SCENES["outer-sound.branch-1"].instance.missing_edges) in printed


def test_the_edge_starts_in_a_leaf():
    scene = SCENES["program-without-leaves"]
    assert len(scene.region.strips) == 1 and "s" in scene.region.internal and on_gate(scene) == ["sA"]


def test_the_outer_boundary_changes_at_a_strip_without_neighbours():
    child, parent = SCENES["non-polar-bundles.child"], SCENES["non-polar-bundles"]
    assert child.region.external == list("xts") and parent.region.external == list("-yzxts")
    assert bundles(child.region, "A") == [] and bundles(parent.region, "A") == [["y"]]
    assert on_gate(child) == on_gate(parent) == ["yA"]
    face, strip = parent.region.face, parent.region.other.strip
    assert face.vertices(strip.bottom + strip.top) == ["-", "x"] and not face.neighbours_on(strip)


def test_one_curve_of_the_bundle_crosses_the_gate_and_one_stays_inside():
    scene = SCENES["encodings-exact"]
    assert holds(scene.region, scene.places["A"]) and bundles(scene.region.other, "A") == [["v"]]
    assert [curve[:2] for curve in scene.curves] == [("v", "A")] * 2 and on_gate(scene) == ["vA"]


def test_a_bundle_of_m_vertices_gives_exponentially_many_records():
    chain = [f"v{height}" for height in range(6)]
    points = {name: Point(0, height) for height, name in enumerate(chain)}
    points |= {"l": Point(-9, 8), "r": Point(9, 9)}
    edges = tuple(Edge(*pair) for pair in [*pairwise(chain), ("v0", "l"), ("v0", "r"), ("l", "r")])
    legs = frozenset(Edge(name, "A") for name in chain[1:-1])
    _, face = all_faces(Instance(Drawing(points, edges), ("A",), tuple(legs)))
    region = next(r for r in StripTree(face).regions if r.walk[0] == chain[-1] and not r.is_below)
    subsets = [frozenset(chosen) for size in range(len(legs) + 1) for chosen in combinations(legs, size)]
    records = [Record((("A",),), frozenset("A"), routed, frozenset([legs])) for routed in subsets]
    assert sum(is_acceptable(region, record) for record in records) == 2 ** len(legs)
    assert sum(is_acceptable(region, record, REPAIRED) for record in records) == 1


def test_cleaning_pushes_a_vertex_into_the_polar_strip():
    before, after = SCENES["clean-step"], SCENES["clean-step.cleaned"]
    assert bundles(before.region, "A") == [["b", "t"]]
    assert on_gate(before) == ["At", "aB"] and on_gate(after) == ["At", "Ab", "aB"]
    assert after.region.face.neighbours_on(after.region.strip) == ["b"]
    for scene in (before, after):
        assert holds(scene.region, scene.places["B"]) and not holds(scene.region, scene.places["A"])
    assert exact(after.places["B"])[1] < exact(after.drawing.vertices["b"])[1] < exact(before.places["B"])[1]


def test_the_thread_splits_at_a_vertex_without_edges():
    scene = SCENES["program-without-empty-word"]
    assert on_gate(scene) == ["bA"] and "c" not in scene.region.face.adjacent
    assert scene.region.walk[0] == "c" and exact(scene.places["A"])[1] > exact(scene.drawing.vertices["c"])[1]


def test_the_curve_on_the_gate_cannot_reach_its_tail():
    scene = SCENES["non-interesting"]
    region = scene.region
    assert holds(region, scene.places["A"]) and on_gate(scene) == ["(x)A"]
    assert exact(scene.places["(x)"])[1] == exact(region.gate_ends[0])[1]
    assert "x" in region.internal and "x" not in region.other.interesting


@pytest.mark.parametrize("k", range(1, 7))
def test_a_wall_attains_k_bundles(k):
    wall = [f"v{height}" for height in range(k + 3)]
    points = {name: Point(0, 2 * height) for height, name in enumerate(wall)} | {"r": Point(5, 1)}
    edges = [Edge(*pair) for pair in [*pairwise(wall), (wall[0], "r"), ("r", wall[-1])]]
    legs = tuple(Edge(name, name.upper()) for name in wall[1 : k + 1])
    _, face = all_faces(Instance(Drawing(points, tuple(edges)), tuple(leg.head for leg in legs), legs))
    assert max(sum(map(len, region.bundles.values())) for region in StripTree(face).regions) == k


def test_the_commands_reproduce_what_they_say(capsys, monkeypatch):
    monkeypatch.chdir(FOLDER.parents[1])
    commands = re.findall(r"^upe ([^#\n]+)(?:#.*: (.*))?$", PAGES[0].read_text(), re.MULTILINE)
    assert {line.split()[-1] for line, _ in commands if "--without" in line} == REPAIR_NAMES.keys()
    expected = {
        "a wrong yes": "this yes is wrong",
        "a wrong no": "this no is wrong",
        "the extra record": "no encoding gives it",
        "": "COUNTEREXAMPLE",
    }
    for line, effect in commands:
        main(line.split())
        assert expected[effect] in capsys.readouterr().out, line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text())
    assert not [link for link in links if not Path(page.parent, link).exists()]
