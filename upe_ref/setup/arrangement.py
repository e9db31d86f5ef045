"""Making a ``Plan`` from what an engine knows of an extension, or from a finished drawing.

An engine fills a ``Sketch`` with facts of the form "this curve is left of that one", and with the vertical
order of the missing vertices. An ``Arrangement`` sorts those facts topologically, and keeps both orders as
linked lists, so that ``Reduction.restore`` can insert each edge that was set aside in constant time.
``Arrangement.plan`` then numbers the two lists.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from graphlib import TopologicalSorter
from itertools import count, pairwise

from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import NO_WALL, Arc, Node, Skeleton
from upe_ref.setup.strips import Decomposition, Gate, Strip

Curve = int
"""An item of the left-to-right order: an arc, a node (see ``Sketch.point``) or a guide (``Sketch.guide``)."""


class Sketch:
    """What an engine knows of an extension: which curves lie left of which, and how high the vertices are."""

    def __init__(self, instance: Instance, strips: Iterable[Strip]) -> None:
        """Start with the left-to-right order of the drawn part, which is read from its strips."""
        self.instance = instance
        self.ends: dict[Arc, tuple[Node, Node]] = dict(enumerate(instance.skeleton.segments))
        """The tail and head of each arc in the sketch. An arc that stands for a path has the path's ends."""
        self.rising: dict[int, list[Node]] = defaultdict(list)
        """For each h, the missing vertices that have exactly h drawn heights below them, lowest first."""
        self._guides = count(self.point(instance.node_count))
        self._sorter: TopologicalSorter[Curve] = TopologicalSorter()
        skeleton = instance.skeleton
        for strip in strips:
            self.left_of(strip.left_wall, strip.right_wall)
            for node in strip.bottom:
                if not isinstance(node, Gate) and not skeleton.incoming[node] + skeleton.outgoing[node]:
                    self.left_of(strip.left_wall, self.point(node))
                    self.left_of(self.point(node), strip.right_wall)

    def arc(self, missing_edge: int) -> Arc:
        return len(self.instance.skeleton.segments) + missing_edge

    def point(self, node: Node) -> Curve:
        """Return the item that stands for a node in the left-to-right order."""
        return len(self.instance.arcs) + node

    def guide(self) -> Curve:
        """Return a new *guide*: an imaginary curve that keeps others in order and is not in the plan."""
        return next(self._guides)

    def left_of(self, left: Curve, right: Curve) -> None:
        if left != NO_WALL and right != NO_WALL:
            self._sorter.add(right, left)

    def across(self) -> list[Curve]:
        """Return the arcs and nodes from left to right. This can be called only once, after all facts are in.

        A node is listed between one of its arcs and the next arc. The arcs of drawn nodes at one height are
        ordered like the nodes, even where one arc ends and the other starts there. That leaves room to hang a
        new edge from any node.
        """
        skeleton, sorter = self.instance.skeleton, self._sorter
        at: dict[Node, list[Curve]] = defaultdict(list)
        for arc, ends in self.ends.items():
            for end in ends:
                at[end].append(arc)
        shown = {arc: [arc] for arc in self.ends}
        for node in [*skeleton.order, *(node for nodes in self.rising.values() for node in nodes)]:
            if not at[node]:
                at[node].append(self.point(node))
            shown.setdefault(at[node][0], []).append(self.point(node))
        for curve in shown:
            sorter.add(curve)
        for left, right in pairwise(skeleton.order):
            if skeleton.level[left] == skeleton.level[right]:
                between = self.guide()
                sorter.add(between, *at[left])
                for curve in at[right]:
                    sorter.add(curve, between)
        return [item for curve in sorter.static_order() for item in shown.get(curve, ())]


class Arrangement:
    """The two orders of a sketch, with ways to add the missing edges that it leaves out."""

    def __init__(self, sketch: Sketch) -> None:
        self._sketch = sketch
        self._skeleton = sketch.instance.skeleton
        self._across = _Chain(sketch.across())
        heights = range(self._skeleton.levels + 1)
        self._rising = _Chain(item for h in heights for item in (*sketch.rising.get(h, ()), ~h))

    def hang(self, edge: int, tail: Node, head: Node, leaf: Node) -> None:
        """Add an edge and the leaf at one end of it, close to its other end."""
        anchor = tail if leaf == head else head
        self._add_if_absent(anchor)
        self._across.insert_after(self._sketch.point(anchor), self._sketch.arc(edge))
        self._across.insert_after(self._sketch.arc(edge), self._sketch.point(leaf))
        insert = self._rising.insert_after if leaf == head else self._rising.insert_before
        insert(self._height(anchor), leaf)

    def subdivide(self, edge: int, tail: Node, middle: Node, upper_edge: int) -> None:
        """End an edge at a new vertex just above its tail, and give the rest of its curve to another."""
        self.double(edge, upper_edge)
        self._across.insert_after(self._sketch.arc(edge), self._sketch.point(middle))
        self._rising.insert_after(self._height(tail), middle)

    def double(self, edge: int, twin: int) -> None:
        """Add an edge that runs directly beside another."""
        self._across.insert_after(self._sketch.arc(edge), self._sketch.arc(twin))

    def plan(self) -> Plan:
        """Return the finished plan. Missing vertices that have no edge are added here."""
        instance = self._sketch.instance
        for node in range(len(self._skeleton.points), instance.node_count):
            self._add_if_absent(node)
        rank = [0] * self._sketch.point(instance.node_count)
        for place, curve in enumerate(self._across):
            rank[curve] = place
        rising, heights = [], 0
        for item in self._rising:
            if item < 0:
                heights += 1
            else:
                rising.append((item, heights))
        return Plan(tuple(rising), tuple(rank[: len(instance.arcs)]), tuple(rank[len(instance.arcs) :]))

    def _height(self, node: Node) -> int:
        """Return a node's item in the vertical order: a missing vertex itself, or ~h for the level h."""
        return ~self._skeleton.level[node] if node < len(self._skeleton.points) else node

    def _add_if_absent(self, node: Node) -> None:
        """Put a vertex that is not yet in the orders to the right of everything, half way up."""
        if self._sketch.point(node) not in self._across:
            self._across.insert_before(None, self._sketch.point(node))
            self._rising.insert_before(~(self._skeleton.levels // 2), node)


class _Chain:
    """A doubly linked list of distinct integers. None stands before the first and after the last."""

    def __init__(self, items: Iterable[int]) -> None:
        self._next: dict[int | None, int | None] = dict(pairwise([None, *items, None]))
        self._previous = {after: item for item, after in self._next.items()}

    def insert_after(self, anchor: int | None, item: int) -> None:
        after = self._next[anchor]
        self._next[anchor], self._next[item] = item, after
        self._previous[after], self._previous[item] = item, anchor

    def insert_before(self, anchor: int | None, item: int) -> None:
        self.insert_after(self._previous[anchor], item)

    def __contains__(self, item: int) -> bool:
        return item in self._next

    def __iter__(self) -> Iterator[int]:
        item = self._next[None]
        while item is not None:
            yield item
            item = self._next[item]


def plan_of(instance: Instance, drawing: Drawing) -> Plan:
    """Return the plan that an extension follows. This is the inverse of ``witness.realize``.

    The drawing must list its vertices and edges in the instance's order, the drawn ones first. A missing
    vertex that is level with a drawn node is planned just above that height.
    """
    whole, part, sketch = Skeleton(drawing), instance.skeleton, Sketch(instance, ())
    arc_of = [*range(len(part.segments))]
    arc_of += [sketch.arc(edge - len(instance.drawn.edges)) for edge in whole.edge_of[len(arc_of) :]]
    sketch.ends.update(enumerate(instance.missing_arcs, len(part.segments)))
    # A skeleton numbers all vertices before the bends; the plan has the missing vertices last.
    vertices, first = len(instance.drawn.vertices), len(part.points)
    node_of = [*range(vertices), *range(first, instance.node_count), *range(vertices, first)]

    def curves(node: int) -> list[int]:
        arcs = [arc_of[segment] for segment in whole.incoming[node] + whole.outgoing[node]]
        return arcs or [sketch.point(node_of[node])]

    for strip in Decomposition(whole).strips:
        left, right = (
            [] if wall == NO_WALL else [arc_of[wall]] for wall in (strip.left_wall, strip.right_wall)
        )
        nodes = [node for node in strip.bottom if not isinstance(node, Gate)]
        lone = [curves(node)[0] for node in nodes if not whole.incoming[node] + whole.outgoing[node]]
        for one, other in pairwise(left + lone + right):
            sketch.left_of(one, other)
    for one, other in pairwise(whole.order):
        if whole.level[one] == whole.level[other]:
            between = sketch.guide()
            for curve in curves(one):
                sketch.left_of(curve, between)
            for curve in curves(other):
                sketch.left_of(between, curve)
    levels_below = 0
    for _, node in sorted(zip(whole.level, node_of, strict=False)):
        if node < first:
            levels_below = part.level[node] + 1
        else:
            sketch.rising[levels_below].append(node)
    return Arrangement(sketch).plan()
