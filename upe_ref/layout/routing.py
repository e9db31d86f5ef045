"""A good polyline for one edge through a scene.

This is an A* search over waypoints beside the spots near the edge. A line between two waypoints is priced
only when the search is about to use it, and the search gives up after a fixed number of such lines.
"""

from heapq import heappop, heappush
from itertools import pairwise
from math import inf

from upe_ref.layout.scene import BEND, LENGTH, Scene
from upe_ref.layout.spots import Polyline, Spot, distance, span

_MOST_WAYPOINTS = 40
_MOST_LINES = 70


def add_polyline(scene: Scene, polyline: Polyline, limit: float = inf) -> float:
    """Add the bends and lines of an edge whose ends are present. Stops early once past a finite limit."""
    price = sum(map(scene.add_spot, polyline[1:-1]), 0.0)
    for tail, head in pairwise(polyline):
        if price > limit:
            return inf
        price += scene.add_line(tail, head)
    return price


def route(scene: Scene, tail: Spot, head: Spot, former: list[Spot], limit: float) -> Polyline | None:
    """A polyline that is likely to cost less than the limit. It may reuse the ``former`` bends."""
    mark = scene.mark()
    stops = [tail, head, *_waypoints(scene, tail, head), *former]
    onward = [LENGTH * span(stop, head) for stop in stops]
    entry = {1: 0.0}  # the price of each stop by itself
    reached: dict[int, list[Spot]] = {}
    queue = [(0.0, 0.0, 0, 0, True)]  # estimate, price, stop, stop before, whether the line is priced
    lines = 0
    while queue and lines < _MOST_LINES:
        estimate, price, index, before, priced = heappop(queue)
        if estimate >= limit:
            break
        if index in reached:
            continue
        stop = stops[index]
        if not priced:
            lines += 1
            price += scene.add_line(stops[before], stop)
            scene.rewind(mark)
            if index not in entry and price < limit:
                entry[index] = scene.add_spot(stop)
                scene.rewind(mark)
            price += entry.get(index, inf)
            heappush(queue, (price + onward[index], price, index, before, True))
            continue
        reached[index] = [*reached.get(before, []), stop]
        if stop is head:
            return reached[index]
        scene.work += 6 * len(stops)
        for later, other in enumerate(stops):
            if stop.y < other.y <= head.y and later not in reached:
                ahead = LENGTH * span(stop, other) + entry.get(later, BEND) + onward[later]
                heappush(queue, (price + ahead, price, later, index, False))
    return None


def _waypoints(scene: Scene, tail: Spot, head: Spot) -> list[Spot]:
    """Places left and right of the spots between the two heights, the least out of the way first."""
    scene.work += 15 * len(scene.spots)
    x, y = (tail.x + head.x) / 2, (tail.y + head.y) / 2
    near = [
        spot
        for spot in (Spot(x, y, scene.ruler.unit_at(x, y), None), *scene.spots)
        if tail.y - spot.unit / 4 < spot.y < head.y + spot.unit / 4 and spot is not tail and spot is not head
    ]
    near.sort(key=lambda spot: distance(tail, spot) + distance(spot, head))
    waypoints = []
    for spot in near[: _MOST_WAYPOINTS // 2]:
        gap = 0.4 * spot.unit
        rim = min(gap, (head.y - tail.y) / 3)
        y = min(max(spot.y, tail.y + rim), head.y - rim)
        waypoints += [Spot(*scene.place(spot.x + side, y, gap / 6)) for side in (-gap, gap)]
    return waypoints
