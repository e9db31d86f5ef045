"""The engine ``sat`` from end to end: reduce the missing part, split it into scopes, and solve each.

A small scope goes straight to its formula. The formula of a large scope is costly, so it comes last:

1. A *quick test* may find an extension. There is one for a scope with nothing drawn (``embedding``), and one
   for a scope with no missing vertex (``levels``). Neither can prove a no.
2. The formula of a small part may give a refutation (``parts``).
3. The formula of the whole scope decides.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from upe_ref.engines.interface import Answer, Options
from upe_ref.engines.sat.cadical import Cadical, require_pysat
from upe_ref.engines.sat.embedding import UpwardOrders, orders_from_embedding
from upe_ref.engines.sat.formula import Assignment, Formula, TooLargeError, refuse_too_large
from upe_ref.engines.sat.levels import LevelOrders, orders_from_levels
from upe_ref.engines.sat.parts import Parts
from upe_ref.engines.sat.planarity import NodePath, is_planar
from upe_ref.engines.sat.refutation import NotPlanar, Unsatisfiable, clausal_refutation, kuratowski_refutation
from upe_ref.engines.sat.scopes import Scope, scopes
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import Node
from upe_ref.setup.arrangement import Arrangement, Sketch
from upe_ref.setup.paths import components, impossible_path, missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.setup.strips import Decomposition

Orders = Assignment | UpwardOrders | LevelOrders
"""An extension of one scope, in a form that can be added to a sketch."""

_LARGE_FROM = 60
"""A scope with at least so many paths is large. Below that, its formula costs little more than a shortcut."""

_PAIRS_PER_WINDOW_UNIT, _PAIRS_PER_THINNING_UNIT = 12, 2
"""Windows get one unit of work for so many pairs of the formula, which itself takes a unit for every two or
three. On a yes their work is wasted. Thinning gets more, because it runs only when a no is likely.
"""


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    """Decide by satisfiability, which raises NotInstalledError if python-sat is missing."""
    if path := impossible_path(instance):
        return Answer("sat", refutation=lambda _: path.refutation())
    return _answer(instance, options.max_pairs, budget, large_formulas=True)


def answer_by_shortcuts(instance: Instance, max_pairs: int, budget: Budget) -> Answer | None:
    """Decide an instance with no impossible path, or return None if a large scope needs its whole formula."""
    with suppress(_NoShortcutError):
        return _answer(instance, max_pairs, budget, large_formulas=False)
    return None


class _NoShortcutError(Exception):
    """Only the formula of a large scope could decide, and the caller has ruled that out."""


def _answer(instance: Instance, max_pairs: int, budget: Budget, *, large_formulas: bool) -> Answer:
    engine = SatEngine(instance, max_pairs, budget)
    found = engine.decide(large_formulas=large_formulas)
    if isinstance(found, list):
        return Answer("sat", plan=lambda: engine.plan(found))
    if isinstance(found, NotPlanar):
        return Answer("sat", refutation=lambda _: kuratowski_refutation(instance, found, budget))
    return Answer("sat", refutation=lambda _: clausal_refutation(instance, found, budget))


def refute_near(
    instance: Instance, suspects: Sequence[Node], work: int, max_pairs: int, budget: Budget
) -> Answer | None:
    """Look for a no in windows round some nodes, with at most so much work. None leaves the verdict open.

    The instance must have no impossible path.
    """
    skeleton = instance.skeleton
    everything = Scope(
        missing_paths(instance),
        range(len(skeleton.segments)),
        range(len(skeleton.points)),
        range(len(skeleton.points), instance.node_count),
    )
    windows = Parts(everything, skeleton, budget).windows(suspects)
    found = ScopeSolver(instance, max_pairs, budget).refute_any(windows, work)
    return found and Answer("sat", refutation=lambda _: clausal_refutation(instance, found, budget))


class SatEngine:
    """The algorithm for an instance that has no impossible path."""

    def __init__(self, instance: Instance, max_pairs: int, budget: Budget) -> None:
        self._solver = ScopeSolver(instance, max_pairs, budget)
        self._instance, self._budget = instance, budget
        self._decomposition = Decomposition(instance.skeleton)
        self._reduction = Reduction(missing_paths(instance), len(instance.skeleton.points))

    def decide(self, *, large_formulas: bool) -> list[Orders] | NotPlanar | Unsatisfiable:
        """Return the orders of every scope, or else the reason why one scope has none."""
        assignments: list[Orders] = []
        for scope in scopes(self._decomposition, self._reduction.paths):
            if not is_planar(node_paths := self._node_paths(scope), self._budget):
                return NotPlanar(node_paths)
            is_large = len(scope.paths) >= _LARGE_FROM
            found = self._solver.by_shortcuts(scope) if is_large else None
            if is_large and not found and not large_formulas:
                raise _NoShortcutError
            if isinstance(found := found or self._solver.by_formula(scope), Unsatisfiable):
                return found
            assignments.append(found)
        return assignments

    def plan(self, assignments: list[Orders]) -> Plan:
        """Turn the result of ``decide`` into a plan."""
        sketch = Sketch(self._instance, self._decomposition.strips)
        for assignment in assignments:
            assignment.draw(sketch)
        arrangement = Arrangement(sketch)
        self._reduction.restore(arrangement)
        return arrangement.plan()

    def _node_paths(self, scope: Scope) -> list[NodePath]:
        """Return the scope's paths and drawn segments as sequences of nodes, for the planarity test."""
        arcs = self._instance.missing_arcs
        paths = [(path.tail, *(arcs[edge][1] for edge in path.edges)) for path in scope.paths]
        return [*paths, *(self._instance.skeleton.segments[wall] for wall in scope.walls)]


class ScopeSolver:
    """The ways to decide a scope of one instance, or a part of a scope."""

    def __init__(self, instance: Instance, max_pairs: int, budget: Budget) -> None:
        require_pysat()
        self._whole, self._max_pairs, self._budget = instance.skeleton, max_pairs, budget

    def by_formula(self, scope: Scope) -> Assignment | Unsatisfiable:
        """Solve the formula, adding the transitivity that each model violates until none does (Lemma 3)."""
        formula = Formula(scope, self._whole, self._budget)
        refuse_too_large(scope, formula.pairs, self._max_pairs)
        with Cadical(self._budget) as solver:
            solver.add(formula.clauses())
            while model := solver.solve(formula.pairs):
                assignment = Assignment(formula, model, self._budget)
                if not (violated := assignment.violated()):
                    return assignment
                solver.add(violated)
            return Unsatisfiable(formula, solver.clauses)

    def by_shortcuts(self, scope: Scope) -> Orders | Unsatisfiable | None:
        """Try steps 1 and 2 at the top of this module. None leaves the verdict open."""
        doubted = False
        with suppress(TooLargeError):
            if _has_quick_test(scope):
                if orders := self._quick_test(scope):
                    return orders
                doubted = True
        parts = Parts(scope, self._whole, self._budget)
        pairs = self._pairs(scope)
        windows = parts.windows(end for path in scope.paths for end in (path.tail, path.head))
        if refuted := self.refute_any(windows, pairs // _PAIRS_PER_WINDOW_UNIT):
            return refuted
        # The quick test searched for an embedding only briefly.
        if not scope.drawn and (embedded := orders_from_embedding(scope.paths, self._budget)):
            return embedded
        return self._refute_thinned(parts, pairs // _PAIRS_PER_THINNING_UNIT) if doubted else None

    def refute_any(self, parts: Iterable[Scope], work: int) -> Unsatisfiable | None:
        """Refute the first part that has no extension, if the work allowed gets that far."""
        with suppress(OverBudgetError, TooLargeError), self._budget.at_most(work):
            for part in parts:
                if self._is_doubtful(part) and isinstance(found := self.by_formula(part), Unsatisfiable):
                    return found
        self._budget.spend(0)  # It may be the caller's own limit that was reached.
        return None

    def _refute_thinned(self, parts: Parts, work: int) -> Unsatisfiable | None:
        """Thin the scope until that has cost more than the formula of the rest would, and solve that."""
        thinnest, start = None, self._budget.spent
        with suppress(OverBudgetError), self._budget.at_most(work):
            for thinnest in parts.thinned(self._is_doubtful):
                if self._budget.spent - start > self._pairs(thinnest) // _PAIRS_PER_THINNING_UNIT:
                    break
        self._budget.spend(0)
        with suppress(TooLargeError):
            if thinnest and isinstance(found := self.by_formula(thinnest), Unsatisfiable):
                return found
        return None

    def _pairs(self, scope: Scope) -> int:
        """Return the size of the scope's formula, or of the largest formula allowed if that is less."""
        return min(Formula(scope, self._whole, self._budget).pairs, self._max_pairs)

    def _is_doubtful(self, part: Scope) -> bool:
        """Say whether a part may have no extension, as far as the quick tests can tell."""
        if not part.drawn:
            groups = components(part.paths, len(self._whole.points))
            return not all(orders_from_embedding(group, self._budget, briefly=True) for group in groups)
        return bool(part.missing) or not self._quick_test(part)

    def _quick_test(self, scope: Scope) -> UpwardOrders | LevelOrders | None:
        if scope.drawn:
            return orders_from_levels(scope, self._whole, self._max_pairs, self._budget)
        return orders_from_embedding(scope.paths, self._budget, briefly=True)


def _has_quick_test(scope: Scope) -> bool:
    """Say whether a quick test fits. ``levels`` also compares wall with wall, so walls must not be many."""
    return not scope.drawn or (not scope.missing and len(scope.walls) <= len(scope.paths))
