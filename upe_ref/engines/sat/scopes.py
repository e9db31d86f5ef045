"""Splitting an instance into small ones that can be decided apart, in near-linear time for most drawings.

A component of the missing part lies in a face at any one of its drawn ends, so the boundaries of those
faces are all that it needs to know of H. Two components meet only in a face that could hold each of them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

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
    for group in _rivals(candidates):
        own = [path for index in group for path in attached[index]]
        faces = {face for index in group for face in around[index]}
        strips = [strip for face in faces for strip in decomposition.faces[face]]
        walls = {wall for strip in strips for wall in (strip.left_wall, strip.right_wall)} - {NO_WALL}
        nodes = {item for strip in strips for item in strip.bottom + strip.top if not isinstance(item, Gate)}
        nodes.update(node for node, _ in drawn_ends(own, first))
        yield Scope(own, sorted(walls), sorted(nodes), missing_ends(own, first))


def _rivals(candidates: list[set[Face]]) -> Iterator[list[int]]:
    """The components, grouped by chains of shared candidate faces."""
    wanted_by: dict[Face, list[int]] = defaultdict(list)
    for index, faces in enumerate(candidates):
        for face in faces:
            wanted_by[face].append(index)
    seen: set[int] = set()
    for start in range(len(candidates)):
        group: list[int] = []
        pending = [start]
        while pending:
            if (index := pending.pop()) not in seen:
                seen.add(index)
                group.append(index)
                pending += [rival for face in candidates[index] for rival in wanted_by.pop(face, ())]
        if group:
            yield sorted(group)
