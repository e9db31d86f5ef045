"""Random instances that reach the premises of the statements.

Checkpoints know a case only by its source, seed and number. To change a source, raise ``EDITION`` and keep
the old one for the editions before.
"""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain, combinations
from random import Random

from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    fresh_names,
    one_in,
    random_drawing,
    random_instance,
)
from upe_ref.lemmas.brute.solutions import fits
from upe_ref.lemmas.planting import SHAPES, TREES, Recipe, planted
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Edge
from upe_ref.model.instance import Instance
from upe_ref.paper.faces import all_faces
from upe_ref.paper.regions import Region, StripTree

Source = Callable[[Random], Instance]

_MOST_DRAWS = 30


def any_instance(source: Random) -> Instance:
    """Small, with equal heights, bends, several faces and missing edges between drawn vertices."""
    options = DrawingOptions(
        vertices=source.randint(4, 7),
        grid=source.randint(3, 5),
        shape=source.choice(SHAPES),
        bends=one_in(source, 3),
    )
    return random_instance(source, random_drawing(source, options), MissingOptions(source.randint(1, 3), 5))


def _dense(source: Random) -> Instance:
    """Each missing vertex is joined to most drawn ones, whether or not that can be drawn."""
    options = DrawingOptions(source.randint(2, 5), shape=source.choice(SHAPES), ties=False, framed=True)
    drawing = random_drawing(source, options)
    face = max(all_faces(Instance(drawing, ()))[1:], key=lambda face: len(face.strips))
    missing, edges = fresh_names(drawing, source.randint(2, 3)), list[Edge]()
    rising = sorted(face.boundary, key=lambda name: drawing.vertices[name].y)
    for vertex in missing:
        height = source.randrange(1, len(rising))
        legs = [*(Edge(v, vertex) for v in rising[:height]), *(Edge(vertex, v) for v in rising[height:])]
        edges += [leg for leg in legs if not one_in(source, 5)]
    return Instance(drawing, missing, tuple(edges))


def _low(source: Random) -> Instance:
    """Two missing vertices have no edge from a drawn one, so they may lie on the slit. A third one has."""
    drawing = random_drawing(
        source, DrawingOptions(source.randint(3, 4), shape=DrawingShape.GRAPH, ties=False)
    )
    missing = fresh_names(drawing, 3 if one_in(source, 12) else 2)
    outside = sorted(all_faces(Instance(drawing, ()))[0].boundary)
    edges = [Edge(*pair) for pair in combinations(missing, 2) if not one_in(source, 3)]
    for vertex in missing[:2]:
        edges += [Edge(vertex, drawn) for drawn in source.sample(outside, source.randint(1, 3))]
    edges += [Edge(source.choice(outside), vertex) for vertex in missing[2:]]
    return Instance(drawing, missing, tuple(edges))


def _is_shut(instance: Instance) -> bool:
    return not fits(all_faces(instance)[0], Budget())


def _has_tie(legs_of: Callable[[Region], Iterable[frozenset[Edge]]], instance: Instance) -> bool:
    """Whether one of these sets has two legs or more, and can be reached from both sides of its gate."""
    faces = [face for face in all_faces(instance)[1:] if face.adjacent <= face.boundary]
    regions = (region for face in faces for region in StripTree(face).regions)
    return any(len(legs) > 1 and region.shares_an_end(legs) for region in regions for legs in legs_of(region))


def _bundles(region: Region) -> Iterable[frozenset[Edge]]:
    return chain(*region.bundles.values())


def _enclosed_sets(region: Region) -> Iterable[frozenset[Edge]]:
    return (region.legs(vertices, own) for (own, _), vertices in region.enclosed.items())


def _until(wanted: Callable[[Instance], bool], draw: Source) -> Source:
    def drawn(source: Random) -> Instance:
        return next(filter(wanted, (draw(source) for _ in range(_MOST_DRAWS))), None) or draw(source)

    return drawn


def _one_of(*draws: Source) -> Source:
    return lambda source: source.choice(draws)(source)


def _planted(recipe: Recipe) -> Source:
    return partial(planted, recipe=recipe)


_holes = _planted(Recipe((3, 4), (1, 1), (2, 3), shapes=(DrawingShape.GRAPH,), hub=False))
_crowded = _planted(Recipe((1, 4), (2, 3), (2, 3, 4, 9), spoil=True))
_small = _planted(Recipe((2, 6), (1, 2), (2, 3, 4, 9), spoil=True))
_pairs = _planted(Recipe((1, 4), (2, 2), (2, 3, 4), spoil=True))
_triples = _planted(Recipe((1, 2), (3, 3), (2, 3, 4), spoil=True, hub=False))
_thin_triples = _planted(Recipe((1, 3), (3, 3), (2, 3), spoil=True, hub=False))
_outside = _planted(Recipe((3, 5), (1, 2), (2, 3, 4, 9), spoil=True, outer=True))
_any_pair = _until(lambda instance: instance.k <= 2, any_instance)
_shut = _until(_is_shut, _low)

SOURCES: dict[str, Source] = {
    "any": any_instance,
    "bent": _until(lambda instance: any(edge.bends for edge in instance.drawn.edges), any_instance),
    "faces": _until(
        partial(_has_tie, _enclosed_sets),
        _one_of(
            _planted(Recipe((2, 6), (2, 2), (3, 4, 5, 9))),
            _planted(Recipe((2, 6), (2, 2), (4, 5, 9), hub=False)),
            _planted(Recipe((2, 4), (2, 3), (4, 5, 9))),
            _planted(Recipe((1, 3), (3, 3), (4, 5, 9), hub=False)),
            _planted(Recipe((1, 2), (3, 4), (3, 4), hub=False)),
        ),
    ),
    "bundles": _planted(Recipe((3, 6), (2, 2), (1, 2, 3))),
    "tied": _until(partial(_has_tie, _bundles), _planted(Recipe((1, 3), (2, 2), (2, 3)))),
    "walks": _planted(Recipe((4, 10), (2, 4), (1, 2, 3, 4, 9))),
    "dense": _dense,
    "small": _small,
    "crowded": lambda source: (_holes if one_in(source, 4) else _crowded)(source),
    "holes": _holes,
    "tables": _one_of(_small, _pairs, _holes, _triples, _thin_triples),
    "outer": _planted(Recipe((3, 7), (2, 3), (2, 3, 4, 9), spoil=True, outer=True)),
    "trees": _planted(Recipe((3, 7), (2, 3), (3, 4, 9), outer=True, shapes=TREES)),
    "shut": _until(lambda instance: len(instance.missing_edges) <= 5, _shut),
    "mixed": _one_of(any_instance, _any_pair, _any_pair, _any_pair, _pairs, _thin_triples, _outside, _shut),
}

EDITION = 2
_FIRST_EDITION = SOURCES | {"faces": _planted(Recipe((2, 6), (2, 4), (3, 4, 5, 9)))}


def source_of(name: str, edition: int) -> Source:
    return (_FIRST_EDITION if edition == 1 else SOURCES)[name]
