"""The checker's geometry against sympy: identities in symbols, and degenerate drawings on a small grid."""

from itertools import combinations, product
from random import Random

import pytest
import sympy
from sympy import Point2D, Rational, Segment2D

from checker import check
from checker.geometry import compare, line_through, point_at, rise, separates, side, straightened
from tests.checker.documents import instance, planar_by_all_pairs, yes

POINTS = [
    (*sympy.symbols(f"x{at} y{at}", real=True), sympy.Symbol(f"w{at}", positive=True)) for at in range(3)
]
PLAIN = [(x / w, y / w) for x, y, w in POINTS]


def is_positive_multiple(value, meaning):
    return sympy.cancel(value / meaning).is_positive


def accepted(points, lines, scale=1):
    def written(point):
        return [f"{value}/{scale}" for value in point]

    drawn = [{"from": str(p[0]), "to": str(p[-1]), "bends": [*map(written, p[1:-1])]} for p in lines]
    data = instance({str(point): written(point) for point in points}, drawn)
    return check(data, yes(data["drawn"])).valid


def test_side_is_the_rational_orientation_times_positive_weights():
    orientation = sympy.Matrix([[x, y, 1] for x, y in PLAIN]).det()
    assert is_positive_multiple(side(line_through(*POINTS[:2]), POINTS[2]), orientation)
    assert not is_positive_multiple(side(line_through(*POINTS[1::-1]), POINTS[2]), orientation)


def test_rise_is_the_difference_in_height_times_positive_weights():
    assert is_positive_multiple(rise(*POINTS[:2]), PLAIN[1][1] - PLAIN[0][1])


def test_compare_is_by_height_and_at_one_height_by_x():
    assert is_positive_multiple(compare(*POINTS[:2]), PLAIN[0][1] - PLAIN[1][1])
    level = [(x, sympy.Symbol("height") * w, w) for x, _, w in POINTS[:2]]
    assert is_positive_multiple(compare(*level), PLAIN[0][0] - PLAIN[1][0])


def test_equal_points_are_equal_tuples():
    ratios = list(product(range(-3, 4), range(1, 5)))
    tuples = {}
    for x, y in product(ratios, repeat=2):
        across, up, weight = point = point_at(x, y)
        meaning = Rational(*x), Rational(*y)
        assert weight > 0
        assert (Rational(across, weight), Rational(up, weight)) == meaning
        assert tuples.setdefault(meaning, point) == point


def test_separation_is_strict():
    for one, other in product(range(-1, 2), repeat=2):
        assert separates((1, 0, 0), (one, 0, 1), (other, 0, 1)) == (one * other < 0)


def test_straightening_keeps_the_ends_and_the_turns():
    line = (0, 0, 1), (1, 1, 2), (1, 1, 1), (1, 2, 1)
    assert straightened(line) == (line[0], *line[2:])


@pytest.mark.slow
def test_every_pair_of_rising_segments_on_a_grid_against_sympy_geometry():
    """A 3 by 3 grid has shared ends, ends inside segments, level ends and crossings; overlaps are added."""
    grid = list(product(range(3), repeat=2))
    segments = [(low, high) for low, high in product(grid, repeat=2) if low[1] < high[1]]
    collinear = [((low, 2 * low), (high, 2 * high)) for low, high in combinations(range(4), 2)]
    pairs = [*combinations(segments, 2), *product(collinear, repeat=2)]
    shapes = {each: Segment2D(*each) for each in segments + collinear}
    for one, other in pairs:
        shared = [Point2D(end) for end in set(one) & set(other)]
        planar = all(meeting in shared for meeting in shapes[one].intersection(shapes[other]))
        assert accepted({*one, *other}, [one, other], 3) == planar
        assert planar_by_all_pairs({*one, *other}, [one, other]) == planar


def test_the_sweep_agrees_with_all_pairs():
    """Edges are offered one at a time and kept if they fit, so most drawings are one edge from planar."""
    rng, outcomes = Random(0), set()
    for _ in range(120):
        points, lines = rng.sample(list(product(range(5), repeat=2)), rng.randint(3, 8)), []
        for _ in range(15):
            low, high = sorted(rng.sample(points, 2), key=lambda point: point[1])
            bends = [(rng.randrange(5), y) for y in range(low[1] + 1, high[1]) if rng.random() < 0.3]
            tried = [*lines, (low, *bends, high)]
            planar = low[1] < high[1] and planar_by_all_pairs(points, tried)
            assert accepted(points, tried, rng.randint(1, 6)) == planar
            lines = tried if planar else lines
            outcomes.add(planar)
    assert outcomes == {False, True}
