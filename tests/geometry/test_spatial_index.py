"""The spatial index misses nothing."""

from random import Random

from upe_ref.geometry.spatial_index import SpatialIndex, cells_along


def test_a_segment_is_found_from_every_place_within_reach_and_not_from_afar():
    rng = Random(0)
    for _ in range(500):
        x0, y0, x1, y1 = (rng.choice((rng.uniform(-9, 9), 2.0, -3.0)) for _ in range(4))
        grid, share, reach = SpatialIndex(), rng.random(), rng.uniform(0.01, 2)
        grid.add("segment", cells_along(1.0, x0, y0, x1, y1, 1e-6, 1e-6))
        x, y = (a + share * (b - a) + rng.uniform(-reach, reach) for a, b in ((x0, x1), (y0, y1)))
        assert list(grid.within(cells_along(1.0, x, y, x, y, reach, reach))) == ["segment"]
        assert not grid.within(cells_along(1.0, x + 30, y, x + 30, y, reach, reach))


def test_a_vast_item_is_found_everywhere_until_it_is_removed():
    grid, cells = SpatialIndex(), cells_along(1.0, 5, 5, 5, 5, 0, 0)
    grid.add("vast", cells_along(1.0, 0, 0, 1e300, 1, 0, 0))
    assert list(grid.within(cells)) == ["vast"]
    grid.remove("vast")
    assert not grid.within(cells)
