"""Splitting an instance into *scopes*, small instances that can be decided apart (Lemma 1).

Choose one drawn end of a component of the missing part. The component lies in one of the faces at that end,
so the boundaries of those faces are all that it needs to know of the drawn part. Two components can only get
in each other's way in a face that is a candidate for both, so only such components share a scope. For most
drawings the splitting takes near-linear time.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from upe_ref.model import graphs
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.skeleton import NO_WALL, Arc, Node, Skeleton
from upe_ref.setup.faces import drawn_ends, faces_at
from upe_ref.setup.paths import Path, components, missing_ends
from upe_ref.setup.strips import Decomposition, Face, Gate

_MANY_LONE = 60
"""A drawn vertex with no edge is in nobody's way, so a scope with this many leaves out those that no path
ends at. Leaving out fewer would save little, and would change the certificates stored in the corpus.
"""


@dataclass(frozen=True)
class Scope:
    """Some paths, with the part of the drawing that bears on them, all numbered as in the instance."""

    paths: Sequence[Path]
    walls: Sequence[Arc]
    """The drawn segments on the boundaries of the faces that matter."""
    drawn: Sequence[Node]
    missing: Sequence[Node]

    def arcs(self, whole: Skeleton) -> list[tuple[Node, Node]]:
        """Return the tail and the head of each path, and then of each wall."""
        return [*((path.tail, path.head) for path in self.paths), *(whole.segments[w] for w in self.walls)]

    def skeleton(self, whole: Skeleton) -> Skeleton:
        """Return the scope's drawn part, with nodes numbered as in ``drawn`` and segments as in ``walls``."""
        vertices = {str(node): whole.points[node] for node in self.drawn}
        ends = (whole.segments[wall] for wall in self.walls)
        return Skeleton(Drawing(vertices, tuple(Edge(str(tail), str(head)) for tail, head in ends)))


def scopes(decomposition: Decomposition, paths: Sequence[Path]) -> Iterator[Scope]:
    """Yield scopes such that the instance extends if and only if each does.

    Those with nothing drawn come first.
    """
    skeleton = decomposition.skeleton
    first = len(skeleton.points)
    faces_of = faces_at(decomposition, set(drawn_ends(paths, first)))
    attached, around, candidates = [], [], []
    for component in components(paths, first):
        if choices := [faces_of[end] for end in drawn_ends(component, first)]:
            attached.append(component)
            # Any drawn end would do, so take the one whose faces have the fewest strips.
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
        lone = {node for node in nodes if not skeleton.incoming[node] and not skeleton.outgoing[node]}
        if len(lone) >= _MANY_LONE:
            nodes -= lone
        nodes.update(node for node, _ in drawn_ends(own, first))
        yield Scope(own, sorted(walls), sorted(nodes), missing_ends(own, first))


def _sharing_faces(candidates: list[set[Face]]) -> list[list[int]]:
    """Group the components, by index, that are linked by a chain of shared candidate faces."""
    first_with: dict[Face, int] = {}
    sharing = [
        (index, first_with.setdefault(face, index))
        for index, faces in enumerate(candidates)
        for face in faces
    ]
    return graphs.components(range(len(candidates)), sharing)
