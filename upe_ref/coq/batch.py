"""Put goals to Coq, any number at a time, since starting Coq costs more than a small proof does.

A run writes up to three files into a temporary folder:

- Evidence.v has an untrusted argument for each goal.
- Claim.v has the instances and the statements, and only after them loads the evidence and proves them.
- Trial.v only computes what the kernel's checkers say. If Claim.v fails, it tells which goals are to blame.

A goal counts as proved only if Coq compiles its theorem, and as refused only if Coq computes that the checker
says false. Any other failure is an error.
"""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from upe_ref.coq import given
from upe_ref.coq.cache import compiled_kernel
from upe_ref.coq.compiler import SourceError, assumptions, compile_file
from upe_ref.coq.terms import Evidence
from upe_ref.model.budget import NEVER, Deadline
from upe_ref.model.drawing import Json

_EVIDENCE_HEADER = """(** Why the claim holds. Nothing here needs to be read or trusted. *)
From Coq Require Import NArith ZArith QArith List.
From Upe Require Import Kernel.
{tables}Import ListNotations.
Open Scope N_scope.
"""
_LOAD_EVIDENCE = "\nFrom Upe Require Evidence.\n"
_NOT_A_TERM = re.compile(r"\.(?![A-Za-z])|ltac|\(\*|\"")
"""This finds the end of a sentence, a tactic, a comment or a string. Text without them declares no axiom."""


class Goal(NamedTuple):
    """A verdict on an instance, with the evidence from which Coq is to prove it."""

    data: Json
    """The instance, as JSON data."""
    extends: bool
    evidence: Evidence

    @property
    def statement(self) -> str:
        return "extendable given" if self.extends else "~ extendable given"


def project(goal: Goal) -> dict[str, str]:
    """Return the two files that prove one goal. Compiling them prints the theorem's assumptions."""
    return {"Evidence.v": _evidence_file([goal]), "Claim.v": given.claim_file(goal.data, goal.extends)}


def proved(goals: Sequence[Goal], deadline: Deadline = NEVER) -> list[bool]:
    """Tell for each goal whether Coq accepts its theorem."""
    if not goals:
        return []
    with _with_evidence(goals, deadline) as coq:
        try:
            _prove(coq, goals, range(len(goals)))
            return [True] * len(goals)
        except SourceError:
            passed = _evaluate(coq, goals)
            if all(passed):
                raise
        if any(passed):
            _prove(coq, goals, [i for i in range(len(goals)) if passed[i]])
        return passed


def accepted(goals: Sequence[Goal], deadline: Deadline = NEVER) -> list[bool]:
    """Tell for each goal whether the kernel's checker accepts its evidence. This states no theorem."""
    with _with_evidence(goals, deadline) as coq:
        return _evaluate(coq, goals)


class _WorkingFolder(NamedTuple):
    path: Path
    kernel: Path
    deadline: Deadline

    def compile(self, name: str, text: str) -> str:
        """Write a file into the folder, compile it, and return what Coq prints."""
        (self.path / name).write_text(text, encoding="utf-8")
        return compile_file(self.path / name, self.kernel, deadline=self.deadline)


@contextmanager
def _with_evidence(goals: Sequence[Goal], deadline: Deadline) -> Iterator[_WorkingFolder]:
    """Provide a temporary folder in which the evidence for the goals is compiled."""
    kernel = compiled_kernel(deadline, _have_tables(goals))
    with tempfile.TemporaryDirectory(prefix="upe-claim-") as folder:
        coq = _WorkingFolder(Path(folder), kernel, deadline)
        coq.compile("Evidence.v", _evidence_file(goals))
        yield coq


def _have_tables(goals: Sequence[Goal]) -> bool:
    return any(goal.evidence.has_tables for goal in goals)


def _evidence_file(goals: Sequence[Goal]) -> str:
    terms = [f"by_evidence {goal.evidence.theorem} ({goal.evidence.term})" for goal in goals]
    if any(_NOT_A_TERM.search(term) for term in terms):
        raise AssertionError("the evidence is more than a term")
    header = _EVIDENCE_HEADER.format(tables="From Upe Require Import TablesKernel.\n" * _have_tables(goals))
    return header + "".join(f"\nDefinition {_argument(i)} := {term}.\n" for i, term in enumerate(terms))


def _prove(coq: _WorkingFolder, goals: Sequence[Goal], chosen: Sequence[int]) -> None:
    """Have Coq prove the chosen goals. SourceError is raised if it refuses any of them."""
    if len(goals) == 1:
        # Listing the assumptions costs more than a small proof does. Those of the kernel were listed when it
        # was compiled, and evidence that is only a term cannot add any.
        text = given.claim_file(goals[0].data, goals[0].extends)
        printed = coq.compile("Claim.v", text.replace("\nPrint Assumptions claim_holds.", "\nCheck verdict."))
        if " ".join(printed.split()) != f"verdict : {goals[0].statement}":
            raise AssertionError(f"Coq did not confirm the theorem: it said {printed[:200]!r}")
        return
    text = _statements(goals, chosen)
    for i in chosen:
        text += (
            f"\nTheorem verdict{i} : Upe.Claim.Goal{i}.claim.\n"
            f"Proof. refine (Upe.Kernel.sound Upe.Evidence.{_argument(i)} Goal{i}.given _).\n"
            "vm_cast_no_check (eq_refl true). Qed.\n"
        )
    uses = "".join(f"let _ := verdict{i} in\n" for i in chosen)
    text += f"Definition verdicts :=\n{uses}tt.\nPrint Assumptions verdicts.\n"
    assumptions(coq.compile("Claim.v", text))


def _evaluate(coq: _WorkingFolder, goals: Sequence[Goal]) -> list[bool]:
    text = _statements(goals, range(len(goals))) + "".join(
        f"Compute Upe.Kernel.accepts Upe.Evidence.{_argument(i)} Goal{i}.given.\n" for i in range(len(goals))
    )
    answers = re.findall(r"= (true|false)\s+: bool", coq.compile("Trial.v", text))
    if len(answers) != len(goals):
        raise AssertionError(f"Coq gave {len(answers)} answers for {len(goals)} cases")
    return [answer == "true" for answer in answers]


def _statements(goals: Sequence[Goal], chosen: Sequence[int]) -> str:
    """Define ``given`` and ``claim`` for each chosen goal in its own module, and then load Evidence.v."""
    modules = (
        f"\nModule Goal{i}.\n{given.given(goals[i].data)}"
        f"Definition claim : Prop := {goals[i].statement}.\nEnd Goal{i}.\n"
        for i in chosen
    )
    return given.HEADER + "".join(modules) + _LOAD_EVIDENCE


def _argument(index: int) -> str:
    return f"argument{index or ''}"
