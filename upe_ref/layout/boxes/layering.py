"""What the new edges ask of the heights of the new vertices, before anything is placed.

There are three questions, which are those of the first two steps of a layered layout (Sugiyama, Tagawa and
Toda, 1981): which edges must run against the flow, which rank each vertex has if the drawing is graded, and
where a path of new vertices lacks the height that it needs.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter
from math import inf
from typing import NamedTuple

from upe_ref.layout.boxes.spacing import Spacing, ranks_and_rows
from upe_ref.layout.problem import LayoutProblem, Pin, StartLayout
from upe_ref.model.graphs import components, reachable

_NOTICEABLE = 1 / 3
"""A path is squeezed if it lacks at least this fraction of a natural length."""


def edges_to_reverse(problem: LayoutProblem, spacing: Spacing, start: StartLayout | None) -> set[int]:
    """Choose new edges to be drawn from head to tail, so that all others can follow the flow.

    This is a greedy feedback arc set, tried in two orders. The edges that the start draws with the flow come
    first, and those that it knows to run against the flow come last.
    """
    first, last = (start.bends.keys() - start.against, start.against) if start else (set(), frozenset[int]())
    indices = [index for index, edge in enumerate(problem.new_edges) if edge.tail != edge.head]
    orders = [sorted(each, key=lambda i: (i in last, i not in first)) for each in (indices, indices[::-1])]
    return min((_reverse_greedily(problem, order, spacing.contact / 2) for order in orders), key=len)


def _reverse_greedily(problem: LayoutProblem, order: list[int], least_rise: float) -> set[int]:
    """Add the edges in order, and reverse each that closes a cycle or a path that cannot rise."""
    old = problem.boxes
    after: dict[str, list[str]] = defaultdict(list)
    before: dict[str, list[str]] = defaultdict(list)

    def reached(name: str, steps: dict[str, list[str]]) -> list[str]:
        return reachable([name], lambda vertex: () if vertex in old else steps[vertex])

    reversed_edges = set()
    for index in order:
        tail, head = problem.new_edges[index][:2]
        above = reached(head, after)
        floor = max((old[name].y for name in reached(tail, before) if name in old), default=-inf)
        roof = min((old[name].y for name in above if name in old), default=inf)
        if tail in above or floor + least_rise >= roof:
            reversed_edges.add(index)
            tail, head = head, tail
        after[tail].append(head)
        before[head].append(tail)
    return reversed_edges


def graded_pins(problem: LayoutProblem, spacing: Spacing) -> dict[str, Pin]:
    """Return the heights at which new vertices keep a graded drawing graded.

    A drawing is *graded* if every edge runs from one rank to the next, as in the Hasse diagram of a cube. A
    connected set of new vertices gets no heights if its edges contradict each other, or if the owner has
    pinned one of them.

    >>> from upe_ref.geometry.shapes import Box
    >>> from upe_ref.layout.problem import NewEdge, NewVertex, OldEdge
    >>> boxes, old = {"a": Box(0, 0, 54, 36), "b": Box(0, 72, 54, 36)}, [OldEdge("a", "b", [])]
    >>> problem = LayoutProblem(boxes, old, {"n": NewVertex(54, 36)}, [NewEdge("n", "b")])
    >>> graded_pins(problem, Spacing.of(problem))
    {'n': Pin(x=None, y=0)}
    """
    ranks, new = ranks_and_rows(problem, spacing).ranks, problem.new_vertices
    grades = {}
    for name, box in problem.boxes.items():
        grades[name] = bisect_left(ranks, box.y - spacing.row_tolerance)
        if ranks[grades[name]] > box.y + spacing.row_tolerance:
            return {}
    old = [edge for edge in problem.routes if edge.tail != edge.head and {*edge[:2]} <= grades.keys()]
    if not old or any(grades[edge.head] != grades[edge.tail] + 1 for edge in old):
        return {}
    steps: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for tail, head in (edge[:2] for edge in problem.new_edges if edge.tail != edge.head):
        steps[tail].append((head, 1))
        steps[head].append((tail, -1))
    pins: dict[str, Pin] = {}
    for part in components(new, [edge[:2] for edge in problem.new_edges if {*edge[:2]} <= new.keys()]):
        reached = [other for name in part for other, _ in steps[name] if other in problem.boxes]
        for name in reached:  # This is a breadth-first search from the old neighbours.
            for other, rise in steps[name]:
                if other in part and other not in grades:
                    grades[other] = grades[name] + rise
                    reached.append(other)
        if (
            reached
            and problem.pins.keys().isdisjoint(part)
            and all(grades[other] == grades[name] + rise for name in part for other, rise in steps[name])
        ):
            pins |= {name: Pin(None, ranks[grades[name]]) for name in part}
    return pins


class Squeeze(NamedTuple):
    """A path of new vertices that lacks some height between its two fixed ends."""

    lacking: float
    low: float
    high: float
    """These are the heights of the two ends."""
    path: tuple[str, ...]
    """These are the new vertices."""


def squeezes(problem: LayoutProblem, spacing: Spacing, start: StartLayout | None) -> Iterator[Squeeze]:
    """Yield the paths that have no room for their boxes and the usual gaps. An end is old or pinned."""
    fixed = {name: box.y for name, box in problem.boxes.items()}
    fixed |= {name: pin.y for name, pin in problem.pins.items()}
    heights = {name: box.height for name, box in problem.boxes.items()}
    heights |= {name: vertex.height for name, vertex in problem.new_vertices.items()}
    to_reverse, before = edges_to_reverse(problem, spacing, start), defaultdict(list)
    for index, edge in enumerate(problem.new_edges):
        tail, head = (edge.head, edge.tail) if index in to_reverse else (edge.tail, edge.head)
        if tail != head:
            before[head].append(tail)
    # For each vertex that a path from a fixed one reaches, this has the lowest height at which it would have
    # room, with the height at which that path starts and the path's new vertices.
    lowest: dict[str, tuple[float, float, tuple[str, ...]]] = {name: (y, y, ()) for name, y in fixed.items()}

    def demands(name: str) -> Iterator[tuple[float, float, tuple[str, ...]]]:
        for tail in before[name]:
            if tail in lowest:
                y, low, path = lowest[tail]
                yield y + (heights[tail] + heights[name]) / 2 + spacing.rank_gap, low, path

    free = {name: before[name] for name in problem.new_vertices if name not in fixed}
    for name in TopologicalSorter(free).static_order():
        if name not in fixed and (demand := max(demands(name), default=None)):
            lowest[name] = demand[0], demand[1], (*demand[2], name)
    for name, high in fixed.items():
        for y, low, path in demands(name):
            if path and low < high < y - _NOTICEABLE * spacing.unit:
                yield Squeeze(y - high, low, high, path)
