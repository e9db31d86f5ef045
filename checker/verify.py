"""The entry points, `check` and `check_files`.

Only `_prove` makes a valid report, and only after a check has run to its end. Every check reports a fault by
raising, and any exception at all is a refusal. So neither a crash nor a limit can pass for a proof.
"""

import os
from typing import NamedTuple

from checker.cases import check_cases
from checker.instance import Instance, check_cycle, check_descent, check_extension, read_instance, read_path
from checker.limits import Budget, Fault, Limits
from checker.reading import load, mapping, show

DEFAULT_LIMITS = Limits()


class Report(NamedTuple):
    """The outcome of a check. A report is true only if it is valid.

    `reason` says in one line what was proved, or why nothing was. `verdict` is the "yes" or "no" that was
    proved, or None. `assumptions` names the lemmas of the paper that the proof relies on. `unreadable` says
    that a file could not be read as JSON.
    """

    valid: bool
    reason: str
    assumptions: tuple[str, ...] = ()
    verdict: str | None = None
    unreadable: bool = False

    def __bool__(self) -> bool:
        return self.valid


def check(instance: object, certificate: object, *, limits: Limits = DEFAULT_LIMITS) -> Report:
    """Check a certificate against its instance, both JSON-ready. Whatever they hold, it does not raise.

    >>> loop = {"vertices": ["A"], "edges": [{"from": "A", "to": "A"}]}
    >>> instance = {"format": "upe-instance/1", "drawn": {"vertices": {}, "edges": []}, "missing": loop}
    >>> proof = {"kind": "cycle", "edges": [0]}
    >>> check(instance, {"format": "upe-certificate/1", "verdict": "no", "refutation": proof}).valid
    True
    """
    return _check(instance, certificate, Budget(limits))


def check_files(
    instance: str | os.PathLike[str], certificate: str | os.PathLike[str], *, limits: Limits = DEFAULT_LIMITS
) -> Report:
    """Check a certificate against its instance, both given as files of JSON or gzipped JSON.

    >>> report = check_files("no such instance.json", "no such certificate.json")
    >>> report.valid, report.unreadable
    (False, True)
    """
    files = []
    for role, path in (("instance", instance), ("certificate", certificate)):
        try:
            files.append(load(path, limits.max_bytes))
        except Exception as error:
            return Report(False, f"cannot read the {role}: {_explain(error)}", unreadable=True)
    return _check(files[0][0], files[1][0], Budget(limits, sum(size for _, size in files)))


def _check(instance: object, certificate: object, budget: Budget) -> Report:
    try:
        return _prove(read_instance(instance, budget), certificate, budget)
    except Exception as error:
        return Report(False, _explain(error))


def _prove(instance: Instance, data: object, budget: Budget) -> Report:
    """Return a valid report if the certificate proves its verdict, and otherwise raise a Fault."""
    certificate = mapping(data, "the certificate")
    form, verdict = certificate.get("format"), certificate.get("verdict")
    if form != "upe-certificate/1":
        raise Fault(f"the certificate's format must be 'upe-certificate/1', not {show(form)}")
    if verdict == "yes":
        check_extension(instance, certificate.get("drawing"), budget)
        return Report(True, "yes: the drawing is an upward planar extension", verdict="yes")
    if verdict != "no":
        raise Fault(f"the verdict must be 'yes' or 'no', not {show(verdict)}")
    assumptions = tuple(sorted(_refute(instance, certificate.get("refutation"), budget)))
    assuming = f", assuming {' and '.join(assumptions)}" if assumptions else ""
    return Report(True, f"no: there is no extension{assuming}", assumptions, "no")


def _refute(instance: Instance, data: object, budget: Budget) -> set[str]:
    """Confirm a refutation of any kind, and return the names of the lemmas that it assumes."""
    refutation = mapping(data, "the refutation")
    match refutation.get("kind"):
        case "tables":
            return check_cases(instance, refutation, budget)
        case "cycle":
            check_cycle(read_path(instance, refutation.get("edges")))
        case "descent":
            check_descent(instance, read_path(instance, refutation.get("edges")))
        case "clauses":  # Imported here, so that the other kinds plainly do not rest on this code.
            from checker.clauses import check_clauses

            check_clauses(instance, refutation, budget)
        case "kuratowski":
            from checker.kuratowski import check_kuratowski

            check_kuratowski(instance, refutation.get("paths"))
        case kind:
            raise Fault(f"there is no refutation of kind {show(kind)}")
    return set()


def _explain(error: Exception) -> str:
    if isinstance(error, Fault):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"{type(error).__name__}: {ascii(str(error)[:300])[1:-1]}"
