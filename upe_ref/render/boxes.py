"""The SVG picture of a finished diagram with its looks, and labels for a diagram that has none.

New parts keep their own look, and have a halo. Positions are scaled by a zoom, while fonts and the widths of
lines are in pixels.
"""

import re
from dataclasses import replace

from upe_ref.diagram.looks import (
    NEW_FILL,
    NEW_HEX,
    BoxLook,
    Caption,
    EdgeLook,
    Highlight,
    Pen,
    VisibleLine,
    between_borders,
    point_along,
)
from upe_ref.diagram.model import USUAL_EDGE_LENGTH, Diagram, DiagramEdge
from upe_ref.geometry.shapes import Outline, Rectangle
from upe_ref.render.elements import BASELINE, Role, attributes, document, fixed, points
from upe_ref.render.labels import LINE_HEIGHT, markup, text_size

_MARGIN, _ARROW, _CORNER = 16, 10, 6
"""In pixels, these are the margin of the picture, the length of an arrowhead and the radius of a corner."""
_COLOUR = re.compile(r"(#[0-9a-f]{6})([0-9a-f]{2})?|#[0-9a-f]{3}|[a-z]{3,24}")
_HALO = f'class="halo" fill="none" stroke="{Role.NEW.colour}" stroke-opacity="0.45" stroke-width="7"'
_WHITE, _NIGHT = ("white", "#fff", "#ffffff", "#ffffffff"), "#1e1e1e"

_PADDING = 4 + 4j
"""yEd adds this to the size of a text for the size of its label."""
_LEAST_BOX = 16
"""A box whose sides are shorter than this, in pixels, is a mere dot, and has its label beside it."""


def label_size(text: str, font_size: float, bold: bool = False) -> complex:
    """Estimate the size of a label."""
    return text_size(text, font_size, bold) + _PADDING


def with_caption(box: BoxLook, text: str, zoom: float) -> BoxLook:
    """Return a box with a text in it or, if it is a mere dot, beside it."""
    size = label_size(text, Caption.font_size) / zoom
    away = (box.size + size).real / 2 if max(box.size.real, box.size.imag) * zoom < _LEAST_BOX else 0
    return replace(box, captions=[Caption(text, box.centre + away, size)] if text else [])


def with_labels(diagram: Diagram, zoom: float) -> Diagram:
    """Return a finished diagram with the labels of its parts as captions, and its lines cut at the boxes."""
    vertices = {
        name: replace(vertex, look=with_caption(vertex.look, diagram.text(name), zoom))
        for name, vertex in diagram.vertices.items()
        if vertex.look
    }

    def labelled(edge: DiagramEdge, look: EdgeLook) -> EdgeLook:
        ends = vertices[edge.tail].box, vertices[edge.head].box
        # Of the pieces of a merged edge, none need reach both ends. The edge's own route stands in for them.
        seen = look.lines[0] if len(look.lines) == 1 else VisibleLine(diagram.polyline(edge))
        line = between_borders(seen.points[:: -1 if seen.backward else 1], *ends)
        centre = look.captions[0].centre if edge.new and look.captions else point_along(line, 0.5)
        captions = (
            [Caption(edge.label, centre, label_size(edge.label, Caption.font_size) / zoom)]
            if edge.label
            else []
        )
        return replace(look, lines=[VisibleLine(line)], captions=captions)

    edges = [replace(edge, look=labelled(edge, edge.look)) for edge in diagram.edges if edge.look]
    return replace(diagram, vertices=vertices, edges=edges)


def with_plain_looks(diagram: Diagram) -> Diagram:
    """Return a finished diagram in white boxes and black lines.

    This is for a format that cannot take the diagram's own looks.
    """
    vertices = {
        name: replace(vertex, look=BoxLook(vertex.look.centre, vertex.look.size, vertex.look.outline.basic))
        for name, vertex in diagram.vertices.items()
        if vertex.look
    }
    edges = [
        replace(e, look=EdgeLook(e.look.lines, captions=e.look.captions)) for e in diagram.edges if e.look
    ]
    return with_labels(replace(diagram, vertices=vertices, edges=edges), zoom=1)


def diagram_svg(diagram: Diagram, highlight: Highlight) -> str:
    """Return the picture of a finished diagram that has looks."""
    assert diagram.conventions is not None
    zoom = 1 if diagram.conventions.shows_labels else USUAL_EDGE_LENGTH / diagram.conventions.edge_length
    if not diagram.conventions.shows_labels:
        diagram = with_labels(diagram, zoom)
    framed = {group.vertex for group in diagram.groups if group.frame}
    frames = sorted(((g.id, g.frame) for g in diagram.groups if g.frame), key=lambda pair: -abs(pair[1].size))
    vertices = {
        name: v for name, v in (diagram.old_vertices() | diagram.new_vertices()).items() if name not in framed
    }
    edges = diagram.old_edges() + diagram.new_edges()
    boxes = [*(frame for _, frame in frames), *(vertex.box for vertex in vertices.values())]
    captions = [caption for edge in edges for caption in edge.shown.captions]
    extents: list[BoxLook | Caption] = [*boxes, *captions, *(c for box in boxes for c in box.captions)]
    places = [extent.centre + side * extent.size / 2 for extent in extents for side in (-1, 1)]
    places += [place for edge in edges for place in edge.shown.lines[0].points]
    window = Rectangle.around((zoom * place.conjugate() for place in places), _MARGIN)
    painter, elements = _Painter(zoom, window.low, highlight is Highlight.ALL), []
    # A drawing whose lines are mostly white was made on a dark background.
    if 2 * sum(edge.shown.pen.colour.lower() in _WHITE for edge in edges) > len(edges):
        elements.append(f'<rect width="100%" height="100%" fill="{_NIGHT}"/>')
    elements += [painter.box("group", name, frame, False) for name, frame in frames]
    elements += [painter.box("vertex", name, vertex.box, vertex.new) for name, vertex in vertices.items()]
    elements += [*map(painter.edge, edges), *map(painter.caption, captions)]
    return document(0, window.size, elements)


class _Painter:
    """Turns looks on the page into SVG elements, whose y grows downward."""

    def __init__(self, zoom: float, origin: complex, highlight: bool) -> None:
        self._zoom, self._origin, self._highlight = zoom, origin, highlight

    def box(self, kind: str, name: str, box: BoxLook, new: bool) -> str:
        if new and self._highlight:
            captions = [replace(caption, colour=Caption.colour) for caption in box.captions]
            box = replace(
                box, fill=NEW_FILL, pen=replace(box.pen, colour=NEW_HEX, width=2), captions=captions
            )
        if box.outline is Outline.ROUNDED:
            shape = f'<rect {self._rectangle(box)} rx="{_CORNER}"'
        else:
            shape = f'<polygon points="{points(map(self._at, box.corners()), number=fixed)}"'
        parts = [f"{shape} {_paint('fill', box.fill, 'none')} {_stroke(box.pen)}/>"]
        return _group(kind, name, new, shape, [*parts, *map(self.caption, box.captions)])

    def edge(self, edge: DiagramEdge) -> str:
        look, heads = edge.shown, []
        pen = replace(look.pen, colour=NEW_HEX, width=2) if edge.new and self._highlight else look.pen
        line = list(map(self._at, look.lines[0].points))
        for wanted, way in zip(look.arrows, (line, line[::-1]), strict=True):
            before = next((place for place in way if abs(place - way[0]) > _ARROW / 2), None)
            if wanted and before is not None:
                back = (before - way[0]) / abs(before - way[0]) * (_ARROW + pen.width - 1)
                corners = points(
                    [way[0], way[0] + back * (1 + 0.36j), way[0] + back * (1 - 0.36j)], number=fixed
                )
                heads.append(f'<polygon points="{corners}" {_paint("fill", pen.colour)}/>')
        shape = f'<polyline points="{points(line, number=fixed)}"'
        parts = [f'{shape} fill="none" {_stroke(pen)}/>', *heads]
        return _group("edge", f"{edge.tail} -> {edge.head}", edge.new, shape, parts)

    def caption(self, caption: Caption) -> str:
        parts, lines, centre = [], caption.text.splitlines(), self._at(caption.centre)
        if caption.fill != "none":
            parts.append(f"<rect {self._rectangle(caption)} {_paint('fill', caption.fill, 'none')}/>")
        font = f'font-size="{caption.font_size:g}"' + ' font-weight="bold"' * caption.bold
        for row, text in enumerate(lines):
            drop = caption.font_size * (LINE_HEIGHT * (row - (len(lines) - 1) / 2) + BASELINE)
            where = f'{attributes(centre + drop * 1j, number=fixed)} text-anchor="middle"'
            parts.append(f"<text {where} {font} {_paint('fill', caption.colour)}>{markup(text)}</text>")
        return "".join(parts)

    def _at(self, place: complex) -> complex:
        return self._zoom * place.conjugate() - self._origin

    def _rectangle(self, box: BoxLook | Caption) -> str:
        corner = attributes(self._at(box.centre - box.size.conjugate() / 2), number=fixed)
        return f"{corner} {attributes(self._zoom * box.size, 'width', 'height', fixed)}"


def _group(kind: str, name: str, new: bool, shape: str, parts: list[str]) -> str:
    age, halo = ("new", f"{shape} {_HALO}/>") if new else ("drawn", "")
    return f'<g class="{kind} {age}"><title>{markup(name)}</title>{halo}{"".join(parts)}</g>'


def _stroke(pen: Pen) -> str:
    dashes = ' stroke-dasharray="6 4"' * pen.dashed
    return f'{_paint("stroke", pen.colour)} stroke-width="{pen.width:g}"{dashes}'


def _paint(what: str, colour: str, default: str = "#000") -> str:
    """Return a fill or a stroke.

    The colour comes from a user's file, so nothing but a colour is let through.
    """
    found = _COLOUR.fullmatch(colour.strip().lower())
    if found and found[2]:
        return f'{what}="{found[1]}" {what}-opacity="{int(found[2], 16) / 255:.2f}"'
    return f'{what}="{found[0] if found else default}"'
