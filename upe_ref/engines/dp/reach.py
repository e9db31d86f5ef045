"""Where a monotone curve through a gate can come from and go to.

This gives the paper's interesting vertices, and the steps at which each missing vertex may be placed.
Sets of vertices and legs travel along the steps as bits, once toward the root and once back. At a step
with two gates, one integer holds both sets: the right gate's bits sit above the left gate's.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import or_

from upe_ref.engines.dp.steps import CUT, JOIN, LEFT, MERGE, PLACE, RIGHT, SPLIT, BoundaryWalk, Step
from upe_ref.setup.part import OPPOSITE, Facing, MissingPart, Vertices, members

LEG_SAMPLE = 16
"""How many legs of a vertex, each way, decide where it is allowed. A cap keeps this linear in n."""

Gates = int
"""A set of gates, as bits by End. The only gate of an ordinary step counts as the left one."""


class Reach:
    def __init__(self, part: MissingPart, steps: list[Step], walk: BoundaryWalk) -> None:
        self._part, self._steps, self._walk = part, steps, walk
        self._stream = _streams(steps)
        self._places = [step for step in steps if step.kind is PLACE]
        self.allowed: list[Vertices] = [0] * len(steps)
        """By step: the vertices that may be placed at it."""
        self.wanted_ahead: list[Vertices] = []
        """By step, for both gates: the vertices that have a leg with a corner ahead."""
        self._allow_by_legs()
        self.allowed_ahead: list[Vertices] = self._strike_by_links()
        """By step, for both gates: the vertices allowed at a step ahead."""
        self._earlier: list[Vertices] = [0, *accumulate(self.allowed, or_)]
        self._later: list[Vertices] = list(accumulate(reversed(self.allowed), or_))[::-1]

    def overdue(self, step: Step) -> Vertices:
        """The vertices that are allowed only at steps under this one."""
        return self._part.everything & ~(self._earlier[step.first] | self._later[step.index])

    def passed_gates(self, corners: list[Step], step: Step) -> Gates:
        """The gates that a curve from one of the corners could cross: those for which it is interesting."""
        if not step.two_gates:
            return self._passes(corners, step, self._stream[step.index])
        return self._passes(corners, step, ~LEFT) | self._passes(corners, step, ~RIGHT) << 1

    def _passes(self, corners: list[Step], step: Step, stream: int) -> bool:
        streams, steps, index = self._stream, self._steps, step.index
        for corner in corners:
            at = corner.index
            source = streams[at]
            if source == stream:  # it flows the same way: it must be behind
                if step.first <= at <= index:
                    return True
            elif source >= 0 and streams[source] == stream:  # it is cut from our stream: that must be ahead
                if steps[source].first <= index < source:
                    return True
            elif stream >= 0 and streams[stream] == source and steps[stream].first <= at < stream:
                return True  # our stream is cut from its stream, after it has joined
        return False

    def _allow_by_legs(self) -> None:
        part, size = self._part, self._part.size
        bit_of: dict[int, int] = {}
        sample = [[0, 0] for _ in range(size)]
        for facing, by_vertex in enumerate(part.front_legs):
            for vertex, edges in enumerate(by_vertex):
                for edge in edges[:LEG_SAMPLE]:
                    bit_of[edge] = 1 << size + len(bit_of)
                    sample[vertex][facing] |= bit_of[edge]
        labels = [0] * len(self._steps)
        for edge, leg in part.legs.items():
            bits = 1 << leg.vertex | bit_of.get(edge, 0)
            for corner in self._walk.corners_of[edge]:
                labels[corner.index] |= bits
        width = size + len(bit_of)
        behind, ahead = _spread(self._steps, labels, width)
        wanted = {
            bits: bits & part.everything | (bits >> width & part.everything) << size for bits in {*ahead}
        }
        self.wanted_ahead = list(map(wanted.__getitem__, ahead))
        required = [(1 << vertex, up | down) for vertex, (up, down) in enumerate(sample)]
        allowed_by: dict[int, Vertices] = {}
        for step in self._places:
            absent = ~((behind[step.index] | ahead[step.index]) >> _shift(step, width))
            if absent not in allowed_by:
                allowed_by[absent] = sum([bit for bit, legs in required if not legs & absent])
            self.allowed[step.index] = allowed_by[absent]

    def _strike_by_links(self) -> list[Vertices]:
        part, allowed = self._part, self.allowed
        linked = sum(1 << v for v in range(part.size) if any(part.front_ends[facing][v] for facing in Facing))
        while True:
            behind, ahead = _spread(self._steps, allowed, part.size)
            struck = False
            for step in self._places if linked else ():
                if candidates := allowed[step.index] & linked:
                    shift = _shift(step, part.size)
                    not_behind, not_ahead = ~(behind[step.index] >> shift), ~(ahead[step.index] >> shift)
                    back, front = part.front_ends[OPPOSITE[step.facing]], part.front_ends[step.facing]
                    for vertex in members(candidates):
                        if back[vertex] & not_behind or front[vertex] & not_ahead:
                            allowed[step.index] ^= 1 << vertex
                            struck = True
            if not struck:
                return ahead


def _shift(step: Step, width: int) -> int:
    return width if step.two_gates and step.end is RIGHT else 0


def _spread(steps: list[Step], labels: Sequence[int], width: int) -> tuple[list[int], list[int]]:
    """For each step, the union of the labels behind its gates, and of those ahead."""
    one_gate = (1 << width) - 1
    behind, ahead = [0] * len(steps), [0] * len(steps)
    for step, new in zip(steps, labels, strict=True):
        main, kind = step.main, step.kind
        if main is None:
            behind[step.index] = new
            continue
        bits = behind[main.index]
        if step.side:
            new = behind[step.side.index] if kind is JOIN else 0
        if kind is SPLIT:
            bits |= bits << width
        elif kind is MERGE:
            bits = bits & one_gate | bits >> width
        elif new:
            bits |= new << width if step.two_gates and step.end is RIGHT else new
        behind[step.index] = bits
    for step in reversed(steps):
        main = step.main
        if main is None:
            continue
        bits, kind = ahead[step.index], step.kind
        shift = width if step.two_gates and step.end is RIGHT else 0
        if step.side and kind is JOIN:
            ahead[step.side.index] = bits >> shift & one_gate
        elif step.side:
            ahead[step.side.index] = behind[main.index] >> shift & one_gate
            bits |= behind[step.side.index] << shift
        elif kind is PLACE:
            bits = ahead[step.index] = bits | labels[step.index] << shift
        elif kind is SPLIT:
            bits = bits & one_gate | bits >> width
        else:
            bits |= bits << width
        ahead[main.index] = bits
    return behind, ahead


def _streams(steps: list[Step]) -> list[int]:
    """A stream is a subtree of steps that face one way. It is named by the cut that ends it, or by ~End."""
    stream = [~LEFT] * len(steps)
    for step in reversed(steps):
        if step.two_gates:
            stream[step.index] = ~step.end
        if step.main:
            stream[step.main.index] = stream[step.index]
        if step.side:
            stream[step.side.index] = step.index if step.kind is CUT else stream[step.index]
    return stream
