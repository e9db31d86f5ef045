"""The pieces that the scalable families are made of."""

from collections.abc import Iterable
from itertools import pairwise

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point


def zigzag(n: int) -> Drawing:
    check_size(n)
    points = {f"p{height}": Point(height % 2, height) for height in range(n)}
    return Drawing(points, through(*points))


def hanging_zigzag(n: int) -> tuple[Drawing, list[str]]:
    """A zigzag that hangs from the top of a diamond, and its vertices from the bottom up."""
    inner = zigzag(n)
    path = list(inner.vertices)
    corners = {"s": Point(0, -9), "l": Point(-9 * n, n // 2), "r": Point(9 * n, n // 2), "t": Point(0, n + 9)}
    edges = inner.edges + out_of("s", ("l", "r")) + into("t", ("l", "r", path[-1]))
    return Drawing({**inner.vertices, **corners}, edges), path


def check_size(n: int) -> None:
    if n < 12 or n % 2:
        raise InputError(f"the size of a family is even and at least 12, not {shown(n)}")


def through(*names: str) -> tuple[Edge, ...]:
    return tuple(Edge(*pair) for pair in pairwise(names))


def out_of(vertex: str, heads: Iterable[str]) -> tuple[Edge, ...]:
    return tuple(Edge(vertex, head) for head in heads)


def into(vertex: str, tails: Iterable[str]) -> tuple[Edge, ...]:
    return tuple(Edge(other, vertex) for other in tails)
