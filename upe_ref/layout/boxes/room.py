"""Spreading the old drawing until the new parts fit.

A cramped vertex is made thin, flat or both, and polished into a good place. The drawing is opened along
strips through that place, from narrow to wide, until the vertex fits at its real size. If overlaps outlast
that, the whole drawing is enlarged. The boxes keep their sizes, so that ends with a drawing of points, which
has room.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from time import monotonic
from typing import NamedTuple

from upe_ref.geometry.shapes import Box
from upe_ref.layout.boxes.arranging import Arrangement, arrangement, mend, polish
from upe_ref.layout.boxes.carrying import Carrier
from upe_ref.layout.boxes.curves import simplified, subdivided
from upe_ref.layout.boxes.openings import composed, enlarged, opened, strip_across, strip_along
from upe_ref.layout.boxes.prices import SNUG, STRICT, USUAL, Fault, Tariff
from upe_ref.layout.boxes.reshaping import reshaped
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.problem import NewVertex, Placement, Spread, StartLayout

_SHARES, _BOLD_SHARES = (0.2, 0.4, 0.6, 0.8, 1.0), (0.5, 1.0, 1.5)
"""Of the room that a box needs: for one axis, and for both."""

_ONE_BY_ONE, _ROUNDS, _WORK = 4, 3, 60_000_000
_FACTORS = (1.2, 1.5, 2, 3, 5, 10, 30, 100)


class _Go(NamedTuple):
    """A spread, and the new parts in the spread drawing."""

    spread: Spread
    stage: Stage
    sketch: StartLayout
    faults: Sequence[Fault]

    def faults_of(self, names: Collection[str]) -> list[Fault]:
        return [fault for fault in self.faults if any(name in names for name in fault.names)]


def with_room(best: Arrangement, sketch: StartLayout, faults: Sequence[Fault], deadline: float) -> Placement:
    """``best`` is the result without a spread. The sketch shows where the new parts would like to be."""
    maker, chosen, spread = _Maker(best.stage, deadline), best, Spread()
    go = _Go(spread, best.stage, sketch, faults)
    for attempt in range(_ROUNDS):
        if (wider := maker.widened(go, attempt)) is go:
            break
        wider.stage.scene.judge.tariff = USUAL._replace(snug=SNUG)
        polish(wider.stage, deadline, 0.4)
        if (result := arrangement(wider.stage)).badness()[:2] < chosen.badness()[:2]:
            chosen, spread = result, wider.spread
        if not chosen.placement.cramped:
            break
        go = wider._replace(sketch=result.sketch, faults=result.faults)
    base = _Go(spread, chosen.stage, chosen.sketch, ())
    for factor in _FACTORS:
        if chosen.overlaps:
            go = maker.go(base, enlarged(base.stage, factor), USUAL)
            if (result := arrangement(go.stage)).overlaps < chosen.overlaps:
                chosen, spread = result, go.spread
    if chosen is best:
        return best.placement
    carrier, placement = Carrier(best.stage.site, best.stage.spacing, spread), chosen.placement
    frames = {index: cluster.box for index, cluster in enumerate(carrier.site.clusters)} | dict(
        placement.frames
    )
    return replace(placement, spread=spread, old_routes=reshaped(carrier, chosen.stage), frames=frames)


class _Maker:
    def __init__(self, origin: Stage, deadline: float) -> None:
        self._origin, self._deadline, self._work = origin, deadline, 0

    def widened(self, go: _Go, attempt: int) -> _Go:
        """Open the drawing for each cramped vertex in turn or, if they are many, for all at once."""
        names = list(dict.fromkeys(name for fault in go.faults for name in fault.names))
        for group in [[name] for name in names] if len(names) <= _ONE_BY_ONE and not attempt else [names]:
            tried = []
            for former, step in self._steps(go, group, attempt) if go.faults_of(group) else ():
                if self._work > _WORK or monotonic() > self._deadline:
                    break
                tried.append(self.go(former, step, STRICT._replace(snug=SNUG)))
                if not tried[-1].faults_of(group):
                    break
            go = min([go, *tried], key=lambda each: len(each.faults_of(group)))
        return go

    def _steps(self, go: _Go, names: list[str], attempt: int) -> Iterator[tuple[_Go, Spread]]:
        """Where to start from and what to add, the least first."""
        new, least = self._origin.site.new_vertices, self._origin.spacing.touch
        sizes = {name: new[name] for name in names if name in new}

        def shrunk(thin: bool, flat: bool) -> tuple[_Go, list[Box]]:
            small = {
                n: NewVertex(least if thin else v.width, least if flat else v.height)
                for n, v in sizes.items()
            }
            found = self.go(go, Spread(), STRICT, small)
            return found, [Box(*found.sketch.centres[name], v.width, v.height) for name, v in sizes.items()]

        options = []
        for thin in (True, False) if sizes and not attempt else ():
            found, boxes = shrunk(thin, not thin)
            if not found.faults_of(names):
                stage = found.stage
                strips = [
                    strip_across(stage, b, b.height / 2) if thin else strip_along(stage, b) for b in boxes
                ]
                for share in _SHARES if len(names) == 1 else _SHARES[2::2]:
                    step = Spread(x=opened(strips, share)) if thin else Spread(y=opened(strips, share))
                    options.append((share * sum(strip.amount for strip in strips), found, step))
        yield from (option[1:] for option in sorted(options, key=lambda option: option[0]))
        # A later attempt is about faults that show only in the finished routes.
        found, boxes = (go, []) if attempt else shrunk(True, True)
        boxes += [fault.where for fault in found.faults_of(names)] or [
            f.where for f in go.faults_of(names) if not boxes
        ]
        stage = found.stage if found is not go else self.go(go, Spread(), STRICT).stage
        across, along = [strip_across(stage, b, 0) for b in boxes], [strip_along(stage, b) for b in boxes]
        for share in _BOLD_SHARES:
            yield found, Spread(opened(across, share), opened(along, share))

    def go(
        self, former: _Go, step: Spread, tariff: Tariff, sizes: Mapping[str, NewVertex] | None = None
    ) -> _Go:
        """Spread further, and mend what is faulty or has got another size."""
        origin, sketch, bends = self._origin, former.sketch, {}
        spread = Spread(composed(former.spread.x, step.x), composed(former.spread.y, step.y))
        centres = {name: (box.x, box.y) for name, box in former.stage.site.boxes.items()} | dict(
            sketch.centres
        )
        for index, edge in enumerate(origin.site.new_edges):
            points = subdivided(
                [centres[edge.tail], *sketch.bends[index], centres[edge.head]], origin.spacing.clear
            )
            bends[index] = simplified([step(point) for point in points], origin.spacing.touch / 4)[1:-1]
        site = Carrier(origin.site, origin.spacing, spread).site
        stage = Stage(
            replace(site, new_vertices={**site.new_vertices, **(sizes or {})}), origin.spacing, origin.start
        )
        stage.scene.judge.tariff = tariff
        stage.draw(StartLayout({name: step(centre) for name, centre in sketch.centres.items()}, bends))
        mend(stage, self._deadline, 0.25, sizes or ())
        self._work += stage.scene.work
        return _Go(spread, stage, stage.sketch(), stage.faults(stage.movables.whole))
