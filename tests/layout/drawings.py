"""Random drawings, and ways to compare drawings, for the tests of the direct search and of layers."""

from random import Random

import upe_ref
from upe_ref.checking import check_without_limits
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Skeleton


def extends(instance, drawing):
    certificate = {"format": "upe-certificate/1", "verdict": "yes", "drawing": drawing.to_json()}
    return check_without_limits(instance, certificate).valid


def on_a_grid(seed):
    """Return an instance, and the drawing with many equal heights and lone vertices that it is cut from."""
    rng = Random(seed)
    vertices = {f"{x},{y}": Point(x, y) for x in range(4) for y in range(4) if rng.random() < 0.8}
    edges = []
    for _ in range(25):
        edge = Edge(*rng.sample(sorted(vertices), 2))
        try:
            Skeleton(Drawing(vertices, (*edges, edge)))
        except upe_ref.InputError:
            continue
        edges.append(edge)
    kept = {name: point for name, point in vertices.items() if rng.random() < 0.6}
    new = {name: point for name, point in vertices.items() if name not in kept}
    drawn = [edge for edge in edges if kept.keys() >= {*edge[:2]} and rng.random() < 0.6]
    missing = [edge for edge in edges if edge not in drawn]
    instance = Instance(Drawing(kept, tuple(drawn)), tuple(new), tuple(missing))
    return instance, Drawing(kept | new, (*drawn, *missing))


def rotations(drawing):
    skeleton = Skeleton(drawing)
    sides = (skeleton.incoming, skeleton.outgoing)
    return [
        [skeleton.edge_of[arc] for arc in arcs] for side in sides for arcs in side[: len(drawing.vertices)]
    ]
