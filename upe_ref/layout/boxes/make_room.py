"""Spreading the old drawing until the new parts fit, for ``upe grow --make-room``.

There are three stages, each of which starts from the best layout so far.

1. **Rows are opened** wherever a path of new vertices lacks height, and the new parts are placed afresh.
2. **Gaps are widened.** A vertex is shrunk, and the search shows where it would then go. The drawing is
   widened there, by a little and then by more, and the vertex gets its size back. Moving old parts has a
   price, so a spread is kept only if the new parts gain more than that.
3. **The whole drawing is enlarged,** by growing factors, if overlaps remain. The boxes keep their sizes, so
   this tends to a drawing of points, which always has room.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from upe_ref.geometry.curves import simplify_pairs, subdivided
from upe_ref.geometry.shapes import Box
from upe_ref.layout.boxes.costs import PROBING, USUAL, Defect, Penalties, responsible
from upe_ref.layout.boxes.finishing import FinishedLayout, finish
from upe_ref.layout.boxes.layering import graded_pins, squeezes
from upe_ref.layout.boxes.old_edges import SpreadDrawing, reshaped_edges
from upe_ref.layout.boxes.scene import BoxLayout
from upe_ref.layout.boxes.search import best_layout
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.boxes.spreads import Widener, horizontal_band, vertical_band
from upe_ref.layout.problem import LayoutProblem, NewVertex, Placement, Spread, StartLayout
from upe_ref.model.budget import Deadline

_MOVING_COST, _GROWTH_COST = 4.0, 1.5
"""A wider gap must save the first cost, and the second for each natural length that the drawing grows."""

_ROUNDS = 2
"""Each vertex gets up to this many turns to have a gap widened."""

_SIDEWAYS, _BOTH_WAYS = (0.4, 0.6, 0.8, 1.0, 1.3), (0.5, 1.0, 1.5)
"""A band is widened by these fractions of the room that its box needs. More steps give a tighter drawing."""

_ONE_BY_ONE = 4
"""Up to this many vertices get their room one after another. More get it all at once, which is quicker."""

_MOST_WORK = 40_000_000
"""No more gaps are tried once all attempts together have used this much work."""

_ATTEMPT_EFFORT = 0.25
"""An attempt gets this fraction of the work of a full search."""

_ENLARGEMENTS = (1.2, 1.5, 2, 3, 5, 10, 30, 100)


class SpreadLayout(NamedTuple):
    """A spread of the original drawing, and the new parts in the spread drawing."""

    spread: Spread
    finished: FinishedLayout


class RoomMaker:
    """The search for a spread. Each attempt maps the original drawing, so distortions do not add up."""

    def __init__(
        self, problem: LayoutProblem, spacing: Spacing, start: StartLayout | None, deadline: Deadline
    ) -> None:
        self._problem, self._spacing, self._start, self._deadline = problem, spacing, start, deadline
        self._work = 0

    def improvements(self, unspread: FinishedLayout) -> Iterator[SpreadLayout]:
        """Yield layouts with a spread, each better than the one before. The caller may stop at any."""
        best = SpreadLayout(Spread(), unspread)
        if (opened := self._with_rows_opened()) and opened.finished.overlaps <= unspread.overlaps:
            yield (best := opened)
        for _ in range(_ROUNDS):
            former, names = best, responsible(best.finished.defects)
            names += [name for name in self._problem.new_vertices if name not in names]
            for group in [[name] for name in names] if len(names) <= _ONE_BY_ONE else [names]:
                if wider := self._with_gaps_widened(best, group):
                    yield (best := wider)
            if best is former or not best.finished.defects:
                break
        base = best
        for factor in _ENLARGEMENTS:
            if best.finished.overlaps and not self._deadline.passed():
                layout = base.finished.layout
                step = Widener(layout.problem, self._spacing).enlargement(layout, factor)
                larger = self._finished(base.spread, base.finished.sketch, step, ())
                if larger.finished.overlaps < best.finished.overlaps:
                    yield (best := larger)

    def placement(self, result: SpreadLayout) -> Placement:
        """Return the placement of a layout, with the old edges and frames as its spread leaves them."""
        drawing, finished = SpreadDrawing(self._problem, self._spacing, result.spread), result.finished
        frames = {index: cluster.box for index, cluster in enumerate(drawing.problem.clusters) if cluster.box}
        return replace(
            finished.placement,
            spread=result.spread,
            old_routes=reshaped_edges(drawing, finished.layout),
            frames={**frames, **finished.placement.frames},
        )

    def _spread_problem(self, spread: Spread) -> LayoutProblem:
        return SpreadDrawing(self._problem, self._spacing, spread).problem

    def _with_rows_opened(self) -> SpreadLayout | None:
        """Open rows for one squeezed path after another, the worst first. Return None if none is opened."""
        spread, problem, spacing, start = Spread(), self._problem, self._spacing, self._start
        for _ in problem.new_edges:  # Each turn makes room for all the paths that end with one edge.
            widener = Widener(problem, spacing)
            steps = map(widener.opened_rows, sorted(squeezes(problem, spacing, start), reverse=True))
            if not (step := next((step for step in steps if step != Spread()), None)):
                break
            problem = self._spread_problem(spread := spread.then(step))
        if spread == Spread():
            return None
        start = start and self._carried(start, Spread(), spread)
        return SpreadLayout(spread, best_layout(problem, spacing, start, self._deadline))

    def _with_gaps_widened(self, current: SpreadLayout, names: Sequence[str]) -> SpreadLayout | None:
        """Return the best layout with more room for these vertices, if any is worth its price."""
        best, least = None, current.finished.badness()
        for sketch, steps in self._ways_to_widen(current, names):
            # What more searching would gain by itself is no reason to move old parts.
            least = min(least, self._finished(current.spread, sketch, Spread(), names).finished.badness())
            for step in steps:
                if self._work > _MOST_WORK or self._deadline.passed():
                    return best
                wider = self._finished(current.spread, sketch, step, names)
                price = _MOVING_COST + _GROWTH_COST * step.growth() / self._spacing.unit
                if (badness := (wider.finished.overlaps, wider.finished.cost + price)) < least:
                    best, least = wider, badness
                elif best and not _places(best.finished.defects, names):
                    return best
            if best and not _places(best.finished.defects, names):
                break
        return best

    def _ways_to_widen(
        self, current: SpreadLayout, names: Sequence[str]
    ) -> Iterator[tuple[StartLayout, list[Spread]]]:
        """Yield sketches of where the vertices would like to be, each with some spreads that give them room.

        The first way widens only sideways, which keeps the rows. The second is for serious defects.
        """
        finished, least = current.finished, self._spacing.tolerance
        sizes = {name: size for name, size in self._problem.new_vertices.items() if name in names}
        defects = _places(finished.serious_defects, names)
        widener = Widener(finished.layout.problem, self._spacing)
        for is_flat in (False, True) if defects else (False,):
            small = {name: NewVertex(least, least if is_flat else v.height) for name, v in sizes.items()}
            probe = self._layout(current.spread, finished.sketch, Spread(), PROBING, small)
            probe.repair(self._deadline, 2 * _ATTEMPT_EFFORT, names)
            self._work += probe.scene.work
            sketch = probe.sketch()
            boxes = [Box(*sketch.centres[name], v.width, v.height) for name, v in sizes.items()]
            if is_flat:
                boxes = boxes + _places(probe.defects(probe.movable), names) or defects
                vertical = [vertical_band(probe, box, 0) for box in boxes]
                horizontal = [horizontal_band(probe, box) for box in boxes]
                yield sketch, [widener.spread(vertical, horizontal, fraction) for fraction in _BOTH_WAYS]
            elif boxes and probe.assess(probe.movable)[0] + _MOVING_COST < finished.cost:
                vertical = [vertical_band(probe, box, box.height / 2) for box in boxes]
                yield sketch, [widener.spread(vertical, [], fraction) for fraction in _SIDEWAYS]

    def _finished(
        self, spread: Spread, sketch: StartLayout, step: Spread, names: Collection[str]
    ) -> SpreadLayout:
        """Spread a sketch by one more step, and search on the named vertices and then near the defects."""
        layout = self._layout(spread, sketch, step, USUAL, {})
        if names:
            layout.repair(self._deadline, _ATTEMPT_EFFORT, names)
        layout.repair(self._deadline, _ATTEMPT_EFFORT)
        finished = finish(layout)
        self._work += layout.scene.work
        return SpreadLayout(spread.then(step), finished)

    def _layout(
        self,
        spread: Spread,
        sketch: StartLayout,
        step: Spread,
        penalties: Penalties,
        sizes: dict[str, NewVertex],
    ) -> BoxLayout:
        """Draw a sketch of a spread drawing after one more step, with other sizes for some vertices."""
        problem = self._spread_problem(spread.then(step))
        pins = {**problem.pins, **graded_pins(problem, self._spacing)}
        problem = replace(problem, pins=pins, new_vertices={**problem.new_vertices, **sizes})
        layout = BoxLayout(problem, self._spacing, self._start)
        layout.scene.pairs.penalties = penalties
        layout.draw(self._carried(sketch, spread, step))
        return layout

    def _carried(self, sketch: StartLayout, spread: Spread, step: Spread) -> StartLayout:
        """Return a sketch of a spread drawing as one more step leaves it."""
        centres = {name: spread((box.x, box.y)) for name, box in self._problem.boxes.items()}
        centres.update(sketch.centres)
        bends = {}
        for index, inner in sketch.bends.items():
            # A spread bends straight lines. Mapping many points keeps the edge on its side of everything.
            edge = self._problem.new_edges[index]
            points = subdivided([centres[edge.tail], *inner, centres[edge.head]], self._spacing.clearance)
            bends[index] = simplify_pairs([*map(step, points)], 2 * self._spacing.tolerance)[1:-1]
        return replace(sketch, centres={name: step(at) for name, at in sketch.centres.items()}, bends=bends)


def _places(defects: Sequence[Defect], names: Collection[str]) -> list[Box]:
    """Return the places of the defects for which one of these vertices is held responsible."""
    return [defect.where for defect in defects if any(name in names for name in defect.names)]
