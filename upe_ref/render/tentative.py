"""Tentative places for missing vertices that no drawing holds.

A place promises nothing. It is near the vertex's neighbours, above its tails and below its heads where
that is possible, and off the drawing. The work is bounded: with very many missing vertices they are only
put near their neighbours.
"""

from cmath import rect
from collections.abc import Sequence
from functools import partial
from heapq import nsmallest
from itertools import pairwise
from math import sqrt, tau

from upe_ref.layout.chart import Chart
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.render.screen import Window
from upe_ref.witness.grid import landmarks

_OFFSETS = [rect(0.25 * sqrt(i), i * tau * 0.382) for i in range(64)]
"""A sunflower of radius 2."""

_ROUNDS = 3
_WORK, _PER_VERTEX = 1_000_000, 10_000
_MOST_LINES, _MOST_NEIGHBOURS = 60, 10


def tentative_places(
    drawing: Drawing, instance: Instance, names: Sequence[str], hints: Sequence[Edge]
) -> dict[str, Point]:
    if not names:
        return {}
    points = [*drawing.vertices.values(), *(bend for edge in drawing.edges for bend in edge.bends)]
    chart = Chart(points + landmarks(instance.skeleton))
    flat = {point: complex(*chart.flat(point)) for point in points}
    place = {name: flat[point] for name, point in drawing.vertices.items()}
    segments = [(flat[a], flat[b]) for edge in drawing.edges for a, b in pairwise(drawing.polyline(edge))]
    low, high = Window.around(list(flat.values()))
    unit = abs(high - low) / (1 + sqrt(len(place))) or 1.0
    neighbours: dict[str, list[tuple[str, int]]] = {name: [] for name in names}
    for tail, head, _ in hints:
        for name, other, rise in ((head, tail, 1), (tail, head, -1)):
            if name in neighbours and name != other:
                neighbours[name].append((other, rise))
    rounds = min(_ROUNDS, _WORK // (len(names) * (len(segments) + len(place) + len(hints) + _PER_VERTEX)))
    for index, name in enumerate([*names] * max(rounds, 1)):
        place.pop(name, None)
        near = [(place[other], rise) for other, rise in neighbours[name] if other in place]
        wishes = [other + rise * unit * 1j for other, rise in near] or [(low + high) / 2]
        centre = sum(wishes) / len(wishes)
        if not rounds:
            place[name] = centre + unit * _OFFSETS[index % len(_OFFSETS)]
            continue
        lines = segments + [(other, other) for other in place.values()]
        lines += [(place[tail], place[head]) for tail, head, _ in hints if tail in place and head in place]
        lines = nsmallest(_MOST_LINES, lines, key=partial(_distance, centre))
        near = near[:: len(near) // _MOST_NEIGHBOURS + 1]
        vertices = [tail for tail, head in lines if tail == head]
        options = [centre + unit * offset for offset in _OFFSETS]
        costs = [abs(at - centre) / unit + _clutter(at, near, lines, vertices, unit) for at in options]
        place[name] = options[costs.index(min(costs))]
    return {name: chart.exact(place[name].real, place[name].imag) for name in names}


def _clutter(
    at: complex,
    near: list[tuple[complex, int]],
    lines: list[tuple[complex, complex]],
    vertices: list[complex],
    unit: float,
) -> float:
    """The price of hints that do not rise, of lines near the place, and of hints that graze vertices."""
    falling = sum(min(1.0, max(0.0, 0.5 - rise * (at - other).imag / unit)) for other, rise in near)
    room = min((_distance(at, line) for line in lines), default=unit) / unit
    grazed = sum(
        max(0.0, 0.15 - _distance(vertex, (at, other)) / unit)
        for other, _ in near
        for vertex in vertices
        if vertex != other
    )
    return 4 * falling + 8 * max(0.0, 0.5 - room) + 12 * grazed


def _distance(place: complex, line: tuple[complex, complex]) -> float:
    tail, head = line
    along = ((place - tail) / (head - tail)).real if head != tail else 0.0
    return abs(place - tail - (head - tail) * min(1.0, max(0.0, along)))
