"""The maps that open a drawing: along strips through given places, or everywhere."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from upe_ref.geometry.shapes import XY, Box
from upe_ref.layout.boxes.gaps import gaps
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.problem import AxisMap, Spread
from upe_ref.layout.spots import Spot


class Strip(NamedTuple):
    low: float
    high: float
    amount: float
    """What a whole share adds to its width."""


def strip_across(stage: Stage, box: Box, tall: float) -> Strip:
    """For a wider box. The strip lies between the things that are beside its centre, within ``tall``."""
    spacing, wide = stage.spacing, box.width / 2 + stage.spacing.clear
    new = stage.movables.whole
    new.lift(stage.scene)
    free = gaps(stage.scene, Spot(box.x, box.y, spacing.unit, tall=tall), wide, (0, 0))
    new.settle(stage.scene)
    sides = [(gap.left, gap.right) for gap in free if gap.left < box.x < gap.right]
    left, right = sides[0] if sides else (box.x - wide, box.x + wide)
    return Strip(max(left, box.x - wide), min(right, box.x + wide), box.width + 2 * spacing.node_gap)


def strip_along(stage: Stage, box: Box) -> Strip:
    """For a taller box. The strip lies between two ranks, unless the box is on one."""
    spacing, tall = stage.spacing, box.height / 2 + stage.spacing.clear
    rank = min((abs(old.y - box.y) for old in stage.site.boxes.values()), default=0.0)
    tall = min(tall, rank / 2) if rank > 2 * spacing.touch else tall
    return Strip(box.y - tall, box.y + tall, box.height + spacing.rank_gap)


def opened(strips: Sequence[Strip], share: float) -> AxisMap:
    """Each strip gets at least its share wider."""
    values = sorted({value for strip in strips for value in strip[:2]})
    knots: list[XY] = [(value, value) for value in values[:1]]
    for low, high in pairwise(values):
        rate = max((amount / (b - a) for a, b, amount in strips if a <= low and high <= b), default=0.0)
        knots.append((high, knots[-1][1] + (high - low) * (1 + share * rate)))
    return AxisMap(knots)


def enlarged(stage: Stage, factor: float) -> Spread:
    spots, margin = stage.scene.spots.items, stage.spacing.unit
    spans = [(min(v) - margin, max(v) + margin) for v in ([s.x for s in spots], [s.y for s in spots])]
    return Spread(*(AxisMap([(low, low), (high, low + factor * (high - low))]) for low, high in spans))


def composed(first: AxisMap, second: AxisMap) -> AxisMap:
    undone = AxisMap([(image, value) for value, image in first.knots])
    values = sorted({value for value, _ in first.knots} | {undone(value) for value, _ in second.knots})
    return AxisMap([(value, second(first(value))) for value in values])
