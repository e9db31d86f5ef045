"""A drawing with boxes, as an editor or Graphviz shows it. Places are on the screen, with y downward."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from upe_ref.geometry.shapes import Outline


@dataclass(frozen=True)
class Pen:
    """Of a line or a border. A colour is a name or #RRGGBB, perhaps with two more digits for opacity."""

    colour: str = "#000000"
    width: float = 1
    dashed: bool = False


@dataclass(frozen=True)
class Caption:
    text: str
    centre: complex
    size: complex
    font_size: float = 12
    colour: str = "#000000"
    bold: bool = False
    fill: str = "none"


@dataclass(frozen=True)
class Block:
    """A vertex, or the frame of a group."""

    name: str
    centre: complex
    size: complex
    outline: Outline = Outline.RECTANGLE
    fill: str = "none"
    pen: Pen = Pen()
    captions: Sequence[Caption] = ()
    new: bool = False

    def at(self, centre: complex) -> "Block":
        captions = [replace(c, centre=c.centre + centre - self.centre) for c in self.captions]
        return replace(self, centre=centre, captions=captions)

    def corners(self) -> list[complex]:
        half = self.size / 2
        return [self.centre + complex(c.real * half.real, c.imag * half.imag) for c in self.outline.value]

    def covers(self, centre: complex, size: complex = 0, slack: float = 0) -> bool:
        """Whether a point or a rectangle lies in the block's rectangle."""
        away, room = centre - self.centre, (self.size - size) / 2
        return abs(away.real) <= room.real + slack and abs(away.imag) <= room.imag + slack

    def chord(self, start: complex, stop: complex) -> tuple[float, float] | None:
        """The least and the greatest t for which start + t (stop - start) is in the shape."""
        if start == stop or not (self.size.real and self.size.imag):
            return None
        low, high, corners = -float("inf"), float("inf"), self.corners()
        for a, b in pairwise([*corners, corners[0]]):
            depth, gain = (((b - a).conjugate() * away).imag for away in (start - a, stop - start))
            if gain > 0:
                low = max(low, -depth / gain)
            elif gain < 0:
                high = min(high, -depth / gain)
            elif depth < 0:
                return None
        return (low, high) if low <= high else None

    def leaving(self, line: Sequence[complex]) -> list[complex]:
        """The line without its first stretch, if that is in the shape and the line comes out of it."""
        for index, (start, stop) in enumerate(pairwise(line)):
            chord = self.chord(start, stop)
            if start != stop and (chord is None or chord[0] > 1e-9 or chord[1] < 0):
                return list(line[index:])
            if chord and chord[1] < 1:
                return [start + chord[1] * (stop - start), *line[index + 1 :]]
        return list(line)


@dataclass(frozen=True)
class Connector:
    """An edge. Its line goes up to the tips of its arrowheads."""

    name: str
    line: Sequence[complex]
    arrows: tuple[bool, bool] = (False, True)
    pen: Pen = Pen()
    captions: Sequence[Caption] = ()
    new: bool = False


@dataclass(frozen=True)
class Board:
    blocks: Sequence[Block]
    connectors: Sequence[Connector]
    frames: Sequence[Block] = ()
    zoom: float = 1
    """Pixels to a unit of places and sizes. Fonts and the widths of lines are in pixels."""
