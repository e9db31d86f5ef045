"""Positions at which a picture can show missing vertices, when there is no extension to take them from.

Such a position promises nothing. It is near the vertex's neighbours, above its predecessors and below its
successors where that is possible, and clear of the drawing. Each vertex in turn tries a fixed pattern of
positions around the mean of its neighbours and takes the cheapest, and this is repeated for a few rounds. The
work is bounded: if there are very many missing vertices, they are only put near their neighbours.

Lengths are in units of the typical distance between vertices.
"""

from cmath import rect
from collections.abc import Mapping, Sequence
from heapq import nsmallest
from itertools import pairwise
from math import sqrt, tau

from upe_ref.geometry.shapes import Rectangle, distance_to_segment
from upe_ref.instance import Instance
from upe_ref.layout.chart import Chart
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.witness.grid import landmarks

_OFFSETS = [rect(0.25 * sqrt(i), i * tau * 0.382) for i in range(64)]
"""The candidates form a sunflower spiral, which covers a disc of radius 2 evenly."""

_ROUNDS = 3
"""Later rounds let a vertex react to neighbours that were placed after it."""

_WORK, _WORK_PER_VERTEX = 1_000_000, 10_000
"""Rounds are dropped to stay within this work. Placing a vertex costs a fixed amount, and 1 for each line."""

_MOST_LINES, _MOST_NEIGHBOURS = 60, 10
"""A vertex avoids only this many of the nearest lines, and follows only this many of its neighbours."""

_FLAT_WEIGHT, _WANTED_RISE = 4, 0.5
"""This is the cost of a hinted edge for each unit by which it rises less than is wanted."""

_CROWDING_WEIGHT, _WANTED_ROOM = 8, 0.5
"""This is the cost for each unit by which the nearest line or vertex is closer than is wanted."""

_GRAZING_WEIGHT, _GRAZING_DISTANCE = 12, 0.15
"""This is the cost for each unit by which a hinted edge passes another vertex too closely."""

_TOUCHING, _TOUCHING_FAULTS = 0.35, 4
"""Where faults are counted, another vertex within this distance counts as so many."""


def tentative_positions(
    drawing: Drawing, instance: Instance, names: Sequence[str], hints: Sequence[Edge]
) -> dict[str, Point]:
    """Return a position for each of the named vertices. ``hints`` are the missing edges to be shown."""
    if not names:
        return {}
    points = [*drawing.vertices.values(), *(bend for edge in drawing.edges for bend in edge.bends)]
    chart = Chart(points + landmarks(instance.skeleton))
    flat = {point: complex(*chart.flat(point)) for point in points}
    at = {name: flat[point] for name, point in drawing.vertices.items()}
    segments = [(flat[a], flat[b]) for edge in drawing.edges for a, b in pairwise(drawing.polyline(edge))]
    found = place_among(at, segments, names, hints)
    return {name: chart.exact(found[name].real, found[name].imag) for name in names}


def place_among(
    fixed: Mapping[str, complex],
    segments: list[tuple[complex, complex]],
    names: Sequence[str],
    hints: Sequence[Edge],
    unit: float | None = None,
    fault_weight: float = 0,
) -> dict[str, complex]:
    """Do as ``tentative_positions`` does, for vertices and segments in floats. Return every vertex.

    ``unit`` replaces the typical distance. ``fault_weight`` is a further cost for a hint that does not rise,
    and for each segment that a hint crosses.
    """
    at = dict(fixed)
    bounds = Rectangle.around([*at.values(), *(end for segment in segments for end in segment)])
    unit = unit or abs(bounds.size) / (1 + sqrt(len(at))) or 1.0
    # A neighbour comes with 1 if the vertex should be above it, and with -1 if below.
    neighbours: dict[str, list[tuple[str, int]]] = {name: [] for name in names}
    for tail, head, _ in hints:
        for name, other, rise in ((head, tail, 1), (tail, head, -1)):
            if name in neighbours and name != other:
                neighbours[name].append((other, rise))
    rounds = min(_ROUNDS, _WORK // (len(names) * (len(segments) + len(at) + len(hints) + _WORK_PER_VERTEX)))
    for index, name in enumerate([*names] * max(rounds, 1)):
        at.pop(name, None)
        near = [(at[other], rise) for other, rise in neighbours[name] if other in at]
        targets = [other + rise * unit * 1j for other, rise in near] or [bounds.centre]
        centre = sum(targets) / len(targets)
        if not rounds:
            at[name] = centre + unit * _OFFSETS[index % len(_OFFSETS)]
            continue
        lines = segments + [(other, other) for other in at.values()]  # A vertex is a line of no length.
        lines += [(at[tail], at[head]) for tail, head, _ in hints if tail in at and head in at]
        lines = nsmallest(_MOST_LINES, lines, key=lambda line: distance_to_segment(centre, *line))
        near = near[:: len(near) // _MOST_NEIGHBOURS + 1]
        vertices = [tail for tail, head in lines if tail == head]
        candidates = [centre + unit * offset for offset in _OFFSETS]
        costs = [abs(c - centre) / unit + _clutter(c, near, lines, vertices, unit) for c in candidates]
        if fault_weight:
            walls = nsmallest(_MOST_LINES, segments, key=lambda line: distance_to_segment(centre, *line))
            for number, c in enumerate(candidates):
                falling = sum(rise * (c - end).imag <= 0 for end, rise in near)
                crossing = sum(_cross((c, end), wall) for end, _ in near for wall in walls)
                touching = sum(abs(c - vertex) < _TOUCHING * unit for vertex in vertices)
                costs[number] += fault_weight * (falling + crossing + _TOUCHING_FAULTS * touching)
        at[name] = candidates[costs.index(min(costs))]
    return at


def _cross(one: tuple[complex, complex], other: tuple[complex, complex]) -> bool:
    """Tell whether each of two segments has its ends on different sides of the other."""
    return all(
        ((b - a).conjugate() * (c - a)).imag * ((b - a).conjugate() * (d - a)).imag < 0
        for (a, b), (c, d) in ((one, other), (other, one))
    )


def _clutter(
    position: complex,
    neighbours: list[tuple[complex, int]],
    lines: list[tuple[complex, complex]],
    vertices: list[complex],
    unit: float,
) -> float:
    """Return the cost of hints that do not rise, of lines near the position, and of grazed vertices."""
    flatness = sum(
        min(1.0, max(0.0, _WANTED_RISE - rise * (position - other).imag / unit)) for other, rise in neighbours
    )
    room = min((distance_to_segment(position, *line) for line in lines), default=unit) / unit
    grazing = sum(
        max(0.0, _GRAZING_DISTANCE - distance_to_segment(vertex, position, other) / unit)
        for other, _ in neighbours
        for vertex in vertices
        if vertex != other
    )
    crowding = max(0.0, _WANTED_ROOM - room)
    return _FLAT_WEIGHT * flatness + _CROWDING_WEIGHT * crowding + _GRAZING_WEIGHT * grazing
