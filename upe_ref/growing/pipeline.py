"""``grow``: read, ask the engines what can be drawn without crossings, place, measure and explain."""

import os
from collections.abc import Iterable
from time import monotonic
from typing import Any

from upe_ref.formats.diagram.parts import Format
from upe_ref.formats.diagram.sizes import MAX_ITEMS
from upe_ref.formats.files import MAX_BYTES, FilePath
from upe_ref.growing.canvas import Canvas
from upe_ref.growing.dot_canvas import DotCanvas
from upe_ref.growing.dots import DotsCanvas
from upe_ref.growing.findings import findings
from upe_ref.growing.gathering import Reader, gather
from upe_ref.growing.grown import Grown
from upe_ref.growing.survey import survey
from upe_ref.growing.task import Task
from upe_ref.layout.boxes.placement import place
from upe_ref.layout.measures import measure
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import MAX_DIGITS

_SURVEY, _PLACING = 0.4, 0.7
"""The share of the time left that each stage may take."""


def grow(
    old: Any,
    *,
    add: FilePath | Iterable[FilePath] = (),
    graph: Any = None,
    make_room: bool = False,
    timeout: float | None = None,
    direction: str | None = None,
    format: str | None = None,
    graph_format: str | None = None,
    max_digits: int = MAX_DIGITS,
    max_bytes: int = MAX_BYTES,
    max_items: int = MAX_ITEMS,
) -> Grown:
    """Add to a drawing, in its style and with few crossings, whatever crossings and loops it has already.

    ``old`` and the bigger ``graph`` are files, instances or networkx graphs. ``add`` is text such as
    ``"a -> new"``, a file of new edges, or several of those. Old parts move only with ``make_room``.
    After ``timeout`` seconds the searches stop, and the best drawing so far is finished. The other
    arguments are those of ``load``.
    """
    started, reader = monotonic(), Reader(direction, max_digits, max_bytes, max_items)

    def left(share: float) -> float | None:
        return None if timeout is None else share * max(started + timeout - monotonic(), 0)

    additions = [add] if isinstance(add, str | os.PathLike) else list(add)
    diagram = reader.diagram(old, format)
    try:
        task = gather(
            diagram, None if graph is None else reader.diagram(graph, graph_format), additions, reader
        )
        canvas = _canvas(task)
    except OverflowError:
        raise InputError("the coordinates are too large to grow this drawing; upe solve is exact") from None
    if not task.new_vertices and not task.new_links:
        task.diagram.notes.append("warning: nothing is new; name new edges with --add, or give --graph")
    surveyed = survey(canvas.site, timeout=left(_SURVEY))
    placement = place(canvas.site, surveyed.start(), make_room=make_room, timeout=left(_PLACING))
    measures = measure(canvas.site, placement)
    found = findings(surveyed, placement, measures, task.direction, timeout=left(1))
    if timeout is not None and monotonic() - started > _SURVEY * timeout:
        task.diagram.notes.append(
            "warning: time ran short, so a better drawing or a proof may have been missed"
        )
    return Grown(task, canvas, placement, measures, found)


def _canvas(task: Task) -> Canvas:
    if task.diagram.format is Format.DOT:
        return DotCanvas(task)
    if task.diagram.format in (Format.GRAPHML, Format.GML):
        from upe_ref.growing.editors import open_canvas

        return open_canvas(task) or DotsCanvas(task)
    return DotsCanvas(task)
