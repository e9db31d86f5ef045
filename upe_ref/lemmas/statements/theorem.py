"""The main theorem: the paper's algorithm from end to end, against the sweep."""

from functools import partial

from upe_ref.lemmas.case import Case
from upe_ref.lemmas.statement import Fails, Findings, Seen, Statement
from upe_ref.paper import steps
from upe_ref.paper.repairs import AS_PRINTED, REPAIRED, Repair


def main_theorem(case: Case, *, repairs: Repair) -> Findings:
    if case.induced and case.induced.k:
        outcome = case.outcome(repairs)
        said, wanted = ("yes" if answer else "no" for answer in (outcome.extendable, case.extendable))
        yield said == wanted or Fails(f"the sweep says {wanted}, and the paper's algorithm says {said}")
        events = {
            said: True,
            "equal heights": steps.ties(case.induced),
            "yes in several faces": len(outcome.matching) > 1,
            "yes in the outer face": any(attempt.branch for attempt in outcome.matching),
            "yes with a vertex on the slit": any(a.branch and a.branch.order for a in outcome.matching),
        }
        yield from (Seen(event) for event, occurred in events.items() if occurred)


STATEMENTS = [
    Statement(
        "main-theorem",
        "7, thm:main",
        "With the repairs, the paper's algorithm, run from end to end, gives the same verdict as the sweep.",
        "mixed",
        partial(main_theorem, repairs=REPAIRED),
        ("It does so as printed.", partial(main_theorem, repairs=AS_PRINTED)),
    ),
    Statement(
        "main-theorem-time",
        "7, thm:main",
        "The problem can be solved in time k^O(k^3) times a polynomial.",
        untestable="no finite run can contradict a running time with unnamed constants",
    ),
]
