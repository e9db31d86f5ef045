"""First positions for the missing vertices, with no regard for crossings.

Each connected group of missing vertices goes through three steps.

1. Its rough shape is found by least squares. Every edge is a spring that wants to rise by one unit. Solving
   for the springs alternates with spreading each horizontal band until its vertices have room, and the spread
   positions pull on the next solution ever more firmly, as in the chip placer SimPL (Kim, Lee and Markov,
   2010). A spring that stays stretched is weakened, so that a few edges that have to be long do not fold the
   whole. For n vertices, each solution takes O(sqrt n) steps of conjugate gradients.
2. Short distances in the plane are made to follow those in the graph, by the method of Zheng, Pawar and
   Goodman (Graph drawing by stochastic gradient descent, 2019). Each vertex follows a fixed number of others,
   so a round takes linear time.
3. Heights are pushed apart so that the edges rise, as far as the drawn vertices allow.

Groups that are not attached to anything drawn are then packed in rows beside the rest. Positions are complex
numbers, and ``spend`` is called with the number of elementary steps taken.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from graphlib import TopologicalSorter
from itertools import accumulate, islice
from math import sqrt
from operator import mul
from random import Random

from upe_ref.instance import Instance
from upe_ref.model.graphs import breadth_first
from upe_ref.model.skeleton import Node
from upe_ref.setup.paths import components, missing_ends, missing_paths

_JITTER = 1 / 8
"""Vertices are shifted sideways at random within this width, to break symmetries."""

# Step 1.
_RISE = 1.0
_BAND_HEIGHT, _BAND_SPACING = 2.0, 0.5
"""Spreading puts the vertices within a band of this height at least this far apart."""

_SPRING_ROUNDS, _FREE_ROUNDS = 13, 5
"""The springs are solved this many times. In the first few, the spread positions hardly pull."""

_FREE_PULL, _FIRST_PULL = 1e-3, 8.0
"""This is the total pull on a group in the free rounds, which keeps the system regular, and just after."""

_PULL_GROWTH, _MOST_PULL = 1.5, 0.3
"""The pull grows by this factor in each round, up to this stiffness per vertex. Springs have up to 1."""

_SIDEWAYS_STRAIN = 0.75
"""Spreading stretches every edge sideways, so that stretch counts for less when a spring is weakened."""

_LEAST_STEPS, _STEPS_PER_ROOT, _SMALL_RESIDUAL = 5, 3, 1e-5
"""Conjugate gradients take 5 + 3 sqrt(n) steps, or stop when the squared residual is this small."""

# Step 2.
_DESCENT_ROUNDS, _NEAREST = 16, 32
"""The descent has this many rounds, and each vertex follows those among this many nearest in the graph."""

_FIRST_STEP, _LAST_STEP = 2.0, 0.04
"""The step size falls from about the first number to the second."""

_PATH_PROGRESS = 0.62
"""Each edge of a path after the first adds this much to the distance of its ends, since paths are crooked."""

_LONG_EDGE = 3.5
"""An edge that is longer than this does not make its ends count as near."""

_HEIGHT_PULL = 0.2
"""After each round, a vertex moves this fraction of the way back to its height from step 1."""

_TINY = 1e-9

# Step 3, and packing.
_LEAST_RISE = 0.25
_PACKING_MARGIN, _PACKING_GAP = 2, 1.5
"""Unattached groups start this far to the right of all else, and are this far apart."""

_Spring = tuple[int, int, float]
"""The indices of two vertices in their group, and the stiffness of the spring between them."""


def initial_positions(
    instance: Instance, drawn: list[complex], rng: Random, spend: Callable[[int], None]
) -> list[complex]:
    """Return a position for every node of the instance, given those of the drawn nodes."""
    layout, first = _InitialLayout(instance, drawn, rng, spend), len(drawn)
    unattached = [[node] for node in range(first, len(layout.positions)) if not layout.neighbours[node]]
    for paths in components(missing_paths(instance), first):
        if group := missing_ends(paths, first):
            layout.solve_springs(group, [(path.tail, path.head) for path in paths])
            layout.descend(group)
            layout.make_rise(group)
            if all(min(path.tail, path.head) >= first for path in paths):
                unattached.append(group)
    layout.pack(unattached)
    return layout.positions


class _InitialLayout:
    """The positions of all nodes, and the steps that set those of one group."""

    def __init__(
        self, instance: Instance, drawn: list[complex], rng: Random, spend: Callable[[int], None]
    ) -> None:
        self._first_missing, self._rng, self._spend = len(drawn), rng, spend
        self.positions = drawn + [0j] * len(instance.missing_vertices)
        self._below: list[list[Node]] = [[] for _ in self.positions]
        self._above: list[list[Node]] = [[] for _ in self.positions]
        for tail, head in dict.fromkeys(instance.arcs):
            self._below[head].append(tail)
            self._above[tail].append(head)
        self.neighbours = [below + above for below, above in zip(self._below, self._above, strict=True)]

    def solve_springs(self, group: list[Node], arcs: Sequence[tuple[Node, Node]]) -> None:
        """Give the group its rough shape (step 1). ``arcs`` are all the edges at its vertices."""
        positions, index = self.positions, {node: i for i, node in enumerate(group)}
        anchors = [positions[end] for end in sorted({end for arc in arcs for end in arc} - index.keys())] or [
            0j
        ]
        current = [sum(anchors) / len(anchors) + (self._rng.random() - 0.5) * _JITTER for _ in group]
        weights, pull, next_pull = [1.0] * len(arcs), _FREE_PULL / len(group), _FIRST_PULL / len(group)
        for done in range(_SPRING_ROUNDS):
            # The linear system has the diagonal, the springs off the diagonal, and the forces on the right.
            springs, diagonal, forces = [], [pull] * len(group), [pull * p for p in _spread(current)]
            for (tail, head), weight in zip(arcs, weights, strict=True):
                for end, far, rise in ((tail, head, -_RISE), (head, tail, _RISE)):
                    if end in index:
                        diagonal[index[end]] += weight
                        forces[index[end]] += weight * (1j * rise + (0 if far in index else positions[far]))
                if tail in index and head in index:
                    springs.append((index[tail], index[head], weight))
            current = _conjugate_gradients(springs, diagonal, forces, current, self._spend)
            if done == _FREE_ROUNDS - 1 and len(anchors) == 1:
                current = _unfolded(current, springs, anchors[0].real)
            for node, position in zip(group, current, strict=True):
                positions[node] = position
            weights = [_stiffness(positions[head] - positions[tail]) for tail, head in arcs]
            if done >= _FREE_ROUNDS - 1:
                pull, next_pull = min(next_pull, _MOST_PULL), next_pull * _PULL_GROWTH

    def descend(self, group: list[Node]) -> None:
        """Make short distances follow those in the graph (step 2)."""
        positions, start = self.positions, {v: self.positions[v] for v in group}
        terms = [
            (v, u, 1 + _PATH_PROGRESS * (hops - 1), 1 / hops / hops)
            for v in group
            for u, hops in islice(breadth_first([v], self._close_neighbours), 1, _NEAREST)
        ]
        self._rng.shuffle(terms)
        for v in group:
            positions[v] += (self._rng.random() - 0.5) * _JITTER
        for done in range(_DESCENT_ROUNDS):
            self._spend(3 * len(terms))
            step = _LAST_STEP + _FIRST_STEP * (1 - done / _DESCENT_ROUNDS) ** 3
            for v, u, length, weight in terms:
                gap, rate = positions[v] - positions[u], step * weight
                positions[v] += gap * ((length / (abs(gap) + _TINY) - 1) * (rate if rate < 1 else 1) / 2)
            for v in group:
                positions[v] += 1j * _HEIGHT_PULL * (start[v] - positions[v]).imag
            terms.reverse()

    def _close_neighbours(self, node: Node) -> list[Node]:
        neighbours, positions = self.neighbours[node], self.positions
        self._spend(4 + 2 * len(neighbours))
        return [other for other in neighbours if abs(positions[other] - positions[node]) < _LONG_EDGE]

    def make_rise(self, group: list[Node]) -> None:
        """Set each height to the mean of pushing all heads up and pushing all tails down (step 3)."""
        positions = self.positions
        sorter = TopologicalSorter(
            {v: [u for u in self._below[v] if u >= self._first_missing] for v in group}
        )
        order = [*sorter.static_order()]
        pushed: list[dict[Node, float]] = [{}, {}]  # The second pass works on negated heights.
        for height, sign, before in zip(pushed, (1, -1), (self._below, self._above), strict=True):
            for v in order[::sign]:
                floors = [height.get(u, sign * positions[u].imag) + _LEAST_RISE for u in before[v]]
                height[v] = max([sign * positions[v].imag, *floors])
        for v in group:
            positions[v] = complex(positions[v].real, (pushed[0][v] - pushed[1][v]) / 2)

    def pack(self, groups: list[list[Node]]) -> None:
        """Put the groups in rows to the right of all else, the largest first, to fill about a square."""
        at, packed = self.positions, {v for group in groups for v in group}
        others = [position for v, position in enumerate(at) if v not in packed] or [0j]
        start = x = max(position.real for position in others) + _PACKING_MARGIN
        y = top = min(position.imag for position in others)
        for group in sorted(groups, key=len, reverse=True):
            if x - start > 2 * sqrt(len(packed)):
                x, y = start, top + _PACKING_GAP
            corner = complex(min(at[v].real for v in group), min(at[v].imag for v in group))
            for v in group:
                at[v] += complex(x, y) - corner
            x, top = max(at[v].real for v in group) + _PACKING_GAP, max(top, *(at[v].imag for v in group))


def _stiffness(edge: complex) -> float:
    """Return 1 for an edge that rises straight by one unit, and less the more it differs from that."""
    strain = abs(complex(_SIDEWAYS_STRAIN * edge.real, edge.imag - _RISE))
    return 1 / sqrt(1 + strain * strain * strain)


def _unfolded(positions: list[complex], springs: list[_Spring], x: float) -> list[complex]:
    """Order a group from left to right when it has at most one anchor, so that nothing else tells the sides.

    The order is that of the distance in the graph from a vertex on one flank. That vertex is the farthest
    from a first one, among the fifth of the vertices that are of middle height.
    """
    neighbours: list[list[int]] = [[] for _ in positions]
    for one, other, _ in springs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    rising = sorted(range(len(positions)), key=lambda i: positions[i].imag)
    middle = rising[2 * len(rising) // 5 : 3 * len(rising) // 5 + 1]
    hops = dict(breadth_first(middle[:1], neighbours.__getitem__))
    hops = dict(breadth_first([max(middle, key=hops.__getitem__)], neighbours.__getitem__))
    return [complex(x + hops[i] / len(positions) * _JITTER, p.imag) for i, p in enumerate(positions)]


def _spread(positions: list[complex]) -> list[complex]:
    """Return the positions with those in each horizontal band pushed apart."""
    bands: dict[float, list[int]] = defaultdict(list)
    for i in sorted(range(len(positions)), key=lambda i: positions[i].real):
        bands[positions[i].imag // _BAND_HEIGHT].append(i)
    spread = list(positions)
    for band in bands.values():
        for i, x in zip(band, _pushed_apart([positions[i].real for i in band], _BAND_SPACING), strict=True):
            spread[i] = complex(x, positions[i].imag)
    return spread


def _pushed_apart(values: list[float], gap: float) -> list[float]:
    """Give sorted values at least this gap, as the mean of pushing them up and pushing them down."""
    up = accumulate(values, lambda before, value: max(before + gap, value))
    down = [*accumulate(values[::-1], lambda after, value: min(after - gap, value))]
    return [(high + low) / 2 for high, low in zip(up, down[::-1], strict=True)]


def _conjugate_gradients(
    springs: list[_Spring],
    diagonal: list[float],
    forces: list[complex],
    positions: list[complex],
    spend: Callable[[int], None],
) -> list[complex]:
    """Solve for the equilibrium of the springs, on both coordinates at once, starting from the positions."""

    def times_matrix(vector: list[complex]) -> list[complex]:
        spend(2 * len(springs) + 4 * len(vector))
        product = [*map(mul, diagonal, vector)]
        for one, other, weight in springs:
            product[one] -= weight * vector[other]
            product[other] -= weight * vector[one]
        return product

    direction = residual = _plus(forces, -1, times_matrix(positions))
    error = _dot(residual, residual)
    for _ in range(_LEAST_STEPS + _STEPS_PER_ROOT * round(sqrt(len(positions)))):
        if error < _SMALL_RESIDUAL:
            break
        image = times_matrix(direction)
        step = error / _dot(direction, image)
        positions, residual = _plus(positions, step, direction), _plus(residual, -step, image)
        before, error = error, _dot(residual, residual)
        direction = _plus(residual, error / before, direction)
    return positions


def _plus(one: list[complex], factor: float, other: list[complex]) -> list[complex]:
    return [a + factor * b for a, b in zip(one, other, strict=True)]


def _dot(one: list[complex], other: list[complex]) -> float:
    return sum(map(mul, one, map(complex.conjugate, other)), 0j).real
