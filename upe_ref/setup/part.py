"""The missing part of an instance of UPEF: what is to be drawn in one face.

Step 2 of the paper happens here: a path between two drawn vertices gets a missing vertex of its own.
The numbering is that of certificates/tables.md.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from upe_ref.model.skeleton import Node
from upe_ref.setup.paths import Path

Vertex = int
"""A missing vertex of the part."""

Vertices = int
"""A set of vertices, as bits."""


class Facing(IntEnum):
    UP = 0
    DOWN = 1


_UP, _DOWN = Facing

OPPOSITE = (_DOWN, _UP)


class Leg(NamedTuple):
    """An edge with one drawn end: the paper's E_M^1."""

    vertex: Vertex
    node: Node
    facing: Facing
    """The way it leaves the drawn end."""


class LinkEnds(NamedTuple):
    """An edge between two missing vertices: the paper's E_M^2."""

    tail: Vertex
    head: Vertex


class MissingPart:
    def __init__(self, paths: Sequence[Path], first_missing: Node) -> None:
        self.paths = tuple(paths)
        self.nodes: list[Node | None] = []
        """The node of each vertex, or None for one that Step 2 made."""
        self.path_of: list[Path] = []
        """The path that each edge is, or is half of."""
        self.legs: dict[int, Leg] = {}
        self.links: dict[int, LinkEnds] = {}
        self.usable: dict[tuple[Node, Facing], list[int]] = defaultdict(list)
        """The legs that leave each drawn node upward, and downward."""
        self._vertex_of: dict[Node, Vertex] = {}
        for path in paths:
            self._add(path, first_missing)
        self.size = len(self.nodes)
        self.everything: Vertices = (1 << self.size) - 1
        self.front_links: list[list[list[int]]] = [[[] for _ in self.nodes] for _ in Facing]
        """By facing and vertex: the links that lead on from it."""
        self.front_legs: list[list[list[int]]] = [[[] for _ in self.nodes] for _ in Facing]
        """By facing and vertex: the legs that lead on from it."""
        for edge, leg in self.legs.items():
            self.front_legs[OPPOSITE[leg.facing]][leg.vertex].append(edge)
        self.front_ends: list[list[Vertices]] = [[0] * self.size for _ in Facing]
        """By facing and vertex: where those links lead."""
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
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
