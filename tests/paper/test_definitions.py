"""The definitions of Sections 4 and 5, and the brute force, against values that were worked out directly."""

from itertools import product
from random import Random

import pytest

from upe_ref.instance import Instance
from upe_ref.lemmas import Case
from upe_ref.lemmas.brute_force import anywhere, fits, solutions
from upe_ref.lemmas.sources import SOURCES
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED
from upe_ref.paper.s3_setup import in_general_position
from upe_ref.paper.s4_strips import all_faces, degree
from upe_ref.paper.s5_acceptable import is_acceptable, violated_conditions
from upe_ref.paper.s5_records import Record, is_linear, is_short, outer_bundles, short_words, subsets
from upe_ref.paper.s5_regions import StripTree
from upe_ref.paper.s6_transitions import Combination, StripKind, passes, transition_at


def edges(text):
    return tuple(Edge(*edge.split(">")) for edge in text.split())


def make(points, drawn, missing):
    vertices = sorted({end for edge in edges(missing) for end in edge[:2]} - points.keys())
    drawing = Drawing({name: Point(*at) for name, at in points.items()}, edges(drawn))
    return Instance(drawing, tuple(vertices), edges(missing))


def hanging(length, missing):
    """A path v1, v2, ... that rises to the top of a triangle, and the region left of it."""
    path = {f"v{i}": (0, 2 + i) for i in range(1, length + 1)}
    drawn = " ".join(f"{a}>{b}" for a, b in zip(path, [*list(path)[1:], "t"], strict=True))
    instance = make({"s": (-20, 0), "r": (20, 1), "t": (0, 20), **path}, f"s>r r>t s>t {drawn}", missing)
    regions = StripTree(all_faces(instance)[1]).regions
    return next(r for r in regions if r.walk[0] == "v1" and not r.is_below and r.gate_ends[1].x < 0)


def test_kinds_of_vertices():
    left = hanging(6, "A>v2 A>v3 B>v4 A>v5 B>v6 A>t")
    assert left.external == ["v1", "v2", "v3", "v4", "v5", "v6", "t"]
    assert left.internal == set()
    assert left.other.internal == {"s", "r"}
    assert left.interesting == {"v2", "v3", "v4", "v5", "v6", "t"}
    assert left.other.interesting == set()
    assert left.enclosed == {("A", "B"): ["v5"], ("B", "A"): ["v4", "v6"]}
    assert left.bundles == {"A": [frozenset(edges("A>v2 A>v3")), frozenset(edges("A>t"))], "B": []}


def test_fourteen_conditions_allow_exponentially_many_records():
    for length in (3, 5):
        rest = hanging(length, " ".join(f"A>v{i}" for i in range(2, length + 1))).other
        placed = frozenset("A")
        pending = frozenset(outer_bundles(rest, placed))
        records = [
            Record((("A",),), placed, frozenset(routed), pending) for routed in subsets(rest.face.legs)
        ]
        assert {n for record in records for n in violated_conditions(rest, record, REPAIRED)} == {15}
        assert sum(is_acceptable(rest, record) for record in records) == 2 ** (length - 1)


def test_every_condition_refuses_some_record():
    refusing = set()
    left = hanging(6, "A>v2 A>v3 B>v4 A>v5 A>v6 B>t s>A A>B")
    words = [(), (("A",),), (("A",), ("A",))]
    for region in (left, left.other):
        for placed, word, routed in product(subsets("AB"), words, subsets(left.face.legs)):
            for pending in ((), outer_bundles(region, frozenset(placed))):
                record = Record(word, frozenset(placed), frozenset(routed), frozenset(pending))
                refusing.update(violated_conditions(region, record))
    assert refusing == set(range(1, 15))


def test_condition_14_wants_a_leg_that_may_cross_the_gate():
    """All legs of A form one outer bundle. Unless that is in Phi, nothing can stand behind the letter A."""
    rest = hanging(3, "A>v2 A>v3").other
    placed, legs = frozenset("A"), frozenset(rest.face.legs)
    assert outer_bundles(rest, placed) == [legs]
    assert list(violated_conditions(rest, Record((("A",),), placed, legs))) == [14]
    assert is_acceptable(rest, Record((), placed, legs))
    assert is_acceptable(rest, Record((("A",),), placed, frozenset(), frozenset([legs])))


def test_brute_force_counts():
    """A lies below the path, in one of 2 strips, and can reach v2 on the left, on the right or both."""
    face = hanging(2, "A>v1 A>v2").face
    count = {
        repeats: len(list(solutions(face, anywhere(face), Budget(), repeats=repeats)))
        for repeats in (False, True)
    }
    assert count == {False: 2 * 2, True: 2 * 3}


def test_brute_force_says_no():
    assert not fits(hanging(3, "v3>A A>v2").face, Budget())
    assert not fits(hanging(3, "A>s").face, Budget())


@pytest.mark.parametrize("seed", range(5))
def test_streamlining_really_subdivides(seed):
    face = Case(SOURCES["faces"](Random(seed))).faces[0]
    before, after = face.original.instance, face.instance
    leaves = sum(degree(strip) == 1 for strip in face.original.strips)
    assert in_general_position(after)
    assert before.drawn.vertices.items() <= after.drawn.vertices.items()
    tips = [v for v in after.drawn.vertices if sum(v in edge[:2] for edge in after.drawn.edges) == 1]
    assert len(set(tips) - set(before.drawn.vertices)) == leaves


def test_words():
    a, b, link = ("A",), ("B",), ("A", "B")
    assert is_short((a, b, a, b, a, b), 2) and not is_linear((a, b, a, b), 3)
    assert is_linear((a, link, a), 2)
    assert not any(is_short(word, 2) for word in [(a, a), (link, a, link), (a, b, a, b, a, b, a)])


@pytest.mark.parametrize("repairs", [pytest.param(REPAIRED, marks=pytest.mark.slow), AS_PRINTED])
def test_proposing_records_gives_the_same_tables_as_trying_all_acceptable_ones(repairs):
    points = {"s": (0, 0), "r": (8, 3), "t": (0, 8), "x": (3, 4), "y": (2, 5)}
    (study,) = Case(make(points, "s>r r>t s>t x>y y>t", "A>y r>B A>B")).faces
    tables, face = study.tables(repairs), study.tree.face
    words = list(short_words([("A",), ("B",), ("A", "B")], 2))
    corner_words = list(short_words([("A",), ("B",)], 2))
    tried = set()
    for region in study.tree.subtrees:
        step = transition_at(region, repairs)
        children = [tables[child] if child else [Record()] for child in step.children]
        if step.kind is StripKind.LEAF or all(tables[region].keys() == set(child) for child in children[-1:]):
            continue
        tried.add(step.kind)
        candidates = [
            Record(word, placed, frozenset(routed), frozenset(pending))
            for placed in map(frozenset, subsets("AB"))
            for routed, pending, word in product(
                subsets(face.legs), subsets(outer_bundles(region, placed)), words
            )
        ]
        assert set(tables[region]) == {
            record
            for record in candidates
            if is_acceptable(region, record, repairs)
            and any(
                (step.kind is StripKind.NON_POLAR and record == records[0])
                or passes(step, Combination(records, word), record, repairs)
                for records in product(*children)
                if frozenset().union(*(child.placed for child in records)) <= record.placed
                for word in ([()] if step.kind is StripKind.NON_POLAR else corner_words)
            )
        }
    assert len(tried) >= (3 if repairs is REPAIRED else 2)
