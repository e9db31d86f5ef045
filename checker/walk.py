"""Where the corners lie: on the boundary walk, and behind or ahead of a gate (tables.md, section 4).

The *walk* numbers the corners that count in their order round the face. The corners under a step are an
interval of the walk, the step's *inner side*, and the others are its *outer side* (Lemma 4). A *mark* of a
vertex is a corner that one of its legs can use.

A corner is *behind* a gate if a monotone curve can lead from it to the gate, and *ahead* if such a curve can
go on to it. A leg *passes* a gate if it can use a corner behind or ahead of it (Lemma 7). To store this for
each step and leg would take quadratic space. Instead the steps are divided into *lanes*: the side operand of
a cut opens a lane, other operands stay in their step's lane, and the two gates of the outer face have a lane
each. The corners behind a gate are those of its lane under its step, so every question is a binary search.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict

from checker.failure import Graph
from checker.steps import LEFT, NONE, RIGHT, Step
from checker.strips import DOWN, End

Side = tuple[int, int]  # The positions from the first up to, but not including, the second.
OWN_LANE = 2  # Lanes 0 and 1 are the root's. The cut at step t opens the lane t + OWN_LANE.


def within(positions: list[int], side: Side) -> tuple[int, ...]:
    """Return the first and the last of the sorted positions that are on a side, or nothing if none is."""
    start, stop = bisect_left(positions, side[0]), bisect_left(positions, side[1])
    return (positions[start], positions[stop - 1]) if start < stop else ()


class Walk:
    """The positions of the corners that count. A step is given by its number, `at`.

    `inner` has the inner side of each step. `usable` has the positions of the corners of each end,
    `corners_of` those of each drawn vertex, and `marks` those of each missing vertex.
    """

    def __init__(self, graph: Graph, steps: list[Step]) -> None:
        self.graph, self.steps = graph, steps
        sizes: list[int] = []
        for step in steps:
            under = (sizes[operand] for operand in (step.main, step.side) if operand != NONE)
            sizes.append(1 if step.kind == "corner" else sum(under))
        self.length = sizes[-1]
        starts, self._lane = [0] * len(steps), [0] * len(steps)
        for at, step in reversed(list(enumerate(steps))):
            if step.two_gates:
                self._lane[at] = step.end
            if step.main != NONE:
                starts[step.main], self._lane[step.main] = starts[at], self._lane[at]
            if step.side != NONE:
                self._lane[step.side] = at + OWN_LANE if step.kind == "cut" else self._lane[at]
                starts[step.side] = starts[at] + (sizes[step.main] if step.end == RIGHT else 0)
                starts[step.main] += sizes[step.side] if step.end == LEFT else 0
        self.inner = [(start, start + size) for start, size in zip(starts, sizes, strict=True)]

        # Spans and marks list each position twice, a lap apart, which makes an outer side an interval too.
        self.usable: dict[End, list[int]] = {end: [] for end in graph.legs_at}
        self.corners_of: dict[str, list[int]] = defaultdict(list)
        self.marks: list[list[int]] = [[] for _ in graph.vertices]
        corners = [(at, step.corner) for at, step in enumerate(steps) if step.corner]
        for position, end in sorted((starts[at], end) for at, end in corners):
            self.usable[end].append(position)
            self.corners_of[end.vertex].append(position)
            for leg in graph.legs_at[end]:
                self.marks[graph.legs[leg].vertex].append(position)
        for positions in (*self.corners_of.values(), *self.marks):
            positions += [position + self.length for position in positions]

        # Of the outgoing legs of each vertex: the latest first corner, and the earliest last corner.
        outgoing = [[self.usable[end] for end in ends] for ends in graph.back_legs[DOWN]]
        self.latest = [max([-1, *(min(leg, default=self.length) for leg in legs)]) for legs in outgoing]
        self.earliest = [min([self.length, *(max(leg, default=-1) for leg in legs)]) for legs in outgoing]

        # By end and lane: its corner steps, and the outermost cuts that have one behind their side operand.
        self._corners: dict[tuple[End, int], list[int]] = {}
        self._cuts: dict[tuple[End, int], list[int]] = {}
        for at, end in corners:
            self._corners.setdefault((end, self._lane[at]), []).append(at)
            if (cut := self._lane[at] - OWN_LANE) >= 0:
                cuts = self._cuts.setdefault((end, self._lane[cut]), [])
                del cuts[bisect_left(cuts, steps[cut].first) :]
                cuts.append(cut)

    def closed(self, end: End, at: int) -> bool:
        """Say whether all corners of an end are on a step's inner side. The end must have a corner there."""
        return self.inner[at][0] <= self.usable[end][0] and self.usable[end][-1] < self.inner[at][1]

    def gates_passed(self, end: End, at: int) -> list[int]:
        """Return the gates of a step that a live leg with this end passes."""
        lanes = (LEFT, RIGHT) if self.steps[at].two_gates else (self._lane[at],)
        reaches = self._behind if end.facing == self.steps[at].facing else self._ahead
        return [gate for gate, lane in enumerate(lanes) if reaches(end, lane, at)]

    def _behind(self, end: End, lane: int, at: int) -> bool:
        """Say whether the end has a corner in the lane under the step."""
        return bool(within(self._corners.get((end, lane), []), (self.steps[at].first, at + 1)))

    def _ahead(self, end: End, lane: int, at: int) -> bool:
        """Say whether the end has a corner ahead of the step's gate in the lane.

        Ahead lie the side operands of the lane's later cuts, and whatever is behind the cut that opened the
        lane.
        """
        cuts = self._cuts.get((end, lane), [])
        later = bisect_right(cuts, at)
        if later < len(cuts) and self.steps[cuts[later]].first <= at:
            return True
        cut = lane - OWN_LANE
        return cut >= 0 and self._behind(end, self._lane[cut], self.steps[cut].main)
