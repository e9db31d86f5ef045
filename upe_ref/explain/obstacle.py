"""An obstacle: missing edges that already cannot be drawn, whatever becomes of the others.

Leaving out edges never turns a yes into a no, so a minimal obstacle can be found by deletion. We start from
a guess that the solver confirms, and try to drop half of it at a time, splitting a half that cannot go.
Large pieces are tried first, so the instances shrink fast. For m paths among n that takes O(m log(n / m))
calls of the solver. After each deletion, what the reduction sets aside goes for free, and a path through
missing vertices with no other edge counts as one.

Each stage may be cut short by an exception. ``Search.answer`` is then the last thing that was checked.
"""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace

from upe_ref.engines.interface import Options
from upe_ref.explain.guesses import edges_of, named_edges, outermost_edges
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing, Json
from upe_ref.model.instance import Instance
from upe_ref.model.stats import Stats
from upe_ref.setup.paths import Path, components, impossible_path, missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.solver import Result, solve_within

Verify = Callable[[Instance, Json], list[str]]
"""Runs the checker. It returns the lemmas assumed, and raises if the certificate is rejected."""


@dataclass(frozen=True)
class Answer:
    """A checked verdict. For a no, ``instance`` is the drawn part with the obstacle as its missing part."""

    whole: Instance
    instance: Instance
    edges: tuple[int, ...]
    """Where the missing edges of ``instance`` are among those of ``whole``."""
    engine: str
    extension: Drawing | None
    certificate: Json
    assumptions: tuple[str, ...]
    minimal: bool = False
    """Whether every edge of the obstacle is known to be needed."""


class Search:
    """Decides the instance at once. For a no, call ``shrink``, ``certify`` and ``confirm`` in this order."""

    def __init__(
        self,
        instance: Instance,
        options: Options,
        verify: Verify,
        new_budget: Callable[[], Budget],
        *,
        polish: bool = False,
    ) -> None:
        self._polish = polish
        self._whole, self._options, self._verify, self._new_budget = instance, options, verify, new_budget
        self._missing = missing_paths(instance)
        self._drawable: list[frozenset[int]] = [frozenset()]
        self._shrunk = False
        self.calls = 0
        self.edges = frozenset(range(len(self._missing)))
        """The fewest edges known not to be drawable, if the answer is no."""
        self.answer = self._checked(instance)

    def shrink(self) -> None:
        if impossible := impossible_path(self._whole):
            self.edges, self._shrunk = frozenset(impossible.edges), True
            return
        self.edges = edges_of(self._paths(self.edges))
        for named in named_edges(self._whole, self.answer.certificate["refutation"]):
            if self._narrow_to(named):
                break
        for outermost in outermost_edges(self._whole.skeleton, self._paths(self.edges)):
            if self._narrow_to(outermost):
                break
        first = len(self._whole.skeleton.points)
        # The edges of one missing vertex are side by side, so that they tend to go together.
        paths = [path for group in components(self._paths(self.edges), first) for path in _by_vertex(group)]
        pending = deque([paths])
        while pending:
            chunk = [path for path in pending.popleft() if path.edges[0] in self.edges]
            if not self._narrow_to(self.edges - edges_of(chunk)) and len(chunk) > 1:
                pending += [chunk[: len(chunk) // 2], chunk[len(chunk) // 2 :]]
        self._shrunk = True

    def certify(self) -> None:
        answer = self._checked(self._whole.restricted(self.edges))
        if answer.extension:
            raise AssertionError("the same missing edges were both refuted and drawn")
        self.answer = answer

    def confirm(self) -> None:
        """Have the checker accept, for each path of the obstacle, a drawing without its first edge.

        That settles the path's other edges too: the two stubs of a broken path can always be drawn.
        """
        if not self._shrunk or len(self.answer.edges) != len(self.edges):
            return
        if impossible_path(self.answer.instance):
            firsts = [min(self.edges)]
        else:
            firsts = [path.edges[0] for path in self._paths(self.edges)]
        for edge in firsts:
            rest = self._whole.restricted(self.edges - {edge})
            if not (result := self._solve(rest, decide_only=False)):
                raise AssertionError("the same missing edges were both drawn and refuted")
            self._verify(rest, result.certificate())
        self.answer = replace(self.answer, minimal=True)

    def _narrow_to(self, edges: Iterable[int]) -> bool:
        """Go on with some of the edges, if they cannot be drawn either."""
        fewer = edges_of(self._paths(edges))
        if fewer != self.edges:
            if any(fewer <= known for known in self._drawable):
                return False
            if self._solve(self._whole.restricted(fewer), decide_only=True).extendable:
                self._drawable.append(fewer)
                return False
        self.edges = fewer
        return True

    def _paths(self, edges: Iterable[int]) -> list[Path]:
        first = len(self._whole.skeleton.points)
        return Reduction([self._missing[edge] for edge in sorted(edges)], first).paths

    def _solve(self, instance: Instance, *, decide_only: bool) -> Result:
        self.calls += 1
        options = replace(self._options, decide_only=decide_only)
        return solve_within(instance, options, self._new_budget(), Stats())

    def _checked(self, instance: Instance) -> Answer:
        """The refutation of the whole is only a starting point, so it lists no rejections."""
        result = self._solve(instance, decide_only=False)
        certificate = result.certificate(compact=instance is self._whole, polish=self._polish)
        assumptions = tuple(self._verify(instance, certificate))
        edges = tuple(sorted(self.edges))
        return Answer(self._whole, instance, edges, result.engine, result.witness, certificate, assumptions)


def _by_vertex(paths: list[Path]) -> list[Path]:
    return sorted(paths, key=lambda path: max(path.tail, path.head))
