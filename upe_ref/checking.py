"""Running the checker on what we have already read or made ourselves, where its limits guard nothing."""

import checker
from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import Json
from upe_ref.model.instance import Instance

ANY_DIGITS = 10**9


@collector_paused()
def check_without_limits(instance: Instance, certificate: Json) -> checker.Report:
    limits = checker.Limits(max_digits=ANY_DIGITS, max_work=None)
    return checker.check(instance.to_json(), certificate, limits=limits)
