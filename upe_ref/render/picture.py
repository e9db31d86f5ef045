"""A self-contained SVG picture of a drawing: the drawn part in grey, and the new part in colour.

Whatever the instance has and the drawing lacks is shown as a *hint*: a dashed straight edge, or a hollow
vertex at a tentative position. A cluster of vertices that is too tight to read is repeated beside the
drawing, enlarged, as a *detail*.

``Picture`` decides the role of each vertex and edge. ``_Projection`` maps them to the screen, where they form
a ``_Figure``, and ``_Panel`` paints a figure: once for the whole drawing, and once more for the detail.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import repeat
from math import sqrt
from typing import NamedTuple

from upe_ref.geometry.shapes import Rectangle
from upe_ref.instance import Instance
from upe_ref.layout.chart import Chart
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.errors import InputError, shown
from upe_ref.model.numbers import Point
from upe_ref.render import elements
from upe_ref.render.elements import RADIUS, Role
from upe_ref.render.labels import Ink
from upe_ref.render.tentative import tentative_positions

_EAST, _WEST, _NORTH, _SOUTH = complex(1, 0), complex(-1, 0), complex(0, -1), complex(0, 1)
_AXES = {"up": (_EAST, _NORTH), "down": (_EAST, _SOUTH), "right": (_NORTH, _EAST), "left": (_NORTH, _WEST)}
"""Each direction of flow has a direction on the screen for growing x, and one for growing y."""

# All lengths are in pixels.
_MARGIN = 16
_RING_RADIUS = 13
_LOOP = [0, 18 + 12j, 28 + 8j, 32, 28 - 8j, 18 - 12j, 0]
"""A loop without bends is painted as this polyline, starting from its vertex."""

_NOTE_HEIGHT, _NOTE_LETTER_WIDTH = 20, 5.4
_DETAIL_MARGIN, _DETAIL_GAP, _CLUSTER_MARGIN = 60, 30, 10
"""These are the space inside the detail's frame, beside that frame, and inside the cluster's small frame."""

_NEIGHBOUR_DISTANCE, _SAMPLE = 56, 60
"""The scale tries to put three quarters of a sample of vertices this far from their nearest neighbours."""

_SIDE_PER_ROOT, _MOST_ENLARGEMENT = 120, 1.8
"""The usual long side is the first number times the root of the number of points. Close vertices can enlarge
it by at most the second number."""

_USUAL_SIDE, _LONGEST_SIDE = 640, 2400
"""The long side exceeds the first length only to separate vertices, and never exceeds the second."""

_CLUSTER_RADIUS, _SMALLEST_CLUSTER, _CLUSTER_DIVISOR = 30, 4, 5
"""Vertices within this radius get a detail if there are at least 4, and they are a fifth of all."""

_SMALLEST_EXTENT = 1e-8
"""Floats cannot separate the vertices of a smaller cluster, so enlarging it would show nothing."""

_MOST_LABELS = 600
"""With more vertices than this, only those that are not drawn get a label. All keep their tooltips."""


class Picture:
    """A picture of an extension, or of ``instance.drawn`` with hints. Callers may paint on it.

    The drawing need not be planar or upward. Without an instance, everything counts as drawn.

    ``direction`` is the way edges point on the screen: up, down, left or right. ``hints`` index into
    ``instance.missing_edges``, and limit the hints to those edges and their ends. ``marked_edges`` index into
    ``drawing.edges`` and are red. ``marked_place`` and each of ``marked_places`` get a red ring. The
    ``expected`` polylines are dashed.

    >>> picture = Picture(Drawing({"a": Point(0, 0), "b": Point(0, 1)}, (Edge("a", "b"),)))
    >>> picture.svg().count("<circle"), picture.has_detail
    (2, False)
    """

    def __init__(
        self,
        drawing: Drawing,
        instance: Instance | None = None,
        *,
        direction: str = "up",
        hints: Collection[int] | None = None,
        marked_edges: Collection[int] = (),
        marked_place: Point | None = None,
        marked_places: Sequence[Point] = (),
        expected: Sequence[Sequence[Point]] = (),
    ) -> None:
        drawn = instance.drawn if instance else drawing
        roles = _edge_roles(drawing, drawn)
        hint_vertices, hint_edges = _hints(drawing, roles, instance, hints) if instance else ([], [])
        for index in marked_edges:
            roles[index] = Role.MARKED
        tentative = tentative_positions(drawing, instance, hint_vertices, hint_edges) if instance else {}
        points = {**drawing.vertices, **tentative}
        marks = [*([marked_place] if marked_place else []), *marked_places]
        bends = [bend for edge in drawing.edges for bend in edge.bends]
        bends += [point for line in expected for point in line]
        self._project = project = _Projection(list(points.values()), bends + marks, direction)
        self.axes = project.axes
        """These are the directions of growing x and of growing y on the screen. Both have length 1."""
        self.has_detail = bool(project.cluster)
        """This tells whether an enlarged cluster stands to the right of the drawing."""

        dots = [
            _Dot(name, project(point), Role.DRAWN if name in drawn.vertices else Role.NEW)
            for name, point in drawing.vertices.items()
        ]
        dots += [_Dot(name, project(point), Role.HINT) for name, point in tentative.items()]
        strokes = [
            _Stroke(tail, head, list(map(project, (points[tail], *inner, points[head]))), role)
            for (tail, head, inner), role in (
                *zip(drawing.edges, roles, strict=True),
                *zip(hint_edges, repeat(Role.HINT)),
            )
        ]
        figure = _Figure(dots, strokes, list(map(project, marks)))
        cluster = [dots[index] for index in project.cluster]
        panel = _Panel(figure, unlabelled={dot.name for dot in cluster})
        self._elements, self._covered = panel.elements, panel.covered
        for line in (list(map(project, line)) for line in expected):
            self._elements.append(elements.edge(line, [], Role.HINT, "as the instance has it"))
            self._covered += line
        if cluster:
            self._add_detail(figure, [dot.position for dot in cluster])
        if hint_vertices or hint_edges:
            self.add_note("dashed or hollow: missing, not drawn", Role.HINT)
        if expected:
            self.add_note("dashed: as the instance has it", Role.HINT)
        if project.stretched:
            self.add_note("the two axes have different scales", Role.DRAWN)

    def screen(self, point: Point) -> tuple[float, float]:
        """Return where a point of the drawing's plane is, in the picture's units. The map is affine."""
        position = self._project(point)
        return position.real, position.imag

    @property
    def bounds(self) -> Rectangle:
        """This is the extent of the picture in the units of ``screen``: least x and y, then greatest."""
        return Rectangle.around(self._covered, _MARGIN)

    def svg(self, under: str = "", over: str = "") -> str:
        """Return the document. ``under`` and ``over`` are trusted markup, put below and above the drawing."""
        bounds = self.bounds
        return elements.document(bounds.low, bounds.high, [e for e in (under, *self._elements, over) if e])

    def nested_svg(self, attributes: str, under: str = "", over: str = "") -> str:
        """Return the picture for use inside another one, with further attributes on its root element."""
        return f"<svg {attributes} {self.svg(under, over).removeprefix('<svg ')}"

    def _add_detail(self, figure: "_Figure", cluster: list[complex]) -> None:
        """Frame the cluster, and show it again to the right of everything else."""
        zoom = _readable_scale(cluster, [])
        small, whole = Rectangle.around(cluster), Rectangle.around(self._covered)
        half_size = small.size * zoom / 2 + _DETAIL_MARGIN * (1 + 1j)
        centre = complex(whole.right + _DETAIL_GAP + half_size.real, whole.centre.imag)
        window = Rectangle.from_corners(centre - half_size, centre + half_size)
        panel = _Panel(figure.clipped(lambda position: centre + (position - small.centre) * zoom, window))
        frames = [elements.frame(r.low, r.high) for r in (small.padded(_CLUSTER_MARGIN), window)]
        caption = elements.note(window.low - 6j, "the small box, enlarged", Role.DRAWN)
        self._elements += ['<g class="detail">', *frames, caption, *panel.elements, "</g>"]
        self._covered += [window.low - _NOTE_HEIGHT * 1j, window.high, *panel.covered]

    def add_note(self, text: str, role: Role) -> None:
        """Write a line of text below everything else."""
        bounds = Rectangle.around(self._covered)
        start = complex(bounds.left, bounds.high.imag + _NOTE_HEIGHT)
        self._elements.append(elements.note(start, text, role))
        self._covered.append(start + _NOTE_LETTER_WIDTH * len(text))


def _edge_roles(drawing: Drawing, drawn: Drawing) -> list[Role]:
    """Tell drawn edges from new ones: by their ends and bends or, failing that, by their ends alone."""
    roles = [Role.NEW] * len(drawing.edges)
    unseen = Counter(drawn.edges)
    for index, edge in enumerate(drawing.edges):
        if unseen[edge]:
            unseen[edge] -= 1
            roles[index] = Role.DRAWN
    ends = Counter(edge[:2] for edge in unseen.elements())
    for index, edge in enumerate(drawing.edges):
        if roles[index] is Role.NEW and ends[edge[:2]]:
            ends[edge[:2]] -= 1
            roles[index] = Role.DRAWN
    return roles


def _hints(
    drawing: Drawing, roles: list[Role], instance: Instance, hints: Collection[int] | None
) -> tuple[list[str], list[Edge]]:
    """Return the missing vertices and edges that are to be shown as hints, since the drawing lacks them."""
    chosen = instance.missing_edges if hints is None else [instance.missing_edges[i] for i in sorted(hints)]
    present = Counter(
        edge._replace(bends=()) for edge, role in zip(drawing.edges, roles, strict=True) if role is Role.NEW
    )
    edges = list((Counter(chosen) - present).elements())
    ends = {end for edge in edges for end in edge[:2]}
    names = [name for name in instance.missing_vertices if hints is None or name in ends]
    return [name for name in names if name not in drawing.vertices], edges


class _Projection:
    """The affine map from the drawing to the screen. ``others`` are the points that are not vertices."""

    def __init__(self, vertices: Sequence[Point], others: Sequence[Point], direction: str) -> None:
        if direction not in _AXES:
            raise InputError(f"the direction is up, down, left or right, not {shown(direction)}")
        self.axes = _AXES[direction]
        self._chart = Chart([*vertices, *others])
        self.stretched = self._chart.stretched
        self._scale = 1.0
        dots, rest = list(map(self, vertices)), list(map(self, others))
        scale = _readable_scale(dots, rest)
        self.cluster = _tight_cluster([dot * scale for dot in dots])
        """These vertices, given by index, are too close together to read at this scale."""
        # The cluster is enlarged separately, so it counts as one vertex for the scale of the whole.
        if merged := set(self.cluster[1:]):
            scale = _readable_scale([dot for index, dot in enumerate(dots) if index not in merged], rest)
        self._scale = scale

    def __call__(self, point: Point) -> complex:
        x, y = self._chart.flat(point)
        return (x * self.axes[0] + y * self.axes[1]) * self._scale


def _readable_scale(dots: list[complex], rest: list[complex]) -> float:
    """Return a scale at which most dots stand clear of each other, within limits on the size of the whole."""
    side = Rectangle.around(dots + rest).long_side
    if not side:
        return 1.0
    nearest = sorted(
        min((abs(dot - other) for other in dots if other != dot), default=side)
        for dot in dots[:: len(dots) // _SAMPLE + 1]
    )
    wanted = _NEIGHBOUR_DISTANCE * side / nearest[len(nearest) // 4]
    usual = _SIDE_PER_ROOT * sqrt(len(dots) + len(rest) / 2)
    return min(max(wanted, min(usual, _USUAL_SIDE)), _MOST_ENLARGEMENT * usual, _LONGEST_SIDE) / side


def _tight_cluster(dots: list[complex]) -> list[int]:
    """Return the indices of the dots around the fullest cell of a grid, if they deserve a detail."""
    cells = [(dot.real // _CLUSTER_RADIUS, dot.imag // _CLUSTER_RADIUS) for dot in dots]
    if not cells:
        return []
    centre = dots[cells.index(Counter(cells).most_common(1)[0][0])]
    cluster = [index for index, dot in enumerate(dots) if abs(dot - centre) < _CLUSTER_RADIUS]
    is_large = max(_SMALLEST_CLUSTER, len(dots) / _CLUSTER_DIVISOR) <= len(cluster) < len(dots)
    return (
        cluster
        if is_large and Rectangle.around(dots[i] for i in cluster).long_side > _SMALLEST_EXTENT
        else []
    )


class _Dot(NamedTuple):
    name: str
    position: complex
    role: Role


class _Stroke(NamedTuple):
    tail: str
    head: str
    line: list[complex]
    role: Role


class _Figure(NamedTuple):
    """The vertices, the edges and the marked points of a drawing, on the screen."""

    dots: list[_Dot]
    strokes: list[_Stroke]
    rings: list[complex]

    def clipped(self, move: Callable[[complex], complex], window: Rectangle) -> "_Figure":
        """Return what shows in the window after every position is moved."""
        dots = [dot._replace(position=move(dot.position)) for dot in self.dots]
        strokes = [
            stroke._replace(line=part)
            for stroke in self.strokes
            for part in window.clip_polyline(list(map(move, stroke.line)))
        ]
        rings = list(filter(window.contains, map(move, self.rings)))
        return _Figure([dot for dot in dots if window.contains(dot.position)], strokes, rings)


class _Panel:
    """A painted figure: its SVG ``elements``, and positions whose bounding box is all that they cover."""

    def __init__(self, figure: _Figure, unlabelled: Collection[str] = ()) -> None:
        self.elements: list[str] = []
        self.covered: list[complex] = []
        self._ink, self._labels_all = Ink(), len(figure.dots) <= _MOST_LABELS
        self._paint_edges(figure.strokes, {dot.name: dot.position for dot in figure.dots})
        for position in figure.rings:
            self._cover(position, _RING_RADIUS)
            self.elements.append(elements.ring(position, _RING_RADIUS))
        for name, position, role in figure.dots:
            self._cover(position, RADIUS - 2)
            self.elements.append(elements.vertex(position, role, name))
        self._paint_labels([dot for dot in figure.dots if dot.name not in unlabelled])

    def _paint_edges(self, strokes: list[_Stroke], positions: dict[str, complex]) -> None:
        arrows: dict[str, list[complex]] = defaultdict(list)
        for tail, head, line, role in sorted(strokes, key=lambda stroke: list(Role).index(stroke.role)):
            if tail == head and len(set(line)) == 1:
                line = [line[0] + offset for offset in _LOOP]
            # A stroke that the window has cut off before its head gets no arrowhead.
            arrow = elements.arrowhead(line, arrows[head]) if line[-1] == positions.get(head) else []
            self.elements.append(elements.edge(line, arrow, role, f"{tail} -> {head}"))
            self.covered += line
            if self._labels_all:
                self._ink.add_line(line)
                self._ink.add_line(arrow + arrow[:1])

    def _paint_labels(self, dots: list[_Dot]) -> None:
        """Label the vertices that are not drawn first, so that they get the best positions."""
        chosen = [dot for dot in dots if dot.role is not Role.DRAWN][:_MOST_LABELS]
        chosen += [dot for dot in dots if dot.role is Role.DRAWN and self._labels_all]
        for name, position, role in chosen:
            label = self._ink.add_label(name, position, RADIUS + 4)
            self.covered += [label.centre - label.half_size, label.centre + label.half_size]
            self.elements.append(elements.label(label, role))

    def _cover(self, centre: complex, radius: float) -> None:
        half_size = complex(radius, radius)
        self._ink.add_box(centre, half_size)
        self.covered += [centre - half_size, centre + half_size]
