"""The outer face of a connected drawing while missing vertices and edges are planted in it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from random import Random

from upe_ref.generators.winding_points import MARGIN, rows_of
from upe_ref.generators.winding_rows import DOWN, UP, Corner, Route, Spot
from upe_ref.model.drawing import Drawing
from upe_ref.model.skeleton import Node, Skeleton

End = tuple[Node, int]
"""A drawn vertex, and the way that a leg leaves it."""

CAGE_ROWS = 3
"""So many rows of each margin are kept for the ring and what hangs on it."""


class Scene:
    def __init__(self, source: Random, drawing: Drawing, chords: int) -> None:
        skeleton = Skeleton(drawing)
        self.source, self.rows = source, rows_of(skeleton)
        self.drawn = range(len(skeleton.node_of))
        self.first_missing = len(skeleton.points)
        self.walk = [corner for corner in _outer_walk(skeleton) if corner.node in self.drawn]
        self.position = {corner: at for at, corner in enumerate(self.walk)}
        self.usable: dict[End, list[Corner]] = defaultdict(list)
        for corner in self.walk:
            self.usable[corner.node, corner.way].append(corner)
        self.poles = {Corner(skeleton.order[0], DOWN, 0), self.walk[-1]}
        """The lowest corner and the highest, which is the end of the walk."""
        self.chords = chords
        """How many more edges may join two drawn vertices."""
        self.hub: Node | None = None
        self.mouth = source.choice((UP, DOWN))
        """The way that the hub's first legs run, in which the figure is most open to the ring."""
        self.spared: set[End] = set()
        """The ends that only the hub may use, so that they carry no other vertex's mark."""
        self.joined = {(skeleton.node_of[e.tail], skeleton.node_of[e.head]) for e in drawing.edges}

    @property
    def missing(self) -> range:
        return range(self.first_missing, len(self.rows.row_of))

    def spots(self, count: int, rows: Sequence[int] = ()) -> list[Spot]:
        """Random gaps, by default beside H or in the rows next to it."""
        chosen = self.source.choices(rows or range(CAGE_ROWS, len(self.rows.rows) - CAGE_ROWS), k=count)
        return [Spot(y, 2 * self.source.randint(0, len(self.rows.rows[y]))) for y in chosen]

    def gaps(self, walled: bool = False) -> list[Spot]:
        """The gaps between H's heights and just beyond, or only those with something on both sides."""
        rows = list(enumerate(self.rows.rows))[MARGIN - 1 : 1 - MARGIN : 2]
        return [Spot(y, 2 * at) for y, row in rows for at in range(walled, len(row) + 1 - walled)]

    def beyond(self, way: int, distance: int) -> int:
        """The row at this distance over H, or under it."""
        return MARGIN - distance if way == DOWN else len(self.rows.rows) - MARGIN - 1 + distance

    def seen(self, spot: Spot, ways: Iterable[int] = (UP, DOWN)) -> list[Corner]:
        """The corners of the outer face that a vertex here could reach, nearest first for each way."""
        ends = (route.end for way in ways for route in self.rows.routes(self.source, spot, way))
        return [end for end in ends if end in self.position]

    def lookout(self, rows: Sequence[int] = ()) -> Node:
        """A new vertex, in the one of a few gaps that sees the most ends that it may use."""

        def worth(spot: Spot) -> int:
            return len({corner[:2] for corner in self.seen(spot)} - self.spared)

        best = max(self.spots(6, rows), key=worth)
        return self.rows.add_node(best if worth(best) else self.spots(1, [self.beyond(UP, 2)])[0])

    def offers(self, node: Node, ways: Iterable[int] = (UP, DOWN)) -> list[Route]:
        """The routes for one more edge at a node, in the outer face. None doubles an edge."""
        routes = (route for way in ways for route in self.rows.routes(self.source, self.rows.spot(node), way))
        return [route for route in routes if self._is_allowed(route)]

    def legs(self, node: Node, ways: Iterable[int] = (UP, DOWN)) -> list[Route]:
        return [route for route in self.offers(node, ways) if route.end.node in self.drawn]

    def add(self, routes: Sequence[Route], rank: Callable[[Route], int] = lambda _: 0) -> bool:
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

    def _is_allowed(self, route: Route) -> bool:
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
