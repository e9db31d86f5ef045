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

from upe_ref.layout.boxes.arranging import Arrangement, arrangement, polish
from upe_ref.layout.boxes.carrying import Carrier
from upe_ref.layout.boxes.curves import simplified, subdivided
from upe_ref.layout.boxes.gaps import gaps
from upe_ref.layout.boxes.prices import STRICT, USUAL, Fault
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.site import XY, Placement, Spread, Start, Stretch
from upe_ref.layout.spots import Spot

_SHARES = ((0.25, 0), (0, 0.25), (0.5, 0), (0, 0.5), (0.5, 0.5), (1, 0), (0, 1), (1, 0.5), (1, 1), (2, 2))
"""Of the room that a box needs: how much is added across the flow, and along it."""

_BOLD_SHARES, _MANY = ((0.5, 0.5), (1, 1)), 6
_ROUNDS, _WORK = 3, 60_000_000
_FACTORS = (1.2, 1.5, 2, 3, 5, 10, 30, 100)


class _Go(NamedTuple):
    spread: Spread
    sketch: Start
    faults: Sequence[Fault]
    """Those of the sketch, which keeps to its faces."""
    result: Arrangement


def with_room(best: Arrangement, sketch: Start, faults: Sequence[Fault], deadline: float) -> Placement:
    """``best`` is the result without a spread. The sketch shows where the new parts would like to be."""
    origin = best.stage
    current = chosen = _Go(Spread(), sketch, faults, best)
    work = 0
    for _ in range(_ROUNDS):
        tried: list[_Go] = []
        for step in _openings(current.result.stage, current.faults):
            if not chosen.result.faults or (tried and work > _WORK) or monotonic() > deadline:
                break
            tried.append(_go(origin, current, step, deadline, strict=True))
            work += tried[-1].result.stage.scene.work
            chosen = min(chosen, tried[-1], key=lambda go: go.result.badness()[:2])
        if not tried or work > _WORK:
            break
        current = min(tried, key=lambda go: (len(go.faults), -tried.index(go)))
    base = chosen._replace(sketch=chosen.result.sketch)
    for factor in _FACTORS:
        if chosen.result.overlaps:
            go = _go(origin, base, _enlarging(base.result.stage, factor), deadline, strict=False)
            chosen = min(chosen, go, key=lambda go: go.result.overlaps)
    if chosen.result is best:
        return best.placement
    carrier, placement = Carrier(origin.site, origin.spacing, chosen.spread), chosen.result.placement
    frames = {index: cluster.box for index, cluster in enumerate(carrier.site.clusters)} | dict(
        placement.frames
    )
    return replace(
        placement, spread=chosen.spread, old_routes=carrier.routes(chosen.result.stage), frames=frames
    )


def _go(origin: Stage, former: _Go, step: Spread, deadline: float, *, strict: bool) -> _Go:
    spread = Spread(_after(former.spread.x, step.x), _after(former.spread.y, step.y))
    spacing, named = origin.spacing, former.result.stage.site.boxes
    centres = {name: (box.x, box.y) for name, box in named.items()} | dict(former.sketch.centres)
    bends = {}
    for index, edge in enumerate(origin.site.new_edges):
        points = subdivided(
            [centres[edge.tail], *former.sketch.bends[index], centres[edge.head]], spacing.clear
        )
        bends[index] = simplified([step(point) for point in points], spacing.touch / 4)[1:-1]
    stage = Stage(Carrier(origin.site, spacing, spread).site, spacing, origin.start)
    stage.scene.tariff = STRICT if strict else USUAL
    stage.draw(Start({name: step(centre) for name, centre in former.sketch.centres.items()}, bends))
    polish(stage, deadline, 0.3)
    result = arrangement(stage)
    return _Go(spread, result.sketch, result.faults, result)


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
