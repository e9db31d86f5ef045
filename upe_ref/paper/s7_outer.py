"""Section 7 (sec:outer): the reduction from the outer face to an inner face, with our two repairs.

A triangle, the *frame*, is drawn round H. It is the paper's polygon P. A vertical segment, the *slit* [b, t],
joins its lowest corner b to the lowest vertex t of H, so that the space between them is an inner face of a
connected drawing. By Lemma 42 (lem:vertical), some solution meets the slit only in missing vertices.

A *branch* guesses which vertices those are and their order (tau), and on which side of the slit some of their
edges leave (mu). Each vertex A_i of tau is then replaced by a drawn *post* v_i on the slit and two missing
*copies*, one on each side (fig:outer-face). The instance is a yes exactly if some branch is: Lemmas 43 and
44. As printed both directions fail, which are gaps 2 and 7; proofs_notes/outer-face.md proves them with the
repairs. There are 2^O(k^2) k! branches with at most 2k missing vertices each (Corollary 45, cor:outer).
"""

from collections.abc import Hashable, Iterator, Mapping
from enum import Enum
from functools import cached_property
from itertools import chain, islice, pairwise, permutations, product
from typing import NamedTuple

from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.graphs import reachable
from upe_ref.model.numbers import Point, point_between
from upe_ref.paper.repairs import AS_PRINTED, Repair
from upe_ref.paper.s2_boundary import Boundary, BoundaryVisit
from upe_ref.paper.s2_problem import edges_at
from upe_ref.paper.s3_setup import unused_names
from upe_ref.paper.s4_strips import FaceInstance, gates_of

FRAMED_FACE = 1
"""The number of the face f' between H and the frame. It is the inner face with the lowest strip."""

FRAME_EDGES = 3
"""In the drawing of a branch, the edges of H come first, then this many of the frame, and then the slit."""


class SlitSide(Enum):
    """A side of the slit. The values are the entries of mu."""

    LEFT = 0
    RIGHT = 1


class Branch(NamedTuple):
    """One choice of tau and mu, with the instance that it gives."""

    order: tuple[str, ...]
    """Tau: the missing vertices on the slit, from the bottom up."""
    sides: dict[Edge, SlitSide]
    """For each edge at a vertex of tau, the side of the copy that takes it. This includes mu."""
    face: FaceInstance
    posts: list[str]
    """The drawn vertices inside the slit, from the bottom up."""
    copies: dict[str, str]
    """For each copy, the vertex of tau that it stands for. A left copy is listed before its right one."""
    edges: dict[Edge, Edge]
    """The original of each missing edge of the branch, except those that only tie the copies to the slit."""


class OuterReduction:
    """The branches for an instance that is straight-line, induced and in general position."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        names, order = list(instance.drawn.vertices), instance.skeleton.order
        self.lowest, self.topmost = names[order[0]], names[order[-1]]  # The paper's t and u.
        corners = unused_names(instance, "frame")
        self.base, left, right = next(corners), next(corners), next(corners)  # The base is b.
        # The coordinates are rounded down, and the margins allow for that. No two new heights are equal.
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
        """H inside the frame, without the slit."""

    def branches(self, repairs: Repair) -> Iterator[Branch]:
        """Yield every branch, starting with the one that has nothing on the slit."""
        for order, sides in self.guesses(repairs):
            yield self.branch(order, sides, repairs)

    # Guessing tau and mu

    def orders(self) -> Iterator[tuple[str, ...]]:
        """Yield each tau. The slit lies below H, so a vertex with an edge from H cannot be on it."""
        instance = self.instance
        raised = {edge.head for edge in instance.missing_edges if edge.tail in instance.drawn.vertices}
        low = [vertex for vertex in instance.missing_vertices if vertex not in raised]
        return chain.from_iterable(permutations(low, size) for size in range(len(low) + 1))

    def guesses(self, repairs: Repair) -> Iterator[tuple[tuple[str, ...], dict[Edge, SlitSide]]]:
        """Yield each tau with each way to give sides to its edges.

        The paper runs through whole matrices mu. We vary only the entries that some edge reads.
        """
        for order in self.orders():
            choice = {edge: self._side_or_entry(edge, repairs) for edge in edges_at(self.instance, order)}
            entries = [key for key in dict.fromkeys(choice.values()) if not isinstance(key, SlitSide)]
            for values in product(SlitSide, repeat=len(entries)):
                mu = dict(zip(entries, values, strict=True))
                yield order, {e: key if isinstance(key, SlitSide) else mu[key] for e, key in choice.items()}

    def _side_or_entry(self, edge: Edge, repairs: Repair) -> Hashable:
        """Return the side of an edge at a vertex of tau, or else a key for the entry of mu that gives it."""
        if edge.head not in self.instance.drawn.vertices or edge.head == self.topmost:
            return edge
        if Repair.OUTER_SIDES in repairs and edge.head in (classes := self._classes[edge.tail]):  # Gap 2
            return edge.tail, classes[edge.head], "class"
        return SlitSide.LEFT if edge.head in self._reached[SlitSide.LEFT] else SlitSide.RIGHT

    @cached_property
    def _reached(self) -> dict[SlitSide, set[str]]:
        """The drawn vertices that an upward curve can reach from each side of the slit."""
        face, reached = self._empty_branch, {}
        for side, first in zip(SlitSide, face.strips, strict=False):  # The two lowest strips flank the slit.
            strips = reachable([first], lambda strip: (gate.above for gate in gates_of(strip.top)))
            reached[side] = {vertex for strip in strips for vertex in face.vertices(strip.top)}
        return reached

    @cached_property
    def _empty_branch(self) -> FaceInstance:
        """The face of the branch with nothing on the slit."""
        return self.branch((), {}, AS_PRINTED).face

    # The instance of a branch

    def branch(self, order: tuple[str, ...], sides: Mapping[Edge, SlitSide], repairs: Repair) -> Branch:
        """Build the instance for one tau and mu."""
        # Gap 7: one more post, and an edge from each copy to the post after its own, keep other edges from
        # passing between the two copies of a vertex.
        closed = Repair.SLIT in repairs
        instance, points = self.instance, dict(self.framed.vertices)
        posts = list(islice(unused_names(instance, "slit"), len(order) + bool(closed and order)))
        for place, post in enumerate(posts):
            points[post] = point_between(points[self.base], points[self.lowest], place + 1, len(posts) + 1)
        slit = [Edge(*pair) for pair in pairwise([self.base, *posts, self.lowest])]

        # Each edge at a vertex of tau moves to the copy on its side.
        copy = {side: dict(zip(order, unused_names(instance, side.name), strict=False)) for side in SlitSide}
        originals = {}
        for edge in instance.missing_edges:
            moved = copy[sides[edge]] if edge in sides else {}
            originals[Edge(moved.get(edge.tail, edge.tail), moved.get(edge.head, edge.head))] = edge

        # On each side, every copy has an edge from its post, and a path from b to t runs through the copies.
        edges = list(originals)
        for copies in copy.values() if order else ():
            edges += map(Edge, posts, copies.values())
            edges += map(Edge, copies.values(), posts[1:] if closed else ())
            edges += [Edge(*pair) for pair in pairwise([self.base, *copies.values(), self.lowest])]

        stands_for = {copy[side][vertex]: vertex for vertex in order for side in SlitSide}
        vertices = (*(vertex for vertex in instance.missing_vertices if vertex not in order), *stands_for)
        drawing = Drawing(points, (*self.framed.edges, *slit))
        face = FaceInstance(Instance(drawing, vertices, tuple(dict.fromkeys(edges))), FRAMED_FACE)
        return Branch(order, dict(sides), face, posts, stands_for, originals)

    # The repair of gap 2

    def classes(self, vertex: str) -> dict[str, Hashable]:
        """Sort those neighbours of a missing vertex that both sides reach into at most 4k classes.

        The result gives each such neighbour a key for its class. Some solution sends all edges of a class to
        one side, so mu needs one entry for each class. On the walk up the left side of H, we mark the first
        and the last neighbour of every other missing vertex. The vertices that lie wholly between the same
        two marks form a class, and each of the others is a class by itself, as are t and u.
        """
        face, walk = self._empty_branch, self._left_walk
        marks = []
        for other in (other for other in face.missing if other != vertex):
            places = [place for place, met in enumerate(walk) if met in face.neighbours[other]]
            marks += places[:1] + places[-1:]
        classes: dict[str, Hashable] = {}
        for drawn in face.neighbours[vertex]:
            if drawn in self._reached[SlitSide.LEFT] & self._reached[SlitSide.RIGHT]:
                places = [place for place, met in enumerate(walk) if met == drawn]
                alone = drawn in (self.lowest, self.topmost) or any(
                    places[0] <= mark <= places[-1] for mark in marks
                )
                classes[drawn] = drawn if alone else sum(mark < places[0] for mark in marks)
        return classes

    @cached_property
    def _classes(self) -> dict[str, dict[str, Hashable]]:
        return {vertex: self.classes(vertex) for vertex in self.instance.missing_vertices}

    @cached_property
    def _left_walk(self) -> list[str]:
        """The vertices that the boundary walk meets from t, up the left side of H, until it reaches u."""
        face = self._empty_branch
        visits = [visit for visit in Boundary(face, face.strips[0]).curve if isinstance(visit.item, str)]
        start = visits.index(BoundaryVisit(face.strips[0], self.lowest))
        walk = [str(visit.item) for visit in visits[start:] + visits[:start]]
        return walk[: walk.index(self.topmost) + 1]
