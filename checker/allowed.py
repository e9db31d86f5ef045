"""Where each vertex may be placed, and what lies ahead of each gate (tables.md, section 4).

The sets behind and ahead are never built. `spread` takes a bit set for each step and gives their union
over those sets, in one pass up and one down. The bits stand for vertices, or for at most 32 legs of each.
"""

from collections.abc import Iterable
from typing import NamedTuple

from checker.failure import Graph
from checker.limits import Budget
from checker.steps import NONE, Step
from checker.strips import DOWN, UP

LEG_CAP = 16
Bits = int
AtGates = tuple[Bits, Bits]  # A step with one gate has the same value twice.


class Outlook(NamedTuple):
    """Sets of vertices, for each step."""

    allowed: list[Bits]
    reachable: list[AtGates]  # allowed at a step ahead
    useful: list[AtGates]  # with a mark ahead
    due: list[Bits]  # allowed neither at the step nor at any that is not under it
    prior: list[list[Bits]]  # by facing and vertex: the other ends of its back links


def bits(members: Iterable[int]) -> Bits:
    """A set of small numbers as the bits of one integer."""
    return sum(1 << member for member in set(members))


def spread(steps: list[Step], values: list[Bits]) -> tuple[list[AtGates], list[AtGates]]:
    """The union of the values behind each gate, and ahead of it. Only corners and places may have values."""

    def add(step: Step, gates: AtGates, more: Bits) -> AtGates:
        if not step.two_gates:
            return (gates[0] | gates[1] | more,) * 2
        return (gates[0], gates[1] | more) if step.end else (gates[0] | more, gates[1])

    behind: list[AtGates] = []
    for step, value in zip(steps, values, strict=True):
        inherited = (0, 0) if step.main == NONE else behind[step.main]
        behind.append(add(step, inherited, behind[step.side][0] if step.kind == "join" else value))
    ahead = [(0, 0)] * len(steps)
    for at, step in zip(range(len(steps) - 1, -1, -1), reversed(steps), strict=True):
        ahead[at] = add(step, ahead[at], values[at] if step.kind == "place" else 0)
        if step.kind == "cut":
            ahead[step.main] = add(step, ahead[at], behind[step.side][0])
            ahead[step.side] = (behind[step.main][step.gate],) * 2
        elif step.main != NONE:
            ahead[step.main] = ahead[at]
        if step.kind == "join":
            ahead[step.side] = (ahead[at][step.gate],) * 2
    return behind, ahead


def look_ahead(graph: Graph, steps: list[Step], budget: Budget) -> Outlook:
    """Everything about vertices that does not depend on a record."""
    vertices = range(graph.size)
    effort = len(steps) * (10 + graph.size) + graph.size**2
    budget.spend(3 * effort)
    prior = [
        [bits(graph.heads_for[other][link] for link in links) for links in graph.front_links[other]]
        for other in (DOWN, UP)
    ]
    marked = {end: bits(graph.legs[leg].vertex for leg in legs) for end, legs in graph.legs_at.items()}
    _, useful = spread(steps, [marked[step.corner] if step.corner else 0 for step in steps])

    tested = [[leg for legs in graph.back_legs for leg in legs[vertex][:LEG_CAP]] for vertex in vertices]
    ends = dict.fromkeys(graph.legs[leg].end for legs in tested for leg in legs)
    bit_of = {end: 1 << count for count, end in enumerate(ends)}
    wanted = [sum({bit_of[graph.legs[leg].end] for leg in legs}) for legs in tested]
    behind, ahead = spread(steps, [bit_of.get(step.corner, 0) if step.corner else 0 for step in steps])
    places = [(at, step) for at, step in enumerate(steps) if step.kind == "place"]
    allowed = [0] * len(steps)
    for at, step in places:
        passing = behind[at][step.gate] | ahead[at][step.gate]
        allowed[at] = bits(vertex for vertex in vertices if not wanted[vertex] & ~passing)

    changed = True
    while changed:
        budget.spend(effort)
        changed = False
        behind, ahead = spread(steps, allowed)
        for at, step in places:
            not_behind, not_ahead = ~behind[at][step.gate], ~ahead[at][step.gate]
            for vertex, (back, front) in enumerate(
                zip(prior[step.facing], prior[1 - step.facing], strict=True)
            ):
                if allowed[at] >> vertex & 1 and (back & not_behind or front & not_ahead):
                    allowed[at] ^= 1 << vertex
                    changed = True

    before, onward = [0], [0]  # allowed at one of the first so many steps, and at one of the last so many
    for early, late in zip(allowed, reversed(allowed), strict=True):
        before.append(before[-1] | early)
        onward.append(onward[-1] | late)
    everything = bits(vertices)
    due = [everything & ~(before[step.first] | onward[len(steps) - at]) for at, step in enumerate(steps)]
    return Outlook(allowed, ahead, useful, due, prior)
