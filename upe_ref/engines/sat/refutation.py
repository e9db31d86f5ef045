"""The SAT engine's refutations, as certificates/clauses.md specifies them.

Deciding records no proof. The clauses that turned out unsatisfiable are solved again here, with one.
"""

from bisect import bisect_left

from upe_ref.engines.sat.cadical import Cadical
from upe_ref.engines.sat.engine import NotPlanar, Unsatisfiable
from upe_ref.engines.sat.formula import Formula
from upe_ref.engines.sat.orders import Clause
from upe_ref.engines.sat.planarity import subdivision
from upe_ref.engines.sat.trimming import trimmed
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Json
from upe_ref.model.instance import Instance


def kuratowski_refutation(instance: Instance, found: NotPlanar, budget: Budget) -> Json:
    names = dict(enumerate(instance.drawn.vertices))
    names |= enumerate(instance.missing_vertices, len(instance.skeleton.points))
    paths = [
        [names[node] for node in thread if node in names] for thread in subdivision(found.threads, budget)
    ]
    return {"kind": "kuratowski", "paths": paths}


def clausal_refutation(instance: Instance, found: Unsatisfiable, budget: Budget) -> Json:
    formula = found.formula
    with Cadical(budget, with_proof=True) as solver:
        solver.add(found.clauses)
        if solver.solve(formula.variables):
            raise AssertionError("the SAT solver satisfied clauses that it had refuted")
        proof = trimmed(found.clauses, solver.proof())
    inputs = [name for name, step in proof.items() if not step.hints]
    lemmas = [name for name, step in proof.items() if step.hints]
    clause_number = {name: number for number, name in enumerate(inputs + lemmas)}
    used = sorted({abs(literal) for step in proof.values() for literal in step.clause})
    renumbered = {sign * old: sign * new for new, old in enumerate(used, 1) for sign in (1, -1)}

    def written(clause: Clause) -> list[int]:
        return [renumbered[literal] for literal in clause]

    below = [pair for variable, *pair in formula.below.pairs() if variable in renumbered]
    left = [pair for variable, *pair in formula.left.pairs() if variable in renumbered]
    curve_number = {curve: number for number, curve in enumerate(sorted({c for pair in left for c in pair}))}
    heights = _heights(instance, formula)
    curves = _curves(instance, formula)
    paths = len(formula.scope.paths)
    # A path that is compared with nothing may still be needed for the fact that it rises.
    compared = {height for pair in below for height in pair}
    for path, (tail, head) in enumerate(formula.curves[:paths]):
        if {formula.height[tail], formula.height[head]} <= compared:
            curve_number.setdefault(path, len(curve_number))
    return {
        "kind": "clauses",
        "curves": [curves[curve] for curve in curve_number],
        "variables": [
            *(["below", heights[lower], heights[upper]] for lower, upper in below),
            *(["left", curve_number[one], curve_number[other]] for one, other in left),
        ],
        "inputs": [written(proof[name].clause) for name in inputs],
        "steps": [[written(proof[n].clause), [*map(clause_number.get, proof[n].hints)]] for n in lemmas],
    }


def _heights(instance: Instance, formula: Formula) -> list[str | int]:
    level = instance.skeleton.level
    names = [instance.missing_vertices[node - len(level)] for node in formula.scope.missing]
    return [*names, *sorted({level[node] for node in formula.scope.drawn})]


def _curves(instance: Instance, formula: Formula) -> list[Json]:
    scope, edge_of, names = formula.scope, instance.skeleton.edge_of, list(instance.drawn.vertices)
    curves: list[Json] = [{"path": list(path.edges)} for path in scope.paths]
    curves += [
        {"segment": [edge_of[wall], wall - bisect_left(edge_of, edge_of[wall])]} for wall in scope.walls
    ]
    return curves + [{"point": names[scope.drawn[point.tail]]} for point in formula.curves[len(curves) :]]
