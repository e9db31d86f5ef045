"""Where each vertex may be placed, and what lies ahead of each gate (tables.md, section 4; Lemmas 7 and 8).

The corner and place steps that a monotone curve through a gate can come from lie *behind* the gate, and those
that it can go to lie *ahead*. A vertex is *allowed* at a place step if its legs and links could reach it
there. In an extension, every vertex is allowed where it lies.

The sets behind and ahead are never built. `spread` takes a small set of values for each step, and forms their
unions behind and ahead of every gate, in one pass toward the root and one pass back.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from checker.failure import Graph
from checker.limits import Budget
from checker.steps import NONE, Step
from checker.strips import DOWN, UP

# Only so many legs of a vertex in each direction are tested. That keeps the sets small, and can only allow
# more.
LEG_CAP = 16
EMPTY: frozenset[Any] = frozenset()
AtGates = tuple[frozenset[Any], frozenset[Any]]  # A step with one gate has the same set twice.


def spread(steps: list[Step], values: Sequence[frozenset[Any]]) -> tuple[list[AtGates], list[AtGates]]:
    """Return for each step the union of the values behind each gate, and the union of those ahead.

    This is the table "Behind and ahead" of tables.md. Only corner and place steps may have values.
    """

    def add(step: Step, gates: AtGates, more: frozenset[Any]) -> AtGates:
        if not step.two_gates:
            return (_union(_union(*gates), more),) * 2
        return (gates[0], _union(gates[1], more)) if step.end else (_union(gates[0], more), gates[1])

    behind: list[AtGates] = []
    for step, value in zip(steps, values, strict=True):
        inherited = (EMPTY, EMPTY) if step.main == NONE else behind[step.main]
        behind.append(add(step, inherited, behind[step.side][0] if step.kind == "join" else value))
    ahead = [(EMPTY, EMPTY)] * len(steps)
    for at, step in reversed(list(enumerate(steps))):
        ahead[at] = add(step, ahead[at], values[at] if step.kind == "place" else EMPTY)
        if step.kind == "cut":
            ahead[step.main] = add(step, ahead[at], behind[step.side][0])
            ahead[step.side] = (behind[step.main][step.gate],) * 2
        elif step.main != NONE:
            ahead[step.main] = ahead[at]
        if step.kind == "join":
            ahead[step.side] = (ahead[at][step.gate],) * 2
    return behind, ahead


def _union(first: frozenset[Any], second: frozenset[Any]) -> frozenset[Any]:
    """Return the union. If that is the first set, it is reused to save memory."""
    return first if second <= first else first | second


class Outlook:
    """For each step, the sets of vertices that do not depend on a record.

    useful      by gate, the vertices with a leg that can use a corner ahead
    allowed     the vertices that may be placed at the step
    reachable   by gate, the vertices that are allowed at some step ahead
    due         the vertices that every record of the step must place
    """

    def __init__(self, graph: Graph, steps: list[Step], budget: Budget) -> None:
        places = [(at, step) for at, step in enumerate(steps) if step.kind == "place"]
        effort = 10 * len(steps) * (4 + len(graph.vertices)) + len(places) * len(graph.letters[UP])
        budget.spend(4 * effort)
        marked = {end: frozenset(graph.legs[e].vertex for e in legs) for end, legs in graph.legs_at.items()}
        _, self.useful = spread(steps, [marked[step.corner] if step.corner else EMPTY for step in steps])

        # At first a vertex is allowed wherever all its tested legs pass the gate.
        tested = [{*legs[:LEG_CAP], *more[:LEG_CAP]} for legs, more in zip(*graph.back_legs, strict=True)]
        ends = frozenset().union(*tested)
        behind, ahead = spread(steps, [ends & {step.corner} for step in steps])
        self.allowed: list[frozenset[int]] = [EMPTY] * len(steps)
        for at, step in places:
            passing = behind[at][step.gate] | ahead[at][step.gate]
            self.allowed[at] = frozenset(vertex for vertex in graph.vertices if tested[vertex] <= passing)

        # It is then struck from a step if the other end of a back link is allowed nowhere behind, or that of
        # a front link nowhere ahead. This is repeated until nothing changes.
        onward = [[graph.onward(vertex, facing) for vertex in graph.vertices] for facing in (UP, DOWN)]
        earlier = None
        while earlier != self.allowed:
            budget.spend(effort)
            earlier = list(self.allowed)
            behind, self.reachable = spread(steps, earlier)
            for at, step in places:
                self.allowed[at] = frozenset(
                    vertex
                    for vertex in earlier[at]
                    if onward[1 - step.facing][vertex] <= behind[at][step.gate]
                    and onward[step.facing][vertex] <= self.reachable[at][step.gate]
                )

        # A vertex is due if it is allowed neither before the steps under this one, nor from this one on.
        before = list(accumulate(self.allowed, _union, initial=EMPTY))
        after = list(accumulate(reversed(self.allowed), _union))[::-1]
        everything = frozenset(graph.vertices)
        self.due = [everything - before[step.first] - after[at] for at, step in enumerate(steps)]
