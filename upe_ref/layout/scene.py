"""A drawing in floats, with a price on what looks bad: all that the polisher knows of it.

Every price belongs to one spot or line, or to a pair of them. So the price of a change is found by lifting
the old things out and adding the new ones, each against what is present near it. Settled things are in a
spatial index. Things on trial are on two stacks, so that a trial is undone by ``rewind``.

There are two kinds of scene, which set the prices and propose places: ``points`` and ``boxes``.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from itertools import pairwise
from math import inf
from random import Random
from typing import NamedTuple

from upe_ref.geometry.spatial_index import SpatialIndex, cells_along
from upe_ref.layout.spots import Line, Place, Polyline, Spot, Wire, span

# Distances are in natural lengths. A bend costs about 1.
BEND = 0.9
LENGTH = 0.55
DETOUR = 3 * BEND
"""A guess at the price of getting round whatever blocks a straight wire."""

DEAR = 100.0
"""A price this high is a fault rather than a blemish, and worth a long search."""

Mark = tuple[int, int]


class Bound(NamedTuple):
    """A height that a vertex must stay short of, and the number of edges that must fit in between."""

    y: float
    steps: int


class Ways(ABC):
    """The graph in which a route for one wire is sought."""

    most_lines: int
    """The search gives up after pricing so many."""

    def __init__(self, wire: Wire) -> None:
        self.wire = wire

    @abstractmethod
    def onward(self, stop: Spot) -> Iterable[tuple[Spot, float]]:
        """The stops that may follow, each with a price beyond that of the line to it."""

    def is_open(self, stop: Spot) -> bool:
        return True

    def toll(self, stop: Spot) -> float:
        """A further price of a stop, which takes work to find."""
        return 0.0

    def remaining(self, stop: Spot) -> float:
        return LENGTH * span(stop, self.wire.head)

    def tidied(self, path: Polyline) -> Polyline:
        return path


class Scene(ABC):
    bend = BEND
    tolerated = 2 * DETOUR
    """A straight wire that costs less than this beyond its length is at first left straight."""
    bend_steps: tuple[float, ...] = ()
    """The bends of a fresh route are nudged by these too, before it is judged."""
    routed_places = 2
    """From so many of the places that seem best, a vertex has its wires routed."""

    def __init__(self, side: float) -> None:
        self._side = side
        self.spots: SpatialIndex[Spot] = SpatialIndex()
        self.lines: SpatialIndex[Line] = SpatialIndex()
        self.trial_spots: list[Spot] = []
        self.trial_lines: list[Line] = []
        self.work = 0
        """Roughly the number of things looked at."""
        self.most_work = inf
        """Past this everything has an infinite price, so that every trial fails at once."""

    @abstractmethod
    def place(self, x: float, y: float, precision: float) -> Place:
        """A place near (x, y) that a spot may have."""

    @abstractmethod
    def places(self, vertex: Spot, ends: list[Spot], floor: Bound, roof: Bound, luck: Random) -> list[Place]:
        """Places to try for a vertex that is joined to these ends."""

    @abstractmethod
    def ways(self, wire: Wire, thorough: bool) -> Ways: ...

    @abstractmethod
    def spot_price(self, spot: Spot) -> float: ...

    @abstractmethod
    def line_price(self, line: Line) -> float: ...

    @abstractmethod
    def guess(self, wires: list[Wire], limit: float) -> float:
        """Add the wires straight, and estimate what they would cost on good routes."""

    def line(self, tail: Spot, head: Spot, wire: Wire) -> Line:
        return Line(tail, head, wire)

    def add_spot(self, spot: Spot) -> float:
        price = self.spot_price(spot) if self.work <= self.most_work else inf
        self.trial_spots.append(spot)
        return price

    def add_line(self, tail: Spot, head: Spot, wire: Wire) -> float:
        """Both ends must be present already."""
        line = self.line(tail, head, wire)
        price = self.line_price(line) if self.work <= self.most_work else inf
        self.trial_lines.append(line)
        return price

    def add_polyline(self, polyline: Polyline, wire: Wire, limit: float = inf) -> float:
        """Add the bends and lines of a wire whose ends are present. Stops early once past a finite limit."""
        price = sum(map(self.add_spot, polyline[1:-1]), 0.0)
        for tail, head in pairwise(polyline):
            if price > limit:
                return inf
            price += self.add_line(tail, head, wire)
        return price

    def price_of(self, polyline: Polyline, wire: Wire, limit: float = inf) -> float:
        mark = self.mark()
        price = self.add_polyline(polyline, wire, limit)
        self.rewind(mark)
        return price

    def mark(self) -> Mark:
        return len(self.trial_spots), len(self.trial_lines)

    def rewind(self, mark: Mark) -> None:
        del self.trial_spots[mark[0] :], self.trial_lines[mark[1] :]

    def settle(self, spots: Iterable[Spot], lines: Iterable[Line]) -> None:
        side, slack = self._side, self._side / 1024
        for spot in spots:
            self.work += 30
            self.spots.add(spot, cells_along(side, spot.x, spot.y, spot.x, spot.y, spot.wide, spot.tall))
        for line in lines:
            self.work += 60
            self.lines.add(
                line, cells_along(side, line.x, line.y, line.x + line.dx, line.y + line.dy, slack, slack)
            )
            line.tail.lines.append(line)
            line.head.lines.append(line)

    def lift(self, spots: Iterable[Spot], lines: Iterable[Line]) -> None:
        for spot in spots:
            self.spots.remove(spot)
        for line in lines:
            self.lines.remove(line)
            line.tail.lines.remove(line)
            line.head.lines.remove(line)

    def near(
        self, x: float, y: float, wide: float, tall: float, dx: float = 0.0, dy: float = 0.0
    ) -> tuple[list[Spot], list[Line]]:
        """At least all that is present and meets a rectangle as it moves by (dx, dy)."""
        few = self.lines.is_small and self.spots.is_small
        cells = None if few else cells_along(self._side, x, y, x + dx, y + dy, wide, tall)
        spots = [*self.spots.within(cells), *self.trial_spots]
        lines = [*self.lines.within(cells), *self.trial_lines]
        self.work += 30 + 5 * len(cells or ()) + len(spots) + len(lines)
        return spots, lines
