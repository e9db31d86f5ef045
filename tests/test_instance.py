"""Reading and validating instances."""

import gzip
import json
from decimal import Decimal
from itertools import combinations

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import upe_ref
from tests.building import instance_data
from upe_ref.formats.files import write_text
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point, parse_number, sweep_keys
from upe_ref.setup.strips import Decomposition, Gate


@pytest.mark.parametrize(
    ("written", "numerator", "denominator"),
    [
        (0.1, 1, 10),
        ("0.1", 1, 10),
        ("-4/6", -2, 3),
        (1e22, 10**22, 1),
        ("1.5e-3", 3, 2000),
        (Decimal("2.50"), 5, 2),
        (sympy.Rational(1, 3), 1, 3),
        ("9" * 1000, 10**1000 - 1, 1),
    ],
    ids=range(8),
)
def test_a_number_means_what_is_written(written, numerator, denominator):
    assert sympy.Rational(*parse_number(written)) == sympy.Rational(numerator, denominator)


@pytest.mark.parametrize(
    "written",
    [True, None, "", "1/0", "1/-2", "0x10", "1_0", "\u0661", float("nan"), float("inf"), "1e999999999"],
)
def test_what_is_not_a_number_is_refused(written):
    with pytest.raises(upe_ref.InputError):
        parse_number(written)


@given(st.lists(st.tuples(st.integers(-30, 30), st.integers(-30, 30), st.integers(1, 33)), min_size=2))
def test_sweep_keys_compare_exactly(triples):
    points = [Point.reduced(*triple) for triple in triples]
    for (p, key), (q, other) in combinations(zip(points, sweep_keys(points), strict=True), 2):
        exact, exact_other = (p.y * q.w, p.x * q.w), (q.y * p.w, q.x * p.w)
        assert (key < other, key == other) == (exact < exact_other, exact == exact_other)


@pytest.mark.parametrize(
    ("points", "drawn", "message"),
    [
        ({"a": (0, 0), "b": (1, 0)}, "a>b", "'a' -> 'b' does not rise"),
        ({"a": (0, 0), "b": (0, 0)}, "", "vertex 'a' and vertex 'b' are both at (0, 0)"),
        ({"a": (0, 0), "b": (2, 2), "c": (1, 1)}, "a>b", "vertex 'c' lies on edge 'a' -> 'b'"),
        ({"a": (0, 0), "b": (2, 2)}, "a>b a>b", "overlap"),
        ({"a": (0, 0), "b": (2, 2), "c": (2, 0), "d": (0, 2)}, "a>b c>d", "'c' -> 'd' cross at (1, 1)"),
        ({"a": (0, 0)}, "a>z", "'z', which is not a drawn vertex"),
    ],
)
def test_a_faulty_drawing_is_bad_input(points, drawn, message):
    with pytest.raises(upe_ref.InputError) as caught:
        upe_ref.Instance.from_json(instance_data(points, drawn))
    assert message in str(caught.value)


@given(st.data())
def test_validation_agrees_with_sympy_on_every_pair(data):
    spots = data.draw(st.lists(st.tuples(*[st.integers(0, 3)] * 2), min_size=3, max_size=6, unique=True))
    rising = [(a, b) for a in spots for b in spots if a[1] < b[1]]
    edges = data.draw(st.lists(st.sampled_from(rising), max_size=4, unique=True)) if rising else []
    segments = {edge: sympy.Segment(*edge) for edge in edges}
    planar = not any(
        spot not in edge and segment.contains(sympy.Point(spot))
        for edge, segment in segments.items()
        for spot in spots
    ) and not any(
        not set(e) & set(f) and segments[e].intersection(segments[f]) for e, f in combinations(edges, 2)
    )
    name = {spot: f"v{index}" for index, spot in enumerate(spots)}
    written = instance_data({name[s]: s for s in spots}, " ".join(f"{name[a]}>{name[b]}" for a, b in edges))
    if planar:
        assert upe_ref.Instance.from_json(written).to_json() == written
    else:
        with pytest.raises(upe_ref.InputError, match="not upward planar"):
            upe_ref.Instance.from_json(written)


def test_a_row_holds_tied_corners_between_its_gates():
    fork = instance_data({"s": (1, 0), "a": (0, 1), "b": (1, 1), "c": (2, 1)}, "s>a s>b s>c")
    decomposition = Decomposition(upe_ref.Instance.from_json(fork).skeleton)
    roof = decomposition.strips[-1]
    assert ["-" if isinstance(item, Gate) else item for item in roof.bottom] == ["-", 1, "-", 2, "-", 3, "-"]
    assert (len(decomposition.strips), len(decomposition.faces), decomposition.skeleton.connected) == (
        6,
        1,
        True,
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gzip"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding):
    text = json.dumps(instance_data({"\u00e9": (0.1, 0)}, "", "\u00e9>A"), ensure_ascii=False)
    path = tmp_path / "instance.json"
    path.write_bytes(gzip.compress(text.encode()) if encoding == "gzip" else text.encode(encoding))
    assert upe_ref.load(path).drawn.vertices == {"\u00e9": Point(1, 0, 10)}


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    target = tmp_path / "out.json"
    target.write_text("old")

    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("pathlib.Path.replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_text(target, "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out.json", "old")]


def test_the_sweep_finds_nodes_far_from_the_last_one():
    """Posts side by side, whose tops come alternately from the left and from the right."""
    count = 41
    top = {x: 1 + 2 * min(x, count - 1 - x) + (2 * x > count) for x in range(count)}
    points = {f"b{x}": (x, 0) for x in top} | {f"t{x}": (x, y) for x, y in top.items()}
    data = instance_data(points, " ".join(f"b{x}>t{x}" for x in top))
    skeleton = upe_ref.Instance.from_json(data).skeleton
    for x in top:
        node = skeleton.node_of[f"t{x}"]
        taller_on_the_left = max((other for other in range(x) if top[other] > top[x]), default=-1)
        assert (skeleton.incoming[node], skeleton.left[node]) == ([x], taller_on_the_left)


def test_a_restricted_instance_shares_the_sweep_and_numbers_its_arcs_anew():
    drawn = Drawing({"s": Point(0, 0)}, ())
    whole = Instance(drawn, ("A", "B"), (Edge("s", "A"), Edge("s", "B")), direction="down")
    assert whole.arcs == [(0, 1), (0, 2)]
    part = whole.restricted([1])
    assert part == Instance(drawn, ("B",), (Edge("s", "B"),))
    assert (part.arcs, part.direction) == ([(0, 1)], "down")
    assert part.skeleton is whole.skeleton
