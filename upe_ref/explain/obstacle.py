"""The search for a minimal *obstacle*: missing edges that cannot be drawn, whatever becomes of the others.

Leaving out edges never turns a yes into a no, so a minimal obstacle can be found by deletion, as a minimal
unsatisfiable subset of clauses is. The search has three stages.

1. ``shrink`` starts from guesses, which the solver must confirm. It then tries to drop half of the edges at a
   time, and splits a half that cannot go. Large pieces are tried first, so the instances get small fast.
2. ``certify`` has the checker accept a refutation of the edges that are left.
3. ``confirm`` has the checker accept a drawing for each way to leave one out, which shows minimality.

A path through missing vertices that have no other edge counts as one item. For an obstacle of m paths among
n, shrinking takes O(m log(n / m)) calls of the solver. After each deletion, the edges that ``Reduction`` sets
aside are dropped without a call.

Each stage may be cut short by an exception, such as a timeout. ``ObstacleSearch.answer`` is then the last
answer that was checked.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from upe_ref.checking import check_own
from upe_ref.engines.interface import Options
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.drawing import Drawing, Json
from upe_ref.model.skeleton import Node, Skeleton
from upe_ref.setup.paths import Path, components, impossible_path, missing_paths
from upe_ref.setup.reduction import Reduction
from upe_ref.solver import Result, solve_within

Verify = Callable[[Instance, Json], list[str]]
"""A function that checks a certificate and returns the lemmas it assumes, as ``checked_assumptions`` does."""


_OUTERMOST = (2, 8)
"""Each guess keeps this many paths at either end of a fan. A guess costs a call, and can save many."""


def checked_assumptions(instance: Instance, certificate: Json) -> list[str]:
    """Have the checker accept a certificate of ours, and return the lemmas that it assumes."""
    return list(check_own(instance, certificate).assumptions)


@dataclass(frozen=True)
class CheckedAnswer:
    """A verdict with its checked certificate. The verdict is yes exactly if there is an ``extension``."""

    whole: Instance
    """The instance that was asked about."""
    instance: Instance
    """The instance that the certificate is for. For a no, its missing part is only the obstacle."""
    edges: tuple[int, ...]
    """The index in ``whole`` of each missing edge of ``instance``."""
    engine: str
    extension: Drawing | None
    certificate: Json
    assumptions: tuple[str, ...]
    minimal: bool = False
    """Whether every edge of the obstacle is known to be needed."""


class ObstacleSearch:
    """A search that decides the instance when it is made. For a no, call its three stages in order.

    ``new_budget`` gives the budget for each call of the solver. With ``polish``, the drawing of a yes is made
    fit for a picture.

    >>> from upe_ref.generators.families import twin
    >>> search = ObstacleSearch(twin(12, False), Options(), checked_assumptions, Budget)
    >>> search.shrink()
    >>> search.certify()
    >>> search.confirm()
    >>> search.answer.minimal, len(search.answer.edges) < len(search.answer.whole.missing_edges)
    (True, True)
    """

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
        """Sets of edges that are known to be drawable. Their subsets need no call of the solver."""
        self._shrunk = False
        self.calls = 0
        """The number of calls of the solver so far."""
        self.edges = frozenset(range(len(self._missing)))
        """For a no, the smallest set of edges found so far that cannot be drawn."""
        self.answer = self._checked(instance)

    def shrink(self) -> None:
        """Reduce ``edges`` to a minimal obstacle. Nothing is certified yet."""
        if impossible := impossible_path(self._whole):
            self.edges, self._shrunk = frozenset(impossible.edges), True
            return
        self.edges = _edges_of(self._paths(self.edges))
        for named in _named_edges(self._whole, self.answer.certificate["refutation"]):
            if self._narrow_to(named):
                break
        for outermost in _outermost_edges(self._whole.skeleton, self._paths(self.edges)):
            if self._narrow_to(outermost):
                break
        first = len(self._whole.skeleton.points)
        # The edges of one missing vertex are side by side, so that they tend to go together.
        paths = [path for group in components(self._paths(self.edges), first) for path in _by_vertex(group)]
        pending = deque([paths])
        while pending:
            chunk = [path for path in pending.popleft() if path.edges[0] in self.edges]
            if not self._narrow_to(self.edges - _edges_of(chunk)) and len(chunk) > 1:
                pending += [chunk[: len(chunk) // 2], chunk[len(chunk) // 2 :]]
        self._shrunk = True

    def certify(self) -> None:
        """Replace ``answer`` by a checked refutation of the current ``edges``."""
        answer = self._checked(self._whole.restricted(self.edges))
        if answer.extension:
            raise AssertionError("the same missing edges were both refuted and drawn")
        self.answer = answer

    def confirm(self) -> None:
        """Have the checker accept, for each path of the obstacle, a drawing without its first edge.

        That settles the path's other edges too, since the two stubs of a broken path can always be drawn.
        Nothing is done if an earlier stage was cut short.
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
        """Make these edges the current obstacle if they cannot be drawn either, and say whether so."""
        fewer = _edges_of(self._paths(edges))
        if fewer != self.edges:
            if any(fewer <= known for known in self._drawable):
                return False
            if self._solve(_without_lone_vertices(self._whole.restricted(fewer)), decide_only=True):
                self._drawable.append(fewer)
                return False
        self.edges = fewer
        return True

    def _paths(self, edges: Iterable[int]) -> list[Path]:
        """Join the edges into paths, and drop those that can always be drawn."""
        first = len(self._whole.skeleton.points)
        return Reduction([self._missing[edge] for edge in sorted(edges)], first).paths

    def _solve(self, instance: Instance, *, decide_only: bool) -> Result:
        self.calls += 1
        options = replace(self._options, decide_only=decide_only)
        return solve_within(instance, options, self._new_budget(), Stats())

    def _checked(self, instance: Instance) -> CheckedAnswer:
        """Solve and check. The refutation of the whole is only a starting point, so it is kept compact."""
        result = self._solve(instance, decide_only=False)
        certificate = result.certificate(compact=instance is self._whole, polish=self._polish)
        assumptions = tuple(self._verify(instance, certificate))
        edges = tuple(sorted(self.edges))
        return CheckedAnswer(
            self._whole, instance, edges, result.engine, result.witness, certificate, assumptions
        )


def _without_lone_vertices(instance: Instance) -> Instance:
    """Leave out the drawn vertices that have no edge at all, if they are most of the drawing.

    The verdict stays the same, since a curve can be bent round a single point. A smaller saving would not pay
    for sweeping the drawing again.
    """
    drawn = instance.drawn
    ends = {end for edge in (*drawn.edges, *instance.missing_edges) for end in (edge.tail, edge.head)}
    kept = {name: point for name, point in drawn.vertices.items() if name in ends}
    if 2 * len(kept) >= len(drawn.vertices):
        return instance
    return Instance(Drawing(kept, drawn.edges), instance.missing_vertices, instance.missing_edges)


def _by_vertex(paths: list[Path]) -> list[Path]:
    """Sort paths by their missing end. Missing vertices are numbered after the drawn ones."""
    return sorted(paths, key=lambda path: max(path.tail, path.head))


def _edges_of(paths: Iterable[Path]) -> frozenset[int]:
    return frozenset(edge for path in paths for edge in path.edges)


def _named_edges(instance: Instance, refutation: Json) -> Iterator[set[int]]:
    """Guess that the obstacle lies among the edges that the refutation names. Smaller guesses come first."""
    match refutation["kind"]:
        case "tables":
            edges = {edge for failure in refutation["failures"] for path in failure["paths"] for edge in path}
            yield edges
            named = {case.get("component") for case in refutation["cases"]}
            groups = components(missing_paths(instance), len(instance.skeleton.points))
            yield edges.union(*(_edges_of(group) for group in groups if group[0].edges[0] in named))
        case "clauses":
            yield {edge for curve in refutation["curves"] for edge in curve.get("path", ())}
        case "kuratowski":
            pairs = {frozenset(pair) for path in refutation["paths"] for pair in pairwise(path)}
            yield {index for index, edge in enumerate(instance.missing_edges) if frozenset(edge[:2]) in pairs}


def _outermost_edges(skeleton: Skeleton, paths: Sequence[Path]) -> Iterator[frozenset[int]]:
    """Guess that only the lowest and the highest few paths of each fan matter.

    A *fan* is the set of paths that run in one direction between one missing vertex and drawn ones. Its
    outermost paths tend to shut in the others, and are then all that gets in the way of anything else. A
    guess is made only if it drops more than half of all paths.
    """
    first, place = len(skeleton.points), {node: index for index, node in enumerate(skeleton.order)}
    fans: dict[tuple[Node, bool], list[Path]] = defaultdict(list)
    for path in paths:
        drawn, missing = sorted((path.tail, path.head))
        if drawn < first <= missing:
            fans[missing, missing == path.tail].append(path)
    for fan in fans.values():
        fan.sort(key=lambda path: place[min(path.tail, path.head)])
    for count in _OUTERMOST:
        inner = [path for fan in fans.values() for path in fan[count:-count]]
        if 2 * len(inner) > len(paths):
            yield _edges_of(paths) - _edges_of(inner)
