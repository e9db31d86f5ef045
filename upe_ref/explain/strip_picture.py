"""A picture of an answer that knows where each strip and gate lies, so that they can be shaded or outlined.

``render`` draws the vertices and edges, in the user's direction. This module adds the strips, as trapezoids
between the drawn positions of their walls. An unbounded strip ends at the edge of the picture. Positions are
complex numbers in the picture's units; floats are safe here, since nothing is decided.

A picture has a bounded size. A small answer is shown whole. Of a large one, ``_excerpt`` keeps what bounds
the strips that the caller wants to show, and then the drawn edges nearest to the missing ones.
"""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import NamedTuple

from upe_ref.explain.diagnosis import Shade
from upe_ref.explain.names import VertexNames, as_text
from upe_ref.explain.obstacle import CheckedAnswer
from upe_ref.instance import Instance
from upe_ref.layout.chart import Chart
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.notes import counted
from upe_ref.model.skeleton import NO_WALL, Arc, Node
from upe_ref.render import elements
from upe_ref.render.picture import Picture
from upe_ref.setup.strips import Decomposition, Gate, Strip

_PADDING = 14 + 14j
_LEGEND_LINE_HEIGHT = 18
_LEGEND_LETTER_WIDTH = 6.6
_COLOURS = ["#e6a800", "#2f9be0", "#cc5fae", "#2eaa6e"]
_HATCH_ANGLES = [45, -45, 90, 0]

# Larger limits would show more of a large answer, in a picture that is slower to make and harder to read.
MOST_DRAWN = 1200
"""A picture holds this many drawn vertices, edges and bends in all, besides the ends of missing edges."""

_SURROUNDINGS = 300
"""In an excerpt, this many of those go to the surroundings of the missing edges, and the rest to strips."""

_MOST_CENTRES = 8
"""The surroundings are measured from this many ends of missing edges. Each costs a pass over the drawing."""

MOST_MISSING = 200
_MOST_NEW_BENDS = 5000
"""A picture holds this many missing edges, with this many bends in all."""


class StripOutline(NamedTuple):
    """The four corners of a strip in the picture, named as if edges pointed up."""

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
    """A picture of an answer. If that is too large to show whole, the first ``wanted`` strips are shown.

    ``places``, ``outlines`` and ``gates`` hold the positions of the nodes, strips and gates that are shown,
    and ``left_out`` is a sentence on the rest.
    """

    def __init__(
        self, answer: CheckedAnswer, decomposition: Decomposition, names: VertexNames, wanted: Sequence[Strip]
    ) -> None:
        part, direction = _excerpt(answer, names, wanted), answer.instance.direction
        self.left_out = part.left_out
        self._skeleton = skeleton = decomposition.skeleton
        self._picture = Picture(part.drawing, part.instance, direction=direction)
        bounds = self._picture.bounds
        self._low, self._high = bounds.low - _PADDING, bounds.high + _PADDING
        self._walls = {arc for arc, edge in enumerate(skeleton.edge_of) if edge in part.edges}
        nodes = {skeleton.node_of[name] for name in part.vertices}
        nodes.update(node for arc in self._walls for node in skeleton.segments[arc])
        self.places = {node: complex(*self._picture.screen(skeleton.points[node])) for node in nodes}
        self._far = self._high
        """Where unbounded strips end. They stay out of an enlarged detail, which stands on the right."""
        if self._picture.has_detail:
            points = (complex(*self._picture.screen(point)) for point in part.drawing.vertices.values())
            right = max(place.real for place in (*points, *self.places.values()))
            self._far = complex(right + _PADDING.real, self._high.imag)
        self.across, self._onward = self._picture.axes
        """The directions in which rows and edges run on the screen."""
        self.outlines = {
            strip: self._outline(strip) for strip in decomposition.strips if self._is_shown(strip)
        }
        self.gates: dict[Gate, tuple[complex, complex]] = {}
        for strip, outline in self.outlines.items():
            stops = [outline.top_left, *map(self._place_of, strip.top), outline.top_right]
            for item, start, stop in zip(strip.top, stops, stops[2:], strict=False):
                if isinstance(item, Gate) and start is not None and stop is not None:
                    self.gates[item] = start, stop

    def svg(self, under: str = "", over: str = "", legend: Sequence[tuple[str, str]] = ()) -> str:
        """Return the SVG with a legend. ``under`` and ``over`` are trusted markup for below and above it.

        Each line of the legend has the SVG attributes that paint its swatch, and a text.
        """
        low, size = self._low, self._high - self._low
        size = complex(
            max([size.real, *(44 + _LEGEND_LETTER_WIDTH * len(text) for _, text in legend)]),
            size.imag + (_LEGEND_LINE_HEIGHT * len(legend) + 12 if legend else 0),
        )
        lines = []
        for row, (paint, text) in enumerate(legend):
            at = complex(low.real + 8, self._high.imag + 8 + _LEGEND_LINE_HEIGHT * row)
            if paint:
                lines.append(f'<rect {_xy_attributes(at)} width="18" height="12" {paint}/>')
            lines.append(f"<text {_xy_attributes(at + (24 if paint else 0) + 10j)}>{escape(text)}</text>")
        root = elements.root(low, size, f'{elements.FONT} font-size="12" fill="#33383f"', elements.fixed)
        inner = self._picture.nested_svg(f'{_xy_attributes(low + _PADDING)} overflow="visible"', under, over)
        return f"{root}\n{inner}{''.join(lines)}</svg>\n"

    def shaded(self, shades: Sequence[Shade]) -> str:
        """Return the SVG with shaded areas. If they overlap they are hatched, as mixed colours mislead."""
        strips = [strip for shade in shades for strip in shade.strips]
        under, legend = [], []
        for index, (shade, colour) in enumerate(zip(shades, _COLOURS, strict=False)):
            paint = f'fill="{colour}" fill-opacity="0.22"'
            if len(set(strips)) < len(strips):
                paint = f'fill="url(#hatch{index})"'
                under.append(
                    f'<pattern id="hatch{index}" width="7" height="7" patternUnits="userSpaceOnUse" '
                    f'patternTransform="rotate({_HATCH_ANGLES[index]})">'
                    f'<rect width="2" height="7" fill="{colour}" fill-opacity="0.45"/></pattern>'
                )
            under.append(f'<path class="shade" d="{self.path(shade.strips)}" {paint}/>')
            legend.append((paint, as_text(shade.meaning)))
        return self.svg("".join(under), legend=legend + [("", self.left_out)] * bool(self.left_out))

    def path(self, strips: Iterable[Strip]) -> str:
        """Return SVG path data for those of the strips that are shown."""
        outlines = (self.outlines[strip] for strip in strips if strip in self.outlines)
        return "".join(f"M{svg_points(*outline)}Z" for outline in outlines)

    def _is_shown(self, strip: Strip) -> bool:
        """Say whether the picture has both walls of the strip, and a node to fix each of its heights."""
        walls = all(wall == NO_WALL or wall in self._walls for wall in (strip.left_wall, strip.right_wall))
        return walls and all(
            not row or any(i in self.places for i in row) for row in (strip.bottom, strip.top)
        )

    def _place_of(self, item: Gate | Node) -> complex | None:
        return None if isinstance(item, Gate) else self.places.get(item)

    def _outline(self, strip: Strip) -> StripOutline:
        heights = []
        for row, limit in zip((strip.bottom, strip.top), self._extent(self._onward), strict=True):
            places = (place for place in map(self._place_of, row) if place is not None)
            heights.append(next((_along(place, self._onward) for place in places), limit))
        (bottom, top), (left, right) = heights, self._extent(self.across)
        return StripOutline(
            self._on_wall(strip.left_wall, bottom, left),
            self._on_wall(strip.right_wall, bottom, right),
            self._on_wall(strip.right_wall, top, right),
            self._on_wall(strip.left_wall, top, left),
        )

    def _extent(self, axis: complex) -> list[float]:
        """Return the least and the greatest coordinate of the picture along an axis."""
        return sorted((_along(self._low, axis), _along(self._far, axis)))

    def _on_wall(self, wall: Arc, height: float, limit: float) -> complex:
        """Return the point of a wall at a height. Where there is no wall, the point is at the limit."""
        if wall == NO_WALL:
            return limit * self.across + height * self._onward
        tail, head = (self.places[node] for node in self._skeleton.segments[wall])
        rise = _along(head - tail, self._onward)
        share = (height - _along(tail, self._onward)) / rise if rise else 0.0
        return tail + (head - tail) * min(1.0, max(0.0, share))


def svg_points(*places: complex) -> str:
    """Write positions for the data of an SVG path or transform."""
    return elements.points(places, " ", elements.fixed)


def _along(place: complex, axis: complex) -> float:
    """Return the coordinate of a place along an axis of length 1."""
    return (place / axis).real


def _xy_attributes(place: complex) -> str:
    return elements.attributes(place, number=elements.fixed)


class _DrawnItem(NamedTuple):
    """A drawn edge with its index, or a drawn vertex, written as a loop without an index."""

    number: int | None
    edge: Edge


class _Excerpt(NamedTuple):
    """As much of an answer as one picture can hold, with the vertices under their short names."""

    drawing: Drawing
    instance: Instance
    vertices: set[str]
    """The drawn vertices that are kept, under their original names."""
    edges: set[int]
    """The indices of the drawn edges that are kept."""
    left_out: str


def _excerpt(answer: CheckedAnswer, names: VertexNames, strips: Sequence[Strip]) -> _Excerpt:
    instance, drawn = answer.instance, answer.instance.drawn
    drawing = answer.extension or drawn
    wanted = _strip_boundaries(instance, strips)
    missing = _some_missing(answer, {end for item in wanted for end in item.edge[:2]})
    ends = dict.fromkeys(end for edge in missing for end in (edge.tail, edge.head))
    vertices, edges = _nearest(drawn, [end for end in ends if end in drawn.vertices], wanted)
    others = islice((name for name in instance.missing_vertices if name not in ends), MOST_MISSING)
    new = [name for name in instance.missing_vertices if name in ends]
    new += others if len(missing) == len(instance.missing_edges) else []

    def renamed(edge: Edge) -> Edge:
        return Edge(names.text[edge.tail], names.text[edge.head], edge.bends)

    old = Drawing(
        {names.text[name]: point for name, point in drawn.vertices.items() if name in vertices},
        tuple(renamed(drawn.edges[index]) for index in sorted(edges)),
    )
    short = Instance(
        old, tuple(names.text[name] for name in new), tuple(renamed(e)._replace(bends=()) for e in missing)
    )
    if answer.extension:
        places = {names.text[name]: drawing.vertices[name] for name in new}
        old = Drawing({**old.vertices, **places}, old.edges + tuple(map(renamed, missing)))
    omitted_vertices = len(drawn.vertices) + len(instance.missing_vertices) - len(vertices) - len(new)
    omitted_edges = len(drawn.edges) + len(instance.missing_edges) - len(edges) - len(missing)
    omitted = f"{counted(omitted_vertices, 'vertex', 'vertices')} and {counted(omitted_edges, 'edge')}"
    left_out = f"The picture leaves out {omitted}." if omitted_vertices or omitted_edges else ""
    return _Excerpt(old, short, vertices, edges, left_out)


def _strip_boundaries(instance: Instance, strips: Sequence[Strip]) -> list[_DrawnItem]:
    """List the drawn edges and vertices that bound the strips."""
    skeleton, names, items = instance.skeleton, list(instance.drawn.vertices), []
    for strip in dict.fromkeys(strips):
        nodes = [item for item in strip.bottom + strip.top if not isinstance(item, Gate)]
        arcs = [wall for wall in (strip.left_wall, strip.right_wall) if wall != NO_WALL]
        arcs += [skeleton.outgoing[node][0] for node in nodes if node >= len(names)]
        items += [
            _DrawnItem(skeleton.edge_of[arc], instance.drawn.edges[skeleton.edge_of[arc]]) for arc in arcs
        ]
        items += [_DrawnItem(None, Edge(names[node], names[node])) for node in nodes if node < len(names)]
    return items


def _some_missing(answer: CheckedAnswer, wanted: set[str]) -> list[Edge]:
    """Choose the missing edges to show, with their bends in a yes. Those at wanted vertices go first."""
    start = len(answer.instance.drawn.edges)
    edges = list(answer.extension.edges[start:] if answer.extension else answer.instance.missing_edges)
    if len(edges) > MOST_MISSING:
        edges.sort(key=lambda edge: wanted.isdisjoint(edge[:2]))
    taken, room = [], _MOST_NEW_BENDS
    for edge in edges[:MOST_MISSING]:
        if len(edge.bends) <= room:
            room -= len(edge.bends)
            taken.append(edge)
    return taken


def _nearest(drawn: Drawing, ends: list[str], wanted: list[_DrawnItem]) -> tuple[set[str], set[int]]:
    """Choose the drawn vertices and edges to show: all of them, or the wanted and those near the ends."""
    if len(drawn.vertices) + sum(1 + len(edge.bends) for edge in drawn.edges) <= MOST_DRAWN:
        return set(drawn.vertices), set(range(len(drawn.edges)))
    chart = Chart(list(drawn.vertices.values()))
    places = {name: complex(*chart.flat(point)) for name, point in drawn.vertices.items()}
    centres = [places[name] for name in ends[:_MOST_CENTRES] or islice(places, 1)]
    distance = {name: min(abs(place - centre) for centre in centres) for name, place in places.items()}
    near = [_DrawnItem(number, edge) for number, edge in enumerate(drawn.edges)]
    near += [_DrawnItem(None, Edge(name, name)) for name in drawn.vertices]
    near.sort(key=lambda item: max(distance[item.edge.tail], distance[item.edge.head]))
    vertices, edges = set(ends), set[int]()
    for items, room in ((wanted, MOST_DRAWN - _SURROUNDINGS), (near, _SURROUNDINGS)):
        for number, edge in items:
            fresh = {edge.tail, edge.head} - vertices
            cost = len(fresh) + (number is not None) + len(edge.bends)
            if cost <= room and number not in edges:
                room -= cost
                vertices |= fresh
                edges |= set() if number is None else {number}
    return vertices, edges
