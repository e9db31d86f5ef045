"""Small parts of a large scope that may hold an obstacle.

The formula of a scope compares all its curves, however few of them cause a no. But a refutation ignores
whatever it does not list, so a refutation of any part is one of the whole. This module only chooses parts,
and the plain formula decides each. A bad choice therefore costs time and cannot cause a wrong answer.

Two kinds of part suit two shapes of obstacle:

- A *window* is the part on the nodes that are nearest to some centre, counted in curves. ``Parts.windows``
  covers the scope with windows of growing size. The cost depends on the smallest obstacle, and a scope with
  several is refuted sooner.
- A long and thin obstacle fits in no small window. ``Parts.thinned`` deletes ever smaller clusters of nodes
  for as long as a quick test still doubts the rest, as in delta debugging (Zeller and Hildebrandt, 2002).
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import islice

from upe_ref.engines.sat.scopes import Scope
from upe_ref.model.budget import Budget
from upe_ref.model.graphs import breadth_first
from upe_ref.model.skeleton import Node, Skeleton
from upe_ref.setup.paths import missing_ends
from upe_ref.setup.reduction import Reduction

_FIRST_WINDOW, _GROWTH = 32, 3
"""The first windows have so many nodes, and each later size is so many times the last. The largest is that
many times smaller than the scope. A window costs about the square of its size.
"""

_MIDDLE = 4
"""The nearest of so many equal shares of a window count as covered by it, and are not used as centres again.
A larger number makes windows overlap more, so that fewer obstacles are missed at each size.
"""

_CLUSTERS = 4
"""Thinning starts with about so many clusters, and then halves their size in each pass."""

_CURVES_PER_UNIT = 4
"""Collecting and reducing so many curves counts as one unit of work."""


class Parts:
    """A scope as an undirected graph of paths and walls, from which parts are cut."""

    def __init__(self, scope: Scope, whole: Skeleton, budget: Budget) -> None:
        self._scope, self._whole, self._budget = scope, whole, budget
        self._curves: dict[Node, list[tuple[int, Node]]] = defaultdict(list)
        """For each node, the index and the other end of each of its curves."""
        for curve, (tail, head) in enumerate(scope.arcs(whole)):
            self._curves[tail].append((curve, head))
            self._curves[head].append((curve, tail))

    def windows(self, centres: Iterable[Node]) -> Iterator[Scope]:
        """Yield windows that cover those of the centres that are in the scope, the smallest windows first."""
        centres = [centre for centre in centres if centre in self._curves]
        size = _FIRST_WINDOW
        while size * _GROWTH <= len(self._curves):
            covered: set[Node] = set()
            for centre in centres:
                if centre not in covered:
                    nodes = self._nearest(centre, size, self._curves)
                    # A window with room to spare is a whole component, and need not be tried again.
                    covered.update(nodes if len(nodes) < size else nodes[: size // _MIDDLE])
                    yield self._part(nodes)
            size *= _GROWTH

    def thinned(self, is_doubtful: Callable[[Scope], bool]) -> Iterator[Scope]:
        """Yield ever smaller parts that are doubtful. In the last pass, the clusters are single nodes."""
        kept = dict.fromkeys(self._curves)
        size = len(kept) // _CLUSTERS
        while size:
            for cluster in self._clusters(kept, size):
                rest = {node: None for node in kept if node not in cluster}
                if len(rest) < len(kept) and is_doubtful(part := self._part(rest)):
                    kept = rest
                    yield part
            size = min(size // 2, len(kept) // _CLUSTERS)

    def _clusters(self, nodes: Collection[Node], size: int) -> Iterator[set[Node]]:
        """Split the nodes into sets of the given size, each made of as few connected pieces as come."""
        free, cluster = set(nodes), set[Node]()
        for node in nodes:
            if node in free:
                cluster.update(self._nearest(node, size - len(cluster), free))
                free -= cluster
                if len(cluster) == size or not free:
                    yield cluster
                    cluster = set()

    def _nearest(self, centre: Node, count: int, among: Collection[Node]) -> list[Node]:
        def neighbours(node: Node) -> list[Node]:
            return [other for _, other in self._curves[node] if other in among]

        return [node for node, _ in islice(breadth_first([centre], neighbours), count)]

    def _part(self, nodes: Iterable[Node]) -> Scope:
        """Return the curves between these nodes, without the paths that can always be added."""
        scope, first, inside = self._scope, len(self._whole.points), set(nodes)
        met = [pair for node in inside for pair in self._curves[node]]
        self._budget.spend(1 + len(met) // (2 * _CURVES_PER_UNIT))
        curves, count = sorted({curve for curve, other in met if other in inside}), len(scope.paths)
        paths = Reduction([scope.paths[curve] for curve in curves if curve < count], first).paths
        walls = [scope.walls[curve - count] for curve in curves if curve >= count]
        drawn = {end for path in paths for end in (path.tail, path.head) if end < first}
        drawn.update(end for wall in walls for end in self._whole.segments[wall])
        return Scope(paths, walls, sorted(drawn), missing_ends(paths, first))
