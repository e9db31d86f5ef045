"""Section 5.1: the one-sided regions of an inner face, and the kinds of vertices on their boundaries.

Everything is worked out anew for each region, in time linear in the face.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import permutations

from upe_ref.model.drawing import Edge
from upe_ref.model.numbers import Point
from upe_ref.paper.boundary import Boundary, Walk, occurrences, outer_boundary
from upe_ref.paper.choices import USUAL_CHOICES, Choices
from upe_ref.paper.faces import FaceInstance, StripRow, degree, gates_of
from upe_ref.setup.strips import Gate, Strip

Bundle = frozenset[Edge]
"""The legs between the vertices of a bundle and their missing vertex."""


class StripTree:
    """The rooted strip tree of an inner face, and both regions of each gate."""

    def __init__(
        self, face: FaceInstance, choices: Choices = USUAL_CHOICES, root: Strip | None = None
    ) -> None:
        """``root`` may be any leaf, and overrides the choice."""
        self.face = face
        leaves = {strip: len(face.neighbours_on(strip)) for strip in face.strips if degree(strip) == 1}
        fewest = min(leaves.values())
        self.possible_roots = [leaf for leaf in leaves if leaves[leaf] == fewest]
        self.root = root or self.possible_roots[choices.root % len(self.possible_roots)]
        """Any leaf will do for the paper. We take one without a neighbour of a missing vertex if we can."""
        self.boundary = Boundary(face, self.root)
        self.curve = self.boundary.curve
        self._regions = {
            (gate, strip): Region(self, gate, strip)
            for gate in face.gates
            for strip in (gate.below, gate.above)
        }

    def region(self, gate: Gate, strip: Strip) -> Region:
        """The side of the gate that holds the strip next to it."""
        return self._regions[gate, strip]

    @property
    def regions(self) -> list[Region]:
        return list(self._regions.values())

    @cached_property
    def subtrees(self) -> list[Region]:
        """The region under each strip but the root, children before their parents."""
        (gate,) = gates_of(self.root.bottom + self.root.top)
        regions = [self.region(gate, gate.beyond(self.root))]
        for region in regions:
            regions += region.children
        return regions[::-1]


class Region:
    """A one-sided region. Docstrings speak of one below its gate; one above it is read upside down."""

    def __init__(self, tree: StripTree, gate: Gate, strip: Strip) -> None:
        self.tree, self.face, self.gate = tree, tree.face, gate
        self.strip = strip
        """The strip of the region that lies at the gate."""
        self.is_below = strip is gate.below

    @cached_property
    def other(self) -> Region:
        """The rest of the face."""
        return self.tree.region(self.gate, self.gate.beyond(self.strip))

    @cached_property
    def children(self) -> list[Region]:
        gates = gates_of(self.strip.bottom + self.strip.top)
        return [self.tree.region(gate, gate.beyond(self.strip)) for gate in gates if gate is not self.gate]

    def front(self, strip: Strip) -> StripRow:
        """The top row of a strip, from left to right."""
        return strip.top if self.is_below else strip.bottom[::-1]

    def back(self, strip: Strip) -> StripRow:
        return strip.bottom if self.is_below else strip.top[::-1]

    def tail(self, edge: Edge) -> str:
        return edge.tail if self.is_below else edge.head

    def head(self, edge: Edge) -> str:
        return edge.head if self.is_below else edge.tail

    @cached_property
    def incoming(self) -> dict[str, frozenset[Edge]]:
        """The legs into each missing vertex."""
        legs = self.face.legs
        return {vertex: frozenset(e for e in legs if self.head(e) == vertex) for vertex in self.face.missing}

    @cached_property
    def outgoing(self) -> dict[str, frozenset[Edge]]:
        legs = self.face.legs
        return {vertex: frozenset(e for e in legs if self.tail(e) == vertex) for vertex in self.face.missing}

    @cached_property
    def predecessors(self) -> dict[str, frozenset[str]]:
        """The tails of the links into each missing vertex."""
        links = self.face.links
        return {v: frozenset(self.tail(e) for e in links if self.head(e) == v) for v in self.face.missing}

    @cached_property
    def strips(self) -> frozenset[Strip]:
        return frozenset(visit.strip for visit in self.tree.boundary.visits(self.gate, self.strip))

    @cached_property
    def walk(self) -> Walk:
        """From the vertex on the gate to the edge at its other end."""
        return self.tree.boundary.walk(self.gate, self.strip)

    @cached_property
    def occurrences(self) -> dict[str, list[int]]:
        """Where each vertex on the boundary occurs in the walk."""
        return occurrences(self.walk, frozenset(self.face.names))

    @cached_property
    def internal(self) -> frozenset[str]:
        """The vertices whose strips all lie in the region. The vertex on the gate is never one."""
        return frozenset(self.occurrences.keys() - self.other.occurrences.keys())

    @cached_property
    def external(self) -> list[str]:
        """The vertices of the outer boundary: the path between the ends of the gate, along the walk."""
        return outer_boundary(self.walk, frozenset(self.face.names))

    @cached_property
    def internal_legs(self) -> frozenset[Edge]:
        """The legs at internal vertices."""
        own = self._places.keys() - self.other._places.keys()
        return frozenset(leg for vertex in own for leg in self.face.legs_at[vertex].values())

    @property
    def interesting(self) -> frozenset[str]:
        """The vertices with a missing neighbour from which an upward curve reaches the gate."""
        return self.tree.boundary.reached[self.strip, self.is_below]

    def is_enclosed(self, vertex: str, by: str) -> bool:
        """All of one neighbour of ``by`` comes before all of the vertex, and all of another after it."""
        own, (first_end, last_start) = self._places.get(vertex) or self.occurrences[vertex], self._extents[by]
        return first_end < own[0] and own[-1] < last_start

    def has_attachment(self, vertex: str, of: str) -> bool:
        own = self._places.get(vertex) or self.occurrences[vertex]
        return self._meets(of, own[0], own[-1])

    def external_neighbours(self, missing: str) -> list[str]:
        return [vertex for vertex in self._external_adjacent if (vertex, missing) in self.face.leg_between]

    @cached_property
    def enclosed(self) -> dict[tuple[str, str], list[str]]:
        """For (A, B): the external neighbours of A that are B-enclosed."""
        return {
            (own, by): [vertex for vertex in self.external_neighbours(own) if self.is_enclosed(vertex, by)]
            for own, by in permutations(self.face.missing, 2)
        }

    @cached_property
    def attached(self) -> dict[tuple[str, str], list[str]]:
        """For (A, B): the external neighbours of A that have a B-attachment and are not B-enclosed."""
        return {
            (own, of): [
                v for v in self.external_neighbours(own) if self.has_attachment(v, of) and v not in enclosed
            ]
            for (own, of), enclosed in self.enclosed.items()
        }

    @cached_property
    def bundles(self) -> dict[str, list[Bundle]]:
        return {vertex: self._bundles_of(vertex) for vertex in self.face.missing}

    def legs(self, vertices: Iterable[str], missing: str) -> frozenset[Edge]:
        return frozenset(self.face.leg_between[vertex, missing] for vertex in vertices)

    def shares_an_end(self, legs: Iterable[Edge]) -> bool:
        """Whether one of these legs at the region's boundary has its drawn end on both sides of the gate."""
        return any(self.face.drawn_end(leg) not in self.internal for leg in legs)

    @property
    def gate_ends(self) -> tuple[Point, Point]:
        vertex, wall = self.walk[0], self.walk[-1]
        assert isinstance(vertex, str) and not isinstance(wall, str)
        point = self.face.instance.drawn.vertices[vertex]
        return point, self.face.crossing(wall, point)

    def __str__(self) -> str:
        side = "below" if self.is_below else "above"
        return "the region {} the gate from {} to {}".format(side, *self.gate_ends)

    @cached_property
    def _external_adjacent(self) -> list[str]:
        landmarks = self.tree.boundary.landmarks | {str(self.walk[0])}
        return [vertex for vertex in outer_boundary(self.walk, landmarks) if vertex in self.face.adjacent]

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        """The occurrences of the vertices with a missing neighbour."""
        return occurrences(self.walk, self.face.adjacent)

    @cached_property
    def _neighbour_places(self) -> dict[str, list[int]]:
        neighbours = self.face.neighbours
        return {
            own: sorted(p for v in neighbours[own] for p in self._places.get(v, ())) for own in neighbours
        }

    @cached_property
    def _extents(self) -> dict[str, tuple[int, int]]:
        """For each missing vertex, the first place where a neighbour ends, and the last where one starts."""
        extents = {}
        for own, neighbours in self.face.neighbours.items():
            found = [self._places[vertex] for vertex in neighbours if vertex in self._places]
            extents[own] = (
                min((p[-1] for p in found), default=len(self.walk)),
                max((p[0] for p in found), default=0),
            )
        return extents

    def _bundles_of(self, missing: str) -> list[Bundle]:
        others = [other for other in self.face.missing if other != missing]
        bundled = [
            vertex
            for vertex in self.external_neighbours(missing)
            if vertex in self.interesting
            and self.face.leg_between[vertex, missing] in self.incoming[missing]
            and not any(
                (vertex, other) in self.face.leg_between
                or self.is_enclosed(vertex, other)
                or self.has_attachment(vertex, other)
                for other in others
            )
        ]
        bundles: list[list[str]] = []
        for vertex in bundled:
            start = self._places[bundles[-1][0]][0] if bundles else None
            if start is None or any(self._meets(other, start, self._places[vertex][-1]) for other in others):
                bundles.append([])
            bundles[-1].append(vertex)
        return [self.legs(bundle, missing) for bundle in bundles]

    def _meets(self, missing: str, start: int, stop: int) -> bool:
        """Whether a neighbour of the missing vertex occurs strictly between two places of the walk."""
        places = self._neighbour_places[missing]
        return bisect_right(places, start) < bisect_left(places, stop)
