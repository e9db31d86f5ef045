"""Finding places and routes for the new parts of a site.

The new parts are drawn afresh and polished. If a start is known, that is polished too, at first without
leaving its faces, and the better result is taken.

Edges that the start draws without a crossing get one only where no overlap could be avoided otherwise, or no
vertex kept in its cluster. Their vertices are then named as cramped. With ``make_room`` the old drawing is
spread instead, and they keep a crossing only if spreading it several times over did not help.
"""

from math import inf
from time import monotonic

from upe_ref.layout.boxes.arranging import Arrangement, arrangement, polish
from upe_ref.layout.boxes.prices import STRICT, USUAL
from upe_ref.layout.boxes.room import with_room
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.boxes.staging import Stage
from upe_ref.layout.problem import LayoutProblem, Placement, StartLayout

_FEW = 12
"""With no more new vertices and edges, the start is tried even if the fresh drawing has no fault."""


def place(
    site: LayoutProblem,
    start: StartLayout | None = None,
    *,
    make_room: bool = False,
    timeout: float | None = None,
) -> Placement:
    """The result depends on the arguments alone, unless the timeout, in seconds, ends the polishing."""
    deadline = inf if timeout is None else monotonic() + timeout
    spacing = Spacing.of(site)
    stage = Stage(site, spacing, start)
    stage.draw()
    polish(stage, deadline)
    best = arrangement(stage)
    sketch, faults = best.sketch, best.faults
    few = len(site.new_vertices) + len(site.new_edges) <= _FEW
    if start and start.bends and (best.faults or few):
        share = 1.0 if few else 0.5
        stage = Stage(site, spacing, start)
        stage.scene.judge.tariff = STRICT
        stage.draw(start)
        polish(stage, deadline, share)
        if found := stage.faults(stage.movables.whole):
            sketch, faults = stage.sketch(), found
            stage.scene.judge.tariff = USUAL
            polish(stage, deadline, share / 2)
        best = min(best, arrangement(stage), key=Arrangement.badness)
    return with_room(best, sketch, faults, deadline) if make_room and best.faults else best.placement
