"""From the solutions in the faces to a plan for the instance as it was given.

Every line of a solution says what lies left of what, and the ranks are any order that agrees with them all.
The pieces of a subdivided edge count as that edge. A vertex counts as a thin *box* in which all of its edges
end, and so does the short edge that a tied vertex was stretched to. The frame, the slit and the spikes are
ranked too, which passes the order on across them, and are then forgotten.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable
from graphlib import TopologicalSorter
from itertools import pairwise

from upe_ref.model.drawing import Edge
from upe_ref.model.numbers import Point, sweep_keys
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import NO_WALL, Arc, Node
from upe_ref.paper.curves import Routing, SweepLine, walled
from upe_ref.paper.stages import Attempt, RunResult, SetUp
from upe_ref.paper.unsplitting import SlitPosition, Unsplitting
from upe_ref.setup.strips import Decomposition, Gate

_FRAME_EDGES = 3


def plan(outcome: RunResult) -> Plan:
    """Of a yes that was found with all repairs."""
    planner = _Planner(outcome.set_up)
    for attempt in outcome.matching:
        planner.add(attempt)
    return planner.plan()


class _Planner:
    """Each step of the set-up keeps the order of the vertices and edges, and puts its new ones last."""

    def __init__(self, set_up: SetUp) -> None:
        self.given, self.prepared = given, prepared = set_up.given, set_up.prepared
        nodes, segments = len(given.skeleton.points), len(given.skeleton.segments)
        self.names = list(prepared.drawn.vertices)
        self.drawn = {name: node for node, name in enumerate(self.names[:nodes])}
        self.drawn |= {stem.head: self.drawn[stem.tail] for stem in prepared.drawn.edges[segments:]}
        self.missing = {name: node for node, name in enumerate(given.missing_vertices, nodes)}
        self.arcs: dict[Edge, list[Arc]] = defaultdict(list)
        pieces = iter(set_up.induced.missing_edges)
        moved = dict(zip(dict.fromkeys(set_up.induced.missing_edges), prepared.missing_edges, strict=True))
        for arc, (tail, head) in enumerate(given.missing_arcs, segments):
            for _ in range(2 if max(tail, head) < nodes else 1):
                self.arcs[moved[next(pieces)]].append(arc)
        self.left_of: TopologicalSorter[Hashable] = TopologicalSorter()
        self.places: dict[Node, tuple[SlitPosition, Point]] = {}
        self.hanging: dict[Hashable, Node] = {}
        """The vertex that each arc of a pendant lies beside."""

    def add(self, attempt: Attempt) -> None:
        curves, branch = Routing(attempt), attempt.branch
        face = curves.face
        copies = branch.copies if branch else {}
        vertices = self.drawn | {v: self.missing[v] for v in attempt.part if v in self.missing}
        vertices |= {copy: self.missing[vertex] for copy, vertex in copies.items()}
        slit = range(len(self.prepared.drawn.edges) + _FRAME_EDGES, len(attempt.face.origins))

        def items(item: Arc | Edge | str) -> list[Hashable]:
            if isinstance(item, Edge):
                edge = branch.edges.get(item) if branch else item
                return [*self.arcs[edge]] if edge else []
            if isinstance(item, str):
                return _box(vertices[item]) if item in vertices else []
            origin = face.origins[item]
            if origin < len(self.prepared.drawn.edges):
                return self._drawn(origin)
            return [(attempt, "slit" if origin in slit else origin)]

        lines = [line for strip in face.strips for line in curves.lines(strip)]
        lines += map(curves.line_through, face.missing)
        stages: dict[str, SlitPosition] = {}
        if branch:
            merger = Unsplitting(branch, curves)
            lines, stages = [part for line in lines for part in merger.lines(line)], merger.stages
            missing: SweepLine = [*face.missing, *face.instance.missing_edges]
            for item in missing:
                if host := merger.host_of(item):
                    node, own = vertices[host], items(item)
                    self.hanging |= dict.fromkeys(own, node)
                    is_left = merger.is_left(host)
                    self._chain(
                        [("core right", node), *own, ("right", node)]
                        if is_left
                        else [("left", node), *own, ("core left", node)]
                    )
        for line in lines:
            self._chain(found for item in line for found in items(item))
        skeleton = face.instance.skeleton
        for vertex, strip in curves.strip_of.items():
            if vertex in vertices:
                bottom = skeleton.points[skeleton.order[strip.bottom_level]]
                self.places[vertices[vertex]] = stages.get(vertex, (self.given.k + 1, 0)), bottom

    def plan(self) -> Plan:
        given = self.given
        for strip in Decomposition(self.prepared.skeleton).strips:
            lines: list[SweepLine] = [[strip.left_wall, strip.right_wall]]
            for row in (strip.bottom, strip.top):
                lines.append(walled(strip, row, [self.names[n] for n in row if not isinstance(n, Gate)]))
            for line in lines:
                self._chain(found for item in line if item != NO_WALL for found in self._drawn(item))
        for node in range(given.node_count):
            self._chain((what, node) for what in ("left", "core left", "node", "core right", "right"))
        for arc, ends in enumerate(given.arcs):
            for node in ends:
                if self.hanging.get(arc) != node:
                    self._chain([("core left", node), arc, ("core right", node)])
        rank = {item: place for place, item in enumerate(self.left_of.static_order())}
        arc_rank = tuple(rank[arc] for arc in range(len(given.arcs)))
        return Plan(self._rising(), arc_rank, tuple(rank["node", node] for node in range(given.node_count)))

    def _rising(self) -> tuple[tuple[Node, int], ...]:
        """A vertex lies just above the bottom of its strip. A row of ties counts from its lowest top."""
        tops = {node: self.prepared.drawn.vertices[name] for name, node in self.drawn.items()}
        points = [*tops.values(), *(point for _, point in self.places.values())]
        heights = dict(zip([*tops, *self.places], (key[0] for key in sweep_keys(points)), strict=True))
        highest_first = sorted(tops, key=heights.__getitem__, reverse=True)
        rows = sorted({self.given.skeleton.level[node]: heights[node] for node in highest_first}.values())
        order = sorted(self.places, key=lambda node: (self.places[node][0], heights[node]))
        return tuple((node, bisect_right(rows, heights[node])) for node in order)

    def _drawn(self, item: Arc | Edge | str) -> list[Hashable]:
        """What a vertex or a wall of the prepared drawing counts as."""
        if not isinstance(item, int):
            return _box(self.drawn[str(item)])
        is_stem = item >= len(self.given.skeleton.segments)
        return self._drawn(self.prepared.drawn.edges[item].tail) if is_stem else [item]

    def _chain(self, items: Iterable[Hashable]) -> None:
        for left, right in pairwise(items):
            self.left_of.add(right, left)


def _box(node: Node) -> list[Hashable]:
    return [("left", node), ("right", node)]
