"""From a route between two borders to the ports and bends that make an editor show it."""

from collections.abc import Sequence

from upe_ref.formats.editing.editor import Course
from upe_ref.geometry.curves import simplify
from upe_ref.render.boxes import Block, Caption

_NEAR = 0.02
"""A line that misses a port by this share of the box's shorter side is aimed at it."""


def course(
    line: Sequence[complex],
    ends: tuple[Block, Block],
    ports: tuple[complex, complex] = (0, 0),
    captions: Sequence[Caption] = (),
    curve: Sequence[complex] = (),
) -> Course:
    """``ports`` are those that the edge has, from the centres. Each stays if the line is aimed at it."""
    if curve:
        line = simplify(line, _NEAR * min(_side(end) for end in ends))
    curve = curve if len(line) > 2 else ()
    heading = curve or line
    tail, before = _port(heading, ends[0], ports[0], aim=not curve)
    head, after = _port(heading[::-1], ends[1], ports[1], aim=not curve)
    bends = [*before, *line[1:-1], *after]
    start = ends[0].leaving([ends[0].centre + (ports[0] if tail is None else tail), *bends, line[-1]])[0]
    return Course(ends, (tail, head), bends, start, captions, () if before or after else curve[1:-1])


def _port(
    line: Sequence[complex], end: Block, port: complex, aim: bool
) -> tuple[complex | None, list[complex]]:
    """The port for the start of a line, and a bend if the line does not even point at the box."""
    start, ahead = line[0], next((point for point in line if point != line[0]), line[0])
    if ahead == start:
        return None, []
    for choice, answer in ((port, None), (0j, 0j)) if aim else ():
        miss = (end.centre + choice - start) / (ahead - start) * abs(ahead - start)
        if abs(miss.imag) <= _NEAR * _side(end) and miss.real <= _NEAR * _side(end):
            return answer, []
    chord = end.chord(start, ahead)
    if chord and chord[0] <= 0:
        return start + min(chord[1], 0) * (ahead - start) - end.centre, []
    if end.covers(start, slack=_NEAR * _side(end)):
        return start - end.centre, []
    return 0j, [start]


def _side(block: Block) -> float:
    return min(block.size.real, block.size.imag)
