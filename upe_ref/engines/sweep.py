"""The engine ``sweep``: brute force over the left-to-right orders of the arcs on a rising line.

A horizontal line moves upward and meets one vertex at a time. The arcs into the vertex must lie side by side
on the line. They are replaced by the arcs out of it, in any order that keeps the drawn segments as drawn. A
drawn node must also lie in its own gap between the drawn segments. Nodes of one height are met from left to
right, each to the right of the last, so equal heights are treated exactly. Missing vertices come strictly
between the drawn heights, which loses nothing, because they can always be moved a little.

The search is depth first and enters no state twice. It takes time exponential in the number of missing edges
on the line, and accepts any drawn part. Its verdict uses nothing but the package ``model``, so it is a second
opinion on the other engines.
"""

from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from upe_ref.engines.auto import borrowed_no
from upe_ref.engines.interface import Answer, Options
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget, Stats
from upe_ref.model.graphs import find_cycle
from upe_ref.model.plan import Plan
from upe_ref.model.skeleton import NO_WALL, Arc, Node


def answer(instance: Instance, options: Options, budget: Budget, stats: Stats) -> Answer:
    """Decide by brute force. The search leaves no proof of a no, so the refutation comes from ``auto``."""
    plan = sweep(instance, budget)
    return borrowed_no("sweep", instance, options, budget) if plan is None else Answer("sweep", lambda: plan)


class _State(NamedTuple):
    """A position of the line, with all that the rest of the search depends on."""

    passed: int
    """How many drawn nodes the line has met."""
    waiting: frozenset[Node]
    """The missing vertices that the line has not met."""
    line: tuple[Arc, ...]
    """The arcs that cross the line, from left to right."""
    cursor: int | None
    """Between two nodes of one height, the number of arcs that the next node must have on its left."""


class _Move(NamedTuple):
    """The line passes one node."""

    node: Node
    gap: int
    """How many arcs of the line pass left of the node."""
    after: _State


def sweep(instance: Instance, budget: Budget) -> Plan | None:
    """Return the plan of an extension, or None if there is no extension.

    >>> from upe_ref.model.drawing import Drawing, Edge
    >>> sweep(Instance(Drawing({}, ()), ("A", "B"), (Edge("B", "A"),)), Budget()).rising
    ((1, 0), (0, 0))
    """
    # The search would say no to a cycle as well, but only after trying everything below it.
    if find_cycle(instance.arcs):
        return None
    rules = _Rules(instance)
    drawn = len(instance.skeleton.points)
    state = _State(0, frozenset(range(drawn, instance.node_count)), (), None)
    seen = {state}
    path: list[_Move] = []
    choices = [rules.moves(state)]
    while state.passed < drawn or state.waiting:
        budget.spend()
        move = next(choices[-1], None)
        if move is None:
            if not path:
                return None
            choices.pop()
            path.pop()
        elif move.after not in seen and not rules.is_dead_end(move.after.line):
            state = move.after
            seen.add(state)
            path.append(move)
            choices.append(rules.moves(state))
    return rules.plan(path)


class _Rules:
    """The moves that are possible in an instance."""

    def __init__(self, instance: Instance) -> None:
        self.skeleton = instance.skeleton
        self.arc_count = len(instance.arcs)
        self.head = [head for _, head in instance.arcs]
        self.incoming: list[set[Arc]] = [set() for _ in range(instance.node_count)]
        self.outgoing: list[list[Arc]] = [[] for _ in range(instance.node_count)]
        for arc, (tail, head) in enumerate(instance.arcs):
            self.outgoing[tail].append(arc)
            self.incoming[head].add(arc)

    def moves(self, state: _State) -> Iterator[_Move]:
        """Yield every way to pass one more node: the next drawn node, or any missing vertex."""
        passed, waiting, line, cursor = state
        order, level = self.skeleton.order, self.skeleton.level
        if passed < len(order):
            node = order[passed]
            tied = passed + 1 < len(order) and level[order[passed + 1]] == level[node]
            for gap in self._gaps(line, node):
                if gap >= (cursor or 0) and self._wall(line[:gap]) == self.skeleton.left[node]:
                    right = gap + len(self.outgoing[node]) if tied else None
                    for after in self._lines(line, node, gap, self.skeleton.outgoing[node]):
                        yield _Move(node, gap, _State(passed + 1, waiting, after, right))
        if cursor is None:
            for node in sorted(waiting):
                for gap in self._gaps(line, node):
                    for after in self._lines(line, node, gap, []):
                        yield _Move(node, gap, _State(passed, waiting - {node}, after, None))

    def is_dead_end(self, line: tuple[Arc, ...]) -> bool:
        """Say whether the line plainly cannot be completed. This test only saves time.

        An arc that lies between two arcs into one vertex must end below that vertex.
        """
        level = self.skeleton.level
        heads = [self.head[arc] for arc in line]
        last: dict[Node, int] = {}
        for place, outer in enumerate(heads):
            for inner in heads[last.get(outer, place) + 1 : place]:
                encloses_outer = inner in heads[place:]
                if encloses_outer or (max(inner, outer) < len(level) and level[inner] >= level[outer]):
                    return True
            last[outer] = place
        return False

    def plan(self, path: list[_Move]) -> Plan:
        """Turn a successful path of moves into a plan, in which neighbours on the line keep their sides."""
        order, level = self.skeleton.order, self.skeleton.level
        left_of: TopologicalSorter[int] = TopologicalSorter()
        rising = []
        for node, gap, (passed, _, line, _) in path:
            end = gap + len(self.outgoing[node])
            left, right = line[max(gap - 1, 0) : gap], line[end : end + 1]
            left_of.add(self.arc_count + node)
            for middle in ((self.arc_count + node,), line[gap:end]):
                for item in middle:
                    left_of.add(item)
                for first, second in pairwise(left + middle + right):
                    left_of.add(second, first)
            if node >= len(order):
                rising.append((node, level[order[passed - 1]] + 1 if passed else 0))
        rank = {item: place for place, item in enumerate(left_of.static_order())}
        ranks = tuple(rank[item] for item in range(len(rank)))
        return Plan(tuple(rising), ranks[: self.arc_count], ranks[self.arc_count :])

    def _gaps(self, line: tuple[Arc, ...], node: Node) -> list[int]:
        """Return the places at which all the arcs into the node lie side by side.

        A source may go anywhere.
        """
        incoming = self.incoming[node]
        gaps = range(len(line) - len(incoming) + 1)
        return [gap for gap in gaps if incoming.issuperset(line[gap : gap + len(incoming)])]

    def _wall(self, arcs: tuple[Arc, ...]) -> Arc:
        """Return the rightmost drawn segment among the arcs."""
        return next((arc for arc in reversed(arcs) if arc < len(self.skeleton.segments)), NO_WALL)

    def _lines(
        self, line: tuple[Arc, ...], node: Node, gap: int, drawn: list[Arc]
    ) -> Iterator[tuple[Arc, ...]]:
        """Yield the line above the node, for each order of its outgoing arcs that keeps the drawn order."""
        left, right = line[:gap], line[gap + len(self.incoming[node]) :]
        missing = [arc for arc in self.outgoing[node] if arc >= len(self.skeleton.segments)]
        for places in combinations(range(len(self.outgoing[node])), len(drawn)):
            for shuffled in permutations(missing):
                fan = list(shuffled)
                for place, arc in zip(places, drawn, strict=True):
                    fan.insert(place, arc)
                yield (*left, *fan, *right)
