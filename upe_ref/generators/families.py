"""Families of instances that grow with n at a fixed k, and whose verdicts are known by construction.

A family is a function of an even size n, which is at least 12, and of the verdict wanted. Drawn vertices have
lower-case names, and the missing vertices are A, B and C, except in ``mesh``. The docstring of a family is
also its help in ``upe generate``.

- ``FAMILIES`` has the five families on which speed is measured.
- ``FIGURES`` has a family for each situation that a figure of the paper shows. These follow the captions and
  the surrounding text, and are not copies of the pictures. No two of their heights are equal.
- ``tube`` is in neither, because its k grows with n. Its obstacles are long and thin.

>>> [(len(twin(n, True).drawn.vertices), twin(n, True).k) for n in (12, 100)]
[(16, 2), (104, 2)]
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import count, pairwise, product
from math import isqrt
from random import Random

from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point

# The pieces that the families are made of.


def zigzag(n: int) -> Drawing:
    """Return a rising path p0, p1, ... of n vertices that alternate between x = 0 and x = 1."""
    check_size(n)
    points = {f"p{height}": Point(height % 2, height) for height in range(n)}
    return Drawing(points, through(*points))


def hanging_zigzag(n: int) -> tuple[Drawing, list[str]]:
    """Return a zigzag that hangs from the top of a diamond s, l, r, t, and the zigzag's vertices."""
    inner = zigzag(n)
    path = list(inner.vertices)
    corners = {"s": Point(0, -9), "l": Point(-9 * n, n // 2), "r": Point(9 * n, n // 2), "t": Point(0, n + 9)}
    edges = inner.edges + out_of("s", ("l", "r")) + into("t", ("l", "r", path[-1]))
    return Drawing({**inner.vertices, **corners}, edges), path


def without_ties(drawing: Drawing) -> Drawing:
    """Enlarge an integer drawing without bends, and make its heights distinct.

    In general this can change a verdict, so it is not among the ``changes``.
    """
    scale = max(Counter(point.y for point in drawing.vertices.values()).values())
    seen: dict[int, Iterator[int]] = defaultdict(count)
    points = {
        name: Point(scale * x, scale * y + next(seen[y])) for name, (x, y, _) in drawing.vertices.items()
    }
    return Drawing(points, drawing.edges)


def check_size(n: int) -> None:
    """Raise InputError unless the families have a member of this size."""
    if n < 12 or n % 2:
        raise InputError(f"the size of a family is even and at least 12, not {shown(n)}")


def through(*names: str) -> tuple[Edge, ...]:
    """Return the edges of the path through these vertices."""
    return tuple(Edge(*pair) for pair in pairwise(names))


def out_of(vertex: str, heads: Iterable[str]) -> tuple[Edge, ...]:
    """Return an edge from the vertex to each of the heads."""
    return tuple(Edge(vertex, head) for head in heads)


def into(vertex: str, tails: Iterable[str]) -> tuple[Edge, ...]:
    """Return an edge to the vertex from each of the tails."""
    return tuple(Edge(other, vertex) for other in tails)


# The families on which speed is measured.

_MESH_HOLES = 10
"""A large mesh has this many holes, of two missing vertices each, so that k does not grow with n."""


def spine(n: int, extendable: bool) -> Instance:
    """A zigzag in the outer face. A reaches all of it from below and B from above, which takes both sides.

    In the no, C needs a third side.
    """
    drawing = zigzag(n)
    path = list(drawing.vertices)
    edges = out_of("A", path) + into("B", path)
    if extendable:
        return Instance(drawing, ("A", "B"), edges)
    return Instance(drawing, ("A", "B", "C"), edges + through(path[1], "C", path[-2]))


def comb(n: int, extendable: bool) -> Instance:
    """One inner face with n teeth on its floor, shared by A and B, and n on its roof, all reached by C.

    In the no, A and B both reach the first and the last tooth of the floor.
    """
    check_size(n)
    unit = 2 * n + 2
    floor, rising, roof, hanging = ([f"{row}{i}" for i in range(1, n + 1)] for row in "fucd")
    points = {
        "s": Point(0, -unit),
        "l": Point(-2, 0),
        "r": Point(unit + 2, 2 * unit),
        "t": Point(0, 6 * unit),
    }
    for row, height, slope in (
        (floor, -unit, 1),
        (rising, 0, 0),
        (roof, 6 * unit, -1),
        (hanging, 4 * unit, 0),
    ):
        points |= {name: Point(2 * i, height + slope * i) for i, name in enumerate(row, 1)}
    rim = through("s", "l", "t") + through("s", *floor, "r", *reversed(roof), "t")
    teeth = tuple(map(Edge, floor + hanging, rising + roof))
    edges = through("l", "A", "B", "C") + into("A", rising[: n // 2]) + into("B", rising[n // 2 :])
    edges += out_of("C", hanging)
    if not extendable:
        edges += (Edge(rising[-1], "A"), Edge(rising[0], "B"))
    return Instance(Drawing(points, rim + teeth), ("A", "B", "C"), edges)


def tail(n: int, extendable: bool) -> Instance:
    """A zigzag hanging in an inner face. A takes one side, and B and C each take half of the other.

    In the no, B and C each reach into the other's half.
    """
    drawing, path = hanging_zigzag(n)
    edges = through("s", "A") + out_of("A", path[::2])
    edges += into("B", path[1 : n // 2 : 2]) + into("C", path[n // 2 + 1 :: 2])
    if not extendable:
        edges += (Edge(path[1], "C"), Edge(path[-3], "B"))
    return Instance(drawing, ("A", "B", "C"), edges)


def twin(n: int, extendable: bool) -> Instance:
    """A zigzag hanging in an inner face. A and B both reach all of it, so each takes a side.

    In the no, edges from the face's two corners shut off the zigzag's top.
    """
    drawing, path = hanging_zigzag(n)
    edges = out_of("A", path) + out_of("B", path)
    return Instance(drawing, ("A", "B"), edges if extendable else edges + into(path[-2], ("l", "r")))


def mesh(n: int, extendable: bool) -> Instance:
    """A triangulated grid of about n vertices, and at least 64, with up to ten adjacent pairs left out.

    In the no, one more edge cuts across the first hole.
    """
    check_size(n)
    side = max(8, isqrt(n))
    name = {(i, j): f"g{i}_{j}" for i, j in product(range(side), repeat=2)}
    holes = list(product(range(1, side - 2, 3), range(1, side - 3, 3)))
    del holes[_MESH_HOLES // 2 : -_MESH_HOLES // 2]
    missing = tuple(name[i, j + step] for i, j in holes for step in (0, 1))
    points = {vertex: Point(i - j, i + j) for (i, j), vertex in name.items() if vertex not in missing}
    drawn: list[Edge] = []
    edges = [] if extendable else [Edge(name[0, 2], name[2, 1])]
    for (i, j), vertex in name.items():
        for above in filter(None, map(name.get, ((i + 1, j), (i, j + 1), (i + 1, j + 1)))):
            (drawn if vertex in points and above in points else edges).append(Edge(vertex, above))
    return Instance(Drawing(points, tuple(drawn)), missing, tuple(edges))


FAMILIES: dict[str, Callable[[int, bool], Instance]] = {
    "spine": spine,
    "comb": comb,
    "tail": tail,
    "twin": twin,
    "mesh": mesh,
}


# The families that follow the paper's figures.


def pockets(n: int, extendable: bool) -> Instance:
    """A boundary walk with repeats: small diamonds stand on stalks in an inner face, and A is over them all.

    B lies inside the first diamond, which is a face of its own. In the no, A also has an edge from the tip
    of a twig in that diamond.
    """
    check_size(n)
    count = n // 4
    points = {"s": Point(0, -1), "l": Point(-9 * n, 2), "r": Point(9 * n, 3), "t": Point(0, 9 * n)}
    drawn = through("s", "l", "t") + through("s", "r", "t") + through("b0", "twig")
    for i in range(count):
        for part, x, y in (("b", 0, 4), ("w", -2, 7), ("e", 2, 8), ("u", 0, 11)):
            points[f"{part}{i}"] = Point(6 * i + x, y)
        drawn += through("s", f"b{i}", f"w{i}", f"u{i}") + through(f"b{i}", f"e{i}", f"u{i}")
    edges = into("A", [f"u{i}" for i in range(count)]) + through("twig", "B", "e0")
    drawing = Drawing({**points, "twig": Point(0, 6)}, drawn)
    return Instance(without_ties(drawing), ("A", "B"), edges if extendable else edges + through("twig", "A"))


def detour(n: int, extendable: bool) -> Instance:
    """Routing that depends on the future: A reaches a hanging zigzag, and B turns out to need its left side.

    In the no, C needs the right side.
    """
    drawing, path = hanging_zigzag(n)
    edges = out_of("A", path) + through("l", "B", path[-3])
    if extendable:
        return Instance(without_ties(drawing), ("A", "B"), edges)
    return Instance(without_ties(drawing), ("A", "B", "C"), edges + through("r", "C", path[-3]))


def fan(n: int, extendable: bool) -> Instance:
    """A cut vertex with n corners: its spokes are tall and short in turn, and A joins it to two tall ones.

    In the no, A joins it to two short ones, and the tall spoke between them is in the way.
    """
    drawing, tips = _star(n)
    first = 2 if extendable else 3
    edges = through("hub", "A") + out_of("A", (tips[first], tips[first + 2]))
    return Instance(drawing, ("A", "B"), edges + into("B", ("hub", tips[0], *tips[8::2])))


def choices(n: int, extendable: bool) -> Instance:
    """Exponentially many partial solutions: each edge from A to a hanging zigzag may take either side.

    The edges to B, from the zigzag's foot and from the face's rim, close one side. In the no, C closes
    the other.
    """
    drawing, path = hanging_zigzag(n)
    edges = through("s", "A") + out_of("A", path) + into("B", (path[0], "r"))
    if extendable:
        return Instance(without_ties(drawing), ("A", "B"), edges)
    return Instance(without_ties(drawing), ("A", "B", "C"), edges + into("C", (path[1], "l")))


def attachments(n: int, extendable: bool) -> Instance:
    """Bundles broken by attachments: A reaches a hanging zigzag, and leaves on its left lead to B.

    In the no, one of the leaves is on the right.
    """
    drawing, path = hanging_zigzag(n)
    leaves = {f"q{i}": Point(-3, i + 1) for i in range(2, n - 2, 4)}
    if not extendable:
        leaves["q6"] = Point(4, 7)
    stalks = tuple(Edge("p" + leaf[1:], leaf) for leaf in leaves)
    drawing = Drawing({**drawing.vertices, **leaves}, drawing.edges + stalks)
    return Instance(without_ties(drawing), ("A", "B"), out_of("A", path) + into("B", leaves))


def enclosed(n: int, extendable: bool) -> Instance:
    """An enclosed set: A's neighbours on a hanging zigzag lie between B's, so they all take the other side.

    In the no, C encloses some of them on that side.
    """
    drawing, path = hanging_zigzag(n)
    edges = out_of("A", (path[0], *path[2:-2])) + through(path[1], "B", path[-2])
    if extendable:
        return Instance(without_ties(drawing), ("A", "B"), edges)
    return Instance(without_ties(drawing), ("A", "B", "C"), edges + through(path[4], "C", path[-1]))


def nested(n: int, extendable: bool) -> Instance:
    """Short gate words: the tips of a star lead to A, B and A again, from left to right.

    In the no they go on to B and A once more.
    """
    drawing, tips = _star(n)
    to_b = {*tips[2 : n // 2], *([] if extendable else [tips[-3]])}
    return Instance(drawing, ("A", "B"), tuple(Edge(tip, "B" if tip in to_b else "A") for tip in tips))


def slit(n: int, extendable: bool) -> Instance:
    """The outer face: A and B lie under a zigzag, and reach its upper half round opposite sides.

    In the no, A also reaches a leaf on either side.
    """
    inner = zigzag(n)
    path = list(inner.vertices)
    leaves = {"left": Point(-3, n // 2 - 1), "right": Point(4, n // 2 - 1)}
    drawing = Drawing({**inner.vertices, **leaves}, inner.edges + into(path[n // 2], leaves))
    upper = path[n // 2 :]
    edges = through("A", "B", path[0]) + out_of("A", ("left", *upper)) + out_of("B", ("right", *upper))
    return Instance(without_ties(drawing), ("A", "B"), edges if extendable else edges + through("A", "right"))


FIGURES: dict[str, Callable[[int, bool], Instance]] = {
    family.__name__: family for family in (pockets, detour, fan, choices, attachments, enclosed, nested, slit)
}


def tube(n: int, extendable: bool) -> Instance:
    """A lattice of about n placed vertices, whose edges are all missing and must bend.

    In the no, two more edges join its right side to its left, which rolls it into a tube. G stays planar, but
    a ring round the tube has the bottom on one side and the top on the other, and neither fits inside it.
    """
    check_size(n)
    side = max(4, isqrt(n))
    rng = Random(0)
    cells = [*product(range(side), range(side))]
    rising = sorted(cells, key=lambda cell: cell[0] + rng.random())
    name = {(row, column): f"v{row}_{column}" for row, column in cells}
    points = {name[cell]: Point(rng.randrange(n), height) for height, cell in enumerate(rising)}
    steps = [((row, column), (row + 1, column + shift)) for row, column in cells for shift in (0, 1)]
    if not extendable:
        steps += [((row, side - 1), (row + 1, 0)) for row in (side // 3, 2 * side // 3)]
    return Instance(Drawing(points, ()), (), tuple(Edge(name[a], name[b]) for a, b in steps if b in name))


def _star(n: int) -> tuple[Drawing, list[str]]:
    """Return spokes that rise from one hub to distinct heights, and their tips from left to right."""
    check_size(n)
    heights = [i + (1 if i % 2 else n + 1) for i in range(n)]
    tips = {f"u{i}": Point((2 * i + 1 - n) * height, height) for i, height in enumerate(heights)}
    return Drawing({"hub": Point(0, 0), **tips}, out_of("hub", tips)), list(tips)
