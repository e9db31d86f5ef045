"""What an audit accepts, and what it says of the rest."""

import json
from dataclasses import replace

import networkx
import pytest

import checker
import upe_ref
from tests.building import instance_data
from tests.samples import seeded_instances
from upe_ref import InputError, Instance, audit

POINTS = {"s": (0, 0), "r": (8, 3), "t": (0, 8), "x": ("10/3", 4)}
THIRDS = Instance.from_json(instance_data(POINTS, "s>r r>t s>t x>t", "s>A A>x"))
WHOLE = Instance.from_json(instance_data(POINTS | {"x": (3, 4)}, "s>r r>t s>t x>t", "s>A A>x"))
PLACES = POINTS | {"x": (3, 4), "A": (2, 2)}
EDGES = "s->r; r->t; s->t; x->t; s->A; A->x"


def dot(edges=EDGES, places=PLACES, **moved):
    nodes = "".join(f'{name} [pos="{x},{y}"];' for name, (x, y) in (places | moved).items())
    return f"digraph {{ {nodes} {edges} }}".encode()


def kinds(found):
    assert found.verified == (not found.faults) == (found.certificate is not None)
    return [fault.kind for fault in found.faults]


def noted(found, words):
    return any(words in note for note in found.notes)


def test_a_near_miss_has_both_values_and_the_tolerance():
    drawing = dot(x=(3.3333333333333335, 4))
    found = audit(THIRDS, drawing)
    assert "(3.3333333333333335, 4), but the instance has (10/3, 4)" in found.faults[0].message
    assert found.enough == "1.7e-16" and not audit(THIRDS, drawing, tolerance="1.6e-16")
    assert checker.check(THIRDS.to_json(), audit(THIRDS, drawing, tolerance=found.enough).certificate)


def test_what_is_put_back_is_checked_exactly():
    drawing = dot(x=(3, 4.01), A=(2, 4))
    assert kinds(audit(WHOLE, drawing)) == ["moved-vertex"] and audit(WHOLE, drawing).enough is None
    assert kinds(audit(WHOLE, drawing, tolerance=0.1)) == ["not-rising"]


@pytest.mark.parametrize(
    ("drawing", "expected"),
    [
        (dot(), []),
        (dot(EDGES.replace("s->t", 's->t [bends="0,1 0,5"]')), []),
        (dot(EDGES.replace("s->t", 's->t [bends="-1,5"]')), ["changed-route"]),
        (dot(EDGES.replace("s->t", 's->t [bends="0,5 0,1"]')), ["changed-route", "not-rising", "overlap"]),
        (dot(EDGES.replace("s->t", 's->t [pos="0,0 -0.001,2 0.001,6 0,8"]')), ["changed-route"]),
        (dot(EDGES.replace("s->A", "A->s")), ["reversed-edge", "not-rising"]),
        (dot(EDGES.replace("s->A", "s->A [style=invis]")), ["missing-edge"]),
        (dot(EDGES.replace("s->A", "s->A [missing=true]")), ["missing-edge"]),
        (dot(EDGES + "; A [missing=true]"), ["missing-vertex"]),
        (dot(EDGES + "; s->A"), ["extra-edge", "overlap"]),
        (dot(EDGES + "; A->A"), ["extra-edge", "not-rising"]),
        (dot(Z=(9, 9)), ["extra-vertex"]),
        (dot(A=(-1, 2)), ["crossing"]),
        (dot(A=(1, 4)), ["not-rising"]),
        (dot(EDGES.replace("A->x", 'A->x [bends="0,3"]')), ["touching"]),
        (dot(EDGES.replace("s->A", 's->A [bends="1,1 1.5,1"]')), ["not-rising"]),
        (dot(places={name: (-x, y) for name, (x, y) in PLACES.items()}), ["moved-vertex"] * 2),
        (dot(places={name: (2 * x, y) for name, (x, y) in PLACES.items()}), ["moved-vertex"] * 2),
    ],
)
def test_each_kind_of_fault(drawing, expected):
    found = audit(WHOLE, drawing)
    assert kinds(found) == expected
    assert ('class="place"' in found.svg() or "marked" in found.svg()) or set(expected) <= {
        "missing-edge",
        "missing-vertex",
    }


def test_a_map_of_the_whole_is_undone_and_hides_no_move():
    places = {name: (3 * x + 7, 3 * y - 1) for name, (x, y) in PLACES.items()}
    found = audit(WHOLE, dot(places=places))
    assert (
        found.transform == {"scale": 3, "shift": [7, -1]}
        and found.certificate == audit(WHOLE, dot()).certificate
    )
    assert not audit(WHOLE, dot(places=places), in_place=True)
    (fault,) = audit(WHOLE, dot(places=places, r=(34, 8))).faults
    assert "'r' is at (34, 8), but the instance has (8, 3), which is (31, 8) here: off by 1" in fault.message
    assert kinds(audit(WHOLE, dot(r=(8.15, 3)), tolerance="0.1")) == ["moved-vertex"]


def test_frames_and_names():
    down = dot(places={name: (x, -y) for name, (x, y) in PLACES.items()})
    assert noted(audit(WHOLE, down), "edges point down") and not audit(WHOLE, down)
    assert audit(WHOLE, down, direction="down") and audit(None, down).direction == "down"
    assert not audit(None, down, direction="up")
    ids = {name: number for number, name in enumerate(reversed(PLACES))}
    edges = "".join(f"edge [ source {ids[e[0]]} target {ids[e[-1]]} ] " for e in EDGES.split("; "))
    for way in (1, -1):
        nodes = "".join(
            f'node [ id {ids[n]} label "{n}" graphics [ x {x} y {way * y} ] ] '
            for n, (x, y) in PLACES.items()
        )
        found = audit(WHOLE, f"graph [ directed 1 {nodes}{edges}]".encode())
        assert found and noted(found, "its numbers were compared") == (way == 1)
    graph = networkx.Graph((ids[e[0]], ids[e[-1]]) for e in EDGES.split("; "))
    graph.add_nodes_from((ids[name], {"pos": place, "label": name}) for name, place in PLACES.items())
    assert noted(found := audit(WHOLE, graph), "matched by label") and found


def test_many_parallel_edges_match_in_any_order():
    edges = [{"from": "s", "to": "t", "bends": [[x, 1]]} for x in range(60)]
    data = instance_data({"s": (0, 0), "t": (0, 2)}, "", "s>t " * 30)
    data["drawn"]["edges"] = edges[::2]
    done = instance_data({"s": (0, 0), "t": (0, 2)})
    done["drawn"]["edges"] = edges[::-1]
    assert audit(Instance.from_json(data), done)
    done["drawn"]["edges"][9] = {"from": "s", "to": "t", "bends": [["50.25", 1]]}
    assert [f.message[-11:] for f in audit(Instance.from_json(data), done).faults] == ["off by 0.25"]


def test_flattening_neither_hides_nor_invents():
    ends, arch = {"a": (0, 0), "b": (0, 90)}, 'a->b [pos="0,0 40,30 40,60 0,90"];'
    on_it = {"c": ("80/3", 30)}
    for x, expected in (("30.01", []), ("29.99", ["crossing"] * 2)):
        assert kinds(audit(None, dot(arch + "c->d", ends, c=(x, 10), d=(x, 80)))) == expected
    for x, expected in (("26.66", []), ("26.67", ["crossing"])):
        assert kinds(audit(None, dot(arch + "c->b", ends, c=(x, 30)))) == expected
    assert noted(audit(None, dot(arch, ends | on_it)), "warning: curves come within")
    assert not noted(audit(None, dot(arch, ends, c=(20, 30))), "warning")
    for dip, expected in ((0, []), (0.001, ["not-rising"])):
        assert kinds(audit(None, dot(f'a->b [pos="0,0 9,90 19,{-dip} 0,90"]', ends))) == expected


def test_a_join_is_not_tilted():
    found = audit(None, dot('a->b [pos="5,0 5,9 0,70 0,80"]', {"a": (0, 0), "b": (0, 90)}))
    assert kinds(found) == ["not-rising"] and "joined to the centre" in found.faults[0].message


def test_a_repaired_spline_is_unchanged_but_not_allowed_to_a_new_edge(tmp_path):
    ends, swing = {"a": (0, 0), "b": (90, 90)}, 'a->b [pos="0,0 20,99 70,-9 90,90"];'
    (old := tmp_path / "old.gv").write_bytes(dot(swing, ends))
    assert noted(found := audit(old, old), "as in the instance's file") and found
    assert kinds(audit(None, old, direction="up")) == ["not-rising"]
    assert "changed-route" in kinds(audit(old, dot(swing.replace("99", "98"), ends)))


@pytest.mark.parametrize("ending", ["gv", "graphml", "json"])
def test_our_own_output_passes(ending, tmp_path):
    far = {"s": ("1e12", "1/7"), "t": ("3000000000001/3", "22/13")}
    awkward = [THIRDS, Instance.from_json(instance_data(far, "s>t", "s>A A>t s>t"))]
    instances, passed = [*awkward, *(one for seed in range(2) for one in seeded_instances(seed))], 0
    for number, instance in enumerate(instances):
        instance = replace(instance, direction=["up", "down", "left", "right"][number % 4])
        if result := upe_ref.solve(instance):
            upe_ref.save(result, path := tmp_path / f"done.{ending}")
            assert kinds(audit(instance, path)) == kinds(audit(instance, result.certificate())) == []
            passed += 1
    assert passed > 3


def test_the_list_stops_at_the_stated_number():
    places = {f"{row}{i}": (i, y) for row, y in (("a", 0), ("b", 1)) for i in range(300)}
    found = audit(None, dot(";".join(f"a{i}->b{299 - i}" for i in range(300)), places), max_faults=7)
    assert kinds(found) == ["crossing"] * 7 and found.more


@pytest.mark.parametrize(
    ("drawing", "options", "words"),
    [
        (json.dumps({"format": "upe-certificate/1", "verdict": "no"}).encode(), {}, "holds no drawing"),
        (b"digraph {", {}, "the drawing"),
        (dot(), {"tolerance": -1}, "negative"),
        (dot(), {"tolerance": "nan"}, "not a number"),
        (7, {}, "must be an object"),
    ],
)
def test_bad_input(drawing, options, words):
    with pytest.raises(InputError, match=words):
        audit(WHOLE, drawing, **options)


def test_a_new_edge_between_an_old_spline_and_its_polyline_gets_a_warning(tmp_path):
    ends, arch = {"a": (0, 0), "b": (0, 90)}, 'a->b [pos="0,0 40,30 40,60 0,90"];'
    (old := tmp_path / "old.gv").write_bytes(dot(arch + "a->b [missing=true]", ends))
    instance = upe_ref.load(old)
    for offset, warned in ((0.01, True), (5, False)):
        bends = " ".join(f"{x / w + offset},{y / w}" for x, y, w in instance.drawn.edges[0].bends)
        found = audit(instance, dot(f'{arch} a->b [bends="{bends}"]', ends))
        assert found and noted(found, "meet old edges as the file shows them") == warned


def test_an_exact_scaling_of_two_vertices_is_accepted_however_slight_unless_a_bend_speaks_against_it():
    data = instance_data({"s": (0, 0), "t": (0, 2)}, "s>t", "")
    data["drawn"]["edges"][0]["bends"] = [[1, 1]]

    def judged(bend):
        drawing = dot(f's->t [bends="{bend} {bend}"]', {"s": (0, 0), "t": (0, 2.000002)})
        return kinds(audit(Instance.from_json(data), drawing))

    assert judged(1.000001) == [] and "moved-vertex" in judged(1)


@pytest.mark.parametrize("factor", [1 / 3, 1 / 7, 72 / 2.54])
@pytest.mark.parametrize(("digits", "tolerance"), [(17, "1e-9"), (6, "1e-4")])
def test_a_scaling_in_floats_needs_only_the_tolerance_of_its_rounding(factor, digits, tolerance):
    places = {name: [round(factor * value, digits) for value in place] for name, place in PLACES.items()}
    assert audit(WHOLE, dot(places=places), tolerance=tolerance).verified
