"""The figures that we write read back as the same instance, and whatever a user changes in them counts."""

import re
from dataclasses import replace
from itertools import pairwise
from random import Random
from xml.etree import ElementTree

import pytest

import upe_ref
from tests.formats.ipe.samples import document, mark
from tests.formats.programs import run
from tests.formats.samples import EXACT, content, load
from upe_ref import Instance
from upe_ref.diagram.frames import DIRECTIONS
from upe_ref.formats.writing import export
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    random_drawing,
    random_instance,
)
from upe_ref.geometry.shapes import distance_to_segment
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point

SAMPLE = replace(Instance.from_json(EXACT), direction="down")


def random_case(seed):
    rng = Random(seed)
    shape, flags = rng.choice(list(DrawingShape)), (rng.random() < 0.4 for _ in range(6))
    drawing = random_drawing(rng, DrawingOptions(rng.randint(1, 7), 5, shape, *flags))
    instance = random_instance(rng, drawing, MissingOptions(rng.randint(0, 3), 3, True, True))
    return replace(instance, direction=rng.choice(DIRECTIONS))


def figure(instance):
    return export(instance, None, "ipe").text


def assert_same(back, instance):
    assert (back, back.direction) == (instance, instance.direction)
    assert not [note for note in back.notes if note.is_warning]


@pytest.mark.parametrize("seed", range(30))
def test_a_figure_reads_back_exactly(tmp_path, seed):
    assert_same(load(tmp_path, figure(instance := random_case(seed))), instance)


NAMES = (
    "",
    " ",
    "a&<b>\"'",
    "$v_1$",
    r"\input{x}",
    "a;b@c%41",
    "名\ud800",
    "x" * 300,
    "x" * 301,
    "a\nb",
    "a b",
)
ODD = [
    Instance(Drawing({}, ())),
    Instance(
        Drawing({}, ()), ("A", "B"), (Edge("A", "B"), Edge("B", "A"), Edge("A", "A"), *[Edge("A", "B")] * 11)
    ),
    Instance(
        Drawing({name: Point(i, i % 2) for i, name in enumerate(NAMES[2:])}, ()),
        NAMES[:2],
        (Edge(*NAMES[1:3]),),
    ),
    Instance(
        Drawing({"a": Point(0, 0), "b": Point(1, 1, 10**40), "c": Point(1, 1)}, (Edge("a", "b"),)), ("M",)
    ),
    Instance(Drawing({"a": Point(10**900, 0), "b": Point(0, 10**900 + 1, 3)}, ()), (), (Edge("a", "b"),)),
]


@pytest.mark.parametrize("instance", ODD)
def test_odd_instances_read_back_exactly(tmp_path, instance):
    assert_same(load(tmp_path, figure(instance)), instance)


@pytest.mark.slow
def test_a_figure_reads_back_exactly_after_ipe_has_saved_it(tmp_path):
    for instance in (*map(random_case, range(30, 70)), *ODD):
        (tmp_path / "ours.ipe").write_text(figure(instance), encoding="utf-8")
        run("ipetoipe", "-xml", "ours.ipe", "saved.ipe", folder=tmp_path)
        assert_same(upe_ref.load(tmp_path / "saved.ipe"), instance)


def test_what_a_figure_cannot_show_is_pointed_out_on_writing_and_on_reading(tmp_path):
    text, notes = export(ODD[3].restricted([]), None, "ipe")
    assert not any("look level" in note for note in notes)
    text, notes = export(replace(ODD[3], missing_edges=(Edge("a", "M"),)), None, "ipe")
    for found in (notes, load(tmp_path, text).notes):
        assert any("look level" in note and "'a' before 'b'" in note for note in found)
        assert "vertices are too close to tell apart in the figure: 'b' and 'a'" in found


def test_the_picture_alone_shows_the_same_graph(tmp_path):
    """A sketched edge goes round the vertices in its way, and parallel ones are drawn apart."""
    column = Drawing({name: Point(0, y) for y, name in enumerate("abc")}, (Edge("a", "b"), Edge("b", "c")))
    instance = Instance(column, ("M",), (Edge("a", "c"), Edge("a", "c"), Edge("a", "b"), Edge("b", "M")))
    back = load(tmp_path, re.sub(r' (custom|data)="[^"]*"', "", figure(instance)))
    assert content(back)[1:] == content(instance)[1:] and not back.notes


def edited(tmp_path, change):
    root = ElementTree.fromstring(figure(SAMPLE))
    page = root.find("page")
    objects = {
        e.tag + ";" + ";".join(e.get("custom").split("@")[0].split(";")[1 : 2 + (e.tag == "path")]): e
        for e in page
        if e.get("custom")
    }
    change(page, objects)
    return load(tmp_path, ElementTree.tostring(root, encoding="unicode"))


def test_changes_that_move_nothing_drawn_keep_the_exact_coordinates(tmp_path):
    def change(page, objects):
        page.remove(objects["path;top;new"])
        objects["path;top;end"].set("layer", "missing")
        objects["text;end"].text = "$t$"
        ends = objects["use;caf%C3%A9"].get("pos"), objects["use;new"].get("pos")
        ElementTree.SubElement(page, "path", layer="missing", arrow="normal/7").text = "{} m {} l".format(
            *ends
        )

    back = edited(tmp_path, change)
    assert list(back.drawn.vertices.items()) == [
        *zip(["top", "café", "t"], SAMPLE.drawn.vertices.values(), strict=True)
    ]
    assert set(back.missing_edges) == {Edge("top", "t"), Edge("new", "t"), Edge("café", "new")}


def test_a_moved_bend_counts_and_not_its_record(tmp_path):
    def change(page, objects):
        words = objects["path;top;end"].text.split()
        objects["path;top;end"].text = " ".join([*words[:3], "-99", *words[4:]])

    back = edited(tmp_path, change)
    assert back.drawn.edges[2].bends[0].to_json()[0] == -99 and any("changed" in note for note in back.notes)


def test_a_mark_put_on_an_edge_divides_it(tmp_path):
    def change(page, objects):
        place = " ".join(objects["path;top;end"].text.split()[3:5])
        ElementTree.SubElement(page, "use", objects["use;top"].attrib | {"pos": place})

    back = edited(tmp_path, change)
    assert (len(back.drawn.vertices), len(back.drawn.edges)) == (4, 4)


def test_a_turned_arrow_counts(tmp_path):
    def change(page, objects):
        objects["path;top;new"].set("rarrow", objects["path;top;new"].attrib.pop("arrow"))

    assert edited(tmp_path, change).missing_edges[0] == Edge("new", "top")


def test_a_record_that_disagrees_with_the_picture_is_ignored(tmp_path):
    honest = figure(SAMPLE)
    back = load(tmp_path, honest.replace("@40,100", "@400,100"))
    assert "@40,100" in honest and back != SAMPLE
    assert back.drawn.vertices["café"].x * back.drawn.vertices["top"].w < back.drawn.vertices["top"].x


def test_labels_keep_off_the_edges():
    page = ElementTree.fromstring(figure(SAMPLE)).find("page")
    lines = [
        [complex(float(x), float(y)) for x, y in re.findall(r"(\S+) (\S+) [ml]", path.text)]
        for path in page.iter("path")
    ]
    for text in page.iter("text"):
        way = {"left": 1, "center": 0, "right": -1}[text.get("halign")]
        middle = complex(*map(float, text.get("pos").split())) + way * 2 * len(text.text)
        assert min(distance_to_segment(middle, *piece) for line in lines for piece in pairwise(line)) > 4


def test_only_a_simple_formula_from_ipe_stays_latex(tmp_path):
    labels = ["$v_{10}'$", r"$\input{x}$", r"\mine{a}", "$a$ % b"]
    instance = load(tmp_path, document("".join(mark(0, 99 * i, text) for i, text in enumerate(labels))))
    text, notes = export(instance, None, "tikz")
    assert "{$v_{10}'$}" in text and not re.search(r"\\input|\\mine|[^\\]%", text)
    assert any("shown as text" in note for note in notes)
