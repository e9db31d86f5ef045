"""A local search for an embedding that can be drawn upward. If it fails, that proves nothing.

Each source and each sink has one large angle. A bimodal embedding can be drawn upward exactly if these can be
chosen so that a face with 2s switches has s - 1 of them, and the outer face s + 1 (Bertolazzi, Di Battista,
Liotta and Mannino, 1994). That is a matching. The search changes the embedding near what stays unmatched.
"""

from random import Random

from upe_ref.engines.sat.embedding import Dart, Embedding, Face, Rotations, Vertex
from upe_ref.model.budget import Budget

_MOVES_PER_VERTEX = 20
_ONE_WORSE_IN, _NEW_OUTER_IN = 40, 20


class Angles:
    """A largest choice of large angles that overfills no face, kept up while the embedding changes."""

    def __init__(self, embedding: Embedding, budget: Budget) -> None:
        self.embedding, self._budget = embedding, budget
        self.outer: Dart = max(embedding.faces, key=lambda face: len(embedding.faces[face]))
        """An angle of the outer face."""
        self.large: dict[Face, list[Dart]] = {face: [] for face in embedding.faces}
        self._room = {face: len(embedding.switches(face)) // 2 - 1 for face in embedding.faces}
        self._unmatched = [v for v, darts in embedding.rotations.items() if len({d & 1 for d in darts}) == 1]
        self._match()

    def search(self) -> bool:
        """Whether every source and sink has come to have its large angle."""
        embedding, luck = self.embedding, Random(0)
        for _ in range(_MOVES_PER_VERTEX * len(embedding.rotations)):
            if not self._unmatched:
                break
            face, outer, before = self._near_a_fault(luck), self.outer, len(self._unmatched)
            if not luck.randrange(_NEW_OUTER_IN):
                move, new_outer = {}, face
            elif move := embedding.move_at(face, luck):
                angles = embedding.faces[embedding.face[outer]]
                new_outer = next((angle for angle in angles if embedding.vertex[angle] not in move), outer)
            else:
                continue
            undo = {vertex: embedding.rotations[vertex] for vertex in move}
            self._change(move, new_outer)
            if len(self._unmatched) > before + (not luck.randrange(_ONE_WORSE_IN)):
                self._change(undo, outer)
        return not self._unmatched

    def _near_a_fault(self, luck: Random) -> Face:
        """A face that an unmatched vertex could push its way into, or one next to that."""
        embedding, reached = self.embedding, dict[Face, Dart]()
        self._augment(luck.choice(self._unmatched), reached)
        self._budget.spend(2 + len(reached) // 10)
        face = luck.choice([*reached])
        while not luck.randrange(3):
            face = embedding.face[luck.choice(embedding.faces[face]) ^ 1]
        return face

    def _change(self, rotations: Rotations, outer: Dart) -> None:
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
        self._budget.spend(1 + sum(len(embedding.faces[face]) for face in new) // 40)
        self._match()

    def _fits(self, face: Face, more: int) -> bool:
        return len(self.large[face]) + more <= self._room[face] + 2 * (
            face == self.embedding.face[self.outer]
        )

    def _match(self) -> None:
        """Faces from which no room was reached stay that way, so they are not searched again."""
        full: dict[Face, Dart] = {}
        waiting, self._unmatched = self._unmatched, []
        for vertex in waiting:
            known = len(full)
            if self._augment(vertex, full):
                while len(full) > known:
                    full.popitem()
            else:
                self._unmatched.append(vertex)
        self._budget.spend(1 + len(full) // 10)

    def _augment(self, start: Vertex, entered: dict[Face, Dart]) -> bool:
        """Match a vertex by moving others on. ``entered`` gains the faces tried, each with the angle used."""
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
