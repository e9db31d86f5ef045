"""Families that grow with n at a fixed k. Each takes an even n of at least 12 and the verdict wanted."""

from collections.abc import Callable, Iterable
from itertools import pairwise, product
from math import isqrt

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

_MESH_HOLES = 10


def spine(n: int, extendable: bool) -> Instance:
    """A zigzag in the outer face. A reaches all of it from below and B from above, which takes both sides.

    In the no, C needs a third side.
    """
    drawing = _zigzag(n)
    path = list(drawing.vertices)
    edges = _out_of("A", path) + _into("B", path)
    if extendable:
        return Instance(drawing, ("A", "B"), edges)
    return Instance(drawing, ("A", "B", "C"), edges + _path(path[1], "C", path[-2]))


def comb(n: int, extendable: bool) -> Instance:
    """One inner face with n teeth on its floor, shared by A and B, and n on its roof, all reached by C.

    In the no, A and B both reach the first and the last tooth of the floor.
    """
    _check_size(n)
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
    rim = _path("s", "l", "t") + _path("s", *floor, "r", *reversed(roof), "t")
    teeth = tuple(map(Edge, floor + hanging, rising + roof))
    edges = _path("l", "A", "B", "C") + _into("A", rising[: n // 2]) + _into("B", rising[n // 2 :])
    edges += _out_of("C", hanging)
    if not extendable:
        edges += (Edge(rising[-1], "A"), Edge(rising[0], "B"))
    return Instance(Drawing(points, rim + teeth), ("A", "B", "C"), edges)


def tail(n: int, extendable: bool) -> Instance:
    """A zigzag hanging in an inner face. A takes one side, and B and C each take half of the other.

    In the no, B and C each reach into the other's half.
    """
    drawing, path = _hanging_zigzag(n)
    edges = _path("s", "A") + _out_of("A", path[::2])
    edges += _into("B", path[1 : n // 2 : 2]) + _into("C", path[n // 2 + 1 :: 2])
    if not extendable:
        edges += (Edge(path[1], "C"), Edge(path[-3], "B"))
    return Instance(drawing, ("A", "B", "C"), edges)


def twin(n: int, extendable: bool) -> Instance:
    """A zigzag hanging in an inner face. A and B both reach all of it, so each takes a side.

    In the no, edges from the face's two corners shut off the zigzag's top.
    """
    drawing, path = _hanging_zigzag(n)
    edges = _out_of("A", path) + _out_of("B", path)
    return Instance(drawing, ("A", "B"), edges if extendable else edges + _into(path[-2], ("l", "r")))


def mesh(n: int, extendable: bool) -> Instance:
    """A triangulated grid of about n vertices, and at least 64, with up to ten adjacent pairs left out.

    In the no, one more edge cuts across the first hole.
    """
    _check_size(n)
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


def _zigzag(n: int) -> Drawing:
    _check_size(n)
    points = {f"p{height}": Point(height % 2, height) for height in range(n)}
    return Drawing(points, _path(*points))


def _hanging_zigzag(n: int) -> tuple[Drawing, list[str]]:
    """A zigzag that hangs from the top of a diamond, and its vertices from the bottom up."""
    zigzag = _zigzag(n)
    path = list(zigzag.vertices)
    corners = {"s": Point(0, -9), "l": Point(-9 * n, n // 2), "r": Point(9 * n, n // 2), "t": Point(0, n + 9)}
    edges = zigzag.edges + _out_of("s", ("l", "r")) + _into("t", ("l", "r", path[-1]))
    return Drawing({**zigzag.vertices, **corners}, edges), path


def _check_size(n: int) -> None:
    if n < 12 or n % 2:
        raise InputError(f"the size of a family is even and at least 12, not {shown(n)}")


def _path(*names: str) -> tuple[Edge, ...]:
    return tuple(Edge(*pair) for pair in pairwise(names))


def _out_of(vertex: str, heads: Iterable[str]) -> tuple[Edge, ...]:
    return tuple(Edge(vertex, head) for head in heads)


def _into(vertex: str, tails: Iterable[str]) -> tuple[Edge, ...]:
    return tuple(Edge(other, vertex) for other in tails)
