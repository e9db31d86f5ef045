"""The default engine, which gives ``dp`` a small budget of work and turns to ``sat`` when that is spent.

The dynamic program is faster while its tables stay narrow, but it is hard to tell beforehand whether they
will. So it gets a budget that is scaled to the size of the SAT formula. Work is counted and not timed, so
every machine makes the same choice. The constants below affect only speed and the kind of refutation.
"""

from contextlib import suppress

from upe_ref.engines.dp import engine as dp
from upe_ref.engines.interface import Answer, Options
from upe_ref.engines.sat import engine as sat
from upe_ref.engines.sat.cadical import NotInstalledError
from upe_ref.engines.sat.formula import TooLargeError
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.drawing import Json
from upe_ref.setup.paths import components, impossible_path, missing_ends, missing_paths
from upe_ref.setup.reduction import Reduction

_WORK_FOR_ANY_INSTANCE = 200
"""The dynamic program gets this much work on top of its share, so that tiny instances rarely need SAT."""

_FEW_VERTICES = 4
"""With at most so many missing vertices, tables stay narrow and ``dp`` gets a unit for every pair."""

_PAIRS_PER_UNIT = 16
"""With more vertices, ``dp`` gets one unit for so many pairs.

A larger number wastes less on a try that fails.
"""

_WORK_PER_ARC = 10
"""In a large drawing, ``dp`` gets at most this much for each arc, besides the pairs within components."""

_LEAST_PER_VERTEX = 40
"""With less work than this for each missing vertex, ``dp`` would rarely finish, so it is not tried."""

_MORE_FOR_TABLES = 20
"""Writing the tables of a no may cost so many times the budget for deciding, before SAT refutes instead."""


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    """Try ``dp`` within its budget, then ``sat``, and then ``dp`` with no budget if ``sat`` cannot run."""
    if not instance.skeleton.connected:
        return sat.answer(instance, options, budget, stats)
    if work := work_allowed(instance):
        with suppress(OverBudgetError), budget.at_most(work):
            return _bounded(dp.answer(instance, options, budget, stats), instance, options, budget, work)
    budget.spend(0)  # It may be the caller's own limit that was reached.
    with suppress(NotInstalledError, TooLargeError):
        return sat.answer(instance, options, budget, stats)
    return dp.answer(instance, options, budget, stats)


def work_allowed(instance: Instance) -> int:
    """Return the budget of the dynamic program, or 0 if it should not be tried.

    The measure is the number of pairs of a missing edge and an arc, which is about the size of the formula.
    With few missing vertices, the budget is several times the cost of that formula. With more, the tables may
    explode, so the try may cost only a fraction of it. In a large drawing the SAT engine writes a small
    formula for each component, so the budget is also capped by the size of those.
    """
    pairs, first = len(instance.missing_edges) * len(instance.arcs), len(instance.skeleton.points)
    if len(instance.missing_vertices) > _FEW_VERTICES and not impossible_path(instance):
        paths = Reduction(missing_paths(instance), first).paths
        if (vertices := len(missing_ends(paths, first))) > _FEW_VERTICES:
            within = sum(len(component) ** 2 for component in components(paths, first))
            pairs = min(pairs // _PAIRS_PER_UNIT, within + _WORK_PER_ARC * len(instance.arcs))
            if _WORK_FOR_ANY_INSTANCE + pairs < _LEAST_PER_VERTEX * vertices:
                return 0
    return _WORK_FOR_ANY_INSTANCE + pairs


def _bounded(found: Answer, instance: Instance, options: Options, budget: Budget, work: int) -> Answer:
    """Limit the work of writing a refutation by tables, and refute by SAT beyond the limit.

    Tables are written without the shortcuts that made deciding quick, so they can be far wider.
    """
    if (by_tables := found.refutation) is None:
        return found

    def refutation(compact: bool) -> Json:
        with suppress(OverBudgetError), budget.at_most(_MORE_FOR_TABLES * work):
            return by_tables(compact)
        with suppress(NotInstalledError, TooLargeError):
            return _agreeing("dp", sat.answer(instance, options, budget, Stats()), compact)
        return by_tables(compact)

    return found._replace(refutation=refutation)


def borrowed_no(engine: str, instance: Instance, options: Options, budget: Budget) -> Answer:
    """Return the no of an engine that has no refutations of its own.

    ``auto`` supplies one, and must agree.
    """

    def refutation(compact: bool) -> Json:
        return _agreeing(engine, answer(instance, options, budget, Stats()), compact)

    return Answer(engine, refutation=refutation)


def _agreeing(engine: str, other: Answer, compact: bool) -> Json:
    """Return the other engine's refutation. If that engine says yes, one of the two has a bug."""
    if other.refutation is None:
        raise AssertionError(f"the {engine} engine says no, but the {other.engine} engine says yes")
    return other.refutation(compact)
