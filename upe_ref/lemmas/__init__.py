"""The lemma laboratory: the paper's statements as programs, and a search for counterexamples.

A *statement* is a claim together with a check, which is given a *case* (an instance, with its faces, regions
and solutions on demand) and yields a *finding* each time that the premises are met. A search runs the check
on numbered cases and adds up a tally. The definitions that the checks speak of are those of
``upe_ref.paper``, and the truth comes from brute force. docs/lemmas.md is the manual.

The modules, in reading order:

==================  ============================================================================
``case``            What a check is given.
``statement``       Statements and findings; running a check on one case, and the tally.
``statements``      The catalogue of the paper's statements, by section.
``brute_force``     All solutions and partial solutions in a face, by backtracking.
``arrangements``    Curves through strips, and the planar orders of some curves, for brute force.
``sources``         The random instances, made so that they meet the premises of statements.
``own_cases``       The user's own instances, from a folder or a .jsonl file.
``lookup``          From a name, a LaTeX label or a user's file to a statement.
``search``          The search over cases, shrinking, and checkpoints.
``running``         One search from its options to its report, and ``search_lemma``.
``counterexample``  Saving a counterexample with its certificate and picture.
``results``         The recorded run in results.json, and how it is shown.
``strategies``      The sources as Hypothesis strategies.
==================  ============================================================================

The names in ``__all__`` are public, for conjectures of your own.
"""

from upe_ref.lemmas.brute_force import Solution
from upe_ref.lemmas.case import Case, FaceCase, OuterFace
from upe_ref.lemmas.running import search_lemma
from upe_ref.lemmas.statement import Bound, Fails, conjecture, verify
from upe_ref.paper.s5_records import PartialSolution
from upe_ref.paper.s5_regions import Region

__all__ = [
    "Bound",
    "Case",
    "FaceCase",
    "Fails",
    "OuterFace",
    "PartialSolution",
    "Region",
    "Solution",
    "conjecture",
    "search_lemma",
    "verify",
]
