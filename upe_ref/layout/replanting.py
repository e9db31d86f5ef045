"""The large change to a movables: taking out some vertices with their edges and drawing them afresh.

The vertices go back one at a time, each to the best of some random places near its neighbours. They may end
up in other corners and other faces than before. The change is kept only if it lowers the price.
"""

from math import inf
from operator import itemgetter
from random import Random

from upe_ref.layout.movables import Cluster, Movables, Snapshot
from upe_ref.layout.nudging import GAIN, nudge, straighten
from upe_ref.layout.routing import add_polyline, route
from upe_ref.layout.scene import BEND, LENGTH, Scene
from upe_ref.layout.spots import Place, Polyline, Spot, span

_PLACES = 16
_ROUTED_PLACES = 2
_DETOUR = 3 * BEND
"""A guess at the price of getting round whatever blocks a straight edge."""


_SLACK = 2.0
"""A fresh drawing may cost this much more than the old one before it is tidied."""


def replant(movables: Movables, part: Cluster, luck: Random) -> float:
    """Returns what the change saved."""
    scene, snapshot = movables.scene, Snapshot(part)
    movables.lift(part)
    mark, before = scene.mark(), movables.price(part)
    if _draw(movables, part, luck, 1.15 * before + _SLACK):
        for spot in part.spots():
            nudge(scene, spot, 1 / 4)
        for polyline in part.polylines:
            if len(polyline) > 2:
                straighten(movables, polyline, search=False)
        movables.lift(part)
        if (after := movables.price(part)) < before - GAIN:
            movables.put_back(part)
            return before - after
    scene.rewind(mark)
    snapshot.restore()
    movables.put_back(part)
    return 0.0


def _draw(movables: Movables, part: Cluster, luck: Random, limit: float) -> bool:
    """Whether the lifted part could be drawn within the limit. Vertices with many drawn ends go first."""
    absent = list(part.vertices)
    while absent and limit > 0:
        ready = {vertex: _ready(movables, vertex, absent) for vertex in absent}
        vertex = max(absent, key=lambda vertex: len(ready[vertex]) * (1 + 2 * luck.random()))
        places = _places(movables, vertex, absent, luck)
        absent.remove(vertex)
        limit -= _plant(movables.scene, vertex, places, ready[vertex], limit)
    others = [c for c in part.polylines if c[0] not in part.vertices and c[-1] not in part.vertices]
    return limit > 0 and _connect(movables.scene, others, limit) < limit


def _far_end(polyline: Polyline, vertex: Spot) -> Spot:
    return polyline[-1] if polyline[0] is vertex else polyline[0]


def _ready(movables: Movables, vertex: Spot, absent: list[Spot]) -> list[Polyline]:
    return [
        polyline for polyline in movables.polylines_at[vertex] if _far_end(polyline, vertex) not in absent
    ]


def _height_limit(movables: Movables, vertex: Spot, absent: list[Spot], sign: int) -> tuple[float, int]:
    """The least of sign * y over the present spots that paths in that direction reach, and in what steps."""
    limit = (inf, 1)
    reached = [(vertex, 1)]
    for spot, depth in reached:
        for polyline in movables.polylines_at[spot]:
            near, far = (polyline[0], polyline[-1])[::sign]
            if near is spot and far not in absent:
                limit = min(limit, (sign * far.y, depth))
            elif near is spot and all(far is not other for other, _ in reached):
                reached.append((far, depth + 1))
    return limit


def _places(movables: Movables, vertex: Spot, absent: list[Spot], luck: Random) -> list[Place]:
    """Random places near the neighbours, at heights that leave room for the edges still to come."""
    scene = movables.scene
    (depth, steps_down), (roof, steps_up) = (
        _height_limit(movables, vertex, absent, sign) for sign in (-1, 1)
    )
    ends = [_far_end(polyline, vertex) for polyline in _ready(movables, vertex, absent)]
    anchors = ends or scene.spots or [vertex]
    middle = sum(spot.x for spot in anchors) / len(anchors), sum(spot.y for spot in anchors) / len(anchors)
    places = []
    for index in range(_PLACES):
        anchor = anchors[int(luck.random() * len(anchors))]
        pull = luck.random() if ends else 0.0
        x, y = anchor.x + pull * (middle[0] - anchor.x), anchor.y + pull * (middle[1] - anchor.y)
        unit = scene.ruler.unit_at(x, y)
        rise = min((roof + depth) / (steps_down + steps_up + 1), unit) / 2
        low, high = -depth + rise * (2 * steps_down - 1), roof - rise * (2 * steps_up - 1)
        reach = unit * (0.6 + 2.4 * index / _PLACES)
        y = min(max(y, low), high)
        bottom, top = max(low, y - reach), min(high, y + reach)
        x, y = x + reach * (2 * luck.random() - 1), bottom + (top - bottom) * luck.random()
        places.append(scene.place(x, y, max(rise / 4, unit / 1024)))
    return places


def _plant(scene: Scene, vertex: Spot, places: list[Place], polylines: list[Polyline], limit: float) -> float:
    """Add the vertex at the best place with these edges, and return the price; infinite if over the limit."""
    mark = scene.mark()
    guesses: list[tuple[float, Place]] = []
    for place in places:
        vertex.move(place)
        guess = _guess(scene, vertex, polylines, guesses[-1][0] if len(guesses) == _ROUTED_PLACES else limit)
        scene.rewind(mark)
        if guess < limit:
            guesses = sorted([*guesses, (guess, place)], key=itemgetter(0))[:_ROUTED_PLACES]
    for _, place in guesses:
        vertex.move(place)
        price = scene.add_spot(vertex)
        if (price := price + _connect(scene, polylines, limit - price)) < limit:
            return price
        scene.rewind(mark)
    return inf


def _guess(scene: Scene, vertex: Spot, polylines: list[Polyline], limit: float) -> float:
    """The price with straight edges, and an estimate for those that are blocked. Some must not be."""
    price, blocked = scene.add_spot(vertex), 0
    for polyline in polylines:
        if price >= limit:
            return inf
        mark = scene.mark()
        detour = _DETOUR + 1.3 * LENGTH * span(polyline[0], polyline[-1])
        straight = scene.add_line(polyline[0], polyline[-1])
        if straight == inf:
            scene.rewind(mark)
            blocked += 1
        price += detour + _DETOUR * blocked / 2 if straight == inf else min(straight, detour + _DETOUR)
    return inf if blocked and blocked == len(polylines) else price


def _connect(scene: Scene, polylines: list[Polyline], limit: float) -> float:
    """Add the edges that do well straight, and then find routes for the others."""
    price, waiting = 0.0, []
    for polyline in polylines:
        mark = scene.mark()
        straight = scene.add_line(polyline[0], polyline[-1])
        if straight < 2 * _DETOUR + LENGTH * span(polyline[0], polyline[-1]):
            price += straight
            del polyline[1:-1]
        else:
            scene.rewind(mark)
            waiting.append(polyline)
    for polyline in waiting:
        found = (
            route(scene, polyline[0], polyline[-1], polyline[1:-1], limit - price) if price < limit else None
        )
        if not found:
            return inf
        polyline[:] = found
        price += add_polyline(scene, polyline)
    return price
