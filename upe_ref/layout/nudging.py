"""Small changes to a movables: moving a spot a little, and giving an edge another polyline."""

from collections.abc import Callable
from heapq import nsmallest
from itertools import product
from math import inf

from upe_ref.layout.movables import Cluster, Movables
from upe_ref.layout.routing import add_polyline, route
from upe_ref.layout.scene import Scene
from upe_ref.layout.spots import Line, Place, Polyline, Spot, distance
from upe_ref.model.numbers import Point

GAIN = 0.004
"""A change must save this much, so that the search comes to rest."""

_COMPASS = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)]
_MOST_STRIDES = 4
_LEVEL_REACH, _PLUMB_REACH, _ALIGNING_WORTH = 0.65, 0.35, 0.35
_SLIDES = (0, 0.25, -0.25)
_MOST_GUIDES = 3


class _Trial:
    """One spot lifted with its lines, to be tried in other places."""

    def __init__(self, scene: Scene, spot: Spot) -> None:
        self._scene, self._spot = scene, spot
        self._lines = scene.lift([spot], lambda line: line.tail is spot or line.head is spot)
        self._first = self._best = self._price(inf)

    def move(self, place: Place, gain: float) -> bool:
        """Go to the place if that saves more than the gain."""
        former = self._spot.place
        self._spot.move(place)
        if (price := self._price(self._best - gain)) < self._best - gain:
            self._best = price
            return True
        self._spot.move(former)
        return False

    def finish(self) -> float:
        """Put the spot back, and return what was saved."""
        self._scene.spots.append(self._spot)
        self._scene.lines += [Line(line.tail, line.head) for line in self._lines]
        return self._first - self._best

    def _price(self, limit: float) -> float:
        scene, mark = self._scene, self._scene.mark()
        total = scene.add_spot(self._spot)
        for line in self._lines:
            total += scene.add_line(line.tail, line.head) if total < limit else inf
        scene.rewind(mark)
        return total


def nudge(scene: Scene, spot: Spot, share: float) -> float:
    """Move a spot downhill, in steps of this share of the natural length. Returns what that saved."""
    trial = _Trial(scene, spot)
    moved: set[tuple[int, int]] = set()
    for dx, dy in _COMPASS:
        if dx and dy and moved:
            break
        for _ in range(0 if (-dx, -dy) in moved else _MOST_STRIDES):
            step = share * spot.unit
            if not trial.move(scene.place(spot.x + dx * step, spot.y + dy * step, step / 2), GAIN):
                break
            moved.add((dx, dy))
    return trial.finish()


def align(scene: Scene, vertex: Spot, guides: list[Spot]) -> None:
    """Put a vertex exactly level with a guide, and then plumb with one, where that costs little."""
    trial = _Trial(scene, vertex)

    def nearest(offset: Callable[[Spot], float], reach: float) -> list[Spot]:
        near = [guide for guide in guides if abs(offset(guide)) < reach * vertex.unit]
        return nsmallest(
            _MOST_GUIDES, near, key=lambda guide: 4 * abs(offset(guide)) + distance(guide, vertex)
        )

    def move(across: Spot, up: Spot) -> bool:
        point = Point.of(scene.exact(across)[::2], scene.exact(up)[1:])
        return trial.move(Place(across.x, up.y, vertex.unit, point), -_ALIGNING_WORTH)

    slid = [
        Spot(*scene.place(vertex.x + slide * vertex.unit, vertex.y, vertex.unit / 16)) for slide in _SLIDES
    ]
    levels = nearest(lambda guide: guide.y - vertex.y, _LEVEL_REACH)
    any(move(across, guide) for guide in levels for across in slid)
    any(move(guide, vertex) for guide in nearest(lambda guide: guide.x - vertex.x, _PLUMB_REACH))
    trial.finish()


def straighten(movables: Movables, polyline: Polyline, *, search: bool) -> float:
    """Try the edge with fewer bends and, if asked, with one more or on a new route. Returns the saving."""
    scene = movables.scene
    movables.lift(Cluster([], [polyline]))
    mark = scene.mark()
    start = best = add_polyline(scene, polyline)
    scene.rewind(mark)

    def improves(other: Polyline | None) -> bool:
        nonlocal best
        price = add_polyline(scene, other, best) if other else inf
        scene.rewind(mark)
        if other and price < best - GAIN:
            best, polyline[:] = price, other
            return True
        return False

    while any(map(improves, _simpler(scene, polyline))):
        pass
    if search:
        any(map(improves, _chamfered(scene, polyline)))
        improves(route(scene, polyline[0], polyline[-1], polyline[1:-1], best - 0.3))
    movables.put_back(Cluster([], [polyline]))
    return start - best


def _chamfered(scene: Scene, polyline: Polyline) -> list[Polyline]:
    """The polyline with one corner cut off."""
    options = []
    for i, share in product(range(1, len(polyline) - 1), (0.25, 0.5)):
        bend = polyline[i]
        cuts = [
            Spot(
                *scene.place(
                    bend.x + share * (to.x - bend.x), bend.y + share * (to.y - bend.y), bend.unit / 16
                )
            )
            for to in (polyline[i - 1], polyline[i + 1])
        ]
        options.append([*polyline[:i], *cuts, *polyline[i + 1 :]])
    return options


def _simpler(scene: Scene, polyline: Polyline) -> list[Polyline]:
    """The polyline without its bends, without one bend, or with one bend in the place of two."""
    options = [[polyline[0], polyline[-1]]] if len(polyline) > 3 else []
    options += [polyline[:i] + polyline[i + 1 :] for i in range(1, len(polyline) - 1)]
    for i in range(1, len(polyline) - 2):
        a, b, c, d = polyline[i - 1 : i + 3]
        places = [((b.x + c.x) / 2, (b.y + c.y) / 2)]
        if skew := (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x):
            along = ((c.x - a.x) * (d.y - c.y) - (c.y - a.y) * (d.x - c.x)) / skew
            if 1 < along < 8:
                places.append((a.x + (b.x - a.x) * along, a.y + (b.y - a.y) * along))
        options += [
            [*polyline[:i], Spot(*scene.place(x, y, b.unit / 16)), *polyline[i + 2 :]] for x, y in places
        ]
    return options
