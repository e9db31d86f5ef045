"""From an embedding with its large angles to orders of the edges, by way of a graph with one source."""

from collections import Counter, deque

from upe_ref.engines.sat.angles import Angles
from upe_ref.engines.sat.embedding import Dart, Vertex

GROUND: Vertex = -1
"""The one source, which is added under all other vertices."""

Edges = list[tuple[Vertex, Vertex]]


def saturated(angles: Angles, edges: Edges) -> dict[Vertex, list[int]]:
    """Append helping edges. Returns the edges that leave each vertex, from left to right.

    Where a face has a large switch and then two small ones, an edge between the first and the third cuts off
    the first two. Only the outer face keeps large angles: a run of sources and a run of sinks.
    """
    embedding = angles.embedding
    rotations = {vertex: [*darts] for vertex, darts in embedding.rotations.items()}

    def at(dart: Dart) -> Vertex:
        return edges[dart >> 1][dart & 1]

    def insert(angle: Dart, dart: Dart) -> Dart:
        darts = rotations[at(angle)]
        darts.insert(darts.index(angle) + 1, dart)
        return dart

    lowest: list[Dart] = []
    for face, chosen in angles.large.items():
        large, ring = set(chosen), deque(embedding.switches(face))
        idle = 0
        while large and idle < len(ring):
            if ring[0] in large and ring[1] not in large and ring[2] not in large:
                first, _, third = ring.popleft(), ring.popleft(), ring.popleft()
                large.remove(first)
                dart = 2 * len(edges) + (first & 1)
                edges.append((at(first), at(third)) if first & 1 else (at(third), at(first)))
                insert(first, dart ^ 1)
                ring.appendleft(insert(third, dart))
                ring.rotate(2)
                idle = 0
            else:
                ring.rotate(-1)
                idle += 1
        if large:
            while not (ring[0] in large and ring[0] & 1):
                ring.rotate(-1)
            lowest = [angle for angle in reversed(ring) if angle in large and not angle & 1]
    leaving = {GROUND: [*range(len(edges), len(edges) + len(lowest))]}
    for angle in lowest:
        insert(angle, 2 * len(edges) + 1)
        edges.append((GROUND, at(angle)))
    for vertex, darts in rotations.items():
        start = next(place for place, dart in enumerate(darts) if dart & 1)
        leaving[vertex] = [dart >> 1 for dart in darts[start:] + darts[:start] if not dart & 1]
    return leaving


def climb(edges: Edges, leaving: dict[Vertex, list[int]], *, by_layers: bool) -> list[int]:
    """The edges, each after all that lead to it: the oldest first, or else the leftmost first."""
    waiting = Counter(head for _, head in edges)
    ready, order = deque(leaving[GROUND]), []
    while ready:
        order.append(edge := ready.popleft())
        head = edges[edge][1]
        waiting[head] -= 1
        if not waiting[head]:
            if by_layers:
                ready.extend(leaving[head])
            else:
                ready.extendleft(reversed(leaving[head]))
    return order
