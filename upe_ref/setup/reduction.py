"""Setting aside the missing edges that can always be added to a drawing of the others.

Three rules are applied until none applies:

- *Pendant.* A missing vertex with one edge fits into the free space next to its neighbour.
- *Series.* A missing vertex with one edge in and one edge out can be any point on a single curve.
- *Parallel.* If two curves have the same ends, the second can run beside the first.

The rules are not in the paper; proofs_notes/shortcuts.md argues them. A refutation does not depend on that
argument, since what remains is a set of paths of G. Each use of a rule is logged, and the log is undone in
reverse to complete an extension.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from upe_ref.model.skeleton import Node
from upe_ref.setup.arrangement import Arrangement
from upe_ref.setup.paths import Path


class _Pendant(NamedTuple):
    path: Path
    leaf: Node


class _Series(NamedTuple):
    lower: Path
    upper: Path


class _Parallel(NamedTuple):
    kept: Path
    dropped: Path


class Reduction:
    """The ``paths`` that remain of an acyclic set of paths, and the means to put the others back.

    In a plan, a path that remains is drawn as the arc of its first edge. Here the missing vertex 2 lies in
    series between the drawn nodes 0 and 1, and the missing vertex 3 is pendant:

    >>> Reduction([Path((0,), 0, 2), Path((1,), 2, 1), Path((2,), 2, 3)], first_missing=2).paths
    [Path(edges=(0, 1), tail=0, head=1)]
    """

    def __init__(self, paths: Iterable[Path], first_missing: Node) -> None:
        self._undo: list[_Pendant | _Series | _Parallel] = []
        self._at: dict[Node, dict[Node, Path]] = defaultdict(dict)
        """For each node, the path to each of its neighbours, in either direction."""
        for path in paths:
            self._add(path)
        queue = [node for node in self._at if node >= first_missing]
        for node in queue:
            queue += [neighbour for neighbour in self._reduce(node) if neighbour >= first_missing]
        self.paths = sorted(
            path for node, at in self._at.items() for path in at.values() if path.tail == node
        )

    def restore(self, arrangement: Arrangement) -> None:
        """Add everything that was set aside to an arrangement of ``paths``."""
        for move in reversed(self._undo):
            match move:
                case _Pendant(path, leaf):
                    arrangement.hang(path.edges[0], path.tail, path.head, leaf)
                case _Series(lower, upper):
                    arrangement.subdivide(lower.edges[0], lower.tail, lower.head, upper.edges[0])
                case _Parallel(kept, dropped):
                    arrangement.double(kept.edges[0], dropped.edges[0])

    def _add(self, path: Path) -> None:
        if kept := self._at[path.tail].get(path.head):
            self._undo.append(_Parallel(kept, path))
        else:
            self._at[path.tail][path.head] = self._at[path.head][path.tail] = path

    def _reduce(self, node: Node) -> list[Node]:
        """Remove the node if a rule applies, and return its former neighbours."""
        at = self._at[node]
        if not 1 <= len(at) <= 2:
            return []
        paths = sorted(at.values(), key=lambda path: path.tail == node)
        if len(paths) == 2 and not paths[0].head == node == paths[1].tail:
            return []
        neighbours = list(at)
        at.clear()
        for neighbour in neighbours:
            del self._at[neighbour][node]
        if len(paths) == 1:
            self._undo.append(_Pendant(paths[0], node))
        else:
            lower, upper = paths
            self._undo.append(_Series(lower, upper))
            self._add(Path(lower.edges + upper.edges, lower.tail, upper.head))
        return neighbours
