"""Section 5.1 (sub:onesided): one-sided regions, the kinds of vertices on their boundaries, and bundles.

A gate cuts an inner face into two *one-sided regions*. A drawn vertex may touch both, and then a leg at that
vertex can be routed in either region. There may be very many such legs, but this section sorts them into
O(k^2) sets in which all legs can make the same choice: enclosed sets, bundles, and a few single legs.
All these notions depend only on the instance, and are read off the region's boundary walk.

Each property is worked out when it is first asked for. It takes time linear in the size of the face, times a
polynomial in k, and there are two regions for each gate, so a whole tree takes quadratic time.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import permutations

from upe_ref.model.drawing import Edge
from upe_ref.model.numbers import Point
from upe_ref.paper.choices import USUAL_CHOICES, Choices
from upe_ref.paper.repairs import Repair
from upe_ref.paper.s2_boundary import Boundary, Walk, occurrences
from upe_ref.paper.s4_strips import FaceInstance, StripRow, degree, gates_of
from upe_ref.setup.strips import Gate, Strip

Bundle = frozenset[Edge]
"""The paper's A-bundle is a set of drawn vertices. We keep the legs between those vertices and A instead."""


class StripTree:
    """The strip tree T_f of an inner face, rooted at a leaf, with both regions of each gate.

    ``root`` may be any leaf, and overrides ``choices.root``.
    """

    def __init__(
        self, face: FaceInstance, choices: Choices = USUAL_CHOICES, root: Strip | None = None
    ) -> None:
        self.face = face
        leaves = {strip: len(face.neighbours_on(strip)) for strip in face.strips if degree(strip) == 1}
        fewest = min(leaves.values())
        self.possible_roots = [leaf for leaf in leaves if leaves[leaf] == fewest]
        """The leaves that no leg touches, if there are any, as there always are after streamlining.

        The paper allows any leaf, but the root has no table, so a leg there would never be routed (gap 3).
        """
        self.root = root or self.possible_roots[choices.root % len(self.possible_roots)]
        self.boundary = Boundary(face, self.root)
        self._regions = {
            (gate, strip): Region(self, gate, strip)
            for gate in face.gates
            for strip in (gate.below, gate.above)
        }

    def region(self, gate: Gate, strip: Strip) -> Region:
        """Return the region on that side of the gate where the strip lies. The strip must have the gate."""
        return self._regions[gate, strip]

    @property
    def regions(self) -> list[Region]:
        """Both regions of every gate."""
        return list(self._regions.values())

    @cached_property
    def subtrees(self) -> list[Region]:
        """The region f^s of each strip s other than the root, with children before their parents."""
        (gate,) = gates_of(self.root.bottom + self.root.top)
        regions = [self.region(gate, gate.beyond(self.root))]
        for region in regions:
            regions += region.children
        return regions[::-1]

    @cached_property
    def reached(self) -> dict[tuple[Strip, bool], frozenset[str]]:
        """The drawn ends of legs that monotone curves reach from a strip, going down (True) or up (False)."""
        face, reached = self.face, dict[tuple[Strip, bool], frozenset[str]]()
        for downward in (True, False):
            for strip in face.strips[:: 1 if downward else -1]:
                row = strip.bottom if downward else strip.top
                own = face.adjacent.intersection(face.vertices(row))
                reached[strip, downward] = own.union(
                    *(reached[gate.beyond(strip), downward] for gate in gates_of(row))
                )
        return reached

    @cached_property
    def landmarks(self) -> frozenset[str]:
        """The drawn vertices that do more than subdivide an edge. No definition depends on the others."""
        return frozenset(name for node, name in enumerate(self.face.names) if not self.face.subdivides(node))


class Region:
    """A one-sided region f': all strips on one side of a gate.

    The docstrings speak of a region below its gate. One above its gate is read with the picture turned over.
    """

    def __init__(self, tree: StripTree, gate: Gate, strip: Strip) -> None:
        self.tree, self.face, self.gate = tree, tree.face, gate
        self.strip = strip
        """The strip of the region that lies at the gate. For the region f^s, this is s."""
        self.is_below = strip is gate.below

    # The region in the strip tree

    @cached_property
    def other(self) -> Region:
        """The rest of the face, which is the region on the other side of the gate."""
        return self.tree.region(self.gate, self.gate.beyond(self.strip))

    @cached_property
    def children(self) -> list[Region]:
        """The regions beyond the other gates of ``strip``. With that strip, they make up this region."""
        gates = gates_of(self.strip.bottom + self.strip.top)
        return [self.tree.region(gate, gate.beyond(self.strip)) for gate in gates if gate is not self.gate]

    @cached_property
    def strips(self) -> frozenset[Strip]:
        return frozenset(visit.strip for visit in self.tree.boundary.visits(self.gate, self.strip))

    @property
    def gate_ends(self) -> tuple[Point, Point]:
        """The two ends of the gate: first its vertex v*(f'), and then its point on a drawn edge."""
        vertex, wall = self.walk[0], self.walk[-1]
        assert isinstance(vertex, str) and not isinstance(wall, str)
        point = self.face.instance.drawn.vertices[vertex]
        return point, self.face.crossing(wall, point)

    def __str__(self) -> str:
        side = "below" if self.is_below else "above"
        return "the region {} the gate from {} to {}".format(side, *self.gate_ends)

    # Directions. The paper assumes without loss of generality that the region lies below its gate, and these
    # members make that true, by turning a region above its gate by 180 degrees.

    def top_row(self, strip: Strip) -> StripRow:
        return strip.top if self.is_below else strip.bottom[::-1]

    def bottom_row(self, strip: Strip) -> StripRow:
        return strip.bottom if self.is_below else strip.top[::-1]

    def tail(self, edge: Edge) -> str:
        return edge.tail if self.is_below else edge.head

    def head(self, edge: Edge) -> str:
        return edge.head if self.is_below else edge.tail

    @cached_property
    def incoming(self) -> dict[str, frozenset[Edge]]:
        """The legs vA into each missing vertex A."""
        legs = self.face.legs
        return {vertex: frozenset(e for e in legs if self.head(e) == vertex) for vertex in self.face.missing}

    @cached_property
    def outgoing(self) -> dict[str, frozenset[Edge]]:
        """The legs Av out of each missing vertex A."""
        legs = self.face.legs
        return {vertex: frozenset(e for e in legs if self.tail(e) == vertex) for vertex in self.face.missing}

    @cached_property
    def predecessors(self) -> dict[str, frozenset[str]]:
        """For each missing vertex A, the missing vertices B that have a link BA."""
        links = self.face.links
        return {v: frozenset(self.tail(e) for e in links if self.head(e) == v) for v in self.face.missing}

    # The kinds of vertices, in the paper's order. fig:one-sided-regions shows them all.

    @cached_property
    def walk(self) -> Walk:
        """The boundary walk W(f'), from the vertex on the gate to the edge at the gate's other end."""
        return self.tree.boundary.walk(self.gate, self.strip)

    @cached_property
    def occurrences(self) -> dict[str, list[int]]:
        """The positions in the walk of each vertex on the region's boundary."""
        return occurrences(self.walk, frozenset(self.face.names))

    @cached_property
    def internal(self) -> frozenset[str]:
        """The *internal* vertices, whose strips all lie in the region. The gate's vertex is never one."""
        return frozenset(self.occurrences.keys() - self.other.occurrences.keys())

    @cached_property
    def external(self) -> list[str]:
        """The *external* vertices, in order: those on the outer boundary, the path between the gate's ends.

        That path is unique within the region's boundary, as "Points of reading" in the errata explains.
        """
        return self._outer_boundary(frozenset(self.face.names))

    def is_enclosed(self, vertex: str, by: str) -> bool:
        """Say whether an external vertex is *B-enclosed*, where B is the missing vertex ``by``.

        It is if the walk has all occurrences of one neighbour of B before all occurrences of the vertex, and
        all occurrences of another neighbour of B after them.
        """
        own = self._positions.get(vertex) or self.occurrences[vertex]
        first_end, last_start = self._extents[by]
        return first_end < own[0] and own[-1] < last_start

    @cached_property
    def enclosed(self) -> dict[tuple[str, str], list[str]]:
        """The *enclosed sets*. The entry (A, B) lists the external neighbours of A that are B-enclosed.

        By Lemma 6 (lem:enclosed-vertices-use-same-side), a solution routes all their legs to A on one side.
        """
        return {
            (own, by): [vertex for vertex in self.external_neighbours(own) if self.is_enclosed(vertex, by)]
            for own, by in permutations(self.face.missing, 2)
        }

    def has_attachment(self, vertex: str, of: str) -> bool:
        """Say whether an external vertex has a *B-attachment* (Definition 8 of 5.1), where B is ``of``.

        It has if a neighbour of B occurs between two of its occurrences. Read literally, as here, a
        neighbour of B that the walk visits three times is its own attachment.
        """
        own = self._positions.get(vertex) or self.occurrences[vertex]
        return self._has_neighbour_between(of, own[0], own[-1])

    @cached_property
    def attached(self) -> dict[tuple[str, str], list[str]]:
        """The entry (A, B) lists the external neighbours of A with a B-attachment that are not B-enclosed.

        There are at most two, by Lemma 9 of 5.1 (obs:vertices-with-attachments).
        """
        return {
            (own, of): [
                v for v in self.external_neighbours(own) if self.has_attachment(v, of) and v not in enclosed
            ]
            for (own, of), enclosed in self.enclosed.items()
        }

    @property
    def interesting(self) -> frozenset[str]:
        """The *interesting* vertices: the drawn ends of legs from which an upward curve reaches the gate."""
        return self.tree.reached[self.strip, self.is_below]

    @cached_property
    def bundles(self) -> dict[str, list[Bundle]]:
        """Delta_A(f'), the *A-bundles* of each missing vertex A: Definition 10 of 5.1 (def:bundles-vertices).

        A has at most k bundles, by Lemma 11 of 5.1 (lem:small-number-of-bundles). If A lies outside the
        region and one leg of a bundle is routed inside, then Lemma 12 of 5.1 (lem:clean-solutions) adds the
        other legs there too.
        """
        return {vertex: self._bundles_of(vertex) for vertex in self.face.missing}

    def _bundles_of(self, missing: str) -> list[Bundle]:
        others = [other for other in self.face.missing if other != missing]
        bundled = [  # V^A(f'), with the numbers of the items of def:bundles-vertices.
            vertex
            for vertex in self.external_neighbours(missing)
            if vertex in self.interesting
            and not any((vertex, other) in self.face.leg_between for other in others)  # 1
            and self.face.leg_between[vertex, missing] in self.incoming[missing]  # 2 and 3
            and not any(self.is_enclosed(vertex, other) for other in others)  # 4
            and not any(self.has_attachment(vertex, other) for other in others)  # 5
        ]
        # A bundle ends where the walk passes a neighbour of another missing vertex.
        bundles: list[list[str]] = []
        for vertex in bundled:
            start, stop = self._positions[bundles[-1][0]][0] if bundles else 0, self._positions[vertex][-1]
            if not bundles or any(self._has_neighbour_between(other, start, stop) for other in others):
                bundles.append([])
            bundles[-1].append(vertex)
        return [self.legs(bundle, missing) for bundle in bundles]

    # The legs at vertices of each kind, which are what the conditions of ``s5_acceptable`` ask about

    def legs(self, vertices: Iterable[str], missing: str) -> frozenset[Edge]:
        """Return the legs between a missing vertex and some of its drawn neighbours."""
        return frozenset(self.face.leg_between[vertex, missing] for vertex in vertices)

    def external_neighbours(self, missing: str) -> list[str]:
        """Return the external vertices that are adjacent to a missing vertex, in the order of the walk."""
        return [vertex for vertex in self._external_adjacent if (vertex, missing) in self.face.leg_between]

    @cached_property
    def internal_legs(self) -> frozenset[Edge]:
        """The legs whose drawn end is internal."""
        own = self._positions.keys() - self.other._positions.keys()
        return frozenset(leg for vertex in own for leg in self.face.legs_at[vertex].values())

    @cached_property
    def enclosed_legs(self) -> dict[str, list[frozenset[Edge]]]:
        """For each missing vertex, the legs of each of its enclosed sets that is not empty."""
        found: dict[str, list[frozenset[Edge]]] = {vertex: [] for vertex in self.face.missing}
        for (own, _), vertices in self.enclosed.items():
            if vertices:
                found[own].append(self.legs(vertices, own))
        return found

    def uninteresting_legs(self, repairs: Repair) -> dict[str, frozenset[Edge]]:
        """Return, for each missing vertex, its legs whose drawn end is not interesting."""
        if self.is_below or Repair.INTERESTING_ABOVE in repairs:
            return self._uninteresting_legs
        return self._uninteresting_legs_as_printed

    @cached_property
    def _uninteresting_legs(self) -> dict[str, frozenset[Edge]]:
        return self._legs_avoiding(self.interesting)

    @cached_property
    def _uninteresting_legs_as_printed(self) -> dict[str, frozenset[Edge]]:
        """Above a gate, the print calls only external vertices interesting. The errata list this slip."""
        return self._legs_avoiding(self.interesting.intersection(self.external))

    def _legs_avoiding(self, vertices: frozenset[str]) -> dict[str, frozenset[Edge]]:
        return {own: self.legs(set(drawn) - vertices, own) for own, drawn in self.face.neighbours.items()}

    # Indexes into the walk. Most vertices of a streamlined face only subdivide an edge, and these leave
    # them out.

    def _outer_boundary(self, vertices: frozenset[str]) -> list[str]:
        """Return those of the vertices that lie on the outer boundary. They must include all landmarks."""
        # Following the walk and erasing each closed detour leaves the path. The dict is used as a stack.
        path: dict[str, None] = {}
        for item in filter(vertices.__contains__, self.walk[: self.walk.index(self.walk[-1])]):
            while item in path:
                path.popitem()
            path[str(item)] = None
        return list(path)

    @cached_property
    def _external_adjacent(self) -> list[str]:
        """The external vertices that have a missing neighbour."""
        path = self._outer_boundary(self.tree.landmarks | {str(self.walk[0])})
        return [vertex for vertex in path if vertex in self.face.adjacent]

    @cached_property
    def _positions(self) -> dict[str, list[int]]:
        """The positions in the walk of each vertex that has a missing neighbour."""
        return occurrences(self.walk, self.face.adjacent)

    @cached_property
    def _neighbour_positions(self) -> dict[str, list[int]]:
        """For each missing vertex, the sorted positions of all its neighbours."""
        neighbours = self.face.neighbours
        return {
            own: sorted(p for v in neighbours[own] for p in self._positions.get(v, ())) for own in neighbours
        }

    @cached_property
    def _extents(self) -> dict[str, tuple[int, int]]:
        """For each missing vertex, the earliest last occurrence of a neighbour, and the latest first one."""
        extents = {}
        for own, neighbours in self.face.neighbours.items():
            found = [self._positions[vertex] for vertex in neighbours if vertex in self._positions]
            extents[own] = (
                min((p[-1] for p in found), default=len(self.walk)),
                max((p[0] for p in found), default=0),
            )
        return extents

    def _has_neighbour_between(self, missing: str, start: int, stop: int) -> bool:
        """Say whether a neighbour of the missing vertex occurs strictly between two positions of the walk."""
        positions = self._neighbour_positions[missing]
        return bisect_right(positions, start) < bisect_left(positions, stop)
