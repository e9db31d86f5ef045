"""A local search that lowers the cost of a scene.

The search runs in rounds. Each round tries three kinds of move everywhere, and keeps a move only if it lowers
the cost.

    reinsert    removes a few vertices with their edges and draws them afresh, as in "ruin and recreate"
                (Schrimpf et al., 2000). Only this move can take a vertex to another face.
    reroute     gives one edge fewer bends, one bend more, or a new route that A* has found.
    nudge       moves one node by small steps in eight directions, which is a compass search.

A move looks only at what is near it, so a round costs about as much as the movable part is large. The search
ends when a round saves little, or when a fixed amount of counted work is spent. It finds a local optimum,
with no guarantee of quality.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count, product
from math import inf
from operator import itemgetter
from random import Random

from upe_ref.layout.scene import (
    HIGH_COST,
    LENGTH_COST,
    HeightLimit,
    MovableGraph,
    Polyline,
    Position,
    RoutingGraph,
    Scene,
    SceneEdge,
    SceneNode,
    Snapshot,
    Subgraph,
    natural_distance,
)
from upe_ref.model.budget import NEVER, Deadline

_LEAST_GAIN = 0.004
"""A move must save this much, so that the search comes to rest."""

_MOST_ROUNDS = 30
_WORTHWHILE = 0.03
"""A round counts as a success if it saved this much for each movable vertex and edge."""

_PATIENCE = 5
"""While little work has been spent, this many rounds in a row may fail, since each draws new positions."""

_LARGEST_SUBGRAPH = 6
"""At most this many vertices are reinserted together. More would seldom all find good positions."""

_NUDGE_STEPS = (1 / 3, 1 / 10, 1 / 32)
"""Each round nudges every node with these steps, in natural lengths, from coarse to fine."""

_FIRST_NUDGE = 1 / 4
"""A reinserted node is nudged with this step before the reinsertion is judged."""

_COMPASS = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)]
_MOST_STEPS = 4
"""A nudge takes at most this many steps in one direction."""

_ALLOWED_FACTOR, _ALLOWED_EXTRA = 1.15, 2.0
"""Before it is nudged, a reinserted subgraph may cost the factor times its former cost, plus the extra."""

_ORDER_NOISE = 2
"""Vertices go back in the order of their present neighbours, each count raised at random by up to 200%."""

_BEST_IN_NEED, _RANDOM_IN_NEED = 4, 6
"""While every position has a high cost, this many of the best are routed, and then this many at random. The
estimate from straight edges says little about a face that can be reached only by a long way round."""

_REROUTING_GAIN = 0.3
"""A* looks only for a route that saves this much, which lets it give up early."""

_CORNER_CUTS = (0.25, 0.5)
"""A bend is tried as two bends, at these fractions of the way to its neighbours."""

_MOST_EXTENSION = 8
"""Two bends may merge where their outer segments meet, if the first grows by less than this factor."""

_BEND_PRECISION = 1 / 16
"""A new bend is rounded to this fraction of the natural length."""


def improve(graph: MovableGraph, work: int, patient_work: int, deadline: Deadline = NEVER) -> None:
    """Lower the cost of the scene within the given work. The movable graph is present before and after.

    Once ``patient_work`` is spent, the first round that fails ends the search.
    """
    scene, rng, failures = graph.scene, Random(0), 0
    scene.most_work, patient_until = scene.work + work, scene.work + patient_work
    for _ in range(_MOST_ROUNDS):
        saved = 0.0
        for saving in _round(graph, rng):
            if scene.work > scene.most_work or deadline.passed():
                failures = _PATIENCE
                break
            saved += saving
        else:
            failures = 0 if saved > _WORTHWHILE * graph.whole.size else failures + 1
        if failures >= (1 if scene.work > patient_until else _PATIENCE):
            break
    scene.most_work = inf


def _round(graph: MovableGraph, rng: Random) -> Iterator[float]:
    """Try every kind of move everywhere, and yield what each saved. The caller may stop after any move."""
    yield from _drop_bends(graph)
    for subgraph in _subgraphs(graph, rng):
        yield _reinsert(graph, subgraph, rng)
    for edge in graph.whole.edges:
        yield reroute(graph.scene, edge, search=True)
    for step in _NUDGE_STEPS:
        for node in graph.whole.nodes():
            yield _nudge(graph.scene, node, step)
    yield from _drop_bends(graph)


def _drop_bends(graph: MovableGraph) -> Iterator[float]:
    return (reroute(graph.scene, edge, search=False) for edge in graph.whole.edges if len(edge.nodes) > 2)


def _subgraphs(graph: MovableGraph, rng: Random) -> Iterator[Subgraph]:
    """Yield the whole if it is small, a part of each component, each vertex, and each with a neighbour."""
    vertices = graph.whole.vertices
    if len(vertices) <= _LARGEST_SUBGRAPH:
        yield graph.whole
    for component in graph.components():
        if 1 < len(component[:_LARGEST_SUBGRAPH]) < len(vertices):
            yield graph.subgraph(component[:_LARGEST_SUBGRAPH])
    for vertex in vertices:
        yield graph.subgraph([vertex])
        if edges := graph.edges_at[vertex]:
            edge = edges[int(rng.random() * len(edges))]
            if edge.other_end(vertex) in graph.edges_at:
                yield graph.subgraph([edge.tail, edge.head])


# Reinserting vertices.


def _reinsert(graph: MovableGraph, subgraph: Subgraph, rng: Random) -> float:
    """Draw a present subgraph afresh, keep the result if it costs less, and return the saving."""
    scene, snapshot = graph.scene, Snapshot(subgraph)
    subgraph.remove(scene)
    before = subgraph.cost(scene)
    if draw_greedily(graph, subgraph, rng, _ALLOWED_FACTOR * before + _ALLOWED_EXTRA):
        for node in subgraph.nodes():
            _nudge(scene, node, _FIRST_NUDGE)
        for edge in subgraph.edges:
            if len(edge.nodes) > 2:
                reroute(scene, edge, search=False)
            for step, bend in product(scene.bend_steps, edge.nodes[1:-1]):
                _nudge(scene, bend, step)
        subgraph.remove(scene)
        if (after := subgraph.cost(scene)) < before - _LEAST_GAIN:
            subgraph.insert(scene)
            return before - after
    snapshot.restore()
    subgraph.insert(scene)
    return 0.0


def draw_greedily(graph: MovableGraph, subgraph: Subgraph, rng: Random, limit: float) -> bool:
    """Draw an absent subgraph, insert it if it costs less than the limit, and tell whether it does.

    The vertices are taken one at a time. Each goes to the best of the positions that the scene proposes,
    together with its edges to the vertices that are present by then.
    """
    scene, absent = graph.scene, dict.fromkeys(subgraph.vertices)
    mark = scene.mark()
    while absent and limit > 0:
        ready = {v: [e for e in graph.edges_at[v] if e.other_end(v) not in absent] for v in absent}
        vertex = max(absent, key=lambda vertex: len(ready[vertex]) * (1 + _ORDER_NOISE * rng.random()))
        floor, roof = (_height_limit(graph, vertex, absent, sign) for sign in (-1, 1))
        positions = scene.candidates(vertex, [e.other_end(vertex) for e in ready[vertex]], floor, roof, rng)
        del absent[vertex]
        estimates = _estimates(scene, vertex, positions, ready[vertex], limit)
        others = [each for each in estimates[_BEST_IN_NEED:] if each[0] < HIGH_COST]
        estimates[_BEST_IN_NEED:] = rng.sample(others, min(len(others), _RANDOM_IN_NEED))
        limit -= _push_at_best(scene, vertex, estimates, ready[vertex], limit)
    rest = [e for e in subgraph.edges if e.tail not in subgraph.vertices and e.head not in subgraph.vertices]
    fits = limit > 0 and _push_edges(scene, rest, limit) < limit
    scene.rewind(mark)
    if fits:
        subgraph.insert(scene)
    return fits


def _height_limit(
    graph: MovableGraph, vertex: SceneNode, absent: dict[SceneNode, None], sign: int
) -> HeightLimit:
    """Return the limit above a vertex (for the sign 1) or below it (for -1).

    That is the nearest height of a present vertex that a directed path through absent vertices reaches,
    together with the length of the longest such path.
    """
    nearest, depths, waiting = (inf, -1), {vertex: 1}, [vertex]
    for node in waiting:
        for edge in graph.edges_at[node]:
            near, far = (edge.tail, edge.head)[::sign]
            if near is node and far not in absent:
                nearest = min(nearest, (sign * far.y, -depths[node]))
            elif near is node and depths.get(far, 0) <= depths[node] < len(absent):
                depths[far] = depths[node] + 1
                waiting.append(far)
    return HeightLimit(sign * nearest[0], -nearest[1])


def _estimates(
    scene: Scene, vertex: SceneNode, positions: list[Position], edges: list[SceneEdge], limit: float
) -> list[tuple[float, Position]]:
    """Return the positions that seem best from straight edges, each after its estimate, the best first."""
    mark, most = scene.mark(), scene.routed_positions if limit < HIGH_COST else len(positions)
    estimates: list[tuple[float, Position]] = []
    for position in positions:
        vertex.move(position)
        worst = estimates[-1][0] if len(estimates) == most else limit
        if (estimate := scene.push_node(vertex)) < worst:
            estimate += scene.estimate(edges, worst - estimate)
        scene.rewind(mark)
        if estimate < worst:
            estimates = sorted([*estimates, (estimate, position)], key=itemgetter(0))[:most]
    return estimates


def _push_at_best(
    scene: Scene,
    vertex: SceneNode,
    estimates: list[tuple[float, Position]],
    edges: list[SceneEdge],
    limit: float,
) -> float:
    """Push the vertex and its edges where they cost least, and return that cost, or infinity at the limit."""
    mark, best, star = scene.mark(), None, Subgraph([vertex], edges)
    for index, (estimate, position) in enumerate(estimates):
        if index >= scene.routed_positions and limit < HIGH_COST:
            break
        if estimate >= limit:
            continue
        vertex.move(position)
        cost = scene.push_node(vertex)
        if (cost := cost + _push_edges(scene, edges, limit - cost)) < limit:
            best, limit = Snapshot(star), cost
        scene.rewind(mark)
    if not best:
        return inf
    # The cost is known, so the items go on the stacks without being judged again.
    best.restore()
    scene.trial_nodes += star.nodes()
    scene.trial_segments += star.segments(scene)
    return limit


def _push_edges(scene: Scene, edges: list[SceneEdge], limit: float) -> float:
    """Push the edges that do well straight, then route and push the others, and return the total cost."""
    cost, blocked = 0.0, []
    for edge in edges:
        mark = scene.mark()
        straight = scene.push_segment(edge.tail, edge.head, edge)
        if straight < scene.straight_enough + LENGTH_COST * natural_distance(edge.tail, edge.head):
            cost += straight
            edge.nodes = [edge.tail, edge.head]
        else:
            scene.rewind(mark)
            blocked.append((edge, straight))
    for edge, straight in blocked:
        if cost >= limit:
            return inf
        found = route(scene, scene.routing_graph(edge, thorough=False), min(limit - cost, straight))
        edge.nodes = found or [edge.tail, edge.head]
        cost += scene.push_polyline(edge.nodes, edge)
    return cost


# Rerouting an edge.


def reroute(scene: Scene, edge: SceneEdge, *, search: bool) -> float:
    """Try a present edge with fewer bends, and return the saving.

    With ``search``, the edge is also tried with one bend more, and on a new route.
    """
    scene.remove_edge(edge)
    before = best = scene.polyline_cost(edge.nodes, edge)

    def adopt_if_better(polyline: Polyline | None) -> bool:
        nonlocal best
        if polyline and (cost := scene.polyline_cost(polyline, edge, best)) < best - _LEAST_GAIN:
            best, edge.nodes = cost, polyline
            return True
        return False

    while any(map(adopt_if_better, _with_fewer_bends(scene, edge.nodes))):
        pass
    if search:
        any(map(adopt_if_better, _with_a_corner_cut(scene, edge.nodes)))
        if best > LENGTH_COST * natural_distance(edge.tail, edge.head) + scene.bend_cost:
            adopt_if_better(route(scene, scene.routing_graph(edge, thorough=True), best - _REROUTING_GAIN))
    scene.insert_edge(edge)
    return before - best


def _with_a_corner_cut(scene: Scene, polyline: Polyline) -> list[Polyline]:
    options = []
    for i, cut in product(range(1, len(polyline) - 1), _CORNER_CUTS):
        x, y, precision = polyline[i].x, polyline[i].y, polyline[i].unit * _BEND_PRECISION
        bends = [
            SceneNode(*scene.position(x + cut * (to.x - x), y + cut * (to.y - y), precision))
            for to in (polyline[i - 1], polyline[i + 1])
        ]
        options.append([*polyline[:i], *bends, *polyline[i + 1 :]])
    return options


def _with_fewer_bends(scene: Scene, polyline: Polyline) -> list[Polyline]:
    """Return the polyline without any bends, without one bend, and with one bend in the place of two."""
    options = [[polyline[0], polyline[-1]]] if len(polyline) > 3 else []
    options += [polyline[:i] + polyline[i + 1 :] for i in range(1, len(polyline) - 1)]
    for i in range(1, len(polyline) - 2):
        # The bends b and c merge at their midpoint, or where the lines ab and cd meet.
        a, b, c, d = polyline[i - 1 : i + 3]
        points = [((b.x + c.x) / 2, (b.y + c.y) / 2)]
        if determinant := (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x):
            along = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) / determinant
            if 1 < along < _MOST_EXTENSION:
                points.append((a.x + (b.x - a.x) * along, a.y + (b.y - a.y) * along))
        for x, y in points:
            merged = SceneNode(*scene.position(x, y, b.unit * _BEND_PRECISION))
            options.append([*polyline[:i], merged, *polyline[i + 2 :]])
    return options


def route(scene: Scene, graph: RoutingGraph, limit: float) -> Polyline | None:
    """Find a polyline for an edge that is not present, which is likely to cost less than the limit.

    This is A* with lazy evaluation. A segment enters the queue with only the cost of its length. Its true
    cost is worked out when it reaches the front, and it then enters again. Each segment is judged by itself,
    so the angles between segments are not counted.
    """
    edge, tickets, evaluated = graph.edge, count(1), 0
    predecessor: dict[SceneNode, SceneNode] = {}
    # An entry holds the estimated total, a ticket that breaks ties, the cost so far, a waypoint, the waypoint
    # before it, and whether the cost includes the segment between those two.
    queue = [(0.0, 0, 0.0, edge.tail, edge.tail, True)]
    while queue and evaluated < graph.most_segments:
        estimate, _, cost, waypoint, before, is_evaluated = heappop(queue)
        if estimate >= limit:
            break
        if waypoint in predecessor or not graph.is_open(waypoint):
            continue
        if not is_evaluated:
            evaluated += 1
            cost += scene.polyline_cost([before, waypoint], edge)
            if cost < limit:
                cost += graph.waypoint_cost(waypoint)
                heappush(
                    queue, (cost + graph.estimate(waypoint), next(tickets), cost, waypoint, before, True)
                )
            continue
        predecessor[waypoint] = before
        if waypoint is edge.head:
            path = [waypoint]
            while path[-1] is not edge.tail:
                path.append(predecessor[path[-1]])
            return graph.simplified(path[::-1])
        for other, extra in graph.successors(waypoint):
            scene.work += 15
            if other not in predecessor:
                total = cost + extra + LENGTH_COST * natural_distance(waypoint, other) + graph.estimate(other)
                heappush(queue, (total, next(tickets), cost + extra, other, waypoint, False))
    return None


def pulled_tight(scene: Scene, polyline: Polyline, edge: SceneEdge) -> Polyline:
    """Return the polyline without the bends that do not pay, in linear time. The edge must not be present."""
    kept, costs = [polyline[0]], [0.0]  # Each cost is that of the segment that ends at the kept node.
    for node in polyline[1:]:
        cost = scene.polyline_cost([kept[-1], node], edge)
        while (
            len(kept) > 1
            and (shortcut := scene.polyline_cost([kept[-2], node], edge)) < costs[-1] + cost + scene.bend_cost
        ):
            del kept[-1], costs[-1]
            cost = shortcut
        kept.append(node)
        costs.append(cost)
    return kept


# Nudging a node.


class NodeTrial:
    """One node that has been removed with its segments, to be tried at other positions until ``finish``."""

    def __init__(self, scene: Scene, node: SceneNode) -> None:
        self._scene, self._node = scene, node
        self._segments = list(node.segments)
        scene.remove([node], self._segments)
        self._first = self._best = self._cost(inf)

    def move(self, position: Position, gain: float) -> bool:
        """Move the node if that saves more than the gain, which may be negative. Tell whether it moved."""
        former = self._node.position
        self._node.move(position)
        if (cost := self._cost(self._best - gain)) < self._best - gain:
            self._best = cost
            return True
        self._node.move(former)
        return False

    def finish(self) -> float:
        """Insert the node where it now is, and return what was saved."""
        scene = self._scene
        scene.insert([self._node], [scene.segment(s.tail, s.head, s.edge) for s in self._segments])
        return self._first - self._best

    def _cost(self, limit: float) -> float:
        scene, mark = self._scene, self._scene.mark()
        total = scene.push_node(self._node)
        for segment in self._segments:
            total += scene.push_segment(segment.tail, segment.head, segment.edge) if total < limit else inf
        scene.rewind(mark)
        return total


def _nudge(scene: Scene, node: SceneNode, fraction: float) -> float:
    """Move a node downhill in steps of this fraction of the natural length, and return the saving."""
    trial = NodeTrial(scene, node)
    moved: set[tuple[int, int]] = set()
    for dx, dy in _COMPASS:
        if dx and dy and moved:  # The diagonals are tried only if no axis helped.
            break
        for _ in range(0 if (-dx, -dy) in moved else _MOST_STEPS):
            step = fraction * node.unit
            if not trial.move(scene.position(node.x + dx * step, node.y + dy * step, step / 2), _LEAST_GAIN):
                break
            moved.add((dx, dy))
    return trial.finish()
