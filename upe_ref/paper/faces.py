"""An instance of the problem in one face. The strips are the solver's, which without ties are the paper's.

A missing edge is a *leg* if one end is drawn and a *link* if neither is: the paper's two sets of edges.
"""

from collections.abc import Sequence
from functools import cached_property

from upe_ref.model.drawing import Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, meeting_point
from upe_ref.model.skeleton import Arc, Node
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.setup.strips import Decomposition, Gate, Strip

StripRow = list[Gate | int]


class FaceInstance:
    """The instance must be straight-line, induced and in general position, as after Step 3."""

    def __init__(
        self,
        instance: Instance,
        number: int,
        decomposition: Decomposition | None = None,
        origins: Sequence[Arc] = (),
    ) -> None:
        self.instance, self.number = instance, number
        self.origins = origins or range(len(instance.drawn.edges))
        """For each drawn edge, the one that it was part of before streamlining. Spikes have later numbers."""
        self.strips: list[Strip] = (decomposition or Decomposition(instance.skeleton)).faces[number]
        """From the bottom up."""
        self.names = list(instance.drawn.vertices)
        self.missing = instance.missing_vertices
        self.k = len(self.missing)
        drawn = instance.drawn.vertices
        self.legs = [edge for edge in instance.missing_edges if edge.tail in drawn or edge.head in drawn]
        self.links = [
            edge for edge in instance.missing_edges if edge.tail not in drawn and edge.head not in drawn
        ]
        self.leg_between = {(self.drawn_end(leg), self.missing_end(leg)): leg for leg in self.legs}
        self.neighbours = {
            vertex: [drawn for drawn, missing in self.leg_between if missing == vertex]
            for vertex in self.missing
        }
        """The drawn neighbours of each missing vertex."""
        self.legs_at: dict[str, dict[str, Edge]] = {}
        """By drawn end, and then by missing end."""
        for (end, vertex), leg in self.leg_between.items():
            self.legs_at.setdefault(end, {})[vertex] = leg
        self.adjacent = frozenset(self.legs_at)

    def drawn_end(self, leg: Edge) -> str:
        return leg.head if leg.tail in self.missing else leg.tail

    def missing_end(self, leg: Edge) -> str:
        return leg.tail if leg.tail in self.missing else leg.head

    def vertices(self, row: StripRow) -> list[str]:
        return [self.names[item] for item in row if not isinstance(item, Gate)]

    @cached_property
    def gates(self) -> list[Gate]:
        return [gate for strip in self.strips for gate in gates_of(strip.top)]

    @cached_property
    def boundary(self) -> set[str]:
        return {self.names[node] for node in corners(self.strips)}

    def neighbours_on(self, strip: Strip) -> list[str]:
        """The vertices on the strip's boundary that have a missing neighbour."""
        return [vertex for vertex in self.vertices(strip.bottom + strip.top) if vertex in self.adjacent]

    def is_non_polar(self, strip: Strip, repairs: Repair = REPAIRED) -> bool:
        if len(strip.bottom) != 2 or len(strip.top) != 2:  # one vertex and one gate each
            return False
        nodes = [item for item in strip.bottom + strip.top if not isinstance(item, Gate)]
        if Repair.NON_POLAR in repairs:
            return all(map(self.subdivides, nodes))
        return not self.neighbours_on(strip)

    def subdivides(self, node: Node) -> bool:
        """Whether the vertex has one edge in, one edge out and no missing neighbour."""
        skeleton = self.instance.skeleton
        is_plain = len(skeleton.incoming[node]) == len(skeleton.outgoing[node]) == 1
        return is_plain and self.names[node] not in self.adjacent

    def crossing(self, wall: Arc, height: Point) -> Point:
        """The point of a drawn edge that is level with the given one."""
        skeleton = self.instance.skeleton
        tail, head = (skeleton.points[node] for node in skeleton.segments[wall])
        return meeting_point(tail, head, height, height._replace(x=height.x + 1))


def all_faces(instance: Instance) -> list[FaceInstance]:
    """The outer face and then the inner ones."""
    decomposition = Decomposition(instance.skeleton)
    return [FaceInstance(instance, number, decomposition) for number in range(len(decomposition.faces))]


def corners(strips: Sequence[Strip]) -> set[Node]:
    return {item for strip in strips for item in strip.bottom + strip.top if not isinstance(item, Gate)}


def gates_of(row: StripRow) -> list[Gate]:
    return [item for item in row if isinstance(item, Gate)]


def degree(strip: Strip) -> int:
    """In the strip tree."""
    return len(gates_of(strip.bottom + strip.top))


def between(low: Point, high: Point, part: int, parts: int) -> Point:
    """The point that lies part/parts of the way from one point to another."""
    return Point.reduced(
        *(a * high.w * (parts - part) + b * low.w * part for a, b in zip(low, high, strict=True))
    )
