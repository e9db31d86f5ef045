"""Families that grow with n at a fixed k. Each takes an even n of at least 12 and the verdict wanted."""

from collections.abc import Callable
from itertools import product
from math import isqrt

from upe_ref.generators.parts import check_size, hanging_zigzag, into, out_of, through, zigzag
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

_MESH_HOLES = 10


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
