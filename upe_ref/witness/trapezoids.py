"""A trapezoidal map of a drawing, into which rising segments can be inserted.

The trapezoids are the strips of ``setup.strips``, in a form that can be changed. A trapezoid lists the
*sites* (vertices and bends) on its bottom and on its top, and its gates are the spaces between them. A new
segment cuts each trapezoid that it crosses in two, and pieces join where the gate between them no longer ends
at a site. Edges only rise, so the links from sites to trapezoids only lead upward.

No geometric test is needed to follow an edge through the map. Every site and segment has its rank in the
``Plan``, and the edge passes between the two sites whose ranks are on either side of its own.
"""

from __future__ import annotations

from bisect import bisect_right, insort
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from upe_ref.model.numbers import Point, Ratio
from upe_ref.model.skeleton import NO_WALL, Skeleton
from upe_ref.setup.strips import Decomposition
from upe_ref.witness.grid import BoundingBox, x_at

_RANK = attrgetter("rank")


@dataclass(eq=False, slots=True)
class MapVertex:
    """A site: a vertex or a bend. A new bend has the rank of its edge."""

    point: Point
    rank: int
    leaving: list[MapSegment] = field(default_factory=list)
    """The segments that start at the site, from left to right."""
    above: Trapezoid = field(init=False)
    """The trapezoid over the site that is left of every segment that starts there."""

    def corner(self, walls_on_left: int) -> Trapezoid:
        """Return the trapezoid over the site that has so many of the site's segments on its left."""
        return self.leaving[walls_on_left - 1].beside if walls_on_left else self.above


@dataclass(eq=False, slots=True)
class MapSegment:
    """A rising segment, which is a wall of the trapezoids on both its sides."""

    tail: MapVertex
    head: MapVertex
    rank: int
    beside: Trapezoid = field(init=False)
    """The trapezoid on the right of the segment at its tail."""

    def x_at(self, height: Ratio) -> Ratio:
        return x_at(self.tail.point, self.head.point, height)


@dataclass(eq=False, slots=True)
class Trapezoid:
    """A cell of the map. Creating a trapezoid links the sites on its bottom to it."""

    left: MapSegment
    right: MapSegment
    bottom: list[MapVertex]
    top: list[MapVertex]

    def __post_init__(self) -> None:
        for site in self.bottom:
            if site is self.left.tail:
                self.left.beside = self
            else:
                site.above = self


class Passage(NamedTuple):
    """A gate between two trapezoids, with the number of sites left of it in the row of each."""

    below: Trapezoid
    top_index: int
    above: Trapezoid
    bottom_index: int

    @property
    def height(self) -> Ratio:
        return self.below.top[0].point[1:]

    def ends(self) -> tuple[Ratio, Ratio]:
        """Return the x-coordinates of the gate's left and right ends."""
        below, index = self.below, self.top_index
        left = below.top[index - 1].point[::2] if index else below.left.x_at(self.height)
        right = below.top[index].point[::2] if index < len(below.top) else below.right.x_at(self.height)
        return left, right

    def add(self, site: MapVertex) -> None:
        """Put a site into the gate."""
        self.below.top.insert(self.top_index, site)
        self.above.bottom.insert(self.bottom_index, site)
        site.above = self.above


def decompose(
    skeleton: Skeleton, node_rank: Sequence[int], arc_rank: Sequence[int], frame: BoundingBox
) -> list[MapVertex]:
    """Build the map of a drawing within a frame, and return the site of each node."""
    sites = [MapVertex(point, rank) for point, rank in zip(skeleton.points, node_rank, strict=True)]
    walls = [MapSegment(sites[u], sites[v], arc_rank[arc]) for arc, (u, v) in enumerate(skeleton.segments)]
    for site, outgoing in zip(sites, skeleton.outgoing, strict=True):
        site.leaving = [walls[arc] for arc in outgoing]
    west, east = (
        MapSegment(MapVertex(Point.of(x, frame.bottom), 0), MapVertex(Point.of(x, frame.top), 0), 0)
        for x in (frame.left, frame.right)
    )
    for strip in Decomposition(skeleton).strips:
        Trapezoid(
            west if strip.left_wall == NO_WALL else walls[strip.left_wall],
            east if strip.right_wall == NO_WALL else walls[strip.right_wall],
            [sites[item] for item in strip.bottom if isinstance(item, int)],
            [sites[item] for item in strip.top if isinstance(item, int)],
        )
    return sites


def walk(tail: MapVertex, head: MapVertex, rank: int) -> tuple[Trapezoid, list[Passage]]:
    """Return the trapezoid in which an edge of this rank starts, and the gates that it passes in order."""
    first = below = tail.corner(bisect_right(tail.leaving, rank, key=_RANK))
    passages = []
    while head not in below.top:
        if not below.top:
            raise ValueError("the plan leads an edge past its head")
        index = bisect_right(below.top, rank, key=_RANK)
        if index:
            site = below.top[index - 1]
            above = site.corner(len(site.leaving))
            passages.append(Passage(below, index, above, above.bottom.index(site) + 1))
        else:
            above = below.top[0].above
            passages.append(Passage(below, 0, above, 0))
        below = above
    return first, passages


def halve(trapezoid: Trapezoid, site: MapVertex) -> None:
    """Put a site into the interior of a trapezoid, which becomes a lower and an upper one."""
    Trapezoid(trapezoid.left, trapezoid.right, [site], trapezoid.top)
    trapezoid.top = [site]


def cut(tail: MapVertex, head: MapVertex, rank: int) -> None:
    """Insert a straight segment, which must really pass through the gates that its rank selects."""
    old, passages = walk(tail, head, rank)
    wall = MapSegment(tail, head, rank)
    insort(tail.leaving, wall, key=_RANK)
    index = old.bottom.index(tail)
    left = Trapezoid(old.left, wall, old.bottom[: index + 1], [])
    right = Trapezoid(wall, old.right, old.bottom[index:], [])
    for below, top_index, old, bottom_index in passages:
        # A piece ends at this gate only if the row has a site on its side of the new segment.
        if top_index > 0:
            left.top = below.top[:top_index]
            left = Trapezoid(old.left, wall, old.bottom[:bottom_index], [])
        if top_index < len(below.top):
            right.top = below.top[top_index:]
            right = Trapezoid(wall, old.right, old.bottom[bottom_index:], [])
    index = old.top.index(head)
    left.top, right.top = old.top[: index + 1], old.top[index:]
