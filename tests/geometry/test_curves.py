"""Simplified and shortened lines stay where they should."""

from itertools import accumulate, pairwise
from random import Random

import pytest

from upe_ref.geometry.curves import shortened, simplify, simplify_pairs
from upe_ref.geometry.shapes import distance_to_segment


@pytest.mark.parametrize("count", [2, 100, 257, 258, 600])
def test_a_simplified_line_keeps_its_ends_and_stays_within_the_tolerance(count):
    rng = Random(count)
    line = list(accumulate(complex(rng.random(), rng.uniform(-1, 1)) for _ in range(count)))
    from_pairs = [complex(*point) for point in simplify_pairs([(p.real, p.imag) for p in line], 2)]
    for kept in (simplify(line, 2), from_pairs):
        assert (kept[0], kept[-1]) == (line[0], line[-1]) and len(kept) <= max(2, count / 4)
        assert all(min(distance_to_segment(point, a, b) for a, b in pairwise(kept)) <= 2 for point in line)


@pytest.mark.parametrize("length", [1, 12])
def test_a_shortened_curve_ends_at_that_distance_from_its_tip(length):
    curve = [0j, 10j, 20 + 10j, 20 + 20j, 20 + 22j, 20 + 24j, 20 + 26j]
    short = shortened(curve, length)
    assert short[0] == curve[0] and len(short) % 3 == 1
    assert abs(short[-1] - curve[-1]) == pytest.approx(length, abs=1e-4)
