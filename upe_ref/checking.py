"""Running the independent checker on certificates that this package has made or has already read."""

import checker
from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import Json
from upe_ref.model.instance import Instance

ANY_DIGITS = 10**9
"""A limit on the digits of a number that is never reached."""


@collector_paused()
def check_without_limits(instance: Instance, certificate: Json) -> checker.Report:
    """Run the checker without its limits on digits and work, which guard against hostile files only."""
    limits = checker.Limits(max_digits=ANY_DIGITS, max_work=None)
    return checker.check(instance.to_json(), certificate, limits=limits)


def check_own(instance: Instance, certificate: Json, verdict: str | None = None) -> checker.Report:
    """Check a certificate that we made ourselves, and return the checker's report.

    AssertionError is raised if the checker rejects the certificate, or if it proves the opposite of
    ``verdict`` ("yes" or "no"). Either would be a bug in this package, and not a fault of the input.

    >>> from upe_ref import solve
    >>> from upe_ref.model.drawing import Drawing
    >>> instance = Instance(Drawing({}, ()), ("A",))
    >>> check_own(instance, solve(instance).certificate()).verdict
    'yes'
    """
    report = check_without_limits(instance, certificate)
    if not report.valid:
        raise AssertionError(f"the checker rejected our own certificate: {report.reason}")
    if verdict not in (None, report.verdict):
        raise AssertionError(f"our own certificate proves {report.verdict}, but {verdict} was expected")
    return report
