"""Making a valid extension pleasant to look at.

A local search lowers the price that ``scene`` puts on length, bends, flatness and crowding. It alternates
large changes (``replanting``) with small ones (``nudging``), and stops when a round saves little or when a
fixed amount of counted work is spent, so the result does not depend on the clock. The search uses floats;
the exact sweep then confirms its result.
"""

from collections.abc import Iterator
from itertools import takewhile
from random import Random

from upe_ref.layout.movables import Cluster, Movables
from upe_ref.layout.nudging import align, nudge, straighten
from upe_ref.layout.replanting import replant
from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.instance import Instance
from upe_ref.model.skeleton import Skeleton

MOST_SEGMENTS = 2000
MOST_NEW_THINGS = 200
"""Drawings with more segments and vertices, or more missing vertices and edges, are left as they are."""

_WORK, _ALIGNING_WORK = 10_000_000, 1_000_000
_EASY_WORK, _PATIENCE = 400_000, 5
"""While so little work is spent, this many rounds in a row may be in vain, in the hope of a lucky draw."""

_ROUNDS = 30
_WORTHWHILE = 0.03
"""Another round follows if this one saved this much for each missing vertex and edge."""

_STEPS = (1 / 3, 1 / 10, 1 / 32)
_LARGEST_PART = 6


def polished(instance: Instance, drawing: Drawing) -> Drawing:
    """Another extension of the instance, which looks no worse than this one."""
    new = len(instance.missing_vertices) + len(instance.missing_edges)
    size = len(drawing.vertices) + sum(len(edge.bends) + 1 for edge in drawing.edges)
    if not 0 < new <= MOST_NEW_THINGS or size > MOST_SEGMENTS:
        return drawing
    movables, luck = Movables(instance, drawing), Random(0)
    scene = movables.scene
    scene.most_work, idle = _WORK, 0
    for _ in range(_ROUNDS):
        saved = sum(takewhile(lambda _: scene.work <= _WORK, _round(movables, luck)))
        idle = 0 if saved >= _WORTHWHILE * new else idle + 1
        if scene.work > _WORK or idle >= (1 if scene.work > _EASY_WORK else _PATIENCE):
            break
    scene.most_work = scene.work + _ALIGNING_WORK
    guides = [spot for spot in scene.spots if spot.is_vertex and spot not in movables.polylines_at]
    for vertex in movables.vertices:
        align(scene, vertex, guides)
        guides.append(vertex)
    result = movables.drawing()
    try:
        Skeleton(result)
    except DrawingError:
        return drawing
    return result


def _round(movables: Movables, luck: Random) -> Iterator[float]:
    """Try every kind of change everywhere, and yield what each saved."""
    yield from _drop_bends(movables)
    for part in _parts(movables, luck):
        yield replant(movables, part, luck)
    for polyline in movables.polylines:
        yield straighten(movables, polyline, search=True)
    for step in _STEPS:
        for spot in movables.whole.spots():
            yield nudge(movables.scene, spot, step)
    yield from _drop_bends(movables)


def _drop_bends(movables: Movables) -> Iterator[float]:
    return (
        straighten(movables, polyline, search=False) for polyline in movables.polylines if len(polyline) > 2
    )


def _parts(movables: Movables, luck: Random) -> Iterator[Cluster]:
    """Everything if that is little, some joined vertices, each vertex, and it with a neighbour."""
    if len(movables.vertices) <= _LARGEST_PART:
        yield movables.whole
    for group in movables.groups():
        if 1 < len(group[:_LARGEST_PART]) < len(movables.vertices):
            yield movables.part(group[:_LARGEST_PART], [])
    for vertex in movables.vertices:
        yield movables.part([vertex], [])
        polylines = movables.polylines_at[vertex]
        if polylines:
            polyline = polylines[int(luck.random() * len(polylines))]
            if polyline[0] in movables.polylines_at and polyline[-1] in movables.polylines_at:
                yield movables.part([polyline[0], polyline[-1]], [])
