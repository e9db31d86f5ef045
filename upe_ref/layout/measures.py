"""Counting the crossings and overlaps of a finished layout, for the report of ``upe grow``.

Every new part is compared with every other part, old or new. What the old parts do to each other is not
counted. The tests are those of ``geometry.contacts``, which the search does not use, so the report does not
depend on what the search believes.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from math import dist
from typing import NamedTuple

from upe_ref.geometry.contacts import common_parts, contains, distance, overlap, runs_through
from upe_ref.geometry.shapes import XY, Box, Rectangle
from upe_ref.layout.problem import LayoutProblem, OldEdge, Placement, Spread
from upe_ref.model.drawing import Edge, Json
from upe_ref.model.errors import shown

_TOLERANCE = 0.002
"""Lines meet if they are nearer than this many lengths of an arrowhead."""

_VISIBLE_FALL = 0.25
"""An edge turns back if it falls by more than this many lengths of an arrowhead."""

_SAME_SPOT = 50
"""Contacts within this many tolerances count as one, and a shorter common part counts as a point."""


class Crossing(NamedTuple):
    """Two edges cross or touch at one point."""

    edge: Edge
    other: Edge
    new_edges: tuple[int, ...]
    """These are the indices of those of the two edges that are new. The first edge always is."""

    def to_json(self) -> Json:
        return {"edge": self.edge.to_json(), "other": self.other.to_json()}

    def __str__(self) -> str:
        return f"{self.edge} crosses {self.other}"


class Overlap(NamedTuple):
    """A sentence about an overlap: a vertex or an edge, what it does, and perhaps to which other one."""

    part: str | Edge
    verb: str
    other: str | Edge | None = None

    def to_json(self) -> Json:
        part, other = (p.to_json() if isinstance(p, Edge) else p for p in (self.part, self.other))
        return {"part": part, "how": self.verb, "other": other}

    def __str__(self) -> str:
        names = [
            str(p) if isinstance(p, Edge) else shown(p) for p in (self.part, self.other) if p is not None
        ]
        return " ".join([names[0], self.verb, *names[1:]])


@dataclass(frozen=True)
class Measures:
    crossings: Sequence[Crossing]
    overlaps: Sequence[Overlap]
    """An overlap is a box on a box, an edge through a box that is not its end, an edge along an edge, or a
    frame that has grown over a box or a frame that is foreign to it.
    """
    intrusions: Sequence[Overlap]
    """An intrusion is a new part on an old label, or a new box in a cluster that it does not belong to."""
    backward: Sequence[int]
    """These new edges turn back against the flow somewhere, or end no farther along it than they start."""


def measure(problem: LayoutProblem, placement: Placement) -> Measures:
    """List what is wrong with a placement.

    >>> from upe_ref.layout.problem import EdgePath, NewEdge
    >>> boxes = {"a": Box(0, 0, 20, 20), "m": Box(0, 50, 20, 20), "b": Box(0, 100, 20, 20)}
    >>> problem = LayoutProblem(boxes, [], {}, [NewEdge("a", "b")])
    >>> print(*measure(problem, Placement({}, [EdgePath([(0, 10), (0, 90)], [])])).overlaps)
    'a' -> 'b' runs through 'm'
    """
    spread_only = [(placement.spread or Spread()).frame(cluster.box) for cluster in problem.clusters]
    problem, tolerance = apply_spread(problem, placement), _TOLERANCE * problem.arrow
    new_boxes = {name: vertex.at(*placement.centres[name]) for name, vertex in problem.new_vertices.items()}
    boxes = {**problem.boxes, **new_boxes}
    # Now that they have paths, the new edges are held in the same form as the old ones.
    paths = zip(problem.new_edges, placement.routes, strict=True)
    new = [OldEdge(edge.tail, edge.head, path.points) for edge, path in paths]
    old = [edge for edge in problem.routes if edge.points]
    crossings = []
    overlaps = [
        *_boxes_on_boxes(new_boxes, problem.boxes),
        *_edges_through_boxes(new, boxes),
        *_edges_through_boxes(old, new_boxes),
        *_frames_over_strangers(problem, spread_only),
    ]
    bounds = [Rectangle.bounding(edge.points, tolerance) for edge in (*new, *old)]
    for index, edge in enumerate(new):
        for later, other in enumerate([*new[index + 1 :], *old], index + 1):
            if bounds[index].is_apart(bounds[later]):
                continue
            count, runs_along = _contacts(edge, other, boxes, tolerance)
            indices = (index, later) if later < len(new) else (index,)
            crossings += [Crossing(_ends(edge), _ends(other), indices)] * count
            overlaps += [Overlap(_ends(edge), "runs along", _ends(other))] * runs_along
    backward = [index for index, e in enumerate(new) if _turns_back(e.points, problem.arrow)]
    return Measures(crossings, overlaps, list(_intrusions(problem, new_boxes, new)), backward)


def apply_spread(problem: LayoutProblem, placement: Placement) -> LayoutProblem:
    """Return the problem with its old drawing as the placement leaves it: spread, and with grown frames."""
    spread = placement.spread or Spread()

    def moved(index: int, points: Sequence[XY]) -> Sequence[XY]:
        if index in placement.old_routes:
            return placement.old_routes[index].points
        if not points or not placement.spread:
            return points
        (x, y), (to_x, to_y) = points[0], spread(points[0])
        return [(px + (to_x - x), py + (to_y - y)) for px, py in points]

    return replace(
        problem,
        boxes={name: spread.box(box) for name, box in problem.boxes.items()},
        routes=[edge._replace(points=moved(i, edge.points)) for i, edge in enumerate(problem.routes)],
        labels=[spread.box(label) for label in problem.labels],
        clusters=[
            cluster._replace(box=placement.frames.get(index) or spread.frame(cluster.box))
            for index, cluster in enumerate(problem.clusters)
        ],
    )


def _turns_back(points: Sequence[XY], arrow: float) -> bool:
    """Tell whether a line visibly falls somewhere, or does not rise as a whole."""
    heights = [y for _, y in points]
    fall = max(highest - y for highest, y in zip(accumulate(heights, max), heights, strict=True))
    return fall > _VISIBLE_FALL * arrow or heights[-1] <= heights[0] + _TOLERANCE * arrow


def _frames_over_strangers(problem: LayoutProblem, before: Sequence[Box | None]) -> Iterator[Overlap]:
    """Yield each old vertex that a foreign frame has grown over, or else a member of each such cluster."""
    for cluster, was in zip(problem.clusters, before, strict=True):
        if cluster.box == was:
            continue
        taken_in = [
            name
            for name, box in problem.boxes.items()
            if name not in cluster.members and _meet(box, cluster.box) and not _meet(box, was)
        ]
        yield from (
            Overlap(name, "is now under the frame of a cluster that it is not in") for name in taken_in
        )
        for other, other_was in zip(problem.clusters, before, strict=True):
            is_foreign = other.members and other.members.isdisjoint([*cluster.members, *taken_in])
            # Two frames that have both grown are reported once.
            is_first = other.box == other_was or sorted(cluster.members) < sorted(other.members)
            if is_foreign and is_first and _meet(cluster.box, other.box) and not _meet(was, other_was):
                yield Overlap(min(other.members), "has its frame under that of", min(cluster.members))


def _meet(one: Box | None, other: Box | None) -> bool:
    return one is not None and other is not None and overlap(one, other)


def _boxes_on_boxes(new: Mapping[str, Box], old: Mapping[str, Box]) -> Iterator[Overlap]:
    earlier = dict(old)
    for name, box in new.items():
        yield from (Overlap(name, "lies on", other) for other in earlier if overlap(box, earlier[other]))
        earlier[name] = box


def _edges_through_boxes(edges: Sequence[OldEdge], boxes: Mapping[str, Box]) -> Iterator[Overlap]:
    rectangles = {name: box.rectangle() for name, box in boxes.items()}
    for edge in edges:
        bounds = Rectangle.bounding(edge.points)
        for name in (name for name, rectangle in rectangles.items() if not bounds.is_apart(rectangle)):
            if name not in (edge.tail, edge.head) and runs_through(edge.points, boxes[name]):
                yield Overlap(_ends(edge), "runs through", name)


def _contacts(edge: OldEdge, other: OldEdge, boxes: Mapping[str, Box], tolerance: float) -> tuple[int, bool]:
    """Count the isolated points at which two edges meet, and tell whether they also run along each other.

    A contact at the box of a common end does not count.
    """
    radius = _SAME_SPOT * tolerance
    common_ends = [boxes[name] for name in {edge.tail, edge.head} & {other.tail, other.head}]
    parts = [
        part
        for part in common_parts(edge.points, other.points, tolerance)
        if not any(all(contains(box, end, radius) for end in part) for box in common_ends)
    ]
    counted = [part for part in parts if dist(*part) > radius]
    long_parts = len(counted)
    for part in parts:
        if all(distance(part[0], known) > radius for known in counted):
            counted.append(part)
    return len(counted) - long_parts, long_parts > 0


def _intrusions(
    problem: LayoutProblem, new_boxes: Mapping[str, Box], new_edges: Sequence[OldEdge]
) -> Iterator[Overlap]:
    for name, box in new_boxes.items():
        if any(overlap(box, label) for label in problem.labels):
            yield Overlap(name, "lies on a label")
        if any(name not in cluster.members and _meet(box, cluster.box) for cluster in problem.clusters):
            yield Overlap(name, "lies in a cluster that it does not belong to")
    for edge in new_edges:
        if any(runs_through(edge.points, label) for label in problem.labels):
            yield Overlap(_ends(edge), "runs through a label")


def _ends(edge: OldEdge) -> Edge:
    return Edge(edge.tail, edge.head)
