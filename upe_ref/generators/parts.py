"""The pieces that the scalable families are made of."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import count, pairwise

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


def apart(drawing: Drawing) -> Drawing:
    """An integer drawing without bends, enlarged, with ties broken. In general that can change a verdict."""
    scale = max(Counter(point.y for point in drawing.vertices.values()).values())
    seen: dict[int, Iterator[int]] = defaultdict(count)
    points = {
        name: Point(scale * x, scale * y + next(seen[y])) for name, (x, y, _) in drawing.vertices.items()
    }
    return Drawing(points, drawing.edges)


def check_size(n: int) -> None:
    if n < 12 or n % 2:
        raise InputError(f"the size of a family is even and at least 12, not {shown(n)}")


def through(*names: str) -> tuple[Edge, ...]:
    return tuple(Edge(*pair) for pair in pairwise(names))


def out_of(vertex: str, heads: Iterable[str]) -> tuple[Edge, ...]:
    return tuple(Edge(vertex, head) for head in heads)


def into(vertex: str, tails: Iterable[str]) -> tuple[Edge, ...]:
    return tuple(Edge(other, vertex) for other in tails)
