"""A shortcut to a yes for a scope with nothing drawn: a local search for an upward planar embedding.

**Terms.** Edge e has the *dart* 2e at its tail and the dart 2e + 1 at its head. A dart also names the *angle*
between itself and the next dart clockwise. A *switch* is an angle between two darts that both leave or both
enter their vertex. In an upward drawing, each source and each sink has one *large* angle, of more than 180
degrees.

**Source.** Suppose that the entering edges of each vertex are consecutive in an embedding. Then the embedding
can be drawn upward if and only if the large angles can be chosen so that each inner face with 2s switches has
s - 1 of them, and the outer face has s + 1 (Bertolazzi, Di Battista, Liotta and Mannino, 1994). Choosing them
is a bipartite matching of sources and sinks to faces.

**Method.** ``orders_from_embedding`` is the entry point.

1. A vertex with several edges both in and out is stretched into an edge, so that every planar embedding keeps
   its entering edges together.
2. ``LargeAngles`` keeps a maximum matching while it changes the ``Embedding`` at random, near the vertices
   that are not matched. The number of changes is linear in the size of the graph. If the search fails, that
   proves nothing.
3. ``saturated`` adds edges until there is a single source, and ``climb`` reads a vertical and a horizontal
   order from the result.
4. ``UpwardOrders.is_drawing`` tests the two orders (Lemma 4), so a yes does not rest on steps 1 to 3.
"""

from bisect import bisect_left
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import isqrt
from random import Random
from typing import NamedTuple

from upe_ref.engines.sat.planarity import clockwise
from upe_ref.model.budget import Budget
from upe_ref.model.skeleton import Node
from upe_ref.setup.arrangement import Sketch
from upe_ref.setup.paths import Path

Vertex = int
Dart = int
Face = int
"""A face of an embedding, named by one of its angles."""
Rotations = dict[Vertex, list[Dart]]
"""The darts at each vertex, clockwise."""


_MOVES_PER_VERTEX = 20
"""The search gives up after so many moves for each vertex. More finds more embeddings, but delays a no."""

_PATIENCE_PER_ROOT = 100
"""On n vertices, a brief search allows this many times sqrt(n) moves in a row that bring no progress."""

_ONE_WORSE_IN = 40
"""A move that leaves one more vertex unmatched is kept once in so many times, to escape local optima."""

_NEW_OUTER_IN = 20
"""One move in so many chooses another outer face, and leaves the embedding as it is."""

_STEP_ASIDE_IN = 3
"""Once in so many times, a move goes on to a neighbouring face, which widens the search but blurs its aim."""

_FACES_PER_UNIT, _ANGLES_PER_UNIT = 10, 40
"""Searching so many faces, or tracing so many angles, counts as one unit of work."""


class Embedding:
    """A planar embedding of a connected directed graph, with the moves that lead to its other embeddings."""

    def __init__(self, rotations: Rotations) -> None:
        darts = sum(map(len, rotations.values()))
        self.rotations: Rotations = {}
        self.vertex, self.next, self.face = [0] * darts, [0] * darts, [-1] * darts
        """For each dart: its vertex, the next dart clockwise, and the face of the angle between the two."""
        self.faces: dict[Face, list[Dart]] = {}
        """The angles of each face in order, starting with the one that names it."""
        self.change(rotations)

    def change(self, rotations: Rotations) -> tuple[list[Face], list[Face]]:
        """Replace the rotations of some vertices. Return the faces that are gone, and those that are new."""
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

    def move_at(self, face: Face, rng: Random) -> Rotations:
        """Return new rotations for a random move at a face, or none if there is no move.

        At a cut vertex, which the face meets twice, the two parts are put together at other angles. At two
        vertices that the face shares with another face, the part between them is mirrored.
        """
        meetings: dict[Face, list[tuple[Dart, Dart]]] = defaultdict(list)
        for angle in self.faces[face]:
            for facing in self.rotations[self.vertex[angle]]:
                # Of a path that two faces share, only the last vertex counts.
                if facing != angle and self.face[facing] != self.face[self.next[angle]]:
                    meetings[self.face[facing]].append((angle, facing))
        if not (choices := [other for other, found in meetings.items() if len(found) > 1]):
            return {}
        chosen = rng.choice(choices)
        one, other = rng.sample(meetings[chosen], 2)
        if chosen == face:
            parts = self._split(*one)
            cuts = [rng.randrange(len(part)) for part in parts]
            turned = [part[cut:] + part[:cut] for part, cut in zip(parts, cuts, strict=True)]
            return {self.vertex[one[0]]: turned[0] + turned[1]}
        return self._flip(one, other) if self.vertex[one[0]] != self.vertex[other[0]] else {}

    def _split(self, angle: Dart, other: Dart) -> tuple[list[Dart], list[Dart]]:
        """Part the darts of a vertex at two of its angles."""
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
        # Both sides are searched in turn, so that the time depends only on the smaller.
        while (vertex := next(searches[side], None)) is not None:
            inside[side].append(vertex)
            side = 1 - side
        flipped = {vertex: self.rotations[vertex][::-1] for vertex in inside[side]}
        return flipped | {pole: at[side][::-1] + at[1 - side] for pole, at in zip(poles, parts, strict=True)}

    def _beyond(self, darts: list[Dart], poles: tuple[Vertex, Vertex]) -> Iterator[Vertex]:
        """Yield the vertices that the darts lead to without passing through a pole."""
        seen = set(poles)
        for dart in darts:
            if (vertex := self.vertex[dart ^ 1]) not in seen:
                seen.add(vertex)
                darts += self.rotations[vertex]
                yield vertex


class LargeAngles:
    """A maximum choice of large angles that overfills no face, maintained while the embedding changes."""

    def __init__(self, embedding: Embedding, budget: Budget) -> None:
        self.embedding, self._budget = embedding, budget
        self.outer: Dart = max(embedding.faces, key=lambda face: len(embedding.faces[face]))
        """An angle of the outer face."""
        self.large: dict[Face, list[Dart]] = {face: [] for face in embedding.faces}
        self._room = {face: len(embedding.switches(face)) // 2 - 1 for face in embedding.faces}
        """The number of large angles that each face must have if it is an inner face."""
        self._unmatched = [v for v, darts in embedding.rotations.items() if len({d & 1 for d in darts}) == 1]
        self._match()

    def search(self, *, briefly: bool) -> bool:
        """Change the embedding until every source and sink has its large angle, and say whether it has.

        A brief search also gives up when it has made no progress for a while.
        """
        embedding, rng = self.embedding, Random(0)
        patience = _PATIENCE_PER_ROOT * isqrt(len(embedding.rotations))
        fewest, last_progress = len(self._unmatched), 0
        for moves in range(_MOVES_PER_VERTEX * len(embedding.rotations)):
            if len(self._unmatched) < fewest:
                fewest, last_progress = len(self._unmatched), moves
            if not self._unmatched or (briefly and moves > last_progress + patience):
                break
            face, outer, before = self._face_near_unmatched(rng), self.outer, len(self._unmatched)
            if not rng.randrange(_NEW_OUTER_IN):
                move, new_outer = {}, face
            elif move := embedding.move_at(face, rng):
                angles = embedding.faces[embedding.face[outer]]
                new_outer = next((angle for angle in angles if embedding.vertex[angle] not in move), outer)
            else:
                continue
            undo = {vertex: embedding.rotations[vertex] for vertex in move}
            self._change(move, new_outer)
            if len(self._unmatched) > before + (not rng.randrange(_ONE_WORSE_IN)):
                self._change(undo, outer)
        return not self._unmatched

    def _face_near_unmatched(self, rng: Random) -> Face:
        """Choose a face that an augmenting path from an unmatched vertex reaches, or a face close to that."""
        embedding, reached = self.embedding, dict[Face, Dart]()
        self._augment(rng.choice(self._unmatched), reached)
        self._budget.spend(2 + len(reached) // _FACES_PER_UNIT)
        face = rng.choice([*reached])
        while not rng.randrange(_STEP_ASIDE_IN):
            face = embedding.face[rng.choice(embedding.faces[face]) ^ 1]
        return face

    def _change(self, rotations: Rotations, outer: Dart) -> None:
        """Change the embedding and its outer face, keep the large angles that fit, and match the rest."""
        embedding = self.embedding
        gone, new = embedding.change(rotations)
        was_outer, self.outer = embedding.face[self.outer], outer
        loose = [angle for face in gone for angle in self.large.pop(face)]
        for face in new:
            self.large[face], self._room[face] = [], len(embedding.switches(face)) // 2 - 1
        while not self._fits(was_outer, 0):
            loose.append(self.large[was_outer].pop())
        for angle in loose:
            if self._fits(embedding.face[angle], 1):
                self.large[embedding.face[angle]].append(angle)
            else:
                self._unmatched.append(embedding.vertex[angle])
        self._budget.spend(1 + sum(len(embedding.faces[face]) for face in new) // _ANGLES_PER_UNIT)
        self._match()

    def _fits(self, face: Face, more: int) -> bool:
        return len(self.large[face]) + more <= self._room[face] + 2 * (
            face == self.embedding.face[self.outer]
        )

    def _match(self) -> None:
        """Try to match each unmatched vertex.

        Faces from which a search found no room are not searched again.
        """
        full: dict[Face, Dart] = {}
        waiting, self._unmatched = self._unmatched, []
        for vertex in waiting:
            known = len(full)
            if self._augment(vertex, full):
                while len(full) > known:
                    full.popitem()
            else:
                self._unmatched.append(vertex)
        self._budget.spend(1 + len(full) // _FACES_PER_UNIT)

    def _augment(self, start: Vertex, entered: dict[Face, Dart]) -> bool:
        """Match a vertex along an augmenting path, if there is one.

        The faces in ``entered`` are skipped. Those that this search tries are added, each with the angle by
        which it was entered.
        """
        embedding, face_of = self.embedding, self.embedding.face
        holds: dict[Vertex, Dart] = {}
        queue = [start]
        for vertex in queue:
            for angle in embedding.rotations[vertex]:
                if (face := face_of[angle]) in entered:
                    continue
                entered[face] = angle
                if self._fits(face, 1):
                    self.large[face].append(angle)
                    while (vertex := embedding.vertex[angle]) != start:
                        angles, angle = self.large[face_of[holds[vertex]]], entered[face_of[holds[vertex]]]
                        angles[angles.index(holds[vertex])] = angle
                    return True
                for held in self.large[face]:
                    holds[embedding.vertex[held]] = held
                    queue.append(embedding.vertex[held])
        return False


GROUND: Vertex = -1
"""The single source that ``saturated`` adds under all other vertices."""

Edges = list[tuple[Vertex, Vertex]]


def saturated(angles: LargeAngles, edges: Edges) -> dict[Vertex, list[int]]:
    """Append edges until GROUND is the only source. Return each vertex's outgoing edges from left to right.

    Where a face has a large switch followed by two small ones, an edge between the first and the third cuts
    off the first two. In the end only the outer face has large angles: a run of sources, which are joined to
    GROUND, and a run of sinks.
    """
    embedding = angles.embedding
    rotations = {vertex: [*darts] for vertex, darts in embedding.rotations.items()}

    def at(dart: Dart) -> Vertex:
        return edges[dart >> 1][dart & 1]

    def insert(angle: Dart, dart: Dart) -> Dart:
        darts = rotations[at(angle)]
        darts.insert(darts.index(angle) + 1, dart)
        return dart

    lowest: list[Dart] = []
    for face, chosen in angles.large.items():
        large, ring = set(chosen), deque(embedding.switches(face))
        idle = 0
        while large and idle < len(ring):
            if ring[0] in large and ring[1] not in large and ring[2] not in large:
                first, _, third = ring.popleft(), ring.popleft(), ring.popleft()
                large.remove(first)
                dart = 2 * len(edges) + (first & 1)
                edges.append((at(first), at(third)) if first & 1 else (at(third), at(first)))
                insert(first, dart ^ 1)
                ring.appendleft(insert(third, dart))
                ring.rotate(2)
                idle = 0
            else:
                ring.rotate(-1)
                idle += 1
        if large:
            while not (ring[0] in large and ring[0] & 1):
                ring.rotate(-1)
            lowest = [angle for angle in reversed(ring) if angle in large and not angle & 1]
    leaving = {GROUND: [*range(len(edges), len(edges) + len(lowest))]}
    for angle in lowest:
        insert(angle, 2 * len(edges) + 1)
        edges.append((GROUND, at(angle)))
    for vertex, darts in rotations.items():
        start = next(place for place, dart in enumerate(darts) if dart & 1)
        leaving[vertex] = [dart >> 1 for dart in darts[start:] + darts[:start] if not dart & 1]
    return leaving


def climb(edges: Edges, leaving: dict[Vertex, list[int]], *, by_layers: bool) -> list[int]:
    """List the edges so that each comes after all edges that lead to it.

    Among the edges that are ready, ``by_layers`` takes the one that has waited longest, which suits the
    vertical order. Otherwise the leftmost is taken, which gives the left-to-right order.
    """
    waiting = Counter(head for _, head in edges)
    ready, order = deque(leaving[GROUND]), []
    while ready:
        order.append(edge := ready.popleft())
        head = edges[edge][1]
        waiting[head] -= 1
        if not waiting[head]:
            if by_layers:
                ready.extend(leaving[head])
            else:
                ready.extendleft(reversed(leaving[head]))
    return order


class UpwardOrders(NamedTuple):
    """An upward planar drawing of a scope with nothing drawn, as two orders."""

    rising: list[Node]
    """The vertices from bottom to top."""
    across: list[Path]
    """The paths from left to right."""

    def draw(self, sketch: Sketch) -> None:
        """Add the scope to the sketch, under everything that is drawn."""
        sketch.rising[0] += self.rising
        for path in self.across:
            sketch.ends[sketch.arc(path.edges[0])] = path.tail, path.head
        for left, right in pairwise(self.across):
            sketch.left_of(sketch.arc(left.edges[0]), sketch.arc(right.edges[0]))

    def is_drawing(self) -> bool:
        """Test by a sweep that every path rises, and that none passes between two that meet (Lemma 4)."""
        entering: dict[Node, list[int]] = defaultdict(list)
        leaving: dict[Node, list[int]] = defaultdict(list)
        for rank, path in enumerate(self.across):
            entering[path.head].append(rank)
            leaving[path.tail].append(rank)
        line: list[int] = []
        for node in self.rising:
            ending, starting = entering.pop(node, []), leaving.pop(node, [])
            start, stop = (
                bisect_left(line, end) for end in (min(ending + starting), max(ending + starting) + 1)
            )
            if line[start:stop] != ending:
                return False
            line[start:stop] = starting
        return not entering and not leaving


def orders_from_embedding(
    paths: Sequence[Path], budget: Budget, *, briefly: bool = False
) -> UpwardOrders | None:
    """Look for an upward planar drawing of connected paths with no cycle and no two parallel.

    None does not mean that there is no such drawing.
    """
    tails, heads = Counter(path.tail for path in paths), Counter(path.head for path in paths)
    # The upper half of a stretched vertex gets a negative number, which no node has.
    top = {node: GROUND - 1 - node for node in tails if tails[node] > 1 and heads[node] > 1}
    edges = [*((top.get(path.tail, path.tail), path.head) for path in paths), *top.items()]
    if (rotations := clockwise(edges, budget)) is None:
        return None
    angles = LargeAngles(Embedding(rotations), budget)
    if not angles.search(briefly=briefly):
        return None
    leaving = saturated(angles, edges)
    rising = [edges[edge][1] for edge in reversed(climb(edges, leaving, by_layers=True))]
    rising = [*dict.fromkeys(rising)][::-1]
    across = climb(edges, leaving, by_layers=False)
    found = UpwardOrders([node for node in rising if node >= 0], [paths[e] for e in across if e < len(paths)])
    if len(found.across) != len(paths) or not found.is_drawing():
        raise AssertionError("an upward embedding did not give a drawing")
    return found
