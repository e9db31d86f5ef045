"""The missing vertices and edges that are to be drawn in one face, numbered for the dynamic program.

This is the missing part of an instance of UPEF, the paper's problem for a single face. Step 2 of the paper
happens here: a path between two drawn vertices gets a missing vertex of its own. After that, each edge is a
*leg*, which has one drawn end, or a *link*, which has none. Vertices and edges are numbered as in
certificates/tables.md, section 3.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from upe_ref.model.skeleton import Node
from upe_ref.setup.paths import Path

Vertex = int
"""The number of a missing vertex within its ``MissingPart``."""

Vertices = int
"""A set of vertices, in which vertex v is the bit ``1 << v``."""


class Facing(IntEnum):
    """A vertical direction: the way that a leg leaves its drawn end, or that a region of a face opens."""

    UP = 0
    DOWN = 1


_UP, _DOWN = Facing

OPPOSITE = (_DOWN, _UP)
"""The other direction, indexed by ``Facing``."""


class Leg(NamedTuple):
    """An edge with one drawn end, ``node``, and one missing end, ``vertex``. Legs are the paper's E_M^1."""

    vertex: Vertex
    node: Node
    facing: Facing
    """UP if the drawn end is the tail, and DOWN if it is the head."""


class LinkEnds(NamedTuple):
    """The two missing vertices that a link joins. Links are the paper's E_M^2."""

    tail: Vertex
    head: Vertex


class MissingPart:
    """Some paths, read as a graph of vertices, legs and links.

    Seen in the direction UP, the *front* edges of a vertex are those that leave it, and its *back* edges are
    those that enter it. In the direction DOWN it is the reverse. So ``front_legs[OPPOSITE[facing]]`` has the
    back legs.
    """

    def __init__(self, paths: Sequence[Path], first_missing: Node) -> None:
        self.paths = tuple(paths)
        self.nodes: list[Node | None] = []
        """For each vertex, its node in the instance, or None if Step 2 made the vertex."""
        self.path_of: list[Path] = []
        """For each edge, the path that it stands for, or stands for half of."""
        self.legs: dict[int, Leg] = {}
        self.links: dict[int, LinkEnds] = {}
        self.usable: dict[tuple[Node, Facing], list[int]] = defaultdict(list)
        """For a drawn node and a facing, the legs that leave the node that way, and so use such corners."""
        self._vertex_of: dict[Node, Vertex] = {}
        for path in paths:
            self._add(path, first_missing)
        self.size = len(self.nodes)
        self.everything: Vertices = (1 << self.size) - 1
        self.front_links: list[list[list[int]]] = [[[] for _ in self.nodes] for _ in Facing]
        """The front links, by facing and then by vertex."""
        self.front_legs: list[list[list[int]]] = [[[] for _ in self.nodes] for _ in Facing]
        """The front legs, by facing and then by vertex."""
        for edge, leg in self.legs.items():
            self.front_legs[OPPOSITE[leg.facing]][leg.vertex].append(edge)
        self.front_ends: list[list[Vertices]] = [[0] * self.size for _ in Facing]
        """The other ends of the front links, by facing and then by vertex."""
        for edge, (tail, head) in self.links.items():
            for facing, vertex, end in ((Facing.UP, tail, head), (Facing.DOWN, head, tail)):
                self.front_links[facing][vertex].append(edge)
                self.front_ends[facing][vertex] |= 1 << end

    def _add(self, path: Path, first_missing: Node) -> None:
        tail = self._vertex(path.tail) if path.tail >= first_missing else None
        head = self._vertex(path.head) if path.head >= first_missing else None
        if tail is not None and head is not None:
            self.links[len(self.path_of)] = LinkEnds(tail, head)
            self.path_of.append(path)
            return
        vertex = head if tail is None else tail
        if vertex is None:
            vertex = len(self.nodes)
            self.nodes.append(None)
        for node, facing in ((path.tail, _UP), (path.head, _DOWN)):
            if node < first_missing:
                self.legs[len(self.path_of)] = Leg(vertex, node, facing)
                self.usable[node, facing].append(len(self.path_of))
                self.path_of.append(path)

    def _vertex(self, node: Node) -> Vertex:
        if node not in self._vertex_of:
            self._vertex_of[node] = len(self.nodes)
            self.nodes.append(node)
        return self._vertex_of[node]


def members(bits: int) -> Iterator[int]:
    """Yield the members of a set that is given as bits, in increasing order.

    >>> list(members(0b1010))
    [1, 3]
    """
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
