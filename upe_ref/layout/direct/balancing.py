"""The rough shape of a connected group of missing vertices, by least squares.

Every edge is a spring that wants to rise by the same amount. Rounds of solving alternate with spreading each
band of height until its vertices have room, as in the chip placer SimPL (Kim, Lee and Markov, 2010). A spring
that stays stretched is weakened, so that a few edges that have to be long do not fold the whole.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate
from math import sqrt
from operator import mul
from random import Random

from upe_ref.layout.direct.hops import by_hops
from upe_ref.model.skeleton import Node

_RISE, _BAND, _SPACING = 1.0, 2.0, 0.5
_ROUNDS, _FREE_ROUNDS, _PULL, _FIRMER = 13, 5, 8.0, 1.5
_SIDEWAYS = 0.75
"""Spreading stretches every edge across, so that counts for less."""

Spring = tuple[int, int, float]


def balance(
    places: list[complex],
    group: list[Node],
    arcs: Sequence[tuple[Node, Node]],
    luck: Random,
    spend: Callable[[int], None],
) -> None:
    """Set the places of the group, given all the arcs at it."""
    index = {node: i for i, node in enumerate(group)}
    held = [places[end] for end in sorted({end for arc in arcs for end in arc} - index.keys())] or [0j]
    now = [sum(held) / len(held) + (luck.random() - 0.5) / 8 for _ in group]
    weights, pull, firmness = [1.0] * len(arcs), 1e-3 / len(group), _PULL / len(group)
    for done in range(_ROUNDS):
        springs, stiffness, force = [], [pull] * len(group), [pull * place for place in _spread(now)]
        for (tail, head), weight in zip(arcs, weights, strict=True):
            for end, far, rise in ((tail, head, -_RISE), (head, tail, _RISE)):
                if end in index:
                    stiffness[index[end]] += weight
                    force[index[end]] += weight * (1j * rise + (0 if far in index else places[far]))
            if tail in index and head in index:
                springs.append((index[tail], index[head], weight))
        now = _solved(springs, stiffness, force, now, spend)
        if done == _FREE_ROUNDS - 1 and len(held) == 1:
            now = _opened(now, springs, held[0].real)
        for node, place in zip(group, now, strict=True):
            places[node] = place
        weights = [_weight(places[head] - places[tail]) for tail, head in arcs]
        if done >= _FREE_ROUNDS - 1:
            pull, firmness = min(firmness, 0.3), firmness * _FIRMER


def _weight(edge: complex) -> float:
    strain = abs(complex(_SIDEWAYS * edge.real, edge.imag - _RISE))
    return 1 / sqrt(1 + strain * strain * strain)


def _opened(places: list[complex], springs: list[Spring], x: float) -> list[complex]:
    """With nothing to tell left from right, the distance from a vertex on one flank does."""
    near: list[list[int]] = [[] for _ in places]
    for one, other, _ in springs:
        near[one].append(other)
        near[other].append(one)
    rising = sorted(range(len(places)), key=lambda i: places[i].imag)
    middle = rising[2 * len(rising) // 5 : 3 * len(rising) // 5 + 1]
    hops = dict(by_hops(middle[:1], near.__getitem__))
    hops = dict(by_hops([max(middle, key=hops.__getitem__)], near.__getitem__))
    return [complex(x + hops[i] / len(places) / 8, place.imag) for i, place in enumerate(places)]


def _pushed_apart(values: list[float], gap: float) -> list[float]:
    """Rising values with this gap between them: the mean of pushing them up and pushing them down."""
    up = accumulate(values, lambda before, value: max(before + gap, value))
    down = [*accumulate(values[::-1], lambda after, value: min(after - gap, value))]
    return [(high + low) / 2 for high, low in zip(up, down[::-1], strict=True)]


def _spread(places: list[complex]) -> list[complex]:
    bands: dict[float, list[int]] = defaultdict(list)
    for i in sorted(range(len(places)), key=lambda i: places[i].real):
        bands[places[i].imag // _BAND].append(i)
    spread = list(places)
    for band in bands.values():
        for i, x in zip(band, _pushed_apart([places[i].real for i in band], _SPACING), strict=True):
            spread[i] = complex(x, places[i].imag)
    return spread


def _solved(
    springs: list[Spring],
    stiffness: list[float],
    force: list[complex],
    places: list[complex],
    spend: Callable[[int], None],
) -> list[complex]:
    """Conjugate gradients from the given places, on both coordinates at once."""

    def reaction(shift: list[complex]) -> list[complex]:
        spend(2 * len(springs) + 4 * len(shift))
        total = [*map(mul, stiffness, shift)]
        for one, other, weight in springs:
            total[one] -= weight * shift[other]
            total[other] -= weight * shift[one]
        return total

    way = lacking = _added(force, -1, reaction(places))
    error = _dot(lacking, lacking)
    for _ in range(5 + 3 * round(sqrt(len(places)))):
        if error < 1e-5:
            break
        answer = reaction(way)
        step = error / _dot(way, answer)
        places, lacking = _added(places, step, way), _added(lacking, -step, answer)
        before, error = error, _dot(lacking, lacking)
        way = _added(lacking, error / before, way)
    return places


def _added(one: list[complex], factor: float, other: list[complex]) -> list[complex]:
    return [a + factor * b for a, b in zip(one, other, strict=True)]


def _dot(one: list[complex], other: list[complex]) -> float:
    return sum(map(mul, one, map(complex.conjugate, other)), 0j).real
