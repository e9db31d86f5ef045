"""The paper's own engine, each time without one of the repairs that change a verdict."""

from functools import partial

from upe_ref import Instance
from upe_ref.paper.algorithm import Settings, run
from upe_ref.paper.choices import USUAL_CHOICES
from upe_ref.paper.repairs import REPAIR_NAMES, REPAIRED, Repair

ROOTS = 5
"""How many leaves can be the root, in each of the errata that concern a transition."""


def paper_engine(repairs, data, choices=USUAL_CHOICES):
    return run(Instance.from_json(data), Settings(repairs, choices)).extendable


PAPER_SOLVERS = {
    name: partial(paper_engine, REPAIRED & ~repair)
    for name, repair in REPAIR_NAMES.items()
    if repair is not Repair.CONDITION_15
}
