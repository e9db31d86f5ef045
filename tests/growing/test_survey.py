"""The exact side of growing, against a brute force and on drawings that tempt a false refutation."""

from collections import Counter
from dataclasses import replace

import pytest

from tests.growing.lattice import drawable, random_site
from upe_ref.engines.sat import cadical, engine
from upe_ref.geometry.shapes import Box, between
from upe_ref.growing import allowance
from upe_ref.growing.obstacles import crossing_obstacles
from upe_ref.growing.survey import survey
from upe_ref.layout.measures import measure
from upe_ref.layout.problem import EdgePath, LayoutProblem, NewEdge, NewVertex, OldEdge, Placement


def site_of(places, lines, edges, size=0):
    boxes = {name: Box(*place, size, size) for name, place in places.items()}
    new = {end: NewVertex(size, size) for edge in edges.split() for end in edge if end not in boxes}
    routes = [OldEdge(*ends, points) for ends, points in lines.items()]
    return LayoutProblem(boxes, routes, new, [NewEdge(*edge) for edge in edges.split()], arrow=size / 4)


def test_the_part_is_drawable_and_maximal_and_each_obstacle_is_real():
    causes = Counter()
    for seed in range(120):
        site = random_site(seed)
        found = survey(site)
        kept = [edge for edge in found.kept if edge not in found.against]
        assert drawable(site, kept), seed
        assert set(found.refuted) == found.left_out - found.against, seed
        assert not any(drawable(site, [*kept, edge]) for edge in found.refuted), seed
        for obstacle in crossing_obstacles(found, "up", found.limits):
            assert not drawable(site, obstacle.edges), seed
            causes[obstacle.cause] += 1
    assert len(causes) >= 3


def test_the_start_is_measured_free_of_crossings():
    bends = 0
    for seed in range(60):
        site = random_site(seed)
        if len({box[:2] for box in site.boxes.values()}) < len(site.boxes):
            continue
        start = survey(site).start()
        at = {name: box[:2] for name, box in site.boxes.items()} | dict(start.centres)
        edges = [site.new_edges[index] for index in start.bends]
        lines = [[at[e.tail], *way, at[e.head]] for e, way in zip(edges, start.bends.values(), strict=True)]
        for line in lines:  # An old edge may pass through an end.
            line[0], line[-1] = between(*line[:2], 0.001), between(*line[-2:], 0.999)
        part = replace(site, new_edges=edges, new_vertices=dict.fromkeys(start.centres, NewVertex(0, 0)))
        placement = Placement(start.centres, [EdgePath(line, ()) for line in lines])
        assert not measure(replace(part, arrow=1e-9), placement).crossings, seed
        bends += sum(map(len, start.bends.values()))
    assert bends > 20


@pytest.mark.parametrize(("lid", "refuted"), [(10, [0]), (9.999, [])])
def test_a_level_piece_blocks_but_only_as_far_as_it_goes(lid, refuted):
    places = {"a": (5, 0), "b": (5, 20), "c": (0, -5), "d": (10, -5)}
    lines = {"cc": [(0, -5), (0, 10), (lid, 10)], "dd": [(10, -5), (10, 10)]}
    assert survey(site_of(places, lines, "ab")).refuted == refuted


def test_a_wall_that_is_nearly_level_passes_the_diamond():
    places = {"a": (0, 0), "b": (0, 9), "c": (1, 5), "d": (2, 5)}
    lines = {"cd": [(1, 5), (2, 5)], "cc": [(1, 5), (100_000, 6)]}
    assert survey(site_of(places, lines, "ab cb")).kept == [0, 1]


def test_what_a_box_hides_is_no_wall_for_its_own_edges():
    places = {"a": (0, 0), "b": (0, 100), "c": (-50, -50), "d": (50, -50)}
    lines = {"cd": [(-50, -50), (-50, 4), (50, 4), (50, -50)]}
    assert survey(site_of(places, lines, "ab")).refuted == [0]
    assert survey(site_of(places, lines, "ab", size=20)).kept == [0]


@pytest.mark.parametrize(("tip", "refuted"), [(90, [0]), (89, [0]), (80, [])])
def test_an_edge_that_stops_well_short_of_its_box_leaves_a_way_open(tip, refuted):
    places = {"a": (0, 0), "b": (0, 200), "c": (-100, -50), "d": (100, -50), "t": (0, 100)}
    lines = {"ct": [(-100, -40), (-100, 60), (-10, tip)], "dt": [(100, -40), (5, 90)]}
    assert survey(site_of(places, lines, "ab", size=20)).refuted == refuted


@pytest.mark.parametrize(
    ("edges", "against"),
    [("ab", []), ("ba", [0]), ("ac", [0]), ("XX", [0]), ("XY YZ ZX", [2]), ("Xa bX bX cX", [0])],
)
def test_few_edges_run_against_the_flow(edges, against):
    assert sorted(survey(site_of({"a": (0, 0), "b": (0, 9), "c": (5, 0)}, {}, edges)).against) == against


def test_a_limit_refutes_nothing():
    site = site_of({"a": (0, 0), "b": (0, 9)}, {"aa": [(-1, -1), (0, 1), (1, -1)]}, "ab")
    assert survey(site).refuted == [0]
    for found in (survey(site, work=1), survey(site, timeout=-1)):
        assert (found.refuted, found.left_out, found.start().bends) == ([], {0}, {})


def test_without_the_sat_extra_only_a_scattered_drawing_is_undecided(monkeypatch):
    def absent():
        raise cadical.NotInstalledError

    for module in (engine, allowance):
        monkeypatch.setattr(module, "require_pysat", absent)
    places = {"a": (0, 0), "b": (0, 9)}
    assert survey(site_of(places, {"ab": [(0, 0), (0, 9)]}, "ab")).kept == [0]
    scattered = survey(site_of(places, {}, "ab"))
    assert (scattered.refuted, scattered.left_out) == ([], {0})
