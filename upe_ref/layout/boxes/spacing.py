"""Measuring the distances and the ranks of an old drawing, so that new parts can imitate them.

A *row* is a group of old boxes at about the same height. The *main rows* are those that do not reach into a
fuller one. A *rank* is a height at which a new box looks at home: that of a main row, or one that continues
their rhythm before them, after them or in a hole between them.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from math import hypot
from statistics import median, median_low
from typing import NamedTuple

from upe_ref.geometry.shapes import Box, Rectangle
from upe_ref.layout.problem import LayoutProblem

# The size of a drawing's boxes is the median of their shorter sides.
_ROW_TOLERANCE = 1 / 8
"""Boxes whose heights differ by at most this fraction of the size are in one row."""

_LEAST_RANK_GAP = 1 / 4
"""A gap between rows of less than this fraction of the size is taken for an accident, and is not measured."""

_RANK_GAP_QUANTILE, _NODE_GAP_QUANTILE = 0.5, 0.25
"""Neighbours in a row are often farther apart than they need be, so a lower quantile gives their true gap."""

_REACH_QUANTILE = 0.9
"""This share of the old edges count as usual in length. A drawing with many long edges can take another."""

_CLEARANCE_PER_GAP, _MOST_CLEARANCE = 0.6, 0.4
"""The clearance is the first fraction of the smaller gap. It is at most the second fraction of the gap
between ranks, so that an edge can pass between two ranks."""

_NODE_GAPS_PER_SIZE, _CLEARANCES_PER_UNIT, _ARROWS_PER_UNIT = 6, 10, 3
"""The gap in a rank is at least a sixth of the size. The clearance aims for at least a tenth of the natural
length, and an arrowhead counts as at most a third of it."""

_CONTACTS_PER_CLEARANCE, _TOLERANCES_PER_CONTACT = 4, 8

_HOLE_TOLERANCE, _MOST_RANKS_IN_HOLE = 0.25, 50
"""A hole gets one more rank if it lacks at most this fraction of a step for it, up to this many ranks."""


class Spacing(NamedTuple):
    """The distances that are usual in a drawing.

    >>> boxes = {"a": Box(0, 0, 54, 36), "b": Box(0, 72, 54, 36), "c": Box(72, 72, 54, 36)}
    >>> Spacing.of(LayoutProblem(boxes, [], {}, []))[:3]
    (72.0, 18.0, 36.0)
    """

    unit: float
    """This is the natural length, which is about the step from one rank to the next."""
    node_gap: float
    rank_gap: float
    """The two gaps are between the borders of neighbours in a rank, and of consecutive ranks."""
    arrow: float
    """This is the length of an arrowhead."""
    clearance: float
    """An edge likes to stay this far from other things."""
    contact: float
    """Things that are nearer than this seem to touch."""
    tolerance: float
    """A smaller difference cannot be seen. An edge that rises by less is level, and curves are this exact."""
    reach: float
    """An edge with a larger ``span`` than this looks long in this drawing."""

    @property
    def size(self) -> float:
        return self.unit - self.rank_gap

    @property
    def row_tolerance(self) -> float:
        return self.size * _ROW_TOLERANCE

    def span(self, one: Rectangle, other: Rectangle) -> float:
        """Return how far apart two boxes would have their centres if both were of the usual size."""
        across = max(one.left - other.right, other.left - one.right, 0)
        return hypot(across, max(one.bottom - other.top, other.bottom - one.top, 0)) + self.size

    @classmethod
    def of(cls, problem: LayoutProblem) -> "Spacing":
        """Measure the old drawing. The bounds on each distance keep a crowded or sparse drawing usable."""
        arrow, sides = problem.arrow, [min(b.width, b.height) for b in problem.boxes.values()]
        sides = sides or [min(v.width, v.height) for v in problem.new_vertices.values()]
        size = max(median(sides or [0.0]), arrow) or 1.0
        rows = _main_rows(list(problem.boxes.values()), size * _ROW_TOLERANCE)
        holes = [hole for low, high in pairwise(rows) if (hole := low.gap_to(high)) > size * _LEAST_RANK_GAP]
        rank_gap = max(_quantile(holes, _RANK_GAP_QUANTILE), problem.rank_gap or 0.0) or size
        rank_gap = max(rank_gap, 2 * arrow)
        beside = [b.x - a.x - (a.width + b.width) / 2 for row in rows for a, b in pairwise(row.boxes)]
        measured = _quantile([gap for gap in beside if gap > 0], _NODE_GAP_QUANTILE)
        node_gap = max(
            problem.node_gap or min(measured, rank_gap) or rank_gap / 2, size / _NODE_GAPS_PER_SIZE
        )
        unit = size + rank_gap
        clearance = max(_CLEARANCE_PER_GAP * min(node_gap, rank_gap), unit / _CLEARANCES_PER_UNIT)
        clearance = min(clearance, size / 2 + arrow / 2, _MOST_CLEARANCE * rank_gap)
        arrow, contact = min(arrow, unit / _ARROWS_PER_UNIT), clearance / _CONTACTS_PER_CLEARANCE
        tolerance = contact / _TOLERANCES_PER_CONTACT
        spacing = cls(unit, node_gap, rank_gap, arrow, clearance, contact, tolerance, unit)
        spans = [
            spacing.span(problem.boxes[edge.tail].rectangle(), problem.boxes[edge.head].rectangle())
            for edge in problem.routes
            if edge.tail in problem.boxes and edge.head in problem.boxes
        ]
        return spacing._replace(reach=max(_quantile(spans, _REACH_QUANTILE), unit))


class Heights(NamedTuple):
    """The heights of the ranks and of all old rows, both in increasing order."""

    ranks: list[float]
    rows: list[float]
    regularity: float
    """This share of the old boxes are in main rows. It is 1 in a layered drawing."""


def ranks_and_rows(problem: LayoutProblem, spacing: Spacing) -> Heights:
    """Find the rows of the old drawing, and the ranks that the new vertices can use."""
    boxes, tolerance = list(problem.boxes.values()), spacing.row_tolerance
    rows = _main_rows(boxes, tolerance) or [_Row(0.0, spacing.rank_gap / 2, [])]
    half = max((vertex.height / 2 for vertex in problem.new_vertices.values()), default=0.0)
    step, heights = 2 * half + spacing.rank_gap, [row.y for row in rows]
    for low, high in pairwise(rows):
        hole = low.gap_to(high)
        count = min(int((hole - spacing.rank_gap) / step + _HOLE_TOLERANCE), _MOST_RANKS_IN_HOLE)
        gap = (hole - 2 * half * count) / max(count + 1, 1)
        heights += [low.y + low.half_height + (k + 1) * (gap + 2 * half) - half for k in range(count)]
    # There are enough ranks on either side for all new vertices to form one path.
    for k in range(1, len(problem.new_vertices) + 2):
        heights.append(rows[0].y - rows[0].half_height + half - k * step)
        heights.append(rows[-1].y + rows[-1].half_height - half + k * step)
    regularity = sum(len(row.boxes) for row in rows) / len(boxes) if boxes else 1.0
    return Heights(sorted(heights), [row.y for row in _rows(boxes, tolerance)], regularity)


class _Row(NamedTuple):
    """The median height of a row, half the height of its tallest box, and its boxes from left to right."""

    y: float
    half_height: float
    boxes: list[Box]

    def gap_to(self, higher: "_Row") -> float:
        return higher.y - higher.half_height - self.y - self.half_height


def _rows(boxes: list[Box], tolerance: float) -> list[_Row]:
    groups: list[list[Box]] = []
    for box in sorted(boxes, key=lambda box: box.y):
        if groups and box.y - groups[-1][0].y <= tolerance:
            groups[-1].append(box)
        else:
            groups.append([box])
    return [
        _Row(median_low(b.y for b in row), max(b.height for b in row) / 2, sorted(row, key=lambda b: b.x))
        for row in groups
    ]


def _main_rows(boxes: list[Box], tolerance: float) -> list[_Row]:
    kept: list[_Row] = []
    for row in sorted(_rows(boxes, tolerance), key=lambda row: -len(row.boxes)):
        at = bisect_left(kept, row.y, key=lambda other: other.y)
        neighbours = kept[max(at - 1, 0) : at + 1]
        if all(
            abs(row.y - other.y) > row.half_height + other.half_height + tolerance for other in neighbours
        ):
            kept.insert(at, row)
    return kept


def _quantile(values: Sequence[float], fraction: float) -> float:
    return sorted(values)[int(fraction * (len(values) - 1))] if values else 0.0
