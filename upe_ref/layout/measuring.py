"""The crossings and overlaps of a finished drawing, by name.

Every new part is compared with every other part, old or new. What the old parts do to each other is not
counted.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import dist
from typing import NamedTuple

from upe_ref.layout.contacts import apart, around, bounds, distance, holds, meetings, overlap, runs_through
from upe_ref.layout.site import XY, Box, Placement, Route, Site, Spread
from upe_ref.model.drawing import Edge, Json
from upe_ref.model.errors import shown

_SLACK = 0.002
"""Lines nearer than this many arrowheads meet."""


class Crossing(NamedTuple):
    """Two edges cross or touch at one place."""

    edge: Edge
    other: Edge
    new_edges: tuple[int, ...]
    """The indices of those among the two that are new. The first always is."""

    def to_json(self) -> Json:
        return {"edge": self.edge.to_json(), "other": self.other.to_json()}

    def __str__(self) -> str:
        return f"{self.edge} crosses {self.other}"


class Overlap(NamedTuple):
    """A vertex or an edge, what it does, and the vertex or edge to which it does that, if any."""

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
    """A box on a box, an edge through a box that is not its end, or an edge along an edge."""
    intrusions: Sequence[Overlap]
    """A new part on an old label, or a new box in a cluster that it does not belong to."""
    backward: Sequence[int]
    """The new edges whose head's centre is no farther along the flow than their tail's."""


def measure(site: Site, placement: Placement) -> Measures:
    site, slack = finished(site, placement), _SLACK * site.arrow
    new = {
        name: Box(*placement.centres[name], vertex.width, vertex.height, vertex.shape, vertex.outline)
        for name, vertex in site.new_vertices.items()
    }
    boxes = {**site.boxes, **new}
    routes = [Route(e.tail, e.head, r.points) for e, r in zip(site.new_edges, placement.routes, strict=True)]
    old = [route for route in site.routes if route.points]
    crossings = []
    overlaps = [*_stacked(new, site.boxes), *_pierced(routes, boxes), *_pierced(old, new)]
    frames = [bounds(route.points, slack) for route in (*routes, *old)]
    for index, route in enumerate(routes):
        for later, other in enumerate([*routes[index + 1 :], *old], index + 1):
            if apart(frames[index], frames[later]):
                continue
            count, along = _contact(route, other, boxes, slack)
            indices = (index, later) if later < len(routes) else (index,)
            crossings += [Crossing(_edge(route), _edge(other), indices)] * count
            overlaps += [Overlap(_edge(route), "runs along", _edge(other))] * along
    backward = [index for index, r in enumerate(routes) if boxes[r.head].y <= boxes[r.tail].y + slack]
    return Measures(crossings, overlaps, list(_intrusions(site, new, routes)), backward)


def finished(site: Site, placement: Placement) -> Site:
    """The old drawing as it stands in the end."""
    spread = placement.spread or Spread()

    def moved(index: int, points: Sequence[XY]) -> Sequence[XY]:
        if index in placement.old_routes:
            return placement.old_routes[index].points
        if not points or not placement.spread:
            return points
        (x, y), (to_x, to_y) = points[0], spread(points[0])
        return [(px + (to_x - x), py + (to_y - y)) for px, py in points]

    return replace(
        site,
        boxes={name: spread.box(box) for name, box in site.boxes.items()},
        routes=[route._replace(points=moved(i, route.points)) for i, route in enumerate(site.routes)],
        labels=[spread.box(label) for label in site.labels],
        clusters=[
            cluster._replace(box=placement.frames.get(index) or spread.frame(cluster.box))
            for index, cluster in enumerate(site.clusters)
        ],
    )


def _stacked(new: Mapping[str, Box], old: Mapping[str, Box]) -> Iterator[Overlap]:
    earlier = dict(old)
    for name, box in new.items():
        yield from (Overlap(name, "lies on", other) for other in earlier if overlap(box, earlier[other]))
        earlier[name] = box


def _pierced(routes: Sequence[Route], boxes: Mapping[str, Box]) -> Iterator[Overlap]:
    frames = {name: around(box) for name, box in boxes.items()}
    for route in routes:
        own = bounds(route.points)
        for name in (name for name, frame in frames.items() if not apart(own, frame)):
            if name not in (route.tail, route.head) and runs_through(route.points, boxes[name]):
                yield Overlap(_edge(route), "runs through", name)


def _contact(route: Route, other: Route, boxes: Mapping[str, Box], slack: float) -> tuple[int, bool]:
    """At how many places two edges meet, and whether they share a stretch, away from a common end."""
    common = [boxes[name] for name in {route.tail, route.head} & {other.tail, other.head}]
    shared = [
        stretch
        for stretch in meetings(route.points, other.points, slack)
        if not any(all(holds(box, end, 50 * slack) for end in stretch) for box in common)
    ]
    counted = [stretch for stretch in shared if dist(*stretch) > 50 * slack]
    stretches = len(counted)
    for stretch in shared:
        if all(distance(stretch[0], known) > 50 * slack for known in counted):
            counted.append(stretch)
    return len(counted) - stretches, stretches > 0


def _intrusions(site: Site, new: Mapping[str, Box], routes: Sequence[Route]) -> Iterator[Overlap]:
    for name, box in new.items():
        if any(overlap(box, label) for label in site.labels):
            yield Overlap(name, "lies on a label")
        if any(name not in cluster.members and overlap(box, cluster.box) for cluster in site.clusters):
            yield Overlap(name, "lies in a cluster that it does not belong to")
    for route in routes:
        if any(runs_through(route.points, label) for label in site.labels):
            yield Overlap(_edge(route), "runs through a label")


def _edge(route: Route) -> Edge:
    return Edge(route.tail, route.head)
