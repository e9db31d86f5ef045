"""Reachability, connected components and cycles, for graphs given as plain lists of edges.

Each function takes linear time, and the order of its output depends only on the order of its input. They
stand in for networkx, whose import alone takes longer than most calls of ``solve``.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

_Vertex = TypeVar("_Vertex", bound=Hashable)


def breadth_first(
    starts: Iterable[_Vertex], neighbours: Callable[[_Vertex], Iterable[_Vertex]]
) -> Iterator[tuple[_Vertex, int]]:
    """Yield each vertex that can be reached from the starts, nearest first, with its distance in edges.

    The search is lazy, so a caller that stops early pays only for the vertices that it has seen.

    >>> list(breadth_first("a", {"a": "bc", "b": "d", "c": "d", "d": ""}.__getitem__))
    [('a', 0), ('b', 1), ('c', 1), ('d', 2)]
    """
    queue = [(start, 0) for start in dict.fromkeys(starts)]
    seen = {start for start, _ in queue}
    for vertex, distance in queue:
        yield vertex, distance
        for other in neighbours(vertex):
            if other not in seen:
                seen.add(other)
                queue.append((other, distance + 1))


def reachable(starts: Iterable[_Vertex], neighbours: Callable[[_Vertex], Iterable[_Vertex]]) -> list[_Vertex]:
    """Return the starts and every vertex that can be reached from them, in breadth-first order.

    >>> reachable([2], successors([(1, 2), (2, 3), (3, 4)]).__getitem__)
    [2, 3, 4]
    """
    reached = list(dict.fromkeys(starts))
    seen = set(reached)
    for vertex in reached:
        for other in neighbours(vertex):
            if other not in seen:
                seen.add(other)
                reached.append(other)
    return reached


def successors(edges: Iterable[tuple[_Vertex, _Vertex]]) -> defaultdict[_Vertex, list[_Vertex]]:
    """Map each vertex to the heads of the directed edges that leave it."""
    heads: defaultdict[_Vertex, list[_Vertex]] = defaultdict(list)
    for tail, head in edges:
        heads[tail].append(head)
    return heads


def components(vertices: Iterable[_Vertex], edges: Iterable[tuple[_Vertex, _Vertex]]) -> list[list[_Vertex]]:
    """Return the connected components, ignoring directions. Every end of an edge must be a vertex.

    The components are ordered by their first vertices, and each lists its vertices in the given order.

    >>> components("abcd", [("d", "a"), ("b", "b")])
    [['a', 'd'], ['b'], ['c']]
    """
    neighbours = _neighbours(vertices, edges)
    found: list[list[_Vertex]] = []
    component_of: dict[_Vertex, list[_Vertex]] = {}
    for vertex in neighbours:
        if vertex not in component_of:
            found.append([])
            component_of.update(dict.fromkeys(reachable([vertex], neighbours.__getitem__), found[-1]))
        component_of[vertex].append(vertex)
    return found


def is_connected(vertices: Iterable[_Vertex], edges: Iterable[tuple[_Vertex, _Vertex]]) -> bool:
    """Say whether the graph has exactly one component, ignoring directions. The empty graph has none.

    >>> is_connected("abc", ["ab", "cb"]), is_connected("abc", ["ab"]), is_connected("", [])
    (True, False, False)
    """
    neighbours = _neighbours(vertices, edges)
    if not neighbours:
        return False
    return len(reachable([next(iter(neighbours))], neighbours.__getitem__)) == len(neighbours)


def find_cycle(edges: Iterable[tuple[_Vertex, _Vertex]]) -> list[_Vertex] | None:
    """Return the vertices of a directed cycle, with the first repeated at the end, or None if there is none.

    >>> find_cycle([(1, 2), (2, 3), (3, 2)]), find_cycle([(1, 2), (1, 3), (2, 3)])
    ([2, 3, 2], None)
    """
    sorter: TopologicalSorter[_Vertex] = TopologicalSorter()
    for tail, head in edges:
        sorter.add(head, tail)
    try:
        sorter.prepare()
    except CycleError as error:
        return list(error.args[1])
    return None


def _neighbours(
    vertices: Iterable[_Vertex], edges: Iterable[tuple[_Vertex, _Vertex]]
) -> dict[_Vertex, list[_Vertex]]:
    neighbours: dict[_Vertex, list[_Vertex]] = {vertex: [] for vertex in vertices}
    for one, other in edges:
        neighbours[one].append(other)
        neighbours[other].append(one)
    return neighbours
