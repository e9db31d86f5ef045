"""The layout of a figure for a paper, which ``formats.figures`` writes in TikZ or for Ipe.

The drawn part comes with its geometry. This module adds what an instance does not have: a *sketch* of the
missing part, and a place for each label. A sketch promises nothing, and may cross the drawing. It only keeps
clear of the vertices that it does not end at, so that nobody takes one edge for two.

All coordinates are on the page, in points.
"""

from collections import Counter
from collections.abc import Mapping
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from upe_ref.diagram.frames import PageMap, on_page, page_point, upward
from upe_ref.diagram.looks import Highlight
from upe_ref.diagram.model import Diagram, DiagramEdge, Format
from upe_ref.geometry.curves import flatten, straight
from upe_ref.geometry.rounding import exact_point, to_complex
from upe_ref.geometry.shapes import Rectangle
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.render.labels import Ink, text_size
from upe_ref.render.tentative import place_among

RADIUS, FONT_SIZE = 2, 8
"""These are the radius of a vertex and the size of a label."""

_ZOOM = 2
"""``Ink`` is made for pixels. With this many to a point, its cells are as fine as a small label needs."""
_LABEL_GAP, _LABEL_HEIGHT = 4, 7
_ARROW = 6
"""A label keeps clear of this much of each edge that enters a vertex, where the arrowhead is."""
_CLEARANCE, _VERTEX_COST = 5, 10
"""A sketched edge within this distance of a vertex pays this many times as much as on a line."""
_BULGES = (0, 0.12, -0.12, 0.24, -0.24, 0.36, -0.36, 0.5, -0.5)
"""A sketched edge may bend aside by these shares of its length."""
_BULGE_COST = 16
"""Bending aside by the whole length would cost as much as covering this many cells of ink."""
_MOST_ROUTED = 400
"""Only so many sketched edges try every bulge. The others merely keep off their parallel edges."""
_LOOP = (24 - 16j, 24 + 16j)
"""These are the inner control points of a sketched loop, as seen from its vertex."""
_SKETCH_UNIT = 36
"""A sketched vertex tries to be about this far from its neighbours, and half as far from any line."""
_FAULT_WEIGHT = 3
"""A sketched vertex goes this many such units out of its way, so that an edge rises or does not cross."""
_SHADE_MARGIN = 14
"""An unbounded face is shaded up to this far beyond everything else."""


class Part(Enum):
    """What a vertex or an edge is in a figure. The value is the name of its style."""

    OLD = "old"
    NEW = "new"
    MISSING = "missing"
    OBSTACLE = "obstacle"

    @property
    def is_sketch(self) -> bool:
        return self in (Part.MISSING, Part.OBSTACLE)


class Dot(NamedTuple):
    name: str
    place: Point
    part: Part
    anchor: complex
    side: int
    """The label lies left of the anchor for -1, right of it for 1, and is centred on it for 0."""


class Line(NamedTuple):
    edge: DiagramEdge
    points: tuple[Point, ...]
    curved: bool
    """The points are the 3n + 1 control points of a curve, and not the corners of a polyline."""
    part: Part


class Figure(NamedTuple):
    """All that a figure shows. Every point is a decimal."""

    dots: list[Dot]
    lines: list[Line]
    shades: list[list[list[Point]]]
    """Each shaded area is a list of polygons."""
    bounds: Rectangle


def lay_out(
    diagram: Diagram, drawing: Drawing, page_map: PageMap, texts: Mapping[str, str], highlight: Highlight
) -> Figure:
    """Lay out a diagram, given its drawn parts as the map has brought them to paper, in our frame.

    ``texts`` has the letters that each label shows.
    """
    new = Part.NEW if highlight is not Highlight.NONE and diagram.old_vertices() else Part.OLD
    missing = Part.OBSTACLE if highlight is Highlight.OBSTACLE else Part.MISSING
    edges = diagram.old_edges() + diagram.new_edges()
    drawn, sketched = ([e for e in edges if diagram.is_drawn(e) == wanted] for wanted in (True, False))
    places = {name: on_page(point, diagram.flow) for name, point in drawing.vertices.items()}
    places |= _sketched_places(diagram, drawing, page_map, sketched)
    lines = [
        Line(
            edge,
            tuple(on_page(p, diagram.flow) for p in drawing.polyline(exact)),
            False,
            new if edge.new else Part.OLD,
        )
        for edge, exact in zip(drawn, drawing.edges, strict=True)
    ]
    canvas = _Canvas(places, page_point((1, 0), diagram.flow))
    for line in lines:
        canvas.paint(line)
    for edge in sketched:
        ends = places[edge.tail], places[edge.head]
        inner = _own_sketch(diagram, edge, page_map) or canvas.route(edge, *map(to_complex, ends))
        lines.append(
            Line(edge, (ends[0], *(exact_point(p, 2) for p in inner), ends[1]), bool(inner), missing)
        )
        canvas.paint(lines[-1])
    dots = []
    for name, place in places.items():
        vertex = diagram.vertices[name]
        part = missing if not vertex.drawn else new if vertex.new else Part.OLD
        dots.append(Dot(name, place, part, *canvas.label(texts[name], to_complex(place))))
    frame = Rectangle.around(canvas.covered, _SHADE_MARGIN if diagram.shades else 0)
    shades = [
        [[_clamped(to_complex(page_map.apply(corner)), frame) for corner in polygon] for polygon in shade]
        for shade in diagram.shades
    ]
    return Figure(dots, lines, shades, frame)


def _sketched_places(
    diagram: Diagram, drawing: Drawing, page_map: PageMap, edges: list[DiagramEdge]
) -> dict[str, Point]:
    """Return a place for each missing vertex. One that its author has sketched in Ipe stays there."""
    sketch = diagram.sketch()
    names = [name for name, vertex in diagram.vertices.items() if not vertex.drawn]
    places = {name: page_map.apply(place) for name, place in sketch.items()}
    if unplaced := [name for name in names if name not in sketch]:
        known = {**drawing.vertices, **{name: upward(place, diagram.flow) for name, place in places.items()}}
        at = {name: to_complex(point) for name, point in known.items()}
        segments = [
            pair for edge in drawing.edges for pair in pairwise(map(to_complex, drawing.polyline(edge)))
        ]
        hints = [Edge(edge.tail, edge.head) for edge in edges]
        found = place_among(at, segments, unplaced, hints, _SKETCH_UNIT, _FAULT_WEIGHT)
        places |= {name: on_page(exact_point(found[name]), diagram.flow) for name in unplaced}
    return {name: exact_point(to_complex(places[name]), 2) for name in names}


def _own_sketch(diagram: Diagram, edge: DiagramEdge, page_map: PageMap) -> list[complex]:
    """Return the inner control points of the curve that the author has sketched for an edge in Ipe."""
    route = edge.route
    if diagram.format is not Format.IPE or not (route.curve or route.stops):
        return []
    curve = list(route.curve)
    if not curve:
        ends = diagram.vertices[edge.tail].centre, diagram.vertices[edge.head].centre
        curve = [ends[0]]
        for corner in (*map(to_complex, route.stops), ends[1]):
            curve += straight(curve[-1], corner)
    return [to_complex(page_map.apply(exact_point(point))) for point in curve[1:-1]]


def _clamped(point: complex, frame: Rectangle) -> Point:
    x, y = min(max(point.real, frame.left), frame.right), min(max(point.imag, frame.bottom), frame.top)
    return exact_point(complex(x, y), 2)


class _Canvas:
    """What has been painted so far. ``covered`` has points whose bounding box holds all of it."""

    def __init__(self, places: Mapping[str, Point], across: complex) -> None:
        self._ink, self._vertices, self._across = Ink(), Ink(), across
        self._parallel: Counter[frozenset[str]] = Counter()
        self.covered = [to_complex(place) for place in places.values()]
        for centre in self.covered:
            self._ink.add_box(_ZOOM * centre, _ZOOM * RADIUS * (1 + 1j))
            self._vertices.add_box(_ZOOM * centre, _ZOOM * _CLEARANCE * (1 + 1j))

    def paint(self, line: Line) -> None:
        points = list(map(to_complex, line.points))
        points = flatten(points, 1 / _ZOOM) if line.curved else points
        self.covered += points
        self._ink.add_line([_ZOOM * point for point in points])
        if len(points) > 1 and (way := points[-1] - points[-2]):
            self._ink.add_box(_ZOOM * (points[-1] - _ARROW * way / abs(way)), _ZOOM * (1 + 1j))

    def route(self, edge: DiagramEdge, start: complex, end: complex) -> list[complex]:
        """Return the two inner control points of a sketched edge, or none if it is straight."""
        earlier = self._parallel[pair := frozenset((edge.tail, edge.head))]
        self._parallel[pair] += 1
        if start == end:
            return [start + (1 + earlier / 2) * offset for offset in _LOOP]
        step = end - start
        # A steep edge bends at right angles to the flow, and so keeps rising.
        aside = abs(step) * self._across if abs((step / self._across).imag) > abs(step) / 2 else 1j * step

        def curve(bulge: float) -> list[complex]:
            return [start, start + step / 3 + bulge * aside, end - step / 3 + bulge * aside, end]

        def cost(bulge: float) -> float:
            line = [_ZOOM * point for point in flatten(curve(bulge), 1 / _ZOOM)]
            inked, near = (ink.along(line, _ZOOM * 2 * _CLEARANCE) for ink in (self._ink, self._vertices))
            return inked + _VERTEX_COST * near + _BULGE_COST * abs(bulge)

        few = len(self._parallel) <= _MOST_ROUTED
        bulge = min(_BULGES, key=cost) if few else _BULGES[earlier % len(_BULGES)]
        return curve(bulge)[1:3] if bulge else []

    def label(self, text: str, vertex: complex) -> tuple[complex, int]:
        """Find room for a label. Return its anchor and its side, as a ``Dot`` has them."""
        if not text:
            return vertex, 0
        half = complex(text_size(text, FONT_SIZE).real, _LABEL_HEIGHT) / 2
        centre = self._ink.add_beside(_ZOOM * vertex, _ZOOM * half, _ZOOM * _LABEL_GAP) / _ZOOM
        self.covered += [centre - half, centre + half]
        # The width is an estimate, so the label is held by the side that faces its vertex.
        offset = centre - vertex
        side = (offset.real > half.real) - (offset.real < -half.real)
        return centre - side * half.real, side
