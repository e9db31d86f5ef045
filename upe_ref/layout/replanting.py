"""The large change to a scene: taking out some vertices with their wires and drawing them afresh.

The vertices go back one at a time, each to the best of the places that the scene proposes. They may end up
in other corners and other faces than before. The change is kept only if it lowers the price.
"""

from itertools import product
from math import inf
from operator import itemgetter
from random import Random

from upe_ref.layout.movables import Movables, Part, Snapshot
from upe_ref.layout.nudging import GAIN, nudge, straighten
from upe_ref.layout.routing import route
from upe_ref.layout.scene import DEAR, LENGTH, Bound, Scene
from upe_ref.layout.spots import Place, Spot, Wire, span

_IN_NEED = 4
"""While every place has a fault, so many of the best are routed, and then some at random: a straight wire
says little about a face that lies far round."""

_SLACK = 2.0
"""A fresh drawing may cost this much more than the old one before it is tidied."""


def replant(movables: Movables, part: Part, luck: Random) -> float:
    """Returns what the change saved."""
    scene, snapshot = movables.scene, Snapshot(part)
    part.lift(scene)
    before = part.price(scene)
    if plant(movables, part, luck, 1.15 * before + _SLACK):
        for spot in part.spots():
            nudge(scene, spot, 1 / 4)
        for wire in part.wires:
            if len(wire.spots) > 2:
                straighten(scene, wire, search=False)
            for step, bend in product(scene.bend_steps, wire.spots[1:-1]):
                nudge(scene, bend, step)
        part.lift(scene)
        if (after := part.price(scene)) < before - GAIN:
            part.settle(scene)
            return before - after
    snapshot.restore()
    part.settle(scene)
    return 0.0


def plant(movables: Movables, part: Part, luck: Random, limit: float) -> bool:
    """Draw and settle a lifted part, if that can be done within the limit."""
    scene, absent = movables.scene, dict.fromkeys(part.vertices)
    mark = scene.mark()
    while absent and limit > 0:
        ready = {v: [w for w in movables.wires_at[v] if w.far_end(v) not in absent] for v in absent}
        vertex = max(absent, key=lambda vertex: len(ready[vertex]) * (1 + 2 * luck.random()))
        floor, roof = (_bound(movables, vertex, absent, sign) for sign in (-1, 1))
        places = scene.places(vertex, [wire.far_end(vertex) for wire in ready[vertex]], floor, roof, luck)
        del absent[vertex]
        guesses = _promising(scene, vertex, places, ready[vertex], limit)
        others = [each for each in guesses[_IN_NEED:] if each[0] < DEAR]
        guesses[_IN_NEED:] = luck.sample(others, min(len(others), _IN_NEED + 2))
        limit -= _best_place(scene, vertex, guesses, ready[vertex], limit)
    rest = [w for w in part.wires if w.tail not in part.vertices and w.head not in part.vertices]
    planted = limit > 0 and _connect(scene, rest, limit) < limit
    scene.rewind(mark)
    if planted:
        part.settle(scene)
    return planted


def _bound(movables: Movables, vertex: Spot, absent: dict[Spot, None], sign: int) -> Bound:
    """The nearest height of a present vertex that paths in one direction reach, and the longest such path."""
    nearest, depths, waiting = (inf, -1), {vertex: 1}, [vertex]
    for spot in waiting:
        for wire in movables.wires_at[spot]:
            near, far = (wire.tail, wire.head)[::sign]
            if near is spot and far not in absent:
                nearest = min(nearest, (sign * far.y, -depths[spot]))
            elif near is spot and depths.get(far, 0) <= depths[spot] < len(absent):
                depths[far] = depths[spot] + 1
                waiting.append(far)
    return Bound(sign * nearest[0], -nearest[1])


def _promising(
    scene: Scene, vertex: Spot, places: list[Place], wires: list[Wire], limit: float
) -> list[tuple[float, Place]]:
    """The places that seem best with straight wires, with those guesses."""
    mark, most = scene.mark(), scene.routed_places if limit < DEAR else len(places)
    guesses: list[tuple[float, Place]] = []
    for place in places:
        vertex.move(place)
        worst = guesses[-1][0] if len(guesses) == most else limit
        if (guess := scene.add_spot(vertex)) < worst:
            guess += scene.guess(wires, worst - guess)
        scene.rewind(mark)
        if guess < worst:
            guesses = sorted([*guesses, (guess, place)], key=itemgetter(0))[:most]
    return guesses


def _best_place(
    scene: Scene, vertex: Spot, guesses: list[tuple[float, Place]], wires: list[Wire], limit: float
) -> float:
    """Add the vertex with these wires, and return the price; infinite if over the limit."""
    mark, best, part = scene.mark(), None, Part([vertex], wires)
    for index, (guess, place) in enumerate(guesses):
        if index >= scene.routed_places and limit < DEAR:
            break
        if guess >= limit:
            continue
        vertex.move(place)
        price = scene.add_spot(vertex)
        if (price := price + _connect(scene, wires, limit - price)) < limit:
            best, limit = Snapshot(part), price
        scene.rewind(mark)
    if not best:
        return inf
    best.restore()
    scene.trial_spots += part.spots()
    scene.trial_lines += part.lines(scene)
    return limit


def _connect(scene: Scene, wires: list[Wire], limit: float) -> float:
    """Add the wires that do well straight, and then find routes for the others."""
    price, waiting = 0.0, []
    for wire in wires:
        mark = scene.mark()
        straight = scene.add_line(wire.tail, wire.head, wire)
        if straight < scene.tolerated + LENGTH * span(wire.tail, wire.head):
            price += straight
            wire.spots = [wire.tail, wire.head]
        else:
            scene.rewind(mark)
            waiting.append((wire, straight))
    for wire, straight in waiting:
        if price >= limit:
            return inf
        found = route(scene, scene.ways(wire, thorough=False), min(limit - price, straight))
        wire.spots = found or [wire.tail, wire.head]
        price += scene.add_polyline(wire.spots, wire)
    return price
