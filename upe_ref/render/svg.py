"""A self-contained SVG picture: the drawn part in grey, the new part in colour.

Whatever the instance has and the drawing lacks is shown as a hint: dashed straight edges, and hollow
vertices at tentative places. Floats are used freely, since nothing is decided here.
"""

from collections import Counter, defaultdict
from collections.abc import Collection

from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.render import shapes
from upe_ref.render.hints import tentative_places
from upe_ref.render.labels import Ink
from upe_ref.render.screen import Screen, corners
from upe_ref.render.shapes import RADIUS, Role

__all__ = ["Picture", "svg"]

_MOST_LABELS = 600
"""With more vertices than this only those that are not drawn get a label. All keep their tooltips."""

_MARGIN = 16 + 16j
_RING = 13
_LOOP = [0, 18 + 12j, 28 + 8j, 32, 28 - 8j, 18 - 12j, 0]


def svg(
    drawing: Drawing,
    instance: Instance | None = None,
    *,
    direction: str = "up",
    hints: Collection[int] | None = None,
    marked_edges: Collection[int] = (),
    marked_place: Point | None = None,
) -> str:
    """A picture of an extension, or of ``instance.drawn`` with hints. The options are those of Picture.

    >>> svg(Drawing({"s": Point(0, 0), "t": Point(0, 1)}, (Edge("s", "t"),))).count("<polyline")
    1
    """
    return Picture(
        drawing,
        instance,
        direction=direction,
        hints=hints,
        marked_edges=marked_edges,
        marked_place=marked_place,
    ).svg()


class Picture:
    """A laid-out picture, for callers that paint on it.

    ``direction`` is the way edges point on the screen: up, down, left or right. ``hints`` index into
    ``instance.missing_edges`` and limit the hints to those edges and their ends. ``marked_edges`` index
    into ``drawing.edges`` and are red, and ``marked_place`` gets a ring, as for a DrawingError. Without an
    instance everything counts as drawn. The drawing need not be planar or upward.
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
    ) -> None:
        drawn = instance.drawn if instance else drawing
        roles = _edge_roles(drawing, drawn)
        absent_vertices, absent_edges = _absent(drawing, roles, instance, hints) if instance else ([], [])
        points = {**drawing.vertices, **tentative_places(drawing, absent_vertices, absent_edges)}
        marks = [marked_place] if marked_place else []
        bends = [bend for edge in drawing.edges for bend in edge.bends]
        self._screen = screen = Screen(list(points.values()), bends + marks, direction)
        self._places = {name: screen(point) for name, point in points.items()}
        self._ink, self._labelled = Ink(), len(points) <= _MOST_LABELS
        self._elements: list[str] = []
        self._covered: list[complex] = []

        for index in marked_edges:
            roles[index] = Role.MARKED
        self._paint_edges([*zip(drawing.edges, roles, strict=True), *((e, Role.HINT) for e in absent_edges)])
        for place in map(screen, marks):
            self._cover(place, _RING * (1 + 1j))
            self._elements.append(shapes.ring(place, _RING))
        vertex_roles = {name: Role.DRAWN if name in drawn.vertices else Role.NEW for name in drawing.vertices}
        self._paint_vertices(vertex_roles | dict.fromkeys(absent_vertices, Role.HINT))
        if absent_vertices or absent_edges:
            self._write_note("dashed or hollow: missing, not drawn", Role.HINT)
        if screen.stretched:
            self._write_note("the two axes have different scales", Role.DRAWN)

    def screen(self, point: Point) -> tuple[float, float]:
        """Where a point of the drawing's plane is in the picture's user units. The map is affine."""
        place = self._screen(point)
        return place.real, place.imag

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The left, top, right and bottom of the picture, in the units of ``screen``."""
        low, high = corners(self._covered)
        low, high = low - _MARGIN, high + _MARGIN
        return low.real, low.imag, high.real, high.imag

    def svg(self, under: str = "", over: str = "") -> str:
        """The document. ``under`` and ``over`` are trusted markup, put below and above the drawing."""
        left, top, right, bottom = self.bounds
        elements = [element for element in (under, *self._elements, over) if element]
        return shapes.document(complex(left, top), complex(right, bottom), elements)

    def _paint_edges(self, edges: list[tuple[Edge, Role]]) -> None:
        arrows: dict[str, list[complex]] = defaultdict(list)
        for edge, role in sorted(edges, key=lambda item: list(Role).index(item[1])):
            line = [self._places[edge.tail], *map(self._screen, edge.bends), self._places[edge.head]]
            if edge.tail == edge.head and not edge.bends:
                line = [line[0] + offset for offset in _LOOP]
            arrow = shapes.arrowhead(line, arrows[edge.head])
            self._elements.append(shapes.edge(line, arrow, role, f"{edge.tail} -> {edge.head}"))
            self._covered += line
            if self._labelled:
                self._ink.add_line(line)
                self._ink.add_line(arrow + arrow[:1])

    def _paint_vertices(self, roles: dict[str, Role]) -> None:
        for name, role in roles.items():
            self._cover(self._places[name], (RADIUS - 2) * (1 + 1j))
            self._elements.append(shapes.vertex(self._places[name], role, name))
        names = [name for name in roles if roles[name] is not Role.DRAWN][:_MOST_LABELS]
        names += [name for name in roles if roles[name] is Role.DRAWN and self._labelled]
        for name in names:
            label = self._ink.place(name, self._places[name], RADIUS + 4)
            self._covered += [label.centre - label.reach, label.centre + label.reach]
            self._elements.append(shapes.label(label, roles[name]))

    def _cover(self, centre: complex, reach: complex) -> None:
        self._ink.add_box(centre, reach)
        self._covered += [centre - reach, centre + reach]

    def _write_note(self, text: str, role: Role) -> None:
        low, high = corners(self._covered)
        start = complex(low.real, high.imag + 20)
        self._elements.append(shapes.note(start, text, role))
        self._covered.append(start + 5.4 * len(text))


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
