"""A good polyline for one wire through a scene.

This is an A* search over the ways that the scene proposes. A line between two stops is priced only when the
search is about to use it, and the search gives up after a fixed number of such lines.
"""

from heapq import heappop, heappush
from itertools import count

from upe_ref.layout.scene import LENGTH, Scene, Ways
from upe_ref.layout.spots import Polyline, Spot, Wire, span


def route(scene: Scene, ways: Ways, limit: float) -> Polyline | None:
    """A polyline for the lifted wire that is likely to cost less than the limit."""
    wire, turns, lines = ways.wire, count(1), 0
    reached: dict[Spot, Spot] = {}
    queue = [(0.0, 0, 0.0, wire.tail, wire.tail, True)]  # estimate, turn, price, stop, stop before, is priced
    while queue and lines < ways.most_lines:
        estimate, _, price, stop, before, priced = heappop(queue)
        if estimate >= limit:
            break
        if stop in reached or not ways.is_open(stop):
            continue
        if not priced:
            lines += 1
            price += scene.price_of([before, stop], wire)
            if price < limit:
                price += ways.toll(stop)
                heappush(queue, (price + ways.remaining(stop), next(turns), price, stop, before, True))
            continue
        reached[stop] = before
        if stop is wire.head:
            path = [stop]
            while path[-1] is not wire.tail:
                path.append(reached[path[-1]])
            return ways.tidied(path[::-1])
        for other, extra in ways.onward(stop):
            scene.work += 15
            if other not in reached:
                ahead = price + extra + LENGTH * span(stop, other) + ways.remaining(other)
                heappush(queue, (ahead, next(turns), price + extra, other, stop, False))
    return None


def pulled(scene: Scene, polyline: Polyline, wire: Wire) -> Polyline:
    """The polyline of a lifted wire without the bends that do not pay, found in linear time."""
    kept, prices = [polyline[0]], [0.0]
    for spot in polyline[1:]:
        price = scene.price_of([kept[-1], spot], wire)
        while (
            len(kept) > 1
            and (short := scene.price_of([kept[-2], spot], wire)) < prices[-1] + price + scene.bend
        ):
            del kept[-1], prices[-1]
            price = short
        kept.append(spot)
        prices.append(price)
    return kept
