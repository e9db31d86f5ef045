"""One-sided regions of an inner face, their boundary walks, and the kinds of vertices on them.

Everything is worked out anew for each region, in time linear in the face.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from itertools import groupby, permutations
from typing import NamedTuple

from upe_ref.model.drawing import Edge
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Arc
from upe_ref.paper.choices import USUAL_CHOICES, Choices
from upe_ref.paper.faces import Face, Row, degree, gates_of
from upe_ref.setup.strips import Gate, Strip

Bundle = frozenset[Edge]
"""The legs between the vertices of a bundle and their missing vertex."""


class Visit(NamedTuple):
    """The boundary curve meets a vertex, a drawn edge or a gate from within a strip."""

    strip: Strip
    item: str | Arc | Gate


class StripTree:
    """The rooted strip tree of an inner face, and both regions of each gate."""

    def __init__(self, face: Face, choices: Choices = USUAL_CHOICES, root: Strip | None = None) -> None:
        """``root`` may be any leaf, and overrides the choice."""
        self.face = face
        leaves = {strip: len(face.neighbours_on(strip)) for strip in face.strips if degree(strip) == 1}
        fewest = min(leaves.values())
        self.possible_roots = [leaf for leaf in leaves if leaves[leaf] == fewest]
        self.root = root or self.possible_roots[choices.root % len(self.possible_roots)]
        """Any leaf will do for the paper. We take one without a neighbour of a missing vertex if we can."""
        self.curve = self._follow_boundary()
        self._crossed_at = {visit: at for at, visit in enumerate(self.curve) if isinstance(visit.item, Gate)}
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

    def visits(self, gate: Gate, strip: Strip) -> list[Visit]:
        """The part of the boundary curve that runs on one side of a gate."""
        enters, leaves = (
            self._crossed_at[Visit(gate.beyond(strip), gate)],
            self._crossed_at[Visit(strip, gate)],
        )
        if enters < leaves:
            return self.curve[enters + 1 : leaves]
        return self.curve[enters + 1 :] + self.curve[:leaves]

    def _follow_boundary(self) -> list[Visit]:
        """Counterclockwise. A gate is listed with the strip that the curve leaves through it."""
        after: dict[Visit, Visit] = {}
        for strip in self.face.strips:
            bottom, top = (
                [item if isinstance(item, Gate) else self.face.names[item] for item in row]
                for row in (strip.bottom, strip.top[::-1])
            )
            round_it = [Visit(strip, item) for item in (*bottom, strip.right_wall, *top, strip.left_wall)]
            after.update(zip(round_it, round_it[1:] + round_it[:1], strict=True))
        curve = [Visit(self.root, self.root.left_wall)]
        while len(curve) < len(after):
            strip, item = curve[-1]
            curve.append(after[Visit(item.beyond(strip) if isinstance(item, Gate) else strip, item)])
        return curve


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

    def front(self, strip: Strip) -> Row:
        """The top row of a strip, from left to right."""
        return strip.top if self.is_below else strip.bottom[::-1]

    def back(self, strip: Strip) -> Row:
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
        return frozenset(visit.strip for visit in self.tree.visits(self.gate, self.strip))

    @cached_property
    def walk(self) -> list[str | Arc]:
        """Vertices and drawn edges in turn, from the vertex on the gate to the edge at its other end."""
        items = (item for _, item in self.tree.visits(self.gate, self.strip) if not isinstance(item, Gate))
        walk = [item for item, _ in groupby(items)]
        return walk if isinstance(walk[0], str) else walk[::-1]

    @cached_property
    def occurrences(self) -> dict[str, list[int]]:
        """Where each vertex on the boundary occurs in the walk."""
        places: dict[str, list[int]] = {}
        for place, item in enumerate(self.walk):
            if isinstance(item, str):
                places.setdefault(item, []).append(place)
        return places

    @cached_property
    def internal(self) -> frozenset[str]:
        """The vertices whose strips all lie in the region. The vertex on the gate is never one."""
        return frozenset(self.occurrences.keys() - self.other.occurrences.keys())

    @cached_property
    def external(self) -> list[str]:
        """The vertices of the outer boundary: the path between the ends of the gate, along the walk."""
        path: dict[str, None] = {}
        for item in self.walk[: self.walk.index(self.walk[-1])]:
            if isinstance(item, str):
                while item in path:
                    path.popitem()
                path[item] = None
        return list(path)

    @cached_property
    def interesting(self) -> frozenset[str]:
        """The vertices with a missing neighbour from which an upward curve reaches the gate."""
        strips = [self.strip]
        for strip in strips:
            strips += [gate.beyond(strip) for gate in gates_of(self.back(strip))]
        reached = {vertex for strip in strips for vertex in self.face.vertices(self.back(strip))}
        return frozenset(reached & self.face.adjacent)

    def is_enclosed(self, vertex: str, by: str) -> bool:
        """All of one neighbour of ``by`` comes before all of the vertex, and all of another after it."""
        own = self.occurrences[vertex]
        others = [self.occurrences[other] for other in self.face.neighbours[by] if other in self.occurrences]
        return any(places[-1] < own[0] for places in others) and any(own[-1] < places[0] for places in others)

    def has_attachment(self, vertex: str, of: str) -> bool:
        return self._meets(of, self.occurrences[vertex][0], self.occurrences[vertex][-1])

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
        return [vertex for vertex in self.external if vertex in self.face.adjacent]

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
            start = self.occurrences[bundles[-1][0]][0] if bundles else None
            if start is None or any(
                self._meets(other, start, self.occurrences[vertex][-1]) for other in others
            ):
                bundles.append([])
            bundles[-1].append(vertex)
        return [self.legs(bundle, missing) for bundle in bundles]

    def _meets(self, missing: str, start: int, stop: int) -> bool:
        """Whether a neighbour of the missing vertex occurs strictly between two places of the walk."""
        neighbours = self.face.neighbours[missing]
        return any(start < place < stop for other in neighbours for place in self.occurrences.get(other, ()))
