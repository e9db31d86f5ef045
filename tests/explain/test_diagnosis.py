"""Each cause is told in the user's names and frame, and shaded where it is."""

from dataclasses import replace
from xml.dom import minidom

import pytest

from tests.explain.explaining import DIAMOND, FORK, HALVED, HEXAGON, WALLED, explained, instance, searched
from tests.samples import random_border
from upe_ref import Instance
from upe_ref.explain.diagnosis import diagnose
from upe_ref.explain.explanation import Explanation
from upe_ref.explain.names import VertexNames
from upe_ref.model.drawing import Drawing

HOOK = {"a": (0, 2), "p": (1, 0), "q": (2, 5), "r": (3, 0), "b": (4, 3)}, "p>a p>q r>q r>b"
SPIKED = {**DIAMOND[0], "z": (2, 1)}, DIAMOND[1] + " s>z"
PRONGED = {**HEXAGON[0], "z": (2, 1)}, HEXAGON[1] + " s>z"
K33 = " ".join(f"{tail}>{head}" for tail in "ABC" for head in "XYZ")

TOLD = [
    (FORK, "A>A", "cycle", "'A' -> 'A' is a loop."),
    (FORK, "s>A A>B B>A", "cycle", "is a directed cycle."),
    (FORK, "a>A A>a", "cycle", "'a' -> 'A' -> 'a' is a directed cycle."),
    (DIAMOND, "t>s", "cycle", "Drawn edges lead from 's' to 't', so this closes a directed cycle."),
    (DIAMOND, "r>A A>l", "descent", "'l' would have to be above 'r', but it is drawn below it."),
    (FORK, "a>c", "descent", "but it is drawn at the same height as it."),
    (WALLED, "x>A A>d", "no-face", "No face has both 'x' and 'd' on its boundary."),
    (WALLED, "x>A y>A a>A", "no-face", "No face has both 'y' and 'a' on its boundary."),
    (SPIKED, "z>A t>A", "no-face", "Within face 1, no edge can leave 't' upward."),
    (HOOK, "a>b", "no-route", "no curve gets from 'a' to 'b' while running upward all the time."),
    (FORK, "A>a A>b A>c", "no-place", "no place there with upward curves to 'a', 'b' and 'c'"),
    (WALLED, "a>d b>c", "competition", "compete for face 2 (bounded by 's', 'a', 'b', 'c', 'd' and 't')"),
    (PRONGED, "z>d b>c", "competition", "No other face could take either."),
    (HALVED, "m>A A>B m>B l>A l>B r>X", None, "Nothing that was drawn has moved."),
    (FORK, K33, "on-their-own", "even on an empty page."),
    (({}, ""), K33, "on-their-own", "These edges touch nothing that is drawn."),
    (
        ({"s": (0, 0), "r": (2, 1), "t": (0, 2)}, "s>r r>t s>t"),
        "r>B A>t A>B t>B s>A r>A",
        "tangle",
        "are linked by missing edges, so they must lie in one face",
    ),
]


@pytest.mark.parametrize(("drawn", "missing", "cause", "words"), TOLD)
def test_causes(drawn, missing, cause, words):
    explanation = explained(instance(drawn, missing))
    obstacle = explanation.to_json()["obstacle"]
    assert words in explanation.text()
    assert (obstacle and obstacle["cause"]) == cause
    assert minidom.parseString(explanation.svg()).documentElement.tagName == "svg"


@pytest.mark.parametrize(
    ("direction", "words"),
    [
        ("down", "cannot run downward: 'l' would have to be below 'r', but it is drawn above it."),
        ("right", "cannot run rightward: 'l' would have to be right of 'r', but it is drawn left of it."),
        ("left", "cannot run leftward: 'l' would have to be left of 'r', but it is drawn right of it."),
    ],
)
def test_words_and_pictures_are_in_the_users_frame(direction, words):
    explanation = explained(replace(instance(DIAMOND, "r>l"), direction=direction))
    assert words in explanation.text()
    rise = explanation.picture.places[3] - explanation.picture.places[0]
    assert rise / abs(rise) == pytest.approx({"down": 1j, "right": 1, "left": -1}[direction])


@pytest.mark.parametrize("direction", ["up", "down", "left", "right"])
def test_strips_tile_the_sheet(direction):
    for seed in range(6):
        sheet = explained(replace(random_border(seed)[0], direction=direction)).picture
        corners = [corner for outline in sheet.outlines.values() for corner in outline]
        xs, ys = [corner.real for corner in corners], [corner.imag for corner in corners]
        area = (max(xs) - min(xs)) * (max(ys) - min(ys))
        assert sum(outline.area for outline in sheet.outlines.values()) == pytest.approx(area)


def test_no_strip_is_within_reach_of_all_neighbours():
    explanation = explained(instance(FORK, "A>a A>b A>c"))
    shades = diagnose(explanation.answer, explanation.decomposition, explanation.names).shades
    assert [sorted(strip.number for strip in shade.strips) for shade in shades] == [
        [0, 1, 2],
        [2, 3],
        [0, 3, 4],
    ]


def test_what_needs_minimality_is_said_only_of_a_minimal_set():
    answer = searched(instance(WALLED, "a>d b>c")).answer
    assert "Each can be drawn alone" in Explanation(answer).text()
    text = Explanation(replace(answer, minimal=False)).text()
    assert "Not shown to be minimal" in text
    assert "drawn alone" not in text
    assert "is minimal" not in text


def test_names_stay_distinct_short_and_printable():
    ids = ["a\nb", "a\\nb", "\u2069x", "\x1b[2J", "\ud800", *(f"{'x' * 99}{i}{'y' * 99}" for i in range(3))]
    texts = list(VertexNames(Instance(Drawing({}, ()), tuple(ids))).text.values())
    assert len(set(texts)) == len(ids)
    assert all(text.isprintable() and len(text) < 60 for text in texts)
    assert texts[1] == ids[1]
