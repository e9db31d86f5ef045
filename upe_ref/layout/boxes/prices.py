"""The prices of faults in a drawing of boxes, and of a line's own looks."""

from typing import NamedTuple

from upe_ref.geometry.shapes import Box, Outline
from upe_ref.layout.boxes.spacing import Spacing
from upe_ref.layout.scene import LENGTH
from upe_ref.layout.spots import Line


class Tariff(NamedTuple):
    overlap: float
    """A box that touches a box or an edge, or an edge on top of an edge."""
    breach: float
    """A crossing of two edges that a drawing of points keeps apart."""
    against: float
    """An edge that could follow the flow and does not."""
    pinch: float
    """No room for an arrowhead, or a vertex on the wrong side of a cluster's frame."""
    snug: float = 0.0
    """A box that only just fits."""
    crossing: float = 4.0
    close: float = 3.0
    """An edge that grazes a box."""
    frame: float = 3.0
    """An edge that crosses the frame of a cluster which holds neither of its ends."""


USUAL = Tariff(overlap=2000.0, breach=200.0, against=500.0, pinch=250.0)
"""An overlap hides what a crossing only blurs. So an edge crosses if that alone gives a box room."""

STRICT = Tariff(overlap=200.0, breach=20_000.0, against=50_000.0, pinch=150.0)
"""For working overlaps out of a drawing without leaving its faces."""

HOPEFUL = Tariff(overlap=0.6, breach=5.0, against=500.0, pinch=100.0, crossing=3.0, close=0.6, frame=0.3)
"""For guessing from a straight edge: a route may get round what is in the way."""

SNUG = 100.0
"""Once the drawing is spread, a box should do better than just fit."""

_FALL, _FLAT, _STEEP_ENOUGH = 3.0, 0.7, 0.5
_SQUEEZED, _ASKEW, _STUB = 3.0, 0.2, 6.0
_ASLANT, _ASLANT_AT_PORT = 2.0, 8.0


class Fault(NamedTuple):
    kind: str
    """A field of ``Tariff``."""
    where: Box
    """The part of the drawing that would have to be larger."""
    names: tuple[str, ...] = ()
    """The vertices that it is laid to."""

    @property
    def is_overlap(self) -> bool:
        return self.kind == "overlap"

    @property
    def gravity(self) -> float:
        return getattr(USUAL, self.kind) or SNUG


def looks(line: Line, spacing: Spacing, is_fixed: bool, is_orthogonal: bool) -> float:
    """Of its length and slope, and how it meets a box. ``is_fixed``: both ends of the wire are old."""
    wire, length = line.wire, line.length / spacing.unit
    price, rise = LENGTH * length, wire.head.y - wire.tail.y
    starts, stops = line.tail is wire.tail, line.head is wire.head
    if rise > spacing.touch / 8:
        if line.dy < 0:
            price += _FALL * (1 - 3 * line.dy / spacing.unit)
        if not is_orthogonal and (slope := abs(line.dy) / line.length) < _STEEP_ENOUGH:
            price += _FLAT * length * (1 - slope / _STEEP_ENOUGH) ** 2
    if starts or stops:
        wanted = spacing.arrow * (1.6 if (starts if wire.is_turned else stops) else 0.8)
        if (shown := max(line.stop - line.start, 0)) < wanted:
            price += _STUB * (1 - shown / wanted)
        for end, at, port in ((wire.tail, line.start, wire.ports[0]), (wire.head, line.stop, wire.ports[1])):
            if end in (line.tail, line.head) and end.shape is Outline.RECTANGLE:
                x, y = line.at(at)
                sideways = abs(x - end.x) * end.tall > abs(y - end.y) * end.wide
                upright = abs(line.dx if sideways else line.dy) / line.length
                price += _ASLANT_AT_PORT * (1 - upright) if port else _ASLANT * max(1 - upright / 0.4, 0)
        if not is_fixed:
            squeeze = max(1 - rise / (wire.tail.tall + wire.head.tall + spacing.arrow), 0)
            askew = abs(wire.head.x - wire.tail.x - wire.lean) > spacing.touch / 64
            price += (starts + stops) / 2 * (_SQUEEZED * squeeze + _ASKEW * askew)
    return price
