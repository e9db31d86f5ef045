"""The distances and the ranks of an old drawing."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from statistics import median, median_low
from typing import NamedTuple

from upe_ref.geometry.shapes import Box
from upe_ref.layout.problem import LayoutProblem


class Spacing(NamedTuple):
    unit: float
    """The natural length: about the step from a rank to the next."""
    node_gap: float
    rank_gap: float
    arrow: float
    clear: float
    """How far an edge likes to stay from other things."""
    touch: float
    """What is nearer than this seems to touch."""

    @classmethod
    def of(cls, site: LayoutProblem) -> "Spacing":
        sides = [min(b.width, b.height) for b in site.boxes.values()]
        sides = sides or [min(v.width, v.height) for v in site.new_vertices.values()]
        size = max(median(sides or [0.0]), site.arrow) or 1.0
        rows = _main_rows(list(site.boxes.values()), size / 8)
        between = [high.y - high.tall - low.y - low.tall for low, high in pairwise(rows)]
        rank_gap = (
            max(_typical([gap for gap in between if gap > size / 4], 0.5), site.rank_gap or 0.0) or size
        )
        rank_gap = max(rank_gap, 2 * site.arrow)
        beside = [b.x - a.x - (a.width + b.width) / 2 for row in rows for a, b in pairwise(row.boxes)]
        node_gap = site.node_gap or min(_typical([gap for gap in beside if gap > 0], 0.25), rank_gap)
        node_gap = max(node_gap or rank_gap / 2, size / 6)
        unit = size + rank_gap
        clear = min(max(0.6 * min(node_gap, rank_gap), unit / 10), size / 2 + site.arrow / 2, 0.4 * rank_gap)
        return cls(unit, node_gap, rank_gap, min(site.arrow, unit / 3), clear, clear / 4)


class _Row(NamedTuple):
    y: float
    tall: float
    """Half the height of the tallest box."""
    boxes: list[Box]


def _rows(boxes: list[Box], slack: float) -> list[_Row]:
    groups: list[list[Box]] = []
    for box in sorted(boxes, key=lambda box: box.y):
        if groups and box.y - groups[-1][0].y <= slack:
            groups[-1].append(box)
        else:
            groups.append([box])
    return [
        _Row(median_low(b.y for b in row), max(b.height for b in row) / 2, sorted(row, key=lambda b: b.x))
        for row in groups
    ]


def _main_rows(boxes: list[Box], slack: float) -> list[_Row]:
    """Without the rows that reach into a fuller one."""
    kept: list[_Row] = []
    for row in sorted(_rows(boxes, slack), key=lambda row: -len(row.boxes)):
        at = bisect_left(kept, row.y, key=lambda other: other.y)
        if all(
            abs(row.y - other.y) > row.tall + other.tall + slack for other in kept[max(at - 1, 0) : at + 1]
        ):
            kept.insert(at, row)
    return kept


def _typical(values: Sequence[float], share: float) -> float:
    return sorted(values)[int(share * (len(values) - 1))] if values else 0.0


def ranks(site: LayoutProblem, spacing: Spacing) -> tuple[list[float], list[float]]:
    """The heights of the ranks, with new ones before, after and in the holes; and those of all old rows."""
    boxes, slack = list(site.boxes.values()), (spacing.unit - spacing.rank_gap) / 8
    rows = _main_rows(boxes, slack) or [_Row(0.0, spacing.rank_gap / 2, [])]
    tall = max((vertex.height / 2 for vertex in site.new_vertices.values()), default=0.0)
    step, heights = 2 * tall + spacing.rank_gap, [row.y for row in rows]
    for low, high in pairwise(rows):
        hole = high.y - high.tall - low.y - low.tall
        count = min(int((hole - spacing.rank_gap) / step + 0.25), 50)
        gap = (hole - 2 * tall * count) / max(count + 1, 1)
        heights += [low.y + low.tall + (k + 1) * (gap + 2 * tall) - tall for k in range(count)]
    for k in range(1, len(site.new_vertices) + 2):
        heights.append(rows[0].y - rows[0].tall + tall - k * step)
        heights.append(rows[-1].y + rows[-1].tall - tall + k * step)
    return sorted(heights), [row.y for row in _rows(boxes, slack)]
