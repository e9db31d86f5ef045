"""From a certificate of any kind to a case for Coq."""

from typing import NamedTuple

import checker
from upe_ref.coq import clauses, drawings, kuratowski, paths
from upe_ref.coq.batch import Case
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, LimitError
from upe_ref.model.instance import Instance

_EVIDENCE = {
    "drawing": drawings.evidence,
    "cycle": paths.evidence,
    "descent": paths.evidence,
    "clauses": clauses.evidence,
    "kuratowski": kuratowski.evidence,
}


class Translation(NamedTuple):
    kind: str
    """The kind of certificate that Coq gets, which is never ``tables``."""
    case: Case


def translate(
    instance: Instance, data: Json, certificate: Json, deadline: float | None = None
) -> Translation:
    """``data`` is the instance as JSON. Tables are replaced unread, so ask ``objection`` first."""
    if kind_of(certificate) == "tables":
        from upe_ref.coq.cores import provable

        certificate = provable(instance, certificate, deadline)
    kind = kind_of(certificate)
    return Translation(kind, Case(data, kind == "drawing", _EVIDENCE[kind](instance, certificate)))


def kind_of(certificate: Json) -> str:
    return "drawing" if certificate["verdict"] == "yes" else str(certificate["refutation"]["kind"])


def objection(instance: Instance, certificate: object, max_digits: int) -> str | None:
    """Why the Python checker finds a certificate false, if it does. A limit reached is no such reason."""
    report = checker.check(instance.to_json(), certificate, limits=checker.Limits(max_digits=max_digits))
    if report.reason.endswith("raise --max-digits"):
        raise InputError(report.reason)
    if report.reason.endswith(("raise --max-work", "out of memory")):
        raise LimitError("the certificate is too costly to check; leave it out, and another will be found")
    return None if report.valid else report.reason
