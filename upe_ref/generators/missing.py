"""Random missing parts for a given drawing.

Each missing vertex gets a secret height and every edge points upward, so there is no cycle and no conflict
with the drawn heights. Nothing keeps G planar: for hard noes, see ``border``.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, count, islice, permutations
from random import Random
from string import ascii_uppercase

from upe_ref.generators.drawings import one_in
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError
from upe_ref.model.instance import Instance
from upe_ref.model.skeleton import Skeleton


@dataclass(frozen=True)
class MissingOptions:
    k: int = 2
    degree: int = 4
    """The most neighbours that a missing vertex picks. Later ones may pick it in turn."""
    parallel: bool = False
    """Whether missing edges may repeat other edges."""
    unattached: bool = False
    """Whether missing vertices may form components without a drawn vertex."""

    def __post_init__(self) -> None:
        if self.k < 0 or self.degree < 1:
            raise InputError("a missing part needs k of 0 or more and a degree of 1 or more")


def random_instance(source: Random, drawing: Drawing, options: MissingOptions) -> Instance:
    """An instance with exactly the given k."""
    skeleton = Skeleton(drawing)
    height = {name: (skeleton.level[node], options.k) for name, node in skeleton.node_of.items()}
    taken = set() if options.parallel else {(edge.tail, edge.head) for edge in drawing.edges}
    pairs = [(a, b) for a, b in permutations(height, 2) if height[a] < height[b] and (a, b) not in taken]
    edges = []
    for _ in range(options.k):
        if pairs and one_in(source, 4):
            edges.append(Edge(*pairs.pop(source.randrange(len(pairs)))))
    names = fresh_names(drawing, options.k - len(edges))
    attached: list[str] = list(drawing.vertices)
    unattached: list[str] = []
    for index, name in enumerate(names):
        height[name] = (source.randrange(skeleton.levels + 1), index)
        group = unattached if options.unattached and one_in(source, 3) else attached
        neighbours = source.sample(group, min(len(group), 1 + source.randrange(options.degree)))
        if options.parallel and neighbours and one_in(source, 2):
            neighbours.append(neighbours[0])
        edges += [
            Edge(other, name) if height[other] < height[name] else Edge(name, other) for other in neighbours
        ]
        group.append(name)
    return Instance(drawing, names, tuple(edges))


def fresh_names(drawing: Drawing, how_many: int) -> tuple[str, ...]:
    """Names for missing vertices: A to Z, then A1 to Z1 and so on, passing over those that are drawn."""
    suffixes: Iterator[str] = chain([""], map(str, count(1)))
    names = (letter + suffix for suffix in suffixes for letter in ascii_uppercase)
    return tuple(islice((name for name in names if name not in drawing.vertices), how_many))
