"""Every straight-line upward planar drawing on a small grid, one for each class.

Number the vertices by height and then from left to right. A drawing's *pattern* is the rank of each
vertex's height, the edges, and the side on which each edge passes each vertex within its span. The pattern
fixes the left-to-right order of the vertices and edges on every horizontal line. So between two drawings
with one pattern there is a piecewise linear homeomorphism of the plane that keeps horizontal lines
horizontal and in order, and it carries the extensions of one to those of the other. The mirror image does
the same, and so does the flip, which turns the drawing upside down and reverses every edge. Two drawings
are in one class if, after a mirror, a flip, both or neither, they have the same pattern.

All small instances, one for each class, and the few of them that settle all the others.

Two instances are in one class if their drawings are (see ``small_drawings``) and the same map, with a
renaming of the missing vertices, carries one missing part to the other. Left out are bends, parallel edges,
and missing parts that have a cycle or contradict the drawn heights. Missing vertices may be unattached.

Removing a missing edge keeps a yes. So for one drawing and one set of missing vertices, the maximal yes
sets and the minimal no sets of missing edges, the *frontier*, fix the true verdict of every set. Certifying
the frontier certifies those verdicts. It does not show what a solver would answer off the frontier.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, combinations, combinations_with_replacement, islice, permutations, product
from typing import NamedTuple

from upe_ref.generators.random_instances import fresh_names
from upe_ref.model.connectivity import is_connected
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, turn
from upe_ref.model.skeleton import Node, Skeleton

NodePair = tuple[Node, Node]
Pattern = tuple[tuple[int, ...], tuple[tuple[NodePair, tuple[int, ...]], ...]]


class Symmetry(NamedTuple):
    image: tuple[Node, ...]
    """Where each vertex goes."""
    flips: bool

    def of(self, pair: NodePair) -> NodePair:
        tail, head = self.image[pair[0]], self.image[pair[1]]
        return (head, tail) if self.flips else (tail, head)


class SmallDrawing(NamedTuple):
    drawing: Drawing
    symmetries: tuple[Symmetry, ...]
    """The mirrors and flips that keep the pattern, the identity among them."""


def small_drawings(vertices: int, grid: int, *, connected: bool = True) -> Iterator[SmallDrawing]:
    """The classes with exactly that many vertices, in a fixed order."""
    seen: set[Pattern] = set()
    for points in _point_sets(vertices, grid):
        views = list(_views(points))
        for pairs in _planar_edge_sets(points):
            if connected and not is_connected(range(vertices), pairs):
                continue
            patterns = [_pattern(moved, [symmetry.of(pair) for pair in pairs]) for symmetry, moved in views]
            if patterns[0] not in seen:
                seen.update(patterns)
                kept = [view[0] for view, other in zip(views, patterns, strict=True) if other == patterns[0]]
                yield SmallDrawing(_drawing(points, pairs), tuple(kept))


def _point_sets(vertices: int, grid: int) -> Iterator[Sequence[Point]]:
    """One set for each pattern of all its rising segments, which decides which of them cross."""
    seen: set[Pattern] = set()
    for points in combinations([Point(x, y) for y, x in product(range(grid), repeat=2)], vertices):
        if _pattern(points, _rising_pairs(points)) not in seen:
            seen.update(_pattern(moved, _rising_pairs(moved)) for _, moved in _views(points))
            yield points


def _views(points: Sequence[Point]) -> Iterator[tuple[Symmetry, list[Point]]]:
    """The points as they are, mirrored, flipped and both, each time renumbered."""
    for up, right in product((1, -1), repeat=2):
        moved = [Point(right * point.x, up * point.y) for point in points]
        ordered = sorted(moved, key=lambda point: (point.y, point.x))
        yield Symmetry(tuple(map(ordered.index, moved)), up < 0), ordered


def _pattern(points: Sequence[Point], pairs: Sequence[NodePair]) -> Pattern:
    def sides(tail: Point, head: Point) -> tuple[int, ...]:
        turns = [turn(tail, head, point) for point in points if tail.y < point.y < head.y]
        return tuple((value > 0) - (value < 0) for value in turns)

    heights = sorted({point.y for point in points})
    levels = tuple(heights.index(point.y) for point in points)
    return levels, tuple(((a, b), sides(points[a], points[b])) for a, b in sorted(pairs))


def _rising_pairs(points: Sequence[Point]) -> list[NodePair]:
    return [(a, b) for a, b in combinations(range(len(points)), 2) if points[a].y < points[b].y]


def _planar_edge_sets(points: Sequence[Point]) -> list[tuple[NodePair, ...]]:
    def is_planar(*pairs: NodePair) -> bool:
        try:
            Skeleton(_drawing(points, pairs))
        except DrawingError:
            return False
        return True

    usable = [pair for pair in _rising_pairs(points) if is_planar(pair)]
    sets: list[tuple[NodePair, ...]] = [()]
    for index, pair in enumerate(usable):
        friends = {other for other in usable[:index] if is_planar(pair, other)}
        sets += [(*pairs, pair) for pairs in sets if friends.issuperset(pairs)]
    return sets


def _drawing(points: Sequence[Point], pairs: Sequence[NodePair]) -> Drawing:
    vertices = {f"v{node}": point for node, point in enumerate(points)}
    return Drawing(vertices, tuple(Edge(f"v{tail}", f"v{head}") for tail, head in pairs))


EdgeSet = int
"""A bit for each pair of a ``_Universe``."""

SetFamily = int
"""A bit for each edge set of a ``_Universe``."""


@dataclass(frozen=True)
class Bounds:
    """At most so many drawn vertices, on a square grid of this side, with k at most this."""

    vertices: int
    grid: int
    k: int
    connected: bool = True
    """Whether H must be connected, and so not empty."""

    def __post_init__(self) -> None:
        if min(self.vertices, self.grid, self.k) < 0:
            raise InputError("the bounds on vertices, grid and k must be 0 or more")


class FrontierCase(NamedTuple):
    instance: Instance
    extendable: bool


def all_instances(bounds: Bounds, shard: int = 0, shards: int = 1) -> Iterator[Instance]:
    """One instance of each class, in a fixed order. The shards 0 to ``shards - 1`` share out the drawings."""
    for space in _spaces(bounds, shard, shards):
        yield from map(space.instance, space.classes())


def count_classes(bounds: Bounds, shard: int = 0, shards: int = 1) -> int:
    """How many instances ``all_instances`` yields, without building them."""
    return sum(len(space.classes()) for space in _spaces(bounds, shard, shards))


def frontier(
    bounds: Bounds, decide: Callable[[Instance], bool], shard: int = 0, shards: int = 1
) -> Iterator[FrontierCase]:
    """Those of ``all_instances`` that are a maximal yes or a minimal no.

    ``decide`` only guides the search, and is also asked about instances off the frontier. Whatever it
    answers, each instance lies below a yes or above a no that is yielded, up to its class. So if those are
    confirmed, nothing rests on ``decide``.
    """
    for space in _spaces(bounds, shard, shards):
        yield from space.frontier(decide)


class _Universe:
    """The sets of missing edges that agree with the heights, smallest first. Subsets are always in too."""

    def __init__(
        self, levels: tuple[int, ...], missing: int, chords: tuple[NodePair, ...], spare: int
    ) -> None:
        drawn = len(levels)
        self.pairs = [
            *chords,
            *(pair for pair in permutations(range(drawn + missing), 2) if max(pair) >= drawn),
        ]
        self.bit = {pair: 1 << place for place, pair in enumerate(self.pairs)}
        around: set[EdgeSet] = set()
        for gaps in combinations_with_replacement(range(len(set(levels)) + 1), missing):
            for heights in permutations((gap, place) for place, gap in enumerate(gaps)):
                height = [*((level, missing) for level in levels), *heights]
                rising = [self.bit[a, b] for a, b in self.pairs[len(chords) :] if height[a] < height[b]]
                around.update(map(sum, product(*((0, bit) for bit in rising))))
        chosen = chain.from_iterable(combinations(chords, size) for size in range(spare + 1))
        across = [sum(self.bit[pair] for pair in pairs) for pairs in chosen]
        self.sets = sorted(map(sum, product(around, across)), key=lambda edges: (edges.bit_count(), edges))
        self.place = {edges: place for place, edges in enumerate(self.sets)}
        self.everything: SetFamily = (1 << len(self.sets)) - 1
        self._holding: dict[EdgeSet, SetFamily] = {
            bit: int("".join("1" if edges & bit else "0" for edges in reversed(self.sets)), 2)
            for bit in self.bit.values()
        }

    def supersets(self, edges: EdgeSet) -> SetFamily:
        selection = self.everything
        for bit, holding in self._holding.items():
            if edges & bit:
                selection &= holding
        return selection

    def subsets(self, edges: EdgeSet) -> SetFamily:
        others = 0
        for bit, holding in self._holding.items():
            if not edges & bit:
                others |= holding
        return self.everything ^ others


_universe = lru_cache(maxsize=64)(_Universe)


class _Space:
    """The instances with one drawing and one number of missing vertices."""

    def __init__(self, small: SmallDrawing, missing: int, k: int) -> None:
        self._drawing = small.drawing
        self._missing = fresh_names(small.drawing, missing)
        skeleton = Skeleton(small.drawing)
        levels, drawn = tuple(skeleton.level), len(skeleton.level)
        rising = [(a, b) for a, b in combinations(range(drawn), 2) if levels[a] < levels[b]]
        chords = tuple(pair for pair in rising if pair not in skeleton.segments and k > missing)
        self._universe = universe = _universe(levels, missing, chords, k - missing)
        symmetries = {
            Symmetry(image + renaming, flips)
            for image, flips in small.symmetries
            for renaming in permutations(range(drawn, drawn + missing))
        }
        self._maps = [
            [(bit, universe.bit[symmetry.of(pair)]) for pair, bit in universe.bit.items()]
            for symmetry in symmetries
        ]

    def instance(self, edges: EdgeSet) -> Instance:
        name = [*self._drawing.vertices, *self._missing]
        chosen = tuple(Edge(name[a], name[b]) for (a, b), bit in self._universe.bit.items() if edges & bit)
        return Instance(self._drawing, self._missing, chosen)

    def classes(self) -> list[EdgeSet]:
        """The least edge set of each class."""
        least = []
        seen: set[EdgeSet] = set()
        for edges in self._universe.sets:
            if edges not in seen:
                least.append(edges)
                seen |= self._class_of(edges)
        return least

    def frontier(self, decide: Callable[[Instance], bool]) -> Iterator[FrontierCase]:
        """Take the smallest open set. A no is minimal; a yes grows until it is maximal."""
        universe = self._universe
        yes: SetFamily = 0
        above_minimal: SetFamily = 0
        no: SetFamily = 0

        def extends(edges: EdgeSet) -> bool:
            nonlocal no
            place = universe.place.get(edges)
            if place is None or no >> place & 1:
                return False
            if decide(self.instance(edges)):
                return True
            for image in self._class_of(edges):
                no |= universe.supersets(image)
            return False

        while unsettled := universe.everything & ~(yes | above_minimal):
            edges = universe.sets[(unsettled & -unsettled).bit_length() - 1]
            if extendable := extends(edges):
                for bit in universe.bit.values():
                    if not edges & bit and extends(edges | bit):
                        edges |= bit
            for image in self._class_of(edges):
                if extendable:
                    yes |= universe.subsets(image)
                else:
                    above_minimal |= universe.supersets(image)
            yield FrontierCase(self.instance(min(self._class_of(edges))), extendable)

    def _class_of(self, edges: EdgeSet) -> set[EdgeSet]:
        return {sum([image for bit, image in pairs if edges & bit]) for pairs in self._maps}


def _spaces(bounds: Bounds, shard: int, shards: int) -> Iterator[_Space]:
    if not 0 <= shard < shards:
        raise InputError(f"there is no shard {shard} among {shards}; they are numbered from 0")
    drawings = chain.from_iterable(
        small_drawings(vertices, bounds.grid, connected=bounds.connected)
        for vertices in range(bounds.vertices + 1)
    )
    for small in islice(drawings, shard, None, shards):
        for missing in range(bounds.k + 1):
            yield _Space(small, missing, bounds.k)
