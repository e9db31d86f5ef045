"""The direct search from end to end. Its work is counted, and at most in proportion to the instance."""

from contextlib import suppress
from math import frexp, ldexp, sqrt
from random import Random
from statistics import fmean, median

from upe_ref.engines.sat.cadical import NotInstalledError
from upe_ref.engines.sat.formula import TooLargeError
from upe_ref.instance import Instance
from upe_ref.layout.chart import Chart
from upe_ref.layout.direct.guessing import Guess
from upe_ref.layout.direct.mending import Draft, mend
from upe_ref.layout.direct.tangle import Tangle
from upe_ref.layout.direct.untangling import Untangling
from upe_ref.layout.spots import snap
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Node, Skeleton
from upe_ref.setup.paths import impossible_path

_STEPS_PER_UNIT = 64
"""So many steps in floats take about as long as a unit of an engine's work."""

_WORK_PER_NEW_THING, _WORK_PER_ARC = 1500, 20
_NEARLY, _DRAFTS, _MOST_TO_REPEAT = 20, 3, 500


class _Effort(Budget):
    """A limit of the search's own, within the caller's budget."""

    def __init__(self, outer: Budget, limit: int) -> None:
        super().__init__()
        self.limit, self._outer, self._steps = limit, outer, 0

    def spend(self, work: int = 1) -> None:
        self._outer.spend(work)
        super().spend(work)

    def step(self, steps: int) -> None:
        self._steps += steps
        if self._steps >= 100 * _STEPS_PER_UNIT:
            work, self._steps = divmod(self._steps, _STEPS_PER_UNIT)
            self.spend(work)


def search(instance: Instance, budget: Budget) -> Drawing | None:
    """An extension, confirmed exactly. None proves nothing."""
    if impossible_path(instance):
        return None
    limit = _WORK_PER_NEW_THING * (instance.k + len(instance.missing_vertices)) + _WORK_PER_ARC * len(
        instance.arcs
    )
    effort = _Effort(budget, limit)
    with suppress(OverBudgetError, DrawingError, NotInstalledError, TooLargeError):
        draft = _best_draft(instance, effort, limit // 2)
        if 4 * len(draft.bends) >= 3 * len(instance.missing_edges) and mend(instance, draft, effort):
            drawing = draft.drawing(instance)
            Skeleton(drawing)
            return drawing
    budget.spend(0)  # It may be the caller's own limit that was reached.
    return None


def _best_draft(instance: Instance, effort: _Effort, enough: int) -> Draft:
    """Mending is not pretty, so a small draft that nearly fits is tried again while work is left."""
    luck, drafts, edges = Random(0), [], len(instance.missing_edges)
    for _ in range(_DRAFTS if len(instance.missing_vertices) <= _MOST_TO_REPEAT else 1):
        before = effort.spent
        drafts.append(_draft(instance, effort, enough, luck))
        if not 0 < edges - len(drafts[-1].bends) <= _NEARLY or 2 * effort.spent - before >= enough:
            break
    return max(drafts, key=lambda draft: len(draft.bends))


def _draft(instance: Instance, effort: _Effort, enough: int, luck: Random) -> Draft:
    skeleton = instance.skeleton
    chart, first = Chart(skeleton.points), len(skeleton.points)
    drawn = [complex(*chart.flat(point)) for point in skeleton.points]
    unit = _unit(instance, drawn)
    drawn = [place / unit for place in drawn]
    lengths = [abs(drawn[head] - drawn[tail]) for tail, head in instance.arcs if max(tail, head) < first]
    places = Guess(instance, drawn, luck, effort.step).places
    places[first:] = [complex(snap(p.real, 1 / 64), snap(p.imag, 1 / 64)) for p in places[first:]]
    tangle = Tangle(places, first, max(1.0, fmean(lengths or [0]) / 2), effort.step)
    for tail, head in skeleton.segments:
        tangle.add_wall(tail, head)
    joined = {end for arc in skeleton.segments for end in arc}
    joined |= {end for arc in instance.missing_arcs for end in arc if end >= first}
    for node in sorted(set(range(instance.node_count)) - joined):
        tangle.add_wall(node, node)
    untangling = Untangling(tangle, instance.missing_arcs, luck)
    untangling.run(lambda: effort.spent > enough)

    def exact(node: Node) -> Point:
        return chart.exact(unit * tangle.x[node], unit * tangle.y[node])

    faulty = untangling.faulty()
    sound = {edge: route for edge, route in enumerate(untangling.routes) if edge not in faulty}
    unsure = {end for edge in faulty for end in instance.missing_arcs[edge]}
    unsure -= {end for edge in sound for end in instance.missing_arcs[edge]}
    return Draft(
        {node: exact(node) for node in range(first, instance.node_count) if node not in unsure},
        {edge: tuple(map(exact, route[1:-1])) for edge, route in sound.items()},
    )


def _unit(instance: Instance, drawn: list[complex]) -> float:
    """The length of a typical edge, rounded to three bits so that multiplying by it is exact."""
    xs, ys = [place.real for place in drawn] or [0], [place.imag for place in drawn] or [0]
    spacing = (max(xs) - min(xs) + max(ys) - min(ys)) / 2 / sqrt(len(xs)) or 1
    node = instance.skeleton.node_of
    edges = [e for e in (*instance.drawn.edges, *instance.missing_edges) if e.tail in node and e.head in node]
    lengths = [abs(drawn[node[edge.head]] - drawn[node[edge.tail]]) for edge in edges]
    fraction, exponent = frexp(max(median(lengths or [spacing]), spacing / 64))
    return ldexp(round(8 * fraction), exponent - 3)
