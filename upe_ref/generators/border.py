"""Pairs of instances on the border between yes and no: the no is the yes with one more missing edge.

A random instance is usually an easy yes or an easy no. ``border`` instead starts from a yes and adds random
missing edges, deciding the instance after each, until one makes it a no. It skips the edges that a cheap test
would refute, so every no is acyclic, planar and consistent with the drawn heights. The cost is one call of
``decide`` for each edge that is tried, and there are up to (n + k)² edges.

``sample_border`` also chooses the drawing and the parameters at random, from a ``Mix``.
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
from upe_ref.instance import Instance
from upe_ref.model.budget import OverBudgetError
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError


class Border(NamedTuple):
    """A yes and a no that differ in one missing edge."""

    yes: Instance
    no: Instance | None
    """The yes with one more missing edge, or None if every edge either fitted or failed a cheap test."""


def border(
    rng: Random,
    drawing: Drawing,
    k: int,
    decide: Callable[[Instance], bool],
    *,
    patience: int = 0,
    chords: int | None = None,
) -> Border:
    """Grow a missing part on the drawing, and return the last yes and the first no. Both have at most this k.

    G is connected if the drawing is. With ``patience``, that many edges that give a no are first skipped,
    which leads to missing vertices of higher degree. ``chords`` is how much of k is kept for edges between
    drawn vertices; by default it is about a quarter. An edge on which ``decide`` raises OverBudgetError is
    skipped.

    >>> from upe_ref import solve
    >>> rng = Random(0)
    >>> yes, no = border(rng, random_drawing(rng, DrawingOptions()), 2, lambda i: solve(i).extendable)
    >>> no.missing_edges[:-1] == yes.missing_edges, solve(yes).extendable, solve(no).extendable
    (True, True, False)
    """
    if k < 0 or patience < 0:
        raise InputError("k and patience must be 0 or more")
    if chords is None:
        chords = sum(one_in(rng, 4) for _ in range(k))
    yes = _with_leaves(rng, drawing, max(0, k - chords))
    present = {(edge.tail, edge.head) for edge in drawing.edges + yes.missing_edges}
    pairs = permutations([*yes.missing_vertices, *drawing.vertices], 2)
    candidates = [Edge(*pair) for pair in pairs if pair not in present]
    found = None
    while True:
        if yes.k == k:  # Another chord would exceed k.
            candidates = [
                e for e in candidates if e.tail not in drawing.vertices or e.head not in drawing.vertices
            ]
        if not candidates:
            return found or Border(yes, None)
        candidate = candidates.pop(rng.randrange(len(candidates)))
        grown = Instance(drawing, yes.missing_vertices, (*yes.missing_edges, candidate))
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
    """Say whether G has a cycle, contradicts the drawn heights or is not planar. Each implies a no."""
    skeleton = instance.skeleton
    # Drawn nodes of one height become one node, and a path runs up through the heights. A cycle in this
    # graph is then either a cycle of G or a path of missing edges that fails to rise.
    height = [*skeleton.level, *range(len(skeleton.points), instance.node_count)]
    below: nx.DiGraph[int] = nx.DiGraph(list(pairwise(range(skeleton.levels))))
    below.add_edges_from((height[tail], height[head]) for tail, head in instance.missing_arcs)
    return not nx.is_directed_acyclic_graph(below) or not nx.is_planar(nx.Graph(instance.arcs))


def _with_leaves(rng: Random, drawing: Drawing, how_many: int) -> Instance:
    """Hang each new missing vertex by one edge from an earlier vertex. The result is always a yes."""
    names = fresh_names(drawing, how_many)
    edges = []
    for index, name in enumerate(names):
        if earlier := [*drawing.vertices, *names[:index]]:
            other = rng.choice(earlier)
            edges.append(Edge(name, other) if one_in(rng, 2) else Edge(other, name))
    return Instance(drawing, names, tuple(edges))


@dataclass(frozen=True)
class Mix:
    """A distribution of instances. Each field lists the values to draw from; a repeated value is more likely.

    The fields ``k``, ``chords`` and ``patience`` go to ``border``, and the others to ``DrawingOptions``.
    """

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
"""This mix gives many small components of missing edges, each with a choice of two faces."""
DENSE = Mix(
    vertices=(7, 8, 10, 12),
    k=(2, 3, 3),
    chords=(0,),
    patience=(10, 30),
    shape=(DrawingShape.TREE, DrawingShape.PATH, DrawingShape.ZIGZAG),
    framed=(False, True),
)
"""This mix gives a few missing vertices of high degree round a tree: bundles, enclosed sets and long words.
"""
UNDRAWN = Mix(vertices=(0,), k=(6, 7), chords=(0,), framed=(False,))
"""This mix draws nothing, so that the question is whether G is upward planar."""


def sample_border(rng: Random, mix: Mix, decide: Callable[[Instance], bool]) -> Border:
    """Draw the options from the mix, make a random drawing, and return a yes and a no on it."""
    vertices = rng.choice(mix.vertices)
    options = DrawingOptions(
        vertices=vertices,
        grid=rng.randrange(3, 7) + vertices // 6,
        shape=rng.choice(mix.shape),
        ties=rng.choice(mix.ties),
        bends=rng.choice(mix.bends),
        framed=rng.choice(mix.framed),
        divided=rng.choice(mix.divided),
        scattered=rng.choice(mix.scattered),
        awkward=rng.choice(mix.awkward),
    )
    drawing = random_drawing(rng, options)
    k, chords, patience = rng.choice(mix.k), rng.choice(mix.chords), rng.choice(mix.patience)
    return border(rng, drawing, k, decide, patience=patience, chords=chords)
