"""All small instances, one from each class of equivalent ones, and the few that settle all the others.

**Classes of drawings.** Take a straight-line drawing on a grid, and number its vertices by height and then
from left to right. Its *pattern* is the rank of each vertex's height, the edges, and the side on which each
edge passes each vertex between its ends' heights. The pattern fixes the left-to-right order of the vertices
and edges on every horizontal line. So between two drawings with one pattern there is a piecewise linear
homeomorphism of the plane that keeps horizontal lines horizontal and in order, and it carries the extensions
of one drawing to those of the other. The mirror image does the same, and so does the *flip*, which turns the
drawing upside down and reverses every edge. Two drawings are in one class if they have the same pattern after
a mirror, a flip, both or neither.

**Classes of instances.** Two instances are in one class if their drawings are, and the same map, with a
renaming of the missing vertices, carries one missing part to the other. We leave out bends, parallel edges,
and missing parts that have a cycle or contradict the drawn heights. G need not be connected.

**The frontier.** Removing a missing edge keeps a yes. So for one drawing and one set of missing vertices, the
maximal yes sets and the minimal no sets of missing edges, which we call the *frontier*, fix the verdict of
every set. Certifying the frontier certifies all those verdicts. It does not show what a solver would answer
off the frontier.

A set of missing edges is an integer with a bit for each possible edge, and a family of such sets is an
integer with a bit for each set. All the supersets of a set are thus found with one ``&`` for each of its
edges. Time and memory are exponential in each bound; about five vertices and k = 2 are within reach.

>>> count_classes(Bounds(vertices=3, grid=4, k=0))
6
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, combinations, combinations_with_replacement, islice, permutations, product
from typing import NamedTuple

from upe_ref.generators.random_instances import fresh_names
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.graphs import is_connected
from upe_ref.model.numbers import Point, turn
from upe_ref.model.skeleton import Node, Skeleton

NodePair = tuple[Node, Node]
"""The tail and the head of an edge."""
Pattern = tuple[tuple[int, ...], tuple[tuple[NodePair, tuple[int, ...]], ...]]
"""The level of each vertex, and each edge with the sides on which it passes vertices."""


class Symmetry(NamedTuple):
    """A mirror, a flip, both or neither, as a permutation of the vertices."""

    image: tuple[Node, ...]
    """The new number of each vertex."""
    flips: bool
    """Whether edges are reversed."""

    def of(self, pair: NodePair) -> NodePair:
        tail, head = self.image[pair[0]], self.image[pair[1]]
        return (head, tail) if self.flips else (tail, head)


class SmallDrawing(NamedTuple):
    """The drawing that stands for a class."""

    drawing: Drawing
    symmetries: tuple[Symmetry, ...]
    """The symmetries that keep the pattern, including the identity."""


def small_drawings(vertices: int, grid: int, *, connected: bool = True) -> Iterator[SmallDrawing]:
    """Yield one drawing from each class with exactly that many vertices, in a fixed order."""
    seen: set[Pattern] = set()
    for points in _point_sets(vertices, grid):
        reflections = list(_reflections(points))
        for pairs in _planar_edge_sets(points):
            if connected and not is_connected(range(vertices), pairs):
                continue
            patterns = [
                _pattern(moved, [symmetry.of(pair) for pair in pairs]) for symmetry, moved in reflections
            ]
            if patterns[0] not in seen:
                seen.update(patterns)
                kept = [
                    view[0] for view, other in zip(reflections, patterns, strict=True) if other == patterns[0]
                ]
                yield SmallDrawing(_drawing(points, pairs), tuple(kept))


def _point_sets(vertices: int, grid: int) -> Iterator[Sequence[Point]]:
    """Yield one set of grid points from each class, sorted by height and then from left to right.

    Two sets are equivalent if the drawings of all their rising segments are. That pattern decides which
    segments cross, so equivalent sets carry the same classes of planar drawings.
    """
    seen: set[Pattern] = set()
    for points in combinations([Point(x, y) for y, x in product(range(grid), repeat=2)], vertices):
        if _pattern(points, _rising_pairs(points)) not in seen:
            seen.update(_pattern(moved, _rising_pairs(moved)) for _, moved in _reflections(points))
            yield points


def _reflections(points: Sequence[Point]) -> Iterator[tuple[Symmetry, list[Point]]]:
    """Yield the points as they are, mirrored, flipped and both. Each copy is sorted again."""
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
    """List the sets of rising segments that are planar, which they are if every two of them are."""

    def is_planar(*pairs: NodePair) -> bool:
        try:
            Skeleton(_drawing(points, pairs))
        except DrawingError:
            return False
        return True

    usable = [pair for pair in _rising_pairs(points) if is_planar(pair)]
    sets: list[tuple[NodePair, ...]] = [()]
    for index, pair in enumerate(usable):
        compatible = {other for other in usable[:index] if is_planar(pair, other)}
        sets += [(*pairs, pair) for pairs in sets if compatible.issuperset(pairs)]
    return sets


def _drawing(points: Sequence[Point], pairs: Sequence[NodePair]) -> Drawing:
    vertices = {f"v{node}": point for node, point in enumerate(points)}
    return Drawing(vertices, tuple(Edge(f"v{tail}", f"v{head}") for tail, head in pairs))


EdgeSet = int
"""A set of missing edges, with a bit for each entry of ``_EdgeSets.pairs``."""

SetFamily = int
"""A family of edge sets, with a bit for each entry of ``_EdgeSets.sets``."""


@dataclass(frozen=True)
class Bounds:
    """Upper bounds on the drawn vertices, on the side of the square grid, and on k."""

    vertices: int
    grid: int
    k: int
    connected: bool = True
    """Whether H must be connected, and so not empty."""

    def __post_init__(self) -> None:
        if min(self.vertices, self.grid, self.k) < 0:
            raise InputError("the bounds on vertices, grid and k must be 0 or more")


class FrontierCase(NamedTuple):
    """A maximal yes or a minimal no."""

    instance: Instance
    extendable: bool


def all_instances(bounds: Bounds, shard: int = 0, shards: int = 1) -> Iterator[Instance]:
    """Yield one instance from each class, in a fixed order.

    To share out the work, pass the number of ``shards`` and a ``shard`` from 0. Each drawing goes to one
    shard.
    """
    for instances in _by_drawing(bounds, shard, shards):
        yield from map(instances.instance, instances.classes())


def count_classes(bounds: Bounds, shard: int = 0, shards: int = 1) -> int:
    """Count the instances that ``all_instances`` yields, without building them."""
    return sum(len(instances.classes()) for instances in _by_drawing(bounds, shard, shards))


def frontier(
    bounds: Bounds, decide: Callable[[Instance], bool], shard: int = 0, shards: int = 1
) -> Iterator[FrontierCase]:
    """Yield the instances of ``all_instances`` that are a maximal yes or a minimal no.

    ``decide`` only guides the search, and is also asked about instances off the frontier. Whatever it
    answers, each instance lies below a yes or above a no that is yielded, up to its class. So once the
    yielded verdicts are certified, nothing rests on ``decide``.
    """
    for instances in _by_drawing(bounds, shard, shards):
        yield from instances.frontier(decide)


class _EdgeSets:
    """All sets of missing edges that agree with the drawn heights, smallest first.

    ``levels`` has the rank of each drawn vertex's height, and the missing vertices are numbered after the
    drawn ones. A set has at most ``most_chords`` of the given chords. Every subset of a listed set is listed
    too.
    """

    def __init__(
        self, levels: tuple[int, ...], missing: int, chords: tuple[NodePair, ...], most_chords: int
    ) -> None:
        drawn = len(levels)
        self.pairs = [
            *chords,
            *(pair for pair in permutations(range(drawn + missing), 2) if max(pair) >= drawn),
        ]
        self.bit = {pair: 1 << place for place, pair in enumerate(self.pairs)}
        # Put the missing vertices into the gaps between levels in every way and order, and each time take
        # every set of the edges at missing vertices that then rise.
        at_missing: set[EdgeSet] = set()
        for gaps in combinations_with_replacement(range(len(set(levels)) + 1), missing):
            for heights in permutations((gap, place) for place, gap in enumerate(gaps)):
                height = [*((level, missing) for level in levels), *heights]
                rising = [self.bit[a, b] for a, b in self.pairs[len(chords) :] if height[a] < height[b]]
                at_missing.update(map(sum, product(*((0, bit) for bit in rising))))
        chosen = chain.from_iterable(combinations(chords, size) for size in range(most_chords + 1))
        of_chords = [sum(self.bit[pair] for pair in pairs) for pairs in chosen]
        self.sets = sorted(
            map(sum, product(at_missing, of_chords)), key=lambda edges: (edges.bit_count(), edges)
        )
        self.place = {edges: place for place, edges in enumerate(self.sets)}
        self.everything: SetFamily = (1 << len(self.sets)) - 1
        self._containing: dict[EdgeSet, SetFamily] = {
            bit: int("".join("1" if edges & bit else "0" for edges in reversed(self.sets)), 2)
            for bit in self.bit.values()
        }

    def supersets(self, edges: EdgeSet) -> SetFamily:
        family = self.everything
        for bit, containing in self._containing.items():
            if edges & bit:
                family &= containing
        return family

    def subsets(self, edges: EdgeSet) -> SetFamily:
        others = 0
        for bit, containing in self._containing.items():
            if not edges & bit:
                others |= containing
        return self.everything ^ others


# Drawings with the same heights and the same free chords share their edge sets, which are costly to list.
_cached_edge_sets = lru_cache(maxsize=64)(_EdgeSets)


class _InstancesOnDrawing:
    """The instances with one drawing and one number of missing vertices."""

    def __init__(self, small: SmallDrawing, missing: int, k: int) -> None:
        self._drawing = small.drawing
        self._missing = fresh_names(small.drawing, missing)
        skeleton = Skeleton(small.drawing)
        levels, drawn = tuple(skeleton.level), len(skeleton.level)
        rising = [(a, b) for a, b in combinations(range(drawn), 2) if levels[a] < levels[b]]
        chords = tuple(pair for pair in rising if pair not in skeleton.segments and k > missing)
        self._edge_sets = edge_sets = _cached_edge_sets(levels, missing, chords, k - missing)
        symmetries = {
            Symmetry(image + renaming, flips)
            for image, flips in small.symmetries
            for renaming in permutations(range(drawn, drawn + missing))
        }
        # Each symmetry, combined with each renaming of the missing vertices, as a permutation of bits.
        self._maps = [
            [(bit, edge_sets.bit[symmetry.of(pair)]) for pair, bit in edge_sets.bit.items()]
            for symmetry in symmetries
        ]

    def instance(self, edges: EdgeSet) -> Instance:
        name = [*self._drawing.vertices, *self._missing]
        chosen = tuple(Edge(name[a], name[b]) for (a, b), bit in self._edge_sets.bit.items() if edges & bit)
        return Instance(self._drawing, self._missing, chosen)

    def classes(self) -> list[EdgeSet]:
        """List the least edge set of each class."""
        least = []
        seen: set[EdgeSet] = set()
        for edges in self._edge_sets.sets:
            if edges not in seen:
                least.append(edges)
                seen |= self._class_of(edges)
        return least

    def frontier(self, decide: Callable[[Instance], bool]) -> Iterator[FrontierCase]:
        """Repeatedly decide the smallest set that nothing yielded so far has settled.

        If it is a no, it is minimal, because its subsets are settled and none is a no. If it is a yes, it
        takes more edges until it is maximal.
        """
        edge_sets = self._edge_sets
        yes: SetFamily = 0  # The subsets of the yeses that were yielded.
        above_minimal: SetFamily = 0  # The supersets of the noes that were yielded.
        no: SetFamily = 0  # The supersets of all noes met, minimal or not. This only saves calls.

        def extends(edges: EdgeSet) -> bool:
            nonlocal no
            place = edge_sets.place.get(edges)
            if place is None or no >> place & 1:
                return False
            if decide(self.instance(edges)):
                return True
            for image in self._class_of(edges):
                no |= edge_sets.supersets(image)
            return False

        while unsettled := edge_sets.everything & ~(yes | above_minimal):
            edges = edge_sets.sets[(unsettled & -unsettled).bit_length() - 1]
            if extendable := extends(edges):
                for bit in edge_sets.bit.values():
                    if not edges & bit and extends(edges | bit):
                        edges |= bit
            for image in self._class_of(edges):
                if extendable:
                    yes |= edge_sets.subsets(image)
                else:
                    above_minimal |= edge_sets.supersets(image)
            yield FrontierCase(self.instance(min(self._class_of(edges))), extendable)

    def _class_of(self, edges: EdgeSet) -> set[EdgeSet]:
        return {sum([image for bit, image in pairs if edges & bit]) for pairs in self._maps}


def _by_drawing(bounds: Bounds, shard: int, shards: int) -> Iterator[_InstancesOnDrawing]:
    if not 0 <= shard < shards:
        raise InputError(f"there is no shard {shard} among {shards}; they are numbered from 0")
    drawings = chain.from_iterable(
        small_drawings(vertices, bounds.grid, connected=bounds.connected)
        for vertices in range(bounds.vertices + 1)
    )
    for small in islice(drawings, shard, None, shards):
        for missing in range(bounds.k + 1):
            yield _InstancesOnDrawing(small, missing, bounds.k)
