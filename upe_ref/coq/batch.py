"""Putting any number of claims to Coq at once, which saves its start for each.

Evidence.v holds the untrusted arguments, and Claim.v the theorems, as ``given`` writes them. A claim counts
as proved only if Coq compiles its theorem, and as refused only if Coq computes that its test fails.
"""

import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from upe_ref.coq import given
from upe_ref.coq.assumptions import assumptions
from upe_ref.coq.cache import compiled_kernel
from upe_ref.coq.running import SourceError, compile_file
from upe_ref.coq.terms import Evidence
from upe_ref.model.drawing import Json

_EVIDENCE = """(** Why the claim holds. Nothing here needs to be read or trusted. *)
From Coq Require Import NArith ZArith QArith List.
From Upe Require Import Kernel.
Import ListNotations.
Open Scope N_scope.
"""
_NOT_A_TERM = re.compile(r"\.(?![A-Za-z])|ltac|\(\*|\"")
"""The end of a sentence, a tactic, a comment or a string. Without them, evidence can declare no axiom."""


class Case(NamedTuple):
    data: Json
    """The instance."""
    extends: bool
    evidence: Evidence


def project(case: Case) -> dict[str, str]:
    """The two files of a claim that stands alone. Compiling them prints the theorem's assumptions."""
    return {"Evidence.v": _evidence([case]), "Claim.v": f"{_alone(case)}\nPrint Assumptions verdict.\n"}


def proved(cases: Sequence[Case], deadline: float | None = None) -> list[bool]:
    """For each case, whether Coq accepts its theorem."""
    if not cases:
        return []
    with _workshop(cases, deadline) as coq:
        try:
            _prove(coq, cases, range(len(cases)))
            return [True] * len(cases)
        except SourceError:
            passed = _evaluate(coq, cases)
            if all(passed):
                raise
        if any(passed):
            _prove(coq, cases, [i for i in range(len(cases)) if passed[i]])
        return passed


def accepted(cases: Sequence[Case], deadline: float | None = None) -> list[bool]:
    """What the kernel's checkers say of each case. This states no theorem."""
    with _workshop(cases, deadline) as coq:
        return _evaluate(coq, cases)


class _Workshop(NamedTuple):
    folder: Path
    kernel: Path
    deadline: float | None

    def run(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text, encoding="utf-8")
        return compile_file(self.folder / name, self.kernel, deadline=self.deadline)


@contextmanager
def _workshop(cases: Sequence[Case], deadline: float | None) -> Iterator[_Workshop]:
    kernel = compiled_kernel(deadline)
    with tempfile.TemporaryDirectory(prefix="upe-claim-") as folder:
        coq = _Workshop(Path(folder), kernel, deadline)
        coq.run("Evidence.v", _evidence(cases))
        yield coq


def _evidence(cases: Sequence[Case]) -> str:
    terms = [f"by_evidence {case.evidence.theorem} ({case.evidence.term})" for case in cases]
    if any(_NOT_A_TERM.search(term) for term in terms):
        raise AssertionError("the evidence is more than a term")
    return _EVIDENCE + "".join(f"\nDefinition {_argument(i)} := {term}.\n" for i, term in enumerate(terms))


def _alone(case: Case) -> str:
    return f"{given.HEADER}\n{given.claim(case.data, case.extends, _argument(0))}"


def _prove(coq: _Workshop, cases: Sequence[Case], chosen: Sequence[int]) -> None:
    """Listing assumptions costs more than a small proof does, so only a batch has them listed again."""
    if len(cases) == 1:
        printed = coq.run("Claim.v", f"{_alone(cases[0])}Check verdict.\n")
        if " ".join(printed.split()) != f"verdict : {'' if cases[0].extends else '~ '}extendable given":
            raise AssertionError(f"Coq did not confirm the theorem: it said {printed[:200]!r}")
        return
    claims = _modules({i: given.claim(cases[i].data, cases[i].extends, _argument(i)) for i in chosen})
    uses = "".join(f"let _ := Case{i}.verdict in\n" for i in chosen)
    text = f"{given.HEADER}{claims}Definition verdicts :=\n{uses}tt.\nPrint Assumptions verdicts.\n"
    assumptions(coq.run("Claim.v", text))


def _evaluate(coq: _Workshop, cases: Sequence[Case]) -> list[bool]:
    tests = {
        i: f"{given.given(case.data)}Compute Upe.Kernel.accepts Upe.Evidence.{_argument(i)} given.\n"
        for i, case in enumerate(cases)
    }
    answers = re.findall(r"= (true|false)\s+: bool", coq.run("Trial.v", given.HEADER + _modules(tests)))
    if len(answers) != len(cases):
        raise AssertionError(f"Coq gave {len(answers)} answers for {len(cases)} cases")
    return [answer == "true" for answer in answers]


def _modules(bodies: dict[int, str]) -> str:
    return "".join(f"\nModule Case{i}.\n{body}End Case{i}.\n" for i, body in bodies.items())


def _argument(index: int) -> str:
    return f"argument{index or ''}"
