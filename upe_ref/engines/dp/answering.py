"""The dynamic program as an engine."""

from upe_ref.engines.dp.engine import DynamicProgram
from upe_ref.engines.dp.refutation import table_refutation
from upe_ref.engines.interface import Answer, Options
from upe_ref.model.budget import Budget
from upe_ref.model.instance import Instance
from upe_ref.model.stats import Stats
from upe_ref.setup.paths import impossible_path


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    if path := impossible_path(instance):
        return Answer("dp", refutation=lambda _: path.refutation())
    program = DynamicProgram(
        instance, budget, stats, traced=not options.decide_only, use_classes=options.classes
    )
    found = program.decide()
    if isinstance(found, list):
        return Answer("dp", plan=lambda: program.plan(found))
    return Answer("dp", refutation=lambda compact: table_refutation(program, found, compact))
