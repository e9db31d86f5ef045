"""Cutting lines at shapes. The independent tests of ``contacts`` confirm where the cuts are."""

from random import Random

import pytest

from upe_ref.geometry.contacts import contains, up_to_box
from upe_ref.geometry.shapes import Box, Outline, Rectangle, chord, from_border


def is_on_border(box, point):
    return contains(box, point, 0.01) and not contains(box, point, -0.01)


@pytest.mark.parametrize("outline", Outline)
def test_a_line_from_the_centre_is_cut_on_the_border(outline):
    rng, corners = Random(0), outline.corners(0, 40 + 20j)
    box = Box(0, 0, 40, 20, corners=[(corner.real, corner.imag) for corner in corners])
    for _ in range(20):
        far = complex(rng.uniform(-90, 90), rng.choice((-30, 30)))
        cut, end = from_border(corners, [0j, far / 100, far])
        assert end == far and is_on_border(box, (cut.real, cut.imag))
        assert up_to_box([(far.real, far.imag), (0, 0)], box)[-1] == pytest.approx(
            (cut.real, cut.imag), abs=0.01
        )


def test_a_line_that_misses_a_shape_is_left_whole():
    corners, line = Outline.DIAMOND.corners(0, 2 + 2j), [2j, 2 + 0j]
    assert chord(corners, *line) is None
    assert from_border(corners, line) == line


def test_rectangles_that_touch_neither_overlap_nor_are_apart():
    one, other = Rectangle(0, 0, 1, 1), Rectangle(1, 0, 2, 1)
    assert not one.overlaps(other) and not one.is_apart(other)
    assert one.padded(0.1).overlaps(other) and one.padded(-0.1).is_apart(other)


def test_a_polyline_that_leaves_a_rectangle_and_returns_is_clipped_to_two_parts():
    parts = Rectangle(0, 0, 4, 4).clip_polyline([1 + 2j, 1 + 6j, 3 + 6j, 3 + 2j])
    assert list(parts) == [[1 + 2j, 1 + 4j], [3 + 4j, 3 + 2j]]
