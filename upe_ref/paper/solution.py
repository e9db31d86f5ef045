"""From the tables of a yes to a drawing. The paper does this inside its proofs; the method here is ours.

The result is a ``Plan``: a vertical order of the vertices and a left-to-right order of the edges, from which
the package ``witness`` computes coordinates. The plan is made in four stages, in time polynomial in the size
of the streamlined faces:

1. ``Routing`` follows the combinations in the tables back from the root, and finds the curves in one face.
2. ``Unsplitting`` turns the curves of a branch into curves in the outer face.
3. ``plan`` undoes streamlining and Steps 1 to 3, and puts the faces together.
4. ``stacked`` puts the components of G together.

The stages pass on *sweep lines*: lists of what a horizontal line meets in a strip, from left to right. All of
this needs a run with every repair.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from graphlib import TopologicalSorter
from itertools import groupby, pairwise, product
from typing import NamedTuple

from upe_ref.instance import Instance
from upe_ref.model.drawing import Edge
from upe_ref.model.numbers import Point, sweep_keys
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import NO_WALL, Arc, Node
from upe_ref.paper.algorithm import Attempt, RunResult, SetUp
from upe_ref.paper.repairs import REPAIRED
from upe_ref.paper.s4_strips import StripRow
from upe_ref.paper.s5_records import GateWord, Letter, letter_of
from upe_ref.paper.s6_program import final_record
from upe_ref.paper.s6_transitions import Combination, transition_at
from upe_ref.paper.s7_outer import FRAME_EDGES, Branch
from upe_ref.setup.strips import Decomposition, Gate, Strip

SweepLine = list[Arc | Edge | str]
"""The drawn edges (by number), missing edges and vertices on a horizontal line, from left to right."""


# Stage 1: the curves in one face


class GateThread(NamedTuple):
    """One occurrence of a letter in a word. It stands for a *thread* of curves that run side by side."""

    where: Gate | tuple[Strip, str]
    """The gate that has the word, or the strip and the corner that have it."""
    place: int
    letter: Letter


class Routing:
    """The places of the missing vertices and the courses of the missing edges, for a successful attempt.

    Going down the tree gives one record for each strip, and so a word on each gate and at each corner. In a
    strip, the threads of the bottom are joined to those of the top just as the checks matched the words.
    Each missing edge then follows the threads from a missing end until it finds its other end.
    """

    def __init__(self, attempt: Attempt) -> None:
        self.face = face = attempt.tree.face
        self.strip_of: dict[str, Strip] = {}
        """The strip in which each missing vertex lies."""
        self._words: dict[Gate | tuple[Strip, str], GateWord] = defaultdict(tuple)
        """The word on each gate and at each corner, always from left to right."""
        self._above: dict[GateThread, list[GateThread]] = defaultdict(list)
        self._below: dict[GateThread, list[GateThread]] = defaultdict(list)
        self._edges: dict[GateThread, list[Edge]] = defaultdict(list)
        """The missing edges that use each thread, from left to right. A thread may stay unused."""
        self._choose_records(attempt)
        placed_in = {strip: vertex for vertex, strip in self.strip_of.items()}
        for strip in face.strips:
            self._join(strip, placed_in.get(strip))
        unrouted = set(face.instance.missing_edges)
        for vertex, strip in self.strip_of.items():
            self._follow(vertex, self._threads(strip, strip.top), self._above, unrouted)
            self._follow(vertex, self._threads(strip, strip.bottom), self._below, unrouted)
        if unrouted:
            raise AssertionError(f"the records do not route {min(unrouted)}")

    def lines(self, strip: Strip) -> Iterator[SweepLine]:
        """Yield four sweep lines of a strip: along its bottom and its top, and just inside each."""
        for row in (strip.bottom, strip.top):
            items: SweepLine = []
            for item in row:
                if isinstance(item, Gate):
                    items += self._edges_on(self._threads(strip, [item]))
                else:
                    items.append(self.face.names[item])
            yield _with_walls(strip, row, items)
            yield [strip.left_wall, *self._edges_on(self._threads(strip, row)), strip.right_wall]

    def line_through(self, vertex: str) -> SweepLine:
        """Return the sweep line at the height of a missing vertex."""
        strip = self.strip_of[vertex]
        rows = (self._threads(strip, row) for row in (strip.bottom, strip.top))
        threads = next(row for row in rows if any(vertex in thread.letter for thread in row))
        line: SweepLine = [strip.left_wall]
        for is_own, run in groupby(threads, lambda thread: vertex in thread.letter):
            line += [vertex] if is_own else self._edges_on(list(run))
        return [*line, strip.right_wall]

    def _choose_records(self, attempt: Attempt) -> None:
        """Go from the final record to the leaves, and note the words and the places of the vertices."""
        chosen = {attempt.tree.subtrees[-1]: final_record(attempt.tree)}
        for region in reversed(attempt.tree.subtrees):
            record, step = chosen[region], transition_at(region, REPAIRED)
            children, corner_word = attempt.tables[region][record] or Combination((record,))
            chosen.update((child, own) for child, own in zip(step.children, children, strict=True) if child)
            direction = 1 if region.is_below else -1
            self._words[region.gate] = record.word[::direction]
            self._words[region.strip, step.corner] = corner_word[::direction]
            for vertex in record.placed.difference(*(child.placed for child in children)):
                self.strip_of[vertex] = region.strip

    def _threads(self, strip: Strip, row: StripRow) -> list[GateThread]:
        """Return the threads at the gates and the corner of a row, from left to right."""
        places = [item if isinstance(item, Gate) else (strip, self.face.names[item]) for item in row]
        return [GateThread(where, *entry) for where in places for entry in enumerate(self._words[where])]

    def _edges_on(self, threads: Sequence[GateThread]) -> list[Edge]:
        return [edge for thread in threads for edge in self._edges[thread]]

    def _join(self, strip: Strip, vertex: str | None) -> None:
        """Join the threads of a strip's bottom to those of its top. ``vertex`` is placed in the strip.

        Without the letters of that vertex, both rows merge to the same word, so their runs of equal letters
        correspond. Where two such runs differ in length, one of them is a single thread, which forks.
        """
        rows = (
            [t for t in self._threads(strip, row) if vertex not in t.letter]
            for row in (strip.bottom, strip.top)
        )
        bottom, top = ([list(run) for _, run in groupby(row, lambda thread: thread.letter)] for row in rows)
        for lows, highs in zip(bottom, top, strict=True):
            pairs = zip(lows, highs, strict=True) if len(lows) == len(highs) else product(lows, highs)
            for low, high in pairs:
                self._above[low].append(high)
                self._below[high].append(low)

    def _follow(
        self,
        vertex: str,
        row: list[GateThread],
        onward: dict[GateThread, list[GateThread]],
        unrouted: set[Edge],
    ) -> None:
        """Route the edges that leave a vertex through one row of its strip, either upward or downward.

        The search is depth first from the left, so edges that share a thread are found in their order on it.
        """
        links = {letter_of(self.face, link): link for link in self.face.links}
        stack = [thread for thread in reversed(row) if vertex in thread.letter]
        before: dict[GateThread, GateThread | None] = dict.fromkeys(stack)
        while stack:
            thread = stack.pop()
            new = [after for after in reversed(onward[thread]) if after not in before]
            before.update(dict.fromkeys(new, thread))
            stack += new
            if isinstance(thread.where, Gate):  # A link's thread stops at the strip of its other end.
                edge = None if onward[thread] else links.get(thread.letter)
            else:
                edge = self.face.leg_between[thread.where[1], vertex]
            if edge is not None and edge in unrouted:  # The tables may route a leg twice; we draw it once.
                unrouted.remove(edge)
                passed: GateThread | None = thread
                while passed:
                    self._edges[passed].append(edge)
                    passed = before[passed]


def _with_walls(strip: Strip, row: StripRow, items: SweepLine) -> SweepLine:
    """Add to the line along a row those walls of the strip that do not end at the row's vertex."""
    is_open = [bool(row) and isinstance(row[end], Gate) for end in (0, -1)]
    return [*[strip.left_wall] * is_open[0], *items, *[strip.right_wall] * is_open[1]]


# Stage 2: from a branch back to the outer face

SlitPosition = tuple[int, int]
"""The place of a missing vertex along the slit, which takes precedence over its height.

The first number is i for the vertex A_i of tau, for its pendants, and for the other vertices between A_i and
A_(i+1). The second is -1 for a pendant below A_i, 0 for A_i, 1 for a pendant above it, and 2 for the others.
"""


class Unsplitting:
    """Merges the two copies of each vertex of tau, as in Lemma 44 with the repair of gap 7.

    The two sides of the slit are stretched until the copies of each vertex are level. What lies in the
    triangle between a copy and its two posts is attached to that copy alone. We call it a *pendant*. It is
    shrunk, and put beside the merged vertex on the other side. proofs_notes/outer-face.md has the proof.
    """

    def __init__(self, branch: Branch, routing: Routing) -> None:
        self._branch, self._routing = branch, routing
        self.host: dict[str, str] = {}
        """For each vertex of a pendant, the copy that it is attached to."""
        self.positions: dict[str, SlitPosition] = {}
        """The position of each missing vertex that lies lower than all of H."""
        face, strip_of, skeleton = routing.face, routing.strip_of, routing.face.instance.skeleton
        self._lowest = branch.face.instance.drawn.edges[-1].head  # The slit's last edge ends at t.
        level = skeleton.level[skeleton.node_of[self._lowest]]
        low = [vertex for vertex in face.missing if strip_of[vertex].bottom_level < level]
        passed = {True: 0, False: 0}  # How many copies have been seen on the left and on the right.
        for vertex in sorted(low, key=lambda vertex: strip_of[vertex].bottom_level):
            is_left, line = self.is_left(vertex), routing.line_through(vertex)
            # A vertex is in a pendant if an edge at a post passes it on the side away from the slit.
            outside = line[: line.index(vertex)] if is_left else line[line.index(vertex) :]
            fence = [
                e for e in outside if isinstance(e, Edge) and not {e.tail, e.head}.isdisjoint(branch.posts)
            ]
            if vertex in branch.copies:
                passed[is_left] += 1
                self.positions[vertex] = passed[is_left], 0
            elif fence:
                host = self.host[vertex] = face.missing_end(fence[0])
                is_above = host in self.positions
                self.positions[vertex] = (passed[is_left], 1) if is_above else (passed[is_left] + 1, -1)
            else:
                self.positions[vertex] = passed[is_left], 2

    def is_left(self, vertex: str) -> bool:
        """Say whether a vertex that is lower than all of H lies left of the slit.

        On the right, the left wall of its strip is the slit itself or a spike to the right of the slit.
        """
        skeleton = self._routing.face.instance.skeleton
        slit = self._branch.face.instance.drawn.vertices[self._lowest]
        ends = (skeleton.points[node] for node in skeleton.segments[self._routing.strip_of[vertex].left_wall])
        return any(end.x * slit.w < slit.x * end.w for end in ends)

    def host_of(self, item: object) -> str | None:
        """Return the copy whose pendant holds a vertex or an edge, or None if no pendant holds it."""
        if isinstance(item, Edge):
            return self.host.get(item.tail) or self.host.get(item.head)
        return self.host.get(item) if isinstance(item, str) else None

    def lines(self, line: SweepLine) -> Iterator[SweepLine]:
        """Split a sweep line in two: the line without pendants, and the line of the pendant."""
        rest = [item for item in line if not self.host_of(item)]
        copy = next((item for item in rest if isinstance(item, str) and item in self._branch.copies), None)
        # A merged vertex lies on the slit, so the slit no longer passes beside it.
        yield rest if copy is None else rest[:-1] if self.is_left(copy) else rest[1:]
        yield [item for item in line if self.host_of(item)]


# Stage 3: a plan for the instance as it was given


def plan(result: RunResult) -> Plan:
    """Return a plan for a yes that was found with all repairs."""
    planner = _Planner(result.set_up)
    for attempt in result.matching:
        planner.add(attempt)
    return planner.plan()


class _Planner:
    """Collects what lies left of what from all sweep lines, and ranks the items by a topological order.

    The items are the arcs of the given instance, and five marks for each of its nodes. From left to right,
    these are "left", "core left", "node", "core right" and "right". They widen the node to a thin box. Its
    arcs end between the two core marks, and a pendant fits between a core mark and the outer mark.

    The pieces of a subdivided edge count as that edge, and the short edge of a stretched vertex counts as
    that vertex. The frame, the slit and the spikes are ranked too, which carries the order across them.
    """

    def __init__(self, set_up: SetUp) -> None:
        self.given, self.prepared = given, prepared = set_up.given, set_up.prepared
        nodes, segments = len(given.skeleton.points), len(given.skeleton.segments)
        self.names = list(prepared.drawn.vertices)
        self.drawn = {name: node for node, name in enumerate(self.names[:nodes])}
        """The given node that each drawn vertex stands for. Step 3 lists its short edges last."""
        self.drawn |= {stem.head: self.drawn[stem.tail] for stem in prepared.drawn.edges[segments:]}
        self.missing = {name: node for node, name in enumerate(given.missing_vertices, nodes)}
        self.arcs: dict[Edge, list[Arc]] = defaultdict(list)
        """The given arcs that each prepared missing edge stands for. Parallel arcs share one edge."""
        pieces = iter(set_up.induced.missing_edges)
        moved = dict(zip(dict.fromkeys(set_up.induced.missing_edges), prepared.missing_edges, strict=True))
        for arc, (tail, head) in enumerate(given.missing_arcs, segments):
            for _ in range(2 if max(tail, head) < nodes else 1):  # Step 2 cut an arc with drawn ends in two.
                self.arcs[moved[next(pieces)]].append(arc)
        self.left_of: TopologicalSorter[Hashable] = TopologicalSorter()
        self.places: dict[Node, tuple[SlitPosition, Point]] = {}
        """For each missing node, its position along the slit and a point at the bottom of its strip."""
        self.hanging: dict[Hashable, Node] = {}
        """For each item of a pendant, the node that the pendant is attached to."""

    def add(self, attempt: Attempt) -> None:
        """Take in the solution of one face."""
        routing, branch = Routing(attempt), attempt.branch
        face = routing.face
        copies = branch.copies if branch else {}
        vertices = self.drawn | {v: self.missing[v] for v in attempt.part if v in self.missing}
        vertices |= {copy: self.missing[vertex] for copy, vertex in copies.items()}
        slit = range(len(self.prepared.drawn.edges) + FRAME_EDGES, len(attempt.face.origins))

        def items(item: Arc | Edge | str) -> list[Hashable]:
            """Return the items that an entry of a sweep line stands for, from left to right."""
            if isinstance(item, Edge):
                edge = branch.edges.get(item) if branch else item
                return [*self.arcs[edge]] if edge else []
            if isinstance(item, str):
                return _box(vertices[item]) if item in vertices else []
            origin = face.origins[item]
            if origin < len(self.prepared.drawn.edges):
                return self._drawn_items(origin)
            return [(attempt, "slit" if origin in slit else origin)]

        lines = [line for strip in face.strips for line in routing.lines(strip)]
        lines += map(routing.line_through, face.missing)
        positions: dict[str, SlitPosition] = {}
        if branch:
            merger = Unsplitting(branch, routing)
            lines, positions = [part for line in lines for part in merger.lines(line)], merger.positions
            missing: SweepLine = [*face.missing, *face.instance.missing_edges]
            for item in missing:
                if host := merger.host_of(item):
                    node, own = vertices[host], items(item)
                    self.hanging |= dict.fromkeys(own, node)
                    if merger.is_left(host):
                        self._in_order([("core right", node), *own, ("right", node)])
                    else:
                        self._in_order([("left", node), *own, ("core left", node)])
        for line in lines:
            self._in_order(found for item in line for found in items(item))
        skeleton, above_the_slit = face.instance.skeleton, (self.given.k + 1, 0)
        for vertex, strip in routing.strip_of.items():
            if vertex in vertices:  # The vertices of Step 2 are not part of the plan.
                bottom = skeleton.points[skeleton.order[strip.bottom_level]]
                self.places[vertices[vertex]] = positions.get(vertex, above_the_slit), bottom

    def plan(self) -> Plan:
        """Add the order of the drawn part and of each node's marks, and rank all items."""
        given = self.given
        for strip in Decomposition(self.prepared.skeleton).strips:
            lines: list[SweepLine] = [[strip.left_wall, strip.right_wall]]
            for row in (strip.bottom, strip.top):
                lines.append(_with_walls(strip, row, [self.names[n] for n in row if not isinstance(n, Gate)]))
            for line in lines:
                self._in_order(found for item in line if item != NO_WALL for found in self._drawn_items(item))
        for node in range(given.node_count):
            self._in_order((mark, node) for mark in ("left", "core left", "node", "core right", "right"))
        for arc, ends in enumerate(given.arcs):
            for node in ends:
                if self.hanging.get(arc) != node:
                    self._in_order([("core left", node), arc, ("core right", node)])
        rank = {item: place for place, item in enumerate(self.left_of.static_order())}
        arc_rank = tuple(rank[arc] for arc in range(len(given.arcs)))
        return Plan(self._rising(), arc_rank, tuple(rank["node", node] for node in range(given.node_count)))

    def _rising(self) -> tuple[tuple[Node, int], ...]:
        """Order the missing nodes from the bottom up, each with the number of given heights below it.

        A missing node lies just above the bottom of its strip. A row of stretched vertices counts as lying
        at its lowest top, since all edges into the row end below that height and none starts below it.
        """
        tops = {node: self.prepared.drawn.vertices[name] for name, node in self.drawn.items()}
        points = [*tops.values(), *(point for _, point in self.places.values())]
        heights = dict(zip([*tops, *self.places], (key[0] for key in sweep_keys(points)), strict=True))
        highest_first = sorted(tops, key=heights.__getitem__, reverse=True)
        rows = sorted({self.given.skeleton.level[node]: heights[node] for node in highest_first}.values())
        order = sorted(self.places, key=lambda node: (self.places[node][0], heights[node]))
        return tuple((node, bisect_right(rows, heights[node])) for node in order)

    def _drawn_items(self, item: Arc | Edge | str) -> list[Hashable]:
        """Return the items that a vertex or an edge of the prepared drawing stands for."""
        if not isinstance(item, int):
            return _box(self.drawn[str(item)])
        is_from_step_3 = item >= len(self.given.skeleton.segments)
        return self._drawn_items(self.prepared.drawn.edges[item].tail) if is_from_step_3 else [item]

    def _in_order(self, items: Iterable[Hashable]) -> None:
        """Note that the items lie in this order from left to right."""
        for left, right in pairwise(items):
            self.left_of.add(right, left)


def _box(node: Node) -> list[Hashable]:
    return [("left", node), ("right", node)]


# Stage 4: the components of G


def stacked(instance: Instance, pieces: Sequence[Instance], plans: Sequence[Plan]) -> Plan:
    """Join the plans for the ``connected_pieces`` of an instance, with each piece above the one before."""
    skeleton = instance.skeleton
    number = {name: len(skeleton.points) + place for place, name in enumerate(instance.missing_vertices)}
    arc_rank, node_rank = [0] * len(instance.arcs), [0] * instance.node_count
    rising: list[tuple[int, int]] = []
    used = 0  # Each piece's ranks start after those of the pieces before it, so that all ranks differ.
    for piece, own_plan in zip(pieces, plans, strict=True):
        # ``nodes`` and ``arcs`` translate the piece's numbers into the instance's.
        names = [*piece.drawn.vertices, *piece.missing_vertices]
        if names[0] in number:  # The piece's one drawn vertex is really a missing one.
            nodes, arcs = [number[name] for name in names], []
            order = sorted([*own_plan.rising, (0, 0)], key=lambda entry: entry[1])
            rising += [(nodes[node], skeleton.levels) for node, _ in order]
        else:
            nodes = [*range(len(skeleton.points)), *(number[name] for name in piece.missing_vertices)]
            arcs = list(range(len(skeleton.segments)))
            rising += [(nodes[node], below) for node, below in own_plan.rising]
        own = set(piece.missing_edges)
        arcs += [
            arc for arc, edge in enumerate(instance.missing_edges, len(skeleton.segments)) if edge in own
        ]
        for arc, rank in zip(arcs, own_plan.arc_rank, strict=True):
            arc_rank[arc] = used + rank
        for node, rank in zip(nodes, own_plan.node_rank, strict=True):
            node_rank[node] = used + rank
        used += max(own_plan.arc_rank + own_plan.node_rank) + 1
    return Plan(tuple(rising), tuple(arc_rank), tuple(node_rank))
