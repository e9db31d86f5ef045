"""A self-contained SVG picture: the drawn part in grey, the new part in colour.

Whatever the instance has and the drawing lacks is shown as a hint: dashed straight edges, and hollow
vertices at tentative places. A cluster too tight to read is repeated, enlarged, beside the drawing.
Floats are used freely, since nothing is decided here.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import repeat

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.render import shapes
from upe_ref.render.panel import Dot, Figure, Panel, Stroke
from upe_ref.render.screen import Screen, Window, readable_scale
from upe_ref.render.shapes import Role
from upe_ref.render.tentative import tentative_places

_MARGIN = 16
_DETAIL_MARGIN, _DETAIL_GAP = 60, 30
_NOTE_LINE, _NOTE_LETTER = 20, 5.4


class Picture:
    """A picture of an extension, or of ``instance.drawn`` with hints. Callers may paint on it.

    ``direction`` is the way edges point on the screen: up, down, left or right. ``hints`` index into
    ``instance.missing_edges`` and limit the hints to those edges and their ends. ``marked_edges`` index
    into ``drawing.edges`` and are red, and ``marked_place`` gets a ring, as for a DrawingError, as do
    ``marked_places``. ``expected`` lines are dashed. Without an instance everything counts as drawn. The
    drawing need not be planar or upward.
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
        absent_vertices, absent_edges = _absent(drawing, roles, instance, hints) if instance else ([], [])
        for index in marked_edges:
            roles[index] = Role.MARKED
        tentative = tentative_places(drawing, instance, absent_vertices, absent_edges) if instance else {}
        points = {**drawing.vertices, **tentative}
        marks = [*([marked_place] if marked_place else []), *marked_places]
        bends = [bend for edge in drawing.edges for bend in edge.bends]
        bends += [point for line in expected for point in line]
        self._screen = screen = Screen(list(points.values()), bends + marks, direction)

        dots = [
            Dot(name, screen(point), Role.DRAWN if name in drawn.vertices else Role.NEW)
            for name, point in drawing.vertices.items()
        ]
        dots += [Dot(name, screen(point), Role.HINT) for name, point in tentative.items()]
        strokes = [
            Stroke(tail, head, list(map(screen, (points[tail], *inner, points[head]))), role)
            for (tail, head, inner), role in (
                *zip(drawing.edges, roles, strict=True),
                *zip(absent_edges, repeat(Role.HINT)),
            )
        ]
        figure = Figure(dots, strokes, list(map(screen, marks)))
        knot = [dots[index] for index in screen.knot]
        panel = Panel(figure, unlabelled={dot.name for dot in knot})
        self._elements, self._covered = panel.elements, panel.covered
        for line in (list(map(screen, line)) for line in expected):
            self._elements.append(shapes.edge(line, [], Role.HINT, "as the instance has it"))
            self._covered += line
        if knot:
            self._enlarge(figure, [dot.place for dot in knot])
        if absent_vertices or absent_edges:
            self._write_note("dashed or hollow: missing, not drawn", Role.HINT)
        if expected:
            self._write_note("dashed: as the instance has it", Role.HINT)
        if screen.stretched:
            self._write_note("the two axes have different scales", Role.DRAWN)

    def screen(self, point: Point) -> tuple[float, float]:
        """Where a point of the drawing's plane is in the picture's user units. The map is affine."""
        place = self._screen(point)
        return place.real, place.imag

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The left, top, right and bottom of the picture, in the units of ``screen``."""
        low, high = Window.around(self._covered, _MARGIN)
        return low.real, low.imag, high.real, high.imag

    def svg(self, under: str = "", over: str = "") -> str:
        """The document. ``under`` and ``over`` are trusted markup, put below and above the drawing."""
        left, top, right, bottom = self.bounds
        elements = [element for element in (under, *self._elements, over) if element]
        return shapes.document(complex(left, top), complex(right, bottom), elements)

    def _enlarge(self, figure: Figure, knot: list[complex]) -> None:
        """Frame the knot, and show it again on the right."""
        zoom, small, whole = readable_scale(knot, []), Window.around(knot), Window.around(self._covered)
        reach = small.size * zoom / 2 + _DETAIL_MARGIN * (1 + 1j)
        centre = complex(whole.high.real + _DETAIL_GAP + reach.real, whole.centre.imag)
        window = Window(centre - reach, centre + reach)
        panel = Panel(figure.through(lambda place: centre + (place - small.centre) * zoom, window))
        frames = [shapes.frame(*Window.around(knot, 10)), shapes.frame(*window)]
        caption = shapes.note(window.low - 6j, "the small box, enlarged", Role.DRAWN)
        self._elements += ['<g class="detail">', *frames, caption, *panel.elements, "</g>"]
        self._covered += [window.low - _NOTE_LINE * 1j, window.high, *panel.covered]

    def _write_note(self, text: str, role: Role) -> None:
        low, high = Window.around(self._covered)
        start = complex(low.real, high.imag + _NOTE_LINE)
        self._elements.append(shapes.note(start, text, role))
        self._covered.append(start + _NOTE_LETTER * len(text))


def _edge_roles(drawing: Drawing, drawn: Drawing) -> list[Role]:
    """A drawn edge is recognised by its ends and bends or, failing that, by its ends alone."""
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


def _absent(
    drawing: Drawing, roles: list[Role], instance: Instance, hints: Collection[int] | None
) -> tuple[list[str], list[Edge]]:
    """The missing vertices and edges to be shown as hints."""
    chosen = instance.missing_edges if hints is None else [instance.missing_edges[i] for i in sorted(hints)]
    present = Counter(
        edge._replace(bends=()) for edge, role in zip(drawing.edges, roles, strict=True) if role is Role.NEW
    )
    edges = list((Counter(chosen) - present).elements())
    ends = {end for edge in edges for end in edge[:2]}
    names = [name for name in instance.missing_vertices if hints is None or name in ends]
    return [name for name in names if name not in drawing.vertices], edges
