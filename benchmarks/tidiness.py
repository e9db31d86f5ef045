"""How large missing parts are drawn: python -m benchmarks.tidiness [FOLDER]

The instances are our own, or those of the folder: FAMILY-N-SEED.json, each with its planted drawing as a
certificate in FAMILY-N-SEED.planted.json.
"""

import json
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import upe_ref
from benchmarks.measuring import table, timed
from benchmarks.planted import FAMILIES, bends_per_new_edge, new_length, planted
from upe_ref.checking import check_without_limits
from upe_ref.model.drawing import Drawing
from upe_ref.model.instance import Instance

SIZES, SEEDS = (150, 400, 1000), 3


def cases(family: str, size: int, folder: Path | None) -> Iterator[tuple[Instance, Drawing]]:
    for seed in range(SEEDS):
        if folder is None:
            yield planted(family, size, seed)
            continue
        data, known = (
            json.loads((folder / f"{family}-{size}-{seed}{end}").read_text())
            for end in (".json", ".planted.json")
        )
        whole = {**data, "drawn": known["drawing"], "missing": {"vertices": [], "edges": []}}
        yield Instance.from_json(data), Instance.from_json(whole).drawn


def figures(instance: Instance, known: Drawing) -> tuple[float, float, float, float]:
    deciding, result = timed(partial(upe_ref.solve, instance))
    drawing_time, drawing = timed(lambda: result.drawing)
    if drawing is None or not check_without_limits(instance, result.certificate()).valid:
        raise AssertionError("a planted instance got no valid drawing")
    ratio = new_length(instance, drawing) / new_length(instance, known)
    return ratio, bends_per_new_edge(instance, drawing), deciding, deciding + drawing_time


def row(family: str, size: int, folder: Path | None) -> tuple[object, ...]:
    ratio, *rest = map(max, zip(*(figures(*case) for case in cases(family, size, folder)), strict=True))
    return family, size, "" if family == "blank" else ratio, *rest


if __name__ == "__main__":
    source = Path(sys.argv[1]) if sys.argv[1:] else None
    head = [
        "Family",
        "n",
        "Length against planted",
        "Bends per new edge",
        "Seconds to decide",
        "With drawing",
    ]
    table(f"The worst of {SEEDS} seeds", head, (row(f, n, source) for f in FAMILIES for n in SIZES))
