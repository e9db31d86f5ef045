"""Streamlining with real subdivisions: a spike in every leaf, then k + 1 new vertices for every other strip.

Where the paper leaves a choice we subdivide the left wall, within one *slab*: the space between two
consecutive heights. The new vertices of a slab get evenly spaced heights, so general position is kept.
"""

from collections import defaultdict
from itertools import pairwise

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Arc
from upe_ref.paper.faces import Face, between, degree, gates_of
from upe_ref.paper.steps import fresh
from upe_ref.setup.strips import Strip


def streamline(face: Face) -> Face:
    return _subdivide(_add_spikes(face))


def _add_spikes(face: Face) -> Face:
    """Each spike points at the tip of its leaf. In a slab, the spikes' free ends are the outermost points."""
    slabs: dict[int, list[Strip]] = defaultdict(list)
    for leaf in (strip for strip in face.strips if degree(strip) == 1):
        slabs[leaf.bottom_level if gates_of(leaf.top) else leaf.top_level - 1].append(leaf)
    editor = _Editor(face)
    for slab, leaves in slabs.items():
        count = len(leaves)
        heights = _heights(face, slab, 3 * count)
        for place, leaf in enumerate(leaves):
            foot = editor.subdivide(leaf.left_wall, heights[count + place])
            tip_is_low = bool(gates_of(leaf.top))
            height = heights[place if tip_is_low else 2 * count + place]
            left, right = (face.crossing(wall, height) for wall in (leaf.left_wall, leaf.right_wall))
            end = editor.add(between(left, right, 1, 2))
            editor.spikes.append(Edge(end, foot) if tip_is_low else Edge(foot, end))
    return editor.face()


def _subdivide(face: Face) -> Face:
    """Lowest top first. A strip across the chosen wall is cut by the same vertices, and counts as done."""
    slabs: dict[int, list[Arc]] = defaultdict(list)
    done: set[Strip] = set()
    for strip in sorted(face.strips, key=lambda strip: strip.top_level):
        if degree(strip) > 1 and strip not in done:
            slab = strip.top_level - 1
            slabs[slab].append(strip.left_wall)
            done.update(
                other
                for other in face.strips
                if other.right_wall == strip.left_wall and other.bottom_level <= slab < other.top_level
            )
    editor = _Editor(face)
    for slab, walls in slabs.items():
        for place, height in enumerate(_heights(face, slab, len(walls) * (face.k + 1))):
            editor.subdivide(walls[place // (face.k + 1)], height)
    return editor.face()


def _heights(face: Face, slab: int, count: int) -> list[Point]:
    skeleton = face.instance.skeleton
    low, high = (skeleton.points[node] for node in skeleton.order[slab : slab + 2])
    return [between(low, high, part + 1, count + 1) for part in range(count)]


class _Editor:
    """New vertices leave the numbers of the faces as they are."""

    def __init__(self, face: Face) -> None:
        self._face, self._names = face, fresh(face.instance, "x")
        self._points = dict(face.instance.drawn.vertices)
        self._cuts: dict[Arc, list[str]] = defaultdict(list)
        self.spikes: list[Edge] = []

    def add(self, point: Point) -> str:
        name = next(self._names)
        self._points[name] = point
        return name

    def subdivide(self, wall: Arc, height: Point) -> str:
        name = self.add(self._face.crossing(wall, height))
        cuts = self._cuts[wall]
        lower = sum(self._points[cut].y * height.w < height.y * self._points[cut].w for cut in cuts)
        cuts.insert(lower, name)
        return name

    def face(self) -> Face:
        instance = self._face.instance
        edges = [
            Edge(*pair)
            for wall, edge in enumerate(instance.drawn.edges)
            for pair in pairwise([edge.tail, *self._cuts[wall], edge.head])
        ]
        drawing = Drawing(self._points, (*edges, *self.spikes))
        return Face(Instance(drawing, instance.missing_vertices, instance.missing_edges), self._face.number)
