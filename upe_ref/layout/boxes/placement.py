"""Finding positions and routes for the new parts of a drawing with boxes, and making room on request."""

from dataclasses import replace

from upe_ref.layout.boxes.costs import responsible
from upe_ref.layout.boxes.layering import squeezes
from upe_ref.layout.boxes.make_room import RoomMaker
from upe_ref.layout.boxes.search import best_layout
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.problem import LayoutProblem, Placement, StartLayout
from upe_ref.model.budget import Deadline


def place(
    problem: LayoutProblem,
    start: StartLayout | None = None,
    *,
    make_room: bool = False,
    advise: bool = False,
    timeout: float | None = None,
) -> Placement:
    """Place the new parts. The result depends only on the arguments, unless the timeout ends the search.

    With ``advise`` in place of ``make_room``, a spread is sought for vertices with defects, but is not
    applied. The result then says whether one was found.

    >>> from upe_ref.geometry.shapes import Box
    >>> from upe_ref.layout.problem import NewEdge, NewVertex
    >>> problem = LayoutProblem({"a": Box(0, 0, 54, 36)}, [], {"b": NewVertex(54, 36)}, [NewEdge("a", "b")])
    >>> place(problem).centres
    {'b': (0.0, 72.0)}
    """
    deadline, spacing = Deadline.after(timeout), Spacing.of(problem)
    unspread = best_layout(problem, spacing, start, deadline)
    maker = RoomMaker(problem, spacing, start, deadline)
    improvements = maker.improvements(unspread)
    if make_room and (found := list(improvements)):
        return maker.placement(found[-1])
    squeezed = [name for squeeze in squeezes(problem, spacing, start) for name in squeeze.path]
    cramped = [*dict.fromkeys([*unspread.placement.cramped, *squeezed])]
    troubled = [*dict.fromkeys([*cramped, *responsible(unspread.defects)])]
    # A crossing is put down to a lack of room only if more room is seen to help.
    if advise and troubled and next(improvements, None):
        return replace(unspread.placement, cramped=troubled, room_would_help=True)
    return replace(unspread.placement, cramped=cramped)
