"""Planted instances: vertices get places in a face, and edges are added for as long as they can be drawn.

That gives crowded yes instances, with bundles and enclosed sets. An edge that did not fit may be added too.
"""

from itertools import permutations
from random import Random
from typing import NamedTuple

from upe_ref.generators.drawings import DrawingOptions, Shape, one_in, random_drawing
from upe_ref.generators.missing import fresh_names
from upe_ref.lemmas.brute.curves import CurveEnd, CurveStore, StripCurve, arrangements
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.model.instance import Instance
from upe_ref.paper.faces import FaceInstance, all_faces
from upe_ref.setup.strips import Strip

TREES = (Shape.ZIGZAG, Shape.PATH, Shape.TREE)
SHAPES = (*TREES, Shape.GRAPH, Shape.GRAPH)


class Recipe(NamedTuple):
    vertices: tuple[int, int]
    """The least and the most, not counting a frame."""
    k: tuple[int, int]
    degrees: tuple[int, ...]
    """Each missing vertex stops at one of these."""
    spoil: bool = False
    """Whether up to two edges that did not fit are added."""
    outer: bool = False
    shapes: tuple[Shape, ...] = SHAPES
    hub: bool = True
    """Whether the first vertex is usually put where it has most choice, and given many edges."""


def planted(source: Random, recipe: Recipe) -> Instance:
    """In general position: in the outer face, or else in the largest inner face."""
    shape = source.choice(recipe.shapes)
    options = DrawingOptions(
        source.randint(*recipe.vertices), shape=shape, ties=False, framed=not recipe.outer
    )
    drawing = random_drawing(source, options)
    outer, *inner = all_faces(Instance(drawing, fresh_names(drawing, source.randint(*recipe.k))))
    return _plant(source, outer if recipe.outer else max(inner, key=lambda face: len(face.strips)), recipe)


def _plant(source: Random, face: FaceInstance, recipe: Recipe) -> Instance:
    curves, budget = CurveStore(face), Budget()
    ends = {vertex: CurveEnd(source.choice(face.strips)) for vertex in face.missing}
    room = {vertex: source.choice(recipe.degrees) for vertex in face.missing}
    if recipe.outer or (recipe.hub and not one_in(source, 3)):
        hub = face.missing[0]
        ends[hub] = CurveEnd(face.strips[0]) if recipe.outer else _best_view(source, curves, hub)
        room[hub] = source.choice((4, 6, len(face.names) + face.k))
    seats: dict[Strip, list[str]] = {}
    for vertex in source.sample(face.missing, face.k):
        seats.setdefault(ends[vertex].strip, []).append(vertex)
    offers = [
        Edge(*pair) for pair in permutations([*face.missing, *face.names], 2) if ends.keys() & set(pair)
    ]
    drawn: list[StripCurve] = []
    refused = []
    while offers:
        edge = offers.pop(source.randrange(len(offers)))
        missing = [vertex for vertex in (edge.tail, edge.head) if vertex in ends]
        if all(room[vertex] for vertex in missing) and (ways := curves.joining(edge, ends)):
            curve = source.choice(ways)
            if arrangements(seats, [*drawn, curve], budget):
                drawn.append(curve)
                room.update((vertex, room[vertex] - 1) for vertex in missing)
            elif len(missing) == 1:
                refused.append(edge)
    edges = [curve.edge for curve in drawn]
    for _ in range(source.randrange(3) if recipe.spoil else 0):
        if refused:
            edges.append(refused.pop(source.randrange(len(refused))))
    return Instance(face.instance.drawn, face.missing, tuple(edges))


def _best_view(source: Random, curves: CurveStore, vertex: str) -> CurveEnd:
    """A place from which the most drawn vertices can be reached in more than one way."""
    face = curves.face
    legs = [Edge(*pair) for drawn in face.names for pair in ((vertex, drawn), (drawn, vertex))]
    places = [CurveEnd(strip) for strip in source.sample(face.strips, len(face.strips))]
    return max(places, key=lambda end: sum(len(curves.joining(leg, {vertex: end})) > 1 for leg in legs))
