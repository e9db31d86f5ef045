"""The polisher: a local search that lowers the price of a scene.

It alternates large changes (``replanting``) with small ones (``nudging``), and stops when a round saves
little or when a fixed amount of counted work is spent, so the result does not depend on the clock.
"""

from collections.abc import Iterator
from math import inf
from random import Random
from time import monotonic

from upe_ref.layout.movables import Movables, Part
from upe_ref.layout.nudging import nudge, straighten
from upe_ref.layout.replanting import replant

_PATIENCE = 5
_ROUNDS = 30
_WORTHWHILE = 0.03
"""Another round follows if this one saved this much for each movable vertex and wire."""

_STEPS = (1 / 3, 1 / 10, 1 / 32)
_LARGEST_PART = 6


def search(movables: Movables, work: int, easy_work: int, deadline: float = inf) -> None:
    """Until the easy work is spent, a few rounds in a row may be in vain, in the hope of a lucky draw."""
    scene, luck, idle = movables.scene, Random(0), 0
    scene.most_work, easy_work = scene.work + work, scene.work + easy_work
    for _ in range(_ROUNDS):
        saved = 0.0
        for saving in _round(movables, luck):
            if scene.work > scene.most_work or monotonic() > deadline:
                idle = _PATIENCE
                break
            saved += saving
        else:
            idle = 0 if saved > _WORTHWHILE * movables.whole.size else idle + 1
        if idle >= (1 if scene.work > easy_work else _PATIENCE):
            break
    scene.most_work = inf


def _round(movables: Movables, luck: Random) -> Iterator[float]:
    """Try every kind of change everywhere, and yield what each saved."""
    yield from _drop_bends(movables)
    for part in _parts(movables, luck):
        yield replant(movables, part, luck)
    for wire in movables.whole.wires:
        yield straighten(movables.scene, wire, search=True)
    for step in _STEPS:
        for spot in movables.whole.spots():
            yield nudge(movables.scene, spot, step)
    yield from _drop_bends(movables)


def _drop_bends(movables: Movables) -> Iterator[float]:
    return (straighten(movables.scene, w, search=False) for w in movables.whole.wires if len(w.spots) > 2)


def _parts(movables: Movables, luck: Random) -> Iterator[Part]:
    """Everything if that is little, some joined vertices, each vertex, and it with a neighbour."""
    vertices = movables.whole.vertices
    if len(vertices) <= _LARGEST_PART:
        yield movables.whole
    for group in movables.groups():
        if 1 < len(group[:_LARGEST_PART]) < len(vertices):
            yield movables.part(group[:_LARGEST_PART], [])
    for vertex in vertices:
        yield movables.part([vertex], [])
        if wires := movables.wires_at[vertex]:
            wire = wires[int(luck.random() * len(wires))]
            if wire.far_end(vertex) in movables.wires_at:
                yield movables.part([wire.tail, wire.head], [])
