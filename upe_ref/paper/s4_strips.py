"""Section 4 (sec:strips): the instance in one face, its gates and strips, and streamlining.

A *gate* is a horizontal segment from a drawn vertex across the face to the next drawn edge. The gates cut the
face into trapezoids, the *strips*. In an inner face the strips form a tree (Proposition 4, pro:striptree).
They are computed by ``setup.strips``, which all engines share. A ``Strip`` has a left and a right *wall*,
which are drawn edges, and a bottom and a top *row*. After Step 3, each row is one vertex with at most one
gate on either side.

Streamlining (Lemma 5, lem:streamlining) adds drawn vertices until the tree has degree at most 3, and there
are enough non-polar strips for each missing vertex to have its own. The face then has O(kn) strips.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point, meeting_point, point_between
from upe_ref.model.skeleton import Arc, Node
from upe_ref.paper.choices import USUAL_CHOICES, Choices, WallChoice
from upe_ref.paper.repairs import REPAIRED, Repair
from upe_ref.paper.s3_setup import unused_names
from upe_ref.setup.strips import Decomposition, Gate, Strip

StripRow = list[Gate | Node]
"""The gates and the drawn vertex along the bottom or the top of a strip, from left to right."""


class FaceInstance:
    """An instance of UPEF, or of UPEF-Outer if ``number`` is 0: all missing vertices must lie in one face.

    The instance must be as Step 3 leaves it: straight-line, induced and in general position.
    """

    def __init__(
        self,
        instance: Instance,
        number: int,
        decomposition: Decomposition | None = None,
        origins: Sequence[Arc] = (),
    ) -> None:
        self.instance, self.number = instance, number
        self.origins = origins or range(len(instance.drawn.edges))
        """For each drawn edge, the edge that it was part of before streamlining. Spikes get later numbers."""
        self.strips: list[Strip] = (decomposition or Decomposition(instance.skeleton)).faces[number]
        """The strips of the face, from the bottom up."""
        self.names = list(instance.drawn.vertices)
        """The names of the drawn vertices, which a strip's rows give by number."""
        self.missing = instance.missing_vertices
        self.k = len(self.missing)
        drawn = instance.drawn.vertices
        self.legs = [edge for edge in instance.missing_edges if edge.tail in drawn or edge.head in drawn]
        """E_M^1, the missing edges with one drawn end."""
        self.links = [
            edge for edge in instance.missing_edges if edge.tail not in drawn and edge.head not in drawn
        ]
        """E_M^2, the missing edges with two missing ends."""
        self.leg_between = {(self.drawn_end(leg), self.missing_end(leg)): leg for leg in self.legs}
        """The leg {v, A}, whichever its direction, under the key (v, A)."""
        self.neighbours = {
            vertex: [drawn for drawn, missing in self.leg_between if missing == vertex]
            for vertex in self.missing
        }
        """The drawn neighbours of each missing vertex."""
        self.legs_at: dict[str, dict[str, Edge]] = {}
        """The legs, first by their drawn end and then by their missing end."""
        for (end, vertex), leg in self.leg_between.items():
            self.legs_at.setdefault(end, {})[vertex] = leg
        self.adjacent = frozenset(self.legs_at)
        """The drawn vertices that have a missing neighbour."""

    def drawn_end(self, leg: Edge) -> str:
        return leg.head if leg.tail in self.missing else leg.tail

    def missing_end(self, leg: Edge) -> str:
        return leg.tail if leg.tail in self.missing else leg.head

    def vertices(self, row: StripRow) -> list[str]:
        """Return the names of the drawn vertices in a row."""
        return [self.names[item] for item in row if not isinstance(item, Gate)]

    @cached_property
    def gates(self) -> list[Gate]:
        return [gate for strip in self.strips for gate in gates_of(strip.top)]

    @cached_property
    def boundary(self) -> set[str]:
        """The drawn vertices on the boundary of the face."""
        return {self.names[node] for node in corners(self.strips)}

    def neighbours_on(self, strip: Strip) -> list[str]:
        """Return the vertices on the strip's boundary that have a missing neighbour."""
        return [vertex for vertex in self.vertices(strip.bottom + strip.top) if vertex in self.adjacent]

    def is_non_polar(self, strip: Strip, repairs: Repair = REPAIRED) -> bool:
        """Say whether a strip is *non-polar*: it has one gate below, one above, and no end of a leg."""
        if len(strip.bottom) != 2 or len(strip.top) != 2:  # A row of two is a vertex and one gate.
            return False
        if Repair.NON_POLAR in repairs:  # Gap 4: any other vertex could change the outer bundles.
            return all(self.subdivides(item) for item in strip.bottom + strip.top if isinstance(item, int))
        return not self.neighbours_on(strip)

    def subdivides(self, node: Node) -> bool:
        """Say whether a drawn vertex has one edge in, one edge out and no missing neighbour."""
        skeleton = self.instance.skeleton
        is_plain = len(skeleton.incoming[node]) == len(skeleton.outgoing[node]) == 1
        return is_plain and self.names[node] not in self.adjacent

    def crossing(self, wall: Arc, height: Point) -> Point:
        """Return the point of a drawn edge that is level with the given point."""
        skeleton = self.instance.skeleton
        tail, head = (skeleton.points[node] for node in skeleton.segments[wall])
        return meeting_point(tail, head, height, height._replace(x=height.x + 1))


def all_faces(instance: Instance) -> list[FaceInstance]:
    """Return the instance once for each face of its drawing, starting with the outer face."""
    decomposition = Decomposition(instance.skeleton)
    return [FaceInstance(instance, number, decomposition) for number in range(len(decomposition.faces))]


def corners(strips: Sequence[Strip]) -> set[Node]:
    """Return the numbers of the drawn vertices that touch any of the strips."""
    return {item for strip in strips for item in strip.bottom + strip.top if not isinstance(item, Gate)}


def gates_of(row: StripRow) -> list[Gate]:
    return [item for item in row if isinstance(item, Gate)]


def degree(strip: Strip) -> int:
    """Return the degree of a strip in the strip tree, which is the number of its gates."""
    return len(gates_of(strip.bottom + strip.top))


# Streamlining
#
# The paper lets the new vertices have any unused heights. We put those of a strip into one *slab*, the space
# between two consecutive heights of the drawing. All new vertices of a slab get evenly spaced heights, which
# keeps general position. Slab i lies just above the i-th lowest vertex, counted from 0.


def streamline(face: FaceInstance, choices: Choices = USUAL_CHOICES) -> FaceInstance:
    """Carry out Lemma 5 (lem:streamlining): first treat the leaves of the strip tree, then the rest."""
    return _subdivide(_add_spikes(face, choices.wall), choices.wall)


def _add_spikes(face: FaceInstance, wall: WallChoice) -> FaceInstance:
    """Put a spike into each leaf (fig:leaf-strip), which makes a new leaf that no leg touches.

    A leaf is a triangle, with a drawn vertex as its *tip*. A *spike* is a drawn edge from its *foot* on a
    wall (the paper's v_s) to a free end (w_s) in the middle of the leaf and nearer to the tip.
    """
    slabs: dict[int, list[Strip]] = defaultdict(list)
    for leaf in (strip for strip in face.strips if degree(strip) == 1):
        slabs[leaf.bottom_level if gates_of(leaf.top) else leaf.top_level - 1].append(leaf)
    editor = _FaceEditor(face)
    for slab, leaves in slabs.items():
        # The feet take the middle third of the heights, and the free ends the lowest or the highest third.
        count = len(leaves)
        heights = _heights(face, slab, 3 * count)
        for place, leaf in enumerate(leaves):
            chosen = leaf.left_wall if wall.is_left(leaf.number) else leaf.right_wall
            foot = editor.subdivide(chosen, heights[count + place], (slab, place))
            tip_is_low = bool(gates_of(leaf.top))
            height = heights[place if tip_is_low else 2 * count + place]
            left, right = (face.crossing(side, height) for side in (leaf.left_wall, leaf.right_wall))
            end = editor.add(point_between(left, right, 1, 2))
            editor.spikes.append(Edge(end, foot) if tip_is_low else Edge(foot, end))
    return editor.face()


def _subdivide(face: FaceInstance, wall: WallChoice) -> FaceInstance:
    """Subdivide a wall of each strip that is no leaf k + 1 times (fig:nonleaf-strip), in its top slab.

    Strips are taken in the order of their tops. The new vertices also cut the strip on the other side of
    the wall, which then counts as processed.
    """
    slabs: dict[int, list[Arc]] = defaultdict(list)
    last_cut: dict[Arc, int] = {}  # The highest slab in which each wall has been subdivided.
    for strip in sorted(face.strips, key=lambda strip: strip.top_level):
        is_processed = (
            max(last_cut.get(strip.left_wall, -1), last_cut.get(strip.right_wall, -1)) >= strip.bottom_level
        )
        if degree(strip) > 1 and not is_processed:
            chosen = strip.left_wall if wall.is_left(strip.number) else strip.right_wall
            last_cut[chosen] = strip.top_level - 1
            slabs[strip.top_level - 1].append(chosen)
    editor = _FaceEditor(face)
    for slab, walls in slabs.items():
        for place, height in enumerate(_heights(face, slab, len(walls) * (face.k + 1))):
            editor.subdivide(walls[place // (face.k + 1)], height, (slab, place))
    return editor.face()


def _heights(face: FaceInstance, slab: int, count: int) -> list[Point]:
    """Return points at evenly spaced heights strictly inside a slab, from the bottom up."""
    skeleton = face.instance.skeleton
    low, high = (skeleton.points[node] for node in skeleton.order[slab : slab + 2])
    return [point_between(low, high, part + 1, count + 1) for part in range(count)]


class _FaceEditor:
    """Collects new vertices and spikes for a face. The faces and the old vertices keep their numbers."""

    def __init__(self, face: FaceInstance) -> None:
        self._face, self._names = face, unused_names(face.instance, "x")
        self._points = dict(face.instance.drawn.vertices)
        self._cuts: dict[Arc, dict[tuple[int, int], str]] = defaultdict(dict)
        self.spikes: list[Edge] = []

    def add(self, point: Point) -> str:
        """Add a drawn vertex, and return its name."""
        name = next(self._names)
        self._points[name] = point
        return name

    def subdivide(self, wall: Arc, height: Point, rank: tuple[int, int]) -> str:
        """Add a vertex on a wall. ``rank`` must order the new vertices of one wall from the bottom up."""
        name = self._cuts[wall][rank] = self.add(self._face.crossing(wall, height))
        return name

    def face(self) -> FaceInstance:
        """Return the face with all the additions."""
        old, edges, origins = self._face, [], []
        for wall, edge in enumerate(old.instance.drawn.edges):
            cuts = [name for _, name in sorted(self._cuts[wall].items())]
            edges += [Edge(*pair) for pair in pairwise([edge.tail, *cuts, edge.head])]
            origins += [old.origins[wall]] * (len(cuts) + 1)
        origins += range(len(origins), len(origins) + len(self.spikes))
        drawing = Drawing(self._points, (*edges, *self.spikes))
        instance = Instance(drawing, old.missing, old.instance.missing_edges)
        return FaceInstance(instance, old.number, origins=origins)
