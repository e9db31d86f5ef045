"""Pairs of instances, a yes and a no, that differ in one missing edge.

The missing part grows edge by edge, at the cost of one decision each. Edges that a cheap test refuses are
passed over, so every no is acyclic, planar and consistent with the drawn heights.

Yes and no pairs on the border, over a random choice of what the drawing is like.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, permutations
from random import Random
from typing import NamedTuple

import networkx as nx

from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    fresh_names,
    one_in,
    random_drawing,
)
from upe_ref.model.budget import OverBudgetError
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance


class Border(NamedTuple):
    yes: Instance
    no: Instance | None
    """The yes with one more missing edge, or None if every edge either fitted or failed a cheap test."""


def border(
    source: Random,
    drawing: Drawing,
    k: int,
    decide: Callable[[Instance], bool],
    *,
    patience: int = 0,
    chords: int | None = None,
) -> Border:
    """The last yes and the first no, both with parameter at most k. G is connected if the drawing is.

    With ``patience``, that many noes are first passed over, which gives missing vertices of higher degree.
    ``chords`` is how much of k is kept for edges between drawn vertices; by default about a quarter.
    An edge on which ``decide`` raises OverBudgetError is left out.
    """
    if k < 0 or patience < 0:
        raise InputError("k and patience must be 0 or more")
    if chords is None:
        chords = sum(one_in(source, 4) for _ in range(k))
    yes = _with_leaves(source, drawing, max(0, k - chords))
    present = {(edge.tail, edge.head) for edge in drawing.edges + yes.missing_edges}
    pairs = permutations([*yes.missing_vertices, *drawing.vertices], 2)
    offers = [Edge(*pair) for pair in pairs if pair not in present]
    found = None
    while True:
        if yes.k == k:
            offers = [e for e in offers if e.tail not in drawing.vertices or e.head not in drawing.vertices]
        if not offers:
            return found or Border(yes, None)
        offer = offers.pop(source.randrange(len(offers)))
        grown = Instance(drawing, yes.missing_vertices, (*yes.missing_edges, offer))
        if fails_cheap_test(grown):
            continue
        try:
            extendable = decide(grown)
        except OverBudgetError:
            continue
        if extendable:
            yes = grown
        elif patience:
            found, patience = Border(yes, grown), patience - 1
        else:
            return Border(yes, grown)


def fails_cheap_test(instance: Instance) -> bool:
    """Whether G has a cycle, contradicts the drawn heights or is not planar."""
    skeleton = instance.skeleton
    height = [*skeleton.level, *range(len(skeleton.points), instance.node_count)]
    below: nx.DiGraph[int] = nx.DiGraph(list(pairwise(range(skeleton.levels))))
    below.add_edges_from((height[tail], height[head]) for tail, head in instance.missing_arcs)
    return not nx.is_directed_acyclic_graph(below) or not nx.is_planar(nx.Graph(instance.arcs))


def _with_leaves(source: Random, drawing: Drawing, how_many: int) -> Instance:
    """Missing vertices that each hang by one edge from what came before, which is always a yes."""
    names = fresh_names(drawing, how_many)
    edges = []
    for index, name in enumerate(names):
        if earlier := [*drawing.vertices, *names[:index]]:
            other = source.choice(earlier)
            edges.append(Edge(name, other) if one_in(source, 2) else Edge(other, name))
    return Instance(drawing, names, tuple(edges))


@dataclass(frozen=True)
class Mix:
    """The choices to draw from. A value may be listed twice to weigh it."""

    vertices: tuple[int, ...] = (4, 5, 6, 6, 7, 7, 8, 9, 11)
    k: tuple[int, ...] = (1, 2, 2, 3, 3, 3, 4)
    chords: tuple[int | None, ...] = (None,)
    patience: tuple[int, ...] = (0, 1, 3, 8)
    shape: tuple[DrawingShape, ...] = (
        DrawingShape.TREE,
        DrawingShape.GRAPH,
        DrawingShape.PATH,
        DrawingShape.TREE,
        DrawingShape.GRAPH,
        DrawingShape.ZIGZAG,
    )
    framed: tuple[bool, ...] = (False, False, True)
    divided: tuple[bool, ...] = (False,)
    ties: tuple[bool, ...] = (False, True)
    bends: tuple[bool, ...] = (False, False, True)
    awkward: tuple[bool, ...] = (False,) * 7 + (True,)
    scattered: tuple[bool, ...] = (False,)


GENERAL = Mix()
DIVIDED = Mix(
    vertices=(5, 6, 7, 8),
    k=(4, 5, 6, 7),
    chords=(4, 5, 7),
    patience=(1, 3, 8),
    shape=(DrawingShape.ZIGZAG, DrawingShape.ZIGZAG, DrawingShape.TREE),
    framed=(True,),
    divided=(True,),
)
"""Many small components that each have a choice of two faces."""
DENSE = Mix(
    vertices=(7, 8, 10, 12),
    k=(2, 3, 3),
    chords=(0,),
    patience=(10, 30),
    shape=(DrawingShape.TREE, DrawingShape.PATH, DrawingShape.ZIGZAG),
    framed=(False, True),
)
"""Few missing vertices of high degree round a tree, which makes bundles, enclosed sets and long words."""
UNDRAWN = Mix(vertices=(0,), k=(6, 7), chords=(0,), framed=(False,))


def sample_border(source: Random, mix: Mix, decide: Callable[[Instance], bool]) -> Border:
    vertices = source.choice(mix.vertices)
    options = DrawingOptions(
        vertices=vertices,
        grid=source.randrange(3, 7) + vertices // 6,
        shape=source.choice(mix.shape),
        ties=source.choice(mix.ties),
        bends=source.choice(mix.bends),
        framed=source.choice(mix.framed),
        divided=source.choice(mix.divided),
        scattered=source.choice(mix.scattered),
        awkward=source.choice(mix.awkward),
    )
    drawing = random_drawing(source, options)
    k, chords, patience = source.choice(mix.k), source.choice(mix.chords), source.choice(mix.patience)
    return border(source, drawing, k, decide, patience=patience, chords=chords)
