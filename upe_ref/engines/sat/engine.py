"""The SAT engine from end to end: set aside what is easy, split the rest, and solve each scope."""

from typing import NamedTuple

from upe_ref.engines.sat.assignment import Assignment
from upe_ref.engines.sat.cadical import Cadical, require_pysat
from upe_ref.engines.sat.floating import Floating, floated
from upe_ref.engines.sat.formula import Formula
from upe_ref.engines.sat.orders import Clause
from upe_ref.engines.sat.planarity import Thread, is_planar
from upe_ref.engines.sat.scopes import Scope, scopes
from upe_ref.model.budget import Budget
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan
from upe_ref.setup.arrangement import Arrangement, Sketch
from upe_ref.setup.paths import missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.setup.strips import Decomposition

_EMBED_FROM = 60
"""With so many paths and nothing drawn, an embedding is looked for before the formula is written."""


class NotPlanar(NamedTuple):
    threads: list[Thread]


class Unsatisfiable(NamedTuple):
    formula: Formula
    clauses: list[Clause]
    """Those of the formula, and the transitivity that was added."""


class SatEngine:
    """For an instance with no impossible path."""

    def __init__(self, instance: Instance, max_pairs: int, budget: Budget) -> None:
        require_pysat()
        self._instance, self._max_pairs, self._budget = instance, max_pairs, budget
        self._decomposition = Decomposition(instance.skeleton)
        self._reduction = Reduction(missing_paths(instance), len(instance.skeleton.points))

    def decide(self) -> list[Assignment | Floating] | NotPlanar | Unsatisfiable:
        assignments: list[Assignment | Floating] = []
        for scope in scopes(self._decomposition, self._reduction.paths):
            if not is_planar(threads := self._threads(scope), self._budget):
                return NotPlanar(threads)
            embeds = not scope.drawn and len(scope.paths) >= _EMBED_FROM
            found = (embeds and floated(scope.paths, self._budget)) or self._solve(scope)
            if isinstance(found, Unsatisfiable):
                return found
            assignments.append(found)
        return assignments

    def plan(self, assignments: list[Assignment | Floating]) -> Plan:
        sketch = Sketch(self._instance, self._decomposition.strips)
        for assignment in assignments:
            assignment.draw(sketch)
        arrangement = Arrangement(sketch)
        self._reduction.restore(arrangement)
        return arrangement.plan()

    def _threads(self, scope: Scope) -> list[Thread]:
        arcs = self._instance.missing_arcs
        paths = [(path.tail, *(arcs[edge][1] for edge in path.edges)) for path in scope.paths]
        return [*paths, *(self._instance.skeleton.segments[wall] for wall in scope.walls)]

    def _solve(self, scope: Scope) -> Assignment | Unsatisfiable:
        formula = Formula(scope, self._instance.skeleton, self._max_pairs, self._budget)
        with Cadical(self._budget) as solver:
            solver.add(formula.clauses())
            while model := solver.solve(formula.variables):
                assignment = Assignment(formula, model, self._budget)
                if not (lacking := assignment.lacking()):
                    return assignment
                solver.add(lacking)
            return Unsatisfiable(formula, solver.clauses)
