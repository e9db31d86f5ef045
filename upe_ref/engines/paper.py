"""The engine ``paper``: the paper's own algorithm, which is in the package ``upe_ref.paper``.

It runs with all repairs of the errata, and with our sharper bound on gate words.
"""

from upe_ref.engines.auto import borrowed_no
from upe_ref.engines.interface import Answer, Options
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, Stats
from upe_ref.paper.algorithm import RunResult, run
from upe_ref.paper.s2_problem import connected_pieces
from upe_ref.paper.solution import plan, stacked


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    """Decide each component of G. A yes is drawn from the tables, and a no gets ``auto``'s refutation."""
    pieces = connected_pieces(instance)
    results: list[RunResult] = []
    for piece in pieces:
        results.append(run(piece, budget=budget, stats=stats))
        if not results[-1].extendable:
            return borrowed_no("paper", instance, options, budget)
    return Answer("paper", lambda: stacked(instance, pieces, [plan(result) for result in results]))
