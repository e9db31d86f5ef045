"""A planar embedding of a connected digraph, and the moves that lead from it to the others.

Edge e has the *dart* 2e at its tail and 2e + 1 at its head. A dart also names the *angle* between itself
and the next dart clockwise. A *switch* is an angle between two darts that both leave or both enter.
"""

from collections import defaultdict
from collections.abc import Iterator
from random import Random

Vertex = int
Dart = int
Face = int
Rotations = dict[Vertex, list[Dart]]
"""The darts at each vertex, clockwise."""


class Embedding:
    def __init__(self, rotations: Rotations) -> None:
        darts = sum(map(len, rotations.values()))
        self.rotations: Rotations = {}
        self.vertex, self.next, self.face = [0] * darts, [0] * darts, [-1] * darts
        self.faces: dict[Face, list[Dart]] = {}
        """The angles of each face, in order. It is named after the first."""
        self.change(rotations)

    def change(self, rotations: Rotations) -> tuple[list[Face], list[Face]]:
        """Replace some rotations. Returns the faces that are gone, and those that are new."""
        self.rotations.update(rotations)
        touched = [dart for darts in rotations.values() for dart in darts]
        gone = [face for dart in touched if self.faces.pop(face := self.face[dart], None)]
        for vertex, darts in rotations.items():
            for dart, following in zip(darts, darts[1:] + darts[:1], strict=True):
                self.vertex[dart], self.next[dart] = vertex, following
        for dart in touched:
            self.face[dart] = -1
        new = []
        for first in touched:
            if self.face[first] < 0:
                angles = self.faces[first] = [first]
                while (angle := self.next[angles[-1]] ^ 1) != first:
                    angles.append(angle)
                for angle in angles:
                    self.face[angle] = first
                new.append(first)
        return gone, new

    def switches(self, face: Face) -> list[Dart]:
        return [angle for angle in self.faces[face] if not (angle ^ self.next[angle]) & 1]

    def move_at(self, face: Face, luck: Random) -> Rotations:
        """A random change at a vertex that the face meets twice, or at two that it shares with another."""
        meetings: dict[Face, list[tuple[Dart, Dart]]] = defaultdict(list)
        for angle in self.faces[face]:
            for facing in self.rotations[self.vertex[angle]]:
                # Of a path that two faces share, only the last vertex counts.
                if facing != angle and self.face[facing] != self.face[self.next[angle]]:
                    meetings[self.face[facing]].append((angle, facing))
        if not (choices := [other for other, found in meetings.items() if len(found) > 1]):
            return {}
        chosen = luck.choice(choices)
        one, other = luck.sample(meetings[chosen], 2)
        if chosen == face:
            parts = self._split(*one)
            cuts = [luck.randrange(len(part)) for part in parts]
            turned = [part[cut:] + part[:cut] for part, cut in zip(parts, cuts, strict=True)]
            return {self.vertex[one[0]]: turned[0] + turned[1]}
        return self._flip(one, other) if self.vertex[one[0]] != self.vertex[other[0]] else {}

    def _split(self, angle: Dart, other: Dart) -> tuple[list[Dart], list[Dart]]:
        """The darts from one angle of a vertex to another, and those from there on."""
        darts = self.rotations[self.vertex[angle]]
        start = darts.index(angle) + 1
        darts = darts[start:] + darts[:start]
        stop = darts.index(other) + 1
        return darts[:stop], darts[stop:]

    def _flip(self, one: tuple[Dart, Dart], other: tuple[Dart, Dart]) -> Rotations:
        """Mirror the smaller side of the closed curve through these four angles."""
        poles = self.vertex[one[0]], self.vertex[other[0]]
        parts = self._split(*one), self._split(*other)[::-1]
        searches = [self._beyond(parts[0][side] + parts[1][side], poles) for side in (0, 1)]
        inside: tuple[list[Vertex], list[Vertex]] = [], []
        side = 0
        while (vertex := next(searches[side], None)) is not None:
            inside[side].append(vertex)
            side = 1 - side
        flipped = {vertex: self.rotations[vertex][::-1] for vertex in inside[side]}
        return flipped | {pole: at[side][::-1] + at[1 - side] for pole, at in zip(poles, parts, strict=True)}

    def _beyond(self, darts: list[Dart], poles: tuple[Vertex, Vertex]) -> Iterator[Vertex]:
        seen = set(poles)
        for dart in darts:
            if (vertex := self.vertex[dart ^ 1]) not in seen:
                seen.add(vertex)
                darts += self.rotations[vertex]
                yield vertex
