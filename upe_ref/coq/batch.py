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


class Case(NamedTuple):
    data: Json
    """The instance."""
    extends: bool
    evidence: Evidence


def project(cases: Sequence[Case]) -> dict[str, str]:
    """The text of the two files. Several claims stand in a module each."""
    return {"Evidence.v": _evidence(cases), "Claim.v": _claims(cases, range(len(cases)))}


def proved(cases: Sequence[Case], deadline: float | None = None) -> list[bool]:
    """For each case, whether Coq accepts its theorem, with no assumption but the allowed ones."""
    if not cases:
        return []
    with _workshop(cases, deadline) as coq:
        try:
            assumptions(coq.run("Claim.v", _claims(cases, range(len(cases)))))
            return [True] * len(cases)
        except SourceError:
            passed = _evaluate(coq, cases)
            if all(passed):
                raise
        if any(passed):
            assumptions(coq.run("Claim.v", _claims(cases, [i for i in range(len(cases)) if passed[i]])))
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
    return _EVIDENCE + "".join(
        f"\nDefinition {_argument(i)} := by_evidence {case.evidence.theorem} ({case.evidence.term}).\n"
        for i, case in enumerate(cases)
    )


def _claims(cases: Sequence[Case], chosen: Sequence[int]) -> str:
    claims = {i: given.claim(cases[i].data, cases[i].extends, _argument(i)) for i in chosen}
    if len(chosen) == 1:
        return f"{given.HEADER}\n{claims[chosen[0]]}\nPrint Assumptions verdict.\n"
    uses = "".join(f"  let _ := Case{i}.verdict in\n" for i in chosen)
    return (
        f"{given.HEADER}{_modules(claims)}Definition verdicts :=\n{uses}  tt.\nPrint Assumptions verdicts.\n"
    )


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
