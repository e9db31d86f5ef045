"""Satisfiability as an engine."""

from upe_ref.engines.interface import Answer, Options
from upe_ref.engines.sat.engine import NotPlanar, SatEngine
from upe_ref.engines.sat.refutation import clausal_refutation, kuratowski_refutation
from upe_ref.model.budget import Budget
from upe_ref.model.instance import Instance
from upe_ref.model.stats import Stats
from upe_ref.setup.paths import impossible_path


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    if path := impossible_path(instance):
        return Answer("sat", refutation=lambda _: path.refutation())
    engine = SatEngine(instance, options.max_pairs, budget)
    found = engine.decide()
    if isinstance(found, list):
        return Answer("sat", plan=lambda: engine.plan(found))
    if isinstance(found, NotPlanar):
        return Answer("sat", refutation=lambda _: kuratowski_refutation(instance, found, budget))
    return Answer("sat", refutation=lambda _: clausal_refutation(instance, found, budget))
