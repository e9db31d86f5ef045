"""Yes instances whose missing part winds round H, each planted together with its extension.

**Purpose.** A refutation by tables (certificates/tables.md) may tie edges together and reject records. If one
of those rules were unsound, it would lose a solution. Small random instances seldom show such a loss, because
they have few missing vertices and many solutions. The instances here have 5 to 12 missing vertices, few
solutions, and a gadget that comes as near to the condition of one rule as a true drawing can. That rule is
the instance's *aim*, and ``AIMS`` lists them.

**Method.** We draw the extension first and read the instance off it, so no solver is involved.

1. H is a random tree. It is cut into horizontal ``Rows``, in which free routes for edges are easy to find.
2. The aim plants its gadget in the ``OuterFace``. If H has no room for it, we try another H.
3. A ring of missing vertices is drawn round H and the gadget.
4. Edges are added along random routes until no more fit. This leaves few other solutions, any of which could
   hide the loss of the planted one.
5. ``drawing_of`` gives exact coordinates to everything, and these are the certificate.

**Terms.** A *leg* is a missing edge with one drawn end, a *link* has no drawn end, and a *chord* has two. A
*way* is ``UP`` or ``DOWN``. A *corner* is an angle at a node in which edges can leave it one way, and the
*walk* lists the corners of the outer face in order. A *mark* of a missing vertex is a corner that one of its
legs could use.

The parts of this file follow the steps: rows, coordinates, the outer face, the gadgets, and then ``winding``.

>>> planted = winding(7, aim="sealed", missing=6, drawn=8)
>>> len(planted.instance.missing_vertices), len(planted.drawing().vertices)
(6, 14)
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, groupby, pairwise, permutations, product
from random import Random
from typing import NamedTuple

from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    fresh_names,
    one_in,
    random_drawing,
)
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, LimitError, shown
from upe_ref.model.graphs import is_connected
from upe_ref.model.numbers import Point, meeting_point, point_between, sweep_keys
from upe_ref.model.skeleton import Arc, Node, Skeleton

UP, DOWN = 1, -1

MISSING = range(5, 13)
DRAWN = range(7, 41)
"""These are the numbers of missing and of drawn vertices that may be asked for."""

USUAL_DRAWN = range(7, 13)
_USUAL_MISSING = (*MISSING, 5, 6, 6, 6, 7, 7, 8)
"""The seed chooses sizes from these. Small ones are favoured, as they are quicker to solve."""

MARGIN = 5
"""This many empty rows lie under H, and as many over it. One more row lies between any two of its heights."""

_RING_ROWS = 3
"""The outermost rows of each margin are kept for the ring and the vertices that hang on it."""

_TRIES = 300
"""This many drawings are tried for an aim. More make LimitError rarer, and slower to come."""

_GAPS_FOR_A_VERTEX, _GAPS_FOR_A_FORK = 6, 12
"""This many random gaps are compared as places for a new vertex. More find better ones, but take longer."""


# A drawing as rows.


class RowPosition(NamedTuple):
    """A row and a place in it. Place 2i + 1 is item i of the row, and 2i is the gap before that item."""

    row: int
    place: int


class Corner(NamedTuple):
    """An angle in which edges leave a node one way, with ``walls`` segments of H on their left."""

    node: Node
    way: int
    walls: int


class RowRoute(NamedTuple):
    """A route for a new edge. It is valid only until the rows change.

    ``gaps`` has the place at which the route crosses each row between its two ends.
    """

    start: Corner
    end: Corner
    gaps: tuple[int, ...]


class Rows:
    """An upward planar drawing without coordinates, into which new nodes and rising arcs can be inserted.

    A row lists from left to right what a horizontal line meets: a node as its number, and an arc that passes
    as ``~arc``. Arcs run straight from one row to the next, so two of them cross exactly if their order
    changes. The segments of H are the arcs below ``first_new_arc``.
    """

    def __init__(self, rows: list[list[int]], segments: list[tuple[Node, Node]]) -> None:
        self.rows, self.arcs, self.first_new_arc = rows, list(segments), len(segments)
        self.row_of = {item: y for y, row in enumerate(rows) for item in row if item >= 0}
        self._bands: dict[tuple[int, int], list[tuple[int, int, Arc]]] = {}
        self._reachable: dict[tuple[int, int], list[range]] = {}

    def position(self, node: Node) -> RowPosition:
        return RowPosition(self.row_of[node], 2 * self.rows[self.row_of[node]].index(node) + 1)

    def add_node(self, gap: RowPosition) -> Node:
        """Put a new node into a gap, and return its number."""
        node = len(self.row_of)
        self.row_of[node] = gap.row
        self._insert(gap, node)
        return node

    def add_arc(self, route: RowRoute) -> None:
        node, way, _ = route.start
        for count, place in enumerate(route.gaps, 1):
            self._insert(RowPosition(self.row_of[node] + way * count, place), ~len(self.arcs))
        self.arcs.append((node, route.end.node) if way == UP else (route.end.node, node))
        self._drop_caches(self.row_of[node])

    def fan(self, node: Node, way: int) -> list[Arc]:
        """List the arcs that leave a node this way, from left to right."""
        row, place = self.position(node)
        band = self._band(row, way) if 0 <= row + way < len(self.rows) else []
        return [arc for here, _, arc in band if here == place]

    def routes(self, rng: Random, start: RowPosition, way: int) -> Iterator[RowRoute]:
        """Yield a random route from the start for each pair of corners that some route joins, nearest first.

        The search goes row by row, and keeps one random route to each gap from each corner of the start. If
        the start is a gap and not a node, the routes' first corners have the node -1.
        """
        node = self.rows[start.row][start.place // 2] if start.place % 2 else -1
        # The routes so far, by the walls left of their first corner and by their place in the current row.
        heads: dict[tuple[int, int], tuple[int, ...]] = {(0, start.place): ()}
        for y in range(start.row, len(self.rows) - 1 if way == UP else 0, way):
            band, windows, row = self._band(y, way), self._reachable_places(y, way), self.rows[y + way]
            walls = [(here, there) for here, there, arc in band if arc < self.first_new_arc]
            onward: dict[tuple[int, int], tuple[int, ...]] = {}
            found: dict[tuple[Corner, Corner], tuple[int, ...]] = {}
            for (left, place), gaps in rng.sample(list(heads.items()), len(heads)):
                for target in windows[place]:
                    if not gaps:  # The first step decides by which corner the route leaves.
                        left = sum(here == place and there < target for here, there in walls)
                    if target % 2 == 0:
                        onward.setdefault((left, target), (*gaps, target))
                    elif (end := row[target // 2]) >= 0:
                        passed = sum(there == target and here < place for here, there in walls)
                        found.setdefault((Corner(node, way, left), Corner(end, -way, passed)), gaps)
            yield from (RowRoute(*corners, gaps) for corners, gaps in found.items())
            if not (heads := onward):
                return

    def _insert(self, gap: RowPosition, item: int) -> None:
        self.rows[gap.row].insert(gap.place // 2, item)
        self._drop_caches(gap.row)

    def _drop_caches(self, y: int) -> None:
        for key in ((y, UP), (y, DOWN), (y - 1, UP), (y + 1, DOWN)):
            self._bands.pop(key, None)
            self._reachable.pop(key, None)

    def _band(self, y: int, way: int) -> list[tuple[int, int, Arc]]:
        """List the arcs between a row and the next from left to right, as (place here, place there, arc)."""
        if (y, way) not in self._bands:
            low, high = ({x: 2 * i + 1 for i, x in enumerate(self.rows[z])} for z in sorted((y, y + way)))
            ends = [
                (low.get(~arc) or low.get(tail), high.get(~arc) or high.get(head), arc)
                for arc, (tail, head) in enumerate(self.arcs)
            ]
            self._bands[y, way] = sorted(
                (a, b, arc) if way == UP else (b, a, arc) for a, b, arc in ends if a and b
            )
        return self._bands[y, way]

    def _reachable_places(self, y: int, way: int) -> list[range]:
        """For each place of a row, give the places in the next row that it reaches without a crossing."""
        if (y, way) not in self._reachable:
            count = 2 * len(self.rows[y]) + 1
            least, most = [0] * count, [2 * len(self.rows[y + way])] * count
            for here, there, _ in self._band(y, way):
                least[here + 1], most[here - 1] = there, min(most[here - 1], there)
            bounds = zip(accumulate(least, max), list(accumulate(most[::-1], min))[::-1], strict=True)
            self._reachable[y, way] = [range(low, high + 1) for low, high in bounds]
        return self._reachable[y, way]


# Between a drawing and its rows.


def rows_of(skeleton: Skeleton) -> Rows:
    """Cut a drawing into rows: one at each of its heights, one between any two heights, and the margins."""
    return Rows([list(points) for _, points in _row_points(skeleton)], skeleton.segments)


def drawing_of(instance: Instance, rows: Rows) -> Drawing:
    """Give exact coordinates to the nodes and arcs that were inserted into the rows. H stays as it is.

    The new items of a row are spread evenly between the old ones, and a new edge bends in every row that it
    crosses. The order in every row is kept, so the drawing is planar.
    """
    at: dict[tuple[int, int], Point] = {}
    for y, (origin, old) in enumerate(_row_points(instance.skeleton)):
        fixed = list(old.values()) or [origin]
        anchors, passed = [_shifted(fixed[0], -9, 0), *fixed, _shifted(fixed[-1], 9, 0)], 0
        for is_old, group in groupby(rows.rows[y], old.__contains__):
            run = list(group)
            if is_old:
                passed += len(run)
                continue
            for count, item in enumerate(run, 1):
                at[item, y] = point_between(anchors[passed], anchors[passed + 1], count, len(run) + 1)
    vertices = dict(instance.drawn.vertices)
    for node, name in enumerate(instance.missing_vertices, len(instance.skeleton.points)):
        vertices[name] = at[node, rows.row_of[node]]
    edges = list(instance.drawn.edges)
    for arc, edge in enumerate(instance.missing_edges, rows.first_new_arc):
        low, high = (rows.row_of[node] for node in rows.arcs[arc])
        edges.append(edge._replace(bends=tuple(at[~arc, y] for y in range(low + 1, high))))
    return Drawing(vertices, tuple(edges))


def _row_points(skeleton: Skeleton) -> list[tuple[Point, dict[int, Point]]]:
    """For each row, give some point at its height, and the points of H's items from left to right."""
    points, level = skeleton.points, skeleton.level
    heights = list({level[node]: points[node] for node in skeleton.order}.values())
    inner = [heights[0], *(y for a, b in pairwise(heights) for y in (point_between(a, b, 1, 2), b))]
    lines: list[tuple[Point, dict[int, Point]]] = []
    for y, origin in enumerate(inner):
        met = {node: point for node, point in enumerate(points) if 2 * level[node] == y}
        for arc, (tail, head) in enumerate(skeleton.segments):
            if 2 * level[tail] < y < 2 * level[head]:
                met[~arc] = meeting_point(points[tail], points[head], origin, _shifted(origin, 1, 0))
        order = sorted(zip(sweep_keys(list(met.values())), met, strict=True))
        lines.append((origin, {item: met[item] for _, item in order}))
    return [
        *((_shifted(inner[0], 0, y - MARGIN), {}) for y in range(MARGIN)),
        *lines,
        *((_shifted(inner[-1], 0, y + 1), {}) for y in range(MARGIN)),
    ]


def _shifted(point: Point, right: int, up: int) -> Point:
    return Point(point.x + right * point.w, point.y + up * point.w, point.w)


# Planting vertices and edges in the outer face.

LegEnd = tuple[Node, int]
"""A drawn vertex, and the way in which a leg leaves it. These are the first two fields of a corner."""


class OuterFace:
    """The outer face of a connected drawing, while missing vertices and edges are planted in it."""

    def __init__(self, rng: Random, drawing: Drawing, chords: int) -> None:
        skeleton = Skeleton(drawing)
        self.rng, self.rows = rng, rows_of(skeleton)
        self.drawn = range(len(skeleton.node_of))
        self.first_missing = len(skeleton.points)
        self.walk = [corner for corner in _outer_walk(skeleton) if corner.node in self.drawn]
        self.walk_index = {corner: at for at, corner in enumerate(self.walk)}
        self.usable: dict[LegEnd, list[Corner]] = defaultdict(list)
        """The corners that a leg with this end could use, in the order of the walk."""
        for corner in self.walk:
            self.usable[corner.node, corner.way].append(corner)
        self.extreme_corners = {Corner(skeleton.order[0], DOWN, 0), self.walk[-1]}
        """The lowest corner and the highest, which is the end of the walk."""
        self.chords = chords
        """How many more edges may join two drawn vertices."""
        self.hub: Node | None = None
        """The missing vertex at the centre of a gadget for a tie."""
        self.hub_way = rng.choice((UP, DOWN))
        """The way in which the hub's first legs run. On that side the gadget is most open to the ring."""
        self.reserved: set[LegEnd] = set()
        """The ends that only the hub may use, so that they carry no other vertex's mark."""
        self.joined = {(skeleton.node_of[e.tail], skeleton.node_of[e.head]) for e in drawing.edges}
        """The tails and heads of all edges so far, so that none is doubled."""

    @property
    def missing(self) -> range:
        return range(self.first_missing, len(self.rows.row_of))

    def random_gaps(self, count: int, rows: Sequence[int] = ()) -> list[RowPosition]:
        """Choose random gaps in the given rows, which by default are all but those kept for the ring."""
        chosen = self.rng.choices(rows or range(_RING_ROWS, len(self.rows.rows) - _RING_ROWS), k=count)
        return [RowPosition(y, 2 * self.rng.randint(0, len(self.rows.rows[y]))) for y in chosen]

    def gaps_between_heights(self, walled: bool = False) -> list[RowPosition]:
        """List the gaps in the rows between H's heights, and in the rows just under and over H.

        With ``walled``, list only the gaps that have something on both sides.
        """
        rows = list(enumerate(self.rows.rows))[MARGIN - 1 : 1 - MARGIN : 2]
        return [RowPosition(y, 2 * at) for y, row in rows for at in range(walled, len(row) + 1 - walled)]

    def row_beyond(self, way: int, distance: int) -> int:
        """Return the row at this distance over H, or under it."""
        return MARGIN - distance if way == DOWN else len(self.rows.rows) - MARGIN - 1 + distance

    def visible_corners(self, position: RowPosition, ways: Iterable[int] = (UP, DOWN)) -> list[Corner]:
        """List the corners of the outer face that a vertex here could reach, nearest first for each way."""
        ends = (route.end for way in ways for route in self.rows.routes(self.rng, position, way))
        return [end for end in ends if end in self.walk_index]

    def add_vertex_with_view(self, rows: Sequence[int] = ()) -> Node:
        """Add a vertex in that one of a few random gaps which can reach the most unreserved ends."""

        def ends_in_view(position: RowPosition) -> int:
            return len({corner[:2] for corner in self.visible_corners(position)} - self.reserved)

        best = max(self.random_gaps(_GAPS_FOR_A_VERTEX, rows), key=ends_in_view)
        return self.rows.add_node(
            best if ends_in_view(best) else self.random_gaps(1, [self.row_beyond(UP, 2)])[0]
        )

    def free_routes(self, node: Node, ways: Iterable[int] = (UP, DOWN)) -> list[RowRoute]:
        """List the routes in the outer face for one more edge at a node. None of them doubles an edge."""
        routes = (
            route for way in ways for route in self.rows.routes(self.rng, self.rows.position(node), way)
        )
        return [route for route in routes if self._is_allowed(route)]

    def leg_routes(self, node: Node, ways: Iterable[int] = (UP, DOWN)) -> list[RowRoute]:
        """List the free routes from a node to drawn vertices."""
        return [route for route in self.free_routes(node, ways) if route.end.node in self.drawn]

    def draw_one(self, routes: Sequence[RowRoute], rank: Callable[[RowRoute], int] = lambda _: 0) -> bool:
        """Draw a random one of the routes of least rank, and say whether there was any."""
        if routes:
            self.rows.add_arc(min(self.rng.sample(routes, len(routes)), key=rank))
            self.joined.add(self.rows.arcs[-1])
            self.chords -= max(self.rows.arcs[-1]) in self.drawn
        return bool(routes)

    def join_to_corner(self, node: Node, corner: Corner) -> bool:
        """Draw an edge from the node to this corner, and say whether that was possible."""
        return self.draw_one(
            [route for route in self.free_routes(node, [-corner.way]) if route.end == corner]
        )

    def saturate(self, nodes: Iterable[Node], others: Sequence[Node], most: int | None = None) -> None:
        """Draw random edges from the nodes to the others, until no more fit or ``most`` are drawn."""
        pending, before = list(nodes), len(self.rows.arcs)
        while pending and len(self.rows.arcs) - before != most:
            node = self.rng.choice(pending)
            if not self.draw_one([route for route in self.free_routes(node) if route.end.node in others]):
                pending.remove(node)

    def walk_between(self, first: Corner, last: Corner) -> list[Corner]:
        """Return the walk from one corner to another, both included. It may wrap round the walk's end."""
        start, stop = self.walk_index[first], self.walk_index[last] + 1
        return self.walk[start:stop] if start < stop else self.walk[start:] + self.walk[:stop]

    def _is_allowed(self, route: RowRoute) -> bool:
        start, end, _ = route
        if ((start.node, end.node) if start.way == UP else (end.node, start.node)) in self.joined:
            return False
        return all(
            corner in self.walk_index and (corner[:2] not in self.reserved or other.node == self.hub)
            for corner, other in ((start, end), (end, start))
            if corner.node < self.first_missing
        )


def _outer_walk(skeleton: Skeleton) -> list[Corner]:
    """List the corners of the outer face, clockwise round H.

    Like the walk of certificates/tables.md, this one ends over the last of the highest nodes.
    """
    last, walk = Corner(skeleton.order[-1], UP, 0), list[Corner]()
    while last not in walk[-1:]:
        node, way, walls = walk[-1] if walk else last
        if way == UP and walls < len(skeleton.outgoing[node]):
            head = skeleton.segments[arc := skeleton.outgoing[node][walls]][1]
            walk.append(Corner(head, DOWN, skeleton.incoming[head].index(arc)))
        elif way == DOWN and walls:
            tail = skeleton.segments[arc := skeleton.incoming[node][walls - 1]][0]
            walk.append(Corner(tail, UP, skeleton.outgoing[tail].index(arc) + 1))
        else:
            walk.append(Corner(node, -way, len(skeleton.incoming[node]) if way == UP else 0))
    return walk


# Gadgets for the ties of section 4 of certificates/tables.md. A tie makes two legs of one vertex take their
# corners on the same side. Each gadget has a vertex, the hub, with two legs that a slightly too eager tie
# would bind, and routes them on opposite sides. Like all gadgets, it returns whether H had room for it.


class _Fork(NamedTuple):
    """A place for the hub, with two legs whose ends each have a second corner, their *twin*.

    The legs take the corners ``near`` and ``far``. The span holds ``near`` and ``far_twin`` but not the other
    two, so one leg ends inside the span and the other outside it.
    """

    position: RowPosition
    near: Corner
    near_twin: Corner
    far: Corner
    far_twin: Corner
    span: list[Corner]
    """The part of the walk between ``near`` and ``far_twin``."""


_Views = dict[tuple[RowPosition, int], dict[Corner, None]]
"""For a gap and a way, the ordered set of corners in view whose end has another corner too."""


def _blocked(face: OuterFace) -> bool:
    """Plant two legs of which only one is blocked from the span. The rule needs both to be blocked."""
    views = _views(face, face.random_gaps(_GAPS_FOR_A_FORK))
    return bool(_plant_fork(face, (f for f in _forks(face, views) if f.far_twin not in _view_of(views, f))))


def _enclosed(face: OuterFace) -> bool:
    """Plant a fork, and another vertex whose marks are as close to both ends of the span as they can be."""
    if not (fork := _plant_fork(face, _forks(face, _views(face, face.random_gaps(_GAPS_FOR_A_FORK))))):
        return False
    face.reserved -= {fork.span[0][:2], fork.span[-1][:2]}
    rival = face.add_vertex_with_view()

    def before(leg: RowRoute) -> int:
        return min(len(face.walk_between(corner, fork.span[0])) for corner in face.usable[leg.end[:2]])

    def after(leg: RowRoute) -> int:
        return min(len(face.walk_between(fork.span[-1], corner)) for corner in face.usable[leg.end[:2]])

    return face.draw_one(face.leg_routes(rival), before) and face.draw_one(face.leg_routes(rival), after)


def _bundle(face: OuterFace) -> bool:
    """Plant two legs that could both reach the span through one gate. Sometimes others may mark it."""
    fork = _plant_fork(face, _through_a_gate(face, face.gaps_between_heights(), extremes=0))
    if one_in(face.rng, 3):
        face.reserved.clear()
    return bool(fork)


def _bundle_round_the_drawing(face: OuterFace) -> bool:
    """Plant a bundle whose gate lies between two walls, and whose span runs right round H."""
    return bool(_plant_fork(face, _through_a_gate(face, face.gaps_between_heights(walled=True), extremes=2)))


def _bundle_at_two_gates(face: OuterFace) -> bool:
    """Plant a bundle whose span passes over or under H, and so from one side of H to the other."""
    views = _views(face, face.random_gaps(_GAPS_FOR_A_FORK))
    forks = (fork for fork in _forks(face, views) if fork.far_twin in _view_of(views, fork))
    return bool(_plant_fork(face, (fork for fork in forks if _extremes_in_span(face, fork) == 1)))


def _through_a_gate(face: OuterFace, gaps: list[RowPosition], extremes: int) -> Iterator[_Fork]:
    """Yield the forks for which some gap can reach both corners in the span, and neither of the other two.

    The span must hold exactly ``extremes`` of the lowest and the highest corner of H.
    """
    views = _views(face, gaps)
    gates = {frozenset(seen) for seen in views.values()}
    for fork in _forks(face, views):
        if fork.far_twin in _view_of(views, fork) and _extremes_in_span(face, fork) == extremes:
            four = {fork.near, fork.near_twin, fork.far, fork.far_twin}
            if any(seen & four == {fork.near, fork.far_twin} for seen in gates):
                yield fork


def _views(face: OuterFace, gaps: list[RowPosition]) -> _Views:
    return {
        (gap, way): {
            corner: None for corner in face.visible_corners(gap, [way]) if len(face.usable[corner[:2]]) > 1
        }
        for gap, way in product(gaps, (UP, DOWN))
    }


def _view_of(views: _Views, fork: _Fork) -> dict[Corner, None]:
    """Return the corners that the hub can reach in the way that the fork's legs run."""
    return views[fork.position, -fork.near.way]


def _extremes_in_span(face: OuterFace, fork: _Fork) -> int:
    return len(face.extreme_corners.intersection(fork.span))


def _forks(face: OuterFace, views: _Views) -> Iterator[_Fork]:
    for (position, _), seen in views.items():
        for near, far in permutations(seen, 2):
            for near_twin, far_twin in product(face.usable[near[:2]], face.usable[far[:2]]):
                for span in (face.walk_between(near, far_twin), face.walk_between(far_twin, near)):
                    if near.node != far.node and near_twin not in span and far not in span:
                        yield _Fork(position, near, near_twin, far, far_twin, span)


def _plant_fork(face: OuterFace, forks: Iterable[_Fork]) -> _Fork | None:
    """Draw a random one of the forks, and reserve its span for the hub. Return None if it does not fit."""
    if not (choices := list(forks)):
        return None
    fork = face.rng.choice(choices)
    face.hub = hub = face.rows.add_node(fork.position)
    face.hub_way = -fork.near.way
    face.reserved = {corner[:2] for corner in fork.span}
    if not (face.join_to_corner(hub, fork.near) and face.join_to_corner(hub, fork.far)):
        return None
    if _cover_near_twin(face, fork):
        return fork
    return None if fork.near_twin in face.visible_corners(face.rows.position(hub)) else fork


def _cover_near_twin(face: OuterFace, fork: _Fork) -> bool:
    """Draw a chord over the near corner's twin, so that the near leg cannot follow the far one."""

    def covers(chord: RowRoute) -> bool:
        stretch = face.walk_between(chord.start, chord.end)
        apart = {chord.start, chord.end}.isdisjoint((fork.near_twin, fork.near))
        return apart and (fork.near_twin in stretch) != (fork.near in stretch)

    chords = (route for node in face.drawn for route in face.leg_routes(node, [UP]))
    return face.chords > 0 and face.draw_one(list(filter(covers, chords)))


# Gadgets for the reasons to reject a record or a pair of records, in section 5 of certificates/tables.md.


def _overlap(face: OuterFace) -> bool:
    """Let two vertices reach one end by different corners, so that each may be allowed in both operands."""
    first, second = face.add_vertex_with_view(), face.add_vertex_with_view()
    for near, far in product(*(face.visible_corners(face.rows.position(node)) for node in (first, second))):
        if near != far and near[:2] == far[:2]:
            return face.join_to_corner(first, near) and face.join_to_corner(second, far)
    return False


def _unrouted(face: OuterFace) -> bool:
    """Let all legs of a vertex that have a choice take their first corner, or all take their last."""
    node, last = face.add_vertex_with_view(), face.rng.choice((0, -1))
    while face.draw_one(
        [r for r in face.leg_routes(node) if _has_choice(face, r) and face.usable[r.end[:2]][last] == r.end]
    ):
        pass
    return len(face.rows.arcs) > face.rows.first_new_arc + 1


def _has_choice(face: OuterFace, leg: RowRoute) -> bool:
    return len(face.usable[leg.end[:2]]) > 1


def _mismatch(face: OuterFace) -> bool:
    """Let two vertices send legs to one corner, so that their order matters at a cut."""
    first, second = face.add_vertex_with_view(), face.add_vertex_with_view()
    seen = face.visible_corners(face.rows.position(first))
    shared = [corner for corner in face.visible_corners(face.rows.position(second)) if corner in seen]
    return bool(shared) and all(map(face.join_to_corner, (first, second), [face.rng.choice(shared)] * 2))


def _add_squeezed_vertex(face: OuterFace) -> Node | None:
    """Add a vertex with its shortest legs up and down, which leave few steps at which it is allowed."""
    node = face.rows.add_node(face.random_gaps(1)[0])
    joined = all(
        face.draw_one(face.leg_routes(node, [way]), lambda route: len(route.gaps)) for way in (UP, DOWN)
    )
    return node if joined else None


def _unplaced(face: OuterFace) -> bool:
    """Plant a vertex that is allowed at few steps."""
    return bool(_add_squeezed_vertex(face))


def _unreachable(face: OuterFace) -> bool:
    """Link two vertices that are each allowed at few steps."""
    first, second = _add_squeezed_vertex(face), _add_squeezed_vertex(face)
    return first is not None and face.draw_one([r for r in face.free_routes(first) if r.end.node == second])


def _add_straddling_vertex(face: OuterFace, way: int, distance: int) -> Node | None:
    """Add a vertex over or under H, with its shortest legs past the left and the right side of H."""
    y = face.row_beyond(way, distance)
    node, pole = face.rows.add_node(face.random_gaps(1, [y])[0]), face.row_beyond(way, 0)
    for side in (0, -1):
        rim = 2 * len(face.rows.rows[pole]) * -side
        passing = [r for r in face.leg_routes(node, [-way]) if r.gaps[distance - 1 : distance] == (rim,)]
        if not face.draw_one(passing, lambda route: len(route.gaps)):
            return None
    return node


def _stranded(face: OuterFace) -> bool:
    """Plant a vertex under H whose legs pass on both sides, so that it needs an offer at both gates."""
    return bool(_add_straddling_vertex(face, DOWN, 2))


def _crossing(face: OuterFace) -> bool:
    """Nest two vertices that are reached on both sides of H, so that letters head for A, B, B, A."""
    way = face.rng.choice((UP, DOWN))
    return bool(_add_straddling_vertex(face, way, 1) and _add_straddling_vertex(face, way, 2))


def _sealed(face: OuterFace) -> bool:
    """Put a vertex between two legs of another, and give it a leg with a choice of corners."""
    inner, way = face.add_vertex_with_view(), face.rng.choice((UP, DOWN))
    if not face.draw_one([route for route in face.leg_routes(inner, [-way]) if _has_choice(face, route)]):
        return False
    y, place = face.rows.position(inner)
    if not face.row_beyond(DOWN, 2) <= y + way <= face.row_beyond(UP, 2):
        return False
    outer = face.rows.add_node(face.random_gaps(1, [y + way])[0])
    left = face.draw_one([r for r in face.leg_routes(outer, [-way]) if r.gaps and r.gaps[0] < place])
    return left and face.draw_one(
        [r for r in face.leg_routes(outer, [-way]) if r.gaps and r.gaps[0] > place + 2]
    )


AIMS: dict[str, Callable[[OuterFace], bool]] = {
    "blocked": _blocked,
    "enclosed": _enclosed,
    "bundle": _bundle,
    "bundle-gates": _bundle_at_two_gates,
    "bundle-round": _bundle_round_the_drawing,
    "overlap": _overlap,
    "unrouted": _unrouted,
    "mismatch": _mismatch,
    "unplaced": _unplaced,
    "unreachable": _unreachable,
    "stranded": _stranded,
    "crossing": _crossing,
    "sealed": _sealed,
}
"""The gadget for each rule of certificates/tables.md that could lose a solution."""


# The generator.


@dataclass(frozen=True)
class Planted:
    """A yes instance, together with the extension from which it was made."""

    instance: Instance
    aim: str
    rows: Rows
    walk: list[Corner]
    """The corners of the outer face. The whole missing part lies in that face."""

    def drawing(self) -> Drawing:
        """Return the planted extension, with exact coordinates."""
        return drawing_of(self.instance, self.rows)


def winding(
    seed: int | str,
    *,
    aim: str | None = None,
    missing: int | None = None,
    drawn: int | None = None,
    chords: int = 3,
    ties: bool | None = None,
    bends: bool = False,
    awkward: bool = False,
) -> Planted:
    """Plant an instance in which H and G are connected and no edges are parallel.

    ``missing`` is the number of missing vertices. ``drawn`` bounds the drawn vertices, and ``chords`` the
    missing edges between them. The seed chooses whatever is left as None. ``ties``, ``bends`` and ``awkward``
    are those of ``DrawingOptions``. LimitError is raised if no drawing that was tried had room for the
    gadget.
    """
    if aim not in (None, *AIMS):
        raise InputError(f"there is no aim {shown(aim)}; choose from {', '.join(AIMS)}")
    for count, allowed, what in ((missing, MISSING, "missing"), (drawn, DRAWN, "drawn")):
        if count is not None and count not in allowed:
            raise InputError(f"a winding instance has {allowed[0]} to {allowed[-1]} {what} vertices")
    rng = Random(f"winding {seed} {aim}")
    aims = [aim] * 3 if aim else rng.sample(list(AIMS), 3)
    missing = missing or rng.choice(_USUAL_MISSING)
    for aim in (each for each in aims for _ in range(_TRIES)):
        size = drawn or rng.randint(USUAL_DRAWN[0], USUAL_DRAWN[-1])
        options = DrawingOptions(
            vertices=size,
            grid=rng.randint(4, 7) + size // 6,
            shape=rng.choice((DrawingShape.TREE, DrawingShape.TREE, DrawingShape.PATH)),
            ties=one_in(rng, 2) if ties is None else ties,
            bends=bends,
            awkward=awkward,
        )
        face = OuterFace(rng, drawing := random_drawing(rng, options), chords)
        if AIMS[aim](face):
            _surround(face, missing, caged=aim == "bundle-round" or one_in(rng, 4))
            if is_connected(range(face.missing.stop), face.rows.arcs):
                return Planted(_instance(drawing, face), aim, face.rows, face.walk)
    raise LimitError(f"no drawing had room for the aim {aim}; allow more drawn vertices, or try another seed")


def _surround(face: OuterFace, missing: int, caged: bool) -> None:
    """Draw the ring round H and the gadget, add vertices until ``missing`` exist, and fill in edges.

    With ``caged``, the ring is a *cage*: a triangle round H that is shut in by a vertex beyond it, with all
    the links that fit and few legs. No drawing has that triangle outermost, so the cage cannot slide off H
    and into one of its corners.
    """
    rng, gadget, way = face.rng, face.missing, face.hub_way
    size = min(missing - len(gadget), rng.choice((4, 4, 5, 6) if caged else (3, 4, 5)))
    low, high = sorted((face.row_beyond(-way, 3), face.row_beyond(way, 4)))
    sides = [face.row_beyond(way, 3)] if caged else rng.sample(range(low + 1, high), rng.randint(1, 2))
    _add_ring(face, low, sorted(sides[: size - 2]), high)
    for count in range(len(gadget) + size - len(face.missing)):
        y = face.row_beyond(rng.choice((UP, DOWN)), rng.randint(1, MARGIN))
        face.rows.add_node(
            face.random_gaps(1, [face.row_beyond(way, MARGIN) if caged and not count else y])[0]
        )
    cage = face.missing[len(gadget) :]
    face.saturate(cage, cage)
    for node in rng.sample(cage, len(cage)):
        face.saturate([node], face.drawn, rng.choice((1, 1, 2)))
    inside = [*gadget, *(face.add_vertex_with_view() for _ in range(missing - len(face.missing)))]
    # Edges that are drawn early block later ones, so a random order of the kinds gives more variety.
    phases: list[Callable[[], None]] = [
        partial(face.saturate, face.drawn, face.drawn, rng.randint(0, face.chords)),
        partial(face.saturate, inside, face.drawn),
        partial(face.saturate, inside, inside),
    ]
    for phase in rng.sample(phases, len(phases)):
        phase()
    rest = [node for node in inside if node != face.hub] if caged else face.missing
    face.saturate(rest, [*face.drawn, *cage, *rest])


def _add_ring(face: OuterFace, low: int, between: list[int], high: int) -> None:
    """Draw two paths through new vertices in these rows, one at the far left and one at the far right."""
    rows = face.rows
    bottom, top = rows.add_node(RowPosition(low, 0)), rows.add_node(RowPosition(high, 0))
    sides: tuple[list[Node], list[Node]] = [bottom], [bottom]
    for y in between:
        right = face.rng.randrange(2)
        sides[right].append(rows.add_node(RowPosition(y, 2 * len(rows.rows[y]) * right)))
    for right, side in enumerate(sides):
        for tail, head in pairwise([*side, top]):
            gaps = tuple(2 * len(row) * right for row in rows.rows[rows.row_of[tail] + 1 : rows.row_of[head]])
            face.draw_one([RowRoute(Corner(tail, UP, 0), Corner(head, DOWN, 0), gaps)])


def _instance(drawing: Drawing, face: OuterFace) -> Instance:
    """Read the instance off the rows: everything that was planted becomes the missing part."""
    missing = fresh_names(drawing, len(face.missing))
    name = dict(enumerate(drawing.vertices)) | dict(zip(face.missing, missing, strict=True))
    edges = (Edge(name[tail], name[head]) for tail, head in face.rows.arcs[face.rows.first_new_arc :])
    return Instance(drawing, missing, tuple(edges))
