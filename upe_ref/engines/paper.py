"""``--engine paper``: the algorithm as printed, with the repairs of the errata. Its code is in ``paper/``."""

from upe_ref.engines.auto import borrowed_no
from upe_ref.engines.interface import Answer, Options
from upe_ref.model.budget import Budget
from upe_ref.model.instance import Instance
from upe_ref.model.stats import Stats
from upe_ref.paper.algorithm import run
from upe_ref.paper.plans import plan
from upe_ref.paper.premises import connected_pieces, stacked
from upe_ref.paper.stages import RunResult


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    pieces = connected_pieces(instance)
    outcomes: list[RunResult] = []
    for piece in pieces:
        outcomes.append(run(piece, budget=budget, stats=stats))
        if not outcomes[-1].extendable:
            return borrowed_no("paper", instance, options, budget)
    return Answer("paper", lambda: stacked(instance, pieces, [plan(outcome) for outcome in outcomes]))
