"""A drawing ready for a writer: in the user's frame, at a size that suits the format, and in decimals."""

from dataclasses import dataclass
from decimal import Context, Decimal
from typing import NamedTuple

from upe_ref.formats import rounding
from upe_ref.formats.diagram.coordinates import shifted
from upe_ref.formats.diagram.frames import on_page, upward
from upe_ref.formats.diagram.parts import Diagram, Format, Link, some
from upe_ref.formats.own import own_diagram
from upe_ref.model.drawing import Drawing
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point, sweep_keys

FIGURES = ("tikz", "ipe")
NEW_COLOUR = (11, 111, 194)

_FIT_LENGTHS, _GOOD_LENGTH = (30, 1000), 100
"""For editors, in points: the typical lengths of an edge that we leave alone, and the one we scale to."""
_FAR = 10**7
_FIGURE_LENGTHS, _FIGURE_SIDE, _LONGEST_SIDE = (20, 60), 400, 4000
"""For papers, in points: the range of a typical edge, the side to aim for, and one that TeX can reach."""


class Line(NamedTuple):
    link: Link
    points: tuple[Point, ...]
    """From centre to centre; none if the edge is still missing."""
    new: bool


@dataclass(frozen=True)
class Printout:
    source: Diagram
    places: dict[str, Point]
    """On the page. A vertex that is still missing has none."""
    lines: list[Line]
    old: frozenset[str]
    """The vertices that the instance had drawn."""
    rescaled: bool
    decimals: int
    """The number of places that rounding needed, or 0."""
    notes: list[str]
    direction: str

    def stands_out(self, new: bool) -> bool:
        """New parts are coloured, unless there are no others."""
        return new and bool(self.old)

    def note_lost(self, *written: Format) -> None:
        """Name the attributes that a writer leaves out: all but those from the given formats."""
        styles = [v.style for v in self.source.vertices.values()] + [e.style for e in self.source.links]
        lost = {str(name) for style in styles if style.format not in written for name in style.attributes}
        lost |= {
            "yEd's graphics"
            for s in styles
            if s.format is Format.GRAPHML not in written and s.native is not None
        }
        if lost := lost - {"pos", "missing", "label"}:
            self.notes.append(f"attributes were left out: {some(sorted(lost))}")


def lay_out(instance: Instance, drawing: Drawing, kind: str) -> Printout:
    """``drawing`` is the drawn part, or an extension with its edges in the instance's order.

    A figure is moved to the origin and sized for a paper. Otherwise drawn points keep their coordinates
    unless these are so close together, or so far apart, that nothing would be seen, or are not decimals.
    """
    source, direction = instance.source or own_diagram(instance, instance.direction), instance.direction
    notes, kept = [], set()
    if kind in FIGURES:
        drawing = _figure(drawing, direction)
        factor = Decimal(1)
    else:
        plain = kind == "graphml" and source.format is Format.GRAPHML and not source.to_scale
        settled = plain or (source.to_scale and instance.drawn.vertices)
        length = None if settled else rounding.typical_length(drawing)
        fits = length is None or _FIT_LENGTHS[0] <= length <= _FIT_LENGTHS[1]
        factor = Decimal(1) if length is None or fits else Context(prec=1).divide(_GOOD_LENGTH, length)
        exact = factor if settled else rounding.decimal_factor(instance.drawn, factor, 2 if fits else 1)
        why = ["to be of a size that shows"] * (not fits) + ["to keep old points exact"] * (exact != factor)
        factor = exact
        drawing = rounding.mapped(drawing, lambda point: rounding.scaled(point, factor))
        kept = {rounding.scaled(point, factor) for point in rounding.points(instance.drawn)}
        if why and instance.drawn.vertices:
            amount = "about " * (factor.normalize() != factor) + f"{factor.normalize():f}"
            notes.append(f"all coordinates were multiplied by {amount}, {' and '.join(why)}")
        if any(rounding.awkward_part(point.w) > 1 for point in kept):
            notes.append("warning: old points are not decimals and were rounded; JSON keeps them exact")
        if not settled and (back := _far_offset(drawing)):
            drawing = rounding.mapped(drawing, lambda point: shifted(point, back))
            kept = {shifted(point, back) for point in kept}
            notes.append("the drawing was moved to the origin, from too far away to be shown")
    drawing, places = rounding.round_validly(drawing, kept)
    if places:
        notes.append(f"coordinates were rounded to {places} decimal places, and the drawing checked again")
    drawing = rounding.mapped(drawing, lambda point: on_page(point, direction))
    polylines = [drawing.polyline(edge) for edge in drawing.edges]
    lines = [
        Line(link, polylines[number] if number < len(polylines) else (), number >= len(instance.drawn.edges))
        for number, link in enumerate(source.links)
    ]
    old = frozenset(instance.drawn.vertices)
    return Printout(source, dict(drawing.vertices), lines, old, factor != 1, places or 0, notes, direction)


def rough_figure(
    source: Diagram, drawing: Drawing, old: frozenset[str], drawn: int, direction: str
) -> Printout:
    """A figure of a drawing that need not be upward or planar, and whose first ``drawn`` edges are old."""
    drawing = rounding.mapped(
        _figure(drawing, direction),
        lambda point: on_page(
            Point.reduced(100 * point.x // point.w, 100 * point.y // point.w, 100), direction
        ),
    )
    pairs = enumerate(zip(source.links, drawing.edges, strict=True))
    lines = [Line(link, drawing.polyline(edge), number >= drawn) for number, (link, edge) in pairs]
    return Printout(source, dict(drawing.vertices), lines, old, True, 2, [], direction)


def _far_offset(drawing: Drawing) -> Point | None:
    """The whole-numbered shift that brings the first vertex to the origin, if it is very far from it."""
    x, y, w = next(iter(drawing.vertices.values()), Point(0, 0))
    return Point(-(x // w), -(y // w)) if max(abs(x), abs(y)) > _FAR * w else None


def _figure(drawing: Drawing, direction: str) -> Drawing:
    spots = [on_page(point, direction) for point in rounding.points(drawing)]
    if not spots:
        return drawing
    keys = sweep_keys(spots)
    corners = []
    for pick in (min, max):
        y, x = (spots[pick(range(len(keys)), key=[key[axis] for key in keys].__getitem__)] for axis in (0, 1))
        corners.append(Point.of((x.x, x.w), (y.y, y.w)))
    low, side, length = corners[0], rounding.distance(*corners), rounding.typical_length(drawing)
    factor = Decimal(1)
    if length:
        factor = min(max(_FIGURE_SIDE / side, _FIGURE_LENGTHS[0] / length), _FIGURE_LENGTHS[1] / length)
        factor = Context(prec=2).plus(min(factor, _LONGEST_SIDE / side))
    back = upward(Point(-low.x, -low.y, low.w), direction)
    return rounding.mapped(drawing, lambda point: rounding.scaled(shifted(point, back), factor))
