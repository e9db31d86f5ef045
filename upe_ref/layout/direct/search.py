"""The direct search from end to end.

The search in floats gives a *draft*: the missing vertices and edges that it could draw without a conflict. If
that is most of them, the draft is repaired exactly, one edge at a time. The missing vertices around an edge
that does not fit are taken out, all else counts as drawn, and the SAT engine is asked for an extension. Its
no says only that too little was taken out, so the neighbourhood widens and the engine is asked again. An edge
that still does not fit may be part of an obstacle, so the caller is told of it and can look for a no there.

The work is counted, and its limit is in proportion to the size of the instance.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import takewhile
from math import frexp, ldexp, sqrt
from random import Random
from statistics import fmean, median
from typing import NamedTuple

from upe_ref.engines.interface import Options
from upe_ref.engines.sat import engine as sat
from upe_ref.engines.sat.cadical import NotInstalledError
from upe_ref.engines.sat.formula import TooLargeError
from upe_ref.instance import Instance
from upe_ref.layout.chart import Chart, snap
from upe_ref.layout.direct.initial import initial_positions
from upe_ref.layout.direct.tangle import Tangle, Untangler
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.drawing import Drawing, DrawingError, Edge
from upe_ref.model.graphs import breadth_first, reachable
from upe_ref.model.numbers import Point, Ratio
from upe_ref.model.skeleton import Node, Skeleton
from upe_ref.setup.paths import impossible_path
from upe_ref.witness import realize
from upe_ref.witness.grid import BoundingBox, magnitude, on_grid, steps

_WORK_PER_MISSING, _WORK_PER_ARC = 1500, 20
"""The search may use this much work for each missing item and for each segment. The drafts get about half."""

_STEPS_PER_UNIT, _UNITS_PER_CHARGE = 64, 100
"""So many steps in floats take about as long as a unit of an engine's work. Units are charged in batches."""

_LEAST_DRAWN = 3 / 4
"""A draft is repaired only if it has this fraction of the missing edges. Otherwise the engines do better."""

_MOST_DRAFTS, _NEARLY_DONE, _MOST_TO_REPEAT = 3, 20, 500
"""Up to 3 drafts are made, if each lacks at most 20 edges and at most 500 vertices are missing."""

_SHARE_FOR_A_NO = 16
"""Before another draft, the search for a no gets one part in so many of the work that the last draft took."""

_PRECISION = 1 / 64
"""First positions are rounded to this fraction of a typical edge, which keeps exact coordinates short."""

_SHORTEST_UNIT = 1 / 64
"""A typical edge counts as at least this fraction of the spacing of the drawn nodes."""

_UNIT_BITS = 3

_RADII = (0, 1, 2, 3, 5, 8)
"""A repair takes out the missing vertices within each of these distances in turn, counted in edges."""

_ENCLOSURE_BITS = 4
"""The enclosure lies on a grid that is this many powers of two finer than the sides of the drawing."""


WhenStuck = Callable[[Sequence[Node], int], bool]
"""A function that is given the ends of edges that could not be drawn, and some work that is worth spending
on a search for a no. It returns True to end the search for a drawing.
"""


def _go_on(ends: Sequence[Node], work: int) -> bool:
    return False


def search(instance: Instance, budget: Budget, when_stuck: WhenStuck = _go_on) -> Drawing | None:
    """Return an extension that the exact sweep has confirmed, or None, which proves nothing.

    >>> drawn = Drawing({"a": Point(0, 0), "b": Point(0, 4)}, (Edge("a", "b"),))
    >>> sorted(search(Instance(drawn, ("v",), (Edge("a", "v"), Edge("v", "b"))), Budget()).vertices)
    ['a', 'b', 'v']
    """
    if impossible_path(instance):
        return None
    missing = instance.k + len(instance.missing_vertices)
    limit = _WORK_PER_MISSING * missing + _WORK_PER_ARC * len(instance.arcs)
    own = budget.child(work=limit)
    with suppress(OverBudgetError, DrawingError, NotInstalledError, TooLargeError):
        draft = _best_draft(instance, own, limit // 2, when_stuck)
        is_promising = len(draft.bends) >= _LEAST_DRAWN * len(instance.missing_edges)
        if is_promising and repair(instance, draft, own, when_stuck):
            drawing = draft.drawing(instance)
            Skeleton(drawing)
            return drawing
    budget.spend(0)  # If it was the caller's limit that was reached, this raises again.
    return None


class Draft(NamedTuple):
    """The missing vertices that have a point, by node, and the missing edges that have bends, by index."""

    points: dict[Node, Point]
    bends: dict[int, tuple[Point, ...]]

    def drawing(self, instance: Instance) -> Drawing:
        """Return the drawn part of the instance together with what the draft has."""
        names = enumerate(instance.missing_vertices, len(instance.skeleton.points))
        vertices = {name: self.points[node] for node, name in names if node in self.points}
        edges = [instance.missing_edges[i]._replace(bends=self.bends[i]) for i in sorted(self.bends)]
        return Drawing({**instance.drawn.vertices, **vertices}, (*instance.drawn.edges, *edges))


class _StepCounter:
    """A converter from the steps of the search in floats to the work of a budget."""

    def __init__(self, budget: Budget) -> None:
        self.budget, self._steps = budget, 0

    def spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps >= _UNITS_PER_CHARGE * _STEPS_PER_UNIT:
            work, self._steps = divmod(self._steps, _STEPS_PER_UNIT)
            self.budget.spend(work)


def _best_draft(instance: Instance, budget: Budget, work: int, when_stuck: WhenStuck) -> Draft:
    """Return the fullest of a few drafts. A repair looks worse than a draft, so another try can pay."""
    rng, counter, drafts = Random(0), _StepCounter(budget), []
    for _ in range(_MOST_DRAFTS if len(instance.missing_vertices) <= _MOST_TO_REPEAT else 1):
        before = budget.spent
        drafts.append(_draft(instance, counter, work, rng))
        lacking = [ends for edge, ends in enumerate(instance.missing_arcs) if edge not in drafts[-1].bends]
        cost = budget.spent - before
        if not 0 < len(lacking) <= _NEARLY_DONE or budget.spent + cost >= work:
            break
        if when_stuck([end for ends in lacking for end in ends], cost // _SHARE_FOR_A_NO):
            return Draft({}, {})
    return max(drafts, key=lambda draft: len(draft.bends))


def _draft(instance: Instance, counter: _StepCounter, work: int, rng: Random) -> Draft:
    """Run the search in floats. It stops removing conflicts when the budget has spent this much work."""
    skeleton = instance.skeleton
    chart, first = Chart(skeleton.points), len(skeleton.points)
    drawn = [complex(*chart.flat(point)) for point in skeleton.points]
    unit = _typical_length(instance, drawn)
    drawn = [position / unit for position in drawn]
    positions = initial_positions(instance, drawn, rng, counter.spend)
    positions[first:] = [
        complex(snap(p.real, _PRECISION), snap(p.imag, _PRECISION)) for p in positions[first:]
    ]
    # Where the fixed edges are long, larger cells keep the number of cells for each segment small.
    lengths = [abs(drawn[head] - drawn[tail]) for tail, head in instance.arcs if max(tail, head) < first]
    tangle = Tangle(positions, first, max(1.0, fmean(lengths or [0]) / 2), counter.spend)
    for tail, head in skeleton.segments:
        tangle.add_obstacle(tail, head)
    joined = {end for arc in skeleton.segments for end in arc}
    joined |= {end for arc in instance.missing_arcs for end in arc if end >= first}
    for node in sorted(set(range(instance.node_count)) - joined):
        tangle.add_obstacle(node, node)
    untangler = Untangler(tangle, instance.missing_arcs, rng)
    if not untangler.run(lambda: counter.budget.spent > work):
        return Draft({}, {})

    def exact(node: Node) -> Point:
        return chart.exact(unit * tangle.x[node], unit * tangle.y[node])

    bad = untangler.edges_in_conflict()
    good = {edge: polyline for edge, polyline in enumerate(untangler.polylines) if edge not in bad}
    # A vertex all of whose edges have conflicts may lie on an edge, so the draft leaves it out.
    unsure = {end for edge in bad for end in instance.missing_arcs[edge]}
    unsure -= {end for edge in good for end in instance.missing_arcs[edge]}
    return Draft(
        {node: exact(node) for node in range(first, instance.node_count) if node not in unsure},
        {edge: tuple(map(exact, polyline[1:-1])) for edge, polyline in good.items()},
    )


def _typical_length(instance: Instance, drawn: list[complex]) -> float:
    """Return the median length of the edges between drawn vertices, or else the spacing of the drawn nodes.

    The result is rounded to a few bits, so that multiplying a short coordinate by it is exact.
    """
    xs, ys = [p.real for p in drawn] or [0], [p.imag for p in drawn] or [0]
    spacing = (max(xs) - min(xs) + max(ys) - min(ys)) / 2 / sqrt(len(xs)) or 1
    node = instance.skeleton.node_of
    edges = [e for e in (*instance.drawn.edges, *instance.missing_edges) if e.tail in node and e.head in node]
    lengths = [abs(drawn[node[edge.head]] - drawn[node[edge.tail]]) for edge in edges]
    fraction, exponent = frexp(max(median(lengths or [spacing]), spacing * _SHORTEST_UNIT))
    return ldexp(round(2**_UNIT_BITS * fraction), exponent - _UNIT_BITS)


def repair(instance: Instance, draft: Draft, budget: Budget, when_stuck: WhenStuck = _go_on) -> bool:
    """Complete the draft in place with the SAT engine, and tell whether that succeeded."""
    arcs, first = instance.missing_arcs, len(instance.skeleton.points)
    edges_at: dict[Node, list[int]] = {node: [] for node in range(first, instance.node_count)}
    for edge, ends in enumerate(arcs):
        for end in edges_at.keys() & ends:
            edges_at[end].append(edge)

    def neighbours(node: Node) -> list[Node]:
        return [end for edge in edges_at[node] for end in arcs[edge] if end >= first]

    def across_undrawn(node: Node) -> list[Node]:
        return [end for e in edges_at[node] if e not in draft.bends for end in arcs[e] if end >= first]

    def redraw_around(edge: int, radius: int) -> bool:
        # The set is closed under undrawn edges, since the other end of such an edge may have no point.
        core = reachable((end for end in arcs[edge] if end >= first), across_undrawn)
        ball = [
            node for node, _ in takewhile(lambda pair: pair[1] <= radius, breadth_first(core, neighbours))
        ]
        nodes = sorted(reachable(ball, across_undrawn))
        edges = sorted({edge, *(other for node in nodes for other in edges_at[node])})
        return _redraw(instance, draft, nodes, edges, budget)

    def draw(edge: int) -> bool:
        for radius in _RADII if max(arcs[edge]) >= first else (0,):
            before = budget.spent
            if redraw_around(edge, radius):
                return True
            if when_stuck(arcs[edge], budget.spent - before):
                break
        return False

    # Edges between drawn vertices go first. They have no neighbourhood to widen, so they fail soonest.
    order = sorted(range(len(arcs)), key=lambda edge: max(arcs[edge]) >= first)
    return all(edge in draft.bends or draw(edge) for edge in order)


def _redraw(instance: Instance, draft: Draft, nodes: list[Node], edges: list[int], budget: Budget) -> bool:
    """Draw these vertices and edges with the rest of the draft fixed, and tell whether that is possible."""
    budget.spend(2 * len(instance.arcs))
    rest = Draft(dict(draft.points), dict(draft.bends))
    for node in nodes:
        rest.points.pop(node, None)
    for edge in edges:
        rest.bends.pop(edge, None)
    names = tuple(instance.missing_vertices[node - len(instance.skeleton.points)] for node in nodes)
    missing = tuple(instance.missing_edges[edge] for edge in edges)
    part = Instance(_enclosed(rest.drawing(instance), names), names, missing)
    answer = sat.answer(part, Options("sat"), budget, Stats())
    if answer.plan is None:
        return False
    drawing = realize(part, answer.plan())
    draft.points.update(zip(nodes, (drawing.vertices[name] for name in names), strict=True))
    draft.bends.update(zip(edges, (edge.bends for edge in drawing.edges[-len(edges) :]), strict=True))
    return True


def _enclosed(drawing: Drawing, other_names: tuple[str, ...]) -> Drawing:
    """Return the drawing with two more edges closely around it, so that new parts cannot stray far.

    This loses no solution, since any extension can be squeezed into the enclosure.
    """
    box = BoundingBox.around(
        [*drawing.vertices.values(), *(bend for edge in drawing.edges for bend in edge.bends)]
    )
    x_step, y_step = (magnitude(side) - _ENCLOSURE_BITS for side in box.sides())

    def point(x: Ratio, further: int, y: Ratio, higher: int) -> Point:
        return Point.of(
            on_grid(steps(x, x_step) + further, x_step), on_grid(steps(y, y_step) + higher, y_step)
        )

    # A name that is longer than all others is not in use.
    longest = max((*drawing.vertices, *other_names), key=len)
    low, high = longest + "0", longest + "1"
    ends = {low: point(box.left, 0, box.bottom, -2), high: point(box.left, 0, box.top, 3)}
    sides = (
        Edge(low, high, (point(x, further, box.bottom, -1), point(x, further, box.top, 2)))
        for x, further in ((box.left, -1), (box.right, 2))
    )
    return Drawing({**drawing.vertices, **ends}, (*drawing.edges, *sides))
