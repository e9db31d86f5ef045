"""The function ``solve``, which hands an instance to an engine, and its ``Result``.

Solving only reaches the verdict. The drawing or the refutation that proves it can cost more than the verdict
did, so ``Result`` works it out when it is first asked for. The packages that make coordinates and pictures
are imported only then, which keeps start-up short.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from upe_ref.engines import auto, paper, sweep
from upe_ref.engines.dp import engine as dp
from upe_ref.engines.interface import MAX_PAIRS, Answer, Engine, Options
from upe_ref.engines.sat import engine as sat
from upe_ref.engines.sat.cadical import NotInstalledError
from upe_ref.engines.sat.planarity import is_planar
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import CERTIFICATE_FORMAT, Drawing, Json
from upe_ref.model.errors import InputError, UpeError, shown
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import Node
from upe_ref.setup.arrangement import plan_of
from upe_ref.setup.paths import impossible_path, missing_paths
from upe_ref.setup.reduction import Reduction

ENGINES: dict[str, Engine] = {
    "auto": auto.answer,
    "dp": dp.answer,
    "sat": sat.answer,
    "sweep": sweep.answer,
    "paper": paper.answer,
}

_SEARCH_FIRST = 101
"""From this k on, ``auto`` tries the direct search of ``layout`` before any engine. The search is quick on
large missing parts, where the engines are slow, but its time is wasted on a no.
"""

_SEARCH_TO_DRAW = 10
"""From this k on, the drawing to look at is laid out afresh if possible, which takes longer than polishing
the engine's drawing but looks better.
"""


class Result:
    """The verdict of ``solve``, with its evidence.

    ``extendable``, ``engine``, ``stats``, ``certificate`` and ``svg`` are public (docs/python.md). A result
    is true if the instance extends.
    """

    def __init__(
        self, instance: Instance, options: Options, answer: Answer, stats: Stats, *, searched: bool = False
    ) -> None:
        self.instance, self._options, self._answer, self._searched = instance, options, answer, searched
        self.extendable: bool = answer.plan is not None
        self.engine: str = answer.engine
        self.stats: Stats = stats

    @collector_paused()
    def certificate(self, *, compact: bool = False, polish: bool = False) -> Json:
        """Return the proof of the verdict, as JSON-ready data for ``checker.check``.

        For a yes, the certificate holds the polished drawing that pictures and saved files show if ``polish``
        is set or that drawing has been made already, and otherwise a plain one. For a no, ``compact`` leaves
        out the lists of rejected combinations, which the checker can work out for itself.

        >>> from upe_ref.model.drawing import Edge
        >>> loop = Instance(Drawing({}, ()), ("A",), (Edge("A", "A"),))
        >>> solve(loop).certificate()["refutation"]
        {'kind': 'cycle', 'edges': [0]}
        """
        if drawing := self.drawing if polish else self.witness:
            return {"format": CERTIFICATE_FORMAT, "verdict": "yes", "drawing": drawing.to_json()}
        if self._options.decide_only or not self._answer.refutation:
            raise UpeError("there is no certificate, because the instance was solved with decide_only")
        return {"format": CERTIFICATE_FORMAT, "verdict": "no", "refutation": self._answer.refutation(compact)}

    def svg(self) -> str:
        """Return a picture of the extension or, for a no, of the drawn part with the missing edges dashed.

        >>> "<svg" in solve(Instance(Drawing({}, ()), ("A",))).svg()
        True
        """
        from upe_ref.render.picture import Picture

        return Picture(
            self.drawing or self.instance.drawn, self.instance, direction=self.instance.direction
        ).svg()

    _repr_svg_ = svg

    @cached_property
    def plan(self) -> Plan | None:
        """The extension without coordinates. It is None for a no, and with ``decide_only``."""
        return self._answer.plan() if self._answer.plan and not self._options.decide_only else None

    @property
    def witness(self) -> Drawing | None:
        """The cheapest extension to get: ``drawing`` if that has been made, and otherwise a plain one."""
        return vars(self).get("drawing") or self._unpolished

    @cached_property
    def _unpolished(self) -> Drawing | None:
        if not self.extendable or self._options.decide_only:
            return None
        from upe_ref.witness import realize

        if self._answer.drawing or not self.plan:
            return self._answer.drawing
        return realize(self.instance, self.plan)

    @cached_property
    def drawing(self) -> Drawing | None:
        """The extension, polished to be looked at. It is None for a no, and with ``decide_only``."""
        if not self.extendable or self._options.decide_only:
            return None
        from upe_ref.layout.direct.search import search
        from upe_ref.layout.layers import layered
        from upe_ref.layout.polishing import polished

        instance, drawing = self.instance, self._answer.drawing
        if self._options.engine == "auto" and instance.k >= _SEARCH_TO_DRAW and not self._searched:
            drawing = search(instance, Budget())
        drawing = drawing or self._unpolished
        if drawing and not instance.drawn.vertices and instance.k >= _SEARCH_TO_DRAW:
            return layered(drawing)
        drawing = drawing and polished(instance, drawing)
        if drawing and instance.source:
            from upe_ref.layout.diagrams import with_room_for_boxes

            return with_room_for_boxes(instance, drawing)
        return drawing

    def __bool__(self) -> bool:
        return self.extendable

    def __repr__(self) -> str:
        return f"Result(extendable={self.extendable}, engine={self.engine!r})"


def solve(
    instance: Instance,
    *,
    engine: str = "auto",
    decide_only: bool = False,
    classes: bool = True,
    timeout: float | None = None,
    max_pairs: int = MAX_PAIRS,
) -> Result:
    """Decide whether the drawn part extends to an upward planar drawing of all of G.

    This does not run the checker. docs/engines.md describes the engines. With ``decide_only``, nothing is
    kept for a certificate. ``classes=False`` does without the paper's enclosed sets and bundles, so that a
    refutation assumes no lemma. LimitError is raised if there is no verdict after ``timeout`` seconds, or if
    the verdict needs a formula that compares more than ``max_pairs`` pairs.

    >>> instance = Instance.from_json({
    ...     "format": "upe-instance/1",
    ...     "drawn": {"vertices": {"s": [0, 0], "t": [0, 1]}, "edges": [{"from": "s", "to": "t"}]},
    ...     "missing": {"vertices": ["A"], "edges": [{"from": "s", "to": "A"}, {"from": "A", "to": "t"}]},
    ... })
    >>> solve(instance)
    Result(extendable=True, engine='dp')
    """
    if not isinstance(instance, Instance):
        raise InputError("solve takes an Instance; make one with Instance.from_json or upe_ref.load")
    return solve_within(instance, Options(engine, decide_only, classes, max_pairs), Budget(timeout), Stats())


@collector_paused()
def solve_within(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Result:
    """Solve like ``solve``, for a caller that supplies the budget or watches ``stats`` during the run."""
    if options.engine not in ENGINES:
        raise InputError(f"there is no engine {shown(options.engine)}; choose from {', '.join(ENGINES)}")
    answer, searched = None, False
    if options.engine == "auto" and _has_large_missing_part(instance):
        if not instance.drawn.vertices:  # An embedding is found much sooner than a drawing.
            with suppress(NotInstalledError):
                answer = sat.answer_by_shortcuts(instance, options.max_pairs, budget)
        if not answer and (not instance.missing_vertices or is_planar(instance.arcs, budget)):
            answer, searched = _direct(instance, options, budget), True
    answer = answer or ENGINES[options.engine](instance, options, budget, stats)
    stats.work = budget.spent
    budget.lift()
    return Result(instance, options, answer, stats, searched=searched)


def _has_large_missing_part(instance: Instance) -> bool:
    """Say whether the missing part is large even when reduced, and has no impossible path."""
    if instance.k < _SEARCH_FIRST or impossible_path(instance):
        return False
    return len(Reduction(missing_paths(instance), len(instance.skeleton.points)).paths) >= _SEARCH_FIRST


def _direct(instance: Instance, options: Options, budget: Budget) -> Answer | None:
    """Run the direct search for a yes, and look for a no where it is stuck. None leaves the verdict open."""
    from upe_ref.layout.direct.search import search

    refuted: Answer | None = None

    def refute(ends: Sequence[Node], work: int) -> bool:
        nonlocal refuted
        with suppress(NotInstalledError):  # The search for a drawing can go on without the extra.
            refuted = sat.refute_near(instance, ends, work, options.max_pairs, budget)
        return refuted is not None

    if (drawing := search(instance, budget, refute)) is None:
        return refuted
    return Answer("direct", lambda: plan_of(instance, drawing), drawing=drawing)
