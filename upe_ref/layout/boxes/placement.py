"""Finding positions and routes for the new parts of a drawing with boxes.

The new parts are drawn afresh and polished. If a start layout is known, that is polished too, at first
without leaving its faces, and the better of the two results is taken.

Edges that the start draws without a crossing get one only where an overlap could not be avoided otherwise, or
a vertex could not be kept in its cluster. Their vertices are then reported as cramped. With ``make_room`` the
old drawing is spread instead, and a crossing remains only if spreading it several times did not help.
"""

from upe_ref.layout.boxes.costs import KEEP_FACES, USUAL
from upe_ref.layout.boxes.finishing import FinishedLayout, finish
from upe_ref.layout.boxes.make_room import with_room
from upe_ref.layout.boxes.scene import BoxLayout
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.problem import LayoutProblem, Placement, StartLayout
from upe_ref.model.budget import Deadline

_FEW_NEW_PARTS = 12
"""With at most this many new vertices and edges, the start is always tried, with a full search. With more, it
gets half a search, and only if the fresh drawing has a defect."""


def place(
    problem: LayoutProblem,
    start: StartLayout | None = None,
    *,
    make_room: bool = False,
    timeout: float | None = None,
) -> Placement:
    """Place the new parts. The result depends only on the arguments, unless the timeout ends the search.

    >>> from upe_ref.geometry.shapes import Box
    >>> from upe_ref.layout.problem import NewEdge, NewVertex
    >>> problem = LayoutProblem({"a": Box(0, 0, 54, 36)}, [], {"b": NewVertex(54, 36)}, [NewEdge("a", "b")])
    >>> place(problem).centres
    {'b': (0.0, 72.0)}
    """
    deadline, spacing = Deadline.after(timeout), Spacing.of(problem)
    layout = BoxLayout(problem, spacing, start)
    layout.draw()
    layout.polish(deadline)
    best = finish(layout)
    sketch, defects = best.sketch, best.defects
    few = len(problem.new_vertices) + len(problem.new_edges) <= _FEW_NEW_PARTS
    if start and start.bends and (best.defects or few):
        effort = 1.0 if few else 0.5
        layout = BoxLayout(problem, spacing, start)
        layout.scene.pairs.penalties = KEEP_FACES
        layout.draw(start)
        layout.polish(deadline, effort)
        if remaining := layout.defects(layout.movable):
            # Room is best made where the parts are now, in faces that need no crossing.
            sketch, defects = layout.sketch(), remaining
            layout.scene.pairs.penalties = USUAL
            layout.polish(deadline, effort / 2)
        best = min(best, finish(layout), key=FinishedLayout.badness)
    return with_room(best, sketch, defects, deadline) if make_room and best.defects else best.placement
