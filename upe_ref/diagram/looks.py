"""What a viewer shows of a diagram: the sizes, shapes, colours and labels of its parts.

Looks are in floats and on the page. A size is a complex number, with the width as its real part. No verdict
depends on a look: the exact problem treats vertices as points. Looks tell ``grow`` what to keep clear of, and
tell a writer how to show a part that its file does not have yet.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import pairwise
from typing import Any, NamedTuple

from upe_ref.geometry.curves import EdgeStyle
from upe_ref.geometry.shapes import Outline, Rectangle, chord, from_border

NEW_COLOUR = (11, 111, 194)
"""New parts are highlighted in this blue, given as red, green and blue from 0 to 255."""
NEW_HEX = "#{:02X}{:02X}{:02X}".format(*NEW_COLOUR)
NEW_FILL = "#D6E9F8"
"""A highlighted box is filled with this pale blue, on which black text can be read."""


class Highlight(Enum):
    """Which new parts a writer draws in the colour for new things."""

    NONE = auto()
    UNSTYLED = auto()
    """A part that comes with a colour or graphics of its own keeps them. This is what ``solve`` does."""
    ALL = auto()
    """This is what ``grow --colour`` does."""
    OBSTACLE = auto()
    """The missing parts are the obstacle behind a no, and a figure stresses them. ``explain`` does this."""


@dataclass(frozen=True)
class Pen:
    """How a line or a border is drawn.

    A colour is a name or #RRGGBB, with two more digits for any opacity.
    """

    colour: str = "#000000"
    width: float = 1
    dashed: bool = False


@dataclass(frozen=True)
class Caption:
    """A label as it is shown."""

    text: str
    centre: complex
    size: complex
    font_size: float = 12
    colour: str = "#000000"
    bold: bool = False
    fill: str = "none"

    def at(self, centre: complex) -> "Caption":
        return replace(self, centre=centre)


@dataclass(frozen=True)
class BoxLook:
    """The look of a vertex, or of the frame of a group. A vertex that has no place yet is at the origin."""

    centre: complex
    size: complex
    outline: Outline = Outline.RECTANGLE
    fill: str = "#ffffff"
    pen: Pen = Pen()
    captions: Sequence[Caption] = ()
    hull: Sequence[complex] = ()
    """For a shape that ``Outline`` lacks, these are the corners of its convex hull, from the centre."""
    template: Any = None
    """For a new vertex, this is how the format of the diagram spells the look. Only its writer reads it."""

    def at(self, centre: complex) -> "BoxLook":
        """Return the same box, with its captions, at another centre."""
        captions = [caption.at(caption.centre + centre - self.centre) for caption in self.captions]
        return replace(self, centre=centre, captions=captions)

    def resized(self, size: complex) -> "BoxLook":
        """Return the box with another size. Each caption keeps to its side of the box, or to the middle."""

        def follows(offset: float, was: float, now: float) -> float:
            return min(max(round(2 * offset / was), -1), 1) * (now - was) / 2

        captions = []
        for caption in self.captions:
            offset = caption.centre - self.centre
            across = follows(offset.real, self.size.real, size.real)
            up = follows(offset.imag, self.size.imag, size.imag)
            captions.append(caption.at(caption.centre + complex(across, up)))
        return replace(self, size=size, captions=captions)

    def scaled(self, factor: float) -> "BoxLook":
        captions = [_scaled(caption, factor) for caption in self.captions]
        return replace(self, centre=self.centre * factor, size=self.size * factor, captions=captions)

    @property
    def short_side(self) -> float:
        return min(self.size.real, self.size.imag)

    def rectangle(self) -> Rectangle:
        return Rectangle.from_corners(self.centre - self.size / 2, self.centre + self.size / 2)

    def corners(self) -> list[complex]:
        """Return the corners of the outline."""
        return _mirrored(self._on_screen())

    def covers(self, centre: complex, size: complex = 0, slack: float = 0) -> bool:
        """Tell whether a point, or a rectangle of the given size, lies within the box's own rectangle."""
        away, room = centre - self.centre, (self.size - size) / 2
        return abs(away.real) <= room.real + slack and abs(away.imag) <= room.imag + slack

    def chord(self, start: complex, stop: complex) -> tuple[float, float] | None:
        """Return the least and the greatest t for which ``start + t * (stop - start)`` is in the outline."""
        return chord(self._on_screen(), start.conjugate(), stop.conjugate()) if self.short_side else None

    def leaving(self, line: Sequence[complex]) -> list[complex]:
        """Return a polyline that starts in the box from the point where it comes out of the outline."""
        return _mirrored(from_border(self._on_screen(), _mirrored(line))) if self.short_side else list(line)

    def _on_screen(self) -> list[complex]:
        """Return the corners with y growing downward, which is how ``Outline`` defines and orders them."""
        return self.outline.corners(self.centre.conjugate(), self.size)


class VisibleLine(NamedTuple):
    """The line of an edge as it is seen, up to the tips of its arrowheads."""

    points: Sequence[complex]
    curve: Sequence[complex] = ()
    """These are the 3n + 1 control points of the same line as a Bezier curve, if that is known."""
    backward: bool = False
    """The line runs from the head of its edge to the tail."""
    reshaped: bool = False
    """Making room has changed the shape of this old line. Any other was shifted as a whole."""


@dataclass(frozen=True)
class EdgeLook:
    """The look of an edge. One that has no route yet has no lines, and its caption is at the origin."""

    lines: Sequence[VisibleLine] = ()
    """There is one line, except where Graphviz has merged edges, which gives several or none."""
    arrows: tuple[bool, bool] = (False, True)
    """These say whether the tail and the head have an arrowhead."""
    pen: Pen = Pen()
    captions: Sequence[Caption] = ()
    ports: tuple[complex | None, complex | None] = (None, None)
    """A port is a fixed end of the edge, given from the centre of its tail or its head."""
    shift: complex = 0
    """Making room has moved the start of this old edge by so much."""
    template: Any = None
    """For a new edge, this is how the format of the diagram spells the look. Only its writer reads it."""

    def scaled(self, factor: float) -> "EdgeLook":
        lines = [
            line._replace(points=[p * factor for p in line.points], curve=[p * factor for p in line.curve])
            for line in self.lines
        ]
        return replace(self, lines=lines, captions=[_scaled(caption, factor) for caption in self.captions])


@dataclass(frozen=True)
class Conventions:
    """The habits of a drawing as a whole, which new parts are to follow."""

    edge_style: EdgeStyle
    arrow: float
    """This is the length of an arrowhead."""
    edge_length: float
    """This is the typical distance between the two ends of an edge."""
    node_gap: float | None = None
    """This is the distance between neighbours in a rank. The layout measures a gap that is not given."""
    rank_gap: float | None = None
    widest_node_gap: float | None = None
    """A measured gap is cut down to this, since boxes that were strewn by hand have no spacing to keep."""
    shows_labels: bool = False
    """The looks have captions whose sizes are in the units of positions."""
    places_edge_labels: bool = True
    """The file can say where the label of an edge is. Otherwise a viewer puts it at the middle."""


def between_borders(line: Sequence[complex], tail: BoxLook, head: BoxLook) -> list[complex]:
    """Return the part of a line from tail to head that neither of the two boxes hides."""
    line = head.leaving(tail.leaving(line)[::-1])[::-1]
    return line if len(line) > 1 else line * 2


def point_along(line: Sequence[complex], share: float) -> complex:
    """Return the point after this share of the length of a polyline."""
    left = min(max(share, 0), 1) * sum(abs(b - a) for a, b in pairwise(line))
    for start, stop in pairwise(line):
        if 0 <= left < abs(stop - start):
            return start + (stop - start) * left / abs(stop - start)
        left -= abs(stop - start)
    return line[-1]


def _scaled(caption: Caption, factor: float) -> Caption:
    return replace(caption, centre=caption.centre * factor, size=caption.size * factor)


def _mirrored(points: Sequence[complex]) -> list[complex]:
    return [point.conjugate() for point in points]
