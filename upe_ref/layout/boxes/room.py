"""Spreading the old drawing until the new parts fit.

The drawing is opened only where the faults are: by a strip across the flow, a strip along it, or both. Strips
are tried from narrow to wide, and the first that leave no fault are taken. If overlaps outlast that, the whole
drawing is enlarged. The boxes keep their sizes, so that ends with a drawing of points, which has room.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from time import monotonic
from typing import NamedTuple

from upe_ref.layout.boxes.arranging import Arrangement, arrangement, mend, polish
from upe_ref.layout.boxes.carrying import Carrier
from upe_ref.layout.boxes.curves import simplified, subdivided
from upe_ref.layout.boxes.gaps import gaps
from upe_ref.layout.boxes.prices import SNUG, STRICT, USUAL, Fault, Tariff
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.site import XY, Placement, Spread, Start, Stretch
from upe_ref.layout.spots import Spot

_SHARES = ((0.25, 0), (0, 0.25), (0.5, 0), (0, 0.5), (0.5, 0.5), (1, 0), (0, 1), (1, 0.5), (1, 1), (2, 2))
"""Of the room that a box needs: how much is added across the flow, and along it."""

_BOLD_SHARES, _MANY = ((0.5, 0.5), (1, 1)), 6
_ROUNDS, _WORK = 3, 80_000_000
_FACTORS = (1.2, 1.5, 2, 3, 5, 10, 30, 100)


class _Go(NamedTuple):
    """A spread, and the new parts in the spread drawing."""

    spread: Spread
    stage: Stage
    sketch: Start
    faults: Sequence[Fault]


def with_room(best: Arrangement, sketch: Start, faults: Sequence[Fault], deadline: float) -> Placement:
    """``best`` is the result without a spread. The sketch shows where the new parts would like to be."""
    origin, chosen, spread = best.stage, best, Spread()
    for go in _goes(origin, _Go(spread, origin, sketch, faults), deadline):
        go.stage.scene.judge.tariff = USUAL._replace(snug=SNUG)
        polish(go.stage, deadline, 0.4)
        if (result := arrangement(go.stage)).badness()[:2] < chosen.badness()[:2]:
            chosen, spread = result, go.spread
        if not chosen.placement.cramped:
            break
    base = _Go(spread, chosen.stage, chosen.sketch, ())
    for factor in _FACTORS:
        if chosen.overlaps:
            go = _go(origin, base, _enlarging(base.stage, factor), USUAL, deadline)
            if (result := arrangement(go.stage)).overlaps < chosen.overlaps:
                chosen, spread = result, go.spread
    if chosen is best:
        return best.placement
    carrier, placement = Carrier(origin.site, origin.spacing, spread), chosen.placement
    frames = {index: cluster.box for index, cluster in enumerate(carrier.site.clusters)} | dict(
        placement.frames
    )
    return replace(placement, spread=spread, old_routes=carrier.routes(chosen.stage), frames=frames)


def _goes(origin: Stage, current: _Go, deadline: float) -> Iterator[_Go]:
    """Ever wider spreads that leave no fault, and in the end the one with the fewest."""
    work = 0
    for _ in range(_ROUNDS):
        tried: list[_Go] = []
        for step in _openings(current.stage, current.faults):
            if work > _WORK or monotonic() > deadline or not current.faults:
                break
            tried.append(go := _go(origin, current, step, STRICT._replace(snug=SNUG), deadline))
            if not go.faults:
                yield go
            work += go.stage.scene.work
        current = min(reversed(tried), key=lambda go: len(go.faults), default=current)
    if current.faults and current.stage is not origin:
        yield current


def _go(origin: Stage, former: _Go, step: Spread, tariff: Tariff, deadline: float) -> _Go:
    spread = Spread(_after(former.spread.x, step.x), _after(former.spread.y, step.y))
    spacing, bends = origin.spacing, {}
    centres = {name: (box.x, box.y) for name, box in former.stage.site.boxes.items()} | dict(
        former.sketch.centres
    )
    for index, edge in enumerate(origin.site.new_edges):
        points = subdivided(
            [centres[edge.tail], *former.sketch.bends[index], centres[edge.head]], spacing.clear
        )
        bends[index] = simplified([step(point) for point in points], spacing.touch / 4)[1:-1]
    stage = Stage(Carrier(origin.site, spacing, spread).site, spacing, origin.start)
    stage.scene.judge.tariff = tariff
    stage.draw(Start({name: step(centre) for name, centre in former.sketch.centres.items()}, bends))
    mend(stage, deadline, 0.3)
    return _Go(spread, stage, stage.sketch(), stage.faults())


def _openings(stage: Stage, faults: Sequence[Fault]) -> Iterator[Spread]:
    unit, node_gap, rank_gap, _, clear, touch = stage.spacing
    bare = Stage(replace(stage.site, labels=()), stage.spacing, None).scene
    across, along = [], []
    for x, y, width, height, *_ in (places := list(dict.fromkeys(fault.where[:4] for fault in faults))):
        wide, tall = width / 2 + clear, height / 2 + clear
        for gap in gaps(bare, Spot(x, y, unit), wide, (0, 0)):
            if gap.left < x < gap.right:
                across.append((max(gap.left, x - wide), min(gap.right, x + wide), width + 2 * node_gap))
                break
        else:
            across.append((x - wide, x + wide, width + 2 * node_gap))
        rank = min((abs(box.y - y) for box in stage.site.boxes.values()), default=0.0)
        tall = min(tall, rank / 2) if rank > 2 * touch else tall
        along.append((y - tall, y + tall, height + rank_gap))
    for x_share, y_share in _SHARES if len(places) < _MANY else _BOLD_SHARES:
        yield Spread(_opened(across, x_share), _opened(along, y_share))


def _opened(strips: list[tuple[float, float, float]], share: float) -> Stretch:
    """Each strip, given by its two sides, gets at least its share of an amount wider."""
    values = sorted({value for strip in strips for value in strip[:2]}) if share else []
    knots: list[XY] = [(value, value) for value in values[:1]]
    for low, high in pairwise(values):
        rate = max((amount / (b - a) for a, b, amount in strips if a <= low and high <= b), default=0.0)
        knots.append((high, knots[-1][1] + (high - low) * (1 + share * rate)))
    return Stretch(knots)


def _enlarging(stage: Stage, factor: float) -> Spread:
    spots, margin = stage.scene.spots.things, stage.spacing.unit
    spans = [(min(v) - margin, max(v) + margin) for v in ([s.x for s in spots], [s.y for s in spots])]
    return Spread(*(Stretch([(low, low), (high, low + factor * (high - low))]) for low, high in spans))


def _after(first: Stretch, second: Stretch) -> Stretch:
    undone = Stretch([(image, value) for value, image in first.knots])
    values = sorted({value for value, _ in first.knots} | {undone(value) for value, _ in second.knots})
    return Stretch([(value, second(first(value))) for value in values])
