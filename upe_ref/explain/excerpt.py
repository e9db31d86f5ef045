"""As much of an answer as one picture can hold, under short names.

A small answer is taken whole. Of a large one we take the drawn edges nearest to the missing ones, by sorting.
"""

from itertools import islice
from typing import NamedTuple

from upe_ref.certify.witness.chart import Chart
from upe_ref.explain.names import Names, counted
from upe_ref.explain.obstacle import Answer
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

MOST_DRAWN = 1200
"""Drawn vertices, edges and bends together."""

MOST_MISSING = 200
_MOST_NEW_BENDS = 5000
_MOST_CENTRES = 8


class Excerpt(NamedTuple):
    drawing: Drawing
    instance: Instance
    vertices: set[str]
    edges: set[int]
    """The drawn vertices and edges of the answer that it holds."""
    left_out: str


def excerpt(answer: Answer, names: Names) -> Excerpt:
    instance, drawn = answer.instance, answer.instance.drawn
    drawing = answer.extension or drawn
    missing = _first_missing(answer)
    ends = dict.fromkeys(end for edge in missing for end in (edge.tail, edge.head))
    vertices, edges = _nearest(drawn, [end for end in ends if end in drawn.vertices])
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


def _first_missing(answer: Answer) -> list[Edge]:
    """With their bends, if they are drawn."""
    start = len(answer.instance.drawn.edges)
    edges = answer.extension.edges[start:] if answer.extension else answer.instance.missing_edges
    taken, room = [], _MOST_NEW_BENDS
    for edge in edges[:MOST_MISSING]:
        if len(edge.bends) <= room:
            room -= len(edge.bends)
            taken.append(edge)
    return taken


def _nearest(drawn: Drawing, ends: list[str]) -> tuple[set[str], set[int]]:
    room = MOST_DRAWN
    if len(drawn.vertices) + sum(1 + len(edge.bends) for edge in drawn.edges) <= room:
        return set(drawn.vertices), set(range(len(drawn.edges)))
    chart = Chart(list(drawn.vertices.values()))

    def flat(point: Point) -> complex:
        return complex(*chart.flat(point))

    centres = [flat(drawn.vertices[name]) for name in ends[:_MOST_CENTRES] or islice(drawn.vertices, 1)]
    places = {name: flat(point) for name, point in drawn.vertices.items()}
    distance = {name: min(abs(place - centre) for centre in centres) for name, place in places.items()}
    # A vertex is filed as an edge from itself to itself, with no number.
    items: list[tuple[int | None, Edge]] = [*enumerate(drawn.edges)]
    items += [(None, Edge(name, name)) for name in drawn.vertices]
    items.sort(key=lambda item: min(distance[item[1].tail], distance[item[1].head]))
    vertices, edges = set(ends), set()
    for index, edge in items:
        fresh = {edge.tail, edge.head} - vertices
        cost = len(fresh) + (index is not None) + len(edge.bends)
        if cost <= room:
            room -= cost
            vertices |= fresh
            edges |= set() if index is None else {index}
    return vertices, edges
