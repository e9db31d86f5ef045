"""A picture of an answer, with the outlines of its strips and gates, in the user's frame.

Positions are complex numbers in the picture's units. Unbounded strips end at the edge of the sheet.
"""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from upe_ref.explain.diagnosis import Shade
from upe_ref.explain.excerpt import excerpt
from upe_ref.explain.names import Names, as_text
from upe_ref.explain.obstacle import Answer
from upe_ref.model.drawing import Drawing
from upe_ref.model.numbers import Point
from upe_ref.model.skeleton import NO_WALL, Arc, Node
from upe_ref.render.picture import Picture
from upe_ref.setup.strips import Decomposition, Gate, Strip

_PAD = 14 + 14j
_LINE = 18
_LETTER = 6.6
_COLOURS = ["#e6a800", "#2f9be0", "#cc5fae", "#2eaa6e"]
_SLANTS = [45, -45, 90, 0]


class Outline(NamedTuple):
    """A strip's corners, named as if edges pointed up."""

    bottom_left: complex
    bottom_right: complex
    top_right: complex
    top_left: complex

    @property
    def centre(self) -> complex:
        return sum(self) / 4

    @property
    def area(self) -> float:
        return abs(((self[2] - self[0]).conjugate() * (self[3] - self[1])).imag) / 2


class StripPicture:
    """If the answer is too large to be shown whole, the first of the ``wanted`` strips are shown."""

    def __init__(
        self, answer: Answer, decomposition: Decomposition, names: Names, wanted: Sequence[Strip]
    ) -> None:
        part, direction = excerpt(answer, names, wanted), answer.instance.direction
        self.left_out = part.left_out
        self._skeleton = skeleton = decomposition.skeleton
        self._picture = Picture(part.drawing, part.instance, direction=direction)
        left, top, right, bottom = self._picture.bounds
        self._low, self._high = complex(left, top) - _PAD, complex(right, bottom) + _PAD
        self._walls = {arc for arc, edge in enumerate(skeleton.edge_of) if edge in part.edges}
        nodes = {skeleton.node_of[name] for name in part.vertices}
        nodes.update(node for arc in self._walls for node in skeleton.segments[arc])
        self.places = {node: complex(*self._picture.screen(skeleton.points[node])) for node in nodes}
        self._far = self._high
        """Where unbounded strips end. They stay out of an enlarged detail, which stands on the right."""
        if 'class="detail"' in self._picture.svg():
            points = (complex(*self._picture.screen(point)) for point in part.drawing.vertices.values())
            right = max(place.real for place in (*points, *self.places.values()))
            self._far = complex(right + _PAD.real, self._high.imag)
        self.across, self._onward = _axes(direction)
        """The way in which rows run on the screen."""
        self.outlines = {strip: self._outline(strip) for strip in decomposition.strips if self._holds(strip)}
        self.gates: dict[Gate, tuple[complex, complex]] = {}
        for strip, outline in self.outlines.items():
            stops = [outline.top_left, *map(self._place_of, strip.top), outline.top_right]
            for item, start, stop in zip(strip.top, stops, stops[2:], strict=False):
                if isinstance(item, Gate) and start is not None and stop is not None:
                    self.gates[item] = start, stop

    def svg(self, under: str = "", over: str = "", legend: Sequence[tuple[str, str]] = ()) -> str:
        """``under`` and ``over`` are trusted markup. A line of ``legend`` has a swatch's paint and a text."""
        low, size = self._low, self._high - self._low
        size = complex(
            max([size.real, *(44 + _LETTER * len(text) for _, text in legend)]),
            size.imag + (_LINE * len(legend) + 12 if legend else 0),
        )
        lines = []
        for row, (paint, text) in enumerate(legend):
            at = complex(low.real + 8, self._high.imag + 8 + _LINE * row)
            if paint:
                lines.append(f'<rect {_at(at)} width="18" height="12" {paint}/>')
            lines.append(f"<text {_at(at + (24 if paint else 0) + 10j)}>{escape(text)}</text>")
        inner = self._picture.svg(under, over).removeprefix("<svg ")
        extent = _at(size, "width", "height")
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {extent} viewBox="{pair(low)} {pair(size)}" '
            'font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#33383f">\n'
            f'<rect {_at(low)} {extent} fill="#fff"/>\n<svg {_at(low + _PAD)} overflow="visible" {inner}'
            f"{''.join(lines)}</svg>\n"
        )

    def shaded(self, shades: Sequence[Shade]) -> str:
        """The picture of the answer itself. Shades that overlap are hatched, since mixed colours mislead."""
        strips = [strip for shade in shades for strip in shade.strips]
        under, legend = [], []
        for index, (shade, colour) in enumerate(zip(shades, _COLOURS, strict=False)):
            paint = f'fill="{colour}" fill-opacity="0.22"'
            if len(set(strips)) < len(strips):
                paint = f'fill="url(#hatch{index})"'
                under.append(
                    f'<pattern id="hatch{index}" width="7" height="7" patternUnits="userSpaceOnUse" '
                    f'patternTransform="rotate({_SLANTS[index]})">'
                    f'<rect width="2" height="7" fill="{colour}" fill-opacity="0.45"/></pattern>'
                )
            under.append(f'<path class="shade" d="{self.path(shade.strips)}" {paint}/>')
            legend.append((paint, as_text(shade.meaning)))
        return self.svg("".join(under), legend=legend + [("", self.left_out)] * bool(self.left_out))

    def path(self, strips: Iterable[Strip]) -> str:
        outlines = (self.outlines[strip] for strip in strips if strip in self.outlines)
        return "".join(f"M{' '.join(map(pair, outline))}Z" for outline in outlines)

    def _holds(self, strip: Strip) -> bool:
        walls = all(wall == NO_WALL or wall in self._walls for wall in (strip.left_wall, strip.right_wall))
        return walls and all(
            not row or any(i in self.places for i in row) for row in (strip.bottom, strip.top)
        )

    def _place_of(self, item: Gate | Node) -> complex | None:
        return None if isinstance(item, Gate) else self.places.get(item)

    def _outline(self, strip: Strip) -> Outline:
        heights = []
        for row, rim in zip((strip.bottom, strip.top), self._rims(self._onward), strict=True):
            places = (place for place in map(self._place_of, row) if place is not None)
            heights.append(next((_along(place, self._onward) for place in places), rim))
        (bottom, top), (left, right) = heights, self._rims(self.across)
        return Outline(
            self._on_wall(strip.left_wall, bottom, left),
            self._on_wall(strip.right_wall, bottom, right),
            self._on_wall(strip.right_wall, top, right),
            self._on_wall(strip.left_wall, top, left),
        )

    def _rims(self, axis: complex) -> list[float]:
        return sorted((_along(self._low, axis), _along(self._far, axis)))

    def _on_wall(self, wall: Arc, height: float, rim: float) -> complex:
        if wall == NO_WALL:
            return rim * self.across + height * self._onward
        tail, head = (self.places[node] for node in self._skeleton.segments[wall])
        rise = _along(head - tail, self._onward)
        share = (height - _along(tail, self._onward)) / rise if rise else 0.0
        return tail + (head - tail) * min(1.0, max(0.0, share))


def pair(place: complex) -> str:
    return f"{place.real:.1f} {place.imag:.1f}"


def _axes(direction: str) -> tuple[complex, complex]:
    """The screen directions of growing x and of growing y, as pictures have them."""
    points = {"origin": Point(0, 0), "x": Point(1, 0), "y": Point(0, 1)}
    probe = Picture(Drawing(points, ()), direction=direction)
    origin, x, y = (complex(*probe.screen(point)) for point in points.values())
    return (x - origin) / abs(x - origin), (y - origin) / abs(y - origin)


def _along(place: complex, axis: complex) -> float:
    return (place / axis).real


def _at(place: complex, x: str = "x", y: str = "y") -> str:
    return f'{x}="{place.real:.1f}" {y}="{place.imag:.1f}"'
