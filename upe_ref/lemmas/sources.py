"""The *sources* of cases: families of random instances that meet the premises of the statements.

Uniformly random instances rarely have bundles or enclosed sets, so most sources are *planted*. The missing
vertices get places in a face, and random edges are added for as long as brute force can still draw them all.
That gives crowded yes instances. Adding an edge that did not fit then often gives a no.

A checkpoint knows a case only by its source, seed and number. So a source must never change how it uses its
random generator. To change a source, raise ``EDITION`` and keep the old source for the earlier editions.
"""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain, combinations, permutations
from random import Random
from typing import NamedTuple

from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    fresh_names,
    one_in,
    random_drawing,
    random_instance,
)
from upe_ref.instance import Instance
from upe_ref.lemmas.arrangements import CurveEnd, CurveStore, StripCurve, arrangements
from upe_ref.lemmas.brute_force import fits
from upe_ref.lemmas.case import touches_both_sides
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.paper.s4_strips import FaceInstance, all_faces
from upe_ref.paper.s5_regions import Region, StripTree
from upe_ref.setup.strips import Strip

# Planted instances


TREES = (DrawingShape.ZIGZAG, DrawingShape.PATH, DrawingShape.TREE)
SHAPES = (*TREES, DrawingShape.GRAPH, DrawingShape.GRAPH)


class Recipe(NamedTuple):
    """The parameters of a planted instance."""

    vertices: tuple[int, int]
    """The least and the most drawn vertices, not counting the frame that surrounds an inner face."""
    k: tuple[int, int]
    """The least and the most missing vertices."""
    degrees: tuple[int, ...]
    """Each missing vertex is given one of these at random as its largest degree."""
    add_misfits: bool = False
    """Whether up to two legs that did not fit are added in the end."""
    outer: bool = False
    """Whether the vertices are planted in the outer face."""
    shapes: tuple[DrawingShape, ...] = SHAPES
    hub: bool = True
    """Whether the first vertex is usually put where its legs have the most choice, and given many edges."""


def planted(rng: Random, recipe: Recipe) -> Instance:
    """Return a planted instance in general position, in the outer face or in the largest inner face."""
    shape = rng.choice(recipe.shapes)
    options = DrawingOptions(rng.randint(*recipe.vertices), shape=shape, ties=False, framed=not recipe.outer)
    drawing = random_drawing(rng, options)
    outer, *inner = all_faces(Instance(drawing, fresh_names(drawing, rng.randint(*recipe.k))))
    return _plant(rng, outer if recipe.outer else max(inner, key=lambda face: len(face.strips)), recipe)


def _plant(rng: Random, face: FaceInstance, recipe: Recipe) -> Instance:
    """Place the missing vertices, and then try all possible edges in random order, with one curve each."""
    curves, budget = CurveStore(face), Budget()
    ends = {vertex: CurveEnd(rng.choice(face.strips)) for vertex in face.missing}
    free_degree = {vertex: rng.choice(recipe.degrees) for vertex in face.missing}
    if recipe.outer or (recipe.hub and not one_in(rng, 3)):
        hub = face.missing[0]
        ends[hub] = CurveEnd(face.strips[0]) if recipe.outer else _best_place(rng, curves, hub)
        free_degree[hub] = rng.choice((4, 6, len(face.names) + face.k))
    placement: dict[Strip, list[str]] = {}
    for vertex in rng.sample(face.missing, face.k):
        placement.setdefault(ends[vertex].strip, []).append(vertex)
    untried = [
        Edge(*pair) for pair in permutations([*face.missing, *face.names], 2) if ends.keys() & set(pair)
    ]
    drawn: list[StripCurve] = []
    refused = []
    while untried:
        edge = untried.pop(rng.randrange(len(untried)))
        missing = [vertex for vertex in (edge.tail, edge.head) if vertex in ends]
        if all(free_degree[vertex] for vertex in missing) and (ways := curves.joining(edge, ends)):
            curve = rng.choice(ways)
            if arrangements(placement, [*drawn, curve], budget):
                drawn.append(curve)
                free_degree.update((vertex, free_degree[vertex] - 1) for vertex in missing)
            elif len(missing) == 1:
                refused.append(edge)
    edges = [curve.edge for curve in drawn]
    for _ in range(rng.randrange(3) if recipe.add_misfits else 0):
        if refused:
            edges.append(refused.pop(rng.randrange(len(refused))))
    return Instance(face.instance.drawn, face.missing, tuple(edges))


def _best_place(rng: Random, curves: CurveStore, vertex: str) -> CurveEnd:
    """Return a place from which the vertex can reach the most drawn vertices in more than one way."""
    face = curves.face
    legs = [Edge(*pair) for drawn in face.names for pair in ((vertex, drawn), (drawn, vertex))]
    places = [CurveEnd(strip) for strip in rng.sample(face.strips, len(face.strips))]
    return max(places, key=lambda end: sum(len(curves.joining(leg, {vertex: end})) > 1 for leg in legs))


# The sources


Source = Callable[[Random], Instance]

_MOST_DRAWS = 30
"""A source that wants a rare property tries this many instances, and then takes one that may lack it."""


def any_instance(rng: Random) -> Instance:
    """Return a small instance that may have ties, bends, several faces and edges between drawn vertices."""
    options = DrawingOptions(
        vertices=rng.randint(4, 7),
        grid=rng.randint(3, 5),
        shape=rng.choice(SHAPES),
        bends=one_in(rng, 3),
    )
    return random_instance(rng, random_drawing(rng, options), MissingOptions(rng.randint(1, 3), 5))


def _dense(rng: Random) -> Instance:
    """Return an instance that joins each missing vertex to most drawn ones, whether or not it extends."""
    options = DrawingOptions(rng.randint(2, 5), shape=rng.choice(SHAPES), ties=False, framed=True)
    drawing = random_drawing(rng, options)
    face = max(all_faces(Instance(drawing, ()))[1:], key=lambda face: len(face.strips))
    missing, edges = fresh_names(drawing, rng.randint(2, 3)), list[Edge]()
    rising = sorted(face.boundary, key=lambda name: drawing.vertices[name].y)
    for vertex in missing:
        height = rng.randrange(1, len(rising))
        legs = [*(Edge(v, vertex) for v in rising[:height]), *(Edge(vertex, v) for v in rising[height:])]
        edges += [leg for leg in legs if not one_in(rng, 5)]
    return Instance(drawing, missing, tuple(edges))


def _low(rng: Random) -> Instance:
    """Return an instance with two missing vertices that may lie on the slit, and rarely a third."""
    drawing = random_drawing(rng, DrawingOptions(rng.randint(3, 4), shape=DrawingShape.GRAPH, ties=False))
    missing = fresh_names(drawing, 3 if one_in(rng, 12) else 2)
    outside = sorted(all_faces(Instance(drawing, ()))[0].boundary)
    edges = [Edge(*pair) for pair in combinations(missing, 2) if not one_in(rng, 3)]
    for vertex in missing[:2]:
        edges += [Edge(vertex, drawn) for drawn in rng.sample(outside, rng.randint(1, 3))]
    edges += [Edge(rng.choice(outside), vertex) for vertex in missing[2:]]
    return Instance(drawing, missing, tuple(edges))


def _does_not_fit_outside(instance: Instance) -> bool:
    return not fits(all_faces(instance)[0], Budget())


def _has_two_sided_set(legs_of: Callable[[Region], Iterable[frozenset[Edge]]], instance: Instance) -> bool:
    """Say whether ``legs_of`` gives, in some region, a set of several legs that touches both sides."""
    faces = [face for face in all_faces(instance)[1:] if face.adjacent <= face.boundary]
    regions = (region for face in faces for region in StripTree(face).regions)
    return any(
        len(legs) > 1 and touches_both_sides(region, legs) for region in regions for legs in legs_of(region)
    )


def _bundles(region: Region) -> Iterable[frozenset[Edge]]:
    return chain(*region.bundles.values())


def _enclosed_sets(region: Region) -> Iterable[frozenset[Edge]]:
    return (region.legs(vertices, own) for (own, _), vertices in region.enclosed.items())


def _until(wanted: Callable[[Instance], bool], draw: Source) -> Source:
    """Return a source that draws again until an instance is wanted."""

    def drawn(rng: Random) -> Instance:
        return next(filter(wanted, (draw(rng) for _ in range(_MOST_DRAWS))), None) or draw(rng)

    return drawn


def _one_of(*draws: Source) -> Source:
    """Return a source that picks one of several sources at random for each instance."""
    return lambda rng: rng.choice(draws)(rng)


def _planted(recipe: Recipe) -> Source:
    return partial(planted, recipe=recipe)


_holes = _planted(Recipe((3, 4), (1, 1), (2, 3), shapes=(DrawingShape.GRAPH,), hub=False))
_crowded = _planted(Recipe((1, 4), (2, 3), (2, 3, 4, 9), add_misfits=True))
_small = _planted(Recipe((2, 6), (1, 2), (2, 3, 4, 9), add_misfits=True))
_pairs = _planted(Recipe((1, 4), (2, 2), (2, 3, 4), add_misfits=True))
_triples = _planted(Recipe((1, 2), (3, 3), (2, 3, 4), add_misfits=True, hub=False))
_thin_triples = _planted(Recipe((1, 3), (3, 3), (2, 3), add_misfits=True, hub=False))
_outside = _planted(Recipe((3, 5), (1, 2), (2, 3, 4, 9), add_misfits=True, outer=True))
_any_pair = _until(lambda instance: instance.k <= 2, any_instance)
_shut = _until(_does_not_fit_outside, _low)

SOURCES: dict[str, Source] = {
    "any": any_instance,
    "bent": _until(lambda instance: any(edge.bends for edge in instance.drawn.edges), any_instance),
    "faces": _until(
        partial(_has_two_sided_set, _enclosed_sets),
        _one_of(
            _planted(Recipe((2, 6), (2, 2), (3, 4, 5, 9))),
            _planted(Recipe((2, 6), (2, 2), (4, 5, 9), hub=False)),
            _planted(Recipe((2, 4), (2, 3), (4, 5, 9))),
            _planted(Recipe((1, 3), (3, 3), (4, 5, 9), hub=False)),
            _planted(Recipe((1, 2), (3, 4), (3, 4), hub=False)),
        ),
    ),
    "bundles": _planted(Recipe((3, 6), (2, 2), (1, 2, 3))),
    "tied": _until(partial(_has_two_sided_set, _bundles), _planted(Recipe((1, 3), (2, 2), (2, 3)))),
    "walks": _planted(Recipe((4, 10), (2, 4), (1, 2, 3, 4, 9))),
    "dense": _dense,
    "small": _small,
    "crowded": lambda rng: (_holes if one_in(rng, 4) else _crowded)(rng),
    "holes": _holes,
    "tables": _one_of(_small, _pairs, _holes, _triples, _thin_triples),
    "outer": _planted(Recipe((3, 7), (2, 3), (2, 3, 4, 9), add_misfits=True, outer=True)),
    "trees": _planted(Recipe((3, 7), (2, 3), (3, 4, 9), outer=True, shapes=TREES)),
    "shut": _until(lambda instance: len(instance.missing_edges) <= 5, _shut),
    "mixed": _one_of(any_instance, _any_pair, _any_pair, _any_pair, _pairs, _thin_triples, _outside, _shut),
}
"""The sources by name. docs/lemmas.md says what each is made for."""

EDITION = 2
_FIRST_EDITION = SOURCES | {"faces": _planted(Recipe((2, 6), (2, 4), (3, 4, 5, 9)))}


def source_of(name: str, edition: int) -> Source:
    """Return a source as it was in the given edition."""
    return (_FIRST_EDITION if edition == 1 else SOURCES)[name]
