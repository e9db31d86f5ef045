"""The groups of live legs, and the ties that merge them (tables.md, section 4; Lemmas 10 to 15).

At a step, a leg is *unseen* if none of the corners that it can use is on the inner side, *closed* if all are,
and otherwise *live*. A live leg may be *routed*, that is drawn, inside the region or left for later. The live
legs are partitioned into *groups*, each named by its smallest leg, and a record routes whole groups only. A
certificate may merge two groups by a *tie*. `tie_holds` confirms its condition, under which a suitably
redrawn extension treats both groups alike. A *loose* group is one that holds only until its region is the
side operand of a cut.

A step takes over its operands' groups, and the legs of the smaller side move into the larger. Each group
notes the *origins* of its legs, which are the groups that they had in the operands. That is enough to tell
which groups a pair of records routes, without visiting any leg.
"""

from collections.abc import Set
from heapq import heappop, heappush

from checker.limits import Budget, Fault
from checker.reading import sequence, show
from checker.steps import NONE
from checker.walk import Side, Walk, within

Origin = tuple[int, int]  # The name of a group in the main operand and in the side operand, or NONE.
ASSUMPTIONS = {"enclosed": "enclosed-sets", "bundle": "bundles"}


class Group:
    """Some live legs of one vertex.

    `heap` holds them all, to find the smallest, and perhaps some that have left.
    """

    def __init__(self, leg: int, vertex: int, facing: int, origin: Origin) -> None:
        self.vertex, self.origins, self.name, self.heap, self.loose = vertex, {origin}, leg, [leg], False
        self.legs: tuple[set[int], set[int]] = (set(), set())  # the back legs, by facing
        self.legs[facing].add(leg)

    def __len__(self) -> int:
        return len(self.legs[0]) + len(self.legs[1])


class Groups:
    """The groups of one step. `group_of` finds them by leg, and `named` by name."""

    def __init__(self, walk: Walk, budget: Budget) -> None:
        self.walk, self.graph, self.budget = walk, walk.graph, budget
        self.group_of: dict[int, Group] = {}
        self.named: dict[int, Group] = {}
        self.closing: set[Origin] = set()  # the origins of the legs that the last step closed
        self.seen = [[0] * len(self.graph.vertices) for _ in range(2)]  # back legs, by facing and vertex

    def advance(self, at: int, side: "Groups", ties: object) -> set[str]:
        """Turn the main operand's groups into those of step `at`, using up the side operand's.

        These are rules 1 to 5 under "Groups" in tables.md (Lemma 14). The result names the lemmas that the
        ties assume.
        """
        step, groups = self.walk.steps[at], [*self.named.values(), *side.named.values()]
        for name, group in self.named.items():
            group.origins = {(name, NONE)}
        for name, group in side.named.items():
            group.origins = {(NONE, name)}
        # Rules 1 to 3: the legs of a corner, those of a loose group in the side of a cut, and those that are
        # live in both operands become single legs. `singles` maps each to its origin.
        new = self.graph.legs_at[step.corner] if step.corner else []
        shared = self.group_of.keys() & side.group_of.keys()
        loose = [legs for g in side.named.values() if g.loose and step.kind == "cut" for legs in g.legs]
        singles = {leg: (self._release(leg), side._release(leg)) for leg in shared.union(*loose)}
        singles |= {leg: (leg, NONE) for leg in new}
        self.budget.spend(10 * len(groups) + 50 * len(singles))

        self.seen = [list(map(int.__add__, *counts)) for counts in zip(self.seen, side.seen, strict=True)]
        smaller, self.group_of = sorted((self.group_of, side.group_of), key=len)
        self.group_of |= smaller
        self.closing = set()
        for leg, origin in singles.items():
            vertex, end = self.graph.legs[leg]
            self.seen[end.facing][vertex] += bool(new) - (leg in shared)
            # Rule 4: a closed leg has no group, but a record must have routed it.
            if self.walk.closed(end, at):
                self.closing.add(origin)
            else:
                self.group_of[leg] = Group(leg, vertex, end.facing, origin)
                groups.append(self.group_of[leg])
        # Rule 5: the certificate's ties merge groups.
        rules = {self._tie(tie, at) for tie in sequence(ties, "ties")}
        self.named = {}
        for group in filter(len, groups):
            while self.group_of.get(group.heap[0]) is not group:
                heappop(group.heap)
            group.name = group.heap[0]
            self.named[group.name] = group
        self.effort = 5 + len(self.closing) + sum(2 + len(group.origins) for group in groups)
        return {ASSUMPTIONS[rule] for rule in rules if rule in ASSUMPTIONS}

    def route(self, main: Set[int], side: Set[int]) -> frozenset[int] | None:
        """Return the groups that two operand records route, or None if a leg closes that neither routes.

        A leg is routed if its group is routed in either record, and a group if all its legs are (Lemma 15).
        """
        self.budget.spend(self.effort)
        if not _covered(self.closing, main, side):
            return None
        return frozenset([name for name, group in self.named.items() if _covered(group.origins, main, side)])

    def unseen(self, vertex: int, facing: int) -> bool:
        """Say whether one of the vertex's back legs for this facing is unseen."""
        return self.seen[facing][vertex] < len(self.graph.back_legs[facing][vertex])

    def has_open(self, vertex: int, facing: int, routed: Set[int]) -> bool:
        """Say whether one of the vertex's back legs for this facing is *open*: unseen, or not routed."""
        own = (group for group in self.named.values() if group.vertex == vertex and group.legs[facing])
        return self.unseen(vertex, facing) or any(group.name not in routed for group in own)

    def _release(self, leg: int) -> int:
        """Take a leg out of its group, and return that group's name, or NONE if the leg had no group."""
        if (group := self.group_of.pop(leg, None)) is None:
            return NONE
        group.legs[self.graph.legs[leg].end.facing].remove(leg)
        return group.name

    def _tie(self, data: object, at: int) -> str:
        """Confirm one tie, merge its two groups, and return the name of its rule."""
        rule, first, second = sequence(data, "a tie", 3)
        if not all(type(leg) is int and leg in self.group_of for leg in (first, second)):
            raise Fault(f"the tie of {show(first)} and {show(second)} needs two live legs")
        self.budget.earn(1)
        self.budget.spend(20 * len(self.graph.vertices))
        small, large = sorted((self.group_of[first], self.group_of[second]), key=len)
        if small is large or not tie_holds(self.walk, at, rule, first, second):
            raise Fault(f"the legs {first} and {second} cannot be tied by the rule {show(rule)}")
        back = self.graph.legs[first].end.facing == self.walk.steps[at].facing
        large.loose = large.loose or small.loose or (rule == "bundle" and back)
        large.origins |= small.origins
        for legs, more in zip(large.legs, small.legs, strict=True):
            while more:
                legs.add(leg := more.pop())
                self.group_of[leg] = large
                heappush(large.heap, leg)
        return str(rule)


def _covered(origins: set[Origin], main: Set[int], side: Set[int]) -> bool:
    """Say whether each origin has a group that one of the two records routes."""
    for ours, theirs in origins:  # noqa: SIM110 (`all` takes three times as long)
        if ours not in main and theirs not in side:
            return False
    return True


def tie_holds(walk: Walk, at: int, rule: object, first: int, second: int) -> bool:
    """Say whether two live legs meet the condition of a rule at a step.

    The *span* of the legs on a side runs from the first to the last corner of their drawn ends there.
    """
    (vertex, end), (other_vertex, other_end) = walk.graph.legs[first], walk.graph.legs[second]
    if vertex != other_vertex:
        return False
    step, rivals = walk.steps[at], [marks for rival, marks in enumerate(walk.marks) if rival != vertex]
    inner, outer = walk.inner[at], (walk.inner[at][1], walk.inner[at][0] + walk.length)

    def span(side: Side) -> Side:
        corners = within(walk.corners_of[end.vertex], side) + within(walk.corners_of[other_end.vertex], side)
        return min(corners), max(corners) + 1

    def enclosed(side: Side) -> bool:
        start, stop = span(side)
        return any(within(marks, (side[0], start)) and within(marks, (stop, side[1])) for marks in rivals)

    # Lemma 11: on one side, some other vertex has a mark before the span and a mark after it.
    if rule == "enclosed":
        return enclosed(inner) or enclosed(outer)
    gates, other_gates = walk.gates_passed(end, at), walk.gates_passed(other_end, at)
    # Lemma 13: the legs run the same way and pass the same single gate, and their span has no mark of another
    # vertex. In the outer face the span must not run round H, where the lemma is false.
    if rule == "bundle" and end.facing == other_end.facing and len(gates) == 1 and gates == other_gates:
        start, stop = span(inner if end.facing == step.facing else outer)
        if start < walk.length < stop and walk.steps[-2].kind == "merge" and not step.two_gates:
            raise Fault(f"the bundle of {first} and {second} spans the end of the outer face's walk")
        return not any(within(marks, (start, stop)) for marks in rivals)
    # Lemma 10: neither leg passes any gate.
    return rule == "blocked" and not gates and not other_gates
