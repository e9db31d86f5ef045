"""Painting vertices and edges whose places on the screen are known, whole or through a window."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from upe_ref.render import shapes
from upe_ref.render.labels import Ink
from upe_ref.render.screen import Window
from upe_ref.render.shapes import RADIUS, Role

_MOST_LABELS = 600
"""With more vertices than this only those that are not drawn get a label. All keep their tooltips."""

_RING = 13
_LOOP = [0, 18 + 12j, 28 + 8j, 32, 28 - 8j, 18 - 12j, 0]


class Dot(NamedTuple):
    name: str
    place: complex
    role: Role


class Stroke(NamedTuple):
    tail: str
    head: str
    line: list[complex]
    role: Role


class Figure(NamedTuple):
    dots: list[Dot]
    strokes: list[Stroke]
    rings: list[complex]

    def through(self, move: Callable[[complex], complex], window: Window) -> "Figure":
        """What shows in the window after every place is moved."""
        dots = [dot._replace(place=move(dot.place)) for dot in self.dots]
        strokes = [
            stroke._replace(line=piece)
            for stroke in self.strokes
            for piece in _pieces(list(map(move, stroke.line)), window)
        ]
        rings = list(filter(window.holds, map(move, self.rings)))
        return Figure([dot for dot in dots if window.holds(dot.place)], strokes, rings)


class Panel:
    """The SVG ``elements`` of a figure, and places whose box is ``covered`` by them."""

    def __init__(self, figure: Figure, unlabelled: Collection[str] = ()) -> None:
        self.elements: list[str] = []
        self.covered: list[complex] = []
        self._ink, self._labelled = Ink(), len(figure.dots) <= _MOST_LABELS
        self._paint_edges(figure.strokes, {dot.name: dot.place for dot in figure.dots})
        for place in figure.rings:
            self._cover(place, _RING)
            self.elements.append(shapes.ring(place, _RING))
        for name, place, role in figure.dots:
            self._cover(place, RADIUS - 2)
            self.elements.append(shapes.vertex(place, role, name))
        self._paint_labels([dot for dot in figure.dots if dot.name not in unlabelled])

    def _paint_edges(self, strokes: list[Stroke], places: dict[str, complex]) -> None:
        arrows: dict[str, list[complex]] = defaultdict(list)
        for tail, head, line, role in sorted(strokes, key=lambda stroke: list(Role).index(stroke.role)):
            if tail == head and len(set(line)) == 1:
                line = [line[0] + offset for offset in _LOOP]
            arrow = shapes.arrowhead(line, arrows[head]) if line[-1] == places.get(head) else []
            self.elements.append(shapes.edge(line, arrow, role, f"{tail} -> {head}"))
            self.covered += line
            if self._labelled:
                self._ink.add_line(line)
                self._ink.add_line(arrow + arrow[:1])

    def _paint_labels(self, dots: list[Dot]) -> None:
        chosen = [dot for dot in dots if dot.role is not Role.DRAWN][:_MOST_LABELS]
        chosen += [dot for dot in dots if dot.role is Role.DRAWN and self._labelled]
        for name, place, role in chosen:
            label = self._ink.place(name, place, RADIUS + 4)
            self.covered += [label.centre - label.reach, label.centre + label.reach]
            self.elements.append(shapes.label(label, role))

    def _cover(self, centre: complex, radius: float) -> None:
        reach = complex(radius, radius)
        self._ink.add_box(centre, reach)
        self.covered += [centre - reach, centre + reach]


def _pieces(line: list[complex], window: Window) -> Iterator[list[complex]]:
    """The stretches of a polyline that lie in the window."""
    piece: list[complex] = []
    for segment in filter(None, (window.clip(start, stop) for start, stop in pairwise(line))):
        if piece and piece[-1] != segment[0]:
            yield piece
            piece = []
        piece += segment[1:] if piece else segment
    if piece:
        yield piece
