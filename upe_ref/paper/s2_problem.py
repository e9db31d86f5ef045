"""Section 2: the premises of the problem, and what we do with instances that do not meet them.

The paper asks for a connected, simple and acyclic graph G, and a connected drawn part H. We refuse an H that
is not connected, and accept the rest. A cycle means no, and ``algorithm.prepare`` merges parallel edges. A
component of G with nothing drawn can be drawn by itself, above all else. It becomes an instance of its own
in which one vertex is drawn, since any drawing of the component can be shifted to put that vertex in place.
"""

from collections.abc import Sequence

from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.graphs import components, find_cycle, is_connected
from upe_ref.model.numbers import Point

MissingSet = tuple[str, ...]
"""Some missing vertices: a component, or a part of the partition that Step 4 assigns to faces."""


def meets_premises(instance: Instance) -> bool:
    """Say whether H and G are connected, and G is simple and acyclic."""
    pairs = [(edge.tail, edge.head) for edge in instance.drawn.edges + instance.missing_edges]
    return (
        len(set(pairs)) == len(pairs)
        and instance.skeleton.connected
        and is_connected([*instance.drawn.vertices, *instance.missing_vertices], pairs)
        and is_acyclic(instance)
    )


def is_acyclic(instance: Instance) -> bool:
    """Say whether G has no directed cycle."""
    return find_cycle(instance.arcs) is None


def missing_components(instance: Instance) -> list[MissingSet]:
    """Return the components of the subgraph that the missing vertices induce."""
    missing = set(instance.missing_vertices)
    links = [(tail, head) for tail, head, _ in instance.missing_edges if tail in missing and head in missing]
    return [tuple(component) for component in components(instance.missing_vertices, links)]


def edges_at(instance: Instance, vertices: Sequence[str]) -> tuple[Edge, ...]:
    """Return the missing edges that have an end among the given vertices."""
    ends = set(vertices)
    return tuple(edge for edge in instance.missing_edges if edge.tail in ends or edge.head in ends)


def connected_pieces(instance: Instance) -> list[Instance]:
    """Return an instance for each component of G, starting with the component that holds H.

    InputError is raised if H is not connected.
    """
    drawn = instance.drawn.vertices
    if drawn and not instance.skeleton.connected:
        raise InputError(
            "the paper's algorithm needs a connected drawn part; use the engine auto, sat or sweep"
        )
    pieces, detached = [], set[str]()
    for component in missing_components(instance):
        edges = edges_at(instance, component)
        if not any(edge.tail in drawn or edge.head in drawn for edge in edges):
            pieces.append(Instance(Drawing({component[0]: Point(0, 0)}, ()), component[1:], edges))
            detached.update(component)
    if not drawn:
        return pieces
    vertices = tuple(vertex for vertex in instance.missing_vertices if vertex not in detached)
    edges = tuple(edge for edge in instance.missing_edges if edge.tail not in detached)
    return [Instance(instance.drawn, vertices, edges) if detached else instance, *pieces]
