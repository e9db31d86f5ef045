"""Small changes to a scene: moving a spot a little, and giving a wire another polyline."""

from itertools import product
from math import inf

from upe_ref.layout.movables import Part
from upe_ref.layout.routing import route
from upe_ref.layout.scene import LENGTH, Scene
from upe_ref.layout.spots import Place, Polyline, Spot, Wire, span

GAIN = 0.004
"""A change must save this much, so that the search comes to rest."""

_COMPASS = [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)]
_MOST_STRIDES = 4


class Trial:
    """One spot lifted with its lines, to be tried in other places."""

    def __init__(self, scene: Scene, spot: Spot) -> None:
        self._scene, self._spot = scene, spot
        self._lines = list(spot.lines)
        scene.lift([spot], self._lines)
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
        scene = self._scene
        scene.settle([self._spot], [scene.line(line.tail, line.head, line.wire) for line in self._lines])
        return self._first - self._best

    def _price(self, limit: float) -> float:
        scene, mark = self._scene, self._scene.mark()
        total = scene.add_spot(self._spot)
        for line in self._lines:
            total += scene.add_line(line.tail, line.head, line.wire) if total < limit else inf
        scene.rewind(mark)
        return total


def nudge(scene: Scene, spot: Spot, share: float) -> float:
    """Move a spot downhill, in steps of this share of the natural length. Returns what that saved."""
    trial = Trial(scene, spot)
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


def straighten(scene: Scene, wire: Wire, *, search: bool) -> float:
    """Try the wire with fewer bends and, if asked, with one more or on a new route. Returns the saving."""
    Part([], [wire]).lift(scene)
    start = best = scene.price_of(wire.spots, wire)

    def improves(other: Polyline | None) -> bool:
        nonlocal best
        if other and (price := scene.price_of(other, wire, best)) < best - GAIN:
            best, wire.spots = price, other
            return True
        return False

    while any(map(improves, _simpler(scene, wire.spots))):
        pass
    if search:
        any(map(improves, _chamfered(scene, wire.spots)))
        if best > LENGTH * span(wire.tail, wire.head) + scene.bend:
            improves(route(scene, scene.ways(wire, thorough=True), best - 0.3))
    Part([], [wire]).settle(scene)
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
