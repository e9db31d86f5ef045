"""``--engine auto``. It changes engines by counted work and not by time, so that runs repeat."""

from contextlib import suppress

from upe_ref.engines.dp import engine as dp
from upe_ref.engines.interface import Answer, Options
from upe_ref.engines.sat import engine as sat
from upe_ref.engines.sat.cadical import NotInstalledError
from upe_ref.engines.sat.formula import TooLargeError
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.drawing import Json
from upe_ref.model.instance import Instance
from upe_ref.setup.paths import components, impossible_path, missing_ends, missing_paths
from upe_ref.setup.reduction import Reduction

_WORK_FOR_ANY_INSTANCE = 200

_FEW_VERTICES = 4

_PAIRS_PER_UNIT = 16

_WORK_PER_ARC = 10

_LEAST_PER_VERTEX = 40

_MORE_FOR_TABLES = 20


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    """The dynamic program while it is quick, then SAT, and back again if SAT is not to be had."""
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
    """With few missing vertices, tables stay narrow and are worth several times the cost of a formula.

    With more they may explode, so the try costs only a fraction of a formula. In a large drawing that is
    the formula of each component, not that of the whole. A try that would hardly get anywhere is not made.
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
    """Tables are written without the shortcuts that made deciding quick. If too wide, SAT refutes."""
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
    """The no of an engine that leaves no proof. The refutation is that of ``auto``, which must agree."""

    def refutation(compact: bool) -> Json:
        return _agreeing(engine, answer(instance, options, budget, Stats()), compact)

    return Answer(engine, refutation=refutation)


def _agreeing(engine: str, other: Answer, compact: bool) -> Json:
    if other.refutation is None:
        raise AssertionError(f"the {engine} engine says no, but the {other.engine} engine says yes")
    return other.refutation(compact)
