"""Section 4, streamlining: a spike in every leaf, then k + 1 new vertices for every other strip.

A wall is subdivided within one *slab*: the space between two consecutive heights. The new vertices of a
slab get evenly spaced heights, so general position is kept.
"""

from collections import defaultdict
from itertools import pairwise

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Arc
from upe_ref.paper.choices import USUAL_CHOICES, Choices, WallChoice
from upe_ref.paper.faces import FaceInstance, between, degree, gates_of
from upe_ref.paper.steps import unused_names
from upe_ref.setup.strips import Strip


def streamline(face: FaceInstance, choices: Choices = USUAL_CHOICES) -> FaceInstance:
    return _subdivide(_add_spikes(face, choices.wall), choices.wall)


def _add_spikes(face: FaceInstance, wall: WallChoice) -> FaceInstance:
    """Each spike points at the tip of its leaf. In a slab, the spikes' free ends are the outermost points."""
    slabs: dict[int, list[Strip]] = defaultdict(list)
    for leaf in (strip for strip in face.strips if degree(strip) == 1):
        slabs[leaf.bottom_level if gates_of(leaf.top) else leaf.top_level - 1].append(leaf)
    editor = _Editor(face)
    for slab, leaves in slabs.items():
        count = len(leaves)
        heights = _heights(face, slab, 3 * count)
        for place, leaf in enumerate(leaves):
            chosen = leaf.left_wall if wall.is_left(leaf.number) else leaf.right_wall
            foot = editor.subdivide(chosen, heights[count + place], (slab, place))
            tip_is_low = bool(gates_of(leaf.top))
            height = heights[place if tip_is_low else 2 * count + place]
            left, right = (face.crossing(side, height) for side in (leaf.left_wall, leaf.right_wall))
            end = editor.add(between(left, right, 1, 2))
            editor.spikes.append(Edge(end, foot) if tip_is_low else Edge(foot, end))
    return editor.face()


def _subdivide(face: FaceInstance, wall: WallChoice) -> FaceInstance:
    """Lowest top first. A strip across the chosen wall is cut by the same vertices, and counts as done."""
    slabs: dict[int, list[Arc]] = defaultdict(list)
    last_cut: dict[Arc, int] = {}
    for strip in sorted(face.strips, key=lambda strip: strip.top_level):
        is_done = (
            max(last_cut.get(strip.left_wall, -1), last_cut.get(strip.right_wall, -1)) >= strip.bottom_level
        )
        if degree(strip) > 1 and not is_done:
            chosen = strip.left_wall if wall.is_left(strip.number) else strip.right_wall
            last_cut[chosen] = strip.top_level - 1
            slabs[strip.top_level - 1].append(chosen)
    editor = _Editor(face)
    for slab, walls in slabs.items():
        for place, height in enumerate(_heights(face, slab, len(walls) * (face.k + 1))):
            editor.subdivide(walls[place // (face.k + 1)], height, (slab, place))
    return editor.face()


def _heights(face: FaceInstance, slab: int, count: int) -> list[Point]:
    skeleton = face.instance.skeleton
    low, high = (skeleton.points[node] for node in skeleton.order[slab : slab + 2])
    return [between(low, high, part + 1, count + 1) for part in range(count)]


class _Editor:
    """New vertices leave the numbers of the faces and of the old vertices as they are."""

    def __init__(self, face: FaceInstance) -> None:
        self._face, self._names = face, unused_names(face.instance, "x")
        self._points = dict(face.instance.drawn.vertices)
        self._cuts: dict[Arc, dict[tuple[int, int], str]] = defaultdict(dict)
        self.spikes: list[Edge] = []

    def add(self, point: Point) -> str:
        name = next(self._names)
        self._points[name] = point
        return name

    def subdivide(self, wall: Arc, height: Point, rank: tuple[int, int]) -> str:
        """``rank`` orders the new vertices of one wall from the bottom up."""
        name = self._cuts[wall][rank] = self.add(self._face.crossing(wall, height))
        return name

    def face(self) -> FaceInstance:
        old, edges, origins = self._face, [], []
        for wall, edge in enumerate(old.instance.drawn.edges):
            cuts = [name for _, name in sorted(self._cuts[wall].items())]
            edges += [Edge(*pair) for pair in pairwise([edge.tail, *cuts, edge.head])]
            origins += [old.origins[wall]] * (len(cuts) + 1)
        origins += range(len(origins), len(origins) + len(self.spikes))
        drawing = Drawing(self._points, (*edges, *self.spikes))
        return FaceInstance(
            Instance(drawing, old.missing, old.instance.missing_edges), old.number, origins=origins
        )
