"""Layers for the vertices of an upward planar drawing, and the order in each layer, that keep its embedding.

A tie runs from each source down along the edges on its left to the bottom of its face, and from each sink up
along the edges on its right to the top. That makes a planar st-graph (Di Battista and Tamassia, 1988), which
can be drawn on any layers in which its edges rise. Those that make the edges shortest in total are dual to a
flow (Gansner et al., 1993). Two things in one layer are in the order in which a depth-first search that keeps
left meets them.
"""

from collections import Counter, defaultdict
from itertools import pairwise

from upe_ref.model.drawing import Drawing
from upe_ref.model.skeleton import NO_WALL, Arc, Node, Skeleton

_FLOOR: Node = -1


class Layers:
    """Vertices and edges are numbered as in the drawing."""

    def __init__(self, drawing: Drawing) -> None:
        self._skeleton = skeleton = Skeleton(drawing)
        self._vertices = len(drawing.vertices)
        self.ends = [(skeleton.node_of[edge.tail], skeleton.node_of[edge.head]) for edge in drawing.edges]
        self._sources, sinks = self._tie_sources(), self._tie_sinks()
        segments = [*enumerate(skeleton.segments)]
        ties = [(tail, source) for arc, (tail, _) in segments for source in self._sources[arc]]
        self.layer = self._shortest(
            ties + [(sink, head) for arc, (_, head) in segments for sink in sinks[arc]]
        )

    def left_to_right(self) -> list[tuple[bool, int]]:
        """All edges as (True, edge) and all vertices as (False, vertex)."""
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

    def _tie_sources(self) -> dict[Arc, list[Node]]:
        """For NO_WALL and each segment, the sources tied to its tail just right of it, from left to right."""
        skeleton = self._skeleton
        along: dict[Arc, list[Node]] = defaultdict(list)
        for node in reversed(skeleton.order):
            incoming, outgoing = skeleton.incoming[node], skeleton.outgoing[node]
            passing = along.pop(outgoing[-1], []) if outgoing else []
            if incoming:
                along[incoming[-1]] = passing
            else:
                along[skeleton.left[node]] += [node, *passing]
        return along

    def _tie_sinks(self) -> dict[Arc, list[Node]]:
        """For each segment, the sinks tied to its head."""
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

    def _shortest(self, ties: list[tuple[Node, Node]]) -> list[int]:
        """Parallel edges rise by two layers or more, to have one in which to bend."""
        import networkx

        rise = dict.fromkeys(ties, 1) | {ends: min(count, 2) for ends, count in Counter(self.ends).items()}
        graph: networkx.DiGraph[Node] = networkx.DiGraph()
        graph.add_nodes_from(range(self._vertices), demand=0)
        for tail, head in self.ends:
            graph.nodes[tail]["demand"] -= 1
            graph.nodes[head]["demand"] += 1
        graph.add_weighted_edges_from((tail, head, -least) for (tail, head), least in rise.items())
        flow = networkx.network_simplex(graph)[1]
        graph.add_weighted_edges_from((h, t, least) for (t, h), least in rise.items() if flow[t][h])
        graph.add_weighted_edges_from((_FLOOR, vertex, 0) for vertex in range(self._vertices))
        depth = networkx.single_source_bellman_ford_path_length(graph, _FLOOR)
        return [-int(depth[vertex]) for vertex in range(self._vertices)]
