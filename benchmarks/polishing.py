"""Measure what polishing costs and saves on the yeses of the corpus: python -m benchmarks.polishing"""

from functools import partial
from statistics import median

import upe_ref
from benchmarks.measuring import table, timed
from upe_ref.conform import corpus
from upe_ref.layout.polishing import polished
from upe_ref.model.drawing import Drawing
from upe_ref.model.plan import Plan
from upe_ref.witness import realize


def drawn(instance: upe_ref.Instance, plan: Plan, polish: bool) -> Drawing:
    drawing = realize(instance, plan)
    return polished(instance, drawing) if polish else drawing


def row(results: list[upe_ref.Result], polish: bool) -> tuple[object, ...]:
    runs = [timed(partial(drawn, r.instance, r.plan, polish)) for r in results if r.plan]
    seconds = [time for time, _ in runs]
    bends = sum(len(edge.bends) for _, drawing in runs for edge in drawing.edges)
    old_bends = sum(len(edge.bends) for result in results for edge in result.instance.drawn.edges)
    return polish, len(runs), median(seconds), max(seconds), bends - old_bends


if __name__ == "__main__":
    yeses = [upe_ref.solve(upe_ref.Instance.from_json(c.instance)) for c in corpus() if c.extendable]
    head = ["Polished", "Cases", "Median seconds", "Most seconds", "New bends"]
    table("Polishing", head, [row(yeses, False), row(yeses, True)])
