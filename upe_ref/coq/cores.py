"""From a no by the tables, whose rules are not in Coq, to a refutation of a kind that Coq checks.

The *core* is a minimal obstacle: the drawn part with a few of the missing edges. The SAT engine refutes it.
That refutation ignores the rest of G, so it holds for the whole instance once the edges have their old
numbers. None of this is trusted.
"""

from collections.abc import Sequence
from time import monotonic

from upe_ref.engines.interface import Options
from upe_ref.engines.sat.cadical import NotInstalledError, require_pysat
from upe_ref.explain.obstacle import ObstacleSearch, restricted
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, LimitError
from upe_ref.model.instance import Instance
from upe_ref.solver import solve_within


def provable(instance: Instance, certificate: Json, deadline: float | None = None) -> Json:
    """The certificate itself or, for one by tables, another no for the same instance.

    The tables are not read, so this says nothing of whether they are right. InputError is raised if the
    instance has an extension or the extra ``sat`` is missing, and LimitError once ``monotonic`` passes the
    deadline.
    """
    refutation = certificate.get("refutation")
    if certificate.get("verdict") != "no" or not isinstance(refutation, dict):
        return certificate
    if refutation.get("kind") != "tables":
        return certificate
    try:
        require_pysat()
    except NotInstalledError:
        raise NotInstalledError(
            "this no comes from the tables, and proving it in Coq takes a refutation by clauses, which needs "
            'python-sat: run pip install ".[sat]" in a clone of this project'
        ) from None
    try:
        return {**certificate, "refutation": _refute_core(instance, deadline)}
    except LimitError:
        if deadline is not None and monotonic() > deadline:
            raise LimitError("no refutation by clauses was found in the time allowed") from None
        raise


def _refute_core(instance: Instance, deadline: float | None) -> Json:
    def new_budget() -> Budget:
        return Budget(None if deadline is None else deadline - monotonic())

    search = ObstacleSearch(instance, Options(), lambda *_: [], new_budget)
    if search.answer.extension is not None:
        raise InputError("the certificate says no, but the instance has an extension")
    search.shrink()
    result = solve_within(restricted(instance, search.edges), Options("sat"), new_budget(), Stats())
    if result.extendable:
        raise AssertionError("the SAT engine drew missing edges that the tables had refuted")
    return _renumbered(result.certificate()["refutation"], sorted(search.edges))


def _renumbered(refutation: Json, edges: Sequence[int]) -> Json:
    """Vertices go by their ids, and drawn edges and levels are the same, so only missing edges change."""

    def within(part: Json, key: str) -> Json:
        return {**part, key: [edges[edge] for edge in part[key]]} if key in part else part

    if refutation["kind"] == "clauses":
        return {**refutation, "curves": [within(curve, "path") for curve in refutation["curves"]]}
    return within(refutation, "edges")
