"""What the engines say of the new edges before anything is placed, with the vertices taken as points.

First the new edges that must run against the flow are chosen. Then a maximal set of new edges is found that
can be drawn without crossings. A part of such a set can be drawn too, so the search tries all remaining edges
at once and halves them when that fails. The drawing of that set is where the layout starts.

Work is counted and not timed, so that runs repeat. An edge about which the engines cannot say is left out of
the set, but is not among the refuted ones.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

from upe_ref.engines.interface import Options
from upe_ref.engines.sat.cadical import NotInstalledError, require_pysat
from upe_ref.geometry.shapes import XY
from upe_ref.growing.exact_instance import WalledInstance, heights_only, with_walls
from upe_ref.instance import Instance
from upe_ref.layout.problem import LayoutProblem, StartLayout
from upe_ref.model.budget import Budget, Deadline, Stats
from upe_ref.model.errors import LimitError
from upe_ref.model.numbers import Point
from upe_ref.setup.paths import impossible_path
from upe_ref.solver import Result, solve_within
from upe_ref.witness import realize

WORK = 200_000
"""Each of three stages gets so many units of work: making the instance, the maximal set, and the obstacles.
"""
CANNOT_SAY = (LimitError, NotInstalledError)

_MOST_RETRIES = 16
"""So many edges that lost in the greedy choice get a turn to go first. Each turn repeats the whole choice."""


class SharedBudget:
    """Work that many calls of the engines share. No call may take more than half of what is left."""

    def __init__(self, instance: Instance, work: int, deadline: Deadline) -> None:
        self._deadline, self._left, self._last = deadline, work, Budget()
        self._setting_up = 1 + len(instance.arcs)

    def for_one_call(self) -> Budget:
        self._left -= self._last.spent
        self._last = Budget(self._deadline.left(), work=self._left // 2)
        self._last.spend(self._setting_up)
        return self._last


def engine_options() -> Options:
    """Choose SAT if it is installed, since k may be large here and the drawn part need not be connected."""
    with suppress(NotInstalledError):
        require_pysat()
        return Options("sat")
    return Options()


class Survey:
    """The engines' answers on one layout problem. An edge is given by its index among the new edges."""

    def __init__(self, problem: LayoutProblem, work: int, deadline: Deadline) -> None:
        self.problem, self.work = problem, work
        self.heights = heights_only(problem)
        self.against = _against(self.heights)
        """Without these edges, every path of new edges can rise. Each of them would add one that cannot."""
        self.walled: WalledInstance | None = None
        """This is None if the old drawing is too large for the budget."""
        self.kept: list[int] = []
        """These edges can be drawn without crossings.

        One against the flow is here if it fits when reversed.
        """
        self.refuted: list[int] = []
        """Each of these does not fit with those of ``kept``, even with all of ``against`` left out."""
        self._result: Result | None = None
        with suppress(LimitError):
            self.walled = with_walls(problem, self.against, Budget(deadline.left(), work=work))
            self._choose(self.walled.instance, deadline)
        self.left_out = frozenset(range(len(problem.new_edges))).difference(self.kept)

    def start(self) -> StartLayout:
        """Return the drawing of the kept edges, as a start for the layout."""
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

    def _choose(self, instance: Instance, deadline: Deadline) -> None:
        shared, options = SharedBudget(instance, self.work, deadline), engine_options()

        def fits(edges: Sequence[int]) -> bool:
            with suppress(*CANNOT_SAY):
                budget = shared.for_one_call()
                if result := solve_within(instance.restricted(edges), options, budget, Stats()):
                    self.kept, self._result = list(edges), result
                    return True
                if len(edges) == len(self.kept) + 1 and edges[-1] not in self.against:
                    self.refuted.append(edges[-1])
            return False

        onward = [edge for edge in range(len(instance.missing_edges)) if edge not in self.against]
        _maximal(_maximal([], onward, fits), sorted(self.against), fits)


def survey(problem: LayoutProblem, work: int = WORK, *, timeout: float | None = None) -> Survey:
    """Survey a problem. Reaching a limit is no error, and only leaves some edges undecided."""
    return Survey(problem, work, Deadline.after(timeout))


def _against(instance: Instance) -> frozenset[int]:
    """Choose the edges that are to run against the flow.

    The choice is greedy. Then each edge that lost gets a turn to go first, and that order stays if fewer lose
    by it.
    """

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
    """Return the kept edges with each further edge that fits, taken in their order."""
    if not more or fits([*kept, *more]):
        return [*kept, *more]
    if len(more) == 1:
        return kept
    half = len(more) // 2
    return _maximal(_maximal(kept, more[:half], fits), more[half:], fits)


def _floats(point: Point) -> XY:
    return point.x / point.w, point.y / point.w
