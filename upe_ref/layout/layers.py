"""Redrawing an upward planar drawing in layers, with the same embedding, when nothing has to stay in place.

This follows the steps of Sugiyama's method, except that the order within each layer is not searched for. It
comes from the embedding, and every later step keeps it, so nothing crosses. The exact sweep confirms that.

1. Augment the graph. An added edge runs to each source from the bottom of its face, along the edges on the
   source's left. Another runs from each sink to the top of its face, along the edges on the sink's right.
   With one vertex below everything and one above, that gives a planar st-graph, which can be drawn on any
   layers in which its edges rise (Di Battista and Tamassia, 1988).
2. Choose the layers that make the real edges shortest in total. This linear program is dual to a minimum cost
   flow (Gansner, Koutsofios, North and Vo, 1993), which networkx solves.
3. Give each edge a dummy vertex in every layer that it passes. The *items* of a layer, real and dummy, are in
   the order in which a depth-first search meets them if it always takes the leftmost edge first.
4. Sweep up and down, moving the items of each layer as near to the mean of their neighbours as their order
   and spacing allow. That is an isotonic regression, so a sweep takes linear time in the number of items.
5. Drop the bends that each edge can do without.
"""

from collections import Counter, defaultdict
from itertools import accumulate, pairwise
from math import inf
from statistics import fmean

from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import NO_WALL, Arc, Node, Skeleton

_VERTEX_ROOM, _DUMMY_ROOM = 32, 16
"""A vertex and a dummy each claim this much room on both sides, in units of the result."""

_LEAST_GAP = 10
"""Straightening an edge must leave this distance to its neighbours in each layer."""

_LEAST_LAYER_DISTANCE, _STEEPNESS = 48, 0.75
"""Layers are this far apart, or the second number times the mean width of a segment if that is more."""

_SWEEPS = 100
"""More sweeps would balance wide drawings a little better, and take longer."""

_MOST_SPANS = 100_000
"""A drawing whose edges would span more layers than this in total is left as it is."""

_ROOT: Node = -1


def layered(drawing: Drawing) -> Drawing:
    """Return a drawing of the same graph with the same embedding, in layers and with integer coordinates.

    >>> from upe_ref.model.drawing import Edge
    >>> points = {"a": Point(0, 0), "b": Point(7, 1), "c": Point(3, 90)}
    >>> path = Drawing(points, (Edge("a", "b"), Edge("b", "c")))
    >>> print(*layered(path).vertices.values())
    (0, 0) (0, 48) (0, 96)
    """
    graph, vertices = _AugmentedGraph(drawing), len(drawing.vertices)
    layer = graph.layers()
    if sum(layer[head] - layer[tail] for tail, head in graph.ends) > _MOST_SPANS:
        return drawing
    # The dummies are numbered after the vertices. A chain lists the items of one edge, with its two ends.
    chains = []
    for tail, head in graph.ends:
        passed = range(layer[tail] + 1, layer[head])
        chains.append([tail, *range(len(layer), len(layer) + len(passed)), head])
        layer += passed
    rows: dict[int, list[int]] = defaultdict(list)
    for is_edge, number in graph.left_to_right():
        for item in chains[number][1:-1] if is_edge else [number]:
            rows[layer[item]].append(item)
    x = _x_coordinates([rows[height] for height in sorted(rows)], chains, vertices)
    corners = _straighten(chains, [*rows.values()], x)
    width = fmean([abs(x[a] - x[b]) for chain in chains for a, b in pairwise(chain)] or [0])
    layer_distance = max(_LEAST_LAYER_DISTANCE, round(_STEEPNESS * width))

    def point(item: int) -> Point:
        return Point(round(x[item]), layer_distance * layer[item])

    edges = (
        e._replace(bends=tuple(map(point, c[1:-1]))) for e, c in zip(drawing.edges, corners, strict=True)
    )
    result = Drawing({name: point(i) for i, name in enumerate(drawing.vertices)}, tuple(edges))
    try:
        Skeleton(result)
    except DrawingError:
        return drawing
    return result


class _AugmentedGraph:
    """The graph of a drawing with the added edges of step 1. Vertices and edges keep their indices."""

    def __init__(self, drawing: Drawing) -> None:
        self._skeleton = skeleton = Skeleton(drawing)
        self._vertices = len(drawing.vertices)
        self.ends = [(skeleton.node_of[edge.tail], skeleton.node_of[edge.head]) for edge in drawing.edges]
        self._sources, sinks = self._attach_sources(), self._attach_sinks()
        segments = [*enumerate(skeleton.segments)]
        self._added = [(tail, source) for arc, (tail, _) in segments for source in self._sources[arc]]
        self._added += [(sink, head) for arc, (_, head) in segments for sink in sinks[arc]]

    def _attach_sources(self) -> dict[Arc, list[Node]]:
        """Map each segment to the sources whose added edges start at its tail, just to the right of it.

        The sources are listed from left to right. Those under NO_WALL hang on the vertex below everything.
        """
        skeleton = self._skeleton
        # Going down, each segment holds the added edges that are running along its right side.
        along: dict[Arc, list[Node]] = defaultdict(list)
        for node in reversed(skeleton.order):
            incoming, outgoing = skeleton.incoming[node], skeleton.outgoing[node]
            passing = along.pop(outgoing[-1], []) if outgoing else []
            if incoming:
                along[incoming[-1]] = passing
            else:
                along[skeleton.left[node]] += [node, *passing]
        return along

    def _attach_sinks(self) -> dict[Arc, list[Node]]:
        """Map each segment to the sinks whose added edges end at its head, just to the left of it."""
        skeleton, right_of = self._skeleton, {NO_WALL: NO_WALL}
        along: dict[Arc, list[Node]] = defaultdict(list)
        for node in skeleton.order:
            left, incoming, outgoing = skeleton.left[node], skeleton.incoming[node], skeleton.outgoing[node]
            right = right_of[incoming[-1] if incoming else left]
            right_of.update(pairwise([left, *outgoing, right]))
            passing = along.pop(incoming[0], []) if incoming else []
            if outgoing:
                along[outgoing[0]] = passing
            else:
                along[right] += [node, *passing]
        return along

    def layers(self) -> list[int]:
        """Return the layer of each vertex, so that all edges rise and the real ones are shortest."""
        import networkx

        # Parallel edges rise by two layers or more, so that they have one in which to bend.
        rise = dict.fromkeys(self._added, 1) | {ends: min(n, 2) for ends, n in Counter(self.ends).items()}
        graph: networkx.DiGraph[Node] = networkx.DiGraph()
        graph.add_nodes_from(range(self._vertices), demand=0)
        for tail, head in self.ends:
            graph.nodes[tail]["demand"] -= 1
            graph.nodes[head]["demand"] += 1
        graph.add_weighted_edges_from((tail, head, -least) for (tail, head), least in rise.items())
        flow = networkx.network_simplex(graph)[1]
        # The distances in the residual graph of an optimal flow are an optimal solution of the dual.
        graph.add_weighted_edges_from((h, t, least) for (t, h), least in rise.items() if flow[t][h])
        graph.add_weighted_edges_from((_ROOT, vertex, 0) for vertex in range(self._vertices))
        depth = networkx.single_source_bellman_ford_path_length(graph, _ROOT)
        return [-int(depth[vertex]) for vertex in range(self._vertices)]

    def left_to_right(self) -> list[tuple[bool, int]]:
        """List the edges as (True, index) and the vertices as (False, index), in the order of step 3."""
        skeleton, met = self._skeleton, {}
        stack = [(False, source) for source in self._sources[NO_WALL][::-1]]
        while stack:
            is_edge, number = item = stack.pop()
            if item not in met:
                met[item] = True
                if is_edge:
                    stack.append((False, self.ends[number][1]))
                    continue
                for arc in skeleton.outgoing[number][::-1]:
                    stack += [(False, source) for source in self._sources[arc][::-1]]
                    stack.append((True, skeleton.edge_of[arc]))
        return [*met]


def _x_coordinates(rows: list[list[int]], chains: list[list[int]], vertices: int) -> list[float]:
    """Return the x of every item (step 4).

    An item's offset is its x when the row is packed tightly. The spacing holds if x less the offset never
    falls along the row.
    """
    x, offsets = [0.0] * sum(map(len, rows)), []
    neighbours: list[list[int]] = [[] for _ in x]
    for one, other in (pair for chain in chains for pair in pairwise(chain)):
        neighbours[one].append(other)
        neighbours[other].append(one)
    for row in rows:
        rooms = [_VERTEX_ROOM if item < vertices else _DUMMY_ROOM for item in row]
        offsets.append([*accumulate((a + b for a, b in pairwise(rooms)), initial=0)])
        for item, offset in zip(row, offsets[-1], strict=True):
            x[item] = offset - offsets[-1][-1] / 2
    for sweep in range(_SWEEPS):
        for row, packed in [*zip(rows, offsets, strict=True)][:: -1 if sweep % 2 else 1]:
            targets = [[x[other] for other in neighbours[item] or [item]] for item in row]
            samples = [(sum(t) - len(t) * offset, len(t)) for t, offset in zip(targets, packed, strict=True)]
            for item, shift, offset in zip(row, _isotonic_regression(samples), packed, strict=True):
                x[item] = shift + offset
    return x


def _isotonic_regression(samples: list[tuple[float, int]]) -> list[float]:
    """Return the sequence that never falls and is nearest to some means, each given as a sum and a count.

    This is the algorithm of pooling adjacent violators.

    >>> _isotonic_regression([(1, 1), (5, 1), (3, 1)])
    [1.0, 4.0, 4.0]
    """
    pools: list[tuple[float, int, int]] = []
    for total, count in samples:
        size = 1
        while pools and pools[-1][0] * count > total * pools[-1][1]:
            more = pools.pop()
            total, count, size = total + more[0], count + more[1], size + more[2]
        pools.append((total, count, size))
    return [total / count for total, count, size in pools for _ in range(size)]


def _straighten(chains: list[list[int]], rows: list[list[int]], x: list[float]) -> list[list[int]]:
    """Return the corners of each chain, and move its other dummies onto the segments between them (step 5).

    From each corner, a chain goes to the farthest item that it can reach in a straight line.
    """
    left = {b: a for row in rows for a, b in pairwise(row)}
    right = {a: b for b, a in left.items()}

    def corners_of(chain: list[int]) -> list[int]:
        corners, start = [chain[0]], 0
        while start < len(chain) - 1:
            # A line from the corner clears all layers so far if it moves between low and high per layer.
            origin, low, high, reach = x[chain[start]], -inf, inf, 1
            for rise, item in enumerate(chain[start + 1 :], 1):
                if low <= (x[item] - origin) / rise <= high:
                    reach = rise
                low = max(low, (x[left[item]] + _LEAST_GAP - origin) / rise) if item in left else low
                high = min(high, (x[right[item]] - _LEAST_GAP - origin) / rise) if item in right else high
            for rise in range(1, reach):
                x[chain[start + rise]] = origin + (x[chain[start + reach]] - origin) * rise / reach
            start += reach
            corners.append(chain[start])
        return corners

    # There are two passes, since straightening one chain may clear the way for an earlier one.
    for chain in chains:
        corners_of(chain)
    return [corners_of(chain) for chain in chains]
