"""The frames of clusters. Members stay inside and others outside, but a frame may grow into free space."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import inf

from upe_ref.geometry.shapes import Rectangle
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.problem import Cluster
from upe_ref.layout.scene import Scene, SceneEdge, SceneNode, SceneSegment

_MARGIN = 0.75
"""A new member stays this many clearances inside its innermost frame, and as much more for each outer."""

_VERTEX_GAP, _FRAME_GAP = 1 / 32, 1 / 8
"""A growing frame must stay this many natural lengths from a foreign vertex, and from a foreign frame."""

NOWHERE = Rectangle(inf, inf, -inf, -inf)
"""This is the frame of a new cluster while none of its members is present. It overlaps nothing."""


class ClusterFrame:
    """The frame of one cluster. Its sides are in the scene as a closed ``edge``, which edges avoid."""

    def __init__(self, cluster: Cluster, named: Mapping[str, SceneNode], unit: float) -> None:
        self.old = cluster.box.rectangle() if cluster.box else NOWHERE
        self.title_room = cluster.title_room
        self.members = frozenset(named[name] for name in cluster.members if name in named)
        self.margins: dict[SceneNode, Rectangle] = {}
        """This gives the distances that each new member keeps from the four sides of the frame."""
        self.edge = SceneEdge([SceneNode(0, 0, unit) for _ in range(5)], is_planar=False)
        self._sides: list[SceneSegment] = []
        self._drawn = NOWHERE

    def encloses(self, other: "ClusterFrame") -> bool:
        """Tell whether the other cluster is this one or is nested in it."""
        if other.members == self.members:
            return self.old.right - self.old.left >= other.old.right - other.old.left
        return other.members < self.members

    def grown(self, scene: Scene, *more: SceneNode) -> Rectangle:
        """Return the frame, grown around the new members that are present in the scene or among ``more``.

        A member that has at least half of its margins inside the old frame does not make it grow.
        """
        frame = self.old
        for vertex, margin in self.margins.items():
            is_present = vertex in more or vertex in scene.nodes.items or vertex in scene.trial_nodes
            if is_present and self.old.union(_around(vertex, margin, 1 / 2)) != self.old:
                frame = frame.union(_around(vertex, margin, 1))
        return frame

    def update_sides(self, scene: Scene) -> bool:
        """Put the sides where the members now need them, and tell whether they moved."""
        if (frame := self.grown(scene)) == self._drawn:
            return False
        self._drawn = left, bottom, right, top = frame
        corners = (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)
        scene.remove([], self._sides)
        for node, corner in zip(self.edge.nodes, corners, strict=True):
            node.x, node.y = corner
        self._sides = [SceneSegment(tail, head, self.edge) for tail, head in pairwise(self.edge.nodes)]
        scene.insert([], self._sides)
        return True

    def area_taken(
        self, scene: Scene, frames: Sequence["ClusterFrame"], before: Rectangle, after: Rectangle
    ) -> float:
        """Return the area of the foreign vertices and frames, with margins, that growing would cover."""
        x, y, width, height = after.box()[:4]
        nodes, _ = scene.near(x, y, width / 2, height / 2)
        foreign = [n.rectangle(n.unit * _VERTEX_GAP) for n in nodes if n.is_vertex and n not in self.members]
        others = [
            other.grown(scene) for other in frames if not other.encloses(self) and not self.encloses(other)
        ]
        # A frame that is too near already must at least not be entered, so it counts in both sizes.
        foreign += others + [other.padded(self.edge.tail.unit * _FRAME_GAP) for other in others]
        return sum(_common_area(after, other) for other in foreign if not before.overlaps(other))


def _common_area(one: Rectangle, other: Rectangle) -> float:
    width = min(one.right, other.right) - max(one.left, other.left)
    return max(width, 0) * max(min(one.top, other.top) - max(one.bottom, other.bottom), 0)


def _around(vertex: SceneNode, margins: Rectangle, share: float) -> Rectangle:
    sides = zip(vertex.rectangle(), margins, (-share, -share, share, share), strict=True)
    return Rectangle(*(side + margin * factor for side, margin, factor in sides))


def cluster_frames(
    clusters: Sequence[Cluster], named: Mapping[str, SceneNode], new: Sequence[SceneNode], spacing: Spacing
) -> list[ClusterFrame]:
    """Make the frames of the clusters, with margins for their new members that keep nested frames apart."""
    frames = [ClusterFrame(cluster, named, spacing.unit) for cluster in clusters]
    for frame in frames:
        for vertex in new:
            if vertex in frame.members:
                rooms = [f.title_room for f in frames if vertex in f.members and frame.encloses(f)]
                margin = _MARGIN * spacing.clearance * len(rooms)
                frame.margins[vertex] = Rectangle(*(margin + sum(side) for side in zip(*rooms, strict=True)))
    return frames
