"""``prove``: get a certificate, translate it, and have Coq check the theorem."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from time import monotonic

import checker
from upe_ref.coq import batch, folder
from upe_ref.coq.cache import compiled_kernel
from upe_ref.coq.running import identity
from upe_ref.coq.translation import Translation, objection, translate
from upe_ref.formats.files import FilePath
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance

CERTIFICATE_DIGITS = checker.Limits().max_digits


@dataclass(frozen=True)
class Proof:
    """What ``prove`` found. It is true only if Coq accepted the theorem, whichever the verdict is."""

    verdict: str | None
    """The "yes" or "no" that was proved, or None if the certificate was rejected."""
    kind: str | None
    """What Coq checked: drawing, cycle, descent, clauses or kuratowski."""
    reason: str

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
) -> Proof:
    """Have Coq prove what a certificate claims or, without one, what the solver answers.

    The instance may be its JSON data. ``output`` names a folder for a Coq project that needs nothing of ours,
    written only once the theorem is proved. UpeError is raised without Coq, and LimitError if time or memory
    runs out.
    """
    return prove_within(*_with_data(instance), certificate, output, timeout)


def prove_all(
    claims: Iterable[tuple[Instance | Json, Json | None]], *, timeout: float | None = None
) -> list[Proof]:
    """``prove`` for pairs of an instance and a certificate or None, with all theorems in one run of Coq."""
    deadline = _deadline(timeout)
    identity()
    prepared = [_prepare(*_with_data(instance), certificate, deadline) for instance, certificate in claims]
    return _conclude(prepared, deadline)


def prove_within(
    instance: Instance,
    data: Json,
    certificate: Json | None,
    output: FilePath | None,
    timeout: float | None,
    max_digits: int = CERTIFICATE_DIGITS,
    announce: Callable[[str], None] = lambda _: None,
) -> Proof:
    """``prove``, for a caller that has the instance in both forms or watches the progress."""
    deadline = _deadline(timeout)
    identity()
    if output is not None:
        folder.check_room(output, folder.common_files())
    announce("finding the evidence")
    prepared = _prepare(instance, data, certificate, deadline, max_digits)
    if isinstance(prepared, Proof):
        return prepared
    files = {} if output is None else folder.files(prepared.case, instance)
    if output is not None:
        folder.check_room(output, files)
    announce("compiling the kernel, which is done only once")
    compiled_kernel(deadline)
    announce("Coq is checking the theorem")
    (proof,) = _conclude([prepared], deadline)
    if output is not None:
        folder.write(output, files)
    return proof


def _prepare(
    instance: Instance,
    data: Json,
    certificate: Json | None,
    deadline: float | None,
    max_digits: int = CERTIFICATE_DIGITS,
) -> Translation | Proof:
    """The case for Coq, or else the rejection."""
    if certificate is None:
        from upe_ref.solver import solve

        result = solve(instance, timeout=None if deadline is None else deadline - monotonic())
        certificate = result.certificate(compact=True)
    elif reason := objection(instance, certificate, max_digits):
        return Proof(None, None, reason)
    return translate(instance, data, certificate, deadline)


def _conclude(prepared: list[Translation | Proof], deadline: float | None) -> list[Proof]:
    translations = [entry for entry in prepared if isinstance(entry, Translation)]
    for entry, proved in zip(
        translations, batch.proved([t.case for t in translations], deadline), strict=True
    ):
        if not proved:
            raise AssertionError(f"Coq refused a certificate of kind {entry.kind} that we took to be true")
    return [entry if isinstance(entry, Proof) else _proof(entry) for entry in prepared]


def _proof(translation: Translation) -> Proof:
    verdict, negation = ("yes", "") if translation.case.extends else ("no", "~ ")
    return Proof(verdict, translation.kind, f"Coq accepted the theorem {negation}extendable given")


def _with_data(instance: Instance | Json) -> tuple[Instance, Json]:
    if isinstance(instance, Instance):
        return instance, instance.to_json()
    if not isinstance(instance, dict):
        raise InputError("prove takes an Instance or its JSON data; upe_ref.load reads one from a file")
    return Instance.from_json(instance), instance


def _deadline(timeout: float | None) -> float | None:
    return None if timeout is None else monotonic() + timeout
