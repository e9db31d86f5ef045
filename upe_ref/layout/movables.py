"""The vertices and wires of a scene that polishing may move."""

from itertools import pairwise
from typing import NamedTuple

from upe_ref.layout.scene import Scene
from upe_ref.layout.spots import Line, Spot, Wire


class Part(NamedTuple):
    """Some movable vertices, and some movable wires among which are all of theirs."""

    vertices: list[Spot]
    wires: list[Wire]

    @property
    def size(self) -> int:
        return len(self.vertices) + len(self.wires)

    def spots(self) -> list[Spot]:
        return self.vertices + [bend for wire in self.wires for bend in wire.spots[1:-1]]

    def lines(self, scene: Scene) -> list[Line]:
        return [scene.line(tail, head, wire) for wire in self.wires for tail, head in pairwise(wire.spots)]

    def lift(self, scene: Scene) -> None:
        lines = {
            line: None for w in self.wires for spot in w.spots[1:] for line in spot.lines if line.wire is w
        }
        scene.lift(self.spots(), lines)

    def settle(self, scene: Scene) -> None:
        scene.settle(self.spots(), self.lines(scene))

    def price(self, scene: Scene) -> float:
        """What it would add. It must be lifted."""
        mark = scene.mark()
        price = sum(map(scene.add_spot, self.vertices)) + sum(
            scene.add_polyline(w.spots, w) for w in self.wires
        )
        scene.rewind(mark)
        return price


class Snapshot:
    """Where a part is now."""

    def __init__(self, part: Part) -> None:
        self._places = [(spot, spot.place) for spot in part.spots()]
        self._polylines = [(wire, list(wire.spots)) for wire in part.wires]

    def restore(self) -> None:
        """The part must be lifted."""
        for spot, place in self._places:
            spot.move(place)
        for wire, former in self._polylines:
            wire.spots = former


class Movables:
    def __init__(self, scene: Scene, whole: Part) -> None:
        self.scene, self.whole = scene, whole
        self.wires_at: dict[Spot, list[Wire]] = {vertex: [] for vertex in whole.vertices}
        for wire in whole.wires:
            for end in (wire.tail, wire.head):
                if end in self.wires_at:
                    self.wires_at[end].append(wire)

    def part(self, vertices: list[Spot], wires: list[Wire]) -> Part:
        """The part that has these wires and those of the vertices."""
        return Part(vertices, list(dict.fromkeys([w for v in vertices for w in self.wires_at[v]] + wires)))

    def groups(self) -> list[list[Spot]]:
        """The components of the graph on the movable vertices."""
        unseen = dict.fromkeys(self.whole.vertices)
        groups = []
        while unseen:
            group = [unseen.popitem()[0]]
            for vertex in group:
                for wire in self.wires_at[vertex]:
                    if (end := wire.far_end(vertex)) in unseen:
                        del unseen[end]
                        group.append(end)
            groups.append(group)
        return groups
