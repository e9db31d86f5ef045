"""``solve``: choose an engine, decide, and stand ready to certify."""

from functools import cached_property

from upe_ref.engines import auto, paper, sweep
from upe_ref.engines.dp import answering as dp
from upe_ref.engines.interface import MAX_PAIRS, Answer, Engine, Options
from upe_ref.engines.sat import answering as sat
from upe_ref.engines.sat.planarity import is_planar
from upe_ref.model.budget import Budget
from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import Drawing, Json
from upe_ref.model.errors import InputError, UpeError, shown
from upe_ref.model.instance import Instance
from upe_ref.model.plan import Plan
from upe_ref.model.stats import Stats
from upe_ref.setup.paths import impossible_path, missing_paths
from upe_ref.setup.reduction import Reduction

CERTIFICATE_FORMAT = "upe-certificate/1"

ENGINES: dict[str, Engine] = {
    "auto": auto.answer,
    "dp": dp.answer,
    "sat": sat.answer,
    "sweep": sweep.answer,
    "paper": paper.answer,
}

_SEARCH_FIRST, _SEARCH_TO_DRAW = 101, 10
"""From these values of k, ``auto`` lets the direct search try before the engines, or draw in their place."""


class Result:
    """What ``solve`` found. ``extendable``, ``engine``, ``stats``, ``certificate`` and ``svg`` are public."""

    def __init__(
        self, instance: Instance, options: Options, answer: Answer, stats: Stats, *, searched: bool = False
    ) -> None:
        self.instance, self._options, self._answer, self._searched = instance, options, answer, searched
        self.extendable: bool = answer.plan is not None
        self.engine: str = answer.engine
        self.stats: Stats = stats

    @collector_paused()
    def certificate(self, *, compact: bool = False, polish: bool = False) -> Json:
        """JSON-ready data for ``checker.check``. ``compact`` leaves out the rejected combinations.

        It holds the drawing that pictures and files show if one has been made already, or with ``polish``.
        """
        if drawing := self.drawing if polish else self.witness:
            return {"format": CERTIFICATE_FORMAT, "verdict": "yes", "drawing": drawing.to_json()}
        if self._options.decide_only or not self._answer.refutation:
            raise UpeError("there is no certificate, because the instance was solved with decide_only")
        return {"format": CERTIFICATE_FORMAT, "verdict": "no", "refutation": self._answer.refutation(compact)}

    def svg(self) -> str:
        """The extension, or else the drawn part with the missing edges as dashed hints."""
        from upe_ref.render.picture import Picture

        return Picture(
            self.drawing or self.instance.drawn, self.instance, direction=self.instance.direction
        ).svg()

    _repr_svg_ = svg

    @cached_property
    def plan(self) -> Plan | None:
        return self._answer.plan() if self._answer.plan and not self._options.decide_only else None

    @property
    def witness(self) -> Drawing | None:
        """The extension that is cheapest to have."""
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
        """The extension to look at."""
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
        return drawing and polished(instance, drawing)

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
    """Decide whether the drawn part extends to all of G. This does not run the checker.

    ``classes=False`` does without enclosed sets and bundles, so that a refutation assumes no lemma.
    LimitError is raised if there is no verdict after ``timeout`` seconds, or if it takes a formula
    that compares more than ``max_pairs`` pairs.
    """
    if not isinstance(instance, Instance):
        raise InputError("solve takes an Instance; make one with Instance.from_json or upe_ref.load")
    return solve_within(instance, Options(engine, decide_only, classes, max_pairs), Budget(timeout), Stats())


@collector_paused()
def solve_within(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Result:
    """``solve``, for a caller that sets the budget or watches the progress."""
    if options.engine not in ENGINES:
        raise InputError(f"there is no engine {shown(options.engine)}; choose from {', '.join(ENGINES)}")
    searched = options.engine == "auto" and _is_for_searching(instance, budget)
    answer = _direct(instance, budget) if searched else None
    answer = answer or ENGINES[options.engine](instance, options, budget, stats)
    stats.work = budget.spent
    budget.lift()
    return Result(instance, options, answer, stats, searched=searched)


def _is_for_searching(instance: Instance, budget: Budget) -> bool:
    """Whether the missing part is large, even without what is easy, and has no plain obstacle."""
    if instance.k < _SEARCH_FIRST or impossible_path(instance):
        return False
    if len(Reduction(missing_paths(instance), len(instance.skeleton.points)).paths) < _SEARCH_FIRST:
        return False
    return not instance.missing_vertices or is_planar(instance.arcs, budget)


def _direct(instance: Instance, budget: Budget) -> Answer | None:
    from upe_ref.layout.direct.search import search
    from upe_ref.witness.reading import plan_of

    drawing = search(instance, budget)
    return None if drawing is None else Answer("direct", lambda: plan_of(instance, drawing), drawing=drawing)
