"""Seeded instances near the border between yes and no."""

from itertools import permutations
from random import Random

import networkx as nx

from upe_ref import Instance, solve
from upe_ref.generators.border import border
from upe_ref.generators.random_instances import DrawingOptions, DrawingShape, random_drawing
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point


def extends(instance, engine="dp"):
    return solve(instance, engine=engine, decide_only=True).extendable


def random_border(seed):
    """A yes, and that yes with one more edge that makes it a no, if there is one."""
    source = Random(seed)
    options = DrawingOptions(
        vertices=source.randint(3, 9),
        grid=source.randint(3, 6),
        shape=source.choice(list(DrawingShape)),
        ties=source.random() < 0.7,
        bends=source.random() < 0.2,
        framed=source.random() < 0.3,
    )
    drawing = random_drawing(source, options)
    return border(source, drawing, source.randint(1, 4), extends, patience=source.choice([0, 2, 6, 20]))


def contested_tree(seed):
    """A yes that strains the classes: short edges cover parts of a tree, and A takes all it can reach.

    A's legs can then end on either side of a cut vertex, but not all on the same side. The program runs
    without classes here, so that a fault in them cannot shape the instance.
    """
    source = Random(seed)
    options = DrawingOptions(
        vertices=source.randint(6, 13),
        grid=source.randint(3, 7),
        shape=source.choice([DrawingShape.ZIGZAG, DrawingShape.ZIGZAG, DrawingShape.PATH, DrawingShape.TREE]),
        ties=source.random() < 0.5,
        framed=source.random() < 0.4,
    )
    drawing = random_drawing(source, options)
    height = {name: point.y for name, point in drawing.vertices.items()}
    apart = dict(nx.all_pairs_shortest_path_length(nx.Graph([edge[:2] for edge in drawing.edges])))
    short = [
        Edge(a, b) for a, b in permutations(height, 2) if height[a] < height[b] and 2 <= apart[a][b] <= 3
    ]
    level = source.choice([min(height.values()), max(height.values()) + 1, source.choice([*height.values()])])
    legs = [Edge(name, "A") if y < level else Edge("A", name) for name, y in height.items()]
    edges = ()
    for edge in source.sample(short, min(len(short), source.randint(2, 5))) + source.sample(legs, len(legs)):
        if solve(Instance(drawing, ("A",), (*edges, edge)), engine="dp", decide_only=True, classes=False):
            edges += (edge,)
    return Instance(drawing, ("A",), tuple(source.sample(edges, len(edges))))


def chorded_cycle(seed):
    """A cycle with missing chords, which compete for its two faces. Either verdict is possible."""
    source = Random(seed)
    size = source.randint(6, 9)
    points = {f"v{y}": Point(y * (size - 1 - y), y) for y in range(size)}
    names = list(points)
    rim = (*map(Edge, names, names[1:]), Edge(names[0], names[-1]))
    chords = [Edge(*pair) for span in (2, 3) for pair in zip(names, names[span:], strict=False)]
    return Instance(Drawing(points, rim), (), tuple(source.sample(chords, source.randint(3, 5))))


def seeded_instances(seed):
    """A border pair, and in turn a contested tree or a chorded cycle."""
    return [*filter(None, random_border(seed)), (contested_tree if seed % 2 else chorded_cycle)(seed)]
