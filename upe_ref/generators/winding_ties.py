"""The figures that are aimed at ties: a hub with two legs that a tie would bind, routed on opposite sides."""

from collections.abc import Iterable, Iterator
from itertools import permutations, product
from typing import NamedTuple

from upe_ref.generators.drawings import one_in
from upe_ref.generators.winding_rows import DOWN, UP, Corner, Route, Spot
from upe_ref.generators.winding_scene import Scene


class Fork(NamedTuple):
    """Each of two ends has one corner in the span, and one opposite. The legs take ``near`` and ``far``."""

    spot: Spot
    near: Corner
    near_twin: Corner
    far: Corner
    far_twin: Corner
    span: list[Corner]
    """The walk between ``near`` and ``far_twin``."""


Sights = dict[tuple[Spot, int], dict[Corner, None]]
"""For gaps and ways: the corners in view whose end has another."""


def blocked(scene: Scene) -> bool:
    """One leg passes the gate, and the other cannot."""
    sights = _sights(scene, scene.spots(12))
    return bool(_plant(scene, (f for f in _forks(scene, sights) if f.far_twin not in _view(sights, f))))


def enclosed(scene: Scene) -> bool:
    """A rival has marks as close to both ends of the span as it can."""
    if not (fork := _plant(scene, _forks(scene, _sights(scene, scene.spots(12))))):
        return False
    scene.spared -= {fork.span[0][:2], fork.span[-1][:2]}
    rival = scene.lookout()

    def before(leg: Route) -> int:
        return min(len(scene.stretch(corner, fork.span[0])) for corner in scene.usable[leg.end[:2]])

    def after(leg: Route) -> int:
        return min(len(scene.stretch(fork.span[-1], corner)) for corner in scene.usable[leg.end[:2]])

    return scene.add(scene.legs(rival), before) and scene.add(scene.legs(rival), after)


def bundle(scene: Scene) -> bool:
    """Both legs could reach the span through one gate. One time in three, it is opened to others' marks."""
    fork = _plant(scene, _through_a_gate(scene, scene.gaps(), poles=0))
    if one_in(scene.source, 3):
        scene.spared.clear()
    return bool(fork)


def bundle_round_the_drawing(scene: Scene) -> bool:
    """A bundle whose gate lies between two walls, and whose span runs right round H."""
    return bool(_plant(scene, _through_a_gate(scene, scene.gaps(walled=True), poles=2)))


def bundle_at_two_gates(scene: Scene) -> bool:
    """The span passes over or under H, from one chain into the other."""
    forks = _forks(scene, sights := _sights(scene, scene.spots(12)))
    return bool(_plant(scene, (f for f in forks if f.far_twin in _view(sights, f) and _poles(scene, f) == 1)))


def _through_a_gate(scene: Scene, gaps: list[Spot], poles: int) -> Iterator[Fork]:
    """The forks for which some gap has a view of both corners in the span, and of neither opposite."""
    sights = _sights(scene, gaps)
    gates = {frozenset(seen) for seen in sights.values()}
    for fork in _forks(scene, sights):
        if fork.far_twin in _view(sights, fork) and _poles(scene, fork) == poles:
            four = {fork.near, fork.near_twin, fork.far, fork.far_twin}
            if any(seen & four == {fork.near, fork.far_twin} for seen in gates):
                yield fork


def _sights(scene: Scene, gaps: list[Spot]) -> Sights:
    return {
        (gap, way): {corner: None for corner in scene.seen(gap, [way]) if len(scene.usable[corner[:2]]) > 1}
        for gap, way in product(gaps, (UP, DOWN))
    }


def _view(sights: Sights, fork: Fork) -> dict[Corner, None]:
    return sights[fork.spot, -fork.near.way]


def _poles(scene: Scene, fork: Fork) -> int:
    return len(scene.poles.intersection(fork.span))


def _forks(scene: Scene, sights: Sights) -> Iterator[Fork]:
    for (spot, _), seen in sights.items():
        for near, far in permutations(seen, 2):
            for near_twin, far_twin in product(scene.usable[near[:2]], scene.usable[far[:2]]):
                for span in (scene.stretch(near, far_twin), scene.stretch(far_twin, near)):
                    if near.node != far.node and near_twin not in span and far not in span:
                        yield Fork(spot, near, near_twin, far, far_twin, span)


def _plant(scene: Scene, forks: Iterable[Fork]) -> Fork | None:
    """Draw one of the forks. From now on its span is kept free of other vertices' marks."""
    if not (choices := list(forks)):
        return None
    fork = scene.source.choice(choices)
    scene.hub = hub = scene.rows.add_node(fork.spot)
    scene.mouth = -fork.near.way
    scene.spared = {corner[:2] for corner in fork.span}
    if not (scene.reach(hub, fork.near) and scene.reach(hub, fork.far)):
        return None
    return fork if _cover(scene, fork) or fork.near_twin not in scene.seen(scene.rows.spot(hub)) else None


def _cover(scene: Scene, fork: Fork) -> bool:
    """Draw a chord over the near leg's other corner, lest that leg simply follow the far one."""

    def covers(chord: Route) -> bool:
        stretch = scene.stretch(chord.start, chord.end)
        apart = {chord.start, chord.end}.isdisjoint((fork.near_twin, fork.near))
        return apart and (fork.near_twin in stretch) != (fork.near in stretch)

    chords = (route for node in scene.drawn for route in scene.legs(node, [UP]))
    return scene.chords > 0 and scene.add(list(filter(covers, chords)))
