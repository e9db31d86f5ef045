"""Replace a refutation by tables with one by clauses, which a smaller part of the kernel can check.

A *core* is a minimal obstacle: the drawn part with a few missing edges that already cannot be drawn. The SAT
engine refutes a core. A refutation ignores the edges that it does not name, so it holds for the whole
instance once the edges have their old numbers again. None of this is trusted.
"""

from collections.abc import Sequence

from upe_ref.engines.interface import Options
from upe_ref.engines.sat.cadical import NotInstalledError, require_pysat
from upe_ref.explain.obstacle import Search
from upe_ref.model.budget import NEVER, Budget, Deadline
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, LimitError
from upe_ref.model.instance import Instance
from upe_ref.model.stats import Stats
from upe_ref.solver import solve_within


def provable(instance: Instance, certificate: Json, deadline: Deadline = NEVER) -> Json:
    """Return a no without tables for the same instance, in place of a no by tables.

    Any other certificate is returned as it is, and so are tables if the extra ``sat`` is missing. The tables
    are not read, so the result says nothing of whether they are right. InputError is raised if the instance
    has an extension, and LimitError after the deadline.
    """
    refutation = certificate.get("refutation")
    if certificate.get("verdict") != "no" or not isinstance(refutation, dict):
        return certificate
    if refutation.get("kind") != "tables":
        return certificate
    try:
        require_pysat()
    except NotInstalledError:
        return certificate
    try:
        return {**certificate, "refutation": _refute_core(instance, deadline)}
    except LimitError:
        if deadline.passed():
            raise LimitError("no refutation by clauses was found in the time allowed") from None
        raise


def _refute_core(instance: Instance, deadline: Deadline) -> Json:
    def new_budget() -> Budget:
        return Budget(deadline.left())

    # Coq checks the end result, so the search need not have its answers checked along the way.
    search = Search(instance, Options(), lambda *_: [], new_budget)
    if search.answer.extension is not None:
        raise InputError("the certificate says no, but the instance has an extension")
    search.shrink()
    result = solve_within(instance.restricted(search.edges), Options("sat"), new_budget(), Stats())
    if result.extendable:
        raise AssertionError("the SAT engine drew missing edges that the tables had refuted")
    return _renumbered(result.certificate()["refutation"], sorted(search.edges))


def _renumbered(refutation: Json, edges: Sequence[int]) -> Json:
    """Turn the refutation of a core into one of the whole instance, in which edge i of the core is edges[i].

    Vertices are named by their ids, and the drawn part is the same, so only the missing edges change.
    """

    def within(part: Json, key: str) -> Json:
        return {**part, key: [edges[edge] for edge in part[key]]} if key in part else part

    if refutation["kind"] == "clauses":
        return {**refutation, "curves": [within(curve, "path") for curve in refutation["curves"]]}
    return within(refutation, "edges")
