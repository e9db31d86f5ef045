"""Splitting an instance into small ones that can be decided apart, in near-linear time for most drawings.

A component of the missing part lies in a face at any one of its drawn ends, so the boundaries of those
faces are all that it needs to know of H. Two components meet only in a face that could hold each of them.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from upe_ref.model import graphs
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.skeleton import NO_WALL, Arc, Node, Skeleton
from upe_ref.setup.faces import drawn_ends, faces_at
from upe_ref.setup.paths import Path, components, missing_ends
from upe_ref.setup.strips import Decomposition, Face, Gate


@dataclass(frozen=True)
class Scope:
    """Some paths, and the part of the drawing that bears on them. Numbers are those of the instance."""

    paths: Sequence[Path]
    walls: Sequence[Arc]
    drawn: Sequence[Node]
    missing: Sequence[Node]

    def skeleton(self, whole: Skeleton) -> Skeleton:
        """The drawn part alone, with nodes numbered as in ``drawn`` and segments as in ``walls``."""
        vertices = {str(node): whole.points[node] for node in self.drawn}
        ends = (whole.segments[wall] for wall in self.walls)
        return Skeleton(Drawing(vertices, tuple(Edge(str(tail), str(head)) for tail, head in ends)))


def scopes(decomposition: Decomposition, paths: Sequence[Path]) -> Iterator[Scope]:
    """The instance extends if and only if every scope does. Those with nothing drawn come first."""
    first = len(decomposition.skeleton.points)
    faces_of = faces_at(decomposition, set(drawn_ends(paths, first)))
    attached, around, candidates = [], [], []
    for component in components(paths, first):
        if choices := [faces_of[end] for end in drawn_ends(component, first)]:
            attached.append(component)
            around.append(min(choices, key=lambda faces: sum(len(decomposition.faces[f]) for f in faces)))
            candidates.append(set.intersection(*choices))
        else:
            yield Scope(component, (), (), missing_ends(component, first))
    for group in _sharing_faces(candidates):
        own = [path for index in group for path in attached[index]]
        faces = {face for index in group for face in around[index]}
        strips = [strip for face in faces for strip in decomposition.faces[face]]
        walls = {wall for strip in strips for wall in (strip.left_wall, strip.right_wall)} - {NO_WALL}
        nodes = {item for strip in strips for item in strip.bottom + strip.top if not isinstance(item, Gate)}
        nodes.update(node for node, _ in drawn_ends(own, first))
        yield Scope(own, sorted(walls), sorted(nodes), missing_ends(own, first))


def _sharing_faces(candidates: list[set[Face]]) -> list[list[int]]:
    first_with: dict[Face, int] = {}
    sharing = [
        (index, first_with.setdefault(face, index))
        for index, faces in enumerate(candidates)
        for face in faces
    ]
    return graphs.components(range(len(candidates)), sharing)
