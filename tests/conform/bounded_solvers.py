"""Solvers that are right but for a bound on one quantity, beyond which they say no.

Most are the exhaustive sweep with the moves that pass the bound left out, so a no from one of them shows that
every extension passes it. A measure takes a move and what it kept from the move before. It returns the size
reached, and what to keep.
"""

from collections import Counter
from dataclasses import replace
from functools import partial
from itertools import groupby

from sympy import Rational, oo

from upe_ref import Instance
from upe_ref.conform.reference import decide
from upe_ref.engines.sweep import _Rules, _State
from upe_ref.model.drawing import Drawing


def in_a_band(instance, move, kept):
    """Missing vertices between two consecutive drawn heights."""
    kept = () if _is_drawn(instance, move.node) else (*kept, None)
    return len(kept), kept


def in_a_strip(instance, move, kept):
    """Those of them that also lie between the same two drawn segments."""
    if _is_drawn(instance, move.node):
        return 0, ()
    kept = tuple(sorted([*kept, sum(_is_wall(instance, arc) for arc in move.after.line[: move.gap])]))
    return max(Counter(kept).values()), kept


def on_a_gate(instance, move, kept):
    """Letters in the words to the left and to the right of a drawn point."""
    if not _is_drawn(instance, move.node):
        return 0, ()
    line = move.after.line
    sides = line[: move.gap][::-1], [arc for arc in line[move.gap :] if instance.arcs[arc][0] != move.node]
    return max(_letters(instance, _between_walls(instance, side)[0]) for side in sides), ()


def at_a_corner(instance, move, kept):
    """Threads that leave a drawn point in one angle. A thread is a run of edges with one letter."""
    leaving = [arc for arc in move.after.line if instance.arcs[arc][0] == move.node]
    angles = _between_walls(instance, leaving) if _is_drawn(instance, move.node) else [[]]
    return max(_letters(instance, angle) for angle in angles), ()


def along_an_edge(instance, move, kept):
    """How often the walls force a missing edge between drawn vertices to turn back, and so to bend."""
    if not _is_drawn(instance, move.node):
        return 0, kept
    points, line = instance.skeleton.points, move.after.line
    x, y = _exact(points[move.node])
    for arc, (tail, head) in enumerate(instance.arcs):
        if _is_wall(instance, arc) or not _is_drawn(instance, max(tail, head)):
            continue
        if move.node in (tail, head):
            kept += ((arc, x, x),)
        elif arc in line:
            at = line.index(arc)
            walls = (_walls_at(instance, side, y) for side in (line[:at], line[at:]))
            kept += ((arc, max(next(walls), default=-oo), min(next(walls), default=oo)),)
    edges = {arc for arc, _, _ in kept}
    return max((_turns([gap for arc, *gap in kept if arc == edge]) for edge in edges), default=0), kept


def bounded_sweep(measure, bound, data):
    instance = Instance.from_json(data)
    rules, drawn = _Rules(instance), len(instance.skeleton.points)
    first = _State(0, frozenset(range(drawn, instance.node_count)), (), None)
    seen, stack = set(), [(rules.moves(first), ())]
    while stack:
        if (move := next(stack[-1][0], None)) is None:
            stack.pop()
            continue
        size, kept = measure(instance, move, stack[-1][1])
        if size <= bound and (move.after, kept) not in seen and not rules.is_dead_end(move.after.line):
            if move.after.passed == drawn and not move.after.waiting:
                return True
            seen.add((move.after, kept))
            stack.append((rules.moves(move.after), kept))
    return False


def reading_few_bends(bound, data):
    """It drops the further bends of a drawn edge, and raises InputError if that makes edges cross."""
    instance = Instance.from_json(data)
    edges = tuple(edge._replace(bends=edge.bends[:bound]) for edge in instance.drawn.edges)
    return decide(replace(instance, drawn=Drawing(instance.drawn.vertices, edges)))


BOUNDED_SOLVERS = {
    "vertices between two heights": ("strip-vertices", partial(bounded_sweep, in_a_band)),
    "vertices in a strip": ("strip-vertices", partial(bounded_sweep, in_a_strip)),
    "letters in a gate word": ("word-letters", partial(bounded_sweep, on_a_gate)),
    "threads at a corner": ("corner-threads", partial(bounded_sweep, at_a_corner)),
    "bends of a new edge": ("new-bends", partial(bounded_sweep, along_an_edge)),
    "bends of a drawn edge": ("drawn-bends", reading_few_bends),
}
"""By what is bounded: the ladder that climbs it, and a function of the bound and the instance."""


def _is_drawn(instance, node):
    return node < len(instance.skeleton.points)


def _is_wall(instance, arc):
    return arc < len(instance.skeleton.segments)


def _between_walls(instance, arcs):
    runs = [[]]
    for arc in arcs:
        runs += [[]] if _is_wall(instance, arc) else [[*runs.pop(), arc]]
    return runs


def _letters(instance, arcs):
    """An edge between drawn vertices is its own letter, since Step 2 subdivides it."""
    letters = ({end for end in instance.arcs[arc] if not _is_drawn(instance, end)} or arc for arc in arcs)
    return len(list(groupby(letters)))


def _exact(point):
    return Rational(point.x, point.w), Rational(point.y, point.w)


def _walls_at(instance, arcs, y):
    for arc in filter(partial(_is_wall, instance), arcs):
        (x1, y1), (x2, y2) = (_exact(instance.skeleton.points[end]) for end in instance.arcs[arc])
        yield x1 + (x2 - x1) * (y - y1) / (y2 - y1)


def _turns(gaps):
    """The fewest changes of direction on a way through the intervals. It moves only when it must."""
    x, directions = gaps[0][0], []
    for low, high in gaps:
        if not low <= x <= high:
            directions.append(x < low)
            x = low if x < low else high
    return max(0, len(list(groupby(directions))) - 1)
