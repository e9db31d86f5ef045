"""Moving one node of a tangle to the best of some random places.

A place is priced by the faults that it leaves, each with a weight that the caller may raise, and by a rough
measure of looks that keeps the drawing from collapsing. A segment near by casts a shadow as seen from each
neighbour, and the edge from that neighbour crosses it just if the node lies in the shadow.
"""

from math import inf, sqrt
from random import Random

from upe_ref.layout.direct.tangle import Fault, Segment, Tangle
from upe_ref.layout.spots import snap
from upe_ref.model.skeleton import Node

_ROOM, _ROOM_BESIDE, _CROWDING = 0.45, 0.3, 0.25
_LENGTH, _STEEP_ENOUGH, _FLAT = 0.5, 0.35, 0.2


class Weights(dict[Fault, float]):
    """The weights of the faults that have been raised. All others have the usual one."""

    def __init__(self, usual: float) -> None:
        super().__init__()
        self.usual = usual


class _Spoke:
    """A segment of the node, and what is near it, relative to its far end."""

    def __init__(
        self, tangle: Tangle, node: Node, segment: Segment, near: set[Segment], weights: Weights
    ) -> None:
        x, y, (tail, head) = tangle.x, tangle.y, tangle.ends[segment]
        far, self.sign = (tail, 1) if head == node else (head, -1)
        self.x, self.y = fx, fy = x[far], y[far]
        usual = weights.usual
        self.falling = weights.get((segment, segment), usual)
        self.shadows = []
        nodes = set()
        for other in near:
            a, b = tangle.ends[other]
            nodes.add(a)
            nodes.add(b)
            if a != node != b:
                ax, ay, bx, by = x[a] - fx, y[a] - fy, x[b] - fx, y[b] - fy
                if area := ax * by - ay * bx:
                    weight = weights.get((segment, other) if segment < other else (other, segment), usual)
                    self.shadows.append(
                        (ax, ay, bx, by, area, weight) if area > 0 else (bx, by, ax, ay, -area, weight)
                    )
        self.points = [(x[other] - fx, y[other] - fy) for other in sorted(nodes - {node, far})]

    def shape(self, x: float, y: float) -> float:
        dx, rise = x - self.x, self.sign * (y - self.y)
        length = sqrt(dx * dx + rise * rise)
        price = _LENGTH * (sqrt(1 + (length - 1) * (length - 1)) - 1)
        if rise <= 0:
            return price + self.falling * (1 - rise) + 8 * _FLAT
        return price + _FLAT * max(0.0, _STEEP_ENOUGH / (rise / length + 0.04) - 1)

    def crossings(self, x: float, y: float) -> float:
        x, y = x - self.x, y - self.y
        return sum(
            [
                weight
                for ax, ay, bx, by, area, weight in self.shadows
                if ax * y >= ay * x and x * by >= y * bx and (by - ay) * x - (bx - ax) * y >= area
            ]
        )

    def grazing(self, x: float, y: float) -> float:
        x, y = x - self.x, y - self.y
        square = x * x + y * y
        room = _ROOM_BESIDE * sqrt(square)
        return sum(
            [
                _crowding(abs(px * y - py * x) / room)
                for px, py in self.points
                if -room < px * y - py * x < room and 0 < px * x + py * y <= square
            ]
        )


def improve(tangle: Tangle, node: Node, places: list[complex], weights: Weights) -> None:
    """Go to the cheapest of the places, if that is better than staying."""
    places = [tangle.place(node), *places]
    xs, ys = [place.real for place in places], [place.imag for place in places]
    left, right, bottom, top = min(xs) - _ROOM, max(xs) + _ROOM, min(ys) - _ROOM, max(ys) + _ROOM
    spokes, x, y = [], tangle.x, tangle.y
    for segment in tangle.at[node]:
        far = sum(tangle.ends[segment]) - node
        near = tangle.within(min(left, x[far]), max(right, x[far]), min(bottom, y[far]), max(top, y[far]))
        tangle.spend(len(near) * (8 + len(places) // 2))
        spokes.append(_Spoke(tangle, node, segment, near, weights))
    around = [tangle.ends[segment] for segment in tangle.within(left, right, bottom, top)]
    lines = [(x[a], y[a], x[b] - x[a], y[b] - y[a]) for a, b in around if a != node != b]
    lines += [(spoke.x, spoke.y, 0, 0) for spoke in spokes]
    least, best = inf, 0
    for index, (px, py) in enumerate(zip(xs, ys, strict=True)):
        price = 0.0
        for spoke in spokes:
            price += spoke.shape(px, py)
        for spoke in spokes:
            if price < least:
                price += spoke.crossings(px, py)
        if price < least:
            price += _nearness(lines, px, py)
        if price < least and (price := price + sum([spoke.grazing(px, py) for spoke in spokes])) < least:
            least, best = price, index
    if best:
        tangle.move(node, places[best])


def scatter(centre: complex, reach: float, luck: Random) -> complex:
    """A place with short coordinates within the reach, more often near the centre than far from it."""
    reach *= 0.1 + 0.9 * luck.random()
    x, y = centre.real + reach * (2 * luck.random() - 1), centre.imag + reach * (2 * luck.random() - 1)
    return complex(snap(x, reach / 32), snap(y, reach / 32))


def _nearness(lines: list[tuple[float, float, float, float]], x: float, y: float) -> float:
    least = _ROOM * _ROOM
    for ax, ay, dx, dy in lines:
        px, py = x - ax, y - ay
        if (along := px * dx + py * dy) > 0:
            share = along / square if along < (square := dx * dx + dy * dy) else 1
            px, py = px - share * dx, py - share * dy
        if (square := px * px + py * py) < least:
            least = square
    return 1.5 * _crowding(sqrt(least) / _ROOM)


def _crowding(share: float) -> float:
    """0 for all of the room that is wanted, and rising without a useful bound as there is none."""
    return _CROWDING * (1 / (share + 0.001) - 1)
