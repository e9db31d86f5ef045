"""The lemma laboratory: the paper's statements as programs, and a search for counterexamples.

The names in ``__all__`` are for conjectures of your own; docs/lemmas.md shows how.
"""

from upe_ref.lemmas.brute.solutions import Solution
from upe_ref.lemmas.case import Case, FaceCase
from upe_ref.lemmas.statement import Bound, Fails, conjecture
from upe_ref.lemmas.tally import verify
from upe_ref.paper.records import PartialSolution
from upe_ref.paper.regions import Region

__all__ = [
    "Bound",
    "Case",
    "FaceCase",
    "Fails",
    "PartialSolution",
    "Region",
    "Solution",
    "conjecture",
    "verify",
]
