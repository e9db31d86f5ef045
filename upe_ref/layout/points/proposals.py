"""Where to try vertices and bends in a drawing of points."""

from collections.abc import Iterable
from heapq import nsmallest
from random import Random

from upe_ref.layout.scene import BEND, Bound, Scene, Ways
from upe_ref.layout.spots import Place, Spot, Wire, distance

_PLACES = 16
_MOST_WAYPOINTS = 40


def random_places(scene: Scene, anchors: list[Spot], floor: Bound, roof: Bound, luck: Random) -> list[Place]:
    """Near the anchors, at heights that leave room for the edges still to come."""
    middle = sum(spot.x for spot in anchors) / len(anchors), sum(spot.y for spot in anchors) / len(anchors)
    places = []
    for index in range(_PLACES):
        anchor, pull = anchors[int(luck.random() * len(anchors))], luck.random()
        x, y = anchor.x + pull * (middle[0] - anchor.x), anchor.y + pull * (middle[1] - anchor.y)
        unit = scene.place(x, y, anchor.unit / 16).unit
        rise = min((roof.y - floor.y) / (floor.steps + roof.steps + 1), unit) / 2
        low, high = floor.y + rise * (2 * floor.steps - 1), roof.y - rise * (2 * roof.steps - 1)
        reach = unit * (0.6 + 2.4 * index / _PLACES)
        y = min(max(y, low), high)
        bottom, top = max(low, y - reach), min(high, y + reach)
        x, y = x + reach * (2 * luck.random() - 1), bottom + (top - bottom) * luck.random()
        places.append(scene.place(x, y, max(rise / 4, unit / 1024)))
    return places


class Waypoints(Ways):
    """The wire's own bends, and places left and right of the spots that are least out of its way."""

    most_lines = 70

    def __init__(self, scene: Scene, wire: Wire, longest: float) -> None:
        super().__init__(wire)
        tail, head = wire.tail, wire.head
        middle = Spot(*scene.place((tail.x + head.x) / 2, (tail.y + head.y) / 2, tail.unit / 64))
        spots, _ = scene.near(tail.x, tail.y, 4 * longest, longest, head.x - tail.x, head.y - tail.y)
        scene.work += 10 * len(spots)
        near = [
            spot
            for spot in (middle, *spots)
            if tail.y - spot.unit / 4 < spot.y < head.y + spot.unit / 4 and spot not in (tail, head)
        ]
        self._scene, self._stops, self._tolls = scene, wire.spots[1:], {head: 0.0}
        for spot in nsmallest(
            _MOST_WAYPOINTS // 2, near, key=lambda s: distance(tail, s) + distance(s, head)
        ):
            gap = 0.4 * spot.unit
            rim = min(gap, (head.y - tail.y) / 3)
            y = min(max(spot.y, tail.y + rim), head.y - rim)
            self._stops += [Spot(*scene.place(spot.x + side, y, gap / 6)) for side in (-gap, gap)]

    def onward(self, stop: Spot) -> Iterable[tuple[Spot, float]]:
        head = self.wire.head
        return [(s, 0.0 if s is head else BEND) for s in self._stops if stop.y < s.y <= head.y]

    def toll(self, stop: Spot) -> float:
        if stop not in self._tolls:
            self._tolls[stop] = self._scene.spot_price(stop) - BEND
        return self._tolls[stop]
