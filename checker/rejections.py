"""The reasons to reject a record at a step (tables.md, section 5).

Each is monotone: if it holds for a record, it holds for every record that this one dominates. What a
reason asks of a vertex is worked out once per step, as the set of groups that a record must route.
"""

from checker.allowed import Outlook
from checker.groups import Groups, Routed
from checker.records import Profile, Record
from checker.steps import LEFT, RIGHT

NEVER = frozenset({-1})  # No record routes this.


class Rejections:
    """The reasons at one step. They read `groups`, so they hold only until the next step."""

    def __init__(self, at: int, groups: Groups, outlook: Outlook, before_split: bool) -> None:
        self.at, self.groups, self.outlook, self.before_split = at, groups, outlook, before_split
        self.step = groups.walk.steps[at]
        self._back: dict[tuple[int, int], Routed] = {}
        self._demands: dict[tuple[int, int, int], Routed] = {}

    def unplaced(self, record: Record, profile: Profile) -> bool:
        """A vertex has missed its last step."""
        return bool(self.outlook.due[self.at] & ~record[0])

    def unreachable(self, record: Record, profile: Profile) -> bool:
        """A letter heads for a vertex that cannot lie ahead of its gate."""
        reachable, aimed = self.outlook.reachable[self.at], profile.aimed
        return bool(aimed[0] & (record[0] | ~reachable[0]) or aimed[-1] & (record[0] | ~reachable[1]))

    def crossing(self, record: Record, profile: Profile) -> bool:
        """The curves to two vertices alternate."""
        return profile.crossing

    def sealed(self, record: Record, profile: Profile) -> bool:
        """A vertex with an open leg is shut in by the curves to another."""
        return not self.before_split and any(
            not self.back_groups(vertex, facing) <= record[1]
            for vertex in profile.sealed
            for facing in (0, 1)
        )

    def stranded(self, record: Record, profile: Profile) -> bool:
        """A placed vertex has an open leg that no offer can serve."""
        placed, routed, _ = record
        for vertex in range(placed.bit_length()):
            if placed >> vertex & 1:
                key = vertex, profile.offered[0] >> vertex & 1, profile.offered[-1] >> vertex & 1
                if key not in self._demands:
                    self._demands[key] = self._demand(vertex, key[1:])
                if not self._demands[key] <= routed:
                    return True
        return False

    def back_groups(self, vertex: int, facing: int) -> Routed:
        """What a record must route so that no back leg of a vertex, for this facing, is open."""
        if self.groups.unseen(vertex, facing):
            return NEVER
        if (vertex, facing) not in self._back:
            names = (name for name in self._names(vertex) if self.groups.named[name].legs[facing])
            self._back[vertex, facing] = frozenset(names)
        return self._back[vertex, facing]

    def _demand(self, vertex: int, offered: tuple[int, int]) -> Routed:
        """What a record must route so that a placed vertex, with offers at these gates, is not stranded."""
        walk, legs, facing = self.groups.walk, self.groups.graph.legs, self.step.facing
        if self.groups.unseen(vertex, 1 - facing) and not any(offered):
            return NEVER
        if self.step.two_gates:
            start, stop = walk.inner[self.at]
            after, before = walk.latest[vertex] >= stop, walk.earliest[vertex] < start
            if (after and not offered[RIGHT]) or (before and not offered[LEFT]):
                return NEVER
        return self.back_groups(vertex, facing).union(
            name
            for name in self._names(vertex)
            if not any(offered[gate] for gate in walk.gates_passed(legs[name].end, self.at))
        )

    def _names(self, vertex: int) -> list[int]:
        self.groups.budget.spend(4 * len(self.groups.named))
        return [name for name in self.groups.named if self.groups.graph.legs[name].vertex == vertex]


REASONS = {
    "unplaced": Rejections.unplaced,
    "unreachable": Rejections.unreachable,
    "crossing": Rejections.crossing,
    "stranded": Rejections.stranded,
    "sealed": Rejections.sealed,
}
