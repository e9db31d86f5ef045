"""All small instances, one for each class, and the few of them that settle all the others.

Two instances are in one class if their drawings are (see ``small_drawings``) and the same map, with a
renaming of the missing vertices, carries one missing part to the other. Left out are bends, parallel edges,
and missing parts that have a cycle or contradict the drawn heights. Missing vertices may be unattached.

Removing a missing edge keeps a yes. So for one drawing and one set of missing vertices, the maximal yes
sets and the minimal no sets of missing edges, the *frontier*, fix the true verdict of every set. Certifying
the frontier certifies those verdicts. It does not show what a solver would answer off the frontier.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, combinations, combinations_with_replacement, islice, permutations, product
from typing import NamedTuple

from upe_ref.generators.missing import fresh_names
from upe_ref.generators.small_drawings import Pair, SmallDrawing, Symmetry, small_drawings
from upe_ref.model.drawing import Edge
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.skeleton import Skeleton

EdgeSet = int
"""A bit for each pair of a ``_Universe``."""

Selection = int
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


class Case(NamedTuple):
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
) -> Iterator[Case]:
    """Those of ``all_instances`` that are a maximal yes or a minimal no.

    ``decide`` only guides the search, and is also asked about instances off the frontier. Whatever it
    answers, each instance lies below a yes or above a no that is yielded, up to its class. So if those are
    confirmed, nothing rests on ``decide``.
    """
    for space in _spaces(bounds, shard, shards):
        yield from space.frontier(decide)


class _Universe:
    """The sets of missing edges that agree with the heights, smallest first. Subsets are always in too."""

    def __init__(self, levels: tuple[int, ...], missing: int, chords: tuple[Pair, ...], spare: int) -> None:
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
        self.everything: Selection = (1 << len(self.sets)) - 1
        self._holding: dict[EdgeSet, Selection] = {
            bit: int("".join("1" if edges & bit else "0" for edges in reversed(self.sets)), 2)
            for bit in self.bit.values()
        }

    def supersets(self, edges: EdgeSet) -> Selection:
        selection = self.everything
        for bit, holding in self._holding.items():
            if edges & bit:
                selection &= holding
        return selection

    def subsets(self, edges: EdgeSet) -> Selection:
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

    def frontier(self, decide: Callable[[Instance], bool]) -> Iterator[Case]:
        """Take the smallest open set. A no is minimal; a yes grows until it is maximal."""
        universe = self._universe
        yes: Selection = 0
        above_minimal: Selection = 0
        no: Selection = 0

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
            yield Case(self.instance(min(self._class_of(edges))), extendable)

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
