"""A figure gives the graph that a person sees, or a message that names the cause."""

import re
from xml.etree import ElementTree

import pytest
from svg.path import parse_path as parse_svg_path

import upe_ref
from tests.formats.ipe.samples import ABC, LAYERS, arrow, box, document, edges, mark, path, read, warnings
from tests.formats.programs import run
from tests.formats.samples import load
from upe_ref.formats.ipe.paths import Matrix, parse_path
from upe_ref.geometry.shapes import distance_to_segment
from upe_ref.model.numbers import Point

AB = "0 0 m 0 100 l"
WHITE, MISSING = 'fill="white"', 'layer="missing" stroke="black"'
CIRCLE = "50 0 0 50 0 50 e"


@pytest.mark.parametrize(
    ("objects", "expected"),
    [
        (path(AB), "a-b"),
        (path(AB, ""), "a-b"),
        (arrow(AB), "a>b"),
        (arrow(AB, "rarrow"), "b>a"),
        (arrow(AB, shape="mid-normal"), "a>b"),
        (arrow("0 0 m 60 50 l 0 100 l"), "a-c c>b"),
        (arrow("0 0 m 60 50 l 0 100 l", "rarrow"), "b-c c>a"),
        (path("0 0 m 60 50 l 0 100 l h"), "a-b a-c b-c"),
        (path("0 50 m 0 0 l 60 50 l 0 100 l h"), "a-b a-c b-c"),
        (path("0 0 m 60 50 l 0 100 l 0 0 l"), "a-b a-c b-c"),
        (path(f"{AB} 0 0 m 60 50 l"), "a-b a-c"),
        (path("0 0 m 60 50 0 100 0.5 C"), "a-c b-c"),
        (path("0 0 m -40 0 -40 40 0 0 c"), "a-a"),
        (path("1 1 m -1 99 l"), "a-b"),
        (arrow("0 -3 m 0 103 l"), "a>b"),
        (path(AB) + path("0 100 m 0 0 l", 'stroke="1 0 0" pen="fat"') + arrow(AB), "a>b"),
        (arrow(AB) + arrow("0 100 m 0 0 l"), "a>b b>a"),
        (path(AB) + path("0 0 m -20 50 l 0 100 l"), "a-b a-b"),
        (mark(0, 50, "d") + path(AB), "a-d b-d"),
        (mark(4, 50, "d") + path(AB), "a-b"),
        (mark(0, 0) + path(AB), "a-b"),
        (path(box(-1.5, -1.5, 1.5, 1.5)) + path("8 0 0 8 60 50 e") + path(AB), "a-b"),
        (path("0 0 m 60 50 l 0 100 l h", 'fill="0.9"'), ""),
        (path(AB) + path(box(0, 10, 30, 90), 'fill="0.9"'), "a-b"),
        (path(AB) + path(box(-9, 10, 30, 90), 'fill="0.9" opacity="30%"'), "a-b"),
        (path(AB) + path(box(-9, 10, 30, 90), 'fill="0.9" tiling="falling"'), "a-b"),
        (path(AB) + path(f"{box(-99, -99, 199, 199)} {box(-50, -50, 150, 150)}", WHITE), "a-b"),
        (path(box(-9, 10, 30, 90), WHITE) + path(AB), "a-b"),
        (f'<group clip="{box(-5, -5, 5, 105)}">{path(AB)}</group>', "a-b"),
        (path(AB, MISSING + ' arrow="normal/normal"'), "a>b?"),
        (f'<group layer="missing">{path(AB)}</group>{path("0 0 m 60 50 l")}', "a-b? a-c?"),
        (path("0 0 m -50 50 l") + mark(-50, 50, "m", 'layer="missing"'), "a-m?"),
        ("<x-mine>anything</x-mine><notes>a note</notes>" + path(AB), "a-b"),
    ],
)
def test_a_clear_figure_gives_its_edges_with_no_warning(objects, expected):
    diagram = read(LAYERS + ABC + objects)
    assert (edges(diagram), warnings(diagram)) == (expected, [])


@pytest.mark.parametrize(
    ("objects", "expected", "cause"),
    [
        (arrow("0 4 m 0 96 l"), "a>b", r"just short of a mark.*\(0, 0\), \(0, 100\)"),
        (path("0 0 m 0 70 l"), "", r"to no other.*\(0, 0\) to \(0, 70\)"),
        (path("0 0 m 0 100 l -30 130 l"), "a-b", r"to no other.*\(-30, 130\)"),
        (path("0 -30 m 0 130 l"), "", r"run over marks.*\(0, -30\)"),
        (mark(2.5, 50, "d") + path(AB), "a-b", r"very close.*\(2.5, 50\)"),
        (mark(1.5, 50, "d") + path(AB), "a-b", r"very close.*\(1.5, 50\)"),
        (path(AB) + mark(0, 50, "m", 'layer="missing"'), "a-b", r"very close.*\(0, 50\)"),
        (mark(0, 50, "d") + path(AB, MISSING), "a-d? b-d?", r"no corner.*\(0, 50\)"),
        (path(CIRCLE), "a-b a-b", "no corner"),
        (path("0 0 m -30 50 l") + arrow("0 100 m -30 50 l"), "b>a", r"continue each other.*\(-30, 50\)"),
        (path(AB) + arrow("0 40 m 0 60 l"), "a-b", r"arrows that join no two marks.*\(0, 40\)"),
        (path(AB, 'stroke="black" arrow="normal/normal" rarrow="normal/normal"'), "a-b", "both ways"),
        (arrow(f"{AB} 0 0 m 60 50 l"), "a-b a-c", "Ipe does not show"),
        (path(AB, 'stroke="white"'), "", "white or transparent"),
        (path(AB, 'stroke="black" stroke-opacity="0%"'), "", "white or transparent"),
        (path(AB, 'stroke="black" dash="dashed"'), "a-b", "dashed edges count as drawn"),
        (path(AB) + path(AB, MISSING), "a-b a-b?", "on top of a drawn one"),
        (path(AB) + path(box(-3, 1, 3, 99), WHITE), "", "painted over were left out"),
        (path(AB) + '<image rect="-3 1 3 99" bitmap="1"/>', "", "painted over were left out"),
        (path(AB) + path(box(-9, 44, 9, 56), WHITE), "a-b", "hidden for a short way"),
        (f'<group clip="{box(20, 0, 90, 90)}">{path(AB)}</group>', "", "clipped away"),
        (path("2 0 0 2 -50 50 e", 'fill="black"'), "", r"small filled shapes.*\(-50, 50\)"),
        ('<use name="vertex" pos="-50 50"/>', "", r"'vertex' at \(-50, 50\)"),
        (mark(-50, 50, more='stroke="white"'), "", r"white.*\(-50, 50\)"),
        (mark(-50, 50) + path(box(-60, 40, -40, 60), WHITE), "", r"marks that are.*\(-50, 50\)"),
    ],
)
def test_a_doubtful_figure_gets_a_warning_with_the_place(objects, expected, cause):
    diagram = read(LAYERS + ABC + objects)
    assert edges(diagram) == expected and "(-50, 50)" not in diagram.vertices
    assert any(re.search(cause, note) for note in warnings(diagram)), diagram.notes


@pytest.mark.parametrize(
    ("objects", "cause"),
    [
        (path("0 0 m 0 92 l"), r"ends at \(0, 92\), 6.2 pt short of the mark at \(0, 100\)"),
        (path("0 8 m 0 92 l"), r"ends at \(0, 8\)"),
        (mark(0.8, 50) + path(AB), r"under the mark at \(0.8, 50\), 0.8 pt"),
        (mark(1, 1), r"marks at \(0, 0\) and \(1, 1\) overlap"),
        (mark(0, 0, more='layer="missing"'), r"drawn and a missing mark at \(0, 0\)"),
        (mark(5, 100) + path("0 0 m 2 100 l"), r"between the marks at \(0, 100\) and \(5, 100\)"),
        ("".join(path(f"{end} m 20 50 l") for end in ("0 0", "0 100", "60 50")), r"meet at \(20, 50\)"),
        (path("8 0 0 8 -50 0 e") + path("0 0 m -42 0 l"), r"shape round \(-50, 0\) that is not a mark"),
        (path("3 0 0 3 -50 50 e") + path("0 0 m -50 50 l 0 100 l"), r"corner at \(-50, 50\), in a shape"),
        (path("15 0 0 15 0 0 e") + path("15 0 0 15 0 100 e") + path("0 15 m 0 85 l"), "not a mark"),
        (path(AB) + path(box(-9, 20, 9, 80), WHITE), r"painted over for 60 pt, from \(0, 20.5\)"),
        (f'<group clip="{box(-9, -9, 9, 40)}">{path(AB)}</group>', "clipped away"),
        (arrow("0 0 m 60 50 l 0 100 l", shape="mid-normal"), "one arrowhead midway"),
        (path("0 0 m 20 50 0 100 L"), "open and save the file in Ipe"),
        (path("0 0 m 0 100 z"), "object 7 of the page, a <path>: 'z' is not one of"),
        (path("0 0 m 0 100"), "no operator"),
        (path("0 0 m 0 l"), "'l' cannot take 1 numbers"),
        (path("0 0 l"), "before an 'm'"),
        (path("0 0 m 0 1e99 l"), "far outside"),
        (path("1e300 0 0 1 0 0 e"), "far outside"),
        (path("0 0 m 0 0 0 0 0 0 0 100 a"), "no area"),
        (path(AB, 'matrix="1 0 0 1"'), "not 6 numbers"),
        (path(AB, 'layer="beta"'), "'beta' is not one of the page's"),
        ('<mark pos="1 1"/>', "not an object of Ipe 7"),
    ],
)
def test_an_ambiguous_or_damaged_figure_is_refused(objects, cause):
    with pytest.raises(upe_ref.InputError, match=cause):
        read(LAYERS + ABC + objects)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (document(path("3 0 0 3 0 0 e", 'fill="0"')), "only marks are vertices"),
        (document(), "0 pages"),
        ('<ipe version="60032"><page/></ipe>', "ipe6upgrade"),
        ('<ipestyle name="basic"/>', "style sheet"),
        (document(ABC)[:-9], "not valid XML"),
        ("%PDF-1.5\n", "no Ipe figure stored"),
        (document(LAYERS + ABC + mark(-50, 0, "m", 'layer="missing"') + path("0 0 m -50 0 l")), "arrowhead"),
    ],
)
def test_files_that_hold_no_instance(tmp_path, content, cause):
    with pytest.raises(upe_ref.InputError, match=cause):
        load(tmp_path, content, name="figure.ipe")


def test_what_is_no_part_of_the_graph_is_counted():
    others = (
        path("-90 0 m -90 90 l") + path(box(-99, 0, -70, 9), 'fill="0.5"') + '<text pos="0 300">Title</text>'
    )
    assert read(ABC + others).notes == [
        "left out as no part of the graph: 1 filled area, 1 path (from (-90, 0) to (-90, 90)), 1 text"
    ]


def test_a_figure_under_a_white_sheet_does_not_disturb_the_one_on_top():
    old = mark(0, 50) + path("0 0 m 0 92 l") + path(box(-99, -99, 199, 199), WHITE)
    diagram = read(old + ABC + path(AB))
    assert (list(diagram.vertices), edges(diagram)) == (["a", "b", "c"], "a-b")


# Coordinates.


@pytest.mark.parametrize(
    ("outer", "inner", "place"),
    [
        ('matrix="1 0 0 1 0.1 0"', 'matrix="1 0 0 1 0.2 0"', ["13/10", 2]),
        ('matrix="0 1 -1 0 10 0"', 'matrix="3 0 0 2 1 1"', [5, 4]),
        ('matrix="2 0 0 2 5 5"', 'transformations="translations" pin="yes"', [7, 9]),
        ('matrix="2 0 0 2 5 5" transformations="translations"', "", [6, 7]),
        ('matrix="0 2 -7 0 5 5" transformations="rigid"', "", [3, 6]),
    ],
)
def test_matrices_are_exact(outer, inner, place):
    [vertex] = read(f"<group {outer}><group>{mark(1, 2, more=inner)}</group></group>").vertices.values()
    assert vertex.place.to_json() == place


def test_bends_are_exact_and_a_corner_on_a_mark_is_none(tmp_path):
    line = path("0 0 m 0.1 0.1 l -10.1 25 l 0 50 l", 'stroke="black" matrix="1 0 0 2 0 0"')
    assert load(tmp_path, document(ABC + line)).drawn.edges[0].bends == (Point(-101, 500, 10),)


@pytest.mark.parametrize(
    ("route", "verdict"),
    [
        ("50 0 0 50 0 50 0 100 a", True),
        ("50 0 0 -50 0 50 0 100 a", False),
        ("60 50 0 100 q", True),
        ("-40 20 -40 50 -40 80 0 100 c", False),
        ("40 20 40 80 0 100 s", True),
    ],
)
def test_the_side_on_which_a_curve_passes_decides_the_verdict(tmp_path, route, verdict):
    """The missing edge from d to e fits only if the curve does not come between them."""
    marks = mark(0, 0, "a") + mark(0, 100, "b") + mark(-80, 40, "d") + mark(-10, 60, "e")
    figure = document(LAYERS + marks + path(f"0 0 m {route}") + path("-80 40 m -10 60 l", MISSING))
    assert upe_ref.solve(load(tmp_path, figure)).extendable == verdict


CURVES = [
    "0 0 m 60 50 0 100 q",
    "0 0 m 60 50 0 100 c",
    "0 0 m 60 0 90 70 0 100 c",
    "0 0 m 60 0 90 70 -40 60 0 100 c",
    "0 0 m 60 0 90 70 -40 60 -50 90 70 150 0 100 c",
    "0 0 m 60 0 90 70 -40 60 0 100 s",
    "0 0 m 60 50 0 100 s",
    "0 0 m 60 0 90 70 -40 60 0 100 0.7 C",
    "0 0 m 40 30 10 60 30 100 L",
    "0 0 60 0 90 70 -40 60 u",
    "40 10 -5 20 30 30 e",
    "70 40 m 40 10 -5 20 30 30 35 10 a 0 0 l h",
    "70 40 m 40 10 5 -20 30 30 35 10 a",
]


def test_curves_are_those_that_ipe_paints(tmp_path):
    placed = 'stroke="black" matrix="1 0.25 -0.5 1 200 300"'
    (tmp_path / "in.ipe").write_text(document("".join(path(curve, placed) for curve in CURVES)))
    run("ipetoipe", "-xml", "in.ipe", "saved.ipe", folder=tmp_path)
    run("iperender", "-svg", "-nocrop", "saved.ipe", "out.svg", folder=tmp_path)
    saved = ElementTree.parse(tmp_path / "saved.ipe").findall("page/path")
    painted = [e for e in ElementTree.parse(tmp_path / "out.svg").iter() if e.tag.endswith("}path")]
    assert len(saved) == len(painted) == len(CURVES)
    for ours, theirs in zip(saved, painted, strict=True):
        [subpath] = parse_path(ours.text, Matrix.parse(ours.get("matrix")))
        line = subpath.outline()
        points = [piece.point(step / 4) for piece in parse_svg_path(theirs.get("d")) for step in range(5)]
        for point in points:
            assert min(map(distance_to_segment, [point] * len(line), line, line[1:])) < 0.1, ours.text


# Pages, views and the flow.

VIEWS = (
    '<layer name="alpha"/><layer name="more"/><layer name="missing"/>'
    '<view layers="alpha"/>'
    '<view layers="alpha more missing"><transform layer="more" matrix="1 0 0 1 0 50"/></view>'
    '<view layers="alpha"><map kind="color" from="ink" to="paper"/></view>'
    + ABC
    + path(AB, 'stroke="ink"')
    + mark(-50, 0, "d", 'layer="more"')
    + path("0 0 m -50 50 l", MISSING)
)


def test_a_view_shows_moves_and_recolours_layers():
    style = '<color name="paper" value="1 1 1"/>'
    first, second, third = (read(VIEWS, view=view, style=style) for view in (None, 2, 3))
    assert (edges(first), edges(second), edges(third)) == ("a-b", "a-b a-d?", "")
    assert second.vertices["d"].place == Point(-50, 50) and not warnings(second)
    assert warnings(first) == [
        "warning: the page has 3 views, and the first was read (--view)",
        "warning: the layer 'missing' is not shown in this view, so it was not read",
    ]


def test_a_page_is_chosen(tmp_path):
    two = document(mark(0, 0, "p"), mark(0, 0, "q"))
    assert list(load(tmp_path, two, page=2).drawn.vertices) == ["q"]
    assert "2 pages" in load(tmp_path, two).notes[0]
    for content, options, cause in [
        (two, {"page": 3}, "has 2 pages, so there is no page 3"),
        (two, {"view": 2}, "has 1 view, so there is no view 2"),
        (two, {"page": 0}, "positive integer"),
        ("a b", {"page": 1}, "only in an Ipe figure"),
    ]:
        with pytest.raises(upe_ref.InputError, match=cause):
            load(tmp_path, content, **options)


def test_a_layer_that_is_almost_called_missing_gets_a_warning():
    assert "counts as drawn" in warnings(read('<layer name="missing_edges"/>' + ABC))[0]


def test_the_flow_is_up_unless_drawn_arrows_or_the_user_say_otherwise(tmp_path):
    falling = path("0 100 m 60 50 l", MISSING + ' arrow="normal/normal"')
    figure = document(LAYERS + ABC + path(AB) + falling)
    assert not upe_ref.solve(load(tmp_path, figure)) and upe_ref.solve(
        load(tmp_path, figure, direction="down")
    )
    assert load(tmp_path, document(ABC + arrow(AB, "rarrow"))).direction == "down"


# Names.


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ('<text pos="5 0">$v_1$</text>', "v_1"),
        ('<text pos="5 0" style="math">v_{1}</text>', "v_1"),
        (r'<text pos="5 0">in\_put</text>', "in_put"),
        ('<text pos="-60 0" width="55" height="7" depth="0">wide</text>', "wide"),
        ('<text pos="-60 0" width="55" height="7" depth="0" halign="right">far</text>', "(0, 0)"),
        ('<text pos="5 0">near</text><text pos="0 15">other</text>', "near"),
        ('<text pos="5 0" stroke="white">white</text>', "(0, 0)"),
    ],
)
def test_the_nearest_label_names_a_mark(text, name):
    diagram = read(mark(0, 0) + text)
    assert (list(diagram.vertices), warnings(diagram)) == ([name], [])


@pytest.mark.parametrize(
    ("objects", "names", "cause"),
    [
        (
            mark(0, 0) + mark(20, 0) + '<text pos="7 -3">a</text>',
            ["a", "(20, 0)"],
            r"'a' was given to \(0, 0\)",
        ),
        (mark(0, 0, "a") + '<text pos="-10 -3">b</text>', ["a"], "another label"),
        (mark(0, 0, "a") + mark(0, 50, "a"), ["a (0, 0)", "a (0, 50)"], "same label"),
    ],
)
def test_a_doubtful_label_gets_a_warning(objects, names, cause):
    diagram = read(objects)
    assert list(diagram.vertices) == names and re.search(cause, warnings(diagram)[0])


def test_every_mark_is_a_vertex_and_its_symbol_gives_its_size():
    style = '<symbol name="mark/big(sx)">' + path("4 0 0 4 0 0 e") + "</symbol>"
    diagram = read(
        mark(0, 0, "a", name="cross(sx)") + mark(0, 111, "b", name="big(sx)") + path(AB), style=style
    )
    assert (edges(diagram), warnings(diagram)) == ("a-b", [])
