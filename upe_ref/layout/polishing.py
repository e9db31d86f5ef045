"""Making a valid extension pleasant to look at.

The search lowers a price on length, bends, flatness and crowding. It uses floats; the exact sweep then
confirms its result.
"""

from upe_ref.instance import Instance
from upe_ref.layout.points.aligning import align
from upe_ref.layout.points.staging import Stage
from upe_ref.layout.search import search
from upe_ref.model.drawing import Drawing, DrawingError
from upe_ref.model.skeleton import Skeleton

MOST_SEGMENTS = 20_000
MOST_NEW_THINGS = 2000
"""Drawings with more segments and vertices, or more missing vertices and edges, are left as they are."""

_WORK, _WORK_EACH, _EASY_WORK = 10_000_000, 50_000, 400_000


def polished(instance: Instance, drawing: Drawing, work: int | None = None) -> Drawing:
    """Another extension of the instance, which looks no worse than this one."""
    new = len(instance.missing_vertices) + len(instance.missing_edges)
    size = len(drawing.vertices) + sum(len(edge.bends) + 1 for edge in drawing.edges)
    if not 0 < new <= MOST_NEW_THINGS or size > MOST_SEGMENTS:
        return drawing
    stage, work = (
        Stage(instance, drawing),
        min(max(_WORK, _WORK_EACH * new), 2 * _WORK) if work is None else work,
    )
    search(stage.movables, work, _EASY_WORK)
    stage.scene.most_work = stage.scene.work + work // 10
    guides = list(stage.drawn.vertices)
    for vertex in stage.movables.whole.vertices:
        align(stage.scene, vertex, guides)
        guides.append(vertex)
    result = stage.drawing()
    try:
        Skeleton(result)
    except DrawingError:
        return drawing
    return result
