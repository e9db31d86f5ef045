"""Section 7: the reduction from the outer face to an inner one, as printed and with our two repairs.

A triangle is drawn round H and joined to the lowest vertex by a vertical *slit*. A branch chooses the
missing vertices on the slit in their order (tau) and a side for some of their edges (mu), and splits each
of them into a left and a right copy.
"""

from collections.abc import Hashable, Iterator, Mapping
from enum import Enum
from functools import cached_property
from itertools import chain, islice, pairwise, permutations, product
from typing import NamedTuple

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.paper.boundary import Boundary, BoundaryVisit
from upe_ref.paper.faces import FaceInstance, between, gates_of
from upe_ref.paper.premises import edges_at
from upe_ref.paper.repairs import AS_PRINTED, Repair
from upe_ref.paper.steps import unused_names

_INSIDE = 1
"""The number of the face between H and the triangle: the inner face with the lowest strip."""


class SlitSide(Enum):
    LEFT = 0
    RIGHT = 1


class Branch(NamedTuple):
    order: tuple[str, ...]
    """Tau, from the bottom up."""
    sides: dict[Edge, SlitSide]
    """For each edge at a vertex of tau, the copy that takes it: by mu, or by where its drawn end lies."""
    face: FaceInstance
    posts: list[str]
    """The drawn vertices inside the slit, from the bottom up."""
    copies: dict[str, str]
    """For each copy, the vertex of tau that it stands for."""
    edges: dict[Edge, Edge]
    """The edge that each missing edge stands for, except those that only hold the copies."""


class OuterReduction:
    """Of an induced, straight-line instance in general position."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        names, order = list(instance.drawn.vertices), instance.skeleton.order
        self.lowest, self.topmost = names[order[0]], names[order[-1]]
        corners = unused_names(instance, "frame")
        self.base, left, right = next(corners), next(corners), next(corners)
        xs, ys = zip(*((x // w, y // w) for x, y, w in instance.skeleton.points), strict=True)
        size = max(max(xs) - min(xs), max(ys) - min(ys)) + 2
        foot = instance.drawn.vertices[self.lowest]
        frame = {
            self.base: Point.of((foot.x, foot.w), (min(ys) - size, 1)),
            left: Point(min(xs) - 3 * size, max(ys) + 2),
            right: Point(max(xs) + 3 * size, max(ys) + 3),
        }
        sides = (Edge(self.base, left), Edge(self.base, right), Edge(left, right))
        self.framed = Drawing({**instance.drawn.vertices, **frame}, instance.drawn.edges + sides)

    def orders(self) -> Iterator[tuple[str, ...]]:
        """Every tau, but for those with an edge from a drawn vertex into the slit, which are trivially no."""
        instance = self.instance
        raised = {edge.head for edge in instance.missing_edges if edge.tail in instance.drawn.vertices}
        low = [vertex for vertex in instance.missing_vertices if vertex not in raised]
        return chain.from_iterable(permutations(low, size) for size in range(len(low) + 1))

    def branches(self, *, repaired: bool = False, anchored: bool = True) -> Iterator[FaceInstance]:
        """The instances of ``each_branch``, as printed or with the repair of the sides alone."""
        repairs = Repair.OUTER_SIDES if repaired else AS_PRINTED
        return (branch.face for branch in self.each_branch(repairs, anchored=anchored))

    def each_branch(self, repairs: Repair, *, anchored: bool = True) -> Iterator[Branch]:
        """Without ``anchored`` the copies are not tied to the slit, which is wrong."""
        for order, sides in self.each_choice(repairs):
            yield self.branch(order, sides, repairs, anchored=anchored)

    def each_choice(self, repairs: Repair) -> Iterator[tuple[tuple[str, ...], dict[Edge, SlitSide]]]:
        """Each tau with each mu, as the sides of the edges at tau. Entries that are not read are left out."""
        repaired = Repair.OUTER_SIDES in repairs
        for order in self.orders():
            choice = {edge: self._choice(edge, repaired) for edge in edges_at(self.instance, order)}
            bits = [key for key in dict.fromkeys(choice.values()) if not isinstance(key, SlitSide)]
            for chosen in product(SlitSide, repeat=len(bits)):
                side_of = dict(zip(bits, chosen, strict=True))
                sides = {
                    edge: key if isinstance(key, SlitSide) else side_of[key] for edge, key in choice.items()
                }
                yield order, sides

    def classes(self, vertex: str) -> dict[str, Hashable]:
        """Our repair: the neighbours reached from both sides, keyed so that one side will do for each key.

        Mark the first and the last neighbour of each other missing vertex on the walk up the left side. The
        vertices that lie wholly between the same two marks form a class, and the rest stand alone.
        """
        face, walk = self._open_face, self._left_walk
        marks = []
        for other in (other for other in face.missing if other != vertex):
            places = [place for place, met in enumerate(walk) if met in face.neighbours[other]]
            marks += places[:1] + places[-1:]
        classes: dict[str, Hashable] = {}
        for drawn in face.neighbours[vertex]:
            if drawn in self._reached[SlitSide.LEFT] & self._reached[SlitSide.RIGHT]:
                places = [place for place, met in enumerate(walk) if met == drawn]
                alone = drawn in (self.lowest, self.topmost) or any(
                    places[0] <= m <= places[-1] for m in marks
                )
                classes[drawn] = drawn if alone else sum(mark < places[0] for mark in marks)
        return classes

    def _choice(self, edge: Edge, repaired: bool) -> Hashable:
        """The side of an edge, or else the name of the bit of mu that gives it."""
        if edge.head not in self.instance.drawn.vertices or edge.head == self.topmost:
            return edge
        if repaired and edge.head in (classes := self._classes[edge.tail]):
            return edge.tail, classes[edge.head], "class"
        return SlitSide.LEFT if edge.head in self._reached[SlitSide.LEFT] else SlitSide.RIGHT

    def branch(
        self,
        order: tuple[str, ...],
        sides: Mapping[Edge, SlitSide],
        repairs: Repair,
        *,
        anchored: bool = True,
    ) -> Branch:
        """The repair of the slit adds a post, and an edge from each copy to the post after its own."""
        closed = Repair.SLIT in repairs
        instance, points = self.instance, dict(self.framed.vertices)
        posts = list(islice(unused_names(instance, "slit"), len(order) + bool(closed and order)))
        for place, post in enumerate(posts):
            points[post] = between(points[self.base], points[self.lowest], place + 1, len(posts) + 1)
        slit = [Edge(*pair) for pair in pairwise([self.base, *posts, self.lowest])]
        copy = {side: dict(zip(order, unused_names(instance, side.name), strict=False)) for side in SlitSide}
        renamed = {edge: copy[sides[edge]] if edge in sides else {} for edge in instance.missing_edges}
        real = {Edge(new.get(e.tail, e.tail), new.get(e.head, e.head)): e for e, new in renamed.items()}
        edges = list(real)
        for copies in copy.values() if order and anchored else ():
            edges += map(Edge, posts, copies.values())
            edges += map(Edge, copies.values(), posts[1:] if closed else ())
            edges += [Edge(*pair) for pair in pairwise([self.base, *copies.values(), self.lowest])]
        vertices = [vertex for vertex in instance.missing_vertices if vertex not in order]
        vertices += [copy[side][vertex] for vertex in order for side in SlitSide]
        drawing = Drawing(points, (*self.framed.edges, *slit))
        face = FaceInstance(Instance(drawing, tuple(vertices), tuple(dict.fromkeys(edges))), _INSIDE)
        return Branch(order, dict(sides), face, posts, {copy[s][v]: v for v in order for s in SlitSide}, real)

    @cached_property
    def _classes(self) -> dict[str, dict[str, Hashable]]:
        return {vertex: self.classes(vertex) for vertex in self.instance.missing_vertices}

    @cached_property
    def _open_face(self) -> FaceInstance:
        """The branch with nothing on the slit."""
        return self.branch((), {}, AS_PRINTED).face

    @cached_property
    def _reached(self) -> dict[SlitSide, set[str]]:
        """The vertices that an upward curve can reach from each side of the slit."""
        face, reached = self._open_face, {}
        for side, first in zip(SlitSide, face.strips, strict=False):
            strips = [first]
            for strip in strips:
                strips += [gate.above for gate in gates_of(strip.top)]
            reached[side] = {vertex for strip in strips for vertex in face.vertices(strip.top)}
        return reached

    @cached_property
    def _left_walk(self) -> list[str]:
        """The vertices met on the way from the lowest vertex up the left side to the topmost."""
        face = self._open_face
        visits = [visit for visit in Boundary(face, face.strips[0]).curve if isinstance(visit.item, str)]
        start = visits.index(BoundaryVisit(face.strips[0], self.lowest))
        walk = [str(visit.item) for visit in visits[start:] + visits[:start]]
        return walk[: walk.index(self.topmost) + 1]
