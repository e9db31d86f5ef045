"""The groups of live legs, and the ties that merge them (tables.md, section 4).

A step takes over its operands' groups and pays only for those that it changes; the smaller side moves into
the larger. For each changed group it notes the *origins* of its legs, the groups that they had in the
operands. That is enough to tell which groups a pair of records routes, without visiting any leg.
"""

from heapq import heappop, heappush

from checker.failure import Graph
from checker.limits import Budget, Fault
from checker.reading import sequence, show
from checker.steps import NONE
from checker.walk import Side, Walk, within

Routed = frozenset[int]
Origin = tuple[int, int]  # The name of a group in the main operand and in the side operand, or NONE.
ASSUMPTIONS = {"enclosed": "enclosed-sets", "bundle": "bundles"}


class Group:
    """Live legs of one vertex. `heap` holds them all, and perhaps some that have left."""

    def __init__(self, leg: int, facing: int) -> None:
        self.name, self.heap, self.loose = leg, [leg], False
        self.legs = ({leg}, set[int]()) if facing == 0 else (set[int](), {leg})  # the back legs by facing

    def __len__(self) -> int:
        return len(self.legs[0]) + len(self.legs[1])


class Groups:
    """The groups of a subtree of steps, as they stand after its last step."""

    def __init__(self, graph: Graph, walk: Walk, budget: Budget) -> None:
        self.graph, self.walk, self.budget = graph, walk, budget
        self.group_of: dict[int, Group] = {}
        self.named: dict[int, Group] = {}
        self.seen = [0] * (2 * graph.size)  # how many back legs are live or closed, at 2 * vertex + facing
        self._origins: dict[Group, set[Origin]] = {}  # of the groups that the last step changed
        self._closing: set[Origin] = set()  # of the legs that it closed
        self._retired: set[int] = set()  # the names that the changed groups had
        self._effort = 0

    def advance(self, at: int, side: "Groups | None", ties: object) -> set[str]:
        """Become the groups of the next step, which uses up `side`. Returns what the ties assume."""
        self._origins, self._closing, self._retired = {}, set(), set()
        step = self.walk.steps[at]
        for leg in self.graph.legs_at[step.corner] if step.corner else ():
            self.seen[2 * self.graph.legs[leg].vertex + step.facing] += 1
            self._single(leg, (leg, NONE), at)
        if side is not None:
            self._absorb(side, at)
        rules = {self._tie(tie, at) for tie in sequence(ties, "ties")}
        self._origins = {group: origins for group, origins in self._origins.items() if len(group)}
        for group in self._origins:
            while self.group_of.get(group.heap[0]) is not group:
                heappop(group.heap)
            group.name = group.heap[0]
            self.named[group.name] = group
        self._effort = len(self._closing) + sum(map(len, self._origins.values()))
        return {ASSUMPTIONS[rule] for rule in rules if rule in ASSUMPTIONS}

    def route(self, main: Routed, side: Routed) -> Routed | None:
        """The groups that two operand records route, or None if a leg closes that neither routes."""
        if not self._retired:
            return main | side
        self.budget.spend(self._effort)
        for ours, theirs in self._closing:
            if ours not in main and theirs not in side:
                return None
        made = []
        for group, origins in self._origins.items():
            for ours, theirs in origins:
                if ours not in main and theirs not in side:
                    break
            else:
                made.append(group.name)
        return ((main | side) - self._retired).union(made)

    def unseen(self, vertex: int, facing: int) -> bool:
        """Whether a vertex has an unseen leg among those that are back legs for this facing."""
        return self.seen[2 * vertex + facing] < len(self.graph.back_legs[facing][vertex])

    def _single(self, leg: int, origin: Origin, at: int) -> None:
        self._retired.update(origin)
        end = self.graph.legs[leg].end
        if self.walk.closed(end, at):
            self._closing.add(origin)
        else:
            group = self.group_of[leg] = Group(leg, end.facing)
            self._origins[group] = {origin}

    def _change(self, group: Group, named: dict[int, Group], origin: Origin) -> None:
        if group not in self._origins:
            self._origins[group] = {origin}
            self._retired.add(group.name)
            del named[group.name]

    def _absorb(self, side: "Groups", at: int) -> None:
        self.seen = [ours + theirs for ours, theirs in zip(self.seen, side.seen, strict=True)]
        smaller, larger = sorted((self.group_of, side.group_of), key=len)
        leaving = {leg for leg in smaller if leg in larger}
        if self.walk.steps[at].kind == "cut":
            self.budget.spend(len(side.named))
            leaving.update(*(legs for group in side.named.values() if group.loose for legs in group.legs))
        self.budget.spend(len(smaller) + 20 * len(leaving))
        singles = []
        for leg in leaving:
            vertex, end = self.graph.legs[leg]
            ours, theirs = self.group_of.pop(leg, None), side.group_of.pop(leg)
            self._change(theirs, side.named, (NONE, theirs.name))
            theirs.legs[end.facing].remove(leg)
            if ours is not None:
                self._change(ours, self.named, (ours.name, NONE))
                ours.legs[end.facing].remove(leg)
                self.seen[2 * vertex + end.facing] -= 1
            singles.append((leg, (NONE if ours is None else ours.name, theirs.name)))
        self.group_of, self.named = _union(self.group_of, side.group_of), _union(self.named, side.named)
        for leg, origin in singles:
            self._single(leg, origin, at)

    def _tie(self, data: object, at: int) -> str:
        rule, first, second = sequence(data, "a tie", 3)
        if not all(type(leg) is int and leg in self.group_of for leg in (first, second)):
            raise Fault(f"the tie of {show(first)} and {show(second)} needs two live legs")
        self.budget.earn(1)
        self.budget.spend(10 * self.graph.size)
        small, large = sorted((self.group_of[first], self.group_of[second]), key=len)
        if small is large or not tie_holds(self.graph, self.walk, at, rule, first, second):
            raise Fault(f"the legs {first} and {second} cannot be tied by the rule {show(rule)}")
        for group in (small, large):  # An unchanged group's name is a name in one operand only.
            self._change(group, self.named, (group.name, group.name))
        back = self.graph.legs[first].end.facing == self.walk.steps[at].facing
        large.loose = large.loose or small.loose or (rule == "bundle" and back)
        self._origins[large] |= self._origins.pop(small)
        for legs, more in zip(large.legs, small.legs, strict=True):
            legs |= more
            for leg in more:
                self.group_of[leg] = large
                heappush(large.heap, leg)
        return str(rule)


def _union(first: dict[int, Group], second: dict[int, Group]) -> dict[int, Group]:
    smaller, larger = sorted((first, second), key=len)
    larger.update(smaller)
    return larger


def tie_holds(graph: Graph, walk: Walk, at: int, rule: object, first: int, second: int) -> bool:
    """Whether two live legs meet the condition of a rule at a step."""
    (vertex, end), (other_vertex, other_end) = graph.legs[first], graph.legs[second]
    if vertex != other_vertex:
        return False
    rivals = [marks for rival, marks in enumerate(walk.marks) if rival != vertex]

    def span(side: Side) -> Side:
        corners = within(walk.corners_of[end.vertex], side) + within(walk.corners_of[other_end.vertex], side)
        return min(corners), max(corners) + 1

    def enclosed(side: Side) -> bool:
        start, stop = span(side)
        return any(within(marks, (side[0], start)) and within(marks, (stop, side[1])) for marks in rivals)

    if rule == "enclosed":
        return enclosed(walk.inner[at]) or enclosed(walk.outer(at))
    gates, other_gates = walk.gates_passed(end, at), walk.gates_passed(other_end, at)
    if rule == "bundle" and end.facing == other_end.facing and len(gates) == 1 and gates == other_gates:
        stretch = span(walk.inner[at] if end.facing == walk.steps[at].facing else walk.outer(at))
        round_the_drawing = stretch[0] < walk.length < stretch[1] and walk.steps[-2].kind == "merge"
        if round_the_drawing and not walk.steps[at].two_gates:
            raise Fault(f"the bundle of {first} and {second} spans the end of the outer face's walk")
        return not any(within(marks, stretch) for marks in rivals)
    return rule == "blocked" and not gates and not other_gates
