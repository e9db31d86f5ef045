"""The maps that pull an old drawing apart, and where they do it.

A spread widens *bands*: ranges on one axis, which run across the whole drawing. Boxes that touch, or that lie
on one another, belong together. The range between their centres is *rigid* on both axes, and no spread
widens it, so they move as one.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from upe_ref.geometry.shapes import XY, Box, Rectangle
from upe_ref.layout.boxes.candidates import free_intervals
from upe_ref.layout.boxes.layering import Squeeze
from upe_ref.layout.boxes.scene import BoxLayout
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.problem import AxisMap, LayoutProblem, Spread
from upe_ref.layout.scene import SceneNode


class Band(NamedTuple):
    """A range on one axis, and the width that it is to gain."""

    low: float
    high: float
    extra: float


class Widener:
    """The maker of spreads for one old drawing."""

    def __init__(self, problem: LayoutProblem, spacing: Spacing) -> None:
        self._problem, self._spacing = problem, spacing
        pairs = _touching_centres(list(problem.boxes.values()), spacing.tolerance)
        self._rigid = [
            [(min(one[axis], other[axis]), max(one[axis], other[axis])) for one, other in pairs]
            for axis in (0, 1)
        ]

    def spread(self, vertical: Sequence[Band], horizontal: Sequence[Band], fraction: float = 1.0) -> Spread:
        """Return the spread that gives each band this fraction of its extra width, outside rigid ranges."""
        return Spread(
            _widening(vertical, self._rigid[0], fraction), _widening(horizontal, self._rigid[1], fraction)
        )

    def opened_rows(self, squeeze: Squeeze) -> Spread:
        """Return the spread that gives a path the height that it lacks, or none if all of it is rigid.

        The new rows open in the tallest hole between the path's ends. If frames begin or end in that hole,
        they open in the part where the path's vertices would be inside their own frames and outside others.
        """
        halves = {squeeze.low: 0.0, squeeze.high: 0.0}  # This has half the tallest box at each height.
        for box in self._problem.boxes.values():
            if squeeze.low <= box.y <= squeeze.high:
                halves[box.y] = max(halves.get(box.y, 0), box.height / 2)
        holes = [
            (low + halves[low], high - halves[high], low, high)
            for low, high in pairwise(sorted(halves))
            if not any(a <= low and high <= b for a, b in self._rigid[1])
        ]
        if not holes:
            return Spread()
        bottom, top, low, high = max(
            holes, key=lambda hole: round((hole[1] - hole[0]) / self._spacing.contact)
        )
        bottom, top = (bottom, top) if bottom < top else (low, high)
        frames = [(c.box.rectangle(), squeeze.path[0] in c.members) for c in self._problem.clusters if c.box]
        sides = {y for frame, _ in frames for y in (frame.bottom, frame.top) if bottom < y < top}

        def misfit(part: XY) -> tuple[int, float]:
            middle = sum(part) / 2
            return sum((f.bottom < middle < f.top) != is_own for f, is_own in frames), part[0] - part[1]

        part = min(pairwise(sorted({bottom, top, *sides})), key=misfit)
        return self.spread([], [Band(*part, squeeze.lacking)])

    def enlargement(self, layout: BoxLayout, factor: float) -> Spread:
        """Return the spread that scales everything in a layout of the drawing by the factor."""
        centres = ((node.x, node.y) for node in layout.scene.nodes.items)
        left, bottom, right, top = Rectangle.bounding(centres, self._spacing.unit)
        return self.spread([Band(left, right, right - left)], [Band(bottom, top, top - bottom)], factor - 1)


def vertical_band(layout: BoxLayout, box: Box, half_height: float) -> Band:
    """Return the band that makes a box's gap wider. It ends at the old parts beside the box's centre."""
    spacing, reach = layout.spacing, box.width / 2 + layout.spacing.clearance
    layout.movable.remove(layout.scene)
    free = free_intervals(
        layout.scene, SceneNode(box.x, box.y, spacing.unit, half_height=half_height), reach, (0, 0)
    )
    layout.movable.insert(layout.scene)
    sides = [(gap.left, gap.right) for gap in free if gap.left < box.x < gap.right]
    left, right = sides[0] if sides else (box.x - reach, box.x + reach)
    return Band(max(left, box.x - reach), min(right, box.x + reach), box.width + 2 * spacing.node_gap)


def horizontal_band(layout: BoxLayout, box: Box) -> Band:
    """Return the band that makes a box's gap taller. It lies between two rows, unless the box is on one."""
    spacing, reach = layout.spacing, box.height / 2 + layout.spacing.clearance
    to_row = min((abs(old.y - box.y) for old in layout.problem.boxes.values()), default=0.0)
    reach = min(reach, to_row / 2) if to_row > 2 * spacing.contact else reach
    return Band(box.y - reach, box.y + reach, box.height + spacing.rank_gap)


def _touching_centres(boxes: list[Box], tolerance: float) -> list[tuple[XY, XY]]:
    """Return the centres of the pairs of boxes that are within the tolerance, by a sweep to the right."""
    pairs, active = [], list[tuple[Rectangle, XY]]()
    for own, centre in sorted((box.rectangle().padded(tolerance / 2), box[:2]) for box in boxes):
        active = [(other, at) for other, at in active if other.right > own.left]
        pairs += [(at, centre) for other, at in active if own.overlaps(other)]
        active.append((own, centre))
    return pairs


def _widening(bands: Sequence[Band], rigid: Sequence[XY], fraction: float) -> AxisMap:
    """Return the map that gives each band at least this fraction of its extra width, unless it is rigid."""
    if not bands:
        return AxisMap()
    values = sorted({value for each in (*bands, *rigid) for value in each[:2]})
    soft = [(a, b) for a, b in pairwise(values) if not any(low <= a and b <= high for low, high in rigid)]
    rates: dict[float, float] = {}
    for low, high, extra in bands:
        parts = [(a, b) for a, b in soft if low <= a and b <= high]
        for a, _ in parts:
            rates[a] = max(rates.get(a, 0.0), extra / sum(b - a for a, b in parts))
    knots: list[XY] = [(values[0], values[0])]
    for low, high in pairwise(values):
        knots.append((high, knots[-1][1] + (high - low) * (1 + fraction * rates.get(low, 0.0))))
    return AxisMap(knots)
