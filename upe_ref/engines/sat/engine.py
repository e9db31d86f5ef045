"""The engine ``sat`` from end to end: reduce the missing part, split it into scopes, and solve each."""

from upe_ref.engines.interface import Answer, Options
from upe_ref.engines.sat.cadical import Cadical, require_pysat
from upe_ref.engines.sat.embedding import UpwardOrders, orders_from_embedding
from upe_ref.engines.sat.formula import Assignment, Formula
from upe_ref.engines.sat.planarity import NodePath, is_planar
from upe_ref.engines.sat.refutation import NotPlanar, Unsatisfiable, clausal_refutation, kuratowski_refutation
from upe_ref.engines.sat.scopes import Scope, scopes
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.plan import Plan
from upe_ref.setup.arrangement import Arrangement, Sketch
from upe_ref.setup.paths import impossible_path, missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.setup.strips import Decomposition


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    """Decide by satisfiability, which raises NotInstalledError if python-sat is missing."""
    if path := impossible_path(instance):
        return Answer("sat", refutation=lambda _: path.refutation())
    engine = SatEngine(instance, options.max_pairs, budget)
    found = engine.decide()
    if isinstance(found, list):
        return Answer("sat", plan=lambda: engine.plan(found))
    if isinstance(found, NotPlanar):
        return Answer("sat", refutation=lambda _: kuratowski_refutation(instance, found, budget))
    return Answer("sat", refutation=lambda _: clausal_refutation(instance, found, budget))


_EMBED_FROM = 60
"""A scope with nothing drawn and at least so many paths first gets a search for an upward embedding. That
avoids a large formula for a yes, and is wasted on a no.
"""


class SatEngine:
    """The algorithm for an instance that has no impossible path."""

    def __init__(self, instance: Instance, max_pairs: int, budget: Budget) -> None:
        require_pysat()
        self._instance, self._max_pairs, self._budget = instance, max_pairs, budget
        self._decomposition = Decomposition(instance.skeleton)
        self._reduction = Reduction(missing_paths(instance), len(instance.skeleton.points))

    def decide(self) -> list[Assignment | UpwardOrders] | NotPlanar | Unsatisfiable:
        """Return the orders of every scope, or else the reason why one scope has none."""
        assignments: list[Assignment | UpwardOrders] = []
        for scope in scopes(self._decomposition, self._reduction.paths):
            if not is_planar(node_paths := self._node_paths(scope), self._budget):
                return NotPlanar(node_paths)
            embeds = not scope.drawn and len(scope.paths) >= _EMBED_FROM
            found = (embeds and orders_from_embedding(scope.paths, self._budget)) or self._solve(scope)
            if isinstance(found, Unsatisfiable):
                return found
            assignments.append(found)
        return assignments

    def plan(self, assignments: list[Assignment | UpwardOrders]) -> Plan:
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

    def _solve(self, scope: Scope) -> Assignment | Unsatisfiable:
        """Solve the formula, adding the transitivity that each model violates until none does (Lemma 3)."""
        formula = Formula(scope, self._instance.skeleton, self._max_pairs, self._budget)
        with Cadical(self._budget) as solver:
            solver.add(formula.clauses())
            while model := solver.solve(formula.variables):
                assignment = Assignment(formula, model, self._budget)
                if not (violated := assignment.violated()):
                    return assignment
                solver.add(violated)
            return Unsatisfiable(formula, solver.clauses)
