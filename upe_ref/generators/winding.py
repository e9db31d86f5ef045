"""An upward planar drawing as rows, into which rising edges can be threaded by any route that is free.

A row lists from left to right what a horizontal line meets: nodes, and ``~arc`` for an arc that passes.
A *place* in a row is 2i + 1 for its item i, and 2i for the gap before that. Arcs run straight from row to
row, so two of them cross just if their places swap.

From a drawing to rows and back: exact points for whatever has been threaded in, with H left as it was.

The outer face of a connected drawing while missing vertices and edges are planted in it.

The figures that are aimed at ties: a hub with two legs that a tie would bind, routed on opposite sides.

One figure for each rule of certificates/tables.md that can lose a solution: each tie, and each rejection.

A figure comes as near to the rule's condition as a true drawing can, so a rule that is a little too eager
would lose it. Each aim plants its figure in a bare scene, and says whether H had room for it.

Planted drawings whose missing part winds round H. Each is a yes, and comes with its extension.

An aim plants a figure in the outer face, and a ring of missing vertices is drawn round that and all of H.
Then edges are threaded in by random routes, which leaves few other solutions to hide a lost one.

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
from upe_ref.model.connectivity import is_connected
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, LimitError, shown
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, meeting_point, sweep_keys
from upe_ref.model.skeleton import Arc, Node, Skeleton

UP, DOWN = 1, -1


class RowPosition(NamedTuple):
    row: int
    place: int


class Corner(NamedTuple):
    """Where edges leave a node upward or downward, with ``walls`` segments of H on their left."""

    node: Node
    way: int
    walls: int


class RowRoute(NamedTuple):
    """It is good until the rows change. ``gaps`` has a place for each row between its ends."""

    start: Corner
    end: Corner
    gaps: tuple[int, ...]


class Rows:
    def __init__(self, rows: list[list[int]], segments: list[tuple[Node, Node]]) -> None:
        self.rows, self.arcs, self.walls = rows, list(segments), len(segments)
        self.row_of = {item: y for y, row in enumerate(rows) for item in row if item >= 0}
        self._strands: dict[tuple[int, int], list[tuple[int, int, Arc]]] = {}
        self._windows: dict[tuple[int, int], list[range]] = {}

    def spot(self, node: Node) -> RowPosition:
        return RowPosition(self.row_of[node], 2 * self.rows[self.row_of[node]].index(node) + 1)

    def add_node(self, gap: RowPosition) -> Node:
        node = len(self.row_of)
        self.row_of[node] = gap.row
        self._insert(gap, node)
        return node

    def add_arc(self, route: RowRoute) -> None:
        node, way, _ = route.start
        for count, place in enumerate(route.gaps, 1):
            self._insert(RowPosition(self.row_of[node] + way * count, place), ~len(self.arcs))
        self.arcs.append((node, route.end.node) if way == UP else (route.end.node, node))
        self._forget(self.row_of[node])

    def fan(self, node: Node, way: int) -> list[Arc]:
        """The arcs that leave a node this way, from left to right."""
        row, place = self.spot(node)
        band = self._band(row, way) if 0 <= row + way < len(self.rows) else []
        return [arc for here, _, arc in band if here == place]

    def routes(self, source: Random, start: RowPosition, way: int) -> Iterator[RowRoute]:
        """A random route for each pair of corners that one can join. From a gap, the first corner is void."""
        node = self.rows[start.row][start.place // 2] if start.place % 2 else -1
        heads: dict[tuple[int, int], tuple[int, ...]] = {(0, start.place): ()}
        for y in range(start.row, len(self.rows) - 1 if way == UP else 0, way):
            band, windows, row = self._band(y, way), self._reach(y, way), self.rows[y + way]
            walls = [(here, there) for here, there, arc in band if arc < self.walls]
            onward: dict[tuple[int, int], tuple[int, ...]] = {}
            found: dict[tuple[Corner, Corner], tuple[int, ...]] = {}
            for (left, place), gaps in source.sample(list(heads.items()), len(heads)):
                for target in windows[place]:
                    if not gaps:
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
        self._forget(gap.row)

    def _forget(self, y: int) -> None:
        for key in ((y, UP), (y, DOWN), (y - 1, UP), (y + 1, DOWN)):
            self._strands.pop(key, None)
            self._windows.pop(key, None)

    def _band(self, y: int, way: int) -> list[tuple[int, int, Arc]]:
        """The arcs from a row to the next, from left to right, each after its places in the two."""
        if (y, way) not in self._strands:
            low, high = ({x: 2 * i + 1 for i, x in enumerate(self.rows[z])} for z in sorted((y, y + way)))
            ends = [
                (low.get(~arc) or low.get(tail), high.get(~arc) or high.get(head), arc)
                for arc, (tail, head) in enumerate(self.arcs)
            ]
            self._strands[y, way] = sorted(
                (a, b, arc) if way == UP else (b, a, arc) for a, b, arc in ends if a and b
            )
        return self._strands[y, way]

    def _reach(self, y: int, way: int) -> list[range]:
        """For each place of a row, the places in the next that it can be joined to."""
        if (y, way) not in self._windows:
            count = 2 * len(self.rows[y]) + 1
            least, most = [0] * count, [2 * len(self.rows[y + way])] * count
            for here, there, _ in self._band(y, way):
                least[here + 1], most[here - 1] = there, min(most[here - 1], there)
            bounds = zip(accumulate(least, max), list(accumulate(most[::-1], min))[::-1], strict=True)
            self._windows[y, way] = [range(low, high + 1) for low, high in bounds]
        return self._windows[y, way]


MARGIN = 5
"""The empty rows under H, and over it. One more lies between any two of its heights."""


def rows_of(skeleton: Skeleton) -> Rows:
    return Rows([list(points) for _, points in _lines(skeleton)], skeleton.segments)


def drawing_of(instance: Instance, rows: Rows) -> Drawing:
    """The new items of a row are spread evenly between the old ones. New edges bend in every row."""
    at: dict[tuple[int, int], Point] = {}
    for y, (origin, old) in enumerate(_lines(instance.skeleton)):
        fixed = list(old.values()) or [origin]
        posts, passed = [_shifted(fixed[0], -9, 0), *fixed, _shifted(fixed[-1], 9, 0)], 0
        for is_old, group in groupby(rows.rows[y], old.__contains__):
            run = list(group)
            if is_old:
                passed += len(run)
                continue
            for count, item in enumerate(run, 1):
                at[item, y] = _between(posts[passed], posts[passed + 1], count, len(run) + 1)
    vertices = dict(instance.drawn.vertices)
    for node, name in enumerate(instance.missing_vertices, len(instance.skeleton.points)):
        vertices[name] = at[node, rows.row_of[node]]
    edges = list(instance.drawn.edges)
    for arc, edge in enumerate(instance.missing_edges, rows.walls):
        low, high = (rows.row_of[node] for node in rows.arcs[arc])
        edges.append(edge._replace(bends=tuple(at[~arc, y] for y in range(low + 1, high))))
    return Drawing(vertices, tuple(edges))


def _lines(skeleton: Skeleton) -> list[tuple[Point, dict[int, Point]]]:
    """For each row, some point at its height, and the points of H's items from left to right."""
    points, level = skeleton.points, skeleton.level
    heights = list({level[node]: points[node] for node in skeleton.order}.values())
    inner = [heights[0], *(y for a, b in pairwise(heights) for y in (_between(a, b, 1, 2), b))]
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


def _between(a: Point, b: Point, count: int, parts: int) -> Point:
    """The point that is ``count`` of ``parts`` along the way from a to b."""
    weights = (parts - count) * b.w, count * a.w
    return Point.reduced(*(p * weights[0] + q * weights[1] for p, q in zip(a, b, strict=True)))


def _shifted(point: Point, right: int, up: int) -> Point:
    return Point(point.x + right * point.w, point.y + up * point.w, point.w)


LegEnd = tuple[Node, int]
"""A drawn vertex, and the way that a leg leaves it."""

CAGE_ROWS = 3
"""So many rows of each margin are kept for the ring and what hangs on it."""


class OuterFace:
    def __init__(self, source: Random, drawing: Drawing, chords: int) -> None:
        skeleton = Skeleton(drawing)
        self.source, self.rows = source, rows_of(skeleton)
        self.drawn = range(len(skeleton.node_of))
        self.first_missing = len(skeleton.points)
        self.walk = [corner for corner in _outer_walk(skeleton) if corner.node in self.drawn]
        self.position = {corner: at for at, corner in enumerate(self.walk)}
        self.usable: dict[LegEnd, list[Corner]] = defaultdict(list)
        for corner in self.walk:
            self.usable[corner.node, corner.way].append(corner)
        self.poles = {Corner(skeleton.order[0], DOWN, 0), self.walk[-1]}
        """The lowest corner and the highest, which is the end of the walk."""
        self.chords = chords
        """How many more edges may join two drawn vertices."""
        self.hub: Node | None = None
        self.mouth = source.choice((UP, DOWN))
        """The way that the hub's first legs run, in which the figure is most open to the ring."""
        self.spared: set[LegEnd] = set()
        """The ends that only the hub may use, so that they carry no other vertex's mark."""
        self.joined = {(skeleton.node_of[e.tail], skeleton.node_of[e.head]) for e in drawing.edges}

    @property
    def missing(self) -> range:
        return range(self.first_missing, len(self.rows.row_of))

    def spots(self, count: int, rows: Sequence[int] = ()) -> list[RowPosition]:
        """Random gaps, by default beside H or in the rows next to it."""
        chosen = self.source.choices(rows or range(CAGE_ROWS, len(self.rows.rows) - CAGE_ROWS), k=count)
        return [RowPosition(y, 2 * self.source.randint(0, len(self.rows.rows[y]))) for y in chosen]

    def gaps(self, walled: bool = False) -> list[RowPosition]:
        """The gaps between H's heights and just beyond, or only those with something on both sides."""
        rows = list(enumerate(self.rows.rows))[MARGIN - 1 : 1 - MARGIN : 2]
        return [RowPosition(y, 2 * at) for y, row in rows for at in range(walled, len(row) + 1 - walled)]

    def beyond(self, way: int, distance: int) -> int:
        """The row at this distance over H, or under it."""
        return MARGIN - distance if way == DOWN else len(self.rows.rows) - MARGIN - 1 + distance

    def seen(self, spot: RowPosition, ways: Iterable[int] = (UP, DOWN)) -> list[Corner]:
        """The corners of the outer face that a vertex here could reach, nearest first for each way."""
        ends = (route.end for way in ways for route in self.rows.routes(self.source, spot, way))
        return [end for end in ends if end in self.position]

    def lookout(self, rows: Sequence[int] = ()) -> Node:
        """A new vertex, in the one of a few gaps that sees the most ends that it may use."""

        def worth(spot: RowPosition) -> int:
            return len({corner[:2] for corner in self.seen(spot)} - self.spared)

        best = max(self.spots(6, rows), key=worth)
        return self.rows.add_node(best if worth(best) else self.spots(1, [self.beyond(UP, 2)])[0])

    def offers(self, node: Node, ways: Iterable[int] = (UP, DOWN)) -> list[RowRoute]:
        """The routes for one more edge at a node, in the outer face. None doubles an edge."""
        routes = (route for way in ways for route in self.rows.routes(self.source, self.rows.spot(node), way))
        return [route for route in routes if self._is_allowed(route)]

    def legs(self, node: Node, ways: Iterable[int] = (UP, DOWN)) -> list[RowRoute]:
        return [route for route in self.offers(node, ways) if route.end.node in self.drawn]

    def add(self, routes: Sequence[RowRoute], rank: Callable[[RowRoute], int] = lambda _: 0) -> bool:
        """Draw a random one of the routes of least rank, if there are any."""
        if routes:
            self.rows.add_arc(min(self.source.sample(routes, len(routes)), key=rank))
            self.joined.add(self.rows.arcs[-1])
            self.chords -= max(self.rows.arcs[-1]) in self.drawn
        return bool(routes)

    def reach(self, node: Node, corner: Corner) -> bool:
        return self.add([route for route in self.offers(node, [-corner.way]) if route.end == corner])

    def fill(self, nodes: Iterable[Node], others: Sequence[Node], most: int | None = None) -> None:
        """Join these to those until nothing more fits, or ``most`` edges are drawn."""
        pending, before = list(nodes), len(self.rows.arcs)
        while pending and len(self.rows.arcs) - before != most:
            node = self.source.choice(pending)
            if not self.add([route for route in self.offers(node) if route.end.node in others]):
                pending.remove(node)

    def stretch(self, first: Corner, last: Corner) -> list[Corner]:
        """The walk from one corner to another, both included. It may run over the walk's end."""
        start, stop = self.position[first], self.position[last] + 1
        return self.walk[start:stop] if start < stop else self.walk[start:] + self.walk[:stop]

    def _is_allowed(self, route: RowRoute) -> bool:
        start, end, _ = route
        if ((start.node, end.node) if start.way == UP else (end.node, start.node)) in self.joined:
            return False
        return all(
            corner in self.position and (corner[:2] not in self.spared or other.node == self.hub)
            for corner, other in ((start, end), (end, start))
            if corner.node < self.first_missing
        )


def _outer_walk(skeleton: Skeleton) -> list[Corner]:
    """Clockwise round H. Like the walk of certificates/tables.md, it ends over the last of the top nodes."""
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


class Fork(NamedTuple):
    """Each of two ends has one corner in the span, and one opposite. The legs take ``near`` and ``far``."""

    spot: RowPosition
    near: Corner
    near_twin: Corner
    far: Corner
    far_twin: Corner
    span: list[Corner]
    """The walk between ``near`` and ``far_twin``."""


Sights = dict[tuple[RowPosition, int], dict[Corner, None]]
"""For gaps and ways: the corners in view whose end has another."""


def blocked(scene: OuterFace) -> bool:
    """One leg passes the gate, and the other cannot."""
    sights = _sights(scene, scene.spots(12))
    return bool(_plant(scene, (f for f in _forks(scene, sights) if f.far_twin not in _view(sights, f))))


def enclosed(scene: OuterFace) -> bool:
    """A rival has marks as close to both ends of the span as it can."""
    if not (fork := _plant(scene, _forks(scene, _sights(scene, scene.spots(12))))):
        return False
    scene.spared -= {fork.span[0][:2], fork.span[-1][:2]}
    rival = scene.lookout()

    def before(leg: RowRoute) -> int:
        return min(len(scene.stretch(corner, fork.span[0])) for corner in scene.usable[leg.end[:2]])

    def after(leg: RowRoute) -> int:
        return min(len(scene.stretch(fork.span[-1], corner)) for corner in scene.usable[leg.end[:2]])

    return scene.add(scene.legs(rival), before) and scene.add(scene.legs(rival), after)


def bundle(scene: OuterFace) -> bool:
    """Both legs could reach the span through one gate. One time in three, it is opened to others' marks."""
    fork = _plant(scene, _through_a_gate(scene, scene.gaps(), poles=0))
    if one_in(scene.source, 3):
        scene.spared.clear()
    return bool(fork)


def bundle_round_the_drawing(scene: OuterFace) -> bool:
    """A bundle whose gate lies between two walls, and whose span runs right round H."""
    return bool(_plant(scene, _through_a_gate(scene, scene.gaps(walled=True), poles=2)))


def bundle_at_two_gates(scene: OuterFace) -> bool:
    """The span passes over or under H, from one chain into the other."""
    forks = _forks(scene, sights := _sights(scene, scene.spots(12)))
    return bool(_plant(scene, (f for f in forks if f.far_twin in _view(sights, f) and _poles(scene, f) == 1)))


def _through_a_gate(scene: OuterFace, gaps: list[RowPosition], poles: int) -> Iterator[Fork]:
    """The forks for which some gap has a view of both corners in the span, and of neither opposite."""
    sights = _sights(scene, gaps)
    gates = {frozenset(seen) for seen in sights.values()}
    for fork in _forks(scene, sights):
        if fork.far_twin in _view(sights, fork) and _poles(scene, fork) == poles:
            four = {fork.near, fork.near_twin, fork.far, fork.far_twin}
            if any(seen & four == {fork.near, fork.far_twin} for seen in gates):
                yield fork


def _sights(scene: OuterFace, gaps: list[RowPosition]) -> Sights:
    return {
        (gap, way): {corner: None for corner in scene.seen(gap, [way]) if len(scene.usable[corner[:2]]) > 1}
        for gap, way in product(gaps, (UP, DOWN))
    }


def _view(sights: Sights, fork: Fork) -> dict[Corner, None]:
    return sights[fork.spot, -fork.near.way]


def _poles(scene: OuterFace, fork: Fork) -> int:
    return len(scene.poles.intersection(fork.span))


def _forks(scene: OuterFace, sights: Sights) -> Iterator[Fork]:
    for (spot, _), seen in sights.items():
        for near, far in permutations(seen, 2):
            for near_twin, far_twin in product(scene.usable[near[:2]], scene.usable[far[:2]]):
                for span in (scene.stretch(near, far_twin), scene.stretch(far_twin, near)):
                    if near.node != far.node and near_twin not in span and far not in span:
                        yield Fork(spot, near, near_twin, far, far_twin, span)


def _plant(scene: OuterFace, forks: Iterable[Fork]) -> Fork | None:
    """Draw one of the forks. From now on its span is kept free of other vertices' marks."""
    if not (choices := list(forks)):
        return None
    fork = scene.source.choice(choices)
    scene.hub = hub = scene.rows.add_node(fork.spot)
    scene.mouth = -fork.near.way
    scene.spared = {corner[:2] for corner in fork.span}
    if not (scene.reach(hub, fork.near) and scene.reach(hub, fork.far)):
        return None
    return fork if _cover(scene, fork) or fork.near_twin not in scene.seen(scene.rows.spot(hub)) else None


def _cover(scene: OuterFace, fork: Fork) -> bool:
    """Draw a chord over the near leg's other corner, lest that leg simply follow the far one."""

    def covers(chord: RowRoute) -> bool:
        stretch = scene.stretch(chord.start, chord.end)
        apart = {chord.start, chord.end}.isdisjoint((fork.near_twin, fork.near))
        return apart and (fork.near_twin in stretch) != (fork.near in stretch)

    chords = (route for node in scene.drawn for route in scene.legs(node, [UP]))
    return scene.chords > 0 and scene.add(list(filter(covers, chords)))


def _overlap(scene: OuterFace) -> bool:
    """Two vertices reach one end by different corners, so each may be allowed in both operands."""
    first, second = scene.lookout(), scene.lookout()
    for near, far in product(*(scene.seen(scene.rows.spot(node)) for node in (first, second))):
        if near != far and near[:2] == far[:2]:
            return scene.reach(first, near) and scene.reach(second, far)
    return False


def _unrouted(scene: OuterFace) -> bool:
    """Legs that have a choice all take their first corner, or all their last."""
    node, last = scene.lookout(), scene.source.choice((0, -1))
    while scene.add(
        [r for r in scene.legs(node) if _has_choice(scene, r) and scene.usable[r.end[:2]][last] == r.end]
    ):
        pass
    return len(scene.rows.arcs) > scene.rows.walls + 1


def _has_choice(scene: OuterFace, leg: RowRoute) -> bool:
    return len(scene.usable[leg.end[:2]]) > 1


def _mismatch(scene: OuterFace) -> bool:
    """Two vertices send threads to one corner, so their order matters at a cut."""
    first, second = scene.lookout(), scene.lookout()
    seen = scene.seen(scene.rows.spot(first))
    shared = [corner for corner in scene.seen(scene.rows.spot(second)) if corner in seen]
    return bool(shared) and all(map(scene.reach, (first, second), [scene.source.choice(shared)] * 2))


def _squeezed(scene: OuterFace) -> Node | None:
    """A vertex with its shortest legs up and down, which leave it few steps to be allowed at."""
    node = scene.rows.add_node(scene.spots(1)[0])
    tied = all(scene.add(scene.legs(node, [way]), lambda route: len(route.gaps)) for way in (UP, DOWN))
    return node if tied else None


def _unreachable(scene: OuterFace) -> bool:
    """A link between two such vertices."""
    first, second = _squeezed(scene), _squeezed(scene)
    return first is not None and scene.add([r for r in scene.offers(first) if r.end.node == second])


def _astride(scene: OuterFace, way: int, distance: int) -> Node | None:
    """A vertex over or under H, with its shortest legs past both sides."""
    y = scene.beyond(way, distance)
    node, pole = scene.rows.add_node(scene.spots(1, [y])[0]), scene.beyond(way, 0)
    for side in (0, -1):
        rim = 2 * len(scene.rows.rows[pole]) * -side
        passing = [r for r in scene.legs(node, [-way]) if r.gaps[distance - 1 : distance] == (rim,)]
        if not scene.add(passing, lambda route: len(route.gaps)):
            return None
    return node


def _stranded(scene: OuterFace) -> bool:
    """A vertex under H needs an offer at both gates."""
    return bool(_astride(scene, DOWN, 2))


def _crossing(scene: OuterFace) -> bool:
    """Letters head for A, B, B, A: the two are nested, and reached through both gates."""
    way = scene.source.choice((UP, DOWN))
    return bool(_astride(scene, way, 1) and _astride(scene, way, 2))


def _sealed(scene: OuterFace) -> bool:
    """A vertex lies between two legs of another, and has a leg with a choice of corners."""
    inner, way = scene.lookout(), scene.source.choice((UP, DOWN))
    if not scene.add([route for route in scene.legs(inner, [-way]) if _has_choice(scene, route)]):
        return False
    y, place = scene.rows.spot(inner)
    if not scene.beyond(DOWN, 2) <= y + way <= scene.beyond(UP, 2):
        return False
    outer = scene.rows.add_node(scene.spots(1, [y + way])[0])
    left = scene.add([r for r in scene.legs(outer, [-way]) if r.gaps and r.gaps[0] < place])
    return left and scene.add([r for r in scene.legs(outer, [-way]) if r.gaps and r.gaps[0] > place + 2])


AIMS: dict[str, Callable[[OuterFace], bool]] = {
    "blocked": blocked,
    "enclosed": enclosed,
    "bundle": bundle,
    "bundle-gates": bundle_at_two_gates,
    "bundle-round": bundle_round_the_drawing,
    "overlap": _overlap,
    "unrouted": _unrouted,
    "mismatch": _mismatch,
    "unplaced": lambda scene: bool(_squeezed(scene)),
    "unreachable": _unreachable,
    "stranded": _stranded,
    "crossing": _crossing,
    "sealed": _sealed,
}


MISSING = range(5, 13)
DRAWN = range(7, 41)

_USUAL_MISSING = (*MISSING, 5, 6, 6, 6, 7, 7, 8)
_TRIES = 300


@dataclass(frozen=True)
class Planted:
    instance: Instance
    aim: str
    rows: Rows
    walk: list[Corner]
    """The corners of the outer face, in which all that is missing lies."""

    def drawing(self) -> Drawing:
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
    """H and G are connected, and no edges are parallel. The seed chooses whatever is left as None.

    ``missing`` counts vertices; ``drawn`` and ``chords``, the missing edges between drawn ones, are bounds.
    """
    if aim not in (None, *AIMS):
        raise InputError(f"there is no aim {shown(aim)}; choose from {', '.join(AIMS)}")
    for count, allowed, what in ((missing, MISSING, "missing"), (drawn, DRAWN, "drawn")):
        if count is not None and count not in allowed:
            raise InputError(f"a winding instance has {allowed[0]} to {allowed[-1]} {what} vertices")
    source = Random(f"winding {seed} {aim}")
    aims = [aim] * 3 if aim else source.sample(list(AIMS), 3)
    missing = missing or source.choice(_USUAL_MISSING)
    for aim in (each for each in aims for _ in range(_TRIES)):
        size = drawn or source.randint(7, 12)
        options = DrawingOptions(
            vertices=size,
            grid=source.randint(4, 7) + size // 6,
            shape=source.choice((DrawingShape.TREE, DrawingShape.TREE, DrawingShape.PATH)),
            ties=one_in(source, 2) if ties is None else ties,
            bends=bends,
            awkward=awkward,
        )
        scene = OuterFace(source, drawing := random_drawing(source, options), chords)
        if AIMS[aim](scene):
            _surround(scene, missing, caged=aim == "bundle-round" or one_in(source, 4))
            if is_connected(range(scene.missing.stop), scene.rows.arcs):
                return Planted(_instance(drawing, scene), aim, scene.rows, scene.walk)
    raise LimitError(f"no drawing had room for the aim {aim}; allow more drawn vertices, or try another seed")


def _surround(scene: OuterFace, missing: int, caged: bool) -> None:
    """A *cage* is a triangle round H, shut in by a vertex beyond it, with all links that fit and few legs.

    No drawing has that triangle outermost, so the cage cannot slide off H and into a corner.
    """
    source, figure, way = scene.source, scene.missing, scene.mouth
    size = min(missing - len(figure), source.choice((4, 4, 5, 6) if caged else (3, 4, 5)))
    low, high = sorted((scene.beyond(-way, 3), scene.beyond(way, 4)))
    sides = [scene.beyond(way, 3)] if caged else source.sample(range(low + 1, high), source.randint(1, 2))
    _ring(scene, low, sorted(sides[: size - 2]), high)
    for count in range(len(figure) + size - len(scene.missing)):
        y = scene.beyond(source.choice((UP, DOWN)), source.randint(1, MARGIN))
        scene.rows.add_node(scene.spots(1, [scene.beyond(way, MARGIN) if caged and not count else y])[0])
    cage = scene.missing[len(figure) :]
    scene.fill(cage, cage)
    for node in source.sample(cage, len(cage)):
        scene.fill([node], scene.drawn, source.choice((1, 1, 2)))
    inside = [*figure, *(scene.lookout() for _ in range(missing - len(scene.missing)))]
    phases: list[Callable[[], None]] = [
        partial(scene.fill, scene.drawn, scene.drawn, source.randint(0, scene.chords)),
        partial(scene.fill, inside, scene.drawn),
        partial(scene.fill, inside, inside),
    ]
    for phase in source.sample(phases, len(phases)):
        phase()
    rest = [node for node in inside if node != scene.hub] if caged else scene.missing
    scene.fill(rest, [*scene.drawn, *cage, *rest])


def _ring(scene: OuterFace, low: int, between: list[int], high: int) -> None:
    """Two paths through new vertices in these rows: one by the far left, and one by the far right."""
    rows = scene.rows
    bottom, top = rows.add_node(RowPosition(low, 0)), rows.add_node(RowPosition(high, 0))
    sides: tuple[list[Node], list[Node]] = [bottom], [bottom]
    for y in between:
        right = scene.source.randrange(2)
        sides[right].append(rows.add_node(RowPosition(y, 2 * len(rows.rows[y]) * right)))
    for right, side in enumerate(sides):
        for tail, head in pairwise([*side, top]):
            gaps = tuple(2 * len(row) * right for row in rows.rows[rows.row_of[tail] + 1 : rows.row_of[head]])
            scene.add([RowRoute(Corner(tail, UP, 0), Corner(head, DOWN, 0), gaps)])


def _instance(drawing: Drawing, scene: OuterFace) -> Instance:
    missing = fresh_names(drawing, len(scene.missing))
    name = dict(enumerate(drawing.vertices)) | dict(zip(scene.missing, missing, strict=True))
    edges = (Edge(name[tail], name[head]) for tail, head in scene.rows.arcs[scene.rows.walls :])
    return Instance(drawing, missing, tuple(edges))
