"""What polishing costs and saves on the yes cases of the corpus: python -m benchmarks.polishing"""

from functools import partial
from statistics import median

import upe_ref
from benchmarks.run import table, timed
from upe_ref.certify.witness import realize
from upe_ref.conform import corpus


def row(results: list[upe_ref.Result], polish: bool) -> tuple[object, ...]:
    runs = [timed(partial(realize, r.instance, r.plan, polish=polish)) for r in results if r.plan]
    seconds = [time for time, _ in runs]
    bends = sum(len(edge.bends) for _, drawing in runs for edge in drawing.edges)
    old_bends = sum(len(edge.bends) for result in results for edge in result.instance.drawn.edges)
    return polish, len(runs), median(seconds), max(seconds), bends - old_bends


if __name__ == "__main__":
    yeses = [upe_ref.solve(upe_ref.Instance.from_json(c.instance)) for c in corpus() if c.extendable]
    head = ["Polished", "Cases", "Median seconds", "Most seconds", "New bends"]
    table("Polishing", head, [row(yeses, False), row(yeses, True)])
