"""Drawing an upward planar drawing again in layers, for when nothing has to stay where it is.

An edge has a station in each layer that it passes. Layer by layer, stations and vertices go as near to the
mean of their neighbours as their order and spacing allow. Each edge then drops the bends it can do without.
The order in every layer is kept throughout, so nothing crosses; the exact sweep confirms that.
"""

from collections import defaultdict
from itertools import accumulate, pairwise
from math import inf
from statistics import fmean

from upe_ref.layout.layers import Layers
from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import Skeleton

_VERTEX_ROOM, _STATION_ROOM, _LEAST_ROOM = 32, 16, 10
"""What a vertex and a station claim on each side, and the gap that straightening must leave."""

_LEAST_PITCH, _SWEEPS, _MOST_STATIONS = 48, 100, 100_000


def layered(drawing: Drawing) -> Drawing:
    """The same graph and embedding, with integer coordinates."""
    layers, vertices = Layers(drawing), len(drawing.vertices)
    layer, chains = list(layers.layer), []
    if sum(layer[head] - layer[tail] for tail, head in layers.ends) > _MOST_STATIONS:
        return drawing
    for tail, head in layers.ends:
        passed = range(layer[tail] + 1, layer[head])
        chains.append([tail, *range(len(layer), len(layer) + len(passed)), head])
        layer += passed
    rows: dict[int, list[int]] = defaultdict(list)
    for is_edge, number in layers.left_to_right():
        for item in chains[number][1:-1] if is_edge else [number]:
            rows[layer[item]].append(item)
    x = _across([rows[height] for height in sorted(rows)], chains, vertices)
    corners = _straightened(chains, [*rows.values()], x)
    slant = fmean([abs(x[a] - x[b]) for chain in chains for a, b in pairwise(chain)] or [0])
    pitch = max(_LEAST_PITCH, round(0.75 * slant))

    def point(item: int) -> Point:
        return Point(round(x[item]), pitch * layer[item])

    edges = (
        e._replace(bends=tuple(map(point, c[1:-1]))) for e, c in zip(drawing.edges, corners, strict=True)
    )
    result = Drawing({name: point(i) for i, name in enumerate(drawing.vertices)}, tuple(edges))
    try:
        Skeleton(result)
    except DrawingError:
        return drawing
    return result


def _across(rows: list[list[int]], chains: list[list[int]], vertices: int) -> list[float]:
    x, offsets = [0.0] * sum(map(len, rows)), []
    near: list[list[int]] = [[] for _ in x]
    for one, other in (pair for chain in chains for pair in pairwise(chain)):
        near[one].append(other)
        near[other].append(one)
    for row in rows:
        rooms = [_VERTEX_ROOM if item < vertices else _STATION_ROOM for item in row]
        offsets.append([*accumulate((a + b for a, b in pairwise(rooms)), initial=0)])
        for item, offset in zip(row, offsets[-1], strict=True):
            x[item] = offset - offsets[-1][-1] / 2
    for sweep in range(_SWEEPS):
        for row, packed in [*zip(rows, offsets, strict=True)][:: -1 if sweep % 2 else 1]:
            wishes = [[x[other] for other in near[item] or [item]] for item in row]
            shifts = _rising([(sum(w) - len(w) * o, len(w)) for w, o in zip(wishes, packed, strict=True)])
            for item, shift, offset in zip(row, shifts, packed, strict=True):
                x[item] = shift + offset
    return x


def _rising(samples: list[tuple[float, int]]) -> list[float]:
    """The sequence that never falls and is nearest to means given as sum and count."""
    pools: list[tuple[float, int, int]] = []
    for total, count in samples:
        size = 1
        while pools and pools[-1][0] * count > total * pools[-1][1]:
            more = pools.pop()
            total, count, size = total + more[0], count + more[1], size + more[2]
        pools.append((total, count, size))
    return [total / count for total, count, size in pools for _ in range(size)]


def _straightened(chains: list[list[int]], rows: list[list[int]], x: list[float]) -> list[list[int]]:
    """The corners of each chain. From a corner it goes to the farthest item that it can reach straight."""
    left = {b: a for row in rows for a, b in pairwise(row)}
    right = {a: b for b, a in left.items()}

    def straighten(chain: list[int]) -> list[int]:
        corners, start = [chain[0]], 0
        while start < len(chain) - 1:
            origin, low, high, reach = x[chain[start]], -inf, inf, 1
            for rise, item in enumerate(chain[start + 1 :], 1):
                if low <= (x[item] - origin) / rise <= high:
                    reach = rise
                low = max(low, (x[left[item]] + _LEAST_ROOM - origin) / rise) if item in left else low
                high = min(high, (x[right[item]] - _LEAST_ROOM - origin) / rise) if item in right else high
            for rise in range(1, reach):
                x[chain[start + rise]] = origin + (x[chain[start + reach]] - origin) * rise / reach
            start += reach
            corners.append(chain[start])
        return corners

    for chain in chains:
        straighten(chain)  # which may clear the way for an earlier one
    return [straighten(chain) for chain in chains]
