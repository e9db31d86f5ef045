"""``prove`` and ``prove_all``: from an instance to a theorem that Coq has accepted.

Proving takes three steps:

1. Get a certificate from the solver. If the caller gives one, the Python checker sees it first, because that
   can name the fault in a false certificate and Coq cannot.
2. Translate the certificate into evidence for one of the kernel's checkers.
3. Have Coq prove the verdict from the evidence.

A no by tables can be proved in two ways. Coq can check the tables themselves. By default a few of the missing
edges are refuted again by clauses, which needs the extra ``sat`` but only the first part of the kernel.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import checker
from upe_ref.coq import batch, drawings, folder, refutations
from upe_ref.coq.cache import compiled_kernel
from upe_ref.coq.compiler import identity
from upe_ref.coq.tables import evidence as tables_evidence
from upe_ref.coq.terms import Evidence
from upe_ref.formats.files import FilePath
from upe_ref.model.budget import Deadline
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, LimitError
from upe_ref.model.instance import Instance
from upe_ref.setup.paths import impossible_path

CERTIFICATE_DIGITS = checker.Limits().max_digits


@dataclass(frozen=True)
class Proof:
    """The result of ``prove``. It is true exactly if Coq accepted the theorem, whichever the verdict is."""

    verdict: str | None
    """The "yes" or "no" that was proved, or None if the certificate was rejected."""
    kind: str | None
    """The kind of certificate that Coq checked: drawing, cycle, descent, clauses, kuratowski or tables."""
    reason: str
    """The theorem that Coq accepted, or the fault in the certificate."""

    @property
    def proved(self) -> bool:
        return self.verdict is not None

    def __bool__(self) -> bool:
        return self.proved


def prove(
    instance: Instance | Json,
    certificate: Json | None = None,
    *,
    output: FilePath | None = None,
    timeout: float | None = None,
    tables: bool = False,
) -> Proof:
    """Have Coq prove what a certificate claims or, without a certificate, what the solver answers.

    The instance may be given as its JSON data. ``output`` names a folder for a Coq project that is checked
    without this software. It is written only once the theorem is proved. With ``tables``, Coq checks the
    tables of a no themselves. UpeError is raised without Coq, and LimitError if time or memory runs out.

    The example needs Coq, so the doctests skip it and tests/coq runs it:

    >>> drawn = {"vertices": {"s": [0, 0]}, "edges": []}
    >>> missing = {"vertices": ["A"], "edges": [{"from": "s", "to": "A"}]}
    >>> prove({"format": "upe-instance/1", "drawn": drawn, "missing": missing})  # doctest: +SKIP
    Proof(verdict='yes', kind='drawing', reason='Coq accepted the theorem extendable given')
    """
    return prove_within(*_with_data(instance), certificate, output, Deadline.after(timeout), tables=tables)


def prove_all(
    claims: Iterable[tuple[Instance | Json, Json | None]],
    *,
    timeout: float | None = None,
    tables: bool = False,
) -> list[Proof]:
    """Do as ``prove`` does for each pair of an instance and a certificate or None, in one batch for Coq."""
    deadline = Deadline.after(timeout)
    identity()  # Without Coq, fail before any solving.
    prepared = [
        _prepare(*_with_data(instance), certificate, deadline, tables) for instance, certificate in claims
    ]
    return _conclude(prepared, deadline)


def prove_within(
    instance: Instance,
    data: Json,
    certificate: Json | None,
    output: FilePath | None,
    deadline: Deadline,
    *,
    tables: bool = False,
    max_digits: int = CERTIFICATE_DIGITS,
    announce: Callable[[str], None] = lambda _: None,
) -> Proof:
    """Do as ``prove`` does, and tell ``announce`` of each phase. ``data`` is the instance as JSON.

    The theorem is written from ``data``, so that it does not depend on our own reader of instances.
    """
    # A missing Coq or an unusable folder is reported as early as it can be known, before the long steps.
    identity()
    if output is not None:
        folder.check_room(output, folder.common_files())
    announce("finding the evidence")
    prepared = _prepare(instance, data, certificate, deadline, tables, max_digits)
    if isinstance(prepared, Proof):
        return prepared
    files = {} if output is None else folder.files(prepared.goal, instance)
    if output is not None:
        folder.check_room(output, files)
    announce("compiling the kernel, which is done only once")
    compiled_kernel(deadline, prepared.goal.evidence.has_tables)
    announce("Coq is checking the theorem")
    (proof,) = _conclude([prepared], deadline)
    if output is not None:
        folder.write(output, files)
    return proof


class Translation(NamedTuple):
    """A goal for Coq, with the kind of certificate that its evidence was made from."""

    kind: str
    goal: batch.Goal


def translate(instance: Instance, data: Json, certificate: Json) -> Translation:
    """Translate a certificate of any kind, true or false. ``data`` is the instance as JSON.

    ValueError is raised if the certificate is so malformed that it cannot be written as evidence.
    """
    kind = kind_of(certificate)
    return Translation(kind, batch.Goal(data, kind == "drawing", _EVIDENCE[kind](instance, certificate)))


def kind_of(certificate: Json) -> str:
    """Return "drawing" for a yes, and the kind of the refutation for a no."""
    return "drawing" if certificate["verdict"] == "yes" else str(certificate["refutation"]["kind"])


_EVIDENCE: dict[str, Callable[[Instance, Json], Evidence]] = {
    "drawing": drawings.evidence,
    "cycle": refutations.path_evidence,
    "descent": refutations.path_evidence,
    "clauses": refutations.clause_evidence,
    "kuratowski": refutations.kuratowski_evidence,
    "tables": tables_evidence,
}


def _prepare(
    instance: Instance,
    data: Json,
    certificate: Json | None,
    deadline: Deadline,
    tables: bool,
    max_digits: int = CERTIFICATE_DIGITS,
) -> Translation | Proof:
    """Return the goal for Coq, or the final result if the given certificate is false."""
    if certificate is None:
        certificate = _solve(instance, deadline, tables)
    elif reason := _fault(instance, certificate, max_digits):
        return Proof(None, None, reason)
    if kind_of(certificate) == "tables" and not tables:
        from upe_ref.coq.cores import provable  # This loads the engines, which a given yes does not need.

        certificate = provable(instance, certificate, deadline)
    return translate(instance, data, certificate)


def _solve(instance: Instance, deadline: Deadline, tables: bool) -> Json:
    """Return the solver's certificate. With ``tables``, a no comes from the dynamic program."""
    from upe_ref.solver import solve

    # The default engine decides in any case, since the dynamic program cannot draw every yes.
    result = solve(instance, timeout=deadline.left())
    if tables and not result.extendable:
        if not instance.skeleton.connected and not impossible_path(instance):
            raise InputError(
                "the answer is no, but there are no tables unless the drawn part is connected and not empty; "
                "leave out --tables to prove it in another way"
            )
        result = solve(instance, engine="dp", timeout=deadline.left())
        if result.extendable:
            raise AssertionError("the default engine says no, but the dp engine says yes")
    return result.certificate(compact=True)


def _fault(instance: Instance, certificate: object, max_digits: int) -> str | None:
    """Return the Python checker's reason for rejecting a certificate, or None if it accepts.

    A limit of the checker does not make a certificate false, so reaching one raises an error.
    """
    report = checker.check(instance.to_json(), certificate, limits=checker.Limits(max_digits=max_digits))
    if report.reason.endswith("raise --max-digits"):
        raise InputError(report.reason)
    if report.reason.endswith(("raise --max-work", "out of memory")):
        raise LimitError("the certificate is too costly to check; leave it out, and another will be found")
    return None if report.valid else report.reason


def _conclude(prepared: list[Translation | Proof], deadline: Deadline) -> list[Proof]:
    """Have Coq prove every goal among the entries, and return a result for each entry."""
    translations = [entry for entry in prepared if isinstance(entry, Translation)]
    outcomes = batch.proved([entry.goal for entry in translations], deadline)
    for entry, proved in zip(translations, outcomes, strict=True):
        if not proved:
            raise AssertionError(f"Coq refused a certificate of kind {entry.kind} that we took to be true")
    return [entry if isinstance(entry, Proof) else _success(entry) for entry in prepared]


def _success(translation: Translation) -> Proof:
    kind, goal = translation
    return Proof("yes" if goal.extends else "no", kind, f"Coq accepted the theorem {goal.statement}")


def _with_data(instance: Instance | Json) -> tuple[Instance, Json]:
    """Return the instance both as an ``Instance`` and as JSON data."""
    if isinstance(instance, Instance):
        return instance, instance.to_json()
    if not isinstance(instance, dict):
        raise InputError("prove takes an Instance or its JSON data; upe_ref.load reads one from a file")
    return Instance.from_json(instance), instance
