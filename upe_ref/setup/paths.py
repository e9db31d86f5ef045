"""Paths of missing edges, their components, and the two kinds of path that refute an instance at once.

Engines work on paths and not on single edges, because ``Reduction`` joins edges in series. Throughout,
``first_missing`` is the number of the first missing vertex, so a node is drawn if its number is less.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from upe_ref.instance import Instance
from upe_ref.model.drawing import Json
from upe_ref.model.graphs import reachable
from upe_ref.model.skeleton import Node


class Path(NamedTuple):
    """A directed path of missing edges, given by their indices. It is drawn as one rising curve."""

    edges: tuple[int, ...]
    tail: Node
    head: Node


class Flaw(StrEnum):
    """Why a path cannot be drawn. The values are kinds of refutation in certificates/format.md."""

    CYCLE = "cycle"
    DESCENT = "descent"


@dataclass(frozen=True)
class ImpossiblePath:
    """A path that ends where it starts, or at a drawn vertex no higher than the one it starts at."""

    flaw: Flaw
    edges: tuple[int, ...]

    def refutation(self) -> Json:
        return {"kind": self.flaw.value, "edges": list(self.edges)}


def missing_paths(instance: Instance) -> list[Path]:
    """Return each missing edge as a path of its own."""
    return [Path((edge,), tail, head) for edge, (tail, head) in enumerate(instance.missing_arcs)]


def components(paths: Sequence[Path], first_missing: Node) -> list[list[Path]]:
    """Group the paths that are connected through missing vertices. Groups and members keep the given order.

    >>> paths = [Path((0,), 0, 2), Path((1,), 0, 1), Path((2,), 2, 3)]
    >>> [[path.edges for path in group] for group in components(paths, first_missing=2)]
    [[(0,), (2,)], [(1,)]]
    """
    linked: dict[Node, list[Node]] = defaultdict(list)
    for _, tail, head in paths:
        if tail >= first_missing and head >= first_missing:
            linked[tail].append(head)
            linked[head].append(tail)
    groups: list[list[Path]] = []
    group_at: dict[Node, list[Path]] = {}
    for path in paths:
        end = path.tail if path.tail >= first_missing else path.head
        if end not in group_at:
            groups.append([])
            if end >= first_missing:
                group_at.update(dict.fromkeys(reachable([end], linked.__getitem__), groups[-1]))
        (group_at[end] if end >= first_missing else groups[-1]).append(path)
    return groups


def missing_ends(paths: Iterable[Path], first_missing: Node) -> list[Node]:
    """Return the missing vertices at the ends of the paths, in order of appearance."""
    return list({end: None for path in paths for end in (path.tail, path.head) if end >= first_missing})


def impossible_path(instance: Instance) -> ImpossiblePath | None:
    """Find a cycle of missing edges, or a path between drawn vertices that does not gain height.

    The missing vertices are taken in topological order, in linear time. The ``floor`` of a vertex is the
    highest level from which a path leads to it, and ``lifted_by`` has the last edge of that path.

    >>> from upe_ref.model.drawing import Drawing, Edge
    >>> impossible_path(Instance(Drawing({}, ()), ("A", "B"), (Edge("A", "B"), Edge("B", "A")))).refutation()
    {'kind': 'cycle', 'edges': [0, 1]}
    """
    arcs, level = instance.missing_arcs, instance.skeleton.level
    first = len(level)
    entering: dict[Node, list[int]] = defaultdict(list)
    leaving: dict[Node, list[int]] = defaultdict(list)
    for edge, (tail, head) in enumerate(arcs):
        leaving[tail].append(edge)
        entering[head].append(edge)
    waiting = {node: len(entering[node]) for node in range(first, instance.node_count)}
    floor = {node: level[node] for node in leaving if node < first}
    lifted_by: dict[Node, int] = {}
    ready = [*floor, *(node for node, count in waiting.items() if not count)]
    for tail in ready:
        height = floor.get(tail, -1)
        for edge in leaving[tail]:
            head = arcs[edge][1]
            if head >= first:
                if height > floor.get(head, -1):
                    floor[head], lifted_by[head] = height, edge
                waiting[head] -= 1
                if not waiting[head]:
                    ready.append(head)
            elif height >= level[head]:
                edges = [edge]
                while arcs[edges[-1]][0] >= first:
                    edges.append(lifted_by[arcs[edges[-1]][0]])
                return ImpossiblePath(Flaw.DESCENT, tuple(reversed(edges)))
    # A vertex that is still waiting has a predecessor that is too, so walking backward closes a cycle.
    stuck = next((node for node, count in waiting.items() if count), None)
    if stuck is None:
        return None
    backward: dict[Node, int] = {}
    while stuck not in backward:
        backward[stuck] = next(edge for edge in entering[stuck] if waiting.get(arcs[edge][0]))
        stuck = arcs[backward[stuck]][0]
    cycle = list(backward.values())[list(backward).index(stuck) :]
    return ImpossiblePath(Flaw.CYCLE, tuple(reversed(cycle)))
