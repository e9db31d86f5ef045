"""Random upward planar drawings on a small grid, and random missing parts for them.

``random_drawing`` grows a tree vertex by vertex. It may then add edges that close faces, and a frame that
puts everything inside an inner face. Each proposed vertex or edge is tested by validating the whole drawing
again, so n vertices cost about n² log n. That suits tens of vertices; ``families`` has large instances.

``random_instance`` gives each missing vertex a hidden height and points every missing edge upward. So G is
acyclic and agrees with the drawn heights. Nothing keeps G planar, and many noes are therefore easy.
``border`` makes hard ones.

>>> rng = Random(1)
>>> drawing = random_drawing(rng, DrawingOptions(vertices=6))
>>> len(drawing.vertices), len(drawing.edges), random_instance(rng, drawing, MissingOptions(k=3)).k
(6, 5, 3)
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import chain, combinations, count, islice, permutations, product
from random import Random
from string import ascii_uppercase
from typing import TypeVar

from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Skeleton

_T = TypeVar("_T")

# Numerators and denominators for ``awkward``. The long ones make distinct points collide as floats.
_SCALES = ((1, 3), (7, 10), (1, 10**18), (10**20 + 1, 7), (2**53 + 1, 2**53))
_OFFSETS = ((0, 1), (1, 10), (-22, 7), (10**20, 1), (1, 10**30))


class DrawingShape(Enum):
    """The kind of graph that is drawn."""

    TREE = "tree"
    PATH = "path"
    """A path that goes up and down, and branches only where it is stuck."""
    ZIGZAG = "zigzag"
    """A path that rises all the way, with a leaf here and there."""
    GRAPH = "graph"
    """A tree with chords."""


@dataclass(frozen=True)
class DrawingOptions:
    """What a random drawing is to be like."""

    vertices: int = 7
    """The number of vertices, not counting the four of a frame. A crowded grid may take fewer."""
    grid: int = 5
    """The width and height of the grid. It is made taller for distinct heights and for a zigzag."""
    shape: DrawingShape = DrawingShape.TREE
    ties: bool = True
    """Whether vertices and bends may share a height."""
    bends: bool = False
    """Whether some edges get a bend."""
    framed: bool = False
    """Whether a diamond is drawn round everything else, which then lies in an inner face."""
    divided: bool = False
    """Whether the frame is joined to both the lowest and the highest vertex, which splits its face in two."""
    scattered: bool = False
    """Whether the drawing may be disconnected."""
    awkward: bool = False
    """Whether to move the drawing to rational coordinates that floats cannot hold."""

    def __post_init__(self) -> None:
        if self.vertices < 0 or self.grid < 2:
            raise InputError("a drawing needs 0 or more vertices and a grid of 2 or more")


def random_drawing(rng: Random, options: DrawingOptions) -> Drawing:
    """Return a random upward planar drawing, with vertices named v0, v1 and so on."""
    builder = _DrawingBuilder(rng, options)
    for _ in range(options.vertices):
        builder.add_vertex()
    if options.shape is DrawingShape.GRAPH:
        builder.add_chords()
    if options.framed:
        builder.add_frame()
    return awkward(rng, builder.drawing) if options.awkward else builder.drawing


def awkward(rng: Random, drawing: Drawing) -> Drawing:
    """Stretch, shear and shift a drawing by rationals that floats cannot hold. No verdict changes."""
    (wide, wide_by), (tall, tall_by), (shear, shear_by) = (rng.choice(_SCALES) for _ in range(3))
    (right, right_by), (up, up_by) = (rng.choice(_OFFSETS) for _ in range(2))

    def moved(point: Point) -> Point:
        x, y, w = point
        x_over, x_under = wide * (x * shear_by + y * shear), wide_by * shear_by * w
        return Point.of(
            (x_over * right_by + right * x_under, x_under * right_by),
            (y * tall * up_by + up * tall_by * w, tall_by * up_by * w),
        )

    return mapped(drawing, moved)


def mapped(drawing: Drawing, move: Callable[[Point], Point]) -> Drawing:
    """Apply a map to every vertex and bend of a drawing."""
    return Drawing(
        {name: move(point) for name, point in drawing.vertices.items()},
        tuple(edge._replace(bends=tuple(map(move, edge.bends))) for edge in drawing.edges),
    )


def one_in(rng: Random, count: int) -> bool:
    """Return True with probability 1 / count. A draw of zero gives False, unless the count is 1."""
    return rng.randrange(count) == count - 1


class _DrawingBuilder:
    """A drawing under construction, which is upward planar after every step."""

    def __init__(self, rng: Random, options: DrawingOptions) -> None:
        self.rng, self.options = rng, options
        self.drawing = Drawing({}, ())
        self.height = options.grid if options.ties else max(options.grid, 3 * options.vertices)
        if options.shape is DrawingShape.ZIGZAG:
            self.height = max(self.height, 2 * options.vertices)
        self.grid = [Point(x, y) for y, x in product(range(self.height), range(options.grid))]

    def add_vertex(self) -> None:
        """Add a vertex as a leaf or, in a scattered drawing, perhaps alone. Add none if there is no room."""
        vertices, shape = self.drawing.vertices, self.options.shape
        name = f"v{len(vertices)}"
        if not vertices or (self.options.scattered and one_in(self.rng, 3)):
            room = (
                self.grid if vertices or shape is not DrawingShape.ZIGZAG else self.grid[: self.options.grid]
            )
            for point in self._from_random_start(room):
                if self._try_adding({name: point}, ()):
                    return
        if shape is DrawingShape.ZIGZAG and not one_in(self.rng, 4):
            top = max(vertices, key=lambda other: vertices[other].y)
            x, y, _ = vertices[top]
            if self._attach(name, top, [p for p in self.grid if 0 < p.y - y <= 2 and p.x != x]):
                return
        for anchor in (
            list(vertices)[::-1] if shape is DrawingShape.PATH else self._from_random_start(list(vertices))
        ):
            if self._attach(name, anchor, self.grid):
                return

    def add_chords(self) -> None:
        """Try about two random pairs of vertices for each vertex, and join those whose edge fits."""
        joined = {frozenset((edge.tail, edge.head)) for edge in self.drawing.edges}
        pairs = [pair for pair in combinations(self.drawing.vertices, 2) if frozenset(pair) not in joined]
        for _ in range(min(len(pairs), 2 * len(self.drawing.vertices))):
            self._join({}, *pairs.pop(self.rng.randrange(len(pairs))))

    def add_frame(self) -> None:
        """Draw a diamond s, l, r, t round the grid, and join it to the lowest or the highest vertex."""
        inside = sorted(self.drawing.vertices, key=lambda name: self.drawing.vertices[name].y)
        far = 4 * max(self.height, self.options.grid)
        heights = [y for y in range(-2, self.height) if self.options.ties or y not in self._heights()]
        left, right = self.rng.sample(heights, 2)
        corners = {"s": Point(0, -far), "l": Point(-far, left), "r": Point(far, right), "t": Point(0, far)}
        edges = [Edge("s", "l"), Edge("s", "r"), Edge("l", "t"), Edge("r", "t")]
        if inside and self.options.divided:
            edges += [Edge("s", inside[0]), Edge(inside[-1], "t")]
        elif inside and not (self.options.scattered and one_in(self.rng, 2)):
            edges.append(Edge("s", inside[0]) if one_in(self.rng, 2) else Edge(inside[-1], "t"))
        self.drawing = Drawing({**self.drawing.vertices, **corners}, (*self.drawing.edges, *edges))

    def _attach(self, name: str, anchor: str, room: Sequence[Point]) -> bool:
        """Try to put a new vertex at one of the points of ``room``, with an edge to the anchor."""
        taken = set(self.drawing.vertices.values())
        heights = {self.drawing.vertices[anchor].y} if self.options.ties else self._heights()
        free = [point for point in room if point not in taken and point.y not in heights]
        bend = self.options.bends and one_in(self.rng, 3)
        return any(self._join({name: point}, anchor, name, bend) for point in self._from_random_start(free))

    def _join(self, new: dict[str, Point], first: str, second: str, bend: bool = True) -> bool:
        """Try to add the new vertices and an edge. The edge bends if that is wanted and fits."""
        points = {**self.drawing.vertices, **new}
        tail, head = sorted((first, second), key=lambda name: points[name].y)
        between = [point for point in self.grid if points[tail].y < point.y < points[head].y]
        if bend and self.options.bends and between:
            bent = Edge(tail, head, (self.rng.choice(between),))
            if self._try_adding(new, (bent,)):
                return True
        return self._try_adding(new, (Edge(tail, head),))

    def _try_adding(self, vertices: dict[str, Point], edges: tuple[Edge, ...]) -> bool:
        """Add the vertices and edges if the drawing stays valid, and say whether it did."""
        drawing = Drawing({**self.drawing.vertices, **vertices}, self.drawing.edges + edges)
        try:
            skeleton = Skeleton(drawing)
        except DrawingError:
            return False
        if not self.options.ties and skeleton.levels < len(skeleton.points):
            return False
        self.drawing = drawing
        return True

    def _heights(self) -> set[int]:
        bends = [bend for edge in self.drawing.edges for bend in edge.bends]
        return {point.y for point in (*self.drawing.vertices.values(), *bends)}

    def _from_random_start(self, items: Sequence[_T]) -> list[_T]:
        """Rotate the items by a random amount. Unlike a shuffle, this takes only one draw."""
        start = self.rng.randrange(len(items)) if items else 0
        return [*items[start:], *items[:start]]


@dataclass(frozen=True)
class MissingOptions:
    """What a random missing part is to be like."""

    k: int = 2
    degree: int = 4
    """The most neighbours that a missing vertex picks. Later vertices may pick it in turn."""
    parallel: bool = False
    """Whether missing edges may repeat other edges."""
    unattached: bool = False
    """Whether missing vertices may form components without a drawn vertex."""

    def __post_init__(self) -> None:
        if self.k < 0 or self.degree < 1:
            raise InputError("a missing part needs k of 0 or more and a degree of 1 or more")


def random_instance(rng: Random, drawing: Drawing, options: MissingOptions) -> Instance:
    """Add a random missing part with exactly the given k. About a quarter of k goes to chords."""
    skeleton = Skeleton(drawing)
    # A height is a level of the drawing and a tie-breaker. A missing vertex lies just under its level, since
    # its tie-breaker is less than k, and no two missing vertices have the same height.
    height = {name: (skeleton.level[node], options.k) for name, node in skeleton.node_of.items()}
    taken = set() if options.parallel else {(edge.tail, edge.head) for edge in drawing.edges}
    pairs = [(a, b) for a, b in permutations(height, 2) if height[a] < height[b] and (a, b) not in taken]
    edges = []
    for _ in range(options.k):
        if pairs and one_in(rng, 4):
            edges.append(Edge(*pairs.pop(rng.randrange(len(pairs)))))
    names = fresh_names(drawing, options.k - len(edges))
    attached: list[str] = list(drawing.vertices)
    unattached: list[str] = []
    for index, name in enumerate(names):
        height[name] = (rng.randrange(skeleton.levels + 1), index)
        group = unattached if options.unattached and one_in(rng, 3) else attached
        neighbours = rng.sample(group, min(len(group), 1 + rng.randrange(options.degree)))
        if options.parallel and neighbours and one_in(rng, 2):
            neighbours.append(neighbours[0])
        edges += [
            Edge(other, name) if height[other] < height[name] else Edge(name, other) for other in neighbours
        ]
        group.append(name)
    return Instance(drawing, names, tuple(edges))


def fresh_names(drawing: Drawing, how_many: int) -> tuple[str, ...]:
    """Return names for missing vertices: A to Z, then A1 to Z1 and so on, skipping those that are drawn.

    >>> fresh_names(Drawing({"B": Point(0, 0)}, ()), 3)
    ('A', 'C', 'D')
    """
    suffixes: Iterator[str] = chain([""], map(str, count(1)))
    names = (letter + suffix for suffix in suffixes for letter in ascii_uppercase)
    return tuple(islice((name for name in names if name not in drawing.vertices), how_many))
