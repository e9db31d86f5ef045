"""The paper takes G to be connected and acyclic, and H to be connected. What lies outside is dealt with here.

A component of G with nothing drawn can be drawn by itself, above all else. It becomes an instance of its own
in which one vertex is drawn, since any drawing of it can be shifted to put that vertex in place.
"""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.model.plan import Plan


def is_acyclic(instance: Instance) -> bool:
    below: TopologicalSorter[int] = TopologicalSorter()
    for tail, head in instance.arcs:
        below.add(head, tail)
    try:
        below.prepare()
    except CycleError:
        return False
    return True


def missing_components(instance: Instance) -> list[tuple[str, ...]]:
    """Of the graph on the missing vertices."""
    group = {vertex: [vertex] for vertex in instance.missing_vertices}
    for tail, head, _ in instance.missing_edges:
        if tail in group and head in group and group[tail] is not group[head]:
            small, large = sorted((group[tail], group[head]), key=len)
            large += small
            group.update(dict.fromkeys(small, large))
    found: dict[str, list[str]] = {}
    for vertex, members in group.items():
        found.setdefault(members[0], []).append(vertex)
    return [tuple(members) for members in found.values()]


def edges_at(instance: Instance, vertices: Sequence[str]) -> tuple[Edge, ...]:
    ends = set(vertices)
    return tuple(edge for edge in instance.missing_edges if edge.tail in ends or edge.head in ends)


def connected_pieces(instance: Instance) -> list[Instance]:
    """One instance for each component of G, that of H first. InputError is raised if H is scattered."""
    drawn = instance.drawn.vertices
    if drawn and not instance.skeleton.connected:
        raise InputError(
            "the paper's algorithm needs a connected drawn part; use the engine auto, sat or sweep"
        )
    pieces, loose = [], set[str]()
    for component in missing_components(instance):
        edges = edges_at(instance, component)
        if not any(edge.tail in drawn or edge.head in drawn for edge in edges):
            pieces.append(Instance(Drawing({component[0]: Point(0, 0)}, ()), component[1:], edges))
            loose.update(component)
    if not drawn:
        return pieces
    vertices = tuple(vertex for vertex in instance.missing_vertices if vertex not in loose)
    edges = tuple(edge for edge in instance.missing_edges if edge.tail not in loose)
    return [Instance(instance.drawn, vertices, edges) if loose else instance, *pieces]


def stacked(instance: Instance, pieces: Sequence[Instance], plans: Sequence[Plan]) -> Plan:
    """One plan from those of ``connected_pieces``. The pieces lie one above another."""
    skeleton = instance.skeleton
    number = {name: len(skeleton.points) + place for place, name in enumerate(instance.missing_vertices)}
    arc_rank, node_rank = [0] * len(instance.arcs), [0] * instance.node_count
    rising: list[tuple[int, int]] = []
    used = 0
    for piece, plan in zip(pieces, plans, strict=True):
        names = [*piece.drawn.vertices, *piece.missing_vertices]
        if names[0] in number:
            nodes, arcs = [number[name] for name in names], []
            order = sorted([*plan.rising, (0, 0)], key=lambda entry: entry[1])
            rising += [(nodes[node], skeleton.levels) for node, _ in order]
        else:
            nodes = [*range(len(skeleton.points)), *(number[name] for name in piece.missing_vertices)]
            arcs = list(range(len(skeleton.segments)))
            rising += [(nodes[node], below) for node, below in plan.rising]
        own = set(piece.missing_edges)
        arcs += [
            arc for arc, edge in enumerate(instance.missing_edges, len(skeleton.segments)) if edge in own
        ]
        for arc, rank in zip(arcs, plan.arc_rank, strict=True):
            arc_rank[arc] = used + rank
        for node, rank in zip(nodes, plan.node_rank, strict=True):
            node_rank[node] = used + rank
        used += max(plan.arc_rank + plan.node_rank) + 1
    return Plan(tuple(rising), tuple(arc_rank), tuple(node_rank))
