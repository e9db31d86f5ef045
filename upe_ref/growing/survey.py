"""What the engines say of a site before anything is placed, with vertices as points.

First the new edges that must run against the flow are chosen. Then a maximal set of new edges that can be
drawn without crossings is found by halving, since a part of a drawable set is drawable. Work is counted and
not timed. An edge about which the engines cannot say is left out, and is not among the refuted ones.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

from upe_ref.geometry.shapes import XY
from upe_ref.growing.allowance import CANNOT_SAY, WORK, Allowance, Limits, engine_options
from upe_ref.growing.instances import Model, heights_only, with_walls
from upe_ref.layout.problem import LayoutProblem, StartLayout
from upe_ref.model.errors import LimitError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.model.stats import Stats
from upe_ref.setup.paths import impossible_path
from upe_ref.solver import Result, solve_within
from upe_ref.witness import realize

_MOST_RETRIES = 16


class Survey:
    """Edges are indices into the site's new edges."""

    def __init__(self, site: LayoutProblem, limits: Limits) -> None:
        self.site, self.limits = site, limits
        self.heights = heights_only(site)
        self.against = _against(self.heights)
        """Without these there is no cycle and no descent, and each of them would bring one back."""
        self.model: Model | None = None
        """None if the old drawing is too large."""
        self.kept: list[int] = []
        """The crossing-free part. Edges against the flow are in it if they fit when reversed."""
        self.refuted: list[int] = []
        """The edges that do not fit with those of ``kept``, even with all of ``against`` left out."""
        self._result: Result | None = None
        with suppress(LimitError):
            self.model = with_walls(site, self.against, limits.budget())
            self._choose(self.model.instance)
        self.left_out = frozenset(range(len(site.new_edges))).difference(self.kept)

    def start(self) -> StartLayout:
        if self._result is None or self._result.plan is None:
            return StartLayout({}, {}, against=self.against)
        instance = self._result.instance
        drawing = realize(instance, self._result.plan)
        edges = zip(sorted(self.kept), drawing.edges[len(instance.drawn.edges) :], strict=True)
        return StartLayout(
            {name: _floats(drawing.vertices[name]) for name in instance.missing_vertices},
            {i: [*map(_floats, edge.bends[:: -1 if i in self.against else 1])] for i, edge in edges},
            against=self.against,
        )

    def _choose(self, instance: Instance) -> None:
        allowance, options = Allowance(instance, self.limits), engine_options()

        def fits(edges: Sequence[int]) -> bool:
            with suppress(*CANNOT_SAY):
                budget = allowance.budget()
                if result := solve_within(instance.restricted(edges), options, budget, Stats()):
                    self.kept, self._result = list(edges), result
                    return True
                if len(edges) == len(self.kept) + 1 and edges[-1] not in self.against:
                    self.refuted.append(edges[-1])
            return False

        onward = [edge for edge in range(len(instance.missing_edges)) if edge not in self.against]
        _maximal(_maximal([], onward, fits), sorted(self.against), fits)


def survey(site: LayoutProblem, work: int = WORK, *, timeout: float | None = None) -> Survey:
    """Reaching a limit is no error. It leaves edges undecided."""
    return Survey(site, Limits.from_now(work, timeout))


def _against(instance: Instance) -> frozenset[int]:
    """Greedy. Then each edge that lost gets a turn to go first, and the order stays if fewer lose by it."""

    def losers(order: list[int]) -> list[int]:
        kept = _maximal([], order, lambda edges: not impossible_path(instance.restricted(edges)))
        return sorted(set(order).difference(kept))

    order = list(range(len(instance.missing_edges)))
    fewest = losers(order)
    for edge in fewest[: _MOST_RETRIES if len(order) <= _MOST_RETRIES**2 else 0]:
        other = [edge, *(rest for rest in order if rest != edge)]
        if len(lost := losers(other)) < len(fewest):
            order, fewest = other, lost
    return frozenset(fewest)


def _maximal(kept: list[int], more: Sequence[int], fits: Callable[[Sequence[int]], bool]) -> list[int]:
    """Add each edge in turn if it fits. Many are tried at once."""
    if not more or fits([*kept, *more]):
        return [*kept, *more]
    if len(more) == 1:
        return kept
    half = len(more) // 2
    return _maximal(_maximal(kept, more[:half], fits), more[half:], fits)


def _floats(point: Point) -> XY:
    return point.x / point.w, point.y / point.w
