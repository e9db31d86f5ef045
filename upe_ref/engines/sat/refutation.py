"""The two refutations of the SAT engine, as certificates/clauses.md specifies them.

A scope that is not planar is refuted by a Kuratowski subgraph. Otherwise its clauses are unsatisfiable.
Deciding records no proof, so they are solved again here while CaDiCaL writes one in the LRAT format. The
proof is then trimmed to the clauses that the empty clause depends on, and only their variables and curves are
declared.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import count, filterfalse
from typing import NamedTuple

from upe_ref.engines.sat.cadical import Cadical, Clause
from upe_ref.engines.sat.formula import Formula
from upe_ref.engines.sat.planarity import NodePath, subdivision
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Json


class NotPlanar(NamedTuple):
    """The paths and drawn segments of a scope that has no planar drawing at all."""

    paths: list[NodePath]


class Unsatisfiable(NamedTuple):
    """A formula that has no model."""

    formula: Formula
    clauses: list[Clause]
    """The clauses of the formula, and those of transitivity that were added."""


def kuratowski_refutation(instance: Instance, found: NotPlanar, budget: Budget) -> Json:
    """Write the refutation of kind "kuratowski". It names vertices only, so bends are left out."""
    names = dict(enumerate(instance.drawn.vertices))
    names |= enumerate(instance.missing_vertices, len(instance.skeleton.points))
    paths = [[names[node] for node in path if node in names] for path in subdivision(found.paths, budget)]
    return {"kind": "kuratowski", "paths": paths}


def clausal_refutation(instance: Instance, found: Unsatisfiable, budget: Budget) -> Json:
    """Write the refutation of kind "clauses"."""
    formula = found.formula
    with Cadical(budget, with_proof=True) as solver:
        solver.add(found.clauses)
        if solver.solve(formula.pairs):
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
    """Return the name in a certificate of each item of the vertical order."""
    level = instance.skeleton.level
    names = [instance.missing_vertices[node - len(level)] for node in formula.scope.missing]
    return [*names, *sorted({level[node] for node in formula.scope.drawn})]


def _curves(instance: Instance, formula: Formula) -> list[Json]:
    """Return the description in a certificate of each item of the left-to-right order."""
    scope, edge_of, names = formula.scope, instance.skeleton.edge_of, list(instance.drawn.vertices)
    curves: list[Json] = [{"path": list(path.edges)} for path in scope.paths]
    curves += [
        {"segment": [edge_of[wall], wall - bisect_left(edge_of, edge_of[wall])]} for wall in scope.walls
    ]
    return curves + [{"point": names[scope.drawn[point.tail]]} for point in formula.curves[len(curves) :]]


class ProofStep(NamedTuple):
    """A clause of a proof."""

    clause: Clause
    hints: list[int]
    """The numbers of the clauses from which it follows by unit propagation. An input clause has none."""


def trimmed(inputs: Sequence[Clause], proof: Iterable[bytes]) -> dict[int, ProofStep]:
    """Return, by number, the clauses of an LRAT proof that the empty clause needs.

    Each comes after its hints.

    A line of the proof is a number, a clause, 0, the numbers of its hints, and 0. Deletions are skipped, and
    only the lines that are needed are parsed.
    """
    lemmas: dict[int, bytes] = {}
    for line in proof:
        word, _, rest = line.partition(b" ")
        if not rest.startswith(b"d"):
            lemmas[last := int(word)] = rest
            if rest.startswith(b"0"):
                break
    else:
        raise AssertionError("the SAT solver's proof does not end in a conflict")
    # An input takes the next number, and so does a lemma that shortens it at once.
    given = dict(zip(filterfalse(lemmas.__contains__, count(1)), inputs, strict=False))
    steps, needed = {}, {last}
    for name in reversed(lemmas):
        if name in needed:
            numbers = [*map(int, lemmas[name].split())]
            end = numbers.index(0)
            steps[name] = ProofStep(numbers[:end], numbers[end + 1 : -1])
            needed.update(steps[name].hints)
    steps |= {name: ProofStep(given[name], []) for name in needed - steps.keys()}
    for step in steps.values():
        _end_at_conflict(step, steps)
    return {name: steps[name] for name in sorted(steps)}


def _end_at_conflict(step: ProofStep, steps: dict[int, ProofStep]) -> None:
    """Drop the hints after the first that is false. LRAT allows such hints, but a certificate does not."""
    false = set(step.clause)
    for used, hint in enumerate(step.hints, 1):
        for literal in steps[hint].clause:
            if literal not in false:
                false.add(-literal)
                break
        else:
            del step.hints[used:]
