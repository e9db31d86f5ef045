"""Section 2: the boundary curve and the boundary walk of an inner face, and their parts beside each gate."""

from functools import cached_property
from itertools import accumulate, compress, pairwise
from typing import NamedTuple

from upe_ref.model.skeleton import Arc
from upe_ref.paper.faces import FaceInstance, gates_of
from upe_ref.setup.strips import Gate, Strip

Walk = list[str | Arc]
"""Vertices and drawn edges in turn."""


class BoundaryVisit(NamedTuple):
    """The boundary curve meets a vertex, a drawn edge or a gate from within a strip."""

    strip: Strip
    item: str | Arc | Gate


class Boundary:
    def __init__(self, face: FaceInstance, start: Strip) -> None:
        self.face = face
        self.curve = self._follow(start)
        """Counterclockwise. A gate is listed with the strip that the curve leaves through it."""
        self._crossed_at = {visit: at for at, visit in enumerate(self.curve) if isinstance(visit.item, Gate)}
        items = [item for _, item in self.curve] * 2
        is_new = [True, *(not isinstance(a, Gate) and not isinstance(b, Gate) for a, b in pairwise(items))]
        self._twice_round = [item for item in compress(items, is_new) if not isinstance(item, Gate)]
        self._walked = list(accumulate(is_new))
        """The length of the walk up to each place of the curve. A gate has one item on both sides."""

    def visits(self, gate: Gate, strip: Strip) -> list[BoundaryVisit]:
        """The part of the curve that runs on one side of a gate."""
        enters, leaves = self._span(gate, strip)
        return (self.curve * 2)[enters + 1 : leaves]

    def walk(self, gate: Gate, strip: Strip) -> Walk:
        """The same part of the walk, from the vertex on the gate to the edge at its other end."""
        enters, leaves = self._span(gate, strip)
        walk = self._twice_round[self._walked[enters] - 1 : self._walked[leaves]]
        return walk if isinstance(walk[0], str) else walk[::-1]

    @cached_property
    def landmarks(self) -> frozenset[str]:
        """All vertices but those that only subdivide an edge. No definition depends on the others."""
        return frozenset(name for node, name in enumerate(self.face.names) if not self.face.subdivides(node))

    @cached_property
    def reached(self) -> dict[tuple[Strip, bool], frozenset[str]]:
        """The vertices with a missing neighbour that curves from a strip reach downward (True) or upward."""
        face, reached = self.face, dict[tuple[Strip, bool], frozenset[str]]()
        for downward in (True, False):
            for strip in face.strips[:: 1 if downward else -1]:
                row = strip.bottom if downward else strip.top
                own = face.adjacent.intersection(face.vertices(row))
                reached[strip, downward] = own.union(
                    *(reached[g.beyond(strip), downward] for g in gates_of(row))
                )
        return reached

    def _span(self, gate: Gate, strip: Strip) -> tuple[int, int]:
        enters, leaves = (self._crossed_at[BoundaryVisit(side, gate)] for side in (gate.beyond(strip), strip))
        return enters, leaves if enters < leaves else leaves + len(self.curve)

    def _follow(self, start: Strip) -> list[BoundaryVisit]:
        after: dict[BoundaryVisit, BoundaryVisit] = {}
        for strip in self.face.strips:
            bottom, top = (
                [item if isinstance(item, Gate) else self.face.names[item] for item in row]
                for row in (strip.bottom, strip.top[::-1])
            )
            round_it = [
                BoundaryVisit(strip, item) for item in (*bottom, strip.right_wall, *top, strip.left_wall)
            ]
            after.update(zip(round_it, round_it[1:] + round_it[:1], strict=True))
        curve = [BoundaryVisit(start, start.left_wall)]
        while len(curve) < len(after):
            strip, item = curve[-1]
            curve.append(after[BoundaryVisit(item.beyond(strip) if isinstance(item, Gate) else strip, item)])
        return curve


def occurrences(walk: Walk, vertices: frozenset[str]) -> dict[str, list[int]]:
    """Where each of these vertices occurs, if it does."""
    places: dict[str, list[int]] = {}
    for place, item in compress(enumerate(walk), map(vertices.__contains__, walk)):
        places.setdefault(str(item), []).append(place)
    return places


def outer_boundary(walk: Walk, vertices: frozenset[str]) -> list[str]:
    """Those of the vertices that are on the path between the walk's ends. They must include all landmarks."""
    path: dict[str, None] = {}
    for item in filter(vertices.__contains__, walk[: walk.index(walk[-1])]):
        while item in path:
            path.popitem()
        path[str(item)] = None
    return list(path)
