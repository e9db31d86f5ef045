"""Searching for the best layout of the new parts in an old drawing that stays as it is.

The new parts are drawn afresh and polished. If a start layout is known, that is polished too, at first
without leaving its faces, and the better of the two results is taken.

In a graded drawing (see ``layering``) the new vertices are first held on their grades. They leave those only
for a better layout that either has fewer serious defects, such as overlaps, or has no crossing at all.
"""

from dataclasses import replace

from upe_ref.layout.boxes.costs import KEEP_FACES, USUAL
from upe_ref.layout.boxes.finishing import FinishedLayout, finish
from upe_ref.layout.boxes.layering import graded_pins
from upe_ref.layout.boxes.scene import BoxLayout
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.problem import LayoutProblem, StartLayout
from upe_ref.model.budget import Deadline

_FEW_NEW_PARTS = 12
"""With at most this many new vertices and edges, the start is always tried, with a full search. With more, it
gets half a search, and only if the fresh drawing has a defect."""

_OFF_GRADE_COST = 4.0
"""A layout pays this for each vertex that has left its grade."""


def best_layout(
    problem: LayoutProblem, spacing: Spacing, start: StartLayout | None, deadline: Deadline
) -> FinishedLayout:
    """Return the best layout found. If it is graded, the problem of its ``layout`` has the grades as pins."""
    if not (grades := graded_pins(problem, spacing)):
        return _searched(problem, spacing, start, deadline)
    graded = _fresh(replace(problem, pins={**problem.pins, **grades}), spacing, start, deadline)
    may_be_planar = not start or len(start.bends) == len(problem.new_edges)
    if not (graded.serious_defects or (graded.crossings and may_be_planar)):
        return graded
    free = _searched(problem, spacing, start, deadline)
    moved = sum(abs(free.sketch.centres[name][1] - pin.y) > spacing.tolerance for name, pin in grades.items())
    free = replace(free, cost=free.cost + _OFF_GRADE_COST * moved)
    if moved and free.crossings and len(free.serious_defects) >= len(graded.serious_defects):
        return graded
    return min(graded, free, key=FinishedLayout.badness)


def _fresh(
    problem: LayoutProblem, spacing: Spacing, start: StartLayout | None, deadline: Deadline
) -> FinishedLayout:
    layout = BoxLayout(problem, spacing, start)
    layout.draw()
    layout.polish(deadline)
    return finish(layout)


def _searched(
    problem: LayoutProblem, spacing: Spacing, start: StartLayout | None, deadline: Deadline
) -> FinishedLayout:
    fresh = _fresh(problem, spacing, start, deadline)
    few = len(problem.new_vertices) + len(problem.new_edges) <= _FEW_NEW_PARTS
    if not (start and start.bends and (fresh.defects or few)):
        return fresh
    effort, layout = 1.0 if few else 0.5, BoxLayout(problem, spacing, start)
    layout.scene.pairs.penalties = KEEP_FACES
    layout.draw(start)
    layout.polish(deadline, effort)
    layout.scene.pairs.penalties = USUAL
    layout.polish(deadline, effort / 2)
    return min(fresh, finish(layout), key=FinishedLayout.badness)
