"""Pictures are well-formed, tell drawn from new from missing, and keep the user's text as text."""

from math import dist
from xml.etree import ElementTree

import pytest

from tests.witness.plans import AWKWARD, distorted, random_case
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import Point
from upe_ref.render.picture import Picture
from upe_ref.witness import realize

FORK = Drawing({"s": Point(0, 0), "a": Point(-1, 2), "b": Point(2, 2)}, (Edge("s", "a"), Edge("s", "b")))
GROWN = Instance(FORK, ("A", "B"), (Edge("a", "A"), Edge("b", "A"), Edge("B", "s")))


def svg(*args, **options):
    return Picture(*args, **options).svg()


def find(picture, kind):
    return [e for e in ElementTree.fromstring(picture).iter() if e.get("class", "").startswith(kind)]


def titles(picture, kind):
    return sorted(element[0].text for element in find(picture, kind))


def centres(picture):
    return {e[0].text: (float(e.get("cx")), float(e.get("cy"))) for e in find(picture, "vertex")}


def assert_framed(picture):
    left, top, width, height = map(float, ElementTree.fromstring(picture).get("viewBox").split())
    assert 0 < width < 6000 and 0 < height < 3000
    assert all(left < x < left + width and top < y < top + height for x, y in centres(picture).values())


@pytest.mark.parametrize("name", ["plain", *AWKWARD])
def test_everything_is_shown_in_its_role(name):
    for seed in range(25 if name == "plain" else 6):
        instance, plan = random_case(seed)
        instance = instance if name == "plain" else distorted(instance, AWKWARD[name])
        for drawing, role in ((realize(instance, plan), "new"), (instance.drawn, "hint")):
            picture = svg(drawing, instance)
            assert_framed(picture)
            main = picture.partition('<g class="detail">')[0].removesuffix("</svg>\n") + "</svg>"
            assert titles(main, "vertex drawn") == sorted(instance.drawn.vertices)
            assert titles(main, f"vertex {role}") == sorted(instance.missing_vertices)
            assert len(find(main, "edge drawn")) == len(instance.drawn.edges)
            assert len(find(main, f"edge {role}")) == len(instance.missing_edges)


def test_hints_are_dashed_explained_and_rise_where_they_can():
    picture = svg(FORK, GROWN)
    assert picture.count("stroke-dasharray") == 3
    assert "not drawn" in find(picture, "note")[0].text
    at = centres(picture)
    assert at["A"][1] < at["a"][1] < at["s"][1] < at["B"][1]


def test_chosen_hints_show_only_their_own_ends():
    picture = svg(FORK, GROWN, hints=[2])
    assert titles(picture, "edge hint") == ["B -> s"]
    assert titles(picture, "vertex hint") == ["B"]


def test_a_missing_loop_is_visible():
    (loop,) = find(svg(FORK, Instance(FORK, (), (Edge("a", "a"),))), "edge hint")
    assert len(set(loop[1].get("points").split())) > 3


def test_a_new_edge_is_told_from_its_drawn_twin_in_any_order():
    drawing = Drawing(FORK.vertices, (Edge("s", "a", (Point(-2, 1),)), *FORK.edges))
    (new,) = find(svg(drawing, Instance(FORK, (), (Edge("s", "a"),))), "edge new")
    assert len(new[1].get("points").split()) == 3


def test_a_fault_is_marked():
    points = {"a": Point(0, 0), "b": Point(2, 2), "c": Point(2, 0), "d": Point(0, 2)}
    with pytest.raises(DrawingError) as caught:
        Instance(Drawing(points, (Edge("a", "d"), Edge("a", "b"), Edge("c", "d"))))
    fault = caught.value
    picture = svg(fault.drawing, marked_edges=fault.edges, marked_place=fault.place)
    assert titles(picture, "edge marked") == ["a -> b", "c -> d"]
    (ring,), at = find(picture, "place"), centres(picture)
    place = float(ring.get("cx")), float(ring.get("cy"))
    assert dist(place, at["a"]) + dist(place, at["b"]) == pytest.approx(dist(at["a"], at["b"]), abs=0.2)
    assert dist(place, at["c"]) == pytest.approx(dist(place, at["d"]), abs=0.2)


@pytest.mark.parametrize(
    ("direction", "across", "along"),
    [("up", 1, -1j), ("down", 1, 1j), ("right", -1j, 1), ("left", -1j, -1)],
)
def test_directions_and_the_exposed_mapping(direction, across, along):
    picture = Picture(FORK, direction=direction)
    origin, right, above = (complex(*picture.screen(Point(*at))) for at in ((0, 0), (1, 0), (0, 1)))
    scale = abs(right - origin)
    assert (right - origin, above - origin) == pytest.approx((scale * across, scale * along))
    assert centres(picture.svg())["b"] == pytest.approx(picture.screen(FORK.vertices["b"]), abs=0.06)


def test_an_unknown_direction_is_refused():
    with pytest.raises(InputError, match="sideways"):
        svg(FORK, direction="sideways")


def test_layers_go_under_and_over_the_drawing():
    text = Picture(FORK).svg(under="<g id='u'/>", over="<g id='o'/>")
    assert text.index("id='u'") < text.index("<polyline") < text.rindex("<text") < text.index("id='o'")


def test_labels_stay_text():
    names = [
        "<script>alert(1)</script>",
        "]]>&\"'",
        "\0\x1b\n",
        "\ud800\ufffe\u202e",
        "",
        "größer",
        "x" * 5000,
    ]
    picture = svg(Drawing({name: Point(i % 2, i) for i, name in enumerate(names)}, (Edge(*names[:2]),)))
    root = ElementTree.fromstring(picture.encode())
    assert not [element for element in root.iter() if element.tag.endswith("script")]
    texts = {element.text or "" for element in root.iter() if element.tag.endswith("text")}
    assert {"]]>&\"'", "\\x00\\x1b\\n", "größer"} <= texts
    assert max(map(len, texts)) == 20
    assert {names[0], names[-1]} <= set(centres(picture))
    assert_framed(picture)


def test_a_tight_cluster_is_shown_again_enlarged():
    points = {f"v{i}": Point(i % 2, i) for i in range(6)} | {"s": Point(0, -(10**6))}
    picture = svg(Drawing(points, (Edge("s", "v0"), Edge("v0", "v1"))))
    (detail,) = find(picture, "detail")
    enlarged = ElementTree.tostring(detail)
    assert titles(enlarged, "edge") == ["s -> v0", "v0 -> v1"]
    assert dist(centres(enlarged)["v0"], centres(enlarged)["v1"]) > 40
    assert_framed(picture)
    assert not find(svg(FORK), "detail")
    assert Picture(Drawing(points, ())).has_detail and not Picture(FORK).has_detail


@pytest.mark.parametrize("direction", ["up", "down", "left", "right"])
def test_the_axes_are_those_of_the_map_to_the_screen(direction):
    picture = Picture(FORK, direction=direction)
    origin, x, y = (complex(*picture.screen(point)) for point in (Point(0, 0), Point(1, 0), Point(0, 1)))
    assert picture.axes == ((x - origin) / abs(x - origin), (y - origin) / abs(y - origin))


def test_a_nested_picture_has_the_further_attributes_on_its_root():
    root = ElementTree.fromstring(Picture(FORK).nested_svg('x="3"'))
    assert root.attrib == {"x": "3", **ElementTree.fromstring(svg(FORK)).attrib}


def test_stretching_is_declared():
    flat = distorted(Instance(FORK), AWKWARD["flat"]).drawn
    assert "different scales" in svg(flat)
    assert "different scales" not in svg(FORK)


@pytest.mark.parametrize("side", [1, 2, 15, 40])
def test_grids_of_any_size_fit_and_stay_apart(side):
    picture = svg(Drawing({f"{x},{y}": Point(x, y) for x in range(side) for y in range(side)}, ()))
    assert_framed(picture)
    at = centres(picture)
    assert side == 1 or dist(at["0,0"], at["0,1"]) > 50
