"""Where a monotone curve through a gate can come from and go to (tables.md, section 4; Lemmas 7 and 8).

The corners and place steps from which a monotone curve can reach a gate lie *behind* it, and those that the
curve can go on to lie *ahead*. A leg *passes* a gate if it can use a corner behind or ahead of it; the paper
calls the drawn end of such a leg interesting (Section 5.1). A vertex is *allowed* at a place step if its legs
and links could all reach it there.

The sets behind and ahead are never built. ``_spread`` gives each step a label, which is a small set as bits,
and forms the unions of the labels behind and ahead in one pass toward the root and one pass back. At a step
with two gates, one integer holds the sets *for both gates*: the right gate's bits sit above the left gate's.
Each pass takes a few operations on such integers for each step.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import or_

from upe_ref.engines.dp.steps import CUT, JOIN, LEFT, MERGE, PLACE, RIGHT, SPLIT, BoundaryWalk, Step
from upe_ref.setup.part import OPPOSITE, Facing, MissingPart, Vertices, members

LEG_SAMPLE = 16
"""Only so many legs of a vertex in each direction decide where it is allowed. The cap keeps the labels short
and the time linear. It is fixed by tables.md, so the checker has the same.
"""

Gates = int
"""A set of a step's gates, as bits indexed by ``WordEnd``. A single gate counts as the left one."""


class Reach:
    """What lies behind and ahead of each step's gates. Its lists are indexed by step."""

    def __init__(self, part: MissingPart, steps: list[Step], walk: BoundaryWalk) -> None:
        self._part, self._steps, self._walk = part, steps, walk
        self._stream = _streams(steps)
        self._places = [step for step in steps if step.kind is PLACE]
        self.allowed: list[Vertices] = [0] * len(steps)
        """The vertices that may be placed at each step."""
        self.wanted_ahead: list[Vertices] = []
        """The vertices that have a leg with a corner ahead, for both gates."""
        self._allow_by_legs()
        self.allowed_ahead: list[Vertices] = self._strike_by_links()
        """The vertices that are allowed at some step ahead, for both gates."""
        self._earlier: list[Vertices] = [0, *accumulate(self.allowed, or_)]
        self._later: list[Vertices] = list(accumulate(reversed(self.allowed), or_))[::-1]
        """The vertices that are allowed before each index, and those allowed from each index on."""

    def overdue(self, step: Step) -> Vertices:
        """Return the vertices that must be placed by now, since only steps under this one allow them."""
        return self._part.everything & ~(self._earlier[step.first] | self._later[step.index])

    def passed_gates(self, corners: list[Step], step: Step) -> Gates:
        """Return the gates of the step that a curve with an end at one of the corners could cross."""
        if not step.two_gates:
            return self._passes(corners, step, self._stream[step.index])
        return self._passes(corners, step, ~LEFT) | self._passes(corners, step, ~RIGHT) << 1

    def _passes(self, corners: list[Step], step: Step, stream: int) -> bool:
        """Say whether one of the corners is behind or ahead of the step's gate in the given stream."""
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
        """Allow each vertex at the place steps whose gate all its sampled legs pass.

        Also set ``wanted_ahead``.
        """
        part, size = self._part, self._part.size
        bit_of: dict[int, int] = {}
        sample = [[0, 0] for _ in range(size)]
        for facing, by_vertex in enumerate(part.front_legs):
            for vertex, edges in enumerate(by_vertex):
                for edge in edges[:LEG_SAMPLE]:
                    bit_of[edge] = 1 << size + len(bit_of)
                    sample[vertex][facing] |= bit_of[edge]
        # A corner's label has a bit for each vertex with a leg there, and above those, one for each sampled
        # leg.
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
        """Strike a vertex from a step if the other end of a link is not allowed on the side where it must be.

        This is repeated until nothing changes. The result is ``allowed_ahead``.
        """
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
    """Return the offset of the bits for the gate at which the step works."""
    return width if step.two_gates and step.end is RIGHT else 0


def _spread(steps: list[Step], labels: Sequence[int], width: int) -> tuple[list[int], list[int]]:
    """Return for each step the union of the labels behind its gates, and the union of those ahead.

    This follows the table "Behind and ahead" of tables.md. A label has ``width`` bits.
    """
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
            # The operands of a cut face each other, so what is behind one is ahead of the other.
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
    """Return the *stream* of each step: the largest subtree round it whose steps all face one way.

    A curve follows a stream toward its root, and changes streams only at a cut. The side operand of a cut is
    the root of a stream, which is named by the index of that cut. The streams of the root's gates are ~LEFT
    and ~RIGHT.
    """
    stream = [~LEFT] * len(steps)
    for step in reversed(steps):
        if step.two_gates:
            stream[step.index] = ~step.end
        if step.main:
            stream[step.main.index] = stream[step.index]
        if step.side:
            stream[step.side.index] = step.index if step.kind is CUT else stream[step.index]
    return stream
