"""Spreading the old drawing until the new parts fit, for ``upe grow --make-room``.

A vertex that has a defect is first shrunk in width, in height or in both, and the search moves it to a good
position. The drawing is then widened along vertical or horizontal *bands* through that position, by a little
and then by more, until the vertex fits at its real size. Trying the small steps first keeps the old drawing
as compact as it can be.

If overlaps outlast a few rounds of that, the whole drawing is enlarged by growing factors. The boxes keep
their sizes, so this tends to a drawing of points, which always has room.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from upe_ref.geometry.curves import simplify_pairs, subdivided
from upe_ref.geometry.shapes import XY, Box, Rectangle
from upe_ref.layout.boxes.candidates import free_intervals
from upe_ref.layout.boxes.costs import KEEP_FACES, TIGHT_FIT_COST, USUAL, Defect, Penalties
from upe_ref.layout.boxes.finishing import FinishedLayout, finish
from upe_ref.layout.boxes.old_edges import SpreadDrawing, reshaped_edges
from upe_ref.layout.boxes.scene import BoxLayout
from upe_ref.layout.problem import AxisMap, NewVertex, Placement, Spread, StartLayout
from upe_ref.layout.scene import SceneNode
from upe_ref.model.budget import Deadline

_ROUNDS = 3
"""Bands are widened in up to this many rounds, each of which ends with a finished layout."""

_ONE_AXIS, _ONE_AXIS_FOR_MANY, _BOTH_AXES = (0.2, 0.4, 0.6, 0.8, 1.0), (0.6, 1.0), (0.5, 1.0, 1.5)
"""A band is widened by these fractions of the room that its box needs. More steps give a tighter drawing."""

_ONE_BY_ONE = 4
"""Up to this many vertices get their room one after another. More get it all at once, which is quicker."""

_MOST_WORK = 60_000_000
"""No more bands are tried once all attempts together have used this much work."""

_ATTEMPT_EFFORT, _ROUND_EFFORT = 0.25, 0.4
"""An attempt, and the polishing at the end of a round, get these fractions of the work of a full search."""

_ENLARGEMENTS = (1.2, 1.5, 2, 3, 5, 10, 30, 100)


class _Attempt(NamedTuple):
    """A spread of the original drawing, and the new parts in it."""

    spread: Spread
    layout: BoxLayout
    sketch: StartLayout
    defects: Sequence[Defect]

    def defects_of(self, names: Collection[str]) -> list[Defect]:
        return [defect for defect in self.defects if any(name in names for name in defect.names)]


def with_room(
    unspread: FinishedLayout, sketch: StartLayout, defects: Sequence[Defect], deadline: Deadline
) -> Placement:
    """Return a placement with a spread, or that of ``unspread`` if no spread does better.

    The sketch shows where the new parts would like to be, and the defects are those that they have there.
    """
    origin, best, spread = unspread.layout, unspread, Spread()
    spreader, attempt = _Spreader(origin, deadline), _Attempt(spread, origin, sketch, defects)
    for done in range(_ROUNDS):
        if (wider := spreader.widened(attempt, is_first_round=not done)) is attempt:
            break
        wider.layout.scene.pairs.penalties = USUAL._replace(tight_fit=TIGHT_FIT_COST)
        wider.layout.polish(deadline, _ROUND_EFFORT)
        # Only the defects count here, since a lower cost alone does not justify moving old parts.
        if (result := finish(wider.layout)).badness()[:2] < best.badness()[:2]:
            best, spread = result, wider.spread
        if not best.placement.cramped:
            break
        attempt = wider._replace(sketch=result.sketch, defects=result.defects)
    base = _Attempt(spread, best.layout, best.sketch, ())
    for factor in _ENLARGEMENTS:
        if best.overlaps:
            attempt = spreader.attempt(base, _enlargement(base.layout, factor), USUAL)
            if (result := finish(attempt.layout)).overlaps < best.overlaps:
                best, spread = result, attempt.spread
    if best is unspread:
        return best.placement
    drawing = SpreadDrawing(origin.problem, origin.spacing, spread)
    frames = {index: cluster.box for index, cluster in enumerate(drawing.problem.clusters)}
    frames.update(best.placement.frames)
    return replace(
        best.placement, spread=spread, old_routes=reshaped_edges(drawing, best.layout), frames=frames
    )


class _Spreader:
    """The maker of attempts. Each is built from the original layout, so that distortions do not add up."""

    def __init__(self, origin: BoxLayout, deadline: Deadline) -> None:
        self._origin, self._deadline, self._work = origin, deadline, 0

    def widened(self, current: _Attempt, is_first_round: bool) -> _Attempt:
        """Make room for the vertices with defects. The result is ``current`` itself if nothing helps."""
        names = list(dict.fromkeys(name for defect in current.defects for name in defect.names))
        for group in [[name] for name in names] if len(names) <= _ONE_BY_ONE and is_first_round else [names]:
            tried = []
            for former, step in (
                self._steps(current, group, is_first_round) if current.defects_of(group) else ()
            ):
                if self._work > _MOST_WORK or self._deadline.passed():
                    break
                tried.append(self.attempt(former, step, KEEP_FACES._replace(tight_fit=TIGHT_FIT_COST)))
                if not tried[-1].defects_of(group):
                    break
            current = min([current, *tried], key=lambda each: len(each.defects_of(group)))
        return current

    def _steps(
        self, current: _Attempt, names: list[str], is_first_round: bool
    ) -> Iterator[tuple[_Attempt, Spread]]:
        """Yield ways to make room for these vertices, each as an attempt and a further spread of it.

        The spreads of one axis come first, in the order of their widths, and then those of both axes.
        """
        new, least = self._origin.problem.new_vertices, self._origin.spacing.contact
        sizes = {name: new[name] for name in names if name in new}

        def shrunk(thin: bool, flat: bool) -> tuple[_Attempt, list[Box]]:
            """Search with the vertices shrunk, and return the result and their real boxes in it."""
            small = {
                n: NewVertex(least if thin else v.width, least if flat else v.height)
                for n, v in sizes.items()
            }
            found = self.attempt(current, Spread(), KEEP_FACES, small)
            return found, [Box(*found.sketch.centres[name], v.width, v.height) for name, v in sizes.items()]

        options = []
        for thin in (True, False) if sizes and is_first_round else ():
            found, boxes = shrunk(thin, not thin)
            if not found.defects_of(names):
                layout = found.layout
                bands = [
                    _vertical_band(layout, b, b.height / 2) if thin else _horizontal_band(layout, b)
                    for b in boxes
                ]
                for fraction in _ONE_AXIS if len(names) == 1 else _ONE_AXIS_FOR_MANY:
                    step = (
                        Spread(x=_widening(bands, fraction)) if thin else Spread(y=_widening(bands, fraction))
                    )
                    options.append((fraction * sum(band.extra for band in bands), found, step))
        yield from (option[1:] for option in sorted(options, key=itemgetter(0)))
        # A later round is about defects that show only in the finished edges, so shrinking would not help.
        found, boxes = shrunk(True, True) if is_first_round else (current, [])
        boxes += [defect.where for defect in found.defects_of(names)]
        boxes = boxes or [defect.where for defect in current.defects_of(names)]
        layout = found.layout if is_first_round else self.attempt(current, Spread(), KEEP_FACES).layout
        vertical = [_vertical_band(layout, box, 0) for box in boxes]
        horizontal = [_horizontal_band(layout, box) for box in boxes]
        for fraction in _BOTH_AXES:
            yield found, Spread(_widening(vertical, fraction), _widening(horizontal, fraction))

    def attempt(
        self,
        former: _Attempt,
        step: Spread,
        penalties: Penalties,
        sizes: Mapping[str, NewVertex] | None = None,
    ) -> _Attempt:
        """Spread a former attempt further, taking its new parts along.

        The search then runs on the vertices that get other ``sizes`` or, if there are none, near the defects.
        """
        problem, spacing, sketch = self._origin.problem, self._origin.spacing, former.sketch
        spread = Spread(former.spread.x.then(step.x), former.spread.y.then(step.y))
        centres = {name: (box.x, box.y) for name, box in former.layout.problem.boxes.items()}
        centres.update(sketch.centres)
        bends = {}
        for index, edge in enumerate(problem.new_edges):
            # A spread bends straight lines. Mapping many points keeps the edge on its side of everything.
            points = subdivided(
                [centres[edge.tail], *sketch.bends[index], centres[edge.head]], spacing.clearance
            )
            bends[index] = simplify_pairs([step(point) for point in points], 2 * spacing.tolerance)[1:-1]
        problem = SpreadDrawing(problem, spacing, spread).problem
        problem = replace(problem, new_vertices={**problem.new_vertices, **(sizes or {})})
        layout = BoxLayout(problem, spacing, self._origin.start)
        layout.scene.pairs.penalties = penalties
        layout.draw(StartLayout({name: step(centre) for name, centre in sketch.centres.items()}, bends))
        layout.repair(self._deadline, _ATTEMPT_EFFORT, sizes or ())
        self._work += layout.scene.work
        return _Attempt(spread, layout, layout.sketch(), layout.defects(layout.movable))


class _Band(NamedTuple):
    """A range on one axis, and the extra width that would give a box all the room that it needs."""

    low: float
    high: float
    extra: float


def _vertical_band(layout: BoxLayout, box: Box, half_height: float) -> _Band:
    """Return the band that makes a box's gap wider. It ends at the old parts beside the box's centre."""
    spacing, reach = layout.spacing, box.width / 2 + layout.spacing.clearance
    layout.movable.remove(layout.scene)
    free = free_intervals(
        layout.scene, SceneNode(box.x, box.y, spacing.unit, half_height=half_height), reach, (0, 0)
    )
    layout.movable.insert(layout.scene)
    sides = [(gap.left, gap.right) for gap in free if gap.left < box.x < gap.right]
    left, right = sides[0] if sides else (box.x - reach, box.x + reach)
    return _Band(max(left, box.x - reach), min(right, box.x + reach), box.width + 2 * spacing.node_gap)


def _horizontal_band(layout: BoxLayout, box: Box) -> _Band:
    """Return the band that makes a box's gap taller. It lies between two rows, unless the box is on one."""
    spacing, reach = layout.spacing, box.height / 2 + layout.spacing.clearance
    to_row = min((abs(old.y - box.y) for old in layout.problem.boxes.values()), default=0.0)
    reach = min(reach, to_row / 2) if to_row > 2 * spacing.contact else reach
    return _Band(box.y - reach, box.y + reach, box.height + spacing.rank_gap)


def _widening(bands: Sequence[_Band], fraction: float) -> AxisMap:
    """Return the map that gives each band at least this fraction of its extra width."""
    values = sorted({value for band in bands for value in band[:2]})
    knots: list[XY] = [(value, value) for value in values[:1]]
    for low, high in pairwise(values):
        rate = max((extra / (b - a) for a, b, extra in bands if a <= low and high <= b), default=0.0)
        knots.append((high, knots[-1][1] + (high - low) * (1 + fraction * rate)))
    return AxisMap(knots)


def _enlargement(layout: BoxLayout, factor: float) -> Spread:
    """Return the spread that scales everything in the layout by the factor."""
    bounds = Rectangle.bounding(((node.x, node.y) for node in layout.scene.nodes.items), layout.spacing.unit)
    ranges = (bounds.left, bounds.right), (bounds.bottom, bounds.top)
    return Spread(*(AxisMap([(low, low), (high, low + factor * (high - low))]) for low, high in ranges))
