"""A claim of "unavoidable" has a checked proof, and agrees with the finished picture."""

from dataclasses import replace

import checker
from tests.growing.test_survey import site_of
from upe_ref.geometry.shapes import Box
from upe_ref.growing.findings import findings
from upe_ref.growing.survey import survey
from upe_ref.layout.measures import measure
from upe_ref.layout.problem import EdgePath, Placement, Spread

PLACES = {"a": (0, 0), "b": (0, 200), "c": (-90, -50), "d": (90, -50), "e": (40, 100), "f": (-40, 100)}
ROOF = {"ce": [(-90, -50), (40, 100)], "df": [(90, -50), (-40, 100)]}
STRAIGHT = [(0, 5), (-5, 100), (0, 195)]


def told(site, *lines, centres=None, **more):
    placement = Placement(centres or {}, [EdgePath(line, ()) for line in lines], **more)
    return findings(survey(site), placement, measure(site, placement), "down")


def test_an_unavoidable_crossing_comes_with_a_proof():
    lines = ROOF | {"cd": [(-90, -50), (90, -50)], "ca": [(-90, -50), (0, 0)]}
    [found] = told(site_of(PLACES, lines, "ab", size=10), STRAIGHT)
    assert found.unavoidable
    assert checker.check(*found.proof).verdict == "no"
    assert "on 'a' -> 'b' is unavoidable, as long as it runs downward from centre to centre" in found.text
    assert "the crossing of c -> e and d -> f" in found.proof.instance["drawn"]["vertices"]


def test_a_face_is_described_by_its_crossings():
    places = PLACES | {"a": (-90, -50), "b": (0, 0)}
    del places["c"]
    lines = {"ae": ROOF["ce"], "df": ROOF["df"], "ad": [(-90, -50), (90, -50)]}
    lines["dd"] = [(-10, 10), (0, -10), (10, 10)]
    [found] = told(site_of(places, lines, "ab"), [(-90, -50), (0, 0)])
    assert " and the crossing of 'a' -> 'e' and 'd' -> 'f')" in found.text


def test_a_route_that_turns_back_and_crosses_nothing_is_not_contradicted():
    site = site_of(PLACES, ROOF, "ab", size=10)
    assert survey(site).refuted == [0]
    (found,) = told(site, [(0, -5), (0, -90), (200, -90), (200, 200), (5, 200)])
    assert (found.kind, found.unavoidable) == ("against-flow", False)


def test_a_crossing_that_points_could_avoid_is_not_called_unavoidable():
    [found] = told(site_of(PLACES, {"ce": ROOF["ce"]}, "ab", size=10), STRAIGHT)
    assert (found.unavoidable, found.proof) == (False, None)
    assert "found none" in found.text
    assert "unavoidable" not in found.text


def test_no_claim_rests_on_ends_that_overlap():
    site = site_of(PLACES | {"g": (3, 0)}, ROOF, "ab gX", size=10)
    assert survey(site).refuted == [0]
    [found] = told(site, STRAIGHT, [(8, 0), (15, 10)], centres={"X": (20, 10)})
    assert not found.unavoidable


def test_after_a_spread_the_claim_is_about_the_spread_drawing():
    opened = {0: EdgePath([(-90, -50), (-90, 300), (40, 300), (40, 100)], ())}
    [found] = told(site_of(PLACES, ROOF, "ab", size=10), STRAIGHT, spread=Spread(), old_routes=opened)
    assert not found.unavoidable


def test_a_descent_is_claimed_of_its_whole_path():
    site = site_of(PLACES, {}, "bX Xa", size=10)
    [found] = told(
        site, [(0, 205), (0, 245)], [(5, 250), (300, 250), (300, 0), (5, 0)], centres={"X": (0, 250)}
    )
    assert "'X' -> 'a' does not run downward all the way." in found.text
    assert "From centre to centre, that is unavoidable for one of 'b' -> 'X' and" in found.text
    assert checker.check(*found.proof).verdict == "no"


def test_ends_that_only_rounding_makes_level_prove_nothing():
    site = site_of({"a": (0, 100), "b": (50, 100)}, {}, "ab", size=10)
    line = [(5, 100), (45, 100)]
    assert told(site, line)[0].unavoidable
    nearly = replace(site, boxes={**site.boxes, "b": Box(50, 100 + 1e-11, 10, 10)})
    assert not told(nearly, line)[0].unavoidable
