"""As much of an answer as one picture can hold, under short names.

A small answer is taken whole. Of a large one we take what bounds the strips that the caller wants to show,
and then the drawn edges nearest to the missing ones, by sorting.
"""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from upe_ref.explain.names import Names, counted
from upe_ref.explain.obstacle import Answer
from upe_ref.layout.chart import Chart
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.skeleton import NO_WALL
from upe_ref.setup.strips import Gate, Strip

MOST_DRAWN = 1200
"""Drawn vertices, edges and bends together."""

_SURROUNDINGS = 300
"""How many of those a cut-down picture spends on being near the missing edges."""

MOST_MISSING = 200
_MOST_NEW_BENDS = 5000
_MOST_CENTRES = 8


class _Item(NamedTuple):
    """A drawn edge, or a vertex as an edge from itself to itself, with no number."""

    number: int | None
    edge: Edge


class Excerpt(NamedTuple):
    drawing: Drawing
    instance: Instance
    vertices: set[str]
    edges: set[int]
    """The drawn vertices and edges of the answer that it holds."""
    left_out: str


def excerpt(answer: Answer, names: Names, strips: Sequence[Strip]) -> Excerpt:
    instance, drawn = answer.instance, answer.instance.drawn
    drawing = answer.extension or drawn
    wanted = _bounds(instance, strips)
    missing = _some_missing(answer, {end for item in wanted for end in item.edge[:2]})
    ends = dict.fromkeys(end for edge in missing for end in (edge.tail, edge.head))
    vertices, edges = _nearest(drawn, [end for end in ends if end in drawn.vertices], wanted)
    others = islice((name for name in instance.missing_vertices if name not in ends), MOST_MISSING)
    new = [name for name in instance.missing_vertices if name in ends]
    new += others if len(missing) == len(instance.missing_edges) else []

    def renamed(edge: Edge) -> Edge:
        return Edge(names.text[edge.tail], names.text[edge.head], edge.bends)

    old = Drawing(
        {names.text[name]: point for name, point in drawn.vertices.items() if name in vertices},
        tuple(renamed(drawn.edges[index]) for index in sorted(edges)),
    )
    short = Instance(
        old, tuple(names.text[name] for name in new), tuple(renamed(e)._replace(bends=()) for e in missing)
    )
    if answer.extension:
        places = {names.text[name]: drawing.vertices[name] for name in new}
        old = Drawing({**old.vertices, **places}, old.edges + tuple(map(renamed, missing)))
    lost_vertices = len(drawn.vertices) + len(instance.missing_vertices) - len(vertices) - len(new)
    lost_edges = len(drawn.edges) + len(instance.missing_edges) - len(edges) - len(missing)
    lost = f"{counted(lost_vertices, 'vertex', 'vertices')} and {counted(lost_edges, 'edge')}"
    left_out = f"The picture leaves out {lost}." if lost_vertices or lost_edges else ""
    return Excerpt(old, short, vertices, edges, left_out)


def _bounds(instance: Instance, strips: Sequence[Strip]) -> list[_Item]:
    """The walls and the corners of the strips."""
    skeleton, names, items = instance.skeleton, list(instance.drawn.vertices), []
    for strip in dict.fromkeys(strips):
        nodes = [item for item in strip.bottom + strip.top if not isinstance(item, Gate)]
        arcs = [wall for wall in (strip.left_wall, strip.right_wall) if wall != NO_WALL]
        arcs += [skeleton.outgoing[node][0] for node in nodes if node >= len(names)]
        items += [_Item(skeleton.edge_of[arc], instance.drawn.edges[skeleton.edge_of[arc]]) for arc in arcs]
        items += [_Item(None, Edge(names[node], names[node])) for node in nodes if node < len(names)]
    return items


def _some_missing(answer: Answer, wanted: set[str]) -> list[Edge]:
    """With their bends, if they are drawn. Of too many, those at wanted vertices come first."""
    start = len(answer.instance.drawn.edges)
    edges = list(answer.extension.edges[start:] if answer.extension else answer.instance.missing_edges)
    if len(edges) > MOST_MISSING:
        edges.sort(key=lambda edge: wanted.isdisjoint(edge[:2]))
    taken, room = [], _MOST_NEW_BENDS
    for edge in edges[:MOST_MISSING]:
        if len(edge.bends) <= room:
            room -= len(edge.bends)
            taken.append(edge)
    return taken


def _nearest(drawn: Drawing, ends: list[str], wanted: list[_Item]) -> tuple[set[str], set[int]]:
    if len(drawn.vertices) + sum(1 + len(edge.bends) for edge in drawn.edges) <= MOST_DRAWN:
        return set(drawn.vertices), set(range(len(drawn.edges)))
    chart = Chart(list(drawn.vertices.values()))
    places = {name: complex(*chart.flat(point)) for name, point in drawn.vertices.items()}
    centres = [places[name] for name in ends[:_MOST_CENTRES] or islice(places, 1)]
    distance = {name: min(abs(place - centre) for centre in centres) for name, place in places.items()}
    near = [_Item(number, edge) for number, edge in enumerate(drawn.edges)]
    near += [_Item(None, Edge(name, name)) for name in drawn.vertices]
    near.sort(key=lambda item: max(distance[item.edge.tail], distance[item.edge.head]))
    vertices, edges = set(ends), set[int]()
    for items, room in ((wanted, MOST_DRAWN - _SURROUNDINGS), (near, _SURROUNDINGS)):
        for number, edge in items:
            fresh = {edge.tail, edge.head} - vertices
            cost = len(fresh) + (number is not None) + len(edge.bends)
            if cost <= room and number not in edges:
                room -= cost
                vertices |= fresh
                edges |= set() if number is None else {number}
    return vertices, edges
