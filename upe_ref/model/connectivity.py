"""The one test of whether a graph is connected. It takes linear time."""

from collections.abc import Hashable, Iterable
from itertools import islice
from typing import TypeVar

_Vertex = TypeVar("_Vertex", bound=Hashable)


def is_connected(vertices: Iterable[_Vertex], edges: Iterable[tuple[_Vertex, _Vertex]]) -> bool:
    """Whether there is exactly one component, so an empty graph is not. Directions do not count."""
    neighbours: dict[_Vertex, list[_Vertex]] = {vertex: [] for vertex in vertices}
    for one, other in edges:
        neighbours[one].append(other)
        neighbours[other].append(one)
    reached = list(islice(neighbours, 1))
    seen = set(reached)
    for vertex in reached:
        for other in neighbours[vertex]:
            if other not in seen:
                seen.add(other)
                reached.append(other)
    return 0 < len(reached) == len(neighbours)
